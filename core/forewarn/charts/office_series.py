"""A chart in the terms that Excel and PowerPoint have: series of cells on two scales."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import ceil, floor, log10
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from forewarn.charts._colours import GREY
from forewarn.charts._description import Axis
from forewarn.charts._marks import Dash, Numbers

EXCEL_1970 = 25_569  # Excel's number for the day from which `day_numbers` counts
_DAY_STEPS = (1 / 24, 0.25, 1, 2, 7, 14, 28, 61, 91, 183, 365.25, 730.5, 1826.25, 3652.5)


@dataclass(frozen=True, kw_only=True)
class Series:
    """NaN is a gap. With no `x` there is a `y` for each category. A hidden series holds up a bar or a label."""

    name: str
    kind: Literal["line", "dots", "bars", "hidden bars", "hidden line"]
    y: Numbers
    x: Numbers | None = None
    colour: str = GREY
    legend: bool = False
    dash: Dash = "solid"
    width: float = 2.5  # of a line, or of a dot, in pixels
    shape: str = "circle"
    labels: Mapping[int, str] = field(default_factory=dict)  # by point
    label_side: str = "above"
    colours: Mapping[int, str] = field(default_factory=dict)  # by point, where they differ


@dataclass(frozen=True)
class Scale:
    title: str
    low: float
    high: float
    step: float | None
    number_format: str
    log: bool = False
    reverse: bool = False
    dates: bool = False


@dataclass(frozen=True, kw_only=True)
class Native:
    """One panel. `values` is the y axis, except that bars lie along it."""

    kind: Literal["scatter", "column", "bar"]
    title: str
    series: Sequence[Series]
    values: Scale
    x: Scale | None = None  # for a scatter
    categories: Sequence[str] = ()
    category_title: str = ""
    named: bool = True  # False for dates and numbers, where not every label need be shown
    stacked: bool = False
    side_by_side: bool = False
    base: float = 0.0  # where bars start


def scale_for(axis: Axis, values: Sequence[ArrayLike], headroom: float = 0.04) -> Scale:
    """Office counts ticks from the low end of an axis, so that end is moved out to a round number."""
    known = np.concatenate([[], *(np.ravel(np.asarray(each, dtype=float)) for each in values)])
    known = known[np.isfinite(known) & ((known > 0) | (not axis.log))]
    if axis.limits:
        low, high = sorted(axis.limits)
    elif len(known):
        low, high = known.min(), known.max()
    else:
        low, high = 1.0, 10.0
    reverse = bool(axis.limits and axis.limits[0] > axis.limits[1])
    if axis.log:
        high = high if axis.limits else 1.2 * high
        low = 10.0 ** floor(log10(low) + 1e-9)
        return Scale(axis.title, low, float(high), None, "General" if low < 1 else "#,##0", True, reverse)
    if not axis.limits or low == high:
        room = headroom * (high - low) or 0.1 * abs(high) or 1.0
        low, high = low - room if low < 0 else max(0, low - room), high + room
    if axis.dates:
        step = next((each for each in _DAY_STEPS if each >= (high - low) / 6), (high - low) / 6)
        pattern = "d mmm hh:mm" if step < 1 else "d mmm yy"
        return Scale(axis.title, floor(low) + EXCEL_1970, float(high) + EXCEL_1970, step, pattern, dates=True)
    decade = 10.0 ** floor(log10((high - low) / 6.5))
    step = next(each * decade for each in (1, 2, 5, 10) if each * decade >= (high - low) / 6.5 * (1 - 1e-9))
    if axis.counts:
        step = max(step, 1.0)
    # A sliver below zero is only a margin, and not worth a whole step.
    low = 0.0 if -0.3 * step < low < 0 <= known.min(initial=0) else step * floor(low / step + 1e-9)
    places = max(0, ceil(-log10(step) - 1e-9))
    pattern = f"#,##0.{'0' * places}" if places else "#,##0"
    return Scale(axis.title, float(f"{low:.12g}"), float(high), float(f"{step:.12g}"), pattern, reverse=reverse)
