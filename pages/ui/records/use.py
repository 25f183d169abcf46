"""'Use these inputs': what an estimate does to an asset, and the link that keeps the asset following it."""

from dataclasses import replace
from typing import Any

import streamlit as st

from forewarn import charts, delay_time
from forewarn.delay_time import NEEDS, QUANTITIES, Advice, wording
from forewarn.errors import InputError
from forewarn.estimation.estimate import Estimate, Method
from forewarn.estimation.history import History
from forewarn.estimation.opinion.wording import amount, link_rows
from forewarn.study import Asset, Link, advice_for, edits, estimate_for, from_records, resolve
from forewarn.units import listed, some
from ui.kit import fields, figures, forms, state, text
from ui.records import events

_NEW = ""
_NEEDED = ("defect_rate", "mean_delay", *NEEDS["downtime"])
_INTERVAL_THEN = replace(
    QUANTITIES["current_interval"],
    positive=False,
    help="The records show no inspections. If there were any, say how often: the breakdowns are then only the "
    "defects that they missed. Blank or 0 if there were none.",
)


def show(method: Method, *, before: tuple[str, History] | None = None) -> None:
    """`before` is a named version of the history, to draw beside this one in place of the asset's typed inputs."""
    study, history = state.study(), events.history()
    link = from_records.link_to(history, method)
    try:
        estimate = estimate_for(study, link)
    except InputError as error:
        st.info(text.plain(error.problems[0].message))
        stranded(method)
        return
    st.subheader("What this means for inspection", anchor=False)
    left, right = st.columns([9, 11], gap="medium")
    with left:
        old = _target(link)
        text.table(link_rows(estimate, old.setup.inputs if old else None))
        try:
            asset = edits.with_estimate(study, old or _new_asset(history, method, estimate), link)
        except InputError as error:
            right.info(text.plain(error.problems[0].message))
            return
        _buttons(old, asset, link)
    with right:
        others = {}
        if before:
            others[before[0]] = advice_for(edits.put_item(study, before[1]), asset.setup)
        elif old:
            others["Typed"] = advice_for(study, asset.setup.without_links(from_records.own_links(asset, link)))
        after = advice_for(study, asset.setup)
        _effect(asset.name, after, {name: each for name, each in others.items() if each.inputs != after.inputs}, method)
        text.cautions([*resolve(study, asset.setup).notices, *wording.record_cautions(after, study.units)])


def followers(method: Method) -> None:
    """Beside what can be changed, so that nobody moves other assets' advice unawares."""
    same, others = from_records.followers(state.study(), from_records.link_to(events.history(), method))
    if same or others:
        st.caption(text.plain(f"A change here moves the advice for {some([each.name for each in (*same, *others)])}."))


def stranded(method: Method) -> None:
    """For when there is no estimate just now."""
    same, _ = from_records.followers(state.study(), from_records.link_to(events.history(), method))
    if same:
        text.cautions([f"Until there is an estimate, typed values stand for {some([each.name for each in same])}."])


def _target(link: Link) -> Asset | None:
    """Each selection has a choice of its own: the asset for one machine is not offered for the next."""
    study = state.study()
    names = {_NEW: "A new asset"} | {each.id: each.name for each in study.assets}
    place = f"target-{link.model_dump_json()}"
    linked, _ = from_records.followers(study, link)
    usual = linked[0].id if linked else _NEW
    wanted = st.session_state.get(place, usual)
    target = wanted if wanted in names else usual
    bound = state.bound(f"{link.method}-asset", target, lambda choice: st.session_state.update({place: choice}))
    st.selectbox("Use them for", names, format_func=names.__getitem__, **bound)
    return study.asset(target)


