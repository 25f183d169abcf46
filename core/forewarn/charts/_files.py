"""A chart as a file to download."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from numbers import Real
from typing import Literal

import numpy as np

from forewarn.charts._description import Axis, Chart
from forewarn.charts._marks import (
    Bars,
    Card,
    Cells,
    Columns,
    Dots,
    Heatmap,
    Label,
    Level,
    Line,
    Mark,
    Point,
    Ribbon,
    Rule,
    Span,
    Strips,
)
from forewarn.tables import write_csv

FileKind = Literal["png", "svg", "csv"]
MEDIA_TYPES: dict[FileKind, str] = {"png": "image/png", "svg": "image/svg+xml", "csv": "text/csv"}


def file_stem(text: str) -> str:
    """A name that any file system takes."""
    return re.sub(r"[\W_]+", "-", text.lower()).strip("-")[:80] or "forewarn"


def to_file(chart: Chart, kind: FileKind) -> bytes:
    if kind != "csv":
        from forewarn.charts._image import to_image  # matplotlib is slow to import

        return to_image(chart, kind)
    rows: list[tuple[object, ...]] = [("panel", "series", "x axis", "x", "y axis", "y", "detail")]
    for panel in chart.panels:
        for mark in panel.marks:
            for series, x, y, detail in _points(mark):
                x_cell, y_cell = _cell(panel.x, x), _cell(panel.y, y)
                rows.append((panel.title, series, panel.x.title, x_cell, panel.y.title, y_cell, detail))
    return write_csv(rows)


def _cell(axis: Axis, value: object) -> object:
    return axis.words(float(value)) if isinstance(value, Real) else value


def _points(mark: Mark) -> Iterator[tuple[str, object, object, object]]:
    match mark:
        case Line() | Dots():
            yield from ((mark.name, *point) for point in zip_longest(mark.x, mark.y, mark.notes))
        case Ribbon():
            for edge, values in (("low", mark.low), ("high", mark.high)):
                yield from ((f"{mark.name}, {edge}", x, y, None) for x, y in zip(mark.x, values, strict=True))
        case Span():
            yield from ((mark.name, mark.start, None, "from"), (mark.name, mark.end, None, "to"))
        case Rule():
            yield mark.name, mark.x, None, None
        case Level():
            yield mark.name, None, mark.y, None
        case Columns():
            lengths = np.asarray(mark.values, dtype=float) - mark.base
            yield from ((mark.name, *bar) for bar in zip_longest(mark.x, lengths, mark.notes or mark.labels))
        case Strips():
            for start, end, y, note in zip_longest(mark.starts, mark.ends, mark.y, mark.notes):
                yield mark.name, start, y, f"from {note or ''}".strip()
                yield mark.name, end, y, f"to {note or ''}".strip()
        case Cells():
            yield from ((mark.name, x, y, text) for x, y, text, _ in mark.written())
        case Label():
            yield mark.name, mark.x, mark.y, None
        case Point():
            yield mark.name, mark.x, mark.y, mark.label
        case Bars():
            yield from ((mark.name, *bar) for bar in zip_longest(mark.values, mark.categories, mark.labels))
        case Card():
            yield from ((mark.name, *bar, mark.tag) for bar in zip(mark.shares, mark.rows, strict=True))
        case Heatmap():
            for y, row in zip(mark.y, mark.z, strict=True):
                yield from ((mark.name, x, y, z) for x, z in zip(mark.x, row, strict=True))
