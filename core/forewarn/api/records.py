"""The delay-time model, fitted to failures and inspections."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Literal, Unpack

from forewarn.api._result import Result, figure_of
from forewarn.api._tables import ReadOptions, Tabular
from forewarn.api.orders import WorkOrders, history_of
from forewarn.charts.fitting import fit_chart
from forewarn.delay_time import check_time_unit
from forewarn.errors import InputError
from forewarn.estimation import fitting, history
from forewarn.estimation.fitting import Fit, wording
from forewarn.estimation.history import wording as history_words
from forewarn.units import TimeUnit, Units

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

FitModel = Literal["exponential", "weibull", "exponential+no-warning", "weibull+no-warning", "best"]


class DelayTimeFit(Result):
    """`defect_rate`, `mean_delay`, `delay_shape`, `detection_probability` and `no_warning_share` are as in `Inputs`.

    It also has the `model` that was chosen, its `log_likelihood` and `aic`, and the `time_unit`.
    """

    def __init__(self, fit: Fit, time_unit: TimeUnit, notes: Sequence[str]) -> None:
        self._fit, self._notes = fit, list(notes)
        parameters = fit.chosen.parameters
        self.time_unit = time_unit
        self.model = fit.chosen.model
        self.defect_rate = parameters.defect_rate
        self.mean_delay = parameters.mean_delay
        self.delay_shape = parameters.delay_shape
        self.detection_probability = parameters.detection_probability
        self.no_warning_share = parameters.no_warning_share
        self.log_likelihood = fit.chosen.log_likelihood
        self.aic = fit.chosen.aic

    @property
    def summary(self) -> str:
        return wording.headline(self._fit, Units(self.time_unit))

    @property
    def notes(self) -> list[str]:
        return [*self._notes, *wording.cautions(self._fit, Units(self.time_unit))]

    def to_frame(self) -> pd.DataFrame:
        """A row for each input that was fitted, with its standard error and 95% range."""
        import pandas as pd

        rows = {}
        for name, precision in self._fit.estimates.items():
            rows[name] = {"estimate": getattr(self._fit.chosen.parameters, name), **asdict(precision)}
        return pd.DataFrame.from_dict(rows, orient="index")

    def plot(self) -> Figure:
        """The recorded failures and finds against the fitted ones."""
        return figure_of(fit_chart(self._fit, "Records", Units(self.time_unit)))


def fit_delay_time(
    log: Tabular | WorkOrders,
    *,
    model: FitModel = "exponential",
    start: Literal["clean", "running"] = "running",
    detection: float | None = None,
    assets: Sequence[str] = (),
    time_unit: TimeUnit | None = None,
    events: Mapping[str, str] | None = None,
    **reading: Unpack[ReadOptions],
) -> DelayTimeFit:
    """Fit the defect rate, the warning time and the chance of finding a defect, by maximum likelihood.

    Parameters
    ----------
    log
        Work orders, or a table of `time`, `event` and `count`. It needs inspections as well as failures.
    model
        How warning times vary, and whether some defects give none. "best" chooses by AIC.
    start
        "clean" if the asset had no defects when the log began.
    detection
        The chance, above 0 and up to 1, that an inspection finds a defect. It is fitted unless given.
    assets
        The names of the machines to pool. By default, all.
    time_unit
        Of the answers. By default the log's own, or days.
    events, **reading
        As for `read_orders`.
    """
    if time_unit is not None:
        check_time_unit(time_unit)
    records, notes = history_of(log, events, reading)
    records = history.with_assets(records, [assets] if isinstance(assets, str) else assets)
    sifted = history.sift(records)
    question = history_words.question(records, sifted)
    if question:
        raise InputError(f"{question} Pass events={{TYPE: 'failure'}}.")
    unit = time_unit or history.unit_for_fit(records)
    logs = history.event_logs(records, unit)
    if not fitting.has_inspections(logs):
        rate = wording.rate_headline(fitting.failure_rate(logs), Units(unit))
        raise InputError(f"There are no inspections, so no warning time can be fitted. {rate}")
    fixed = {} if detection is None else {"detection_probability": detection}
    settings = records.settings.in_unit(unit).but(model=None if model == "best" else model, start=start, fixed=fixed)
    return DelayTimeFit(fitting.fit(logs, settings), unit, [*notes, *history_words.cautions(records, sifted)])
