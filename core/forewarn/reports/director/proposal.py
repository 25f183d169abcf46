"""What we propose, what it saves, and how sure that is."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from forewarn.charts.report import Bar, bars_chart
from forewarn.delay_time import QUANTITIES
from forewarn.estimation.drafting.wording import range_words
from forewarn.planning import Plan, PlannedAsset, wording
from forewarn.planning.calendar_wording import by_name
from forewarn.reports import asset_summary, plan_summary
from forewarn.reports.content import Chart, Figure, KeyFinding, ReportTable
from forewarn.reports.director import risks
from forewarn.reports.director._tasks import changes_in, how_often, task_today, task_words
from forewarn.reports.director.cost import plant_spending
from forewarn.reports.plan_summary import short_name
from forewarn.reports.sections import Context
from forewarn.study import Asset, Study, overview
from forewarn.study.drafting import is_stale
from forewarn.study.inputs import known_inputs
from forewarn.units import Units, counted, listed

_TOPIC = "Proposal"
_MOST_ROWS = 6
_LESS = ("Less often", "Stopped")
_TELLING = (
    "defect_rate",
    "mean_delay",
    "detection_probability",
    "inspection_cost",
    "repair_cost",
    "breakdown_cost",
)


def finding(context: Context) -> KeyFinding | None:
    if context.focus is None:
        return None
    if context.plan_leads:
        return _of_the_plan(context, context.focus)
    summary = asset_summary.summarise(context.study, context.focus)
    note = f"{summary.explanation} {_assumed(context.study, [context.focus])}".strip()
    charts = [replace(summary.chart, note="")] if summary.chart else []
    return KeyFinding(_TOPIC, summary.recommendation, summary.figures, charts, note)


def largest_changes(context: Context) -> list[PlannedAsset]:
    """Those that save or cost most, the largest saving first."""
    kinds = changes_in(context)
    changed = [each for each in context.plan.assets if each.id in kinds]
    largest = sorted(changed, key=lambda each: -abs(each.saving or 0))[:_MOST_ROWS]
    return sorted(largest, key=lambda each: -(each.saving or 0))


def _of_the_plan(context: Context, first: Asset) -> KeyFinding:
    plan = context.plan
    kinds = changes_in(context)
    changes: defaultdict[str, list[float]] = defaultdict(list)
    for each in plan.assets:
        if each.id in kinds and each.saving is not None:
            changes[kinds[each.id]].append(each.saving)
    figures = [_saving(plan), plan_summary.planned_work(plan)]
    if plan.saving is not None:
        figures.insert(1, plan_summary.sureness(context, first))
    largest = largest_changes(context)
    exhibits: list[Chart | ReportTable] = []
    by_machine = _by_machine(context) if len(changes) == 1 else {}
    if len(changes) > 1:
        by_kind = {f"{kind} ({len(savings):,})": sum(savings) for kind, savings in changes.items()}
        exhibits.append(_chart("The saving, by change of task", by_kind, plan.units))
    elif len(by_machine) > 1:
        exhibits.append(_chart("The largest savings, by machine", by_machine, plan.units))
    if largest:
        exhibits.append(_table("The largest changes", largest, plan.units))
    else:
        exhibits.append(_table("The plan", plan.ranked[:_MOST_ROWS], plan.units))
    assets = [asset for asset in map(context.study.asset, (each.id for each in largest)) if asset]
    less = sum(sum(changes.get(kind, ())) for kind in _LESS)
    notes = [_doing_less(plan, less), risks.in_a_sentence(context), *_doubts(context), _assumed(context.study, assets)]
    return KeyFinding(_TOPIC, _title(context), figures, exhibits, " ".join(filter(None, notes)))


def _title(context: Context) -> str:
    plan = context.plan
    kinds = changes_in(context)
    count = len(kinds)
    if plan.short_of_hours or plan.saving is None or not count:
        return wording.headline(plan)
    are_all_new = set(kinds.values()) == {"New"}
    doing = f"{'Adding' if are_all_new else 'Changing'} {counted(count, 'routine task')}"
    money = plan.units.money(abs(plan.saving))
    if plan.saving < 0:
        return f"{doing} keeps to our limits and our hours, for {money} a year more than today."
    claim = f"{doing} saves about {money} a year"
    if context.unapproved == []:
        claim = f"The approved plan should save about {money} a year"
    if context.saving_range:
        return f"{claim}, in a likely range of {range_words(context.saving_range, plan.units)}."
    return f"{claim}."


def _saving(plan: Plan) -> Figure:
    found = plan_summary.yearly_saving(plan, "")
    if not plan.saving or plan.saving < 0 or plan.today_cost is None:
        return found
    before = plan.units.money(plan.today_cost)
    after = plan.units.money(plan.cost_per_year)
    return replace(found, note=f"The modelled cost of tasks, repairs, stops and harm falls from {before} to {after}.")


def _by_machine(context: Context) -> dict[str, float]:
    labels = context.study.tree.labels
    machines = {each.id: labels[each.equipment] for each in context.study.assets if each.equipment in labels}
    savings: defaultdict[str, float] = defaultdict(float)
    for each in context.plan.assets:
        if each.saving and each.id in machines:
            savings[machines[each.id]] += each.saving
    return savings


def _chart(title: str, savings: dict[str, float], units: Units) -> Chart:
    bars = [Bar(name, saving, units.money(saving)) for name, saving in savings.items()]
    bars.sort(key=lambda each: -each.value)
    return bars_chart(title, f"Saving ({units.money_name} a year)", bars[:_MOST_ROWS])


def _table(title: str, assets: Iterable[PlannedAsset], units: Units) -> ReportTable:
    rows = []
    for each in assets:
        today = how_often(each.interval_today, units) if each.interval_today else "No task"
        if each.interval and each.interval_today and each.task != task_today(each):
            today = f"{task_today(each).capitalize()}, {today}"
        rows.append([each.name, today, task_words(each, units), units.money(each.saving)])
    return ReportTable(title, ["Failure mode", "Today", "Proposed", "Saves a year"], rows)


def _doing_less(plan: Plan, less: float) -> str:
    if less <= 0 or (plan.saving or 0) <= 0:
        return ""
    return f"Doing less than today gives {plan.units.money(less)} of the saving."


def _doubts(context: Context) -> list[str]:
    """What could change the saving most. The appendix has the rest."""
    study, plan, doubts = context.study, context.plan, []
    if plan.short_of_hours:
        doubts.append("The plan shown is the leanest that keeps to the limits.")
    if plan.tight and plan.cost_per_year > plan.ideal_cost:
        hours = Units("hours").duration(plan.ideal_hours)
        gain = plan.units.money(plan.cost_per_year - plan.ideal_cost)
        doubts.append(f"With {hours} a week, the cost would be {gain} a year lower.")
    if plan.contradicted and plan.saving is not None:
        names = by_name([short_name(each.name) for each in plan.contradicted], 2)
        doubts.append(f"No saving is claimed for {names}, whose records the model disagrees with.")
    spending = plant_spending(study)
    if spending and study.drafting.basis:
        gone = [short_name(study.tree.labels[each]) for each in overview.has_left(study, spending)]
        if gone:
            doubts.append(f"These figures take {by_name(gone)} to be in service still, though their orders stop early.")
        if is_stale(study):
            doubts.append("The plan was drafted before the latest changes to the orders.")
    return doubts


def _assumed(study: Study, assets: Sequence[Asset]) -> str:
    names = set()
    for asset in assets:
        known = known_inputs(study, asset)
        names |= {name for name in known if known[name].basis == "assumed"}
    labels = [QUANTITIES[name].label.lower() for name in _TELLING if name in names]
    return f"Assumed, and not yet confirmed: {listed(labels)}." if labels else ""
