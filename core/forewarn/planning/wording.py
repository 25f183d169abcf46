"""A plan in words and text tables, for the page, the command and the report."""

from collections import Counter
from collections.abc import Sequence

from forewarn.planning._candidate import UNDECIDED, Status
from forewarn.planning._cautions import cautions, lacks_limit
from forewarn.planning._optimiser import HANDY
from forewarn.planning._plan import Plan, PlannedAsset
from forewarn.planning._scheduled_plan import ScheduledPlan
from forewarn.planning.calendar_wording import by_name, frequency_words
from forewarn.planning.task_inputs import TIMED
from forewarn.planning.task_wording import NAMES
from forewarn.units import Units, counted, figure, listed

__all__ = [
    "STATUS",
    "asset_rows",
    "beside",
    "cautions",
    "every",
    "handy_intervals",
    "headline",
    "hours_rows",
    "lacks_limit",
    "planned_words",
    "shortfall",
    "status_rows",
    "summary",
    "total_rows",
]

STATUS: dict[Status, str] = {
    "best": "At its best",
    "at_bound": "At end of range",
    "handy": "Handy interval",
    "joint": "Joint",
    "stretched": "Stretched",
    "dropped": "Dropped",
    "run_to_failure": "Run to failure",
    "no_costs": "No costs",
    "for_safety": "For safety",
    "required": "Required",
    "overridden": "Overridden",
    "needs_limit": "Needs a limit",
    "needs_cost": "Needs costs",
    "stops_plant": "Mostly stopped",
    "limits_clash": "Limits clash",
    "emergency": "Act now",
}
_MEANINGS: dict[Status, str] = {
    "best": "At the interval that costs least, of those that the plan may use.",
    "at_bound": "Its cost has no minimum inside its range of intervals, so it gets the nearer end.",
    "handy": "Moved to a handy interval.",
    "joint": "Inspected together with others, at the frequency that suits the group.",
    "stretched": "Given fewer hours than is best, because the hours save more elsewhere.",
    "dropped": "Worth a task at its best interval, but run to failure in this plan.",
    "run_to_failure": "Each task costs more than it saves, however many hours there are.",
    "no_costs": "Held at its best interval for downtime, and left out of the money totals.",
    "for_safety": "No task pays, but a failure can hurt people. It gets the cheapest that is allowed.",
    "required": "Required by law, an insurer or a warranty, so it keeps at least that frequency.",
    "overridden": "Someone chose this task, and said why on the Intervals page.",
    "needs_limit": "A failure can hurt people. Until it has a tolerable rate, today's task stays.",
    "needs_cost": "The cost of its task is missing. It is left out of the money totals.",
    "stops_plant": "Its best interval would mostly stop it. It is left out of the money totals.",
    "limits_clash": "No task keeps to its limits: redesign it, or ease them. It is left out of the money totals.",
    "emergency": "No routine interval answers today's conditions. It is left out of the money totals.",
}


def _hours(value: float) -> str:
    return Units("hours").duration(value)


def every(asset: PlannedAsset, units: Units) -> str:
    if asset.frequency:
        return frequency_words(asset.frequency)
    return "–" if asset.interval is None else handy_name(asset.interval, units)


def planned_words(plan: Plan, value: float) -> str:
    """For an asset's frequency if the plan has those, and otherwise for its interval."""
    return frequency_words(value) if isinstance(plan, ScheduledPlan) else handy_name(value, plan.units)


def handy_name(interval: float, units: Units) -> str:
    """'1 week' for 7 days. An interval that is not a handy one is given in the study's unit."""
    for name, hours in HANDY.items():
        if abs(interval * units.hours / hours - 1) < 1e-9:
            return name if name[0].isdigit() else f"1 {name}"
    return units.duration(interval)


def _today(asset: PlannedAsset, units: Units) -> str:
    interval = asset.interval_today
    return units.duration(interval) if interval else "No task"


