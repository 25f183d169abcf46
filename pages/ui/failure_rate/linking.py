"""Which of the selected asset's inputs the network sets, by which method, and to what effect."""

from typing import Literal

import streamlit as st

from forewarn import bayes
from forewarn.errors import InputError
from forewarn.study import Link, edits
from forewarn.units import some
from ui.failure_rate.editing import model
from ui.kit import link_effect, state

Links = dict[str, Link]
Method = Literal["calibrated", "delay-rate"]
METHODS: dict[Method, str] = {"calibrated": "Calibrated", "delay-rate": "MTBF as warning time"}
_HELP = (
    "*Calibrated* finds the warning time that would give this failure rate under today's interval. "
    "*MTBF as warning time* is the published study's shortcut."
)


def links() -> Links:
    found = {name: Link(source="network", item=model().id) for name in map(str, model().drivers)}
    if model().failure_node:
        found["mean_delay"] = _linked() or Link(source="network", item=model().id, method=_method())
    return found


def cautions() -> list[str]:
    """About assets that follow the network, whichever of them is selected."""
    if model().failure_node:
        return []
    following = []
    for asset in state.study().assets:
        link = asset.setup.from_source("network").get("mean_delay")
        if link and link.item == model().id:
            following.append(asset.name)
    if not following:
        return []
    return [f"Until a failure state is marked, this network does not set the warning time of {some(following)}."]


def effect() -> None:
    found = links()
    if not found or not state.study().assets:
        st.caption("Once there is a failure state and an asset, this shows what the network does to its interval.")
        return
    link, method = st.columns(2)
    with link:
        link_effect.controls(found, key="network")
    if model().failure_node:
        with method:
            _choose_method()
    if _can_be_solved():
        link_effect.chart(found, key="network_effect", height=360)


def _can_be_solved() -> bool:
    try:
        bayes.beliefs(model().network, model().evidence)
    except InputError:  # the headline says why
        return False
    return True


def _choose_method() -> None:
    def switch(method: Method) -> None:
        st.session_state.network_method = method
        link = _linked()
        if link:
            state.edit_asset(
                edits.with_links(state.asset(), {"mean_delay": link.but(method=method)}), "change of method"
            )

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Method", help=_HELP, width="content")
        st.segmented_control(
            "Method",
            METHODS,
            format_func=METHODS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **state.bound("network_method_choice", _method(), switch),
        )


def _linked() -> Link | None:
    link = state.asset().setup.from_source("network").get("mean_delay") if state.study().assets else None
    return link if link and link.item == model().id else None


def _method() -> Method:
    link = _linked()
    chosen = link.method if link else st.session_state.get("network_method")
    return "delay-rate" if chosen == "delay-rate" else "calibrated"
