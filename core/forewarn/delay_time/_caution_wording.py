"""What the reader should know before trusting the advice."""

from collections.abc import Iterator
from math import inf

from forewarn.delay_time._advice import Advice
from forewarn.delay_time._inputs import CRITERIA, NEEDS, QUANTITIES, Curve, Inputs
from forewarn.delay_time._option_wording import option_cautions
from forewarn.delay_time._question_wording import safety_note
from forewarn.delay_time._record_wording import record_cautions
from forewarn.delay_time._sensitivity import deciding_curve
from forewarn.units import Units, figure, listed, percent

PUBLISHED_NOTE = "Published formulation: for reproducing the study. Its environmental curve depends on the time unit."
_WHY_IT_RISES: dict[Curve, str] = {
    "downtime": "An inspection takes no time here.",
    "cost": "The usual cause is an inspection cost that leaves out the production lost during the stop.",
    "environment": "Inspecting does little or no environmental harm here, so more often is always cleaner.",
    "total": "An inspection costs nothing here.",
}


def bound_note(advice: Advice, curve: Curve, units: Units) -> str:
    """Why a best value on a bound is not a minimum; empty for a true minimum."""
    best = advice.curves[curve].optimum
    if best.at_bound is None:
        return "" if best.pays is not False else "Running to failure is better than this minimum."
    end = "shortest" if best.at_bound == "lower" else "longest"
    if best.true_minimum is not None:
        return f"Held at the {end} workable interval. The true minimum is at {units.duration(best.true_minimum)}."
    if best.at_bound == "upper" and advice.inputs.arrival_form == "power":
        return "Held at the longest workable interval: the curve is still falling there."
    if best.at_bound == "upper":
        return "No minimum: the curve keeps falling as inspections get rarer, so they do not pay on this measure."
    if advice.inputs.arrival_form == "power" and (advice.inputs.arrival_shape or 1) < 1:
        return "Held at the shortest workable interval: the curve is rising there."
    why = _WHY_IT_RISES[curve]
    return f"No minimum: the curve rises from the start, so it limits the interval but does not choose it. {why}"


def input_cautions(inputs: Inputs, breakdown_time: float | None) -> Iterator[str]:
    """What the reader should know whatever the objective."""
    if inputs.formulation == "published":
        yield PUBLISHED_NOTE
    for criterion in CRITERIA:
        missing = inputs.missing(criterion)
        if 0 < len(missing) < len(NEEDS[criterion]):
            needed = listed(f"'{QUANTITIES[name].label}'" for name in missing)
            yield f"The {criterion} curve is left out until it has {needed}."
    yield from option_cautions(inputs, breakdown_time)


def cautions(advice: Advice, units: Units) -> Iterator[str]:
    """What the reader should know before trusting the number."""
    inputs = advice.inputs
    yield from input_cautions(inputs, advice.breakdown_time)
    yield from record_cautions(advice, units)
    safety = safety_note(advice)
    if safety:
        yield safety
    if advice.at_bound and not (advice.weights or advice.binding_limits or advice.for_safety):
        yield bound_note(advice, deciding_curve(inputs), units)
    if inputs.cycle == "T" and (advice.recommended_interval or inf) <= (inputs.inspection_downtime or 0):
        yield "The inspection stop does not fit inside the best interval. Add the stop to the interval instead."
    for criterion in advice.unweighted:
        yield f"The {criterion} curve is not weighted: it rises from the start, or its minimum is 0."
    if advice.objective.weights is not None and not advice.weights:
        yield "None of the weighted curves can be used, so the weights play no part."
    for limit, criterion in (("min_availability", "downtime"), ("max_environment_cost", "environment")):
        if limit in advice.objective.limits and criterion not in advice.curves:
            yield f"The limit of {limit_words(advice, (limit,), units)} is not applied: there is no {criterion} curve."
    if advice.broken_today:
        yield f"Today's interval does not give {limit_words(advice, advice.broken_today, units)}."


def crowding(advice: Advice) -> Iterator[str]:
    """The human-factor model assumes that an inspection is short beside the interval."""
    if (advice.recommended_interval or inf) < 10 * (advice.inputs.inspection_downtime or 0):
        yield "The best interval is under ten times the inspection's own length, where this model is less reliable."


def limit_words(advice: Advice, names: tuple[str, ...], units: Units) -> str:
    def phrase(name: str, value: float) -> str:
        if name == "min_availability":
            return f"at least {percent(value)} availability"
        if name == "max_breakdowns":
            return f"at most {figure(value)} breakdowns a year"
        return f"at most {units.money(value)} of environmental cost a year"

    return listed(phrase(name, advice.objective.limits[name]) for name in names)
