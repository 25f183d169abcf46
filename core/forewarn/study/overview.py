"""The plant's one log of work orders: adding to it, and its orders by any level of the tree."""

from datetime import date
from typing import Any

import numpy as np

from forewarn.errors import InputError
from forewarn.estimation.drafting import UNCLASSED, class_from_name
from forewarn.estimation.history import History
from forewarn.names import Spellings
from forewarn.orders import EPOCH
from forewarn.orders.coding import Coded, Corrections, coded
from forewarn.orders.spending import ONE_MACHINE, OrderGrouping, Spending, spending_of
from forewarn.plant import Equipment
from forewarn.records import unused_name
from forewarn.study import _edits
from forewarn.study._document import Study
from forewarn.study.recent import Recent

__all__ = [
    "MOST_ORDERS",
    "classes",
    "equipment_of",
    "groupings",
    "has_left",
    "log_to_add_to",
    "logs",
    "plant_log",
    "spending_for",
    "spending_in",
    "with_log",
    "with_settings",
    "within",
]


MOST_ORDERS = 1_000_000


_codings = Recent[Coded]()
_spendings = Recent[Spending]()
_leavers = Recent[dict[str, date]]()


def logs(study: Study) -> list[History]:
    return [each for each in study.histories if each.events.dated and each.events.size]


def plant_log(study: Study) -> History | None:
    found = logs(study)
    chosen = [each for each in found if each.id == study.drafting.log]
    return next(iter(chosen or found), None)


def log_to_add_to(study: Study) -> History:
    """Made-up records take no real rows."""
    log = plant_log(study)
    if log and not log.source:
        return log
    return History(name=unused_name("Work orders", (each.name for each in study.histories)))


def with_log(study: Study, log: History) -> Study:
    """`joined` then adds the equipment that it names."""
    if not log.events.dated:
        raise InputError("These rows have ages, and no dates. Use them on Records, or on Repair or replace.")
    if log.events.size > MOST_ORDERS:
        raise InputError(f"A log holds at most {MOST_ORDERS:,} rows. Export fewer machines, or a shorter period.")
    return with_settings(_edits.put_item(study, log), log=log.id)


def with_settings(study: Study, **changes: Any) -> Study:
    return study.but(drafting=study.drafting.but(**changes))


def spending_for(study: Study) -> Spending:
    """Whatever the Records page happens to show."""
    log = plant_log(study)
    if log is None:
        raise InputError("This study has no work orders. Import them on the Overview page.")
    return spending_in(log.selecting(study.drafting.selection), study.drafting.corrections)


def spending_in(log: History, corrections: Corrections) -> Spending:
    events, rules = log.events, log.rules
    coding = _codings.get((events, corrections), lambda: coded(events, corrections))
    return _spendings.get((events, rules, coding), lambda: spending_of(events, rules, coding))


def equipment_of(study: Study, spending: Spending) -> list[Equipment | None]:
    """For each of the orders' machines. A file that names none has none."""
    return [study.tree.find(name) if name else None for name in spending.machines]


def classes(study: Study) -> dict[str, str]:
    """By equipment id. One that has been given no class goes with those that are named like it."""
    spellings = Spellings(each.kind for each in study.equipment)
    return {each.id: spellings.usual(each.kind or class_from_name(each.name)) for each in study.equipment}


def within(study: Study, spending: Spending, equipment_id: str) -> Spending:
    """The orders of that equipment, and of all that is inside it."""
    ids = study.tree.within(equipment_id)
    is_inside = [each is not None and each.id in ids for each in equipment_of(study, spending)]
    return spending.among(np.array([*is_inside, False])[spending.machine])


def groupings(study: Study, spending: Spending) -> dict[str, OrderGrouping]:
    """By their titles: the machines, each level of the tree above them and their classes, then part, mode and year."""
    tree = study.tree
    equipment = equipment_of(study, spending)
    found = {"Machine": spending.by_machine()}
    lineages = []  # each from the top of the tree down to the machine
    for each in equipment:
        upwards = [tree.labels[above.id] for above in tree.lineage(each.id if each else None)]
        lineages.append(upwards[::-1])
    for depth in range(max(map(len, lineages)) - 1):
        names = [lineage[: depth + 1][-1] if lineage else ONE_MACHINE for lineage in lineages]
        if 1 < len(set(names)) < len(names):
            title = f"Area, level {depth + 1}" if "Area" in found else "Area"
            found[title] = spending.by_machine(names, "area")
    by_id = classes(study)
    kinds = [by_id[each.id] if each else UNCLASSED for each in equipment]
    if 1 < len(set(kinds)) < len(kinds):
        found["Class"] = spending.by_machine(kinds, "class")
    return found | {"Part": spending.by_part(), "Mode": spending.by_mode(), "Year": spending.by_period(12)}


def has_left(study: Study, spending: Spending) -> dict[str, date]:
    """By id, the machines whose orders stop long before the export does, and that nobody has retired; with the day."""
    return _leavers.get((spending, study.equipment, study.today), lambda: _left(study, spending))


def _left(study: Study, spending: Spending) -> dict[str, date]:
    equipment = equipment_of(study, spending)
    retired = study.tree.retired(study.today)
    last = {watch.machine: watch for watch in spending.watches}
    found = {}
    for place, watch in last.items():
        each = equipment[place]
        if each and watch.end_by == "own" and each.id not in retired:
            found[each.id] = date.fromordinal(EPOCH.toordinal() + int(watch.end))
    return found
