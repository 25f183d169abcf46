"""`forewarn fmea`: which failure causes come first."""

import re
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    is_study,
    notice,
    number,
    pairs,
    pick,
    print_json,
    print_table,
    read_study,
    say,
    takes_table,
    write_charts,
)
from forewarn.errors import InputError, about
from forewarn.records import unused_name
from forewarn.risk import ranking as risk
from forewarn.risk.fmea import (
    COLUMNS,
    SCORES,
    Grade,
    Measure,
    Ranking,
    RowTask,
    Scoring,
    ScoringError,
    ScoringQuestion,
    Worksheet,
    columns_understood,
    rank,
    rows_in,
    to_workbook,
    wording,
)
from forewarn.risk.ranking import Method, RiskModel, TermPreset
from forewarn.units import listed

_RANKS = ("rpn", "rpn_rank", "fuzzy", "fuzzy_rank", "grey", "grey_rank")
_AFTER = ("rpn_after", "fuzzy_after", "grey_after")
_WAYS_ON = {
    "column": "Name its column, as in --column {score}=HEADER.",
    "detection": "Use --detection 1, or name its column with --column detection=HEADER.",
    "scale": "Use --scale LOW-HIGH, as in --scale 0-100, and --reverse-detection.",
    "grades": 'Use --grades "{score}:{grades}", with a number for each N.',
}


@takes_table
def fmea(
    worksheet: Annotated[Path, typer.Argument(help="A table with a row per failure cause, or a study file (.json).")],
    json: Json = False,
    terms: Annotated[TermPreset | None, typer.Option(help="Default smooth; trapezoid is as published.")] = None,
    inference: Annotated[Method | None, typer.Option(help="Default weighted; mamdani is as published.")] = None,
    fis: Annotated[Path | None, typer.Option(metavar="FILE", help="Rank with this MATLAB .fis system.")] = None,
    subsystem: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Rank only these rows.")] = None,
    order: Annotated[Measure, typer.Option(help="The measure that orders the printed table.")] = "fuzzy",
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE.xlsx", help="Write a workbook.")
    ] = None,
    charts: ChartFolder = None,
    audit: Annotated[bool, typer.Option("--audit", help="Check the rules for gaps and inversions.")] = False,
    name: Annotated[str | None, typer.Option("--worksheet", metavar="NAME", help="Which of a study's.")] = None,
    scale: Annotated[str, typer.Option(metavar="LOW-HIGH", help="The table's scale of scores.")] = "1-10",
    reverse_detection: Annotated[bool, typer.Option("--reverse-detection", help="High detection is good.")] = False,
    detection: Annotated[str | None, typer.Option(metavar="D", help="The score for rows that have none.")] = None,
    grades: Annotated[
        list[str] | None, typer.Option(metavar="[SCORE:]A=10,B=8", help="What letters or words stand for, 1 to 10.")
    ] = None,
    keep_unscored: Annotated[bool, typer.Option("--keep-unscored", help="Keep rows that lack a score.")] = False,
    *,
    table: TableOptions,
) -> None:
    """Rank failure causes by RPN, fuzzy risk and grey degree."""
    if output:
        _check_output(output, worksheet)
    scoring = _scoring(scale, reverse_detection, detection, grades or [])
    tasks: dict[str, RowTask] = {}
    with about(worksheet):
        if is_study(worksheet):
            item, tasks = _from_study(worksheet, name, with_tasks=bool(output))
        else:
            item = _from_table(worksheet, table, scoring, keep_unscored)
    _check_subsystems(item, subsystem or [])
    item = item.but(rows=item.rows_in(subsystem or ()), model=_model(item.model, terms, inference, fis))

    ranking = rank(item.rows, item.model)
    findings = risk.wording.findings(risk.audit(item.model)) if audit else None
    notice(*wording.cautions(ranking))
    if output:
        with about(output):
            output.write_bytes(to_workbook(item, tasks))
    if charts:
        _write_charts(charts, item, ranking)
    if json:
        result: dict[str, object] = {"rows": _records(ranking)}
        if findings is not None:
            result["audit"] = findings
        print_json(result)
        return
    _print(ranking, order)
    if findings is not None:
        say()
        for line in findings or [risk.wording.all_clear(item.model)]:
            say(line)


def _check_output(output: Path, worksheet: Path) -> None:
    if output.suffix.lower() != ".xlsx":
        raise InputError(f"--output: '{output}' should end in .xlsx.")
    if output.resolve() == worksheet.resolve():
        raise InputError("--output: that would overwrite the file being read. Choose another name.")


def _check_subsystems(worksheet: Worksheet, names: list[str]) -> None:
    known = worksheet.subsystems
    for name in names:
        if name not in known:
            remedy = f"Choose {listed(known, 'or')}." if known else "The worksheet names none."
            raise InputError(f"--subsystem: there is no '{name}'. {remedy}")


