from dataclasses import replace
from math import gamma

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate

from forewarn import InputError, Inputs, Objective, advise, delay_time, optimise
from forewarn.delay_time import best_on_grid, per_cycle, remedies, simulate, wording
from forewarn.delay_time._model import Model
from forewarn.units import Units
from tests.support import FILTER, PUMP, assets, cases, scipy_delay

DAYS = Units("days")
EASY = replace(PUMP, delay_distribution="exponential", delay_shape=None)
OPTIONS = {
    "no warning": {"no_warning_share": 0.3},
    "mixture": {"second_share": 0.4, "second_mean_delay": 3.0, "second_distribution": "gamma", "second_shape": 3.0},
    "repair stop": {"repair_downtime": 0.4},
    "cycle": {"cycle": "T"},
    "operating": {"operating_time": True, "breakdown_downtime": 9.0},
    "saturating": {"arrival_form": "saturating", "arrival_start": 0.2, "arrival_time": 15.0},
    "rising": {"arrival_form": "power", "arrival_shape": 1.6, "arrival_time": 15.0, "max_interval": 200.0},
    "falling": {"arrival_form": "power", "arrival_shape": 0.6, "arrival_time": 15.0, "max_interval": 200.0},
}
ALL = OPTIONS["no warning"] | OPTIONS["repair stop"] | OPTIONS["operating"] | OPTIONS["saturating"]
ALL |= {"second_share": 0.4, "second_mean_delay": 3.0}
OPTIONS["together"] = ALL
each_option = pytest.mark.parametrize("options", OPTIONS.values(), ids=OPTIONS)


def reference(method):
    return pytest.mark.parametrize("case", cases("delay-time-advanced", method), ids=lambda case: case["id"])


def from_case(model, **more):
    delay, arrival = model["delay"], model["arrival"]
    if delay["family"] == "weibull":
        more |= {"mean_delay": delay["scale"] * gamma(1 + 1 / delay["shape"]), "delay_shape": delay["shape"]}
    else:
        more["mean_delay"] = 1 / delay["rate"]
    if isinstance(arrival, dict):
        a, b = arrival["a"], arrival["b"]
        power = {"arrival_shape": b, "arrival_time": 1, "max_interval": 100}
        more |= {"arrival_start": 1 - b / a, "arrival_time": 1 / arrival["c"]} if "c" in arrival else power
        more["arrival_form"], arrival = arrival["form"], a
    names = {"d_p": "inspection_downtime", "d_f": "breakdown_downtime", "d_r": "repair_downtime"}
    names |= {"c_p": "inspection_cost", "c_d": "repair_cost", "c_f": "breakdown_cost"}
    return Inputs(
        defect_rate=arrival, delay_distribution=delay["family"], no_warning_share=delay.get("p_zero", 0),
        detection_probability=model.get("r") or 1, cycle=model.get("cycle", "T+d"),
        operating_time=model.get("operating_time", False), **{names[key]: model.get(key, 0) for key in names}, **more,
    )  # fmt: skip


def check(case, found):
    for key, expected in case["expected"].items():
        tolerance = case["tolerance"].get(key, case["tolerance"]["default"])
        if expected is None:
            assert found[key] is None
        else:
            assert abs(found[key] - expected) <= tolerance.get("abs", 0) + tolerance.get("rel", 0) * expected, key


@reference("evaluate")
def test_reference_values(case):
    given = case["inputs"]["model"]
    # Inputs refuses an inspection that can never find anything, but the model itself takes it.
    model = Model.of([from_case(given)]).variants(detection_probability=given.get("r", 1))
    counts = model.counts(case["inputs"]["T"])
    found = {"defects": counts.defects, "failures": counts.breakdowns, "found": counts.finds, "tau": counts.running}
    check(case, {key: value.item() for key, value in (found | model.rates(counts)).items()})


@reference("optimum")
def test_reference_optima(case):
    given = case["inputs"]
    advice = advise(from_case(given["model"], min_interval=given["t_min"], max_interval=given["t_max"]))
    curve = advice.curves[given["objective"]]
    best = curve.optimum
    if "step" in given:
        best = best_on_grid(advice, given["t_min"], given["t_max"], given["step"])[given["objective"]]
        assert curve.whole_interval == best.interval
    found = {"T": best.interval, "value": best.value} if best.pays else {"T": None, "value": curve.run_to_failure}
    check(case, found | {"run_to_failure": curve.run_to_failure})


@each_option
def test_simulation_agrees(options):
    assert all(each.agrees for each in simulate(replace(PUMP, **options), 20, defects=200_000).values())


