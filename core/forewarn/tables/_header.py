"""Which row is the header."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from forewarn.tables._grid import Head
from forewarn.tables._profile import is_date
from forewarn.tables._tall_header import NUMERIC, TopRows
from forewarn.tables._types import Column
from forewarn.tables._words import date_stem, header_words, heading, is_unit, key
from forewarn.tables._writer import unguarded

_LONGEST_HEADER = 80  # in which to look for words: a longer cell is a note
Rank = tuple[int, int]


class HeaderNames:
    """The headers that the fields go by."""

    def __init__(self, columns: Sequence[Column], mapping: Mapping[str, str]) -> None:
        self.columns, self.mapping = columns, mapping
        self.by_sense = any(column.sense for column in columns)
        self.on_form = any(column.sense and column.graded for column in columns)  # scores are kept on printed forms
        self._meanings: dict[str, str | None] = {}
        self._known: dict[str, list[tuple[Column, int]]] = {}
        for column in columns:
            names = (mapping.get(column.name, ""), column.name, column.label, *column.aliases)
            for order, name in enumerate(names):
                if name:
                    self._known.setdefault(key(name), []).append((column, order))

    def fields(self, header: str) -> Iterator[tuple[Rank, Column]]:
        """The fields that this header may mean. The lower the rank, the likelier."""
        if not header or len(header) > 300:
            return
        parts = heading(header)
        for column, order in self._known.get(parts.whole, ()):
            yield (order, 0 if header == column.name else 1), column
        for column, order in self._known.get(parts.bare, ()):
            yield (order, 2), column
        if parts.unit:
            kinds = ("rate",) if parts.per else ("duration", "when")
            for column, order in self._known.get(parts.stem, ()):
                if column.kind in kinds:
                    yield (order, 2), column
        for column, order in self._known.get(date_stem(header), ()):
            if column.kind in {"moment", "when"}:
                yield (order, 3), column

    def score(self, cells: Sequence[str]) -> int:
        """How many different fields these headers name."""
        for cell in cells:
            if cell not in self._meanings:
                self._meanings[cell] = self._likeliest(cell)
        return len({self._meanings[cell] for cell in cells} - {None})

    def _likeliest(self, header: str) -> str | None:
        named = list(self.fields(header))
        if named:
            _, likeliest = min(named, key=lambda each: each[0])
            return likeliest.name
        if len(header) > _LONGEST_HEADER:
            return None
        words = header_words(header)
        for column in self.columns:
            if column.sense and re.search(column.sense.words, words):
                return column.name
        return None


@dataclass(frozen=True)
class Header:
    line: int  # of its last row
    cells: list[str]  # that row as written
    titles: list[str]  # with the rows above, if it has several
    score: int


class _HeaderMerit(NamedTuple):
    """Of a row as the header. Compared from the first to the last."""

    score: int = 0
    wide: bool = False  # it fills over half as many cells as the fullest row


def find_header(head: Head, names: HeaderNames, chosen: int | None = None) -> Header | None:
    """Titles and notes may stand above the header, which is the row that names most fields."""
    if names.on_form:
        found = _form_header(head, names, None)
        return found if found and chosen in {None, found.line} else _form_header(head, names, chosen)
    header = _plain_header(head, names, chosen)
    if header is None:
        return None
    index = [line for line, _ in head].index(header.line)
    rows = TopRows(head, names.score)
    block = rows.merged_block(index)
    if len(block) <= 2 or rows.numbers_in(index):
        return header
    titles = rows.titles(block)
    score = names.score(titles)
    return Header(*head[block[-1]], titles, score) if score >= header.score > 0 else header


def _form_header(head: Head, names: HeaderNames, chosen: int | None) -> Header | None:
    """The block of rows that names most fields. Boxes above it name a few, and so may the words of a record."""
    rows = TopRows(head, names.score)
    widest = max((sum(map(bool, cells)) for _, cells in head), default=0)
    best: Header | None = None
    best_merit = _HeaderMerit()
    for index, (line, _) in enumerate(head):
        if chosen not in {None, line}:
            continue
        is_record = rows.numbers_in(index) > 1
        block = range(index, index + 1) if is_record else rows.form_block(index, is_last=chosen is not None)
        titles = rows.titles(block)
        last = block.stop if rows.numbers_the_columns(block.stop) else block[-1]
        header = Header(*head[last], titles, names.score(titles))
        wide = sum(map(bool, titles)) > widest / 2
        counts = (wide or header.score > 1) and not (is_record and best_merit.score > 1)
        merit = _HeaderMerit(header.score if counts else 0, wide)
        if best is None or merit > best_merit:
            best, best_merit = header, merit
    return best


def _plain_header(head: Head, names: HeaderNames, chosen: int | None) -> Header | None:
    """Of one row or two."""
    widest = max((sum(map(bool, cells)) for _, cells in head), default=0)
    best: Header | None = None
    best_merit = _HeaderMerit()
    for index, (line, cells) in enumerate(head):
        if chosen not in {None, line}:
            continue
        if chosen is None and best and best_merit.wide and _is_record(cells, best):
            continue
        titles = [" ".join(unguarded(cell).split()) for cell in cells]
        wordy = not any(NUMERIC.fullmatch(cell) for cell in cells)
        score = names.score(titles)
        under_merged = False
        line_above, above = head[index - 1] if index else (None, [])
        if wordy and line_above == line - 1:
            joined = _joined([" ".join(cell.split()) for cell in above], titles, names)
            repeats = len(set(filter(None, titles))) < sum(map(bool, titles)) and len(above) > 1
            both = names.score(joined)
            if both > max(score, names.score(above)) or (repeats and both >= score > 0):
                titles, score = joined, both
            shares_cell = any(top and top == low for top, low in zip(above, cells, strict=False))
            under_merged = shares_cell and cells != above
        wide = sum(map(bool, titles)) > widest / 2
        counts = wide or score > 1 or not names.by_sense  # a title may have one telling word
        merit = _HeaderMerit(score if counts else 0, wide)
        follows = best and score and under_merged and best.line == line - 1 and score == best.score
        if best is None or merit > best_merit or follows:
            best = Header(line, cells, titles, score)
            best_merit = merit
    return best


def _is_record(cells: list[str], header: Header) -> bool:
    """A row with a date, under a row of words, is a record even if another of its cells reads like a header."""
    return any(map(is_date, cells)) and not any(map(is_date, header.cells))


def _joined(upper: list[str], lower: list[str], names: HeaderNames) -> list[str]:
    """A heading that spans columns is written over the first of them."""
    counts = Counter(lower)
    titles = []
    span = ""
    for top, low in zip_longest(upper, lower, fillvalue=""):
        span = top or span
        if not low or not span or top == low:
            titles.append(low or top)
            continue
        spellings = [f"{span} {low}", f"{low} ({span})"]
        fallback = spellings[0]
        if counts[low] == 1:
            spellings.append(low)
            fallback = low
        exact = [each for each in spellings if any(rank[1] < 2 for rank, _ in names.fields(each))]
        loose = [each for each in (*spellings[::-1], f"{top} ({low})") if names.score([each])]
        fitting = exact or loose
        titles.append(fitting[0] if fitting else fallback)
    return titles


def unique(titles: Sequence[str]) -> list[str]:
    found: dict[str, None] = {}
    for place, title in enumerate(titles, start=1):
        name = title or f"Column {place}"
        number = 1
        while name in found:
            number += 1
            name = f"{title or 'Column'} ({number})"
        found[name] = None
    return list(found)


def is_units_row(cells: list[str], places: Mapping[Column, int]) -> bool:
    """Under the header, some tables have a row such as: blank, days, per day, £."""
    own = {column: cells[place] for column, place in places.items() if place < len(cells) and cells[place]}
    measured = [cell for column, cell in own.items() if _is_measured(column)]
    numbers = any(re.search(r"\d", cell) and not is_unit(cell) and not _is_range(cell) for cell in measured)
    bracketed = len(own) > 0 and all(cell[0] + cell[-1] in {"()", "[]"} for cell in own.values())
    labels = {"-", "–", "unit", "units", "einheit", "unite", "unidad", "text", "name", "id"}
    texts = [cell for column, cell in own.items() if column.kind == "text" and not _is_measured(column)]
    named = any(key(cell) not in labels and not is_unit(cell) for cell in texts)
    if numbers:
        return False
    if bracketed:
        return True
    return not named and any(is_unit(cell) or _is_range(cell) for cell in measured)


def _is_measured(column: Column) -> bool:
    return column.kind not in {"text", "flag"} or bool(column.graded and column.sense)


def _is_range(cell: str) -> bool:
    return bool(re.fullmatch(r"[(\[]?[01] ?(-|–|to|\.\.) ?\d+[)\]]?", cell))
