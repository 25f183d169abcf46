import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from forewarn.estimation.drafting import class_from_name, pooled_rates


def pooled(failures, times):
    return pooled_rates(np.array(failures, float), np.array(times, float))


def test_one_machine_keeps_its_own_rate_and_a_counts_uncertainty():
    found = pooled([25], [100])
    failures_worth = found.mean**2 / found.variance  # the shape of a gamma distribution with these moments
    assert (found.mean.item(), failures_worth.item()) == pytest.approx((0.25, 25), rel=0.02)


def test_like_machines_are_drawn_together_and_unlike_ones_kept_apart():
    alike = pooled([8, 12, 10, 9, 11, 14, 6, 10] * 5, [100] * 40).mean
    unlike = pooled([150, 1000, 990, 2300, 890], [100] * 5).mean
    assert np.ptp(alike) < 0.2 * (0.14 - 0.06)
    assert unlike == pytest.approx([1.5, 10, 9.9, 23, 8.9], rel=0.02)


def test_a_large_class_gives_the_gamma_posterior_of_its_true_parameters():
    random = np.random.default_rng(0)
    failures = random.poisson(random.gamma(2, 1 / 40, 20_000) * 100)
    found = pooled(failures, np.full(20_000, 100))
    assert found.mean == pytest.approx((2 + failures) / (40 + 100), rel=0.1)


def test_a_new_machine_gets_its_classs_rate():
    assert pooled([20, 24, 16, 0], [100, 100, 100, 0]).mean[-1] == pytest.approx(0.2, rel=0.15)


@given(st.lists(st.tuples(st.integers(0, 500), st.integers(1, 5000)), min_size=1, max_size=12))
def test_the_time_unit_does_not_change_the_rates(records):
    failures, times = np.array([(1, 10), *records], float).T
    assert pooled(failures, 24 * times).mean * 24 == pytest.approx(pooled(failures, times).mean)


def test_a_class_is_guessed_from_the_name():
    names = ["Chiller 14", "P-101A", "Conveyor B", "A", "17"]
    assert list(map(class_from_name, names)) == ["Chiller", "P", "Conveyor", "Machine", "Machine"]
