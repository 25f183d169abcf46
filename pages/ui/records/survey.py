"""The Snap-shot survey tab: where failures come from, and what preventing some would do."""

from typing import Any

import streamlit as st

from forewarn.charts.opinion import pareto_charts
from forewarn.errors import InputError
from forewarn.estimation import opinion
from forewarn.estimation.opinion import GROUPINGS, WHAT_IF, Grouping, Mode, Survey, wording
from forewarn.grid import Heading
from forewarn.locations import DATA_FOLDER
from ui.kit import fields, figures, forms, grid, state, text, upload
from ui.kit.downloads import csv_button
from ui.kit.items import histories
from ui.records import events, use

_HEADINGS = {
    "mode": Heading("Failure mode"),
    "area": Heading("Area"),
    "failures": Heading("Breakdowns", "number", help="Blank is 1."),
    "downtime_min": Heading("Downtime (minutes)", "number", help="Of all this row's breakdowns together."),
    "category": Heading("Category", help="Such as mechanical or electrical."),
    **{name: Heading(GROUPINGS[name]) for name in ("cause", "complete", "prevention")},
}


def show() -> None:
    survey = _current()
    counted = any(each.failures for each in survey.modes)
    with st.container():  # always there, so that the first row entered does not move the table and reset it
        if counted:
            _answer(survey)
        else:
            _empty()
    _table(survey)


def _current() -> Survey:
    survey = events.history().survey.in_unit(state.study().time_unit)
    return survey if any(each.failures for each in opinion.in_scope(survey)) else survey.but(area=None)


def _change(what: str, save: bool = True, **changes: Any) -> None:
    histories.change(what, save=save, survey=_current().but(**changes))


def _empty() -> None:
    st.subheader("Where do the breakdowns come from?", anchor=False)
    st.caption(
        "For a few weeks, note each breakdown with its downtime, its cause and what would have prevented it. Type "
        "them below, or import them."
    )
    use.stranded("survey")


def _answer(survey: Survey) -> None:
    left, right = st.columns([3, 7], gap="medium")
    with left:
        by = _choices(survey)
        use.followers("survey")
    with right:
        _pareto(events.history().name, survey, by, "survey_chart")
    as_surveyed = histories.current().but(survey=survey.but(removed=()))
    use.show("survey", before=("As surveyed", as_surveyed) if survey.removed else None)
    with st.expander("The chart in figures"):
        text.table(wording.pareto_rows(survey, by))


def _choices(survey: Survey) -> Grouping:
    areas = [each.name for each in opinion.pareto(survey.modes, "area") if each.failures]
    if len(areas) > 1:
        area = next((each for each in areas if each.casefold() == (survey.area or "").casefold()), "")
        st.selectbox(
            "Area",
            ["", *areas],
            format_func=lambda name: name or "All areas",
            **state.bound("survey_area", area, lambda name: _change("choice of area", area=name or None)),
        )
    filled = opinion.groupings(survey.modes)
    by: Grouping = st.selectbox(
        "Group by",
        filled,
        index=filled.index(survey.remove_by) if survey.remove_by in filled else 0,
        format_func=GROUPINGS.__getitem__,
        key=f"survey_by-{events.history().id}",
        persist_state="session",
    )
    groups = [each.name for each in opinion.pareto(opinion.in_scope(survey), by)]
    removed = {name.casefold() for name in survey.removed} if by == survey.remove_by else set()
    st.multiselect(
        "What if we prevented",
        groups,
        placeholder="Choose from the chart's groups",
        **state.bound(
            "survey_removed",
            [name for name in groups if name.casefold() in removed],
            lambda names: _change("what-if", remove_by=by, removed=names),
        ),
    )
    if survey.removed and by != survey.remove_by:
        st.caption(f"The what-if in force goes by {GROUPINGS[survey.remove_by].lower()}. Choosing here replaces it.")

    def apply(name: str, value: float | None, save: bool) -> None:
        fault = WHAT_IF[name].fault(value)
        if fault:
            raise InputError(fault)
        _change(f"change of '{WHAT_IF[name].label}'", save, **{name: value})

    rows = [fields.Field(WHAT_IF[name], getattr(survey, name), slider=False) for name in ("success", "period", "found")]
    fields.panel("survey_inputs", rows, apply, scope=f"{events.history().id}/{survey.time_unit}")
    if survey.period is None:
        st.caption("Enter the period, so that the what-if reaches the defect rate as well as the stop time.")
    return by


def _pareto(name: str, survey: Survey, by: Grouping, key: str) -> None:
    charts = pareto_charts(name, survey, by)
    text.headline(wording.survey_headline(survey, by), wording.what_if_sentence(survey))
    measure = st.radio(
        "Rank by",
        list(charts),
        format_func=str.capitalize,
        horizontal=True,
        label_visibility="collapsed",
        key=f"{key}_measure",
        persist_state="session",
    )
    chart = charts[measure]
    figures.show(chart, key=key, height=340)


def _table(survey: Survey) -> None:
    with st.container(horizontal=True):
        if st.button("Import a survey", icon=":material/table_view:", type="tertiary"):
            _import()
        csv_button("Download the survey", lambda: opinion.survey_csv(survey), "survey.csv", disabled=not survey.modes)
    rows = [each.model_dump() for each in survey.modes]
    grid.edit(
        f"survey-{events.history().id}",
        "Survey",
        rows,
        _HEADINGS,
        Mode.make,
        lambda modes: _change("edit of the survey", modes=modes),
    )


@st.dialog("Import a survey", width="large")
def _import() -> None:
    st.caption("A row for each breakdown or failure mode. They replace this survey's rows; Undo brings those back.")
    template = "survey.csv", (DATA_FOLDER / "templates" / "survey.csv").read_bytes()
    columns = opinion.columns_for("survey", state.study().time_unit)
    table = upload.table("survey", columns, label="Survey table", template=template)
    if table is None:
        return
    try:
        modes, problems = opinion.modes_in(table)
    except InputError as error:
        text.error(error)
        return
    if upload.confirm("survey", problems, len(modes), "row"):
        forms.attempt(lambda: _change("import of a survey", modes=modes, area=None, removed=()))
