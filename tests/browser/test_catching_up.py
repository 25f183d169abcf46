"""A page that is still catching up sends outdated values and its old address. Neither may count as the user's wish."""

from datetime import date

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from forewarn.reports import choices
from forewarn.store import Store, Workspace
from forewarn.study.report_settings import ReportSettings
from tests.browser.grids import Grid, all_saved
from tests.browser.studies import at_rest, date_box, headline, open_tab, plant, stored, undo, until, visit


def ends_a_run(message):
    return ForwardMsg.FromString(message).HasField("script_finished")


class SlowAnswers:
    """Keeps what the server says from the page, while the page's own messages get through."""

    def __init__(self, page):
        self.page, self.held = page, None
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, socket):
        self.socket = socket
        socket.connect_to_server().on_message(self._pass_on)

    def _pass_on(self, message):
        if self.held is None:
            self.socket.send(message)
        else:
            self.held.append(message)

    def hold(self):
        all_saved(self.page)
        at_rest(self.page)
        self.held = []

    def wait_for_runs(self, count):
        def finished():
            return sum(map(ends_a_run, self.held))

        until(self.page, lambda: finished() >= count)

    def release(self, pause=0):
        """With a `pause`, in ms, the page draws each run before it hears of the next."""
        while self.held:
            message = self.held.pop(0)
            self.socket.send(message)
            if pause and ends_a_run(message):
                self.page.wait_for_timeout(pause)
        self.held = None


def write(page, study, label, field, text):
    box = page.get_by_role("textbox", name=label, exact=True).first  # its last edition may linger beside it
    at_rest(page)
    box.fill(text)
    box.press("Enter")
    until(page, lambda: getattr(stored(study).report, field) == text)
    return box


def test_undo_pressed_twice_before_the_page_follows_takes_back_two_changes(page, site):
    study, answers = plant(), SlowAnswers(page)
    write(visit(page, site, study, "report", "Title and logo"), study, "Title", "title", "Boiler house")
    page.get_by_text("Technical report", exact=True).click()
    expect(page.get_by_role("tab", name="Sections")).to_be_visible()

    answers.hold()
    for count in (1, 2):
        undo(page)
        answers.wait_for_runs(count)
    report = stored(study).report
    assert (report.title, report.kind_in_use) == ("", "director")
    answers.release()
    expect(page.get_by_role("radio", name="Director's report")).to_be_checked()


def test_a_click_on_a_tab_does_not_put_back_what_a_colleague_has_just_changed(page, site):
    study, answers = plant(), SlowAnswers(page)
    box = write(visit(page, site, study, "report"), study, "Your own request", "request", "Hire a fitter.")

    answers.hold()
    colleague = Workspace(Store(), study)
    colleague.edit(choices.with_settings(colleague.study, request="Hire two fitters."), "change of the request")
    answers.wait_for_runs(1)
    open_tab(page, "Proposal")
    answers.wait_for_runs(2)
    assert stored(study).report.request == "Hire two fitters."
    answers.release()
    expect(box).to_have_value("Hire two fitters.")

    write(page, study, "Your own request", "request", "Hire a fitter.")  # on purpose, it is an edit like any other


def test_an_edit_made_while_the_page_is_catching_up_is_stored(page, site):
    study, answers = plant(), SlowAnswers(page)
    write(visit(page, site, study, "report", "Title and logo"), study, "Title", "title", "Boiler house")

    answers.hold()
    undo(page)
    answers.wait_for_runs(1)
    box = write(page, study, "Title", "title", "Kiln")
    answers.release()
    all_saved(page)
    expect(box).to_have_value("Kiln")
    assert stored(study).report.title == "Kiln"


def test_a_table_that_wants_more_rows_does_not_spoil_a_change_of_page(page, site):
    study, answers = plant(), SlowAnswers(page)
    grid = Grid(visit(page, site, study, "fmea"), "Worksheet")
    expect(grid.cell(0, "id")).to_be_visible()
    link = page.get_by_role("link", name="OEE").element_handle()

    grid.settled()
    answers.hold()
    grid.root.locator(".scroll").evaluate("(view, link) => { link.click(); view.scrollTop = 9000; }", link)
    answers.wait_for_runs(1)
    answers.release()
    expect(headline(page)).to_contain_text("OEE: nothing here yet.")
    at_rest(page)
    expect(page.get_by_role("button", name="Enter a shift")).to_be_visible()


@pytest.mark.parametrize("before", [None, date(2030, 6, 15)])
def test_a_date_being_typed_outlasts_the_run_for_the_box_before_it(page, site, before):
    study, answers = plant(report=ReportSettings(date=before)), SlowAnswers(page)
    visit(page, site, study, "report", "Title and logo")
    expect(date_box(page, "Date")).to_be_visible()

    answers.hold()
    page.get_by_role("textbox", name="Author").fill("Zoë")
    date_box(page, "Date").get_by_role("spinbutton").first.click()
    page.keyboard.type("203102")
    answers.wait_for_runs(1)
    answers.release()
    all_saved(page)
    at_rest(page)
    page.keyboard.type("03\n")
    until(page, lambda: stored(study).report.date != before)
    assert stored(study).report.date == date(2031, 2, 3)


def test_a_date_is_kept_by_one_who_leaves_its_tab_and_comes_straight_back(page, site):
    study, answers = plant(report=ReportSettings(date=date(2030, 6, 15))), SlowAnswers(page)
    visit(page, site, study, "report", "Title and logo")
    expect(date_box(page, "Date")).to_contain_text("2030")

    answers.hold()
    for runs, tab in enumerate(["Template", "Title and logo"], 1):
        open_tab(page, tab)
        answers.wait_for_runs(runs)
    answers.release(pause=100)
    write(page, study, "Author", "author", "Zoë")
    expect(date_box(page, "Date")).to_contain_text("2030")
    assert stored(study).report.date == date(2030, 6, 15)
