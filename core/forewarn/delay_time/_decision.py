"""One recommended interval, by the same objective wherever it is asked for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Literal, cast

import numpy as np
from numpy.typing import NDArray

from forewarn.delay_time._arrays import Flags, Floats, Rows
from forewarn.delay_time._inputs import CRITERIA, CURVES, Criterion, Curve
from forewarn.delay_time._model import Counts, Model
from forewarn.delay_time._objective import Objective
from forewarn.delay_time._optimum import Optima, far_range, find_optima, lowest_interval, scan
from forewarn.delay_time._stoppage import MOST_STOPPED, stopped_share, unchecked_stopped_share

# What must be settled before the best interval can be advised.
Question = Literal[
    "needs_cost",  # the total has harm in it, but nothing for what an inspection costs
    "stops_plant",  # the best answer would leave the asset stopped most of the time
    "needs_limit",  # inspection does not pay, but a failure can hurt people
]


@dataclass(frozen=True)
class Decision:
    """An objective applied to each asset of a model. `year` is a year in the model's time unit."""

    model: Model
    objective: Objective
    year: float
    own_limits: Mapping[str, Floats] | None = None  # a column for each of the objective's limits, in place of its value

    @cached_property
    def optima(self) -> dict[Curve, Optima]:
        return find_optima(self.model, CURVES)

    @cached_property
    def wanted_weights(self) -> dict[Criterion, Floats]:
        """The weights asked for, on the curves that each asset has."""
        given = self.objective.weights
        wanted = {}
        for name in CRITERIA:
            has_curve = ~np.isnan(self.optima[name].value)
            weight = self.model.published.astype(float) if given is None else given.get(name, 0.0)
            wanted[name] = has_curve * weight
        return wanted

    @cached_property
    def weights(self) -> dict[Criterion, Floats]:
        """The weights used, summing to 1; all 0 where the total decides instead.

        Excess over a minimum means nothing if the curve rises from T = 0 or its minimum is 0.
        """
        usable = {}
        for name, weight in self.wanted_weights.items():
            best = self.optima[name]
            rises = np.isnan(best.true_minimum) & (best.interval <= best.low)
            usable[name] = weight * ((best.value > 0) & ~rises)
        whole = np.sum(list(usable.values()), axis=0)
        return {name: weight / np.where(whole > 0, whole, 1.0) for name, weight in usable.items()}

    @cached_property
    def weighted(self) -> Flags:
        return np.asarray(np.sum(list(self.weights.values()), axis=0) > 0)

    def score(self, values: Mapping[Curve, Floats]) -> Floats:
        """The objective for these values of the curves. The weighted one is 1 + the weighted excess."""
        plain = np.where(np.isnan(values["total"]), values["downtime"], values["total"])
        if not self.weighted.any():
            return plain
        with np.errstate(invalid="ignore", divide="ignore"):
            parts = [
                np.where(weight > 0, weight * values[curve] / self.optima[curve].value, 0)
                for curve, weight in self.weights.items()
            ]
        return np.where(self.weighted, np.sum(parts, axis=0), plain)

    def overshoot(self, intervals: Floats | None, limits: Sequence[str] | None = None) -> Floats:
        """By how much, relatively, the worst limit is broken; None stands for running to failure."""
        return self._overshoot(None if intervals is None else self.model.counts(intervals), limits)

    def _overshoot(self, counts: Counts | None, limits: Sequence[str] | None = None) -> Floats:
        model = self.model
        if counts is None:
            downtime = self._unchecked["downtime"]
            breakdowns = model.unchecked_rate
            harm = model.run_to_failure("environment", running=True)
        else:
            values = model.rates(counts)
            downtime = values["downtime"]
            breakdowns = counts.breakdowns / counts.running
            harm = values["environment"] * model.length(counts) / counts.running
        amounts = {
            "min_availability": downtime,
            "max_environment_cost": harm * self.year,
            "max_breakdowns": breakdowns * self.year,
        }
        worst = np.full_like(breakdowns, -1.0)
        for name, limit in (self.own_limits or self.objective.limits).items():
            if limits is None or name in limits:
                most = 1 - limit if name == "min_availability" else limit
                worst = np.fmax(worst, amounts[name] / np.maximum(most, 1e-100) - 1)  # fmax skips absent curves
        return worst

    @cached_property
    def best(self) -> Optima:
        """The objective's optimum. Its value is infinite where the limits cannot hold."""
        by_downtime = np.isnan(self.optima["total"].value)
        pairs = zip(self.optima["downtime"].columns, self.optima["total"].columns, strict=True)
        best = Optima(*(np.where(by_downtime, downtime, total) for downtime, total in pairs))
        unsettled = self.weighted
        if self.objective.limits:
            unsettled = unsettled | (self.overshoot(best.interval) > 0)
        rows = np.flatnonzero(unsettled)
        if len(rows):
            part = self if unsettled.all() else self._take(rows)
            best = best.with_rows(rows, part._scan())
        return best

    @cached_property
    def lacks_limit(self) -> Flags:
        """A failure can hurt people, and nothing says how long it may be left or how often it may happen."""
        no_rate = self.objective.must_inspect and self.objective.max_breakdowns is None
        return np.isnan(self.model.max_interval) & no_rate

    @cached_property
    def may_run_to_failure(self) -> Flags:
        has_longest = ~np.isnan(self.model.max_interval)
        unsafe = self.lacks_limit | (has_longest & self.objective.must_inspect)
        stops_plant = self._by_money & (unchecked_stopped_share(self.model) > MOST_STOPPED)
        return self._unchecked_within_limits & ~stops_plant & ~unsafe

    @cached_property
    def for_safety(self) -> Flags:
        """Only the danger to people stands against running to failure."""
        cheapest = ~self.best.pays & self._unchecked_within_limits
        return cheapest & ~self.may_run_to_failure & self.objective.must_inspect

    @cached_property
    def stopped(self) -> Floats:
        """The share of the calendar that the asset is stopped under the objective's best answer."""
        inspected = stopped_share(self.model, self._best_counts)
        return np.where(self._inspects, inspected, unchecked_stopped_share(self.model))

    @cached_property
    def questions(self) -> NDArray[np.str_]:
        """Each asset's `Question`, or an empty string."""
        model, best = self.model, self.best
        # Where downtime decides and breakdowns take the time, no other advice would stop the asset less.
        avoidable = self._by_money | (best.interval < model.inspection_downtime)
        stops_plant = self._inspects & avoidable & (self.stopped > MOST_STOPPED)
        harm_only = self._by_money & np.isnan(self.optima["cost"].value)
        ever_shorter = self._inspects & (best.interval <= best.low) & np.isnan(model.min_interval)
        needs_cost = harm_only & (stops_plant | ever_shorter)
        needs_limit = self.for_safety & self.lacks_limit
        return np.select([needs_limit, needs_cost, stops_plant], ["needs_limit", "needs_cost", "stops_plant"], "")

    @cached_property
    def held_as_today(self) -> Flags:
        return np.asarray((self.questions != "") & self.objective.must_inspect)

    @cached_property
    def intervals(self) -> Floats:
        """The recommendation. NaN where running to failure is better, the limits cannot hold, or a question is open.

        Until its question is settled, an asset that must be inspected keeps today's interval.
        """
        advised = np.where(self._inspects & (self.questions == ""), self.best.interval, np.nan)
        return np.where(self.held_as_today, self.model.current_interval, advised)

    @cached_property
    def breakdown_time(self) -> Floats:
        """Time stopped by breakdowns per unit of running time, under the recommendation: k b d_b."""
        counts = self._best_counts
        rate = np.where(np.isnan(self.intervals), self.model.defect_rate, counts.breakdowns / counts.running)
        return np.where(self.questions == "", rate * self.model.breakdown_downtime, np.nan)

    def clashing_limits(self) -> tuple[str, ...]:
        """For a single asset: the fewest limits that cannot hold together."""
        names = tuple(self.objective.limits)
        for count in range(1, len(names)):
            for some in combinations(names, count):
                _, least_overshoot = self._easiest(some)
                if least_overshoot.item() > 0 and self.overshoot(None, some).item() > 0:
                    return some
        return names

    def _take(self, rows: Rows) -> "Decision":
        limits = {name: column[rows] for name, column in (self.own_limits or {}).items()}
        return Decision(self.model.take(rows), self.objective, self.year, limits)

    def question_of(self, row: int) -> Question | None:
        return cast(Question, self.questions.item(row)) or None

    @cached_property
    def _by_money(self) -> Flags:
        return ~np.isnan(self.optima["total"].value)

    @cached_property
    def _inspects(self) -> Flags:
        return np.isfinite(self.best.value) & (self.best.pays | ~self.may_run_to_failure)

    @cached_property
    def _best_counts(self) -> Counts:
        return self.model.counts(self.best.interval)

    @cached_property
    def _unchecked_within_limits(self) -> Flags:
        return self.overshoot(None) <= 0

    @cached_property
    def _unchecked(self) -> dict[Curve, Floats]:
        return {curve: self.model.run_to_failure(curve) for curve in CURVES}

    def _easiest(self, limits: Sequence[str] | None = None) -> tuple[Floats, Floats]:
        low, high = far_range(self.model)
        low, high = np.fmax(low, self.model.min_interval), np.fmin(high, self.model.max_interval)
        return lowest_interval(self.model, lambda counts: self._overshoot(counts, limits), low, high)

    def _scan(self) -> Optima:
        def allowed_score(counts: Counts) -> Floats:
            score = self.score(self.model.rates(counts))
            return np.where(self._overshoot(counts) <= 0, score, np.inf) if self.objective.limits else score

        seeds = self._easiest()[0] if self.objective.limits else None
        return scan(self.model, allowed_score, self.score(self._unchecked), seeds)
