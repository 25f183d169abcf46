"""One option from each asset's menu, at the least price within the hours: a multiple-choice knapsack.

Taking the steps of each menu's convex hull in order of gain per hour solves the Lagrangian relaxation. That leaves at
most one asset part-way along a step, and branching on it closes the gap (Sinha and Zoltners, 1979).
"""

from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Rows = NDArray[np.intp]
Branch = dict[int, tuple[int, int]]  # for some assets, the first and last option still allowed

_CLOSED = 1e-9  # a gap this small, relative to the price, is rounding
_MOST_BRANCHES, _MOST_WORK = 1500, 1_000_000


class Steps(NamedTuple):
    """Moves from one option to a cheaper one that takes more hours."""

    start: Rows
    end: Rows
    gain: Floats  # per hour


class Packing(NamedTuple):
    options: Rows
    price: float
    spare: float  # hours left over, or spent by `between`
    between: int | None = None  # the option from which one asset goes part of the way to its next


@dataclass(frozen=True)
class Menus:
    """All assets' options end to end. Each asset's rise in hours and fall in price."""

    owner: Rows
    hours: Floats
    price: Floats
    interval: Floats
    joined: NDArray[np.bool_]  # any interval between this option and the next may be taken too

    @classmethod
    def of(cls, intervals: Floats, hours: Floats, price: Floats, *, continuous: bool) -> "Menus":
        """From a row for each asset, longest interval first. An infinite price forbids an option."""
        cheaper = np.isfinite(price)
        cheaper[:, 1:] &= price[:, 1:] < np.minimum.accumulate(price, axis=1)[:, :-1]
        at = np.flatnonzero(cheaper)  # as if the rows stood end to end
        owner = at // price.shape[1]
        # Of options that take the same hours, only the last and cheapest counts.
        taken = hours.take(at)
        useful = np.append((owner[1:] > owner[:-1]) | (taken[1:] > taken[:-1]), True)[: len(owner)]
        if not useful.all():
            at, owner, taken = at[useful], owner[useful], taken[useful]
        neighbours = np.append((owner[1:] == owner[:-1]) & (np.diff(at) == 1), False)[: len(owner)]
        interval = intervals.take(at)
        return cls(owner, taken, price.take(at), interval, neighbours & np.isfinite(interval) & continuous)

    @cached_property
    def first(self) -> Rows:
        return np.flatnonzero(np.diff(self.owner, prepend=-1))

    @cached_property
    def last(self) -> Rows:
        return np.flatnonzero(np.diff(self.owner, append=-1))

    @cached_property
    def steps(self) -> Steps:
        return _best_first(self.hull(np.arange(len(self.owner))))

    @cached_property
    def frontier(self) -> tuple[Floats, Floats]:
        """Hours and the relaxation's price, after each step."""
        start, end, _ = self.steps
        hours, price = (
            each[self.first].sum() + np.append(0.0, np.cumsum(each[end] - each[start]))
            for each in (self.hours, self.price)
        )
        return hours, price

    def hull(self, options: Rows) -> Steps:
        done: list[Steps] = []
        while True:
            owner, price, hours = self.owner[options], self.price[options], self.hours[options]
            same = owner[:-1] == owner[1:]
            start, end = options[:-1][same], options[1:][same]
            gain = (price[:-1] - price[1:])[same] / np.diff(hours)[same]
            dents = end[:-1][(end[:-1] == start[1:]) & (gain[:-1] <= gain[1:])]
            if not len(dents):
                return _together([*done, Steps(start, end, gain)])
            dented = self.owner[dents]
            settled = ~np.isin(self.owner[start], dented)
            done.append(Steps(start[settled], end[settled], gain[settled]))
            options = options[np.isin(self.owner[options], dented) & ~np.isin(options, dents)]


def _together(parts: list[Steps]) -> Steps:
    return Steps(*map(np.concatenate, zip(*parts, strict=True)))


def _best_first(steps: Steps) -> Steps:
    order = np.argsort(-steps.gain, kind="stable")
    return Steps(steps.start[order], steps.end[order], steps.gain[order])


