"""`forewarn estimate`: the delay-time inputs that an event log supports."""

from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    is_study,
    notice,
    number,
    pairs,
    pick,
    print_json,
    print_table,
    print_tables,
    read_study,
    say,
    takes_table,
    write_charts,
)
from forewarn.cli._history_options import HistoryOptions, takes_history
from forewarn.delay_time import Inputs, Objective, in_other_units
from forewarn.errors import InputError, about
from forewarn.estimation import fitting
from forewarn.estimation.fitting import Arrivals, Fit, IntervalSpread, Method, Start, wording
from forewarn.estimation.history import History, event_logs, mean_downtimes, sift, unit_for_fit
from forewarn.estimation.history import wording as history_words
from forewarn.units import TimeUnit, Units, listed

Model = Literal["exponential", "weibull", "exponential+no-warning", "weibull+no-warning", "best"]
Texts = list[str] | None


@takes_history
@takes_table
def estimate(
    log: Annotated[Path, typer.Argument(help="A table of time, event and count, or a study file (.json).")],
    start: Annotated[Start | None, typer.Option(help="clean if it began with no defects. Default running.")] = None,
    model: Annotated[Model | None, typer.Option(help="Default exponential. best chooses by AIC.")] = None,
    detection: Annotated[str | None, typer.Option(metavar="R", help="The chance of finding a defect.")] = None,
    fix: Annotated[Texts, typer.Option(metavar="NAME=VALUE", help="A known value: mean_delay=12.")] = None,
    json: Json = False,
    method: Annotated[Method | None, typer.Option(help="A counts per period; B uses exact times.")] = None,
    bin_width: Annotated[str | None, typer.Option(metavar="TIME", help="Method A's period.")] = None,
    arrivals: Annotated[Arrivals | None, typer.Option(help="How defects arise within a cycle.")] = None,
    time_unit: Annotated[TimeUnit | None, typer.Option(help="Of the answer. Default the file's own.")] = None,
    history: Annotated[str | None, typer.Option(metavar="NAME", help="Which of a study's histories.")] = None,
    interval_for: Annotated[
        str | None, typer.Option(metavar="ASSET", help="Simulate the range of this study asset's best interval.")
    ] = None,
    charts: ChartFolder = None,
    *,
    table: TableOptions,
    orders: HistoryOptions,
) -> None:
    """Fit the defect rate, warning time and chance of finding a defect to a log of failures and inspections."""
    stored = is_study(log)
    if stored and orders != HistoryOptions():
        raise InputError("A study keeps its own rules for orders, assets and dates. Change them on the Records page.")
    if stored:
        with about(log):
            item, unit, costed = _from_study(log, history, interval_for, time_unit)
        if item.events.size:
            sifted = sift(item)
            notice(*history_words.understood(item, sifted), *history_words.cautions(item, sifted))
    elif interval_for:
        raise InputError("--interval-for needs a study file, which has the asset's stops and costs.")
    else:
        item = orders.read(log, table)
        costed = None
        unit = time_unit or unit_for_fit(item)
    with about(log):
        logs = event_logs(item, unit)
        rate = fitting.failure_rate(logs)
    units = Units(unit)

    settings = item.settings.in_unit(unit)
    fixed = settings.fixed | _known_values(detection, pairs("--fix", fix))
    if model is None and not stored:
        settings = settings.but(model=_simplest_model(fixed))
    chosen_model = model or settings.model
    settings = settings.but(
        start=start or settings.start,
        method=method or settings.method,
        arrivals=arrivals or settings.arrivals,
        model=None if model == "best" else chosen_model,
        fixed=fixed,
        bin_width=settings.bin_width if bin_width is None else number("--bin-width", bin_width),
    )
    result = _before_fitting(item, unit, rate)
    if not fitting.has_inspections(logs):
        words = f"{wording.rate_headline(rate, units)}\n{wording.rate_detail(rate, units)}"
        if json:
            notice(words)
            print_json(result | {"defect_rate": rate.rate})
        else:
            say(words)
        return

    with about(log):
        found = fitting.fit(logs, settings)
        spread = fitting.interval_spread(found, *costed) if costed else None
    notice(*wording.cautions(found, units))
    if charts:
        name = item.name if stored else log.stem
        _write_charts(charts, found, spread, name, units)
    if json:
        print_json(result | _result(found) | {"best_interval": spread})
    else:
        _print(found, spread, item, units)


