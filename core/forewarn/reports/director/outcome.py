"""Results so far, once a plan has been approved."""

from dataclasses import replace

from forewarn.charts.results import course_chart
from forewarn.reports.content import Figure, KeyFinding
from forewarn.reports.sections import Context
from forewarn.results import wording
from forewarn.results.review import Review
from forewarn.study import results


def review_in(context: Context) -> Review | None:
    approval = results.period_to_show(context.study)
    return results.review_of(context.study, approval) if approval else None


def finding(context: Context) -> KeyFinding | None:
    review = review_in(context)
    if review is None:
        return None
    figures = [Figure(*each) for each in wording.key_figures(review, context.units)]
    notes = [f"Approved on {wording.approved_words(review.approval)}.", wording.summary(review)]
    notes.append(wording.worse_than_planned(review))
    chart = course_chart(review, context.units)
    charts = []
    if chart:
        notes.append(chart.note)
        charts.append(replace(chart, title="Since the approval", subtitle="", note=""))
    return KeyFinding("Results so far", wording.headline(review), figures, charts, " ".join(filter(None, notes)))
