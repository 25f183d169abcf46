"""Whether a fit describes the records: observed against expected, and trends."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, copysign, inf, sqrt

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from forewarn.estimation.fitting._cycles import Cycles, bin_of
from forewarn.estimation.fitting._likelihood import handy_width
from forewarn.estimation.fitting._log import EventLog, Floats
from forewarn.estimation.fitting._moments import Stretches
from forewarn.estimation.fitting._settings import Parameters, Start

_LEAST_EXPECTED = 5.0
_MOST_CLASSES = 40
_LEAST_CYCLES, _LEAST_SHARE = 3, 0.2  # of the cycles, that must reach a time for it to count in a trend
_BINS_ALLOWED, _BINS_PER_CYCLE = 120_000, 6
_BINS_AT_ONCE = 30_000
_NO_INFORMATION = 1e-4


@dataclass(frozen=True)
class Classes:
    """Failures by time since the last inspection. Each class runs from the end of the one before."""

    ends: Floats
    observed: Floats
    expected: Floats
    exposure: Floats  # the time that the machines spent in each class

    @property
    def begins(self) -> Floats:
        return np.append(0.0, self.ends[:-1])

    def grouped(self, last_bins: Sequence[int]) -> "Classes":
        """Merged into classes that end with these bins, counted from 1."""
        firsts = np.array([0, *last_bins[:-1]])
        sums = (
            np.add.reduceat(each[: last_bins[-1]], firsts) for each in (self.observed, self.expected, self.exposure)
        )
        return Classes(self.ends[np.array(last_bins) - 1], *sums)

    def merged(self) -> "Classes":
        """Each class expects at least five failures, and there are few enough to read."""
        last_bins = self._last_bins(_LEAST_EXPECTED)
        if len(last_bins) > _MOST_CLASSES:
            last_bins = self._last_bins(max(_LEAST_EXPECTED, float(self.expected.sum()) / _MOST_CLASSES))
        return self.grouped(last_bins)

    def _last_bins(self, least: float) -> list[int]:
        last_bins, held = [], 0.0
        for number, expected in enumerate(self.expected.tolist(), 1):
            held = held + expected
            if held >= least:
                last_bins.append(number)
                held = 0.0
        return [*last_bins[:-1], len(self.expected)]  # what is left over joins the last class


@dataclass(frozen=True)
class ChiSquared:
    value: float
    degrees: int
    p: float

    @property
    def dispersion(self) -> float:
        """How many times the Poisson variance the counts show; 1 unless that is well and surely above 1."""
        ratio = self.value / self.degrees
        return ratio if ratio > 1.5 and self.p < 0.001 else 1.0


@dataclass(frozen=True)
class TrendCheck:
    x: Floats
    y: Floats
    slope: float
    t: float
    p: float

    @property
    def line(self) -> Floats:
        return np.asarray(self.y.mean() + self.slope * (self.x - self.x.mean()))


def by_age(logs: Sequence[EventLog], model: Parameters, start: Start, width: float) -> Classes:
    cycles = Cycles(logs, start)
    return beside_records(cycles, expected_by_age(cycles, [model], width)[0], width)


def width_for_checks(cycles: Cycles, finest: float) -> float:
    """A multiple of `finest` that gives few enough bins to read, and in a long log few enough to work out."""
    width = finest
    if cycles.usual_length > 60 * width:
        width *= ceil(handy_width(cycles.usual_length) / width)
    allowed = max(_BINS_ALLOWED, _BINS_PER_CYCLE * len(cycles.lengths))
    return width * ceil(float(cycles.lengths.sum()) / width / allowed)


def expected_by_age(cycles: Cycles, models: Sequence[Parameters], width: float) -> Floats:
    """A row for each model: its failures in the first bin of every cycle, in the second, and so on."""
    every_cycle, every_number = cycles.bins(width)
    expected = np.zeros((len(models), every_number.max() + 1))
    batch = max(_BINS_AT_ONCE, len(cycles.lengths))
    for first in range(0, len(every_cycle), batch):
        cycle, number = every_cycle[first : first + batch], every_number[first : first + batch]
        bins = Stretches(cycles, cycle, *cycles.bin_ends(cycle, number, width))
        for row, model in zip(expected, models, strict=True):
            row += model.defect_rate * np.bincount(number, bins.failures(model), len(row))
    return expected


def beside_records(cycles: Cycles, expected: Floats, width: float) -> Classes:
    _, age, counts = cycles.failures()
    observed = np.bincount(bin_of(age, width), counts, len(expected)).astype(float)
    for each in cycles.logs:
        totals = each.pooled[: len(observed)]
        observed[: len(totals)] += totals
    cycle, number = cycles.bins(width)
    low, high = cycles.bin_ends(cycle, number, width)
    exposure = np.bincount(number, high - low).astype(float)
    ends = np.minimum(width * np.arange(1, len(expected) + 1), cycles.lengths.max())
    return Classes(ends, observed, expected, exposure)


def degrees_spent(expected: Floats, slopes: Floats, information: Floats) -> int:
    """How many degrees of freedom the fit took from classes whose `expected` counts have these `slopes`.

    A parameter takes a whole one only if the classes alone settle it. Finds and uneven cycles settle them too, so
    each takes the classes' share of all the `information` on it. To count them all would make a true model look bad,
    and most of all where inspections are so frequent that there are few classes.
    """
    in_classes = (slopes / np.maximum(expected, 1e-300)) @ slopes.T
    if not (np.isfinite(in_classes).all() and np.isfinite(information).all()):
        return 0
    amounts, directions = np.linalg.eigh(information)
    whitened = directions / np.sqrt(np.maximum(amounts, 0) + _NO_INFORMATION)
    shares = np.clip(np.linalg.eigvalsh(whitened.T @ in_classes @ whitened), 0, 1)
    return int(shares.sum() + 0.25)  # mostly down: a degree too few raises false alarms


def chi_squared(classes: Classes, free_parameters: int) -> ChiSquared | None:
    """None if there are too few classes for a test."""
    degrees = len(classes.ends) - free_parameters
    if degrees < 1:
        return None
    value = float(((classes.observed - classes.expected) ** 2 / classes.expected).sum())
    return ChiSquared(value, degrees, float(special.chdtrc(degrees, value)))


def trend(x: ArrayLike, y: ArrayLike) -> TrendCheck | None:
    """A least-squares line, with a t-test of its slope. None for fewer than four points."""
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if len(x) < 4:
        return None
    across, up = x - x.mean(), y - y.mean()
    slope = float(across @ up / (across @ across))
    error = sqrt(((up - slope * across) ** 2).sum() / (len(x) - 2) / (across @ across))
    t = 0.0
    if slope:
        t = slope / error if error else copysign(inf, slope)
    return TrendCheck(x, y, slope, t, float(2 * special.stdtr(len(x) - 2, -abs(t))))


def trend_since_inspection(bins: Classes) -> TrendCheck | None:
    """Inspection that works makes the failure rate climb as the last one recedes."""
    cycles = bins.exposure / np.maximum(bins.ends - bins.begins, 1e-300)
    # The few cycles that ran long mostly have no failure in a bin, and would pull the line down.
    seen = cycles >= max(_LEAST_CYCLES, _LEAST_SHARE * cycles.max()) - 1e-6
    return trend(bins.ends[seen], bins.observed[seen] / bins.exposure[seen])


def trend_over_time(logs: Sequence[EventLog], week: float) -> TrendCheck | None:
    """Failures per machine and unit time in each whole week, or in longer periods if there are over 200."""
    dated = [each for each in logs if not len(each.pooled)]
    if not dated:
        return None
    longest = max(each.end for each in dated)
    period = week * np.ceil(longest / week / 200)
    totals, machines = np.zeros((2, int(longest / period + 1e-9)))
    for each in dated:
        whole = int(each.end / period + 1e-9)
        totals[:whole] += np.bincount(bin_of(each.failures, period), each.counts, whole)[:whole]
        machines[:whole] += 1
    return trend(period * np.arange(1, len(totals) + 1), totals / machines / period)
