"""Whether the edits are saved, and what to do where they are not."""

import streamlit as st

from forewarn.records import new_id
from forewarn.store import BLANK, Body, Clash, Workspace, wording
from forewarn.study.examples import credit
from forewarn.visitors import SERVER
from ui.kit import component, outbox, state, text

_CAPTIONS = {
    "example": "This is an example. Your first edit makes a copy.",
    "saved": "All changes are saved in '{name}'.",
    "unsaved": "Not saved.",
    "undecided": "An edit is not saved: it waits for your choice.",
    "deleted": "Not saved: this study has been deleted.",
}
_KEPT = " Your edits are kept in this tab and saved as soon as possible; 'Download study' has them too."


def caption() -> None:
    """The browser puts its own words in place of these while it has edits that are not here yet."""
    workspace, places = state.workspace(), outbox.unsaved()
    with st.container(key="save_status"):
        if places and workspace.status in ("saved", "example"):
            st.caption(f":red[{text.plain(wording.not_saved(places))}]")
            st.button("Discard", key="discard-typed", type="tertiary", on_click=outbox.discard_unsaved)
        elif workspace.id == BLANK and workspace.status == "example":
            st.caption("This is a new study. Your first edit saves it.")
        elif workspace.status not in ("saved", "example"):
            st.caption(f":red[{_CAPTIONS[workspace.status]}]")
        else:
            words = _CAPTIONS[workspace.status].format(name=workspace.study.name)
            st.caption(text.plain(words), help=text.plain(credit(workspace.study)) or None)


def notices() -> None:
    workspace = state.workspace()
    # Always there, so that a notice does not shift the page's parts and restart them.
    with st.container(key="notices"):
        _watch(workspace)
        if workspace.failure:
            st.error(text.plain(workspace.failure + (_KEPT if workspace.unsaved else "")))
        if workspace.status == "deleted":
            with st.container(horizontal=True, vertical_alignment="center"):
                st.error(f"{wording.DELETED} What you see is only in this tab.")
                st.button("Save as a new study", on_click=workspace.keep_as_new, type="primary")
        if workspace.clashes:
            _clash(workspace, workspace.clashes[0])
        if workspace.notice:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(text.plain(workspace.notice))
                st.button("Dismiss", on_click=setattr, args=(workspace, "notice", None))


def _watch(workspace: Workspace) -> None:
    is_stored = workspace.saved is not None and workspace.status != "deleted"
    data = {
        "server": SERVER,
        "run": new_id(),
        "study": workspace.id,
        "revision": workspace.saved.revision if workspace.saved and is_stored else None,
        "retry": workspace.failure is not None,
        "unsaved": workspace.unsaved or bool(workspace.clashes) or bool(outbox.unsaved()),
    }

    def step(kind: str, presses: list[Body]) -> None:
        for _ in presses:
            if kind == "undo":
                workspace.undo()
            else:
                workspace.redo()

    data |= outbox.expect("undo", "", step, lasting=True)
    component.mount(
        "shell/watch",
        after=("kit/outbox", "kit/saved_text", "kit/typed_boxes", "shell/manners"),
        isolate_styles=False,
        key=outbox.KEY,
        data=data,
        on_look_change=lambda: None,
        on_post_change=lambda: None,
    )


def _clash(workspace: Workspace, clash: Clash) -> None:
    who = workspace.who(clash.latest, clash.disputes[0].revision if clash.disputes else None)
    key = f"clash-{id(clash)}"  # a second click must not settle the next one
    with st.container(border=True, key="words_clash"):
        st.warning(text.plain(wording.clash_lead(clash, who)))
        if clash.disputes:
            text.table(wording.clash_rows(clash))
        with st.container(horizontal=True):
            if clash.disputes:
                st.button("Keep mine", key=f"{key}-mine", on_click=workspace.settle, args=(clash, "mine"))
                st.button("Keep theirs", key=f"{key}-theirs", on_click=workspace.settle, args=(clash, "theirs"))
            else:
                st.button("Save mine as a new study", key=f"{key}-new", on_click=workspace.keep_as_new, args=(clash,))
                st.button("Discard mine", key=f"{key}-drop", on_click=workspace.settle, args=(clash, "theirs"))
