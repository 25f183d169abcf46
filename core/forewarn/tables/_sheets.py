"""Which sheet of a workbook holds the table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from forewarn.errors import InputError, Problem
from forewarn.tables._grid import CellGrid, Places
from forewarn.tables._header import Header, HeaderNames, unique
from forewarn.tables._placing import place_fields
from forewarn.tables._profile import profiles
from forewarn.tables._words import key
from forewarn.tables._workbook import Workbook
from forewarn.units import first_few, listed

_MOST_NAMED = 6


@dataclass(frozen=True)
class ChosenSheet:
    name: str
    grid: CellGrid
    notices: tuple[Problem, ...] = ()


def choose_sheet(
    book: Workbook, chosen: str | None, header_of: Callable[[CellGrid], Header | None], names: HeaderNames
) -> ChosenSheet:
    """The chosen sheet, or the first that has the scores, names most of the fields and has rows under them."""
    if chosen is not None:
        alike = [name for name in book.names if name == chosen or key(name) == key(chosen)]
        if not alike:
            raise InputError(f"There is no sheet '{chosen}'. Choose {listed(book.names, 'or')}.")
        name = chosen if chosen in alike else alike[0]
        return ChosenSheet(name, book.grid(name))
    best = None
    merits: dict[str, _SheetMerit] = {}
    unreadable: dict[str, InputError] = {}
    for name in book.visible:
        try:
            grid = book.grid(name)
        except InputError as error:
            unreadable[name] = error
            continue
        merit = _merit(grid, header_of(grid), names)
        if all(merit > other for other in merits.values()):
            best = ChosenSheet(name, grid)
        merits[name] = merit
    if unreadable and (best is None or not merits[best.name].fields_with_rows):
        raise next(iter(unreadable.values()))
    if best is None:
        raise InputError("The workbook has no sheet of cells. Add one, with a header row.")
    notices = [Problem(f"Sheet '{name}' is passed over: it is too large, or damaged.") for name in unreadable]
    others = [repr(other) for other, merit in merits.items() if other != best.name and merit.has_rows]
    if len(others) > _MOST_NAMED:
        others = first_few(others, _MOST_NAMED - 1)
    if others:
        notices.append(Problem(f"Sheet '{best.name}' is read, and not {listed(others, 'or')}."))
    return ChosenSheet(best.name, best.grid, tuple(notices))


class _SheetMerit(NamedTuple):
    """Compared from the first to the last."""

    has_scores: bool = False
    fields_with_rows: int = 0
    fields: int = 0
    has_rows: bool = False
    has_header: bool = False


def _merit(grid: CellGrid, header: Header | None, names: HeaderNames) -> _SheetMerit:
    if header is None:
        return _SheetMerit()
    rows = np.flatnonzero((grid.lines > header.line) & (grid.filled() > 0))
    # An empty table still outranks a sheet of notes, in which one word may be a header by chance.
    if not len(rows) or header.score <= 1:
        return _SheetMerit(fields=header.score, has_rows=len(rows) > 0, has_header=True)
    has_scores = names.on_form and _has_scores(grid, rows, header, names)
    return _SheetMerit(has_scores, header.score, header.score, has_rows=True, has_header=True)


def _has_scores(grid: CellGrid, rows: Places, header: Header, names: HeaderNames) -> bool:
    columns = profiles(grid, rows, header.titles)
    places, _ = place_fields(columns, unique(header.titles), names)
    graded = [columns[place] for column, place in places.items() if column.graded]
    return sum(column.share(_is_grade) >= 0.5 for column in graded) > 1


def _is_grade(cell: str) -> bool:
    """And not a description, as a sheet of rating scales has."""
    return cell[0].isdecimal() or len(cell.split()) == 1
