"""The form for one shift, with its runs and stops."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import streamlit as st

from forewarn.errors import InputError, Problem
from forewarn.grid import Heading
from forewarn.store import shift_entry
from forewarn.tpm.oee import CATEGORIES, Fault
from ui.kit import grid, state, text

HEADINGS = {
    "product": "Product",
    "total": "Output",
    "rejects": "Rejects",
    "startup_rejects": "Start-up rejects",
    "ideal_cycle_s": "Ideal cycle (s)",
    "run_start": "Run from",
    "run_end": "Run to",
    "start": "Start",
    "minutes": "Minutes",
    "reason": "Reason",
    "category": "Category",
    "failure_class": "Failure class",
    "component": "Component",
    "note": "Note",
}
_HELP = {
    "total": "Everything made, rejects included.",
    "rejects": "Scrap and rework, without start-up rejects. Blank means not counted.",
    "ideal_cycle_s": "Seconds a unit at full speed. Blank takes the product's.",
    "run_start": "Optional. It gives each product its own OEE in a shift with several.",
    "start": "By the clock, such as 0815. Optional.",
    "category": "Blank goes by the reason, or else by the length.",
}


@st.dialog("Enter a shift", width="large")
def dialog() -> None:
    plant = state.study().plant
    log = state.workspace().log()
    study = state.study()
    # A saved shift leaves a clean form.
    key = f"entry-{state.workspace().id}-{st.session_state.get('shifts-entered', 0)}"
    machines = sorted({*(each.name for each in plant.machines), *log.runs["machine"].unique()})
    last = machines.index(log.runs["machine"].iloc[-1]) if len(log.runs) else 0
    columns = dict(zip(("machine", "date", "shift", "start", "end"), st.columns([3, 2, 2, 1.3, 1.3]), strict=True))
    new: dict[str, Any] = {"accept_new_options": True, "placeholder": "Type a name"}
    machine = columns["machine"].selectbox("Machine", machines, last, key=f"{key}-machine", **new) or ""
    today = datetime.now(ZoneInfo(study.time_zone)).date()
    # Settled when the form opens, so that a change of machine does not replace what was typed.
    day, next_shift, product = st.session_state.setdefault(
        f"{key}-usual", shift_entry.following(plant, log, machine, today)
    )
    day = columns["date"].date_input("Date it starts", day, format="YYYY-MM-DD", key=f"{key}-date")
    patterns = {each.name: each for each in plant.shifts}
    place = list(patterns).index(next_shift) if next_shift in patterns else None
    shift = columns["shift"].selectbox("Shift", list(patterns), place, key=f"{key}-shift", **new) or ""
    pattern = patterns.get(shift)
    start, end = (
        columns[name].text_input(
            name.title(),
            f"{getattr(pattern, name):%H:%M}" if pattern else usual,
            key=f"{key}-{name}-{pattern.name if pattern else ''}",
        )
        for name, usual in (("start", "06:00"), ("end", "14:00"))
    )
    places = {"heading": st.container()}
    st.markdown("**Runs**")
    run_headings = {name: _heading(name) for name in shift_entry.RUN_FIELDS}
    _, runs = grid.blank_form(f"{key}-runs", "Runs", run_headings, [{"product": product}])
    places["runs"] = st.container()
    known = [f"{each.name} ({each.ideal_cycle_s:g} s)" for each in plant.products[:12] if each.ideal_cycle_s]
    if known:
        st.caption(text.plain(f"Ideal cycles from the set-up: {', '.join(known)}."))
    st.markdown("**Stops**")
    stop_headings = {name: _heading(name) for name in shift_entry.STOP_FIELDS}
    stop_grid, stops = grid.blank_form(f"{key}-stops", "Stops", stop_headings, [])
    places["stops"] = st.container()
    if st.button("Save shift", type="primary", disabled=stop_grid.unsaved > 0):
        entry = shift_entry.ShiftEntry(
            machine=machine, day=day, shift=shift, start=start, end=end, runs=runs, stops=stops
        )
        try:
            shift_entry.save(state.workspace(), entry)
        except InputError as error:
            for problem in error.problems[:10]:
                _beside(problem, places)
        else:
            st.session_state["shifts-entered"] = st.session_state.get("shifts-entered", 0) + 1
            state.toast(f"Saved the shift of {day} on {machine}.")
            st.rerun()


def _heading(name: str) -> Heading:
    choices = {each: each for each in CATEGORIES} if name == "category" else {}
    return Heading(HEADINGS[name], choices=choices, help=_HELP.get(name))


def _beside(problem: Problem, places: dict[str, Any]) -> None:
    place = places["heading"]
    lead = problem.field.title() if problem.field else ""
    if isinstance(problem, Fault) and problem.row:
        place = places[problem.table]
        lead = ", ".join(filter(None, [f"Row {problem.row}", HEADINGS.get(problem.field or "")]))
    message = f"{lead}: {problem.message}" if lead else problem.message
    place.markdown(f":red[{text.plain(message)}]")
