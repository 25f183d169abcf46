"""A click waits for the edits before it. Whatever was clicked must still take it afterwards."""

import pytest
from playwright.sync_api import expect

from forewarn.store import Store
from forewarn.study import example_study
from tests.browser.studies import edits_held, stored, until, visit
from tests.driver import enter, field


def radio(page):
    page.get_by_text("Smooth", exact=True).click()
    return lambda study: study.assessments[0].panel.inference != example_study().assessments[0].panel.inference


def switch(page):
    page.get_by_text("Link to Carbon").click()
    return lambda study: study.assets[0].setup.links


def segment(page):
    page.get_by_role("radio", name="Direct estimate").click()
    return lambda study: study.assessments[0].method == "direct"


def option(page):
    page.get_by_role("combobox", name="The clean-up takes").click()
    page.get_by_role("option").last.click()
    return lambda study: study.assessments[0].clean_up_factor > example_study().assessments[0].clean_up_factor


@pytest.mark.parametrize("click", [radio, switch, segment, option])
def test_a_click_behind_an_edit_is_not_lost(page, site, click):
    study = Store().create(example_study()).id
    expect(field(visit(page, site, study, "environment"), "probability_score")).to_be_visible()
    with edits_held(page):
        enter(page, "probability_score", "3")
        has_effect = click(page)
        assert not has_effect(stored(study))
    until(page, lambda: has_effect(stored(study)))
