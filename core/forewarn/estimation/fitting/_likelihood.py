"""The chance of the records, given the parameters. Lee (1999), eq. 5.17, 5.18, 5.35 and 5.36."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log
from typing import Literal

import numpy as np
from scipy.special import gammaln

from forewarn.errors import InputError
from forewarn.estimation.fitting._cycles import Cycles, Indices, bin_of
from forewarn.estimation.fitting._log import EventLog, Floats
from forewarn.estimation.fitting._moments import CycleMoments, Stretches
from forewarn.estimation.fitting._settings import FitSettings, Parameters
from forewarn.estimation.fitting._varying import arisen

_FLOOR = 1e-300
_MOST_BINS = 1_000_000


def log_likelihood(logs: Sequence[EventLog], model: Parameters, settings: FitSettings) -> float:
    return Likelihood(logs, settings).at(model)


def recorded_to(logs: Sequence[EventLog]) -> float:
    """How coarsely times were written down: 0 if exactly. Whole numbers are taken to be rounded."""
    times = np.concatenate([each.failures for each in logs])
    return max(each.resolution for each in logs) or float((times == np.round(times)).all())


def handy_width(length: float) -> float:
    """1, 2 or 5 times a power of ten, giving 12 to 30 bins."""
    power = 10.0 ** np.floor(np.log10(length / 30))
    return float(next(step * power for step in (1, 2, 5, 10) if length / (step * power) <= 30 + 1e-9))


@dataclass(frozen=True, eq=False)
class Expected:
    """At a defect rate of 1."""

    log_means: Floats  # of each of the likelihood's observations
    total: float  # of all that could have been observed


class Likelihood:
    """Every observation is a Poisson count or an exact time, with a mean in proportion to the defect rate."""

    def __init__(self, logs: Sequence[EventLog], settings: FitSettings) -> None:
        self.cycles = cycles = Cycles(logs, settings.start)
        self.method = _method(logs, settings)
        chosen_width = settings.bin_width if self.method == "A" else None
        self.width = chosen_width or recorded_to(logs) or handy_width(cycles.usual_length)
        if chosen_width and cycles.lengths.max() > _MOST_BINS * chosen_width:
            raise InputError("That makes over a million counting periods in one cycle. Choose a longer period.")

        # A clean start leaves nothing to find at time 0, whatever the parameters.
        self._recorded = ~np.isnan(cycles.found) & ((cycles.lengths > 0) | (settings.start == "running"))
        self.has_finds = bool(self._recorded.any())
        self._fruitful = np.flatnonzero(self._recorded & (cycles.found > 0))
        finds = cycles.found[self._fruitful]

        self._failures: _ExactTimes | _Counted
        self._failures = _ExactTimes(cycles) if self.method == "B" else _Counted(cycles, self.width)
        self.observed = np.append(self._failures.counts, finds)
        self.events = float(self.observed.sum())
        counts = finds if self.method == "B" else self.observed
        self._constant = -float(gammaln(counts + 1).sum())

        every = np.arange(len(cycles.lengths))
        self._ends = CycleMoments(cycles, every, cycles.lengths)
        self._whole_cycles = Stretches(cycles, every, 0 * cycles.lengths, cycles.lengths)

    def at(self, model: Parameters) -> float:
        return self.value(self.expected(model), model.defect_rate)

    def value(self, expected: Expected, rate: float) -> float:
        log_means = float(np.einsum("i,i", self.observed, expected.log_means))
        return self.events * log(rate) + log_means - rate * expected.total + self._constant

    def best_rate(self, expected: Expected) -> float:
        """The defect rate that makes expected and observed totals agree."""
        return self.events / max(expected.total, 1e-100)

    def expected(self, model: Parameters) -> Expected:
        means = self._failures.means(model)
        if self.has_finds:
            present = self._ends.present(model)
            means = np.append(means, model.detection_probability * present[self._fruitful])
            total = self._total_with_finds(model, present)
        else:
            total = float(self._whole_cycles.failures(model).sum())
        return Expected(np.log(np.maximum(means, _FLOOR)), total)

    def _total_with_finds(self, model: Parameters, present: Floats) -> float:
        """Every defect is in the records, unless it is still there at the end or its finding was not written down."""
        cycles = self.cycles
        defects = arisen(model, cycles.lengths).sum()
        if cycles.start == "running":
            defects += len(cycles.logs) * (1 - model.no_warning_share) * model.mean_delay
        left = present[~cycles.inspected].sum()
        unrecorded = model.detection_probability * present[cycles.inspected & ~self._recorded].sum()
        return float(defects - left - unrecorded)


def _method(logs: Sequence[EventLog], settings: FitSettings) -> Literal["A", "B", "pooled"]:
    if any(len(each.pooled) for each in logs):
        return "pooled"
    if settings.method != "automatic":
        return settings.method
    return "A" if settings.bin_width or recorded_to(logs) else "B"


class _ExactTimes:
    def __init__(self, cycles: Cycles) -> None:
        cycle, age, self.counts = cycles.failures()
        self._moments = CycleMoments(cycles, cycle, age)

    def means(self, model: Parameters) -> Floats:
        return self._moments.intensity(model)


class _Counted:
    """Each count covers one bin or, if pooled, that bin of every cycle. Empty bins enter only through the total."""

    def __init__(self, cycles: Cycles, width: float) -> None:
        cycle, age, counts = cycles.failures()
        keys, places = np.unique(cycle + 1j * bin_of(age, width), return_inverse=True)
        cycle, number = keys.real.astype(np.intp), keys.imag.astype(np.intp)
        self.counts = np.bincount(places, counts, len(keys)).astype(float)
        self._count_of_bin = np.arange(len(keys))
        for machine, each in enumerate(cycles.logs):
            if len(each.pooled):
                own_cycle, day = _pooled_bins(cycles, machine, width)
                cycle, number = np.append(cycle, own_cycle), np.append(number, day)
                self._count_of_bin = np.append(self._count_of_bin, len(self.counts) + day)
                self.counts = np.append(self.counts, each.pooled)
        self._bins = Stretches(cycles, cycle, *cycles.bin_ends(cycle, number, width))

    def means(self, model: Parameters) -> Floats:
        return np.asarray(np.bincount(self._count_of_bin, self._bins.failures(model), len(self.counts)), dtype=float)


def _pooled_bins(cycles: Cycles, machine: int, width: float) -> tuple[Indices, Indices]:
    """The cycle and day of each bin that the machine's totals cover."""
    if cycles.bin_counts(width).sum(dtype=float) > _MOST_BINS:
        raise InputError("These cycles add up to over a million days. Check the cycles' lengths.")
    cycle, day = cycles.bins(width)
    own = cycles.machine[cycle] == machine
    totals = cycles.logs[machine].pooled
    if totals[day[own].max() + 1 :].any():
        raise InputError("There are failures on a day that no cycle reaches. Check the cycles' lengths.")
    own &= day < len(totals)
    return cycle[own], day[own]
