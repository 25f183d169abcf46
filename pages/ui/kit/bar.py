"""The bar above every page: its item, the selected equipment, import and undo. And what an empty page offers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from forewarn.features import FEATURES
from forewarn.records import new_id
from forewarn.store import BLANK
from forewarn.study.examples import EXAMPLES, OPENING
from ui.kit import forms, state, text
from ui.kit.items import Items

_LONGEST_CHIP = 18
_MOST_LISTED = 2000


@dataclass(frozen=True)
class Way:
    """A way for the user's own data to come in."""

    label: str
    run: Callable[[], None]  # usually opens a dialog
    icon: str = "add"


FORM = Way("", lambda: None)  # for an empty page that shows its own form


def show(
    items: Items[Any] | None = None,
    *,
    has_data: bool | None = None,
    follows: str = "",
    start: Way | None = None,
    importer: Callable[[], None] | None = None,
    tools: Callable[[], None] | None = None,
) -> bool:
    """Says whether the page has anything to show. `tools` are its own buttons, for when it has.

    A page with no `items` names in `follows` the study's field that it narrows to the selected equipment.
    """
    if has_data is None:
        has_data = items is None or bool(items.all())
    _find_an_example(has_data)
    if items and not start:
        start = Way("New" if has_data else f"Start a new {items.noun}", lambda: _new(items))
    ways = []
    if start and start is not FORM:
        ways.append(start)
    if importer:
        ways.append(Way("Import", importer, "upload"))
    with st.container(horizontal=True, vertical_alignment="center", key="top_bar"):
        if has_data:
            _buttons(items, ways)
            if tools:
                tools()
        st.space("stretch")
        field = items.field if items else follows
        _selected_equipment(state.about(field) if has_data else None)
        with st.container(horizontal=True, width="content"):  # so that they wrap as a pair
            _undo_buttons()
    if not has_data:
        _offers(ways, has_form=start is FORM)
    return has_data


def _find_an_example(has_data: bool) -> None:
    """Someone who is looking through the examples is never left on an empty page."""
    workspace = state.workspace()
    is_picked = st.session_state.pop("example_picked", False)
    if has_data or not workspace.is_example:
        return
    if is_picked:
        st.switch_page(f"{EXAMPLES[workspace.id].home}.py")
    workspace.open(FEATURES[state.feature()].example)
    st.rerun()


def _buttons(items: Items[Any] | None, ways: list[Way]) -> None:
    if items:
        _menu(items)
    for way in ways[:1]:
        _way_in(way, "tertiary")
    if items:
        _item_buttons(items)
    for way in ways[1:]:
        _way_in(way, "tertiary")


def _way_in(way: Way, look: Any) -> None:
    """From an example it leads to an empty study, so that the user's data and the example's never meet."""
    is_pressed = st.button(way.label, icon=f":material/{way.icon}:", type=look)
    if is_pressed and state.workspace().is_example:
        state.workspace().open(BLANK)
        st.session_state.way_in = way.icon
        st.rerun()
    if is_pressed or st.session_state.get("way_in") == way.icon:
        st.session_state.way_in = None
        way.run()


def _offers(ways: list[Way], *, has_form: bool) -> None:
    feature = FEATURES[state.feature()]
    text.headline(f"{feature.title}: nothing here yet.", feature.purpose)
    with st.container(horizontal=True, vertical_alignment="center"):
        for way in ways:
            is_main = way is ways[0] and not has_form  # a form has a main button of its own
            _way_in(way, "primary" if is_main else "secondary")
        example_button()


def _menu(items: Items[Any]) -> None:
    """With equipment selected, it lists the items about that. Of thousands, it lists those on nearby machines."""
    current = items.current()
    about = set(state.about(items.field) or ())
    listed = items.all()
    equipment = state.study().tree.get(getattr(current, "equipment", None))
    if about:
        listed = tuple(each for each in listed if each.id in about or each is current)
    elif equipment and equipment.parent and len(listed) > _MOST_LISTED:
        nearby = state.study().tree.within(equipment.parent)
        listed = tuple(each for each in listed if each.equipment in nearby)

    def select(name: str) -> None:
        items.select(next((each.id for each in items.all() if each.name == name), current.id))

    st.selectbox(
        items.noun.capitalize(),
        [each.name for each in listed],
        label_visibility="collapsed",
        width=260 if state.equipment() else 320,
        **state.bound(f"{items.field}_choice", current.name, select),
    )


def _item_buttons(items: Items[Any]) -> None:
    item, noun = items.current(), items.noun

    def copy() -> None:
        items.put(item.but(id=new_id(), name=items.unused(f"{item.name} copy")), f"copy of the {noun}")

    @st.dialog(f"Rename this {noun}")
    def rename() -> None:
        forms.ask_name(item.name, f"Rename {noun}", lambda name: items.change("renaming", name=name), key=item.id)

    st.button("Copy", icon=":material/content_copy:", type="tertiary", on_click=copy)
    if st.button("Rename", icon=":material/edit:", type="tertiary"):
        rename()
    effect = f"Delete this {noun}, and any links to it. Undo brings it back."
    st.button("Delete", icon=":material/delete:", type="tertiary", on_click=state.delete, args=(item,), help=effect)


def _new(items: Items[Any]) -> None:
    def create(name: str) -> None:
        items.put(items.blank(name), f"new {items.noun}")

    @st.dialog(f"New {items.noun}")
    def dialog() -> None:
        forms.ask_name(items.unused(""), f"Create {items.noun}", create, key="new_item")

    dialog()


def _selected_equipment(about: list[str] | None) -> None:
    equipment = state.equipment()
    if equipment is None or about is None:
        return
    name = equipment.name if len(equipment.name) <= _LONGEST_CHIP else f"{equipment.name[: _LONGEST_CHIP - 1]}…"
    path = state.study().tree.path(equipment.id)
    scope = f"This page is narrowed to {path}." if about else f"This page has nothing on {path}, so it shows the rest."
    st.button(
        text.plain(name if about else f"None for {name}"),
        icon=":material/close:",
        icon_position="right",
        help=text.plain(f"{scope} Press to select nothing."),
        on_click=state.select_equipment,
        args=(None,),
        key="selected_equipment",
    )


def _undo_buttons() -> None:
    workspace = state.workspace()
    steps = {"Undo": (workspace.undoable, workspace.undo), "Redo": (workspace.redoable, workspace.redo)}
    for label, (change, step) in steps.items():
        st.button(
            label,
            icon=f":material/{label.lower()}:",
            type="tertiary",
            on_click=step,
            disabled=not change,
            help=text.plain(f"{label} {change}") if change else None,
            key=label,
        )


def example_button() -> None:
    st.button(
        "See it in the example",
        icon=":material/science:",
        type="tertiary",
        help="Examples are studies of their own. Yours stays as it is, under Study in the side bar.",
        on_click=state.workspace().open,
        args=(OPENING,),
        disabled=state.workspace().status in ("unsaved", "undecided"),
    )
