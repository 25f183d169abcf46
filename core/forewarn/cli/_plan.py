"""`forewarn plan`: all assets' intervals within the hours of a week, and their calendar."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer

from forewarn.cli._assets import study_of
from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    is_study,
    notice,
    number,
    only_given,
    pairs,
    print_json,
    print_table,
    say,
    takes_table,
    write_charts,
)
from forewarn.errors import InputError, about
from forewarn.estimation.drafting.wording import sureness
from forewarn.planning import HOURS_PER_WEEK, Plan, PlanSettings, wording
from forewarn.planning.calendar_files import MEDIA_TYPES
from forewarn.planning.calendar_plan import PlanCalendar, calendar_file, calendar_for
from forewarn.planning.calendar_wording import overfull_note
from forewarn.study import Study
from forewarn.study.drafting import range_of
from forewarn.study.drafting.wording import about_draft
from forewarn.study.examples import SYNTHETIC_PLANT, example_study
from forewarn.study.plan import Replanner


@takes_table
def plan(
    assets: Annotated[
        Path | None,
        typer.Argument(help="A table with a row per asset, in days, or a study file. A synthetic plant if none."),
    ] = None,
    json: Json = False,
    hours_per_week: Annotated[
        str | None,
        typer.Option(metavar="H", help="The labour there is for the tasks. Else the study's, or no limit."),
    ] = None,
    trade_hours: Annotated[
        list[str] | None, typer.Option(metavar="TRADE=H", help="The hours a week of a trade that has its own.")
    ] = None,
    handy: Annotated[bool | None, typer.Option(help="Keep to a day, a week, a month and so on.")] = None,
    scheduled: Annotated[
        bool | None,
        typer.Option(
            help="Give the calendar's plan, in which every week fits. Else with --output, or as in the study."
        ),
    ] = None,
    output: Annotated[
        list[Path] | None, typer.Option("--output", "-o", metavar="FILE", help="Write the calendar: .xlsx or .ics.")
    ] = None,
    start: Annotated[str | None, typer.Option(metavar="YYYY-MM-DD", help="The calendar's first day.")] = None,
    weeks: Annotated[int | None, typer.Option(metavar="N", help="How far ahead the calendar runs.")] = None,
    policy: Annotated[
        str | None, typer.Option(metavar="NAME", help="Put this policy's joint inspections, from a study, in it.")
    ] = None,
    currency: Annotated[str, typer.Option(help="The sign or code for a table's money.")] = "",
    charts: ChartFolder = None,
    *,
    table: TableOptions,
) -> None:
    """Choose every asset's interval within the hours of a week, and put the tasks in a calendar."""
    files = _calendar_files(output or [], assets)
    study = _study(assets, currency, table, described=bool(files or trade_hours or scheduled))
    study = study.but(plan=_settings(study.plan, hours_per_week, handy, start, weeks, policy))
    if trade_hours:
        study = study.but(plan=_with_trade_hours(study.plan, trade_hours))
    if scheduled is None:
        as_stored = assets is not None and is_study(assets) and study.plan.scheduled
        scheduled = bool(files or trade_hours or as_stored)
    study = study.but(plan=study.plan.but(scheduled=scheduled))

    planner = Replanner()
    found = planner.plan(study)
    if found.short_of_hours:
        which = overfull_note(planner.scheduled(study).schedule, has_workbook=False)
        raise InputError(f"{wording.headline(found)} {wording.shortfall(found)} {which}".strip())
    sure = range_of(study, found)
    cautions = wording.cautions(found)
    notice(*about_draft(study, found), *cautions)
    if files or charts:
        calendar = calendar_for(planner.scheduled(study))
        notice(*(each for each in calendar.cautions if each not in cautions))
        for path, kind in files.items():
            with about(path):
                path.write_bytes(calendar_file(calendar, kind, study.name))
        if charts:
            _write_charts(charts, found, calendar)
    if json:
        print_json(_result(found, study.plan) | {"saving_range": sure})
        return
    say(f"{wording.headline(found)} {wording.summary(found)} {sureness(sure, study.units)}".strip())
    say()
    print_table(wording.asset_rows(found))


