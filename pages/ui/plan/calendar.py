"""The Calendar tab: the plan on working days, its weekly workload, and its files."""

from datetime import date
from functools import partial
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from forewarn.charts import file_stem
from forewarn.charts.calendar import workload_chart
from forewarn.errors import InputError, Problem
from forewarn.grid import GridTable, Heading
from forewarn.planning import calendar_wording as wording
from forewarn.planning.calendar import MOST_WEEKS, WEEKDAYS, runs_of
from forewarn.planning.calendar_files import MEDIA_TYPES, too_long
from forewarn.planning.calendar_layout import Job, Schedule
from forewarn.planning.calendar_plan import PlanCalendar, calendar_file, calendar_for
from forewarn.planning.wording import beside
from forewarn.units import figure
from ui.kit import figures, grid, state, text
from ui.plan import planner

_WEEKS_SHOWN, _NAMES_SHOWN = 4, 6
_STYLE = """<style>
.fw-days { border-collapse: collapse; table-layout: fixed; width: 100%; font-size: 0.82rem; line-height: 1.35; }
.fw-days { min-width: 54rem; } /* on a narrow screen it scrolls, since squeezed days cannot be read */
.fw-days :is(td, th) { border: 1px solid #8884; padding: 0.3rem 0.45rem; text-align: left; vertical-align: top; }
.fw-days .narrow { width: 4.6rem; }
.fw-days .off { background: #8882; }
.fw-days p { display: flex; justify-content: space-between; margin: 0 0 0.15rem; font-size: inherit; }
.fw-days div { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
</style>"""


def show() -> None:
    inputs, answer = st.columns([1, 3], gap="medium")
    with inputs:
        _settings()
    calendar = _calendar()
    schedule = calendar.schedule
    with inputs:
        _files(calendar)
    with answer:
        text.headline(wording.headline(schedule), wording.summary(schedule), beside(calendar.plan, planner.plan()))
        figures.show(workload_chart(schedule, _team(schedule)), key="calendar-workload", height=340)
    with st.container():  # always there, so that what follows is not drawn afresh
        text.cautions(calendar.cautions)
    parts = {
        "Four weeks": lambda: _grid(schedule),
        "One week's list": lambda: _week(schedule),
        "Routes": lambda: _routes(schedule),
        "Days off": _days_off,
        "How this is calculated": lambda: text.help_page("calendar"),
    }
    text.sections("calendar-sections", parts)
    st.caption(text.plain(" ".join(calendar.notes)))


def _calendar() -> PlanCalendar:
    plan = planner.scheduled()
    memory = st.session_state.get("calendar-memory")
    if memory is None or memory.plan is not plan:
        memory = st.session_state["calendar-memory"] = calendar_for(plan)
    calendar: PlanCalendar = memory
    return calendar


def _team(schedule: Schedule) -> int | None:
    if len(schedule.workloads) < 2:
        return None
    names = [wording.team_name(schedule, each.name) for each in schedule.workloads]
    return st.selectbox("Trade", range(len(names)), format_func=names.__getitem__, width=260)


def _put(change: str, **fields: Any) -> None:
    planner.put_settings(change, calendar=state.study().plan.calendar.but(**fields))


def _attempt(change: str, *, start: date | None = None, **fields: Any) -> None:
    """For a widget, which has no other way to show a refusal."""
    try:
        if fields:
            _put(change, **fields)
        else:
            planner.put_settings(change, start=start)
    except InputError as error:
        st.session_state["calendar-refusal"] = error


def _settings() -> None:
    settings = state.study().plan
    stored, grouping = settings.calendar, settings.grouping

    def put_weeks(count: int | None) -> None:
        if count:
            _attempt("the change of weeks", weeks=count)

    def put_days(days: list[int]) -> None:
        _attempt("the change of working days", working_days=tuple(sorted(days)))

    left, right = st.columns([3, 2])
    left.date_input(
        "Start",
        min_value=date(1970, 1, 1),
        max_value=date(2200, 12, 31),
        format="YYYY-MM-DD",
        **state.bound("calendar-start", settings.first_day, lambda day: _attempt("the new start", start=day)),
    )
    # With a default, Streamlit would put that in a box that has been cleared.
    right.number_input("Weeks", 1, MOST_WEEKS, value=None, **state.bound("calendar-weeks", stored.weeks, put_weeks))
    days = state.bound("calendar-days", list(stored.working_days), put_days)
    st.pills("Working days", range(7), selection_mode="multi", format_func=WEEKDAYS.__getitem__, wrap=True, **days)
    refusal = st.session_state.pop("calendar-refusal", None)
    if refusal:
        text.error(refusal)
    st.toggle(
        "Level the workload",
        help="Choose each asset's first date so that the weeks are alike. Hours that are limited are always levelled.",
        disabled=all(hours is not None for hours in settings.crews.values()),
        **state.bound("calendar-level", stored.levelled, lambda on: _put("the change of levelling", levelled=on)),
    )
    names = {"": "None"} | {each.id: each.name for each in grouping.policies}
    st.selectbox(
        "Joint inspections",
        names,
        format_func=names.__getitem__,
        disabled=not grouping.policies,
        help="A policy of your own, from the tab that compares joint inspections.",
        **state.bound(
            "calendar-policy",
            grouping.chosen if grouping.chosen_policy else "",
            lambda key: planner.put_settings("the choice of policy", grouping=grouping.but(chosen=key or None)),
        ),
    )


