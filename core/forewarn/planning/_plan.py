"""A plant's plan: each asset's task and interval, and what it costs and saves."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from forewarn.delay_time import Agreement, Inputs, Objective
from forewarn.planning._candidate import Candidate, Status, Work
from forewarn.planning._knapsack import Floats
from forewarn.planning._reuse import NEW, KeptAnswers, origins_of
from forewarn.planning._task_options import intervals_today
from forewarn.planning.task_inputs import TIMED, TaskInputs, TaskKind
from forewarn.units import Units


class PlannedAsset(NamedTuple):
    """Intervals are in the plan's time unit. Money is the total cost of risk for a year of running."""

    id: str
    name: str
    inputs: Inputs
    labour_hours: float
    objective: Objective
    emergency: str | None
    notices: tuple[str, ...]
    agreement: Agreement | None
    tasks: TaskInputs
    work: Work
    task: TaskKind
    status: Status
    best_interval: float | None  # the Intervals page's, for this task
    interval: float | None  # as planned; None if no task is done, and the status says why
    frequency: float | None  # in days, as the CMMS would have it; only in a plan that fits the calendar
    hours_per_week: float
    cost: float | None
    saving: float | None  # against what is done today; None if the records contradict the model

    @property
    def task_hours(self) -> float:
        """Of labour, each time."""
        others = {"replace": self.tasks.replacement_hours, "test": self.tasks.test_hours}
        return others.get(self.task, self.labour_hours) or 0.0

    @property
    def interval_today(self) -> float | None:
        """Of the planned task if that is done today, or else of whichever is."""
        today = dict(zip(TIMED, intervals_today(self.inputs, self.tasks), strict=True))
        own = today[self.task] if self.task in TIMED else None
        return own or next(filter(None, today.values()), None)


_NUMBERS = PlannedAsset._fields[PlannedAsset._fields.index("status") + 1 :]


class PlanArrays(NamedTuple):
    """A plan's assets as arrays."""

    candidates: Sequence[Candidate]
    task: NDArray[np.str_]
    status: NDArray[np.str_]
    numbers: Floats  # a row for each asset, and a column for each of `_NUMBERS`

    def column(self, name: str) -> Floats:
        """Not finite where the asset's field is None."""
        return self.numbers[:, _NUMBERS.index(name)]


@dataclass(frozen=True, kw_only=True)
class Plan(ABC):
    assets: tuple[PlannedAsset, ...]  # in the order given
    units: Units
    handy: bool
    hours_available: float | None  # None for no limit
    hours_per_week: float
    least_hours: float  # that the assets' limits need
    ideal_hours: float  # beyond which more are no use
    today_hours: float
    cost_per_year: float
    ideal_cost: float
    saving: float | None
    gap: float  # the most by which a plan that the search did not reach could be cheaper
    results: PlanArrays = field(repr=False, compare=False)
    answers: KeptAnswers[PlannedAsset] = field(repr=False, compare=False)

    @property
    def short_of_hours(self) -> bool:
        """The limits need more hours than there are. The plan is then the leanest that keeps to them."""
        return self.hours_available is not None and self.hours_available < self.least_hours * (1 - 1e-9)

    @property
    def tight(self) -> bool:
        return self.hours_available is not None and self.hours_available < self.ideal_hours

    @cached_property
    def today_cost(self) -> float | None:
        """Only if every asset in the totals has a saving."""
        has_cost, has_saving = (np.isfinite(self.results.column(name)) for name in ("cost", "saving"))
        if self.saving is None or (has_cost & ~has_saving).any():
            return None
        return self.cost_per_year + self.saving

    @cached_property
    def contradicted(self) -> list[PlannedAsset]:
        """Those whose modelled today differs from their records by more than chance."""
        return self.having(_is_contradicted)

    @cached_property
    def ranked(self) -> tuple[PlannedAsset, ...]:
        """Emergencies, then the largest saving first."""
        savings = self.results.column("saving")
        is_unknown = ~np.isfinite(savings)
        is_routine = self.results.status != "emergency"
        order = np.lexsort([np.where(is_unknown, 0.0, -savings), is_unknown, is_routine])
        return tuple(self.assets[place] for place in order.tolist())

    @property
    def task_count(self) -> int:
        return int(np.isfinite(self.results.column("interval")).sum())

    def with_status(self, *wanted: Status) -> list[PlannedAsset]:
        places = np.flatnonzero(np.isin(self.results.status, wanted))
        return [self.assets[place] for place in places.tolist()]

    def having(self, test: Callable[[PlannedAsset], object]) -> list[PlannedAsset]:
        """Given the same function again, the plan after an edit asks only the assets that changed."""
        places = np.flatnonzero(self.answers.to(test))
        return [self.assets[place] for place in places.tolist()]

    @property
    @abstractmethod
    def hour_worth(self) -> float:
        """What one more hour a week would save in a year."""

    @property
    @abstractmethod
    def curve(self) -> tuple[Floats, Floats]:
        """Hours a week, and the yearly cost of the best plan for them."""


def _is_contradicted(asset: PlannedAsset) -> bool:
    return asset.agreement is not None and not asset.agreement.holds


def _finite_or_none(column: Floats) -> list[float | None]:
    values = column.astype(object)
    values[~np.isfinite(column)] = None
    return list(values)


def planned_assets(
    results: PlanArrays, earlier: Plan | None
) -> tuple[tuple[PlannedAsset, ...], KeptAnswers[PlannedAsset]]:
    """Making thousands of these takes longer than planning them, so those that are as they were are kept."""
    origins = np.full(len(results.candidates), NEW)
    if earlier and earlier.assets:
        before = earlier.results
        origins = origins_of(results.candidates, before.candidates)
        old, new = before.numbers[origins], results.numbers
        is_same = ((old == new) | (np.isnan(old) & np.isnan(new))).all(axis=1)
        is_same &= before.status[origins] == results.status
        is_same &= before.task[origins] == results.task
        origins[~is_same] = NEW
    places = np.flatnonzero(origins == NEW)
    columns = [_finite_or_none(column) for column in results.numbers[places].T]
    rows = zip(results.task[places].tolist(), results.status[places].tolist(), *columns, strict=True)
    pool = list(earlier.assets) if earlier else []
    in_pool = origins.copy()
    in_pool[places] = len(pool) + np.arange(len(places))
    for place, row in zip(places.tolist(), rows, strict=True):
        pool.append(PlannedAsset._make(results.candidates[place] + row))
    assets = tuple(map(pool.__getitem__, in_pool.tolist()))
    return assets, KeptAnswers(assets, origins, earlier.answers if earlier else None)
