"""`forewarn orders`: where a plant's money goes, and a study drafted from its work orders."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    notice,
    number,
    print_json,
    print_tables,
    say,
    takes_table,
    write_charts,
)
from forewarn.cli._history_options import HistoryOptions, takes_history
from forewarn.errors import InputError, about
from forewarn.estimation.drafting import wording as question_words
from forewarn.estimation.history import History
from forewarn.orders import KINDS, NO_MACHINE, Fate, bad_actors
from forewarn.orders import spending_wording as wording
from forewarn.orders.coding import WORD_COLUMNS, Corrections, word_rules_in
from forewarn.orders.spending import Group, Spending
from forewarn.planning import wording as plan_words
from forewarn.study import Study, drafting, dump_study, joined, overview
from forewarn.study.draft_settings import ASKED
from forewarn.study.drafting import wording as draft_words
from forewarn.study.plan import plan_for

_MOST_ROWS = 15


@takes_history
@takes_table
def orders(
    exports: Annotated[list[Path], typer.Argument(help="Work orders, in one file or several.")],
    json: Json = False,
    rows: Annotated[bool, typer.Option("--rows", help="List each row's kind, part and mode.")] = False,
    downtime_cost: Annotated[str | None, typer.Option(metavar="PER_HOUR", help="What an hour's stop costs.")] = None,
    labour_cost: Annotated[str | None, typer.Option(metavar="PER_HOUR", help="What an hour's labour costs.")] = None,
    words: Annotated[Path | None, typer.Option(metavar="FILE", help="Your own words, with their part or mode.")] = None,
    currency: Annotated[str, typer.Option(help="The sign or code for the orders' money.")] = "",
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="STUDY.json", help="Write a study, with drafted modes.")
    ] = None,
    charts: ChartFolder = None,
    *,
    table: TableOptions,
    orders: HistoryOptions,
) -> None:
    """Find the bad actors in a plant's work orders, and draft its failure modes."""
    if output and output.suffix.lower() != ".json":
        raise InputError(f"{output}: end the study's name with .json.")
    settings = {
        "stop_cost": _cost("--downtime-cost", downtime_cost, "stop_cost"),
        "labour_cost": _cost("--labour-cost", labour_cost, "labour_cost"),
        "corrections": _corrections(words) if words else Corrections(),
    }
    first, *others = exports
    orders = replace(orders, also=[*others, *(orders.also or ())])
    log = orders.read(first, table, whole_plant=True)
    name = first.stem[:100].strip() or "Plant"
    with about(first):
        study = _study(name, currency, log, settings)
    spending = overview.spending_for(study)
    notice(*draft_words.about_orders(spending))
    result = _result(spending)
    if rows:
        result["rows"] = _rows(spending)
    if charts and len(spending.rows):
        _write_charts(charts, study, spending)
    if not json:
        _print(study, spending, result.get("rows", []))
    if output:
        result["draft"] = _write_study(output, study)
    if json:
        print_json(result)


def _cost(option: str, text: str | None, name: str) -> float | str | None:
    if not text:
        return text  # blank text is left for the study's settings to judge
    return number(option, text, ASKED[name])


def _corrections(path: Path) -> Corrections:
    options = TableOptions()  # those that were given are about the exports
    with about(path):
        rules, problems = word_rules_in(options.read(path, WORD_COLUMNS))
        if problems:
            raise InputError(*problems)
    return Corrections().with_rules(rules)


def _study(name: str, currency: str, log: History, settings: dict[str, Any]) -> Study:
    study = Study.make(name=name, currency=currency)
    study = overview.with_log(study, log.but(name="Work orders"))
    study = overview.with_settings(study, selection=log.selection, **settings)
    return joined(study)


def _totals(group: Group) -> dict[str, Any]:
    return {
        "orders": group.orders,
        "failures": group.failures,
        "cost": group.cost,
        "failure_cost": group.failure_cost,
        "downtime_h": group.downtime,
        "failure_downtime_h": group.failure_downtime,
    }


