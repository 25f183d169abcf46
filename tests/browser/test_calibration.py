import re
from datetime import datetime, timedelta

import numpy as np
from playwright.sync_api import expect

from tests.browser.studies import answer
from tests.driver import enter, field


def export():
    """Synthetic: ten years of a chiller's orders. Rounds every 12 days, no finds, and 99 breakdowns at random."""
    rng = np.random.default_rng(3)
    rounds = [(day, "PM", 3) for day in np.arange(0, 3649, 12)]
    breakdowns = [(day, "Breakdown", 6) for day in rng.uniform(1, 3647, 99)]
    rows = ["Date,Equipment,Order type,Downtime (h)"]
    for day, kind, hours in sorted(rounds + breakdowns):
        rows.append(f"{datetime(2012, 1, 2, 8) + timedelta(float(day)):%Y-%m-%d %H:%M},Chiller 1,{kind},{hours}")
    return {"name": "chillers.csv", "mimeType": "text/csv", "buffer": "\n".join(rows).encode()}


def test_today_keeps_to_the_recorded_breakdowns_from_upload_to_interval(page, site):
    page.goto(f"{site.url}/records?study=example-bottling")
    page.get_by_role("button", name=re.compile("Import$")).click()
    page.get_by_role("dialog").locator("input[type=file]").set_input_files([export()])
    page.get_by_role("button", name=re.compile(r"Import \d+")).click()
    expect(page.get_by_role("dialog")).to_have_count(0)

    warning_time = page.locator('.st-key-fit_missing [data-field="mean_delay"] .box')
    warning_time.fill("30")
    warning_time.press("Enter")
    as_recorded = re.compile(r"Recorded: 9\.9\d? breakdowns a year .* Modelled today: 9\.9\d?\.")
    expect(page.get_by_text(as_recorded)).to_be_visible()
    page.get_by_role("button", name="Use these inputs").click()
    page.get_by_role("button", name="Open on Intervals").click()

    # b(12) = 1 - (1 - exp(-12 / m)) m / 12 is 0.1758 for m = 30 and 0.4177 for m = 10, and 99 / 3,648 is 0.02714.
    expect(field(page, "defect_rate")).to_have_value(re.compile(r"0\.154"))
    expect(answer(page)).to_contain_text(as_recorded)
    expect(answer(page)).to_contain_text("Inspect every")
    enter(page, "mean_delay", "10")
    expect(field(page, "defect_rate")).to_have_value(re.compile(r"0\.06(49|5)"))
    expect(answer(page)).to_contain_text(as_recorded)

    page.locator('[data-field="current_interval"]').get_by_role("button", name="Unlink").click()
    expect(field(page, "current_interval", ".source")).to_be_hidden()
    enter(page, "current_interval", "0")
    expect(answer(page)).to_contain_text("The model gives 23.7 breakdowns a year today, but the records show 9.9")
