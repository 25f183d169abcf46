"""How sure a plan's saving is, by drawing every uncertain input of every failure mode."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from forewarn.delay_time import Inputs, Model
from forewarn.estimation.drafting._guesses import Guess
from forewarn.orders import Floats

_DRAWS = 400
_SHARED = 0.3  # of an assumption's variance: whoever wrote the table may be off in the same way throughout
_DRAWN = (
    "mean_delay",
    "detection_probability",
    "no_warning_share",
    "inspection_cost",
    "repair_share",
    "breakdown_cost",
    "breakdown_rate",
)


class Spread(NamedTuple):
    guess: Guess
    is_assumed: bool


class IntervalChange(NamedTuple):
    """One failure mode, from today's interval to the plan's. None is no inspection."""

    inputs: Inputs
    spreads: Mapping[str, Spread]  # by input, with 'repair_share' and 'breakdown_rate' for the repair cost and the rate
    breakdown_rate: float
    interval: float | None
    saving: float  # a year, as the plan has it


@dataclass(frozen=True)
class SavingRange:
    """A year's saving. It lies between `low` and `high` nine times in ten."""

    low: float
    mean: float
    high: float
    on_assumed_warning: float  # the share of the plan's saving that comes from modes whose warning time is assumed
    from_assumptions: float  # the share of its variance that would go if every assumption were settled


class Deviations(NamedTuple):
    """Standard normal draws for each of `_DRAWN`. The failure modes of one topic share them, and so err together."""

    own: Floats
    assumed: Floats


class SavingDraws(NamedTuple):
    """The total saving of some failure modes, in a year."""

    drawn: Floats
    settled: Floats  # as drawn if every assumption were settled
    planned: float
    gains: float  # of those that save anything
    on_assumed_warning: float  # of the gains


def topic_deviations(topics: int) -> list[Deviations]:
    """The same each time."""
    shared, *own = np.random.default_rng(0).standard_normal((1 + topics, len(_DRAWN), _DRAWS))
    return [Deviations(each, np.sqrt(_SHARED) * shared + np.sqrt(1 - _SHARED) * each) for each in own]


def saving_draws(alike: Sequence[IntervalChange], deviations: Deviations, year: float) -> SavingDraws:
    """For failure modes of one topic. `year` is in the inputs' time unit."""
    model = Model.of([each.inputs for each in alike])
    own, assumed = deviations
    return SavingDraws(
        drawn=year * _savings(alike, model, own, assumed),
        settled=year * _savings(alike, model, own, 0 * assumed),
        planned=sum(each.saving for each in alike),
        gains=sum(max(each.saving, 0) for each in alike),
        on_assumed_warning=sum(max(each.saving, 0) for each in alike if each.spreads["mean_delay"].is_assumed),
    )


def saving_range(parts: Sequence[SavingDraws], planned: float) -> SavingRange:
    """`planned` is the whole plan's saving. What the parts do not cover of it is taken as it stands."""
    fixed = planned - sum(each.planned for each in parts)
    savings = fixed + np.sum([each.drawn for each in parts], axis=0)
    settled = fixed + np.sum([each.settled for each in parts], axis=0)
    low, high = np.percentile(savings, [5, 95]).tolist()
    resting = sum(each.on_assumed_warning for each in parts)
    whole = sum(each.gains for each in parts) + max(fixed, 0)
    from_assumptions = max(0.0, 1 - settled.var() / savings.var()) if high > low else 0.0
    return SavingRange(low, float(savings.mean()), high, resting / whole if whole else 0.0, float(from_assumptions))


def _savings(alike: Sequence[IntervalChange], model: Model, own: Floats, assumed: Floats) -> Floats:
    """Their total in each draw, per unit of time."""
    drawn = {}
    for place, name in enumerate(_DRAWN):
        spreads = [each.spreads[name] for each in alike]
        values = {each: each.guess.at((assumed if each.is_assumed else own)[place]) for each in set(spreads)}
        drawn[name] = np.array([values[each] for each in spreads])
    model = replace(
        model,
        mean_delay=drawn["mean_delay"],
        detection_probability=drawn["detection_probability"],
        no_warning_share=drawn["no_warning_share"],
    )
    breakdown_cost = model.breakdown_cost * drawn["breakdown_cost"]
    repair_cost = breakdown_cost * drawn["repair_share"] + np.nan_to_num(model.damage_cost)
    breakdown_cost = breakdown_cost + np.nan_to_num(model.impact_cost)
    inspection_cost = drawn["inspection_cost"] + model.inspection_release_cost

    def share_and_frequency(intervals: Sequence[float | None]) -> tuple[Floats, Floats]:
        frequency = np.array([[1 / each if each else 0.0] for each in intervals])
        share = model.breakdown_share(np.array([[each or 1.0] for each in intervals]))
        return np.where(frequency > 0, share, 1.0), frequency

    share_today, frequency_today = share_and_frequency([each.inputs.current_interval for each in alike])
    share_planned, frequency_planned = share_and_frequency([each.interval for each in alike])
    breakdowns = np.array([[each.breakdown_rate] for each in alike]) * drawn["breakdown_rate"]
    avoided = breakdowns * (1 - share_planned / share_today)
    savings = avoided * (breakdown_cost - repair_cost) - inspection_cost * (frequency_planned - frequency_today)
    return np.asarray(savings.sum(axis=0))
