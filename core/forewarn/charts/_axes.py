"""Axes for the delay-time curves. Their ends are round numbers, so they hold still while a curve moves."""

from collections.abc import Iterable, Sequence
from math import ceil, floor, log10

import numpy as np
from numpy.typing import NDArray

from forewarn.charts._description import Axis
from forewarn.charts._marks import Numbers
from forewarn.delay_time import Advice, Curve
from forewarn.units import Units

_ROUND = (1, 1.5, 2, 3, 5, 7.5, 10)


def scale(curve: Curve) -> float:
    """Downtime is drawn in per cent."""
    return 100.0 if curve == "downtime" else 1.0


def value_title(curve: Curve, units: Units) -> str:
    if curve == "downtime":
        return "% of time"
    period = f"running {units.one}" if curve == "total" else units.one
    return f"{units.money_name} per {period}"


def interval_axis(
    advices: Sequence[Advice], units: Units, also: Iterable[float] = (), held: Axis | None = None
) -> tuple[Axis, NDArray[np.float64]]:
    """An axis that holds every interval worth seeing, and the points at which to draw curves on it.

    During a drag the axis is `held`, for as long as it has room for them.
    """
    marks = list(also)
    for advice in advices:
        marks += filter(None, (advice.inputs.current_interval, advice.recommended_interval))
        for best in (each.optimum for each in advice.curves.values()):
            if best.true_minimum is not None and best.pays is not False:
                marks.append(best.interval)
    marks = marks or [advices[0].inputs.mean_delay]
    is_log = held.log if held else max(marks) > 15 * min(marks)
    low = 10.0 ** floor(log10(min(marks) / 1.5)) if is_log else 0.0
    high = round_up(2 * max(marks))
    if held and held.limits:
        low = held.limits[0] if min(marks) >= held.limits[0] else low
        high = held.limits[1] if max(marks) <= held.limits[1] else high
    axis = Axis(f"Interval between inspections ({units.time})", (low, high), log=is_log)
    # No curve is drawn below the plant's shortest interval, unless something there is marked.
    shortest = min(advice.inputs.min_interval or high / 600 for advice in advices)
    first = min(shortest, *marks)
    return axis, points_along(axis, 200, first)


def points_along(axis: Axis, count: int, first: float | None = None) -> NDArray[np.float64]:
    """Closer together at short intervals, where the curves bend."""
    assert axis.limits is not None
    low, high = axis.limits
    if axis.log:
        return np.geomspace(low, high, count)
    return np.linspace((first or high / 600) ** 0.5, high**0.5, count) ** 2


def value_axis(title: str, curves: Iterable[Numbers], shown: Iterable[float] = ()) -> Axis:
    """From just under the lowest point to where the curves end. The climb towards T = 0 runs off the top."""
    lows, highs = list(shown), list(shown)
    for values in map(np.asarray, curves):
        lows.append(values.min())
        highs += [values[-1], values[len(values) // 3]]
    low, high = min(lows), max(highs)
    spread = max(high - low, 1e-4 * high) or 1.0
    step = round_up(spread / 6)
    # From zero wherever the curve keeps its shape: that leaves it room to move in a drag.
    bottom = 0.0 if low < 1.5 * spread else step * floor((low - 0.25 * spread) / step)
    return Axis(title, (bottom, step * ceil((high + 0.1 * spread) / step)))


def round_up(value: float) -> float:
    decade = 10.0 ** floor(log10(value))
    return next((step * decade for step in _ROUND if step * decade >= value), 10 * decade)
