"""The analysis in sentences and text tables, for the page, the command and reports."""

from collections.abc import Iterator

import numpy as np

from forewarn.reliability.repairable._analysis import Analysis
from forewarn.reliability.repairable._models import LEAST_BETA
from forewarn.reliability.repairable._policies import MOST_FAILURES, forecast
from forewarn.reliability.repairable._record import AgeUnit, ModelName
from forewarn.units import Units, counted, figure, listed, percent

Rows = list[list[str]]
MODELS: dict[ModelName, str] = {"constant": "Constant rate", "power": "Power law", "loglinear": "Log-linear"}
_FINDINGS = {"worsening": "Wearing out", "improving": "Improving", None: "No evidence of a trend"}
_IN_TEXT: dict[ModelName, str] = {
    "constant": "the constant rate",
    "power": "the power law",
    "loglinear": "the log-linear model",
}
_FEW = 10


def one(unit: AgeUnit) -> str:
    return unit.removesuffix("s")


def span(value: float | None, found: Analysis) -> str:
    text = figure(value)
    if text == "–":
        return text
    unit = found.observed.age_unit
    return f"{text} {one(unit) if text == '1' else unit}"


def ordinal(number: int) -> str:
    if 10 < number % 100 < 14:
        return f"{number:,}th"
    ending = {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number:,}{ending}"


def _per(cost: float, found: Analysis, units: Units) -> str:
    return f"{units.money(cost)} per {one(found.observed.age_unit)}"


def _p(value: float) -> str:
    if value < 0.001:
        return "< 0.001"
    digits = 3 if 0.045 < value < 0.055 else 2  # enough to tell which side of 0.05 it is on
    return figure(value, digits)


def _chance(share: float) -> str:
    return "under 0.1%" if share < 0.001 else percent(share)


def headline(found: Analysis) -> str:
    if not found.ordered:
        return f"One failure every {span(found.failures.mtbf, found)}. No trend can be read from sorted gaps."
    if found.may_be_gaps:
        return "Check the numbers: either failures are getting rarer, or these are gaps sorted by size."
    if found.failures.are_lives:
        return f"{_FINDINGS[found.direction]}. These are the lives of parts that are not repaired."
    best, left = found.at_age, found.left
    wearing = found.direction == "worsening"
    state = _FINDINGS[found.direction]
    if best is None or left is None:
        if found.model.wears and not found.costs:
            return f"{state}. Enter both costs to see when to replace."
        if wearing:
            return f"Wearing out, but {_IN_TEXT[found.model.name]} gives no age to replace at."
        return f"{state}. Keep repairing: age gives no reason to replace."
    age = span(best.age, found)
    if found.failures.pooled:
        advice = f"replace each unit at {age}. Due now: {found.due:,} of {len(found.failures.ages_now):,}."
    elif left > 0:
        advice = f"replace at {age}, {span(left, found)} from now."
    else:
        advice = f"due now. Replace at {age}."
    return f"Wearing out: {advice}" if wearing else f"{state}. If it does wear: {advice}"


def summary(found: Analysis, units: Units) -> list[str]:
    """The sentences under the headline."""
    failures, best, count = found.failures, found.at_age, found.at_count
    if found.may_be_gaps:
        as_ages, as_gaps = span(failures.mtbf, found), span(failures.ages.mean(), found)
        return [f"{failures.count:,} failures: one every {as_ages} if these are ages, or every {as_gaps} if gaps."]
    if failures.are_lives:
        suspensions = len(failures.ages_now) - failures.count
        ended = f"{failures.count:,} failures and {counted(suspensions, 'suspension')}"
        return [f"{ended} in {span(failures.exposure, found)}. The Weibull shape is {figure(found.fits.power.beta)}."]
    among = f" on {len(failures.ages_now):,} units" if failures.pooled else ""
    often = f", one every {span(failures.mtbf, found)}" if found.ordered else ""
    said = [f"{failures.count:,} failures in {span(failures.exposure, found)}{among}{often}."]
    if best and count:
        cost = f"Replacing at that age costs {_per(best.cost_rate, found, units)}, repairs included"
        if not count.capped:
            cost += f"; at the {ordinal(count.failure_number)} failure instead, {units.money(count.cost_rate)}"
        said.append(f"{cost}.")
    return [*said, forecast_sentence(found)]


