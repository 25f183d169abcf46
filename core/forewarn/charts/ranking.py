"""The charts of the FMEA risk model."""

from collections.abc import Sequence

from forewarn.charts._colours import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Heatmap, Line, Point
from forewarn.risk.ranking import FACTORS, RiskSurface, Sets
from forewarn.units import figure

__all__ = ["sets_chart", "surface_chart"]

_RISING = (SKY, BLUE, GREEN, ORANGE, VERMILION, PURPLE)
_AXES = ("Severity", "Occurrence", "Detection (10 is the most likely to be missed)")


def surface_chart(cause: str, found: RiskSurface) -> Chart:
    x, y = found.scores[found.across], found.scores[found.up]
    marks = [
        Heatmap(name="Fuzzy risk", x=found.ticks, y=found.ticks, z=found.risk),
        Point(name="This cause", colour=VERMILION, shape="diamond", x=x, y=y),
    ]
    held = f"{FACTORS[found.held].lower()} {figure(found.scores[found.held])}"
    ends = (0.7, 10.3)  # room for a mark on the edge
    panel = Panel(title="", x=Axis(_AXES[found.across], ends), y=Axis(_AXES[found.up], ends), marks=marks)
    return Chart(title=f"Fuzzy risk at {held}", subtitle=f"The mark is {cause}.", panels=[panel])


def sets_chart(variable: str, names: Sequence[str], sets: Sets, highest: float) -> Chart:
    lines = [
        Line(name=name, colour=colour, x=points, y=(0, 1, 1, 0))
        for name, points, colour in zip(names, sets, _RISING, strict=False)
    ]
    panel = Panel(title="", x=Axis(variable, (0, highest)), y=Axis("Membership", (0, 1.05)), marks=lines)
    return Chart(title=f"{variable} terms", subtitle="How far each value belongs to each term.", panels=[panel])
