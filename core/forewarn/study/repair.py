"""Failure ages or lives for the repair-or-replace question: typed, from a stored history, or from the stop log."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from forewarn.errors import InputError
from forewarn.estimation.history import History, failure_ages
from forewarn.estimation.part_lives import part_lives
from forewarn.reliability import life
from forewarn.reliability.repairable import FROM_NEW, MOST_COUNT, Observed, Replacement, Unit
from forewarn.study import overview
from forewarn.study._document import Study
from forewarn.study.recent import Recent
from forewarn.tpm.oee import Ledger
from forewarn.units import day_name

__all__ = ["SYNTHETIC", "from_stop_log", "gathered", "observed"]

SYNTHETIC = "These records are synthetic."

_FIRST_SECOND = 1 / 3600  # in hours: a machine that fails as the records open has still run


def observed(study: Study, item: Replacement, ledger: Callable[[], Ledger]) -> Observed:
    """Raises `InputError` if the item's source has gone. The ledger is asked for only if it is the source."""
    if item.source == "typed":
        return Observed(item.units, item.age_unit, (item.notes,) if item.notes else ())
    if item.source == "stop_log":
        if not study.has_records:
            raise InputError("This study has no stop log. Enter or import shifts on the OEE page.")
        return from_stop_log(ledger(), item.machine, item.age_at_start)
    history = _history(study, item)
    unpicked = history.selecting(item.selection.but(machines=()))
    found = failure_ages(unpicked, item.selection.machines, item.age_at_start, unit=study.time_unit)
    return replace(found, notes=(SYNTHETIC, *found.notes)) if history.truth else found


def _history(study: Study, item: Replacement) -> History:
    history = study.history(item.history)
    if history is None:
        raise InputError("The history is not in this study. Choose another, or import one on the Records page.")
    return history


_gatherings = Recent[life.Gathered](32)  # a plan reads every analysis that a failure mode is linked to


def gathered(study: Study, item: Replacement) -> life.Gathered:
    """For an item that is about lives. Raises `InputError` if its source has gone."""
    if item.source == "lives":
        notes = (item.notes,) if item.notes else ()
        typed = item.lives, item.age_unit, notes
        return _gatherings.get(typed, lambda: life.from_table(*typed))
    history = _history(study, item)
    corrections = study.drafting.corrections

    def from_orders() -> life.Gathered:
        found = part_lives(overview.spending_in(history.selecting(item.selection), corrections))
        return replace(found, notes=(SYNTHETIC, *found.notes)) if history.truth else found

    return _gatherings.get((history.id, item.selection, corrections, history), from_orders)


def from_stop_log(ledger: Ledger, machine: str | None, age_at_start: float = 0) -> Observed:
    """Age is running time, counted as for the OEE page's MTBF."""
    shifts = ledger.shifts[ledger.shifts["machine"] == machine].sort_values(["date", "start"], kind="stable")
    if shifts.empty:
        raise InputError("The stop log does not have this machine. Choose one that it has.")
    run = shifts["counted_run"].to_numpy()
    if not run.sum() > 0:
        raise InputError(f"{machine} has no running time with a count of breakdowns. Add records on the OEE page.")
    before = np.cumsum(run) - run

    stops = ledger.stops[(ledger.stops["machine"] == machine) & ledger.stops["start"].notna()].sort_values("start")
    at = shifts.index.get_indexer(stops.set_index("shift_row").index)
    idle = stops["minutes"].where(stops["category"] != "minor", 0)  # minor stops are part of running time
    earlier = (idle.groupby(at).cumsum() - idle).to_numpy()
    elapsed = (stops["start"].to_numpy() - shifts["start"].to_numpy()[at]) / np.timedelta64(1, "m")
    timed = stops["failure"].to_numpy() & np.isfinite(elapsed)
    minutes = [(before[at] + np.clip(elapsed - earlier, 0, run[at]))[timed]]

    untimed = np.round(shifts["failures"].to_numpy() - np.bincount(at[timed], minlength=len(run))).astype(int)
    if untimed.sum() > MOST_COUNT:
        raise InputError(f"{machine} has more than {MOST_COUNT:,} breakdowns. Check the counts on the OEE page.")
    for shift in np.flatnonzero(untimed > 0):
        count = untimed[shift]
        minutes.append(before[shift] + run[shift] * (np.arange(count) + 0.5) / count)
    end = max(float(run.sum()) / 60, _FIRST_SECOND)
    ages = np.clip(np.sort(np.concatenate(minutes)) / 60, _FIRST_SECOND, end) + age_at_start

    notes = []
    if not age_at_start:
        notes.append(f"Age is running hours since {day_name(shifts['date'].min())}. {FROM_NEW}")
    if untimed.sum():
        notes.append(f"Breakdowns with no clock time are spread evenly over their shift: {untimed.sum():,}.")
    uncounted = int(shifts["uncounted"].sum())
    if uncounted:
        notes.append(f"Shifts with breakdown minutes but no count are left out: {uncounted:,}.")
    unit = Unit.make(name=machine, ages=tuple(ages.tolist()), start=age_at_start, end=end + age_at_start)
    return Observed((unit,), "hours", tuple(notes))
