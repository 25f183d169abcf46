"""`forewarn tpm`: how far along a TPM programme is, and whether it pays."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer

from forewarn.cli._common import ChartFolder, Json, notice, print_json, print_table, say, write_charts
from forewarn.errors import InputError, about
from forewarn.tpm.example import example_review
from forewarn.tpm.programme import PILLARS, STEPS, ProgrammeReview, ProgrammeTask, wording

_JOINS = {"equipment", "selection"}  # these mean nothing outside the study


def tpm(
    study: Annotated[Path | None, typer.Argument(help="A study file. Without one, the synthetic example.")] = None,
    json: Json = False,
    charts: ChartFolder = None,
    today: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="The day for judging what is overdue.")
    ] = None,
) -> None:
    """Review a TPM programme: its steps, countermeasures and indicators."""
    try:
        day = date.fromisoformat(today) if today else None
    except ValueError:
        raise InputError(f"--today: '{today}' should have the form 2025-06-30.") from None
    review = _from_study(study, day) if study else example_review()
    if review.programme.synthetic:
        despite = ", whatever --today says" if day else ""
        notice(f"{wording.SYNTHETIC} It stands at {wording.day(review.today)}{despite}.")
    if charts:
        from forewarn.charts.tpm import all_charts

        write_charts(charts, all_charts(review))
    if json:
        print_json(_as_json(review))
        return
    say(f"{wording.headline(review)}.")
    for sentence, rows in wording.sections(review):
        if len(rows) > 1:
            say(f"\n{sentence}\n" if sentence else "")
            print_table(rows)


def _from_study(path: Path, day: date | None) -> ProgrammeReview:
    from forewarn.study import ledger_of, load_study_and_records  # the example needs none of the other methods
    from forewarn.study.tpm import review_of

    with about(path):
        study, book = load_study_and_records(path.read_bytes())
        return review_of(study, lambda: ledger_of(study, book), day)


def _as_json(review: ProgrammeReview) -> dict[str, Any]:
    def state(task: ProgrammeTask) -> dict[str, Any]:
        return task.model_dump(mode="json") | {"overdue": task.overdue(review.today)}

    programme = review.programme
    steps = []
    for place, (step, task) in enumerate(zip(STEPS, programme.steps, strict=True), start=1):
        steps.append({"step": place, "name": step.name, "phase": step.phase, **state(task)})
    return {
        "synthetic": programme.synthetic,
        "today": review.today.isoformat(),
        "completion": review.completion.share,
        "phases": {name: each.share for name, each in review.phases.items()},
        "steps": steps,
        "pillars": [{"name": name, **state(task)} for name, task in zip(PILLARS, programme.pillars, strict=True)],
        "machines": [{**each.model_dump(exclude=_JOINS), "five_s": each.five_s} for each in programme.workplaces],
        "training": [dict(each) for each in programme.courses],
        "countermeasures": _countermeasures(review),
        "indicators": _indicators(review),
    }


def _countermeasures(review: ProgrammeReview) -> list[dict[str, Any]]:
    entries = []
    for effect in review.effects:
        entry = effect.countermeasure.model_dump(mode="json", exclude=_JOINS)
        for name in ("source", "before", "after", "reduction", "hours_before", "hours_after"):
            entry[name] = getattr(effect, name)
        entries.append(entry)
    return entries


def _indicators(review: ProgrammeReview) -> list[dict[str, Any]]:
    entries = []
    for track in review.tracks:
        periods = {}
        for found in track.results:
            figures = {"actual": found.actual, "target": found.target, "from_records": found.from_records}
            periods[found.period] = figures | vars(found.attainment)
        entry = track.indicator.model_dump(exclude={"readings", *_JOINS})
        entries.append(entry | {"baseline": track.baseline, "periods": periods})
    return entries
