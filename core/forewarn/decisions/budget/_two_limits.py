"""The exact best plan when labour is limited as well as money.

Dynamic programming over (spend, crew-units). Shadow prices on the two limits give a ceiling on any plan's value, and
each choice of units a regret: how far below the ceiling it puts the plan at least. Only states of small regret are
kept, and the allowance grows until the best plan found is within it, which proves that none was missed.
"""

from collections.abc import Callable
from itertools import islice
from math import exp

import numpy as np

from forewarn.decisions.budget._curves import (
    Floats,
    Wholes,
    best_steps,
    log_reliability,
    units_after,
    worthwhile_units,
)
from forewarn.errors import InputError, Problem

MOST_STATES = 20_000_000


def best_units(rates: Floats, prices: Floats, crews: Wholes, budget: int, crew_units: int) -> Wholes:
    """One unit for each stage must be within both limits, and some stage must have a crew."""
    step = int(np.gcd.reduce(crews))
    return _SplitSearch(rates, prices, crews // step, budget, crew_units // step).run()


def _least_price(excess: Callable[[float], float]) -> float:
    """Where a falling `excess` reaches 0. A rough answer only slows the search."""
    from scipy.optimize import brentq

    low, high = -650.0, 5.0
    if excess(exp(low)) <= 0:
        return exp(low)
    return exp(brentq(lambda power: excess(exp(power)), low, high, xtol=1e-7, disp=False))


def _shadow_prices(rates: Floats, prices: Floats, crews: Wholes, budget: int, crew_units: int) -> tuple[float, float]:
    """Of a unit of money and of labour, were units divisible."""

    def wanted(money: float, labour: float) -> Floats:
        return np.asarray(np.maximum(1, np.log1p(rates / (prices + money + labour * crews)) / rates))

    def of_money(labour: float) -> float:
        return _least_price(lambda money: wanted(money, labour).sum() - budget - 1e-6)

    labour = _least_price(lambda labour: float(wanted(of_money(labour), labour) @ crews) - crew_units - 1e-6)
    return of_money(labour), labour


class _SplitSearch:
    def __init__(self, rates: Floats, prices: Floats, crews: Wholes, budget: int, crew_units: int) -> None:
        self.rates = rates
        self.crews = crews
        self.budget = budget
        self.crew_units = crew_units
        self.money, self.labour = _shadow_prices(rates, prices, crews, budget, crew_units)
        self.prices = prices + self.money + self.labour * crews
        spare = np.where(crews > 0, (crew_units - crews.sum()) // np.maximum(crews, 1), budget)
        self.most = 1 + np.minimum(budget - len(rates), spare)
        self.ideal = np.minimum(worthwhile_units(rates, self.prices), self.most).astype(np.int64)
        self.states = 0

        # Stages with no crew use no labour, so they simply share whatever money is left.
        self.free = crews == 0
        self.free_steps = list(islice(best_steps(rates[self.free], prices[self.free]), budget - len(rates)))
        gains = np.cumsum([0.0, *(gain for _, gain in self.free_steps)])
        self.free_gains = gains - np.max(gains - self.money * np.arange(len(gains)))

    def run(self) -> Wholes:
        allowance = 1e-4 * (self.money + self.labour)
        while True:
            regret, units = self._within(allowance)
            if units is not None and regret <= allowance:
                return units
            allowance = min(4 * allowance, regret)

    def _count(self, states: int) -> None:
        self.states += states + 500  # a step has a cost however few its states
        if self.states > MOST_STATES:
            message = (
                f"With a labour limit this needs more than {MOST_STATES:,} part-plans compared, which is the limit. "
                "Count in a larger budget unit, or clear the labour limit."
            )
            raise InputError(Problem(message))

    def _choices(self, stage: int, allowance: float) -> tuple[Wholes, Floats]:
        """A stage's units of small regret, and those regrets."""
        rate, ideal, most = self.rates[stage], self.ideal[stage], self.most[stage]
        reach = 8
        while True:
            units = np.arange(max(1, ideal - reach), min(most, ideal + reach) + 1)
            self._count(len(units))
            logs = log_reliability(rate, units)
            regrets = logs[ideal - units[0]] - logs + self.prices[stage] * (units - ideal)
            kept = regrets <= allowance
            if (units[0] == 1 or not kept[0]) and (units[-1] == most or not kept[-1]):
                return units[kept], np.maximum(regrets[kept], 0)
            reach *= 4

    def _within(self, allowance: float) -> tuple[float, Wholes | None]:
        """The best plan whose stages' regrets add up to no more than this, and its whole regret."""
        # What is left of each limit, once every stage has had its first unit.
        money = np.array([self.budget - len(self.rates)])
        labour = np.array([self.crew_units - self.crews.sum()])
        regret = np.zeros(1)
        trail = []
        for stage in np.flatnonzero(~self.free):
            units, regrets = self._choices(int(stage), allowance)
            self._count(len(regret) * len(units))
            before, choice = np.nonzero(regret[:, None] + regrets <= allowance)
            given = units[choice]
            money = money[before] - (given - 1)
            labour = labour[before] - self.crews[stage] * (given - 1)
            regret = regret[before] + regrets[choice]
            kept = np.flatnonzero((money >= 0) & (labour >= 0))
            if not len(kept):
                return np.inf, None
            self._count(4 * len(kept))  # sorting is the slow part
            state = (labour[kept] - labour[kept].min()) * (self.budget + 1) + money[kept]
            order = np.lexsort((regret[kept], state))
            is_best_of_state = np.diff(state[order], prepend=-1) != 0
            kept = kept[order[is_best_of_state]]
            money, labour, regret = money[kept], labour[kept], regret[kept]
            trail.append((stage, before[kept], given[kept]))

        shared = np.minimum(money, len(self.free_steps))
        regret = regret + self.money * money + self.labour * labour - self.free_gains[shared]
        best = place = int(np.argmin(regret))
        plan = np.ones(len(self.rates), dtype=np.int64)
        plan[self.free] = units_after(self.free_steps[: shared[best]], int(self.free.sum()))
        for stage, before, given in reversed(trail):
            plan[stage] = given[place]
            place = int(before[place])
        return float(regret[best]), plan
