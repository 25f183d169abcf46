"""A programme's review in sentences and in tables of text, for the page, the command and the report."""

import csv
from collections.abc import Iterable
from datetime import date

from forewarn.locations import DATA_FOLDER
from forewarn.tpm.oee import LOSSES
from forewarn.tpm.programme._document import Programme, ProgrammeTask
from forewarn.tpm.programme._effects import Effect
from forewarn.tpm.programme._indicators import Attainment, IndicatorTrack, PeriodResult, attainment
from forewarn.tpm.programme._outline import FIVE_S, LEVELS, PILLARS, STEPS
from forewarn.tpm.programme._review import ProgrammeReview
from forewarn.units import day_name, figure, first_few, listed, mid_sentence, percent

Rows = list[list[str]]

STEP_NAMES = tuple(f"{number}. {step.name}" for number, step in enumerate(STEPS, start=1))
SYNTHETIC = "Synthetic example: the programme and its records are made up."
PUBLISHED = (
    "A paper mill's TPM programme, 2003 to 2005, from Sharma (2006), section 5.4.2 and figure 5.12(b). "
    "Its OEE target for the first year was 55 to 60%."
)
FEW_HOURS = 100  # about two weeks of one shift: below this, a single stop can decide the comparison


def day(when: date | None) -> str:
    return day_name(when) if when else "–"


def amount(value: float | None, unit: str) -> str:
    if value is not None and unit == "%":
        return percent(value / 100)
    return figure(value) if value is None else f"{figure(value)} {unit}".strip()


def status(task: ProgrammeTask, today: date) -> str:
    return "Overdue" if task.overdue(today) else task.status.capitalize()


def headline(review: ProgrammeReview) -> str:
    done = review.completion
    late = len(review.overdue_steps)
    if all(step.status == "not started" for step in review.programme.steps) and not late:
        return "The programme has not started. Give its steps owners and dates"
    steps = f"All {done.of} steps are done" if done.done == done.of else f"{done.done} of {done.of} steps done"
    answer = steps + (f", {late} overdue" if late else "")
    oee = next((each for each in review.tracks if each.indicator.source == "oee"), None)
    if oee and oee.latest and oee.baseline is not None and figure(oee.baseline) != figure(oee.latest.actual):
        way = "up" if (oee.latest.actual or 0) > oee.baseline else "down"
        answer += f". OEE is {way} from {amount(oee.baseline, '%')} to {amount(oee.latest.actual, '%')}"
    return answer


def overdue(review: ProgrammeReview) -> str:
    programme = review.programme
    late = [
        (f"step {number}, {mid_sentence(STEPS[number - 1].name)}", programme.steps[number - 1])
        for number in review.overdue_steps
    ]
    pillars = dict(zip(PILLARS, programme.pillars, strict=True))
    # A late step already speaks for its pillars.
    names = [name for name in review.overdue_pillars if PILLARS[name] not in review.overdue_steps]
    late += [(f"the pillar {name}", pillars[name]) for name in names]
    named = []
    for name, task in late:
        owner = f"{task.owner}, " if task.owner else ""
        named.append(f"{name} ({owner}due {day(task.due)})")
    return f"Overdue: {listed(first_few(named, 2))}." if late else ""


def countermeasures(review: ProgrammeReview) -> str:
    judged = [each for each in review.effects if each.saved is not None]
    if not judged:
        return "No countermeasure has a loss before and after yet." if review.effects else ""
    helped = [each for each in judged if (each.saved or 0) > 0]
    noun = "countermeasures" if len(judged) > 1 else "countermeasure"
    words = f"The loss fell after {len(helped)} of {len(judged)} {noun}"
    if not helped:
        return f"{words}."
    best = max(helped, key=lambda each: each.saved or 0)
    lead = f"{words}, most" if len(judged) > 1 else "The loss fell"
    return (
        f"{lead} after '{best.countermeasure.name}' ({best.countermeasure.machine}): "
        f"from {figure(best.before)} to {figure(best.after)} minutes an hour."
    )


def targets(review: ProgrammeReview) -> str:
    met = [each.latest.attainment.met for each in review.tracks if each.latest]
    judged = [each for each in met if each is not None]
    return f"Indicators on target: {sum(judged)} of {len(judged)}." if judged else ""


def workplaces(programme: Programme) -> str:
    if not programme.workplaces:
        return "No machine is listed yet."
    levels = [each.level for each in programme.workplaces]
    low, high = min(levels), max(levels)
    reached = f"{low}" if low == high else f"{low} to {high}"
    return f"Autonomous maintenance stands at level {reached} of {len(LEVELS) - 1}."


def training(programme: Programme) -> str:
    needed = sum(each.needed for each in programme.courses)
    filled = sum(min(each.trained, each.needed) for each in programme.courses)
    return f"{filled:,} of {needed:,} training places are completed ({percent(filled / needed)})." if needed else ""


def sections(review: ProgrammeReview) -> list[tuple[str, Rows]]:
    """The whole review: each table, under its sentence if it has one."""
    programme = review.programme
    return [
        ("", phase_rows(review)),
        (overdue(review), step_rows(review)),
        ("", pillar_rows(review)),
        (workplaces(programme), workplace_rows(programme)),
        (training(programme), course_rows(programme)),
        (countermeasures(review), effect_rows(review)),
        (targets(review), indicator_rows(review)),
        *((indicator_title(each), period_rows(each)) for each in review.tracks),
    ]


