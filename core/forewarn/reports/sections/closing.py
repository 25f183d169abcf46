"""The last two sections of the technical report: the inputs with their sources, and the assumptions."""

from collections.abc import Iterator, Sequence
from functools import partial

from forewarn.delay_time import QUANTITIES, findings, wording
from forewarn.reports.content import Block
from forewarn.reports.sections._offer import MOST_ROWS, Body, Context, Offer, cautions, say, table
from forewarn.reports.sections.sensitivity import given_ranges
from forewarn.study import Asset, Study, advice_for, assumed_ranges, resolve
from forewarn.study.inputs import known_inputs
from forewarn.units import figure

_MAIN = ("defect_rate", "mean_delay", "inspection_cost", "repair_cost", "breakdown_cost", "impact_cost")
ABOUT_A_PLAN = "The plan takes the assets to fail independently, and any inspector's hours to serve any asset."
ASSUMPTIONS = (
    "A defect gives warning: for a time before the breakdown, an inspection can find it. A defect that is found is "
    "mended at once. This is the delay-time model of Christer and Waller (1984).",
    "Yearly figures are long-run averages over 365 days of running. Any one year will differ, most of all where "
    "breakdowns are rare. Prices stay as entered, with no inflation or discounting.",
    "The total cost of risk adds inspections, early repairs, breakdowns and environmental harm. Harm is an expected "
    "cost, so not all of a saving will show in the maintenance budget.",
    "Ranges cover the inputs that have one, and not the model being wrong. Only drafted inputs are varied together.",
    "Inspections that the law, an insurer or a warranty requires are not considered, unless entered as limits.",
)


def offers(context: Context, picked: Sequence[Offer]) -> Iterator[Offer]:
    """For the asset on page one, and any other that has a section."""
    named = [context.focus, *(offer.asset for offer in picked)]
    by_id = {asset.id: asset for asset in named if asset}
    assets = list(by_id.values())
    planned = context.plan_leads or any(offer.key in {"plan", "calendar"} for offer in picked)
    if assets:
        yield Offer("inputs", "Inputs and their sources", partial(_inputs, context, assets, planned))
        yield Offer("assumptions", "Assumptions", partial(_assumptions, context, assets, planned))


def _inputs(context: Context, assets: Sequence[Asset], planned: bool) -> Body:
    study = context.study
    blocks: list[Block | None] = [table(asset.name, input_rows(study, asset), asset.notes) for asset in assets]
    if planned and len(study.assets) > len(assets):
        blocks.append(_plan_table(context))
    blocks.append(say("'Typed' means entered by hand or imported. An assumed value is one that nobody has confirmed."))
    return "The advice is only as good as these numbers.", blocks


def _plan_table(context: Context) -> Block | None:
    study = context.study
    shown = context.plan.ranked[:MOST_ROWS]
    count = len(study.assets)
    note = f"The first {MOST_ROWS} of {count:,} assets, by saving." if count > MOST_ROWS else ""
    main = [["Asset", *(QUANTITIES[name].title(study.units) for name in _MAIN), "Source"]]
    by_id = {asset.id: asset for asset in study.assets}
    for each in shown:
        setup = by_id[each.id].setup
        sources = sorted(set(resolve(study, setup).sources.values()))
        values = (figure(getattr(each.inputs, name)) for name in _MAIN)
        main.append([each.name, *values, ", ".join(["Drafted" if setup.drafted else "Typed", *sources])])
    return table("The plan's main inputs", main, note)


def input_rows(study: Study, asset: Asset) -> list[list[str]]:
    rows = [["Input", "Value", "Range", "Basis", "Source"]]
    for known in known_inputs(study, asset).values():
        rows.append([*known.words(study.units), known.basis.capitalize(), known.source])
    return rows


def _assumptions(context: Context, assets: Sequence[Asset], planned: bool) -> Body:
    study = context.study
    blocks: list[Block | None] = [*map(say, ASSUMPTIONS)]
    if planned:
        blocks += [say(ABOUT_A_PLAN), *cautions(context.plan_cautions)]
    for asset in assets:
        advice = advice_for(study, asset.setup)
        spread = f"{asset.name}: warning times follow the {advice.inputs.delay_distribution} distribution."
        doubts = (*resolve(study, asset.setup).notices, *wording.cautions(advice, study.units))
        ranges = given_ranges(study, asset)
        coverage = findings.range_coverage(advice, ranges, assumed_ranges(study, asset)) if ranges else ""
        blocks.append(say(spread, wording.options_note(advice.inputs), coverage))
        blocks += cautions(f"{asset.name}: {doubt}" for doubt in doubts)
    return "The figures are forecasts from a model, and rest on the following.", blocks
