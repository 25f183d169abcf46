"""Browser-side widgets, each a script and a style sheet under `ui`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from forewarn.records import new_id


@cache
def _source(name: str) -> str:
    """Without its indents and its lines of comment, since Streamlit sends it again with every change of the data."""
    written = (Path(__file__).parents[1] / name).read_text(encoding="utf-8")
    lines = [line.strip() for line in written.splitlines()]
    return "\n".join(line for line in lines if line and not line.startswith("//"))


@dataclass
class _Versions:
    """Numbers each component's data. The number rises only with a change, so that the same data is not sent again."""

    session: str = field(default_factory=new_id)
    latest: dict[str, tuple[int, int]] = field(default_factory=dict)  # by key: the data's hash, and its number

    def number_of(self, key: str, data: Mapping[str, Any]) -> int:
        digest = hash(repr(data))
        known, number = self.latest.get(key, (None, 0))
        if digest != known:
            number += 1
            self.latest[key] = digest, number
        return number


def mount(
    name: str,
    *,
    key: str,
    data: Mapping[str, Any],
    after: Sequence[str] = (),
    isolate_styles: bool = True,
    **arguments: Any,
) -> None:
    """The scripts in `after` go before its own, as one module: a component cannot import files."""
    script = "\n".join(_source(f"{each}.js") for each in (*after, name))
    script = script.replace("export default function (", "function drawComponent(")
    script += "\n" + _source("kit/component.js")
    # Registered on each use: the registry belongs to the running app, and outlives no restart of it.
    widget = st.components.v2.component(
        Path(name).name, js=script, css=_source(f"{name}.css"), isolate_styles=isolate_styles
    )
    versions: _Versions = st.session_state.setdefault("component-versions", _Versions())
    # In a tuple: Streamlit would load pandas to look into a dictionary, and so delay the first chart.
    widget(data=(data, f"{versions.session} {key}", versions.number_of(key, data)), key=key, **arguments)
