"""The failure ages: typed, pasted or imported."""

from typing import Any, get_args

import streamlit as st

from forewarn.errors import InputError, refuse
from forewarn.grid import Heading, TogetherError
from forewarn.reliability import repairable
from forewarn.reliability.repairable import AgeEntry, AgeUnit, Replacement
from forewarn.tables import write_csv
from ui.kit import grid, state, text
from ui.kit.downloads import csv_button
from ui.kit.items import replacements
from ui.repair import source

NUMBERS = {False: "Ages since new", True: "Gaps between failures"}
_EVENTS = {"failure": "Failure", "end": "End of observation", "start": "Start of observation"}
_ORDER = "These ages do not rise. Are they the gaps between failures? Choose below."


def table() -> None:
    item = replacements.current()
    if item.source != "typed":
        _from_source()
        return
    left, right = st.columns([7, 3], gap="medium")
    if st.session_state.pop("repair_were_gaps", False):
        st.session_state.repair_gaps = True
    with right:
        gaps = st.radio("Show and enter", NUMBERS, format_func=NUMBERS.__getitem__, key="repair_gaps")
        st.selectbox(
            "Unit of age",
            get_args(AgeUnit),
            help="Names the numbers. It does not convert them.",
            **state.bound("repair_unit", item.age_unit, lambda unit: replacements.change("unit of age", age_unit=unit)),
        )
        st.checkbox(
            "Failures are in their real order",
            help="Clear this if the gaps were sorted: no trend can then be read.",
            **state.bound("repair_order", item.in_order, lambda real: replacements.change("order", in_order=real)),
        )
        st.caption(
            "Type or paste a row for each failure. If the unit has run on since the last, add an end of observation "
            "with its age now. Name the units to pool several of one kind."
        )
    with left:
        _editor(item, bool(gaps))


def _editor(item: Replacement, gaps: bool) -> None:
    key = f"repair-ages-{item.id}-{gaps}"
    answer = st.session_state.pop("repair_order_answer", None)
    headings = {
        "asset": Heading("Unit", help="Leave blank for a single unit."),
        "age": Heading(f"{'Since the row before' if gaps else 'Age'} ({item.age_unit})", "number"),
        "event": Heading("Event", choices=_EVENTS, help="Blank is a failure."),
        "count": Heading("Failures", "whole", help="How many came together. Blank is one."),
    }

    def make(**cells: Any) -> AgeEntry:
        entry = AgeEntry(**cells)
        refuse(entry.faults(gaps=gaps))
        return entry

    def store(entries: tuple[AgeEntry, ...]) -> None:
        if len({bool(each.asset) for each in entries}) > 1:
            raise InputError("Name the unit in every row, or in none.")
        if not gaps and answer is None and repairable.out_of_order(entries):
            raise TogetherError(_ORDER)
        units, problems = repairable.units_from(entries, gaps=gaps or answer == "gaps")
        refuse(problems)
        replacements.change("change to the failures", units=units, notes="")  # they said where the old ages were from
        if answer == "gaps":
            st.session_state.repair_were_gaps = True

    def settle(said: str) -> None:
        st.session_state.repair_order_answer = said
        grid.try_again(key)

    rows = [
        {**vars(each), "count": each.count if each.event == "failure" else None}
        for each in repairable.entries_of(item.units, gaps=gaps)
    ]
    shown = grid.edit(key, "Failures", rows, headings, make, store)
    if shown.is_refused_with(_ORDER):
        with st.container(horizontal=True):
            st.button("The whole column is gaps", on_click=settle, args=["gaps"])
            st.button("They are ages: sort them", on_click=settle, args=["ages"])


def _from_source() -> None:
    try:
        found = source.observed()
    except InputError as error:
        text.error(error)
        return
    rows = [("Unit", f"Age ({found.age_unit})", "Event", "Count")] + [
        (each.asset, each.age, each.event, each.count if each.event == "failure" else None)
        for each in repairable.entries_of(found.units)
    ]
    st.caption("These ages follow the records. Correct them there, or take a copy to edit here.")
    with st.container(horizontal=True):
        st.button(
            "Edit a copy",
            icon=":material/content_copy:",
            on_click=lambda: add(
                f"{replacements.current().name} copy",
                replacements.current(),
                units=found.units,
                age_unit=found.age_unit,
                source="typed",
                in_order=True,
            ),
        )
        csv_button("CSV", lambda: write_csv(rows), "failure-ages.csv")
    columns = dict(zip(rows[0], zip(*rows[1:], strict=True), strict=False))
    rounded = {str(rows[0][1]): st.column_config.NumberColumn(format="%.1f")}
    st.dataframe(columns, placeholder="", hide_index=True, column_config=rounded)


def add(name: str, like: Replacement | None = None, **fields: Any) -> None:
    name = replacements.unused(name)
    kept = like.model_dump(include={"cost_replace", "cost_repair", "window", "model"}) if like else {}
    replacements.put(Replacement.make(name=name, **kept, **fields), f"addition of '{name}'")
