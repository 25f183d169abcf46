"""The director's charts: few bars, each with its figure, to be read from across a room."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from forewarn.charts._bars import short_names
from forewarn.charts._colours import BLUE, SKY
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars, Columns
from forewarn.orders.spending import MEASURES, Measure, Spending
from forewarn.units import Units

__all__ = ["Bar", "axis_title", "bars_chart", "failures_over_time_chart"]

_MOST_PERIODS = 13
_NAME_ROOM = 16.0  # in ems


class Bar(NamedTuple):
    name: str
    value: float
    label: str


def axis_title(measure: Measure, units: Units) -> str:
    if measure == "cost" and units.currency:
        return f"Cost ({units.currency})"
    return "Downtime (h)" if measure == "downtime" else MEASURES[measure]


def bars_chart(title: str, axis: str, bars: Sequence[Bar]) -> Chart:
    values = [each.value for each in bars]
    names = short_names([each.name for each in bars], _NAME_ROOM)
    labels = [each.label for each in bars]
    mark = Bars(name=axis, colour=BLUE, legend=False, categories=names, values=values, labels=labels)
    low, high = min(0.0, *values), max(0.0, *values)
    room = 0.4 * (high - low) or 1.0  # for the labels
    limits = (low - room if low < 0 else 0.0, high + room)
    return Chart(title=title, panels=[Panel(title="", x=Axis(axis, limits), y=Axis(""), marks=[mark])])


def failures_over_time_chart(spending: Spending, measure: Measure, units: Units) -> Chart:
    """What failures took in each period, under the rest of the work."""
    for months in (1, 3, 12):
        periods = spending.by_period(months)
        if len(periods.names) <= _MOST_PERIODS:
            break
    groups = spending.totals(periods)
    x = np.arange(len(groups), dtype=float)
    failing = np.array([each.from_failures(measure) for each in groups], dtype=float)
    whole = np.maximum(failing, [each.amount(measure) for each in groups])
    marks = [Columns(name="Failures", colour=BLUE, x=x, values=failing)]
    if (whole > failing).any():
        marks.append(Columns(name="Other work", colour=SKY, x=x, base=failing, values=whole))
    along = Axis("", (-0.6, len(groups) - 0.4), categories=list(periods.names))
    limits = (min(0.0, failing.min()), 1.08 * whole.max() or 1.0)
    up = Axis(axis_title(measure, units), limits, counts=measure == "failures")
    title = f"{MEASURES[measure]} by {periods.noun}"
    return Chart(title=title, panels=[Panel(title="", x=along, y=up, marks=marks)])
