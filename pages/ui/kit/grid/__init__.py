"""The one grid for every editable table. `forewarn.grid` does the work; the scripts here draw it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, TypeVar

import streamlit as st

from forewarn.grid import CellMark, Customs, Grid, GridTable, GridView, Heading, Row, listed, previewed, results
from forewarn.previews import Question
from forewarn.store import Body
from ui.kit import component, live, outbox, state
from ui.kit.grid import _messages

__all__ = ["Preview", "RowButton", "blank_form", "edit", "form", "show", "try_again"]

Made = TypeVar("Made")

_OWN_SCRIPTS = ("clipboard", "rows", "edits", "preview", "editor", "heights", "columns", "drawing", "keys")
_SCRIPTS = ["kit/outbox", "kit/live", *(f"kit/grid/{name}" for name in _OWN_SCRIPTS)]
_HEIGHT = 388  # pixels at most, until 'More rows' is pressed


@dataclass(frozen=True)
class RowButton:
    """A button beneath the grid, for the row that the cursor is in."""

    label: str
    run: Callable[[str], None]  # gets the row's key


@dataclass(frozen=True)
class Preview:
    """Shows the effect of an edit before it is saved. `after` runs outside Streamlit: see `kit/live`."""

    columns: Collection[str]  # whose edits have an effect
    after: Callable[[Mapping[str, Row]], tuple[GridTable, Mapping[str, str]]]  # from edited cells, the table and words


def edit(
    key: str,
    title: str,
    rows: Sequence[Mapping[str, object]],
    headings: Mapping[str, Heading],
    make: Callable[..., Made],
    store: Callable[[tuple[Made, ...]], None],
    *,
    grows: bool = True,
) -> Grid:
    """`show`, for records that are stored all together. See `forewarn.grid.listed`."""
    return show(key, title, listed(rows, headings, make, store, grows=grows))


def show(
    key: str,
    title: str,
    table: GridTable,
    *,
    height: int | None = _HEIGHT,
    basis: object = None,
    action: RowButton | None = None,
    finds: bool = True,
    frozen: int = 1,
    legend: Mapping[str, CellMark] | None = None,
    preview: Preview | None = None,
) -> Grid:
    """Put the id of what is edited in `key`.

    Rows keep their places until the user leaves the page or `basis` changes, as with a filter. With no `height`, the
    grid fills the rest of the window. The first `frozen` columns do not scroll, as far as there is room.
    """
    grid = outbox.kept(key, title, lambda: Grid(table, _customs(), state.workspace().rehearsal))
    grid.follow(table)
    basis = basis, outbox.visit()
    if st.session_state.get(f"{key}-basis") != basis:
        grid.arrange()
    st.session_state[f"{key}-basis"] = basis
    if st.session_state.pop(f"{key}-again", False):
        grid.retry()
        st.rerun()

    def receive(kind: str, bodies: list[Body]) -> None:
        if kind == "action" and action:
            row_key = grid.key_of(_messages.row_id(grid, bodies[-1]))
            if row_key is not None:
                action.run(row_key)
        else:
            _messages.apply(grid, kind, bodies)

    data = {**outbox.expect(key, "", receive), "title": title, "height": height, "finds": finds}
    data["action"] = action and action.label
    data["frozen"] = frozen
    data["legend"] = tuple({"label": label, **asdict(mark)} for label, mark in (legend or {}).items())
    if preview:
        data["preview"] = {"ticket": _offer(key, table, grid.customs, preview), "columns": tuple(preview.columns)}
    _scrolling(key, grid, data)
    return grid


def _offer(key: str, table: GridTable, customs: Customs, preview: Preview) -> str:
    def frame(question: Question) -> live.Frame:
        edited, keys = previewed(table, question, customs)
        changed, words = preview.after(edited)
        return live.Frame(words=words, data=results(changed, keys, customs))

    return live.offer(key, frame)


def try_again(key: str) -> None:
    """At its next showing, the grid tries to save what it has refused."""
    st.session_state[f"{key}-again"] = True


def form(key: str, title: str, table: Callable[[], GridTable], *, height: int = _HEIGHT) -> Grid:
    """For a dialog, whose `table` saves into the dialog's own draft. Nothing is stored until the user confirms."""
    if f"{key}-grid" not in st.session_state:
        st.session_state[f"{key}-grid"] = Grid(table(), _customs())
    grid: Grid = st.session_state[f"{key}-grid"]
    grid.follow(table())

    def receive(kind: str, bodies: list[Body]) -> None:
        _messages.apply(grid, kind, bodies)
        grid.follow(table())

    data = {**outbox.expect(key, "", receive, lasting=True), "title": title, "height": height, "finds": True}
    data["inForm"] = True
    _mount(key, grid, data)
    return grid


def blank_form(key: str, title: str, headings: Mapping[str, Heading], first: Sequence[Row]) -> tuple[Grid, list[Row]]:
    """A `form` to fill in, and the filled cells of each of its rows."""
    rows: list[Row] = st.session_state.setdefault(f"{key}-rows", list(first))

    def store(made: tuple[Row, ...]) -> None:
        rows[:] = made

    return form(key, title, lambda: listed(rows, headings, dict, store)), rows


def _customs() -> Customs:
    locale = st.context.locale
    return Customs.of(locale if isinstance(locale, str) else None)


@st.fragment
def _scrolling(key: str, grid: Grid, data: dict[str, Any]) -> None:
    """Scrolling, sorting and finding run this alone."""
    _mount(key, grid, data)


def _mount(key: str, grid: Grid, data: dict[str, Any]) -> None:
    asked = st.session_state.get(key, {}).get("view")
    if asked and asked["grid"] == grid.id:
        grid.show(GridView(**asked["view"]))
    component.mount(
        "kit/grid/grid",
        after=_SCRIPTS,
        key=key,
        data=data | _messages.picture(grid),
        on_view_change=lambda: None,
        on_post_change=lambda: outbox.read(st.session_state[key].get("post")),
    )
