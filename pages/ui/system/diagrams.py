"""The fault tree, and the Petri net in which to try failures."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forewarn.charts import Chart
from forewarn.charts.system import net_chart, tree_chart
from forewarn.reliability.system import SystemModel, petri
from ui.kit import figures, state, text
from ui.kit.items import systems


def tree(tools: DeltaGenerator) -> None:
    system = systems.current()
    with tools:
        chart = tree_chart(system, _start(system, "tree", folded=bool(tree_chart(system).note)))
        figures.downloads(chart, key="tree-files")
    _draw(chart, "tree")


def net() -> None:
    system = systems.current()
    called, key = petri.names(system), f"failed-{system.id}"
    ids = [each.id for each in system.used if each.fixed is None]
    # Kept apart from the widget, which forgets when its tab closes.
    failed = [each for each in st.session_state.get(f"{key}-kept", ()) if each in ids]
    st.multiselect(
        "Mark components as failed",
        ids,
        format_func=called.__getitem__,
        placeholder="Choose components",
        **state.bound(key, failed, lambda picked: st.session_state.update({f"{key}-kept": picked})),
    )
    answer, reason = petri.verdict(system, failed)
    say = st.error if system.top in petri.marking(system, failed) else st.success
    say(f"**{answer}** {text.plain(reason)}")
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="right"):
        chart = net_chart(system, failed, _start(system, "net", folded=bool(net_chart(system).note)))
        figures.downloads(chart, key="net-files")
    _draw(chart, "net")


def _start(system: SystemModel, key: str, *, folded: bool) -> str | None:
    if not folded:
        return None
    reached = set(system.under_top())
    gates = dict.fromkeys([system.top, *(gate.name for gate in system.gates if gate.name in reached)])
    return st.selectbox(
        "Draw from",
        gates,
        format_func="Draw from {}".format,
        label_visibility="collapsed",
        width=200,
        key=f"{key}-start-{system.id}",
    )


def _draw(chart: Chart, key: str) -> None:
    figures.diagram(chart, key=key)
    with st.container():
        if chart.note:
            st.caption(chart.note)