@pytest.mark.parametrize("name", ["saturating", "rising", "falling"])
@pytest.mark.parametrize("interval", [2, 30, 3000])
def test_changing_rates_against_quadrature(name, interval):
    inputs = replace(PUMP, **OPTIONS[name])
    n, cdf, shape = np.arange(1, 40), scipy_delay(inputs).cdf, inputs.arrival_shape

    def breaking(u):
        rate = shape * (u / 15) ** (shape - 1) if shape else 1 - 0.8 * np.exp(-u / 15)
        return 0.05 * rate * (0.7 * 0.3 ** (n - 1)) @ cdf(n * interval - u)

    exact = integrate.quad(breaking, 0, interval, epsabs=0, epsrel=1e-9, points=[0.95 * interval], limit=200)[0]
    assert per_cycle(inputs, interval).breakdowns == pytest.approx(exact, rel=1e-7)


@each_option
def test_the_time_unit_does_not_change_the_advice(options):
    inputs, limit = replace(EASY, **options), Objective(max_breakdowns=12)
    days = advise(inputs, limit)
    hours = advise(delay_time.in_other_units(inputs, DAYS, Units("hours")), limit, time_unit="hours")
    assert hours.action == days.action
    assert hours.recommended_interval == pytest.approx(24 * days.recommended_interval, rel=1e-5)
    assert vars(hours.recommended) == pytest.approx(vars(days.recommended), rel=1e-5)


@pytest.mark.parametrize("hair", [0, 1e-9])
@pytest.mark.parametrize("form", ["power", "saturating"])
def test_neutral_options_give_the_plain_result(hair, form):
    plain = replace(EASY, max_interval=300)
    neutral = replace(
        plain, no_warning_share=hair, repair_downtime=hair, second_share=hair, second_mean_delay=3,
        arrival_form=form, arrival_shape=1 + hair, arrival_start=1 - hair, arrival_time=9,
    )  # fmt: skip
    expected, found = advise(plain), advise(neutral)
    assert found.recommended_interval == pytest.approx(expected.recommended_interval, rel=1e-5 if hair else 1e-14)
    assert vars(found.today) == pytest.approx(vars(expected.today), rel=1e-7 if hair else 1e-14)


@settings(max_examples=25)
@given(assets(), st.sets(st.sampled_from(list(OPTIONS)[:-1]), min_size=1).map(sorted))
def test_no_interval_beats_the_optimum(asset, names):
    options = {key: value for name in names for key, value in OPTIONS[name].items()}
    times = {key for key in options if key.endswith(("time", "delay", "interval")) and key != "operating_time"}
    options |= {key: options[key] * asset.mean_delay / 40 for key in times}
    inputs = replace(asset, **options | {"delay_distribution": "exponential", "second_distribution": "exponential"})
    model, (best,) = Model.of([inputs]), optimise([inputs])
    grid = np.geomspace(
        inputs.min_interval or inputs.mean_delay / 1e3, inputs.max_interval or 99 * inputs.mean_delay, 500
    )
    for curve, values in model.curves(grid).items():
        found = getattr(best, curve)
        assert found.value <= values.min() * (1 + 1e-9)
        assert found.value == pytest.approx(model.curves(found.interval)[curve].item(), rel=1e-7)


def test_a_fleet_of_mixed_options_equals_its_assets_alone():
    fleet = [EASY, replace(PUMP, formulation="published"), *(replace(EASY, **each) for each in OPTIONS.values())]
    together = [best.recommended_interval for best in optimise(fleet)]
    assert together == pytest.approx([optimise([each])[0].recommended_interval for each in fleet], rel=1e-5)


@each_option
def test_a_year_adds_up_from_its_cycles(options):
    inputs = replace(EASY, **options)
    year, cycle = advise(inputs).today, per_cycle(inputs, 30)
    cycles = 365 / cycle.running_time
    days_down = cycle.breakdowns * inputs.breakdown_downtime + cycle.finds * inputs.repair_downtime + 0.08
    assert year.downtime_hours == pytest.approx(24 * cycles * days_down)
    assert year.cost == pytest.approx(cycles * (cycle.breakdowns * 12_000 + cycle.finds * 900 + 400))
    assert year.total_cost == pytest.approx(year.cost + year.environment_cost)


@each_option
def test_calibration_recovers_the_inputs(options):
    inputs = replace(PUMP, **options)
    cycle = per_cycle(inputs, 30)
    wrong_delay, wrong_rate = replace(inputs, mean_delay=7), replace(inputs, defect_rate=3)
    assert delay_time.calibrated_delay(wrong_delay, cycle.breakdowns / cycle.running_time) == pytest.approx(40)
    assert delay_time.calibrated_defect_rate(wrong_rate, cycle.breakdowns / 30) == pytest.approx(0.05)


