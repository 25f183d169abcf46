"""What a source does to the selected asset, shown on the source's own page whether it is linked yet or not."""

from collections.abc import Mapping, Sequence

import streamlit as st

from forewarn import charts
from forewarn.delay_time import QUANTITIES, Curve, is_slow, wording
from forewarn.study import Asset, Link, LinkEffect, Study, edits, effect_of, resolve
from forewarn.units import listed, some
from ui.kit import figures, state, text

Links = Mapping[str, Link]
NO_ASSET = "Add an asset on the Intervals page to see what this does to its interval."


def effect(links: Links) -> LinkEffect:
    return effect_of(state.study(), state.asset().setup, links)


def told(
    study: Study,
    asset: Asset,
    links: Links,
    curves: Sequence[Curve] | None = None,
    *,
    shown: charts.Chart | None = None,
    is_dragged: bool = False,
) -> tuple[str, charts.Chart]:
    """In a sentence and a chart. For a preview, `shown` is the chart that is on the page."""
    axis = shown.panels[0].x if shown else None
    if axis and is_slow(asset.setup.inputs):
        inputs = resolve(study, asset.setup.with_links(links)).inputs
        drawn = [curve for curve in curves or () if curve in inputs.curves] or inputs.curves
        rough, best = charts.rough_chart(inputs, study.units, drawn, axis)
        return " ".join(wording.rough_headline(best, study.units)), rough
    found = effect_of(study, asset.setup, links)
    held = axis if is_dragged else None
    moved = charts.before_after_chart(asset.name, found.before, found.after, study.units, curves=curves, held=held)
    return moved.subtitle, moved


def sentence(links: Links) -> str:
    if not state.study().assets:
        return NO_ASSET
    found = effect(links)
    return wording.shift(state.asset().name, found.before, found.after, state.study().units)


def chart(links: Links, *, key: str, height: int, curves: Sequence[Curve] | None = None) -> None:
    if state.study().assets:
        _, drawn = told(state.study(), state.asset(), links, curves)
        figures.show(drawn, key=key, height=height)


def controls(links: Links, *, key: str, warns: bool = True) -> None:
    """Without `warns`, a link that cannot be used is remarked on only once it has been made."""
    study = state.study()
    if not study.assets or not links:
        return
    asset = state.asset()
    item_id = next(iter(links.values())).item

    def switch(on: bool) -> None:
        change = edits.with_links if on else edits.without_links
        state.edit_asset(change(state.asset(), links), "linking" if on else "unlinking")
        st.rerun()  # the whole page, also from inside a fragment

    with st.container(horizontal=True, vertical_alignment="center"):
        if item_id and len(study.assets) > 1:
            names = {each.id: each.name for each in study.assets}
            st.selectbox(
                "Asset",
                names,
                format_func=names.__getitem__,
                label_visibility="collapsed",
                width=230,
                **state.bound(f"{key}-asset", asset.id, state.select),
            )
        st.toggle(
            text.plain(f"Link to {asset.name}"),
            help=f"Sets {listed(repr(QUANTITIES[name].label) for name in links)}. The typed values are kept.",
            **state.bound(f"{key}-link", asset.setup.has(links), switch),
        )
    others = [each.name for each in study.assets if item_id and each is not asset and each.setup.uses(item_id)]
    if others:
        st.caption(text.plain(f"A change on this page also moves the advice for {some(others)}."))
    if warns or asset.setup.has(links):
        text.cautions(effect(links).notices)
