"""A system's charts: its diagrams, what matters most in it, and how far its results may be off."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from forewarn.charts._colours import BLUE, PALETTE, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars, Line, Mark, Rule
from forewarn.charts.system_diagrams import net_chart, tree_chart
from forewarn.errors import InputError
from forewarn.reliability.system import INDICES, FuzzyResult, Index, SystemModel, fuzzy, importances, petri, wording
from forewarn.units import figure, percent

__all__ = ["all_charts", "importance_chart", "inspection_chart", "membership_chart", "net_chart", "tree_chart"]

_MOST_BARS = 15


def all_charts(system: SystemModel) -> list[Chart]:
    """Those that the tree's size and data allow."""
    charts = [tree_chart(system), net_chart(system)]
    with suppress(InputError):
        charts.append(importance_chart(system))
    with suppress(InputError):
        if system.has_rates:
            charts += [membership_chart(system, [fuzzy(system)]), membership_chart(system, wording.compared(system))]
    return charts


def importance_chart(system: SystemModel) -> Chart:
    found, called = importances(system), petri.names(system)
    if not found:
        raise InputError("House events settle this tree, so no component matters to it.")
    shares = [each.fussell_vesely or 0.0 for each in found[:_MOST_BARS]]
    bars = Bars(
        name="Share of risk",
        colour=BLUE,
        legend=False,
        categories=[called[each.id] for each in found[:_MOST_BARS]],
        values=[100 * each for each in shares],
        labels=list(map(percent, shares)),
    )
    across = Axis("Share of the risk that it has a part in (%)", (0, 112 * (max(shares) or 1)))
    return Chart(
        title=f"Component importance: {system.name}",
        subtitle="Fussell-Vesely, at the mission time. Components that fail together each count that share.",
        note=f"The first {_MOST_BARS} of {len(found):,} components." if len(found) > _MOST_BARS else "",
        panels=[Panel(title="", x=across, y=Axis(""), marks=[bars])],
    )


def membership_chart(system: SystemModel, results: Sequence[FuzzyResult], indices: Sequence[Index] = INDICES) -> Chart:
    """A panel for each index, and a line for each spread."""
    panels = []
    titles = wording.titles(system)
    lone = len(results) == 1
    for key in indices:
        scale = 100 if key in wording.SHARES else 1
        marks: list[Mark] = [
            Line(
                name=f"Spread ±{percent(each.spread)}",
                colour=colour,
                dash=("solid", "dash", "dashdot")[number % 3],
                x=[scale * end for end in (*each.indices[key].lower, *each.indices[key].upper[::-1])],
                y=[*each.alphas, *each.alphas[::-1]],
            )
            for number, (each, colour) in enumerate(zip(results, PALETTE, strict=False))
        ]
        marks.append(Rule(name="As entered", x=scale * results[0].indices[key].crisp, dash="dot"))
        if lone:
            marks.append(Rule(name="Defuzzified", colour=VERMILION, x=scale * results[0].indices[key].centroid))
        across = Axis(f"{titles[key]} (%)" if scale > 1 else titles[key])
        panels.append(Panel(title="", x=across, y=Axis(f"Possibility {wording.ALPHA}", (0, 1.05)), marks=marks))
    return Chart(
        title=f"{'Possible values' if lone else 'Spreads compared'}: {system.name}",
        subtitle=f"Fuzzy lambda-tau with {system.arithmetic} arithmetic. A possibility is not a confidence level.",
        note=wording.APPROXIMATE if any(each.approximate for each in results) else "",
        panels=panels,
    )


def inspection_chart(name: str, policies: Mapping[str, SystemModel]) -> Chart:
    hours = [wording.downtime_a_year(each) for each in policies.values()]
    bars = Bars(
        name="Hours down",
        colour=BLUE,
        legend=False,
        categories=list(policies),
        values=hours,
        labels=list(map(figure, hours)),
    )
    across = Axis("Hours a year that breakdowns stop the system", (0, 1.12 * max(hours) or 1))
    panel = Panel(title="", x=across, y=Axis(""), marks=[bars])
    return Chart(title=f"What inspection does: {name}", note=wording.INSPECTION_LIMIT, panels=[panel], height=220)
