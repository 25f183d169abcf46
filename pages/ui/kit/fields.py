"""A panel of numeric fields, each an exact box with, if wanted, a slider that reports while it is dragged.

Streamlit's own slider reports only on release, and its number box cannot show what was wrongly typed.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import isclose
from typing import Any, NamedTuple

import streamlit as st

from forewarn.errors import InputError
from forewarn.previews import Question
from forewarn.quantities import Quantity
from forewarn.store import Body
from forewarn.tables import parse_amount, stated_amount
from forewarn.units import SPANS, Units, figure
from ui.kit import component, live, outbox, state

# (field, value, save) -> raises InputError to refuse the value. `save` is false in mid-drag, if there is no preview.
Apply = Callable[[str, float | None, bool], None]


@dataclass(frozen=True)
class Field:
    quantity: Quantity
    value: float | None
    colour: str = ""
    note: str = ""  # about a value that is allowed but unusual
    source: str = ""  # where a linked value comes from; it can then be changed only as a what-if
    slider: bool = True
    is_assumed: bool = False
    is_folded: bool = False
    is_what_if: bool = False
    grip_supposes: bool = False  # dragging it on a chart is a what-if, though it is not linked


class Entry(NamedTuple):
    """A value that is not saved yet."""

    name: str
    value: float | None
    is_dragged: bool
    is_what_if: bool


@dataclass(frozen=True)
class Linking:
    """What can be done with a linked field, which each of these is given the name of."""

    suppose: Apply
    keep: Callable[[str], None]
    drop: Callable[[str], None]
    unlink: Callable[[str], None]


@dataclass
class _Refusal:
    body: Body  # of the letter
    message: str
    over: float | None  # the stored value. When that changes, the text is forgotten.
    is_disputed: bool = False  # it waits for the typist's choice, so it is not tried again


@dataclass
class _PanelMemory:
    scope: str = ""
    refused: dict[str, _Refusal] = field(default_factory=dict)
    # Chosen when a field is first shown. If it followed the value, a bare number would change its meaning.
    time_units: dict[str, str] = field(default_factory=dict)
    last: int = 0  # the number of the last letter, so that a drag's late report cannot follow its release

    @property
    def unsaved(self) -> int:
        return len(self.refused)

    def discard(self) -> None:
        self.refused = {}


def panel(
    key: str,
    fields: Sequence[Field],
    apply: Apply,
    *,
    scope: str = "",
    linking: Linking | None = None,
    preview: Callable[[Entry], live.Frame] | None = None,
    columns: int = 1,
) -> None:
    """`scope` names what the fields belong to: text that was refused is forgotten when it changes.

    With a `preview`, a drag asks for that. Without, it reruns the fragment that the panel is in.
    """
    memory = outbox.kept(key, "Inputs", _PanelMemory)
    units = state.study().units
    by_name = {each.quantity.name: each for each in fields}
    _bring_up_to_date(memory, f"{scope} {units.time}", by_name)

    def enter(body: Body, save: bool) -> bool:
        name, shown = body["name"], by_name[body["name"]]
        store = linking.suppose if linking and body.get("supposed") else apply
        try:
            store(name, _value(body, shown, units), save)
        except InputError as error:
            memory.refused[name] = _Refusal(body, error.problems[0].message, shown.value)
            return False
        memory.refused.pop(name, None)
        if not shown.value or stated_amount(body["text"], shown.quantity, units) is not None:
            memory.time_units.pop(name, None)
        return True

    def enter_refused() -> None:
        """A longest interval may be fine now that the shortest has changed, and then so may a third value."""
        again = [each.body for each in memory.refused.values() if not each.is_disputed]
        if any(enter(body, save=True) for body in again):
            enter_refused()

    def take(kind: str, body: Body) -> None:
        name, shown = body["name"], by_name[body["name"]]
        if kind in ("keep", "drop", "unlink") and linking:
            getattr(linking, kind)(name)
        elif kind == "discard":
            memory.refused.pop(name, None)
        elif kind == "disputed" or body.get("was", shown.value) != shown.value:
            theirs = _shown(shown, shown.quantity.worth(_time_unit(body), units))
            message = f"Someone has just changed this to {theirs}. Enter keeps yours, and Escape theirs."
            memory.refused[name] = _Refusal(body, message, shown.value, is_disputed=True)
        elif enter(body, save=True):
            enter_refused()

    def receive(kind: str, bodies: list[Body]) -> None:
        for body in bodies:
            memory.last = body["after"] + 1
            if body["name"] in by_name:
                take(kind, body)

    def follow_drag() -> None:
        drag = st.session_state[key].get("drag")
        if drag and drag["scope"] == scope and drag["after"] >= memory.last and drag["name"] in by_name:
            enter(drag, save=False)

    drag = st.session_state.get(key, {}).get("drag")
    data = outbox.expect(key, scope, receive, lasting=True) | {
        "rows": tuple(_row(each, memory, units, bool(linking)) for each in fields),
        "dragged": drag and drag["id"],
        "ticket": preview and live.offer(key, lambda question: preview(_entry(question, by_name, units))),
        "columns": columns,
    }
    scripts = ("kit/outbox", "kit/live", "kit/field")
    component.mount("kit/fields", after=scripts, key=key, data=data, on_drag_change=follow_drag)


def _bring_up_to_date(memory: _PanelMemory, scope: str, by_name: Mapping[str, Field]) -> None:
    if memory.scope != scope:
        memory.scope = scope
        memory.refused = {}
        memory.time_units = {}
    for name, refusal in list(memory.refused.items()):
        if name not in by_name or by_name[name].value != refusal.over:
            del memory.refused[name]


def _time_unit(body: Mapping[str, Any]) -> str:
    """The one that stood beside the box when it was typed in."""
    return str(body["timeUnit"]) if body.get("timeUnit") in SPANS else ""


def _value(body: Mapping[str, Any], shown: Field, units: Units) -> float | None:
    return parse_amount(body.get("text", ""), shown.quantity, units, _time_unit(body))


def _entry(question: Question, by_name: Mapping[str, Field], units: Units) -> Entry:
    name = question.get("name", "")
    if name not in by_name:
        raise InputError("That is not an input of this page.")
    value = _value(question, by_name[name], units)
    fault = by_name[name].quantity.fault(value)
    if fault:
        raise InputError(fault)
    return Entry(name, value, is_dragged=bool(question.get("dragged")), is_what_if=bool(question.get("supposed")))


def _shown(shown: Field, worth: float) -> str:
    if shown.value is None:
        return ""
    value = shown.value / worth
    # A value that was worked out has more digits than its box has room for, or than anyone could know.
    whole_digits = len(f"{value:.0f}")
    is_endless = not isclose(float(f"{value:.10g}"), value, rel_tol=1e-12)
    if shown.source or is_endless or worth != 1:
        return figure(value, max(4, whole_digits))
    return f"{value:,.10g}"


def _row(shown: Field, memory: _PanelMemory, units: Units, can_suppose: bool) -> dict[str, Any]:
    quantity = shown.quantity
    refused = memory.refused.get(shown.quantity.name)
    time_unit = memory.time_units.setdefault(quantity.name, quantity.natural(shown.value, units))
    worth = quantity.worth(time_unit, units)
    usual_span = (0, 1) if quantity.kind == "share" else None
    usual_lowest = 1e-12 if quantity.positive else 0
    return {
        "name": quantity.name,
        "label": quantity.label,
        "unit": quantity.unit_in(time_unit, units),
        "timeUnit": time_unit,
        "worth": worth,
        "unitFirst": quantity.kind == "money",
        "help": quantity.help,
        "value": shown.value,
        "text": refused.body["text"] if refused else _shown(shown, worth),
        "error": refused.message if refused else "",
        "disputed": bool(refused and refused.is_disputed),
        "note": shown.note,
        "source": shown.source,
        "locked": bool(shown.source) and not can_suppose,
        "whatIf": shown.is_what_if,
        "gripSupposes": shown.grip_supposes,
        "colour": shown.colour,
        "slider": shown.slider,
        "assumed": shown.is_assumed,
        "folded": shown.is_folded,
        "span": quantity.span or usual_span,
        "lowest": (quantity.lowest or usual_lowest) / worth,
        "highest": quantity.highest / worth,
        "reach": min(quantity.highest, 1000 if quantity.kind.startswith("money") else 1),  # for a slider at 0
    }
