import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.studies import answer, undo
from tests.driver import enter
from tests.overview.test_drafting import export


def choose(page, *exports):
    page.get_by_role("button", name=re.compile("Import$")).click()
    files = [{"name": f"{place}.csv", "mimeType": "text/csv", "buffer": each} for place, each in enumerate(exports)]
    page.get_by_role("dialog").locator("input[type=file]").set_input_files(files)


def test_from_two_exports_to_a_report_and_then_an_overlapping_one(page, site):
    page.goto(f"{site.url}/overview?study=new")
    choose(page, export(), export(start=720))
    page.get_by_role("button", name="Add 181 rows").click()
    page.get_by_role("button", name="Import 181 rows").click()
    expect(answer(page)).to_contain_text("362 orders on 3 machines")

    # Six pumps' worth of 24 leaks at 2,000.
    page.locator(".st-key-bad_actors .bars .point").first.click(force=True)
    expect(page.get_by_role("dialog")).to_contain_text("£288,000.00")
    page.get_by_role("dialog").get_by_role("button", name="Close").click()

    enter(page, "stop_cost", "100")
    page.get_by_role("button", name="Draft every failure mode").click()
    page.get_by_role("button", name="Report", exact=True).click()
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("button", name=re.compile("PDF$")).click()
    text = " ".join(each.extract_text() for each in PdfReader(download.value.path()).pages)
    assert "Bad actors" in text
    assert "Approve the plan." in text

    page.get_by_role("link", name="Overview").click()
    expect(answer(page)).to_contain_text("362 orders")
    choose(page, export(start=720))
    expect(page.get_by_role("dialog")).to_contain_text("New rows: 0")
    page.get_by_role("button", name="Import 181 rows").click()
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(answer(page)).to_contain_text("362 orders")
    for _ in range(4):  # that import, the draft, the cost of a stop, and both first files at once
        undo(page)
    expect(answer(page)).to_contain_text("nothing here yet")
