"""The sign-in settings, the list of users, and what the launcher makes of them."""

import asyncio
import os
import runpy
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forewarn.errors import InputError
from forewarn.sign_in import sign_in_settings
from tests.identity_provider import IdentityProvider
from tests.pages.app import start
from tests.support import ROOT

PREFIX = "FOREWARN_SIGN_IN_"
SETTINGS = {
    f"{PREFIX}PROVIDER": "https://id.example/",
    f"{PREFIX}CLIENT_ID": "forewarn",
    f"{PREFIX}CLIENT_SECRET": "made-up",
    f"{PREFIX}COOKIE_SECRET": "c" * 32,
    f"{PREFIX}URL": "https://forewarn.example/",
    f"{PREFIX}ALLOW": "Ana@Plant.example, @works.example; yard.example",
}


def lets_in(email, **claims):
    return sign_in_settings(SETTINGS).refusal({"email": email, **(claims or {"email_verified": True})}) is None


def faulty(settings):
    with pytest.raises(InputError) as fault:
        sign_in_settings(settings)
    return [problem.field for problem in fault.value.problems]


def test_addresses_and_whole_domains_are_let_in():
    assert all(map(lets_in, ["ana@plant.example", "ANA@plant.EXAMPLE", "bo@works.example", "cy@yard.example"]))


@pytest.mark.parametrize(
    "email",
    [
        *("bo@plant.example", "hana@plant.example", "bo@ironworks.example", "bo@north.works.example"),
        *("bo@works.example.org", "bo@works.example@else.example", "bo@wor\u212as.example", "works.example", "", None),
    ],
)
def test_an_address_that_only_looks_listed_is_refused(email):
    assert not lets_in(email)


@given(st.emails())
def test_strangers_are_refused(email):
    assert not lets_in(email)


def test_the_provider_must_have_verified_the_address():
    assert not any(lets_in("ana@plant.example", email_verified=word) for word in (False, "false", None, ""))
    assert not lets_in("ana@plant.example", name="Ana")
    assert not lets_in("ana@plant.example", email_verified=False, xms_edov=True)
    assert lets_in("ana@plant.example", email_verified="true")
    assert lets_in("ana@plant.example", xms_edov=True)


THIN_TOKEN = {"iss": "https://id.example", "sub": "00u1", "email": "ana@plant.example", "iat": 1, "nonce": "first"}


@pytest.fixture
def provider(monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    with IdentityProvider() as started:
        started.tokens["Bearer made-up-token"] = {"sub": "00u1", "email": "ana@plant.example"}
        started.userinfo = {"email_verified": True}
        yield started


def ask(provider):
    settings = sign_in_settings(SETTINGS | {f"{PREFIX}PROVIDER": provider.url})
    with ThreadPoolExecutor() as pool:  # Playwright may have a loop running in this thread
        return pool.submit(asyncio.run, settings.fetch_receipt(THIN_TOKEN, "made-up-token")).result()


def test_a_receipt_is_good_for_one_sign_in_on_one_site(provider):
    receipt, settings = ask(provider), sign_in_settings(SETTINGS)
    assert settings.refusal(THIN_TOKEN, receipt) is None
    for change in ({"sub": "00u2"}, {"email": "bo@works.example"}, {"nonce": "second"}, {"email_verified": False}):
        assert "has not verified" in settings.refusal(THIN_TOKEN | change, receipt)
    for other in ("", "true", receipt[:-1], "é"):
        assert "has not verified" in settings.refusal(THIN_TOKEN, other)
    other_site = sign_in_settings(SETTINGS | {f"{PREFIX}COOKIE_SECRET": "d" * 32})
    assert "has not verified" in other_site.refusal(THIN_TOKEN, receipt)


def test_a_receipt_does_not_put_anyone_on_the_list(provider):
    settings = sign_in_settings(SETTINGS | {f"{PREFIX}ALLOW": "bo@plant.example"})
    assert "not on the list" in settings.refusal(THIN_TOKEN, ask(provider))


@pytest.mark.parametrize(
    "answer", [401, 503, b"<html>", b"null", b"[1]", {"email": "ana@home.example", "email_verified": True}]
)
def test_a_useless_answer_from_userinfo_lets_nobody_in_and_is_logged(provider, answer, caplog):
    provider.userinfo = answer
    assert "did not say" in sign_in_settings(SETTINGS).refusal(THIN_TOKEN, ask(provider))
    assert "provider's /userinfo" in caplog.text
    assert "made-up-token" not in caplog.text


def test_a_provider_that_hangs_up_lets_nobody_in(provider, monkeypatch):
    monkeypatch.setattr(provider.RequestHandlerClass, "describe_person", lambda handler: None)
    assert "did not say" in sign_in_settings(SETTINGS).refusal(THIN_TOKEN, ask(provider))


def test_blank_settings_leave_sign_in_off():
    assert sign_in_settings(dict.fromkeys(SETTINGS, "")) is None


@pytest.mark.parametrize("name", SETTINGS)
def test_a_missing_setting_is_named(name):
    assert faulty(SETTINGS | {name: " "}) == [name]
    assert set(faulty({name: SETTINGS[name]})) == set(SETTINGS) - {name}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("ALLOW", "*"), ("ALLOW", ","), ("ALLOW", "*@works.example"), ("ALLOW", "ana"), ("ALOW", "a@b.example")),
        *(("COOKIE_SECRET", "short"), ("URL", "forewarn.example"), ("CLIENT_SECRET_FILE", "no-such-file")),
    ],
)
def test_a_bad_setting_is_named(name, value):
    assert faulty(SETTINGS | {PREFIX + name: value}) == [PREFIX + name]


