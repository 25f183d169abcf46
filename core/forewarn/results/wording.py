"""Results in sentences and text tables, for the page, the command and the report."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from forewarn.planning.calendar_wording import by_name, day_words, frequency_words
from forewarn.planning.task_inputs import TaskKind
from forewarn.planning.task_wording import NAMES
from forewarn.results.compliance import Compliance
from forewarn.results.forecast import Predicted
from forewarn.results.learning import Lesson, Updated
from forewarn.results.review import Outcome, Review, Verdict
from forewarn.results.rounds import Due
from forewarn.results.stored import Approval, date_of
from forewarn.units import Units, counted, figure, first_few, listed, percent

VERDICTS: dict[Verdict, str] = {
    "better": "Better",
    "worse": "Worse",
    "no_change": "No change",
    "too_early": "Too early",
}
LEARNT = {"mean_delay": "Warning time", "detection_probability": "Chance of finding"}
NOTHING_FOUND: dict[TaskKind, str] = {"inspect": "Nothing found", "test": "It works", "replace": "Replaced"}
_MANY = 10  # failures, by which a machine differs
_LONG_WAIT = timedelta(365)
_DAYS = Units("days")


def approved_words(approval: Approval) -> str:
    return f"{day_words(approval.day)}, by {approval.person}" if approval.person else day_words(approval.day)


def doing(task: tuple[TaskKind, float | None] | None) -> str:
    if task is None:
        return "Not in the plan"
    kind, frequency = task
    if frequency is None:
        return NAMES[kind]
    return f"{NAMES[kind]} every {frequency_words(frequency).removeprefix('1 ')}"


def about(count: float) -> str:
    return f"{count:,.0f}" if count >= 9.5 else figure(count, 2 if count >= 1 else 1)


def count_words(predicted: Predicted) -> str:
    return f"{about(predicted.mean)} ({predicted.low:,.0f} to {predicted.high:,.0f})"


def money_range(predicted: Predicted, units: Units) -> str:
    return f"{units.money(predicted.low)} to {units.money(predicted.high)}"


def _month(day: date) -> str:
    return f"{day:%B %Y}"


def headline(review: Review) -> str:
    plant, since = review.plant, day_words(review.approval.day)
    failures = f"{counted(plant.failures, 'failure')} since {since}"
    against = f"against about {about(plant.without_change.mean)} had nothing changed"
    if plant.verdict == "better":
        return f"It worked: {failures}, {against}."
    if plant.verdict == "worse":
        is_expected = plant.planned.mean > plant.without_change.mean and not plant.is_worse_than_planned
        return f"{'More failures, as planned' if is_expected else 'It is worse'}: {failures}, {against}."
    if plant.verdict == "no_change":
        return f"No change so far: {failures}, {against}."
    if not review.evidence.is_judged.any():
        return "No work orders can show these failure modes, so there is no verdict."
    if review.known_by:
        return f"It is too early to tell. We should know by about {_month(review.known_by)}."
    return "It is too early to tell, and the plan changes too few failures for a count to show it in five years."


def summary(review: Review) -> str:
    plant, evidence = review.plant, review.evidence
    if not evidence.is_judged.any():
        return "Give each failure mode its machine on the Equipment page, import the work orders, and approve again."
    if not plant.is_watched:
        since = day_words(review.approval.day)
        return _after_reason(review, f"No work orders since {since} have been imported. Import the next export.")
    reach = f"The work orders reach {day_words(date_of(evidence.until - 1))}."
    if plant.verdict == "too_early":
        expected = f"{about(plant.without_change.mean)} had nothing changed and {about(plant.planned.mean)} as planned"
        return _after_reason(review, f"So far: {counted(plant.failures, 'failure')}, against about {expected}. {reach}")
    planned = f"The plan expected {count_words(plant.planned)}."
    if plant.failures < plant.planned.low:
        planned += " That is fewer than the plan can account for, so look for another cause too."
    return f"{planned} {reach}"


def _after_reason(review: Review, words: str) -> str:
    """A verdict that is years away looks like a fault, unless its reason is given."""
    known_by = review.known_by
    if known_by and known_by - date_of(review.evidence.until) <= _LONG_WAIT:
        return words
    without_change, planned = (about(count) for count in review.next_year)
    if planned == without_change:
        return words
    change = f"The plan expects {planned} failures a year in place of {without_change}"
    return f"{change}, and it takes years to tell that from chance. {words}"


def key_figures(review: Review, units: Units) -> list[tuple[str, str, str]]:
    """Each has a label, a value and a note."""
    plant, figures = review.plant, []
    if plant.is_watched:
        note = f"Had nothing changed: {count_words(plant.without_change)}. As planned: {count_words(plant.planned)}."
        figures.append(("Failures", f"{plant.failures:,.0f}", note))
    if plant.is_watched and plant.saving:
        note = f"Nine times in ten, {money_range(plant.saving, units)}. Net of the tasks' own cost."
        figures.append(("Saving so far", units.money(plant.saving.mean), note))
    figures.append(("Tasks done on time", share_words(plant.compliance), _compliance_note(review)))
    return figures


def share_words(compliance: Compliance) -> str:
    return "Not known" if compliance.share is None else percent(round(compliance.share, 2))


def _compliance_note(review: Review) -> str:
    kept = review.plant.compliance
    if not kept.due:
        return "No task has been recorded, on a round or in the work orders."
    evidence, tasks = review.evidence, review.approval.tasks
    last = date_of(max(each[-1].day for each in evidence.done.values()))
    due = [row for row, each in enumerate(tasks) if each.first_due and each.first_due < last]
    unknown = [row for row in due if row not in review.compliance and evidence.is_wanted(row)]
    words = f"{kept.on_time:,} of {kept.due:,} due."
    return f"{words} Not counted, with no record at all: {counted(len(unknown), 'failure mode')}." if unknown else words


def standing_out(review: Review) -> str:
    """The machines whose count is outside the range had nothing changed, or far from its middle."""
    if len(review.machines) < 2:
        return ""
    sentences = []
    for verdict, word in (("better", "Fewer"), ("worse", "More")):
        machines = [each for each in review.machines if each.verdict == verdict]
        named = [f"{each.name} ({each.failures:,.0f} against {about(each.without_change.mean)})" for each in machines]
        if named:
            sentences.append(f"{word} failures than expected: {by_name(named)}.")
    furthest = review.machines[0]
    expected = furthest.without_change.mean
    is_far = abs(furthest.failures - expected) >= max(_MANY, expected / 4)
    if is_far and furthest.verdict not in ("better", "worse"):
        counts = f"{furthest.failures:,.0f} failures against about {about(expected)}"
        sentences.append(f"{furthest.name} had {counts}, which is within its usual ups and downs.")
    return " ".join(sentences)


def worse_than_planned(review: Review) -> str:
    worse = [each.name for each in review.modes if each.is_worse_than_planned]
    if not worse:
        return "No failure mode is doing worse than planned." if review.plant.is_watched else ""
    words = f"Worse than planned: {'; '.join(first_few(worse, 4))}."
    if review.worse_by_chance >= 0.5:
        words += f" Among so many, chance alone would put about {review.worse_by_chance:.0f} on this list."
    return words


def cautions(review: Review) -> list[str]:
    approval, evidence, notes = review.approval, review.evidence, []
    tasks = approval.tasks
    if not evidence.is_judged.any():
        return []
    if evidence.silent:
        notes.append(
            f"The orders of {by_name(evidence.silent)} stop, or are missing. Check that the export covers them, "
            "or retire them on the Equipment page."
        )
    for first, last in evidence.gaps:
        if last > evidence.since + 7 and first < evidence.until:
            days = f"{day_words(date_of(max(first, evidence.since)))} to {day_words(date_of(last - 1))}"
            notes.append(f"No export covers {days}, so those days are left out.")
    if approval.trend:
        notes.append(f"Failures were already {approval.trend} before the plan, and neither prediction allows for that.")
    typed = [
        review.names[row] for row, each in enumerate(tasks) if evidence.is_judged[row] and not each.baseline.is_recorded
    ]
    if typed and review.plant.is_watched:
        notes.append(f"'Had nothing changed' rests on typed rates, and not on records, for {by_name(typed)}.")
    unseen = [name for row, name in enumerate(review.names) if evidence.is_wanted(row) and not evidence.is_judged[row]]
    if unseen:
        notes.append(f"Left out, because no work orders are for their equipment: {by_name(unseen)}.")
    if approval.dispersion > 1.5:
        notes.append(
            f"Monthly failures have varied {figure(approval.dispersion, 2)} times as much as chance would make them. "
            "The ranges are wider to match."
        )
    return notes


def outcome_rows(outcomes: Sequence[Outcome], noun: str, units: Units) -> list[list[str]]:
    rows = [[noun, "Failures", "Had nothing changed", "As planned", "Verdict", "On time", "Saving so far"]]
    for each in outcomes:
        counts = f"{each.failures:,.0f}", count_words(each.without_change), count_words(each.planned)
        saving = units.money(each.saving and each.saving.mean)
        rows.append([each.name, *counts, verdict_words(each), share_words(each.compliance), saving])
    return rows


def verdict_words(outcome: Outcome) -> str:
    return "Worse than planned" if outcome.is_worse_than_planned else VERDICTS[outcome.verdict]


def range_words(name: str, predicted: Predicted) -> str:
    if name == "mean_delay":
        return f"{_DAYS.duration(predicted.mean)} ({figure(predicted.low, 2)} to {figure(predicted.high, 2)})"
    if name == "defect_rate":
        low, mean, high = (figure(_DAYS.year * each, 2) for each in predicted)
        return f"{mean} a year ({low} to {high})"
    return f"{predicted.mean:.0%} ({predicted.low:.0%} to {predicted.high:.0%})"


def set_by(update: Updated) -> str:
    return "Recorded" if update.is_recorded else "Not settled"


def evidence_words(lesson: Lesson) -> str:
    return listed(map(counted, (lesson.visits, lesson.finds, lesson.failures), ("inspection", "find", "failure")))


def prior_and_posterior(lesson: Lesson, rate: Updated) -> str:
    sentences = []
    for name, label, update in (
        ("defect_rate", "Its defects", rate),
        ("mean_delay", "Its warning time", lesson.inputs.get("mean_delay")),
    ):
        if update:
            sentences.append(
                f"{label}: {range_words(name, update.before)} before, and {range_words(name, update.after)} now."
            )
    return f"{' '.join(sentences)} That rests on {evidence_words(lesson)}, of '{lesson.topic}'."


def lesson_rows(lessons: Sequence[Lesson]) -> list[list[str]]:
    rows = [["Part", "Evidence", "Input", "Before", "After", "Now"]]
    for lesson in lessons:
        lead = [lesson.topic, evidence_words(lesson)]
        for name, update in lesson.inputs.items():
            if name in LEARNT:
                ranges = range_words(name, update.before), range_words(name, update.after)
                rows.append([*lead, LEARNT[name], *ranges, set_by(update)])
                lead = ["", ""]
    return rows


def learning_headline(lessons: Sequence[Lesson]) -> str:
    if not lessons:
        return "Nothing has been learnt yet: no inspection has been recorded."
    warnings = [each.inputs["mean_delay"] for each in lessons if "mean_delay" in each.inputs]
    recorded = sum(each.is_recorded for each in warnings)
    visits = counted(sum(each.visits for each in lessons), "inspection")
    finds = counted(sum(each.finds for each in lessons), "find")
    every = counted(len(warnings), "warning time")
    return f"After {visits} and {finds}, the plant's own records set {recorded:,} of {every}."


def round_headline(round_: Sequence[Due], monday: date) -> str:
    week = f"the week of {day_words(monday)}"
    if not round_:
        return f"Nothing is due in {week}."
    done, hours = sum(each.is_done for each in round_), sum(each.task.hours for each in round_)
    work = f" ({Units('hours').duration(hours)})" if hours else ""
    overdue = sum(each.is_overdue and not each.is_done for each in round_)
    late = f", and {overdue:,} overdue" if overdue else ""
    return f"{counted(len(round_), 'task')}{work} in {week}: {done:,} done{late}."


def task_text(due: Due) -> str:
    words = due.task.text or NAMES[due.task.task]
    times = round(1 / (due.task.frequency or 1))
    return f"{words}, {times} times a day" if times > 1 else words


def due_words(due: Due) -> str:
    day = f"{due.day:%a} {day_words(due.day, year=False)}"
    return f"Overdue since {day}" if due.is_overdue and not due.is_done else day


def by_route(round_: Sequence[Due]) -> Mapping[str, list[Due]]:
    routes: dict[str, list[Due]] = {}
    for each in round_:
        routes.setdefault(each.task.route, []).append(each)
    return routes
