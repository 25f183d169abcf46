"""The tab that feeds a machine's breakdowns to an asset."""

import streamlit as st

from forewarn.study import Asset, Study, from_stop_log
from ui.kit import link_effect, state, text


def show() -> None:
    study = state.study()
    machines = from_stop_log.machines(study)
    if not machines:
        st.info("No machine has a count of its breakdowns yet. Log the stops, or give the failures in each shift.")
        return
    if not study.assets:
        st.info(link_effect.sentence({}))
        return
    asset, names = state.asset(), list(machines)
    own = [*(link.machine for link in asset.setup.links.values()), study.tree.labels.get(asset.equipment or "")]
    linked = next((name for name in own if name in machines), None)
    left, right = st.columns([2, 3])
    with left:
        with st.container(horizontal=True):
            assets = {each.id: each.name for each in study.assets}
            place = names.index(linked) if linked else 0
            machine = st.selectbox("Machine", names, place, key=f"stop-link-machine-{asset.id}")
            st.selectbox(
                "Asset", assets, format_func=assets.__getitem__, **state.bound("stop-link-to", asset.id, state.select)
            )
        links = from_stop_log.links(machine)
        st.markdown(text.plain(from_stop_log.summary(machine, machines[machine])))
        text.table(from_stop_log.table(study, asset.setup, links))
        st.markdown(text.plain(from_stop_log.beside_records(study, asset.setup, links)))
        elsewhere = _elsewhere(study, asset, machine)
        text.cautions([*elsewhere, *from_stop_log.doubts(study, asset.setup, links)], unfolded=bool(elsewhere))
        link_effect.controls(links, key="stop-link")
        st.caption(
            "Inspections catch some defects, so there are more defects than breakdowns. The defect rate is the one "
            "that gives the recorded breakdowns at today's interval, or with none. Both inputs follow new records."
        )
    with right:
        st.markdown(f"**{text.plain(link_effect.sentence(links))}**")
        link_effect.chart(links, key="stop-link-effect", height=300)


def _elsewhere(study: Study, asset: Asset, machine: str) -> list[str]:
    """The tab opens on the first machine if the asset's own has no stops, and that is easy to miss."""
    above = [study.tree.labels[each.id] for each in study.tree.lineage(asset.equipment)]
    if not above or machine in above:
        return []
    return [f"{asset.name} is not part of {machine}. Link them only if these breakdowns are really its own."]