def phase_rows(review: ProgrammeReview) -> Rows:
    parts = {**review.phases, "all steps": review.completion, "pillars": review.pillars}
    rows = [[name.capitalize(), f"{each.done} of {each.of}", percent(each.share)] for name, each in parts.items()]
    return [["Phase", "Done", "Share"], *rows]


def step_rows(review: ProgrammeReview) -> Rows:
    return _task_rows("Step", STEP_NAMES, review.programme.steps, review.today)


def pillar_rows(review: ProgrammeReview) -> Rows:
    return _task_rows("Pillar", PILLARS, review.programme.pillars, review.today)


def _task_rows(title: str, names: Iterable[str], tasks: Iterable[ProgrammeTask], today: date) -> Rows:
    pairs = zip(names, tasks, strict=True)
    rows = [[name, task.owner or "–", day(task.start), day(task.due), status(task, today)] for name, task in pairs]
    return [[title, "Owner", "Start", "Due", "Status"], *rows]


def workplace_rows(programme: Programme) -> Rows:
    rows = [
        [each.name, each.owner or "–", f"{each.level}: {LEVELS[each.level]}", *map(figure, (*each.scores, each.five_s))]
        for each in programme.workplaces
    ]
    return [["Machine", "Owner", "Autonomous maintenance", *FIVE_S, "5S, of 5"], *rows]


def course_rows(programme: Programme) -> Rows:
    rows = [["Course", "Owner", "Trained", "To train", "Share"]]
    for each in programme.courses:
        share = percent(each.trained / each.needed) if each.needed else "–"
        rows.append([each.name, each.owner or "–", f"{each.trained:,}", f"{each.needed:,}", share])
    return rows


def effect_rows(review: ProgrammeReview) -> Rows:
    rows = [["Countermeasure", "Machine", "Loss", "Owner", "Before (min/h)", "After (min/h)", "Change", "Basis"]]
    for each in review.effects:
        item, fall = each.countermeasure, each.reduction
        change = "–"
        if fall is not None:
            sign = "+" if fall < 0 else ""
            change = sign + percent(-fall)
        names = [item.name, item.machine, LOSSES[item.loss], item.owner or "–"]
        rows.append([*names, figure(each.before), figure(each.after), change, basis(each, review.today)])
    return rows


def basis(effect: Effect, today: date) -> str:
    item = effect.countermeasure
    if item.status != "done":
        return f"Overdue since {day(item.day)}" if item.day and item.day < today else item.status.capitalize()
    if effect.source == "typed":
        return "Typed"
    if effect.source is None:
        return "No records: type the loss" if item.day else "Needs a date"
    if effect.after is None:
        return "No records after it yet"
    few = ", too few to be sure" if min(effect.hours_before, effect.hours_after) < FEW_HOURS else ""
    return f"{figure(effect.hours_before)} h and {figure(effect.hours_after)} h of records{few}"


def indicator_rows(review: ProgrammeReview) -> Rows:
    rows = [["Indicator", "Period", "Baseline", "Actual", "Target", "Improvement", "Way to target", "Target met"]]
    for each in review.tracks:
        last = each.latest or PeriodResult("–", None, each.indicator.target, False, Attainment())
        numbers = [_reading(value, each) for value in (each.baseline, last.actual, last.target)]
        rows.append([indicator_title(each), last.period, *numbers, *_verdict(last.attainment)])
    return rows


def period_rows(track: IndicatorTrack) -> Rows:
    rows = [["Period", "Actual", "Target", "Improvement", "Way to target", "Target met", "From"]]
    for each in track.results:
        if each.from_records:
            source = "Records"
        elif each.actual is not None:
            source = "Typed"
        else:
            source = "–"
        numbers = _reading(each.actual, track), _reading(each.target, track)
        rows.append([each.period, *numbers, *_verdict(each.attainment), source])
    return rows


def _reading(value: float | None, track: IndicatorTrack) -> str:
    """A whole number may be a count, so it is given in full. And 99.96% must not read as 100."""
    if value is not None and track.indicator.unit == "%":
        return percent(value / 100).removesuffix("%")
    is_whole = value is not None and float(value).is_integer()
    return figure(value, 12 if is_whole else 3)


def indicator_title(track: IndicatorTrack) -> str:
    return track.indicator.name + (f" ({track.indicator.unit})" if track.indicator.unit else "")


def _verdict(found: Attainment) -> list[str]:
    shares = [percent(share) for share in (found.improvement, found.progress)]
    return [*shares, {True: "Yes", False: "No", None: "–"}[found.met]]


def published_rows() -> Rows:
    """The first and last value of each indicator that `PUBLISHED` credits."""
    series: dict[str, list[dict[str, str]]] = {}
    with (DATA_FOLDER / "examples/tpm-published-results.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            series.setdefault(row["indicator"], []).append(row)
    rows = [["Indicator", "From", "To", "First", "Last", "Improvement"]]
    for name, (first, *_, last) in series.items():
        start, end = float(first["actual"]), float(last["actual"])
        unit = first["unit"].replace("count", "")
        found = attainment(baseline=start, actual=end, better="higher" if first["better"] == "higher" else "lower")
        cells = [first["period"], last["period"], amount(start, unit), amount(end, unit), _verdict(found)[0]]
        rows.append([name[0].upper() + name[1:], *cells])
    return rows
