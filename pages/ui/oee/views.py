"""The answer, and the tabs that look into it."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from typing import TypeVar, cast

import streamlit as st

from forewarn.charts import Chart
from forewarn.charts import oee as charts
from forewarn.charts.oee_week import cause_bars, causes_chart
from forewarn.tpm import oee
from forewarn.tpm.oee import week_wording, wording
from ui.kit import figures, state, text
from ui.oee import filters, focus

_MOST_ROWS = 400
_CAUSES = "what changed"
Choice = TypeVar("Choice", bound=str)


@dataclass(frozen=True)
class View:
    ledger: oee.Ledger
    chosen: oee.Filter
    found: oee.Totals
    target: float
    first: date
    last: date
    week: oee.WeekChange | None


def answer(view: View) -> None:
    with st.container(key="short_headline"):
        text.headline(*_sentences(view))
    if not view.found.records:
        return
    place = st.container()
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        chart, pick = _main_chart(view)
        figures.downloads(chart, key="oee_trend")
    with place:
        figures.draw(chart, key="oee_trend", height=340, pick=pick)


def _sentences(view: View) -> list[str]:
    overall = wording.headline(view.found, view.target)
    period = wording.period_name(view.first, view.last)
    if view.week:
        whole = f"The whole period, {period}: {overall}"
        return [week_wording.headline(view.week), week_wording.context(view.week), whole]
    return [overall, f"{period}.", wording.largest(view.found, state.study().units)]


def _main_chart(view: View) -> tuple[Chart, figures.Pick | None]:
    days = (view.last - view.first).days
    steps: list[oee.By] = ["day", "week", "month"]
    usual = oee.usual_step(days)
    if view.week and view.week.parts:
        picked = _pick("Chart", [_CAUSES, *steps], "causes_or_step", _CAUSES)
        if picked == _CAUSES:
            return causes_chart(view.week), partial(focus.on_bar, cause_bars(view.week), stretch="week")
    else:
        picked = _pick("Step", steps, f"step_{usual}", usual)
    by = cast(oee.By, picked)
    return charts.trend_chart(oee.rollup(view.ledger, by, view.chosen), by, view.target), None


def losses(view: View) -> None:
    units = state.study().units
    if view.week:  # otherwise the headline says it
        _say(wording.largest(view.found, units))
    left, right = st.columns(2, gap="medium")
    with left:
        figures.show(charts.losses_chart(view.found, units), "oee_losses", 310, focus.on_loss)
    with right:
        text.table(wording.loss_rows(view.found, units))
        st.caption(wording.money_note(view.found))
    if view.found.scheduled_min:
        chart = charts.waterfall_chart(view.found)
        _say(chart.subtitle)
        _show(chart, "oee_waterfall", 340)


def reasons(view: View) -> None:
    found = oee.by_reason(view.ledger, view.chosen)
    _say(wording.reasons_sentence(found))
    if found:
        _show(charts.reasons_chart(found), "oee_reasons", _height(len(found), 24))
        text.table(wording.reason_rows(found))


def compare(view: View) -> None:
    groupings: list[oee.By] = ["machine", "line", "shift", "product", "month", "week", "day"]
    by = _pick("Compare by", groupings, "compare", "machine")
    groups = oee.rollup(view.ledger, by, view.chosen)
    if by in groupings[:4]:
        chart = charts.groups_chart(groups, by, view.target)
        _show(chart, "oee_groups", _height(len(groups), 30), chart.subtitle)
    if by == "product" and any(each.untimed for each in groups.values()):
        st.caption("Runs that share a shift and have no times of their own count towards output and quality only.")
    if by == "line":
        st.caption("A line here adds up its machines. For a coupled line, look at its bottleneck machine.")
    rows = wording.group_rows(groups, by)
    if len(groups) > _MOST_ROWS:
        st.caption(f"The last {_MOST_ROWS} of {len(groups):,} rows. Narrow the choices above to see the others.")
    text.table([rows[0], *rows[1:][-_MOST_ROWS:]])


def timeline(view: View) -> None:
    latest = view.chosen.of(view.ledger.shifts)["date"].max().date()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        day = st.date_input("Shifts up to", latest, format="YYYY-MM-DD", key=filters.key(f"day_{latest}"), width=160)
        days = {"1 day": 1, "3 days": 3, "7 days": 7}
        length = days[_pick("Length", list(days), "length", "1 day")]
    first = day - timedelta(days=length - 1)
    chart = charts.timeline_chart(view.ledger, first, length, view.chosen)
    if chart.panels[0].marks:
        note = f"{chart.subtitle} Only stops with clock times are drawn. Drag across the chart to look closer."
        if view.chosen.products:
            note += " Every product is shown."
        _show(chart, "oee_timeline", _height(len(chart.panels[0].y.categories), 42), note)
    else:
        st.info("No shift with clock times starts on these days. Choose another date, or set up shift patterns.")


def breakdowns(view: View) -> None:
    by = _pick("Breakdowns by", ["machine", "failure class"], "breakdowns", "machine")
    grouped = oee.breakdowns if by == "machine" else oee.by_failure_class
    groups = grouped(view.ledger, view.chosen)
    if not any(each.downtime_h for each in groups.values()):
        st.info("No breakdowns are logged for these choices.")
        return
    chart = charts.breakdowns_chart(groups, by)
    _show(chart, "oee_breakdowns", _height(len(groups), 30), chart.subtitle)
    text.table(wording.breakdown_rows(groups, by))
    if by == "failure class":
        st.caption(wording.classes_sentence(groups))


def before_and_after(view: View) -> None:
    middle = view.last - (view.last - view.first) // 2
    day = st.date_input(
        "Date of the change",
        middle,
        format="YYYY-MM-DD",
        key=filters.key(f"change_{view.first}"),
        persist_state="session",
        width=160,
        help="The first day of the new way of working.",
    )
    change = oee.before_and_after(view.ledger, day, view.chosen)
    units = state.study().units
    _say(wording.change_sentence(change, units))
    if change.before.scheduled_min and change.after.scheduled_min:
        left, right = st.columns([11, 9], gap="medium")
        with left:
            _show(charts.change_chart(change, units), "oee_change", 320)
        with right:
            text.table(wording.change_rows(change))
            st.caption("Product mix and the season also move these figures: a difference does not prove its cause.")


def _pick(label: str, choices: list[Choice], name: str, usual: Choice) -> Choice:
    picked = st.segmented_control(
        label,
        choices,
        default=usual,
        required=True,
        format_func=str.capitalize,
        key=f"oee_pick_{name}",
        persist_state="session",
        label_visibility="collapsed",
    )
    return picked or usual


def _say(sentence: str) -> None:
    st.markdown(text.plain(sentence))


def _show(chart: Chart, key: str, height: int, note: str = "") -> None:
    figures.draw(chart, key=key, height=height)
    with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        if note:
            st.caption(note.strip())
        figures.downloads(chart, key=key)


def _height(rows: int, each: int) -> int:
    return 110 + each * min(rows, charts.MOST_BARS)
