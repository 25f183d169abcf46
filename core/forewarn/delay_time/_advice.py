"""Everything worth knowing about one asset's interval."""

from dataclasses import dataclass, replace
from math import floor
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from forewarn.delay_time._arrays import Floats, or_none
from forewarn.delay_time._curve_advice import CurveAdvice, curve_advice
from forewarn.delay_time._decision import Decision, Question
from forewarn.delay_time._fleet import decide
from forewarn.delay_time._inputs import CRITERIA, CURVES, Criterion, Curve, Inputs
from forewarn.delay_time._model import Model
from forewarn.delay_time._objective import Objective
from forewarn.delay_time._optimum import Optimum, far_range
from forewarn.delay_time._recorded import Agreement
from forewarn.delay_time._stoppage import MOST_STOPPED
from forewarn.errors import InputError
from forewarn.units import HOURS, TimeUnit

# The curves are flat near their minimum and the inputs are estimates: a change this small is not worth making.
_CLOSE_ENOUGH = 1.1

Action = Literal["inspect", "keep", "run_to_failure", "limits_clash", "act_now"] | Question


@dataclass(frozen=True, kw_only=True)
class Year:
    """What a policy brings in 365 days of running, so that all are compared on the same output."""

    inspections: float
    breakdowns: float | None  # none with no inspections under a power law
    downtime_hours: float | None
    cost: float | None
    environment_cost: float | None
    total_cost: float | None


@dataclass(frozen=True, kw_only=True)
class PerCycle:
    """What to expect from one inspection to the next."""

    running_time: float
    defects: float
    breakdowns: float
    finds: float


@dataclass(frozen=True, kw_only=True)
class Advice:
    inputs: Inputs
    objective: Objective
    time_unit: TimeUnit
    curves: dict[Curve, CurveAdvice]
    action: Action
    recommended_interval: float | None
    at_bound: Literal["lower", "upper"] | None
    weights: dict[Criterion, float]  # as used; empty when the total or downtime decides
    unweighted: tuple[Criterion, ...]  # asked for, but with no minimum to measure from
    binding_limits: tuple[str, ...]  # those that moved the recommendation, or that cannot hold together
    broken_today: tuple[str, ...]  # the limits that today's interval breaks
    breakdown_time: float | None  # per unit of running time; the model needs it small
    today: Year | None  # None if the asset is not inspected today; see `baseline`
    recommended: Year | None
    run_to_failure: Year
    emergency: str | None = None  # why no routine interval answers today's conditions
    for_safety: bool = False  # running to failure would be cheaper, but a failure can hurt people
    stopped_share: float | None = None  # of the calendar, under the objective's best answer
    agreement: Agreement | None = None  # with the records that the inputs are linked to

    def in_emergency(self, reason: str) -> "Advice":
        return replace(
            self,
            action="act_now",
            emergency=reason,
            recommended_interval=None,
            recommended=None,
            at_bound=None,
            breakdown_time=None,
            binding_limits=(),
        )

    @property
    def baseline(self) -> Year:
        """Today's year, which savings are measured against. Not being inspected is a practice like any other."""
        return self.today or self.run_to_failure

    @property
    def undecided(self) -> bool:
        """Something must be settled first, so there is no best interval to vary or to compare."""
        return self.action == "act_now" or self.action in get_args(Question)

    @property
    def mostly_stopped(self) -> bool:
        """Even the least downtime leaves the asset stopped most of the time, so its inputs are in doubt."""
        answered = self.action in {"inspect", "keep", "run_to_failure"}
        return answered and (self.stopped_share or 0) > MOST_STOPPED

    @property
    def contradicted(self) -> bool:
        """Modelled today and the records differ by more than chance, so no saving can be claimed."""
        return self.agreement is not None and not self.agreement.holds and not self.emergency

    @property
    def reference_interval(self) -> float:
        """An interval at which to compare things: today's, else the recommended one, else the mean delay."""
        return self.inputs.current_interval or self.recommended_interval or self.inputs.mean_delay

    def values(self, intervals: ArrayLike) -> dict[Curve, Floats]:
        """The asset's curves at these intervals."""
        values = Model.of([self.inputs]).curves(intervals)
        return {curve: values[curve][0] for curve in self.curves}


def advise(inputs: Inputs, objective: Objective | None = None, *, time_unit: TimeUnit = "days") -> Advice:
    """The optima with their near-best bands, one recommendation, and a year before and after."""
    decision = decide(Model.of([inputs]), objective, time_unit)
    interval = or_none(decision.intervals.item())
    current = inputs.current_interval
    broken_today = _broken(decision, current) if current else ()
    action: Action
    binding: tuple[str, ...] = ()
    question = decision.question_of(0)
    if question:
        action = question
    elif interval is not None:
        keep = current is not None and not broken_today and _as_good(decision, current)
        action = "keep" if keep else "inspect"
        binding = _binding(decision)
    elif decision.may_run_to_failure.item():
        action = "run_to_failure"
    else:
        action = "limits_clash"
        binding = decision.clashing_limits()
    best = decision.best.of(0)
    weights = {name: weight.item() for name, weight in decision.weights.items() if weight.item()}
    wanted = [name for name in CRITERIA if decision.wanted_weights[name].item()]
    return Advice(
        inputs=inputs,
        objective=decision.objective,
        time_unit=time_unit,
        curves=curve_advice(decision, inputs.curves, HOURS[time_unit]),
        action=action,
        recommended_interval=interval,
        at_bound=best.at_bound if best and interval and not question else None,
        weights=weights,
        unweighted=tuple(name for name in wanted if name not in weights),
        binding_limits=binding,
        broken_today=broken_today,
        breakdown_time=or_none(decision.breakdown_time.item()),
        today=_year(decision, current) if current else None,
        recommended=_year(decision, interval) if interval or action == "run_to_failure" else None,
        run_to_failure=_year(decision, None),
        for_safety=decision.for_safety.item(),
        stopped_share=or_none(decision.stopped.item()),
    )


