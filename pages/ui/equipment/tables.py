"""The failure modes and the register as grids, for the selection or the whole plant; and names that may be one."""

from collections.abc import Iterable
from functools import cache, partial
from typing import Any

import streamlit as st

from forewarn.errors import InputError
from forewarn.grid import CellMark, Changes, GridTable, Heading, Row
from forewarn.names import Spellings, match_key
from forewarn.planning.task_inputs import TASK_QUANTITIES
from forewarn.plant import CONSEQUENCES, Equipment
from forewarn.study import Asset, Study, edits, matches
from forewarn.study import equipment as tree_edits
from forewarn.study.actions import on_equipment
from forewarn.study.asset_cells import CELLS, LABOUR
from forewarn.study.equipment_cells import (
    OWN,
    copies_for_class,
    equipment_cells,
    equipment_with,
    in_plant_units,
    in_study_units,
    mode_cells,
    mode_with,
)
from forewarn.units import counted, some
from ui.kit import action_list, forms, grid, state, text

_MOST_MATCHES = 20
_YES_OR_NO = {True: "Yes", False: "No"}
_INPUTS = {
    "defect_rate": "Defects a year",
    "mean_delay": "Warning ({time})",
    "inspection_downtime": "Inspection stop (h)",
    "breakdown_downtime": "Breakdown stop (h)",
    "current_interval": "Today ({time})",
    "inspection_cost": "Inspection cost",
    "repair_cost": "Repair cost",
    "breakdown_cost": "Breakdown cost",
    LABOUR: "Labour (h)",
}
_TASK_INPUTS = {
    "life_shape": "Wear-out shape",
    "replacement_cost": "Cost to replace",
    "replacement_hours": "Labour to replace (h)",
    "replacement_interval": "Replaced at ({time})",
    "demand_rate": "Demands a year",
    "test_cost": "Cost to test",
    "test_hours": "Labour to test (h)",
    "test_interval": "Tested every ({time})",
    "required_interval": "Required every ({time})",
}
_NUMBERS = {"Inputs": _INPUTS, "Replace and test": _TASK_INPUTS}
_QUANTITIES = CELLS | TASK_QUANTITIES
_TASK = {
    "consequence": Heading("Consequence", choices=CONSEQUENCES, help="Cost alone never leaves a safety one to fail."),
    "hidden": Heading("Hidden", choices=_YES_OR_NO, help="Nobody would notice the failure in normal running."),
    "task": Heading("Task"),
    "trade": Heading("Trade"),
    "required": Heading("Required", choices=_YES_OR_NO, help="By law, an insurer or a warranty."),
    "needs_stop": Heading("Needs a stop", choices=_YES_OR_NO, help="The machine must be stopped for the task."),
    "last_done": Heading("Last done", "date"),
}


def _own_headings(rows: Iterable[Any]) -> dict[str, Heading]:
    return {OWN + header: Heading(header) for each in rows for header in each.extras}


def modes() -> None:
    study, selected = state.study(), state.equipment()
    units, here = study.units, selected.id if selected else None
    with st.container(horizontal=True, vertical_alignment="center"):
        view = st.segmented_control(
            "Columns",
            [*_NUMBERS, "Consequence and task"],
            default="Inputs",
            required=True,
            label_visibility="collapsed",
        )
        classes = Spellings()
        names = sorted({classes.usual(each.kind) for each in study.equipment} - {""})
        kind = st.selectbox("Class", names, None, placeholder="Every class", label_visibility="collapsed", width=220)
    listed = _modes_shown(study, here, kind)
    headings = {"name": Heading("Failure mode", width=160), "equipment": Heading("Equipment", is_given=True)}
    if view in _NUMBERS:
        for name, title in _NUMBERS[view].items():
            about = f"{_QUANTITIES[name].label}. {_QUANTITIES[name].help}"
            headings[name] = Heading(title.format(time=units.time), "number", help=about, width=76)
    else:
        headings |= _TASK | _own_headings(listed)
    assets = {each.id: each for each in study.assets}
    cells = cache(lambda key: mode_cells(study, assets[key]))

    def check(key: str | None, typed: Row) -> Asset:
        return mode_with(study, assets.get(key or ""), in_study_units(typed, units), here)

    def save(changes: Changes) -> dict[str, str]:
        edited = [check(key, typed) for key, typed in changes.edited.items()]
        added = {key: check(None, typed) for key, typed in changes.added.items()}
        changed = edits.put_assets(study, [*edited, *added.values()], changes.deleted)
        state.edit(changed, "deletion of failure modes" if changes.deleted else "edit of the failure modes")
        return {key: asset.id for key, asset in added.items()}

    table = GridTable(
        headings,
        [each.id for each in listed],
        lambda key: in_plant_units(cells(key)[0], units) if key in assets else None,
        save,
        check,
        lambda key: {name: CellMark("linked", f"From the {source}.") for name, source in cells(key)[1].items()},
        adds=view == "Inputs",
        deletes=True,
    )
    action = grid.RowButton("Copy to its class", lambda key: _copy_to_class(assets[key]))
    grid.show("equipment-modes", "Failure modes", table, basis=(here, kind), action=action)
    st.caption(text.plain(f"Costs are in {units.money_name}. Ctrl+D fills a selection down."))
    waiting = [each.name for each in listed if each.hidden and each.setup.tasks.demand_rate is None]
    if waiting:
        ask = "Enter 'Demands a year' under Replace and test, so that a test can be advised."
        text.cautions([f"Hidden, but with no rate of demands: {some(waiting)}. {ask}"], unfolded=True)


