"""The open study, and what is selected in it. Pages change it through `edit`; nothing keeps a copy."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from time import monotonic
from typing import Any

import streamlit as st

from forewarn.plant import Equipment
from forewarn.records import Item
from forewarn.store import ANONYMOUS, EXAMPLE, Store, StoreError, Workspace, database_url
from forewarn.study import ITEM_FIELDS, Asset, Study, edits, known, place_of
from forewarn.study.examples import CARBON_BLACK
from forewarn.visitors import COOKIE, person_id
from ui.kit import text

EDITION = "__edition_"  # in the key of a bound widget. saved_text.js knows it too.
_EDITIONS = 8  # then the keys come round again, since Streamlit holds on to each for the whole session
_TOAST_SECONDS = 4  # as long as Streamlit shows one
_ADDRESS = {field: field for field in ITEM_FIELDS.values()} | {"assets": "asset"}  # each one's name in the address


@dataclass
class _Toast:
    words: str
    icon: str | None
    study: Study  # a later edit outdates it
    since: float | None = None


@dataclass
class _Widget:
    value: object
    edition: int = 0
    was_used: bool = False  # since it was last drawn. It then stays the same widget, and keeps the keyboard's focus.
    has_left: bool = False  # the page, though a message from the browser still had its value


class _SentDate(date):
    """One that was sent to its box. The browser's own word for it comes back as a plain date."""


@st.cache_resource(show_spinner=False)
def _store(url: str) -> Store:
    return Store(url)


def _person(store: Store) -> str:
    if st.user.get("is_logged_in"):
        address = str(st.user["email"])
        person = person_id(address.lower())
        with suppress(StoreError):  # the page will say so
            store.set_name(person, str(st.user.get("name") or address))
        return person
    cookie = st.context.cookies.get(COOKIE)
    return person_id(cookie) if isinstance(cookie, str) else ANONYMOUS


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        store = _store(database_url())
        st.session_state.workspace = Workspace(store, st.query_params.get("study"), _person(store))
        # With the carbon-black example's id, an address has always led to its own page.
        st.session_state.example_picked = st.query_params.get("study", EXAMPLE) not in (EXAMPLE, CARBON_BLACK)
        _select_from_address()
    opened: Workspace = st.session_state.workspace
    return opened


def _select_from_address() -> None:
    select_equipment(st.query_params.get("equipment"))
    for field, name in _ADDRESS.items():
        st.session_state[key_of(field)] = st.query_params.get(name) or st.session_state.get(key_of(field))


def key_of(field: str) -> str:
    """Where the session keeps the id of the selected item of one of the study's fields."""
    return f"{_ADDRESS[field]}_id"


def start_run(feature: str) -> None:
    """Catch up with the store, and keep the address pointing at what is on screen."""
    _follow_back()
    workspace().sync()
    st.session_state.feature = feature
    place = {"study": workspace().id}
    for field, item_id in selection().items():
        items = getattr(study(), field)
        is_a_choice = len(items) > 1 or field == "equipment"
        if is_a_choice and place_of(items, item_id) is not None:  # a reload or a restart comes back to it
            place[_ADDRESS[field]] = item_id
    if study().assets:
        place["asset"] = asset().id
    if st.query_params.to_dict() != place:
        st.query_params.from_dict(place)
    st.session_state.addressed = workspace().id


def _follow_back() -> None:
    """Back and Forward change the address, and the study follows. Never away from edits that are not saved."""
    wanted = st.query_params.get("study")
    written = st.session_state.get("addressed")
    has_moved = wanted and written and wanted != written == workspace().id
    if wanted and has_moved and workspace().status in ("saved", "example"):
        workspace().open(wanted)
        _select_from_address()


def feature() -> str:
    """That of the page."""
    return str(st.session_state.feature)


def selection() -> dict[str, str]:
    """All that is selected. An edit that was meant for one selection is not made in another."""
    ids = {field: st.session_state.get(key_of(field)) for field in _ADDRESS}
    return {field: item_id for field, item_id in ids.items() if item_id}


