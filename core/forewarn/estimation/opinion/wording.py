"""Opinions, surveys and estimates in words and tables."""

from collections.abc import Iterator
from dataclasses import fields

from forewarn.delay_time import FAMILIES, QUANTITIES, Inputs
from forewarn.estimation.estimate import Estimate
from forewarn.estimation.opinion._delay import SHAPES, band_cases, combined, contradicting
from forewarn.estimation.opinion._judgement import Judgement
from forewarn.estimation.opinion._records import Grouping, Opinions, Revision, Route, Survey
from forewarn.estimation.opinion._survey import GROUPINGS, in_scope, pareto, what_if
from forewarn.estimation.opinion._tables import band_names
from forewarn.units import Units, figure, first_few, listed, percent

ROUTES: dict[Route, str] = {
    "three_point": "Three-point answers",
    "defects": "Defect by defect",
    "histograms": "Histograms by failure type",
}
REVISIONS: dict[Revision, str] = {
    "none": "Leave as said",
    "stretch": "Stretch the warning times",
    "detection": "Change the chance of finding",
}
RANGE_NOTES: dict[Route, str] = {
    "three_point": "The warning time's range runs from the lowest answer's average to the highest.",
    "defects": "Ranges are 95% intervals. They allow for the sample's size, but not for errors of judgement.",
    "histograms": "The warning time's ranges come from leaving out one row at a time. They are not confidence limits.",
}
_FEW = 10
_MOST_NAMED = 8


def amount(name: str, value: float | None, units: Units) -> str:
    kind = QUANTITIES[name].kind
    if value is None or kind == "number":
        return figure(value)
    if kind == "share":
        return percent(value)
    return units.duration(value) if kind == "time" else f"{figure(value)} {QUANTITIES[name].unit(units)}"


def estimate_rows(estimate: Estimate, now: Inputs | None = None) -> list[list[str]]:
    """With `now`, an asset's inputs in the same unit, those stand beside it."""
    units = Units(estimate.time_unit)
    typed = ["Typed"] if now else []
    rows = [["Input", *typed, "Estimate", "Range"]]
    changes = estimate.changes()
    for name in (each.name for each in fields(Inputs) if each.name in changes):
        value, old = changes[name], getattr(now, name, None)
        if name == "delay_distribution":
            labels = [FAMILIES[each].label for each in (old, value) if each in FAMILIES]
            rows.append(["How warning times vary", *labels, ""])
        elif value or old:
            span = estimate.ranges.get(name)
            write = percent if QUANTITIES[name].kind == "share" else figure
            spread = f"{write(span.low)} to {write(span.high)}" if span else ""
            was = [amount(name, old, units)] if now else []
            rows.append([QUANTITIES[name].label, *was, amount(name, value, units), spread])
    return rows


def link_rows(estimate: Estimate, now: Inputs | None = None) -> list[list[str]]:
    """What an asset gets by linking. The recorded breakdowns stand in for a defect rate that is calibrated."""
    recorded, units = estimate.recorded, Units(estimate.time_unit)
    values = dict(estimate.values)
    if estimate.calibrates:
        values.pop("defect_rate", None)
    if "current_interval" in estimate.gives and estimate.current_interval:
        values["current_interval"] = estimate.current_interval
    header, *rows = estimate_rows(estimate.but(values=values), now)
    if recorded and estimate.calibrates:
        low, high = (figure(end * units.year) for end in recorded.rate_range)
        typed = ["–"] if now else []
        rows.insert(0, ["Breakdowns a year", *typed, figure(recorded.rate * units.year), f"{low} to {high}"])
    return [header, *rows]


def headline(found: Judgement) -> str:
    warning = Units(found.said.time_unit).duration(found.delay.mean)
    sudden = found.delay.no_warning_share
    if sudden:
        return f"Experts say {percent(sudden)} of defects give no warning, and the rest {warning} on average."
    return f"Experts say a defect gives {warning} of warning on average."


def check(found: Judgement) -> str:
    """How the answers compare with experience, and what revision did about it."""
    if found.expected_failures is None:
        return "Enter the plant's experience to check the answers against it."
    if found.estimate.calibrates:
        return "The defect rate is calibrated to the breakdowns. Enter the defects found to check the answers."
    words = (
        f"The answers imply {figure(found.expected_failures)} breakdowns from one inspection to the next; "
        f"the plant has had {figure(found.observed_failures)}."
    )
    return words + found.estimate.origin.removeprefix(found.said.origin)


