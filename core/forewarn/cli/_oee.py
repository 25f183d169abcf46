"""`forewarn oee`: where production time goes."""

from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from datetime import date
from pathlib import Path
from typing import Annotated, Any
from zoneinfo import ZoneInfo

import typer

from forewarn.cli import _oee_records as records
from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    is_study,
    notice,
    number,
    pairs,
    print_filled_tables,
    print_json,
    print_table,
    print_tables,
    say,
    takes_table,
    write_charts,
)
from forewarn.errors import InputError, about
from forewarn.names import match_key
from forewarn.tpm import oee as model
from forewarn.tpm.oee import CATEGORIES, By, Category, Filter, Ledger, Plant, Totals, week_wording, wording
from forewarn.units import Units, listed

_KEYS = ("availability", "performance", "quality", "oee", "mtbf_h", "mttr_h", "oee_at_most", "teep", "over_speed")
_PERIODS = {"day", "week", "month"}
_Texts = list[str] | None


@dataclass(frozen=True)
class _View:
    """The records, and which of them the options ask to see."""

    ledger: Ledger
    chosen: Filter
    by: By
    target: float
    units: Units


def _option(metavar: str, words: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=words)


@takes_table
def oee(
    runs: Annotated[Path, typer.Argument(help="A row per run or shift, or a study file (.json).")],
    stops: Annotated[Path | None, _option("FILE", "A stop log, or a table of minutes for each reason.")] = None,
    timezone: Annotated[str | None, _option("ZONE", "The plant's, such as Europe/London. Default UTC.")] = None,
    json: Json = False,
    by: Annotated[By, typer.Option(help="What the table has a row for.")] = "machine",
    first: Annotated[str | None, _option("DATE", "The first day, as 2025-03-31.", "--from")] = None,
    last: Annotated[str | None, _option("DATE", "The last day.", "--to")] = None,
    before_after: Annotated[str | None, _option("DATE", "Compare the days before with those from it.")] = None,
    reason: Annotated[_Texts, _option("REASON=CATEGORY", f"What a reason means: {listed(CATEGORIES, 'or')}.")] = None,
    machine: Annotated[str, _option("NAME", "For a file that names no machine; else, the only one to show.")] = "",
    stops_sheet: Annotated[str | None, _option("NAME", "The sheet of stops, in --stops or else in RUNS.")] = None,
    stops_column: Annotated[_Texts, _option("FIELD=HEADER", "As --column, for the stops.")] = None,
    stops_unit: Annotated[_Texts, _option("FIELD=UNIT", "As --unit, for the stops.")] = None,
    products: Annotated[Path | None, _option("FILE", "Each product's ideal cycle, speed or batch time.")] = None,
    products_sheet: Annotated[str | None, _option("NAME", "Their sheet, in --products or else in RUNS.")] = None,
    products_column: Annotated[_Texts, _option("FIELD=HEADER", "As --column, for the products.")] = None,
    products_unit: Annotated[_Texts, _option("FIELD=UNIT", "As --unit, for the products.")] = None,
    running: Annotated[_Texts, _option("STATE", "In a state log given as the stops: a state that is no stop.")] = None,
    keep_repeats: Annotated[bool, typer.Option("--keep-repeats", help="Count identical runs, each.")] = False,
    target: Annotated[str | None, _option("SHARE", "The target OEE. Default 85%.")] = None,
    minor_stop: Annotated[str | None, _option("MINUTES", "A shorter stop of no category is minor. Default 5.")] = None,
    charts: ChartFolder = None,
    *,
    table: TableOptions,
) -> None:
    """Work out OEE, its losses, MTBF and MTTR from shift and stop records."""
    chosen = Filter(start=_day("--from", first), end=_day("--to", last))
    day = _day("--before-after", before_after)
    meant = _reasons(reason)
    changes = _plant_changes(target, minor_stop)
    if is_study(runs):
        if stops or stops_sheet or products or products_sheet:
            raise InputError("A study file has its own stops and products. Leave those options out.")
        with about(runs):
            content = runs.read_bytes()
            zone = _zone(timezone) if timezone else None
            ledger, plant, units = records.from_study(content, zone, meant, changes)
    else:
        files = {"runs": (runs, table)}
        if stops or stops_sheet:
            files["stops"] = (stops or runs, _for_other_table(table, stops_sheet, stops_column, stops_unit))
        if products or products_sheet:
            options = _for_other_table(table, products_sheet, products_column, products_unit)
            files["products"] = (products or runs, options)
        plant = Plant.make(**changes)
        units = Units(currency="")
        found = records.draft(files, plant, _zone(timezone or "UTC"), machine, running or ())
        needs_dates = first or last or day or by in _PERIODS
        if needs_dates and found.undated:
            raise InputError(
                f"{runs}: The file has no dates, so its days cannot be chosen or compared. Add a date column."
            )
        ledger = records.counted(files, found, plant, meant, keep_repeats)
    if machine:
        chosen = replace(chosen, machines=_machines_called(machine, ledger))
    if chosen.start and chosen.end and chosen.start > chosen.end:
        raise InputError("--from is after --to. Swap them.")

    view = _View(ledger, chosen, by, plant.target, units)
    total = model.totals(ledger, chosen)
    change = model.before_and_after(ledger, day, chosen) if day else None
    notice(*wording.cautions(total, model.outside_shifts(ledger, chosen)))
    if charts and total.records:
        _write_charts(charts, view, total, change)
    if json:
        print_json(_result(view, total, change))
    else:
        _print(view, total, change)


