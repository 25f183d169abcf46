"""What stands behind the findings, each thing once: added charts, costs and rates, TPM, cautions and the method."""

from collections.abc import Iterable, Iterator
from functools import partial

from forewarn.delay_time import wording as advice_words
from forewarn.planning import PlannedAsset
from forewarn.reports.content import Block, ReportTable
from forewarn.reports.director import cost, outcome, production, proposal, risks
from forewarn.reports.sections import Body, Context, Offer, added, closing, say, table
from forewarn.results import wording as results_words
from forewarn.study import Asset, advice_for, resolve
from forewarn.study.drafting.wording import about_orders
from forewarn.study.inputs import known_inputs
from forewarn.tpm import oee
from forewarn.tpm.oee import wording as oee_words
from forewarn.tpm.programme import wording as tpm_words
from forewarn.units import Units, figure, listed, percent

_MOST_ROWS = 12
_MOST_RISKS = 4  # of those accepted, with their inputs


def offers(context: Context) -> Iterator[Offer]:
    """One that comes out with no blocks is left out."""
    yield from added.offers(context)
    parts = {
        "Safety risks": _safety,
        "Costs and rates": _costs_and_rates,
        "OEE": _oee,
        "5S and training": _five_s_and_training,
        "Assumptions": _assumptions,
    }
    for title, build in parts.items():
        yield Offer(title, f"Appendix: {title}", partial(build, context))


def _safety(context: Context) -> Body:
    unsafe = risks.unsettled(context) if context.plan_leads else []
    if risks.all_fit(unsafe):
        return "", []
    rows = [[failure, listed(machines)] for failure, machines in risks.by_failure(unsafe).items()]
    return "Each of these can hurt people, and is not settled.", [ReportTable("", ["Failure", "On"], rows)]


def _costs_and_rates(context: Context) -> Body:
    study, focus = context.study, context.focus
    blocks: list[Block | None] = [say(*_plant_rates(context))]
    if focus is None:
        return "The findings are priced at these rates.", blocks
    if not context.plan_leads:
        blocks.append(table("", closing.input_rows(study, focus), focus.notes))
        return "The advice is only as good as these numbers.", blocks
    plan = context.plan
    named = proposal.largest_changes(context) or plan.ranked[:_MOST_RISKS]
    shown = {each.id: each for each in (*named, *risks.accepted(plan)[:_MOST_RISKS])}
    rows = [["Failure mode", "Defects a year", "Warning", "One task", "Early repair", "Breakdown", "Harm"]]
    notes = set()
    for planned in shown.values():
        asset = study.asset(planned.id)
        if asset:
            rows.append(_input_row(context, asset, planned))
            notes.add(asset.notes)
    if all(row[-1] == "–" for row in rows[1:]):
        rows = [row[:-1] for row in rows]
    note = "The Plan page exports every failure mode."
    if any(cell.endswith("*") for row in rows for cell in row[1:]):
        note = f"* Assumed: nobody has confirmed it. {note}"
    if len(notes) == 1:  # one source for them all, as against a remark on each
        note += f" {notes.pop()}"
    blocks.append(table("", rows, " ".join([*_other_inputs(shown.values(), context.units), note])))
    return "These inputs are behind the largest changes and the dearest risks.", blocks


def _other_inputs(assets: Iterable[PlannedAsset], units: Units) -> Iterator[str]:
    """Those that decide a replacement or a test."""
    for each in assets:
        if each.task == "replace" and each.tasks.life_shape:
            yield f"{each.name}: a Weibull life of shape {figure(each.tasks.life_shape)}."
        elif each.task == "test" and each.tasks.demand_rate:
            yield f"{each.name}: a hidden failure, with {figure(each.tasks.demand_rate * units.year)} demands a year."


