"""Two people in one study, and a tab that loses its server."""

import json
import re

import pytest
from playwright.sync_api import expect

from forewarn.store import Store
from forewarn.study import edits, example_study
from tests.browser.studies import undo_button
from tests.driver import enter, field


def three_assets():
    """The latest study, so a tab opens it."""
    study = example_study().but(name=f"Plant {len(Store().names())}")
    for place in ("second", "third"):
        study = edits.put_item(study, study.assets[0].but(id=place, name=f"The {place} filter"))
    return Store().create(study).id


@pytest.fixture
def study_id(site):
    return three_assets()


def opened(tab, server):
    tab.goto(server.url)
    expect(tab.locator(".fw-figure .textpoint").first).to_be_visible(timeout=90_000)
    return tab


@pytest.fixture
def colleague(other_tab, site, study_id):
    return opened(other_tab, site)


def inputs(study_id):
    return Store().open(study_id).study.assets[0].setup.inputs


def manage(tab, action):
    tab.get_by_role("button", name="Manage study").click()
    tab.get_by_role("menuitem", name=action).click()
    return tab.get_by_role("dialog")


def test_edits_reach_a_colleagues_tab_and_each_undoes_only_their_own(page, colleague, site, study_id):
    opened(page, site)
    enter(page, "mean_delay", "900")
    expect(field(colleague, "mean_delay")).to_have_value("900")
    expect(undo_button(colleague)).to_be_disabled()
    enter(colleague, "defect_rate", "0.5")
    expect(field(page, "defect_rate")).to_have_value("0.5")

    page.reload()
    undo_button(page).click()
    expect(field(colleague, "mean_delay")).to_have_value("1,095")
    assert (inputs(study_id).defect_rate, next(iter(Store().names()))) == (0.5, study_id)


def test_what_is_being_typed_is_left_alone_and_then_merges(page, colleague, site, study_id):
    box = field(opened(page, site), "defect_rate")
    box.fill("0.")
    enter(colleague, "mean_delay", "900")
    expect(undo_button(colleague)).to_be_enabled()
    expect(field(page, "mean_delay")).to_have_value("900")
    expect(box).to_have_value("0.")
    box.press_sequentially("4\n")
    expect(undo_button(page)).to_be_enabled()
    assert (inputs(study_id).defect_rate, inputs(study_id).mean_delay) == (0.4, 900)


def test_history_names_people_and_restores_a_point_as_a_new_study(page, colleague, site, study_id):
    name = manage(colleague, "History").get_by_role("textbox", name="Your name")
    name.fill("Bo")
    name.press("Enter")
    colleague.keyboard.press("Escape")
    enter(colleague, "mean_delay", "900")
    expect(field(opened(page, site), "mean_delay")).to_have_value("900")
    history = manage(page, "History")
    expect(history.get_by_text("Bo", exact=True)).to_be_visible()
    expect(history).to_contain_text("mean warning time: 1,095 → 900")
    history.get_by_role("button", name="Restore").last.click()
    expect(page.get_by_text(re.compile(r"All changes are saved in 'Plant \d+ \(as of"))).to_be_visible()
    expect(field(page, "mean_delay")).to_have_value("1,095")
    assert inputs(study_id).mean_delay == 900


def test_a_tab_says_that_its_study_was_deleted_and_can_keep_it(page, colleague, site):
    opened(page, site)
    manage(colleague, "Delete study").get_by_role("button", name="Delete for good").click()
    expect(page.get_by_text("Not saved: this study has been deleted.")).to_be_visible()
    page.get_by_role("button", name="Save as a new study").click()
    expect(page.get_by_text("All changes are saved in 'Plant")).to_be_visible()


def test_a_download_from_a_stale_tab_has_the_colleagues_edits(page, colleague, site):
    page.route("**/revision?*", lambda route: None)  # never answered, so this tab does not learn of the edit
    opened(page, site)
    enter(colleague, "mean_delay", "900")
    expect(undo_button(colleague)).to_be_enabled()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download study").click()
    assert json.loads(download.value.path().read_bytes())["assets"][0]["setup"]["inputs"]["mean_delay"] == 900


@pytest.mark.parametrize("typed_while_down", [False, True])
def test_an_edit_made_around_a_restart_is_stored(page, server, typed_while_down):
    study_id = three_assets()
    expect(field(opened(page, server), "mean_delay")).to_have_value("1,095")
    if typed_while_down:
        field(page, "mean_delay").fill("900")
    server.kill()
    if typed_while_down:
        field(page, "mean_delay").press("Enter")
    expect(page.get_by_text("nothing is being saved")).to_be_visible()
    expect(page.get_by_text("All changes are saved")).to_be_hidden()
    server.start()
    expect(page.get_by_text("nothing is being saved")).to_be_hidden()
    if not typed_while_down:
        enter(page, "mean_delay", "900")
    expect(undo_button(page)).to_be_enabled()
    assert inputs(study_id).mean_delay == 900


def test_a_double_click_on_delete_removes_one_asset_and_says_which(page, site, study_id):
    opened(page, site).get_by_role("button", name="Delete", exact=False).first.dblclick(delay=150)
    expect(page.get_by_text(f"Deleted '{example_study().assets[0].name}'").first).to_be_visible()
    enter(page, "mean_delay", "900")
    expect(page.locator(".fw-figure .textpoint").first).not_to_have_text("10.5 days")
    assert len(Store().open(study_id).study.assets) == 2
