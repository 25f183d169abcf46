"""A real server and a real Chromium, for the browser tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Locator, Page, sync_playwright


def find_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge", "chromium-headless-shell")
    return os.environ.get("FOREWARN_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=["--disable-gpu", "--disable-quic"])


def new_page(browser: Browser, *, dark: bool = False, locale: str = "en-GB") -> Page:
    page = browser.new_page(
        locale=locale, viewport={"width": 1366, "height": 768}, color_scheme="dark" if dark else "light"
    )
    page.set_default_timeout(30_000)
    return page


class Server:
    """`forewarn serve` on a free loopback port, run from `folder` with its store there."""

    def __init__(
        self,
        folder: Path,
        command: Sequence[str] = (sys.executable, "-m", "forewarn"),
        environment: Mapping[str, str] | None = None,
        flags: Sequence[str] = ("--no-browser",),
    ) -> None:
        self.flags = flags
        self.environment = dict(environment or {})
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url, self.folder, self.command = f"http://127.0.0.1:{self.port}", folder, command
        self.log = folder / "server.log"
        self.store_url = f"sqlite:///{folder / 'store.db'}"

    def start(self) -> None:
        environment = os.environ | self.environment | {"FOREWARN_DATABASE_URL": self.store_url}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [*self.command, "serve", "--port", str(self.port), *self.flags],
                cwd=self.folder, env=environment, stdout=log, stderr=log,
            )  # fmt: skip
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + 90
        while time.monotonic() < deadline and self.process.poll() is None:
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=5).close()
                return
            except OSError:
                time.sleep(0.05)
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def __enter__(self) -> "Server":
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()


def field(page: Page, name: str, part: str = ".box") -> Locator:
    return page.locator(f'[data-field="{name}"] {part}').first


def enter(page: Page, name: str, text: str) -> None:
    field(page, name).fill(text)
    field(page, name).press("Enter")


def grab(page: Page, name: str) -> tuple[float, float]:
    """Press the mouse on the middle of a slider, and say where that is."""
    box = field(page, name, ".slider").bounding_box()
    assert box is not None
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    return x, y
