"""The README's command, which has no --no-browser."""

import os

import pytest
from playwright.sync_api import expect

from tests.browser.studies import answer, until
from tests.driver import Server

pytestmark = pytest.mark.skipif(os.name == "nt", reason="The stand-in for a browser is a shell script.")


def desktop(folder):
    """A developer's, to whom Streamlit would advertise. Its browser writes down what it is asked to open."""
    browser = folder / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" >> "{folder}/opened"\n')
    browser.chmod(0o755)
    (folder / "opened").touch()
    (folder / ".cursor").mkdir()
    return {"BROWSER": str(browser), "HOME": str(folder)}


def test_the_browser_opens_once_on_a_page_that_nothing_covers(page, tmp_path):
    opened = tmp_path / "opened"
    with Server(tmp_path, environment=desktop(tmp_path), flags=()) as server:
        page.goto(server.url)
        expect(page.locator(".fw-figure .textpoint").first).to_be_visible()
        expect(page.get_by_text("Streamlit")).to_have_count(0)
        until(page, opened.read_text)
        assert opened.read_text().split() == [f"{server.url}/"]


def test_no_browser_opens_none(page, tmp_path):
    with Server(tmp_path, environment=desktop(tmp_path)) as server:
        page.goto(server.url)
        expect(answer(page)).to_be_visible()
        assert not (tmp_path / "opened").read_text()
