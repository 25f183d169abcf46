"""The experts' answers: editing, import and download."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from forewarn.errors import InputError
from forewarn.estimation import opinion
from forewarn.estimation.opinion import Defect, Histogram, Opinions, ThreePoint
from forewarn.grid import Heading
from forewarn.locations import DATA_FOLDER
from forewarn.tables import parse_number
from ui.kit import forms, grid, saved_text, text, upload
from ui.kit.downloads import csv_button
from ui.records import events

Change = Callable[[str, Opinions], None]

_NAME = Heading("Failure type or expert")
_WEIGHT = Heading("Weight", "number", help="A type's number of breakdowns, or an expert's weight. Blank is 1.")


def edit(opinions: Opinions, change: Change) -> None:
    route, unit = opinions.route, opinions.time_unit
    key = f"answers-{route}-{events.history().id}-{unit}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if route == "histograms":
            _edges(opinions, change)
        if st.button("Import answers", icon=":material/table_view:", type="tertiary"):
            _import(opinions, change)
        csv_button(
            "Download answers",
            lambda: opinion.answers_csv(opinions),
            "answers.csv",
            disabled=not getattr(opinions, route),
        )

    def store(made: tuple[Any, ...]) -> None:
        change("edit of the answers", opinions.but(**{route: made}))

    rows = [each.model_dump() for each in getattr(opinions, route)]
    if route == "defects":
        headings = {
            "note": Heading("Defect"),
            "seen_at": Heading("Seen at", choices={"failure": "Breakdown", "inspection": "Inspection"}),
            "how_long_ago": Heading(f"How long ago ({unit})", "number", help="Could it first have been seen?"),
            "how_much_longer": Heading(
                f"How much longer ({unit})", "number", help="Could it have been left? 0 at a breakdown."
            ),
        }
        grid.edit(key, "Answers", rows, headings, Defect.make, store)
    elif route == "three_point":
        ends = {end: Heading(f"{end.capitalize()} ({unit})", "number") for end in ("shortest", "likeliest", "longest")}
        grid.edit(key, "Answers", rows, {"name": _NAME, "weight": _WEIGHT, **ends}, ThreePoint.make, store)
    else:
        titles = opinion.band_names(opinions.edges)
        bands = {f"band {place}": Heading(title, "number") for place, title in enumerate(titles)}

        def make(**cells: Any) -> Histogram:
            cases = [cells.pop(band, 0.0) for band in bands]
            return Histogram.make(cases=cases, **cells)

        rows = [row | dict(zip(bands, row["cases"], strict=True)) for row in rows]
        grid.edit(key, "Answers", rows, {"name": _NAME, "weight": _WEIGHT, **bands}, make, store)


def _edges(opinions: Opinions, change: Change) -> None:
    shown = "; ".join(f"{edge:.10g}" for edge in opinions.edges)
    memory = f"edges-refused-{events.history().id}"

    def apply(typed: str) -> None:
        st.session_state.pop(memory, None)
        try:
            edges = [parse_number(word.strip(",")) for word in typed.replace(";", " ").split()]
            change("change of the bands", opinions.with_edges([edge or 0.0 for edge in edges]))
        except InputError as error:
            st.session_state[memory] = typed, error.problems[0].message

    typed, fault = st.session_state.get(memory, (shown, ""))
    st.text_input(
        f"Bands end at ({opinions.time_unit})",
        width=230,
        **saved_text.bound("opinion_edges", typed, apply),
        help="The last band has no end. Cases stay in their columns, so check them after changing this.",
    )
    if fault:
        st.markdown(f":red[{text.plain(fault)}]")


@st.dialog("Import answers", width="large")
def _import(opinions: Opinions, change: Change) -> None:
    route, unit = opinions.route, opinions.time_unit
    st.caption(f"{opinion.wording.ROUTES[route]}. They replace the answers of this kind; Undo brings those back.")
    name = f"opinion-{route.replace('_', '-')}.csv"
    table = upload.table(
        f"answers-{route}",
        opinion.columns_for(route, unit),
        label="Table of answers",
        template=(name, (DATA_FOLDER / "templates" / name).read_bytes()),
        extras=route == "histograms",
    )
    if table is None:
        return
    try:
        found, problems = opinion.answers_in(table, route, unit)
    except InputError as error:
        text.error(error)
        return
    if upload.confirm(f"answers-{route}", problems, len(found[route]), "answer"):
        forms.attempt(lambda: change("import of answers", opinions.but(**found)))
