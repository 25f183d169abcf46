"""`forewarn lives`: how long a single component stays sound, and how much warning it then gives."""

from pathlib import Path
from typing import Annotated

import typer

from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    notice,
    print_json,
    print_table,
    say,
    takes_table,
    write_charts,
)
from forewarn.errors import about
from forewarn.estimation import component, component_table
from forewarn.units import TimeUnit, Units


@takes_table
def lives(
    file: Annotated[Path, typer.Argument(help="A row for each life: ending, last_clear, age, count.")],
    json: Json = False,
    time_unit: Annotated[TimeUnit, typer.Option(help="Of the results, and of ages that state none.")] = "days",
    charts: ChartFolder = None,
    *,
    table: TableOptions,
) -> None:
    """Fit the time to a defect and the delay time to the lives of a single component."""
    with about(file):
        read = table.read(file, component_table.life_columns(time_unit))
        found, problems = component_table.lives_in(read)
        notice(*(f"{file}: {line}" for line in component_table.understood(read, found)))
        table.settle(file, problems)
        fits = component.fit_lives(found)
    best = component.preferred(fits)
    units = Units(time_unit)
    notice(*component.cautions(found, best))
    if charts:
        from forewarn.charts.history import lives_chart

        write_charts(charts, {"lives": lives_chart(file.stem, found, best, units)})
    if json:
        print_json({**_keys(best), "models": [_keys(fit) for fit in fits]})
        return
    say(f"{component.headline(best, units)}\n")
    print_table(component.model_rows(fits, units))


def _keys(fit: component.LivesFit) -> dict[str, float | None]:
    return {
        "mean_time_to_defect": fit.initial.mean,
        "initial_shape": fit.initial.shape,
        "mean_delay": fit.delay.mean,
        "delay_shape": fit.delay.shape,
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
    }
