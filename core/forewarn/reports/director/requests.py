"""What we ask for, with owners and dates. Neither is ever made up."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from forewarn.planning import Plan, PlannedAsset
from forewarn.planning.calendar_wording import by_name
from forewarn.reports.content import Figure, KeyFinding, ReportTable
from forewarn.reports.director import production, risks
from forewarn.reports.director._tasks import changes_in, todays_intervals
from forewarn.reports.plan_summary import short_name
from forewarn.reports.sections import Context
from forewarn.risk.fmea.wording import shortened
from forewarn.study.actions import Action, actions_of
from forewarn.study.report_settings import Assignment
from forewarn.study.results import Difference
from forewarn.tpm.programme.wording import STEP_NAMES, day
from forewarn.units import Units, counted, listed

OWN = "own"  # the key of the request in the author's own words
NOT_SET = "Not set"
_NONE_TODAY = "None is recorded today."
_MOST_ROWS = 7
_LEAST_HOURS = 0.05  # a week; a smaller change is no request
_WHOLE_HOURS = 4  # above this, hours are asked for in whole numbers
_HOURS = Units("hours").duration


class Request(NamedTuple):
    key: str  # under which its owner and date are stored
    text: str
    gist: str  # as it would follow 'We ask for'; blank if it is not for the title


def of_the_plan(context: Context) -> list[Request]:
    """What the plan needs before it can start."""
    if not context.plan_leads:
        return []
    return [*_urgent(context.plan), *_approval(context), *_safety(context)]


def _urgent(plan: Plan) -> Iterator[Request]:
    names = [short_name(each.name) for each in plan.with_status("emergency")]
    if names:
        yield Request("urgent", f"Act now on {by_name(names, 2)}: no routine task is enough.", "action now")


def _approval(context: Context) -> Iterator[Request]:
    plan = context.plan
    if plan.contradicted:
        names = by_name([short_name(each.name) for each in plan.contradicted], 2)
        gist = "a check of the inputs" if plan.saving is None else ""
        yield Request("records", f"Check the inputs against the records of {names}.", gist)
        if plan.saving is None:
            return
    if plan.short_of_hours:  # such a plan is not one to approve
        least = _HOURS(plan.least_hours)
        text = f"Find at least {least} a week to keep to the limits, or ease the limits."
        yield Request("hours", text, f"at least {least} of work a week")
        return
    if context.unapproved is None:
        yield from _first_approval(context)
    elif context.unapproved:
        yield from _further_approval(context.unapproved, plan.units)


def _further_approval(differences: Sequence[Difference], units: Units) -> Iterator[Request]:
    changes = counted(len(differences), "change")
    worth = sum(each.worth or 0 for each in differences)
    gain = f", worth {units.money(worth)} a year" if worth > 0 else ""
    yield Request("changes", f"Approve {changes} to the plan{gain}.", f"approval of {changes} to the plan")
    yield Request("changes-cmms", "Put the changes into the CMMS.", "")


def _first_approval(context: Context) -> Iterator[Request]:
    plan = context.plan
    changes = Counter(changes_in(context).values())
    if changes:
        yield Request("approval", "Approve the plan.", "approval of the plan")
    more = plan.hours_per_week - plan.today_hours
    if more > _WHOLE_HOURS:
        more = round(more)
    if more > _LEAST_HOURS:
        text = f"Give the crew another {_HOURS(more)} a week for routine tasks."
        yield Request("hours", text, f"another {_HOURS(more)} a week")
    if changes:
        counts = {"new": changes.pop("New", 0), "stopped": changes.pop("Stopped", 0), "changed": changes.total()}
        parts = [f"{count:,} {kind}" for kind, count in counts.items() if count]
        yield Request("cmms", f"Put the tasks into the CMMS: {listed(parts)}.", "")


def _safety(context: Context) -> Iterator[Request]:
    count = len(risks.unsettled(context))
    if count:
        text = f"Settle {counted(count, 'safety risk')}: set a tolerable rate of failure, or redesign."
        yield Request("safety", text, counted(count, "safety decision"))


def _open_actions(context: Context) -> list[Action]:
    """A redesign that nobody has taken on is already asked for, if it is among the safety risks."""
    asked = {(each.id,) for each in risks.unsettled(context)} if context.plan_leads else set()
    found = []
    for action in actions_of(context.study, context.plan):
        is_asked = action.source == "redesign" and action.key in asked and not action.owner and not action.due
        if not action.is_done and not is_asked:
            found.append(action)
    if not context.plan_leads:
        found += _open_steps(context)
    return sorted(found, key=lambda each: each.due or date.max)


def _open_steps(context: Context) -> Iterator[Action]:
    """Of the TPM programme: those that have been given an owner or a date."""
    review = production.own_review(context)
    if review is None:
        return
    for name, step in zip(STEP_NAMES, review.programme.steps, strict=True):
        if step.status != "done" and (step.owner or step.due):
            action = Action("tpm", (name,), f"TPM step {name}", "", None, step.owner, step.due)
            yield action.at(step.status, review.today)


def finding(context: Context) -> KeyFinding | None:
    settings = context.study.report
    requests = of_the_plan(context)
    actions = _open_actions(context)
    if settings.request:
        requests.insert(0, Request(OWN, settings.request, ""))
    if not requests and not actions:
        return None
    rows = []
    for request in requests:
        given = settings.assignments.get(request.key, Assignment())
        rows.append([request.text, given.owner or NOT_SET, _when(given.due)])
    shown = actions[: max(1, _MOST_ROWS - len(rows))]
    rows += [_action_row(each) for each in shown]
    note = ""
    if len(shown) < len(actions):
        note = f"The {len(shown)} due first of {len(actions):,} open actions are shown."
    table = ReportTable("", ["What", "Owner", "By"], rows)
    return KeyFinding("Requests", _title(requests, actions), _figures(context, actions), [table], note)


def _title(requests: Sequence[Request], actions: Sequence[Action]) -> str:
    gists = [each.gist for each in requests if each.gist]
    if gists:
        return f"We ask for {listed(gists)}."
    if requests:
        return requests[0].text
    title = f"We ask for {counted(len(actions), 'open action')} to be finished"
    late = sum(each.is_overdue for each in actions)
    return f"{title}, with {late:,} overdue." if late else f"{title}."


def _when(due: date | None) -> str:
    return day(due) if due else NOT_SET


def _action_row(action: Action) -> list[str]:
    text = shortened(action.text, 110)
    if action.about and action.about not in action.text:
        text += f" ({short_name(action.about)})"
    when = f"{_when(action.due)}, overdue" if action.is_overdue else _when(action.due)
    return [text, shortened(action.owner, 40) or NOT_SET, when]


def _figures(context: Context, actions: Sequence[Action]) -> list[Figure]:
    figures = []
    if context.plan_leads:
        plan, money = context.plan, context.units.money
        planned = sum(_spend(each, each.task, each.interval) for each in plan.assets) * context.units.year
        today = sum(map(_spend_today, plan.assets)) * context.units.year
        if planned:
            note = f"{_before(context)}: {money(today)}." if today else _NONE_TODAY
            if (plan.saving or 0) > 0:
                note += " The saving is net of this spend."
            figures.append(Figure("Spend on routine tasks", f"{money(planned)} a year", note))
        if plan.hours_per_week:
            note = f"{_before(context)}: {_HOURS(plan.today_hours)}." if plan.today_hours else _NONE_TODAY
            figures.append(Figure("Crew time", f"{_HOURS(plan.hours_per_week)} a week", note))
    if actions and figures:
        late = sum(each.is_overdue for each in actions)
        unowned = sum(not each.owner for each in actions)
        figures.append(Figure("Open actions", f"{len(actions):,}", f"Overdue: {late:,}. With no owner: {unowned:,}."))
    return figures


def _before(context: Context) -> str:
    """An approval leaves the old tasks as the ones that a saving is measured against."""
    return "Today" if context.unapproved is None else "With the old tasks"


def _spend(planned: PlannedAsset, task: str, interval: float | None) -> float:
    """For a unit of time, if the task is done on every due date."""
    costs = {
        "inspect": planned.inputs.inspection_cost,
        "replace": planned.tasks.replacement_cost,
        "test": planned.tasks.test_cost,
    }
    return (costs.get(task) or 0) / interval if interval else 0.0


def _spend_today(planned: PlannedAsset) -> float:
    return sum(_spend(planned, task, interval) for task, interval in todays_intervals(planned).items())
