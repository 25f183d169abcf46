"""The failure modes that no task answers."""

from collections.abc import Iterator
from typing import NamedTuple

from forewarn.delay_time import Objective
from forewarn.planning import Candidate
from forewarn.planning.task_choice import TaskChoices, choose_tasks
from forewarn.plant import Redesign
from forewarn.study._document import Asset, Study
from forewarn.study.actions._action import Action
from forewarn.study.tasks import candidate_for, is_as_typed
from forewarn.units import Units

_NO_LIMITS = Objective()
# By status. The choice of task calls these redesigns too, but an answer may well give them a task.
_QUESTIONS = {
    "needs_limit": "Decide how often it may fail",
    "needs_cost": "Enter the cost of its task",
    "stops_plant": "Check that its costs include lost production",
    "emergency": "Act now on today's conditions",
}
_NO_INTERVAL = "Find out how often its task is required"
_REDESIGN = "Redesign"


class _Verdict(NamedTuple):
    candidate: Candidate
    need: str | None  # None if a task answers it
    asset: Asset | None = None  # that the candidate was made from, if nothing else went into it


class Redesigns:
    """Follows a study that is being edited. Only the failure modes that changed have their task chosen again."""

    def __init__(self) -> None:
        self._units: Units | None = None
        self._verdicts: dict[str, _Verdict] = {}

    def learn(self, choices: TaskChoices, units: Units) -> None:
        if units != self._units:
            self._units, self._verdicts = units, {}
        chosen = choices.columns.chosen
        for row, candidate in enumerate(choices.candidates):
            need = _need(candidate, chosen.status.item(row)) if chosen.is_redesign[row] else None
            self._verdicts[candidate.id] = _Verdict(candidate, need)

    def of(self, study: Study) -> Iterator[Action]:
        doubtful = [each for each in study.in_service if each.redesign or _is_constrained(each)]
        self._judge(study, doubtful)
        today = study.today
        for asset in doubtful:
            stored = asset.redesign or Redesign()
            need = self._verdicts[asset.id].need
            if stored.status == "done" and not stored.is_question:
                need = need or _REDESIGN  # one that has worked stays on the list
            if need is None:
                continue
            is_question = need != _REDESIGN
            text = f"{need}: {asset.name}"
            action = Action("redesign", (asset.id,), text, asset.name, asset.equipment, stored.owner, stored.due)
            status = stored.status if stored.is_question == is_question else "not started"
            yield action._replace(is_question=is_question).at(status, today)

    def _judge(self, study: Study, assets: list[Asset]) -> None:
        known = self._verdicts if study.units == self._units else {}
        unsure = [each for each in assets if each.id not in known or known[each.id].asset is not each]
        candidates = [candidate_for(study, each) for each in unsure]
        changed = [each for each in candidates if each.id not in known or known[each.id].candidate != each]
        if changed:
            self.learn(choose_tasks(changed, study.units), study.units)
        for asset in unsure:
            if is_as_typed(asset.setup):
                self._verdicts[asset.id] = self._verdicts[asset.id]._replace(asset=asset)


def _is_constrained(asset: Asset) -> bool:
    """Any other may be left to fail, so it never needs a redesign. That spares choosing a task for most of a site."""
    setup = asset.setup
    if asset.is_protected or setup.objective != _NO_LIMITS:
        return True
    return bool(setup.tasks.override or setup.tasks.required_interval or setup.inputs.max_interval)


def _need(candidate: Candidate, status: str) -> str:
    if status == "needs_limit" and candidate.work.required:
        return _NO_INTERVAL
    return _QUESTIONS.get(status, _REDESIGN)
