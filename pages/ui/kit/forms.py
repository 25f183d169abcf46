"""Small forms that ask before something is created or renamed."""

from collections.abc import Callable

import streamlit as st

from forewarn.errors import InputError
from forewarn.quantities import Quantity
from forewarn.tables import parse_amount
from ui.kit import state, text

_WITH_A_UNIT = {"time": "Or with a unit: 2 h, 3 weeks", "rate": "Or with a unit: 4 a year"}


def attempt(action: Callable[[], None]) -> None:
    """Do it and close the dialog, or say why not and keep what was typed."""
    try:
        action()
    except InputError as error:
        text.error(error)
    else:
        st.rerun()


def ask_name(name: str, button: str, action: Callable[[str], None], *, key: str) -> None:
    with st.form(key, border=False):
        typed = st.text_input("Name", name)
        if st.form_submit_button(button, type="primary"):
            attempt(lambda: action(typed))


def number_box(quantity: Quantity, *, key: str) -> Callable[[], float | None]:
    """A box in a form. The function returned reads it; a fault shows beside the box and reads as None."""
    title = text.plain(quantity.title(state.study().units))
    typed = st.text_input(title, key=key, help=quantity.help, placeholder=_WITH_A_UNIT.get(quantity.kind))
    beside = st.empty()

    def read() -> float | None:
        try:
            value = parse_amount(typed, quantity, state.study().units)
            fault = quantity.fault(value)
            if fault:
                raise InputError(fault)
        except InputError as error:
            beside.markdown(f":red[{text.plain(str(error))}]")
            return None
        return value

    return read
