"""All that a study knows of one piece of equipment, with whatever is inside it."""

from collections.abc import Iterator
from dataclasses import dataclass

from forewarn.estimation.history import History, sift
from forewarn.orders import machines_in
from forewarn.plant import Selection
from forewarn.study._document import Study
from forewarn.study._references import MACHINES, MODES, REFERRERS
from forewarn.units import counted, day_name, listed, some

__all__ = ["Fact", "choices", "dependents", "described", "facts", "headline", "items_about", "machines_within"]


@dataclass(frozen=True)
class Fact:
    feature: str  # the page that has more
    words: str


def choices(study: Study, *, without: str | None = None) -> dict[str, str]:
    """The equipment by id, as a list offers it: with its code, so that typing either finds it."""
    tree = study.tree
    left_out = tree.within(without) if without else set()
    found = {}
    for key, label in tree.labels.items():
        code = tree.by_id[key].code
        if key not in left_out:
            found[key] = label if code in label else f"{label} ({code})"
    return found


def machines_within(study: Study, history: History, equipment_id: str) -> list[str]:
    """As the history knows them."""
    labels = {study.tree.labels[each] for each in study.tree.within(equipment_id)}
    return [name for name in machines_in(history.events, history.rules.names).names if name in labels]


def items_about(study: Study, equipment_id: str) -> dict[str, list[str]]:
    """The ids of the items that refer to it, by the study's field. Under 'plant' are OEE's machines, by name."""
    ids = study.tree.within(equipment_id)
    found = {"equipment": [equipment_id]}
    found["histories"] = [each.id for each in study.histories if machines_within(study, each, equipment_id)]
    for referrer in REFERRERS:
        field, *inner = referrer.path
        if not inner:
            found[field] = [each.id for each in referrer.rows(study) if each.equipment in ids]
        elif referrer is MACHINES:
            found[field] = [each.name for each in referrer.rows(study) if each.equipment in ids]
        elif not referrer.is_machine:
            holders = referrer.holders(study)
            found[field] = [each.id for each in holders if any(row.equipment in ids for row in getattr(each, *inner))]
    return found


def facts(study: Study, equipment_id: str) -> list[Fact]:
    ids = study.tree.within(equipment_id)
    found = list(_work_orders(study, equipment_id))
    for referrer in REFERRERS:
        rows = [each for each in referrer.rows(study) if each.equipment in ids]
        if not rows:
            continue
        if referrer is MACHINES:
            found.append(Fact(referrer.feature, _stop_log(study, [each.name for each in rows])))
            continue
        names = dict.fromkeys(getattr(each, "label", None) or each.name for each in rows)
        found.append(Fact(referrer.feature, f"{counted(len(rows), referrer.noun)}: {some(list(names))}."))
    return found


def _work_orders(study: Study, equipment_id: str) -> Iterator[Fact]:
    for history in study.histories:
        names = set(machines_within(study, history, equipment_id))
        if not names:
            continue
        tracks = [each for each in sift(history.selecting(Selection())).tracks if each.name in names]
        failures = counted(sum(each.counts.sum() for each in tracks), "failure")
        inspections = counted(sum(len(each.inspections) for each in tracks), "inspection")
        yield Fact("records", f"{failures} and {inspections} in '{history.name}'.")


def _stop_log(study: Study, machines: list[str]) -> str:
    logged = study.records.machines if study.records else {}
    figures = [logged[name] for name in machines if name in logged]
    if not figures:
        return f"In OEE's set-up: {some(machines)}."
    breakdowns = counted(sum(each.failures for each in figures), "breakdown")
    return f"{breakdowns} in the stop log, over {counted(max(each.days for each in figures), 'day')}."


def headline(study: Study, equipment_id: str | None) -> str:
    """None is the whole plant."""
    tree = study.tree
    if equipment_id is None:
        pieces = f"{counted(len(study.equipment), 'piece')} of equipment"
        return f"{study.name} has {pieces} and {counted(len(study.assets), MODES.noun)}."
    ids = tree.within(equipment_id)
    modes = counted(sum(each.equipment in ids for each in study.assets), MODES.noun)
    parts = f"{counted(len(ids) - 1, 'part')} and " if len(ids) > 1 else ""
    return f"{tree.by_id[equipment_id].name} has {parts}{modes}."


def described(study: Study, equipment_id: str) -> list[str]:
    """What the register says of it, in sentences."""
    tree, units = study.tree, study.units
    equipment = tree.by_id[equipment_id]
    cost = tree.stop_cost(equipment_id)
    said = {
        "In": tree.path(equipment.parent),
        "Code": equipment.code,
        "Class:": equipment.kind,
        "Criticality": equipment.criticality,
        "In service since": equipment.in_service and day_name(equipment.in_service),
        "Retired on": equipment.retired and day_name(equipment.retired),
        "An hour's stop costs": cost is not None and units.money(cost),
        "Also known as": some(list(equipment.spellings)),
    }
    return [f"{lead} {words}." for lead, words in said.items() if words]


def dependents(study: Study, equipment_id: str) -> list[str]:
    """What deleting it would do, in sentences."""
    ids = study.tree.within(equipment_id)
    going = [counted(len(ids) - 1, "part")] if len(ids) > 1 else []
    staying = []
    for referrer in REFERRERS:
        count = sum(each.equipment in ids for each in referrer.rows(study))
        if count and referrer.is_machine:
            going.append(counted(count, referrer.noun))
        elif count:
            staying.append(counted(count, referrer.noun))
    said = [f"Deleted with it: {listed(going)}."] if going else []
    if staying:
        said.append(f"Kept, on no equipment: {listed(staying)}.")
    if any(each.equipment in ids for each in study.assets):
        said.append("Its failure modes will be in the plan. To keep them out of it, retire it instead.")
    return said or ["Nothing depends on it."]
