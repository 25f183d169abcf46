"""`forewarn tasks`: the task for each failure mode, and the changes for the CMMS."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from forewarn.cli._common import (
    Json,
    TableOptions,
    is_study,
    notice,
    print_json,
    print_table,
    read_study,
    say,
    takes_table,
)
from forewarn.errors import InputError, about
from forewarn.planning import task_wording
from forewarn.planning.cmms import Layout, PmChange, pm_columns, pms_in
from forewarn.planning.task_choice import TaskChoice
from forewarn.study import Study, pms
from forewarn.study.asset_import import merge_assets
from forewarn.study.mode_table import mode_columns, modes_in
from forewarn.study.plan import scheduled_plan_for
from forewarn.study.tasks import tasks_for
from forewarn.units import Units

_MOST_CAUTIONS = 10


@takes_table
def tasks(
    modes: Annotated[Path, typer.Argument(help="A table with a row per failure mode, in days, or a study file.")],
    json: Json = False,
    current: Annotated[Path | None, typer.Option(metavar="PMS", help="Today's PM list, from the CMMS.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the changes: .xlsx or .csv.")
    ] = None,
    layout: Annotated[Layout | None, typer.Option(help="Of that file. 'own' has the PM list's columns.")] = None,
    currency: Annotated[str, typer.Option(help="The sign or code for a table's money.")] = "",
    *,
    table: TableOptions,
) -> None:
    """Choose the task for each failure mode: inspect, replace, test, run to failure or redesign."""
    if output:
        _check_output(output, modes, current)
    study = _study(modes, currency, table)
    if current:
        study = _with_pms(study, current, table)
    if layout:
        study = study.but(plan=study.plan.but(cmms=study.plan.cmms.but(layout=layout)))
    choices = list(tasks_for(study))
    units = study.units
    _notice_cautions(choices, units)
    changes = _changes(study, output) if output or current else None
    if json:
        result: dict[str, Any] = {"modes": [_mode(each, units) for each in choices], "time_unit": units.time}
        if changes is not None:
            result["changes"] = [_change(each) for each in changes]
        print_json(result)
        return
    say(f"{task_wording.tally(choices)}\n")
    print_table(task_wording.rows(choices, units))
    if changes is not None:
        say(f"\nIn the CMMS: {pms.headline(changes, units)}")


def _check_output(output: Path, *inputs: Path | None) -> None:
    if output.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"{output}: give a name that ends in .xlsx or .csv.")
    if any(each and each.resolve() == output.resolve() for each in inputs):
        raise InputError(f"{output}: that would overwrite a file that is being read. Choose another name.")


def _study(path: Path, currency: str, table: TableOptions) -> Study:
    with about(path):
        if is_study(path):
            study = read_study(path)
        else:
            found, problems = modes_in(table.read(path, mode_columns(), extras=True))
            table.settle(path, problems)
            name = path.stem[:100].strip() or "Modes"
            study = merge_assets(Study.make(name=name, currency=currency), found)
        if not study.in_service:
            raise InputError("There are no failure modes in service. Add some first.")
    return study


def _with_pms(study: Study, path: Path, table: TableOptions) -> Study:
    """The options that name a sheet, a row or a column are for the failure modes' table."""
    options = TableOptions(date_order=table.date_order, skip_bad_rows=table.skip_bad_rows)
    with about(path):
        found = pms_in(options.read(path, pm_columns(study.plan.cmms.headers), extras=True))
        options.settle(path, found.problems)
        return pms.with_pm_list(study, found)


def _notice_cautions(choices: Sequence[TaskChoice], units: Units) -> None:
    cautions = []
    for choice in choices:
        for note in task_wording.cautions(choice, units):
            cautions.append(f"{choice.candidate.name}: {note}")
    notice(*cautions[:_MOST_CAUTIONS])
    if len(cautions) > _MOST_CAUTIONS:
        notice(f"{len(cautions) - _MOST_CAUTIONS:,} more cautions are in the output of --json.")


def _changes(study: Study, output: Path | None) -> Sequence[PmChange]:
    plan = scheduled_plan_for(study)
    changes = pms.changes_of(study, plan)
    notice(*pms.notes(study, plan, changes))
    if output:
        kind = output.suffix.lower().lstrip(".")
        with about(output):
            output.write_bytes(pms.changes_file(study, plan, changes, kind))
    return changes


def _mode(choice: TaskChoice, units: Units) -> dict[str, Any]:
    return {
        "mode": choice.candidate.name,
        "task": choice.chosen.task,
        "interval": choice.chosen.interval,
        "cost_per_year": choice.chosen.cost,
        "reason": task_wording.reason(choice, units),
        "options": {each.task: {"interval": each.interval, "cost_per_year": each.cost} for each in choice.options},
        "saving_per_year": choice.saving,
        "cautions": task_wording.cautions(choice, units),
    }


def _change(change: PmChange) -> dict[str, Any]:
    return {
        "change": change.action,
        "equipment": change.pm.equipment,
        "text": change.pm.text,
        "days": change.pm.days,
        "mode": change.mode_name or None,
        "value_per_year": change.value,
        "reason": change.reason,
    }
