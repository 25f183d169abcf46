"""The tabs that show what the ranked rows add up to."""

import streamlit as st

from forewarn.charts import Chart
from forewarn.charts.fmea import actions_chart, comparison_chart, matrix_chart, pareto_chart
from forewarn.risk.fmea import GROUPINGS, SCORES, SCORES_AFTER, Ranking, wording
from forewarn.study.actions import of_rows
from ui.fmea import filters, sheet
from ui.kit import action_list, figures, state, text
from ui.kit.items import worksheets

_ACTION_COLUMNS = ("id", "component", "cause", *SCORES, "rpn", "action", *SCORES_AFTER, "rpn_after")
_LIST, _SCORES = "Who and when", "Choose and score actions"
_URGENT = 20  # rows offered for an action


def pareto(ranking: Ranking) -> None:
    if _nothing_in(ranking):
        return
    place = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        by = st.segmented_control(
            "Add up by",
            GROUPINGS,
            default="cause",
            required=True,
            key="pareto_by",
            persist_state="session",
            format_func=lambda grouping: GROUPINGS[grouping].capitalize(),
            label_visibility="collapsed",
        )
        chart = pareto_chart(_name(), ranking, by)
        st.markdown(text.plain(chart.subtitle), width="stretch")
        figures.downloads(chart, key="pareto")
    with place:
        figures.draw(chart, key="pareto", height=380)


def matrix(ranking: Ranking) -> None:
    if not _nothing_in(ranking):
        _draw(matrix_chart(_name(), ranking), "matrix", 440)


def comparison(ranking: Ranking) -> None:
    if _nothing_in(ranking):
        return
    chart = comparison_chart(_name(), ranking)
    _draw(chart, "comparison", 340)
    st.caption(chart.note)
    rows = wording.disagreement_rows(ranking)
    if len(rows) > 1:
        text.table(rows)


def actions(ranking: Ranking) -> None:
    worksheet = worksheets.current()
    listed = of_rows(state.study(), action_list.everything(), worksheet, ranking.rows)
    # The first action that is typed must not take the typist to the other view.
    usual = st.session_state.setdefault(f"fmea-actions-opening-{worksheet.id}", _LIST if listed else _SCORES)
    view = st.segmented_control(
        "Show",
        [_LIST, _SCORES],
        default=usual,
        required=True,
        key=f"fmea-actions-view-{worksheet.id}",
        label_visibility="collapsed",
    )
    if view == _LIST:
        action_list.show("fmea", listed, scope=(worksheet.id, filters.subsystems(), state.equipment()))
    else:
        _scores(ranking)


def _scores(ranking: Ranking) -> None:
    if _nothing_in(ranking):
        return
    st.markdown(text.plain(wording.actions(ranking, state.study().today)))
    places = ranking.for_action(_URGENT)
    sheet.show("fmea_actions", ranking, _ACTION_COLUMNS, "rpn", height=330, places=places)
    st.caption(
        f"Shown: causes with an action, severe ones, and the {_URGENT} with the highest RPN. "
        "The worksheet has the same columns for every row."
    )
    if ranking.improved:
        chart = actions_chart(_name(), ranking, state.study().today)
        figures.draw(chart, key="actions", height=90 + 26 * len(chart.panels[0].y.categories))
        figures.downloads(chart, key="actions")


def _draw(chart: Chart, key: str, height: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(text.plain(chart.subtitle), width="stretch")
        figures.downloads(chart, key=key)
    figures.draw(chart, key=key, height=height)


def _nothing_in(ranking: Ranking) -> bool:
    empty = not ranking.ranked("rpn")
    if empty:
        st.caption("Give a cause its severity, occurrence and detection, and this fills in.")
    return empty


def _name() -> str:
    return ", ".join([worksheets.current().name, *filters.subsystems()])
