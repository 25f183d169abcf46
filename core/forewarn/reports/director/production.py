"""OEE and TPM. They are findings unless the study has a plan, behind which they are in the appendix."""

from forewarn.charts import oee as oee_charts
from forewarn.charts import tpm as tpm_charts
from forewarn.charts.report import Bar, bars_chart
from forewarn.reports.content import Figure, KeyFinding, ReportTable
from forewarn.reports.plan_summary import short_name
from forewarn.reports.sections import Context
from forewarn.study.tpm import review_of
from forewarn.tpm import oee
from forewarn.tpm.oee import wording as oee_words
from forewarn.tpm.programme import ProgrammeReview
from forewarn.tpm.programme import wording as tpm_words
from forewarn.units import figure, percent

_MOST_ROWS = 6


def whole_period(context: Context) -> oee.Filter | None:
    """None if no shift is recorded."""
    period = context.ledger.period if context.study.has_records else None
    return oee.Filter(start=period[0], end=period[1]) if period else None


def own_review(context: Context) -> ProgrammeReview | None:
    study = context.study
    if study.programme is None or study.borrows_programme:
        return None
    return review_of(study, lambda: context.ledger)


def oee_finding(context: Context) -> KeyFinding | None:
    period = None if context.plan_leads else whole_period(context)
    if period is None or period.start is None or period.end is None:
        return None
    ledger, target = context.ledger, context.study.plant.target
    found = oee.totals(ledger, period)
    meanings = {
        "availability": "Of the scheduled time was run.",
        "performance": "Of the ideal speed, while running.",
        "quality": "Of the output was good.",
    }
    figures = []
    for name, meaning in meanings.items():
        if getattr(found, name) is not None:
            figures.append(Figure(oee_words.FACTORS[name], percent(getattr(found, name)), meaning))
    by = oee.usual_step((period.end - period.start).days)
    chart = oee_charts.trend_chart(oee.rollup(ledger, by, period), by, target)
    note = f"From the shift records, {oee_words.period_name(period.start, period.end)}."
    return KeyFinding("OEE", oee_words.headline(found, target), figures, [chart], note)


def losses_finding(context: Context) -> KeyFinding | None:
    period = None if context.plan_leads else whole_period(context)
    if period is None:
        return None
    found = oee.totals(context.ledger, period)
    title = oee_words.largest(found, context.units)
    if not title:
        return None
    bars = []
    for loss, minutes in oee_words.known_losses(found).items():
        bars.append(Bar(oee.LOSSES[loss], minutes / 60, f"{oee_words.hours(minutes)} h"))
    machines = oee.rollup(context.ledger, "machine", period)
    ranked = sorted(machines, key=lambda name: (machines[name].oee is None, machines[name].oee))
    worst = {each.machine: oee.LOSSES[each.loss] for each in oee.worst_losses(context.ledger, period)}
    rows = []
    for name in ranked[:_MOST_ROWS]:
        label = short_name(oee_words.group_name(name, "machine"))
        rows.append([label, percent(machines[name].oee), worst.get(name, "–")])
    table = ReportTable("The lowest OEE first", ["Machine", "OEE", "Largest loss"], rows)
    chart = bars_chart("Time lost, by cause", "Hours", bars)
    return KeyFinding("Losses", title, (), [chart, table], oee_words.money_note(found))


def tpm_finding(context: Context) -> KeyFinding | None:
    review = None if context.plan_leads else own_review(context)
    if review is None:
        return None
    programme, steps = review.programme, review.completion
    figures = [Figure("Steps done", f"{steps.done} of {steps.of}", f"Overdue: {len(review.overdue_steps)}.")]
    scores = [each.five_s for each in programme.workplaces if each.five_s is not None]
    if scores:
        figures.append(Figure("5S", f"{figure(sum(scores) / len(scores), 2)} of 5", "The mean of the machines."))
    needed = sum(each.needed for each in programme.courses)
    if needed:
        filled = sum(min(each.trained, each.needed) for each in programme.courses)
        figures.append(Figure("Training", f"{filled / needed:.0%}", f"{filled:,} of {needed:,} places completed."))
    notes = [tpm_words.countermeasures(review), tpm_words.overdue(review)]
    if programme.synthetic:
        notes.append(tpm_words.SYNTHETIC)
    exhibit = _countermeasures(review) or tpm_charts.steps_chart(review)
    return KeyFinding("TPM", f"TPM: {tpm_words.headline(review)}.", figures, [exhibit], " ".join(filter(None, notes)))


def _countermeasures(review: ProgrammeReview) -> ReportTable | None:
    judged = [each for each in review.effects if each.saved is not None]
    judged.sort(key=lambda each: -(each.saved or 0))
    rows = []
    for each in judged[:_MOST_ROWS]:
        names = map(short_name, (each.countermeasure.name, each.countermeasure.machine))
        rows.append([*names, figure(each.before), figure(each.after)])
    headers = ["Countermeasure", "Machine", "Before", "After"]
    return ReportTable("The largest falls, in minutes lost an hour", headers, rows) if rows else None
