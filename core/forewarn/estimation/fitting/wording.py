"""A fit in sentences and tables, for pages, commands and reports."""

from collections.abc import Iterator

import numpy as np

from forewarn.estimation.fitting._decision import DecisionError, IntervalSpread
from forewarn.estimation.fitting._fit import FailureRate, Fit, failure_rate
from forewarn.estimation.fitting._models import TIE, parameters_of
from forewarn.estimation.fitting._table_wording import check_rows as check_rows
from forewarn.estimation.fitting._table_wording import class_rows as class_rows
from forewarn.estimation.fitting._table_wording import estimate_rows as estimate_rows
from forewarn.estimation.fitting._table_wording import model_rows as model_rows
from forewarn.estimation.fitting._words import MODEL_NAMES, NOUNS, SIGNIFICANT, between, p_value
from forewarn.units import Units, counted, figure, listed, percent

_FEWEST_CYCLES = 10
_FEWEST_FOR_A_SLOPE = 50  # failures


def rate_headline(rate: FailureRate, units: Units) -> str:
    return f"One failure every {units.duration(1 / rate.rate)}, but no inspections to show the warning time."


def rate_detail(rate: FailureRate, units: Units) -> str:
    return (
        f"{counted(rate.failures, 'failure')} in {units.duration(rate.time)} make {figure(rate.rate)} per {units.one} "
        f"(95% range {between(rate.low, rate.high)}). If nobody inspects, every defect ends as a failure, so this is "
        "also the defect rate. For the warning time, ask the people who repair the machine: use expert opinion."
    )


def headline(fit: Fit, units: Units) -> str:
    found = fit.chosen.parameters
    unknown = [name for name in ("defect_rate", "mean_delay") if name in fit.unidentified]
    if fit.counts_only_breakdowns and unknown != ["defect_rate"]:
        gap = units.duration(1 / failure_rate(fit.logs).rate)
        lacking = "the warning time" if unknown else "how much the inspections find"
        return f"One failure every {gap}, but these records cannot tell {lacking}."
    if len(unknown) == 2:
        return "These records cannot tell the defect rate or the warning time."
    rate = f"about {figure(found.defect_rate)} defects arise per {units.one}"
    if found.defect_rate < 1:
        rate = f"a defect arises about every {units.duration(1 / found.defect_rate)}"
    warning = f"about {units.duration(found.mean_delay)} of warning"
    if unknown == ["defect_rate"]:
        return f"Defects give {warning}, but these records cannot tell how often they arise."
    if fit.settings.arrivals != "constant":
        return "These records cannot tell the warning time." if unknown else f"Defects give {warning}."
    if unknown:
        return f"{rate.capitalize()}, but these records cannot tell the warning time."
    if found.no_warning_share >= 0.005:
        return f"{rate.capitalize()}, and {percent(1 - found.no_warning_share)} of them give {warning}."
    return f"{rate.capitalize()}, with {warning}."


def origin(fit: Fit, units: Units) -> str:
    finds = sum(each.find_count for each in fit.logs)
    failures = counted(sum(each.failure_count for each in fit.logs), "failure")
    inspections = counted(fit.inspections, "inspection")
    if fit.likelihood.has_finds:
        inspections += f" that found {counted(finds, 'defect')},"
    time = units.duration(sum(each.end for each in fit.logs))
    machines = f" on {len(fit.logs)} machines" if len(fit.logs) > 1 else ""
    return f"Fitted to {failures} and {inspections} in {time}{machines}."


def detail(fit: Fit, units: Units) -> str:
    """What follows the headline."""
    name = "detection_probability"
    chance = percent(fit.chosen.parameters.detection_probability)
    known = name in fit.estimates and name not in fit.unidentified
    test = fit.chi_squared
    sentences = [f"An inspection finds about {chance} of the defects present."] if known else []
    sentences.append(origin(fit, units))
    if test:
        follows = test.p >= SIGNIFICANT
        sentences.append("The model follows the records." if follows else "The records stray from the model.")
    climb = fit.trend_since_inspection
    enough = sum(each.failure_count for each in fit.logs) >= _FEWEST_FOR_A_SLOPE
    if fit.counts_only_breakdowns and enough and climb and climb.slope <= 0:
        sentences.append("Failures are no rarer just after an inspection, so check that it can find these defects.")
    return " ".join(sentences)


def verdict(fit: Fit) -> str:
    """What the records cannot identify, and what to do about it. Empty if there is nothing."""
    unknown = fit.unidentified
    if not unknown:
        return ""
    remedies = []
    if fit.counts_only_breakdowns and "defect_rate" not in unknown:
        remedies.append("The fitted defect rate may count only the defects that inspections missed.")
    if not fit.likelihood.has_finds:
        remedies.append("Record how many defects each inspection finds, even when it is none.")
    if {"defect_rate", "detection_probability"} <= set(fit.chosen.free):
        remedies.append("If you know the chance of finding a defect, or the defect rate, enter it as a known value.")
    if fit.chosen.model != "exponential" or fit.settings.arrivals != "constant":
        remedies.append("Try the exponential model with steady arrivals, which needs fewer records.")
    ask = "take the warning time from expert opinion" if "mean_delay" in unknown else "ask the experts"
    return (
        f"These records cannot pin down {listed((NOUNS[name] for name in unknown), 'or')}: very different values "
        f"explain them about as well. {' '.join([*remedies, 'Add more records'])}, or {ask}."
    )