def _day(option: str, text: str | None) -> date | None:
    if not text:
        return None
    with suppress(ValueError):
        day = date.fromisoformat(text)
        if 1900 <= day.year <= 2200:
            return day
    raise InputError(f"{option}: '{text}' is not a date. Write it as 2025-03-31.")


def _zone(name: str) -> str:
    try:
        return ZoneInfo(name).key
    except (KeyError, ValueError, OSError):
        raise InputError(f"--timezone: '{name}' is not a time zone. Use a name such as Europe/London.") from None


def _reasons(texts: _Texts) -> dict[str, Category]:
    known = {str(each): each for each in CATEGORIES}
    given = pairs("--reason", texts)
    unknown = [word for word in given.values() if word.lower() not in known]
    if unknown:
        raise InputError(f"--reason: '{unknown[0]}' is not a category. Choose {listed(CATEGORIES, 'or')}.")
    return {reason: known[word.lower()] for reason, word in given.items()}


def _plant_changes(target: str | None, minor_stop: str | None) -> dict[str, float]:
    changes = {}
    if target:
        changes["target"] = number("--target", target)
    if minor_stop:
        changes["minor_stop_min"] = number("--minor-stop", minor_stop)
    return changes


def _for_other_table(table: TableOptions, sheet: str | None, column: _Texts, unit: _Texts) -> TableOptions:
    """The options that name a sheet, a row or a column are for the runs."""
    return replace(table, header_row=None, sheet=sheet, column=column, unit=unit)


def _machines_called(wanted: str, ledger: Ledger) -> tuple[str, ...]:
    known = ledger.names("machine")
    names = tuple(name for name in known if match_key(name) == match_key(wanted))
    if not names:
        raise InputError(f"--machine: there is no '{wanted}'. Choose {listed(known, 'or')}.")
    return names


def _result(view: _View, total: Totals, change: model.BeforeAndAfter | None) -> dict[str, object]:
    ledger, chosen = view.ledger, view.chosen
    machines = model.rollup(ledger, "machine", chosen)
    week = model.week_on_week(ledger, chosen)
    worst = model.worst_losses(ledger, chosen)
    result: dict[str, object] = {
        "total": _figures(total),
        "machines": {name: _figures(each) for name, each in machines.items()},
        "reasons": model.by_reason(ledger, chosen),
        "failure_classes": model.by_failure_class(ledger, chosen),
        "week": _week_figures(week) if week else None,
        "worst_losses": {each.machine: {"loss": each.loss, "minutes": each.minutes} for each in worst},
    }
    if view.by != "machine":
        groups = model.rollup(ledger, view.by, chosen)
        result["by"] = {str(key): _figures(each) for key, each in groups.items()}
    if change:
        result["before"] = _figures(change.before)
        result["after"] = _figures(change.after)
    return result


def _figures(found: Totals) -> dict[str, object]:
    return {key: getattr(found, key) for key in (*_KEYS, "scheduled_min")} | asdict(found)


def _week_figures(week: model.WeekChange) -> dict[str, object]:
    return {
        "monday": week.monday.isoformat(),
        "earlier_monday": week.earlier_monday.isoformat(),
        "partial": week.is_partial,
        "measure": week.measure,
        "before": week.before,
        "after": week.after,
        "change": week.change,
        "parts": week.parts,
    }


def _print(view: _View, total: Totals, change: model.BeforeAndAfter | None) -> None:
    ledger, chosen, units = view.ledger, view.chosen, view.units
    week = model.week_on_week(ledger, chosen)
    if week:
        say(f"{week_wording.headline(week)} {week_wording.context(week)}\n")
    say(wording.headline(total, view.target))
    if total.records:
        breakdowns = model.breakdowns(ledger, chosen) if total.failures else {}
        print_filled_tables(
            wording.group_rows(model.rollup(ledger, view.by, chosen), view.by),
            wording.loss_rows(total, units),
            wording.reason_rows(model.by_reason(ledger, chosen), 10),
            wording.breakdown_rows(breakdowns, "machine"),
            week_wording.worst_rows(model.worst_losses(ledger, chosen), units),
        )
    if week:
        say(f"\nWhat changed in the {week_wording.week_name(week)}:")
        print_tables(week_wording.cause_rows(week), week_wording.machine_rows(week))
    if change:
        say(f"\n{wording.change_sentence(change, units)}\n")
        print_table(wording.change_rows(change))


def _write_charts(folder: Path, view: _View, total: Totals, change: model.BeforeAndAfter | None) -> None:
    from forewarn.charts import oee as described
    from forewarn.charts.oee_week import causes_chart

    ledger, chosen, target, units = view.ledger, view.chosen, view.target, view.units
    period: By = view.by if view.by in _PERIODS else "week"
    group: By = "machine" if view.by in _PERIODS else view.by
    drawn = {
        f"oee-by-{period}": described.trend_chart(model.rollup(ledger, period, chosen), period, target),
        f"oee-by-{group}": described.groups_chart(model.rollup(ledger, group, chosen), group, target),
        "waterfall": described.waterfall_chart(total),
        "losses": described.losses_chart(total, units),
    }
    if not ledger.dated:
        del drawn[f"oee-by-{period}"], drawn["waterfall"]
    week = model.week_on_week(ledger, chosen)
    if week and week.parts:
        drawn["week-on-week"] = causes_chart(week)
    reasons = model.by_reason(ledger, chosen)
    if reasons:
        drawn["reasons"] = described.reasons_chart(reasons)
    if total.failures:
        drawn["breakdowns"] = described.breakdowns_chart(model.breakdowns(ledger, chosen), "machine")
    if change and change.before.scheduled_min and change.after.scheduled_min:
        drawn["before-after"] = described.change_chart(change, units)
    write_charts(folder, drawn)
