"""The quick sums over earlier inspections, against sums of every term.

The errors are those of docs/methods/fitting.md."""

from dataclasses import replace
from math import gamma

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import integrate, special, stats

from forewarn.estimation import fitting
from forewarn.estimation.fitting import EventLog, FitSettings, Parameters, simulate_log
from tests.estimation.counts import expected_counts

GAPS = {
    "even": lambda rng, count: np.ones(count),
    "rounds": lambda rng, count: rng.uniform(0.95, 1.05, count),
    "random": lambda rng, count: rng.exponential(1, count),
    "bursts and silences": lambda rng, count: rng.lognormal(0, 2.5, count),
}


def inspections_at(pattern, count, rng):
    """A mean of 1 apart."""
    gaps = GAPS[pattern](rng, count)
    return np.cumsum(gaps / gaps.mean())


def every_term(log, model, start, times, just_after=False):
    """The failure intensity and the defects present, from section 2 of the method."""
    shape, found = model.delay_shape or 1, model.detection_probability
    scale = model.mean_delay / gamma(1 + 1 / shape)
    origins = np.append(0 if start == "clean" else -np.inf, log.inspections)
    before = np.searchsorted(log.inspections, times, "right" if just_after else "left")
    back = before[:, None] - np.arange(len(origins))
    weights = np.where(back >= 0, (1 - found) ** np.maximum(back, 0), 0)
    weights[:, 1:] *= found
    hazard = (np.maximum(times[:, None] - origins, 0) / scale) ** shape
    warned = 1 - model.no_warning_share
    intensity = 1 - warned + warned * (weights * -np.expm1(-hazard)).sum(axis=1)
    present = warned * model.mean_delay * (weights * special.gammainc(1 / shape, hazard)).sum(axis=1)
    return model.defect_rate * intensity, model.defect_rate * present


def failures_between(log, model, start, low, high):
    gained = every_term(log, model, start, high)[1] - every_term(log, model, start, low, just_after=True)[1]
    return model.defect_rate * (high - low) - gained


def error_allowed(shape):
    if shape is None:
        return 1e-10
    return next(error for highest, error in ((2, 1e-6), (5, 1e-4), (20, 2e-2)) if shape <= highest)


def log_uniform(low, high):
    return st.floats(np.log10(low), np.log10(high)).map(lambda power: 10**power)


models = st.builds(
    Parameters,
    defect_rate=st.just(1.0),
    mean_delay=log_uniform(1e-3, 1e3),
    delay_shape=st.none() | st.sampled_from([0.2, 2.0, 5.0, 20.0]) | st.floats(0.2, 20),
    detection_probability=log_uniform(1e-4, 1),
    no_warning_share=st.sampled_from([0, 0.3]),
)
RARELY_FOUND = Parameters(defect_rate=1, mean_delay=150, delay_shape=2, detection_probability=0.01)


@settings(max_examples=50)
@given(models, st.sampled_from(list(GAPS)), st.sampled_from(["clean", "running"]), st.integers(0, 99))
@example(RARELY_FOUND, "bursts and silences", "running", 0)
@example(replace(RARELY_FOUND, delay_shape=None), "rounds", "clean", 0)
@example(replace(RARELY_FOUND, detection_probability=1), "bursts and silences", "clean", 0)
def test_a_long_log_gets_the_sum_of_every_term(model, pattern, start, seed):
    rng = np.random.default_rng(seed)
    log = EventLog(inspections=inspections_at(pattern, 400, rng), end=401)
    times = np.append(rng.uniform(0, log.end, 300), log.inspections[::10])
    counts, allowed = expected_counts(log, model, start, times), error_allowed(model.delay_shape)

    assert abs(counts.intensity - every_term(log, model, start, times)[0]).max() < allowed
    present = every_term(log, model, start, log.inspections)[1]
    assert abs(counts.found / model.detection_probability - present).max() < allowed * model.mean_delay
    failures = failures_between(log, model, start, log.edges[:-1], log.edges[1:])
    assert (abs(counts.failures - failures) < allowed * np.maximum(np.diff(log.edges), 1)).all()


