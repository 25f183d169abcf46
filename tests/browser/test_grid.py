"""Typing and pasting in tables, with no wait for the server."""

import re
from contextlib import closing
from datetime import date

import pytest
from playwright.sync_api import expect

from forewarn.risk.fmea import Row, Worksheet
from forewarn.store import Store, Workspace
from forewarn.study import example_study
from tests.browser.grids import Grid, all_saved, press, status
from tests.browser.studies import headline, open_tab, plant, stored, visit
from tests.driver import new_page


def long_worksheet():
    rows = [Row(id=str(n), cause=f"Cause {n}", severity=5, occurrence=1 + n % 9, detection=5) for n in range(1, 2001)]
    return [Worksheet(name="Long", rows=rows)]


def test_numbers_are_read_as_people_write_them_and_a_bad_one_is_marked_in_place(page, site):
    study = plant()
    grid = Grid(visit(page, site, study, "system-reliability"), "Components")
    grid.type(0, "failure_rate", "1e-4\t50,000\n")
    grid.type(1, "repair_time", "1,5\nsoon\n")
    grid.cell(3, "failure_rate").click()
    grid.paste("0,002\t2,5\r\n0,003\t1,250\r\n")
    expect(grid.settled().cell(2, "repair_time")).to_have_attribute("aria-invalid", "true")
    expect(grid.faults).to_contain_text("Row 3, Repair time (hours): 'soon' is not a number")
    expect(grid.cell(2, "repair_time").locator("..")).to_have_attribute("data-number", "3")
    expect(status(page)).to_contain_text("Not saved: 1 marked value in 'Components' on System reliability.")
    parts = stored(study).systems[0].components
    assert [each.repair_time for each in parts[:5]] == [50_000, 1.5, 6, 2.5, 1.25]
    assert [parts[place].failure_rate for place in (0, 3, 4)] == [1e-4, 0.002, 0.003]
    grid.button("Discard").click()
    all_saved(page)
    expect(grid.cell(2, "repair_time")).to_have_text("6")


def test_a_slip_in_a_cell_is_mended_with_backspace_and_the_arrows(page, site):
    study = plant()
    grid = Grid(visit(page, site, study, "system-reliability"), "Components")
    grid.type(0, "repair_time", "129")
    for key in ("Backspace", "ArrowDown"):
        page.keyboard.press(key)
    grid.settled()
    assert stored(study).systems[0].components[0].repair_time == 12


@pytest.mark.parametrize(("locale", "meant"), [("en-GB", date(2026, 12, 1)), ("en-US", date(2026, 1, 12))])
def test_pasted_dates_follow_the_browser_and_a_status_its_words(browser, site, locale, meant):
    study = plant()
    with closing(new_page(browser, locale=locale)) as page:
        grid = Grid(visit(page, site, study, "tpm"), "Steps")
        grid.cell(0, "start").click()
        grid.paste("01/12/2026\t25/12/2026\tin progress")
        expect(grid.settled().cell(0, "status")).to_have_text("In progress")
    step = stored(study).programme.steps[0]
    assert (step.start, step.due, step.status) == (meant, date(2026, 12, 25), "in progress")


