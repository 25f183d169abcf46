"""The list, and the parts of it that belong on one page."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date

from forewarn.names import match_key
from forewarn.planning import Plan, ScheduledPlan
from forewarn.risk.fmea import Row, Worksheet
from forewarn.study._document import Study
from forewarn.study.actions._action import Action, by_key
from forewarn.study.actions._redesigns import Redesigns
from forewarn.study.from_fmea import modes_by_row
from forewarn.tpm.example import LAST_DAY
from forewarn.tpm.oee import LOSSES
from forewarn.units import mid_sentence


def actions_of(study: Study, plan: Plan | None = None, *, redesigns: Redesigns | None = None) -> list[Action]:
    """Those still to do come first, by their dates.

    The study's `plan`, or the `redesigns` of an earlier call, only save time.
    """
    redesigns = redesigns or Redesigns()
    if isinstance(plan, ScheduledPlan):
        redesigns.learn(plan.choices, study.units)
    found = [*_from_worksheets(study), *_countermeasures(study), *redesigns.of(study)]
    return sorted(found, key=lambda each: (each.is_done, each.due or date.max))


def _from_worksheets(study: Study) -> Iterator[Action]:
    today = study.today
    for worksheet in study.worksheets:
        for row in worksheet.rows:
            if row.action and row.has_action:
                key = worksheet.id, row.id
                action = Action("fmea", key, row.action, row.label, row.equipment, row.owner, row.due)
                yield action.at(row.status, today)


def _countermeasures(study: Study) -> Iterator[Action]:
    if study.programme is None or study.borrows_programme:
        return
    today = LAST_DAY if study.programme.synthetic else study.today  # as for the programme's steps
    for key, each in by_key(study.programme.countermeasures).items():
        about = f"{each.machine}: {mid_sentence(LOSSES[each.loss])}"
        action = Action("tpm", key, each.name, about, each.equipment, each.owner, each.day, loss=each.loss)
        yield action.at(each.status, today)


def on_equipment(study: Study, actions: Iterable[Action], *equipment_ids: str) -> list[Action]:
    """On any of these, or on whatever is inside them."""
    ids: set[str] = set()
    for each in equipment_ids:
        ids |= study.tree.within(each)
    return [each for each in actions if each.equipment in ids]


def owned_by(actions: Iterable[Action], owner: str) -> list[Action]:
    """However the name is spelt. A blank gives those that nobody owns."""
    return [each for each in actions if match_key(each.owner) == match_key(owner)]


def of_rows(study: Study, actions: Iterable[Action], worksheet: Worksheet, rows: Collection[Row]) -> list[Action]:
    """The rows' own actions, the redesigns of their failure modes, and whatever else is due on their equipment."""
    modes = modes_by_row(study, worksheet)
    own = {("fmea", (worksheet.id, row.id)) for row in rows}
    redesigns = {("redesign", (modes[row.id].id,)) for row in rows if row.id in modes}
    wanted = own | redesigns
    equipment = {row.equipment for row in rows if row.equipment}
    found = []
    for each in actions:
        is_nearby = each.source != "fmea" and each.equipment in equipment
        if is_nearby or (each.source, each.key) in wanted:
            found.append(each)
    return found
