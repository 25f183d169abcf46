"""Assets on the command line, for the commands that take a table of them or a study."""

from pathlib import Path

from forewarn.cli._common import TableOptions, is_study, read_study
from forewarn.study import Study, asset_columns, assets_in
from forewarn.study.asset_import import merge_assets
from forewarn.units import TimeUnit


def study_of(
    path: Path,
    table: TableOptions,
    time_unit: TimeUnit,
    currency: str,
    name: str = "Assets",
    *,
    described: bool = False,
) -> Study:
    """Call inside `about`. A study file keeps its own unit, currency and name.

    `described` also reads a table's columns of equipment, tasks and trades.
    """
    if is_study(path):
        return read_study(path)
    found, problems = assets_in(table.read(path, asset_columns(time_unit), extras=described))
    table.settle(path, problems)
    study = Study.make(name=name, time_unit=time_unit, currency=currency)
    if described:
        return merge_assets(study, found)
    return study.but(assets=tuple(found))
