"""All the assets in one table: their inputs to edit, beside what the plan gives each."""

from collections.abc import Mapping
from functools import cache, partial

import streamlit as st

from forewarn.grid import CellMark, Changes, GridTable, Heading, Row
from forewarn.planning import Plan, wording
from forewarn.planning.calendar_files import MEDIA_TYPES
from forewarn.study import Asset, Study, asset_rows, edits
from forewarn.study.asset_cells import CELLS, LABOUR, cells_of, new_asset, with_cells
from forewarn.study.equipment_cells import in_plant_units, in_study_units
from forewarn.tables import Sheet, write_xlsx
from ui.kit import grid, state, text
from ui.plan import planner

_HEIGHT = 470
# A few columns at a time, so that the results stay in sight. The first set is enough for a new asset.
_VIEWS = {
    "Defects and costs": {
        "defect_rate": "Defects a year",
        "mean_delay": "Warning",
        "inspection_cost": "Inspection",
        "repair_cost": "Repair",
        "breakdown_cost": "Breakdown",
        LABOUR: "Labour",
    },
    "Intervals and stops": {
        "current_interval": "Today",
        "min_interval": "Shortest",
        "max_interval": "Longest",
        "inspection_downtime": "Inspection stop",
        "breakdown_downtime": "Breakdown stop",
    },
    "Detection and harm": {
        "detection_probability": "Chance of finding",
        "impact_cost": "Harm per breakdown",
        "damage_cost": "Harm per defect",
    },
    "Limits": {name: CELLS[name].label for name in ("min_availability", "max_breakdowns", "max_environment_cost")},
}


def export() -> None:
    st.download_button(
        "Export",
        partial(_workbook, state.study()),
        "assets.xlsx",
        MEDIA_TYPES["xlsx"],
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
        help="The assets' inputs. Edit them and import them again.",
    )


def _workbook(study: Study) -> bytes:
    return write_xlsx([Sheet(name="Assets", rows=asset_rows(study))])


def show() -> None:
    study, plan = state.study(), planner.plan()
    views = list(_VIEWS)
    view = st.segmented_control(
        "Inputs shown", views, default=views[0], required=True, key="plan_view", label_visibility="collapsed"
    )
    units = study.units
    about_units = f"Times are in {units.time}, stops and labour in hours, and costs in {units.money_name}"
    st.caption(
        text.plain(f"Ranked by saving. {about_units} each time."),
        help="A blank or 0 under 'Today' is not inspected today. Linked inputs are underlined. "
        "Add an asset in the last row of 'Defects and costs'.",
    )
    sheet, equipment = _AssetSheet(study, plan), state.equipment()
    own = set(state.about("assets") or ())
    table = GridTable(
        _headings(plan, _VIEWS[view or views[0]]),
        [each.id for each in plan.ranked if not own or each.id in own],
        sheet.row,
        sheet.save,
        check=sheet.check,
        marks=sheet.marks,
        adds=view == views[0],
        deletes=True,
    )
    basis = plan.hours_available, plan.handy, study.plan.scheduled, equipment
    grid.show("plan-assets", "Assets", table, height=_HEIGHT, basis=basis)
    with st.container(key="words_statuses"):
        text.table(wording.status_rows(plan))


def _headings(plan: Plan, inputs: Mapping[str, str]) -> dict[str, Heading]:
    units = plan.units
    headings = {
        "name": Heading("Asset", width=170),
        "task": Heading("Task", "fixed", width=72),
        "status": Heading("Status", "fixed", width=104),
        "best": Heading("Best", "result", width=78, shown=units.duration),
        "planned": Heading("Planned", "result", width=84, shown=partial(wording.planned_words, plan)),
        "saving": Heading("Saving a year", "result", width=90, shown=units.money, falling=True),
    }
    tasks = plan.results.task
    if ((tasks == "inspect") | (tasks == "run_to_failure")).all():
        del headings["task"]  # the status says as much
    for name, title in inputs.items():
        headings[name] = Heading(title, "number", help=f"{CELLS[name].label}. {CELLS[name].help}", width=76)
    return headings


class _AssetSheet:
    """The assets' inputs beside their results. Links are worked out only for the rows that are asked for."""

    def __init__(self, study: Study, plan: Plan) -> None:
        self._study = study
        self._assets, self._planned = study.in_service, plan.assets  # in the same order
        self._places = {each.id: place for place, each in enumerate(plan.assets)}
        self._cells = cache(lambda asset_id: cells_of(study, self._asset(asset_id)))

    def _asset(self, asset_id: str) -> Asset:
        return self._assets[self._places[asset_id]]

    def row(self, asset_id: str) -> Row | None:
        if asset_id not in self._places:
            return None
        planned = self._planned[self._places[asset_id]]
        inputs, _ = self._cells(asset_id)
        results = {
            "best": planned.best_interval,
            "planned": planned.frequency or planned.interval,
            "saving": planned.saving,
        }
        task = planned.task.capitalize() if planned.interval or planned.task == "redesign" else "None"
        shown = in_plant_units(inputs, self._study.units)
        return {**shown, **results, "task": task, "status": wording.STATUS[planned.status]}

    def marks(self, asset_id: str) -> dict[str, CellMark]:
        _, sources = self._cells(asset_id)
        return {name: CellMark("linked", f"From the {source}.") for name, source in sources.items()}

    def check(self, asset_id: str | None, typed: Row) -> Asset:
        cells = in_study_units(typed, self._study.units)
        return new_asset(cells) if asset_id is None else with_cells(self._study, self._asset(asset_id), cells)

    def save(self, changes: Changes) -> dict[str, str]:
        edited = [self.check(asset_id, cells) for asset_id, cells in changes.edited.items()]
        added = {key: self.check(None, cells) for key, cells in changes.added.items()}
        study = edits.put_assets(self._study, [*edited, *added.values()], changes.deleted)
        state.edit(study, "deletion of assets" if changes.deleted else "edit of the assets")
        return {key: asset.id for key, asset in added.items()}
