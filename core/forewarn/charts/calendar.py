"""The weekly workload of the calendar, against the hours available."""

import numpy as np

from forewarn.charts._colours import GREY, SKY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel, day_numbers
from forewarn.charts._marks import Columns, Line, Mark
from forewarn.planning import calendar_wording as wording
from forewarn.planning.calendar_layout import Schedule
from forewarn.units import counted

__all__ = ["workload_chart"]


def workload_chart(schedule: Schedule, team: int | None = None) -> Chart:
    """`team` is a place among the schedule's workloads. With none, all the trades together."""
    weeks = day_numbers(np.array(schedule.week_starts, dtype="datetime64[D]"))
    workloads = schedule.workloads if team is None else [schedule.workloads[team]]
    is_timed = any(job.hours for job in schedule.jobs)
    values = np.sum([each.hours for each in workloads], axis=0) if is_timed else schedule.weekly_tasks
    notes = [counted(count, "task") for count in schedule.weekly_tasks] if team is None else ()
    marks: list[Mark] = [Columns(name="Planned", colour=SKY, x=weeks, values=values, width=5.5, notes=notes)]
    top = values.max()
    limits = [each.available for each in workloads if each.available is not None]
    if is_timed and limits and len(limits) == len(workloads):
        available = np.sum(limits, axis=0)
        edges = np.column_stack([weeks - 3.5, weeks + 3.5]).ravel()
        marks.append(Line(name="Hours available", colour=VERMILION, x=edges, y=np.repeat(available, 2), width=2))
        top = max(top, available.max())
    elif is_timed and schedule.settings.levelled and not schedule.has_limit:
        marks.append(Line(name="Without levelling", colour=GREY, x=weeks, y=schedule.unlevelled, dash="dot", width=2))
        top = max(top, schedule.unlevelled.max())
    whose = "" if team is None else f": {wording.team_name(schedule, workloads[0].name)}"
    y = Axis("Hours of work" if is_timed else "Tasks", (0, 1.08 * (top or 1)), counts=not is_timed)
    return Chart(
        title=f"Weekly workload{whose}",
        subtitle=f"{wording.headline(schedule)}. {wording.summary(schedule)}",
        panels=[Panel(title="", x=Axis("Week beginning", dates=True), y=y, marks=marks)],
    )
