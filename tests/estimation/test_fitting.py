"""The likelihood and its maximum, against quadrature, the interval model and simulation."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from benchmarks.fitting import plain_likelihood
from forewarn.delay_time import breakdown_share
from forewarn.errors import InputError
from forewarn.estimation import fitting
from forewarn.estimation.fitting import EventLog, FitSettings, Parameters, _models, fit, simulate_log, wording
from forewarn.units import Units
from tests.estimation.counts import expected_counts
from tests.support import PUMP

DAYS = Units()
TRUTH = Parameters(defect_rate=0.9, mean_delay=20, detection_probability=0.7)
VISITS = np.cumsum([20, 40, 25, 35] * 10)
LOG = simulate_log(TRUTH, VISITS, seed=3)
CLEAN = FitSettings(start="clean")


models = st.builds(
    Parameters, defect_rate=st.floats(0.1, 5), mean_delay=st.floats(1, 60), delay_shape=st.none() | st.floats(0.6, 5),
    detection_probability=st.just(1.0) | st.floats(0.2, 1), no_warning_share=st.floats(0, 0.8),
)  # fmt: skip


@settings(max_examples=25)
@given(models, st.sampled_from(["clean", "running"]))
def test_even_cycles_settle_to_the_interval_models_counts(model, start):
    counts = expected_counts(EventLog(inspections=np.arange(10, 1501, 10), end=1500), model, start)
    failures = 10 * model.defect_rate * breakdown_share(fitting.with_parameters(PUMP, model), [10])[0]
    assert counts.failures[-2] == pytest.approx(failures, rel=1e-5, abs=1e-9)
    assert counts.failures[-2] + counts.found[-1] == pytest.approx(10 * model.defect_rate)


def test_the_likelihood_agrees_with_quadrature_over_many_cycles():
    model = replace(TRUTH, delay_shape=1.5, detection_probability=0.3)
    factorials = sum(stats.poisson.logpmf(LOG.found, 1) + 1)
    assert fitting.log_likelihood([LOG], model, CLEAN) == pytest.approx(plain_likelihood(LOG, model) + factorials)


@pytest.mark.parametrize(
    ("changes", "start"),
    [
        ({"delay_shape": 0.7, "no_warning_share": 0.3}, "running"),
        ({"delay_shape": 2.5}, "clean"),
        ({"detection_probability": 1, "arrival_power": 0.6, "delay_shape": 2, "no_warning_share": 0.1}, "clean"),
        ({"detection_probability": 1, "arrival_start": 0.2, "arrival_settling": 5}, "clean"),
        ({"detection_probability": 1, "arrival_start": 3, "arrival_settling": 5, "delay_shape": 0.7}, "clean"),
    ],
)
def test_simulated_defects_give_the_expected_counts(changes, start):
    model = replace(TRUTH, defect_rate=2000, **changes)
    log = simulate_log(model, [10, 18, 30], end=35, start=start, seed=1)
    expected = expected_counts(log, model, start)
    seen = np.append(np.histogram(log.failures, log.edges)[0], log.found)
    means = np.append(expected.failures, expected.found)
    assert (abs(seen - means) < 4 * np.sqrt(means)).all()
    # Enough times for the intensity to come from a table, where arrivals vary.
    times = 10 + 8 * np.linspace(1e-3, 1, 400) ** 2
    area = integrate.simpson(expected_counts(log, model, start, times).intensity, x=times)
    assert area == pytest.approx(expected.failures[1], rel=1e-3)


def test_varying_arrivals_are_recovered():
    truth = Parameters(defect_rate=0.1, mean_delay=8, arrival_power=1.6)
    found = fit(
        [simulate_log(truth, VISITS, seed=1)], FitSettings(arrivals="power", model="exponential"), compared=False
    )
    for name, each in found.estimates.items():
        assert each.low < getattr(truth, name) < each.high
    assert "miss nothing" in wording.method(found, DAYS)
    with pytest.raises(InputError, match="Type the estimates"):
        fitting.estimate_of(found, "")
    asset = fitting.with_parameters(PUMP, truth)
    failures = expected_counts(EventLog(inspections=[30], end=30), truth, "clean").failures[0]
    assert breakdown_share(asset, [30])[0] * 0.1 * 30**1.6 == pytest.approx(failures, rel=1e-5)


def test_larger_models_fit_no_worse_and_totals_agree():
    found = fit([LOG], CLEAN)
    plain, weibull, sudden, both = (each.log_likelihood for each in found.candidates)
    assert plain - 1e-9 <= min(weibull, sudden)
    assert max(weibull, sudden) <= both + 1e-9
    counts = expected_counts(LOG, found.chosen.parameters, "clean")
    assert counts.failures.sum() + counts.found.sum() == pytest.approx(LOG.failure_count + LOG.find_count)
    assert found.classes.observed.sum() == LOG.failure_count
    assert found.classes.expected.min() >= 5


def test_at_each_end_of_an_interval_the_likelihood_has_fallen_by_1_92():
    settings = CLEAN.but(model="exponential")
    found = fit([LOG], settings, compared=False)
    for name, each in found.estimates.items():
        for end in (each.low, each.high):
            held = fit([LOG], settings.but(fixed={name: end}), compared=False)
            assert found.chosen.log_likelihood - held.chosen.log_likelihood == pytest.approx(1.92, abs=0.015)
    # With every find recorded, the defect rate is close to a plain Poisson count.
    events = LOG.failure_count + LOG.find_count
    assert found.estimates["defect_rate"].standard_error == pytest.approx(events**0.5 / LOG.end, rel=0.05)


@pytest.mark.parametrize("factor", [1 / 7, 24])
def test_the_time_unit_changes_nothing(factor):
    def fitted(scale):
        log = EventLog(
            inspections=VISITS * scale, found=LOG.found, failures=np.ceil(LOG.failures) * scale, end=LOG.end * scale,
            resolution=scale,
        )  # fmt: skip
        return fit([log], CLEAN.but(model="exponential"), compared=False).chosen

    days, other = fitted(1), fitted(factor)
    assert other.log_likelihood == pytest.approx(days.log_likelihood)
    assert other.parameters.mean_delay == pytest.approx(days.parameters.mean_delay * factor, rel=1e-3)


@pytest.mark.parametrize("method", ["A", "B"])
def test_machines_add_their_log_likelihoods(method):
    logs = [LOG, simulate_log(TRUTH, [7, 50], end=60, seed=1, finds_recorded=False), EventLog(end=9, failures=[2.5])]
    settings = FitSettings(method=method, bin_width=2)
    apart = sum(fitting.log_likelihood([log], TRUTH, settings) for log in logs)
    assert fitting.log_likelihood(logs, TRUTH, settings) == pytest.approx(apart)


def test_one_failed_model_does_not_sink_the_others(monkeypatch):
    climb = _models.climb

    def fragile(likelihood, start, free, **options):
        if "delay_shape" in free:
            raise OverflowError("too large")
        return climb(likelihood, start, free, **options)

    monkeypatch.setattr(_models, "climb", fragile)
    found = fit([LOG], CLEAN.but(model="weibull"))
    assert set(found.left_out) == {"weibull", "weibull+no-warning"}
    assert found.chosen.model == "exponential"
    assert any("'Weibull' was not fitted" in each for each in wording.cautions(found, DAYS))


def test_without_finds_misses_and_sudden_defects_are_not_both_free():
    found = fit([simulate_log(TRUTH, VISITS[:12], seed=1, finds_recorded=False)], CLEAN)
    assert [each.model for each in found.candidates] == ["exponential", "weibull"]
    assert found.chosen.model == "exponential"
    assert "Record how many defects" in wording.verdict(found)


@pytest.mark.parametrize("start", ["clean", "running"])
@pytest.mark.parametrize(
    "log",
    [
        EventLog(inspections=[5], found=[0], failures=[5], end=5),
        EventLog(inspections=[0, 4.5], found=[3, 1], failures=[0, 1.5], end=9),
        EventLog(inspections=[0], failures=[0, 3], counts=[1, 1000], end=3),
    ],
)
def test_scraps_of_records_get_a_verdict(log, start):
    found = fit([log], FitSettings(start=start, model="exponential"), compared=False)
    assert np.isfinite(found.chosen.aic)
    assert wording.verdict(found) in list(wording.cautions(found, DAYS))
    assert "nan" not in str(
        [wording.check_rows(found), wording.estimate_rows(found, DAYS), wording.detail(found, DAYS)]
    )


def test_failures_alone_give_the_exact_poisson_interval():
    logs = [EventLog(failures=np.arange(1, 11), end=100)]
    rate = fitting.failure_rate(logs)
    assert (rate.rate, rate.low, rate.high) == pytest.approx((0.1, 0.04795, 0.18390), rel=1e-4)  # Garwood (1936)
    with pytest.raises(InputError, match="no inspections"):
        fit(logs)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"failures": [11]}, "outside"),
        ({"failures": [1], "counts": [1.5]}, "whole numbers"),
        ({"inspections": [2, 2]}, "same time"),
        ({"inspections": [2]}, "no failures"),
        ({"inspections": [5], "pooled": [1, 0, 0, 0, 0, 2]}, "no cycle reaches"),
    ],
)
def test_impossible_logs_are_refused(fields, message):
    with pytest.raises(InputError, match=message):
        fit([EventLog(end=10, **fields)])


def test_the_best_interval_is_surer_with_more_records():
    spreads, shares = [], []
    for cycles in (10, 160):
        log = simulate_log(TRUTH, 30 * np.arange(1, cycles + 1), seed=2)
        found = fit([log], CLEAN.but(model="exponential", fixed={"detection_probability": 0.7}), compared=False)
        spreads.append(fitting.interval_spread(found, PUMP, refits=20, progress=shares.append))
    few, many = (each.high / each.low - 1 for each in spreads)
    assert 2 < few / many < 8  # 16 times the records: about a quarter of the width
    assert all(each.low < each.best < each.high for each in spreads)
    assert shares[-1] == 1
