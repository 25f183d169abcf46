"""The review of one approved plan, and what all of them together have taught."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from forewarn.results.evidence import FieldEvidence
from forewarn.results.learning import Lesson, lessons
from forewarn.results.review import Review
from forewarn.results.stored import Approval, ApprovedTask
from forewarn.study import overview
from forewarn.study._document import Study
from forewarn.study.recent import Recent
from forewarn.study.results._evidence import equipment_now, evidence_for

_NO_EQUIPMENT = "No equipment given"
_evidence = Recent[FieldEvidence](4)
_reviews = Recent[Review](4)
_lessons = Recent[list["Learnt"]]()


class Learnt(NamedTuple):
    lesson: Lesson
    tasks: Sequence[ApprovedTask]  # that its rates' rows are places in


def _sources(study: Study) -> tuple[object, ...]:
    return study.results.findings, overview.plant_log(study), study.drafting, study.equipment, study.today


def evidence_of(study: Study, approval: Approval) -> FieldEvidence:
    until = study.results.end_of(approval)
    basis = approval.id, approval, until, *_sources(study)
    return _evidence.get(basis, lambda: evidence_for(study, approval.tasks, approval.day, until))


def review_of(study: Study, approval: Approval, within: str | None = None) -> Review:
    """`within` is the id of some equipment, to which it is narrowed."""

    def review() -> Review:
        evidence = evidence_of(study, approval)
        equipment = [equipment_now(study, each) for each in approval.tasks]
        if within:
            inside = study.tree.within(within)
            evidence = evidence.among(np.array([each in inside for each in equipment], bool))
        current = {each.id: each.name for each in study.assets}
        names = [current.get(each.mode, each.name) for each in approval.tasks]
        machines = [study.tree.labels.get(each or "", _NO_EQUIPMENT) for each in equipment]
        return Review(approval, evidence, names, machines)

    return _reviews.get((evidence_of(study, approval), within, study.assets), review)


def period_to_show(study: Study) -> Approval | None:
    """The last that has any work orders: a plan approved today has nothing to say yet."""
    periods = study.results.periods
    watched = (each for each in reversed(periods) if evidence_of(study, each).days().any())
    return next(watched, study.results.latest)


def learnt(study: Study) -> list[Learnt]:
    """A failure mode's priors are those of its first approval, so that no finding is ever counted twice."""
    return _lessons.get((study.results.approvals, *_sources(study)), lambda: _learn(study))


def _learn(study: Study) -> list[Learnt]:
    periods = study.results.periods
    inspected = {task.mode for each in periods for task in each.tasks if task.task == "inspect"}
    found = []
    seen: set[str] = set()
    for approval in periods:
        is_new = np.array([each.mode not in seen for each in approval.tasks], bool)
        if not is_new.any():
            continue
        seen |= {each.mode for each in approval.tasks}
        tasks = [_as_inspected(each) if each.mode in inspected else each for each in approval.tasks]
        is_last = approval is periods[-1]
        evidence = evidence_of(study, approval) if is_last else evidence_for(study, tasks, approval.day, None)
        found += [Learnt(each, tasks) for each in lessons(tasks, evidence.among(is_new))]
    return found


def _as_inspected(task: ApprovedTask) -> ApprovedTask:
    """A later plan may inspect what the first one ran to failure."""
    return task if task.frequency else task.model_copy(update={"task": "inspect"})
