"""The charts of the Human factors page."""

from dataclasses import replace

import numpy as np

from forewarn.charts._axes import interval_axis
from forewarn.charts._colours import BLUE, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Heatmap, Line, Mark, Point
from forewarn.delay_time import Advice, breakdown_share, density
from forewarn.risk.human_factors import RATINGS, Part, Surface
from forewarn.units import Units

__all__ = ["delay_chart", "surface_chart"]

_SOURCE = "Terms and rules from Merah (2018): that author's judgement, not fitted to data."


def surface_chart(part: Part, across: str, up: str, found: Surface, units: Units) -> Chart:
    name = "Human factor" if part == "inspection" else "Typical warning, as a share of the longest"
    marks = [
        Heatmap(name=name, x=found.across, y=found.up, z=found.values),
        Point(name="As entered", colour=VERMILION, shape="diamond", x=found.here[0], y=found.here[1]),
    ]
    x, y = (Axis(RATINGS[rating].title(units)) for rating in (across, up))
    return Chart(
        title=f"{name}: response surface",
        subtitle="The other ratings are as entered.",
        note=_SOURCE,
        panels=[Panel(title="", x=x, y=y, marks=marks)],
    )


def delay_chart(asset: str, typed: Advice, linked: Advice, units: Units) -> Chart:
    """The spread of warning times, and the share of defects that it lets become breakdowns."""
    edges = np.linspace(1e-9, 3, 201) * max(typed.inputs.mean_delay, linked.inputs.mean_delay)
    x_axis, intervals = interval_axis([linked, typed], units)
    spread: list[Mark] = []
    share: list[Mark] = []
    for name, advice in (("Before the link", typed), ("Linked", linked)):
        line = Line(name=name, colour=BLUE, x=(edges[1:] + edges[:-1]) / 2, y=100 * density(advice.inputs, edges))
        if advice is typed:
            line = replace(line, colour=VERMILION, dash="dash", width=1.8)
        spread.append(line)
        share.append(replace(line, x=intervals, y=100 * breakdown_share(advice.inputs, intervals)))
    return Chart(
        title=f"{asset}: warning times",
        note=_SOURCE,
        panels=[
            Panel(
                title="Warning times",
                x=Axis(f"Warning time ({units.time})"),
                y=Axis(f"% per {units.one}"),
                marks=spread,
            ),
            Panel(title="Defects that become breakdowns", x=x_axis, y=Axis("% of defects"), marks=share),
        ],
    )
