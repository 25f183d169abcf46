"""`forewarn tree`: how components add up to a system's availability, or to the chance that it is down."""

import json as json_text
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from forewarn.cli._common import (
    ChartFolder,
    Json,
    notice,
    number,
    only_given,
    pick,
    print_json,
    print_tables,
    say,
    write_charts,
)
from forewarn.errors import InputError, about
from forewarn.records import LONGEST_NAME
from forewarn.reliability import system as model
from forewarn.reliability.system import Arithmetic, LimitError, SystemModel, wording
from forewarn.tables import MOST_BYTES, content_of
from forewarn.tables.markup import decode
from forewarn.units import Units, figure, listed

if TYPE_CHECKING:
    from forewarn.study import Study

T = TypeVar("T")


def tree(
    file: Annotated[Path, typer.Argument(help="Open-PSA XML, a tree with its components as JSON, or a study file.")],
    mission_time: Annotated[
        str | None, typer.Option(metavar="HOURS", help="Default the file's own; else 100, or 8760 for Open-PSA.")
    ] = None,
    json: Json = False,
    spread: Annotated[
        str | None, typer.Option(metavar="S", help="How far the figures may be off: 0.15 or 15%.")
    ] = None,
    arithmetic: Annotated[Arithmetic | None, typer.Option(help="Default vertex; naive is as published.")] = None,
    cut_sets: Annotated[bool, typer.Option("--cut-sets", help="List the minimal cut sets.")] = False,
    path_sets: Annotated[bool, typer.Option("--path-sets", help="List the minimal path sets.")] = False,
    failed: Annotated[list[str] | None, typer.Option(metavar="ID", help="Is the system down if these fail?")] = None,
    top: Annotated[str | None, typer.Option(metavar="GATE", help="The gate to take as the top event.")] = None,
    system: Annotated[str | None, typer.Option(metavar="NAME", help="Which of a study's systems.")] = None,
    alpha: Annotated[
        float | None, typer.Option(min=0, max=1, metavar="A", help="Give a cautious MTBF: 0 is the most cautious.")
    ] = None,
    charts: ChartFolder = None,
) -> None:
    """Work out a fault tree: availability and its range, the exact probability, cut sets and importance."""
    changes = only_given(top=top, arithmetic=arithmetic)
    if mission_time is not None:
        changes["mission_time"] = number("--mission-time", mission_time, model.QUANTITIES["mission_time"])
    if spread is not None:
        changes["spread"] = number("--spread", spread, model.QUANTITIES["spread"])
    with about(file):
        item, study = _read(file, system, top, timed=mission_time is not None)
        item = item.but(**changes)
        result = _results(item, cut_sets=cut_sets, path_sets=path_sets, failed=failed)
        if alpha is not None:
            result["cautious_mtbf"] = model.alpha_cut(item, alpha).mtbf[0]
        policies = _policies(study, item)
        if policies:
            result["inspection"] = {name: _outcome(each) for name, each in policies.items()}
        notice(*wording.cautions(item))
        if charts:
            from forewarn.charts.system import all_charts

            write_charts(charts, {each.title: each for each in all_charts(item)})
        if json:
            print_json(result)
        else:
            _show(item, result)
            if policies:
                print_tables(wording.policy_rows(policies))
            if alpha is not None:
                say(f"\n{wording.cautious(item, alpha)}")


def _read(path: Path, name: str | None, top: str | None, *, timed: bool) -> tuple[SystemModel, "Study | None"]:
    content = content_of(path)
    if len(content) > MOST_BYTES:
        raise InputError("The file is over the limit of 200 MB. Save a smaller part of the model.")
    text = decode(content)
    if text.lstrip().startswith("<"):
        return _from_open_psa(content, top, timed=timed), None
    if _is_study(text):
        return _from_study(content, name)
    return model.read_json(text, path.stem[:LONGEST_NAME]), None


def _from_open_psa(content: bytes, top: str | None, *, timed: bool) -> SystemModel:
    item = model.read_open_psa(content, top)
    inputs = {key for gate in item.gates for key in gate.inputs}
    tops = [repr(gate.name) for gate in item.gates if gate.name not in inputs]
    if top is None and len(tops) > 1:
        raise InputError(
            f"There are {len(tops):,} top events. Choose one with --top, such as {listed(tops[:8], 'or')}."
        )
    depends_on_time = any(each.failure_rate or isinstance(each.probability, model.Expression) for each in item.used)
    if depends_on_time and not timed:
        notice(f"The mission time is taken as {figure(item.mission_time)} hours. Set another with --mission-time.")
    return item


