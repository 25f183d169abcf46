"""`forewarn groups`: which components to inspect in one stop."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from forewarn.cli._assets import study_of
from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    flag,
    notice,
    number,
    print_filled_tables,
    print_json,
    say,
    takes_table,
    write_charts,
)
from forewarn.errors import InputError, about
from forewarn.planning import grouping_example as example
from forewarn.planning import grouping_wording as wording
from forewarn.planning.grouping import FACTORS, Crews, Grouping, Policy, usual_policies
from forewarn.planning.grouping_comparison import Best, JointStop, PolicyComparison, PolicyOutcome, compare
from forewarn.study import Study
from forewarn.study.grouping import components_of
from forewarn.units import TimeUnit


@takes_table
def groups(
    assets: Annotated[
        Path | None, typer.Argument(help="A table with a row per component, or a study file. Lee's example if none.")
    ] = None,
    json: Json = False,
    join: Annotated[
        list[str] | None, typer.Option(metavar="POLICY=A+B", help="In this policy, inspect A and B in one stop.")
    ] = None,
    leave: Annotated[list[str] | None, typer.Option(metavar="POLICY=A+B", help="In it, never inspect these.")] = None,
    crews: Annotated[Crews | None, typer.Option(help="parallel (the default): the longest stop counts.")] = None,
    stop_factor: Annotated[str | None, typer.Option(metavar="F", help="Share of the summed stops, in turn.")] = None,
    cost_factor: Annotated[str | None, typer.Option(metavar="F", help="Share of the summed costs.")] = None,
    time_unit: Annotated[TimeUnit, typer.Option(help="Of a table's times and rates.")] = "days",
    currency: Annotated[str, typer.Option(help="The sign or code for a table's money.")] = "",
    charts: ChartFolder = None,
    *,
    table: TableOptions,
) -> None:
    """Compare separate and joint inspections of components that stop together."""
    if assets is None:
        components = example.COMPONENTS
        policies = example.POLICIES
        units = example.UNITS
    else:
        with about(assets):
            study = study_of(assets, table, time_unit, currency)
            ids = _component_ids(study)
        components, notes = components_of(study, ids)
        notice(*notes)
        policies = study.plan.grouping.policies
        units = study.units
    if join or leave or not policies:
        ids_by_name = {each.name: each.id for each in components}
        joined = _members("--join", join, ids_by_name)
        left = _members("--leave", leave, ids_by_name)
        policies = _policies(ids_by_name, joined, left)
    changes = _rules(crews, stop_factor, cost_factor)
    grouping = Grouping.make(policies=tuple(each.but(**changes) for each in policies))
    comparison = compare(components, grouping.policies)

    notice(*wording.cautions(comparison, units))
    if charts:
        from forewarn.charts.grouping import policies_chart

        write_charts(charts, {"policies": policies_chart(comparison, units)})
    if json:
        print_json(_result(comparison))
        return
    say(f"{wording.headline(comparison)}. {wording.summary(comparison, units)}")
    rankings = [wording.ranking_rows(comparison, measure, units) for measure in comparison.outcomes]
    print_filled_tables(*rankings, wording.group_rows(comparison, units), wording.slack_rows(comparison, units))


def _component_ids(study: Study) -> Sequence[str]:
    """Those that the study groups, or else all its assets. Making a `Grouping` of them checks them."""
    ids = study.plan.grouping.components or tuple(each.id for each in study.assets)
    return Grouping.make(components=ids).components


Members = list[tuple[str, tuple[str, ...]]]


def _members(option: str, texts: Sequence[str] | None, ids: dict[str, str]) -> Members:
    found = []
    for text in texts or ():
        policy, equals, rest = text.partition("=")
        if not (equals and policy.strip() and rest.strip()):
            raise InputError(f"{option}: '{text}' should have the form POLICY=A+B.")
        members = []
        pending = []
        for part in rest.split("+"):  # a name may hold a plus sign itself
            pending.append(part)
            name = "+".join(pending).strip()
            if name in ids:
                members.append(ids[name])
                pending = []
        if pending:
            raise InputError(f"{option}: there is no component '{pending[0].strip()}'. Spell it as the table does.")
        found.append((policy.strip(), tuple(members)))
    return found


def _policies(ids: dict[str, str], joined: Members, left: Members) -> tuple[Policy, ...]:
    """The usual policies and those that the options name. One with a usual name takes its place."""
    own = {}
    for name, _ in (*joined, *left):
        together = tuple(members for policy, members in joined if policy == name)
        uninspected: list[str] = []
        for policy, members in left:
            if policy == name:
                uninspected += members
        own[name] = Policy.make(name=name, groups=together, uninspected=tuple(uninspected))
    usual = {each.name: each for each in usual_policies(list(ids.values()))}
    return tuple((usual | own).values())


def _rules(crews: Crews | None, stop_factor: str | None, cost_factor: str | None) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    if crews or stop_factor:
        changes["crews"] = crews or "in turn"
    if stop_factor and crews == "parallel":
        raise InputError("--stop-factor is for crews that work in turn. Leave out --crews parallel.")
    for name, text in {"stop_factor": stop_factor, "cost_factor": cost_factor}.items():
        if text is not None:
            changes[name] = number(flag(name), text, FACTORS[name])
    return changes


def _result(comparison: PolicyComparison) -> dict[str, Any]:
    result: dict[str, Any] = {"downtime": None, "cost": None}
    for measure in comparison.outcomes:
        result[measure] = [_outcome(each) for each in comparison.ranked(measure)]
    return result


def _outcome(outcome: PolicyOutcome) -> dict[str, Any]:
    stops = [_stop(group, best, outcome.measure) for group, best in zip(outcome.groups, outcome.each, strict=True)]
    return {
        "policy": outcome.policy.name,
        "value": outcome.own,
        "common": {"interval": outcome.common.interval, "value": outcome.common.value},
        "groups": stops,
        "uninspected": [each.name for each in outcome.uninspected],
    }


def _stop(group: JointStop, best: Best, measure: str) -> dict[str, Any]:
    slack = None
    if best.interval and measure == "downtime" and len(group.members) > 1:
        slack = group.slack(best.interval)
    return {
        "members": [each.name for each in group.members],
        "stop": group.stop,
        "cost": group.cost,
        "interval": best.interval,
        "value": best.value,
        "slack": slack,
    }