def test_choices_fill_down_and_undo_work_by_keyboard(page, site):
    study = plant()
    grid = Grid(visit(page, site, study, "tpm"), "Steps")
    grid.type(0, "status", "d")
    expect(page.get_by_role("option", name="Done", selected=True)).to_be_visible()
    for key in ("Enter", "ArrowUp", "Shift+ArrowDown", "Shift+ArrowDown", "Control+d"):
        page.keyboard.press(key)
    expect(headline(page)).to_contain_text("3 of 12")
    for key in ("ArrowDown", "Alt+ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(grid.settled().cell(3, "status")).to_have_text("In progress")
    page.keyboard.press("Control+z")
    expect(grid.cell(3, "status")).to_have_text("Not started")
    assert [step.status for step in stored(study).programme.steps[:4]] == ["done", "done", "done", "not started"]


def test_a_cell_is_opened_redone_and_its_row_deleted_by_keyboard(page, site):
    study = plant()
    grid = Grid(visit(page, site, study, "fmea"), "Worksheet")
    first, *others = stored(study).worksheets[0].rows
    grid.cell(0, "cause").click()
    for key in ("F2", "End", "s", "Enter"):
        page.keyboard.press(key)
    expect(grid.settled().cell(0, "cause")).to_have_text(f"{first.cause}s")
    for key, ending in (("Control+z", ""), ("Control+y", "s"), ("Control+z", ""), ("Control+Shift+z", "s")):
        page.keyboard.press(key)
        expect(grid.settled().cell(0, "cause")).to_have_text(first.cause + ending)
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Control+-")
    expect(grid.settled().cell(0, "cause")).to_have_text(others[0].cause)
    assert list(stored(study).worksheets[0].rows) == others


def test_a_pasted_end_is_an_end_and_gaps_are_not_sorted_into_ages(page, site):
    study = plant()
    grid = Grid(visit(page, site, study, "repair-or-replace", "Failures"), "Failures")
    grid.cell(0, "age").click()
    grid.paste("900\t\n700\t\n400\t\n200\t\n50\tEnd\n")
    expect(grid.faults).to_contain_text("These ages do not rise")
    assert stored(study).replacements[0].units == ()
    page.get_by_role("button", name="The whole column is gaps").click()
    expect(page.get_by_role("columnheader", name="Since the row before")).to_be_visible()
    all_saved(page)
    (unit,) = stored(study).replacements[0].units
    assert (unit.ages, unit.end) == ((900, 1600, 2000, 2200), 2250)


def test_typing_down_a_sorted_column_keeps_every_value_on_its_asset(page, site):
    study = plant()
    grid = Grid(visit(page, site, study, "plan"), "Assets")
    page.get_by_role("columnheader", name="Inspection", exact=True).click()
    cheapest = sorted(stored(study).assets, key=lambda asset: asset.setup.inputs.inspection_cost)
    names = [grid.settled().cell(row, "name").inner_text() for row in range(4)]
    assert {each.name: each.setup.inputs.inspection_cost for each in cheapest}[names[0]] == cheapest[
        0
    ].setup.inputs.inspection_cost
    grid.type(0, "inspection_cost", "1611\n1622\n1633\n")
    grid.settled()
    page.keyboard.type("1644\n")
    expect(grid.settled().button("Sort again")).to_be_visible()
    assert [grid.cell(row, "name").inner_text() for row in range(4)] == names
    costs = {each.name: each.setup.inputs.inspection_cost for each in stored(study).assets}
    assert [costs[name] for name in names] == [1611, 1622, 1633, 1644]


def test_records_stay_scrolled_after_a_correction(page, site):
    study = plant(shifts=25)
    grid = Grid(visit(page, site, study, "oee", "Records"), "Shifts and runs")
    grid.cell(0, "rejects").click()
    page.keyboard.press("Control+ArrowDown")
    page.keyboard.press("ArrowUp")
    page.keyboard.type("7\n")
    grid.settled()
    page.keyboard.type("8\n")
    expect(grid.settled().cell(24, "rejects")).to_be_in_viewport()
    assert Workspace(Store(), study).log().runs.sort_values("start")["rejects"].tolist()[:3] == [8, 7, 0]


def test_the_cursor_stays_in_view_when_the_grid_gets_less_room(page, site):
    grid = Grid(visit(page, site, plant(), "fmea"), "Worksheet")
    grid.button("Add row").click()
    grid.settled()
    page.keyboard.type("Dryer\n")
    expect(page.get_by_text("Not ranked")).to_be_visible()
    page.set_viewport_size({"width": 1366, "height": 700})
    expect(grid.settled().button("Add row")).to_be_in_viewport(ratio=1)
    expect(grid.cells.locator(".active")).to_be_in_viewport(ratio=0.9)
    grid.cell(146, "subsystem").hover()
    page.mouse.wheel(0, -10_000)
    expect(grid.cell(0, "id")).to_have_text("feeding-PC11")


@pytest.mark.parametrize("narrowed_by", ["Find", "filter"])
def test_a_row_that_an_edit_takes_out_of_the_view_stays_under_the_cursor(page, site, narrowed_by):
    study = plant()
    grid = Grid(visit(page, site, study, "fmea"), "Worksheet")
    before = stored(study).worksheets[0].rows
    if narrowed_by == "Find":
        page.get_by_role("searchbox", name="Find rows").fill("feeding valve")
        expect(grid.settled().cells).to_have_attribute("aria-rowcount", "3")
    else:
        page.get_by_role("combobox", name="Subsystems").click()
        page.get_by_role("option", name="Feeding").click()
        page.keyboard.press("Escape")
        expect(grid.cells).to_have_attribute("aria-rowcount", "9")
    grid.type(0, "subsystem", "Air\tTap\t")
    grid.settled()
    page.keyboard.type("Sticks\n")
    grid.settled()
    edited = before[0].but(subsystem="Air", component="Tap", failure_mode="Sticks")
    assert stored(study).worksheets[0].rows == (edited, *before[1:])


def test_a_long_table_sends_only_the_rows_in_view_and_edits_reach_the_rest(page, site):
    study, sizes = plant(worksheets=long_worksheet()), []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: sizes.append(len(frame))))
    grid = Grid(visit(page, site, study, "fmea"), "Worksheet")
    grid.cell(0, "detection").click()
    page.keyboard.press("Control+ArrowDown")
    page.keyboard.type("9\n")
    expect(grid.settled().cell(1999, "rpn")).to_have_text("135")
    assert max(sizes) < 100_000
    _, written = Store().effect(study, Store().revision(study))
    assert sum(len(item.body) for item in written.values()) < 1000
    page.keyboard.press("Control+Home")
    grid.cell(0, "severity").click()
    grid.paste("\n".join(["7"] * 300))
    grid.settled()
    rows = stored(study).worksheets[0].rows
    assert [row.severity for row in rows] == [7] * 300 + [5] * 1700
    assert [row.detection for row in rows] == [5] * 1999 + [9]