def forecast_sentence(found: Analysis) -> str:
    ahead = found.forecast
    window = span(found.window, found)
    if ahead.range90 is None:
        return f"Over the next {window} the fitted rate runs away. Forecast a shorter time."
    low, high = ahead.range90
    mean = figure(ahead.expected_failures, 2 if ahead.expected_failures < 10 else 3)
    where = " across all units" if found.failures.pooled else ""
    noun = "failure" if mean == "1" else "failures"
    return f"Expect {mean} {noun}{where} in the next {window} (90% range {low:,} to {high:,})."


def cautions(found: Analysis) -> Iterator[str]:
    failures, trend = found.failures, found.trend
    yield from found.observed.cautions
    if failures.are_lives:
        yield (
            "Each failure ends its unit's life, so the forecast and the policies, which assume repair, do not apply. "
            "Read the file as a part's lives: only that fit allows for late entry, and gives a replacement age."
        )
    if not found.ordered:
        yield (
            "The gaps between failures are sorted by size, so their real order is lost and a trend test would find "
            "a false improvement. Only the mean time between failures can be trusted."
        )
        return
    if found.may_be_gaps:
        yield (
            "These numbers were read as ages since new. If they are gaps between failures, sorted by size, the "
            f"improvement is false and the mean time between failures is {span(failures.ages.mean(), found)}: read "
            "them as gaps. If they are ages, enter the end of observation."
        )
    gaps = np.diff(failures.ages, prepend=failures.first)
    if not failures.pooled and len(set(gaps)) >= _FEW and (np.diff(gaps) <= 0).all():
        yield "Every gap is shorter than the one before. If the gaps were sorted by size, the trend is false."
    if failures.count < _FEW:
        yield f"Only {failures.count} failures: with fewer than {_FEW}, the tests can miss wear and the fits are rough."
    if trend.findings[0] != trend.findings[1]:
        yield f"The two trend tests disagree (p {_p(trend.p_u)} and {_p(trend.p_v)}), so the evidence is weak."
    if found.model.wears and found.direction != "worsening":
        yield "The tests do not show wear, so the rise in the fitted rate may be chance. Do not replace on this alone."
    if found.at_age and found.at_age.age > failures.last:
        yield (
            f"The best age lies beyond the {span(failures.last, found)} observed. It assumes that the trend goes on, "
            "so check it again after each failure."
        )
    if found.model.wears and found.costs and failures.first > (failures.last - failures.first):
        yield "The records cover only the later part of the unit's life. The cost of a whole life is extrapolated."
    if found.costs and found.costs[0] < found.costs[1]:
        yield (
            "A replacement costs less than a repair, so it may pay to replace at every failure. If the repair's cost "
            "is mostly the breakdown itself, a replacement after a failure would bear that too."
        )
    if found.at_count and found.at_count.capped:
        yield f"The search for the best failure to replace at stopped at the {ordinal(MOST_FAILURES)}."
    if found.fits.power.beta <= LEAST_BETA:
        yield "Failures fall faster than a power law can, so its shape is at the lowest value tried."


def model_sentence(found: Analysis) -> str:
    fits = found.fits
    said = f"{_IN_TEXT[fits.best].capitalize()} has the lowest AIC."
    if fits.as_good:
        said += f" The data cannot tell it from {listed([_IN_TEXT[name] for name in fits.as_good], 'or')}."
    if found.model.name != fits.best:
        said += f" You chose {_IN_TEXT[found.model.name]}."
    return said


def trend_rows(found: Analysis) -> Rows:
    trend = found.trend
    proviso = " (if these are ages)" if found.may_be_gaps else ""
    laplace, chi_square = (_FINDINGS[each] + proviso for each in trend.findings)
    return [
        ["Test", "Statistic", "p-value", "Finding"],
        ["Laplace", f"U = {figure(trend.u)}", _p(trend.p_u), laplace],
        ["Chi-square", f"V = {figure(trend.v)}, {trend.df:,} degrees of freedom", _p(trend.p_v), chi_square],
    ]


def fit_rows(found: Analysis) -> Rows:
    fits = found.fits
    low, high = fits.beta_ci95
    parameters = {
        "constant": f"{figure(fits.constant.level)} per {one(found.observed.age_unit)}",
        "power": f"β = {figure(fits.power.beta)} (95%: {figure(low)} to {figure(high)}), "
        f"λ = {figure(fits.power.lambda_)}",
        "loglinear": f"a0 = {figure(fits.loglinear.a0)}, a1 = {figure(fits.loglinear.a1)}",
    }
    verdicts = {fits.best: "Best"} | dict.fromkeys(fits.as_good, "As good")
    return [["Model", "Parameters", "Log-likelihood", "AIC", "Fit"]] + [
        [MODELS[name], parameters[name], f"{each.loglik:,.1f}", f"{each.aic:,.1f}", verdicts.get(name, "Worse")]
        for name, each in fits.by_name.items()
    ]


