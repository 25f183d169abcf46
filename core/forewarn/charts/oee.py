"""Where production time goes. A loss keeps its colour in every chart."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import accumulate
from math import ceil, floor
from textwrap import fill
from typing import Any

import numpy as np

from forewarn.charts._bars import short_names
from forewarn.charts._colours import BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel, day_numbers
from forewarn.charts._marks import Bars, Columns, Dots, Label, Level, Line, Mark, Rule, Strips
from forewarn.tpm.oee import LOSSES, BeforeAndAfter, Breakdowns, Filter, Ledger, Reason, Totals, wording
from forewarn.units import Units, day_name, figure, percent

MOST_BARS = 15
MOST_STRIPS = 4000
_FACTOR_COLOURS = {"oee": SKY, "availability": BLUE, "performance": ORANGE, "quality": PURPLE}
LOSS_COLOURS = {"planned": GREY, "breakdown": VERMILION, "setup": BLUE, "other": SKY, "minor": ORANGE}
LOSS_COLOURS |= {"speed": "#B8A000", "startup": "#8E6BBF", "defects": PURPLE}
_STEP_DAYS = {"day": 1, "week": 7, "month": 31}


def trend_chart(periods: Mapping[date, Totals], by: str, target: float) -> Chart:
    """OEE as columns, and its three factors as lines."""
    x = day_numbers(np.array(list(periods), "datetime64[D]"))
    names = [wording.group_name(key, by) for key in periods]
    step = _STEP_DAYS[by]
    marks: list[Mark] = []
    values = {key: _per_cent([getattr(each, key) for each in periods.values()]) for key in wording.FACTORS}
    for key, y in values.items():
        name = wording.FACTORS[key]
        colour = _FACTOR_COLOURS[key]
        known = np.isfinite(y)
        notes = [f"{name}, {each}" for each, has in zip(names, known, strict=True) if has]
        if not notes:
            continue
        if key == "oee":
            marks.append(Columns(name=name, colour=colour, x=x[known], values=y[known], width=0.75 * step, notes=notes))
            continue
        marks.append(Line(name=name, colour=colour, x=x[known], y=y[known], width=2, notes=notes))
        if len(notes) <= 31:
            marks.append(Dots(name=name, colour=colour, x=x[known], y=y[known], notes=notes, legend=False))
    marks.append(Level(name=f"OEE target, {percent(target)}", colour=GREEN, y=100 * target))
    top = max(102, 5 * ceil(np.nanmax(np.concatenate([[0], *values.values()])) / 5))
    room = step * max(0.7, (7 - len(x)) / 2)
    across = Axis("", (x[0] - room, x[-1] + room) if len(x) else None, dates=True)
    panel = Panel(title="", x=across, y=Axis("Per cent", (0, top)), marks=marks)
    return Chart(title=f"OEE and its factors by {by}", panels=[panel])


def groups_chart(groups: Mapping[str, Totals], by: str, target: float) -> Chart:
    """The lowest OEE first."""
    ranked = sorted(groups.items(), key=lambda each: (each[1].oee_at_most is None, each[1].oee_at_most))[:MOST_BARS]
    names = short_names([wording.group_name(name, by) for name, _ in ranked])
    panels = []
    for key, title in wording.FACTORS.items():
        shares = [getattr(each, key) for _, each in ranked]
        values = np.nan_to_num(_per_cent(shares))
        colour = _FACTOR_COLOURS[key]
        labels = list(map(percent, shares))
        bars = Bars(name=title, colour=colour, categories=names, values=values, labels=labels, legend=False)
        marks = _against_target(bars, target) if key == "oee" else [bars]
        across = Axis("Per cent", (0, 1.24 * values.max(initial=100)))
        panels.append(Panel(title=title, x=across, y=Axis(""), marks=marks))
    return Chart(title=f"OEE by {by}", subtitle=_first(len(groups), "lowest"), panels=panels, across=4)


def _against_target(bars: Bars, target: float) -> list[Mark]:
    """The labels stand beyond the target's line, which would strike through those of bars just short of it."""
    marks: list[Mark] = [replace(bars, labels=())]
    marks.append(Rule(name=f"OEE target, {percent(target)}", colour=GREEN, x=100 * target))
    for place, (value, label) in enumerate(zip(bars.values, bars.labels, strict=True)):
        marks.append(Label(name=label, x=max(value, 100 * target) + 4, y=place, align="left", size=11))
    return marks


