from playwright.sync_api import expect

from forewarn.risk.fmea import Row, Worksheet
from tests.browser.grids import Grid
from tests.browser.studies import edits_held, headline, plant, stored, visit


def test_edits_survive_a_change_of_page_and_a_row_becomes_an_asset(page, server):
    def cell(row, column):
        return page.locator(f'[data-row="{row}"][data-column="{column}"]')

    page.goto(f"{server.url}/fmea?study=example")
    cell("feeding-PC11", "severity").click()
    page.keyboard.type("9\n3\n11\n")  # with no wait for the server
    page.get_by_role("button", name="Add row").click()
    for typed in ("Dryer", "Fan", "Stops", "<b>Belt</b>", "Wet", "10", "10", "10"):
        page.keyboard.type(typed)
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    Grid(page, "Worksheet").paste('Dryer\tHood\t\t"Two\nlines"\t\t2\t3\t4\r\nDryer\tFelt\r\n')
    page.get_by_role("link", name="OEE").click()
    expect(headline(page)).to_contain_text("OEE: nothing here yet.")
    page.get_by_role("link", name="FMEA").click()

    expect(headline(page)).to_contain_text("'Fan: <b>Belt</b>' in Dryer: its RPN is 1,000")
    cell("2", "id").click()  # the table is where it was left
    page.keyboard.press("Control+Home")
    expect(cell("feeding-PC11", "rpn")).to_have_text("441")
    expect(cell("feeding-PC12", "rpn")).to_have_text("120")
    expect(cell("feeding-PC13", "severity")).to_have_text("11")
    expect(page.get_by_text("11 is off the scale").first).to_be_visible()
    page.get_by_role("button", name="Add row").click()
    expect(cell("2", "rpn")).to_have_text("24")
    cell("3", "component").click()
    page.get_by_role("button", name="Delete row").click()
    expect(page.get_by_text("Not ranked")).to_have_count(0)

    cell("1", "cause").click()
    page.get_by_role("button", name="Task for this row").click()
    Grid(page, "Values by class").type(1, "mean_delay", "20")  # still being typed when the button is pressed
    page.get_by_role("button", name="Make 1 failure mode").click()
    expect(cell("1", "task")).to_have_text("Needs a tolerable rate")  # its severity is 10
    page.get_by_role("button", name="Task for this row").click()
    expect(page.locator('[data-field="mean_delay"] .box').first).to_have_value("20")


def test_a_long_worksheet_fills_the_window_wraps_and_keeps_its_causes_in_view(page, site):
    rows = [Row(id=str(n), cause="Grit gets past the seal. " * (1 + n % 4)) for n in range(5000)]
    sheets = [Worksheet(name="Long", rows=rows), Worksheet(name="Short", rows=rows[:2])]
    grid = Grid(visit(page, site, plant(worksheets=sheets), "fmea"), "Worksheet")
    grid.cell(3, "effect").click()
    expect(grid.cell(3, "effect")).to_have_attribute("aria-selected", "true")
    expect(grid.button("Add row")).to_be_in_viewport(ratio=1)
    assert grid.button("Add row").bounding_box()["y"] > 768 - 50
    for key in ("Control+ArrowDown", "End"):
        page.keyboard.press(key)
    cause = grid.cell(4999, "cause").locator(".wrapped")
    expect(cause).to_be_in_viewport(ratio=1)
    assert cause.evaluate("text => text.clientHeight > 40 && text.clientHeight === text.scrollHeight")
    expect(grid.cell(4999, "category")).to_be_in_viewport(ratio=0.9)
    assert grid.cells.get_by_role("row").count() < 40
    page.get_by_role("combobox", name="Worksheet").click()
    page.get_by_role("option", name="Short").click()
    expect(grid.cells).to_have_attribute("aria-rowcount", "4")
    assert grid.root.locator(".scroll").evaluate("view => view.scrollLeft") == 0


def test_a_score_shows_its_effect_before_it_is_saved(page, site):
    study = plant()
    grid = Grid(visit(page, site, study, "fmea"), "Worksheet")
    grid.cell(0, "severity").click()
    with edits_held(page):
        grid.type(0, "severity", "10\t10\t10\n")
        expect(grid.cell(0, "fuzzy_rank")).to_have_text("1")
        expect(headline(page)).to_contain_text("its RPN is 1,000")
        assert stored(study).worksheets[0].rows[0].scores == (5, 7, 7)
    expect(page.locator(".fw-preview")).to_have_count(0)
    expect(grid.settled().cell(0, "rpn")).to_have_text("1000")
    expect(headline(page)).to_contain_text("its RPN is 1,000")
    assert stored(study).worksheets[0].rows[0].scores == (10, 10, 10)
