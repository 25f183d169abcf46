"""The analysis in sentences and text tables, for the page, the command and reports."""

from collections.abc import Iterator

import numpy as np

from forewarn.reliability.repairable._analysis import Analysis
from forewarn.reliability.repairable._models import LEAST_BETA
from forewarn.reliability.repairable._policies import MOST_FAILURES
from forewarn.reliability.repairable._record import ModelName
from forewarn.reliability.repairable._table_wording import fit_rows as fit_rows
from forewarn.reliability.repairable._table_wording import forecast_rows as forecast_rows
from forewarn.reliability.repairable._table_wording import interval_rows as interval_rows
from forewarn.reliability.repairable._table_wording import policy_rows as policy_rows
from forewarn.reliability.repairable._table_wording import regression_rows as regression_rows
from forewarn.reliability.repairable._table_wording import trend_rows as trend_rows
from forewarn.reliability.repairable._table_wording import unit_rows as unit_rows
from forewarn.reliability.repairable._words import FINDINGS, p_value
from forewarn.reliability.repairable._words import MODELS as MODELS
from forewarn.reliability.repairable._words import one as one
from forewarn.reliability.repairable._words import ordinal as ordinal
from forewarn.reliability.repairable._words import span as span
from forewarn.units import Units, counted, figure, listed

_IN_TEXT: dict[ModelName, str] = {
    "constant": "the constant rate",
    "power": "the power law",
    "loglinear": "the log-linear model",
}
_FEW = 10


def _per(cost: float, found: Analysis, units: Units) -> str:
    return f"{units.money(cost)} per {one(found.observed.age_unit)}"


def headline(found: Analysis) -> str:
    if not found.ordered:
        return f"One failure every {span(found.failures.mtbf, found)}. No trend can be read from sorted gaps."
    if found.may_be_gaps:
        return "Check the numbers: either failures are getting rarer, or these are gaps sorted by size."
    if found.failures.are_lives:
        return f"{FINDINGS[found.direction]}. These are the lives of parts that are not repaired."
    best, left = found.at_age, found.left
    wearing = found.direction == "worsening"
    state = FINDINGS[found.direction]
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
        both = f"{p_value(trend.p_u)} and {p_value(trend.p_v)}"
        yield f"The two trend tests disagree (p {both}), so the evidence is weak."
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


FORECAST_LIMIT = "The range takes the fitted rate as exact. It ignores parameter uncertainty, so the true one is wider."


def interval_cautions(found: Analysis) -> Iterator[str]:
    if not found.failures.pooled and found.intervals().edges[-1] > found.failures.last:
        yield f"An interval runs past the {span(found.failures.last, found)} observed, so its rate is too low."