def waterfall_chart(found: Totals) -> Chart:
    losses = wording.known_losses(found)
    steps = [
        ("Calendar time", found.calendar_min, GREY, True),
        ("No shift", found.calendar_min - found.shift_min, GREY, False),
        ("Planned stops", found.planned_min, GREY, False),
        ("Scheduled time", found.scheduled_min, GREY, True),
        *((name, losses[loss], LOSS_COLOURS[loss], False) for loss, name in LOSSES.items() if loss in losses),
    ]
    if found.incomplete:
        steps.append(("Good time and unknown losses", found.good_min + found.unknown_min, GREY, True))
    else:
        steps.append(("Good time", found.good_min, GREEN, True))
    marks, level, top = [], 0.0, 1.0
    for place, (name, minutes, colour, whole) in enumerate(steps):
        before = 0.0 if whole else level
        level = minutes / 60 if whole else level - minutes / 60
        low, high = sorted((before, level))
        label = wording.hours(minutes if whole else -minutes).replace("-", "\N{MINUS SIGN}")
        marks.append(
            Columns(name=name, colour=colour, x=[place], values=[high], base=low, labels=[label], legend=False)
        )
        top = max(top, high)
    across = Axis("", categories=[fill(name, 12) for name, *_ in steps])
    panel = Panel(title="", x=across, y=Axis("Machine hours", (0, 1.08 * top)), marks=marks)
    return Chart(title="From calendar time to good time", subtitle=wording.teep_sentence(found), panels=[panel])


def losses_chart(found: Totals, units: Units) -> Chart:
    losses = wording.known_losses(found)
    panel = _pareto([(LOSSES[loss], loss, minutes) for loss, minutes in losses.items()], legend=False)
    return Chart(title="The losses, largest first", subtitle=wording.largest(found, units), panels=[panel])


def reasons_chart(reasons: Sequence[Reason]) -> Chart:
    panel = _pareto([(wording.reason_name(each), each.category, each.minutes) for each in reasons], legend=True)
    return Chart(title="Reasons for stops, largest first", subtitle=wording.reasons_sentence(reasons), panels=[panel])


def _pareto(items: Sequence[tuple[str, str, float]], *, legend: bool) -> Panel:
    """Items are a name, a loss and minutes. Each bar is labelled with the running share of them all."""
    gains = [max(0.0, minutes) for *_, minutes in items]
    whole = sum(gains)
    shown = items[:MOST_BARS]
    marks: list[Mark] = []
    longest = max(gains, default=0) / 60 or 1
    for place, ((name, loss, minutes), so_far) in enumerate(zip(shown, accumulate(gains), strict=False)):
        hours, words = minutes / 60, f"{wording.hours(minutes)} h"
        marks.append(
            Strips(
                name=LOSSES[loss],
                colour=LOSS_COLOURS[loss],
                starts=[min(0, hours)],
                ends=[max(0, hours)],
                y=[place],
                thickness=0.7,
                notes=[f"{name}: {words}"],
                legend=legend,
            )
        )
        running = f" · {floor(100 * so_far / whole + 0.5)}%" if minutes > 0 else ""
        marks.append(Label(name=words + running, x=max(0, hours) + longest / 80, y=place, align="left", size=11))
    lowest = min([0, *(minutes / 60 for *_, minutes in shown)])
    return Panel(
        title="",
        x=Axis("Hours lost, with the running share of the total", (lowest, 1.3 * longest)),
        y=row_axis([name for name, *_ in shown]),
        marks=marks,
    )


