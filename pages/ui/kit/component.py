"""Browser-side widgets, each a script and a style sheet under `ui`."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

# The data goes inside a tuple. Streamlit would load pandas to look into a dictionary, and so delay the first chart.
_UNWRAP = "\nexport default (component) => drawComponent({ ...component, data: component.data[0] });"


@cache
def _source(name: str) -> str:
    """Without its indents and its lines of comment, since Streamlit sends it again with every change of the data."""
    written = (Path(__file__).parents[1] / name).read_text(encoding="utf-8")
    lines = [line.strip() for line in written.splitlines()]
    return "\n".join(line for line in lines if line and not line.startswith("//"))


def mount(
    name: str, *, data: Mapping[str, Any], after: Sequence[str] = (), isolate_styles: bool = True, **arguments: Any
) -> None:
    """The scripts in `after` go before its own, as one module: a component cannot import files."""
    script = "\n".join(_source(f"{each}.js") for each in (*after, name))
    script = script.replace("export default function (", "function drawComponent(") + _UNWRAP
    # Registered on each use: the registry belongs to the running app, and outlives no restart of it.
    widget = st.components.v2.component(
        Path(name).name, js=script, css=_source(f"{name}.css"), isolate_styles=isolate_styles
    )
    widget(data=(data,), **arguments)
