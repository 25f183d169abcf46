from playwright.sync_api import expect

from tests.browser.grids import Grid, press
from tests.browser.studies import headline


def test_a_shift_is_refused_mended_saved_and_outlives_a_kill(page, server):
    page.goto(f"{server.url}/oee")
    page.get_by_role("button", name="Enter a shift").click()
    form = page.get_by_role("dialog")
    expect(Grid(page, "Runs").cells).to_be_visible()
    form.get_by_role("textbox", name="End").press("Tab")
    press(page, "Lid\t400\t40\t0\t60")
    form.get_by_role("button", name="Save shift").click()
    expect(form).to_contain_text("Choose a machine")
    form.get_by_role("combobox", name="Machine").fill("Press")
    page.get_by_role("option", name="Press").click()
    form.get_by_role("button", name="Save shift").click()
    expect(headline(page)).to_contain_text("75%")
    server.kill()
    server.start()
    page.goto(f"{server.url}/oee")
    expect(headline(page)).to_contain_text("75%")