def timeline_chart(ledger: Ledger, day: date, days: int, chosen: Filter) -> Chart:
    """The shifts that start on these days, with their stops. It has no marks if none has clock times."""
    last = day + timedelta(days=days - 1)
    chosen = replace(chosen, start=day, end=last, products=())
    shifts, stops = (chosen.of(rows).dropna(subset="start") for rows in (ledger.shifts, ledger.stops))
    machines = sorted(shifts["machine"].unique())
    notes = [_first(len(machines), "first")]
    places = {name: place for place, name in enumerate(machines[:MOST_BARS])}
    shifts, stops = (rows[rows["machine"].isin(places)] for rows in (shifts, stops))
    if len(stops) > MOST_STRIPS:
        notes.append(f"The {MOST_STRIPS:,} longest of {len(stops):,} stops.")
        stops = stops.nlargest(MOST_STRIPS, "minutes")

    def strips(rows: Any, name: str, colour: str, words: str, minutes: str) -> Strips:
        said = zip(rows[words], rows["start"], rows["end"], rows[minutes], strict=True)
        return Strips(
            name=name,
            colour=colour,
            starts=day_numbers(rows["start"]),
            ends=day_numbers(rows["end"]),
            y=[places[machine] for machine in rows["machine"]],
            notes=[
                f"{what} {start:%H:%M} to {end:%H:%M}, {figure(length)} min".strip()
                for what, start, end, length in said
            ],
        )

    marks = [strips(shifts, "Running", "#9AD8C4", "shift", "shift_min")] if places else []
    for category, name in wording.STOPS.items():
        rows = stops[stops["category"] == category]
        if len(rows):
            marks.append(strips(rows, name, LOSS_COLOURS[category], "reason", "minutes"))
    panel = Panel(title="", x=Axis("", dates=True), y=row_axis(list(places)), marks=marks)
    return Chart(title=f"Shifts of {wording.period_name(day, last)}", subtitle=" ".join(notes).strip(), panels=[panel])


def breakdowns_chart(groups: Mapping[str, Breakdowns], by: str) -> Chart:
    """The most downtime first."""
    ranked = sorted(groups.items(), key=lambda each: -each[1].downtime_h)[:MOST_BARS]
    names = short_names([wording.group_name(name, by) for name, _ in ranked])
    panels = []
    for key, title, colour in (
        ("downtime_h", "Breakdown time", VERMILION),
        ("mtbf_h", "Running time between failures (MTBF)", BLUE),
        ("mean_downtime_h", "Time to repair (MTTR)", ORANGE),
    ):
        hours = [getattr(each, key) for _, each in ranked]
        values = [each or 0.0 for each in hours]
        labels = list(map(figure, hours))
        bars = Bars(name=title, colour=colour, categories=names, values=values, labels=labels, legend=False)
        across = Axis("Hours", (0, 1.2 * max(values, default=0) or 1))
        panels.append(Panel(title=title, x=across, y=Axis(""), marks=[bars]))
    return Chart(title=f"Breakdowns by {by}", subtitle=_first(len(groups), "worst"), panels=panels, across=3)


def change_chart(change: BeforeAndAfter, units: Units) -> Chart:
    """Each loss as a share of scheduled time, so that periods of unequal length compare."""
    sides = ("Before", GREY, change.before, -0.2), (f"From {day_name(change.day)}", BLUE, change.after, 0.2)
    losses = [loss for loss in LOSSES if all(loss in wording.known_losses(side[2]) for side in sides)]
    marks = []
    for name, colour, found, offset in sides:
        if found.scheduled_min:
            values = [100 * found.loss_min[loss] / found.scheduled_min for loss in losses]
            x = [place + offset for place in range(len(losses))]
            labels = [figure(value, 2) for value in values]
            marks.append(Columns(name=name, colour=colour, x=x, values=values, width=0.38, labels=labels))
    across = Axis("", categories=[fill(LOSSES[loss], 11) for loss in losses])
    panel = Panel(title="", x=across, y=Axis("% of scheduled time"), marks=marks)
    return Chart(title="Losses before and after", subtitle=wording.change_sentence(change, units), panels=[panel])


def _per_cent(shares: Sequence[float | None]) -> Any:
    return 100 * np.array(shares, dtype=float)


def _first(count: int, which: str) -> str:
    return f"The {which} {MOST_BARS} of {count:,}." if count > MOST_BARS else ""


def row_axis(names: Sequence[str]) -> Axis:
    return Axis("", (max(1, len(names)) - 0.5, -0.5), categories=short_names(names))