def _modes_shown(study: Study, here: str | None, kind: str | None) -> list[Asset]:
    if here is None and kind is None:
        return list(study.assets)
    ids = study.tree.within(here) if here else set(study.tree.by_id)
    if kind:
        ids = {each for each in ids if match_key(study.tree.by_id[each].kind) == match_key(kind)}
    return [each for each in study.assets if each.equipment in ids]


def _copy_to_class(asset: Asset) -> None:
    try:
        copies = copies_for_class(state.study(), asset)
        state.edit(edits.put_assets(state.study(), copies), f"copying of '{asset.name}' to its class")
    except InputError as error:
        state.toast(error.problems[0].message)
    else:
        state.toast(f"Added {counted(len(copies), 'failure mode')} like '{asset.name}' to its class.")


def actions_on_it() -> None:
    study, selected = state.study(), state.equipment()
    listed, new = action_list.everything(), {}
    if selected:
        listed = on_equipment(study, listed, selected.id)
        new = {"machine": study.tree.labels[selected.id]}
    action_list.show("equipment", listed, new=new, scope=selected)


def register() -> None:
    study, selected = state.study(), state.equipment()
    tree, here = study.tree, selected.id if selected else None
    listed = [selected] if selected else []
    listed += tree.below(here)
    cost = f"An hour's stop ({study.units.money_name})"
    headings = {
        "name": Heading("Name"),
        "code": Heading("Code"),
        "parent": Heading("Inside", help="The name or the code of what it belongs to.", is_given=True),
        "kind": Heading("Class"),
        "criticality": Heading("Criticality"),
        "stop_cost": Heading(cost, "number", help="Blank takes that of what it is inside."),
        "in_service": Heading("In service", "date"),
        "retired": Heading("Retired", "date"),
        "spellings": Heading("Other spellings", help="That records know it by. Put semicolons between them."),
        **_own_headings(listed),
    }

    def check(key: str | None, typed: Row) -> Equipment:
        return equipment_with(tree, tree.get(key), typed, here)

    def save(changes: Changes) -> dict[str, str]:
        edited = [check(key, typed) for key, typed in changes.edited.items()]
        added = {key: check(None, typed) for key, typed in changes.added.items()}
        state.edit(tree_edits.put(study, [*edited, *added.values()]), "edit of the register")
        return {key: each.id for key, each in added.items()}

    def row(key: str) -> Row | None:
        return equipment_cells(tree, tree.by_id[key]) if key in tree.by_id else None

    table = GridTable(headings, [each.id for each in listed], row, save, check, adds=True)
    grid.show("equipment-register", "Register", table, basis=here)


def likely_matches() -> None:
    study = state.study()
    found = matches.likely_matches(study)
    verdict = (
        "These names are only alike: join those that are the same thing." if found else "No other names look alike."
    )
    st.caption(f"Equal names are joined to the equipment for you. {verdict}")
    for place, match in enumerate(found[:_MOST_MATCHES]):
        with st.container(horizontal=True, vertical_alignment="center"):
            path = study.tree.path(match.equipment.id)
            st.markdown(text.plain(f"The name '{match.name}' ({match.place}) may mean {path}."), width="stretch")
            if st.button("Join them", key=f"match-{place}-{match.equipment.id}"):
                forms.attempt(partial(_accept, match))
    if len(found) > _MOST_MATCHES:
        st.caption(f"And {len(found) - _MOST_MATCHES:,} more.")
    offer_missing()


def _accept(match: matches.Match) -> None:
    state.edit(matches.accepted(state.study(), match), f"joining of '{match.name}'")


def offer_missing() -> None:
    missing = matches.missing_equipment(state.study())
    if not missing:
        return
    st.caption(
        text.plain(f"Named by the assets or the FMEA, but not in the tree: {some([each.name for each in missing])}.")
    )
    if st.button(f"Add {counted(len(missing), 'name')} to the tree"):
        forms.attempt(lambda: state.edit(tree_edits.put(state.study(), missing), "addition of equipment"))
