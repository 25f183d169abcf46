"""`forewarn optimise`: the best intervals for a table of assets, or for a study."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from forewarn import delay_time
from forewarn.cli._analyses import Analyses
from forewarn.cli._assets import study_of
from forewarn.cli._common import (
    Json,
    TableOptions,
    notice,
    number,
    only_given,
    pairs,
    print_json,
    print_table,
    print_tables,
    say,
    takes_table,
)
from forewarn.delay_time import CRITERIA, Advice, Agreement, BestIntervals, Objective, Range, wording
from forewarn.errors import InputError, about
from forewarn.study import Asset, Resolved, Study, assumed_ranges, edits, ranges_for, resolve
from forewarn.study.intervals import best_intervals
from forewarn.units import TimeUnit, Units


def _option(help: str, metavar: str | None = None) -> Any:
    return typer.Option(help=help, metavar=metavar, show_default=False)


@takes_table
def optimise(
    assets: Annotated[Path, typer.Argument(help="A table with a row per asset, or a study file (.json).")],
    json: Json = False,
    time_unit: Annotated[
        TimeUnit, typer.Option(help="The unit of the results, and of a table's times unless it states its own.")
    ] = "days",
    currency: Annotated[str, _option("The sign or code for a table's money.")] = "",
    weight: Annotated[list[str] | None, _option("Weight a curve instead of using the total.", "CURVE=W")] = None,
    min_availability: Annotated[float | None, _option("Least availability, 0 to 1.")] = None,
    max_environment_cost: Annotated[float | None, _option("Most environmental cost a year.")] = None,
    max_breakdowns: Annotated[float | None, _option("Most breakdowns a year.")] = None,
    band: Annotated[float | None, _option("Width of the near-best band. Default 0.05.")] = None,
    details: Annotated[
        bool, typer.Option("--details", help="Add the advice in words, bands and yearly figures.")
    ] = False,
    sensitivity: Annotated[
        bool, typer.Option("--sensitivity", help="Add the 5 and 10% tables and the tornado.")
    ] = False,
    uncertain: Annotated[list[str] | None, _option("Sample an input.", "INPUT=LOW:[LIKELY:]HIGH")] = None,
    input_map: Annotated[str | None, typer.Option("--map", metavar="INPUT,INPUT", help="Add a two-input map.")] = None,
    front: Annotated[str | None, _option("Add the trade-off front of two curves.", "CURVE,CURVE")] = None,
    grid: Annotated[str | None, _option("Add the best of these intervals only.", "FIRST:LAST:STEP")] = None,
    simulate: Annotated[bool, typer.Option("--simulate", help="Check the formulas by simulation.")] = False,
    charts: Annotated[Path | None, _option("Write each chart there as PNG, SVG and CSV.", "FOLDER")] = None,
    *,
    table: TableOptions,
) -> None:
    """Find the best inspection interval for each asset."""
    with about(assets):
        study = study_of(assets, table, time_unit, currency)
    weights = {name: number("--weight", text) for name, text in pairs("--weight", weight).items()}
    overrides = only_given(
        weights=weights or None,
        min_availability=min_availability,
        max_environment_cost=max_environment_cost,
        max_breakdowns=max_breakdowns,
        band=band,
    )
    analyses = Analyses(
        details=details,
        sensitivity=sensitivity,
        ranges={name: _range(text) for name, text in pairs("--uncertain", uncertain).items()},
        input_map=_two("--map", input_map),
        front=_two("--front", front),
        grid=[number("--grid", part) for part in grid.split(":")] if grid else [],
        simulate=simulate,
        folder=charts,
    )
    resolved = [resolve(study, asset.setup) for asset in study.assets]
    objectives = [replace(asset.setup.objective, **overrides) for asset in study.assets]
    results = best_intervals(resolved, objectives, study.time_unit)
    if not json:
        _print_intervals(study, results)
    entries = []
    for asset, each, objective, best in zip(study.assets, resolved, objectives, results, strict=True):
        entry = _entry(asset, each, best, study.units)
        cautions = [*each.notices, *wording.input_cautions(each.inputs, best.breakdown_time)]
        if each.emergency:
            cautions.append(f"Act now: {each.emergency}. No routine interval answers these conditions.")
        elif analyses.wanted or each.agreement or best.question or objective.steers:
            advice = _advice(each, objective, study.time_unit)
            cautions = [*each.notices, *_notices(advice, study.units)]
            entry |= _analysed(study, asset, advice, analyses, printed=not json)
        cautions += asset.setup.human_factors.caps()
        for caution in cautions:
            notice(f"{asset.name}: {caution}")
        entries.append(entry)
    if json:
        print_json({"assets": entries})


def _print_intervals(study: Study, results: Iterable[BestIntervals]) -> None:
    curves = [wording.CURVE_NAMES[criterion] for criterion in CRITERIA]
    rows = [["Asset", *curves, "Recommended"]]
    for asset, best in zip(study.assets, results, strict=True):
        optima = [wording.best_interval(getattr(best, criterion), study.units) for criterion in CRITERIA]
        rows.append([asset.name, *optima, _recommended(best, study.units)])
    print_table(rows)


def _recommended(best: BestIntervals, units: Units) -> str:
    if not best.recommended_interval:
        return "undecided" if best.question else "no interval"
    interval = units.duration(best.recommended_interval)
    return f"{interval}, as today" if best.question else interval


def _entry(asset: Asset, resolved: Resolved, best: BestIntervals, units: Units) -> dict[str, Any]:
    linked = {}
    for name, source in resolved.sources.items():
        linked[name] = {"source": source, "value": getattr(resolved.inputs, name)}
    entry = {"asset": asset.name, **vars(best), "linked": linked}
    if resolved.agreement:
        entry["records"] = _records(resolved.agreement, units)
    return entry


def _advice(resolved: Resolved, objective: Objective, time_unit: TimeUnit) -> Advice:
    advice = delay_time.advise(resolved.inputs, objective, time_unit=time_unit)
    return replace(advice, agreement=resolved.agreement)


def _analysed(study: Study, asset: Asset, advice: Advice, analyses: Analyses, *, printed: bool) -> dict[str, object]:
    """Each analysis's result, by its JSON key."""
    ranged = edits.with_ranges(asset, ranges_for(study, asset), assumed_ranges(study, asset))
    results = {}
    for part in analyses.run(ranged, advice, study.units):
        results[part.key] = part.result
        if printed:
            say(f"\n{asset.name}: {part.summary}")
            print_tables(*part.tables)
    return results


