"""The coding, for a person to correct. Each correction becomes a rule that holds for the next import."""

from functools import cache, partial

import streamlit as st

from forewarn.errors import InputError, Problem
from forewarn.grid import Changes, GridTable, Heading, Row
from forewarn.orders import review
from forewarn.orders.coding import MODES, Corrections, WordRule, mode_label
from forewarn.orders.spending import NO_PART_NAMED, Group, Spending
from forewarn.study import overview
from forewarn.tables import write_csv
from ui.kit import grid, state, text
from ui.kit.downloads import csv_button

_MODE = Heading("Mode", choices={mode: words.label for mode, words in MODES.items()} | {"none": "None"}, width=170)
_OPENED = "reviewed_part"


def _corrections() -> Corrections:
    return state.study().drafting.corrections


def _put(corrections: Corrections) -> None:
    state.edit(overview.with_settings(state.study(), corrections=corrections), "correction of the coding")


def _amounts(spending: Spending) -> dict[str, Heading]:
    headings = {"orders": Heading("Orders", "result", shown="{:,}".format, falling=True)}
    if "cost" in spending.measures:
        headings["cost"] = Heading("Cost", "result", shown=state.study().units.booked, falling=True)
    return headings


def parts(spending: Spending) -> None:
    grouping = spending.by_part()
    groups = {each.name: each for each in spending.ranked(grouping, spending.measures[0])}

    @cache
    def row(name: str) -> Row | None:
        if name not in groups:
            return None
        orders = spending.behind(grouping, groups[name].place)
        mode = review.usual_mode(orders)
        about = {"mode": mode and mode_label(mode), "samples": " | ".join(review.samples(orders))}
        return vars(groups[name]) | about

    def save(changes: Changes) -> dict[str, str]:
        corrections = _corrections()
        for name, cells in changes.edited.items():
            if name == NO_PART_NAMED:
                raise InputError(Problem("These are of many parts. Use 'Correct its orders' to say which.", "name"))
            corrections = corrections.renaming(name, cells["name"] or "")
        _put(corrections)
        renamed = {name: corrections.name_of(name) for name in changes.edited}
        return {name: new for name, new in renamed.items() if new not in groups}

    def open_part(name: str) -> None:
        st.session_state[_OPENED] = name

    st.caption("Type over a part to rename it. Give two the same name to merge them. Clear a name to take that back.")
    headings = {"name": Heading("Part", width=190), **_amounts(spending)}
    headings |= {
        "mode": Heading("Usual mode", "fixed"),
        "samples": Heading("Its dearest orders say", "fixed", width=560),
    }
    action = grid.RowButton("Correct its orders", open_part)
    grid.show("part_review", "Parts", GridTable(headings, list(groups), row, save), action=action, height=330)
    opened = groups.get(st.session_state.get(_OPENED, ""))
    if opened:
        _orders_of(spending, opened)


def _orders_of(spending: Spending, part: Group) -> None:
    rows = {}
    for each in review.wordings(spending.behind(spending.by_part(), part.place)):
        rows[each.totals.name] = vars(each.totals) | {"part": each.part, "mode": each.mode or None}

    def rule(words: str | None, cells: Row) -> WordRule:
        mode = (cells["mode"] or "none") if "mode" in cells else None
        return WordRule.make(words=words, part=cells.get("part") or "", mode=mode)

    def save(changes: Changes) -> None:
        _put(_corrections().with_rules(rule(words, cells) for words, cells in changes.edited.items()))

    st.markdown(f"**The orders coded as '{text.plain(part.name)}'**")
    headings = {"name": Heading("Description", "fixed", width=420), **_amounts(spending)}
    headings |= {"part": Heading("Part", width=190), "mode": _MODE}
    grid.show(
        "order_review", "Orders", GridTable(headings, list(rows), rows.get, save, rule), basis=part.name, height=330
    )


def words() -> None:
    rules = _corrections().rules
    st.caption(
        "An order that has these words gets this part or this mode, whatever Forewarn would have said. "
        "Use them for your plant's own terms and language. Rows can be pasted from a spreadsheet."
    )
    headings = {"words": Heading("Words", width=380), "part": Heading("Part", width=220), "mode": _MODE}

    def store(made: tuple[WordRule, ...]) -> None:
        _put(_corrections().but(rules=made))

    grid.edit("own_words", "Your words", [vars(each) for each in rules], headings, WordRule.make, store)
    rows = [[each.words, each.part, each.mode] for each in rules]
    rows.insert(0, ["Words", "Part", "Mode"])
    csv_button("Download these words", partial(write_csv, rows), "words.csv", disabled=not rules)
