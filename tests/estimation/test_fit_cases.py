"""The reference cases, and the tea-bag machine."""

from dataclasses import replace
from math import gamma

import numpy as np
import pytest

from forewarn.delay_time import Inputs
from forewarn.estimation import fitting
from forewarn.estimation.fitting import EventLog, FitSettings, Parameters, fit, wording
from forewarn.estimation.fitting._checks import Classes, trend_since_inspection
from forewarn.units import Units
from tests.estimation.counts import expected_counts
from tests.support import cases

DAYS = Units()
CLEAN = FitSettings(start="clean")


def each_case(method):
    return pytest.mark.parametrize("case", cases("estimation", method), ids=lambda case: case["id"])


def check(case, got):
    for key, expected in case["expected"].items():
        limit = case["tolerance"].get(key, case["tolerance"]["default"])
        np.testing.assert_allclose(got[key], expected, rtol=limit.get("rel", 0), atol=limit.get("abs", 0), err_msg=key)


def log_of(given):
    return EventLog(**{key: value for key, value in given["log"].items() if key != "start"})


def settings_of(given, **more):
    method = given["method"] if given["method"] in {"A", "B"} else "automatic"
    return FitSettings(start=given["log"].get("start", "clean"), method=method, bin_width=given.get("width"), **more)


def model_of(given):
    delay, arrival = given["delay"], given["arrival"]
    mean = 1 / delay["rate"] if "rate" in delay else delay["scale"] * gamma(1 + 1 / delay["shape"])
    rate, power = (arrival["a"], arrival["b"]) if isinstance(arrival, dict) else (arrival, None)
    return Parameters(
        defect_rate=rate, mean_delay=mean, delay_shape=delay.get("shape"), arrival_power=power,
        detection_probability=given.get("r", 1), no_warning_share=delay.get("p_zero", 0),
    )  # fmt: skip


@each_case("expected_counts")
def test_expected_counts(case):
    given = case["inputs"]
    start = given["log"].get("start", "clean")
    check(case, vars(expected_counts(log_of(given), model_of(given), start, given["times"])))


@each_case("loglik")
def test_log_likelihood(case):
    given = case["inputs"]
    check(case, {"value": fitting.log_likelihood([log_of(given)], model_of(given), settings_of(given))})


@each_case("fit")
def test_fit(case):
    given = case["inputs"]
    held = given.get("fixed", {})
    fixed = {"detection_probability": held["r"]} if "r" in held else {}
    fixed |= {"mean_delay": 1 / held["rate"]} if "rate" in held else {}
    settings = settings_of(given, fixed=fixed, model="weibull" if "shape" in given["guess"] else "exponential")
    chosen = fit([log_of(given)], settings, compared=False).chosen
    found = chosen.parameters
    check(case, {
        "arrival": found.defect_rate, "rate": 1 / found.mean_delay, "r": found.detection_probability,
        "shape": found.delay_shape, "scale": found.mean_delay / gamma(1 + 1 / (found.delay_shape or 1)),
        "loglik": chosen.log_likelihood, "aic": chosen.aic,
    })  # fmt: skip


@each_case("goodness_of_fit")
def test_goodness_of_fit(case):
    given = case["inputs"]
    classes = fitting.by_age([log_of(given)], model_of(given), "clean", 1).grouped(given["class_ends"])
    test = fitting.chi_squared(classes, given["n_params"])
    check(case, {"expected_total": classes.expected.sum(), "chi2": test.value, "dof": test.degrees, "p": test.p})


@each_case("trend")
def test_trend(case):
    check(case, vars(fitting.trend(**case["inputs"])))


@each_case("decision_error")
def test_decision_error(case):
    given = case["inputs"]
    true, fitted = (
        Inputs(
            defect_rate=each["arrival"], mean_delay=1 / each["delay"]["rate"], breakdown_downtime=each["d_f"],
            inspection_downtime=each["d_p"], cycle=each["cycle"],
        )
        for each in (given["true_model"], given["fitted_model"])
    )  # fmt: skip
    found = fitting.decision_error(true, fitted, (given["t_min"], given["t_max"], given["step"]))
    check(case, {
        "T_true": found.true_interval, "T_fitted": found.fitted_interval,
        "interval_error_pct": 100 * found.interval_error, "downtime_error_pct": 100 * found.value_error,
    })  # fmt: skip
    assert fitting.decision_error(true, replace(fitted, mean_delay=0.01)) is None


def test_the_tea_bag_machine_gives_its_rate_but_no_warning_time():
    logs = [log_of(cases("estimation", "fit")[0]["inputs"])]
    found = fit(logs, CLEAN.but(fixed={"detection_probability": 0.071}))
    assert found.chosen.parameters.defect_rate == pytest.approx(9.520, abs=5e-4)
    assert 1 / found.chosen.parameters.mean_delay == pytest.approx(1.754, abs=0.01)
    assert (found.unidentified, found.estimates["mean_delay"].low) == (["mean_delay"], None)
    assert (found.chi_squared.value, found.chi_squared.degrees) == (pytest.approx(140.9, abs=0.1), 34)
    assert len(found.trend_since_inspection.x) == 24
    assert found.trend_since_inspection.p > 0.9
    assert "cannot tell the warning time" in wording.headline(found, DAYS)
    verdict, clusters = wording.cautions(found, DAYS)
    assert "expert opinion" in verdict
    assert "4.1 times" in clusters
    estimate = fitting.estimate_of(found, "")
    assert set(estimate.values) == {"detection_probability"}  # the rate was seen under inspection
    assert estimate.gives == ["detection_probability", "defect_rate", "current_interval"]
    for rate in (0.5, 5, 50):  # all within 1.92 of the maximum
        held = fit(logs, found.settings.but(fixed={**found.settings.fixed, "mean_delay": 1 / rate}))
        assert found.chosen.log_likelihood - held.chosen.log_likelihood < 1.92


def test_a_few_late_inspections_do_not_make_steady_failures_look_caused_by_inspecting():
    random = np.random.default_rng(1)
    alarms = []
    for _ in range(1000):
        lengths = np.r_[random.normal(91, 4, 66), random.normal(200, 25, 6)]
        ends = np.arange(5, lengths.max() + 5, 5)
        exposure = np.clip(lengths[:, None] - (ends - 5), 0, 5).sum(axis=0)
        expected = 0.006 * exposure
        found = trend_since_inspection(Classes(ends, random.poisson(expected), expected, exposure))
        alarms.append(found.p < 0.05 and found.slope < 0)
    assert np.mean(alarms) < 0.05  # the test's own level is 2.5% on this side
