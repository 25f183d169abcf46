"""The calendar in sentences and text tables."""

from collections.abc import Sequence
from datetime import date

from forewarn.planning.calendar import WEEKDAYS
from forewarn.planning.calendar_layout import Job, Overfull, Schedule
from forewarn.units import Units, counted, day_name, figure, first_few, percent, some

__all__ = [
    "by_name",
    "cautions",
    "day_words",
    "frequency_words",
    "headline",
    "job_words",
    "overfull_note",
    "route_rows",
    "summary",
    "task_words",
    "team_name",
    "week_rows",
]

_HOURS = Units("hours")


def day_words(day: date, *, year: bool = True) -> str:
    return day_name(day) if year else f"{day.day} {day:%b}"


def by_name(names: Sequence[str], most: int = 3) -> str:
    """Assets or jobs, whose names are long, so few are given."""
    return some(names, most, rest="others")


def frequency_words(days: float) -> str:
    """'4 weeks', as it would follow 'every'."""
    if days < 1:
        return _HOURS.duration(24 * days)
    if days == 1:
        return "working day"
    return counted(days / 7, "week") if days % 7 == 0 else counted(days, "day")


def task_words(job: Job) -> str:
    return f"{job.task.capitalize()} {job.name}"


def _how_often(job: Job) -> str:
    if job.times_a_day > 1:
        return f"{job.times_a_day:,} times each working day"
    return "Every week" if job.cycle == 7 else f"Every {frequency_words(job.cycle)}"


def job_words(job: Job) -> str:
    sentences = [f"{_how_often(job)}."]
    if job.hours:
        sentences.append(f"Labour: {_HOURS.duration(job.hours)} each time.")
    if job.trade:
        sentences.append(f"Trade: {job.trade}.")
    if job.needs_stop:
        sentences.append("The machine must be stopped.")
    return " ".join(sentences)


def team_name(schedule: Schedule, name: str) -> str:
    return name or ("Other trades" if len(schedule.workloads) > 1 else "All trades")


def headline(schedule: Schedule) -> str:
    span = f"{counted(schedule.settings.weeks, 'week')} from {day_words(schedule.start)}"
    if not schedule.entry_count:
        return f"No task falls in the {span}"
    return f"{counted(schedule.weekly_tasks.sum(), 'task')} in the {span}"


def summary(schedule: Schedule) -> str:
    hours = schedule.weekly_hours
    if not hours.any():
        return "Enter the hours that each task takes to see the workload." if schedule.entry_count else ""
    words = f"The average week takes {_HOURS.duration(hours.mean())}. The busiest takes {figure(hours.max())}"
    if not schedule.has_limit:
        plain = f", against {figure(schedule.unlevelled.max())} without levelling"
        return f"{words}{plain}." if schedule.settings.levelled else f"{words}."
    if schedule.overfull:
        return f"{words}."
    limited = [(each.hours.sum(), each.available.sum()) for each in schedule.workloads if each.available is not None]
    used, available = map(sum, zip(*limited, strict=True))
    return f"{words}. No week is over its hours, and {percent(round(used / (available or 1), 2))} of them are used."


def overfull_note(schedule: Schedule, *, has_workbook: bool = True) -> str:
    if not schedule.overfull:
        return ""

    def words(each: Overfull) -> str:
        team = f", {each.team}" if each.team else ""
        return f"{day_words(schedule.date_of(7 * each.week))} by {_HOURS.duration(each.hours)}{team}"

    count = len({each.week for each in schedule.overfull})
    how_many = f"{count} of {counted(schedule.settings.weeks, 'week')}"
    weeks = "; ".join(first_few(map(words, schedule.overfull), 6 if has_workbook else 60))
    remedy = " The calendar's workbook lists them all. Plan extra help for those weeks." if has_workbook else ""
    return f"The tasks that cannot be dropped are over the hours in {how_many}: {weeks}.{remedy}"


def cautions(schedule: Schedule) -> list[str]:
    groups = {
        "The interval of {} is too short to span the longest run of days off. Across such a break the task waits for "
        "the next working day.": schedule.stretched,
        "Overdue at the planned frequency, and so put early in the calendar: {}.": schedule.overdue,
        "Outside a shutdown, so the machine must be stopped for it: {}.": schedule.own_stops,
    }
    notes = [words.format(by_name([job.name for job in jobs])) for words, jobs in groups.items() if jobs]
    return [note for note in (overfull_note(schedule), *notes) if note]


def week_rows(schedule: Schedule, week: int) -> list[list[str]]:
    """What is due in one week, counted from 0."""
    rows = [["Date", "Task", "Hours", "How often", "Route"]]
    for day, job in schedule.entries(week):
        when = f"{WEEKDAYS[day.weekday()]} {day_words(day)}"
        rows.append([when, task_words(job), figure(job.day_hours), _how_often(job), schedule.route_name(job)])
    return rows


def route_rows(schedule: Schedule) -> list[list[str]]:
    rows = [["Route", "Trade", "Area", "How often", "Tasks", "Hours", "Failure modes"]]
    for name, jobs in schedule.routes.values():
        first = jobs[0]
        hours = figure(sum(job.hours for job in jobs))
        names = by_name([job.name for job in jobs], 5)
        rows.append([name, first.trade, first.area, _how_often(first), f"{len(jobs):,}", hours, names])
    return rows
