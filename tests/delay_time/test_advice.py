from dataclasses import replace
from math import expm1

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

from forewarn import InputError, Inputs, Objective, advise
from forewarn.delay_time import trade_off, wording
from forewarn.units import Units
from tests.support import FILTER, PUMP, assets, cases

POUNDS = Units("days", "£")


def breakdowns(interval):
    """In one cycle of the filter, from the textbook formula."""
    return 0.28 * (interval + 1095 * expm1(-interval / 1095))


def downtime(interval):
    return (0.1 + 7 * breakdowns(interval)) / (interval + 0.1)


def cost(interval):
    return (345_974 * breakdowns(interval) + 1400 * interval + 4300.8) / (interval + 0.1)


def test_the_example_keeps_its_weekly_inspection_and_says_why():
    advice = advise(FILTER)
    assert wording.headline(advice, POUNDS) == "Keep the weekly inspection: it is close to the best interval, 6.6 days."
    reasons = wording.reasons(advice, POUNDS)
    assert "downtime favours 10.5 days, cost favours 9.63 days" in reasons
    assert "the environment favours as short an interval as possible" in reasons
    assert list(wording.cautions(advice, POUNDS)) == []


def test_the_headline_names_what_gets_worse_too():
    advice = advise(replace(FILTER, current_interval=10))
    assert wording.headline(advice, POUNDS).startswith("Inspect every 6.6 days instead of 10: that saves £41,")
    better, worse = wording.changes(advice, POUNDS).split(", but ")
    assert "less environmental cost" in better
    assert "fewer breakdowns" in better
    assert "more cost" in worse
    assert "more hours down" in worse


def test_a_year_is_365_days_of_running():
    today = advise(FILTER).today
    cycles = 365 / 7
    assert today.inspections == pytest.approx(cycles)
    assert today.breakdowns == pytest.approx(cycles * breakdowns(7))
    assert today.downtime_hours == pytest.approx(24 * cycles * (0.1 + 7 * breakdowns(7)))
    assert today.cost == pytest.approx(cycles * 7.1 * cost(7))
    assert today.environment_cost == pytest.approx(cycles * (430_000 * breakdowns(7) + 200_000 * 0.28 * 7))
    assert today.total_cost == pytest.approx(today.cost + today.environment_cost)


@pytest.mark.parametrize(("band", "handy"), [(0.05, ("fortnight",)), (0.1, ("week", "fortnight"))])
def test_the_band_ends_where_the_curve_is_that_much_above_its_minimum(band, handy):
    found = advise(FILTER, Objective(band=band)).curves["downtime"]
    ends = [brentq(lambda t: downtime(t) - (1 + band) * 0.018712885, *side) for side in ((1, 10.5), (10.5, 99))]
    assert found.band == pytest.approx(ends, rel=1e-5)
    assert found.handy == handy


def test_as_published_every_curve_says_11_whole_days():
    advice = advise(replace(FILTER, formulation="published", inspection_cost=67))
    assert [advice.curves[curve].whole_interval for curve in ("downtime", "cost", "environment")] == [
        11,
        11,
        11,
    ]
    assert advice.weights == pytest.approx({"downtime": 1 / 3, "cost": 1 / 3, "environment": 1 / 3})
    assert 10.5046 < advice.recommended_interval < 10.6987
    assert "depends on the time unit" in next(wording.cautions(advice, POUNDS))


def test_no_whole_number_is_offered_when_none_is_in_range():
    assert advise(replace(FILTER, min_interval=0.2, max_interval=0.8)).curves["cost"].whole_interval is None


def test_weights_balance_relative_excess_and_leave_out_a_curve_with_no_minimum():
    advice = advise(FILTER, Objective(weights={"downtime": 1, "cost": 3, "environment": 2}))
    best = minimize_scalar(lambda t: downtime(t) / 0.018712885 + 3 * cost(t) / 2247.98928, bounds=(5, 15))
    assert advice.recommended_interval == pytest.approx(best.x, rel=1e-5)
    assert advice.unweighted == ("environment",)
    assert "environment curve is not weighted" in next(wording.cautions(advice, POUNDS))


def test_a_limit_moves_the_recommendation_to_its_edge():
    advice = advise(FILTER, Objective(min_availability=0.981))
    assert advice.recommended_interval == pytest.approx(brentq(lambda t: downtime(t) - 0.019, 1, 10.5), rel=1e-6)
    assert (advice.action, advice.binding_limits, advice.broken_today) == (
        "inspect",
        *[("min_availability",)] * 2,
    )
    assert "that costs £" in wording.headline(advice, POUNDS)


