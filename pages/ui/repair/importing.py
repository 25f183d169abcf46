"""A list of failure ages, or a work-order export, for the repair-or-replace question."""

from functools import partial
from pathlib import Path
from typing import Any, get_args

import streamlit as st

from forewarn.errors import InputError, Problem
from forewarn.estimation import history as histories
from forewarn.estimation import life_table
from forewarn.estimation.history import History
from forewarn.locations import DATA_FOLDER
from forewarn.orders import (
    EVENT_COLUMNS,
    doubts,
    guessed_failures,
    has_dates,
    names_gaps,
    stated_unit,
    with_types_as_failures,
)
from forewarn.records import unused_name
from forewarn.reliability import repairable
from forewarn.reliability.repairable import AgeUnit, Replacement, wording
from forewarn.study import edits
from forewarn.tables import Table
from ui.kit import state, text, upload
from ui.kit.items import replacements
from ui.records import reading
from ui.records.importing import too_long
from ui.repair import ages

_TEMPLATE = DATA_FOLDER / "templates" / "failure-ages.csv"
_LIVES_TEMPLATE = DATA_FOLDER / "templates" / "life-data.csv"
_KEY = "repair_import"
_KINDS = ("Work orders, or a machine's failures", "Lives of a part, with suspensions")


@st.dialog("Import failures", width="large")
def dialog() -> None:
    kind = st.radio("The file has", _KINDS, int(_is_about_lives()), horizontal=True, key=_kind_key())
    if kind == _KINDS[1]:
        _lives()
        return
    label = "A work-order export, or a row for each failure with its age"
    template = (_TEMPLATE.name, _TEMPLATE.read_bytes)
    table = upload.table(_KEY, EVENT_COLUMNS, label=label, template=template, extras=True)
    if table is None:
        return
    try:
        if has_dates(table):
            _work_orders(table)
        else:
            _ages(table)
    except InputError as error:
        text.error(error, placed=True)


def _is_about_lives() -> bool:
    return bool(replacements.all()) and replacements.current().source == "lives"


def _kind_key() -> str:
    return f"{_KEY}-kind-{_is_about_lives()}"


def _lives() -> None:
    template = (_LIVES_TEMPLATE.name, _LIVES_TEMPLATE.read_bytes)
    label = "A row for each part: its age, and whether it failed"
    table = upload.table(_KEY, life_table.COLUMNS, label=label, template=template, kind="_lives")
    if table is None:
        return
    try:
        lives, problems = upload.derived(_KEY, None, partial(life_table.lives_in, table))
    except InputError as error:
        text.error(error, placed=True)
        return
    st.markdown(text.plain(" ".join(life_table.understood(table, lives))))
    unit = life_table.age_unit_of(table)
    if unit is None:
        unit = st.selectbox("The ages are in", get_args(AgeUnit), None, width=200, key=f"{_KEY}-lives-{_name()}")
    name = _name()
    if upload.confirm(_KEY, problems, len(lives) if unit else 0, "row"):
        _use(name, source="lives", lives=lives, age_unit=unit)


def _name() -> str:
    return Path(upload.file_name(_KEY)).stem.strip() or "Imported"


def _sifted(table: Table, *, gaps: bool) -> tuple[History, list[Problem]]:
    """Shows what was understood, with the boxes that correct it."""
    empty = History.make(name=unused_name(_name(), [each.name for each in state.study().histories]))
    add = partial(histories.add_table, empty, table, file=upload.file_name(_KEY), gaps=gaps)
    history, problems = upload.derived(_KEY, (gaps, empty.name), add)
    guessed = guessed_failures(history.rules, history.events)
    history = history.but(rules=with_types_as_failures(history.rules, history.events))
    summary = st.container()
    history = reading.before_import(_KEY, history)
    with summary:
        reading.understood(history)
        if len(guessed) > 1 and all(history.rules.kinds.get(name) == "failure" for name in guessed):
            st.warning(doubts.ALL_COUNTED)
    return history, problems


def _work_orders(table: Table) -> None:
    """They become a history, so that the Records page and this one read the same rows."""
    history, problems = _sifted(table, gaps=False)
    if too_long(history) or not upload.confirm(_KEY, problems, history.events.size, "row"):
        return
    state.edit(edits.put_item(state.study(), history), "import of work orders", save=False)
    is_about_parts = bool(replacements.all()) and replacements.current().source == "parts"
    _use(history.name, source="parts" if is_about_parts else "history", history=history.id)


def _ages(table: Table) -> None:
    file = upload.file_name(_KEY)
    units: tuple[AgeUnit, ...] = get_args(AgeUnit)
    stated = stated_unit(table)
    advice = st.container()
    with st.container(horizontal=True, gap="large"):
        gaps = st.radio(
            "The numbers are",
            ages.NUMBERS,
            int(names_gaps(table)),
            format_func=ages.NUMBERS.__getitem__,
            horizontal=True,
            key=f"{_KEY}-gaps-{file}",
        )
        likely = next((unit for unit in units if unit == stated), "hours")
        unit = st.selectbox("Unit of age", units, units.index(likely), width=200, key=f"{_KEY}-{file}")
    history, problems = _sifted(table, gaps=gaps)
    problems = [*problems, *histories.contradictions(history, ages=True).get(file, [])]
    notes = [histories.falling_ages(history), "" if stated else "The header names no unit of age. Check it."]
    upload.notices([note for note in notes if note])

    observed = histories.failure_ages(history if stated in ("seconds", "minutes") else history.but(time_unit=unit))
    in_order = not (gaps and histories.sorted_by_size(observed.units))
    fields = {"units": observed.units, "age_unit": observed.age_unit, "in_order": in_order}
    with advice:
        _warn_of_misreading(Replacement.make(name="Import", **fields))
    if upload.confirm(_KEY, problems, sum(len(each.ages) for each in observed.units), "failure"):
        _use(history.name, **fields)


def _warn_of_misreading(item: Replacement) -> None:
    try:
        preview = repairable.analyse(item)
    except InputError as error:
        st.warning(text.plain(str(error)))
        return
    if preview.failures.are_lives:
        st.warning("Each failure ends its unit's record, as with parts that are renewed and not repaired.")
        as_lives = partial(st.session_state.update, {_kind_key(): _KINDS[1]})
        st.button("Read them as a part's lives", type="primary", on_click=as_lives)
    elif preview.may_be_gaps or not preview.ordered:
        st.warning(text.plain(next(wording.cautions(preview))))


def _use(name: str, **fields: Any) -> None:
    item = replacements.current_or_blank(name)
    if item.units or item.lives or item.source not in ("typed", "lives"):
        ages.add(name, **fields)
    else:  # an empty analysis is waiting for these
        replacements.put(item.with_source(fields.get("source", "typed")).but(**fields), "import of failures")
    st.rerun()
