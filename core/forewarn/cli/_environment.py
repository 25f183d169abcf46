"""`forewarn environment`: what one failure would cost people and the surroundings."""

from pathlib import Path
from typing import Annotated

import typer

from forewarn.cli._common import (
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
)
from forewarn.errors import InputError, about
from forewarn.risk import environment as model
from forewarn.risk.environment import Assessment, ExpertPanel, Inference, Method, wording
from forewarn.units import Units, listed


@takes_table
def environment(
    opinions: Annotated[Path, typer.Argument(help="A table with a row per expert and item, or a study file (.json).")],
    clean_up_factor: Annotated[
        str | None, typer.Option(metavar="F", help="From 0.1 (weeks) to 0.9 (50 to 100 years). A table needs it.")
    ] = None,
    json: Json = False,
    inference: Annotated[Inference | None, typer.Option(help="Default max-min, as published.")] = None,
    weight: Annotated[list[str] | None, typer.Option(metavar="EXPERT=W", help="An expert's relative weight.")] = None,
    method: Annotated[Method | None, typer.Option(help="direct reads item, cost, people and probability.")] = None,
    assessment: Annotated[str | None, typer.Option(metavar="NAME", help="Which of a study's assessments.")] = None,
    currency: Annotated[str, typer.Option(help="The sign or code for a table's money.")] = "",
    *,
    table: TableOptions,
) -> None:
    """Price the harm that a failure does, from experts' opinions or a direct estimate."""
    if is_study(opinions):
        with about(opinions):
            item, units = _from_study(opinions, assessment)
    elif clean_up_factor is None:
        raise InputError("--clean-up-factor is missing. Give it, from 0.1 (0 to 4 weeks) to 0.9 (50 to 100 years).")
    else:
        units = Units(currency=currency)
        with about(opinions):
            item = _from_table(opinions, method or "panel", table)
    if clean_up_factor is not None:
        factor = number("--clean-up-factor", clean_up_factor, model.QUANTITIES["clean_up_factor"])
        item = item.but(clean_up_factor=factor)
    panel = _weighted(item.panel, pairs("--weight", weight))
    panel = panel.but(inference=inference or panel.inference)
    item = item.but(panel=panel, method=method or item.method)

    costs = model.costs(item, item.method)
    if item.method == "panel":
        notice(*wording.cautions(panel, units))
    if json:
        print_json({**vars(costs), "items": model.harm_values(item, item.method)})
        return
    say(f"{wording.headline(costs, item.method, units)}\n")
    print_table(wording.cost_rows(costs, units))
    if item.method == "panel":
        print_tables(wording.verdict_rows(panel, units))


def _from_study(path: Path, name: str | None) -> tuple[Assessment, Units]:
    study = read_study(path)
    if_none = "This study has no assessment. Make one on the Environment page."
    return pick(study.assessments, name, "--assessment", if_none=if_none), study.units


def _from_table(path: Path, method: Method, options: TableOptions) -> Assessment:
    columns = model.OPINION_COLUMNS if method == "panel" else model.ESTIMATE_COLUMNS
    table = options.read(path, columns)
    found, problems = model.experts_in(table) if method == "panel" else model.estimates_in(table)
    options.settle(path, problems)
    if not found:
        raise InputError("No row can be used. Mend the rows listed.")
    if method == "panel":
        return Assessment.make(name="Assessment", method=method, panel=ExpertPanel.make(experts=found))
    return Assessment.make(name="Assessment", method=method, direct=found)


def _weighted(panel: ExpertPanel, texts: dict[str, str]) -> ExpertPanel:
    experts = {each.name: each for each in panel.experts}
    for name, text in texts.items():
        if name not in experts:
            raise InputError(f"--weight: there is no expert '{name}'. Choose {listed(experts, 'or')}.")
        experts[name] = experts[name].but(weight=number("--weight", text, model.QUANTITIES["weight"]))
    return panel.but(experts=tuple(experts.values()))
