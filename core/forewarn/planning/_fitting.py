"""One trade's tasks, chosen and dated so that no week is over its hours.

The tasks that cannot be dropped are given their weeks first. The others aim for what the knapsack's relaxation gives
them, and take less where that fits in no week. The hours that are left then go where they save most.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from forewarn.planning._board import Board, Job, PlacedJob, WorkingDays
from forewarn.planning._frequencies import ROUNDING
from forewarn.planning._knapsack import Floats, Menus, Rows
from forewarn.planning._offers import Offers
from forewarn.planning._task_columns import NONE

JobOf = Callable[[int, int], Job]  # for a row and a column of the offers
Order = Callable[[Offers, Rows], list[int]]  # of the rows, given a column for each

_FEW, _MANY = 60, 1000  # tasks. The more there are, the less the packing of any one matters.
_MOST_TRIES = 4  # of other frequencies, for a task that does not fit
_REPAIRS = 3
# In weeks. Frequencies that divide one another take turns, where others would sooner or later meet.
_FAMILIES = ((1, 2, 4, 8, 16), (1, 3, 6, 12), (1, 2, 6, 12), (1, 2, 4, 12))
_SHAKES, _SHAKEN = 300, 3  # tries, and tasks in each


class CalendarFit:
    """An offer for each row, and its dates."""

    def __init__(self, offers: Offers, job_of: JobOf, days: WorkingDays, limit: float) -> None:
        self.offers, self._job_of, self._limit = offers, job_of, limit
        self.board = Board(days, limit)
        self.columns: Rows = np.isfinite(offers.price).argmax(axis=1)  # the leanest
        self.placed: dict[int, PlacedJob] = {}
        self._rows = np.arange(len(self.columns))
        self._hours = float(offers.hours[self._rows, self.columns].sum())

    @property
    def price(self) -> float:
        return float(self.offers.price[self._rows, self.columns].sum())

    def reserve(self, rows: Iterable[int]) -> None:
        """Weeks for the tasks that must be done. Two that would meet can sometimes take turns at another frequency."""
        kept = [row for row in rows if self.offers.kind[row, self.columns[row]] != NONE]
        for row in kept:
            allowed = np.flatnonzero(np.isfinite(self.offers.price[row]))
            if not any(self._move(row, column) for column in allowed[:_MOST_TRIES].tolist()):
                self._force(row)
        for _ in range(_REPAIRS if len(kept) <= _MANY else 1):
            excess = self.board.excess
            for row in kept if excess else ():
                self.board.remove(self.placed[row])
                self._force(row)
            if self.board.excess >= excess:
                break

    def aim(self, rows: Iterable[int], targets: Rows, offered: Floats) -> None:
        """`offered` has the prices of the offers that may be used."""
        for row in rows:
            prices = offered[row, : targets[row] + 1]
            better = np.flatnonzero(prices < self.offers.price[row, self.columns[row]])
            for column in better[np.argsort(prices[better], kind="stable")][:_MOST_TRIES].tolist():
                if self._move(row, column):
                    break

    def top_up(self) -> None:
        offers = self.offers
        held = self._rows, self.columns
        saved = offers.price[held][:, None] - offers.price
        extra = offers.hours - offers.hours[held][:, None]
        rows, columns = np.nonzero((saved > 0) & (extra <= self._limit - self._hours + ROUNDING))
        worth = saved[rows, columns] / np.maximum(extra[rows, columns], ROUNDING)
        order = np.argsort(-worth, kind="stable")[: 100 + 2 * len(self._rows)]
        for row, column in zip(rows[order].tolist(), columns[order].tolist(), strict=True):
            if offers.price[row, column] < offers.price[row, self.columns[row]]:
                self._move(row, column)

    def shake(self) -> None:
        """Take a few tasks off, put them back at other frequencies, and keep the result unless it is worse."""
        random = np.random.default_rng(0)
        prices = self.offers.price
        for _ in range(min(_SHAKES, 20 * len(self._rows))):
            rows = random.permutation(self._rows)[:_SHAKEN].tolist()
            before = {row: (int(self.columns[row]), self.placed.get(row)) for row in rows}
            price = self.price
            for row in rows:
                self._set(row, 0, None)
            is_whole = all(self._put_back(row, before[row][0], int(random.integers(3))) for row in rows)
            if not is_whole or prices[self._rows, self.columns].sum() > price:
                for row, (column, placed) in before.items():
                    self._set(row, column, placed)
        self.top_up()

    def _put_back(self, row: int, column: int, boldness: int) -> bool:
        """At the cheapest offer that fits, from `boldness` steps above the one that it had."""
        prices = self.offers.price[row]
        allowed = np.flatnonzero(np.isfinite(prices))
        place = int(np.searchsorted(allowed, column))
        near = allowed[max(0, place - 2) : place + boldness + 1]
        for each in near[np.argsort(prices[near], kind="stable")].tolist():
            if self.offers.kind[row, each] == NONE or self._move(row, each):
                return True
        return False

    def _set(self, row: int, column: int, placed: PlacedJob | None) -> None:
        if row in self.placed:
            self.board.remove(self.placed.pop(row))
        if placed:
            self._take(row, placed)
        self._hours += self.offers.hours[row, column] - self.offers.hours[row, self.columns[row]]
        self.columns[row] = column

    def _move(self, row: int, column: int) -> bool:
        """Whether the row could take this offer: in every week, and in the long run."""
        extra = self.offers.hours[row, column] - self.offers.hours[row, self.columns[row]]
        if extra > 0 and self._hours + extra > self._limit + ROUNDING:
            return False
        old = self.placed.get(row)
        if old:
            self.board.remove(old)
        new = self.board.find(self._job_of(row, column))
        if new is None:
            if old:
                self.board.add(old)
            return False
        self._take(row, new)
        self.columns[row] = column
        self._hours += extra
        return True

    def _force(self, row: int) -> None:
        placed = self.board.find(self._job_of(row, int(self.columns[row])), force=True)
        assert placed is not None
        self._take(row, placed)

    def _take(self, row: int, placed: PlacedJob) -> None:
        self.placed[row] = placed
        self.board.add(placed)


def fitted(offers: Offers, job_of: JobOf, days: WorkingDays, limit: float) -> CalendarFit:
    """The cheapest of a few tries, and for a small plant, of small changes to that."""
    cheapest = offers.price.min(axis=1).sum()
    job_of = cache(job_of)
    tries = []
    for prices, targets, order in _tries(offers, limit):
        fit = CalendarFit(offers, job_of, days, limit)
        fit.reserve(order(offers, fit.columns))
        fit.aim(order(offers, targets), targets, prices)
        fit.top_up()
        if not fit.board.excess and fit.price <= cheapest:
            return fit
        tries.append(fit)
    best = min(tries, key=lambda each: (round(each.board.excess, 6), each.price))
    if len(offers.price) <= _FEW:
        best.shake()
    return best


def _tries(offers: Offers, limit: float) -> Iterator[tuple[Floats, Rows, Order]]:
    """Each the prices of the offers to use, a column to aim for in each row, and an order."""
    count = len(offers.price)
    is_leanest = np.arange(offers.price.shape[1]) == np.isfinite(offers.price).argmax(axis=1)[:, None]
    fits_a_week = _in_its_week(offers.hours, offers.days) <= limit + ROUNDING
    weeks = offers.days / 7
    families = _FAMILIES if count <= _FEW else ()
    for family in (None, *families):
        is_used = fits_a_week
        if family:
            is_used = is_used & (np.isin(weeks, family) | (weeks < 1) | (weeks > 16))
        prices = np.where(is_used | is_leanest, offers.price, np.inf)
        targets = _relaxed(replace(offers, price=prices).menus(), 0.98 * limit)
        yield prices, targets, _frequent_first
        if count <= _MANY:
            yield prices, targets, _heavy_first


def _in_its_week(hours: Floats, days: Floats) -> Floats:
    """The hours that a task takes of a week in which it is done."""
    return hours * np.fmax(days / 7, 1)


def _relaxed(menus: Menus, hours: float) -> Rows:
    """Each row's column, after the steps that gain most for an hour."""
    _, ends, _ = menus.steps
    taken = ends[: max(0, int(np.searchsorted(menus.frontier[0], hours + ROUNDING, side="right")) - 1)]
    options = menus.first.copy()
    np.maximum.at(options, menus.owner[taken], taken)
    return menus.interval[options].astype(np.intp)


def _frequent_first(offers: Offers, columns: Rows) -> list[int]:
    held = np.arange(len(columns)), columns
    return list(np.lexsort([-offers.hours[held], offers.days[held]]).tolist())


def _heavy_first(offers: Offers, columns: Rows) -> list[int]:
    held = np.arange(len(columns)), columns
    in_its_week = _in_its_week(offers.hours[held], offers.days[held])
    return list(np.lexsort([offers.days[held], -in_its_week]).tolist())