def _files(calendar: PlanCalendar) -> None:
    plant = state.study().name
    fault = too_long(calendar.schedule)
    with st.container(horizontal=True):
        for kind, label in {"xlsx": "Excel", "ics": "iCalendar"}.items():
            st.download_button(
                label,
                partial(calendar_file, calendar, kind, plant),
                f"{file_stem(f'{plant} inspections')}.{kind}",
                MEDIA_TYPES[kind],
                key=f"calendar-{kind}",
                on_click="ignore",
                icon=":material/download:",
                disabled=bool(fault) or (kind == "ics" and not calendar.schedule.entry_count),
            )
    if fault:
        st.caption(fault)


def _choose_week(schedule: Schedule, label: str, step: int) -> int:
    names = [f"{wording.day_words(day)} (week {week})" for week, day in enumerate(schedule.week_starts, start=1)]
    return st.selectbox(label, range(0, len(names), step), format_func=names.__getitem__, width=260)


def _grid(schedule: Schedule) -> None:
    first = _choose_week(schedule, "Four weeks from", _WEEKS_SHOWN)
    head = '<th class="narrow">Week</th>'
    for weekday in (schedule.date_of(day).weekday() for day in range(7)):
        look = "" if weekday in schedule.settings.working_days else "narrow"
        head += f'<th scope="col" class="{look}">{WEEKDAYS[weekday]}</th>'
    body = ""
    for week in range(first, min(first + _WEEKS_SHOWN, schedule.settings.weeks)):
        due: dict[date, list[str]] = {}
        for when, job in schedule.entries(week):
            due.setdefault(when, []).append(_entry(job))
        cells = (_day(schedule, day, due.get(schedule.date_of(day), [])) for day in range(7 * week, 7 * week + 7))
        body += f'<tr><th scope="row">{week + 1}<br>{figure(schedule.weekly_hours[week])} h</th>{"".join(cells)}</tr>'
    table = f'<table class="fw-days"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
    st.html(f'{_STYLE}<div class="fw-wide" tabindex="0">{table}</div>')


def _entry(job: Job) -> str:
    name = job.name if job.task == "inspect" else wording.task_words(job)
    return f"{name} × {job.times_a_day}" if job.times_a_day > 1 else name


def _day(schedule: Schedule, day: int, names: list[str]) -> str:
    shown = names
    if len(names) > _NAMES_SHOWN + 1:
        shown = [*names[:_NAMES_SHOWN], f"and {len(names) - _NAMES_SHOWN:,} more"]
    hours = f"{figure(schedule.daily_hours[day])} h" if schedule.daily_hours[day] else ""
    lines = "".join(f'<div title="{escape(name)}">{escape(name)}</div>' for name in shown)
    top = f"<p><b>{wording.day_words(schedule.date_of(day), year=False)}</b><span>{hours}</span></p>"
    if schedule.shut[day]:
        lines = f"<div><i>Shutdown</i></div>{lines}"
    return f'<td class="{"" if schedule.working[day] else "off"}">{top}{lines}</td>'


def _week(schedule: Schedule) -> None:
    week = _choose_week(schedule, "Week beginning", 1)
    _listing("calendar-week", "Tasks of the week", wording.week_rows(schedule, week), long="Task")


def _routes(schedule: Schedule) -> None:
    st.caption("Tasks of one trade, area and frequency form a route. They share a day where the hours allow.")
    if schedule.routes:
        _listing("calendar-routes", "Routes", wording.route_rows(schedule), long="Failure modes")


def _listing(key: str, title: str, table: list[list[str]], long: str) -> None:
    head, *lines = table
    headings = {name: Heading(name, "fixed") for name in head}
    headings[long] = Heading(long, "fixed", width=360, wraps=True)
    rows = {str(place): dict(zip(head, line, strict=True)) for place, line in enumerate(lines)}
    grid.show(key, title, GridTable(headings, list(rows), rows.get, lambda _: None), basis=table)


def _days_off() -> None:
    holidays, shutdowns = st.columns(2, gap="large")
    with holidays:
        st.caption("Holidays: the crew is away. Leave the last day blank for a single day.")
        _periods("holidays", "Days off", "calendar-days-off")
    with shutdowns:
        st.caption("Shutdowns: the plant is stopped, and tasks that need a stop go here.")
        _periods("shutdowns", "Shutdowns", "calendar-shutdowns")


def _periods(field: str, title: str, key: str) -> None:
    def make(day: date | None = None, until: date | None = None) -> list[date]:
        if day is None or not 0 <= ((until or day) - day).days <= 366:
            raise InputError(Problem("Enter a last day within a year after the first.", "until" if day else "day"))
        return [each.date() for each in pd.date_range(day, until or day)]

    def store(breaks: tuple[list[date], ...]) -> None:
        every_day = {day for days in breaks for day in days}
        _put(f"the change of {title.lower()}", **{field: tuple(sorted(every_day))})

    runs = runs_of(getattr(state.study().plan.calendar, field))
    rows = [{"day": day, "until": last if last > day else None} for day, last in runs]
    headings = {"day": Heading("First day", "date"), "until": Heading("Last day", "date")}
    grid.edit(key, title, rows, headings, make, store)
