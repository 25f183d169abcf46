"""How each input is known, and the typed inputs against the linked ones on all the curves."""

from typing import get_args

import streamlit as st

from forewarn import charts
from forewarn.delay_time import summaries, wording
from forewarn.errors import InputError
from forewarn.grid import Changes, GridTable, Heading, Row
from forewarn.study import Basis, advice_for, edits, resolve
from forewarn.study.inputs import known_inputs
from ui.kit import figures, grid, state, text

_ABOUT = "Recorded: counted or measured. Judged: someone's estimate. Assumed: nobody has confirmed it."
_HEADINGS = {
    "name": Heading("Input", "fixed"),
    "value": Heading("Value", "fixed"),
    "spread": Heading("Range", "fixed"),
    "basis": Heading("Basis", choices={each: each.capitalize() for each in get_args(Basis)}, help=_ABOUT),
    "source": Heading("Source", "fixed"),
}


def show() -> None:
    study, asset = state.study(), state.asset()
    _sources()
    if not asset.setup.is_linked:
        st.markdown("No input follows a live source yet. Link one on these pages, and the two are compared here.")
        with st.container(horizontal=True):
            for script in ("records.py", "failure_rate.py", "environment.py", "human_factors.py", "repair.py"):
                st.page_link(script)
        return
    typed = advice_for(study, asset.setup.relinked(lambda name, link: None))
    linked = advice_for(study, asset.setup)
    st.subheader(text.plain(wording.shift(asset.name, typed, linked, study.units)), anchor=False)
    figures.show(charts.before_after_chart(asset.name, typed, linked, study.units), key="before_after", height=440)
    text.table(summaries.input_table(typed, linked, resolve(study, asset.setup).sources, study.units))
    text.table(summaries.scenario_table([("Typed", typed), ("Linked", linked)], study.units))


def _sources() -> None:
    study, asset = state.study(), state.asset()
    known = known_inputs(study, asset)
    rows: dict[str, Row] = {}
    for name, each in known.items():
        title, value, spread = each.words(study.units)
        rows[name] = {"name": title, "value": value, "spread": spread, "basis": each.basis, "source": each.source}

    def check(name: str | None, cells: Row) -> None:
        if not known[str(name)].is_typed:
            raise InputError("A linked input has the basis of its source.")

    def save(changes: Changes) -> None:
        said = {name: cells["basis"] or "assumed" for name, cells in changes.edited.items()}
        state.edit_asset(edits.with_setup(asset, basis=asset.setup.basis | said), "change of an input's basis")

    grid.show(f"sources-{asset.id}", "Sources", GridTable(_HEADINGS, list(rows), rows.get, save, check), finds=False)
