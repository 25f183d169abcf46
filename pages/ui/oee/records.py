"""The Records tab: find, correct and delete runs and stops, take out an import, and download."""

from collections.abc import Mapping
from functools import partial
from zoneinfo import ZoneInfo

import pandas as pd
import streamlit as st

from forewarn.grid import Changes, GridTable, Heading, Row
from forewarn.store import corrections, shift_entry
from forewarn.tpm.oee import CATEGORIES
from ui.kit import forms, grid, state, text
from ui.kit.downloads import csv_button
from ui.oee import entry

_MOST_SHOWN = 1000
_SHIFTS_OFFERED = 300
_OLDER = "For an older shift, choose its machine or day above the table."
_TABLES: dict[corrections.Table, str] = {"runs": "Shifts and runs", "stops": "Stops"}
_ALWAYS = {"machine", "start", "end", "product", "total", "rejects", "ideal_cycle_s", "reason", "category", "note"}
_HEADINGS = entry.HEADINGS | {"shift_min": "Shift (min)", "setup_min": "Set-up (min)"}


def show() -> None:
    log = state.workspace().log()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        table = st.segmented_control(
            "Show", _TABLES, format_func=_TABLES.__getitem__, default="runs", required=True, key="records-table"
        )
        names = sorted({*log.runs["machine"].unique(), *log.stops["machine"].unique()})
        machine = st.selectbox("Machine", names, None, placeholder="All", width=190, key="records-machine")
        day = st.date_input("Day", None, format="YYYY-MM-DD", width=155, key="records-day")
        words = st.text_input("Find", placeholder="Product, reason, note", width=220, key="records-words")
    found = corrections.find(getattr(log, table), machine=machine, day=day, words=words)
    used = {*corrections.used_columns(getattr(log, table)), *_ALWAYS, "id"}
    rows = found.head(_MOST_SHOWN)[[name for name in found if name in used]].reset_index(drop=True)
    count = f"{len(found):,} found"
    if len(found) > _MOST_SHOWN:
        count += f"; the latest {_MOST_SHOWN:,} are shown"
    sheet = _sheet(table, getattr(log, table), rows)
    grid.show(f"records-{table}", _TABLES[table], sheet, height=300, basis=(machine, day, words), finds=False)
    st.caption(f"{count}. Type over a cell to correct it. A shift with a new date takes its times and stops along.")
    with st.container(horizontal=True):
        shifts = _shifts(found if table == "runs" else corrections.find(log.runs, machine=machine, day=day))
        if shifts:
            _add_stop(shifts)
        if shifts and table == "runs":
            _delete_shift(shifts)
        for name in _TABLES:
            csv_button(f"All {name} (CSV)", partial(corrections.as_csv, getattr(log, name)), f"{name}.csv")
    _imports()


def _sheet(table: corrections.Table, stored: pd.DataFrame, listed: pd.DataFrame) -> GridTable:
    columns = list(listed.columns)
    known = corrections.cells_of(listed)

    def row(key: str) -> Row | None:
        if key not in known and key.isdecimal():  # an edit has taken it out of what was found
            known.update(corrections.cells_of(stored.loc[stored["id"] == int(key), columns]))
        return known.get(key)

    def save(changes: Changes) -> None:
        corrections.enter(state.workspace(), table, changes)

    headings = {name: _heading(name, dtype.kind) for name, dtype in zip(columns, listed.dtypes, strict=True)}
    del headings["id"]
    return GridTable(headings, list(known), row, save, deletes=True)


def _heading(name: str, kind: str) -> Heading:
    title = _HEADINGS.get(name, name.replace("_min", " (min)").replace("_", " ").capitalize())
    if name == "category":
        return Heading(title, choices={each: each for each in CATEGORIES})
    if kind == "M":
        return Heading(title, "date" if name == "date" else "moment")
    return Heading(title, "number" if kind == "f" else "text")


def _shifts(runs: pd.DataFrame) -> dict[str, int]:
    """The id of a run of each shift, by the shift's words."""
    shifts = {}
    for run in runs.head(_SHIFTS_OFFERED).to_dict("records"):
        clock = f"{run['start']:%H:%M}" if pd.notna(run["start"]) else ""
        words = f"{run['machine']}, {run['date']:%Y-%m-%d} {clock} {run.get('shift', '')}".split()
        shifts[" ".join(words)] = run["id"]
    return shifts


def _add_stop(shifts: Mapping[str, int]) -> None:
    key = f"added-stop-{st.session_state.get('stops-added', 0)}"  # a saved stop leaves a clean form

    def save() -> None:
        shift_entry.add_stop(state.workspace(), shifts[name], typed)
        st.session_state["stops-added"] = st.session_state.get("stops-added", 0) + 1
        state.toast(f"Added the stop to {name}.")

    with st.popover("Add a stop", icon=":material/add:"), st.form(key, border=False, width=400):
        name = st.selectbox("To the shift", list(shifts), help=_OLDER, key=f"{key}-shift")
        left, right = st.columns(2)
        typed = {
            "start": left.text_input("Start", placeholder="08:15, if known", key=f"{key}-start"),
            "minutes": right.text_input("Minutes", key=f"{key}-minutes"),
            "reason": left.text_input("Reason", key=f"{key}-reason"),
            "category": right.selectbox("Category", CATEGORIES, None, placeholder="By reason", key=f"{key}-kind") or "",
        }
        if st.form_submit_button("Add stop", type="primary"):
            forms.attempt(save)


def _delete_shift(shifts: Mapping[str, int]) -> None:
    with st.popover("Delete a shift", icon=":material/delete:"):
        name = st.selectbox("Shift", list(shifts), width=340, help=_OLDER, key="records-shift")
        if st.button("Delete it with its stops", icon=":material/delete:"):
            forms.attempt(lambda: corrections.delete_shift(state.workspace(), shifts[name]))


def _imports() -> None:
    book = state.workspace().book()
    zone = ZoneInfo(state.study().time_zone)
    # Numbered, because the box tells its options apart by their words.
    numbers = {each: number for number, each in enumerate(book.imports, 1)}
    names = {}
    for each in reversed(book.imports):
        runs, stops = map(len, book.ids_of(each))
        if runs or stops:
            when = f"{each.at.astimezone(zone):%Y-%m-%d %H:%M}"
            names[each] = f"{numbers[each]}. {when}, {each.label}: runs {runs:,}, stops {stops:,}"
    if not names:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        source = st.selectbox("Imports", list(names), format_func=names.__getitem__, width=560)
        effect = text.plain("Removes its rows, corrected ones too. Undo brings them back.")
        pressed = st.button("Take out", icon=":material/delete:", help=effect)
    if pressed:
        forms.attempt(lambda: corrections.take_out(state.workspace(), source))
