from dataclasses import replace

import numpy as np
import pytest

from forewarn import advise, charts
from forewarn.charts._marks import Point, Span
from forewarn.study import example_study
from forewarn.units import Units

FILTER = example_study().assets[0].setup.inputs


def total(inputs, interval):
    """The textbook formula, for an exponential delay and perfect inspection."""
    share = 1 - inputs.mean_delay / interval * (1 - np.exp(-interval / inputs.mean_delay))
    each = share * (inputs.breakdown_cost + inputs.impact_cost) + (1 - share) * (
        inputs.repair_cost + inputs.damage_cost
    )
    return inputs.defect_rate * each + inputs.inspection_cost / interval


def marks(inputs, kind, **more):
    (panel,) = charts.curves_chart("Filter", advise(inputs), Units(currency="£"), curves=["total"], **more).panels
    return [each for each in panel.marks if isinstance(each, kind)]


def test_a_band_that_would_fill_the_chart_counts_only_the_cost_that_the_interval_can_change():
    intervals = np.linspace(1, 30, 30_000)
    changeable = total(FILTER, intervals) - FILTER.defect_rate * (FILTER.repair_cost + FILTER.damage_cost)
    near = intervals[changeable <= 1.05 * changeable.min()]
    (band,) = marks(FILTER, Span)
    assert "what the interval can change" in band.name
    assert (band.start, band.end) == pytest.approx((near[0], near[-1]), rel=0.03)


def test_todays_interval_has_its_yearly_cost_beside_it():
    (today,) = [each for each in marks(FILTER, Point) if each.name == charts.TODAY]
    assert (today.x, today.y) == pytest.approx((7, total(FILTER, 7)))
    assert today.label == f"Today: £{round(365 * total(FILTER, 7), -5):,.0f} a year"


@pytest.mark.parametrize(("change", "goes_below"), [(-1000, False), (1000, True)])
def test_a_label_keeps_off_another_scenarios_dot(change, goes_below):
    other = advise(replace(FILTER, repair_cost=FILTER.repair_cost + change))
    (best,) = [each for each in marks(FILTER, Point, overlays={"Other": other}) if each.name == "Best"]
    assert best.label_below == goes_below
