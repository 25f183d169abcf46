"""Each policy's downtime and cost, with one interval for all its groups."""

import numpy as np

from forewarn.charts._colours import PALETTE
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Dash, Line, Mark, Point
from forewarn.planning import grouping_wording as wording
from forewarn.planning.grouping_comparison import Measure, PolicyComparison
from forewarn.units import Units

__all__ = ["policies_chart"]

_DASHES: tuple[Dash, ...] = ("solid", "dash", "dashdot", "dot")  # so that the lines differ in greyscale too


def policies_chart(comparison: PolicyComparison, units: Units) -> Chart:
    return Chart(
        title="Separate and joint inspections",
        subtitle=f"{wording.headline(comparison)}.",
        note="All of a policy's groups share one interval here. A dot marks each policy's best.",
        panels=[_panel(comparison, measure, units) for measure in comparison.outcomes],
    )


def _panel(comparison: PolicyComparison, measure: Measure, units: Units) -> Panel:
    outcomes = comparison.outcomes[measure]
    scale = 100 if measure == "downtime" else 1
    best = [each.common.interval for each in outcomes if each.common.interval and not each.common.vanishing]
    end = 3 * max(best or [max(each.inputs.mean_delay for each in comparison.components)])
    intervals = np.geomspace(min([end / 3, *best]) / 10, end, 200)
    marks: list[Mark] = []
    for number, each in enumerate(outcomes):
        name = each.policy.name
        colour = PALETTE[number % len(PALETTE)]
        dash = _DASHES[number % len(_DASHES)]
        marks.append(Line(name=name, colour=colour, dash=dash, x=intervals, y=scale * each.curve(intervals)))
        if each.common.interval:
            marks.append(
                Point(name=name, colour=colour, legend=False, x=each.common.interval, y=scale * each.common.value)
            )
    top = 1.4 * scale * max(each.common.value for each in outcomes)
    title = "Downtime (% of the time)" if measure == "downtime" else f"Cost ({units.money_name} per {units.one})"
    return Panel(
        title=measure.capitalize(),
        x=Axis(f"Interval for all groups ({units.time})", (0, end)),
        y=Axis(title, (0, top) if 0 < top < np.inf else None),
        marks=marks,
    )
