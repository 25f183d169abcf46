"""The best intervals of many assets at once."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from forewarn.delay_time._arrays import or_none
from forewarn.delay_time._decision import Decision, Question
from forewarn.delay_time._inputs import Inputs
from forewarn.delay_time._model import Model
from forewarn.delay_time._objective import Objective
from forewarn.delay_time._optimum import Optimum
from forewarn.errors import InputError, Problem
from forewarn.units import HOURS, TimeUnit, Units, listed


@dataclass(frozen=True, kw_only=True)
class BestIntervals:
    """One asset's optima; None for a curve that lacks its inputs."""

    downtime: Optimum | None
    cost: Optimum | None
    environment: Optimum | None
    total: Optimum | None
    recommended_interval: float | None
    breakdown_time: float | None  # per unit of running time; the model needs it small
    question: Question | None = None  # what must be settled before the best interval can be advised


class Fleet:
    """`BestIntervals` for each asset, in order. They are kept as arrays, and built when read."""

    def __init__(self, decision: Decision) -> None:
        self._decision, self._recommended = decision, decision.intervals

    def __len__(self) -> int:
        return len(self._recommended)

    def __getitem__(self, row: int) -> BestIntervals:
        optima = {str(curve): each.of(row) for curve, each in self._decision.optima.items()}
        return BestIntervals(
            **optima,
            recommended_interval=or_none(self._recommended.item(row)),
            breakdown_time=or_none(self._decision.breakdown_time.item(row)),
            question=self._decision.question_of(row),
        )

    def __iter__(self) -> Iterator[BestIntervals]:
        return map(self.__getitem__, range(len(self)))


def check_time_unit(time_unit: str) -> None:
    if time_unit not in HOURS:
        raise InputError(Problem(f"'{time_unit}' is not known. Choose {listed(HOURS, 'or')}.", "time_unit"))


def decide(model: Model, objective: Objective | None, time_unit: TimeUnit) -> Decision:
    check_time_unit(time_unit)
    return Decision(model, objective or Objective(), Units(time_unit).year)


def optimise(assets: Iterable[Inputs], objective: Objective | None = None, *, time_unit: TimeUnit = "days") -> Fleet:
    """Each asset's optimum on each curve, and its recommended interval.

    `time_unit` only says how long a year is, for the objective's yearly limits.
    """
    return Fleet(decide(Model.of(list(assets)), objective, time_unit))
