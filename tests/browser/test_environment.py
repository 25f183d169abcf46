from playwright.sync_api import expect

from tests.browser.studies import headline, undo_button
from tests.driver import enter, field

OPINIONS = b"expert,item,consequence_score,probability_score\nAnn,clean_up,4,4\nAnn,fish,1,1\n"


def test_import_score_and_undo(page, site):
    page.goto(f"{site.url}/environment?study=example")
    expect(headline(page)).to_contain_text("£771,000")

    page.get_by_role("button", name="Import opinions").click()
    upload = {"name": "opinions.csv", "mimeType": "text/csv", "buffer": OPINIONS}
    page.get_by_role("dialog").locator("input[type=file]").set_input_files(upload)
    expect(page.get_by_text("'fish' is not a kind of harm")).to_be_visible()
    page.get_by_role("button", name="Import 1 opinion").click()
    expect(headline(page)).to_contain_text("£62,500")  # the second level, 50,000, over 1 - 0.2

    enter(page, "probability_score", "12")
    expect(field(page, "probability_score", ".message")).to_contain_text("at most 10")
    expect(field(page, "probability_score")).to_have_value("12")
    enter(page, "probability_score", "10")
    expect(headline(page)).to_contain_text("£500,000")  # 0.8 x 250,000 + 0.2 x 1,000,000, over 1 - 0.2

    undo_button(page).click()
    expect(headline(page)).to_contain_text("£62,500")