def cautions(opinions: Opinions, found: Judgement) -> Iterator[str]:
    known = opinions.experience
    if found.refusal:
        yield f"{found.refusal} The answers are used as said."
    if found.delay.shape and not 1.01 * SHAPES[0] < found.delay.shape < 0.99 * SHAPES[1]:
        yield f"The shape is held at {figure(found.delay.shape)}, the end of its range. Ask for more answers."
    if opinions.route != "defects":
        return
    if len(opinions.defects) < _FEW:
        yield f"This rests on {len(opinions.defects)} defects. Ask at each repair until there are {_FEW}."
    missed = contradicting(opinions.defects, known.current_interval) if known.current_interval else []
    if missed:
        yield (
            f"{_answers_at(opinions, missed)}: "
            "the defect showed for a whole interval or longer and still broke down, so an inspection missed it. "
            + ("Left out of the corrected fit." if opinions.corrected else "Kept in the fit.")
        )
    if opinions.corrected and known.detection < 1:
        yield "The correction assumes that inspections miss nothing, so it is only approximate here."
    if not opinions.corrected and len({each.seen_at for each in opinions.defects}) == 1:
        lean = (
            "breakdowns, which favour short" if opinions.defects[0].seen_at == "failure" else "finds, which favour long"
        )
        yield f"All the answers are about {lean} warnings. Use the correction for a biased sample."


def _answers_at(opinions: Opinions, places: list[int]) -> str:
    """Such as 'Answers 2 (seal) and 5'."""
    named = []
    for place in places:
        note = opinions.defects[place].note
        named.append(f"{place + 1} ({note})" if note else f"{place + 1}")
    noun = "Answers" if len(places) > 1 else "Answer"
    return f"{noun} {listed(first_few(named, _MOST_NAMED))}"


def fit_rows(opinions: Opinions, found: Judgement) -> list[list[str]]:
    """The answers beside the distribution fitted to them."""
    delay, units = found.delay, Units(opinions.time_unit)
    if opinions.route == "histograms":
        columns = band_names(opinions.edges), combined(opinions.histograms), band_cases(delay, opinions.edges)
        return [
            [f"Warning ({units.time})", "Experts, of 100", "Fitted"],
            *([band, f"{said:.1f}", f"{fitted:.1f}"] for band, said, fitted in zip(*columns, strict=True)),
            ["Chi-squared (lower fits better)", "", figure(delay.chi_squared)],
        ]
    rows = [["Fit", "Value"], ["Mean warning time", units.duration(delay.mean)]]
    if delay.shape:
        rows.append(["Weibull shape", figure(delay.shape)])
    if delay.aic is not None:
        rows.append(["AIC (lower fits better)", f"{delay.aic:,.1f}"])
    return rows


def survey_headline(survey: Survey, by: Grouping) -> str:
    groups = pareto(in_scope(survey), by)
    whole = what_if(survey)
    top = groups[0]
    count = percent(top.failures / whole.failures)
    name = f"'{top.name}'" if by == "mode" else f"{GROUPINGS[by]} '{top.name}'"
    if not whole.downtime_min:
        return f"{name} accounts for {count} of the breakdowns."
    downtime = percent(top.downtime_min / whole.downtime_min)
    return f"{name} accounts for {downtime} of the downtime and {count} of the breakdowns."


def what_if_sentence(survey: Survey) -> str:
    effect = what_if(survey)
    if not effect.failures_removed:
        return f"The survey has {effect.failures:,.0f} breakdowns. Choose some to prevent, and see what that saves."
    words = (
        f"The measures would prevent {figure(effect.failures_removed)} of {effect.failures:,.0f} breakdowns "
        f"({percent(effect.defect_share)})"
    )
    if not effect.downtime_min:
        return f"{words}."
    share = percent(effect.downtime_removed_min / effect.downtime_min)
    return f"{words} and {figure(effect.downtime_removed_min / 60)} hours of downtime ({share})."


def pareto_rows(survey: Survey, by: Grouping) -> list[list[str]]:
    whole = what_if(survey)
    rows = [[GROUPINGS[by], "Breakdowns", "Share", "Downtime (hours)", "Share"]]
    for each in pareto(in_scope(survey), by):
        stopped = [figure(each.downtime_min / 60), percent(each.downtime_min / (whole.downtime_min or 1))]
        count = [f"{each.failures:,.10g}", percent(each.failures / whole.failures)]
        rows.append([each.name, *count, *(stopped if whole.downtime_min else ["–", "–"])])
    return rows
