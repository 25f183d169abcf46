"""A TPM programme's timeline, machines, countermeasures and indicators."""

from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np

from forewarn.charts._colours import BLUE, GREEN, GREY, SKY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel, day_numbers
from forewarn.charts._marks import Bars, Columns, Dots, Level, Line, Mark, Rule, Strips
from forewarn.records import unused_name
from forewarn.tpm.programme import (
    LEVELS,
    PILLARS,
    IndicatorTrack,
    Programme,
    ProgrammeReview,
    ProgrammeTask,
    days_of,
    wording,
)
from forewarn.units import figure

__all__ = [
    "all_charts",
    "countermeasures_chart",
    "indicators_chart",
    "pillars_chart",
    "steps_chart",
    "workplaces_chart",
]

_STATUS = {"Done": GREEN, "In progress": BLUE, "Overdue": VERMILION, "Not started": GREY}
MOST_COUNTERMEASURES = 25


def steps_chart(review: ProgrammeReview) -> Chart:
    return _timeline("TPM steps", wording.STEP_NAMES, review.programme.steps, review)


def pillars_chart(review: ProgrammeReview) -> Chart:
    return _timeline("TPM pillars", list(PILLARS), review.programme.pillars, review)


def _timeline(title: str, names: Sequence[str], tasks: Sequence[ProgrammeTask], review: ProgrammeReview) -> Chart:
    today = _position(review.today)
    days = [today]
    for task in tasks:
        days += [_position(day) for day in (task.start, task.due) if day]
    margin = max(0.03 * (max(days) - min(days)), 5 if len(days) > 1 else 90)
    marks: list[Mark] = []
    for status, colour in _STATUS.items():
        rows = [(y, task) for y, task in enumerate(tasks) if wording.status(task, review.today) == status]
        marks += _status_marks(status, colour, rows, shortest=margin / 5)
    marks.append(Rule(name=f"As of {wording.day(review.today)}", x=today))
    when = Axis("", (min(days) - margin, max(days) + margin), dates=True)
    return Chart(
        title=title,
        subtitle=f"{wording.headline(review)}.",
        note=_credit(review.programme),
        panels=[Panel(title="", x=when, y=_rows(names), marks=marks)],
    )


def _status_marks(status: str, colour: str, rows: Sequence[tuple[int, ProgrammeTask]], shortest: float) -> list[Mark]:
    """A strip for each task with both its dates, and a diamond for each with only one."""
    spans, points = [], []
    for row, task in rows:
        day = task.start or task.due
        if task.start and task.due:
            start = _position(task.start)
            # The due day is part of the task, and a task of one day must still be seen.
            end = max(_position(task.due) + 1, start + shortest)
            spans.append((start, end, row, _note(task)))
        elif day:
            points.append((_position(day), row, _note(task)))
    marks: list[Mark] = []
    if spans:
        starts, ends, heights, notes = map(list, zip(*spans, strict=True))
        marks.append(Strips(name=status, colour=colour, starts=starts, ends=ends, y=heights, notes=notes))
    if points:
        x, heights, notes = map(list, zip(*points, strict=True))
        marks.append(Dots(name=status, colour=colour, x=x, y=heights, notes=notes, shape="diamond", size=11))
    return marks


def workplaces_chart(programme: Programme) -> Chart:
    """Needs a machine."""
    names = [each.name for each in programme.workplaces]
    levels = [each.level for each in programme.workplaces]
    scores = [each.five_s for each in programme.workplaces]
    level_bars = Bars(
        name="Level", colour=BLUE, legend=False, categories=names, values=levels, labels=list(map(str, levels))
    )
    score_bars = Bars(
        name="5S",
        colour=GREEN,
        legend=False,
        categories=names,
        values=[score or 0 for score in scores],
        labels=list(map(figure, scores)),
    )
    top = len(LEVELS) - 1
    return Chart(
        title="Autonomous maintenance and 5S",
        subtitle=wording.workplaces(programme),
        note=_credit(programme),
        panels=[
            Panel(
                title="Autonomous maintenance",
                x=Axis(f"Level, of {top}", (0, top + 0.5)),
                y=Axis(""),
                marks=[level_bars],
            ),
            Panel(title="5S audit", x=Axis("Mean score, of 5", (0, 5.4)), y=Axis(""), marks=[score_bars]),
        ],
    )


