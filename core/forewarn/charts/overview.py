"""Charts of a plant's work orders: bad actors, and the totals over time."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from forewarn.charts._colours import BLUE, GREY, ORANGE, PURPLE, SKY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars, Columns, Dots, Level, Line, Mark, Point, Rule
from forewarn.orders import spending_wording as wording
from forewarn.orders.bad_actors import JackKnife, Quadrant
from forewarn.orders.spending import MEASURES, Group, Measure, OrderGrouping, Spending
from forewarn.records import unused_name
from forewarn.risk.fmea.wording import shortened
from forewarn.units import Units

__all__ = ["BAR_NAMES", "bars_of", "dots_of", "jack_knife_chart", "over_time_chart", "pareto_chart"]

BAR_NAMES = {"All orders", *MEASURES.values()}
MOST_BARS = 12
_MOST_DOTS = 300
_MOST_LABELS = 8
_MOST_TICKS = 12
_QUADRANTS: dict[Quadrant, str] = {"Acute and chronic": VERMILION, "Acute": ORANGE, "Chronic": PURPLE, "Neither": GREY}


def _title(measure: Measure, units: Units) -> str:
    return {"cost": f"Cost ({units.money_name})", "failures": "Failures", "downtime": "Downtime (h)"}[measure]


def bars_of(groups: Sequence[Group], grouping: OrderGrouping) -> Sequence[Group]:
    """The largest of the ranked groups. Years stand in their own order."""
    largest = groups[:MOST_BARS]
    return sorted(largest, key=lambda each: each.place) if grouping.starts else largest


def pareto_chart(groups: Sequence[Group], grouping: OrderGrouping, measure: Measure, units: Units) -> Chart:
    """`groups` are ranked."""
    shown, noun = bars_of(groups, grouping), grouping.noun
    names: list[str] = []
    for each in shown:  # bars of one name would be drawn as one
        names.append(unused_name(shortened(each.name, 28), names))
    amounts = np.array([each.amount(measure) for each in groups])
    labels = [wording.amount(each.amount(measure), measure, units) for each in shown]
    is_split = any(each.from_failures(measure) != each.amount(measure) for each in shown)
    whole = "All orders" if is_split else MEASURES[measure]
    colour = SKY if is_split else BLUE
    lengths = [each.amount(measure) for each in shown]
    bars = [Bars(name=whole, colour=colour, legend=is_split, categories=names, values=lengths, labels=labels)]
    if is_split:
        failing = [each.from_failures(measure) for each in shown]
        bars.append(Bars(name="Failures", colour=BLUE, categories=names, values=failing))
    reach = min(0.0, *lengths), 1.25 * amounts.max() or 1.0
    across = Axis(_title(measure, units), reach, counts=measure == "failures")
    panels = [Panel(title=f"By {noun}", x=across, y=Axis(""), marks=bars)]
    if len(groups) > MOST_BARS and amounts.sum() > 0:
        panels.append(_running_total(amounts))
    return Chart(
        title=f"{MEASURES[measure]} by {noun}",
        subtitle=wording.pareto(groups, grouping, measure),
        note=f"The {MOST_BARS} largest are named." if len(groups) > MOST_BARS else "",
        panels=panels,
    )


def _running_total(amounts: np.ndarray) -> Panel:
    shares = 100 * np.cumsum([0, *amounts]) / amounts.sum()
    few = wording.vital_few(amounts.tolist())
    marks = [
        Level(name="80%", y=80, legend=False),
        Line(name="Running total", colour=BLUE, legend=False, x=np.arange(len(shares), dtype=float), y=shares),
        Point(name="Reaches 80%", colour=BLUE, legend=False, x=few, y=shares[few]),
    ]
    x = Axis("The largest first", (0, 1.02 * len(amounts)), counts=True)
    return Panel(title=f"{few:,} of {len(amounts):,} make 80%", x=x, y=Axis("Running total (%)", (0, 105)), marks=marks)


def over_time_chart(spending: Spending, periods: OrderGrouping, units: Units) -> Chart:
    """A panel for each measure, with a column for each of the periods."""
    groups = spending.totals(periods)
    names = [each.name for each in groups]
    if len(groups) > _MOST_TICKS:  # too many to name each
        x = np.array(periods.starts)
        step = float(np.diff(x).mean())
        along = Axis("", (x[0] - 0.6 * step, x[-1] + 0.6 * step), dates=True)
    else:
        x, step = np.arange(len(groups), dtype=float), 1.0
        along = Axis("", (-0.6, len(groups) - 0.4), categories=names)
    columns = partial(Columns, x=x, width=0.7 * step, notes=names)
    panels = []
    for measure in spending.measures:
        amounts = [each.amount(measure) for each in groups]
        marks = [columns(name="All orders", colour=SKY, values=amounts)]
        failing = [each.from_failures(measure) for each in groups]
        if failing == amounts:
            marks.clear()
        marks.append(columns(name="Failures", colour=BLUE, values=failing))
        up = Axis("", (min(0.0, *amounts), 1.08 * max(*amounts, *failing) or 1.0), counts=measure == "failures")
        panels.append(Panel(title=f"{_title(measure, units)} by {periods.noun}", x=along, y=up, marks=marks))
    note = f"The first and the last {periods.noun} may be incomplete."
    return Chart(title="The orders over time", note=note, panels=panels, across=1, height=190 * len(panels))


def dots_of(found: JackKnife) -> dict[str, list[Group]]:
    """By the name of their mark."""
    dots: dict[str, list[Group]] = {each.name: [each] for each in found.groups[:_MOST_DOTS]}
    dots |= {quadrant: [] for quadrant in _QUADRANTS}
    for group in found.groups[:_MOST_DOTS]:
        dots[found.quadrant(group)].append(group)
    return dots


def jack_knife_chart(found: JackKnife, noun: str, units: Units) -> Chart:
    shown, dots = found.groups[:_MOST_DOTS], dots_of(found)
    counts = [each.failures for each in shown]
    losses = [found.loss(each) for each in shown]
    x = Axis("Failures", (min(*counts, found.mean_failures) / 1.5, max(counts) * 1.8), log=True)
    y = Axis(f"{_title(found.measure, units)} of one", (min(losses) / 1.8, max(losses) * 2.2), log=True)
    marks: list[Mark] = [Rule(name="The means", x=found.mean_failures), Level(name="The means", y=found.mean_loss)]
    for quadrant, colour in _QUADRANTS.items():
        groups = dots[quadrant]
        if groups:
            across = [each.failures for each in groups]
            up = [found.loss(each) for each in groups]
            marks.append(
                Dots(name=quadrant, colour=colour, x=across, y=up, notes=[each.name for each in groups], size=9)
            )
    for group, is_below in _labelled(found, x, y):
        colour = _QUADRANTS[found.quadrant(group)]
        label = shortened(group.name, 24)
        dot = Point(name=group.name, colour=colour, legend=False, x=group.failures, y=found.loss(group))
        marks.append(replace(dot, label=label, label_below=is_below))
    return Chart(
        title=f"Acute or chronic, by {noun}",
        subtitle=wording.jack_knife(found),
        note=f"The {_MOST_DOTS} largest are shown." if len(found.groups) > _MOST_DOTS else "",
        panels=[Panel(title="", x=x, y=y, marks=marks)],
    )


def _labelled(found: JackKnife, x: Axis, y: Axis) -> list[tuple[Group, bool]]:
    """The largest, and whether each name goes below its dot. One that would stand on another's is left out."""
    assert x.limits is not None
    assert y.limits is not None
    room = np.log([x.limits[1] / x.limits[0], y.limits[1] / y.limits[0]]) * [0.11, 0.06]
    labelled = []
    taken: list[np.ndarray] = []
    for group in found.groups[: 3 * _MOST_LABELS]:
        dot = np.log([group.failures, found.loss(group)])
        for is_below, shift in ((False, 0.6), (True, -0.6)):
            place = dot + np.array([0, shift * room[1]])
            if not any((np.abs(place - other) < room).all() for other in taken):
                labelled.append((group, is_below))
                taken.append(place)
                break
    return labelled[:_MOST_LABELS]