def _known_values(detection: str | None, texts: dict[str, str]) -> dict[Any, float]:
    given = [("--fix", name, text) for name, text in texts.items()]
    if detection is not None:
        given.append(("--detection", "detection_probability", detection))
    values = {}
    for option, name, text in given:
        if name not in fitting.FIXABLE:
            raise InputError(f"--fix: '{name}' is not a parameter. Choose {listed(fitting.FIXABLE, 'or')}.")
        values[name] = number(option, text)
        fault = fitting.QUANTITIES[name].fault(values[name])
        if fault:
            raise InputError(f"{option}: for {name}: {fault}")
    return values


def _simplest_model(fixed: Collection[str]) -> str:
    """That has a place for each known value."""
    family = "weibull" if "delay_shape" in fixed else "exponential"
    return f"{family}+no-warning" if "no_warning_share" in fixed else family


def _from_study(
    path: Path, name: str | None, asset: str | None, time_unit: TimeUnit | None
) -> tuple[History, TimeUnit, tuple[Inputs, Objective] | None]:
    from forewarn.study import resolve  # a table needs none of the other methods

    study = read_study(path)
    item = pick(study.histories, name, "--history", if_none="This study has no history. Make one on the Records page.")
    assets = {each.name: each for each in study.assets}
    unit = time_unit or study.time_unit
    if asset is None:
        return item, unit, None
    if asset not in assets:
        raise InputError(f"--interval-for: there is no asset '{asset}'. Choose {listed(map(repr, assets), 'or')}.")
    setup = assets[asset].setup
    inputs = in_other_units(resolve(study, setup).inputs, study.units, Units(unit))
    return item, unit, (inputs, setup.objective)


def _before_fitting(item: History, unit: TimeUnit, rate: fitting.FailureRate) -> dict[str, Any]:
    """What any log gives, with null for what needs a fit."""
    stops = mean_downtimes(item, unit)
    return {
        **dict.fromkeys([*fitting.FIXABLE, "log_likelihood", "aic"]),
        "time_unit": unit,
        "failure_rate": rate,
        "breakdown_downtime": stops.failure,
        "inspection_downtime": stops.inspection,
        "reading": history_words.facts(item, sift(item)),
    }


def _result(found: Fit) -> dict[str, Any]:
    def summary(each: fitting.FittedModel) -> dict[str, Any]:
        return {"model": each.model, **vars(each.parameters), "log_likelihood": each.log_likelihood, "aic": each.aic}

    result = {
        **summary(found.chosen),
        "method": found.likelihood.method,
        "start": found.settings.start,
        "estimates": found.estimates,
        "unidentified": found.unidentified,
        "models": [summary(each) for each in found.candidates],
        "not_fitted": found.left_out,
        "chi_squared": found.chi_squared,
        "dispersion": found.dispersion,
        "classes": found.classes,
    }
    trends = {"trend_since_inspection": found.trend_since_inspection, "trend_over_time": found.trend_over_time}
    for name, trend in trends.items():
        result[name] = {"slope": trend.slope, "t": trend.t, "p": trend.p} if trend else None
    return result


def _print(found: Fit, spread: IntervalSpread | None, item: History, units: Units) -> None:
    say(f"{wording.headline(found, units)}\n{wording.detail(found, units)}\n{wording.method(found, units)}\n")
    truth = item.truth.from_days(units.time) if item.truth else None
    print_table(wording.estimate_rows(found, units, truth, errors=True))
    say("\n".join([*wording.notes(found), "", wording.comparison(found), *wording.left_out(found), ""]))
    print_table(wording.model_rows(found, units))
    print_tables(wording.check_rows(found))
    if spread:
        say(f"\n{wording.spread(spread, units)}")


def _write_charts(folder: Path, found: Fit, spread: IntervalSpread | None, name: str, units: Units) -> None:
    from forewarn.charts.fitting import fit_chart, spread_chart, trend_chart

    drawn = {
        "fit": fit_chart(found, name, units),
        "trends": trend_chart(found, name, units),
        "interval": spread_chart(spread, name, units) if spread else None,
    }
    write_charts(folder, drawn)
