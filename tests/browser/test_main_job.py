import re

from PIL import Image
from playwright.sync_api import expect

from forewarn.study import load_study
from tests.browser.studies import download, headline, open_tab, undo_button
from tests.driver import enter, field, grab
from tests.support import ROOT


def manage(page, action):
    page.get_by_role("button", name="Manage study").click()
    page.get_by_role("menuitem", name=action).click()
    return page.get_by_role("dialog")


def test_a_drag_is_followed_live_and_survives_a_switch_a_reload_and_a_kill(page, server):
    page.goto(f"{server.url}/?study=example")
    optimum = page.locator(".fw-figure .textpoint").first
    expect(optimum).to_have_text("10.5 days")
    for part in (headline(page), page.locator(".fw-legend"), field(page, "breakdown_cost", ".slider")):
        expect(part).to_be_in_viewport(ratio=1)

    x, y = grab(page, "defect_rate")
    page.mouse.move(x + 110, y, steps=8)
    expect(page.locator(".fw-sketch")).to_contain_text("days")  # the button is still down
    expect(headline(page)).to_contain_text("instead of 7")
    page.mouse.up()
    expect(page.get_by_text("All changes are saved")).to_be_visible()
    value = field(page, "defect_rate").input_value()
    assert float(value) > 0.5

    page.get_by_role("link", name="Sensitivity").click()
    expect(headline(page)).to_contain_text("up to 10% out")
    expect(field(page, "defect_rate")).to_have_value(value)
    page.reload()
    expect(field(page, "defect_rate")).to_have_value(value)
    page.goto("about:blank")
    server.kill()
    server.start()
    page.goto(server.url)
    expect(field(page, "defect_rate")).to_have_value(value)
    undo_button(page).click()
    expect(field(page, "defect_rate")).to_have_value("0.28")


def test_a_deep_link_on_a_cold_server_has_the_shell_and_its_charts_download(page, server):
    page.goto(f"{server.url}/sensitivity?study=example")
    expect(page.get_by_role("button", name="Manage study")).to_be_visible()
    page.get_by_role("radio", name="Tornado").click()
    expect(headline(page)).to_contain_text("'Defects arising' matters most")
    page.get_by_role("link", name="Intervals").click()
    expect(page.locator(".fw-figure .textpoint").first).to_have_text("10.5 days")  # both pages have this field
    enter(page, "mean_delay", "476.19")
    expect(page.locator(".fw-figure .textpoint").first).to_have_text("6.9 days")
    expect(undo_button(page)).to_be_enabled()
    expect(page.locator(".fw-table").last).to_contain_text("6.9 days")
    picture = download(page, "PNG")
    assert picture.suggested_filename == "carbon-black-filter-how-often-to-inspect.png"
    assert Image.open(picture.path()).width == 2000
    assert b"<svg" in download(page, "SVG").path().read_bytes()
    assert re.search(r"Downtime,Best,.*,6\.9049", download(page, "CSV").path().read_text(encoding="utf-8-sig"))


def test_bad_inputs_get_a_message_beside_the_field_and_change_nothing(page, site):
    page.goto(f"{site.url}/intervals?study=example")
    messages = {"0": "above 0", "1e300": "too large", "-3": "above 0", "": "cannot be blank", "soon": "not a number"}
    for text, message in messages.items():
        enter(page, "mean_delay", text)
        expect(field(page, "mean_delay", ".message")).to_contain_text(message)
        expect(field(page, "mean_delay")).to_have_value(text)
    expect(headline(page)).to_contain_text("6.6 days")
    expect(page.get_by_text("Not saved: 1 marked value")).to_be_visible()
    expect(page.get_by_role("combobox", name="Study")).to_have_value("Example: Carbon-black plant")
    page.get_by_text("5 more inputs").click()
    for text, message in {"0": "Zero", "": "cost curve is left out"}.items():
        enter(page, "repair_cost", text)
        expect(field(page, "repair_cost", ".message")).to_contain_text(message)
    enter(page, "mean_delay", "900")
    expect(field(page, "mean_delay", ".message")).to_be_empty()


def test_two_quick_edits_both_count_and_a_linked_cost_can_be_unlinked(page, site):
    page.goto(f"{site.url}/?study=example")
    enter(page, "defect_rate", "0.5")
    enter(page, "current_interval", "30")
    page.get_by_text("5 more inputs").click()
    field(page, "detection_probability", ".slider").press("ArrowLeft")
    expect(headline(page)).to_contain_text("instead of 30")
    open_tab(page, "Cost parts")
    page.get_by_text("Breakdown cost: £351,000").click()
    expect(field(page, "breakdown_cost")).to_have_value("350,794")
    enter(page, "breakdown_hire", "4510")
    expect(field(page, "breakdown_cost")).to_have_value("351,794")
    page.get_by_role("button", name="Unlink Breakdown cost").click()
    expect(field(page, "breakdown_cost")).to_have_value("350,974")
    page.reload()
    expect(field(page, "defect_rate")).to_have_value("0.5")
    expect(field(page, "detection_probability")).to_have_value("0.995")


def test_a_study_of_ones_own_from_new_to_deleted(page, server, tmp_path):
    name = "*Öl* <b>$5 and $6 :smile: a->b"
    page.goto(f"{server.url}/?study=example")
    dialog = manage(page, "New study")
    dialog.get_by_label("Name", exact=True).fill(name)
    dialog.get_by_role("button", name="Create study").click()
    expect(page.get_by_text("Intervals: nothing here yet.")).to_be_visible()
    assert name in page.get_by_text("All changes are saved").inner_text().replace("\u2060", "")

    importer = page.get_by_role("button", name=re.compile("Import$"))
    expect(importer).to_have_count(1)  # the last study's stays until the run has ended
    importer.click()
    page.locator("input[type=file]").set_input_files(ROOT / "data/templates/assets.csv")
    page.get_by_role("button", name="Import 3 assets").click()
    expect(headline(page)).to_contain_text("Keep the weekly inspection")
    page.get_by_role("button", name="Rename").first.click()
    page.get_by_role("dialog").get_by_label("Name", exact=True).fill("Bag house")
    page.get_by_role("button", name="Rename asset").click()
    expect(page.locator(".fw-figure")).to_have_attribute("aria-label", re.compile("Bag house"))
    content = download(page, "Download study").path().read_bytes()
    assert [asset.name[:4] for asset in load_study(content).assets] == ["Bag ", "Feed", "Conv"]

    manage(page, "Delete study").get_by_role("button", name="Delete for good").click()
    expect(page.get_by_text("This is an example")).to_be_visible()
    upload = manage(page, "Upload study").locator("input[type=file]")
    upload.set_input_files({"name": "cut.json", "mimeType": "application/json", "buffer": content[:200]})
    expect(page.get_by_text("damaged or cut short")).to_be_visible()
    upload.set_input_files({"name": "whole.json", "mimeType": "application/json", "buffer": content})
    expect(page.locator(".fw-figure")).to_have_attribute("aria-label", re.compile("Bag house"))