def test_limits_that_leave_only_a_sliver_are_met():
    most = 365 * breakdowns(9.001) / 9.001
    advice = advise(FILTER, Objective(min_availability=1 - downtime(9), max_breakdowns=most))
    assert advice.recommended_interval == pytest.approx(9, rel=1e-6)


def test_limits_that_cannot_hold_are_named_and_the_innocent_one_is_not():
    advice = advise(FILTER, Objective(min_availability=0.981, max_breakdowns=0.2, max_environment_cost=1e9))
    assert (advice.action, advice.recommended_interval) == ("limits_clash", None)
    assert wording.headline(advice, POUNDS) == (
        "No interval gives at least 98.1% availability and at most 0.2 breakdowns a year together."
    )
    assert advise(FILTER, Objective(min_availability=0.99, max_breakdowns=5)).binding_limits == ("min_availability",)


def test_a_limit_can_demand_inspections_that_do_not_pay():
    (case,) = [each for each in cases("delay-time", "optimise") if each["id"] == "inspection-never-pays"]
    inputs = Inputs(**case["inputs"])
    assert wording.headline(advise(inputs), POUNDS) == "Inspection does not pay: repair on failure."
    advice = advise(inputs, Objective(max_breakdowns=3))
    assert (advice.action, advice.binding_limits) == ("inspect", ("max_breakdowns",))
    assert advice.recommended.breakdowns == pytest.approx(3, rel=1e-6)


@settings(max_examples=25)
@given(assets(), st.floats(0.05, 0.9))
def test_the_recommendation_is_the_best_of_the_allowed_intervals(inputs, share):
    inputs = replace(inputs, min_interval=inputs.mean_delay / 100, max_interval=inputs.mean_delay * 10)
    most = 365 * inputs.defect_rate * share
    advice = advise(inputs, Objective(max_breakdowns=most))
    years = [advise(replace(inputs, current_interval=t)).today for t in inputs.mean_delay * np.geomspace(0.01, 10, 5)]
    allowed = [year.total_cost for year in years if year.breakdowns <= most]
    assert (advice.action == "limits_clash") == (not allowed)
    if advice.action == "stops_plant":
        # The cheapest allowed interval is withheld. Stopped for longer than it runs is over 8,760 hours a year.
        assert any(year.downtime_hours > 8760 for year in years)
        assert advice.recommended_interval is None
    elif allowed:
        assert advice.recommended.breakdowns <= most * (1 + 1e-6)
        assert advice.recommended.total_cost <= min(allowed) * (1 + 1e-7)


def test_downtime_decides_when_there_are_no_costs():
    advice = advise(Inputs(defect_rate=0.28, mean_delay=1095, inspection_downtime=0.1, breakdown_downtime=7))
    assert list(advice.curves) == ["downtime"]
    assert advice.recommended_interval == pytest.approx(10.5046, rel=1e-4)
    assert "hours of downtime per operating year against running to failure" in wording.headline(advice, POUNDS)


def test_cautions_name_heavy_downtime_half_filled_curves_and_a_cost_with_no_minimum():
    heavy = advise(replace(FILTER, mean_delay=20, damage_cost=None))
    first, second = wording.cautions(heavy, POUNDS)
    assert "'Harm per defect found'" in first
    assert "No defects during breakdown repairs" in second
    assert "production lost" in wording.bound_note(advise(replace(FILTER, inspection_cost=67)), "cost", POUNDS)


def test_the_trade_off_front_runs_between_the_two_optima():
    advice = advise(PUMP)
    front = trade_off(advice, "downtime", "environment")
    assert front[[0, -1]] == pytest.approx([5.22037, 10.0644], rel=1e-4)
    values = advice.values(front)
    assert (np.diff(values["downtime"]) < 0).all()
    assert (np.diff(values["environment"]) > 0).all()


@pytest.mark.parametrize(
    "changes",
    [
        {"weights": {"cost": 0}},
        {"weights": {"speed": 1}},
        {"weights": {"cost": -1}},
        {"min_availability": 98},
    ],
)
def test_bad_objectives_are_refused(changes):
    with pytest.raises(InputError):
        Objective(**changes)