def cautions(fit: Fit, units: Units) -> Iterator[str]:
    """The verdict first, then whatever else makes the fit less sure than it looks."""
    words = verdict(fit)
    if words:
        yield words
    elif not fit.likelihood.has_finds and {"defect_rate", "detection_probability"} <= set(fit.chosen.free):
        yield "No finds were recorded, so this rests on failures alone. Enter the chance of finding a defect if known."
    if fit.inspections < _FEWEST_CYCLES:
        yield f"Only {counted(fit.inspections, 'inspection')}. The defect rate needs about 10, and the rest about 50."
    if fit.dispersion > 1:
        yield (
            f"Failures vary {figure(fit.dispersion, 2)} times as much as the model allows: they come in clusters, or "
            "the model misses a pattern. The ranges are widened to match. Look for repeat orders for one fault."
        )
    drift = fit.trend_over_time
    if drift and drift.p < 0.01:
        yield (
            f"Failures are {'rising' if drift.slope > 0 else 'falling'} over time ({p_value(drift.p)}), but "
            "the model takes the defect rate as steady. Fit recent records only, or see Repair or replace."
        )
    asked = fit.settings.model
    if asked and asked in fit.left_out:
        yield f"The model '{MODEL_NAMES[asked]}' was not fitted, so another is shown. {fit.left_out[asked]}"
    unused = [name for name in fit.settings.fixed if name not in parameters_of(fit.chosen.model, fit.settings)]
    if unused:
        yield f"This model has no place for {listed((NOUNS[name] for name in unused), 'or')}, which you entered."
    if fit.settings.start == "clean" and any(each.found[each.inspections == 0].sum() > 0 for each in fit.logs):
        yield "Defects found at the very start are left out, because the machine is taken to start with none."
    if (fit.chosen.parameters.arrival_power or 1) < 1:
        yield "Arrivals fall after each inspection, which would mean that inspections cause defects."


def notes(fit: Fit) -> Iterator[str]:
    """Finer points about the estimates."""
    for name, each in fit.estimates.items():
        if each.on_bound:
            yield f"The estimate of {NOUNS[name]} is at the end of what is allowed, so it has no standard error."
    for (one, other), value in fit.correlations.items():
        if abs(value) > 0.95:
            yield (
                f"The estimates of {NOUNS[one]} and {NOUNS[other]} move together (correlation {figure(value)}): "
                "knowing either would sharpen the other."
            )


def method(fit: Fit, units: Units) -> str:
    period = units.duration(fit.likelihood.width)
    how = {
        "A": f"failures counted in periods of {period} (method A)",
        "B": "the exact times of failures (method B)",
        "pooled": f"totals by time since inspection, in periods of {period}",
    }[fit.likelihood.method]
    start = "starts with no defects" if fit.settings.start == "clean" else "was already running"
    varying = " Varying arrivals need inspections that miss nothing." if fit.settings.arrivals != "constant" else ""
    return f"The fit uses {how}, and a machine that {start}.{varying}"


def comparison(fit: Fit) -> str:
    best = min(fit.candidates, key=lambda each: each.aic)
    name = MODEL_NAMES[fit.chosen.model]
    if fit.chosen.aic >= best.aic + TIE:
        thin = "" if fit.likelihood.has_finds else " Without finds, though, a larger model is hard to trust."
        return f"'{name}' is in use, but the records favour '{MODEL_NAMES[best.model]}'.{thin}"
    if sum(each.aic < best.aic + TIE for each in fit.candidates) > 1:
        return f"'{name}' is in use. It ties for best: the records cannot choose between AICs less than 2 apart."
    return f"'{name}' is in use, and the records favour it."


def left_out(fit: Fit) -> Iterator[str]:
    for reason in dict.fromkeys(fit.left_out.values()):
        names = [f"'{MODEL_NAMES[model]}'" for model, why in fit.left_out.items() if why == reason]
        yield f"Not fitted: {listed(names)}. {reason}"


def spread(found: IntervalSpread, units: Units) -> str:
    best = f"The best interval is {units.duration(found.best)}." if found.best else "The fit advises no inspections."
    if found.low is None:
        return f"{best} At least 97% of {len(found.intervals)} simulated logs advise none."
    if found.low == found.high:
        return (
            f"{best} The asset's limits hold it at {units.duration(found.low)} in at least 95% of the simulated logs."
        )
    upper = units.duration(found.high) if found.high else "no inspections at all"
    never = int(np.isinf(found.intervals).sum())
    lower = units.duration(found.low)
    words = f"{best} In 95% of {len(found.intervals)} simulated logs it lies between {lower} and {upper}."
    if never:
        words += f" {never} of them advise no inspections."
    if found.failed:
        words += f" {found.failed} more could not be fitted."
    return words


def decision(found: DecisionError | None, units: Units) -> str:
    if found is None:
        return (
            "Inspection does not pay under the true values or the fitted ones, so their intervals cannot be compared."
        )
    return (
        f"The true values give a best interval of {units.duration(found.true_interval)} and the fit gives "
        f"{units.duration(found.fitted_interval)}, {percent(abs(found.interval_error))} "
        f"{'longer' if found.interval_error > 0 else 'shorter'}. Following the fit would be "
        f"{percent(round(max(found.value_error, 0), 5))} worse than the best possible."
    )