def _calendar_files(paths: list[Path], assets: Path | None) -> dict[Path, str]:
    """The kind of each file that is to be written."""
    kinds = {}
    for path in paths:
        kind = path.suffix.lower().lstrip(".")
        if kind not in MEDIA_TYPES:
            raise InputError(f"{path}: give a name that ends in .xlsx or .ics.")
        if assets and path.resolve() == assets.resolve():
            raise InputError(f"{path}: that would overwrite the assets. Choose another name.")
        kinds[path] = kind
    return kinds


def _study(path: Path | None, currency: str, table: TableOptions, *, described: bool) -> Study:
    if path is None:
        notice("No file was given, so this is the synthetic plant.")
        return example_study(SYNTHETIC_PLANT)
    name = path.stem[:100].strip() or "Assets"
    with about(path):
        study = study_of(path, table, "days", currency, name, described=described)
        if not study.assets:
            raise InputError("There are no assets to plan. Add some first.")
    return study


def _settings(
    stored: PlanSettings,
    hours: str | None,
    handy: bool | None,
    start: str | None,
    weeks: int | None,
    policy: str | None,
) -> PlanSettings:
    changes: dict[str, Any] = only_given(handy=handy)
    if hours is not None:
        changes["hours_per_week"] = number("--hours-per-week", hours, HOURS_PER_WEEK)
    if start is not None:
        try:
            changes["start"] = date.fromisoformat(start)
        except ValueError:
            raise InputError(f"--start: '{start}' is not a date. Write it as 2027-01-31.") from None
    if weeks is not None:
        changes["calendar"] = stored.calendar.but(weeks=weeks)
    if policy is not None:
        ids = {each.name: each.id for each in stored.grouping.policies}
        if policy not in ids:
            raise InputError(f"--policy: the study has no policy '{policy}'. Its policies: {', '.join(ids) or 'none'}.")
        changes["grouping"] = stored.grouping.but(chosen=ids[policy])
    return stored.but(**changes)


def _with_trade_hours(stored: PlanSettings, texts: list[str]) -> PlanSettings:
    typed = pairs("--trade-hours", texts)
    hours = {trade: number("--trade-hours", text) for trade, text in typed.items()}
    return stored.but(trade_hours=stored.trade_hours | hours)


def _write_charts(folder: Path, found: Plan, calendar: PlanCalendar) -> None:
    from forewarn.charts.calendar import workload_chart
    from forewarn.charts.plan import hours_chart, savings_chart

    drawn = {
        "cost-against-hours": hours_chart(found),
        "savings": savings_chart(found),
        "workload": workload_chart(calendar.schedule),
    }
    write_charts(folder, drawn)


def _joint_stops(found: Plan, settings: PlanSettings) -> list[list[str]]:
    """The names of the assets that the chosen policy inspects together."""
    policy = settings.grouping.chosen_policy
    if not policy:
        return []
    names = {each.id: each.name for each in found.assets}
    planned = [each for each in settings.grouping.components if each in names]
    joint = []
    for stop in policy.stops(planned):
        if len(stop) > 1:
            joint.append([names[each] for each in stop])
    return joint


def _result(found: Plan, settings: PlanSettings) -> dict[str, Any]:
    return {
        "assets": [
            {
                "asset": each.name,
                "task": each.task,
                "interval": each.interval,
                "frequency_days": each.frequency,
                "best_interval": each.best_interval,
                "status": each.status,
                "hours_per_week": each.hours_per_week,
                "cost_per_year": each.cost,
                "saving_per_year": each.saving,
                "interval_today": each.interval_today,
            }
            for each in found.assets
        ],
        "hours_per_week": found.hours_per_week,
        "cost_per_year": found.cost_per_year,
        "saving_per_year": found.saving,
        "scheduled": settings.scheduled,
        "time_unit": found.units.time,
        "least_hours": found.least_hours,
        "ideal_hours": found.ideal_hours,
        "extra_hour_saves": found.hour_worth,
        "gap": found.gap,
        "curve": dict(zip(("hours_per_week", "cost_per_year"), found.curve, strict=True)),
        "groups": _joint_stops(found, settings),
    }
