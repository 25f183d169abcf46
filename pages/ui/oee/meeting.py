"""For the weekly meeting: each machine's worst loss, and the way from a loss to its stops and actions."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from forewarn.charts import oee_week as charts
from forewarn.charts.oee import MOST_BARS
from forewarn.grid import GridTable, Heading
from forewarn.store import corrections
from forewarn.study import Asset, actions, stop_modes
from forewarn.tpm import oee
from forewarn.tpm.oee import LOSSES, week_wording, wording
from forewarn.units import figure
from ui.kit import action_list, figures, grid, state, text
from ui.oee import focus
from ui.oee.views import View

_MOST_MACHINES = 200
_MOST_GROUPS = 8
_MOST_RECORDS = 500
_RECORDS = {
    "machine": Heading("Machine", "fixed"),
    "date": Heading("Day", "date"),
    "shift": Heading("Shift", "fixed"),
    "start": Heading("Start", "clock"),
    "minutes": Heading("Minutes", "result", shown=figure, falling=True),
    "reason": Heading("Reason", "fixed"),
    "component": Heading("Component", "fixed"),
    "note": Heading("Note", "fixed"),
}


def machines(view: View) -> None:
    units = state.study().units
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen, period = _stretch(view)
        worst = oee.worst_losses(view.ledger, chosen)
        st.markdown(text.plain(week_wording.worst_sentence(worst, units)), width="stretch")
    if not worst:
        return
    left, right = st.columns([4, 7], gap="medium")
    with left:
        pick = partial(focus.on_bar, charts.worst_bars(worst))
        height = 130 + 26 * min(len(worst), MOST_BARS)
        figures.show(charts.worst_chart(worst, period, units), "oee_worst", height, pick)
    with right:
        text.table(week_wording.worst_rows(worst[:_MOST_MACHINES], units))
        more = f"The worst {_MOST_MACHINES} of {len(worst):,} machines. " if len(worst) > _MOST_MACHINES else ""
        st.caption(f"{more}Click a bar for the stops behind it, and the machine's actions.")
    if view.week and view.week.parts:
        st.markdown(f"**What changed in the {week_wording.week_name(view.week)}**")
        left, right = st.columns(2, gap="medium")
        with left:
            text.table(week_wording.cause_rows(view.week))
        with right:
            text.table(week_wording.machine_rows(view.week))


def stops_and_actions(view: View) -> None:
    study = state.study()
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen, _ = _stretch(view)
        machine, loss = _choose(view, chosen)
        equipment = stop_modes.equipment_of(study)
        if machine in equipment and st.button("Open the machine", icon=":material/arrow_forward:", type="tertiary"):
            state.select_equipment(equipment[machine])
            st.switch_page("equipment.py")
    if machine:
        chosen = replace(chosen, machines=(machine,))
    having = oee.loss_by_machine(view.ledger, loss, chosen)
    st.markdown(text.plain(week_wording.loss_sentence(loss, having, study.units)))
    if having:
        _behind(view, chosen, loss, sum(each.minutes for each in having))
    names = [machine] if machine else list(oee.rollup(view.ledger, "machine", view.chosen))
    st.markdown(f"**Actions on {text.plain(machine or 'these machines')}**")
    ids = [equipment[name] for name in names if name in equipment]
    new = {"about": loss, "machine": machine} if machine else {"about": loss}
    action_list.show("oee", actions.on_equipment(study, action_list.everything(), *ids), new=new, scope=names)


def _stretch(view: View) -> tuple[oee.Filter, str]:
    """The week of the headline, or all of the chosen period."""
    whole = view.chosen, wording.period_name(view.first, view.last)
    if view.week is None:
        return whole
    name = week_wording.week_name(view.week)
    labels = {"week": wording.group_name(view.week.monday, "week"), "whole": "Whole period"}
    picked = st.segmented_control(
        "Stretch of time",
        labels,
        format_func=labels.__getitem__,
        required=True,
        label_visibility="collapsed",
        **focus.bound("stretch", focus.current().stretch),
    )
    return (view.week.week, name) if picked == "week" else whole


def _choose(view: View, chosen: oee.Filter) -> tuple[str, str]:
    """A machine, or a blank for all, and a loss. Until one is chosen, they are the worst."""
    wanted = focus.current()
    names = list(oee.rollup(view.ledger, "machine", view.chosen))
    worst = oee.worst_losses(view.ledger, chosen)
    options = ["", *names] if len(names) > 1 else names
    machine = wanted.machine
    if machine not in options:
        machine = worst[0].machine if worst else options[0]
    own = [each.loss for each in worst if machine in (each.machine, "")]
    loss = wanted.loss or next(iter(own), "breakdown")
    st.selectbox(
        "Machine with the loss",
        options,
        format_func=lambda name: name or "All machines",
        label_visibility="collapsed",
        width=220,
        **focus.bound("machine", machine),
    )
    st.selectbox(
        "Loss",
        LOSSES,
        format_func=LOSSES.__getitem__,
        label_visibility="collapsed",
        width=220,
        **focus.bound("loss", loss),
    )
    return machine or "", loss


def _behind(view: View, chosen: oee.Filter, loss: str, minutes: float) -> None:
    stops = oee.stops_behind(view.ledger, loss, chosen)
    left, right = st.columns([4, 5], gap="medium")
    if stops.empty:
        records = oee.shifts_behind(view.ledger, loss, chosen)
        title = "Shifts"
        place = left
        note = "No stop is logged for this loss, so these are the shifts in which it was largest."
    else:
        records, title = stops, "Stops"
        place = right
        with left:
            _reasons(oee.stop_groups(stops), loss)
        note = week_wording.stops_note(len(stops), minutes - stops["minutes"].sum())
    first = records.head(_MOST_RECORDS)
    rows = corrections.cells_of(first)
    columns = [name for name in _RECORDS if any(row.get(name) for row in rows.values())]
    if len(chosen.machines) == 1:
        columns.remove("machine")
    if len(records) > _MOST_RECORDS:
        note += f" The {_MOST_RECORDS} longest are listed."
    table = GridTable({name: _RECORDS[name] for name in columns}, list(rows), rows.get, save=lambda _: None)
    with place:
        grid.show(f"oee-behind-{title}", f"{title} behind the loss", table.locked(), height=200, basis=(chosen, loss))
        st.caption(note)


def _reasons(groups: Sequence[oee.StopGroup], loss: str) -> None:
    shown = groups[:_MOST_GROUPS]
    is_failure = loss in ("breakdown", "minor")
    modes = stop_modes.likely_modes(state.study(), shown) if is_failure else {}
    names = {group: mode.name for group, mode in modes.items()}
    with st.container(key="words_reasons"):
        text.table(week_wording.group_rows(groups, names, _MOST_GROUPS))
    with st.container(horizontal=True):
        for mode in {each.id: each for each in modes.values()}.values():
            _mode_button(mode)


def _mode_button(mode: Asset) -> None:
    about = "Open this failure mode, with its task and interval."
    if st.button(text.plain(mode.name), f"oee-mode-{mode.id}", about, icon=":material/arrow_forward:", type="tertiary"):
        state.select(mode.id)
        st.switch_page("intervals.py")