def _new_asset(history: History, method: Method, estimate: Estimate) -> Asset:
    """Ask for what the estimate lacks, starting from what the history's other estimates say."""
    study = state.study()
    scope = f"{history.id}/{study.time_unit}"
    typed: dict[str, Any] = st.session_state.setdefault(f"new-asset-{scope}", {})
    known = from_records.said_elsewhere(study, history, method)
    if estimate.current_interval:
        known.pop("current_interval", None)
    linked = set(estimate.gives)
    counts_link = from_records.counts_for(study, history, method, estimate)
    if counts_link:
        counts = estimate_for(study, counts_link)
        linked |= set(counts.gives)
        interval = counts.current_interval or estimate.current_interval
        estimate = estimate.but(recorded=counts.recorded, current_interval=interval)
    given = linked | estimate.changes().keys()
    borrowed = [name for name in QUANTITIES if known.get(name) and name not in given and name not in typed]
    known |= typed
    missing = {name: replace(QUANTITIES[name], optional=False) for name in _NEEDED if name not in linked}

    def apply(name: str, value: float | None, save: bool) -> None:
        fault = missing[name].fault(value)
        if fault:
            raise InputError(fault)
        typed[name] = value

    if estimate.calibrates and not estimate.current_interval:
        missing["current_interval"] = _INTERVAL_THEN
    if missing:
        st.caption("A new asset also needs:")
        known |= {name: float(f"{known[name]:.4g}") for name in missing if name in borrowed}
        rows = [fields.Field(quantity, known.get(name), slider=False) for name, quantity in missing.items()]
        fields.panel(f"{method}_missing", rows, apply, scope=scope)
    if borrowed:
        values = (f"{QUANTITIES[name].label.lower()} {amount(name, known[name], study.units)}" for name in borrowed)
        st.caption(text.plain(f"Taken from this history's other estimates: {listed(values)}."))
    blank = [f"'{missing[name].label}'" for name in _NEEDED if name in missing and known.get(name) is None]
    if blank:
        raise InputError(f"Enter {listed(blank)} to see the best interval, or choose one of the study's assets.")
    asset = edits.asset_from(study, from_records.name_for(study, history), estimate, known)
    return edits.with_estimate(study, asset, counts_link) if counts_link else asset


def _buttons(old: Asset | None, asset: Asset, link: Link) -> None:
    def use() -> None:
        state.edit_asset(asset, "use of these inputs")
        state.select(asset.id)

    def unlink() -> None:
        state.edit_asset(edits.without_links(asset, from_records.own_links(asset, link)), "unlinking")

    study = state.study()
    same, others = from_records.followers(study, link)
    if old is None or old not in same or resolve(study, old.setup).sources != resolve(study, asset.setup).sources:
        if old in others:
            st.caption(text.plain(f"{asset.name} rests on another selection of these records. This would replace it."))
        about = "The asset follows this estimate from now on, and its ranges reach the Sensitivity page."
        if st.button("Use these inputs", type="primary", key=f"{link.method}-use", help=about):
            forms.attempt(use)
        return
    st.success(text.plain(f"{asset.name} uses these inputs, and follows them when they change."))
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Open on Intervals", icon=":material/arrow_forward:", key=f"{link.method}-open"):
            state.select(asset.id)
            st.switch_page("intervals.py")
        if st.button("Unlink", type="tertiary", key=f"{link.method}-unlink", help="Go back to the typed values."):
            forms.attempt(unlink)


def _effect(name: str, advice: Advice, others: dict[str, Advice], key: str) -> None:
    units = state.study().units
    shifts = [wording.shift(name, other, advice, units) for other in others.values()]
    if advice.undecided or advice.contradicted:
        shifts = [wording.changes(advice, units)]
    elif advice.recommended_interval is None:
        shifts = [each for each, other in zip(shifts, others.values(), strict=True) if other.recommended_interval]
    st.markdown(f"**{text.plain(wording.headline(advice, units))}** {text.plain(' '.join(shifts))}")
    records = wording.records_note(advice, units)
    if records:
        st.markdown(text.plain(records))
    curve = delay_time.deciding_curve(advice.inputs)
    chart = charts.curves_chart(name, advice, units, curves=[curve], overlays=others)
    figures.show(chart, key=f"{key}_effect", height=300)
