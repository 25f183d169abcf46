"""Sign-in from end to end: Chromium, a cold server, and an OpenID provider on loopback."""

import urllib.error
import urllib.request
from uuid import NAMESPACE_DNS, uuid5

import pytest
from playwright.sync_api import expect

from forewarn.features import FEATURES
from forewarn.store import Store, Workspace
from forewarn.study import example_study
from tests.browser.studies import answer
from tests.driver import Server
from tests.identity_provider import IdentityProvider
from tests.support import ROOT

STUDY = "Kiln line secrets"

SOCKET_OPENS = """new Promise((done) => Object.assign(
    new WebSocket(`ws://${location.host}/preview`), { onopen: () => done(true), onclose: () => done(false) }))"""


@pytest.fixture
def site(browser, tmp_path, database_url, monkeypatch):
    workspace = Workspace(Store(database_url), None)
    workspace.create(example_study().but(name=STUDY))
    server = Server(tmp_path)
    with IdentityProvider() as provider:
        for name, value in provider.settings(server.url, "ana@plant.example, @works.example").items():
            monkeypatch.setenv(name, value)
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        with server:
            yield server, provider, workspace.id
    assert "Traceback" not in server.log.read_text()


def button(page, name):
    return page.get_by_role("button", name=name).first


def listen(page):
    """Everything that the server pushes to this tab, shown or not."""
    heard = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: heard.append(frame)))
    return heard


def private(heard):
    said = b"".join(heard)
    return [word for word in (STUDY, example_study().name, example_study().assets[0].name) if word.encode() in said]


def sign_in(page, provider, email, **claims):
    provider.person = {"email": email, "email_verified": True} | claims
    button(page, "Sign in").click()


def sign_out(page):
    """The old page offers 'Sign in' at once, but the cookie goes only with the redirect that loads a new one."""
    with page.expect_event("load"):
        button(page, "Sign out").click()


def cookies(page):
    return "; ".join(f"{cookie['name']}={cookie['value']}" for cookie in page.context.cookies())


def fetch(url, cookie=""):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(urllib.request.Request(url, headers={"Cookie": cookie}), timeout=30) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as refusal:
        return refusal.code, refusal.read().decode()


def test_no_page_opens_without_signing_in(site, page):
    server, _, study = site
    heard = listen(page)
    assert len(FEATURES) == len(list((ROOT / "pages").glob("[a-z]*.py")))
    for name, feature in reversed(FEATURES.items()):  # so that the cold server's first visit is a deep link
        page.goto(f"{server.url}/{feature.url or name}?study={study}")
        expect(button(page, "Sign in")).to_be_visible()
        expect(page.get_by_test_id("stSidebar")).to_have_count(0)
        expect(page.get_by_role("dialog")).to_have_count(0)
    assert b"Sign in to Forewarn" in b"".join(heard)
    assert private(heard) == []
    assert fetch(f"{server.url}/_stcore/health")[0] == 200
    assert fetch(f"{server.url}/_stcore/metrics")[0] == 403
    assert fetch(f"{server.url}/_stcore/upload_file/session/file")[0] == 403


def test_only_listed_and_verified_people_get_pages_and_downloads(site, page):
    server, provider, study = site
    heard, refused = listen(page), [""]
    page.goto(server.url)
    for email, verified, reason in (
        ("bo@plant.example", True, "bo@plant.example is not on the list"),
        ("ana@plant.example", False, "has not verified ana@plant.example"),
    ):
        sign_in(page, provider, email, email_verified=verified)
        expect(page.get_by_text(reason)).to_be_visible()
        page.goto(f"{server.url}/report?study={study}")
        expect(page.get_by_text(reason)).to_be_visible()
        refused.append(cookies(page))
        sign_out(page)
    expect(button(page, "Sign in")).to_be_visible()
    assert private(heard) == []

    # So many groups that the cookie is split into parts, as it is in a large company.
    sign_in(page, provider, "Cy@Works.example", groups=[str(uuid5(NAMESPACE_DNS, str(n))) for n in range(160)])
    expect(answer(page)).to_be_visible()
    page.goto(f"{server.url}/?study={study}")
    with page.expect_download() as download:
        button(page, "Download study").click()
    address = download.value.url
    assert "/media/" in address
    assert STUDY in private(heard)
    assert "_streamlit_user_1=" in cookies(page)
    for cookie in refused:
        assert fetch(address, cookie) == (403, "Sign in to Forewarn first.")
    status, body = fetch(address, cookies(page))
    assert status == 200
    assert STUDY in body

    sign_out(page)
    expect(button(page, "Sign in")).to_be_visible()
    heard.clear()
    page.goto(f"{server.url}/plan?study={study}")
    expect(button(page, "Sign in")).to_be_visible()
    assert private(heard) == []
    assert fetch(address, cookies(page))[0] == 403


def sign_in_as_with_okta(page, provider, userinfo):
    """The ID token has the address, but does not say whether it is verified."""
    provider.person, provider.userinfo = {"email": "ana@plant.example"}, userinfo
    button(page, "Sign in").click()


def test_an_address_verified_only_at_userinfo_gets_in_and_stays_in(site, page):
    server, provider, study = site
    page.goto(server.url)
    sign_in_as_with_okta(page, provider, {"email_verified": True})
    expect(answer(page)).to_be_visible()
    assert page.evaluate(SOCKET_OPENS)

    # The sign-in outlasts both the access token and the server.
    provider.tokens.clear()
    page.goto("about:blank")
    server.kill()
    server.start()
    page.goto(f"{server.url}/?study={study}")
    with page.expect_download() as download:
        button(page, "Download study").click()
    status, body = fetch(download.value.url, cookies(page))
    assert status == 200
    assert STUDY in body
    assert fetch(f"{server.url}/revision?study={study}", cookies(page))[0] == 200
    assert provider.userinfo_requests == 1

    # The next sign-in is asked about afresh.
    sign_out(page)
    assert fetch(download.value.url, cookies(page))[0] == 403
    sign_in_as_with_okta(page, provider, {"email_verified": False})
    expect(page.get_by_text("has not verified ana@plant.example")).to_be_visible()
    assert fetch(download.value.url, cookies(page))[0] == 403


def test_pages_and_routes_stay_closed_unless_userinfo_vouches_for_this_person(site, page):
    server, provider, study = site
    heard = listen(page)
    page.goto(server.url)
    for userinfo, reason in (
        ({"email_verified": False}, "has not verified ana@plant.example"),
        ({}, "has not verified ana@plant.example"),
        ({"email_verified": True, "sub": "someone-else"}, "did not say whether ana@plant.example is verified"),
        (500, "did not say whether ana@plant.example is verified"),
    ):
        sign_in_as_with_okta(page, provider, userinfo)
        expect(page.get_by_text(reason)).to_be_visible()
        page.goto(f"{server.url}/report?study={study}")
        expect(page.get_by_text(reason)).to_be_visible()
        for route in (f"revision?study={study}", "preview", "media/any.json", "_stcore/metrics"):
            assert fetch(f"{server.url}/{route}", cookies(page))[0] == 403
        assert not page.evaluate(SOCKET_OPENS)
        sign_out(page)
    assert "/userinfo could not be read (status 500)" in server.log.read_text()

    provider.userinfo = {"email_verified": True}
    sign_in(page, provider, "ana@plant.example", email_verified=False)  # the ID token's "no" is final
    expect(page.get_by_text("has not verified ana@plant.example")).to_be_visible()
    assert private(heard) == []
