"""How components get their edits. outbox.js sends each until it is stored; `Inbox` makes sure that it is made once."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, fields
from typing import Any, Protocol, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import add_script_run_ctx, get_script_run_ctx

from forewarn.store import Inbox, Letter, Receive
from ui.kit import state

KEY = "watch"  # the component that carries the letters, on every page


class Typing(Protocol):
    """What a part of a page keeps between runs: text that was typed and could not be saved."""

    @property
    def unsaved(self) -> int: ...

    def discard(self) -> None: ...


Kept = TypeVar("Kept", bound=Typing)


@dataclass
class _Tab:
    inbox: Inbox
    message: str | None = None  # the last one read
    page: str = ""
    visit: int = 0  # rises with each change of page
    kept: dict[str, dict[str, tuple[str, Any]]] = field(default_factory=dict)  # by study and part, with its place


def _tab() -> _Tab:
    if "inbox" not in st.session_state:
        st.session_state.inbox = _Tab(Inbox(state.workspace()))
    tab: _Tab = st.session_state.inbox
    return tab


def start_run(page: str) -> None:
    """Make the edits that have come, before the study catches up with other people's."""
    tab = _tab()
    if page != tab.page:
        tab.page = page
        tab.visit += 1
    message = st.session_state.get(KEY, {}).get("post")
    context = get_script_run_ctx()
    # Streamlit ends a run in mid-step when a new message comes, but only in the run's own thread.
    with ThreadPoolExecutor(1, initializer=lambda: add_script_run_ctx(ctx=context)) as thread:
        thread.submit(read, message).result()


def visit() -> int:
    return _tab().visit


def read(message: Mapping[str, Any] | None) -> None:
    tab, workspace = _tab(), state.workspace()
    if not message or message["id"] == tab.message:
        return
    tab.message = message["id"]
    before = workspace.id
    names = [each.name for each in fields(Letter)]
    letters = [Letter(**{name: each[name] for name in names if name in each}) for each in message["letters"]]
    tab.inbox.take(letters, state.selection())
    if workspace.id != before:  # the example has become a copy, and what was typed goes with it
        tab.kept[workspace.id] = tab.kept.pop(before, {})


def expect(to: str, scope: str, receive: Receive, *, lasting: bool = False) -> dict[str, Any]:
    """Have `receive` take the letters to a part of the page. Gives the data that its script needs to post them."""
    inbox = _tab().inbox
    inbox.expect(to, scope, receive, state.selection(), lasting=lasting)
    return {"to": to, "scope": scope, "study": state.workspace().id, "answer": answer()}


def answer() -> dict[str, Any]:
    tab = _tab()
    inbox = tab.inbox
    found = {"taken": inbox.taken, "stored": inbox.stored(), "copies": state.workspace().copies}
    return {"session": inbox.session, "message": tab.message, "storedEarly": list(inbox.stored_early), **found}


def kept(part: str, title: str, make: Callable[[], Kept]) -> Kept:
    """It lasts as long as the tab, and belongs to the open study. The status names it while it has unsaved text."""
    tab = _tab()
    parts = tab.kept.setdefault(state.workspace().id, {})
    found: Kept = parts[part][1] if part in parts else make()
    parts[part] = f"'{title}' on {tab.page}", found
    return found


def unsaved() -> dict[str, int]:
    """How many typed values are not saved, by where they are."""
    counts: dict[str, int] = {}
    for place, typing in _tab().kept.get(state.workspace().id, {}).values():
        if typing.unsaved:
            counts[place] = counts.get(place, 0) + typing.unsaved
    return counts


def discard_unsaved() -> None:
    for _, typing in _tab().kept.get(state.workspace().id, {}).values():
        typing.discard()
