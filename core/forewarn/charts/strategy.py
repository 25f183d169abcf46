"""The charts of the Strategy page."""

from collections.abc import Sequence
from textwrap import fill

import numpy as np

from forewarn.charts._colours import BLUE, GREY, PALETTE, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Columns, Label, Line, Mark, Ribbon, Rule
from forewarn.decisions.strategy import (
    OUTCOMES,
    CapabilityEstimate,
    CapabilityRules,
    StrategyRanking,
    Triangle,
    wording,
)
from forewarn.units import figure

__all__ = ["estimate_chart", "ranking_chart", "terms_chart"]

_COLOURS = (*PALETTE[:-1], "#D9C92E", GREY)


def ranking_chart(name: str, found: StrategyRanking) -> Chart:
    """Each strategy's score, stacked by cause. Where colours run out, the causes that add least share the last."""
    order = np.argsort(-found.parts.sum(axis=1), kind="stable")
    own = len(order) if len(order) <= len(_COLOURS) else len(_COLOURS) - 1
    # In the table's order, so that a cause keeps its colour while a slider moves.
    layers = [(found.causes[place], found.parts[place]) for place in np.sort(order[:own])]
    rest = order[own:]
    if len(rest):
        layers.append((f"{len(rest)} other causes", found.parts[rest].sum(axis=0)))
    x = np.arange(len(found.score), dtype=float)
    base = np.zeros(len(found.score))
    top = max(found.score.values())
    marks: list[Mark] = []
    for (cause, parts), colour in zip(layers, _COLOURS, strict=False):
        notes = [f"Adds {figure(part)}" for part in parts]
        marks.append(Columns(name=cause, colour=colour, x=x, base=base, values=base + parts, width=0.6, notes=notes))
        base = base + parts
    marks += [
        Label(name=figure(score), x=place, y=score + 0.06 * top, bold=True)
        for place, score in enumerate(found.score.values())
    ]
    across = Axis("", categories=[fill(each, 16) for each in found.score])
    panel = Panel(title="", x=across, y=Axis("Score: importance times capability", (0, 1.14 * top)), marks=marks)
    return Chart(
        title=f"{name}: strategies by score", subtitle=wording.headline(found), note=wording.LIMIT, panels=[panel]
    )


def estimate_chart(found: CapabilityEstimate, rules: CapabilityRules) -> Chart:
    marks: list[Mark] = [Line(name="Terms", x=each, y=(0, 1, 0), dash="dot", width=1) for each in rules.outcomes]
    marks += [Label(name=name, x=each[1], y=1.07) for name, each in zip(OUTCOMES, rules.outcomes, strict=True)]
    marks += [
        Ribbon(name="What the rules conclude", colour=BLUE, x=found.points, low=0 * found.shape, high=found.shape),
        Line(name="What the rules conclude", colour=BLUE, x=found.points, y=found.shape),
        Rule(name=f"Estimate, {figure(found.capability)}", colour=VERMILION, x=found.capability),
    ]
    panel = Panel(title="", x=Axis("Capability", (0, 1)), y=Axis("Membership", (0, 1.15)), marks=marks)
    return Chart(title="Rule-based capability", subtitle=wording.estimate_sentence(found), panels=[panel])


def terms_chart(scale: str, names: Sequence[str], triangles: Sequence[Triangle], top: float) -> Chart:
    lines = [
        Line(name=name, colour=colour, x=points, y=(0, 1, 0))
        for name, points, colour in zip(names, triangles, PALETTE, strict=False)
    ]
    panel = Panel(title="", x=Axis(scale, (0, top)), y=Axis("Membership", (0, 1.05)), marks=lines)
    return Chart(title=f"{scale} terms", subtitle="How far each value belongs to each term.", panels=[panel])
