"""One failure mode's tasks side by side, and whether the chosen one is what its inspection curves advise."""

from dataclasses import dataclass
from math import inf, isclose

import numpy as np
from numpy.typing import NDArray

from forewarn.delay_time import Advice, wording
from forewarn.planning import task_wording
from forewarn.planning.task_choice import TaskChoice, TaskChoices, choose_tasks
from forewarn.planning.task_inputs import TIMED, TaskInputs, TimedKind
from forewarn.study._document import Asset, Study
from forewarn.study._links import advice_for
from forewarn.study.tasks import candidate_for
from forewarn.units import Units

__all__ = [
    "TaskComparison",
    "cautions",
    "comparison_for",
    "contradiction",
    "departure",
    "headline",
    "keeping",
    "leads",
    "opens_on_tasks",
]

Floats = NDArray[np.float64]

_NO_INPUTS = TaskInputs()
_SAME = 0.01  # two searches for one interval end closer than this
_NEEDS_DEMANDS = "It is marked as hidden. Enter 'Demands on it', or it is treated as a failure that shows at once."


@dataclass(frozen=True)
class TaskComparison:
    choices: TaskChoices  # of this failure mode alone
    choice: TaskChoice

    @property
    def mean_life(self) -> float:
        return 1 / self.choice.candidate.inputs.defect_rate

    @property
    def may_fail(self) -> bool:
        return any(each.task == "run_to_failure" for each in self.choice.options)

    @property
    def kinds(self) -> list[TimedKind]:
        """The tasks that apply and have their costs, whether or not they pay."""
        inputs, tasks = self.choice.candidate.inputs, self.choice.candidate.tasks
        if tasks.demand_rate:
            applying: list[TimedKind] = ["test"]
        elif inputs.no_warning_share == 1 and not self._is_inspected:
            applying = ["replace"]
        else:
            applying = ["inspect", "replace"]
        somewhere = np.array([self.mean_life])
        return [task for task in applying if np.isfinite(self.costs(task, somewhere)).all()]

    @property
    def _is_inspected(self) -> bool:
        return any(each.task == "inspect" for each in (self.choice.chosen, *self.choice.today))

    def costs(self, task: TimedKind, intervals: Floats) -> Floats:
        """For a year of running."""
        return self.choices.cost_curve(0, task, intervals)

    def allowed(self, task: TimedKind) -> tuple[float, float] | None:
        """The shortest and the longest interval that keep to the limits. None if none does."""
        options = self.choices.columns.options
        kind = TIMED.index(task)
        shortest, longest = options.shortest.item(0, kind), options.longest.item(0, kind)
        # Where it may not be left to fail, a task need not pay. So one that is not offered breaks a limit.
        is_ruled_out = not options.may_fail[0] and np.isnan(options.best[0, kind])
        if is_ruled_out or not shortest <= longest:
            return None
        inputs, objective = self.choice.candidate.inputs, self.choice.candidate.objective
        if not (objective.has_limits or inputs.max_interval or self.choice.duty.required_interval):
            return inputs.min_interval or 0.0, inf  # the ends of the search are nobody's limits
        return shortest, longest


def comparison_for(study: Study, asset: Asset, *, checks_records: bool = True) -> TaskComparison:
    candidate = candidate_for(study, asset)
    if not checks_records:
        candidate = candidate._replace(agreement=None)
    choices = choose_tasks([candidate], study.units)
    return TaskComparison(choices, choices[0])


def _is_only_inspected(asset: Asset) -> bool:
    """Nothing but the inspection curves bears on its task, so a drag need not work that out twice."""
    objective = asset.setup.objective
    has_duty = asset.is_protected or objective.must_inspect
    return asset.setup.tasks == _NO_INPUTS and not has_duty and not objective.has_limits


def departure(study: Study, asset: Asset, advice: Advice) -> TaskChoice | None:
    """The chosen task, if it is not what the inspection curves advise."""
    if advice.emergency or _is_only_inspected(asset):
        return None
    choice = comparison_for(study, asset).choice
    return None if _agrees(choice, advice) else choice


def _agrees(choice: TaskChoice, advice: Advice) -> bool:
    task, interval, _ = choice.chosen
    if choice.status == "overridden" or choice.candidate.tasks.demand_rate:
        return False
    if any(each.task == "replace" for each in choice.today):
        return False  # the curves know nothing of it, so their saving is against the wrong today
    if advice.undecided:
        return choice.status == advice.action and task in ("inspect", "run_to_failure")
    if task == "run_to_failure":
        return advice.action == "run_to_failure"
    if task != "inspect" or interval is None:
        return False
    advised = [advice.recommended_interval]
    if advice.action == "keep":
        advised.append(advice.inputs.current_interval)
    return any(each and isclose(each, interval, rel_tol=_SAME) for each in advised)


def _shows_no_defect(asset: Asset, advice: Advice) -> bool:
    return asset.setup.tasks.demand_rate is not None or advice.inputs.no_warning_share == 1


def opens_on_tasks(study: Study, asset: Asset, advice: Advice) -> bool:
    """Its inspection curves are not what someone who opens it needs first."""
    if asset.hidden or _shows_no_defect(asset, advice):
        return True
    choice = departure(study, asset, advice)
    if choice is None:
        return False
    return choice.status == "overridden" or choice.chosen.task in ("replace", "test", "redesign")


def leads(study: Study, asset: Asset, advice: Advice) -> bool:
    """The task has to be told in place of the inspection advice, where there is room for only one."""
    if advice.emergency:
        return False
    return _shows_no_defect(asset, advice) or departure(study, asset, advice) is not None


def headline(study: Study, asset: Asset) -> str:
    """The answer in one sentence, which agrees with the plan."""
    advice = advice_for(study, asset.setup)
    if leads(study, asset, advice):
        return task_wording.headline(comparison_for(study, asset).choice, study.units)
    return wording.headline(advice, study.units)


def keeping(choice: TaskChoice, advice: Advice) -> str:
    """The curves advise no change where the best is only a little better. Beside the best, that has to be said."""
    is_kept = advice.action == "keep" and choice.status == "best" and _agrees(choice, advice)
    return "Today's interval is close enough to keep." if is_kept else ""


def contradiction(choice: TaskChoice, units: Units) -> str:
    """Blank unless the records and modelled today differ by more than chance."""
    candidate = choice.candidate
    if candidate.agreement is None or not candidate.contradicted:
        return ""
    return f"No saving is claimed, because {wording.disagreement(candidate.agreement, units)}."


def cautions(study: Study, asset: Asset, choice: TaskChoice) -> list[str]:
    """What the reader should know before trusting the task."""
    candidate = choice.candidate
    notes = []
    if asset.hidden and candidate.tasks.demand_rate is None:
        notes.append(_NEEDS_DEMANDS)
    doubt = contradiction(choice, study.units)
    if doubt:
        notes.append(doubt)
    return [*notes, *candidate.notices, *task_wording.cautions(choice, study.units)]