def trade_off(advice: Advice, first: Curve, second: Curve) -> Floats:
    """The intervals at which neither curve can be improved without worsening the other, rising."""
    ends = [advice.curves[curve].optimum.interval for curve in (first, second)]
    intervals = np.unique(np.geomspace(min(ends), max(ends), 120))
    model = Model.of([advice.inputs])
    if not model.plain:  # a second dip can lie outside the two optima
        low, high = far_range(model)
        low, high = np.fmax(low, model.min_interval), np.fmin(high, model.max_interval)
        intervals = np.union1d(intervals, np.geomspace(low.item(), high.item(), 200))
    values = advice.values(intervals)
    one, other = values[first], values[second]
    no_worse = (one <= one[:, None]) & (other <= other[:, None])
    better_on_one = (one < one[:, None]) | (other < other[:, None])
    beaten = (no_worse & better_on_one).any(axis=1)
    return np.asarray(intervals[~beaten])


def best_on_grid(advice: Advice, first: float, last: float, step: float) -> dict[Curve, Optimum]:
    """Each curve's lowest point among first, first + step, ... last. Ties go to the shorter interval."""
    if not (0 < first <= last and step > 0 and (last - first) / step < 10_000):
        raise InputError("A grid needs a first interval above 0, a last one after it, and at most 10,000 steps.")
    grid = first + step * np.arange(floor((last - first) / step + 1e-9) + 1)
    found = {}
    for curve, values in advice.values(grid).items():
        index = int(values.argmin())
        baseline = advice.curves[curve].run_to_failure
        found[curve] = replace(
            advice.curves[curve].optimum,
            interval=float(grid[index]),
            value=float(values[index]),
            at_bound=_end_of_grid(index, len(grid)),
            pays=None if baseline is None else bool(values[index] < baseline),
        )
    return found


def _end_of_grid(index: int, count: int) -> Literal["lower", "upper"] | None:
    if index == 0:
        return "lower"
    return "upper" if index == count - 1 else None


def breakdown_share(inputs: Inputs, intervals: ArrayLike) -> Floats:
    return np.asarray(Model.of([inputs]).breakdown_share(intervals)[0])


def per_cycle(inputs: Inputs, interval: float) -> PerCycle:
    counts = Model.of([inputs]).counts(interval)
    return PerCycle(
        running_time=counts.running.item(),
        defects=counts.defects.item(),
        breakdowns=counts.breakdowns.item(),
        finds=counts.finds.item(),
    )


def density(inputs: Inputs, edges: Floats) -> Floats:
    """The mean density of delay times between each two edges."""
    model = Model.of([replace(inputs, detection_probability=1.0)])
    kinds = ((model.delay, model.mean_delay), model.second_kind)
    first, second = (np.diff(delay.breakdowns(edges / mean)[1][0]) for delay, mean in kinds)
    mixed = first + inputs.second_share * (second - first)
    return np.asarray((1 - inputs.no_warning_share) * mixed / np.diff(edges))


def _broken(decision: Decision, interval: float | None, margin: float = 0.0) -> tuple[str, ...]:
    at = None if interval is None else np.array([[interval]])
    return tuple(name for name in decision.objective.limits if decision.overshoot(at, [name]).item() > -margin)


def _binding(decision: Decision) -> tuple[str, ...]:
    if not decision.best.pays.item():
        return _broken(decision, None)
    return _broken(decision, decision.intervals.item(), margin=1e-6)


def _as_good(decision: Decision, current: float) -> bool:
    best, model = decision.best, decision.model
    close = 1 / _CLOSE_ENOUGH <= current / best.interval.item() <= _CLOSE_ENOUGH
    workable = not (current < model.min_interval.item() or current > model.max_interval.item())
    near_best = decision.score(model.curves(current)) <= best.value * (1 + decision.objective.band)
    return bool(close and workable and near_best.item())


def _year(decision: Decision, interval: float | None) -> Year:
    model, year = decision.model, decision.year
    if interval is None:
        inspections = 0.0
        breakdowns = model.unchecked_rate.item()
        amounts = {curve: model.run_to_failure(curve, running=True).item() for curve in CURVES}
    else:
        counts = model.counts(interval)
        inspections = 1 / counts.running.item()
        breakdowns = counts.breakdowns.item() * inspections
        calendar = model.length(counts).item() * inspections
        amounts = {
            curve: value.item() * (1 if curve == "total" else calendar) for curve, value in model.rates(counts).items()
        }
    return Year(
        inspections=inspections * year,
        breakdowns=or_none(breakdowns * year),
        downtime_hours=or_none(amounts["downtime"] * HOURS["years"]),
        cost=or_none(amounts["cost"] * year),
        environment_cost=or_none(amounts["environment"] * year),
        total_cost=or_none(amounts["total"] * year),
    )
