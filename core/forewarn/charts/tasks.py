"""A failure mode's tasks on one chart: what each costs in a year, against its interval."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, floor, log10

import numpy as np

from forewarn.charts._axes import points_along, round_up
from forewarn.charts._colours import COLOURS, SKY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Line, Mark, Point, Rule
from forewarn.planning import task_wording
from forewarn.planning.task_choice import TaskChoice
from forewarn.planning.task_inputs import TimedKind
from forewarn.study.task_comparison import TaskComparison
from forewarn.units import Units

__all__ = ["TASK_COLOURS", "tasks_chart"]

# An inspection's curve is its total cost of risk. The others keep clear of the criteria's colours.
TASK_COLOURS: dict[str, str] = {"inspect": COLOURS["total"], "replace": VERMILION, "test": SKY}

_POINTS = 160
_MOST_LINEAR = 8  # times the cheapest. Over a wider range of costs, a linear axis flattens the curves that matter.


def tasks_chart(name: str, found: TaskComparison, units: Units, held: Panel | None = None) -> Chart | None:
    """None without the cost of a breakdown. In a drag, the axes of `held` stay while they have room for the answer."""
    choice, kinds = found.choice, found.kinds
    if choice.unchecked_cost is None and not kinds:
        return None
    x_axis = _interval_axis(found, kinds, units, held)
    points = [*_today(choice, units), *_best_points(choice, units)]
    y_axis = _cost_axis(choice, points, units, held)
    marks = _run_to_failure(found, x_axis)
    for task in kinds:
        marks += _curve(found, task, x_axis)
    marks += [Rule(name="Today", x=each.interval) for each in choice.today if each.interval]
    panel = Panel(title="Total cost of risk, by task", x=x_axis, y=y_axis, marks=marks)
    points = [_label_placed(each, choice, panel) for each in points]
    return Chart(
        title=f"{name}: which task",
        subtitle=task_wording.headline(choice, units),
        note=task_wording.reason(choice, units),
        panels=[replace(panel, marks=[*marks, *points])],
    )


def _interval_axis(found: TaskComparison, kinds: Sequence[TimedKind], units: Units, held: Panel | None) -> Axis:
    choice = found.choice
    marked = [each.interval for each in (choice.chosen, *choice.options, *choice.today) if each.interval]
    if held and held.x.limits:
        low, high = held.x.limits
        if all(low <= each <= high for each in marked):
            return held.x
        marked += [2 * low, high / 2]
    if "inspect" in kinds:
        marked.append(choice.candidate.inputs.mean_delay)
    if "replace" in kinds or not marked:
        marked.append(found.mean_life)
    limits = 10.0 ** floor(log10(min(marked) / 2)), 10.0 ** ceil(log10(2 * max(marked)))
    what = "Interval, or age at replacement" if "replace" in kinds else "Interval"
    return Axis(f"{what} ({units.time})", limits, log=True)


def _cost_axis(choice: TaskChoice, points: Sequence[Point], units: Units, held: Panel | None) -> Axis:
    """The climb towards short intervals runs off the top."""
    title = f"{units.money_name} a year"
    costs = [each for each in (choice.unchecked_cost, *(point.y for point in points)) if each] or [1.0]
    lowest, highest = min(costs), max(costs)
    is_log = highest > _MOST_LINEAR * lowest
    if held and held.y.limits:
        bottom, top = held.y.limits
        if bottom <= (choice.chosen.cost or lowest) <= top:
            return held.y
        is_log = held.y.log
    if is_log:
        return Axis(title, (round_up(lowest) / 3, round_up(1.5 * highest)), log=True)
    return Axis(title, (0.0, round_up(1.25 * highest)))


def _run_to_failure(found: TaskComparison, axis: Axis) -> list[Mark]:
    cost = found.choice.unchecked_cost
    if cost is None or axis.limits is None:
        return []
    name = "Run to failure" if found.choice.today else "Run to failure, as today"
    if found.may_fail:
        return [Line(name=name, x=axis.limits, y=[cost, cost], width=2)]
    return [Line(name=f"{name} (not allowed)", x=axis.limits, y=[cost, cost], dash="dot", width=1.2)]


def _curve(found: TaskComparison, task: TimedKind, axis: Axis) -> list[Mark]:
    """Faint where it breaks a limit."""
    name, colour = task_wording.NAMES[task], TASK_COLOURS[task]
    intervals = points_along(axis, _POINTS)
    allowed = found.allowed(task)
    is_allowed = np.zeros(len(intervals), bool)
    is_faint = ~is_allowed
    if allowed:
        shortest, longest = allowed
        # With the ends themselves, the two parts of the curve meet.
        intervals = np.union1d(intervals, np.clip(allowed, intervals[0], intervals[-1]))
        is_allowed = (shortest <= intervals) & (intervals <= longest)
        is_faint = (intervals <= shortest) | (longest <= intervals)
    costs = found.costs(task, intervals)
    marks: list[Mark] = []
    if is_allowed.any():
        marks.append(Line(name=name, colour=colour, x=intervals[is_allowed], y=costs[is_allowed]))
    if not is_allowed.all():
        faint = np.where(is_faint, costs, np.nan)
        marks.append(
            Line(name=f"{name}, outside its limits", colour=colour, dash="dot", width=1.2, x=intervals, y=faint)
        )
    return marks


def _best_points(choice: TaskChoice, units: Units) -> list[Point]:
    points = []
    for task, interval, cost in choice.options:
        if interval and cost is not None:
            label = units.duration(interval)
            points.append(
                Point(name="Best", colour=TASK_COLOURS[task], x=interval, y=cost, label=label, label_below=True)
            )
    task, interval, cost = choice.chosen
    if choice.status == "overridden" and interval and cost is not None:
        points.append(Point(name="Override", colour=TASK_COLOURS[task], shape="ring", x=interval, y=cost))
    return points


def _today(choice: TaskChoice, units: Units) -> list[Point]:
    interval = choice.today[0].interval if choice.today else None
    cost = choice.today_cost
    if interval is None or cost is None:
        return []
    return [Point(name="Today", legend=False, shape="diamond", x=interval, y=cost, label=f"Today: {units.money(cost)}")]


def _label_placed(point: Point, choice: TaskChoice, panel: Panel) -> Point:
    """Today's label goes under a curve that climbs on the label's side, unless the best's label is close."""
    if point.name != "Today":
        return point
    task = choice.today[0].task
    best = next((each.interval for each in choice.options if each.task == task), None)
    if best is None:
        return point
    if panel.label_side(point) == "right":
        return replace(point, label_below=point.x > 3 * best)
    return replace(point, label_below=point.x < best / 3)
