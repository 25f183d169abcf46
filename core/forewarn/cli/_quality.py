"""`forewarn quality`: what quality costs, and where to act first."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    is_study,
    notice,
    pick,
    print_json,
    print_table,
    print_tables,
    read_study,
    say,
    takes_table,
    write_charts,
)
from forewarn.decisions import quality as model
from forewarn.decisions.quality import CostItemRanking, QualityCosts, QualitySummary, wording
from forewarn.errors import InputError, about
from forewarn.units import Units


@takes_table
def quality(
    ledger: Annotated[Path, typer.Argument(help="A table of period, category, item and amount, or a study (.json).")],
    json: Json = False,
    evidence: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="Rank these: category, alternative, item, evidence.")
    ] = None,
    importance: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="The ranking's cost items: category, item, importance.")
    ] = None,
    name: Annotated[str | None, typer.Option("--name", metavar="NAME", help="Which of a study's ledgers.")] = None,
    currency: Annotated[str, typer.Option(help="The sign or code for a table's money. Default: the table's own.")] = "",
    charts: ChartFolder = None,
    *,
    table: TableOptions,
) -> None:
    """Add up the costs of prevention, appraisal and failure, and rank where to act first."""
    with about(ledger):
        if is_study(ledger):
            item, units = _from_study(ledger, name)
        else:
            item, units = _from_table(ledger, table, currency, default_items=bool(evidence and not importance))
    others = replace(table, sheet=None, column=None, unit=None, header_row=None)  # those describe the ledger's file
    if importance:
        item = _with_importance(item, importance, others)
    if evidence:
        item = _with_evidence(item, evidence, others)

    found = model.summarise(item)
    ranked, faults = model.rankings(item)
    if faults and evidence:
        raise InputError(*faults)
    notice(*wording.cautions(item), *faults)
    if charts:
        _write_charts(charts, found, ranked, units)
    if json:
        print_json(_result(found, ranked))
    else:
        _print(found, ranked, units)


def _from_study(path: Path, name: str | None) -> tuple[QualityCosts, Units]:
    study = read_study(path)
    if_none = "This study has no quality ledger. Make one on the Quality costs page."
    return pick(study.quality_ledgers, name, "--name", if_none=if_none), study.units


def _from_table(path: Path, options: TableOptions, currency: str, *, default_items: bool) -> tuple[QualityCosts, Units]:
    table = options.read(path, model.LEDGER_COLUMNS)
    costs, sales, problems = model.costs_in(table)
    currency = currency or model.currency_in(table)
    said = [*model.understood(table, costs), *model.currency_caution(table, currency)]
    notice(*(f"{path}: {line}" for line in said))
    options.settle(path, problems)
    if not costs:
        raise InputError("No row can be used. Mend the rows listed.")
    items = model.default_items() if default_items else ()
    ledger = QualityCosts(name="Ledger", costs=costs, sales=sales, items=items)
    return ledger, Units(currency=currency)


def _with_importance(ledger: QualityCosts, path: Path, options: TableOptions) -> QualityCosts:
    with about(path):
        items, problems = model.cost_items_in(options.read(path, model.IMPORTANCE_COLUMNS))
        options.settle(path, problems)
        return model.with_importance(ledger, items)


def _with_evidence(ledger: QualityCosts, path: Path, options: TableOptions) -> QualityCosts:
    with about(path):
        alternatives, problems = model.alternatives_in(options.read(path, model.EVIDENCE_COLUMNS), ledger.items)
        options.settle(path, problems)
        return ledger.with_alternatives(alternatives)


def _result(found: QualitySummary, ranked: list[CostItemRanking]) -> dict[str, object]:
    return {
        **vars(found.whole),
        "periods": found.periods,
        "processes": found.processes,
        "items": found.pareto,
        "rankings": [_ranking_json(each) for each in ranked],
    }


def _ranking_json(found: CostItemRanking) -> dict[str, object]:
    strongest = {each.strongest for each in found.ranked}
    trials = {item: model.sensitivity(found, item) for item in strongest}
    alternatives = []
    for each in found.ranked:
        sensitivity = []
        for importance, ranked in trials[each.strongest].items():
            for tried in ranked:
                if tried.name == each.name:
                    sensitivity.append({"importance": importance, "integral": tried.integral, "rank": tried.rank})
        alternatives.append(
            {
                "name": each.name,
                "rank": each.rank,
                "integral": each.integral,
                "contributions": dict(zip(found.items, each.contributions, strict=True)),
                "strongest_item": found.items[each.strongest],
                "sensitivity": sensitivity,
            }
        )
    return {"kind": found.kind, "category": found.category, "lambda": found.interaction, "alternatives": alternatives}


def _print(found: QualitySummary, ranked: list[CostItemRanking], units: Units) -> None:
    say(wording.headline(found, units))
    if found.whole.total:
        say(" ".join(wording.summary(found, units)))
    for title, groups in (("Period", found.periods), ("Process", found.processes)):
        if groups:
            print_tables(wording.cost_rows(title, groups, found.whole, units))
    print_tables(wording.item_rows(found, units))
    for each in ranked:
        say(f"\n{wording.verdict(each)} {wording.interaction(each)}\n")
        print_table(wording.ranking_rows(each))
        print_tables(wording.sensitivity_rows(each))


def _write_charts(folder: Path, found: QualitySummary, ranked: list[CostItemRanking], units: Units) -> None:
    from forewarn.charts import quality as draw

    charts = []
    if found.whole.total:
        charts += [draw.period_chart(found, units), draw.pareto_chart(found, units)]
    if found.processes:
        charts.append(draw.process_chart(found, units))
    for each in ranked:
        charts += [draw.ranking_chart(each), draw.sensitivity_chart(each, each.ranked[0].strongest)]
    write_charts(folder, {chart.title: chart for chart in charts})
