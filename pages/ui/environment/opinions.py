"""The experts and their opinions: editing, import and download."""

import streamlit as st

from forewarn.errors import InputError
from forewarn.grid import Heading, require
from forewarn.locations import DATA_FOLDER
from forewarn.records import unused_name
from forewarn.risk.environment import HARMS, OPINION_COLUMNS, Expert, Opinion, experts_in, opinions_csv
from ui.environment import editing
from ui.kit import forms, grid, text, upload
from ui.kit.downloads import csv_button
from ui.kit.items import assessments


def opinions() -> None:
    panel = assessments.current().panel
    st.caption(
        "Score from 0 (ruled out) to 10, given that the failure has happened. Give each consequence as a score or "
        "as money. A row counts once it has both a consequence and a probability."
    )
    with st.container(horizontal=True):
        if st.button("Import opinions", icon=":material/table_view:", type="tertiary"):
            _import()
        csv_button("Download opinions", lambda: opinions_csv(panel), "opinions.csv")
    places = [(expert, harm) for expert in panel.experts for harm in HARMS]
    rows = []
    for expert, harm in places:
        opinion = expert.opinions.get(harm)
        scores = {name: getattr(opinion, name, None) for name in Opinion.model_fields}
        rows.append({"expert": expert.name, "harm": HARMS[harm]} | scores)

    def make(**cells: float) -> Opinion | None:
        return Opinion.make(**cells) if cells else None

    def store(made: tuple[Opinion | None, ...]) -> None:
        given = {(expert.name, harm): each for (expert, harm), each in zip(places, made, strict=True) if each}
        experts = []
        for expert in panel.experts:
            own = {harm: given[expert.name, harm] for harm in HARMS if (expert.name, harm) in given}
            experts.append(expert.but(opinions=own))
        editing.change_panel("edit of the opinions", experts=tuple(experts))

    headings = {"expert": Heading("Expert", "fixed"), "harm": Heading("Harm", "fixed")}
    grid.edit(
        editing.key("opinions"),
        "Opinions",
        rows,
        headings | editing.headings(Opinion.model_fields),
        make,
        store,
        grows=False,
    )


def experts() -> None:
    members = assessments.current().panel.experts
    names = [each.name for each in members]
    st.caption("Weights are relative: 2 counts twice as much as 1, and 0 leaves an expert out.")

    def store(made: tuple[Expert, ...]) -> None:
        kept = tuple(new.but(opinions=old.opinions) for old, new in zip(members, made, strict=True))
        editing.change_panel("edit of the experts", experts=kept)

    table, buttons = st.columns(2, gap="medium")
    with table:
        rows = [each.model_dump(exclude={"opinions"}) for each in members]
        grid.edit(
            editing.key("experts"),
            "Experts",
            rows,
            {"name": Heading("Expert")} | editing.headings(["weight"]),
            lambda **cells: Expert.make(**require(cells, "name", "weight")),
            store,
            grows=False,
        )
    with buttons:
        if st.button("Add an expert", icon=":material/add:"):
            new = Expert(name=unused_name(f"Expert {len(members) + 1}", names))
            forms.attempt(lambda: editing.change_panel("new expert", experts=(*members, new)))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            leaving = st.selectbox("Expert to remove", names, index=len(names) - 1, width=240)
            if st.button("Remove", icon=":material/delete:", disabled=len(members) == 1):
                rest = tuple(each for each in members if each.name != leaving)
                forms.attempt(lambda: editing.change_panel(f"removal of {leaving}", experts=rest))


@st.dialog("Import opinions", width="large")
def _import() -> None:
    st.caption("A row for each expert and kind of harm. They replace this panel's experts; Undo brings those back.")
    template = "opinions.csv", (DATA_FOLDER / "templates" / "opinions.csv").read_bytes()
    table = upload.table("opinions", OPINION_COLUMNS, label="Opinions table", template=template)
    if table is None:
        return
    try:
        found, problems = experts_in(table)
    except InputError as error:
        text.error(error)
        return
    if upload.confirm("opinions", problems, sum(len(each.opinions) for each in found), "opinion"):
        forms.attempt(lambda: editing.change_panel("import of opinions", experts=found))
