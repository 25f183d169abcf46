"""Several people in the same tables."""

from contextlib import ExitStack, closing

import pytest
from playwright.sync_api import expect

from forewarn.store import Store, Workspace
from tests.browser.grids import Grid, all_saved
from tests.browser.studies import answer, keep_behind, plant, stored, undo_button, visit
from tests.driver import enter, field, new_page


@pytest.mark.parametrize(
    ("path", "section", "title", "column"),
    [
        ("plan", None, "Assets", "name"),
        ("tpm", None, "Steps", "owner"),
        ("oee", "Records", "Shifts and runs", "rejects"),
        ("budget", "Stages", "Stages", "crew"),
        ("system-reliability", None, "Components", "repair_time"),
    ],
)
def test_two_tabs_edit_two_cells_of_one_table(page, other_tab, site, path, section, title, column):
    study = plant(shifts=2)
    keep_behind(other_tab)
    first, second = (Grid(visit(tab, site, study, path, section), title) for tab in (page, other_tab))
    expect(second.cells).to_be_visible()
    first.type(0, column, "11\n")
    first.settled()
    second.type(1, column, "12\n")
    for grid in (second.settled(), first):
        expect(grid.cell(0, column)).to_have_text("11")
        expect(grid.cell(1, column)).to_have_text("12")
        all_saved(grid.page)


def test_a_clash_in_one_cell_shows_both_values(page, other_tab, site):
    study = plant()
    keep_behind(other_tab)
    first, second = (Grid(visit(tab, site, study, "tpm"), "Steps") for tab in (page, other_tab))
    first.type(0, "owner", "Ann\n")
    first.settled()
    second.type(0, "owner", "Bo\n")
    expect(other_tab.locator(".st-key-words_clash")).to_contain_text("Ann")
    other_tab.get_by_role("button", name="Keep mine").click()
    expect(first.cell(0, "owner")).to_have_text("Bo")


def test_a_clash_is_in_view_from_a_table_far_down_the_page(page, other_tab, site):
    study = plant()
    keep_behind(other_tab)
    first, second = (Grid(visit(tab, site, study, "plan"), "Assets") for tab in (page, other_tab))
    expect(second.cells).to_be_visible()
    first.type(12, "mean_delay", "11\n")
    first.settled()
    second.type(12, "mean_delay", "12\n")
    expect(other_tab.get_by_role("button", name="Keep mine")).to_be_in_viewport()
    expect(answer(other_tab)).not_to_be_in_viewport()


def test_two_people_who_add_a_row_at_once_both_keep_it(page, other_tab, site):
    study = plant()
    keep_behind(other_tab)
    first, second = (Grid(visit(tab, site, study, "fmea"), "Worksheet") for tab in (page, other_tab))
    expect(second.cells).to_be_visible()
    for grid, subsystem in ((first, "Dryer"), (second, "Press")):
        grid.button("Add row").click()
        grid.settled().page.keyboard.type(f"{subsystem}\n")
        all_saved(grid.settled().page)
    added = stored(study).worksheets[0].rows[-2:]
    assert [(row.id, row.subsystem) for row in added] == [("1", "Dryer"), ("2", "Press")]
    expect(second.cells.locator(".active")).to_be_in_viewport(ratio=0.9)


def test_a_change_that_arrives_in_mid_word_neither_disturbs_the_typing_nor_is_overwritten(page, other_tab, site):
    study = plant()
    first, second = (Grid(visit(tab, site, study, "tpm"), "Steps") for tab in (page, other_tab))
    second.type(0, "owner", "B")
    first.type(0, "owner", "Ann\nCy\n")
    expect(second.cell(1, "owner")).to_have_text("Cy")
    other_tab.keyboard.type("o\n")
    expect(second.faults).to_contain_text("Someone has just changed this to 'Ann'. You entered 'Bo'.")
    assert stored(study).programme.steps[0].owner == "Ann"
    second.button("Keep mine").click()
    expect(first.cell(0, "owner")).to_have_text("Bo")


def test_a_number_typed_over_a_colleagues_new_one_waits_for_a_choice(page, other_tab, site):
    study = plant()
    field(visit(other_tab, site, study), "mean_delay").fill("77")
    enter(visit(page, site, study), "mean_delay", "66")
    enter(page, "defect_rate", "0.5")
    expect(field(other_tab, "defect_rate")).to_have_value("0.5")
    field(other_tab, "mean_delay").press("Enter")
    expect(field(other_tab, "mean_delay", ".message")).to_contain_text("Someone has just changed this to 66")
    field(other_tab, "mean_delay").press("Enter")
    expect(field(page, "mean_delay")).to_have_value("77")


def test_an_edit_to_a_row_that_was_just_deleted_gets_a_message(page, other_tab, site):
    study = plant()
    first, second = (Grid(visit(tab, site, study, "fmea"), "Worksheet") for tab in (page, other_tab))
    second.type(0, "cause", "Rus")
    first.cell(0, "cause").click()
    first.button("Delete row").click()
    expect(second.cell(0, "id")).to_have_text("feeding-PC12")
    other_tab.keyboard.type("t\n")
    expect(second.faults).to_contain_text("'Rust' was not saved: its row has been deleted")
    assert "Rust" not in [row.cause for row in stored(study).worksheets[0].rows]


def enter_shift(tab):
    tab.get_by_role("button", name="Enter a shift").click()
    Grid(tab, "Runs").type(0, "total", "400\t40\t0\t60")
    tab.get_by_role("button", name="Save shift").click()
    expect(tab.get_by_text("Saved the shift")).to_be_visible()


def test_people_taking_turns_keep_one_study_and_undo_only_their_own(browser, site):
    study = plant(shifts=1)
    before, studies = stored(study), set(Store().names())
    with ExitStack() as stack:
        tabs = [stack.enter_context(closing(new_page(browser))) for _ in range(4)]
        for tab, path in zip(tabs, ("fmea", "oee", "", "plan"), strict=True):
            keep_behind(tab)
            visit(tab, site, study, path)
        fmea, oee, intervals, plan = tabs
        undo = undo_button(intervals)
        enter(intervals, "mean_delay", "99")
        expect(undo).to_be_enabled()
        Grid(fmea, "Worksheet").type(0, "cause", "Rust\n")
        Grid(fmea, "Worksheet").settled()
        enter_shift(oee)
        enter(plan, "hours_per_week", "33")
        expect(undo_button(plan)).to_be_enabled()
        undo.click()
        expect(undo).to_be_disabled()
        enter(intervals, "defect_rate", "0.5 per day")
        expect(undo).to_be_enabled()
    after = Workspace(Store(), study)
    inputs = after.study.assets[0].setup.inputs
    assert (inputs.mean_delay, inputs.defect_rate) == (before.assets[0].setup.inputs.mean_delay, 0.5)
    assert (after.study.worksheets[0].rows[0].cause, after.study.plan.hours_per_week) == ("Rust", 33)
    assert (len(after.log().runs), set(Store().names())) == (2, studies)
