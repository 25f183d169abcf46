"""What the user waits for, in headless Chromium on the same machine as the server, beside the first release."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.timing import Row, shown
from forewarn.locations import APP_FOLDER, DATA_FOLDER
from tests.driver import Server, chromium, field, find_chromium, grab, new_page

RELEASE = "ab125c6"
ROUNDS = 5
CURVE = ".js-plotly-plot .scatterlayer path.js-line"
PAINTED = f"""() => document.querySelector(".fw-sketch, {CURVE}")
    && new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(true))))"""
DRAWN = "(document.querySelector('.fw-sketch') ?? document.querySelector('.js-plotly-plot .textpoint'))?.textContent"

# Notes the time of each input, and of each frame in which the drawn optimum differs from the frame before.
WATCH = f"""() => {{
    let last = {DRAWN};
    window.redraws = [];
    for (const kind of ["input", "keydown"]) addEventListener(kind, () => window.changed = performance.now(), true);
    const frame = () => {{
        const now = {DRAWN};
        if (now && now !== last) {{ last = now; redraws.push(performance.now()); }}
        requestAnimationFrame(frame);
    }};
    frame();
}}"""

Environment = Mapping[str, str]


class Figures(NamedTuple):
    rate: float
    dragged: float
    typed: float
    first_chart: float
    plotly_chart: float
    command: float


def first_chart(browser: Browser, environment: Environment) -> tuple[float, float]:
    """From the command to the first curves, and to plotly's. The store and the browser's cache are empty."""
    page = new_page(browser)
    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        with Server(Path(folder), environment=environment) as server:
            page.goto(server.url, wait_until="commit")
            page.wait_for_function(PAINTED)
            first = time.perf_counter() - start
            page.wait_for_selector(CURVE, state="attached")
            whole = time.perf_counter() - start
    page.close()
    return first, whole


def small_command(environment: Environment) -> float:
    command = [sys.executable, "-m", "forewarn", "optimise", str(DATA_FOLDER / "templates" / "assets.csv"), "--json"]
    start = time.perf_counter()
    subprocess.run(command, env={**os.environ, **environment}, check=True, capture_output=True)
    return time.perf_counter() - start


def latency(page: Page) -> float:
    """Seconds from the input just made to its redraw."""
    page.wait_for_function("redraws.at(-1) > changed", polling=100)
    taken: float = page.evaluate("redraws.find(time => time > changed) - changed")
    page.wait_for_timeout(600)
    return taken / 1000


def drag(page: Page) -> tuple[float, float]:
    """Redraws a second under a mouse that keeps moving, and the median wait after a single move."""
    x, y = grab(page, "mean_delay")
    waits = []
    for step in range(1, 22):
        page.mouse.move(x + 4 * step, y)
        waits.append(latency(page))
    before, start = page.evaluate("redraws.length"), time.perf_counter()
    while time.perf_counter() - start < 5:
        page.mouse.move(x - 40, y, steps=40)
        page.mouse.move(x + 80, y, steps=40)
    rate = (page.evaluate("redraws.length") - before) / (time.perf_counter() - start)
    page.mouse.up()
    page.wait_for_timeout(1000)
    return rate, median(waits)


def measure(browser: Browser, environment: Environment) -> Figures:
    command = small_command(environment)
    first, whole = first_chart(browser, environment)
    with TemporaryDirectory() as folder, Server(Path(folder), environment=environment) as server:
        page = new_page(browser)
        page.goto(f"{server.url}/?study=example")
        page.wait_for_selector(CURVE, state="attached")
        page.evaluate(WATCH)
        rate, dragged = drag(page)
        typed = []
        for step in range(21):
            field(page, "mean_delay").fill(str(1000 + 50 * step))
            field(page, "mean_delay").press("Enter")
            typed.append(latency(page))
        page.close()
    return Figures(rate, dragged, median(typed), first, whole, command)


def measure_in_turn(browser: Browser, environments: Sequence[Environment]) -> list[Figures]:
    """The medians of several rounds, so that a machine that slows down does so for all alike."""
    rounds = [[measure(browser, each) for each in environments] for _ in range(ROUNDS)]
    return [Figures(*figures) for figures in np.median(rounds, axis=0).tolist()]


def release_in(folder: str) -> Environment | None:
    """None outside a clone that has that commit."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=APP_FOLDER, capture_output=True, check=False)
    if archive.returncode:
        return None
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder], check=True)
    return {"PYTHONPATH": str(Path(folder, "core"))}


def run() -> Iterator[Row]:
    if find_chromium() is None:
        yield Row("In the browser", "not run", "there is no Chromium", "")
        return
    with chromium() as browser, TemporaryDirectory() as folder:
        release = release_in(folder)
        now, *released = measure_in_turn(browser, [{}, release] if release else [{}])
    rows = {
        "rate": ("Redraws a second while dragging", "30"),
        "dragged": ("Slider move to redrawn curves, median", "60 ms"),
        "typed": ("Typed value to redrawn curves, median", "120 ms"),
        "first_chart": ("Command to first chart, median", "3.5 s"),
        "plotly_chart": ("The same, until it has its hover labels", ""),
        "command": ("A small command, median", "1 s"),
    }
    for name, (work, target) in rows.items():
        words = "{:.1f}".format if name == "rate" else shown
        against = f"{words(getattr(released[0], name))} in {RELEASE}" if released else ""
        yield Row(work, words(getattr(now, name)), against, target)
