"""Charts of an environmental assessment."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np

from forewarn.charts._colours import BLUE, GREEN, ORANGE, PURPLE, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars, Line
from forewarn.risk.environment import HARMS, TOP_SCORE, Assessment, Triangle, harm_values, judge, wording
from forewarn.units import Units

__all__ = ["disagreement_chart", "harm_chart", "terms_chart"]

_COLOURS = (BLUE, ORANGE, GREEN, PURPLE, VERMILION)


def _money_axis(title: str, values: Sequence[float], units: Units) -> Axis:
    return Axis(f"{title} ({units.money_name})", (0, 1.18 * max(values) or 1))  # with room for the labels


def harm_chart(assessment: Assessment, units: Units) -> Chart:
    values = list(harm_values(assessment, assessment.method).values())
    bars = Bars(
        name="Expected cost",
        colour=GREEN,
        legend=False,
        categories=list(HARMS.values()),
        values=values,
        labels=wording.harm_labels(assessment, units),
    )
    axis = _money_axis("Expected cost of one failure", values, units)
    return Chart(
        title=f"{assessment.name}: harm by kind",
        subtitle=f"{wording.METHODS[assessment.method]}. The clean-up is shown before its factor is applied.",
        note=assessment.notes,
        panels=[Panel(title="Harm by kind", x=axis, y=Axis(""), marks=[bars])],
    )


def disagreement_chart(assessment: Assessment, units: Units) -> Chart:
    verdicts = list(judge(assessment.panel).values())
    spreads = [each.highest - each.lowest for each in verdicts]
    bars = Bars(
        name="Highest less lowest",
        colour=GREEN,
        legend=False,
        categories=list(HARMS.values()),
        values=spreads,
        labels=[units.money(each.highest - each.lowest) if each.judgements else "Not scored" for each in verdicts],
    )
    axis = _money_axis("Highest expert's value less the lowest", spreads, units)
    return Chart(
        title=f"{assessment.name}: where the experts disagree",
        subtitle=wording.disagreement(assessment.panel, units),
        panels=[Panel(title="Where the experts disagree", x=axis, y=Axis(""), marks=[bars])],
    )


def terms_chart(title: str, terms: Sequence[Triangle]) -> Chart:
    lines = [
        Line(name=term.name, colour=colour, x=np.array([term.start, term.peak, term.end]), y=np.array([0.0, 1, 0]))
        for term, colour in zip(terms, cycle(_COLOURS))
    ]
    panel = Panel(title=title, x=Axis("Score", (0, TOP_SCORE)), y=Axis("Membership", (0, 1.05)), marks=lines)
    return Chart(title=title, subtitle="How far each score belongs to each term.", panels=[panel])
