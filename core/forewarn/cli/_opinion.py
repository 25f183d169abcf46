"""`forewarn opinion`: inputs from experts' answers or a snap-shot survey."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from forewarn import delay_time
from forewarn.charts import Chart, curves_chart
from forewarn.charts.opinion import answers_chart, change_chart, pareto_charts
from forewarn.cli._common import (
    ChartFolder,
    Json,
    TableOptions,
    is_study,
    notice,
    number,
    only_given,
    pairs,
    pick,
    print_json,
    print_tables,
    read_study,
    say,
    takes_table,
    write_charts,
)
from forewarn.delay_time import QUANTITIES, Advice
from forewarn.errors import InputError, about
from forewarn.estimation import opinion as model
from forewarn.estimation.estimate import Estimate
from forewarn.estimation.opinion import Family, Grouping, Layout, Opinions, Revision, Survey, wording
from forewarn.tables import content_of, survey
from forewarn.units import TimeUnit, Units, listed

_LAYOUTS: tuple[Layout, ...] = ("defects", "three_point", "histograms", "survey")


@dataclass(frozen=True)
class _Output:
    result: dict[str, Any]  # for JSON
    sentences: list[str]
    tables: list[list[list[str]]]
    charts: dict[str, Chart]


@takes_table
def opinion(
    answers: Annotated[Path, typer.Argument(help="A table of answers, a survey, or a study file (.json).")],
    kind: Annotated[Layout | None, typer.Option(help="By default a table's headers say, or the study does.")] = None,
    given: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=X", help="period, failures, found, success, or any input of the model."),
    ] = None,
    family: Annotated[Family | None, typer.Option("--model", help="Default exponential.")] = None,
    correct: Annotated[bool | None, typer.Option(help="For a biased sample. Needs current_interval.")] = None,
    revise: Annotated[Revision | None, typer.Option(help="What to change to match experience.")] = None,
    by: Annotated[Grouping | None, typer.Option(help="A survey's field to group by. Default mode.")] = None,
    area: Annotated[str | None, typer.Option(metavar="NAME", help="Only this area of a survey.")] = None,
    remove: Annotated[list[str] | None, typer.Option(metavar="GROUP", help="What if this were prevented?")] = None,
    history: Annotated[str | None, typer.Option(metavar="NAME", help="Which of a study's histories.")] = None,
    time_unit: Annotated[
        TimeUnit | None, typer.Option(help="Of --set and results. Default days, or the study's.")
    ] = None,
    json: Json = False,
    charts: ChartFolder = None,
    *,
    table: TableOptions,
) -> None:
    """Estimate inputs from experts' answers, or rank a snap-shot survey's failures and try a what-if."""
    with about(answers):
        if is_study(answers):
            name, source, units = _from_study(answers, history, kind, time_unit)
        else:
            name = answers.stem
            units = Units(time_unit or "days")
            source = _from_table(answers, kind, units.time, table)
    if isinstance(source, Survey):
        _only("experts' answers", model=family, correct=correct, revise=revise)
        own, others = _settings(given, model.WHAT_IF)
        source = _scoped(source.but(**own), by, area, remove)
        output = _survey(name, source, others, units)
    else:
        _only("a survey", by=by, area=area, remove=remove)
        own, others = _settings(given, model.EXPERIENCE)
        choices = only_given(family=family, corrected=correct, revision=revise)
        source = source.but(experience=source.experience.but(**own), **choices)
        output = _opinions(name, source, others, units)
    if charts:
        write_charts(charts, output.charts)
    if json:
        print_json(output.result)
        return
    say("\n".join(filter(None, output.sentences)))
    print_tables(*output.tables)


def _opinions(name: str, opinions: Opinions, others: dict[str, float], units: Units) -> _Output:
    found = model.judge(opinions)
    notice(*wording.cautions(opinions, found))
    before = found.said if found.revised else None
    result, sentence, drawn = _effect(name, found.estimate, before, ("As said", "Revised"), others, units)
    interval = opinions.experience.current_interval
    flagged = model.contradicting(opinions.defects, interval) if interval and opinions.route == "defects" else []
    result |= {
        "kind": opinions.route,
        "as_said": found.said.values,
        "log_likelihood": found.delay.log_likelihood,
        "aic": found.delay.aic,
        "chi_squared": found.delay.chi_squared,
        "expected_failures": found.expected_failures,
        "observed_failures": found.observed_failures,
        "revised": found.revised,
        "flagged": [place + 1 for place in flagged],
    }
    sentences = [wording.headline(found), wording.check(found), sentence, wording.RANGE_NOTES[opinions.route]]
    tables = [wording.estimate_rows(found.estimate), wording.fit_rows(opinions, found)]
    charts = {"warning times": answers_chart(name, opinions, found), **drawn}
    return _Output(result, sentences, tables, charts)


def _survey(name: str, found: Survey, others: dict[str, float], units: Units) -> _Output:
    modes = model.in_scope(found)
    effect = model.what_if(found)
    fields = model.groupings(modes)
    result = {"kind": "survey", "pareto": {by: model.pareto(modes, by) for by in fields}, "what_if": effect}
    sentences = [wording.survey_headline(found, found.remove_by), wording.what_if_sentence(found)]
    tables = [wording.pareto_rows(found, found.remove_by)]
    charts = {}
    for by in fields:
        for what, chart in pareto_charts(name, found, by).items():
            charts[f"{what} by {by}"] = chart
    try:
        estimate = model.survey_estimate(found)
    except InputError as error:
        notice(str(error))
        result |= {"inputs": None, "ranges": None, "recommended_interval": None}
        return _Output(result, sentences, tables, charts)
    before = model.survey_estimate(found.but(removed=())) if effect.failures_removed else None
    more, sentence, curves = _effect(name, estimate, before, ("As surveyed", "With the measures"), others, units)
    sentences.append(sentence)
    tables.append(wording.estimate_rows(estimate))
    return _Output(result | more, sentences, tables, charts | curves)


def _effect(
    name: str,
    estimate: Estimate,
    before: Estimate | None,
    names: tuple[str, str],
    others: dict[str, float],
    units: Units,
) -> tuple[dict[str, Any], str, dict[str, Chart]]:
    """The inputs, and the best interval if there are enough of them."""
    clash = [each for each in others if each in estimate.changes()]
    if clash:
        raise InputError(f"--set: {listed(clash)} is estimated from the file. Leave it out.")

    def advice(each: Estimate) -> Advice:
        return delay_time.advise(each.inputs(others), time_unit=units.time)

    known: dict[str, Any] = {"current_interval": estimate.current_interval, **others, **estimate.changes()}
    result: dict[str, Any] = {
        "time_unit": units.time,
        "inputs": known,
        "ranges": estimate.ranges,
        "recommended_interval": None,
    }
    missing = _missing(known)
    if missing:
        return result, f"For a best interval, give {listed(missing)} with --set.", {}
    after = advice(estimate)
    known["defect_rate"] = after.inputs.defect_rate  # calibrated, if only breakdowns were counted
    result["recommended_interval"] = after.recommended_interval
    sentence = delay_time.wording.headline(after, units)
    if before is None:
        return result, sentence, {"curves": curves_chart(name, after, units)}
    old = advice(before)
    chart = change_chart(name, old, after, units, names)
    result["interval_before"] = old.recommended_interval
    return result, f"{sentence} {chart.subtitle}", {"curves": chart}


def _missing(known: dict[str, Any]) -> list[str]:
    """What a best interval still needs. If no curve has all its inputs, those of downtime are asked for."""
    needed = ["defect_rate", "mean_delay"]
    has_curve = any(set(needs) <= known.keys() for needs in delay_time.NEEDS.values())
    if not has_curve:
        needed += delay_time.NEEDS["downtime"]
    return [each for each in needed if each not in known]


def _only(meant_for: str, **options: object) -> None:
    given = [f"--{name}" for name, value in options.items() if value is not None]
    if given:
        raise InputError(f"{listed(given)}: only for {meant_for}. Leave it out, or choose another --kind.")


def _settings(texts: list[str] | None, own: dict[str, Any]) -> tuple[dict[str, float], dict[str, float]]:
    """The source's own values, and the model's other inputs."""
    known = QUANTITIES | own
    own_values = {}
    others = {}
    for name, text in pairs("--set", texts).items():
        if name not in known:
            raise InputError(f"--set: '{name}' is not known. Choose {listed(known, 'or')}.")
        value = number(f"--set {name}", text, known[name])
        if name == "defect_rate" and "known_rate" in own:
            own_values["known_rate"] = value
        elif name in own:
            own_values[name] = value
        else:
            others[name] = value
    return own_values, others


def _check_groups(option: str, names: list[str], groups: list[model.SurveyGroup]) -> None:
    known = {each.name.casefold() for each in groups}
    for name in names:
        if name.casefold() not in known:
            choices = listed((repr(each.name) for each in groups), "or")
            raise InputError(f"{option}: there is no '{name}'. Choose {choices}.")


def _scoped(found: Survey, by: Grouping | None, area: str | None, remove: list[str] | None) -> Survey:
    if area:
        _check_groups("--area", [area], model.pareto(found.modes, "area"))
        found = found.but(area=area)
    if by and by != found.remove_by:
        found = found.but(remove_by=by, removed=())
    _check_groups("--remove", remove or [], model.pareto(model.in_scope(found), found.remove_by))
    return found.but(removed=remove or found.removed)


def _from_table(path: Path, kind: Layout | None, unit: TimeUnit, options: TableOptions) -> Opinions | Survey:
    kind = kind or _recognised(path, unit, options)
    table = options.read(path, model.columns_for(kind, unit), extras=kind == "histograms")
    if kind == "survey":
        modes, problems = model.modes_in(table)
        options.settle(path, problems)
        return Survey.make(time_unit=unit, modes=modes)
    found, problems = model.answers_in(table, kind, unit)
    options.settle(path, problems)
    return Opinions.make(time_unit=unit, **found)


def _recognised(path: Path, unit: TimeUnit, options: TableOptions) -> Layout:
    content = content_of(path)
    choices = options.choices()
    named = {*choices.mapping, *choices.units}
    for kind in _LAYOUTS:
        columns = model.columns_for(kind, unit)
        fields = {each.name for each in columns}
        if named <= fields and not survey(content, columns, choices).missing:
            return kind
    raise InputError(f"The headers do not say what kind of table this is. Give --kind {listed(_LAYOUTS, 'or')}.")


def _from_study(
    path: Path, name: str | None, kind: Layout | None, unit: TimeUnit | None
) -> tuple[str, Opinions | Survey, Units]:
    study = read_study(path)
    answered = [each for each in study.histories if each.opinions.answered or each.survey.modes]
    if_none = "This study has no answers and no survey. Enter some on the Records page."
    found = pick(answered, name, "--history", if_none=if_none)
    units = Units(unit or study.time_unit, study.currency)
    if kind == "survey" or (kind is None and not found.opinions.answered):
        return found.name, found.survey.in_unit(units.time), units
    opinions = found.opinions.in_unit(units.time)
    return found.name, opinions.but(route=kind or found.opinions.route), units
