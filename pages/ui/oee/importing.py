"""Runs, stops and products from the plant's own spreadsheets."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from forewarn.errors import InputError
from forewarn.grid import Changes, Heading
from forewarn.grid import GridTable as GridTable
from forewarn.locations import DATA_FOLDER
from forewarn.records import LONGEST_NAME
from forewarn.tables import Column, Table
from forewarn.tpm import importing
from forewarn.tpm.importing import ImportDraft, ImportProposal, Meaning
from forewarn.tpm.oee import CATEGORIES, Category, wording
from forewarn.units import counted
from ui.kit import grid, state, text, upload
from ui.kit.downloads import csv_button

_Result = TypeVar("_Result")
_MEMORY = "oee-import-memory"
_BY_LENGTH = "Minor if short, else waiting"
_TABLES: dict[str, tuple[str, Sequence[Column], str]] = {
    "runs": ("Shifts and output", importing.RUN_COLUMNS, "A row for each run, or a summary of each shift"),
    "stops": ("Stops", importing.STOP_COLUMNS, "A row for each stop, or a column of minutes for each reason"),
    "products": ("Products", importing.PRODUCT_COLUMNS, "Ideal cycle times, if the shifts do not give them"),
}


def _forget() -> None:
    st.session_state.pop(_MEMORY, None)


@st.dialog("Import shifts and stops", width="large", on_dismiss=_forget)
def dialog() -> None:
    st.caption("Give any of these tables; they may be sheets of one workbook. Nothing is added twice.")
    tables = _uploads()
    if not any(tables.values()):
        return
    waiting = [_TABLES[name][0] for name, table in tables.items() if table is None]
    if waiting:
        st.info(f"Settle how to read the file under {waiting[0]}, or remove it.")
        return
    try:
        found = _draft(tables)
        if found.undated:
            st.info("The shifts have no dates, and the plant's records need them. Give the day of the first row.")
            return
        summary = st.container()
        proposal = _proposal(found, _reasons(found))
        with summary:
            _understood(found, proposal, list(tables))
        _confirm(found, proposal, list(tables))
    except importing.TableError as error:
        remedy = (
            " Import it under Stops, with a table of the shifts that were planned." if error.lacks == "runs" else ""
        )
        st.warning(text.plain(f"{_TABLES[error.table][0]}: {error}{remedy}"))
    except InputError as error:
        text.error(error)


def _once(name: str, about: object, work: Callable[[], _Result]) -> _Result:
    """A million rows are checked once, not at every click."""
    memory: dict[str, Any] = st.session_state.setdefault(_MEMORY, {})
    if name not in memory or memory[name][0] != about:
        with st.spinner("Checking the records"):
            memory[name] = about, work()
    result: _Result = memory[name][1]
    return result


def _uploads() -> dict[str, Table | None]:
    """Each table that has a file: None while it cannot be read."""
    tables = {}
    tabs = st.tabs([title for title, _, _ in _TABLES.values()])
    for tab, name in zip(tabs, _TABLES, strict=True):
        _, columns, label = _TABLES[name]
        with tab:
            key = f"oee-{name}"
            template = DATA_FOLDER / "templates" / f"oee-{name}.csv"
            table = upload.table(
                key, columns, label=label, template=(template.name, template.read_bytes), extras=name != "products"
            )
            if st.session_state.get(upload.widget_key(key)) is not None:
                tables[name] = table
                if name == "stops" and table and not table.headers.keys() & {"minutes", "end", "end_date", "state"}:
                    st.caption("With no end or duration, each 'Not used' column of numbers is read as a stop reason.")
            elif name == "runs":
                csv_button(
                    "Template for summaries", template.with_name("oee-summary.csv").read_bytes, "oee-summary.csv"
                )
    return tables


def _draft(tables: dict[str, Table | None]) -> ImportDraft:
    first = tables.get("runs") or tables.get("stops")
    machine = ""
    if first and not first.headers.keys() & {"machine", "line"}:
        machine = st.text_input("Which machine or line is this?", max_chars=LONGEST_NAME, key="oee-import-machine")
    runs, stops = tables.get("runs"), tables.get("stops")
    first_day = None
    if runs and importing.is_undated(runs):
        first_day = st.date_input(
            "Day of the first row", None, format="YYYY-MM-DD", key="oee-import-first-day", width=200
        )
    running: list[str] = []
    states = importing.states_to_ask_about(stops) if stops else []
    if states:
        running = st.multiselect("In which states is the machine running?", states, key="oee-import-running")
    plant, zone = state.study().plant, state.study().time_zone
    work = partial(importing.draft, plant, zone, machine=machine, first_day=first_day, running=running, **tables)
    return _once("draft", (tables, machine, first_day, running, plant, zone), work)


def _understood(found: ImportDraft, proposal: ImportProposal, names: list[str]) -> None:
    for name in names:
        lines = _once(f"understood-{name}", proposal, partial(importing.understood, found, proposal, name))
        st.markdown(f"**{_TABLES[name][0]}.** {text.plain(' '.join(lines))}")


def _reasons(found: ImportDraft) -> list[Meaning]:
    plant = state.study().plant
    suggestions = _once("suggestions", found, partial(importing.meanings, found, plant))
    if not suggestions:
        return []
    picked: dict[str, Category | None] = st.session_state[_MEMORY].setdefault("picked", {})
    new = sum(not each.settled for each in suggestions)
    with st.expander(f"What the stop reasons mean ({new:,} new)", expanded=bool(new)):
        st.caption("New ones are suggested from their words. Correct the last column; it is kept for next time.")
        grid.form("oee-reasons", "Stop reasons", partial(_reasons_table, suggestions, picked))
    meant = {each.reason: picked.get(each.reason, each.category) for each in suggestions}
    return _once("reasons", (found, meant), partial(importing.meanings, found, plant, meant))


def _reasons_table(suggestions: list[Meaning], picked: dict[str, Category | None]) -> GridTable:
    choices: dict[str, str] = {each: wording.STOPS[each] for each in CATEGORIES}
    choices[_BY_LENGTH] = _BY_LENGTH
    headings = {
        "reason": Heading("Reason", "fixed"),
        "stops": Heading("Stops", "result", falling=True),
        "minutes": Heading("Minutes", "result", falling=True),
        "category": Heading("Counts as", choices=choices, width=240),
    }
    rows = {}
    for each in suggestions:
        category = picked.get(each.reason, each.category) or _BY_LENGTH
        rows[each.reason] = dict(zip(headings, (each.reason, each.stops, round(each.minutes), category), strict=True))

    def save(changes: Changes) -> None:
        for reason, cells in changes.edited.items():
            picked[reason] = None if cells["category"] == _BY_LENGTH else cells["category"]

    return GridTable(headings, list(rows), rows.get, save)


def _proposal(found: ImportDraft, reasons: list[Meaning]) -> ImportProposal:
    update = st.session_state.get("oee-update", False)
    repeats = st.session_state.get("oee-repeats", False)
    work = partial(
        importing.propose,
        found,
        state.study().plant,
        reasons,
        state.workspace().log(),
        update=update,
        keep_repeats=repeats,
    )
    proposal = _once("proposal", (found, reasons, update, repeats, state.study().records), work)
    rows = importing.outcome_rows(proposal)
    if len(rows) > 1:
        text.table(rows)
    if len(proposal.runs.changed) or len(proposal.stops.changed):
        with st.container(
            height=200 if len(proposal.differences) > 6 else "content", border=False, key="words_changed"
        ):
            text.table(proposal.differences)
        about = "Left clear, the stored values stay. They may have been corrected by hand since the last import."
        st.checkbox("Replace the stored values with the file's", key="oee-update", help=about)
    if proposal.runs.repeats:
        st.checkbox("Count identical rows of output as separate runs", key="oee-repeats")
    return proposal


def _confirm(found: ImportDraft, proposal: ImportProposal, names: list[str]) -> None:
    parts: dict[str, Any] = {"runs": proposal.runs, "stops": proposal.stops, "products": found.products}
    upload.notices([f"{_TABLES[name][0]}: {each}" for name in names for each in parts[name].notices])
    upload.notices(importing.additions(state.study().plant, proposal.plant))
    left_out = 0
    for name in names:
        if parts[name].problems:
            st.markdown(f"**{_TABLES[name][0]}**")
            left_out += upload.bad_rows(f"oee-{name}", parts[name].problems)
    count = len(proposal.log.runs) + len(proposal.log.stops)
    if not count and proposal.plant == state.study().plant:
        st.info("There is nothing new to import.")
        return
    label = f"Import {counted(count, 'record')}" if count else "Save the products and reasons"
    if left_out:
        label += f", leaving out {counted(left_out, 'row')}"
    if st.button(label, type="primary", key="oee-import-confirm"):
        _save(proposal, names)


def _save(proposal: ImportProposal, names: list[str]) -> None:
    change = f"import of {upload.file_name(f'oee-{names[0]}')}"
    for name in names:
        upload.finish(f"oee-{name}")
    _forget()
    if proposal.log.empty:
        state.edit(state.study().but(plant=proposal.plant), change)
    else:
        bar = st.progress(0.0, "Saving the records")
        progress = partial(bar.progress, text="Saving the records")
        state.workspace().add(proposal.log, proposal.plant, change, progress, proposal.replacing)
    st.rerun()
