"""The analysis in tables of text, whose first row is the heading."""

from forewarn.reliability.repairable._analysis import Analysis
from forewarn.reliability.repairable._policies import forecast
from forewarn.reliability.repairable._words import FINDINGS, MODELS, one, ordinal, p_value, span
from forewarn.units import Units, figure, percent

Rows = list[list[str]]


def _chance(share: float) -> str:
    return "under 0.1%" if share < 0.001 else percent(share)


def trend_rows(found: Analysis) -> Rows:
    trend = found.trend
    proviso = " (if these are ages)" if found.may_be_gaps else ""
    laplace, chi_square = (FINDINGS[each] + proviso for each in trend.findings)
    return [
        ["Test", "Statistic", "p-value", "Finding"],
        ["Laplace", f"U = {figure(trend.u)}", p_value(trend.p_u), laplace],
        ["Chi-square", f"V = {figure(trend.v)}, {trend.df:,} degrees of freedom", p_value(trend.p_v), chi_square],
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