def _is_study(text: str) -> bool:
    try:
        data = json_text.loads(text, parse_int=float)
    except (ValueError, RecursionError):
        return False  # the tree's reader says what is wrong
    if not isinstance(data, dict) or "components" in data:
        return False
    return "version" in data or "systems" in data


def _from_study(content: bytes, name: str | None) -> tuple[SystemModel, "Study"]:
    from forewarn.study import load_study  # a tree alone needs none of the other methods
    from forewarn.study.from_assets import follow

    study = load_study(content)
    if_none = "This study has no system. Make one on the System reliability page."
    followed = follow(study, pick(study.systems, name, "--system", if_none=if_none))
    notice(*followed.notices)
    return followed.system, study


def _policies(study: "Study | None", item: SystemModel) -> dict[str, SystemModel]:
    if study is None:
        return {}
    from forewarn.study.from_assets import policies

    return policies(study, item)


def _outcome(item: SystemModel) -> dict[str, Any]:
    outcome = {"probability": model.top_probability(item)}
    if item.has_rates:
        outcome |= vars(model.crisp(item))
    return outcome


def _results(item: SystemModel, *, cut_sets: bool, path_sets: bool, failed: list[str] | None) -> dict[str, Any]:
    result: dict[str, Any] = {"mission_time": item.mission_time, "probability": model.top_probability(item)}
    result["cut_set_count"] = _if_possible(model.cut_set_count, item)
    is_too_large = result["cut_set_count"] is None
    result["importance"] = None if is_too_large else model.importances(item)
    if item.has_rates:
        result |= _indices(item, is_too_large=is_too_large)
    if cut_sets:
        result["cut_sets"] = model.cut_sets(item)
    if path_sets:
        result["path_sets"] = model.path_sets(item)
    if failed:
        result["down"] = item.top in item.failed_events(failed)
    return result


def _indices(item: SystemModel, *, is_too_large: bool) -> dict[str, Any]:
    # Too large a diagram has had its notice already.
    crisp = None if is_too_large else _if_possible(model.crisp, item, InputError)
    if not crisp:
        return dict.fromkeys([*model.INDICES, "fuzzy"])
    fuzzy = _if_possible(model.fuzzy, item)
    if fuzzy and fuzzy.approximate:
        notice(wording.APPROXIMATE)
    return {**vars(crisp), "fuzzy": fuzzy}


def _if_possible(work: Callable[[SystemModel], T], item: SystemModel, but: type[InputError] = LimitError) -> T | None:
    try:
        return work(item)
    except but as error:
        notice(str(error))
        return None


def _show(item: SystemModel, result: dict[str, Any]) -> None:
    has_indices = result.get("failure_rate") is not None
    is_worked_out = has_indices or not item.has_rates
    if is_worked_out:
        say(wording.headline(item))
    if "down" in result:
        say(f"With those failed, the system {'is down' if result['down'] else 'still runs'}.")
    tables = [_summary_rows(item, result)]
    if has_indices:
        tables.append(wording.index_rows(item, result["fuzzy"]))
    if result["importance"]:
        tables.append(wording.importance_rows(item))
    if "cut_sets" in result and is_worked_out:
        tables.append(wording.cut_set_rows(item))
    elif "cut_sets" in result:
        rows = [(" + ".join(each) or "Nothing",) for each in result["cut_sets"]]
        tables.append([("If these fail",), *rows])
    if "path_sets" in result:
        tables.append(wording.path_set_rows(item))
    print_tables(*tables)


def _summary_rows(item: SystemModel, result: dict[str, Any]) -> wording.Rows:
    time = Units("hours").duration(item.mission_time)
    count = result["cut_set_count"]
    return [
        ("Fault tree", item.name),
        (f"Exact chance of being down at {time}", f"{result['probability']:.6g}"),
        ("Minimal cut sets", "–" if count is None else f"{count:,}"),
    ]