def _input_row(context: Context, asset: Asset, planned: PlannedAsset) -> list[str]:
    units, inputs = context.units, planned.inputs
    cells = {
        "defect_rate": figure(inputs.defect_rate * units.year),
        "mean_delay": "–" if inputs.no_warning_share == 1 else units.duration(inputs.mean_delay),
        "inspection_cost": units.money(inputs.inspection_cost or None),
        "repair_cost": units.money(inputs.repair_cost or None),
        "breakdown_cost": units.money(inputs.breakdown_cost),
        "impact_cost": units.money(inputs.impact_cost),
    }
    for name, known in known_inputs(context.study, asset).items():
        if name in cells and known.basis == "assumed":
            cells[name] += "*"
    if planned.task in ("replace", "test"):
        own = planned.tasks.replacement_cost if planned.task == "replace" else planned.tasks.test_cost
        cells["inspection_cost"] = units.money(own)
    return [planned.name, *cells.values()]


def _plant_rates(context: Context) -> list[str]:
    study, money, said = context.study, context.units.money, []
    stops = {each.stop_cost for each in study.equipment} | {study.drafting.stop_cost}
    stop_costs = [each for each in stops if each is not None]
    if stop_costs and cost.plant_spending(study):
        said.append(f"An hour's stop costs {_spread(stop_costs, context.units)}.")
    if study.drafting.basis and study.drafting.labour_cost is not None:  # or else a caution says what is assumed
        said.append(f"An hour's labour costs {money(study.drafting.labour_cost)}.")
    return said


def _spread(amounts: list[float], units: Units) -> str:
    low, high = units.money(min(amounts)), units.money(max(amounts))
    return low if low == high else f"{low} to {high}, by machine"


def _oee(context: Context) -> Body:
    period = production.whole_period(context)
    if period is None or period.start is None or period.end is None:
        return "", []
    ledger = context.ledger
    units = context.units
    plant = context.study.plant
    found = oee.totals(ledger, period)
    values = {each.name: each.money_per_hour for each in plant.machines}
    rows = [["Machine", *oee_words.FACTORS.values(), "Value of an hour", "Losses"]]
    for name, each in oee.rollup(ledger, "machine", period).items():
        shares = [percent(getattr(each, factor)) for factor in oee_words.FACTORS]
        lost = sum(each.loss_money.values()) if each.loss_money else None
        rows.append([oee_words.group_name(name, "machine"), *shares, units.money(values.get(name)), units.money(lost)])
    note = f"{oee_words.period_name(period.start, period.end)}. OEE is availability times performance times quality."
    blocks = [table("", rows, note, _MOST_ROWS)]
    if not context.plan_leads:
        return "These figures are behind the OEE and the losses.", blocks
    return oee_words.headline(found, plant.target), [say(oee_words.largest(found, units)), *blocks]


def _five_s_and_training(context: Context) -> Body:
    review = production.own_review(context)
    if review is None:
        return "", []
    programme = review.programme
    workplaces = [[*row[:3], row[-1]] for row in tpm_words.workplace_rows(programme)]
    lead = tpm_words.workplaces(programme)
    if context.plan_leads:
        lead = f"TPM: {tpm_words.headline(review)}."
    return lead, [
        table("", workplaces, most=_MOST_ROWS),
        table("", tpm_words.course_rows(programme), most=_MOST_ROWS),
    ]


def _cautions(context: Context) -> Iterator[str]:
    study, focus = context.study, context.focus
    spending = cost.plant_spending(study)
    if spending:
        yield from about_orders(spending)
    if context.plan_leads:
        yield from context.plan_cautions
    elif focus:
        yield from resolve(study, focus.setup).notices
        yield from advice_words.cautions(advice_for(study, focus.setup), study.units)
    review = outcome.review_in(context)
    if review:
        yield from results_words.cautions(review)
    period = production.whole_period(context)
    if period:
        yield from oee_words.cautions(oee.totals(context.ledger, period), oee.outside_shifts(context.ledger, period))


def _assumptions(context: Context) -> Body:
    cautions = [[each] for each in dict.fromkeys(_cautions(context)) if each]
    method = list(closing.ASSUMPTIONS) if context.focus else []
    if context.plan_leads:
        method.append(closing.ABOUT_A_PLAN)
    blocks = [table("", [["Cautions"], *cautions]), table("", [["Method"], *([each] for each in method)])]
    if not method:
        return "Read the findings with these in mind.", blocks
    return "The savings are forecasts from a model. The technical report has the working.", blocks