def shortfall(plan: Plan) -> str:
    """For a plan that is short of hours."""
    needy = sorted((each for each in plan.assets if each.hours_per_week), key=lambda each: -each.hours_per_week)
    names = by_name([f"{each.name} ({_hours(each.hours_per_week)})" for each in needy])
    least = plan.least_hours
    if float(f"{least:.3g}") < least:  # rounded up, so that typing the figure in is enough
        least *= 1.005
    without_handy = "do without handy intervals, " if plan.handy else ""
    words = (
        f"The assets that cannot be dropped need at least {_hours(least)} a week: {names}. Allow more hours, "
        f"{without_handy}ease their limits or longest intervals, or enter missing costs."
    )
    if isinstance(plan, ScheduledPlan):
        for crew in plan.crews:
            if crew.is_short and len(plan.crews) > 1:
                words += f" {crew.name or 'The other trades'}: {_hours(crew.least_hours)} against {figure(crew.limit)}."
    if any(each.objective.must_inspect for each in needy):
        words += " A failure that can hurt people is never dropped, and is stretched only up to a limit that you give."
    return words


def headline(plan: Plan) -> str:
    if plan.short_of_hours and isinstance(plan, ScheduledPlan) and len(plan.crews) > 1:
        short = [crew.name or "the other trades" for crew in plan.crews if crew.is_short]
        return f"Too few hours: the limits cannot be kept with those of {listed(short)}."
    if plan.short_of_hours:
        return f"Too few hours: the limits cannot be kept with {_hours(plan.hours_available or 0)} a week."
    count = plan.task_count
    if plan.contradicted and plan.saving is None:
        return f"The model disagrees with the records of {_contradicted(plan)}, so no saving is claimed."
    assets = counted(len(plan.assets), "asset")
    if count:
        doing = _tasks(plan, count, assets)
        if plan.hours_per_week:
            doing += f" in {_hours(plan.hours_per_week)} a week"
    else:
        undecided = [each.name for each in plan.assets if each.status in UNDECIDED]
        doing = "Plan no routine tasks"
        if undecided:
            doing = f"There is no plan until you decide about {by_name(undecided)}"
    if plan.saving is None or not count:
        return f"{doing}."
    money = plan.units.money(abs(plan.saving))
    return f"{doing}: that saves {money} a year." if plan.saving >= 0 else f"{doing}: {money} a year more than today."


def beside(scheduled: ScheduledPlan, shown: Plan) -> str:
    """For a calendar that stands next to a plan whose hours fit only on average."""
    if isinstance(shown, ScheduledPlan):
        return ""
    return f"The calendar has a plan of its own, at frequencies that it can keep. {headline(scheduled)}"


def _tasks(plan: Plan, count: int, assets: str) -> str:
    """'Inspect 12, replace 3 and test 1 of 20 assets'."""
    counts = {task: int((plan.results.task == task).sum()) for task in TIMED}
    parts = [f"{task} {number:,}" for task, number in counts.items() if number]
    words = f"{listed(parts)} of {assets}"
    if len(parts) == 1 and count == len(plan.assets):
        words = f"{parts[0].split()[0]} {assets}"
    return words[0].upper() + words[1:]


def _contradicted(plan: Plan) -> str:
    return by_name([each.name for each in plan.contradicted])


