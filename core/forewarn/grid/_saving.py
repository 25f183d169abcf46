"""Save every cell that can be saved, as one change, and say why each of the others cannot."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace

from forewarn.errors import InputError
from forewarn.grid._table import Changes, GridTable, Row, TogetherError

Rehearsal = Callable[[], AbstractContextManager[object]]  # inside it, a table's `save` checks but stores nothing

_MOST_REHEARSALS = 200
_FILL_IN = "Fill this in, and the row is saved."


@dataclass(frozen=True)
class Typed:
    """One row's unsaved cells."""

    id: str
    key: str | None  # None for a new row
    cells: Row
    unreadable: frozenset[str] = frozenset()  # its other cells, whose text gave no value
    is_fresh: bool = True  # just entered, as against refused before


@dataclass
class SaveOutcome:
    saved: list[Typed] = field(default_factory=list)
    keys: Mapping[str, str] = field(default_factory=dict)  # as the table's `save` gave them
    faults: dict[str, dict[str, str]] = field(default_factory=dict)  # by row id and column

    def refuse(self, row: Typed, error: InputError, table: GridTable) -> None:
        """The message goes on the columns that it names, and otherwise on the cells that were entered."""
        faults = self.faults.setdefault(row.id, {})
        named = [each for each in error.problems if each.field in table.headings]
        for problem in named:
            column = str(problem.field)
            is_missing = row.key is None and column not in row.cells
            faults.setdefault(column, _FILL_IN if is_missing else problem.message)
        if row.key is not None or not named:
            for column in row.cells:
                faults.setdefault(column, (named or error.problems)[0].message)


def save(table: GridTable, rows: Sequence[Typed], rehearsal: Rehearsal) -> SaveOutcome:
    outcome = SaveOutcome()
    sound = [_sound_part(table, row, outcome) for row in rows]
    rows = [row for row in sound if row.cells]
    if not rows:
        return outcome
    try:
        return _saved(table, rows, outcome)
    except InputError as error:
        with rehearsal():
            rows = _RefusalSearch(table, outcome).acceptable(rows, error)
    try:
        return _saved(table, rows, outcome) if rows else outcome
    except InputError as error:  # the store itself has failed
        for row in rows:
            outcome.refuse(row, error, table)
        return outcome


def _saved(table: GridTable, rows: Sequence[Typed], outcome: SaveOutcome) -> SaveOutcome:
    outcome.keys = table.save(_changes(rows)) or {}
    outcome.saved = list(rows)
    return outcome


def _changes(rows: Sequence[Typed]) -> Changes:
    edited = {row.key: row.cells for row in rows if row.key is not None}
    added = {row.id: row.cells for row in rows if row.key is None}
    return Changes(edited, added)


def _sound_part(table: GridTable, row: Typed, outcome: SaveOutcome) -> Typed:
    """The cells that make a valid row, whatever the other rows hold."""
    left_out = set(row.unreadable)
    while row.cells:
        try:
            made = table.check(row.key, row.cells)
        except InputError as error:
            faulty = {each.field: each.message for each in error.problems if each.field and each.field in row.cells}
            if not faulty:
                return _cell_by_cell(table, row, error, outcome, lambda part: table.check(part.key, part.cells))
            outcome.faults.setdefault(row.id, {}).update(faulty)
            left_out |= set(faulty)
            row = replace(row, cells={name: value for name, value in row.cells.items() if name not in faulty})
            continue
        # A new row waits if a default would stand in for a refused cell: a misspelt 'End' must not count as a failure.
        if row.key is None and any(getattr(made, name, "a default") not in (None, "") for name in left_out):
            return replace(row, cells={})
        break
    return row


def _cell_by_cell(
    table: GridTable, row: Typed, error: InputError, outcome: SaveOutcome, check: Callable[[Typed], object]
) -> Typed:
    """Of a row that is refused as a whole, the cells that can be saved without the others. A new row has none."""
    kept: Row = {}
    if row.key is not None and len(row.cells) > 1:
        for name, value in row.cells.items():
            try:
                check(replace(row, cells=kept | {name: value}))
            except InputError:
                continue
            kept[name] = value
    rest = {name: value for name, value in row.cells.items() if name not in kept}
    outcome.refuse(replace(row, cells=rest), error, table)
    return replace(row, cells=kept)


class _RefusalSearch:
    """Finds the rows that the table refuses, such as a second of one name, by halving."""

    def __init__(self, table: GridTable, outcome: SaveOutcome) -> None:
        self._table, self._outcome = table, outcome
        self._accepted: list[Typed] = []
        self._rehearsals = 0

    def acceptable(self, rows: Sequence[Typed], error: InputError) -> list[Typed]:
        if isinstance(error, TogetherError):
            # The doubt may be an old one, which must not hold up a correction elsewhere.
            corrections = [row for row in rows if row.is_fresh and row.key is not None]
            self._refuse([row for row in rows if not row.is_fresh or row.key is None], error)
            self._try(corrections)
        else:
            self._split(rows, error)
        return self._accepted

    def _rehearse(self, *rows: Typed) -> None:
        self._rehearsals += 1
        self._table.save(_changes([*self._accepted, *rows]))

    def _try(self, rows: Sequence[Typed]) -> None:
        if not rows:
            return
        try:
            self._rehearse(*rows)
        except InputError as error:
            self._split(rows, error)
        else:
            self._accepted += rows

    def _split(self, rows: Sequence[Typed], error: InputError) -> None:
        if isinstance(error, TogetherError) or self._rehearsals > _MOST_REHEARSALS:
            self._refuse(rows, error)
        elif len(rows) > 1:
            self._try(rows[: len(rows) // 2])
            self._try(rows[len(rows) // 2 :])
        else:
            part = _cell_by_cell(self._table, rows[0], error, self._outcome, self._rehearse)
            if part.cells:
                self._accepted.append(part)

    def _refuse(self, rows: Sequence[Typed], error: InputError) -> None:
        for row in rows:
            self._outcome.refuse(row, error, self._table)
