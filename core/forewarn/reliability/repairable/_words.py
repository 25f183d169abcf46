"""Names and phrases that the analysis's sentences and tables share."""

from forewarn.reliability.repairable._analysis import Analysis
from forewarn.reliability.repairable._record import AgeUnit, ModelName
from forewarn.units import figure

MODELS: dict[ModelName, str] = {"constant": "Constant rate", "power": "Power law", "loglinear": "Log-linear"}
FINDINGS = {"worsening": "Wearing out", "improving": "Improving", None: "No evidence of a trend"}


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


def p_value(value: float) -> str:
    if value < 0.001:
        return "< 0.001"
    digits = 3 if 0.045 < value < 0.055 else 2  # enough to tell which side of 0.05 it is on
    return figure(value, digits)
