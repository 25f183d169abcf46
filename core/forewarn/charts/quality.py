"""The charts of quality costs and of the ranking of where to act."""

from collections.abc import Mapping

import numpy as np

from forewarn.charts._colours import BLUE, GREY, ORANGE, PALETTE, PURPLE, SKY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars, Columns, Dots, Line, Mark, Rule
from forewarn.decisions.quality import (
    CATEGORIES,
    TRIED,
    CostItemRanking,
    QualitySummary,
    QualityTotals,
    sensitivity,
    wording,
)
from forewarn.units import Units, figure, percent

__all__ = ["pareto_chart", "period_chart", "process_chart", "ranking_chart", "sensitivity_chart"]

_COLOURS = {"P": BLUE, "A": SKY, "IF": ORANGE, "EF": VERMILION}  # cool for conformance, warm for failure
_MOST_BARS = 15


def _named(names: list[str]) -> Axis:
    return Axis("", (-0.6, len(names) - 0.4), categories=names)


def _stack(groups: Mapping[str, QualityTotals], units: Units, title: str = "") -> Panel:
    places = np.arange(len(groups), dtype=float)
    base = np.zeros(len(groups))
    marks = []
    for code, name in CATEGORIES.items():
        top = base + [each.cost[code] for each in groups.values()]
        notes = [f"{units.money(each.cost[code])}, {percent(each.share[code])}" for each in groups.values()]
        marks.append(Columns(name=name, colour=_COLOURS[code], x=places, values=top, base=base, notes=notes))
        base = top
    return Panel(title=title, x=_named(list(groups)), y=Axis(f"Cost ({units.money_name})"), marks=marks)


def period_chart(found: QualitySummary, units: Units) -> Chart:
    marks: list[Mark] = []
    for name, colour, shares in (
        ("Failures' share of the total", PURPLE, [each.failure_share for each in found.periods.values()]),
        ("Total as a share of sales", GREY, [each.share_of_sales for each in found.periods.values()]),
    ):
        known = {float(place): 100 * share for place, share in enumerate(shares) if share is not None}
        if known:
            x, y = list(known), list(known.values())
            marks += [Line(name=name, colour=colour, x=x, y=y), Dots(name=name, colour=colour, x=x, y=y, legend=False)]
    highest = max([1, *(each.share_of_sales or 0 for each in found.periods.values())])
    trend = Panel(title="Trend", x=_named(list(found.periods)), y=Axis("Share (%)", (0, 104 * highest)), marks=marks)
    panels = [_stack(found.periods, units, "Money spent"), trend]
    return Chart(title="Quality costs by period", subtitle=wording.headline(found, units), panels=panels)


def process_chart(found: QualitySummary, units: Units) -> Chart:
    shown = dict(list(found.processes.items())[:_MOST_BARS])
    subtitle = f"{len(shown)} of {len(found.processes)}, with the dearest failures first."
    return Chart(title="Quality costs by process", subtitle=subtitle, panels=[_stack(shown, units)])


def pareto_chart(found: QualitySummary, units: Units) -> Chart:
    shown = found.pareto[:_MOST_BARS]
    bars = Bars(
        name="Cost",
        colour=BLUE,
        legend=False,
        categories=[f"{each.item} ({each.category})" for each in shown],
        values=[each.amount for each in shown],
        labels=[f"{units.money(each.amount)} · {percent(each.running_share)}" for each in shown],
    )
    x = Axis(f"Cost ({units.money_name}), with the running share of the total", (0, 1.3 * shown[0].amount))
    subtitle = "Over all periods."
    if len(shown) < len(found.pareto):
        subtitle = f"The largest {len(shown)} of {len(found.pareto)} items, over all periods."
    return Chart(
        title="Quality costs by item", subtitle=subtitle, panels=[Panel(title="", x=x, y=Axis(""), marks=[bars])]
    )


def ranking_chart(found: CostItemRanking) -> Chart:
    shown = found.ranked[:_MOST_BARS]
    scores = [each.integral for each in shown]
    bars = Bars(
        name="Score",
        colour=_COLOURS[found.category],
        legend=False,
        categories=[each.name for each in shown],
        values=scores,
        labels=list(map(figure, scores)),
    )
    panel = Panel(title="", x=Axis("Score (0 to 1)", (0, 1.08)), y=Axis(""), marks=[bars])
    return Chart(title=wording.scope(found), subtitle=wording.verdict(found), note=wording.OPINIONS, panels=[panel])


def sensitivity_chart(found: CostItemRanking, item: int) -> Chart:
    trials = [{each.name: each.integral for each in ranked} for ranked in sensitivity(found, item).values()]
    marks: list[Mark] = [
        Line(name=each.name, colour=colour, x=TRIED, y=[trial[each.name] for trial in trials])
        for each, colour in zip(found.ranked, PALETTE, strict=False)
    ]
    marks.append(Rule(name="Importance now", x=found.densities[item]))
    panel = Panel(title="", x=Axis(f"Importance of {found.items[item]}", (0, 1)), y=Axis("Score"), marks=marks)
    return Chart(title=f"{wording.scope(found)}: sensitivity", subtitle=wording.steadiness(found, item), panels=[panel])
