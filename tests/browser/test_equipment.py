"""From a register to a renamed machine, as a new user would go."""

import re

from playwright.sync_api import expect

from forewarn.store import Store
from tests.browser.grids import Grid, all_saved
from tests.browser.studies import answer, stored, until
from tests.support import ROOT


def press(page, name):
    page.get_by_role("button", name=re.compile(f"{name}$")).click()


def test_a_register_gets_failure_modes_by_class_and_a_new_name_follows_the_user(page, site):
    before = set(Store().names())
    page.goto(f"{site.url}/equipment?study=example")
    press(page, "Import")
    page.locator("input[type=file]").set_input_files(ROOT / "data/templates/equipment.csv")
    press(page, "Import 4 rows")
    page.get_by_role("searchbox", name="Find equipment").click()
    page.keyboard.type("p 1019")
    page.keyboard.press("Backspace")
    page.keyboard.press("Enter")
    expect(page.get_by_role("treeitem")).to_contain_text(["Utilities", "Cooling water pump", "Motor"])
    expect(answer(page)).to_contain_text("Cooling water pump has 1 part and 0 failure modes.")
    expect(page).to_have_url(re.compile("equipment=[0-9a-f]{12}"))
    (study,) = set(Store().names()) - before

    grid = Grid(page, "Failure modes")
    grid.type(0, "name", "Seal leaks\t\t18\t30\t1\t24\n")
    expect(grid.cell(0, "equipment")).to_have_text("Cooling water pump")
    expect(grid.cell(0, "name")).to_have_text("Seal leaks")
    grid.settled().cell(0, "name").click()
    grid.button("Copy to its class").click()
    expect(page.get_by_text("Added 1 failure mode")).to_be_visible()
    press(page, "Rename")
    page.get_by_role("dialog").get_by_label("Name").fill("Duty pump")
    press(page, "Rename equipment")
    names = ["Duty pump: Seal leaks", "Standby cooling water pump: Seal leaks"]
    until(page, lambda: [each.name for each in stored(study).assets] == names)
    expect(page.get_by_role("dialog")).to_be_hidden()

    page.get_by_role("navigation").get_by_role("link", name="Intervals").click()
    expect(page.get_by_role("combobox", name="Asset")).to_have_value(names[0])
    page.reload()
    expect(page.get_by_role("button", name="Duty pump").first).to_be_visible()
    all_saved(page)
