"""The Fishbone tab: root causes as a diagram, whose leaves can become rows of the worksheet."""

import streamlit as st

from forewarn.charts.fishbone import fishbone_chart
from forewarn.errors import refuse
from forewarn.grid import Heading
from forewarn.records import distinct, unused_name
from forewarn.risk.fmea import Branch, Fishbone, Worksheet, fishbones_of
from forewarn.units import counted
from ui.fmea import filters
from ui.kit import figures, forms, grid, state, text
from ui.kit.items import worksheets

_FIRST = Fishbone(id="first", name="The problem")  # for a worksheet with nothing to draw


def show() -> None:
    sheet = worksheets.current()
    stored = {each.id: each for each in sheet.fishbones}
    drawn = {each.id: each for each in fishbones_of(sheet.rows) if each.id not in stored}
    offered = (stored | drawn) or {_FIRST.id: _FIRST}
    filtered = (each for each in offered.values() if each.subsystem in filters.subsystems())
    first = next(iter(offered.values()))
    chosen = offered.get(st.session_state.get(_selection(), ""))
    fishbone = chosen or next(filtered, first)
    names = {id_: f"{each.name} (from the worksheet)" if id_ in drawn else each.name for id_, each in offered.items()}
    chart = fishbone_chart(fishbone)

    with st.container(horizontal=True, vertical_alignment="center"):
        _choose(fishbone, names, stored=fishbone.id in stored)
        st.space("stretch")
        figures.downloads(chart, key="fishbone-files")
    figures.diagram(chart, key="fishbone")
    if chart.note:
        text.cautions([chart.note])
    left, right = st.columns([3, 2], gap="medium")
    with left:
        _edit(fishbone, drawn=fishbone.id in drawn)
    with right:
        _to_rows(fishbone)


def _selection() -> str:
    return f"fishbone-of-{worksheets.current().id}"


def _select(id_: str) -> None:
    st.session_state[_selection()] = id_


def _put(fishbone: Fishbone, change: str, sheet: Worksheet | None = None) -> None:
    sheet = sheet or worksheets.current()
    fishbones = {each.id: each for each in (*sheet.fishbones, fishbone)}
    worksheets.put(sheet.but(fishbones=tuple(fishbones.values())), change)
    _select(fishbone.id)


def _put_named(fishbone: Fishbone, change: str) -> None:
    for other in worksheets.current().fishbones:
        if other.id != fishbone.id:
            distinct([other, fishbone], "fishbone")
    _put(fishbone, change)


def _choose(fishbone: Fishbone, names: dict[str, str], *, stored: bool) -> None:
    def delete() -> None:
        sheet = worksheets.current()
        rest = tuple(each for each in sheet.fishbones if each.id != fishbone.id)
        worksheets.put(sheet.but(fishbones=rest), f"deletion of the fishbone '{fishbone.name}'")

    @st.dialog("What is the problem?")
    def new() -> None:
        st.caption("It goes at the head of the fish, such as 'Paper breaks at the press'.")
        forms.ask_name(
            unused_name("New problem", names.values()),
            "Create fishbone",
            lambda name: _put_named(Fishbone.make(name=name), "new fishbone"),
            key="new-fishbone",
        )

    @st.dialog("Rename the problem")
    def rename() -> None:
        forms.ask_name(
            fishbone.name,
            "Rename fishbone",
            lambda name: _put_named(fishbone.but(name=name), "renaming"),
            key=f"rename-fishbone-{fishbone.id}",
        )

    st.selectbox(
        "Fishbone",
        names,
        format_func=names.__getitem__,
        label_visibility="collapsed",
        width=300,
        **state.bound("fishbone-choice", fishbone.id, _select),
    )
    if st.button("New fishbone", icon=":material/add:", type="tertiary"):
        new()
    if st.button("Rename", icon=":material/edit:", type="tertiary", key="fishbone-rename"):
        rename()
    after = "" if fishbone.subsystem is None else " The subsystem is then drawn from the worksheet again."
    st.button(
        "Delete",
        icon=":material/delete:",
        type="tertiary",
        key="fishbone-delete",
        on_click=delete,
        disabled=not stored,
        help=f"The worksheet's rows stay.{after} Undo brings it back.",
    )


def _edit(fishbone: Fishbone, *, drawn: bool) -> None:
    def make(category: str = "", cause: str = "", sub_cause: str = "") -> Branch:
        branch = Branch(category, cause, sub_cause)
        refuse(branch.faults())
        return branch

    def store(lines: tuple[Branch, ...]) -> None:
        changed = fishbone.with_branches(lines)
        if changed != fishbone:
            _put(changed, "edit of the fishbone")

    @st.dialog("Rename a category")
    def rename() -> None:
        with st.form("fishbone-category", border=False):
            old = st.selectbox("Category", [bone.category for bone in fishbone.bones])
            new = st.text_input("New name")
            if st.form_submit_button("Rename category", type="primary"):
                forms.attempt(lambda: _put(fishbone.with_category_renamed(old, new), "renaming of a category"))

    st.markdown("**Causes**")
    about = "A line for each cause or sub-cause. A new category makes a new bone."
    if drawn:
        about += " Your first edit keeps a copy, which no longer follows the worksheet."
    st.caption(about)
    headings = {
        "category": Heading("Category", help="The bone that the cause hangs on."),
        "cause": Heading("Cause"),
        "sub_cause": Heading("Sub-cause", help="Why the cause happens. It may stay blank."),
    }
    rows = [branch._asdict() for branch in fishbone.branches]
    grid.edit(f"fishbone-{worksheets.current().id}-{fishbone.id}", "Causes", rows, headings, make, store)
    if st.button("Rename a category", icon=":material/edit:", type="tertiary", disabled=not fishbone.bones):
        rename()


def _to_rows(fishbone: Fishbone) -> None:
    sheet = worksheets.current()
    rows = fishbone.new_rows(sheet.rows)
    st.markdown("**Add causes to the worksheet**")
    if not rows:
        st.caption("Every cause here is in the worksheet." if fishbone.leaves else "Enter some causes first.")
        return
    st.caption("Each becomes a row, for you to score. Causes that are already there are not listed.")
    leaves = {f"{leaf.text} ({leaf.category})": leaf for leaf in rows}
    picked = st.multiselect("Causes to add", leaves, placeholder="All of them", label_visibility="collapsed")
    wanted = [leaves[each] for each in picked] or list(rows)
    count = counted(len(wanted), "row")
    if st.button(f"Add {count}", type="primary", icon=":material/playlist_add:", key="fishbone-add"):
        longer = sheet.with_rows_added(rows[leaf] for leaf in wanted)
        _put(fishbone.remembering(longer.rows[len(sheet.rows) :]), f"{count} from the fishbone", longer)
        state.toast(f"Added {count}. The scores are for you to enter in the worksheet.")
        st.rerun()