def test_a_half_typed_new_row_holds_up_no_other_edit(page, site):
    study = plant()
    grid = Grid(visit(page, site, study, "system-reliability"), "Components")
    grid.button("Add row").click()
    press(page, "fan\t")
    grid.type(0, "failure_rate", "0.5\n")
    expect(grid.settled().faults).to_contain_text("Row 9")
    assert [each.failure_rate for each in stored(study).systems[0].components[::8]] == [0.5]
    grid.type(8, "failure_rate", "0.1\t2\n")
    all_saved(page)
    grid.settled()
    assert stored(study).systems[0].components[8].repair_time == 2


def test_a_refused_row_is_named_from_another_page_and_leaving_warns(page, site):
    visit(page, site, plant(networks=example_study().networks), "failure-rate")
    Grid(page, "Table of Filter bag").cell(0, "is Failure").click()
    page.keyboard.type("0.123\n")
    page.get_by_role("link", name="OEE").click()
    expect(page.get_by_role("button", name="Enter a shift")).to_be_visible()
    expect(status(page)).to_contain_text("on Failure rate")
    with page.expect_event("dialog") as asked:
        page.evaluate("setTimeout(() => location.reload())")
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()


def test_a_tab_clicked_at_once_waits_for_the_edits_before_it(page, site):
    study = plant()
    Grid(visit(page, site, study, "tpm"), "Steps").type(0, "owner", "Ann\nBo\nCy")
    open_tab(page, "Pillars")
    expect(Grid(page, "Pillars").cells).to_be_visible()
    assert [step.owner for step in stored(study).programme.steps[:3]] == ["Ann", "Bo", "Cy"]


def test_on_a_phone_every_column_can_be_reached_by_the_button(page, site):
    page.set_viewport_size({"width": 390, "height": 844})
    grid = Grid(visit(page, site, plant(), "plan"), "Assets")
    button = grid.root.locator(".across")
    last = grid.cell(12, "inspection_hours")
    button.scroll_into_view_if_needed()
    expect(button).to_have_text(re.compile(r"\d+ more"))
    expect(last).not_to_be_in_viewport()
    while "more" in (words := button.inner_text()):
        button.click()
        expect(button).not_to_have_text(words)
    expect(last).to_be_in_viewport(ratio=0.9)
    button.click()
    expect(last).not_to_be_in_viewport()
