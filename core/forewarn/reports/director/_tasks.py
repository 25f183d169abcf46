"""A failure mode's planned task beside today's."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from math import isclose

from forewarn.planning import Plan, PlannedAsset, ScheduledPlan
from forewarn.planning.calendar_wording import frequency_words
from forewarn.reports.sections import Context
from forewarn.study import Study, pms
from forewarn.study.recent import Recent
from forewarn.units import HOURS, Units, counted

_SAME = 0.02  # intervals within this share of each other are one: a month is 30 days, or 30.4
_CHANGES = Recent[Mapping[str, str]]()  # the change list of 10,000 failure modes takes a second


def changes_in(context: Context) -> Mapping[str, str]:
    """How each task that changes differs from today's, by its failure mode's id."""
    study, plan = context.study, context.plan
    return _CHANGES.get((study.assets, study.pms, plan), partial(_changes, study, plan))


def _changes(study: Study, plan: Plan) -> dict[str, str]:
    if isinstance(plan, ScheduledPlan):
        return _as_listed(study, plan)
    # Exact intervals have no change list: the CMMS is given the plan that fits the calendar.
    differences = {each.id: _difference(each) for each in plan.assets}
    return {mode: kind for mode, kind in differences.items() if kind}


def _as_listed(study: Study, plan: ScheduledPlan) -> dict[str, str]:
    """The CMMS's change list decides, so that the director approves what the planner is then handed."""
    actions: defaultdict[str | None, set[str]] = defaultdict(set)
    for change in pms.changes_of(study, plan):
        if change.action != "keep":
            actions[change.pm.mode].add(change.action)
    found = {}
    for planned in plan.assets:
        if planned.id in actions:
            found[planned.id] = _difference(planned) or _small_change(actions[planned.id])
    return found


def _small_change(actions: set[str]) -> str:
    """For PMs that change although the interval hardly does, as when one of two is removed."""
    if actions == {"add"}:
        return "New"
    return "Stopped" if actions == {"remove"} else "Adjusted"


def _difference(planned: PlannedAsset) -> str:
    """How its task differs from today's; blank if it does not."""
    today, interval = planned.interval_today, planned.interval
    if not today:
        return "New" if interval else ""
    if not interval:
        return "Stopped" if planned.task == "run_to_failure" else ""
    if planned.task != task_today(planned):
        return "Other task"
    if abs(interval / today - 1) < _SAME:
        return ""
    return "More often" if interval < today else "Less often"


def todays_intervals(planned: PlannedAsset) -> dict[str, float]:
    """By the kind of task."""
    tasks = planned.tasks
    every = {
        "inspect": planned.inputs.current_interval,
        "replace": tasks.replacement_interval,
        "test": tasks.test_interval,
    }
    return {task: interval for task, interval in every.items() if interval}


def task_today(planned: PlannedAsset) -> str:
    today = todays_intervals(planned)
    return planned.task if planned.task in today else next(iter(today), "")


def task_words(planned: PlannedAsset, units: Units) -> str:
    if not planned.interval:
        return "Redesign" if planned.task == "redesign" else "No task"
    every = frequency_words(planned.frequency) if planned.frequency else how_often(planned.interval, units)
    return f"{planned.task.capitalize()} every {every.removeprefix('1 ')}"


def how_often(interval: float, units: Units) -> str:
    """In weeks where the calendar would say so, to compare with what is proposed."""
    weeks = interval * units.hours / HOURS["weeks"]
    return counted(round(weeks), "week") if isclose(weeks, round(weeks)) else units.duration(interval)
