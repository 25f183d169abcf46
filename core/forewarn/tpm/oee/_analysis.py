"""Why machines stop, how often they fail, and whether that has changed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from math import inf
from typing import Literal

from forewarn.errors import InputError
from forewarn.tpm.oee._checks import SLACK
from forewarn.tpm.oee._ledger import Ledger
from forewarn.tpm.oee._plant import CATEGORIES
from forewarn.tpm.oee._rollup import EVERYTHING, Filter, fleet, rollup, totals
from forewarn.tpm.oee._totals import Totals, ratio

Measure = Literal["oee", "availability"]


@dataclass(frozen=True)
class Breakdowns:
    failures: float
    downtime_h: float
    mtbf_h: float | None  # in running hours
    mean_downtime_h: float | None


@dataclass(frozen=True)
class Reason:
    name: str  # blank where none was recorded
    category: str
    minutes: float
    stops: int  # 0 for minutes known only from a summary


@dataclass(frozen=True)
class BeforeAndAfter:
    day: date  # the first of `after`
    before: Totals
    after: Totals
    at_old_rates: float | None = None  # machine by machine, so that a change in their mix is no saving

    @property
    def measure(self) -> Measure:
        """The fullest that both sides have."""
        return "availability" if self.before.oee is None or self.after.oee is None else "oee"

    @property
    def money_saved(self) -> float | None:
        """What the later losses would have cost at the earlier rate per scheduled hour, less what they did cost."""
        if self.at_old_rates is None or not self.after.loss_money:
            return None
        return self.at_old_rates - sum(self.after.loss_money.values())


@dataclass(frozen=True)
class FailureClasses:
    mtbf_h: float
    mttr_h: float
    availability: float
    failure_share: list[float]
    downtime_share: list[float | None]


def breakdowns(ledger: Ledger, chosen: Filter = EVERYTHING) -> dict[str, Breakdowns]:
    """For each machine."""
    return {
        name: Breakdowns(each.failures, each.loss_min["breakdown"] / 60, each.mtbf_h, each.mttr_h)
        for name, each in rollup(ledger, "machine", chosen).items()
    }


def by_failure_class(ledger: Ledger, chosen: Filter = EVERYTHING) -> dict[str, Breakdowns]:
    """Logged breakdowns, the longest downtime first. Every class is at risk for all of the running time."""
    running = totals(ledger, chosen).run_min / 60
    stops = chosen.of(ledger.stops)
    stops = stops.loc[stops["category"] == "breakdown", ["failure_class", "failure", "minutes"]]
    sums = stops.groupby("failure_class", observed=True).sum().sort_values("minutes", ascending=False)
    return {
        name: Breakdowns(count, minutes / 60, ratio(running, count), ratio(minutes / 60, count))
        for name, count, minutes in sums.itertuples()
    }


def by_reason(ledger: Ledger, chosen: Filter = EVERYTHING) -> list[Reason]:
    """Unplanned stops, the longest in all first. They add up to the four stop losses."""
    stops = chosen.of(ledger.stops)[["reason", "category", "minutes", "id"]]
    sums = stops.groupby(["reason", "category"], observed=True).agg({"minutes": "sum", "id": "nunique"})
    found = {}
    for (name, category), minutes, count in sums.itertuples():
        if category != "planned":
            found[name, category] = minutes, count
    lost = totals(ledger, chosen).loss_min
    for category in CATEGORIES[1:]:
        logged = sum(minutes for (_, kind), (minutes, _) in found.items() if kind == category)
        summarised = lost[category] - logged
        if summarised > SLACK * max(1, lost[category]):
            minutes, count = found.get(("", category), (0, 0))
            found["", category] = minutes + summarised, count
    reasons = (Reason(name, category, minutes, count) for (name, category), (minutes, count) in found.items())
    return sorted(reasons, key=lambda reason: -reason.minutes)


def outside_shifts(ledger: Ledger, chosen: Filter = EVERYTHING) -> tuple[int, float]:
    """How many stops lie wholly or partly in no shift, and those minutes."""
    rows = chosen.of(ledger.outside)
    if chosen.lines:
        rows = rows[rows["machine"].isin(fleet(ledger, chosen)["machine"])]
    return rows["id"].nunique(), float(rows["minutes"].sum())


def before_and_after(ledger: Ledger, day: date, chosen: Filter = EVERYTHING) -> BeforeAndAfter:
    before = replace(chosen, end=min(day - timedelta(days=1), chosen.end or date.max))
    after = replace(chosen, start=max(day, chosen.start or date.min))
    old_rates = _at_old_rates(rollup(ledger, "machine", before), rollup(ledger, "machine", after))
    return BeforeAndAfter(day, totals(ledger, before), totals(ledger, after), old_rates)


def _at_old_rates(before: Mapping[str, Totals], after: Mapping[str, Totals]) -> float | None:
    cost = 0.0
    for machine, new in after.items():
        old = before.get(machine)
        if not (old and old.loss_money and old.scheduled_min) or old.incomplete or new.incomplete:
            return None
        cost += sum(old.loss_money.values()) * new.scheduled_min / old.scheduled_min
    return cost


def failure_classes(mtbf_h: Sequence[float], mttr_h: Sequence[float]) -> FailureClasses:
    """A machine that any one of these classes of failure stops."""
    sound = all(0 < mtbf < inf for mtbf in mtbf_h) and all(0 <= mttr < inf for mttr in mttr_h)
    if not (sound and 0 < len(mtbf_h) == len(mttr_h)):
        raise InputError("Enter an MTBF above 0 and an MTTR of 0 or more for each class.")
    rates = [1 / mtbf for mtbf in mtbf_h]
    downs = [rate * mttr for rate, mttr in zip(rates, mttr_h, strict=True)]
    rate, down = sum(rates), sum(downs)
    shares = [each / rate for each in rates]
    return FailureClasses(1 / rate, down / rate, 1 / (1 + down), shares, [ratio(each, down) for each in downs])
