"""Failures since a plan was approved against both predictions, and an input before and after the findings."""

from collections.abc import Mapping, Sequence

import numpy as np

from forewarn.charts._colours import BLUE, GREY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Dots, Line, Mark, Ribbon
from forewarn.results import wording
from forewarn.results.forecast import Predicted
from forewarn.results.learning import Updated
from forewarn.results.review import Review, RunningTotals
from forewarn.results.stored import moment_of
from forewarn.units import Units

__all__ = ["course_chart", "learning_chart"]

_MOST_STEPS = 400
_AHEAD = 91  # days, at least, while there is no verdict
_TITLES = {
    "mean_delay": ("Warning time (days)", 1),
    "detection_probability": ("Chance of finding (%)", 100),
    "defect_rate": ("Defects a year", 365),
}


def course_chart(review: Review, units: Units) -> Chart | None:
    """While it is too early, the predictions run on to when they will have parted."""
    if not review.evidence.is_judged.any():
        return None
    until = None
    if review.plant.verdict == "too_early":
        until = max(moment_of(review.known_by) if review.known_by else 0, review.evidence.since + _AHEAD)
    reach = review.evidence.until
    panels = [_panel("Failures", "Running total", review.course(until=until), reach, counts=True)]
    if any(each.baseline.cost for each in review.approval.tasks):
        course = review.course(in_money=True, until=until)
        panels.append(_panel("Their cost", f"Running total ({units.money_name})", course, reach, counts=False))
    return Chart(
        title="Since the plan was approved",
        subtitle=wording.headline(review),
        note="Each band holds its prediction nine times in ten.",
        panels=panels,
    )


def _panel(title: str, axis: str, course: RunningTotals, reach: float, *, counts: bool) -> Panel:
    marks = [
        *_prediction("Had nothing changed", GREY, course, course.without_change),
        *_prediction("As planned", BLUE, course, course.planned),
    ]
    start = course.moments[0]
    if reach > start:
        kept = np.unique(np.linspace(0, len(course.times) - 1, min(len(course.times), _MOST_STEPS)).astype(int))
        times = course.times[kept]
        totals = np.append(0, course.actual[kept])
        x = np.concatenate([[start], np.repeat(times, 2), [reach]])
        marks.append(Line(name="Actual", colour=VERMILION, x=x, y=np.repeat(totals, 2)))
    top = max(course.without_change[-1].high, course.planned[-1].high, course.actual.max(initial=1))
    x_axis = Axis("", (start, course.moments[-1]), dates=True)
    return Panel(title=title, x=x_axis, y=Axis(axis, (0, 1.05 * top), counts=counts), marks=marks)


def _prediction(name: str, colour: str, course: RunningTotals, predicted: Sequence[Predicted]) -> list[Mark]:
    low, mean, high = np.array(predicted).T
    return [
        Ribbon(name=f"{name}: range", colour=colour, x=course.moments, low=low, high=high, legend=False),
        Line(name=name, colour=colour, x=course.moments, y=mean, dash="dash", width=2),
    ]


def learning_chart(name: str, updates: Mapping[str, Updated]) -> Chart:
    panels = []
    for input_name, (title, scale) in _TITLES.items():
        if input_name not in updates:
            continue
        update = updates[input_name]
        marks: list[Mark] = []
        for height, label, colour, each in ((1, "Before", GREY, update.before), (0, "After", BLUE, update.after)):
            low, middle, high = (scale * value for value in each)
            marks.append(Line(name=label, colour=colour, x=[low, high], y=[height, height], width=5, legend=False))
            marks.append(Dots(name=label, colour=colour, x=[middle], y=[height], size=13, legend=False))
        reach = 1.08 * scale * max(update.before.high, update.after.high)
        y_axis = Axis("", (-0.6, 1.6), categories=("After", "Before"))
        panels.append(Panel(title="", x=Axis(title, (0, reach)), y=y_axis, marks=marks))
    return Chart(
        title=f"{name}: before and after the findings",
        note="Each bar holds the true value nine times in ten.",
        panels=panels,
        height=220,
        across=3,
    )
