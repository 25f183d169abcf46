"""A drafted failure mode as an asset, new or brought up to date. What a person has set stays as it is."""

from dataclasses import replace
from hashlib import sha256
from typing import Any

from forewarn.delay_time import CostParts, Inputs, Objective
from forewarn.estimation.drafting import OTHER, Planned
from forewarn.orders.coding import MODES
from forewarn.planning.task_inputs import TaskInputs
from forewarn.plant import Task
from forewarn.records import LONGEST_NAME, unused_name
from forewarn.study._document import Asset, Study
from forewarn.study._edits import as_dangerous
from forewarn.study._joining import PART_MARK
from forewarn.study._setup import LABOUR, Drafted, Given, Setup
from forewarn.study.drafting._machines import label_of
from forewarn.study.drafting._values import DAYS, Sketch, rescaled
from forewarn.units import Units

_MARK = "draft-"  # before the id. A copy that someone makes has another, and is theirs.


def id_for(machine_id: str, part: str) -> str:
    return _MARK + sha256(f"{machine_id} {part}".encode(errors="replace")).hexdigest()[:14]


def is_draft_id(asset_id: str) -> bool:
    return asset_id.startswith(_MARK)


def is_drafted(asset: Asset) -> bool:
    return asset.setup.drafted is not None and is_draft_id(asset.id)


def name_for(study: Study, machine_id: str | None, part: str) -> str:
    title = "Other failures" if part == OTHER else part[0].upper() + part[1:]
    room = LONGEST_NAME - len(title) - len(PART_MARK)
    return f"{label_of(study, machine_id)[:room].rstrip()}{PART_MARK}{title}"


def _task(drafted: Drafted) -> str:
    if drafted.part == OTHER:
        return "Look over the whole machine"
    return f"Check the {drafted.part} for {MODES[drafted.mode or 'not_working'].looked_for}"


def draft_of(sketch: Sketch, planned: Planned, units: Units, *, is_dangerous: bool) -> Drafted:
    given, recorded = sketch.given(planned), sketch.breakdowns()
    if units.time != DAYS.time:
        recorded = recorded.in_units(DAYS, units)
        for name, (value, basis, low, high) in given.items():
            value, low, high = (rescaled(name, each, DAYS, units) for each in (value, low, high))
            given[name] = Given(value, basis, low, high)
    kind, part, mode = sketch.case.topic
    return Drafted(kind=kind, part=part, mode=mode, recorded=recorded, given=given, is_dangerous=is_dangerous)


def new_asset(study: Study, machine_id: str, drafted: Drafted) -> Asset:
    values: dict[str, Any] = {name: given.value for name, given in drafted.given.items()}
    hours = values.pop(LABOUR)
    setup = Setup(
        inputs=Inputs(**values),
        objective=Objective(must_inspect=drafted.is_dangerous),
        cost_parts=CostParts(inspection_hours=hours),
        drafted=drafted,
    )
    spans = {name: given.span for name, given in drafted.given.items()}
    ranges = {name: span for name, span in spans.items() if span}
    return Asset(
        id=id_for(machine_id, drafted.part),
        name=name_for(study, machine_id, drafted.part),
        equipment=machine_id or None,
        consequence="safety" if drafted.is_dangerous else None,
        task=Task(text=_task(drafted)),
        setup=setup,
        ranges=ranges,
        assumed_ranges=tuple(name for name in ranges if drafted.given[name].basis == "assumed"),
    )


def updated(study: Study, asset: Asset, new: Drafted) -> Asset:
    setup, old = asset.setup, asset.setup.drafted
    assert old is not None
    new = new.but(is_superseded=True) if old.is_superseded else new
    given = {name: each if setup.as_drafted(name) else old.given[name] for name, each in new.given.items()}
    if _but_for_the_rate(new.but(given=given)) == _but_for_the_rate(old):
        return asset
    following = [name for name in given if setup.as_drafted(name)]
    values: dict[str, Any] = {name: given[name].value for name in following}
    if setup.inputs.delay_max:  # a person's longest warning time, which a new mean could exceed
        values.pop("mean_delay", None)
    hours = values.pop(LABOUR, setup.cost_parts.inspection_hours)
    setup = setup.but(
        inputs=replace(setup.inputs, **values),
        cost_parts=replace(setup.cost_parts, inspection_hours=hours),
        drafted=new.but(given=given),
    )

    ranges, assumed = dict(asset.ranges), set(asset.assumed_ranges)
    for name in following:
        span = given[name].span
        if span and not _has_own_range(asset, old, name):
            ranges[name] = span
            if given[name].basis == "assumed":
                assumed.add(name)
            else:
                assumed.discard(name)
    changes: dict[str, Any] = {"ranges": ranges, "assumed_ranges": tuple(name for name in ranges if name in assumed)}
    if asset.task.text == _task(old):
        changes["task"] = asset.task.but(text=_task(new))
    if asset.name == name_for(study, asset.equipment, old.part):
        changes["name"] = name_for(study, asset.equipment, new.part)
    changed = asset.but(setup=setup.recalibrated() if is_touched(asset) else setup, **changes)
    return as_dangerous(changed) if new.is_dangerous and not old.is_dangerous else changed


def _but_for_the_rate(drafted: Drafted) -> object:
    """The defect rate follows from the rest."""
    return vars(drafted) | {"given": drafted.given | {"defect_rate": None}}


def _has_own_range(asset: Asset, drafted: Drafted, name: str) -> bool:
    """Someone has typed it, taken it off, or confirmed it."""
    given = drafted.given[name]
    is_confirmed = given.basis == "assumed" and given.span is not None and name not in asset.assumed_ranges
    return is_confirmed or asset.ranges.get(name) != given.span


def is_touched(asset: Asset) -> bool:
    """Whether it holds anything of a person's, which would be lost if a draft took it away."""
    setup, drafted = asset.setup, asset.setup.drafted
    assert drafted is not None
    if asset.notes or asset.scenarios or asset.extras or asset.hidden or asset.cause or setup.is_linked:
        return True
    if setup.tasks != TaskInputs():
        return True
    if asset.task != Task(text=_task(drafted)) or asset.consequence != ("safety" if drafted.is_dangerous else None):
        return True
    if any(not setup.as_drafted(name) or _has_own_range(asset, drafted, name) for name in drafted.given):
        return True
    for part in (setup.inputs, setup.cost_parts, setup.human_factors):
        usual = vars(type(part))
        if any(value != usual.get(name) for name, value in vars(part).items() if name not in drafted.given):
            return True
    has_more_ranges = not asset.ranges.keys() <= drafted.given.keys()
    return has_more_ranges or setup.objective != Objective(must_inspect=drafted.is_dangerous)


def told_apart(assets: list[Asset]) -> list[Asset]:
    """Once parts have been renamed or machines merged, a new one can meet its own id or name on an old one."""
    ids: set[str] = set()
    names: set[str] = set()
    found = []
    for asset in assets:
        while asset.id in ids:
            asset = asset.but(id=id_for(asset.id, ""))
        if asset.name in names:
            asset = asset.but(name=unused_name(asset.name, names))
        ids.add(asset.id)
        names.add(asset.name)
        found.append(asset)
    return found
