"""Lines, dots and their guides as one XY scatter chart."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from forewarn.charts._description import Panel
from forewarn.charts._marks import Columns, Dots, Label, Level, Line, Mark, Point, Ribbon, Rule, Span
from forewarn.charts.office_series import EXCEL_1970, Native, Scale, Series, scale_for

_SIDES = {"left": "right", "center": "center", "right": "left"}


def drawn(mark: Mark) -> Series:
    """A series with the mark's looks, and no points yet."""
    series = Series(name=mark.name, kind="line", colour=mark.colour, legend=mark.legend, y=())
    match mark:
        case Line():
            return replace(series, dash=mark.dash, width=mark.width)
        case Rule() | Level():
            return replace(series, dash=mark.dash, width=1.5)
        case Dots():
            return replace(series, kind="dots", shape=mark.shape, width=mark.size)
        case Point():
            side = "below" if mark.label_below else "above"
            return replace(series, kind="dots", shape=mark.shape, width=11, label_side=side)
        case Label():
            return replace(series, kind="hidden line", labels={0: mark.name}, label_side=_SIDES[mark.align])
        case Columns():
            return replace(series, width=1.5)
    return replace(series, dash="dot", width=1.3)  # the edges of a band


def scatter(panel: Panel) -> Native:
    def reach(*names: str) -> list[ArrayLike]:
        values = []
        for mark in panel.marks:
            values += [getattr(mark, name) for name in names if hasattr(mark, name)]
        return values

    outlines = [_outline(mark)[0] for mark in panel.marks if isinstance(mark, Columns)]
    x = scale_for(panel.x, [*reach("x", "start", "end"), *outlines])
    y = scale_for(panel.y, reach("y", "low", "high", "values", "base"))
    # Marks of one name and look are one series, so that they are restyled together.
    pieces: dict[object, list[Series]] = {}
    for index, mark in enumerate(sorted(panel.marks, key=lambda each: isinstance(each, Point))):
        for piece in _pieces(mark, x, y):
            look = piece.name, piece.kind, piece.colour, piece.dash, piece.shape
            pieces.setdefault(index if piece.labels else look, []).append(piece)
    series = [_chained(each) for each in pieces.values()]
    # LibreOffice drops the series of a slide's chart that come before the longest.
    longest = int(np.argmax([len(each.y) for each in series]))
    series.insert(0, series.pop(longest))
    return Native(kind="scatter", title=panel.title, series=[each for each in series if len(each.y)], x=x, values=y)


def _pieces(mark: Mark, x_scale: Scale, y_scale: Scale) -> Iterator[Series]:
    shift = EXCEL_1970 if x_scale.dates else 0
    upright = y_scale.low, y_scale.high

    def through(x: ArrayLike, y: ArrayLike) -> Series:
        across = np.ravel(x).astype(float) + shift
        up = np.ravel(y).astype(float)
        # A blank x would make Excel number all the points 1, 2, 3; zero on a log axis brings up a warning.
        kept = np.isfinite(across) & ((across > 0) | (not x_scale.log))
        up[(up <= 0) & y_scale.log] = np.nan
        return replace(drawn(mark), x=across[kept], y=up[kept])

    match mark:
        case Line() | Dots() | Label():
            yield through(mark.x, mark.y)
        case Point():
            yield replace(through(mark.x, mark.y), labels={0: mark.label} if mark.label else {})
        case Rule():
            yield through([mark.x] * 2, upright)
        case Level():
            yield through([x_scale.low - shift, x_scale.high - shift], [mark.y] * 2)
        case Span():
            yield from (through([edge] * 2, upright) for edge in (mark.start, mark.end))
        case Ribbon():
            yield from (through(mark.x, edge) for edge in (mark.low, mark.high))
        case Columns():
            yield through(*_outline(mark))


def _outline(mark: Columns) -> tuple[ArrayLike, ArrayLike]:
    """Columns on a true scale, as when a line must be ruled between two of them."""
    base, top = np.broadcast_arrays(mark.base, mark.values)
    x = np.add.outer(mark.x, np.array([-1, -1, 1, 1, 1]) * mark.width / 2)
    return x, np.column_stack([base, top, top, base, np.full(len(top), np.nan)])


def _chained(pieces: list[Series]) -> Series:
    x, y = list[float](), list[float]()
    for piece in pieces:
        if x and piece.kind == "line":
            x.append(x[-1])
            y.append(np.nan)
        x.extend(() if piece.x is None else piece.x)
        y.extend(piece.y)
    return replace(pieces[0], x=x, y=y, legend=any(piece.legend for piece in pieces))
