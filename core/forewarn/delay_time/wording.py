"""The advice in plain words, the same on the page, in charts and at the command line."""

from collections.abc import Iterator
from math import isclose

from forewarn.delay_time._advice import Advice, Year
from forewarn.delay_time._caution_wording import PUBLISHED_NOTE as PUBLISHED_NOTE
from forewarn.delay_time._caution_wording import bound_note as bound_note
from forewarn.delay_time._caution_wording import cautions as cautions
from forewarn.delay_time._caution_wording import crowding as crowding
from forewarn.delay_time._caution_wording import input_cautions as input_cautions
from forewarn.delay_time._caution_wording import limit_words
from forewarn.delay_time._curve_advice import HANDY_HOURS
from forewarn.delay_time._inputs import CRITERIA, NEEDS, QUANTITIES, Curve, Inputs
from forewarn.delay_time._optimum import Optimum
from forewarn.delay_time._option_wording import baseline_note as baseline_note
from forewarn.delay_time._option_wording import options_note as options_note
from forewarn.delay_time._option_wording import remedy_note as remedy_note
from forewarn.delay_time._question_wording import MUST_INSPECT as MUST_INSPECT
from forewarn.delay_time._question_wording import question, way_to_answer
from forewarn.delay_time._question_wording import safety_note as safety_note
from forewarn.delay_time._record_wording import disagreement as disagreement
from forewarn.delay_time._record_wording import practice as practice
from forewarn.delay_time._record_wording import record_cautions as record_cautions
from forewarn.delay_time._record_wording import records_note as records_note
from forewarn.delay_time._record_wording import way_to_agree
from forewarn.delay_time._sensitivity import deciding_curve
from forewarn.units import HOURS, Units, figure, listed, mid_sentence, percent

CURVE_NAMES: dict[Curve, str] = {
    "downtime": "Downtime",
    "cost": "Cost",
    "environment": "Environmental cost",
    "total": "Total cost of risk",
}
FOLLOWS_LATER = "This model is slow, so this chart follows when you let go."
_LONG_STOPS = 0.1 * HOURS["years"]
_HOW_OFTEN = {
    "day": "daily",
    "week": "weekly",
    "fortnight": "fortnightly",
    "month": "monthly",
    "quarter": "quarterly",
    "year": "yearly",
}


def curve_value(curve: Curve, value: float | None, units: Units) -> str:
    if value is None:
        return "–"
    if curve == "downtime":
        return f"{percent(value)} of the time"
    return f"{units.money(value)} per {units.one}"


def best_interval(best: Optimum | None, units: Units) -> str:
    if best is None:
        return "–"
    if best.pays is False:
        return "does not pay"
    return units.duration(best.interval) + (" (end of range)" if best.at_bound else "")


def input_label(name: str) -> str:
    return "Delay rate (1 / warning time)" if name == "delay_rate" else QUANTITIES[name].label


def input_note(inputs: Inputs, name: str) -> str:
    """What a blank or a zero means, where it is allowed but may be a slip."""
    value = getattr(inputs, name)
    criterion = next((criterion for criterion, needs in NEEDS.items() if name in needs), None)
    if value is None and name == "current_interval":
        return "Not inspected today: savings are against that."
    if name == "mean_delay" and inputs.no_warning_share == 1:
        return "Not used: no defect gives a warning."
    if criterion and value is None:
        return f"Blank: the {criterion} curve is left out."
    if criterion and value == 0:
        return f"Zero: this adds nothing to the {criterion} curve."
    return ""


