"""The tabs of results."""

from collections.abc import Callable, Sequence
from functools import partial, wraps

import streamlit as st

from forewarn.charts import Chart
from forewarn.charts.system import importance_chart, inspection_chart, membership_chart
from forewarn.errors import InputError
from forewarn.reliability.system import Index, SystemModel, fuzzy, wording
from forewarn.study import from_assets
from forewarn.tables import write_csv
from ui.kit import figures, state, text
from ui.kit.downloads import csv_button
from ui.kit.items import systems

_MOST_SHOWN = 200
_ARITHMETIC = {"vertex": "Vertex: the true range", "naive": "Naive: as published, too wide"}


def worked() -> SystemModel:
    """The system on screen, with the assets' failure rates."""
    return from_assets.with_asset_rates(state.study(), systems.current())


def _tab(show: Callable[[SystemModel], None]) -> Callable[[], None]:
    """Shows the system on screen, or says why this result cannot be had."""

    @wraps(show)
    def guarded() -> None:
        try:
            show(worked())
        except InputError as error:
            text.cautions((problem.message for problem in error.problems), unfolded=True)

    return guarded


def long_table(rows: Sequence[Sequence[str]], name: str) -> None:
    with st.container(height=420 if len(rows) > 13 else "content", border=False, key=f"words_{name}"):
        text.table(rows[: _MOST_SHOWN + 1])
    label = "CSV"
    if len(rows) > _MOST_SHOWN + 1:
        label += f" (all {len(rows) - 1:,} rows; the first {_MOST_SHOWN} are shown)"
    csv_button(label, partial(write_csv, rows), f"{name}.csv", key=f"{name}-csv")


def _figure(chart: Chart, key: str, height: int) -> None:
    figures.draw(chart, key=key, height=height)
    with st.container(horizontal=True, horizontal_alignment="right"):
        figures.downloads(chart, key=f"{key}-files")
    if chart.note:
        st.caption(chart.note)


def sets() -> None:
    _cut_sets()
    _path_sets()


@_tab
def _cut_sets(system: SystemModel) -> None:
    st.markdown("**Minimal cut sets**: the smallest groups whose joint failure stops the system.")
    long_table(wording.cut_set_rows(system), "cut-sets")


@_tab
def _path_sets(system: SystemModel) -> None:
    st.markdown("**Minimal path sets**: the smallest groups that keep it running.")
    long_table(wording.path_set_rows(system), "path-sets")


@_tab
def importance(system: SystemModel) -> None:
    chart = importance_chart(system)
    rows = wording.importance_rows(system)
    _figure(chart, "importance", 80 + 24 * min(len(rows), 16))
    long_table(rows, "importance")


def _options(system: SystemModel) -> Index:
    """The result to plot. Both tabs of ranges share these choices."""
    if not system.has_rates:
        raise InputError(wording.NEEDS_RATES)
    titles = wording.titles(system)
    index: Index = st.session_state.get("system_index", "mtbf")
    with st.container(horizontal=True):
        st.selectbox(
            "Result to plot",
            titles,
            format_func=titles.__getitem__,
            width=320,
            **state.bound("system_index_choice", index, lambda key: st.session_state.update(system_index=key)),
        )
        st.selectbox(
            "Arithmetic",
            _ARITHMETIC,
            format_func=_ARITHMETIC.__getitem__,
            width=280,
            **state.bound("arithmetic", system.arithmetic, lambda way: systems.change("arithmetic", arithmetic=way)),
        )
    return index


@_tab
def ranges(system: SystemModel) -> None:
    index = _options(system)
    try:
        found = fuzzy(system)
    except InputError:
        long_table(wording.index_rows(system), "results")
        raise
    left, right = st.columns([7, 3], gap="medium")
    with left:
        _figure(membership_chart(system, [found], [index]), "membership", 290)
        alpha = st.slider(
            f"{wording.ALPHA} for a cautious time between failures",
            0.0,
            1.0,
            0.5,
            0.05,
            key="system_alpha",
            persist_state="session",
            help="0 allows for the whole spread, and 1 for none of it.",
        )
        st.markdown(f"**{text.plain(wording.cautious(system, alpha))}**")
    with right:
        long_table(wording.alpha_rows(found, index), "alpha-cuts")
    long_table(wording.index_rows(system, found), "results")


@_tab
def spreads(system: SystemModel) -> None:
    index, found = _options(system), wording.compared(system)
    _figure(membership_chart(system, found, [index]), "spreads", 290)
    long_table(wording.spread_rows(system, found), "spreads")
    st.caption("The defuzzified time between failures tends to rise with the spread, so it is not a cautious figure.")


@_tab
def inspection(system: SystemModel) -> None:
    study, item = state.study(), systems.current()
    policies = from_assets.policies(study, item)
    if not policies:
        first = "" if study.assets else "Add an asset on the Intervals page. "
        st.info(
            f"{first}To see what inspection does for this system, choose an asset in a component's "
            "'Rate from asset' column, under Components."
        )
        return
    without = policies.get(from_assets.UNINSPECTED)
    if without:
        st.markdown(f"**{text.plain(wording.inspection_effect(without, system))}**")
    if all(each.has_rates for each in policies.values()):
        _figure(inspection_chart(system.name, policies), "inspection", 190)
    text.table(wording.policy_rows(policies))
    text.table(from_assets.rate_rows(study, item))