def _result(spending: Spending) -> dict[str, Any]:
    """What the orders do not give is null, and not 0."""
    absent = []
    if not spending.events.cost:
        absent += ["cost", "failure_cost"]
    if not spending.events.downtime:
        absent += ["downtime_h", "failure_downtime_h"]

    def totals(group: Group) -> dict[str, Any]:
        return _totals(group) | dict.fromkeys(absent)

    measure = spending.measures[0]
    by_machine = spending.by_machine()
    machines = [each for each in spending.ranked(by_machine, measure) if each.place != by_machine.blank]
    parts = [each for each in spending.ranked(spending.by_part(), measure) if each.place]
    modes = [each for each in spending.ranked(spending.by_mode(), measure) if each.place]
    return {
        **totals(spending.total()),
        "left_out": spending.ledger.left_out,
        "equipment": [{"name": each.name, **totals(each), "days": spending.days[each.place]} for each in machines],
        "parts": [{"part": each.name, **totals(each)} for each in parts],
        "modes": [{"mode": spending.coded.modes[each.place], **totals(each)} for each in modes],
        "no_part": totals(spending.totals(spending.by_part())[0]),
        "getting_worse": {
            "equipment": [each.name for each in bad_actors.worsening(spending, by_machine)],
            "parts": [each.name for each in bad_actors.worsening(spending, spending.by_part())],
        },
    }


def _rows(spending: Spending) -> list[dict[str, Any]]:
    events, sifted, coded = spending.events, spending.sifted, spending.coded
    is_counted = np.isin(sifted.head, spending.rows)
    found = []
    for row, file in enumerate(events.texts("file")):
        machine = sifted.machine[row]
        equipment = "" if machine == NO_MACHINE else spending.machines[machine]
        found.append(
            {
                "line": events.line[row],
                "kind": KINDS[sifted.kinds[row]],
                "equipment": equipment or None,
                "part": coded.parts[coded.part[row]] or None,
                "mode": coded.modes[coded.mode[row]] or None,
                "file": file,
                "left_out": None if is_counted[row] else Fate(sifted.fates[row]).words,
            }
        )
    return found


def _print(study: Study, spending: Spending, rows: list[dict[str, Any]]) -> None:
    units = study.units
    measure = spending.measures[0]
    say(wording.headline(spending, units))
    say(wording.totals(spending, units))
    say(wording.getting_worse(spending))
    for grouping in (spending.by_machine(), spending.by_part(), spending.by_mode()):
        worst = spending.ranked(grouping, measure)[:_MOST_ROWS]
        print_tables(wording.group_rows(spending, grouping, worst, units))
    if rows:
        table = [[name.replace("_", " ").capitalize() for name in rows[0]]]
        for row in rows:
            table.append([str(cell or "") for cell in row.values()])
        print_tables(table)


def _write_charts(folder: Path, study: Study, spending: Spending) -> None:
    from forewarn.charts.overview import over_time_chart, pareto_chart

    measure = spending.measures[0]
    drawn = {"over-time": over_time_chart(spending, spending.by_period(), study.units)}
    for grouping in (spending.by_machine(), spending.by_part(), spending.by_mode()):
        groups = spending.ranked(grouping, measure)
        drawn[f"by-{grouping.noun}"] = pareto_chart(groups, grouping, measure, study.units)
    write_charts(folder, drawn)


def _write_study(path: Path, study: Study) -> dict[str, Any]:
    study = joined(drafting.drafted(study), study)
    with about(path):
        path.write_text(dump_study(study, indent=None), encoding="utf-8")
    plan = plan_for(study)
    sure = drafting.range_of(study, plan)
    questions = drafting.questions_for(study)[: question_words.MOST_QUESTIONS]
    notice(f"Wrote {path}. {draft_words.size(study)}", plan_words.headline(plan))
    notice(*filter(None, [question_words.sureness(sure, study.units), *draft_words.about_draft(study, plan)]))
    return {
        "failure_modes": len(study.assets),
        "saving_per_year": plan.saving,
        "saving_range": sure,
        "questions": [{"question": question_words.asked(each), "worth": each.worth} for each in questions],
    }