def _scoring(scale: str, reverse: bool, detection: str | None, grades: list[str]) -> Scoring:
    ends = re.fullmatch(r"(?P<lowest>.+?)-(?P<highest>.+)", scale)
    if not ends:
        raise InputError(f"--scale: '{scale}' should have the form LOW-HIGH, as in 0-100.")
    return Scoring(
        lowest=number("--scale", ends["lowest"]),
        highest=number("--scale", ends["highest"]),
        high_detection_is_good=reverse,
        detection=None if detection is None else number("--detection", detection),
        grades=tuple(grade for text in grades for grade in _grades(text)),
    )


def _grades(text: str) -> Iterator[Grade]:
    column, _, meanings = text.rpartition(":")
    column = column.strip().lower()
    if column and column not in SCORES:
        raise InputError(f"--grades: before the colon, choose {listed(SCORES, 'or')}.")
    for grade, score in pairs("--grades", meanings.split(",")).items():
        value = number("--grades", score)
        try:
            yield Grade(grade, value, column or None)
        except InputError as error:
            raise InputError(f"--grades: {error}") from None


def _from_study(path: Path, name: str | None, *, with_tasks: bool) -> tuple[Worksheet, dict[str, RowTask]]:
    study = read_study(path)
    if_none = "This study has no worksheet. Make one on the FMEA page."
    worksheet = pick(study.worksheets, name, "--worksheet", if_none=if_none)
    if not with_tasks:
        return worksheet, {}
    from forewarn.study.from_fmea import tasks_of  # slow to load, and a table has no need of it

    return worksheet, tasks_of(study, worksheet).by_row


def _from_table(path: Path, options: TableOptions, scoring: Scoring, keep_unscored: bool) -> Worksheet:
    table = options.read(path, COLUMNS, extras=True)
    notice(*(f"{path}: {line}" for line in columns_understood(table)))
    try:
        reading = rows_in(table, scoring, keep_unscored=keep_unscored)
    except ScoringError as error:
        raise InputError(*map(_with_way_on, error.questions)) from None
    notice(f"{path}: {reading.summary}")
    options.settle(path, reading.problems)
    if not reading.rows:
        raise InputError("No row can be used. It needs a row for each failure cause, with three scores.")
    for each in reading.notices:
        notice(f"{path}: {each}")
    name = unused_name(path.stem.strip() or "Worksheet", ())
    return reading.added_to(Worksheet.make(name=name))


def _with_way_on(question: ScoringQuestion) -> str:
    grades = ",".join(f"{grade}=N" for grade in question.grades)
    way_on = _WAYS_ON[question.remedy].format(score=question.score, grades=grades)
    return f"{question.message} {way_on}"


def _model(model: RiskModel, terms: TermPreset | None, inference: Method | None, fis: Path | None) -> RiskModel:
    if (fis or model.imported) and (terms or inference):
        raise InputError("A .fis system has its own terms and inference. Leave out --terms and --inference.")
    if fis:
        with about(fis):
            model = model.with_fis(fis.read_bytes())
        if model.imported:
            notice(risk.wording.imported_notice(model))
        return model
    if terms:
        model = model.but(terms=(terms, terms, terms))
    return model.but(inference=inference or model.inference)


def _records(ranking: Ranking) -> list[dict[str, object]]:
    columns = {name: ranking.column(name) for name in ("id", *SCORES, *_RANKS, *_AFTER, "severe")}
    for name in ("rpn_rank", "fuzzy_rank", "grey_rank"):
        columns[name] = [None if place is None else int(place) for place in columns[name]]
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def _print(ranking: Ranking, order: Measure) -> None:
    say(wording.headline(ranking, order))
    say(" ".join(filter(None, [wording.agreement(ranking, order), wording.severe(ranking)])) + "\n")
    print_table(wording.table_rows(ranking, (*SCORES, *_RANKS), ranking.order(order)))
    say("\nA lower grey degree is riskier. '!' marks a severe cause.")
    places = ranking.for_action(0, severe=False)
    if places:
        say(f"\n{wording.actions(ranking, date.today())}\n")
        print_table(wording.table_rows(ranking, ("action", "owner", "due", "rpn", "rpn_after"), places))


def _write_charts(folder: Path, worksheet: Worksheet, ranking: Ranking) -> None:
    from forewarn.charts.fishbone import fishbone_chart
    from forewarn.charts.fmea import actions_chart, comparison_chart, matrix_chart, pareto_chart

    if not ranking.ranked("rpn"):
        raise InputError("There is nothing to chart: no row has all three scores.")
    charts = {
        "pareto": pareto_chart(worksheet.name, ranking),
        "matrix": matrix_chart(worksheet.name, ranking),
        "rankings": comparison_chart(worksheet.name, ranking),
    }
    if ranking.improved:
        charts["actions"] = actions_chart(worksheet.name, ranking, date.today())
    charts |= {f"fishbone {each.name}": fishbone_chart(each) for each in worksheet.fishbones}
    write_charts(folder, charts)
