"""A plan that has dates: its cost and its saving are those of its calendar."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from forewarn.planning._board import PlacedJob, WorkingDays
from forewarn.planning._fitting import CalendarFit, JobOf
from forewarn.planning._knapsack import Floats, Menus, Rows
from forewarn.planning._offers import Offers
from forewarn.planning._plan import Plan, PlannedAsset
from forewarn.planning._task_columns import NONE
from forewarn.planning.calendar_layout import Schedule, Team, levelled, schedule_of
from forewarn.planning.grouping import Policy
from forewarn.planning.task_choice import TaskChoices
from forewarn.planning.task_inputs import TIMED
from forewarn.records import folded


class Crew:
    """The tasks that share a week's hours: one trade's, or with no name, those of all the other trades."""

    def __init__(
        self, name: str, limit: float | None, offers: Offers, job_of: JobOf, days: WorkingDays, ideal: Rows
    ) -> None:
        self.name, self.limit, self.job_of = name, limit, job_of
        self._offers, self._days, self._ideal = offers, days, ideal
        self.columns = ideal
        self._fit: CalendarFit | None = None

    def keep_to(self, fit: CalendarFit) -> None:
        self._fit, self.columns = fit, fit.columns

    @cached_property
    def menus(self) -> Menus:
        return self._offers.menus()

    @property
    def hours(self) -> float:
        return self._total(self._offers.hours, self.columns)

    @property
    def ideal_hours(self) -> float:
        return self._total(self._offers.hours, self._ideal)

    @cached_property
    def least_hours(self) -> float:
        return self._total(self._offers.hours, np.isfinite(self._offers.price).argmax(axis=1))

    @property
    def is_short(self) -> bool:
        return self.limit is not None and self.limit < self.least_hours * (1 - 1e-9)

    @property
    def is_tight(self) -> bool:
        price = self._offers.price
        return self._fit is not None and self._fit.price > self._total(price, self._ideal) * (1 + 1e-9)

    @property
    def gap(self) -> float:
        """To a plan whose hours had only to fit on average."""
        if self._fit is None or self.limit is None:
            return 0.0
        return max(0.0, self._fit.price - float(np.interp(self.limit, *self.menus.frontier)))

    @property
    def hour_worth(self) -> float:
        """Read from the relaxation: two packings differ by more than an hour does."""
        if not self.is_tight:
            return 0.0
        now, then = np.interp([self.hours, self.hours + 1], *self.menus.frontier)
        return float(now - then)

    def team(self) -> Team:
        """With no limit the dates change nothing in the plan, so they wait until they are asked for."""
        placed: list[PlacedJob]
        if self._fit is None:
            kinds = self._offers.kind[np.arange(len(self.columns)), self.columns]
            jobs = [self.job_of(row, int(self.columns[row])) for row in np.flatnonzero(kinds != NONE).tolist()]
            placed = levelled(jobs, self._days)
        else:
            placed = [self._fit.placed[row] for row in sorted(self._fit.placed)]
        return Team(self.name, self.limit, placed)

    @staticmethod
    def _total(values: Floats, columns: Rows) -> float:
        return float(values[np.arange(len(columns)), columns].sum())


@dataclass(frozen=True, kw_only=True)
class ScheduledPlan(Plan):
    crews: tuple[Crew, ...] = field(repr=False, compare=False)
    working_days: WorkingDays = field(repr=False, compare=False)
    choices: TaskChoices = field(repr=False, compare=False)
    policy: Policy | None  # of joint inspections

    @property
    def short_of_hours(self) -> bool:
        return any(crew.is_short for crew in self.crews)

    @property
    def tight(self) -> bool:
        return any(crew.is_tight for crew in self.crews)

    @property
    def has_limit(self) -> bool:
        return any(crew.limit is not None for crew in self.crews)

    @property
    def past_their_limit(self) -> list[PlannedAsset]:
        """The days off leave a longer gap than their limits allow, however often they are done."""
        longest = self.choices.columns.options.longest
        found = []
        for row in np.flatnonzero(self.results.column("frequency") < 7).tolist():
            asset = self.assets[row]
            if asset.task in TIMED and asset.status != "overridden":
                limit = longest[row, TIMED.index(asset.task)]
                if (asset.interval or 0) > limit * (1 + 1e-9):
                    found.append(asset)
        return found

    @property
    def too_long_for_a_week(self) -> list[PlannedAsset]:
        """Dropped, and no frequency could have helped."""
        limits = {folded(crew.name): crew.limit for crew in self.crews}
        columns = self.choices.columns
        found = []
        for row in np.flatnonzero(self.results.status == "dropped").tolist():
            asset = self.assets[row]
            limit = limits.get(folded(asset.work.trade), limits[""])
            if limit and columns.labour[row, columns.chosen.kind[row]] > limit:
                found.append(asset)
        return found

    @property
    def hours_by_trade(self) -> dict[str, float]:
        """In an average week. A trade that has hours of its own is there even if it has no task."""
        hours = {crew.name: 0.0 for crew in self.crews if crew.name}
        names = {folded(name): name for name in hours}
        for each in self.assets:
            if each.work.trade:
                name = names.setdefault(folded(each.work.trade), each.work.trade)
                hours[name] = hours.get(name, 0.0) + each.hours_per_week
        return dict(sorted(hours.items()))

    @property
    def hour_worth(self) -> float:
        """For the trade that would make most of it."""
        return max(crew.hour_worth for crew in self.crews)

    @property
    def curve(self) -> tuple[Floats, Floats]:
        """If the hours had only to fit on average, and any trade could use them."""
        return self._curve

    @cached_property
    def _curve(self) -> tuple[Floats, Floats]:
        frontiers = [crew.menus.frontier for crew in self.crews]
        more = np.concatenate([np.diff(hours) for hours, _ in frontiers])
        saved = np.concatenate([-np.diff(prices) for _, prices in frontiers])
        order = np.argsort(-saved / more, kind="stable")
        hours = self.least_hours + np.append(0.0, np.cumsum(more[order]))
        costs = self.ideal_cost + saved.sum() - np.append(0.0, np.cumsum(saved[order]))
        shown = np.unique(np.searchsorted(hours, np.linspace(hours[0], hours[-1], 120)).clip(0, len(hours) - 1))
        return hours[shown], costs[shown]

    @cached_property
    def schedule(self) -> Schedule:
        return schedule_of([crew.team() for crew in self.crews], self.working_days)