def countermeasures_chart(review: ProgrammeReview) -> Chart | None:
    """None until a countermeasure has a loss before and after."""
    pairs = [
        (each.countermeasure, each.before, each.after)
        for each in review.effects
        if each.before is not None and each.after is not None
    ]
    if not pairs:
        return None
    shown = sorted(pairs, key=lambda pair: pair[2] - pair[1])[:MOST_COUNTERMEASURES]
    before = [old for _, old, _ in shown]
    after = [new for *_, new in shown]
    heights = np.arange(len(shown), dtype=float)
    marks: list[Mark] = [
        Line(name="Change", legend=False, x=[old, new], y=[y, y], width=2) for y, (_, old, new) in enumerate(shown)
    ]
    marks.append(Dots(name="Before", x=before, y=heights, size=12, shape="ring"))
    marks.append(Dots(name="After", colour=GREEN, x=after, y=heights, size=12))
    loss = Axis("Minutes lost per scheduled hour", (1.08 * min(0, *before, *after), 1.08 * max(*before, *after, 0.1)))
    names = _rows(f"{item.machine[:24]}: {item.name[:44]}" for item, *_ in shown)
    left_out = f"The {len(shown)} largest falls of {len(pairs)} are shown. " if len(shown) < len(pairs) else ""
    return Chart(
        title="Losses before and after each countermeasure",
        subtitle=wording.countermeasures(review),
        note=left_out + _credit(review.programme),
        panels=[Panel(title="", x=loss, y=names, marks=marks)],
    )


def indicators_chart(review: ProgrammeReview) -> Chart | None:
    """A panel for each indicator that has a value; None if none has."""
    panels = [_indicator(each) for each in review.tracks if each.latest]
    if not panels:
        return None
    return Chart(
        title="TPM indicators",
        subtitle=wording.targets(review),
        note=_credit(review.programme),
        panels=panels,
        across=3,
    )


def _indicator(track: IndicatorTrack) -> Panel:
    """On an axis of dates, which shows a missing period as a gap and has room for years of months."""
    spans = {each.period: [_position(day) for day in days_of(each.period)] for each in track.results}
    middle = {period: (first + last) // 2 for period, (first, last) in spans.items()}
    (start, end), *_ = spans.values()
    actual = {each.period: each.actual for each in track.results if each.actual is not None}
    target = {each.period: each.target for each in track.results if each.target is not None}
    x, y = [middle[period] for period in actual], list(actual.values())
    marks: list[Mark] = [Columns(name="Actual", colour=SKY, x=x, values=y, width=0.7 * (end - start), notes=[*actual])]
    if target:
        x, y = [middle[period] for period in target], list(target.values())
        marks.append(Dots(name="Target", colour=VERMILION, x=x, y=y, shape="diamond", size=11, notes=[*target]))
    if track.baseline is not None:
        marks.append(Level(name="Baseline", y=track.baseline))
    values = [0, *actual.values(), *target.values(), track.baseline or 0]
    room = 0.06 * (max(values) - min(values)) or 1
    when = Axis("", (start, spans[track.results[-1].period][1]), dates=True)
    scale = Axis(track.indicator.unit, (min(values) - room, max(values) + 2 * room))
    return Panel(title=f"{track.indicator.name} ({track.indicator.better} is better)", x=when, y=scale, marks=marks)


def all_charts(review: ProgrammeReview) -> dict[str, Chart]:
    """Every chart that has something to show."""
    charts = {
        "steps": steps_chart(review),
        "pillars": pillars_chart(review),
        "machines": workplaces_chart(review.programme) if review.programme.workplaces else None,
        "countermeasures": countermeasures_chart(review),
        "indicators": indicators_chart(review),
    }
    return {name: chart for name, chart in charts.items() if chart}


def _position(day: date) -> float:
    return float(day_numbers([day.isoformat()])[0])


def _note(task: ProgrammeTask) -> str:
    return ", ".join(filter(None, [task.owner, f"{wording.day(task.start)} to {wording.day(task.due)}"]))


def _rows(names: Iterable[str]) -> Axis:
    apart: list[str] = []
    for name in names:
        apart.append(unused_name(name, apart))
    return Axis("", (len(apart) - 0.5, -0.5), categories=apart)


def _credit(programme: Programme) -> str:
    return wording.SYNTHETIC if programme.synthetic else ""
