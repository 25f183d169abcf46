"""The best inspection intervals: of many assets at once, and of one in full."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from os import PathLike
from typing import TYPE_CHECKING, Any, Unpack

from forewarn import delay_time
from forewarn.api._result import Result, figure_of
from forewarn.api._tables import GivenTable, ReadOptions, Tabular, is_frame
from forewarn.delay_time import CURVES, Advice, BestIntervals, Fleet, Inputs, Objective, wording
from forewarn.errors import InputError, Problem
from forewarn.units import TimeUnit, Units, counted, figure

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

    from forewarn.api.studies import PlantStudy

_MOST_BARS = 15


class Intervals(Result):
    """Each asset's best intervals, in the order given. Index it, or loop over it.

    An item has `recommended_interval`, and the optimum of each curve: `downtime`, `cost`, `environment` and `total`.
    An optimum has `interval`, `value`, `at_bound` and `pays`, and is None if the curve lacks its inputs.
    """

    def __init__(
        self,
        best: Fleet | Sequence[BestIntervals],
        time_unit: TimeUnit,
        names: Sequence[str] = (),
        notes: Sequence[str] = (),
    ) -> None:
        self._best, self._names, self._notes = best, names, list(notes)
        self.time_unit = time_unit

    def __len__(self) -> int:
        return len(self._best)

    def __getitem__(self, row: int) -> BestIntervals:
        return self._best[row]

    def __iter__(self) -> Iterator[BestIntervals]:
        return iter(self._best)

    @property
    def summary(self) -> str:
        return f"The best intervals of {counted(len(self), 'asset')}, in {self.time_unit}."

    @property
    def notes(self) -> list[str]:
        return self._notes

    def to_frame(self) -> pd.DataFrame:
        """A row for each asset. Values are for one unit of time, and a blank recommendation means no inspection."""
        import pandas as pd

        columns: dict[str, object] = {"asset": self._named()}
        columns["recommended_interval"] = pd.Series([each.recommended_interval for each in self], dtype=float)
        for curve in CURVES:
            optima = [getattr(each, curve) for each in self]
            if any(optima):
                columns[f"{curve}_interval"] = [each and each.interval for each in optima]
                columns[f"{curve}_value"] = [each and each.value for each in optima]
                columns[f"{curve}_pays"] = [each and each.pays for each in optima]
        return pd.DataFrame(columns)

    def plot(self) -> Figure:
        """The shortest recommended intervals."""
        from forewarn.charts.report import Bar, bars_chart

        bars = []
        for name, best in zip(self._named(), self, strict=True):
            if best.recommended_interval:
                bars.append(Bar(name, best.recommended_interval, figure(best.recommended_interval)))
        if not bars:
            raise InputError("No asset has a recommended interval to draw.")
        bars.sort(key=lambda each: each.value)
        return figure_of(bars_chart("The shortest intervals", self.time_unit.capitalize(), bars[:_MOST_BARS]))

    def _named(self) -> Sequence[str]:
        return self._names or [f"Asset {row + 1}" for row in range(len(self))]


class IntervalAdvice(Result, Advice):
    """One asset in full.

    It has the `action`, the `recommended_interval`, each of its `curves` with its optimum and near-best band, and a
    year `today`, as `recommended` and when `run_to_failure`. `values(intervals)` gives the curves at any intervals.
    """

    @property
    def summary(self) -> str:
        return wording.headline(self, self._units)

    @property
    def notes(self) -> list[str]:
        notes = list(wording.cautions(self, self._units))
        baseline = wording.baseline_note(self.inputs)  # `to_frame` has a row for running to failure
        if baseline:
            notes.append(baseline)
        return notes

    @property
    def _units(self) -> Units:
        return Units(self.time_unit, currency="")

    def to_frame(self) -> pd.DataFrame:
        """What 365 days of running bring under each policy."""
        import pandas as pd

        policies = {
            "today": (self.inputs.current_interval, self.today),
            "recommended": (self.recommended_interval, self.recommended),
            "run_to_failure": (None, self.run_to_failure),
        }
        rows = {name: {"interval": interval, **asdict(year)} for name, (interval, year) in policies.items() if year}
        return pd.DataFrame.from_dict(rows, orient="index", dtype=float)

    def plot(self) -> Figure:
        """Its curves against the interval."""
        from forewarn.charts import curves_chart

        return figure_of(curves_chart("Asset", self, self._units))


def optimise(
    assets: Iterable[Inputs] | Tabular | PlantStudy,
    objective: Objective | None = None,
    *,
    time_unit: TimeUnit = "days",
    **reading: Unpack[ReadOptions],
) -> Intervals:
    """Each asset's optimum on each curve, and its recommended inspection interval.

    Parameters
    ----------
    assets
        Some `Inputs`; or a path or DataFrame with a column `asset` and one for each input; or a study.
    objective
        Weights and limits for them all. Without it, a table's or a study's assets keep their own.
    time_unit
        Of every time and rate that is given, unless a header states its own, and of the answers. A study keeps its own.
    **reading
        How to read a table: see `read_orders`.
    """
    _check(objective, time_unit)
    if is_frame(assets) or isinstance(assets, str | PathLike | Result):
        return _of_table_or_study(assets, objective, time_unit, reading)
    given: list[Any] = list(assets) if isinstance(assets, Iterable) else []
    if not isinstance(assets, Iterable) or not all(isinstance(each, Inputs) for each in given):
        raise InputError(Problem("Give a list of Inputs, a DataFrame, a path or a study.", "assets"))
    if reading:
        raise InputError(Problem("This is an option for reading a table. Leave it out.", next(iter(reading))))
    return Intervals(delay_time.optimise(given, objective, time_unit=time_unit), time_unit)


def _of_table_or_study(
    given: object, objective: Objective | None, time_unit: TimeUnit, reading: ReadOptions
) -> Intervals:
    # A list of inputs needs none of the other methods, which are slow to load.
    from forewarn.api.studies import study_given
    from forewarn.study import Study, asset_columns, assets_in, resolve
    from forewarn.study.intervals import best_intervals

    opened = study_given(given)
    if opened:
        study, notes = opened._study, []
    else:
        table = GivenTable(given, reading)
        assets, problems = assets_in(table.read(asset_columns(time_unit)))
        table.settle(problems)
        study, notes = Study.make(name=table.name, time_unit=time_unit, assets=tuple(assets)), table.notes
    resolved = [resolve(study, asset.setup) for asset in study.assets]
    objectives = [objective or asset.setup.objective for asset in study.assets]
    best = best_intervals(resolved, objectives, study.time_unit)
    names = [asset.name for asset in study.assets]
    for name, each, found in zip(names, resolved, best, strict=True):
        cautions = [*each.notices, *wording.input_cautions(each.inputs, found.breakdown_time)]
        if each.emergency:
            cautions.append(f"Act now: {each.emergency}.")
        notes += [f"{name}: {caution}" for caution in cautions]
    return Intervals(best, study.time_unit, names, notes)


def advise(inputs: Inputs, objective: Objective | None = None, *, time_unit: TimeUnit = "days") -> IntervalAdvice:
    """One asset's optima with their near-best bands, one recommendation, and a year before and after.

    Parameters
    ----------
    inputs
        The asset.
    objective
        Weights and limits. Without it, the total cost of risk is minimised, or downtime if there are no costs.
    time_unit
        Of the times and rates in `inputs`. It says how long a year is.
    """
    _check(objective, time_unit)
    if not isinstance(inputs, Inputs):
        raise InputError(Problem("Give one asset's Inputs. For a table of assets, use optimise.", "inputs"))
    return IntervalAdvice(**vars(delay_time.advise(inputs, objective, time_unit=time_unit)))


def _check(objective: object, time_unit: str) -> None:
    if objective and not isinstance(objective, Objective):
        raise InputError(Problem("Give an Objective, or leave it out.", "objective"))
    delay_time.check_time_unit(time_unit)
