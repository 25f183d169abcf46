"""The button that downloads a CSV file, alike on every page."""

from collections.abc import Callable

import streamlit as st


def csv_button(
    label: str, content: bytes | Callable[[], bytes], file_name: str, *, key: str | None = None, disabled: bool = False
) -> None:
    """Content that is given as a function is built on the click, not on every redraw."""
    st.download_button(
        label,
        content,
        file_name,
        "text/csv",
        key=key,
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
        disabled=disabled,
    )
