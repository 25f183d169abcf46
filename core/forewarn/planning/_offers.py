"""Each failure mode's tasks at the frequencies that a calendar can keep: what they cost, and the hours they take."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from forewarn.planning._frequencies import HANDY_LADDER, LADDER, ROUNDING, rhythm, whole_days
from forewarn.planning._knapsack import Floats, Menus, Rows
from forewarn.planning._task_columns import NONE, ChoiceColumns
from forewarn.planning._task_options import INSPECT, REPLACE, TEST, Flags, Options
from forewarn.planning.grouping import Policy
from forewarn.units import HOURS, Units

_NEARLY = 0.85  # whole weeks are worth this much of an interval


@dataclass(frozen=True)
class Offers:
    """A row for each failure mode or group, with the fewest hours first. An infinite price forbids an offer."""

    kind: Rows  # a column of `Options`, or NONE
    days: Floats
    gap: Floats  # the longest that the working days leave, in days
    hours: Floats  # a week
    price: Floats
    cost: Floats

    @classmethod
    def blank(cls, count: int, width: int) -> "Offers":
        days, gap, cost = np.full((3, count, width), np.nan)
        return cls(np.full((count, width), NONE), days, gap, np.zeros_like(days), np.full_like(days, np.inf), cost)

    @property
    def arrays(self) -> list[NDArray[Any]]:
        return [getattr(self, each.name) for each in fields(self)]

    def take(self, rows: Rows) -> "Offers":
        return Offers(*(each[rows] for each in self.arrays))

    def in_order(self) -> "Offers":
        """Of equals, the longer frequency comes first, and so is the one that is chosen."""
        order = np.lexsort([-np.nan_to_num(self.days, nan=np.inf), self.price, self.hours], axis=1)
        return Offers(*(np.take_along_axis(each, order, 1) for each in self.arrays))

    def menus(self) -> Menus:
        """An option's `interval` is its column here."""
        columns = np.broadcast_to(np.arange(self.price.shape[1], dtype=float), self.price.shape)
        return Menus.of(columns, self.hours, self.price, continuous=False)


class Ladder(NamedTuple):
    """The frequencies on offer, and the week that they must suit."""

    units: Units
    working_days: tuple[int, ...]
    handy: bool

    @property
    def days(self) -> Sequence[float]:
        return HANDY_LADDER if self.handy else LADDER

    @property
    def day(self) -> float:
        """In the plan's time unit."""
        return HOURS["days"] / self.units.hours

    @property
    def width(self) -> int:
        """No task; then an inspection or a test, and a replacement, each on the ladder and at its own frequency."""
        return 1 + 2 * (len(self.days) + 1)

    def priced(self, options: Options, kind: int, rows: Rows, days: Sequence[float]) -> tuple[Floats, Floats]:
        """The price and the cost of each frequency: those of its gaps, by the time that is spent in each."""
        rhythms = [rhythm(each, self.working_days) for each in days]
        gaps = sorted({gap for each in rhythms for gap in each.shares})
        shares = np.array([[each.shares.get(gap, 0.0) for each in rhythms] for gap in gaps])
        price, cost = options.at(kind, np.tile(np.array(gaps) * self.day, (len(rows), 1)), rows)
        return price @ shares, cost @ shares

    def gaps(self, days: Sequence[float]) -> Floats:
        return np.array([rhythm(each, self.working_days).longest_gap for each in days])

    def per_week(self, days: Sequence[float]) -> Floats:
        return np.array([rhythm(each, self.working_days).per_week for each in days])

    def within(self, days: Sequence[float], shortest: Floats, longest: Floats) -> Flags:
        """For columns of limits in the plan's time unit."""
        is_workable = np.array(days) * self.day >= shortest * (1 - ROUNDING)
        return np.asarray(is_workable & (self.gaps(days) * self.day <= longest * (1 + ROUNDING)))

    def rounded_down(self, interval: float, shortest: float) -> float:
        """In days: whole weeks if little is lost by that."""
        days = whole_days(interval / self.day)
        weeks = days // 7 * 7
        return weeks if weeks >= max(_NEARLY * days, shortest / self.day) else days