def choose(menus: Menus, hours: float) -> tuple[Floats, float]:
    """Each asset's interval, and the most by which any other choice could be cheaper.

    That is 0 unless the search was cut short. With too few hours, each asset gets its leanest option.
    """
    search = _MenuSearch(menus, max(hours, menus.hours[menus.first].sum()))
    gap = search.run()
    best = _topped_up(menus, search.best)
    intervals = menus.interval[best.options]
    option = best.between
    if option is not None:
        share = best.spare / (menus.hours[option + 1] - menus.hours[option])
        intervals[menus.owner[option]] = 1 / ((1 - share) / menus.interval[option] + share / menus.interval[option + 1])
    return intervals, max(0.0, gap - (search.best.price - best.price))


class _MenuSearch:
    def __init__(self, menus: Menus, hours: float) -> None:
        self.menus, self.hours = menus, hours
        self.best = Packing(menus.first, inf, 0.0)
        self._open: list[tuple[float, int, Branch]] = []
        self._hulls: dict[tuple[int, int], Steps] = {}
        self._count = 0

    def run(self) -> float:
        self._relax({})
        most = min(_MOST_BRANCHES, _MOST_WORK // (1 + len(self.menus.steps.gain)))
        while self._open and self._open[0][0] < self.best.price * (1 - _CLOSED):
            most = most - 1
            if most < 0:
                return self.best.price - self._open[0][0]
            self._relax(heappop(self._open)[2])
        return 0.0

    def _steps(self, branch: Branch) -> Steps:
        menus, steps = self.menus, self.menus.steps
        if not branch:
            return steps
        for first, last in set(branch.values()) - self._hulls.keys():
            self._hulls[first, last] = menus.hull(np.arange(first, last + 1))
        free = np.ones(len(menus.first), bool)
        free[list(branch)] = False
        kept = free[menus.owner[steps.start]]
        others = Steps(steps.start[kept], steps.end[kept], steps.gain[kept])
        return _best_first(_together([others, *(self._hulls[each] for each in branch.values())]))

    def _relax(self, branch: Branch) -> None:
        menus, options = self.menus, self.menus.first.copy()
        options[list(branch)] = [first for first, _ in branch.values()]
        room = self.hours - menus.hours[options].sum()
        if room < 0:
            return
        start, end, gain = self._steps(branch)
        taken = int(np.searchsorted(np.cumsum(menus.hours[end] - menus.hours[start]), room, side="right"))
        np.maximum.at(options, menus.owner[end[:taken]], end[:taken])
        price = float(menus.price[options].sum())
        spare = max(0.0, self.hours - menus.hours[options].sum())
        if taken == len(gain):
            self._offer(Packing(options, price, spare))
            return
        # The asset whose step does not fit goes as far along its own menu as the hours allow.
        low, high = int(start[taken]), int(end[taken])
        bound = price - gain[taken] * spare
        asset = int(menus.owner[low])
        reach = menus.hours[low] + spare
        options[asset] = option = low + int(np.searchsorted(menus.hours[low:high], reach, side="right")) - 1
        price = price + menus.price[option] - menus.price[low]
        spare = reach - menus.hours[option]
        if menus.joined[option]:
            slope = (menus.price[option + 1] - menus.price[option]) / (menus.hours[option + 1] - menus.hours[option])
            self._offer(Packing(options, price + slope * spare, spare, option))
            left = right = max(option, low + 1)
        else:
            self._offer(Packing(options, price, spare))
            left, right = option, option + 1
        first, last = branch.get(asset, (int(menus.first[asset]), int(menus.last[asset])))
        for part in ((first, left), (right, last)):
            self._count += 1
            heappush(self._open, (bound, self._count, branch | {asset: part}))

    def _offer(self, choice: Packing) -> None:
        if choice.price < self.best.price:
            self.best = choice


def _topped_up(menus: Menus, choice: Packing) -> Packing:
    """Spend the hours that a search cut short has left over."""
    options, price, spare, between = choice
    if between is not None or not len(options):
        return choice
    for _ in range(20):
        held = options[menus.owner]
        extra = menus.hours - menus.hours[held]
        saved = np.where(extra <= spare, menus.price[held] - menus.price, 0.0)
        option = int(saved.argmax())
        if saved[option] <= 0:
            break
        options[menus.owner[option]] = option
        price -= saved[option]
        spare -= extra[option]
    return Packing(options, price, spare, between)
