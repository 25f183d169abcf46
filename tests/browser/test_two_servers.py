import re
import sys
from contextlib import closing

from playwright.sync_api import expect

from forewarn.store import Store
from forewarn.study import example_study
from tests.browser.studies import keep_behind, undo_button
from tests.driver import Server, enter, field, new_page


def test_two_servers_on_one_database_lose_no_edit_to_a_conflict_or_a_crash(
    browser, page, postgres_url, cluster, tmp_path
):
    Store().create(example_study().but(name="Plant"))
    command = ("env", f"FOREWARN_DATABASE_URL={postgres_url}", sys.executable, "-m", "forewarn")
    with Server(tmp_path, command) as one, Server(tmp_path, command) as two, closing(new_page(browser)) as other:
        page.goto(one.url)
        other.goto(two.url)
        for tab in (page, other):
            expect(tab.locator(".fw-figure .textpoint").first).to_have_text("10.5 days", timeout=90_000)
        keep_behind(other)
        enter(page, "defect_rate", "0.5")
        expect(undo_button(page)).to_be_enabled()
        enter(other, "defect_rate", "0.7")
        expect(other.get_by_role("row", name=re.compile(r"defects arising 0\.7 0\.5"))).to_be_visible()
        other.get_by_role("button", name="Keep mine").click()
        expect(field(page, "defect_rate")).to_have_value("0.7")

        with cluster.down():
            enter(page, "mean_delay", "900")
            expect(page.get_by_text("Your edits are kept in this tab")).to_be_visible()
        expect(page.get_by_text("All changes are saved")).to_be_visible()
        expect(field(page, "mean_delay")).to_have_value("900")

    store = Store()
    saved = {name: store.open(each).study.assets[0].setup.inputs for each, name in store.names().items()}
    assert {name: (inputs.defect_rate, inputs.mean_delay) for name, inputs in saved.items()} == {"Plant": (0.7, 900)}
    assert "Traceback" not in one.log.read_text()
