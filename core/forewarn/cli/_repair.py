"""`forewarn trend`: is a machine wearing out, and when should it be replaced?"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    is_study,
    notice,
    number,
    pick,
    print_filled_tables,
    print_json,
    say,
    takes_table,
    write_charts,
)
from forewarn.cli._history_options import HistoryOptions, takes_history
from forewarn.errors import InputError, about
from forewarn.estimation import history
from forewarn.estimation.history import History
from forewarn.names import match_key
from forewarn.records import LONGEST_NAME
from forewarn.reliability import repairable
from forewarn.reliability.repairable import AgeUnit, Analysis, ModelName, Observed, Replacement, Unit, wording
from forewarn.units import Units, figure, listed

_OPTIONS = {"cost_replace": "--cost-replace", "cost_repair": "--cost-repair", "window": "--forecast"}


@takes_history
@takes_table
def trend(
    events: Annotated[Path, typer.Argument(help="A table with a row per event, or a study file (.json).")],
    json: Json = False,
    gaps: Annotated[bool, typer.Option("--gaps", help="The numbers are times between failures, not ages.")] = False,
    end: Annotated[str | None, typer.Option(metavar="AGE", help="When observation ended, where no row says.")] = None,
    cost_replace: Annotated[str | None, typer.Option(metavar="COST", help="Of a new unit, with downtime.")] = None,
    cost_repair: Annotated[str | None, typer.Option(metavar="COST", help="Of one repair, with downtime.")] = None,
    forecast: Annotated[str | None, typer.Option(metavar="TIME", help="How far ahead to forecast.")] = None,
    model: Annotated[ModelName | None, typer.Option(help="Default: the one with the lowest AIC.")] = None,
    edge: Annotated[
        list[str] | None, typer.Option(metavar="AGE", help="An edge of the regression's intervals.")
    ] = None,
    mcf: Annotated[
        list[str] | None, typer.Option(metavar="AGE", help="Give the mean failures per unit by then.")
    ] = None,
    age_unit: Annotated[AgeUnit | None, typer.Option(help="Default: as the header says, or hours.")] = None,
    in_order: Annotated[bool, typer.Option("--in-order", help="Gaps that look sorted did come in that order.")] = False,
    as_published: Annotated[bool, typer.Option("--as-published", help="Test with the closing failure too.")] = False,
    analysis: Annotated[str | None, typer.Option(metavar="NAME", help="Which of a study's analyses.")] = None,
    currency: Annotated[str, typer.Option(help="The sign or code for a table's money.")] = "",
    charts: ChartFolder = None,
    *,
    table: TableOptions,
    orders: HistoryOptions,
) -> None:
    """Test failure ages for a trend, forecast failures, and find when to replace."""
    changes: dict[str, Any] = _amounts(cost_replace=cost_replace, cost_repair=cost_repair, window=forecast)
    if edge:
        changes["edges"] = sorted({number("--edge", each) for each in edge})
    if model:
        changes["model"] = model
    if in_order:
        changes["in_order"] = True
    ages = [number("--mcf", each) for each in mcf or ()]
    end_age = None if end is None else number("--end", end)
    reading = None
    if is_study(events):
        if gaps or age_unit or replace(orders, asset=None) != HistoryOptions():
            raise InputError(
                "A study file says how its records are read. Change that on its pages, and not by options."
            )
        with about(events):
            item, observed, units = _from_study(events.read_bytes(), analysis)
            observed = _picked(observed, orders.asset or [])
    else:
        log = orders.read(events, table, ages=True, gaps=gaps or None)
        units = Units(currency=currency)
        reading = history.wording.facts(log, history.sift(log))
        with about(events):
            item, observed = _from_log(log, events, age_unit)
    with about(events):
        if end_age is not None:
            observed = _ended(observed, end_age)
        found = repairable.analyse(item.but(**changes), observed, as_published=as_published)

    notice(*observed.notes, *wording.cautions(found))
    _notice_options(found, as_published=as_published)
    if charts:
        from forewarn.charts.repair import all_charts

        write_charts(charts, all_charts(found, units))
    cumulative = {age: _mean_failures_by(age, found) for age in ages}
    if json:
        by_age = {f"{age:.12g}": value for age, value in cumulative.items()}
        print_json(_result(found) | {"mcf_at": by_age, "reading": reading})
    else:
        _print(found, units, cumulative)


def _amounts(**texts: str | None) -> dict[str, float]:
    amounts = {}
    for name, text in texts.items():
        if text is not None:
            amounts[name] = number(_OPTIONS[name], text, repairable.QUANTITIES[name])
    return amounts


def _notice_options(found: Analysis, *, as_published: bool) -> None:
    if found.may_be_gaps:
        notice("Use --gaps for gaps, or --end AGE for ages.")
    if not found.ordered:
        notice("If the gaps really came in this order, use --in-order.")
    if as_published:
        notice("--as-published leans the trend tests towards wear. Use it only for comparison.")
    if bool(found.item.cost_replace) != bool(found.item.cost_repair):
        notice("The replacement policies need both --cost-replace and --cost-repair.")


def _mean_failures_by(age: float, found: Analysis) -> float | None:
    """None beyond the ages that were observed."""
    return found.mean_cumulative.at(age) if age <= found.failures.last else None


def _from_log(log: History, path: Path, age_unit: AgeUnit | None) -> tuple[Replacement, Observed]:
    item = Replacement.make(name=path.stem.strip()[:LONGEST_NAME] or "Log")
    if log.events.dated:
        return item.but(source="history"), history.failure_ages(log)
    note = history.falling_ages(log)
    if note:
        notice(f"{path}: {note}")
    if not age_unit and not log.time_unit:
        notice(f"{path}: ages are taken to be hours. Name another unit with --age-unit.")
    observed = history.failure_ages(log.but(time_unit=age_unit or log.time_unit))
    gaps = any(source.gaps for source in log.events.sources.values())
    looks_sorted = gaps and history.sorted_by_size(observed.units)
    return item.but(in_order=not looks_sorted), observed


def _from_study(content: bytes, name: str | None) -> tuple[Replacement, Observed, Units]:
    from forewarn.study import ledger_of, load_study_and_records, repair

    study, book = load_study_and_records(content)
    if_none = "This study has no repair-or-replace analysis. Make one on the Repair or replace page."
    item = pick(study.replacements, name, "--analysis", if_none=if_none)
    if item.is_about_lives:
        raise InputError(f"'{item.name}' is about the lives of a part. Use forewarn weibull for it.")
    observed = repair.observed(study, item, lambda: ledger_of(study, book))
    return item, observed, study.units


def _picked(observed: Observed, names: list[str]) -> Observed:
    if not names:
        return observed
    known = {match_key(each.name): each for each in observed.units}
    for name in names:
        if match_key(name) not in known:
            named = listed(each.name for each in observed.units[:20])
            choices = f"Choose from {named}." if any(known) else "The rows name no unit."
            raise InputError(f"--asset: there is no unit '{name}'. {choices}")
    wanted = {match_key(name) for name in names}
    picked = tuple(each for each in observed.units if match_key(each.name) in wanted)
    return replace(observed, units=picked)


def _ended(observed: Observed, end: float) -> Observed:
    def is_open(unit: Unit) -> bool:
        return unit.end is None or unit.name in observed.open_ended

    if observed.units and not any(map(is_open, observed.units)):
        raise InputError("--end: every unit already has an end of its own. Leave the option out.")
    try:
        ended = tuple(each.but(end=end) if is_open(each) else each for each in observed.units)
        return replace(observed, units=ended)
    except InputError as error:
        raise InputError(f"--end: {error}") from None


def _models(found: Analysis) -> dict[ModelName, dict[str, Any]]:
    fits = found.fits
    models: dict[ModelName, dict[str, Any]] = {
        "constant": {"rate": fits.constant.level},
        "power": {"beta": fits.power.beta, "lambda": fits.power.lambda_, "beta_ci95": fits.beta_ci95},
        "loglinear": vars(fits.loglinear),
    }
    for name, each in fits.by_name.items():
        models[name] = models[name] | {"loglik": each.loglik, "aic": each.aic}
    return models


def _regression(found: Analysis) -> dict[str, Any] | None:
    try:
        regression = found.intervals().regression()
    except InputError:
        return None
    return {key.rstrip("_"): value for key, value in vars(regression).items()}


def _by_order(found: Analysis, models: dict[ModelName, dict[str, Any]]) -> dict[str, Any]:
    """What depends on the order of the failures, and is null if that is not known."""
    tests = found.trend
    split = found.intervals()
    direction = found.direction or "none"
    result: dict[str, Any] = {
        "laplace": tests.u,
        "laplace_p": tests.p_u,
        "chi_square": {"v": tests.v, "df": tests.df, "p": tests.p_v},
        "trend": "doubtful" if found.may_be_gaps else direction,
        "power": models["power"],
        "loglinear": models["loglinear"],
        "best": found.fits.best,
        "intervals": {"edges": split.edges, "counts": split.counts.tolist(), "rates": split.rates},
        "regression": _regression(found),
        "mcf": {"ages": found.mean_cumulative.ages, "values": found.mean_cumulative.values},
    }
    if found.ordered:
        return result
    return dict.fromkeys(result) | {"power": {"beta": None, "lambda": None}, "best": "constant"}


def _result(found: Analysis) -> dict[str, Any]:
    failures = found.failures
    models = _models(found)
    return {
        "events": failures.count,
        "units": len(failures.ages_now),
        "suspensions": len(failures.ages_now) - failures.count if failures.are_lives else None,
        "age_unit": found.observed.age_unit,
        "observed": failures.exposure,
        "mtbf": failures.mtbf,
        "constant": models["constant"],
        **_by_order(found, models),
        "model": found.model.name,
        "forecast": {"window": found.window, **vars(found.forecast)},
        "replace_at_age": {**vars(found.at_age), "left": found.left} if found.at_age else None,
        "replace_at_count": found.at_count,
        "warnings": [*wording.cautions(found)],
    }


def _print(found: Analysis, units: Units, cumulative: dict[float, float | None]) -> None:
    say("\n".join([wording.headline(found), *wording.summary(found, units)]))
    tables = [wording.trend_rows(found), wording.fit_rows(found)] if found.ordered else []
    if found.ordered and found.item.edges:
        notice(*wording.interval_cautions(found))
        tables.append(wording.interval_rows(found))
        try:
            tables.append(wording.regression_rows(found))
        except InputError as error:
            notice(str(error))
    by_age = [["Age", "Mean failures per unit"]]
    for age, failures in cumulative.items():
        by_age.append([figure(age, 6), figure(failures, 4)])
    tables.append(by_age)
    if not found.failures.are_lives:
        tables += [wording.policy_rows(found, units), wording.forecast_rows(found)]
    print_filled_tables(*tables)
    if not found.failures.are_lives:
        say(wording.FORECAST_LIMIT)
