"""The delay-time model fitted to event logs by maximum likelihood."""

from forewarn.estimation.fitting._checks import ChiSquared, Classes, TrendCheck, by_age, chi_squared, trend
from forewarn.estimation.fitting._decision import REFITS, IntervalSpread, decision_error, interval_spread
from forewarn.estimation.fitting._fit import FailureRate, Fit, failure_rate, fit, has_inspections
from forewarn.estimation.fitting._inputs import estimate_of, rate_estimate, with_parameters
from forewarn.estimation.fitting._likelihood import log_likelihood
from forewarn.estimation.fitting._log import EventLog
from forewarn.estimation.fitting._models import FittedModel
from forewarn.estimation.fitting._settings import (
    BIN_WIDTH,
    FIXABLE,
    QUANTITIES,
    Arrivals,
    FitSettings,
    Method,
    Parameters,
    Start,
)
from forewarn.estimation.fitting._simulation import simulate_log
from forewarn.estimation.fitting._words import ARRIVALS, METHODS, MODEL_NAMES, STARTS

__all__ = [
    "ARRIVALS",
    "BIN_WIDTH",
    "FIXABLE",
    "METHODS",
    "MODEL_NAMES",
    "QUANTITIES",
    "REFITS",
    "STARTS",
    "Arrivals",
    "ChiSquared",
    "Classes",
    "EventLog",
    "FailureRate",
    "Fit",
    "FitSettings",
    "FittedModel",
    "IntervalSpread",
    "Method",
    "Parameters",
    "Start",
    "TrendCheck",
    "by_age",
    "chi_squared",
    "decision_error",
    "estimate_of",
    "failure_rate",
    "fit",
    "has_inspections",
    "interval_spread",
    "log_likelihood",
    "rate_estimate",
    "simulate_log",
    "trend",
    "with_parameters",
]