def offers_for(columns: ChoiceColumns, ladder: Ladder) -> Offers:
    options, chosen = columns.options, columns.chosen
    offers = Offers.blank(len(chosen.kind), ladder.width)
    for kind, first in ((INSPECT, 1), (TEST, 1), (REPLACE, 2 + len(ladder.days))):
        is_offered = ~np.isnan(options.best[:, kind]) & ~chosen.is_fixed
        rows = np.flatnonzero(is_offered)
        shortest, longest = options.shortest[:, kind], options.longest[:, kind]
        allowed = ladder.within(ladder.days, shortest[rows, None], longest[rows, None])
        _fill(offers, columns, ladder, kind, rows, first, ladder.days, allowed)

        # Where a limit decides, the ladder's next step down may be far dearer, or there may be none.
        # Scarce hours may also push a task that cannot be dropped up against its limit.
        is_bound = (options.best[rows, kind] >= longest[rows] * 0.99) | ~may_drop(columns)[rows]
        own = np.full(len(is_offered), np.nan)
        has_step = allowed.any(axis=1)
        for row in rows[(is_bound & (not ladder.handy)) | ~has_step].tolist():
            own[row] = ladder.rounded_down(longest[row], shortest[row])
        for row in np.flatnonzero(chosen.is_fixed & (chosen.kind == kind)).tolist():
            own[row] = whole_days(chosen.interval[row] / ladder.day)
        is_only_offer = chosen.is_fixed.copy()
        is_only_offer[rows] = ~has_step
        for days in np.unique(own[~np.isnan(own)]).tolist():
            rows = np.flatnonzero(own == days)
            allowed = ladder.within([days], shortest[rows, None], longest[rows, None]) | is_only_offer[rows, None]
            _fill(offers, columns, ladder, kind, rows, first + len(ladder.days), [days], allowed)

    has_none = may_drop(columns) | ~np.isfinite(offers.price).any(axis=1)
    offers.price[:, 0] = np.where(has_none, _unchecked_price(columns), np.inf)
    offers.cost[:, 0] = np.where(chosen.kind == NONE, chosen.cost, options.unchecked_cost)
    # With no costs it cannot be weighed against the others, so it is held at its best.
    unpriced = np.flatnonzero(np.isnan(chosen.cost))
    best = offers.price[unpriced].argmin(axis=1)
    offers.price[unpriced] = np.inf
    offers.price[unpriced, best] = 0.0
    offers.cost[unpriced] = np.nan
    return offers.in_order()


def _fill(
    offers: Offers,
    columns: ChoiceColumns,
    ladder: Ladder,
    kind: int,
    rows: Rows,
    first: int,
    days: Sequence[float],
    allowed: Flags,
) -> None:
    if not len(rows):
        return
    price, cost = ladder.priced(columns.options, kind, rows, days)
    here = rows, slice(first, first + len(days))
    offers.kind[here], offers.days[here], offers.gap[here] = kind, days, ladder.gaps(days)
    offers.hours[here] = columns.labour[rows, kind, None] * ladder.per_week(days)
    offers.price[here] = np.where(allowed, np.nan_to_num(price), np.inf)
    offers.cost[here] = cost


def may_drop(columns: ChoiceColumns) -> Flags:
    """For lack of hours. To do nothing would be longer than a longest workable interval."""
    options, chosen = columns.options, columns.chosen
    has_no_longest = np.isnan(options.room.model.max_interval[:, 0])
    return options.may_fail & has_no_longest & ~chosen.is_fixed & np.isfinite(options.unchecked_cost)


def _unchecked_price(columns: ChoiceColumns) -> Floats:
    options = columns.options
    is_hidden = ~np.isnan(options.model.demand_rate[:, 0])
    price = np.where(is_hidden, options.unchecked_cost, options.room.unchecked_price)
    return np.where(np.isfinite(price), price, 0.0)


class Joint(NamedTuple):
    """Failure modes that are inspected in one stop."""

    members: Rows
    offers: Offers  # one row
    costs: dict[float, Floats]  # of each member, by the frequency in days


def joint_offers(columns: ChoiceColumns, ladder: Ladder, members: Rows, policy: Policy) -> Joint:
    """They share one frequency, within the limits of all, and each inspection costs its share of the joint one."""
    options = columns.options
    shortest = options.shortest[members, INSPECT].max()
    longest = options.longest[members, INSPECT].min()
    days = [*ladder.days, ladder.rounded_down(longest, shortest)]
    allowed = ladder.within(days, shortest, longest)
    allowed[-1] = not allowed[:-1].any()
    price, cost = ladder.priced(options, INSPECT, members, days)
    visits = ladder.per_week(days) * HOURS["years"] / HOURS["weeks"]
    saved = (1 - policy.cost_factor) * np.nan_to_num(options.room.model.inspection_cost[members]) * visits

    offers = Offers.blank(1, ladder.width)
    here = np.s_[0, 1 : 1 + len(days)]
    offers.kind[here], offers.days[here], offers.gap[here] = INSPECT, days, ladder.gaps(days)
    offers.hours[here] = columns.labour[members, INSPECT].sum() * ladder.per_week(days)
    offers.price[here] = np.where(allowed, (price - saved).sum(axis=0), np.inf)
    offers.cost[here] = (cost - saved).sum(axis=0)
    if may_drop(columns)[members].all():
        offers.price[0, 0] = _unchecked_price(columns)[members].sum()
        offers.cost[0, 0] = options.unchecked_cost[members].sum()
    return Joint(members, offers.in_order(), dict(zip(days, (cost - saved).T, strict=True)))
