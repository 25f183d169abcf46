"""What the methods read from a history: logs to fit, and mean downtimes and costs."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from forewarn.errors import InputError
from forewarn.estimation.fitting import EventLog
from forewarn.estimation.history._history import History
from forewarn.estimation.history._tracks import Sifted, Track, add_finds, sift, weekday
from forewarn.orders import EPOCH, FAILURE, FOUND, INSPECTION, Fate, Floats, Measure, Watch, hours_in
from forewarn.units import HOURS, TimeUnit

_MOST_DAYS = 20_000  # longer runs of whole numbers are readings of a meter, and not days


@dataclass(frozen=True)
class Means:
    """For one event of each kind; None where the records do not say."""

    failure: float | None
    inspection: float | None
    repair: float | None  # of a defect found


def own_unit(history: History) -> Measure | None:
    """What the history's times are in. None if the file did not say."""
    return "days" if history.events.dated or history.pooled else history.time_unit


def unit_for_fit(history: History) -> TimeUnit:
    """The history's own unit if an answer can be given in it, and else days."""
    own = own_unit(history)
    for unit in HOURS:
        if unit == own:
            return unit
    return "days"


def scale(history: History, time_unit: Measure | None) -> float:
    """What turns the history's times into `time_unit`. Times of no stated unit are taken to be in it."""
    unit = own_unit(history)
    if time_unit is None or unit is None or unit == time_unit:
        return 1.0
    hours = hours_in(unit) or (history.use_per_day and 24 / history.use_per_day)
    wanted = hours_in(time_unit)
    if not hours or not wanted:
        raise InputError(f"These records count in {unit}. Say under Events how many {unit} make a day.")
    return hours / wanted


def event_logs(history: History, time_unit: Measure | None = None) -> list[EventLog]:
    """A log for each asset picked that covers any time; in the history's own unit unless one is given."""
    factor = scale(history, time_unit)
    pooled = history.pooled
    if pooled:
        visits = np.cumsum(pooled.cycles) * factor
        return [EventLog(inspections=visits, end=visits[-1], pooled=pooled.failures, resolution=factor)]
    sifted = sift(history)
    whole = sifted.dates_only or _whole_days(history, sifted.tracks)
    logs = [_log(history, sifted, track, factor, factor if whole else 0) for track in sifted.tracks]
    return [log for log in logs if log]


def _log(history: History, sifted: Sifted, track: Track, factor: float, resolution: float) -> EventLog | None:
    clock = clock_of(history, track.watch, sifted)
    end = float(clock(track.watch.end))
    if end <= 0:
        return None
    # A date stands for the end of its day. An inspection that came before that day's failures was at its start.
    early = 1 if sifted.dates_only and not history.rules.failure_first else 0
    inspections, group = np.unique(np.maximum(clock(track.inspections - early), 0), return_inverse=True)
    found = add_finds(group, track.found, len(inspections))
    if len(inspections) and (inspections[0] == 0 or track.inspections[0] == track.watch.start):
        found[0] = np.nan  # these defects arose before the records began
    failures = clock(track.failures)
    # In a log of numbers, a failure that opens the records is why they start there, so it says nothing of the rate.
    counted = (failures > 0) | (not track.watch.opening) | history.events.dated
    return EventLog(
        name=track.name,
        inspections=inspections * factor,
        found=found,
        failures=failures[counted] * factor,
        counts=track.counts[counted],
        end=end * factor,
        resolution=resolution,
    )


def mean_downtimes(history: History, time_unit: Measure | None = None) -> Means:
    """In `time_unit`, or else the history's own; in hours if that is cycles or km."""
    unit = own_unit(history)
    hours = (hours_in(time_unit or unit) or 1.0) if unit else HOURS["days"]
    pooled = history.pooled
    if pooled:
        return Means(pooled.failure_downtime and pooled.failure_downtime / hours, None, None)
    return _means(history, "downtime", hours)


def mean_costs(history: History) -> Means:
    return _means(history, "cost", 1.0)


def _means(history: History, column: str, divisor: float) -> Means:
    orders = sift(history).orders
    values = getattr(orders, column)
    counts = np.nan_to_num(orders.count, nan=1)
    # Orders that were merged into one event add to its downtime and cost. A task's are in its order's already.
    given = (orders.fates <= Fate.MERGED) & (orders.head == np.arange(len(values))) & ~np.isnan(values)

    def mean(kind: int) -> float | None:
        heads = given & orders.used(kind)
        events = heads.sum() if kind == INSPECTION else counts[heads].sum()
        return float(values[given & (orders.kinds == kind)].sum() / events / divisor) if events else None

    return Means(mean(FAILURE), mean(INSPECTION), mean(FOUND))


def _whole_days(history: History, tracks: tuple[Track, ...]) -> bool:
    if history.events.dated or history.time_unit not in (None, "days", "weeks"):
        return False
    times = np.concatenate([[], *(each.failures for each in tracks), *(each.inspections for each in tracks)])
    return len(times) > 0 and not (times % 1).any() and np.ptp(times) <= _MOST_DAYS


def clock_of(history: History, watch: Watch, sifted: Sifted) -> "Clock":
    """The whole of the first day is watched, unless a start row says otherwise."""
    start = watch.start
    if not history.events.dated:
        return Clock(history, start, False)
    since = history.rules.since and (history.rules.since - EPOCH).days == start
    by_row = watch.start_by == "stated" and not since
    if sifted.dates_only:
        failing = (sifted.orders.time[watch.rows] == start) & (sifted.orders.kinds[watch.rows] == FAILURE)
        if failing.any() or not by_row:
            start -= 1  # a date stands for the end of its day
    elif not by_row:
        start = float(np.ceil(start) - 1 if watch.opening else np.floor(start))
    return Clock(history, start, sifted.dates_only)


@dataclass(frozen=True)
class Clock:
    """Working time since a start. It stands still on idle days."""

    history: History
    start: float
    dates_only: bool

    def from_zero(self) -> "Clock":
        return replace(self, start=0.0)

    def __call__(self, times: ArrayLike) -> Floats:
        ages: Floats = np.round(self._worked(times) - self._worked(self.start), 9)
        return ages

    def _worked(self, times: ArrayLike) -> Floats:
        days = np.asarray(times, dtype=float)
        working = self.history.rules.working_days
        if not self.history.events.dated or len(set(working)) == 7:
            return days
        days = days + self.dates_only
        week = np.isin(weekday(np.arange(7.0)), working)
        weeks, rest = np.divmod(days, 7)
        worked: Floats = weeks * week.sum() + np.interp(rest, np.arange(8), np.append(0, np.cumsum(week)))
        return worked
