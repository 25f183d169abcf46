"""What the reader of a plan should know before trusting it."""

from forewarn.delay_time import wording as advice_wording
from forewarn.planning._candidate import UNDECIDED
from forewarn.planning._plan import Plan, PlannedAsset
from forewarn.planning._scheduled_plan import ScheduledPlan
from forewarn.planning.calendar_wording import by_name, overfull_note


def lacks_limit(asset: PlannedAsset) -> bool:
    limited = asset.inputs.max_interval is not None or asset.objective.max_breakdowns is not None
    return not limited and asset.status not in (*UNDECIDED, "required", "overridden")


def cautions(plan: Plan) -> list[str]:
    notes = [f"{each.name}: act now, because {each.emergency}." for each in plan.with_status("emergency")[:5]]
    for each in plan.contradicted[:5]:
        if each.agreement:
            clash = advice_wording.disagreement(each.agreement, plan.units)
            notes.append(f"{each.name}: {clash}. No saving is claimed for it.")
    groups = {
        "A failure can hurt people, and has no tolerable rate, so no task of today's is changed for {}. "
        "Enter a longest interval, or the most breakdowns a year.": [
            each.name for each in plan.with_status("needs_limit")
        ],
        "Nothing is changed until the inputs are settled on the Intervals page: {}.": [
            each.name for each in plan.with_status("needs_cost", "stops_plant") if each.interval
        ],
        "A failure can hurt people, but the interval is chosen on cost or downtime alone: {}. "
        "Enter a longest interval, or the most breakdowns a year.": [each.name for each in plan.having(_is_unguarded)],
        "Left out, because inspecting looks free: {}. Enter the inspection, early repair and breakdown costs.": [
            each.name for each in plan.with_status("needs_cost") if not each.interval
        ],
        "Left out, because the best interval would leave it stopped most of the time: {}. "
        "Check that the costs include lost production.": [
            each.name for each in plan.with_status("stops_plant") if not each.interval
        ],
        "Left out, because no interval keeps to the limits: {}. Ease them on the Intervals page.": [
            each.name for each in plan.with_status("limits_clash") if not each.interval
        ],
        "No task keeps to the limits, so today's stays until there is a redesign: {}.": [
            each.name for each in plan.with_status("limits_clash") if each.interval
        ],
        "No costs, so held at the best interval for downtime and left out of the money totals: {}.": [
            each.name for each in plan.with_status("no_costs")
        ],
        "No labour hours are entered for {}, so no hours are counted. Enter the hours that the task takes.": [
            each.name for each in plan.having(_lacks_hours)
        ],
        "No minimum inside the range of intervals, so at an end of it: {}.": [
            each.name for each in plan.with_status("at_bound")
        ],
        "Run to failure in spite of a longest interval, because inspection does not pay: {}. "
        "If the inspection is compulsory, give a limit on breakdowns.": [
            each.name for each in plan.with_status("run_to_failure") if each.inputs.max_interval
        ],
        "Taken to have no task today, and the saving is against that: {}.": [
            each.name for each in plan.having(_saves_against_no_task)
        ],
    }
    notes += [words.format(by_name(names)) for words, names in groups.items() if names]
    linked = [f"{each.name}: {notice}" for each in plan.having(_has_notices) for notice in each.notices]
    notes += linked[:3]
    if len(linked) > 3:
        notes.append(f"{len(linked) - 3:,} more linked inputs keep their typed values.")
    if isinstance(plan, ScheduledPlan):
        notes = _about_calendar(plan) + notes
    elif plan.gap > 1e-3 * plan.cost_per_year:
        notes.append(f"The search was cut short. A better plan could save at most {plan.units.money(plan.gap)} a year.")
    return notes


def _about_calendar(plan: ScheduledPlan) -> list[str]:
    notes = []
    if plan.has_limit and plan.schedule.overfull:
        notes.append(overfull_note(plan.schedule))
    too_long = [each.name for each in plan.too_long_for_a_week]
    if too_long:
        notes.append(f"Dropped, because one task takes more than a whole week's hours: {by_name(too_long)}.")
    late = [each.name for each in plan.past_their_limit]
    if late:
        notes.append(
            f"The days off are longer than the limits allow for {by_name(late)}. "
            "Add working days to the calendar, or arrange cover."
        )
    rushed = [each.name for each in plan.having(_is_rushed) if each.name not in late]
    if rushed:
        notes.append(
            f"The days off are longer than the best interval of {by_name(rushed)}. More working days would help."
        )
    return notes


def _is_rushed(asset: PlannedAsset) -> bool:
    """It is done every working day, and even that leaves it too long."""
    is_daily = asset.frequency is not None and asset.frequency <= 1
    return is_daily and (asset.interval or 0) > 1.5 * (asset.best_interval or 0)


def _is_unguarded(asset: PlannedAsset) -> bool:
    return asset.objective.must_inspect and lacks_limit(asset)


def _lacks_hours(asset: PlannedAsset) -> bool:
    return bool(asset.interval and not asset.task_hours)


def _saves_against_no_task(asset: PlannedAsset) -> bool:
    return bool(asset.saving and asset.interval_today is None)


def _has_notices(asset: PlannedAsset) -> bool:
    return bool(asset.notices)
