import re
from datetime import datetime, timedelta

import numpy as np
from playwright.sync_api import expect

from forewarn.estimation.fitting import Parameters, simulate_log
from tests.browser.studies import answer, headline
from tests.driver import field
from tests.support import ROOT


def exports():
    """Synthetic: breakdowns in one file with no type column, and rounds under a site's own code in another."""
    visits = np.cumsum(np.tile([7, 28, 14, 42], 40))
    log = simulate_log(Parameters(defect_rate=0.3, mean_delay=15), visits, seed=2, start="running")

    def stamp(days):
        return f"{datetime(2014, 1, 6, 6) + timedelta(float(days)):%d.%m.%Y %H:%M}"

    rounds = [f"{stamp(at)};Z7;{found:.0f};1" for at, found in zip(log.inspections, log.found, strict=True)]
    files = {
        "Pumpe.csv": ["Störungsbeginn;Ausfalldauer", *(f"{stamp(at)};8" for at in log.failures)],
        "rounds.csv": ["Datum;Auftragsart;Mängel;Dauer", *rounds],
    }
    uploads = [
        {"name": name, "mimeType": "text/csv", "buffer": "\n".join(rows).encode()} for name, rows in files.items()
    ]
    return uploads, log


def test_from_uploaded_work_orders_to_a_recommended_interval(page, server):
    uploads, log = exports()
    page.goto(f"{server.url}/records")
    page.get_by_role("button", name=re.compile("Import$")).click()
    page.get_by_role("dialog").locator("input[type=file]").set_input_files(uploads)
    page.get_by_role("button", name=f"Import {log.failure_count} rows").click()
    # A list of choices closes if the dialog scrolls under it.
    page.get_by_role("button", name="Import 160 rows").scroll_into_view_if_needed()
    page.get_by_role("dialog").get_by_role("combobox", name="Z7").click()
    page.get_by_role("option", name="Inspection", exact=True).click()
    watched = (log.inspections >= log.failures[0]) & (log.inspections <= log.failures[-1])  # the failure file's period
    summary = f"{log.failure_count} failures, {watched.sum()} inspections and {log.found[watched].sum():.0f} defects"
    expect(page.get_by_role("dialog").get_by_text(summary)).to_be_visible()
    page.get_by_role("button", name="Import 160 rows").click()
    expect(page.get_by_role("dialog")).to_have_count(0)

    page.get_by_role("button", name="Use these inputs").click()
    page.get_by_role("button", name="Open on Intervals").click()
    expect(field(page, "defect_rate")).to_be_visible()
    expect(headline(page)).to_contain_text(re.compile(r"Inspect every [\d.]+ days"))
    # The truth's best interval, by a search of the textbook formula for downtime.
    intervals = np.linspace(1, 100, 1000)
    failures = 0.3 * (intervals - 15 * (1 - np.exp(-intervals / 15)))
    best = intervals[np.argmin((1 + 8 * failures) / (intervals + 1 / 24))]
    assert abs(float(re.search(r"every ([\d.]+)", headline(page).inner_text())[1]) / best - 1) < 0.25


def test_work_orders_imported_on_repair_or_replace_are_also_a_history(page, server):
    page.goto(f"{server.url}/repair-or-replace?study=example")
    page.get_by_role("button", name=re.compile("Import$")).click()
    page.locator("input[type=file]").set_input_files(ROOT / "tests/faults/orders/wearing-fleet.csv")
    expect(page.get_by_text("on 37 machines, from 1 Jan 2023 to 31 Dec 2024")).to_be_visible()
    page.get_by_role("button", name="Import 110 rows").click()
    expect(answer(page)).to_contain_text(re.compile(r"Wearing out.*one every 246 days", re.DOTALL))
    page.get_by_role("link", name="Records").click()
    expect(answer(page)).to_contain_text("One failure every 246 days")