def headline(advice: Advice, units: Units) -> str:
    """The answer in one sentence."""
    current = advice.inputs.current_interval
    best = units.duration(advice.recommended_interval)
    if advice.emergency:
        return f"Act now: {advice.emergency}."
    if advice.agreement and advice.contradicted:
        return _sentence(disagreement(advice.agreement, units))
    if advice.undecided:
        return question(advice, units)
    if advice.mostly_stopped:
        return f"Check the inputs: even at best, the asset is stopped {percent(advice.stopped_share or 0)} of the time."
    if advice.action == "limits_clash":
        together = " together" if len(advice.binding_limits) > 1 else ""
        return f"No interval gives {limit_words(advice, advice.binding_limits, units)}{together}."
    if advice.action == "keep" and current:
        return f"Keep {_habit(current, units)}: it is close to the best interval, {best}."
    if advice.action == "run_to_failure":
        start = "Stop inspecting and repair on failure" if current else "Inspection does not pay: repair on failure"
    elif current and current != advice.recommended_interval:
        start = f"Inspect every {best} instead of {units.beside(current, advice.recommended_interval)}"
    else:
        start = f"Inspect every {best}"
    if advice.for_safety and not current:
        return f"{start}, because a failure can hurt people."
    saving = _saving(advice.baseline, advice.recommended, units)
    against = "" if current else " against running to failure"
    return f"{start}: that {saving}{against}." if saving else f"{start}."


def changes(advice: Advice, units: Units) -> str:
    """Every part that the recommendation changes, the ones that get worse too."""
    before, after = advice.baseline, advice.recommended
    if advice.emergency:
        return "No routine interval answers these conditions."
    if advice.agreement and advice.contradicted:
        remedy = way_to_agree(advice.agreement, advice.inputs, units)
        return f"That is more than chance, so no saving is claimed. {remedy}"
    if advice.undecided:
        return way_to_answer(advice, units)
    if after is None:
        return "Relax a limit, or change the inputs."
    better, worse = list[str](), list[str]()
    for old, new, amount, less, more in (
        (before.cost, after.cost, units.money, "less cost", "more cost"),
        (
            before.environment_cost,
            after.environment_cost,
            units.money,
            "less environmental cost",
            "more environmental cost",
        ),
        (before.downtime_hours, after.downtime_hours, figure, "fewer hours down", "more hours down"),
        (before.breakdowns, after.breakdowns, figure, "fewer breakdowns", "more breakdowns"),
    ):
        if old is None or new is None or isclose(old, new, rel_tol=1e-9):
            continue
        difference = amount(abs(new - old))
        if new < old:
            better.append(f"{difference} {less}")
        else:
            worse.append(f"{difference} {more}")
    if not better and not worse:
        return ""
    year = "operating year" if _has_long_stops(before, after) else "year"
    start = f"Each {year} that means"
    if advice.action == "keep":
        start = f"Each {year}, {units.duration(advice.recommended_interval)} would mean"
    effects = ", but ".join(listed(parts) for parts in (better, worse) if parts)
    return f"{start} {effects}."


def reasons(advice: Advice, units: Units) -> str:
    """What each curve favours, and what settles it."""
    if advice.emergency:
        return "The curves are for the typed warning time, and do not describe today."
    if advice.undecided or advice.contradicted:
        return ""
    present = [criterion for criterion in CRITERIA if criterion in advice.curves]
    wishes = []
    for criterion in present:
        name = "the environment" if criterion == "environment" else criterion
        wishes.append(f"{name} favours {_wish(advice, criterion, units)}")
    sentences = [_sentence(f"taken alone, {listed(wishes)}")] if len(present) > 1 else []
    deciding = deciding_curve(advice.inputs)
    subject = "downtime" if deciding == "downtime" else "the total cost of risk"
    if advice.weights:
        shares = [f"{criterion} ({percent(weight)})" for criterion, weight in advice.weights.items()]
        subject = f"the weighted balance of {listed(shares)}"
    elif {"cost", "environment"} <= set(present):
        subject += ", which adds cost and environmental cost,"
    best = units.duration(advice.recommended_interval)
    if advice.action == "run_to_failure":
        sentences.append(_sentence(f"{subject} is least with no inspections at all"))
    elif advice.for_safety and advice.recommended_interval:
        sentences.append(f"Inspection does not pay, but a failure can hurt people, so {best} is the cheapest allowed.")
    elif advice.action != "limits_clash":
        within = f"keeping to {limit_words(advice, advice.binding_limits, units)}, " if advice.binding_limits else ""
        end = {
            None: "",
            "lower": ", the shortest interval in range",
            "upper": ", the longest interval in range",
        }
        sentences.append(_sentence(f"{within}{subject} is least at {best}{end[advice.at_bound]}"))
    return " ".join([*sentences, *total_note(advice, units)])


