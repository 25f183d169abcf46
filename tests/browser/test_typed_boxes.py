"""What is typed in one of Streamlit's own boxes counts on Enter, and before a click."""

from datetime import date

import pytest
from playwright.sync_api import expect

from forewarn.store import Store
from forewarn.study import example_study
from tests.browser.grids import all_saved
from tests.browser.studies import at_rest, date_box, download, open_tab, stored, undo, until, visit


def type_date(page, label, digits):
    at_rest(page)
    date_box(page, label).get_by_role("spinbutton").first.click()
    page.keyboard.type(digits)


def downloaded(page, label):
    return download(page, label, timeout=90_000).path().read_text(encoding="utf-8")


@pytest.fixture
def study():
    return Store().create(example_study()).id


def test_enter_stores_a_date_and_a_correction_to_it(page, site, study):
    visit(page, site, study, "report", "Title and logo")
    type_date(page, "Date", "20310203\n")
    until(page, lambda: stored(study).report.date == date(2031, 2, 3))
    expect(page.get_by_test_id("stDateInputCalendar")).to_have_count(0)
    at_rest(page)
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Enter")
    until(page, lambda: stored(study).report.date == date(2031, 2, 4))


def test_a_date_still_being_typed_reaches_the_report(page, site, study):
    visit(page, site, study, "report", "Title and logo")
    type_date(page, "Date", "20310203")
    assert "3 February 2031" in downloaded(page, "Web page")


def test_a_date_and_a_number_still_being_typed_reach_the_calendar(page, site, study):
    visit(page, site, study, "plan", "Calendar")
    type_date(page, "Start", "20310203")
    assert "DTSTART;VALUE=DATE:203102" in downloaded(page, "iCalendar")
    at_rest(page)
    page.get_by_role("spinbutton", name="Weeks").fill("104")
    assert "DTSTART;VALUE=DATE:203212" in downloaded(page, "iCalendar")


def test_the_calendar_stays_open_for_one_who_types_and_then_picks(page, site, study):
    visit(page, site, study, "report", "Title and logo")
    type_date(page, "Date", "20310203")
    calendar = page.get_by_test_id("stDateInputCalendar")
    calendar.get_by_role("button", name="Next month").click()
    calendar.get_by_text("12", exact=True).click()
    until(page, lambda: stored(study).report.date == date(2031, 3, 12))
    undo(page)
    assert stored(study).report.date is None


def test_half_a_date_changes_nothing_and_the_click_still_counts(page, site, study):
    visit(page, site, study, "report", "Title and logo")
    type_date(page, "Date", "2031")
    assert downloaded(page, "Web page").startswith("<!doctype html>")
    assert stored(study).report.date is None


def test_text_typed_in_an_example_is_not_called_unsaved(page, site):
    visit(page, site, "example", "report", "Title and logo")
    page.get_by_role("textbox", name="Author").fill("Zoë")
    page.keyboard.press("Enter")
    all_saved(page)


def test_the_first_day_of_the_records_can_be_cleared_again(page, site):
    study = Store().create(example_study("example-bottling")).id
    visit(page, site, study, "overview", "Review")
    open_tab(page, "How the orders were read")
    type_date(page, "First day", "20240203\n")
    until(page, lambda: stored(study).drafting.selection.since == date(2024, 2, 3))
    at_rest(page)
    page.get_by_role("button", name="Clear date").first.click()
    until(page, lambda: stored(study).drafting.selection.since is None)
