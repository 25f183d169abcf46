"""Charts of a ranked FMEA worksheet. Each needs at least one ranked row."""

from datetime import date

import numpy as np

from forewarn.charts._colours import BLUE, GREEN, GREY, ORANGE, PURPLE
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars, Cells, Dots, Level, Line, Mark, Point
from forewarn.records import unused_name
from forewarn.risk.fmea import GROUPINGS, MEASURES, SEVERE, Grouping, Measure, Ranking, vital_few, wording
from forewarn.units import figure

__all__ = ["actions_chart", "comparison_chart", "matrix_chart", "pareto_chart"]

MOST_ACTIONS = 15


def _apart(labels: list[str]) -> list[str]:
    """Short enough for an axis, and all different: bars of one name would be drawn as one."""
    names: list[str] = []
    for label in labels:
        names.append(unused_name(wording.shortened(label, 38), names))
    return names


def pareto_chart(name: str, ranking: Ranking, by: Grouping = "cause", most: int = 10) -> Chart:
    groups, noun = ranking.pareto(by), GROUPINGS[by]
    totals = [total for _, total in groups]
    bars = Bars(
        name="RPN",
        colour=BLUE,
        legend=False,
        categories=_apart([label for label, _ in groups[:most]]),
        values=totals[:most],
        labels=[f"{total:,.0f}" for total in totals[:most]],
    )
    shares = np.cumsum([0, *totals]) * 100 / sum(totals)
    few = vital_few(totals)
    curve = [
        Level(name="80%", y=80, legend=False),
        Line(name="Share of the RPN", colour=BLUE, legend=False, x=np.arange(len(shares), dtype=float), y=shares),
        Point(name="Reaches 80%", colour=BLUE, legend=False, x=few, y=shares[few]),
    ]
    return Chart(
        title=f"{name}: Pareto chart by {noun}",
        subtitle=wording.pareto(ranking, by),
        panels=[
            Panel(title=f"The largest {noun}s", x=Axis("RPN", (0, 1.18 * totals[0])), y=Axis(""), marks=[bars]),
            Panel(
                title=f"{few:,} of {len(totals):,} make 80%",
                x=Axis(f"Number of {noun}s, largest first", (0, 1.02 * len(totals)), counts=True),
                y=Axis("Share of the RPN (%)", (0, 105)),
                marks=curve,
            ),
        ],
    )


def matrix_chart(name: str, ranking: Ranking) -> Chart:
    counts, scale = ranking.matrix(), range(1, 11)
    texts = []
    for severity in scale:
        row = [counts[severity, occurrence] for occurrence in scale]
        texts.append([f"{count:,}" if count else "" for count in row])
    cells = Cells(
        name="Causes",
        z=np.outer(scale, scale).astype(float),
        limits=(1, 100),
        texts=texts,
    )
    edge = Level(name=f"Above this line, severity is {SEVERE} or more", y=SEVERE - 1.5, colour=BLUE)
    scores, ends = list(map(str, scale)), (-0.5, 9.5)
    x = Axis("Occurrence", ends, categories=scores)
    y = Axis("Severity", ends, categories=scores)
    return Chart(
        title=f"{name}: severity against occurrence",
        subtitle="The number of causes with each pair of scores. Darker cells have a higher severity × occurrence.",
        panels=[Panel(title="Causes by severity and occurrence", x=x, y=y, marks=[cells, edge])],
    )


def comparison_chart(name: str, ranking: Ranking) -> Chart:
    return Chart(
        title=f"{name}: where the three rankings disagree",
        subtitle=wording.disagreement(ranking),
        note="A dot above the diagonal is a cause that RPN takes less seriously than the other measure does.",
        panels=[_against_rpn(ranking, "fuzzy"), _against_rpn(ranking, "grey")],
    )


def _against_rpn(ranking: Ranking, measure: Measure) -> Panel:
    x = ranking.ahead["rpn"]
    y = ranking.ahead[measure]
    rows = ranking.rows
    # Rows with the same scores fall on the same spot.
    spots = {rows[place].scores: place for place in reversed(ranking.ranked(measure))}.values()
    last = max(len(ranking.ranked("rpn")) - 1, 1)
    widest = ranking.disagreements(8)

    def dots(title: str, colour: str, places: list[int], size: float) -> Dots:
        notes = [f"{wording.shortened(rows[place].label)} ({rows[place].id})" for place in places]
        return Dots(name=title, colour=colour, x=x[places], y=y[places], notes=notes, size=size)

    others = [place for place in spots if place not in widest]
    marks: list[Mark] = [
        Line(name="Agreement", x=[0, last], y=[0, last], dash="dash", width=1),
        dots(f"Severity below {SEVERE}", BLUE, [place for place in others if not rows[place].severe], 7),
        dots(f"Severity {SEVERE} or more", ORANGE, [place for place in others if rows[place].severe], 7),
        dots("Widest disagreements", PURPLE, widest, 11),
    ]
    low, high = -0.04 * last, 1.04 * last
    return Panel(
        title=f"{MEASURES[measure].capitalize()} against RPN",
        x=Axis("Causes ahead by RPN", (low, high), counts=True),
        y=Axis(f"Causes ahead by {MEASURES[measure]}", (high, low), counts=True),
        marks=[mark for mark in marks if not isinstance(mark, Dots) or len(mark.x)],
    )


def actions_chart(name: str, ranking: Ranking, today: date) -> Chart:
    """Needs a row whose action has been scored."""
    places = ranking.improved[:MOST_ACTIONS]
    before = ranking.values["rpn"][places]
    after = ranking.after["rpn"][places]
    heights = np.arange(len(places), dtype=float)
    marks: list[Mark] = [
        Line(name="Change", legend=False, x=[old, new], y=[height, height], width=2)
        for old, new, height in zip(before, after, heights, strict=True)
    ]
    for title, colour, values in (("Before", GREY, before), ("After the action", GREEN, after)):
        marks.append(Dots(name=title, colour=colour, x=values, y=heights, size=12, notes=list(map(figure, values))))
    causes = Axis("", (len(places) - 0.5, -0.5), categories=_apart([ranking.rows[place].label for place in places]))
    risk = Axis("RPN", (0, 1.05 * max(*before, *after)))
    return Chart(
        title=f"{name}: risk before and after the actions",
        subtitle=wording.actions(ranking, today),
        note=f"The {MOST_ACTIONS} with the highest RPN are shown." if len(ranking.improved) > MOST_ACTIONS else "",
        panels=[Panel(title="Before and after", x=risk, y=causes, marks=marks)],
    )