def _notices(advice: Advice, units: Units) -> list[str]:
    """The cautions, and whatever the table of intervals cannot say."""
    notices = list(wording.cautions(advice, units))
    if advice.undecided or advice.contradicted:
        notices.append(f"{wording.headline(advice, units)} {wording.changes(advice, units)}")
    elif advice.action == "limits_clash" or advice.mostly_stopped:
        notices.append(wording.headline(advice, units))
    elif advice.for_safety:
        notices.append(wording.reasons(advice, units))
    records = wording.records_note(advice, units)
    if records:
        notices.append(records)
    return notices


def _records(found: Agreement, units: Units) -> dict[str, Any]:
    return {
        "recorded_per_year": found.recorded.rate * units.year,
        "modelled_per_year": None if found.modelled_rate is None else found.modelled_rate * units.year,
        "calibrated": found.calibrated,
        "agree": found.holds,
    }


def _range(text: str) -> Range:
    ends = [number("--uncertain", part) for part in text.split(":")]
    if len(ends) not in {2, 3}:
        raise InputError(f"--uncertain: '{text}' should have the form LOW:HIGH or LOW:LIKELY:HIGH.")
    likely = ends[1] if len(ends) == 3 else None
    return Range(low=ends[0], likely=likely, high=ends[-1])


def _two(option: str, text: str | None) -> tuple[str, str] | None:
    if text is None:
        return None
    first, _, second = map(str.strip, text.partition(","))
    if not first or not second or first == second:
        raise InputError(f"{option}: give two different names with a comma between them.")
    return first, second
