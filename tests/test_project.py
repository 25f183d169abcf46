import os
import sys
import tomllib
from importlib.metadata import requires
from subprocess import PIPE, Popen

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def pins(name):
    """The pinned versions that apply on this machine."""
    lines = [Requirement(line) for line in (ROOT / name).read_text().splitlines() if line[:1].isalnum()]
    return {
        canonicalize_name(pin.name): str(pin.specifier).removeprefix("==")
        for pin in lines
        if not pin.marker or pin.marker.evaluate()
    }


@pytest.mark.parametrize(
    ("name", "extra"), [("requirements.txt", []), ("requirements-dev.txt", PROJECT["optional-dependencies"]["dev"])]
)
def test_the_pins_are_exactly_what_pyproject_needs(name, extra):
    pinned, needed = pins(name), set()
    waiting = [Requirement(text) for text in PROJECT["dependencies"] + extra]
    while waiting:
        wanted = waiting.pop()
        package = canonicalize_name(wanted.name)
        assert package in pinned, f"{package} is not pinned: run `python run.py lock`"
        assert pinned[package] in wanted.specifier, f"{wanted} is not met: run `python run.py lock`"
        for part in {(package, each) for each in ("", *wanted.extras)} - needed:
            needed.add(part)
            children = map(Requirement, requires(package) or [])
            waiting += [each for each in children if not each.marker or each.marker.evaluate({"extra": part[1]})]
    assert set(pinned) == {package for package, _ in needed}


def test_users_run_the_versions_that_are_tested():
    assert pins("requirements.txt").items() <= pins("requirements-dev.txt").items()


def test_only_the_tested_minor_release_of_streamlit_is_allowed():
    """The sign-in guard uses a private name of Streamlit's, which another release may move."""
    (streamlit,) = [each for each in map(Requirement, PROJECT["dependencies"]) if each.name == "streamlit"]
    major, minor, _ = map(int, pins("requirements.txt")["streamlit"].split("."))
    assert [f"{major}.{minor + step}.0" in streamlit.specifier for step in (-1, 0, 1)] == [False, True, False]


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot replace a process")
def test_the_launcher_becomes_forewarn_so_that_stopping_it_leaves_no_server(tmp_path):
    (tmp_path / "forewarn.py").write_text("import os, sys; print(os.getpid(), *sys.argv[1:]); sys.exit(3)")
    already_set_up = "import run, sys; run.set_up = len; run.PYTHON = sys.executable; run.main(['serve'])"
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with Popen([sys.executable, "-c", already_set_up], cwd=tmp_path, env=environment, stdout=PIPE) as launcher:
        printed, _ = launcher.communicate()
    assert printed.split() == [str(launcher.pid).encode(), b"serve"]
    assert launcher.returncode == 3
