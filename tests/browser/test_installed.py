import json
import os
import subprocess
import sys

from playwright.sync_api import expect

from tests.browser.studies import answer
from tests.driver import Server
from tests.support import ROOT

EXPORT = ROOT / "data/examples/bottling-work-orders.csv"


def test_the_wheel_runs_the_dashboard_and_the_api_from_outside_the_checkout(page, tmp_path, monkeypatch):
    pip, target = [sys.executable, "-m", "pip", "--quiet"], tmp_path / "site"
    subprocess.run([*pip, "wheel", "--no-deps", "-w", tmp_path, ROOT], check=True)
    subprocess.run([*pip, "install", "--no-deps", "--target", target, *tmp_path.glob("*.whl")], check=True)
    monkeypatch.setenv("PYTHONPATH", str(target))  # ahead of the checkout's editable install
    where = [sys.executable, "-c", "from forewarn.locations import APP_FOLDER; print(APP_FOLDER)"]
    assert subprocess.check_output(where, cwd=tmp_path, text=True).startswith(f"{target}{os.sep}")

    command = [str(target / "bin" / "forewarn")]
    output = subprocess.check_output([*command, "optimise", ROOT / "data/templates/assets.csv", "--json"], cwd=tmp_path)
    assert len(json.loads(output)["assets"]) == 3
    script = f"import forewarn; print(forewarn.read_orders({str(EXPORT)!r}).draft())"
    assert "150 failure modes" in subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    with Server(tmp_path, command) as server:
        page.goto(server.url)
        expect(answer(page)).to_contain_text("allowing for like machines")
        page.get_by_role("button", name="Carbon black").first.click()
        expect(page.locator(".fw-figure .textpoint").first).to_have_text("10.5 days")
