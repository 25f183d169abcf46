from playwright.sync_api import expect

from tests.browser.studies import open_tab, undo_button


def test_fast_typing_in_the_rule_grid_is_audited_saved_and_undone(page, server):
    def open_rules():
        for tab in ("Risk model", "Rules"):
            open_tab(page, tab)

    def cell(occurrence):
        return page.get_by_label(f"Severity Very high, occurrence {occurrence}, chance of missing it Remote")

    page.goto(f"{server.url}/fmea?study=example")
    open_rules()
    cell("Remote").click()
    for key in ("2", "ArrowRight", "3", "4", "ArrowRight", "Delete", "ArrowRight", "x"):
        page.keyboard.press(key)
    expect(page.get_by_text("'x' is not a level")).to_be_visible()
    expect(page.get_by_text("No rule in 1 of the 125 cells")).to_be_visible()

    page.reload()
    open_rules()
    for occurrence, levels in {"Remote": "2", "Low": "34", "Moderate": "", "High": "3"}.items():
        expect(cell(occurrence)).to_have_value(levels)
    page.get_by_role("button", name="Use the default 125 rules").click()
    expect(cell("Low")).to_have_value("3")
    undo_button(page).click()
    expect(cell("Low")).to_have_value("34")
