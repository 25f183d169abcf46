"""What a reader of the Overview and of a drafted plan must know."""

from forewarn.delay_time import QUANTITIES
from forewarn.orders import doubts, spending_wording
from forewarn.orders.spending import Spending
from forewarn.planning import Plan, PlannedAsset
from forewarn.study import overview
from forewarn.study._document import Study
from forewarn.study._setup import Setup
from forewarn.study.draft_settings import USUAL_LABOUR_COST
from forewarn.study.drafting._assets import is_draft_id, is_drafted
from forewarn.study.drafting._draft import drafted_assets, is_stale
from forewarn.units import counted, figure, listed, some

__all__ = ["STALE", "about_draft", "about_orders", "assumed_note", "from_doing_less", "left", "size"]

STALE = "The orders, their coding or the machines have changed since the draft. Draft again on the Overview page."
_ONLY_LOOKING = (
    "The draft knows only of looking for defects: keep any PM that also lubricates, cleans or adjusts, "
    "or that is required."
)
_MUCH = 0.1  # of the saving


def about_orders(spending: Spending) -> list[str]:
    return [*doubts.cautions(spending.events, spending.rules, spending.sifted), *spending_wording.missing(spending)]


def left(study: Study, spending: Spending) -> str:
    gone = overview.has_left(study, spending)
    if not gone:
        return ""
    names = some([f"{study.tree.labels[each]} ({day:%b %Y})" for each, day in gone.items()])
    return f"The orders stop early for {names}. Retire any that has gone, or the plan claims a saving on it."


def size(study: Study) -> str:
    """With the model's today beside the records."""
    assets = drafted_assets(study)
    recorded = [each.setup.drafted.recorded for each in assets if each.setup.drafted]
    counted_rate = sum(each.breakdowns / each.time for each in recorded) * study.units.year
    modelled_rate = sum(each.rate for each in recorded) * study.units.year
    machines = counted(len({each.equipment for each in assets}), "machine")
    return (
        f"{counted(len(assets), 'failure mode')} on {machines} are drafted. They give {figure(modelled_rate)} "
        f"breakdowns a year today, and the records show {figure(counted_rate)}."
    )


def assumed_note(setup: Setup) -> str:
    labels = [QUANTITIES[name].label.lower() for name in QUANTITIES if setup.is_still_assumed(name)]
    if not labels:
        return ""
    return f"Assumed by the draft, and shown in italics: {listed(labels)}. Type over any that you know."


def about_draft(study: Study, plan: Plan) -> list[str]:
    if not study.drafting.basis or overview.plant_log(study) is None or not any(map(is_drafted, study.assets)):
        return []
    spending = overview.spending_for(study)
    settings, units = study.drafting, study.units
    notes = [STALE if is_stale(study) else "", left(study, spending)]
    less = from_doing_less(plan)
    if less:
        notes.append(f"{less} {_ONLY_LOOKING}")
    if settings.stop_cost is None and all(each.stop_cost is None for each in study.equipment):
        notes.append("No lost production is counted, because the cost of an hour's stop has not been given.")
    if settings.labour_cost is None:
        notes.append(f"An hour's labour is assumed to cost {units.money(USUAL_LABOUR_COST)}.")
    notes.append(spending_wording.few_dear_orders(spending))
    return [note for note in notes if note]


def from_doing_less(plan: Plan) -> str:
    """Nothing, unless that is much of the saving."""
    saving = sum(each.saving or 0 for each in plan.having(_is_drafted_to_do_less))
    if not plan.saving or saving <= _MUCH * abs(plan.saving):
        return ""
    return f"{plan.units.money(saving)} of the saving comes from inspecting less than today."


def _is_drafted_to_do_less(asset: PlannedAsset) -> bool:
    today = asset.inputs.current_interval
    if not is_draft_id(asset.id) or asset.task not in ("inspect", "run_to_failure") or not today:
        return False
    return asset.interval is None or asset.interval > today