def test_calibration_cannot_go_below_the_defects_that_give_no_warning():
    with pytest.raises(InputError, match="defects with no warning"):
        delay_time.calibrated_delay(replace(PUMP, no_warning_share=0.5), 0.01)


def test_limits_and_sensitivity_follow_the_options():
    inputs = replace(EASY, **ALL)
    most = 0.97 * advise(inputs).recommended.breakdowns
    assert advise(inputs, Objective(max_breakdowns=most)).recommended.breakdowns == pytest.approx(most)
    advice = advise(inputs)
    swings = {swing.name: swing for swing in delay_time.tornado(advice, "total")[1]}
    for name in ("no_warning_share", "second_mean_delay", "arrival_start", "breakdown_downtime"):
        moved = advise(replace(inputs, **{name: 1.2 * getattr(inputs, name)}))
        assert swings[name].up.interval == pytest.approx(moved.recommended_interval, rel=1e-5)
    spread = delay_time.propagate(advice, "total", {"second_share": delay_time.Range(low=0.39, high=0.41)}, samples=9)
    assert spread.robust_interval == pytest.approx(advice.recommended_interval, rel=0.01)


def test_what_would_make_it_pay_meets_the_closed_form():
    """On the tea-bag machine inspection pays when d_b k r mean_delay > d."""
    tea = Inputs(
        defect_rate=9.518, mean_delay=1 / 1.816, detection_probability=0.071, inspection_downtime=1 / 24,
        breakdown_downtime=0.228 / 24, cycle="T",
    )  # fmt: skip
    gain, found = 0.228 * 9.518 * 0.071 / 1.816, remedies(advise(tea))
    expected = {"inspection_downtime": gain / 24, "detection_probability": 0.071 / gain, "mean_delay": 1 / 1.816 / gain}
    assert {each.name: each.break_even for each in found} == pytest.approx(expected, rel=1e-3)
    assert "a chance of finding a defect above 83.7%" in wording.remedy_note(found, DAYS)
    assert remedies(advise(PUMP)) is None
    assert remedies(advise(replace(tea, breakdown_downtime=0))) == ()


def test_a_slow_models_break_even_is_where_the_full_search_changes_its_mind():
    dear = replace(EASY, **OPTIONS["saturating"], inspection_cost=1e6, max_interval=60)
    (found,) = [each for each in remedies(advise(dear)) if each.name == "inspection_cost"]
    actions = [advise(replace(dear, inspection_cost=share * found.break_even)).action for share in (0.998, 1.002)]
    assert actions == ["inspect", "run_to_failure"]


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"formulation": "published", "cycle": "T"}, "cycle"),
        ({"operating_time": True, "breakdown_downtime": None}, "operating_time"),
        ({"operating_time": "no"}, "operating_time"),
        ({"second_share": 0.2}, "second_mean_delay"),
        (OPTIONS["mixture"] | {"second_shape": None}, "second_shape"),
        (OPTIONS["falling"] | {"max_interval": None}, "max_interval"),
        ({"arrival_form": "saturating", "arrival_time": 3}, "arrival_start"),
        ({"no_warning_share": 1.1}, "no_warning_share"),
    ],
)
def test_what_cannot_go_together_is_refused_by_name(options, field):
    with pytest.raises(InputError) as refused:
        replace(PUMP, **options)
    assert [problem.field for problem in refused.value.problems] == [field]


def test_cautions():
    def said(**options):
        return " ".join(wording.cautions(advise(replace(EASY, **options)), DAYS))

    assert "inspections create defects" in said(**OPTIONS["falling"])
    assert "operating_time" in said(breakdown_downtime=9, no_warning_share=0.3)
    assert "operating_time" not in said(**OPTIONS["operating"], no_warning_share=0.3)
    assert "passes 100%" in wording.baseline_note(FILTER)
    assert not list(wording.cautions(advise(FILTER), DAYS))
    assert "does not use 'Power of the defect count'" in said(arrival_shape=2)


def test_a_saving_against_long_stops_is_said_to_be_for_an_operating_year():
    """With no inspections the filter is down 0.28 x 7 days for each day that it runs: 17,200 hours in 365 of them."""
    uninspected = advise(replace(FILTER, current_interval=None))
    assert "per operating year against running to failure" in wording.headline(uninspected, DAYS)
    assert wording.changes(uninspected, DAYS).startswith("Each operating year that means")

    monthly = advise(replace(FILTER, current_interval=30))
    assert wording.headline(monthly, DAYS).endswith(" a year.")
    assert wording.changes(monthly, DAYS).startswith("Each year that means")
