"""The Events tab: the timeline, what each order type means, and how doubtful rows are handled."""

from functools import partial
from itertools import zip_longest
from typing import Any

import pandas as pd
import streamlit as st

from forewarn.charts import file_stem
from forewarn.charts.history import MOST_ASSETS, timeline
from forewarn.errors import InputError
from forewarn.estimation.history import History, Sifted, sift, wording
from forewarn.orders import Fate
from forewarn.plant import Selection
from forewarn.study import known
from forewarn.tables import write_csv
from ui.kit import figures, picker, state, text
from ui.kit.downloads import csv_button
from ui.kit.items import histories
from ui.records import reading

_WEEK = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def history() -> History:
    """The one on screen. With equipment selected, it shows those machines, if it has any."""
    stored, equipment = histories.current(), state.equipment()
    machines = known.machines_within(state.study(), stored, equipment.id) if equipment else []
    return stored.ruled(assets=machines) if machines else stored


def show() -> None:
    _show(history())


def _show(history: History) -> None:
    if not history.has_events:
        st.info("This history has no events. Use Import, at the top of the page.")
        return
    sifted = sift(history)
    if sifted.tracks or history.pooled:
        chart = timeline(history, sifted)
        lanes = min(len(sifted.tracks), MOST_ASSETS) or 5
        figures.draw(chart, key="timeline", height=130 + 34 * lanes)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(text.plain(chart.note), width="stretch")
            figures.downloads(chart, key="timeline")
    if history.pooled:
        return
    reading.columns(history)
    reading.meanings(history, _choose, key="history")
    left, right = st.columns(2, gap="large")
    with left:
        _choices(history, sifted)
    with right:
        st.markdown("**What was done with the rows**")
        notes = [wording.ledger(history, sifted), *wording.handling(history, sifted)]
        st.markdown("\n".join(f"- {text.plain(note)}" for note in notes))
        means = wording.mean_rows(history, state.study().units)
        if len(means) > 1:
            text.table(means)
    with st.container(height=300 if len(sifted.tracks) > 8 else "content", border=False):
        text.table(wording.asset_rows(history, sifted))
    _rows(history, sifted)


def _choose(rule: str, entries: dict[str, Any]) -> None:
    histories.put(reading.with_entries(histories.current(), rule, entries), "change to how the orders are read")


def _rule(name: str, value: Any) -> None:
    try:
        histories.put(histories.current().ruled(**{name: value}), "change to how the orders are read")
    except InputError as error:
        st.session_state.records_refusal = error


def _bound(history: History, name: str, offered: Any = None) -> dict[str, Any]:
    value = getattr(history.rules, name)
    shown = value if offered is None else [each for each in value if each in offered]
    return state.bound(f"history-{name}", shown, partial(_rule, name))


def selection() -> None:
    """Which machines, modes and period are shown. A link keeps those that it was made with."""
    shown = history()

    def select(selection: Selection) -> None:
        if selection.machines != shown.rules.assets:
            state.select_equipment(None)
        histories.put(shown.selecting(selection), "change of the records shown")

    refusal = st.session_state.pop("records_refusal", None)
    if refusal:
        text.error(refusal)
    if not shown.events.size:
        return
    with st.container(horizontal=True):
        picker.selection("history", shown, shown.selection, select)
        if shown.time_unit in ("cycles", "km", "miles"):
            bound = state.bound("history-use", shown.use_per_day, _set_use)
            st.number_input(f"Use a day ({shown.time_unit})", 0.001, 1e9, width=200, **bound)


def _set_use(value: float | None) -> None:
    histories.put(histories.current().but(use_per_day=value), "change of the daily use")


def _choices(history: History, sifted: Sifted) -> None:
    """Only the choices that make a difference to these rows."""
    seen = sifted.seen
    offered = {
        "drop_repeats": ("Leave out rows that repeat an earlier row", seen[Fate.REPEATED_ROW.words]),
        "drop_twins": ("Count an event that is in two files once", seen[Fate.ALSO_IN_ANOTHER_FILE.words]),
        "drop_slips": ("Leave out a lone date, years from the others", seen[Fate.LIKELY_MISTYPED_DATE.words]),
        "heed_marks": ("A breakdown mark outranks the order type", seen["marked"] + seen["not marked"]),
        "merge_same_day": ("Count a machine's failures of one day as one", seen["same day"]),
        "dates_only": ("Use dates only, and disregard the time of day", seen["timed"]),
        "failure_first": (
            "A failure on the day of an inspection came before it",
            sifted.dates_only and seen["on an inspection day"],
        ),
        "no_order_no_find": ("An inspection with no defect order found nothing", seen["no order"]),
    }
    if history.events.dated or any(matters for _, matters in offered.values()):
        st.markdown("**Your choices**")
    for name, (label, matters) in offered.items():
        if matters:
            st.checkbox(label, **_bound(history, name))
    if history.events.dated:
        st.pills(
            "Working days",
            range(7),
            selection_mode="multi",
            format_func=_WEEK.__getitem__,
            help="Time stands still on the others, so rates and intervals are then in working time.",
            **_bound(history, "working_days", range(7)),
        )


def _rows(history: History, sifted: Sifted) -> None:
    listing = st.expander("Files and rows", key="history-rows", on_change="rerun")
    if not listing.open:
        return
    columns = wording.event_rows(history, sifted)
    with listing:
        text.table(wording.file_rows(history))
        st.dataframe(pd.DataFrame(columns), hide_index=True, placeholder="")
        with st.container(horizontal=True):
            csv_button(
                "These rows",
                lambda: write_csv([list(columns), *zip_longest(*columns.values())]),
                f"{file_stem(history.name)}-events.csv",
            )
            for place, file in enumerate(history.events.file.names):
                st.button(
                    text.plain(f"Remove {file}"),
                    icon=":material/delete:",
                    type="tertiary",
                    key=f"remove-{place}",
                    on_click=lambda file=file: histories.put(histories.current().without(file), f"removal of '{file}'"),
                )
