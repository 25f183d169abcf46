"""The range of a plan's saving."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from typing import NamedTuple

from forewarn.delay_time import Inputs
from forewarn.estimation.drafting import (
    LIKE_ORDERS,
    Deviations,
    Guess,
    IntervalChange,
    SavingDraws,
    SavingRange,
    Spread,
    saving_draws,
    saving_range,
    topic_deviations,
)
from forewarn.planning import Plan, PlannedAsset
from forewarn.study._document import Asset, Study

_SHARES = ("detection_probability", "no_warning_share")
_BLOCK = 32  # failure modes that are drawn together: fewer make an edit quicker, and the first time slower


def range_of(study: Study, plan: Plan) -> SavingRange | None:
    """None unless the plan changes something that was drafted. The other assets' savings are taken as they stand."""
    return RangeFinder().range_of(study, plan)


@dataclass(frozen=True, eq=False)
class _Varied:
    """A drafted failure mode whose saving is drawn."""

    asset: Asset
    planned: PlannedAsset
    topic: tuple[str, str]  # its class and part
    failures: int


class _Block(NamedTuple):
    """All that its draws depend on."""

    modes: tuple[_Varied, ...]
    topic_number: int
    class_failures: int


class RangeFinder:
    """For the plans of a study that is being edited. Only the blocks of failure modes that changed are drawn again."""

    def __init__(self) -> None:
        self._plan: Plan | None = None
        self._range: SavingRange | None = None
        self._known: dict[int, _Varied | None] = {}  # by the identity of the planned asset, which `_plan` keeps alive
        self._draws: dict[_Block, SavingDraws] = {}

    def range_of(self, study: Study, plan: Plan) -> SavingRange | None:
        if not study.drafting.basis:  # nothing was ever drafted, which saves looking through a site's assets
            return None
        if plan is not self._plan:
            known = self._varied_in(study, plan)
            self._range = self._drawn([each for each in known.values() if each], plan)
            self._plan, self._known = plan, known
        return self._range

    def _varied_in(self, study: Study, plan: Plan) -> dict[int, _Varied | None]:
        assets = {each.id: each for each in study.assets}
        found = {}
        for planned in plan.assets:
            key = id(planned)
            found[key] = self._known[key] if key in self._known else _varied(assets[planned.id], planned)
        return found

    def _drawn(self, varied: Sequence[_Varied], plan: Plan) -> SavingRange | None:
        if not varied or plan.saving is None:
            return None
        topics = defaultdict(list)
        for each in varied:
            topics[each.topic].append(each)
        deviations = topic_deviations(len(topics))
        draws = {}
        for number, alike in enumerate(topics.values()):
            class_failures = sum(each.failures for each in alike)
            for start in range(0, len(alike), _BLOCK):
                block = _Block(tuple(alike[start : start + _BLOCK]), number, class_failures)
                draws[block] = self._draws.get(block) or _draw(block, deviations[number], plan.units.year)
        self._draws = draws
        return saving_range(list(draws.values()), plan.saving)


def _draw(block: _Block, deviations: Deviations, year: float) -> SavingDraws:
    changes = [_change(each.asset, each.planned, block.class_failures) for each in block.modes]
    return saving_draws(changes, deviations, year)


def _varied(asset: Asset, planned: PlannedAsset) -> _Varied | None:
    drafted = asset.setup.drafted
    if drafted is None or drafted.is_superseded or not _varies(planned):
        return None
    return _Varied(asset, planned, (drafted.kind, drafted.part), int(drafted.recorded.breakdowns))


def _varies(planned: PlannedAsset) -> bool:
    inputs = planned.inputs
    has_usual_form = inputs.arrival_form == "constant" and not inputs.second_share and not inputs.operating_time
    is_costed = not inputs.missing("cost") and inputs.formulation == "standard"
    tasks = planned.tasks
    is_about_inspection = planned.task != "replace" and not tasks.demand_rate and not tasks.replacement_interval
    return bool(planned.saving and has_usual_form and is_costed and is_about_inspection)


def _change(asset: Asset, planned: PlannedAsset, class_failures: int) -> IntervalChange:
    """What is recorded is drawn for the class as a whole, so it is as sure as all the class's failures make it."""
    assert asset.setup.drafted is not None
    inputs, recorded = planned.inputs, asset.setup.drafted.recorded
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
    return IntervalChange(inputs, spreads, recorded.rate, planned.interval, planned.saving or 0.0)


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
