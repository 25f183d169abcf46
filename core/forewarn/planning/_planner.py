"""A plan of inspections alone, whose hours fit on average: at any interval, or at handy ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from forewarn.planning._candidate import Alone, Candidate, each_alone, weekly_load
from forewarn.planning._knapsack import Floats
from forewarn.planning._optimiser import Optimiser
from forewarn.planning._plan import Plan, PlanArrays, planned_assets
from forewarn.planning._reuse import NEW, origins_of, spliced
from forewarn.units import Units


@dataclass(frozen=True, kw_only=True)
class ExactPlan(Plan):
    optimiser: Optimiser = field(repr=False, compare=False)

    @cached_property
    def hour_worth(self) -> float:
        if self.hours_available is None or not self.tight:
            return 0.0
        hours = max(self.hours_available, self.least_hours)
        optimiser = self.optimiser
        if len(self.assets) > 1000:  # one hour is then lost in the rounding of two plans: read the slope
            now, then = np.interp([hours, hours + 1], *optimiser.menus.frontier)
            return float(now - then)
        planned = [each.cost or 0 for each in self.assets if each.best_interval]
        return float(sum(planned) - np.nansum(optimiser.costs(optimiser.solve(hours + 1)[0])))

    @property
    def curve(self) -> tuple[Floats, Floats]:
        hours, costs = self.optimiser.curve
        return hours, costs - costs[-1] + self.ideal_cost


class Planner:
    """Plans one set of assets for any number of hours.

    `earlier`, here and in `plan`, only saves time: what it holds for the very same candidates is not worked out again.
    """

    def __init__(
        self, candidates: Sequence[Candidate], units: Units, *, handy: bool = False, earlier: "Planner | None" = None
    ) -> None:
        self._candidates, self._units, self._handy = tuple(candidates), units, handy
        if earlier and earlier._units == units:
            origins = origins_of(candidates, earlier._candidates)
            changed = [candidates[place] for place in np.flatnonzero(origins == NEW).tolist()]
            alone = spliced(earlier._alone, each_alone(changed, units), origins)
            known = earlier._optimiser, origins
        else:
            alone, known = each_alone(candidates, units), None
        self._alone: Alone = alone
        self._rows = np.flatnonzero(~np.isnan(alone.best))
        self._optimiser: Optimiser = Optimiser(alone.room, self._rows, alone.labour, units, handy=handy, earlier=known)
        self._ideal, self._ideal_costs = self._spread(self._optimiser.solve(None)[0])

    def plan(self, hours_per_week: float | None = None, *, earlier: Plan | None = None) -> ExactPlan:
        alone = self._alone
        chosen, gap = self._optimiser.solve(hours_per_week)
        is_ideal = np.array_equal(chosen, self._ideal[self._rows])
        intervals, costs = (self._ideal, self._ideal_costs) if is_ideal else self._spread(chosen)
        hours = np.nan_to_num(weekly_load(alone.labour, self._units) / intervals)
        savings = alone.today_cost - costs
        moved = self._handy & (alone.status != "no_costs") & (np.abs(intervals / alone.best - 1) > 1e-9)
        status = np.select(
            [np.isinf(intervals), intervals > self._ideal * 1.005, moved],
            ["dropped", "stretched", "handy"],
            alone.status,
        )
        tasks = np.where(np.isfinite(intervals), "inspect", "run_to_failure")
        numbers = np.column_stack([alone.best, intervals, np.full_like(hours, np.nan), hours, costs, savings])
        results = PlanArrays(self._candidates, tasks, status, numbers)
        assets, answers = planned_assets(results, earlier)
        return ExactPlan(
            assets=assets,
            answers=answers,
            units=self._units,
            handy=self._handy,
            hours_available=hours_per_week,
            hours_per_week=float(hours.sum()),
            least_hours=self._optimiser.least_hours,
            ideal_hours=self._optimiser.ideal_hours,
            today_hours=float(np.nansum(alone.today_hours)),
            cost_per_year=float(np.nansum(costs)),
            ideal_cost=float(np.nansum(self._ideal_costs)),
            saving=None if np.isnan(savings).all() else float(np.nansum(savings)),
            gap=gap,
            optimiser=self._optimiser,
            results=results,
        )

    def _spread(self, chosen: Floats) -> tuple[Floats, Floats]:
        """The intervals and costs of all assets, from the intervals of those that were planned."""
        intervals, costs = self._alone.best.copy(), self._alone.unplanned_cost.copy()
        intervals[self._rows] = chosen
        costs[self._rows] = self._optimiser.costs(chosen)
        return intervals, costs
