"""The calendar as an Excel workbook, and as an iCalendar file (RFC 5545)."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, timedelta
from itertools import groupby
from uuid import NAMESPACE_URL, uuid5

from forewarn.errors import InputError
from forewarn.planning.calendar import WEEKDAYS
from forewarn.planning.calendar_layout import Schedule
from forewarn.planning.calendar_wording import frequency_words, job_words, task_words, team_name
from forewarn.tables import Sheet, write_xlsx
from forewarn.units import counted, figure

__all__ = ["MEDIA_TYPES", "MOST_EVENTS", "MOST_ROWS", "to_ics", "to_xlsx", "too_long"]

MEDIA_TYPES = {"xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "ics": "text/calendar"}
MOST_EVENTS = 3000  # beyond this a diary is unreadable, and gets one event a day
MOST_ROWS = 1_000_000

_OVER, _BAND = "#FBD9C4", "#EEF2F7"
_DAY = "d mmm yyyy"
_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)


def too_long(schedule: Schedule) -> str | None:
    """Why the schedule cannot be exported, if it cannot."""
    if schedule.entry_count <= MOST_ROWS:
        return None
    return f"The calendar has {schedule.entry_count:,} entries, and a file holds {MOST_ROWS:,}. Choose fewer weeks."


def to_xlsx(schedule: Schedule, plan: Sheet, notes: Sequence[str]) -> bytes:
    fault = too_long(schedule)
    if fault:
        raise InputError(fault)
    about = Sheet("Notes", [[line] for line in ("Notes", *notes)], widths={0: 110}, filter=False)
    sheets = [plan, _schedule_sheet(schedule), _workload_sheet(schedule), about]
    if schedule.routes:
        sheets.append(_route_sheet(schedule))
    return write_xlsx(sheets)


def _schedule_sheet(schedule: Schedule) -> Sheet:
    head = ["Week", "Date", "Day", "Inspect", "Times that day", "Hours", "Done by", "Task", "Trade", "Route", "Stop"]
    if any(job.task != "inspect" for job in schedule.jobs):
        head[3] = "Failure mode"
    rows: list[Sequence[object]] = [head]
    fills = {}
    for day, job in schedule.entries():
        week = 1 + (day - schedule.start).days // 7
        if week % 2 == 0:
            fills.update({(len(rows), column): _BAND for column in range(len(head))})
        work = job.task.capitalize(), job.trade, schedule.route_name(job), "Needed" if job.needs_stop else None
        rows.append([week, day, WEEKDAYS[day.weekday()], job.name, job.times_a_day, job.day_hours, None, *work])
    width = min(120, 4 + max([20, *(len(job.name) for job in schedule.jobs)]))
    return Sheet("Schedule", rows, fills, formats={1: _DAY, 5: "#,##0.00"}, widths={1: 15, 3: width, 6: 24})


def _workload_sheet(schedule: Schedule) -> Sheet:
    """A trade that has hours of its own has columns of its own."""
    columns: dict[str, Sequence[object]] = {
        "Week": range(1, schedule.settings.weeks + 1),
        "Beginning": schedule.week_starts,
        "Inspections" if all(job.task == "inspect" for job in schedule.jobs) else "Tasks": list(schedule.weekly_tasks),
        "Hours": list(schedule.weekly_hours),
        "Hours without levelling": list(schedule.unlevelled),
    }
    fills: dict[tuple[int, int], str] = {}
    for name, hours, available in schedule.workloads:
        whose = "Hours"
        if name or len(schedule.workloads) > 1:
            whose = f"{team_name(schedule, name)}: hours"
            columns[whose] = list(hours)
        if available is not None:
            columns[f"{whose} available"] = list(available)
            columns[f"{whose} to spare"] = list((available - hours).round(6))
            fills |= {(each.week + 1, len(columns) - 1): _OVER for each in schedule.overfull if each.team == name}
    rows: list[Sequence[object]] = [list(columns), *zip(*columns.values(), strict=True)]
    formats = {1: _DAY, 2: "#,##0"} | dict.fromkeys(range(3, len(columns)), "#,##0.0")
    return Sheet("Weekly workload", rows, fills, formats, widths={1: 15})


def _route_sheet(schedule: Schedule) -> Sheet:
    rows: list[Sequence[object]] = [["Route", "Trade", "Area", "Every", "Task", "Hours"]]
    for name, jobs in schedule.routes.values():
        for job in jobs:
            rows.append([name, job.trade, job.area, frequency_words(job.cycle), task_words(job), job.hours])
    return Sheet("Routes", rows, formats={5: "#,##0.00"})


def to_ics(schedule: Schedule, plant: str, now: datetime | None = None) -> bytes:
    """All-day events. A task's date keeps its UID, and a later export has a higher SEQUENCE, so it updates."""
    from icalendar import Calendar, Event

    fault = too_long(schedule)
    if fault:
        raise InputError(fault)
    if not schedule.entry_count:  # an iCalendar object must hold at least one component
        raise InputError("No task falls in these weeks, so there is no calendar to write.")
    now = (now or datetime.now(UTC)).astimezone(UTC).replace(microsecond=0)
    diary = Calendar()
    diary.add("prodid", "-//Forewarn//Inspection plan//EN")
    diary.add("version", "2.0")
    diary.add("name", _text(f"Planned maintenance: {plant}"))
    for key, day, summary, description in _events(schedule):
        event = Event()
        event.add("uid", str(uuid5(NAMESPACE_URL, f"forewarn:{plant}\n{key}")))
        event.add("dtstamp", now)
        event.add("sequence", int((now - _EPOCH).total_seconds()))
        event.add("dtstart", day)
        event.add("dtend", day + timedelta(days=1))  # the end is not part of the event
        event.add("summary", _text(summary))
        event.add("description", _text(description))
        event.add("transp", "TRANSPARENT")  # or the whole day would show as busy
        diary.add_component(event)
    return bytes(diary.to_ical())


def _events(schedule: Schedule) -> Iterator[tuple[str, date, str, str]]:
    if schedule.entry_count <= MOST_EVENTS:
        for day, job in schedule.entries():
            yield f"{job.key}\n{day}", day, task_words(job), job_words(job)
        return
    for day, entries in groupby(schedule.entries(), key=lambda entry: entry[0]):
        jobs = [job for _, job in entries]
        at = (day - schedule.start).days
        summary = f"{counted(schedule.daily_tasks[at], 'task')}, {figure(schedule.daily_hours[at])} h"
        yield day.isoformat(), day, summary, "\n".join(map(task_words, jobs))


def _text(words: str) -> str:
    """The format allows no control characters. The library would turn a typed backslash and N into a line break."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f]", " ", words).replace("\\N", "\\\u2060N")
