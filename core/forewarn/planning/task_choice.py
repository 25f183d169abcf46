"""The task for each failure mode, with its alternatives and what each would cost."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

from forewarn.delay_time import or_none
from forewarn.planning._candidate import Candidate, Status
from forewarn.planning._knapsack import Floats
from forewarn.planning._task_columns import NONE, ChoiceColumns, Picked, columns_for, refusal_of
from forewarn.planning._task_options import Duty, duty_of
from forewarn.planning.task_inputs import TIMED, TaskKind, TimedKind
from forewarn.units import Units

__all__ = ["Priced", "TaskChoice", "TaskChoices", "choose_tasks", "refusal_of"]


class Priced(NamedTuple):
    task: TaskKind
    interval: float | None
    cost: float | None  # the total cost of risk, for a year of running


@dataclass(frozen=True, kw_only=True)
class TaskChoice:
    """One failure mode's task."""

    candidate: Candidate
    duty: Duty
    status: Status
    chosen: Priced
    advised: Priced  # which differs from `chosen` under an override
    options: tuple[Priced, ...]  # those that keep to the limits and pay, the cheapest first
    today: tuple[Priced, ...]  # each as if it were the only one
    today_cost: float | None
    unchecked_cost: float | None
    limit_binds: bool  # the chosen interval is the longest that the limits allow
    breaks_limit: bool  # as only an override can
    ranges: Mapping[TaskKind, tuple[float, float]]  # of the intervals that keep to the limits

    def allows(self, task: TaskKind, interval: float) -> bool:
        shortest, longest = self.ranges.get(task, (np.nan, np.nan))
        return shortest * (1 - 1e-9) <= interval <= longest * (1 + 1e-9)

    @property
    def runner_up(self) -> Priced | None:
        return next((each for each in self.options if each.task != self.chosen.task), None)

    @property
    def saving(self) -> float | None:
        if self.today_cost is None or self.chosen.cost is None:
            return None
        return self.today_cost - self.chosen.cost


class TaskChoices:
    """A `TaskChoice` for each failure mode, in order. They are kept as arrays, and built when read."""

    def __init__(self, candidates: Sequence[Candidate], columns: ChoiceColumns) -> None:
        self.candidates, self.columns = candidates, columns

    def __len__(self) -> int:
        return len(self.candidates)

    def __iter__(self) -> Iterator[TaskChoice]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, row: int) -> TaskChoice:
        columns, options = self.columns, self.columns.options
        chosen = self._priced(columns.chosen, row)
        kind = int(columns.chosen.kind[row])
        status = cast(Status, columns.chosen.status.item(row))
        at_longest = chosen.interval is not None and chosen.interval >= options.longest[row, kind] * (1 - 1e-6)
        ends = zip(options.shortest[row].tolist(), options.longest[row].tolist(), strict=True)
        return TaskChoice(
            candidate=self.candidates[row],
            duty=duty_of(self.candidates[row]),
            status=status,
            chosen=chosen,
            advised=self._priced(columns.advised, row),
            options=self._options(row),
            today=self._today(row),
            today_cost=or_none(columns.today_cost[row]),
            unchecked_cost=or_none(options.unchecked_cost[row]),
            ranges=dict(zip(TIMED, ends, strict=True)),
            limit_binds=bool(at_longest and np.isfinite(options.most_breakdowns[row])),
            breaks_limit=status == "overridden" and self._breaks_limit(row, chosen),
        )

    def cost_curve(self, row: int, task: TimedKind, intervals: Floats) -> Floats:
        """For a year of running."""
        _, costs = self.columns.options.at(TIMED.index(task), intervals[None], np.array([row]))
        return costs.ravel()

    def breakdown_curve(self, row: int, task: TimedKind, intervals: Floats) -> Floats:
        """For a year of running."""
        options, rows = self.columns.options, np.array([row])
        if task == "inspect":
            counts = options.room.model.take(rows).counts(intervals[None])
            rates = counts.breakdowns / counts.running
        else:
            rates = options.model.take(rows).rates(task, intervals[None]).breakdowns
        return np.asarray(rates[0] * options.room.year)

    def _breaks_limit(self, row: int, chosen: Priced) -> bool:
        options = self.columns.options
        if chosen.interval is None:
            return chosen.task == "run_to_failure" and not options.may_fail[row]
        breakdowns = self.breakdown_curve(row, cast(TimedKind, chosen.task), np.array([chosen.interval]))
        return bool(breakdowns[0] > options.most_breakdowns[row] * options.room.year * (1 + 1e-6))

    def _priced(self, picked: Picked, row: int) -> Priced:
        if picked.is_redesign[row]:
            return Priced("redesign", None, None)
        kind = int(picked.kind[row])
        task: TaskKind = "run_to_failure" if kind == NONE else TIMED[kind]
        return Priced(task, or_none(picked.interval[row]), or_none(picked.cost[row]))

    def _options(self, row: int) -> tuple[Priced, ...]:
        options = self.columns.options
        found = []
        for kind, task in enumerate(TIMED):
            if not np.isnan(options.best[row, kind]):
                found.append(Priced(task, options.best.item(row, kind), or_none(options.cost[row, kind])))
        if options.may_fail[row] and self.columns.advised.status[row] != "needs_limit":
            found.append(Priced("run_to_failure", None, or_none(options.unchecked_cost[row])))
        return tuple(sorted(found, key=lambda each: each.cost or 0))

    def _today(self, row: int) -> tuple[Priced, ...]:
        done = zip(TIMED, self.columns.today[row].tolist(), strict=True)
        return tuple(Priced(task, interval, None) for task, interval in done if not np.isnan(interval))


def choose_tasks(candidates: Sequence[Candidate], units: Units) -> TaskChoices:
    return TaskChoices(candidates, columns_for(candidates, units))
