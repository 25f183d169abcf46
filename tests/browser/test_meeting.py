from playwright.sync_api import expect

from tests.browser.studies import answer, visit


def test_a_click_on_the_weeks_largest_cause_leads_to_its_stops_and_its_machine(page, site):
    visit(page, site, "example-bottling", "oee")
    expect(answer(page)).to_contain_text("less breakdown time on Blow moulder")
    page.locator(".bars .point").first.click(force=True)
    expect(page.get_by_text("Actions on Blow moulder")).to_be_visible()
    expect(page.get_by_role("grid", name="Stops behind the loss")).to_be_visible()
    page.get_by_role("button", name="Open the machine").click()
    expect(answer(page)).to_contain_text("Blow moulder")
