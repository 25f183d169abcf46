"""The stages: typed, imported, or taken from the system models."""

from functools import partial
from pathlib import Path

import streamlit as st

from forewarn.decisions.budget import COLUMNS, STAGE_QUANTITIES, Stage, stages_csv, stages_in
from forewarn.errors import InputError
from forewarn.grid import Heading
from forewarn.locations import DATA_FOLDER
from forewarn.study.from_assets import follow
from forewarn.study.from_systems import stages_from
from forewarn.units import counted, figure, percent
from ui.kit import forms, grid, state, text, upload
from ui.kit.downloads import csv_button
from ui.kit.items import budgets

_TEMPLATE = DATA_FOLDER / "templates" / "stages.csv"
_KEY = "budget_import"
_HEADINGS = {
    "name": Heading("Stage"),
    "reliability": Heading("Reliability (0 to 1)", "number", help=STAGE_QUANTITIES["reliability"].help),
    "components": Heading("Components", "whole", help=STAGE_QUANTITIES["components"].help),
    "crew": Heading("Crew", "whole", help=STAGE_QUANTITIES["crew"].help),
}


def _store(what: str, stages: tuple[Stage, ...], notes: str = "") -> None:
    budgets.change(what, stages=stages, notes=notes)  # they said where the old stages were from


def table() -> None:
    item = budgets.current()
    left, right = st.columns([7, 3], gap="medium")
    with right:
        st.caption(
            "The line runs only if every stage does. Give each stage's reliability over the same mission time. "
            "Type or paste rows."
        )
        csv_button("CSV", partial(stages_csv, item.stages), "stages.csv", key="budget-stages-csv")
    with left:
        rows = [stage.model_dump() for stage in item.stages]
        grid.edit(
            f"budget-stages-{item.id}", "Stages", rows, _HEADINGS, Stage.make, partial(_store, "change to the stages")
        )


def _replacing() -> None:
    if budgets.all() and budgets.current().stages:
        st.caption("These replace the present stages. Undo brings them back.")


@st.dialog("Import stages", width="large")
def importer() -> None:
    label = "A row for each stage: its name, reliability, number of components and crew"
    found = upload.table(_KEY, COLUMNS, label=label, template=(_TEMPLATE.name, _TEMPLATE.read_bytes))
    if found is None:
        return
    try:
        stages, problems = stages_in(found)
    except InputError as error:
        text.error(error, placed=True)
        return
    _replacing()
    budget = budgets.current_or_blank(Path(upload.file_name(_KEY)).stem)
    if upload.confirm(_KEY, problems, len(stages), "stage"):
        budgets.put(budget.but(stages=stages, notes=""), "import of stages")
        st.rerun()


def from_systems() -> None:
    study, item = state.study(), budgets.current()
    offered = {each.name: each for each in study.systems}
    if not offered:
        st.info("This study has no system models. Make one for each stage on the System reliability page.")
        return
    left, right = st.columns([4, 6], gap="medium")
    with left:
        names = st.multiselect(
            "Systems in series",
            offered,
            list(offered),
            key=f"budget-systems-{state.workspace().id}",
            wrap=True,
        )
        with st.container(horizontal=True):
            hours = st.number_input(
                "Mission time (hours)",
                0.001,
                1e9,
                10.0,
                1.0,
                "%g",
                key="budget_mission",
                help="One run for all stages, whatever each model's own mission time.",
            )
            crew = st.number_input(
                "Crew of a new stage",
                0,
                1_000_000,
                1,
                key="budget_crew",
                help="A stage that is already in this budget keeps its crew.",
            )
    stages, faults = stages_from(study, [offered[name] for name in names], hours, crew=crew, known=item.stages)
    with right:
        notices = [f"{name}: {note}" for name in names for note in follow(study, offered[name]).notices]
        text.cautions([*faults, *notices])
        if stages:
            rows = [(each.name, percent(each.reliability), f"{each.components:,}", f"{each.crew:,}") for each in stages]
            text.table([("Stage", "Reliability", "Components", "Crew"), *rows])
    with left:
        label = f"Use {counted(len(stages), 'stage')}"
        if faults:
            label += f", leaving out {len(faults)}"
        if st.button(label, type="primary", disabled=not stages, key="budget_take"):
            notes = f"The stages were copied from the system models, at a mission time of {figure(hours)} hours."
            forms.attempt(partial(_store, "stages from the system models", stages, notes))
        _replacing()
