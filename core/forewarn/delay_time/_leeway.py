"""How far each asset's interval may move from its recommendation, and at what price. A plan trades on this."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from forewarn.delay_time._arrays import Flags, Floats, Rows
from forewarn.delay_time._decision import Decision
from forewarn.delay_time._fleet import decide
from forewarn.delay_time._inputs import CURVES, Inputs
from forewarn.delay_time._model import Model
from forewarn.delay_time._objective import Objective
from forewarn.delay_time._search import last_inside
from forewarn.delay_time._stoppage import mostly_running
from forewarn.units import TimeUnit, Units

_BATCH = 2000  # assets at a time, which keeps a large fleet's working arrays small
_SINGLE_COLUMNS = 5


@dataclass(frozen=True)
class Leeway:
    """A row for each asset. Money is for a year of running.

    The price is the asset's own objective in money: its total cost of risk, or with weights its weighted score,
    scaled to equal that total at the best interval. With no costs it is the bare score.
    """

    model: Model
    year: float
    recommended: Floats  # NaN where running to failure is better, the limits cannot hold, or a question is open
    shortest: Floats  # with `longest`: the stretch around the best that is workable and keeps to the limits
    longest: Floats
    unchecked_price: Floats  # of running to failure; infinite where the limits forbid that
    unchecked_cost: Floats
    factors: Floats  # a column for each curve: what it adds to the price
    questions: NDArray[np.str_]  # this and the next two are as in `Decision`
    for_safety: Flags
    lacks_limit: Flags

    def at(self, intervals: Floats, rows: Rows) -> tuple[Floats, Floats]:
        """The price and the total cost of risk of these assets, each at its own row of intervals."""
        price, cost = np.empty_like(intervals), np.empty_like(intervals)
        for start in range(0, len(rows), _BATCH):
            part = np.s_[start : start + _BATCH]
            values = self.model.take(rows[part]).curves(intervals[part])
            factors = self.factors[rows[part]]
            price[part] = sum(
                np.where(factors[:, [i]] > 0, values[curve], 0) * factors[:, [i]]
                for i, curve in enumerate(CURVES)
                if factors[:, i].any()
            )
            cost[part] = values["total"] * self.year
        return price, cost


def leeway(assets: Sequence[Inputs], objectives: Sequence[Objective], time_unit: TimeUnit) -> Leeway:
    model = Model.of(assets)
    alike = defaultdict(list)
    for row, each in enumerate(objectives):
        weights = each.weights and tuple(each.weights.items())
        limits = tuple(each.limits) if each.has_limits else ()
        alike[weights, limits, each.must_inspect].append(row)
    table = np.empty((len(assets), _SINGLE_COLUMNS + len(CURVES)))
    questions = np.full(len(assets), "", dtype=object)
    for_safety, lacks_limit = np.zeros((2, len(assets)), bool)
    for rows in alike.values():
        objective = objectives[rows[0]]
        own = {}
        for name in objective.limits:
            own[name] = np.array([[getattr(objectives[row], name)] for row in rows], float)
        decision = replace(decide(model.take(np.array(rows)), objective, time_unit), own_limits=own)
        table[rows] = _columns(decision)
        questions[rows] = decision.questions.ravel()
        for_safety[rows] = decision.for_safety.ravel()
        lacks_limit[rows] = decision.lacks_limit.ravel()
    recommended, shortest, longest, price, cost = table.T[:_SINGLE_COLUMNS]
    return Leeway(
        model=model,
        year=Units(time_unit).year,
        recommended=recommended,
        shortest=shortest,
        longest=longest,
        unchecked_price=price,
        unchecked_cost=cost,
        factors=table[:, _SINGLE_COLUMNS:],
        questions=questions.astype(str),
        for_safety=for_safety,
        lacks_limit=lacks_limit,
    )


def _ends(decision: Decision) -> list[Floats]:
    """The shortest and the longest interval that a plan may give each asset."""
    best = decision.best
    ends = [best.low, best.high]
    if decision.objective.limits:
        ends = [last_inside(lambda intervals: decision.overshoot(intervals) <= 0, best.interval, end) for end in ends]
    shortest, longest = (_while_mostly_running(decision, end) for end in ends)
    # With no limit to stop at, stretching a dangerous failure's interval would end as running to failure.
    longest = np.where(decision.lacks_limit | decision.held_as_today, decision.intervals, longest)
    shortest = np.where(decision.held_as_today, decision.intervals, shortest)
    return [shortest, longest]


def _while_mostly_running(decision: Decision, end: Floats) -> Floats:
    """`end`, brought in towards the best interval where it would leave the asset stopped most of the time."""
    rows = np.flatnonzero(~mostly_running(decision.model, end))
    end = end.copy()
    for start in range(0, len(rows), _BATCH):
        part = rows[start : start + _BATCH]
        inside = partial(mostly_running, decision.model.take(part))
        end[part] = last_inside(inside, decision.best.interval[part], end[part], rounds=2)
    return end


def _columns(decision: Decision) -> Floats:
    best, model = decision.best, decision.model
    total = model.curves(best.interval)["total"]
    with np.errstate(invalid="ignore", divide="ignore"):
        in_money = decision.weighted & (total > 0) & np.isfinite(best.value)
        scale = decision.year * np.where(in_money, total / best.value, 1.0)
        shares = {
            curve: np.where(weight > 0, weight / decision.optima[curve].value, 0.0)
            for curve, weight in decision.weights.items()
        }
    by_downtime = ~decision.weighted & np.isnan(total)
    by_total = ~decision.weighted & ~np.isnan(total)
    factors: dict[str, Floats] = {
        "cost": shares["cost"],
        "environment": shares["environment"],
        "downtime": shares["downtime"] + by_downtime,
        "total": by_total.astype(float),
    }
    return np.hstack(
        [
            decision.intervals,
            *_ends(decision),
            np.where(decision.may_run_to_failure, best.baseline * scale, np.inf),
            model.run_to_failure("total", running=True) * decision.year,
            *(factors[curve] * scale for curve in CURVES),
        ]
    )
