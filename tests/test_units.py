from datetime import date

import pytest

from forewarn.units import Units, day_name, figure, percent, some


@pytest.mark.parametrize(
    ("value", "text"),
    [(21_049, "21,000"), (999.6, "1,000"), (0.018712, "0.0187"), (6.5973, "6.6"), (0, "0"), (None, "–")],
)
def test_three_significant_figures(value, text):
    assert figure(value) == text


def test_money_durations_and_shares():
    assert [Units(currency="£").money(-1234), Units(currency="CHF").money(5)] == ["-£1,230", "CHF 5"]
    assert [Units().duration(1), Units("hours").duration(2.5)] == ["1 day", "2.5 hours"]
    assert [percent(0.0187), percent(0.9997), percent(None)] == ["1.87%", "99.97%", "–"]


def test_a_half_rounds_up_whatever_the_last_bit():
    assert {figure(value) for value in (56.25, 56.24999999999999, 56.25000000000001)} == {"56.3"}


@pytest.mark.parametrize(
    ("words", "text"),
    [("", ""), ("a", "a"), ("ab", "a and b"), ("abc", "a, b and c"), ("abcd", "a, b and 2 more")],
)
def test_a_short_list_never_counts_a_single_word(words, text):
    assert some(words, 2) == text


def test_a_day_has_its_month_in_letters():
    assert day_name(date(2025, 3, 4)) == "4 Mar 2025"
