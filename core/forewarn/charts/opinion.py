"""Experts' answers against the distribution fitted to them, and the snap-shot survey's Pareto chart."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from textwrap import shorten

import numpy as np

from forewarn import delay_time
from forewarn.charts._colours import BLUE, GREY, ORANGE
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._intervals import curves_chart
from forewarn.charts._marks import Bars, Columns, Dots, Line, Mark
from forewarn.estimation import opinion
from forewarn.estimation.opinion import Grouping, Judgement, Opinions, Survey, wording
from forewarn.records import unused_name
from forewarn.units import Units, figure

_MOST_BARS = 12


def answers_chart(name: str, opinions: Opinions, found: Judgement) -> Chart:
    panel = _bands(opinions, found) if opinions.route == "histograms" else _running_share(opinions, found)
    title = f"{name}: warning times by expert opinion"
    return Chart(title=title, subtitle=wording.headline(found), note=wording.check(found), panels=[panel])


def _bands(opinions: Opinions, found: Judgement) -> Panel:
    names = opinion.band_names(opinions.edges)
    places = np.arange(len(names), dtype=float)
    said = opinion.combined(opinions.histograms)
    fitted = opinion.band_cases(found.delay, opinions.edges)
    marks = []
    for name, colour, side, cases in (("Experts", GREY, -0.19, said), ("Fitted", BLUE, 0.19, fitted)):
        labels = [f"{count:.1f}" for count in cases]
        marks.append(Columns(name=name, colour=colour, x=places + side, values=cases, width=0.36, labels=labels))
    return Panel(
        title="",
        x=Axis(f"Warning time ({opinions.time_unit})", (-0.6, len(names) - 0.4), categories=names),
        y=Axis("Cases in 100", (0, 1.15 * max(*said, *fitted))),
        marks=marks,
    )


def _running_share(opinions: Opinions, found: Judgement) -> Panel:
    marks: list[Mark] = []
    if opinions.route == "defects":
        defects = sorted(opinions.defects, key=lambda each: each.delay)
        times = np.linspace(0, 1.1 * defects[-1].delay, 200)
        for kind, name, colour in (("failure", "Broke down", ORANGE), ("inspection", "Found in time", GREY)):
            own = [(place, each) for place, each in enumerate(defects) if each.seen_at == kind]
            if own:
                x = [each.delay for _, each in own]
                y = [100 * (place + 0.5) / len(defects) for place, _ in own]
                marks.append(Dots(name=name, colour=colour, x=x, y=y, notes=[each.note for _, each in own]))
    else:
        times = np.linspace(0, 1.1 * max(each.longest for each in opinions.three_point), 200)
        said = 100 * opinion.triangle_share(opinions.three_point, times)
        marks.append(Line(name="Answers together", dash="dash", x=times, y=said))
    fitted = "Fitted, corrected for bias" if opinions.route == "defects" and opinions.corrected else "Fitted"
    marks.append(Line(name=fitted, colour=BLUE, x=times, y=100 * (1 - found.delay.lasting(times))))
    x_axis = Axis(f"Warning time ({opinions.time_unit})", (0, float(times[-1])))
    return Panel(title="", x=x_axis, y=Axis("Defects with this or less (%)", (0, 103)), marks=marks)


def change_chart(
    name: str, before: delay_time.Advice, after: delay_time.Advice, units: Units, names: tuple[str, str]
) -> Chart:
    """The curves before and after a revision or a what-if."""
    chart = curves_chart(name, after, units, overlays={names[0]: before}, own_name=names[1])
    return replace(
        chart,
        title=f"{name}: {' against '.join(names).lower()}",
        subtitle=delay_time.wording.shift(name, before, after, units),
    )


def pareto_charts(name: str, survey: Survey, by: Grouping) -> dict[str, Chart]:
    """A chart for each measure: they rank the groups differently, so they cannot share one column of names."""
    groups = opinion.pareto(opinion.in_scope(survey), by)
    measures = {
        "downtime": ("Downtime in hours", [(each.name, each.downtime_min / 60) for each in groups], BLUE),
        "breakdowns": ("Breakdowns", [(each.name, each.failures) for each in groups], ORANGE),
    }
    return {
        measure: Chart(
            title=f"{name}: {measure} by {opinion.GROUPINGS[by].lower()}",
            subtitle=wording.survey_headline(survey, by),
            note=f"The largest {_MOST_BARS} of {len(groups):,}." if len(groups) > _MOST_BARS else "",
            panels=[_pareto(title, items, colour)],
        )
        for measure, (title, items, colour) in measures.items()
        if any(value for _, value in items)
    }


def _pareto(measure: str, items: Sequence[tuple[str, float]], colour: str) -> Panel:
    ordered = sorted(items, key=lambda item: -item[1])[:_MOST_BARS]
    whole = sum(value for _, value in items)
    names: list[str] = []
    for name, _ in ordered:  # bars of one name would be drawn as one
        short = shorten(name, 28, placeholder="…") if " " in name[:26] else name[:28]
        names.append(unused_name(short, names))
    values = [value for _, value in ordered]
    shares = [so_far / whole for so_far in accumulate(values)]
    labels = [f"{figure(value)} · {share:.0%}" for value, share in zip(values, shares, strict=True)]
    bars = Bars(name=measure, colour=colour, legend=False, categories=names, values=values, labels=labels)
    across = Axis(f"{measure}, and running share", (0, 1.2 * values[0]), counts=measure == "Breakdowns")
    return Panel(title="", x=across, y=Axis(""), marks=[bars])
