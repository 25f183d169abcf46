"""`forewarn results`: whether the approved plan has worked."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

import typer

from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    notice,
    pairs,
    print_json,
    print_tables,
    read_study,
    say,
    takes_table,
    write_charts,
)
from forewarn.errors import InputError, about
from forewarn.estimation import history
from forewarn.orders import EVENT_COLUMNS
from forewarn.orders import wording as order_words
from forewarn.results import wording
from forewarn.results.learning import Lesson
from forewarn.results.review import Outcome, Review
from forewarn.results.sheet import FINDING_COLUMNS, findings_in
from forewarn.results.stored import date_of
from forewarn.study import Study, dump_study, joined, load_study_and_records, overview
from forewarn.study import results as model
from forewarn.study.results import wording as change_words

_MOST_ROWS = 15


@takes_table
def results(
    study: Annotated[Path, typer.Argument(help="A study file with an approved plan.")],
    json: Json = False,
    orders: Annotated[list[Path] | None, typer.Option(metavar="EXPORT", help="A later export of work orders.")] = None,
    findings: Annotated[list[Path] | None, typer.Option(metavar="SHEET", help="A round sheet, filled in.")] = None,
    since: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="Take the study's plan as approved on this day."),
    ] = None,
    event: Annotated[list[str] | None, typer.Option(metavar="TYPE=KIND", help="What a new order type is.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="STUDY.json", help="Write the study, with all these.")
    ] = None,
    charts: ChartFolder = None,
    *,
    table: TableOptions,
) -> None:
    """Compare the failures since a plan was approved with what was predicted."""
    if output and output.suffix.lower() != ".json":
        raise InputError(f"{output}: end the study's name with .json.")
    with about(study):
        if output:
            opened, book = load_study_and_records(study.read_bytes())
        else:
            opened = read_study(study)
            book = None  # the shift records are needed only to write them back
    opened = _with_orders(opened, orders or (), pairs("--event", event), table)
    with about(study):
        if since:
            opened = model.approved(opened, since.date(), "")
        approval = opened.results.approvals[-1] if since else opened.results.latest
        if approval is None:
            raise InputError("No plan has been approved. Approve one on the Results page, or give --since DATE.")
    for path in findings or ():
        opened = _with_findings(opened, path, table)

    review = model.review_of(opened, approval)
    proposal = model.proposal_for(opened)
    lessons = [each.lesson for each in model.learnt(opened)]
    notice(*wording.cautions(review))
    if output:
        with about(output):
            output.write_text(dump_study(opened, book, indent=None), encoding="utf-8")
    if charts:
        from forewarn.charts.results import course_chart

        write_charts(charts, {"results": course_chart(review, opened.units)})
    if json:
        print_json(_result(review, lessons, proposal))
    else:
        _print(review, lessons, proposal)


def _with_orders(study: Study, paths: Sequence[Path], kinds: dict[str, str], table: TableOptions) -> Study:
    if not paths:
        return study
    log = overview.plant_log(study) or overview.log_to_add_to(study)
    for path in paths:
        with about(path):
            read = table.read(path, EVENT_COLUMNS, extras=True)
            log, problems = history.add_table(log, read, file=str(path), label=_label(log, path))
            table.settle(path, problems)
    log = history.with_kinds(log, kinds)
    if order_words.open_types(log.events, log.rules):
        notice(*order_words.type_details(log.events, log.rules), "Say what an order type is with --event TYPE=KIND.")
    with about(paths[0]):
        return joined(overview.with_log(study, log), study)


def _label(log: history.History, path: Path) -> str:
    """For a file with no order types: as the first file's rows were called, if that had none either."""
    types = log.events.type.names if log.events.size else ("failure",)
    return types[0] if len(types) == 1 else path.stem


def _with_findings(study: Study, path: Path, table: TableOptions) -> Study:
    """The options that name a sheet, a row or a column are for the exports."""
    options = TableOptions(date_order=table.date_order, skip_bad_rows=table.skip_bad_rows)
    with about(path):
        found, problems = findings_in(options.read(path, FINDING_COLUMNS), model.names_of(study), study.today)
        options.settle(path, problems)
        return model.with_findings(study, found)


def _outcome(outcome: Outcome) -> dict[str, Any]:
    def triple(predicted: Sequence[float] | None) -> list[float] | None:
        return None if predicted is None else list(predicted)

    cost = {
        "actual": outcome.cost,
        "without_change": triple(outcome.cost_without_change),
        "planned": triple(outcome.cost_planned),
    }
    return {
        "verdict": outcome.verdict,
        "failures": {
            "actual": outcome.failures,
            "without_change": triple(outcome.without_change),
            "planned": triple(outcome.planned),
        },
        "cost": cost if outcome.saving else None,
        "compliance": outcome.compliance.share,
        "saving": triple(outcome.saving) if outcome.is_watched else [0.0, 0.0, 0.0],
        "worse_than_planned": outcome.is_worse_than_planned,
    }


def _result(review: Review, lessons: Sequence[Lesson], proposal: model.Proposal) -> dict[str, Any]:
    plant = review.plant
    is_waiting = plant.verdict == "too_early" and review.known_by
    return {
        **_outcome(plant),
        "since": str(review.approval.day),
        "until": str(date_of(review.evidence.until - 1)) if plant.is_watched else None,
        "known_by": str(review.known_by) if is_waiting else None,
        "modes": [{"mode": each.name, **_outcome(each)} for each in review.modes],
        "equipment": [{"name": each.name, **_outcome(each)} for each in review.machines],
        "learnt": [_lesson(each) for each in lessons],
        "changes": [_change(each) for each in proposal.changes],
    }


def _lesson(lesson: Lesson) -> dict[str, Any]:
    found: dict[str, Any] = {"of": lesson.topic, "inspections": lesson.visits, "finds": lesson.finds}
    for name, update in lesson.inputs.items():
        found[name] = {"before": list(update.before), "after": list(update.after), "recorded": update.is_recorded}
    return found


def _change(change: model.Difference) -> dict[str, Any]:
    found: dict[str, Any] = {"mode": change.name, "worth_per_year": change.worth}
    for name, task in (("approved", change.approved), ("now", change.now)):
        found[name] = None
        if task:
            kind, frequency = task
            found[name] = {"task": kind, "frequency_days": frequency}
    return found


def _print(review: Review, lessons: Sequence[Lesson], proposal: model.Proposal) -> None:
    units = proposal.study.units
    lines = [wording.headline(review), wording.summary(review), wording.standing_out(review)]
    lines += [f"{label}: {value}. {note}" for label, value, note in wording.key_figures(review, units)]
    lines.append(wording.worse_than_planned(review))
    say("\n".join(filter(None, lines)))
    if review.plant.is_watched:
        print_tables(wording.outcome_rows(review.machines[:_MOST_ROWS], "Machine", units))
        print_tables(wording.outcome_rows(review.modes[:_MOST_ROWS], "Failure mode", units))
    if lessons:
        say(f"\n{wording.learning_headline(lessons)}")
        print_tables(wording.lesson_rows(lessons[:_MOST_ROWS]))
    say(f"\n{change_words.proposal_words(proposal)}")
    if proposal.changes:
        print_tables(change_words.change_rows(proposal.changes[:_MOST_ROWS], units))
