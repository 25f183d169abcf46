"""A synthetic study with something in every table, and ways to see what the store holds."""

from contextlib import contextmanager
from time import monotonic
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from forewarn.decisions.budget import example_budget
from forewarn.reliability.repairable import Replacement
from forewarn.reliability.system import example_system
from forewarn.risk.fmea import example_worksheet
from forewarn.store import Store, Workspace
from forewarn.study.examples import SYNTHETIC_PLANT, example_study
from forewarn.tpm.programme import blank_programme
from tests.store.shifts import add, shift


def plant(shifts=0, **changes):
    """Its id."""
    parts = {
        "worksheets": [example_worksheet()],
        "systems": [example_system()],
        "budgets": [example_budget()],
        "replacements": [Replacement(name="Pump")],
        "programme": blank_programme(),
    }
    workspace = Workspace(Store())
    workspace.create(example_study(SYNTHETIC_PLANT).but(**parts | changes))
    for day in range(1, shifts + 1):
        add(workspace, shift(day))
    return workspace.id


def stored(study_id):
    return Store().open(study_id).study


def answer(page):
    """The headline that a reader sees, with the lines beneath it.

    A locator that finds two fails at once, without waiting. There are two for a moment during a preview, which hides
    the page's own, and while one page replaces another.
    """
    return page.locator(".fw-headline:visible").first


def headline(page):
    return answer(page).locator("h2")


def date_box(page, label):
    return page.get_by_role("group", name=label, exact=True).first


def at_rest(page):
    """The page's run has ended."""
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def visit(tab, server, study_id, path="", section=None):
    tab.goto(f"{server.url}/{path}?study={study_id}")
    expect(answer(tab)).to_be_visible(timeout=90_000)
    if section:
        open_tab(tab, section)
    return tab


def open_tab(page, name):
    """One that is folded is reached through 'More…'."""
    tab, more = page.get_by_role("tab", name=name, exact=True), page.get_by_role("tab", name="More…")
    expect(tab.or_(more).first).to_be_visible()
    if not tab.count():
        more.first.click()
    tab.click()


def until(page, condition):
    """For what the page does not show, such as the store."""
    deadline = monotonic() + 60
    while not condition():
        assert monotonic() < deadline
        page.wait_for_timeout(50)


def download(page, button, timeout=None):
    with page.expect_download(timeout=timeout) as started:
        page.get_by_role("button", name=button).first.click()
    return started.value


def undo_button(page):
    return page.get_by_role("button", name="Undo").first


def undo(page):
    """Waits for the store, since two clicks that reach one run of the page count as one."""
    (study,) = parse_qs(urlsplit(page.url).query)["study"]
    store = Store()
    before = store.revision(study)
    undo_button(page).click()
    until(page, lambda: store.revision(study) != before)


@contextmanager
def edits_held(page):
    """They wait in the browser until the block ends."""
    page.evaluate("void (forewarnOutbox.send = () => {})")
    yield
    page.evaluate("delete forewarnOutbox.send")


def keep_behind(tab):
    """It will not learn of others' changes until it makes one."""
    tab.route("**/revision?*", lambda route: None)
