"""Edits made while the network, the server or the store is away."""

import re
import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect

from forewarn.risk.fmea import Worksheet, example_worksheet
from forewarn.store import Store
from forewarn.study.examples import EXAMPLES
from tests.browser.grids import Grid, all_saved, status
from tests.browser.relay import Relay
from tests.browser.studies import keep_behind, plant, stored, until, visit
from tests.driver import Server, enter, field


@pytest.fixture(scope="module")
def forgetful(browser, tmp_path_factory):
    """It drops a tab's session at once, where a usual server waits two minutes."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", "0")
        server = Server(tmp_path_factory.mktemp("forgetful"))
        server.start()
    yield server
    server.kill()
    assert "Traceback" not in server.log.read_text()


@pytest.fixture
def network(forgetful, monkeypatch):
    monkeypatch.setenv("FOREWARN_DATABASE_URL", forgetful.store_url)
    with closing(Relay(forgetful.port)) as relay:
        yield relay


def session(page):
    return page.evaluate("forewarnOutbox.session")


def test_edits_typed_offline_are_stored_by_the_next_session(page, network):
    study = plant()
    grid = Grid(visit(page, network, study, "plan"), "Assets")
    name, first_session = grid.cell(0, "name").inner_text(), session(page)
    expect(field(page, "hours_per_week")).to_be_visible()
    network.cut()
    enter(page, "hours_per_week", "33")
    grid.type(0, "mean_delay", "77\n")
    expect(status(page)).to_contain_text("Not saved yet: no connection.")
    expect(page.get_by_text("All changes are saved")).to_be_hidden()
    network.mend()
    all_saved(page)
    assert session(page) != first_session
    delays = {each.name: each.setup.inputs.mean_delay for each in stored(study).assets}
    assert (stored(study).plan.hours_per_week, delays[name]) == (33, 77)


def test_edits_that_arrive_together_are_each_read_as_they_were_typed(page, network):
    study = plant()
    grid = Grid(visit(page, network, study, "system-reliability"), "Components")
    expect(grid.settled().cell(4, "repair_time")).to_be_visible()
    network.cut()
    grid.type(0, "repair_time", "50,000\n1,5\n0.5\n")
    grid.paste("2,5\r\n1,250\r\n")
    grid.type(0, "failure_rate", "1,000\n0,5\n")
    network.mend()
    all_saved(grid.settled().page)
    parts = stored(study).systems[0].components
    assert [each.repair_time for each in parts[:5]] == [50_000, 1.5, 0.5, 2.5, 1.25]
    assert [each.failure_rate for each in parts[:2]] == [1000, 0.5]


@pytest.mark.parametrize("on_the_example", [False, True])
def test_a_row_whose_answer_was_lost_is_added_once(page, network, on_the_example):
    study = "example-paper-mill" if on_the_example else plant()
    grid = Grid(visit(page, network, study, "fmea"), "Worksheet")
    grid.button("Add row").click()
    grid.settled()
    before = Store().names()

    def rust():
        (own,) = Store().names().keys() - before.keys() or {study}
        return [] if own in EXAMPLES else [row for row in stored(own).worksheets[0].rows if row.subsystem == "Rust"]

    network.loses_answers = True
    page.keyboard.type("Rust\n")
    until(page, rust)
    expect(status(page)).to_contain_text(re.compile("Saving|Not saved yet"))  # the second, once a poll has failed too
    network.cut()
    network.mend()
    all_saved(page)
    expect(grid.settled().cells).to_have_attribute("aria-rowcount", "149")
    assert len(rust()) == 1


def test_the_selected_item_a_refused_cell_and_a_comment_outlive_the_session(page, network):
    study = plant(worksheets=[Worksheet(name="First"), example_worksheet()])
    visit(page, network, study, "fmea").get_by_role("combobox", name="Worksheet").click()
    page.get_by_role("option", name="Paper mill").click()
    grid = Grid(page, "Worksheet")
    expect(grid.cell(0, "id")).to_have_text("feeding-PC11")
    grid.type(0, "severity", "11\n")
    expect(grid.faults).to_be_visible()
    network.cut()
    page.keyboard.type("2\n")
    network.mend()
    expect(grid.cell(1, "rpn")).to_have_text("80")
    expect(grid.settled().faults).to_contain_text("11 is off the scale")
    grid.button("Discard").click()

    page.get_by_role("link", name="Report").click()
    page.get_by_text("Technical report", exact=True).click()
    comment = page.get_by_placeholder("Your comment").first
    comment.fill("Agreed")
    network.loses_answers = True
    network.cut()
    expect(page.get_by_text("nothing is being saved")).to_be_visible()
    network.mend()
    comment.press("Enter")
    until(page, lambda: "Agreed" in stored(study).report.model_dump_json())


def test_an_edit_that_a_reload_overtakes_is_stored(page, network):
    study = plant()
    expect(field(visit(page, network, study), "mean_delay")).to_be_visible()
    page.on("dialog", lambda warning: warning.accept())
    network.cut()
    enter(page, "mean_delay", "77")
    page.goto("about:blank")
    network.mend()
    visit(page, network, study)
    until(page, lambda: stored(study).assets[0].setup.inputs.mean_delay == 77)
    expect(field(page, "mean_delay")).to_have_value("77")


def test_a_row_added_while_a_clash_waits_is_not_added_again_by_a_reload(page, other_tab, site):
    study = plant()
    keep_behind(page)
    mine, theirs = (Grid(visit(tab, site, study, "fmea"), "Worksheet") for tab in (page, other_tab))
    theirs.type(0, "cause", "Rust\n")
    theirs.settled()
    mine.type(0, "cause", "Wear\n")
    expect(page.get_by_role("button", name="Keep mine")).to_be_visible()
    mine.button("Add row").click()
    mine.settled()
    page.keyboard.type("Once\n")
    mine.settled()
    page.on("dialog", lambda warning: warning.accept())
    page.reload()
    expect(mine.faults).to_contain_text("Someone has just changed this to 'Rust'. You entered 'Wear'.")
    mine.button("Keep mine").click()
    all_saved(mine.settled().page)
    rows = stored(study).worksheets[0].rows
    assert (rows[0].cause, [row.subsystem for row in rows].count("Once")) == ("Wear", 1)


def test_a_number_that_waits_for_a_choice_outlives_the_session(page, other_tab, network, forgetful):
    study = plant()
    field(visit(page, network, study), "mean_delay").fill("77")
    enter(visit(other_tab, forgetful, study), "mean_delay", "66")
    enter(other_tab, "defect_rate", "0.5")
    expect(field(page, "defect_rate")).to_have_value("0.5")
    field(page, "mean_delay").press("Enter")
    expect(status(page)).to_contain_text("Not saved: 1 marked value")
    first_session = session(page)
    network.cut()
    expect(page.get_by_text("nothing is being saved")).to_be_visible()
    network.mend()
    until(page, lambda: session(page) != first_session)
    expect(field(page, "mean_delay", ".message")).to_contain_text("Someone has just changed this to 66")
    field(page, "mean_delay").press("Enter")
    expect(field(other_tab, "mean_delay")).to_have_value("77")


def test_a_discard_that_a_reload_overtakes_is_not_called_an_unsaved_edit(page, network):
    study = plant()
    grid = Grid(visit(page, network, study, "tpm"), "Steps")
    grid.type(0, "start", "soon\n")
    expect(grid.settled().faults).to_be_visible()
    page.on("dialog", lambda warning: warning.accept())
    network.cut()
    grid.button("Discard").click()
    page.goto("about:blank")
    network.mend()
    visit(page, network, study, "fmea")
    until(page, lambda: page.evaluate("window.forewarnOutbox?.letters.length") == 0)
    all_saved(page)


def test_an_edit_that_the_store_refuses_is_kept_through_a_restart_and_saved_when_it_can_be(page, server):
    def run(statement):
        with closing(sqlite3.connect(server.folder / "store.db")) as connection:
            connection.execute(statement)

    study = plant()
    run("create trigger shut before insert on study_changes begin select raise(abort, 'readonly'); end")
    grid = Grid(visit(page, server, study, "tpm"), "Steps")
    grid.type(0, "owner", "Ann\n")
    expect(status(page)).to_contain_text("Not saved.")
    first_session = session(page)
    server.kill()
    server.start()
    until(page, lambda: session(page) != first_session)
    expect(status(page)).to_contain_text("Not saved.")
    run("drop trigger shut")
    all_saved(page)
    assert stored(study).programme.steps[0].owner == "Ann"


def test_an_edit_whose_page_is_gone_says_so_and_is_stored_on_return(page, network):
    study = plant()
    grid = Grid(visit(page, network, study, "tpm"), "Steps")
    grid.cell(0, "owner").click()
    page.on("dialog", lambda warning: warning.accept())
    network.cut()
    page.keyboard.type("Ann\n")
    page.goto("about:blank")
    network.mend()
    visit(page, network, study, "fmea")
    expect(status(page)).to_contain_text("Not saved: an edit to 'Steps'")
    page.get_by_role("link", name="TPM").click()
    all_saved(page)
    assert stored(study).programme.steps[0].owner == "Ann"