def total_note(advice: Advice, units: Units) -> Iterator[str]:
    """With no environmental cost the two money curves count the same costs, so a difference needs explaining."""
    if "cost" not in advice.curves or "environment" in advice.curves:
        return
    if _wish(advice, "cost", units) != _wish(advice, "total", units):
        yield (
            f"Cost and the total differ because cost is per calendar {units.one} and the total per running "
            f"{units.one}: on the calendar, a stop for inspection makes the costs look lower."
        )


def today_label(advice: Advice, units: Units) -> str:
    """What today's interval brings in a year."""
    year = advice.baseline
    amount = f"{figure(year.downtime_hours)} h down" if year.total_cost is None else units.money(year.total_cost)
    return f"Today: {amount} a year"


def rough_headline(interval: float | None, units: Units) -> tuple[str, str]:
    found = f"Inspect about every {units.duration(interval)}." if interval else "The best is off this chart."
    return found, "This model is slow, so that is a rough answer, without limits or weights. The exact one follows."


def shift(asset: str, before: Advice, after: Advice, units: Units) -> str:
    """What linking an input does to the recommendation."""
    if after.emergency:
        return f"Act now on {asset}: no routine interval answers these conditions."
    if after.undecided or after.contradicted:
        return f"For {asset}, {mid_sentence(headline(after, units))}"
    old, new = (
        units.duration(advice.recommended_interval) if advice.recommended_interval else "none"
        for advice in (before, after)
    )
    if old != new:
        return f"The best interval for {asset} goes from {old} to {new}."
    shared = [curve for curve in after.curves if curve in before.curves]
    for curve in shared:
        was, now = (_wish(advice, curve, units) for advice in (before, after))
        if was != now:
            return f"The best interval for {asset} stays at {new}; for {curve} alone it goes from {was} to {now}."
    return f"The best interval for {asset} stays at {new}."


def _wish(advice: Advice, curve: Curve, units: Units) -> str:
    best = advice.curves[curve].optimum
    if best.pays is False:
        return "no inspection"
    if best.at_bound == "lower" and best.true_minimum is None:
        return "as short an interval as possible"
    return units.duration(best.true_minimum if best.at_bound and best.true_minimum else best.interval)


def _habit(interval: float, units: Units) -> str:
    for name, adjective in _HOW_OFTEN.items():
        if isclose(interval * units.hours, HANDY_HOURS[name], rel_tol=0.02):
            return f"the {adjective} inspection"
    return f"inspecting every {units.duration(interval)}"


def _has_long_stops(before: Year, after: Year) -> bool:
    """Every yearly figure is for 365 days of running, which needs saying once they take much longer to pass."""
    return any((year.downtime_hours or 0) > _LONG_STOPS for year in (before, after))


def _saving(before: Year, after: Year | None, units: Units) -> str:
    if after is None:
        return ""
    yearly = "per operating year" if _has_long_stops(before, after) else "a year"
    if before.total_cost is not None and after.total_cost is not None:
        gain = before.total_cost - after.total_cost
        verb = "saves" if gain > 0 else "costs"
        return f"{verb} {units.money(abs(gain))} {yearly}" if gain else ""
    if before.downtime_hours is not None and after.downtime_hours is not None:
        gain = before.downtime_hours - after.downtime_hours
        verb = "saves" if gain > 0 else "adds"
        return f"{verb} {figure(abs(gain))} hours of downtime {yearly}" if gain else ""
    return ""


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
