"""Each curve's own optimum, with its near-best band and the handy intervals inside that."""

from dataclasses import dataclass
from math import ceil, floor

import numpy as np

from forewarn.delay_time._arrays import Flags, Floats, or_none
from forewarn.delay_time._decision import Decision
from forewarn.delay_time._inputs import Curve
from forewarn.delay_time._optimum import Optimum
from forewarn.delay_time._search import last_inside

HANDY_HOURS = {
    "shift": 8,
    "day": 24,
    "week": 168,
    "fortnight": 336,
    "month": 730,
    "quarter": 2190,
    "year": 8760,
}


@dataclass(frozen=True, kw_only=True)
class CurveAdvice:
    optimum: Optimum
    run_to_failure: float | None
    whole_interval: int | None  # the best whole number of time units in range
    band: tuple[float, float]
    handy: tuple[str, ...]


def curve_advice(decision: Decision, curves: tuple[Curve, ...], hours: float) -> dict[Curve, CurveAdvice]:
    optima = [decision.optima[curve] for curve in curves]

    def own_values(intervals: Floats) -> Floats:
        """Two rows of intervals for each curve, each evaluated on its own curve."""
        values = decision.model.curves(intervals)
        return np.vstack([values[curve][2 * i : 2 * i + 2] for i, curve in enumerate(curves)])

    best = np.repeat(np.vstack([each.interval for each in optima]), 2, axis=0)
    ends = np.vstack([np.vstack([each.low, each.high]) for each in optima])
    most = np.repeat(np.vstack([each.value for each in optima]), 2, axis=0) * (1 + decision.objective.band)

    def near_best(intervals: Floats) -> Flags:
        return own_values(intervals) <= most

    bands = last_inside(near_best, best, ends).reshape(-1, 2).tolist()
    wholes = np.vstack([_wholes_either_side(each.interval.item()) for each in optima])
    if not decision.model.plain:  # the best whole number can lie in another dip
        others = np.unique(np.geomspace(1, max(1, ends.max()), 200).round())
        wholes = np.hstack([wholes, np.tile(others, (len(wholes), 1))])
    shortest = np.repeat(ends[::2], 2, axis=0)
    longest = np.repeat(ends[1::2], 2, axis=0)
    in_range = (wholes >= shortest) & (wholes <= longest)
    whole_values = np.where(in_range, own_values(wholes), np.inf).reshape(len(curves), -1)
    wholes = wholes.reshape(len(curves), -1)

    advice = {}
    for row, (curve, each, (low, high)) in enumerate(zip(curves, optima, bands, strict=True)):
        optimum = each.of(0)
        assert optimum is not None
        lowest = int(whole_values[row].argmin())
        has_whole = np.isfinite(whole_values[row, lowest])
        advice[curve] = CurveAdvice(
            optimum=optimum,
            run_to_failure=or_none(each.baseline.item()),
            whole_interval=int(wholes[row, lowest]) if has_whole else None,
            band=(low, high),
            handy=_handy_between(low, high, hours),
        )
    return advice


def _wholes_either_side(interval: float) -> Floats:
    """A column of two whole numbers, neither below 1."""
    return np.array([[max(1, floor(interval))], [max(1, ceil(interval))]], float)


def _handy_between(low: float, high: float, unit_hours: float) -> tuple[str, ...]:
    low, high = low * (1 - 1e-9), high * (1 + 1e-9)  # so that rounding does not drop one that lies on an end
    return tuple(name for name, hours in HANDY_HOURS.items() if low <= hours / unit_hours <= high)
