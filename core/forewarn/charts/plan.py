"""Charts of an inspection plan."""

import numpy as np

from forewarn.charts._colours import COLOURS, GREY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars, Line, Mark, Point, Rule
from forewarn.planning import Plan, ScheduledPlan, wording
from forewarn.units import figure

__all__ = ["hours_chart", "savings_chart"]


def hours_chart(plan: Plan) -> Chart:
    hours, costs = plan.curve
    colour = COLOURS["total"]
    money = plan.units.money
    today = plan.today_cost
    reach = 1.12 * max(plan.ideal_hours, plan.today_hours if today else 0) or 1.0
    name = "If hours had only to fit on average" if isinstance(plan, ScheduledPlan) else "Best plan for the hours"
    marks: list[Mark] = [Line(name=name, colour=colour, x=np.append(hours, reach), y=np.append(costs, costs[-1]))]
    # Where the plan takes all the hours, the rule would only strike through its label.
    limit = plan.hours_available
    if limit is not None and limit <= reach and abs(limit - plan.hours_per_week) > reach / 50:
        marks.append(Rule(name="Hours available", x=limit))
    if today is not None:
        marks.append(Point(name="Today", colour=GREY, x=plan.today_hours, y=today, shape="ring", label=money(today)))
    cost = plan.cost_per_year
    marks.append(
        Point(name="This plan", colour=colour, x=plan.hours_per_week, y=cost, label=money(cost), label_below=True)
    )
    top = 1.1 * max(costs.max(), cost, today or 0) or 1.0
    x_axis = Axis("Hours a week", (0, reach))
    y_axis = Axis(f"Cost of risk ({plan.units.money_name} a year)", (0, top))
    return Chart(
        title="Cost against hours of work",
        subtitle=wording.headline(plan),
        note=f"The limits need at least {figure(plan.least_hours)} hours a week." if plan.least_hours else "",
        panels=[Panel(title="", x=x_axis, y=y_axis, marks=marks)],
    )


def savings_chart(plan: Plan, most: int = 15) -> Chart | None:
    """The largest changes from today, either way. None if no asset has a saving."""
    known = [(each.saving, each.name) for each in plan.assets if each.saving is not None]
    shown = sorted(sorted(known, key=lambda each: -abs(each[0]))[:most], reverse=True)
    if not shown:
        return None
    values = [saving for saving, _ in shown]
    bars = Bars(
        name="Saving a year",
        colour=COLOURS["total"] if max(values) > 0 else VERMILION,
        legend=False,
        categories=[name for _, name in shown],
        values=values,
        labels=[plan.units.money(each) for each in values],
    )
    low, high = min(0.0, *values), max(0.0, *values)
    room = 0.15 * (high - low) or 1.0  # for the labels
    left = low - room if low < 0 else low
    axis = Axis(f"Saving against today ({plan.units.money_name} a year)", (left, high + room))
    return Chart(
        title="Where the saving comes from",
        subtitle=f"The {len(shown)} largest changes, of {len(known):,} assets." if len(known) > most else "",
        panels=[Panel(title="", x=axis, y=Axis(""), marks=[bars])],
    )
