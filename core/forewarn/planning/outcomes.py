"""What a plan should bring about, failure mode by failure mode, beside what today's tasks do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from forewarn.planning._frequencies import rhythm
from forewarn.planning._knapsack import Floats, Rows
from forewarn.planning._offers import Ladder
from forewarn.planning._scheduled_plan import ScheduledPlan
from forewarn.planning._task_columns import NONE, cost_of_doing
from forewarn.planning._task_options import INSPECT, Options
from forewarn.planning.task_inputs import TIMED, TaskKind
from forewarn.units import HOURS

__all__ = ["Outcomes", "cost_at", "outcomes_of"]


@dataclass(frozen=True)
class Outcomes:
    """A value for each of the plan's assets, with NaN where it is not known. Times are in days."""

    inspected_today: Floats  # the interval
    mean_gap: Floats  # between the planned tasks
    rate_today: Floats  # of breakdowns
    rate_planned: Floats
    breakdown_cost: Floats  # of one, with its harm
    added_cost: Floats  # a day: what the tasks and their early repairs cost, less what today's do


def outcomes_of(plan: ScheduledPlan, inspected_before: Mapping[int, float | None]) -> Outcomes:
    """`inspected_before` has, by row, what was done when the records were made, where that is no longer today's."""
    columns = plan.choices.columns
    options = columns.options
    day = HOURS["days"] / plan.units.hours
    today = columns.today.copy()
    for row, interval in inspected_before.items():
        today[row] = np.nan
        today[row, INSPECT] = interval or np.nan
    working_days = plan.working_days.settings.working_days
    gaps = np.array([_mean_gap(each.frequency, working_days) for each in plan.assets])
    planned = np.full(today.shape, np.nan)
    for row, asset in enumerate(plan.assets):
        if asset.task in TIMED:
            planned[row, TIMED.index(asset.task)] = gaps[row] * day

    rate_today = _breakdown_rates(options, today) * day
    rate_planned = _breakdown_rates(options, planned) * day
    breakdown_cost = options.model.breakdown_cost[:, 0]
    days_a_year = plan.units.year / day
    own_today = cost_of_doing(options, today) / days_a_year - rate_today * breakdown_cost
    own_planned = plan.results.column("cost") / days_a_year - rate_planned * breakdown_cost
    return Outcomes(today[:, INSPECT] / day, gaps, rate_today, rate_planned, breakdown_cost, own_planned - own_today)


def _mean_gap(frequency: float | None, working_days: tuple[int, ...]) -> float:
    return 7 / rhythm(frequency, working_days).per_week if frequency else np.nan


def _breakdown_rates(options: Options, intervals: Floats) -> Floats:
    """`intervals` has a column for each kind of task. Where two are done, each prevents its share."""
    model = options.model
    is_hidden = ~np.isnan(model.demand_rate[:, 0])
    unchecked = np.where(is_hidden, model.untested.breakdowns[:, 0], 1 / model.mean_life[:, 0])
    rates = unchecked.copy()
    for kind, task in enumerate(TIMED):
        rows = np.flatnonzero(~np.isnan(intervals[:, kind]))
        if not len(rows):
            continue
        at = intervals[rows, kind, None]
        if kind == INSPECT:
            done = options.room.model.take(rows).counts(at).breakdowns / at
        else:
            done = model.take(rows).rates(task, at).breakdowns
        rates[rows] *= done[:, 0] / unchecked[rows]
    return rates


def cost_at(plan: ScheduledPlan, rows: Sequence[int], tasks: Sequence[tuple[TaskKind, float | None]]) -> Floats:
    """For a year, if these rows had other tasks. Each has its frequency in days."""
    options = plan.choices.columns.options
    ladder = Ladder(plan.units, plan.working_days.settings.working_days, plan.handy)
    alike: dict[tuple[int, float], list[int]] = {}
    for place, (task, frequency) in enumerate(tasks):
        kind = TIMED.index(task) if task in TIMED and frequency else NONE
        alike.setdefault((kind, frequency or 0), []).append(place)
    every_row: Rows = np.array(rows, np.intp)
    costs = options.unchecked_cost[every_row]
    for (kind, frequency), places in alike.items():
        if kind != NONE:
            costs[places] = ladder.priced(options, kind, every_row[places], [frequency])[1][:, 0]
    return costs
