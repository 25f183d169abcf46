"""A chart on the page, its downloads, and its way into the report."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from forewarn import charts
from forewarn.errors import InputError
from ui.kit import component, live, state

Pick = Callable[[str, int], None]  # gets the name of the mark that was clicked, and which of its bars or dots


def draw(
    chart: charts.Chart,
    *,
    key: str,
    height: int = 420,
    pick: Pick | None = None,
    last_leads: bool = False,
    handles: Mapping[str, str] | None = None,
) -> None:
    """`handles` names the vertical lines that can be dragged, each with the field that it moves."""
    live.figure_layouts()[key] = height, last_leads
    data = {
        "key": key,
        "figure": charts.to_plotly_json(chart, height, last_leads),
        "description": f"{chart.title}. {chart.subtitle}",
        "handles": handles or {},
        "picks": bool(pick),
    }

    def picked() -> None:
        clicked = st.session_state[key].get("picked")
        if pick and clicked:
            pick(clicked["mark"], clicked["place"])

    listening: dict[str, Any] = {"on_picked_change": picked} if pick else {}
    component.mount(
        "kit/figure", after=("kit/sketch", "kit/first_look"), isolate_styles=False, key=key, data=data, **listening
    )


def diagram(chart: charts.Chart, *, key: str) -> None:
    """On a phone it scrolls sideways: squeezed, its names would run into each other."""
    with st.container(key=f"diagram_{key}", gap=None):
        st.html('<span class="fw-sideways">Scroll sideways for the rest.</span>')
        draw(chart, key=key, height=max(100, (chart.height or 0) + 32))


def show(chart: charts.Chart | None, key: str, height: int, pick: Pick | None = None) -> None:
    """With its downloads beneath it."""
    if chart:
        draw(chart, key=key, height=height, pick=pick)
        with st.container(horizontal=True, horizontal_alignment="right"):
            downloads(chart, key=key)


def downloads(chart: charts.Chart, *, key: str) -> None:
    with st.container(horizontal=True, gap="small", width="content"):
        for kind, media_type in charts.MEDIA_TYPES.items():
            st.download_button(
                kind.upper(),
                partial(charts.to_file, chart, kind),  # built on the click, not on every redraw
                f"{charts.file_stem(chart.title)}.{kind}",
                media_type,
                key=f"{key}-{kind}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:" if kind == "png" else None,  # one serves all three, and keeps the row short
            )
        if st.button("Add to report", key=f"{key}-report", type="tertiary", icon=":material/add:"):
            _add_to_report(chart)


def _add_to_report(chart: charts.Chart) -> None:
    from forewarn.reports import choices  # only on the click: it would slow the first chart

    try:
        state.edit(choices.with_chart(state.study(), chart), "addition to the report")
    except InputError as error:
        state.toast(str(error))
    else:
        state.toast("Added to the report, as it stands now.", icon=":material/check:")
    st.rerun()  # the whole page, so that Undo and the address follow
