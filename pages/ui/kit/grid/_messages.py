"""What passes between a grid and its scripts: the cells that changed one way, and the rows in view the other."""

from dataclasses import asdict
from typing import Any

from forewarn.grid import Grid, GridLine, Heading, RowEntry
from forewarn.store import Body

_LISTED = 3  # faults beneath the grid
_LETTER, _PADDING, _WIDEST = 6.6, 14, 330  # pixels


def apply(grid: Grid, kind: str, bodies: list[Body]) -> None:
    if kind == "cells":
        grid.enter(_entries(grid, bodies))
    elif kind == "delete":
        grid.delete([row_id(grid, row) for body in bodies for row in body["rows"]])
    elif kind == "retry":
        grid.retry()
    elif kind == "discard":
        grid.discard()


def _entries(grid: Grid, bodies: list[Body]) -> list[RowEntry]:
    entries = []
    for number, body in enumerate(bodies):
        paste = number if body.get("isBlock") else None
        for row in body["rows"]:
            entries.append(RowEntry(row_id(grid, row), row["cells"], row.get("was", {}), row["key"] is None, paste))
    return entries


def row_id(grid: Grid, row: Body) -> str:
    """An id from before a restart means nothing here. The new grid's ids started as the keys."""
    return str(row["id"] if row["grid"] == grid.id or row["key"] is None else row["key"])


def picture(grid: Grid) -> dict[str, Any]:
    view, table = grid.view, grid.table
    first = max(0, min(view.first, len(grid.order) - view.count))
    lines = [grid.line(each) for each in grid.order[first : first + view.count]]
    return {
        "grid": grid.id,
        "view": asdict(view),
        "columns": tuple(_column(name, heading, lines) for name, heading in table.headings.items()),
        "total": len(grid.order),
        "first": first,
        "rows": tuple(_row(grid, line) for line in lines),
        "typed": tuple({"id": each.row, "key": grid.key_of(each.row), "cells": each.cells} for each in grid.typed()),
        "faults": _faults(grid),
        "disputed": grid.is_disputed,
        "outOfOrder": grid.is_out_of_order,
        "adds": table.adds,
        "deletes": table.deletes,
        "numbered": _is_numbered(grid),
    }


def _is_numbered(grid: Grid) -> bool:
    return not any(heading.names_rows for heading in grid.table.headings.values())


def _column(name: str, heading: Heading, lines: list[GridLine]) -> dict[str, Any]:
    texts = [line.short.get(name, line.texts[name]) for line in lines if name not in line.marks]
    longest = max(map(len, texts), default=0)
    if heading.choices:
        longest += 3
    # A heading has two lines.
    heading_letters = max([len(heading.title) / 2 + 2, *map(len, heading.title.split())]) * 1.1
    least = {"date": 14, "moment": 17, "text": 10}.get(heading.kind, 6)
    return {
        "name": name,
        "title": heading.title,
        "help": heading.help or "",
        "kind": heading.kind,
        "choices": tuple(heading.choices.values()),
        "width": heading.width or min(_WIDEST, round(_PADDING + _LETTER * max(longest, heading_letters, least))),
        "number": heading.is_number and not heading.choices,
        "fixed": heading.is_fixed,
        "given": heading.is_given,
        "falling": heading.falling,
        "wraps": heading.wraps,
    }


def _row(grid: Grid, line: GridLine) -> dict[str, Any]:
    row: dict[str, Any] = {"id": line.id, "key": line.key, "cells": [line.texts[name] for name in grid.table.headings]}
    if line.short:
        row["short"] = line.short
    if line.marks:
        row["marks"] = {name: asdict(mark) for name, mark in line.marks.items()}
    return row


def _faults(grid: Grid) -> tuple[str, ...]:
    """One line for each message, however many cells have it."""
    places: dict[str, list[str]] = {}
    numbers = {each: number for number, each in enumerate(grid.order, start=1)} if grid.unsaved else {}
    for entry in grid.typed():
        key = grid.key_of(entry.row)
        label = numbers[entry.row] if _is_numbered(grid) else key
        row = "New row" if label is None else f"Row {label}"
        for name, message in grid.faults_in(entry.row).items():
            if name in grid.table.headings:
                places.setdefault(message, []).append(f"{row}, {grid.table.headings[name].title}")
    lines = list(grid.notes)
    for message, (first, *others) in places.items():
        lines.append(f"{first} and {len(others):,} more: {message}" if others else f"{first}: {message}")
    if len(lines) > _LISTED:
        return (*lines[:_LISTED], f"And {len(lines) - _LISTED:,} more.")
    return tuple(lines)