def log_likelihood_by_terms(log, model, start, method):
    recorded = ~np.isnan(log.found)
    finds = model.detection_probability * every_term(log, model, start, log.inspections)[1]
    total = stats.poisson.logpmf(log.found[recorded], finds[recorded]).sum()
    if method == "B":
        total += np.log(every_term(log, model, start, log.failures)[0]).sum()
        return total - failures_between(log, model, start, log.edges[:-1], log.edges[1:]).sum()
    edges = np.concatenate([np.arange(*ends) for ends in zip(log.edges, log.edges[1:], strict=False)] + [[log.end]])
    means = failures_between(log, model, start, edges[:-1], edges[1:])
    return total + stats.poisson.logpmf(np.histogram(log.failures, edges)[0], means).sum()


@pytest.mark.parametrize("method", ["A", "B"])
@pytest.mark.parametrize("start", ["clean", "running"])
@pytest.mark.parametrize(("shape", "share_recorded"), [(None, 0.5), (0.7, 1), (2, 0.5), (2, 0)])
def test_unlike_histories_add_up_to_the_plain_likelihood(method, start, shape, share_recorded):
    rng, model, logs = np.random.default_rng(1), replace(RARELY_FOUND, delay_shape=shape), []
    for count, gap in ((400, 1), (3, 100), (300, 0.01), (1, 1), (250, 2)):
        visits = gap * inspections_at("random", count, rng)
        made = simulate_log(model, visits, end=visits[-1] + gap, start=start, seed=rng)
        found = np.where(rng.random(count) < share_recorded, made.found, np.nan)
        logs.append(EventLog(inspections=visits, found=found, failures=made.failures, end=made.end))
    ours = fitting.log_likelihood(logs, model, FitSettings(start=start, method=method, bin_width=1))
    assert ours == pytest.approx(sum(log_likelihood_by_terms(log, model, start, method) for log in logs), abs=1e-4)


@pytest.mark.parametrize(("shape", "mean_delay"), [(None, 1000), (3, 1000)])
def test_rare_failures_are_not_lost_in_rounding(shape, mean_delay):
    model = Parameters(defect_rate=1, mean_delay=mean_delay, delay_shape=shape)
    log = EventLog(inspections=inspections_at("rounds", 2000, np.random.default_rng(1)), end=2000.001)
    cdf = stats.weibull_min(shape or 1, scale=mean_delay / gamma(1 + 1 / (shape or 1))).cdf
    expected = [integrate.quad(cdf, 0, length, epsabs=0)[0] for length in np.diff(log.edges)[-3:]]
    assert expected_counts(log, model, "clean").failures[-3:] == pytest.approx(expected, rel=1e-6, abs=0)


@settings(max_examples=15)
@given(st.floats(0.5, 3), log_uniform(0.05, 20), st.floats(0.7, 5), st.booleans())
def test_varying_arrivals_among_many_ages_agree_with_quadrature(growth, mean_delay, shape, power):
    form = {"arrival_power": growth} if power else {"arrival_start": growth, "arrival_settling": 0.3}
    model = Parameters(defect_rate=1, mean_delay=mean_delay, delay_shape=shape, **form)
    scale = mean_delay / gamma(1 + 1 / shape)
    log = EventLog(inspections=inspections_at("random", 1000, np.random.default_rng(1)), end=1001)
    counts = expected_counts(log, model, "clean")

    def arrivals(age):
        return growth * age ** (growth - 1) if power else 1 - (1 - growth) * np.exp(-age / 0.3)

    def ending_as(share, length):
        return integrate.quad(lambda age: arrivals(age) * share(((length - age) / scale) ** shape), 0, length, epsabs=0)

    for cycle in range(0, 1000, 200):
        length = np.diff(log.edges)[cycle]
        found, failed = ending_as(lambda h: np.exp(-h), length)[0], ending_as(lambda h: -np.expm1(-h), length)[0]
        assert (counts.found[cycle], counts.failures[cycle]) == pytest.approx((found, failed), rel=1e-4, abs=0)