def test_addresses_are_completed_and_a_secret_may_come_from_a_file(tmp_path):
    (tmp_path / "secret").write_text("from-a-file\n")
    settings = sign_in_settings(SETTINGS | {f"{PREFIX}CLIENT_SECRET_FILE": str(tmp_path / "secret")})
    assert settings.metadata_url == "https://id.example/.well-known/openid-configuration"
    assert settings.redirect_uri == "https://forewarn.example/oauth2callback"
    assert settings.client_secret == "from-a-file"
    assert "from-a-file" not in repr(settings)


@pytest.fixture
def launches(monkeypatch):
    """The launcher runs up to Streamlit's own start, so nothing listens."""
    started = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda: started.append(sys.argv))
    monkeypatch.setattr("forewarn.cli._serve._has_desktop", lambda: False)  # or a later test would open a browser
    monkeypatch.setattr(sys, "argv", ["forewarn"])
    before = dict(os.environ)
    for name in before:
        if name.endswith("_THREADS"):
            del os.environ[name]
    yield started
    os.environ.clear()
    os.environ.update(before)


def test_only_sharing_without_sign_in_is_warned_of(command, launches):
    assert command("serve")[2] == ""
    assert "no sign-in" in command("serve", "--host", "0.0.0.0")[2]
    os.environ.update(SETTINGS)
    assert command("serve", "--host", "0.0.0.0")[2] == ""
    assert len(launches) == 3


def test_half_finished_settings_keep_everything_closed(command, launches, tmp_path):
    os.environ.update(SETTINGS | {f"{PREFIX}ALLOW": ""})
    status, _, notices = command("serve")
    assert (status, launches) == (2, [])
    assert f"{PREFIX}ALLOW: is missing" in notices
    with pytest.raises(InputError, match="ALLOW"):
        runpy.run_path(str(ROOT / "app.py"))
    assert "ALLOW" in start(study="").error[0].value
    assert not (tmp_path / "store.db").exists()


def test_streamlit_s_own_auth_section_is_not_taken_for_sign_in(monkeypatch):
    class Secrets(dict):
        def load_if_toml_exists(self):
            return True

    monkeypatch.setattr("streamlit.secrets", Secrets(auth={"client_id": "forewarn"}))
    with pytest.raises(InputError, match="does not turn sign-in on"):
        runpy.run_path(str(ROOT / "app.py"))


def test_blas_gets_one_thread_unless_the_user_chose(command, launches):
    os.environ["OMP_NUM_THREADS"] = "4"
    command("serve")
    assert (os.environ["OMP_NUM_THREADS"], os.environ.get("OPENBLAS_NUM_THREADS")) == ("4", None)
    del os.environ["OMP_NUM_THREADS"]
    command("serve")
    assert os.environ["OPENBLAS_NUM_THREADS"] == "1"


def test_a_server_on_loopback_answers_only_to_its_own_names(command, launches):
    def names(*arguments):
        command("serve", *arguments)
        return {flag.partition("=")[2] for flag in launches[-1] if flag.startswith("--server.allowedHosts=")}

    assert names() == {"127.0.0.1", "localhost", "::1"}
    assert names("--host", "0.0.0.0") == set()
    assert "plant.example" in names("--allow-host", "plant.example")
    os.environ.update(SETTINGS | {"FOREWARN_SIGN_IN_URL": "https://works.example:8443/forewarn"})
    assert "works.example" in names()
