"""The failures since a plan was approved, beside what was predicted: for the plant, its machines and failure modes."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from forewarn.orders import Floats, Whole
from forewarn.results.compliance import Compliance, compliance_of, total
from forewarn.results.evidence import FieldEvidence
from forewarn.results.forecast import Forecast, Predicted
from forewarn.results.stored import Approval, date_of

__all__ = ["Outcome", "Review", "RunningTotals", "Verdict"]

Verdict = Literal["better", "worse", "no_change", "too_early"]

_RANGE, _POWER = 1.645, 0.842  # deviations: to the end of a 90% range, and to get beyond it four times in five
_FURTHEST = 5 * 365
_STEPS = 26


@dataclass(frozen=True)
class Outcome:
    """Of one failure mode, one machine, or the plant."""

    name: str
    rows: Sequence[int]
    failures: float
    without_change: Predicted
    planned: Predicted
    cost: float
    cost_without_change: Predicted
    cost_planned: Predicted
    added_cost: float  # of the tasks, against those before
    compliance: Compliance
    is_watched: bool
    can_tell: bool  # the two predictions are far enough apart

    @property
    def verdict(self) -> Verdict:
        if self.is_watched and self.failures < self.without_change.low:
            return "better"
        if self.is_watched and self.failures > self.without_change.high:
            return "worse"
        return "no_change" if self.can_tell else "too_early"

    @property
    def is_worse_than_planned(self) -> bool:
        return self.is_watched and self.failures > self.planned.high

    @property
    def saving(self) -> Predicted | None:
        if not self.cost_without_change.mean:
            return None
        return Predicted(*(each - self.cost - self.added_cost for each in self.cost_without_change))


class RunningTotals(NamedTuple):
    """Running totals, for a chart."""

    moments: Floats
    without_change: Sequence[Predicted]
    planned: Sequence[Predicted]
    times: Floats  # of the failures
    actual: Floats


class Review:
    """`names` and `machines` have those of today for each task."""

    def __init__(
        self, approval: Approval, evidence: FieldEvidence, names: Sequence[str], machines: Sequence[str]
    ) -> None:
        self.approval, self.evidence, self.names, self._machines = approval, evidence, names, machines
        self.days = evidence.days()
        judged = {machines[row] for row in np.flatnonzero(evidence.is_judged).tolist()}
        dispersion = approval.machine_dispersion if len(judged) == 1 else approval.dispersion
        self._whole = Forecast(approval, np.zeros(len(approval.tasks), np.int64), dispersion)

    @cached_property
    def compliance(self) -> dict[int, Compliance]:
        return compliance_of(self.approval, self.evidence)

    @cached_property
    def plant(self) -> Outcome:
        return self._outcomes(np.zeros(len(self.days), np.int64), ["The plant"], self._whole)[0]

    @cached_property
    def machines(self) -> list[Outcome]:
        """The furthest from what would have happened come first."""
        places: dict[str, int] = {}
        groups = np.array([places.setdefault(name, len(places)) for name in self._machines], np.int64)
        found = self._outcomes(groups, list(places), Forecast(self.approval, groups, self.approval.machine_dispersion))
        return sorted(_with_news(found), key=lambda each: -abs(each.failures - each.without_change.mean))

    @cached_property
    def modes(self) -> list[Outcome]:
        """Those worse than planned come first, by what that has cost."""
        found = self._outcomes(self._by_part[0], self._by_part[1], self._modes_forecast)
        return sorted(_with_news(found), key=_concern)

    @cached_property
    def worse_by_chance(self) -> float:
        """How many failure modes would be worse than planned if the plan were right about them all."""
        planned = self._modes_forecast.as_planned(self.days)
        return float(planned.chance_above(np.array([each.high for each in planned.counts()])).sum())

    @cached_property
    def _by_part(self) -> tuple[Whole, list[str]]:
        leads, groups, sizes = np.unique(self.evidence.lead, return_inverse=True, return_counts=True)
        names = []
        for lead, size in zip(leads.tolist(), sizes.tolist(), strict=True):
            names.append(self.names[lead] if size == 1 else f"{self.names[lead]}, and {size - 1} more on that part")
        return groups, names

    @cached_property
    def _modes_forecast(self) -> Forecast:
        return Forecast(self.approval, self._by_part[0], self.approval.part_dispersion)

    @cached_property
    def known_by(self) -> date | None:
        """About when the two predictions will be far enough apart. None if not within five years."""
        for more in np.arange(0, _FURTHEST, 14):
            if _can_tell(self._whole, self.days + more * self._goes_on)[0]:
                return date_of(self.evidence.until + more)
        return None

    @cached_property
    def next_year(self) -> tuple[float, float]:
        """The failures to expect in the year after the work orders: had nothing changed, and as planned."""
        days = np.where(self._goes_on, 365.0, 0.0)
        return self._whole.without_change(days).mean.item(), self._whole.as_planned(days).mean.item()

    @cached_property
    def _goes_on(self) -> NDArray[np.bool_]:
        """For each task, whether later work orders will show its failures."""
        evidence = self.evidence
        return evidence.is_judged & (evidence.ends >= evidence.until)

    def course(self, *, in_money: bool = False, until: float | None = None) -> RunningTotals:
        """With `until`, the predictions go on beyond the work orders."""
        evidence = self.evidence
        moments = np.linspace(evidence.since, max(until or 0, evidence.until), _STEPS + 1)
        without_change, planned = [], []
        for moment in moments.tolist():
            days = evidence.days(moment) + max(moment - evidence.until, 0) * self._goes_on
            both = self._whole.without_change(days, in_money=in_money), self._whole.as_planned(days, in_money=in_money)
            first, second = (each.amounts() if in_money else each.counts() for each in both)
            without_change += first
            planned += second
        failures = evidence.failures
        order = np.argsort(failures.time, kind="stable")
        amounts = np.nan_to_num(failures.cost) if in_money else failures.number
        return RunningTotals(moments, without_change, planned, failures.time[order], np.cumsum(amounts[order]))

    def _outcomes(self, groups: Whole, names: Sequence[str], forecast: Forecast) -> list[Outcome]:
        days, failures, count = self.days, self.evidence.failures, len(names)
        counts = np.bincount(groups[failures.row], failures.number, count).tolist()
        costs = np.bincount(groups[failures.row], np.nan_to_num(failures.cost), count).tolist()
        added = np.bincount(groups, days * [each.added_cost for each in self.approval.tasks], count).tolist()
        watched = np.bincount(groups, days, count).tolist()
        without_change, planned = forecast.without_change(days).counts(), forecast.as_planned(days).counts()
        cost_without_change = forecast.without_change(days, in_money=True).amounts()
        cost_planned = forecast.as_planned(days, in_money=True).amounts()
        can_tell = _can_tell(forecast, days)
        members: list[list[int]] = [[] for _ in names]
        for row, group in enumerate(groups.tolist()):
            members[group].append(row)
        kept = self.compliance
        return [
            Outcome(
                name=name,
                rows=members[at],
                failures=counts[at],
                without_change=without_change[at],
                planned=planned[at],
                cost=costs[at],
                cost_without_change=cost_without_change[at],
                cost_planned=cost_planned[at],
                added_cost=added[at],
                compliance=total(kept[row] for row in members[at] if row in kept),
                is_watched=watched[at] > 0,
                can_tell=can_tell[at],
            )
            for at, name in enumerate(names)
        ]


def _can_tell(forecast: Forecast, days: Floats) -> list[bool]:
    """Whether a plan that worked as hoped would show it, four times in five."""
    before, after = forecast.without_change(days), forecast.as_planned(days, is_effect_known=True)
    needed = _RANGE * np.sqrt(before.variance) + _POWER * np.sqrt(after.variance)
    return list((np.abs(before.mean - after.mean) > needed).tolist())


def _with_news(outcomes: Sequence[Outcome]) -> list[Outcome]:
    return [each for each in outcomes if each.is_watched or each.compliance.due]


def _concern(outcome: Outcome) -> tuple[bool, float, float]:
    excess = outcome.failures - outcome.planned.mean
    return not outcome.is_worse_than_planned, outcome.cost_planned.mean - outcome.cost, -excess
