"""Mean counts from the same sums as the likelihood, to compare with references and with simulation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from forewarn.estimation.fitting._cycles import Cycles
from forewarn.estimation.fitting._log import EventLog, Floats
from forewarn.estimation.fitting._moments import CycleMoments, Stretches
from forewarn.estimation.fitting._settings import Parameters, Start


@dataclass(frozen=True)
class ExpectedCounts:
    failures: Floats  # in each cycle, the unfinished last one included
    found: Floats  # at each inspection
    intensity: Floats  # failures per unit time, at the times asked for


def expected_counts(log: EventLog, model: Parameters, start: Start, times: ArrayLike = ()) -> ExpectedCounts:
    cycles = Cycles([log], start)
    every = np.arange(len(cycles.lengths))
    failures = Stretches(cycles, every, 0 * cycles.lengths, cycles.lengths).failures(model)
    found = model.detection_probability * CycleMoments(cycles, every, cycles.lengths).present(model)
    intensity = CycleMoments(cycles, *cycles.place(0, np.asarray(times, dtype=float))).intensity(model)
    return ExpectedCounts(*(model.defect_rate * each for each in (failures, found[:-1], intensity)))
