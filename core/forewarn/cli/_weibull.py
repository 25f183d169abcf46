"""`forewarn weibull`: how long a part lasts, and the age at which to replace it."""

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
    read_study,
    say,
    takes_table,
    write_charts,
)
from forewarn.cli._history_options import HistoryOptions, takes_history
from forewarn.errors import InputError, about
from forewarn.estimation import life_table
from forewarn.estimation.part_lives import part_lives
from forewarn.orders.coding import Corrections, coded
from forewarn.orders.spending import spending_of
from forewarn.reliability import life
from forewarn.reliability.life import Costs, Gathered, LifeAnalysis, Lives, WeibullFit, wording
from forewarn.reliability.repairable import AgeUnit, Replacement
from forewarn.units import Units


@takes_history
@takes_table
def weibull(
    lives: Annotated[Path, typer.Argument(help="A row for each life: time, event, count, entry, since, mode.")],
    json: Json = False,
    replacement_cost: Annotated[str | None, typer.Option(metavar="COST", help="Of a planned replacement.")] = None,
    breakdown_cost: Annotated[str | None, typer.Option(metavar="COST", help="Of a failure, with the new part.")] = None,
    mode: Annotated[str | None, typer.Option(metavar="NAME", help="Fit this failure mode alone.")] = None,
    work_orders: Annotated[bool, typer.Option("--orders", help="The file has work orders: fit every part.")] = False,
    part: Annotated[str | None, typer.Option(metavar="NAME", help="The part of the orders to lead with.")] = None,
    age_unit: Annotated[AgeUnit | None, typer.Option(help="Names ages whose header does not.")] = None,
    analysis: Annotated[str | None, typer.Option(metavar="NAME", help="Which of a study file's analyses.")] = None,
    currency: Annotated[str, typer.Option(help="The sign or code for the costs.")] = "",
    charts: ChartFolder = None,
    *,
    table: TableOptions,
    orders: HistoryOptions,
) -> None:
    """Fit a Weibull life to a part's failures and suspensions, and find the best age to replace it."""
    item = Replacement.make(name=lives.stem.strip()[:100] or "Lives")
    units = Units(currency=currency)
    if is_study(lives):
        with about(lives):
            item, gathered, units = _from_study(lives, analysis)
    elif work_orders or part or orders != HistoryOptions():
        log = orders.read(lives, table)
        with about(lives):
            coding = coded(log.events, Corrections())
            gathered = part_lives(spending_of(log.events, log.rules, coding))
    else:
        with about(lives):
            gathered = _from_table(lives, table, age_unit)
    if replacement_cost is not None:
        item = item.but(cost_replace=number("--replacement-cost", replacement_cost, wording.QUANTITIES["cost_replace"]))
    if breakdown_cost is not None:
        item = item.but(cost_repair=number("--breakdown-cost", breakdown_cost, wording.QUANTITIES["cost_repair"]))
    with about(lives):
        subject = wording.set_called(gathered, mode or part) or item.subject
        found = life.analyse(gathered, subject)

    notice(*gathered.notes, *wording.cautions(found, item.costs))
    if bool(item.cost_replace) != bool(item.cost_repair):
        notice("The best age needs both --replacement-cost and --breakdown-cost.")
    if charts:
        from forewarn.charts.life import life_chart

        write_charts(charts, {"life": life_chart(item.name, found, item.costs, units)})
    if json:
        print_json(_result(gathered, found, item.costs))
        return
    say(wording.headline(found, item.costs))
    say(" ".join(wording.summary(found, item.costs)))
    print_filled_tables(wording.set_rows(gathered), wording.model_rows(found))


def _from_study(path: Path, name: str | None) -> tuple[Replacement, Gathered, Units]:
    from forewarn.study import repair

    study = read_study(path)
    if_none = "This study has no life data. Add some on the Repair or replace page."
    item = pick((each for each in study.replacements if each.is_about_lives), name, "--analysis", if_none=if_none)
    return item, repair.gathered(study, item), study.units


def _from_table(path: Path, options: TableOptions, age_unit: AgeUnit | None) -> Gathered:
    try:
        table = options.read(path, life_table.COLUMNS)
        rows, problems = life_table.lives_in(table)
    except InputError as error:
        if "--column time=" not in str(error) and "work orders" not in str(error):
            raise
        raise InputError(*error.problems, "If the file has work orders, use --orders.") from None
    notice(*(f"{path}: {line}" for line in life_table.understood(table, rows)))
    options.settle(path, problems)
    stated = life_table.age_unit_of(table)
    if stated and age_unit not in (None, stated):
        raise InputError(f"--age-unit: the file's ages are in {stated}. Leave the option out.")
    if not (stated or age_unit):
        notice(f"{path}: no header says what the ages are in. Name that with --age-unit.")
    return life.from_table(rows, stated or age_unit or "time units")


def _fitted(lives: Lives, fit: WeibullFit | None) -> dict[str, Any]:
    keys = ("shape", "scale", "log_likelihood", "shape_range", "b10", "wears_out")
    fitted = {key: getattr(fit, key) for key in keys} if fit else dict.fromkeys(keys)
    fitted["mean_life"] = fit.mean if fit else None
    return fitted | {"failures": lives.failures, "suspensions": lives.suspensions}


def _result(gathered: Gathered, found: LifeAnalysis, costs: Costs | None) -> dict[str, Any]:
    advised = found.advised(costs)
    if_wearing = found.policy(costs)
    others = []
    for name, lives in gathered.sets.items():
        if name != life.ALL_MODES:
            others.append({gathered.noun: name, **_fitted(lives, gathered.fits[name])})
    return {
        **_fitted(found.lives, found.fit),
        "b10_range": found.band.b10 if found.band else None,
        "replace_at": advised.age if advised else None,
        "saving_share": advised.saving if advised else None,
        "replace_at_if_wearing": if_wearing.age if if_wearing else None,
        "least_mean_life": found.least_mean_life,
        "aic": {rival.name.lower(): rival.aic for rival in found.rivals},
        "age_unit": found.age_unit,
        gathered.noun: None if found.name == life.ALL_MODES else found.name,
        f"{gathered.noun}s": others,
        "warnings": list(wording.cautions(found, costs)),
    }
