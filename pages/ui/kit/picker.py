"""Boxes that pick the machines, the failure modes and the period of a history."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from forewarn.errors import InputError
from forewarn.estimation.history import History
from forewarn.names import match_key, natural_order
from forewarn.orders import machines_in
from forewarn.plant import Selection
from ui.kit import state, text


def selection(
    key: str, history: History, shown: Selection, on_change: Callable[[Selection], None], *, by_machine: bool = True
) -> None:
    def change(name: str, value: Any) -> None:
        try:
            on_change(shown.but(**{name: value}))
        except InputError as error:
            st.session_state[f"{key}-refused"] = error

    def bound(name: str, value: Any) -> dict[str, Any]:
        return state.bound(f"{key}-{name}", value, partial(change, name))

    events = history.events
    machines = machines_in(events, history.rules.names).names
    if by_machine and len(machines) > 1:
        wanted = set(map(match_key, shown.machines))
        st.multiselect(
            "Machines",
            sorted(machines, key=natural_order),
            placeholder=f"All {len(machines):,}",
            help="Those picked are taken together, so pick only like machines.",
            **bound("machines", [name for name in machines if match_key(name) in wanted]),
        )
    modes = {word: f"{word or '(blank)'} ({rows:,})" for word, rows in events.tally("mode").items()}
    if len(modes) > 1:
        st.multiselect(
            "Failure modes to leave out",
            modes,
            format_func=modes.__getitem__,
            placeholder="None",
            help="Such as routine work booked as a repair.",
            **bound("modes_left_out", [each for each in shown.modes_left_out if each in modes]),
        )
    if events.dated:
        for name, label in (("since", "First day"), ("until", "Last day")):
            day = bound(name, getattr(shown, name))
            st.date_input(label, None, "1900-01-01", "2200-01-01", format="YYYY-MM-DD", width=155, **day)
    refusal = st.session_state.pop(f"{key}-refused", None)
    if refusal:
        text.error(refusal)
