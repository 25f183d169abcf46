"""Names and phrases that the sentences about a fit share."""

from forewarn.estimation.fitting._settings import Arrivals, Method, ModelName, Start
from forewarn.units import figure

SIGNIFICANT = 0.05  # a p-value below this is called more than chance
MODEL_NAMES: dict[ModelName, str] = {
    "exponential": "Exponential",
    "weibull": "Weibull",
    "exponential+no-warning": "Exponential, some with no warning",
    "weibull+no-warning": "Weibull, some with no warning",
}
STARTS: dict[Start, str] = {"running": "Already running", "clean": "New or overhauled"}
METHODS: dict[Method, str] = {"automatic": "Automatic", "A": "Counts per period (A)", "B": "Exact times (B)"}
ARRIVALS: dict[Arrivals, str] = {
    "constant": "At a steady rate",
    "power": "As a power of time since inspection",
    "saturating": "Settling to a steady rate",
}
NOUNS = {
    "defect_rate": "the defect rate",
    "mean_delay": "the warning time",
    "delay_shape": "the warning time's shape",
    "detection_probability": "the chance of finding a defect",
    "no_warning_share": "the share with no warning",
    "arrival_power": "the growth of arrivals",
    "arrival_start": "the arrivals just after an inspection",
    "arrival_settling": "the time for arrivals to settle",
}


def p_value(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {figure(value, 2)}"


def between(low: float | None, high: float | None) -> str:
    if low is None:
        return "no limits" if high is None else f"up to {figure(high)}"
    return f"{figure(low)} or more" if high is None else f"{figure(low)} to {figure(high)}"
