"""Charts of a budget's split, and of what it earns."""

from collections.abc import Sequence

from forewarn.charts._colours import BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars, Dots, Level, Line, Mark, Point, Rule
from forewarn.decisions.budget import Answer, Budget, SpendingPlan, earnings, reliability_curve, wording
from forewarn.errors import InputError
from forewarn.units import Units, figure, percent

__all__ = ["answer_chart", "break_even_chart", "trade_off_chart"]

_MOST_BARS = 15
_RELIABILITY = "Line reliability (%)"


def _money(budget: Budget, title: str, units: Units) -> tuple[str, float]:
    """An axis title, and what to multiply budget units by."""
    return f"{title} ({units.money_name if budget.unit_value else 'units'})", budget.unit_value or 1.0


def _split(answer: Answer) -> Panel:
    plan, stages = answer.plan, answer.budget.stages
    ranked = sorted(range(len(stages)), key=lambda place: (place != plan.weakest, -plan.allocation[place]))
    shown = sorted(ranked[:_MOST_BARS])
    names = [f"{stages[place].name} (weakest)" if place == plan.weakest else stages[place].name for place in shown]
    bars = Bars(
        name="Units",
        colour=BLUE,
        legend=False,
        values=[plan.allocation[place] for place in shown],
        categories=names,
        labels=[f"{plan.allocation[place]:,} · {percent(plan.stage_reliabilities[place])}" for place in shown],
    )
    title = "Units and reliability by stage" if shown == sorted(ranked) else f"{len(shown)} of {len(stages)} stages"
    return Panel(title=title, x=Axis("Budget units", (0, 1.5 * max(plan.allocation))), y=Axis(""), marks=[bars])


def _prices(plans: Sequence[SpendingPlan]) -> list[str]:
    return [f"Price of labour {figure(plan.penalty)}" for plan in plans]


def _curve(answer: Answer) -> Panel:
    plan, plans = answer.plan, answer.trade_off
    budgets, best = reliability_curve(answer)
    name = "Best if labour were no object" if plan.penalty or answer.labour_binds else "Best for each budget"
    marks: list[Mark] = [Line(name=name, colour=BLUE, x=budgets, y=100 * best)]
    if answer.budget.question == "target":
        marks.append(Level(name="Target", colour=GREY, y=100 * answer.budget.target))
    if answer.unspent:
        marks.append(Rule(name="Budget", colour=GREY, x=answer.budget.budget))
    if len(plans) > 1:
        x = [each.spend for each in plans]
        y = [100 * each.reliability for each in plans]
        marks.append(Dots(name="Plans compared", colour=ORANGE, x=x, y=y, notes=_prices(plans), size=9))
    label = percent(plan.reliability)
    marks.append(Point(name="This plan", colour=VERMILION, x=plan.spend, y=100 * plan.reliability, label=label))
    x_axis = Axis("Budget units", (0, 1.02 * max(budgets[-1], plan.spend + (answer.unspent or 0))))
    return Panel(title="Reliability against budget", x=x_axis, y=Axis(_RELIABILITY, (0, 110)), marks=marks)


def answer_chart(answer: Answer, units: Units) -> Chart:
    return Chart(
        title=f"{answer.budget.name}: budget split",
        subtitle=wording.headline(answer, units),
        note=wording.ASSUMED_CURVE,
        panels=[_split(answer), _curve(answer)],
    )


def trade_off_chart(budget: Budget, plans: Sequence[SpendingPlan], units: Units) -> Chart:
    labour = [plan.labour for plan in plans]
    notes = _prices(plans)

    def panel(name: str, title: str, colour: str, values: list[float]) -> Panel:
        line = Line(name=name, colour=colour, x=labour, y=values, legend=False)
        dots = Dots(name=f"{name} of each plan", colour=colour, x=labour, y=values, notes=notes, legend=False, size=9)
        return Panel(title=f"{name} against labour", x=Axis("Labour"), y=Axis(title), marks=[line, dots])

    panels = [panel("Reliability", _RELIABILITY, BLUE, [100 * plan.reliability for plan in plans])]
    title, worth = _money(budget, "Profit", units)
    profits = [worth * plan.economics.profit for plan in plans if plan.economics]
    if profits:
        panels.append(panel("Profit", title, PURPLE, profits))
    subtitle = f"The plans at prices of labour from {figure(plans[0].penalty)} to {figure(plans[-1].penalty)}."
    return Chart(title=f"{budget.name}: labour trade-off", subtitle=subtitle, note=wording.ASSUMED_CURVE, panels=panels)


def break_even_chart(budget: Budget, plan: SpendingPlan, units: Units) -> Chart:
    idle = earnings(budget, 0, plan.spend)
    full = earnings(budget, 1, plan.spend)
    if not (idle and full and plan.economics):
        raise InputError(wording.profit_sentence(budget, plan, units))
    title, worth = _money(budget, "Money", units)
    ends = [0.0, 100.0]
    marks: list[Mark] = [
        Line(name="Revenue", colour=GREEN, x=ends, y=[0, worth * full.revenue]),
        Line(name="Cost of sales", colour=ORANGE, x=ends, y=[worth * idle.cost_of_sales, worth * full.cost_of_sales]),
        Level(name="Fixed cost", y=worth * budget.fixed_cost, dash="dot"),
        Rule(name="This plan", colour=VERMILION, x=100 * plan.reliability),
    ]
    even = plan.economics.break_even
    if even is not None:
        x, y = 100 * even, worth * even * full.revenue
        marks.append(Point(name="Break-even", colour=PURPLE, x=x, y=y, label=percent(even), shape="diamond"))
    y_axis = Axis(title, (0, 1.08 * worth * max(full.revenue, full.cost_of_sales)))
    return Chart(
        title=f"{budget.name}: break-even",
        subtitle=f"Spending {wording.spending(budget, plan.spend, units)}. "
        + wording.profit_sentence(budget, plan, units),
        note=wording.ASSUMED_COSTS,
        panels=[Panel(title="Break-even", x=Axis(_RELIABILITY, (0, 100)), y=y_axis, marks=marks)],
    )
