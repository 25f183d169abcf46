"""A fit in tables of text, whose first row is the heading."""

from forewarn.estimation.fitting._checks import TrendCheck
from forewarn.estimation.fitting._fit import Fit
from forewarn.estimation.fitting._models import parameters_of
from forewarn.estimation.fitting._settings import QUANTITIES, Parameters
from forewarn.estimation.fitting._words import MODEL_NAMES, SIGNIFICANT, between, p_value
from forewarn.units import Units, figure


def _rate_title(fit: Fit, name: str, units: Units) -> str:
    if name == "defect_rate" and fit.settings.arrivals != "constant":
        power = fit.settings.arrivals == "power"
        return f"Defects in the first {units.one}" if power else f"Defects arising once settled (per {units.one})"
    return QUANTITIES[name].title(units)


def estimate_rows(fit: Fit, units: Units, truth: Parameters | None = None, *, errors: bool = False) -> list[list[str]]:
    header = ["Input", "Estimate", "95% range"]
    if errors:
        header.append("Standard error")
    if truth:
        header.append("True value")
    rows = [header]
    for name in parameters_of(fit.chosen.model, fit.settings):
        each = fit.estimates.get(name)
        value = figure(getattr(fit.chosen.parameters, name))
        row = [_rate_title(fit, name, units), f"{value} (unsure)" if each and not each.identified else value]
        row.append(between(each.low, each.high) if each else "given")
        if errors:
            row.append(figure(each.standard_error if each else None))
        if truth:
            true_value = (truth.delay_shape or 1) if name == "delay_shape" else getattr(truth, name)
            row.append(figure(true_value))
        rows.append(row)
    return rows


def model_rows(fit: Fit, units: Units) -> list[list[str]]:
    lowest = min(each.aic for each in fit.candidates)
    shown = ("defect_rate", "mean_delay", "delay_shape", "detection_probability", "no_warning_share")
    rows = [
        [
            "Model",
            f"Defects per {units.one}",
            f"Warning ({units.time})",
            "Shape",
            "Chance found",
            "No warning",
            "Fitted",
            "Log-likelihood",
            "AIC",
            "Above best",
        ]
    ]
    for each in fit.candidates:
        has = parameters_of(each.model, fit.settings)
        rows.append(
            [
                MODEL_NAMES[each.model] + (" (in use)" if each is fit.chosen else ""),
                *(figure(getattr(each.parameters, name) if name in has else None) for name in shown),
                str(len(each.free)),
                f"{each.log_likelihood:,.1f}",
                f"{each.aic:,.1f}",
                f"{each.aic - lowest:,.1f}",
            ]
        )
    return rows


def _trend_cells(found: TrendCheck | None, rising: str, falling: str, flat: str) -> list[str]:
    if found is None:
        return ["These records cannot say.", "–"]
    direction = rising if found.slope > 0 else falling
    answer = flat if found.p >= SIGNIFICANT else direction
    return [answer, f"t = {figure(found.t)}, {p_value(found.p)}"]


def check_rows(fit: Fit) -> list[list[str]]:
    lacking = "Too few failures to say."
    if len(fit.bins.ends) <= len(fit.chosen.free):  # such as daily rounds, recorded by date
        lacking = "Inspections are too close together to say."
    follows = clusters = [lacking, "–"]
    test = fit.chi_squared
    if test:
        follows = [
            "Yes, within chance." if test.p >= SIGNIFICANT else "No: they differ by more than chance.",
            f"χ² = {figure(test.value)} on {test.degrees} degrees of freedom, {p_value(test.p)}",
        ]
        clusters = [
            "No: they seem to come in clusters, so the ranges are widened." if fit.dispersion > 1 else "It seems so.",
            f"χ² per degree of freedom = {figure(test.value / test.degrees)}",
        ]
    since = _trend_cells(
        fit.trend_since_inspection,
        "Yes: they dip after one, then climb.",
        "No: they are highest just after one. It may cause faults.",
        "No clear sign of it.",
    )
    drift = _trend_cells(fit.trend_over_time, "No: it is rising.", "No: it is falling.", "Yes, within chance.")
    return [
        ["Question", "Answer", "Test"],
        ["Do failures follow the model?", *follows],
        ["Are failures independent?", *clusters],
        ["Do inspections hold failures off?", *since],
        ["Is the failure rate steady over time?", *drift],
    ]


def class_rows(fit: Fit, units: Units) -> list[list[str]]:
    classes = fit.classes
    rows = [[f"{units.time.capitalize()} since inspection", "Failures seen", "Expected"]]
    for low, high, seen, expected in zip(classes.begins, classes.ends, classes.observed, classes.expected, strict=True):
        rows.append([between(low, high), f"{seen:,.0f}", figure(expected)])
    return rows
