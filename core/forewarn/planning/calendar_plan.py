"""A plan's calendar with its notes: `calendar_for(plan)`, then `calendar_file` for XLSX or iCalendar."""

from dataclasses import dataclass

from forewarn.planning import calendar_wording as wording
from forewarn.planning._candidate import UNDECIDED
from forewarn.planning._scheduled_plan import ScheduledPlan
from forewarn.planning.calendar_files import to_ics, to_xlsx
from forewarn.planning.calendar_layout import Schedule
from forewarn.planning.task_wording import NAMES
from forewarn.planning.wording import STATUS, every
from forewarn.planning.wording import headline as plan_headline
from forewarn.tables import Sheet
from forewarn.units import figure

__all__ = ["PlanCalendar", "calendar_file", "calendar_for"]


@dataclass(frozen=True, eq=False)
class PlanCalendar:
    plan: ScheduledPlan
    schedule: Schedule
    cautions: tuple[str, ...]
    notes: tuple[str, ...]  # what is in the calendar, and what is not


def calendar_for(plan: ScheduledPlan) -> PlanCalendar:
    schedule = plan.schedule
    cautions = wording.cautions(schedule)
    notes = _about_policy(plan)
    urgent = [each.name for each in plan.with_status(*UNDECIDED) if not each.interval]
    if urgent:
        cautions.insert(0, f"Not in the calendar, and in need of a decision now: {wording.by_name(urgent)}.")
    left = [each.name for each in plan.with_status("dropped", "run_to_failure")]
    if left:
        notes.append(f"The plan has no task for {wording.by_name(left)}.")
    later = [job.name for job, days in zip(schedule.jobs, schedule.days, strict=True) if not len(days)]
    if later:
        notes.append(f"The first task for {wording.by_name(later)} falls after these weeks.")
    if plan.hours_per_week:
        notes.append(
            f"The plan takes {figure(plan.hours_per_week)} hours a week in the long run. These weeks average "
            f"{figure(schedule.weekly_hours.mean())}."
        )
    if not all(job.last_done for job in schedule.jobs):
        notes.append("A task with no date of when it was last done starts within one interval of the start date.")
    return PlanCalendar(plan, schedule, tuple(cautions), tuple(notes))


def _about_policy(plan: ScheduledPlan) -> list[str]:
    policy = plan.policy
    if policy is None:
        return []
    notes = [f"Joint inspections follow '{policy.name}'. A group has one frequency, and takes all its members' hours."]
    kept = [each.name for each in plan.assets if each.id in policy.uninspected and each.interval]
    if kept:
        notes.append(f"In spite of the policy, the calendar keeps {wording.by_name(kept)}, which cannot be dropped.")
    return notes


def calendar_file(calendar: PlanCalendar, kind: str, plant: str) -> bytes:
    """`kind` is `xlsx` or `ics`. The plant's name keeps its events apart from another plant's."""
    if kind == "ics":
        return to_ics(calendar.schedule, plant)
    lead = f"{plant}: {wording.headline(calendar.schedule)}. {wording.summary(calendar.schedule)}"
    notes = [lead, plan_headline(calendar.plan), *calendar.cautions, *calendar.notes]
    return to_xlsx(calendar.schedule, _plan_sheet(calendar.plan), notes)


def _plan_sheet(plan: ScheduledPlan) -> Sheet:
    units, money = plan.units, plan.units.money_name
    head = ["Asset", f"Inspect every ({units.time})", f"Today ({units.time})", "Hours per inspection", "Hours a week"]
    head += [f"Cost of risk ({money} a year)", f"Saving ({money} a year)", "Status", "Task", "Frequency", "Trade"]
    if any(each.task in ("replace", "test") for each in plan.assets):
        head[1], head[3] = f"Interval ({units.time})", "Hours each time"
    rows: list[list[object]] = [list(head)]
    for each in plan.ranked:
        work = each.interval, each.interval_today or "Not done", each.task_hours, each.hours_per_week
        task = NAMES[each.task], every(each, units), each.work.trade
        rows.append([each.name, *work, each.cost, each.saving, STATUS[each.status], *task])
    formats = {1: "General", 2: "#,##0.0", 3: "#,##0.00", 4: "#,##0.00"} | dict.fromkeys((5, 6), "#,##0")
    return Sheet("Plan", rows, formats=formats, widths=dict.fromkeys(range(1, 7), 14), frozen_columns=1)
