"""Page one for a whole plant."""

from dataclasses import replace
from textwrap import shorten

from forewarn.charts.plan import hours_chart, savings_chart
from forewarn.estimation.drafting import SavingRange
from forewarn.estimation.drafting.wording import range_words
from forewarn.planning import Plan, wording
from forewarn.planning.calendar_wording import by_name
from forewarn.reports.asset_summary import CONFIDENCE, RISK, SAVING, confidence, deciding_chart
from forewarn.reports.content import Figure, Summary
from forewarn.reports.sections import Context
from forewarn.reports.sections.sensitivity import given_ranges
from forewarn.risk.fmea.wording import shortened
from forewarn.study import Asset, Study, advice_for
from forewarn.units import Units, counted, percent

_HOURS = Units("hours").duration
_TO_DECIDE = {
    "emergency": "No routine interval answers today's conditions",
    "needs_limit": "A failure can hurt people, and has no limit",
    "limits_clash": "No interval keeps to the limits",
    "stops_plant": "The best interval would stop the asset most of the time",
    "needs_cost": "The cost of an inspection is missing",
}


def summarise(context: Context, first: Asset) -> Summary:
    """`first` is the asset that saves most."""
    study, plan = context.study, context.plan
    doubts = len(context.plan_cautions)
    explanation = wording.summary(plan)
    if doubts:
        named = "caution" if doubts == 1 else counted(doubts, "caution")
        explanation += f" Read this with the {named} under Assumptions."
    chart = savings_chart(plan)
    if chart is None:
        chart = hours_chart(plan) if plan.ideal_hours and plan.cost_per_year else deciding_chart(study, first)
    figures = (planned_work(plan), yearly_saving(plan, context.doing_less), _risk(plan), sureness(context, first))
    return Summary(wording.headline(plan), explanation.strip(), figures, chart)


def planned_work(plan: Plan) -> Figure:
    if not plan.hours_per_week:
        count = sum(each.interval is not None for each in plan.assets)
        return Figure("Assets with a task", f"{count:,} of {len(plan.assets):,}", "The plan counts no labour hours.")
    available = "" if plan.hours_available is None else f" Available: {_HOURS(plan.hours_available)}."
    today = f"Today: {_HOURS(plan.today_hours)}." if plan.today_hours else ""
    return Figure("Planned work", f"{_HOURS(plan.hours_per_week)} a week", f"{today}{available}".strip())


def yearly_saving(plan: Plan, doing_less: str) -> Figure:
    if plan.saving is None and plan.contradicted:
        return Figure(SAVING, "Not claimed", "The model does not give the breakdowns that were recorded.")
    if plan.saving is None:
        return Figure(SAVING, "Not known", "No asset has costs both for today and for the plan.")
    if plan.saving < 0:
        return Figure(SAVING, "None", f"The plan costs {plan.units.money(-plan.saving)} a year more than today.")
    count = sum(each.saving is not None for each in plan.assets)
    note = f"In the cost of risk (inspections, repairs, breakdowns and harm) of {counted(count, 'asset')}."
    return Figure(SAVING, plan.units.money(plan.saving), doing_less or note)


def _risk(plan: Plan) -> Figure:
    for status, why in _TO_DECIDE.items():
        names = [each.name for each in plan.assets if each.status == status]
        if names:
            return Figure(RISK, f"Decide now on {counted(len(names), 'asset')}", f"{why}: {by_name(names, 2)}.")
    if plan.short_of_hours:
        return Figure(RISK, "Too few hours", "The assets' limits cannot all be kept.")
    worst = max(plan.assets, key=lambda each: each.cost or 0)
    if not worst.cost:
        return Figure(RISK, "Not known", "No asset has costs.")
    share = percent(worst.cost / plan.cost_per_year)
    note = f"Its cost of risk is {plan.units.money(worst.cost)} a year, {share} of the plant's."
    dropped = sum(each.status == "dropped" for each in plan.assets)
    if dropped:
        note += f" The plan lets {counted(dropped, 'asset')} worth a task run to failure."
    return Figure(RISK, short_name(worst.name), note)


def short_name(name: str) -> str:
    """Cut between words where it can be: 'Pump 1…' would pass for another machine than Pump 16."""
    words = shorten(name, 40, placeholder=" …")
    return words if len(words) > 20 else shortened(name, 40)


def sureness(context: Context, first: Asset) -> Figure:
    if context.saving_range:
        return _range(context.saving_range, context.plan)
    return _confidence(context.study, first)


def _range(sure: SavingRange, plan: Plan) -> Figure:
    note = f"The yearly saving, nine times in ten. {sure.on_assumed_warning:.0%} of it rests on assumed warning times."
    return Figure(CONFIDENCE, range_words(sure, plan.units), note)


def _confidence(study: Study, asset: Asset) -> Figure:
    advice = advice_for(study, asset.setup)
    if advice.undecided or not given_ranges(study, asset):
        note = f"The total rests on single estimates. There is no range for {asset.name}, first in the plan."
        return Figure(CONFIDENCE, "Not assessed", note)
    found = confidence(study, asset, advice)
    return replace(found, note=f"For {asset.name} alone, not the total. {found.note}")
