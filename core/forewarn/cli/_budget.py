"""`forewarn allocate`: how to split a maintenance budget over stages in series."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    flag,
    is_study,
    notice,
    number,
    pick,
    print_json,
    print_table,
    print_tables,
    read_study,
    say,
    takes_table,
    write_charts,
)
from forewarn.decisions.budget import COLUMNS, QUANTITIES, Answer, Budget, solve, stages_in, wording
from forewarn.errors import InputError, about
from forewarn.units import Units, listed

if TYPE_CHECKING:
    from forewarn.study import Study


def _option(name: str, more: str = "") -> Any:
    return typer.Option(metavar="X", help=f"{QUANTITIES[name].label}. {more or QUANTITIES[name].help}")


@takes_table
def allocate(
    stages: Annotated[Path, typer.Argument(help="A table with a row per stage, or a study file (.json).")],
    f1: Annotated[str | None, _option("f1")] = None,
    f2: Annotated[str | None, _option("f2")] = None,
    budget: Annotated[str | None, _option("budget")] = None,
    penalty: Annotated[str | None, _option("penalty", "With no budget, it alone limits the spending.")] = None,
    labour_limit: Annotated[str | None, _option("labour_limit", "Goes with --budget or --target.")] = None,
    target: Annotated[str | None, _option("target", "Find the least budget that reaches it.")] = None,
    trade_off: Annotated[bool, typer.Option("--trade-off", help="Compare five prices of labour.")] = False,
    lowest_penalty: Annotated[str | None, _option("lowest_penalty", "Default 0.001.")] = None,
    highest_penalty: Annotated[str | None, _option("highest_penalty", "Default 0.005.")] = None,
    full_revenue: Annotated[str | None, _option("full_revenue", "Adds profit and break-even.")] = None,
    fixed_cost: Annotated[str | None, _option("fixed_cost")] = None,
    manpower_ratio: Annotated[str | None, _option("manpower_ratio")] = None,
    unit_value: Annotated[str | None, typer.Option(metavar="X", help="What one budget unit is worth.")] = None,
    currency: Annotated[str, typer.Option(help="The sign or code for a table's money.")] = "",
    name: Annotated[str | None, typer.Option("--name", metavar="NAME", help="Which of a study's budgets.")] = None,
    mission_time: Annotated[
        str | None, typer.Option(metavar="HOURS", help="Take the stages from the study's system models.")
    ] = None,
    charts: ChartFolder = None,
    json: Json = False,
    *,
    table: TableOptions,
) -> None:
    """Split a maintenance budget so that the line is as reliable as possible."""
    typed = {
        "f1": f1,
        "f2": f2,
        "budget": budget,
        "penalty": penalty,
        "labour_limit": labour_limit,
        "target": target,
        "lowest_penalty": lowest_penalty,
        "highest_penalty": highest_penalty,
        "full_revenue": full_revenue,
        "fixed_cost": fixed_cost,
        "manpower_ratio": manpower_ratio,
        "unit_value": unit_value,
    }
    given = {field: number(flag(field), text) for field, text in typed.items() if text is not None}
    stored = is_study(stages)
    hours = None if mission_time is None else number("--mission-time", mission_time)
    if hours is not None and not (stored and hours > 0):
        raise InputError("--mission-time needs a study file, and a number of hours above 0.")
    with about(stages):
        if stored:
            item, units = _from_study(stages, name, hours)
        else:
            item = _from_table(stages, table)
            units = Units(currency=currency)
    missing = [flag(field) for field in ("f1", "f2") if field not in given]
    if missing and not stored:
        raise InputError(f"Give {listed(missing)}. --help says what they mean.")
    asked = _question(given, trade_off, item.question if stored else None)
    answer = _solved(item, given, asked, stages)

    notice(*wording.cautions(answer))
    if charts:
        _write_charts(charts, answer, units)
    if json:
        print_json(_result(item, answer))
    else:
        _print(answer, units)


def _question(given: dict[str, float], sweep: bool, stored: str | None) -> dict[str, Any]:
    """What the options ask for. One that would have no effect is refused."""
    asked = []
    if "budget" in given:
        asked.append("split")
    if "target" in given:
        asked.append("target")
    if sweep or "lowest_penalty" in given or "highest_penalty" in given:
        asked.append("trade-off")
    one_price = not asked and "penalty" in given and stored != "split"
    if one_price:
        asked.append("trade-off")
    if not asked and stored:
        asked.append(stored)
    if len(asked) != 1:
        raise InputError("Give one of --budget, --target and --trade-off.")

    (question,) = asked
    if "labour_limit" in given and question == "trade-off":
        raise InputError("--labour-limit goes with --budget or --target. Leave it out, or give one of those.")
    if one_price:
        return {"question": question, "lowest_penalty": given["penalty"], "highest_penalty": given["penalty"]}
    if "penalty" in given and question != "split":
        raise InputError("--penalty goes with --budget. Leave it out, or give a budget.")
    return {"question": question}


def _solved(item: Budget, given: dict[str, float], asked: dict[str, Any], path: Path) -> Answer:
    """A fault is put down to its option, or else to the file."""
    try:
        return solve(item.but(**given, **asked))
    except InputError as error:
        faults = []
        for problem in error.problems:
            source = str(path)
            if problem.field in QUANTITIES:
                # A lone --penalty stands in for both ends of the range.
                source = "--penalty" if problem.field in asked else flag(problem.field)
            faults.append(f"{source}: {problem.message}")
        raise InputError(*faults) from None


def _result(item: Budget, answer: Answer) -> dict[str, Any]:
    names = [stage.name for stage in item.stages]
    return {
        **vars(answer.plan),
        "stages": names,
        "weakest": names[answer.plan.weakest],
        "unspent": answer.unspent,
        "trade_off": answer.trade_off,
    }


def _from_table(path: Path, options: TableOptions) -> Budget:
    found, problems = stages_in(options.read(path, COLUMNS))
    options.settle(path, problems)
    if not found:
        raise InputError("No row can be used. Mend the rows listed.")
    return Budget.make(name="Budget", stages=found)


def _from_study(path: Path, name: str | None, hours: float | None) -> tuple[Budget, Units]:
    study = read_study(path)
    item = pick(study.budgets, name, "--name", if_none="This study has no budget. Make one on the Budget page.")
    if hours is not None:
        item = _with_systems(study, item, hours)
    return item, study.units


def _with_systems(study: "Study", item: Budget, hours: float) -> Budget:
    from forewarn.study.from_assets import follow
    from forewarn.study.from_systems import stages_from

    if not study.systems:
        raise InputError("This study has no system model. Make one on the System reliability page.")
    stages, faults = stages_from(study, study.systems, hours, crew=1, known=item.stages)
    if faults:
        raise InputError(*faults)
    known = {stage.name.casefold() for stage in item.stages}
    for system in study.systems:
        for note in follow(study, system).notices:
            notice(f"{system.name}: {note}")
        if system.name.casefold() not in known:
            notice(f"{system.name}: the budget has no stage of this name, so its crew is taken to be 1.")
    return item.but(stages=stages)


def _write_charts(folder: Path, answer: Answer, units: Units) -> None:
    from forewarn.charts.budget import answer_chart, break_even_chart, trade_off_chart

    charts = {"split": answer_chart(answer, units)}
    if len(answer.trade_off) > 1:
        charts["trade-off"] = trade_off_chart(answer.budget, answer.trade_off, units)
    if answer.plan.economics:
        charts["break-even"] = break_even_chart(answer.budget, answer.plan, units)
    write_charts(folder, charts)


def _print(answer: Answer, units: Units) -> None:
    say(wording.headline(answer, units))
    say(" ".join(wording.summary(answer, units)))
    say()
    print_table(wording.stage_rows(answer, units))
    if len(answer.trade_off) > 1:
        print_tables(wording.trade_off_rows(answer.budget, answer.trade_off, units))
    elif answer.plan.economics:
        print_tables(wording.economics_rows(answer.budget, answer.plan, units))
    assumed = wording.ASSUMED_CURVE
    if answer.plan.economics:
        assumed += f" {wording.ASSUMED_COSTS}"
    say(f"\n{assumed}")
