"""The range of a plan's saving."""

from collections import Counter
from math import sqrt

from forewarn.delay_time import Inputs, Recorded
from forewarn.estimation.drafting import LIKE_ORDERS, Guess, IntervalChange, SavingRange, Spread, saving_range
from forewarn.planning import Plan, PlannedAsset
from forewarn.study._document import Asset, Study

_SHARES = ("detection_probability", "no_warning_share")


def range_of(study: Study, plan: Plan) -> SavingRange | None:
    """None unless the plan changes something that was drafted. The other assets' savings are taken as they stand."""
    if not study.drafting.basis:  # nothing was ever drafted, which saves looking through a site's assets
        return None
    drafted = {each.id: each for each in study.assets if each.setup.drafted and not each.setup.drafted.is_superseded}
    if not drafted:
        return None
    varied = [(drafted[each.id], each) for each in plan.assets if each.id in drafted]
    varied = [(asset, planned) for asset, planned in varied if _varies(planned)]
    if not varied or plan.saving is None:
        return None
    failures: Counter[tuple[str, str]] = Counter()
    for asset, _ in varied:
        failures[_topic(asset)] += int(_recorded(asset).breakdowns)
    changes = [_change(asset, planned, failures[_topic(asset)]) for asset, planned in varied]
    return saving_range(changes, study.units.year, plan.saving - sum(each.saving for each in changes))


def _varies(planned: PlannedAsset) -> bool:
    inputs = planned.inputs
    has_usual_form = inputs.arrival_form == "constant" and not inputs.second_share and not inputs.operating_time
    is_costed = not inputs.missing("cost") and inputs.formulation == "standard"
    tasks = planned.tasks
    is_about_inspection = planned.task != "replace" and not tasks.demand_rate and not tasks.replacement_interval
    return bool(planned.saving and has_usual_form and is_costed and is_about_inspection)


def _recorded(asset: Asset) -> Recorded:
    assert asset.setup.drafted is not None
    return asset.setup.drafted.recorded


def _topic(asset: Asset) -> tuple[str, str]:
    assert asset.setup.drafted is not None
    return asset.setup.drafted.kind, asset.setup.drafted.part


def _change(asset: Asset, planned: PlannedAsset, class_failures: int) -> IntervalChange:
    """What is recorded is drawn for the class as a whole, so it is as sure as all the class's failures make it."""
    inputs, recorded = planned.inputs, _recorded(asset)
    spreads = {name: _spread(asset, inputs, name) for name in ("mean_delay", *_SHARES, "inspection_cost")}
    cost = inputs.breakdown_cost or 1.0
    repair, breakdown = _spread(asset, inputs, "repair_cost"), _spread(asset, inputs, "breakdown_cost")
    low, high = repair.guess.low / cost, repair.guess.high / cost
    spreads["repair_share"] = repair._replace(guess=Guess(low, high, is_share=high <= 1))

    given = asset.setup.as_drafted("breakdown_cost")
    if given and given.basis == "recorded" and breakdown.guess.low:
        narrowing = sqrt((recorded.breakdowns + LIKE_ORDERS) / (class_failures + LIKE_ORDERS))
        factor = Guess.around(1, narrowing * breakdown.guess.error)
    else:
        factor = Guess(breakdown.guess.low / cost, breakdown.guess.high / cost)
    spreads["breakdown_cost"] = breakdown._replace(guess=factor)
    evidence = max(recorded.evidence or 1, class_failures)
    spreads["breakdown_rate"] = Spread(Guess.around(1, 1 / sqrt(evidence)), is_assumed=False)
    return IntervalChange(_topic(asset), inputs, spreads, recorded.rate, planned.interval, planned.saving or 0.0)


def _spread(asset: Asset, inputs: Inputs, name: str) -> Spread:
    """Its range; or, where a person or a link has moved the value and left the range behind, a judged one."""
    assert asset.setup.drafted is not None
    value = getattr(inputs, name)
    span = asset.ranges.get(name)
    is_share = name in _SHARES
    given = asset.setup.drafted.given[name]
    is_as_drafted = asset.setup.as_drafted(name) and value == asset.setup.typed(name)
    is_left_behind = not is_as_drafted and span == given.span  # in this order, since a span is slow to make
    if span is None or is_left_behind:
        return Spread(Guess.judged(value, is_share), is_assumed=False)
    return Spread(Guess(span.low, span.high, is_share), name in asset.assumed_ranges)