def equipment() -> Equipment | None:
    return study().tree.get(st.session_state.get("equipment_id"))


def about(field: str) -> list[str] | None:
    """Those of a field's items that refer to the selected equipment. None if nothing is selected, or none could."""
    selected = equipment()
    memory = st.session_state.get("about")
    if selected is None:
        return None
    if memory is None or memory[0] is not study() or memory[1] is not selected:
        memory = st.session_state.about = study(), selected, known.items_about(study(), selected.id)
    found: list[str] | None = memory[2].get(field)
    return found


def select_equipment(equipment_id: str | None) -> None:
    """Each page then opens on an item that is about it, if there is one."""
    st.session_state.equipment_id = equipment_id
    for field in _ADDRESS:
        ids = about(field)
        if ids and st.session_state.get(key_of(field)) not in ids:
            st.session_state[key_of(field)] = ids[0]


def study() -> Study:
    return workspace().study


def asset() -> Asset:
    """The selected asset. The study must have one."""
    return study().asset(st.session_state.asset_id) or study().assets[0]


def select(asset_id: str) -> None:
    st.session_state.asset_id = asset_id


def edit(changed: Study, change: str, *, save: bool = True) -> None:
    """`change` completes the phrase 'Undo ...'."""
    workspace().edit(changed, change, save=save)


def edit_asset(changed: Asset, change: str, *, save: bool = True) -> None:
    edit(edits.put_item(study(), changed), change, save=save)


def delete(item: Item) -> None:
    edit(edits.remove_item(study(), item), f"deletion of '{item.name}'")
    toast(f"Deleted '{item.name}'. Undo brings it back.", icon=":material/delete:")


def toast(words: str, icon: str | None = None) -> None:
    """Shown by the next run of the whole page."""
    st.session_state.toast = _Toast(words, icon, study())


def show_toast() -> None:
    """On each run for a few seconds: a double click's second run can sweep away what the first one said."""
    told: _Toast | None = st.session_state.get("toast")
    if told is None:
        return
    if told.since is None:  # from the first telling, however slow the run that led to it
        told.since = monotonic()
    elif told.study is not study() or monotonic() - told.since > _TOAST_SECONDS:
        del st.session_state.toast
        return
    st.toast(text.plain(told.words), icon=told.icon)


def bound(key: str, value: object, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments that make a Streamlit widget show `value`, so that it follows undo, and report changes.

    Each message from the browser has every widget's value, so one sent before the page has caught up has outdated ones.
    To tell those from edits, a value that came from elsewhere gets a new widget, and the old one keeps the old value.
    """
    widgets: dict[str, _Widget] = st.session_state.setdefault("bound_widgets", {})
    widget = widgets.setdefault(key, _Widget(value))
    is_date = isinstance(value, date)
    if (value != widget.value and not widget.was_used) or (is_date and widget.has_left):
        widget.edition = (widget.edition + 1) % _EDITIONS
    widget.value = value
    widget.was_used = widget.has_left = False
    edition = widget.edition
    own_key = f"{key}{EDITION}{edition}" if edition else key

    def report() -> None:
        nonlocal value
        sent = st.session_state[own_key]
        if sent == value:  # Streamlit takes any value for a change once the widget has left the page
            widget.has_left = edition == widget.edition
            return
        value = sent
        widget.was_used = edition == widget.edition
        on_change(sent)

    if isinstance(value, date):
        _send_date(own_key, value)
    else:
        st.session_state[own_key] = value
    return {"key": own_key, "on_change": report}


def _send_date(key: str, day: date) -> None:
    """Only until the browser is known to have it: sending it again would wipe out the digits being typed over it."""
    known = st.session_state.get(key)
    if known != day or isinstance(known, _SentDate):
        st.session_state[key] = _SentDate(day.year, day.month, day.day)
