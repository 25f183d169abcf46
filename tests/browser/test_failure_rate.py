import re

from playwright.sync_api import expect

from forewarn.bayes import FailureModel
from forewarn.store import Store
from forewarn.study import example_study
from tests.browser.grids import Grid, press
from tests.browser.studies import answer, edits_held, headline, stored, until, visit


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def test_a_network_built_by_keyboard_moves_the_interval(page, site):
    study = example_study()
    study_id = Store().create(study.but(networks=(FailureModel(name="Pump"), *study.networks))).id
    visit(page, site, study_id, "failure-rate")
    button(page, "Add the first node").press("Enter")
    press(page, "Pump fails\nnPump fails\tHot, Cool\n")
    expect(page.locator(".naming")).to_contain_text("already called 'Pump fails'")
    press(page, "Öl > 80 °C\nc")
    button(page, "Pump fails").press("Enter")
    expect(button(page, "Arc from Öl > 80 °C to Pump fails")).to_be_attached()

    table = Grid(page, "Table of Pump fails")
    expect(table.cell(1, "if Öl > 80 °C")).to_have_text("Cool")
    table.cell(0, "is Yes").click()
    table.paste("0.4%\t99.6%\n0.1%\t99.9%\n")
    expect(button(page, "Pump fails is Yes: 0.25%")).to_be_visible()
    page.get_by_role("combobox", name="Counts as failure").click()
    page.get_by_role("option", name="Yes", exact=True).click()
    expect(answer(page)).to_contain_text("an MTBF of 400 days")
    page.get_by_text("Link to Carbon").click()
    until(page, lambda: stored(study_id).assets[0].setup.from_source("network"))

    button(page, "Öl > 80 °C is Hot: 50%").press("Enter")
    expect(answer(page)).to_contain_text("an MTBF of 250 days")
    promised = re.search(r"to ([\d.]+ \w+)\.", answer(page).inner_text())[1]
    page.get_by_role("link", name="Intervals").click()
    expect(headline(page)).to_contain_text(f"Inspect every {promised}")


def test_the_mouse_moves_and_connects_and_evidence_shows_before_it_is_saved(page, site):
    study_id = Store().create(example_study()).id
    visit(page, site, study_id, "failure-rate")

    def saved():
        return stored(study_id).networks[0]

    x, y = middle(button(page, "Filter bag failure"))
    drag(page, (x, y), (x, y - 80))
    until(page, lambda: saved().positions)
    drag(page, middle(button(page, "Connect Filter bag to an effect")), middle(button(page, "Bag age")))
    expect(page.locator(".status.refused")).to_contain_text("cycle")
    page.get_by_role("button", name="States").click()
    expect(page.get_by_label("State 1 of")).to_have_value("Failure")
    page.keyboard.press("Escape")
    expect(page.get_by_label("State 1 of")).to_have_count(0)
    button(page, "Bag age").click()
    drag(page, middle(button(page, "Connect a cause to Bag age")), middle(button(page, "Competence")))
    until(page, lambda: saved().network.node("Bag age").parents == ("Competence",))
    button(page, "Delete node").click()
    until(page, lambda: len(saved().network.nodes) == 4)
    page.keyboard.press("Control+z")
    expect(button(page, "Bag age")).to_be_visible()
    assert saved().network.node("Bag age").states == ("Elapsed", "Remaining")  # the closed boxes renamed nothing

    with edits_held(page):
        button(page, "Temperature is High: 0.27%").click()
        expect(button(page, "Filter bag is Failure: 15.9%")).to_be_visible()
        expect(answer(page)).to_contain_text("15.9%")
        assert saved().evidence == {}
    until(page, lambda: saved().evidence)
    expect(page.locator(".fw-preview")).to_have_count(0)
    expect(answer(page)).to_contain_text("15.9%")