def summary(plan: Plan) -> str:
    if plan.short_of_hours:
        return f"{shortfall(plan)} The plan shown is the leanest that keeps to them."
    money = plan.units.money
    sentences = []
    if plan.contradicted and plan.saving is not None:
        sentences.append(f"That leaves out {_contradicted(plan)}, whose records the model disagrees with.")
    if any(each.cost is not None for each in plan.assets):
        sentences.append(f"The total cost of risk is {money(plan.cost_per_year)} a year.")
    if plan.tight:
        worth = plan.hour_worth
        sentences.append(
            f"One more hour a week would save {money(worth)} a year."
            if worth > 0
            else "One more hour a week would not lower it."
        )
        if isinstance(plan, ScheduledPlan):
            sentences.append(f"The best frequencies would take {_hours(plan.ideal_hours)} in an average week.")
        else:
            sentences.append(f"More than {_hours(plan.ideal_hours)} would be no use.")
    elif plan.hours_per_week:
        spare = (plan.hours_available or 0) - plan.hours_per_week
        about_spare = f": {figure(spare)} a week are spare" if spare > 0 else ""
        sentences.append(f"More hours would save nothing{about_spare}.")
    if _little_changes(plan):
        sentences.append("Today's intervals are within 10% of these, which is close enough to keep them.")
    elif plan.today_hours:
        sentences.append(f"Today's intervals take {_hours(plan.today_hours)} a week.")
    return " ".join(sentences)


def _little_changes(plan: Plan) -> bool:
    """As on the Intervals page. A plan short of hours may need even a small change."""
    fits = plan.hours_available is None or plan.today_hours <= plan.hours_available
    return fits and plan.task_count > 0 and bool(plan.answers.to(_is_close_to_today).all())


def _is_close_to_today(asset: PlannedAsset) -> bool:
    """Never for an asset with limits, which may need even a small change."""
    inputs = asset.inputs
    today = inputs.current_interval
    if asset.task in ("replace", "test") or asset.tasks.replacement_interval:
        return False
    if asset.status == "run_to_failure" and not today:
        return True
    if not today or not asset.interval or asset.objective.has_limits:
        return False
    workable = (inputs.min_interval or 0) <= today <= (inputs.max_interval or today)
    return workable and 1 / 1.1 <= today / asset.interval <= 1.1


def asset_rows(plan: Plan, most: int | None = None) -> list[list[str]]:
    """Ranked by saving."""
    units = plan.units
    return [
        ["Asset", "Task", "Status", "Today", "Best", "Planned", "Hours a week", "Cost a year", "Saving a year"],
        *(
            [
                each.name,
                NAMES[each.task],
                STATUS[each.status],
                _today(each, units),
                units.duration(each.best_interval),
                every(each, units),
                figure(each.hours_per_week),
                units.money(each.cost),
                units.money(each.saving),
            ]
            for each in plan.ranked[:most]
        ),
    ]


def total_rows(plan: Plan) -> list[list[str]]:
    """Today, the plan, and the plan with hours to spare."""
    money = plan.units.money
    rows = [["", "Hours a week", "Cost a year"]]
    if plan.today_cost is not None:
        rows.append(["Today", figure(plan.today_hours), money(plan.today_cost)])
    rows.append(["This plan", figure(plan.hours_per_week), money(plan.cost_per_year)])
    if plan.tight:
        rows.append(["No limit", figure(plan.ideal_hours), money(plan.ideal_cost)])
    return rows


def hours_rows(plan: Plan, count: int = 9) -> list[list[str]]:
    """Some points of the curve of cost against hours."""
    hours, costs = plan.curve
    picked: Sequence[int] = sorted({round(step * (len(hours) - 1) / (count - 1)) for step in range(count)})
    money = plan.units.money
    rows = [["Hours a week", "Cost a year", "Each extra hour a week saved, a year"]]
    for before, at in zip([None, *picked], picked, strict=False):
        worth = None if before is None else (costs[before] - costs[at]) / (hours[at] - hours[before])
        rows.append([figure(hours[at]), money(costs[at]), money(worth)])
    return rows


def status_rows(plan: Plan) -> list[list[str]]:
    counts = Counter(plan.results.status.tolist())
    return [
        ["Status", "Assets", "Meaning"],
        *([STATUS[status], f"{counts[status]:,}", words] for status, words in _MEANINGS.items() if counts[status]),
    ]


def handy_intervals() -> str:
    return listed((name if name[0].isdigit() else f"a {name}" for name in HANDY), "or")