def without_policy(found: Analysis) -> str:
    """For a model whose rate does not rise."""
    remedy = "choose another model under 'Failure rate against age'."
    if found.direction == "worsening":
        model = _IN_TEXT[found.model.name]
        return f"The tests show wear, but {model} does not follow it, and so gives no policy. To get one, {remedy}"
    return (
        "Keep repairing: the records do not show a rising failure rate, so age gives no reason to replace. "
        f"To see what wear would mean, {remedy}"
    )


def policy_rows(found: Analysis, units: Units) -> Rows:
    """Only the heading if there is no best policy."""
    unit, best, count = found.observed.age_unit, found.at_age, found.at_count
    rows = [["Policy", f"Mean life ({unit})", "Repairs in a life", f"Cost per {one(unit)}"]]
    if best:
        rows.append(
            [f"Replace at {span(best.age, found)}", figure(best.age), figure(best.repairs), units.money(best.cost_rate)]
        )
    if count and not count.capped:
        name = f"Replace at the {ordinal(count.failure_number)} failure"
        repairs = f"{count.failure_number - 1:,}"
        rows.append([name, figure(count.mean_life), repairs, units.money(count.cost_rate)])
    return rows


def forecast_rows(found: Analysis) -> Rows:
    """Under each model, as they can differ far more ahead than they do over the record."""
    rows = [["Model", f"Failures in the next {span(found.window, found)}", "90% range", "Chance of none"]]
    for name in MODELS if found.ordered else [found.model.name]:
        ahead = forecast(
            found.fits.by_name[name].model, found.failures.ages_now, found.failures.ages_now + found.window
        )
        spread = "{:,} to {:,}".format(*ahead.range90) if ahead.range90 else "–"
        mean = figure(ahead.expected_failures) if ahead.range90 else "Runs away"
        title = f"{MODELS[name]} (used)" if name == found.model.name else MODELS[name]
        rows.append([title, mean, spread, _chance(ahead.p_no_failure)])
    return rows


FORECAST_LIMIT = "The range takes the fitted rate as exact. It ignores parameter uncertainty, so the true one is wider."


def interval_rows(found: Analysis) -> Rows:
    split = found.intervals()
    unit = found.observed.age_unit
    return [[f"Age ({unit})", "Failures", f"Failures per {one(unit)}"]] + [
        [f"{figure(low, 4)} to {figure(high, 4)}", f"{count:,}", figure(rate) if count else "Skipped"]
        for low, high, count, rate in zip(split.edges, split.edges[1:], split.counts, split.rates, strict=False)
    ]


def regression_rows(found: Analysis) -> Rows:
    """Raises `InputError` if too few intervals have a failure."""
    lines = found.intervals().regression()
    power, loglinear = found.fits.power, found.fits.loglinear
    return [
        ["Model", "By regression", "By likelihood", "R²"],
        [
            MODELS["power"],
            f"β = {figure(lines.beta)}, λ = {figure(lines.lambda_)}",
            f"β = {figure(power.beta)}, λ = {figure(power.lambda_)}",
            figure(lines.power_r2),
        ],
        [
            MODELS["loglinear"],
            f"a0 = {figure(lines.a0)}, a1 = {figure(lines.a1)}",
            f"a0 = {figure(loglinear.a0)}, a1 = {figure(loglinear.a1)}",
            figure(lines.loglinear_r2),
        ],
    ]


def interval_cautions(found: Analysis) -> Iterator[str]:
    if not found.failures.pooled and found.intervals().edges[-1] > found.failures.last:
        yield f"An interval runs past the {span(found.failures.last, found)} observed, so its rate is too low."


def unit_rows(found: Analysis) -> Rows:
    """The oldest first."""
    unit, best = found.observed.age_unit, found.at_age
    rows = [["Unit", f"Age ({unit})", "Failures", "Expected so far", "Expected next", f"Left ({unit})"]]
    for each in sorted(found.observed.units, key=lambda each: -each.last):
        so_far = float(found.model.between(*zip(*each.stretches, strict=True)).sum())
        ahead = float(found.model.between(each.last, each.last + found.window))
        if best is None:
            left = "–"
        elif best.age > each.last:
            left = figure(best.age - each.last)
        else:
            left = "Due now"
        rows.append(
            [
                each.name or found.item.name,
                figure(each.last),
                f"{len(each.ages):,}",
                figure(so_far),
                figure(ahead),
                left,
            ]
        )
    return rows
