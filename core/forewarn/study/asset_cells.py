"""An asset as the cells of one row in a table that edits it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from forewarn.delay_time import COST_PARTS, LIMITS, QUANTITIES, CostParts, Inputs, Objective
from forewarn.errors import Problem, refuse
from forewarn.study._document import Asset, Study
from forewarn.study._edits import with_setup
from forewarn.study._links import resolve
from forewarn.study._setup import LABOUR, Setup
from forewarn.study.tasks import is_as_typed

__all__ = ["CELLS", "LABOUR", "cells_of", "new_asset", "with_cells"]

CELLS = {
    **QUANTITIES,
    **LIMITS,
    LABOUR: replace(COST_PARTS[LABOUR], label="Labour", help="The hours of work that one inspection takes."),
}


def cells_of(study: Study, asset: Asset) -> tuple[dict[str, Any], dict[str, str]]:
    """The values in use, and the source of each that is linked."""
    setup = asset.setup
    inputs, sources = setup.inputs, {}
    if not is_as_typed(setup):  # as for the plan; resolving a screenful would slow every edit
        found = resolve(study, setup)
        inputs, sources = found.inputs, found.sources
    cells = {"name": asset.name, **vars(inputs), **vars(setup.objective)}
    return cells | {LABOUR: setup.cost_parts.inspection_hours or None}, sources


def with_cells(study: Study, asset: Asset, changes: Mapping[str, Any]) -> Asset:
    """None empties a cell."""
    setup = asset.setup
    refuse(
        Problem(f"This comes from the {source}. Put it back, or unlink it on the Intervals page.", name)
        for name, source in resolve(study, setup).sources.items()
        if name in changes
    )
    hours = changes.get(LABOUR, setup.cost_parts.inspection_hours) or 0
    changed = with_setup(
        asset,
        inputs=replace(setup.inputs, **_inputs(changes)),
        objective=replace(setup.objective, **_limits(changes)),
        cost_parts=replace(setup.cost_parts, inspection_hours=hours),
    )
    return changed.but(name=changes.get("name", asset.name) or "")


def new_asset(cells: Mapping[str, Any]) -> Asset:
    setup = Setup(
        inputs=Inputs(**_inputs({"defect_rate": None, "mean_delay": None, **cells})),
        objective=Objective(**_limits(cells)),
        cost_parts=CostParts(inspection_hours=cells.get(LABOUR) or 0),
    )
    return Asset.make(name=cells.get("name") or "", setup=setup)


def _inputs(cells: Mapping[str, Any]) -> dict[str, Any]:
    """A blank means the default, where there is one."""
    return {
        name: getattr(Inputs, name, None) if cell is None else cell
        for name, cell in cells.items()
        if name in QUANTITIES
    }


def _limits(cells: Mapping[str, Any]) -> dict[str, Any]:
    return {name: cell for name, cell in cells.items() if name in LIMITS}
