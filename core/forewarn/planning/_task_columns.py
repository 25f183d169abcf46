"""Choosing every task at once, in the order of SAE JA1011: the consequence, what works, and then what pays."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from forewarn.planning._candidate import Candidate, weekly_load
from forewarn.planning._knapsack import Floats, Rows
from forewarn.planning._task_options import (
    INSPECT,
    REPLACE,
    Duty,
    Flags,
    Options,
    duty_of,
    intervals_today,
    options_for,
)
from forewarn.planning.task_inputs import TIMED, Override
from forewarn.units import Units

NONE = -1  # in place of a kind's column: no task is done


@dataclass(frozen=True)
class Picked:
    kind: Rows  # of the task that is to be done. One that waits for a decision keeps today's.
    interval: Floats
    cost: Floats
    status: NDArray[np.str_]
    is_redesign: Flags
    is_fixed: Flags  # it is not for a plan to change


@dataclass(frozen=True)
class ChoiceColumns:
    """The choices as arrays, with a row for each failure mode."""

    options: Options
    advised: Picked
    chosen: Picked
    labour: Floats  # this and the next have a column for each kind of task
    today: Floats
    today_cost: Floats
    today_hours: Floats
    is_protected: Flags


def refusal_of(override: Override, candidate: Candidate) -> str | None:
    """Why the override cannot stand, if it cannot."""
    duty, tasks = duty_of(candidate), candidate.tasks
    if duty.required_interval:
        is_too_seldom = (override.interval or np.inf) > duty.required_interval * (1 + 1e-9)
        if override.task != TIMED[duty.required_kind] or is_too_seldom:
            return "This task is required, so it keeps its kind and at least its frequency."
    if override.task in TIMED and (override.task == "test") != bool(tasks.demand_rate):
        return "A hidden function is tested, and no other failure mode is. Enter or clear 'Demands on it'."
    return None


def columns_for(candidates: Sequence[Candidate], units: Units) -> ChoiceColumns:
    duties = [duty_of(each) for each in candidates]
    options = options_for(candidates, duties, units)
    intervals = [intervals_today(each.inputs, each.tasks) for each in candidates]
    today = np.array(intervals, float).reshape(-1, len(TIMED))
    hours = [(each.labour_hours, each.tasks.replacement_hours, each.tasks.test_hours) for each in candidates]
    labour = np.nan_to_num(np.array(hours, float).reshape(-1, len(TIMED)))
    advised = _advised(options, duties, today)
    today_cost = cost_of_doing(options, today)
    today_cost[np.array([each.contradicted for each in candidates], bool)] = np.nan
    return ChoiceColumns(
        options=options,
        advised=advised,
        chosen=_overridden(advised, options, candidates),
        labour=labour,
        today=today,
        today_cost=today_cost,
        today_hours=np.nansum(weekly_load(labour, units) / today, axis=1),
        is_protected=np.array([each.is_protected for each in duties], bool),
    )


def _advised(options: Options, duties: Sequence[Duty], today: Floats) -> Picked:
    rows = np.arange(len(duties))
    looked = options.alone.status
    required = np.array([each.required_kind for each in duties], int)
    required_interval = np.array([each.required_interval for each in duties], float)
    lacks_limit = np.array([each.lacks_limit for each in duties], bool)

    is_offered = ~np.isnan(options.best)
    has_task = np.asarray(is_offered.any(axis=1))
    cheapest = np.where(is_offered, np.nan_to_num(options.cost), np.inf).argmin(axis=1)
    kind = np.where(has_task, cheapest, NONE)
    interval = options.best[rows, cheapest]

    is_hidden = ~np.isnan(options.model.demand_rate[:, 0])
    asks = ~has_task & ~is_hidden & (options.room.questions != "")
    lacks_cost = ~has_task & is_hidden & np.isnan(options.cost[:, -1]) & np.isnan(options.model.test_cost[:, 0])
    lacks_cost |= (required == REPLACE) & np.isnan(options.model.replacement_cost[:, 0])
    does_not_pay = options.cost[rows, cheapest] >= options.unchecked_cost
    is_protected = np.array([each.is_protected for each in duties], bool)
    cases: list[tuple[Flags, object]] = [
        (looked == "emergency", "emergency"),
        (lacks_limit, "needs_limit"),
        (asks, options.room.questions),
        (lacks_cost, "needs_cost"),
        (~has_task & ~options.may_fail, "limits_clash"),
        (~has_task, "run_to_failure"),
        (required >= 0, "required"),
        (does_not_pay & is_protected, "for_safety"),
        (kind == INSPECT, np.where(looked == "for_safety", "best", looked)),
    ]
    status = np.select([when for when, _ in cases], [np.asarray(word) for _, word in cases], "best")

    waits = np.isin(status, ["emergency", "needs_limit", "needs_cost", "stops_plant", "limits_clash"])
    is_done_today = ~np.isnan(today)
    kept = is_done_today.argmax(axis=1)
    keeps = waits & is_done_today.any(axis=1)
    kind = np.where(keeps, kept, np.where(status == "emergency", NONE, kind))
    interval = np.where(keeps, today[rows, kept], np.where(kind == NONE, np.nan, interval))
    owes = waits & (required >= 0)
    kind = np.where(owes, required, kind)
    interval = np.where(owes, np.fmin(interval, required_interval), interval)

    cost = _costs(options, kind, interval)
    cost[waits & ((kind == NONE) | (status != "needs_limit"))] = np.nan
    is_redesign = (status == "limits_clash") & (required < 0)
    is_redesign |= waits & is_protected & (kind == NONE)
    return Picked(kind, interval, cost, status, is_redesign, waits)


def _overridden(advised: Picked, options: Options, candidates: Sequence[Candidate]) -> Picked:
    kind, interval, is_redesign = advised.kind.copy(), advised.interval.copy(), advised.is_redesign.copy()
    is_overridden = np.zeros(len(candidates), bool)
    for row, candidate in enumerate(candidates):
        override = candidate.tasks.override
        if override is None or refusal_of(override, candidate):
            continue
        is_overridden[row] = True
        kind[row] = TIMED.index(override.task) if override.task in TIMED else NONE
        interval[row] = override.interval or np.nan
        is_redesign[row] = override.task == "redesign"
    if not is_overridden.any():
        return advised
    cost = np.where(is_overridden, _costs(options, kind, interval), advised.cost)
    cost[is_overridden & is_redesign] = np.nan
    status = np.where(is_overridden, "overridden", advised.status)
    return Picked(kind, interval, cost, status, is_redesign, advised.is_fixed | is_overridden)


def _costs(options: Options, kinds: Rows, intervals: Floats) -> Floats:
    costs = np.where(np.isfinite(options.unchecked_cost), options.unchecked_cost, np.nan)
    for kind in range(len(TIMED)):
        rows = np.flatnonzero(kinds == kind)
        costs[rows] = options.at(kind, intervals[rows, None], rows)[1][:, 0]
    return costs


def cost_of_doing(options: Options, today: Floats) -> Floats:
    """For a year. `today` has a column of intervals for each kind of task, with NaN where it is not done."""
    is_done = ~np.isnan(today)
    kinds = np.where(is_done.any(axis=1), is_done.argmax(axis=1), NONE)
    costs = _costs(options, kinds, today[np.arange(len(today)), kinds])
    # Where a part is both inspected and replaced, its failures come as seldom as replacing makes them, and each
    # costs what it does under inspection.
    rows = np.flatnonzero(is_done[:, INSPECT] & is_done[:, REPLACE])
    model = options.model.take(rows)
    year = options.room.year
    looking = options.room.model.charges["total"].inspection[rows, 0] / today[rows, INSPECT] * year
    per_failure = (costs[rows] - looking) * model.mean_life[:, 0]
    replacing, failures = (each[:, 0] for each in model.replacing(today[rows, REPLACE, None]))
    planned = (replacing - failures * model.breakdown_cost[:, 0]) * year
    costs[rows] = looking + planned + failures * per_failure
    return costs
