"""`forewarn serve`: the launcher, and the only place in the core that knows Streamlit."""

import os
import sys
import time
from threading import Thread
from typing import Annotated
from urllib.parse import urlsplit

import typer

from forewarn.locations import APP_FOLDER
from forewarn.sign_in import SignIn, sign_in_settings

_BLAS_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_LOOPBACK = ("127.0.0.1", "localhost", "::1")


def serve(
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="Default: 8501, or the next free one.")] = None,
    host: Annotated[str, typer.Option(help="The address to listen on. 0.0.0.0 shares the dashboard.")] = "127.0.0.1",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A name that people open it by, such as a proxy's.")
    ] = None,
) -> None:
    """Start the dashboard."""
    sign_in = sign_in_settings()
    # The arrays are small: on a busy machine, threads that wait for each other are several times slower than one.
    if not any(os.environ.get(name) for name in _BLAS_THREADS):
        os.environ.update(dict.fromkeys(_BLAS_THREADS, "1"))
    if sign_in:
        # The cookies of someone in many groups pass the usual 8 KB, and their page would stay blank.
        os.environ.setdefault("WEBSOCKETS_MAX_LINE_LENGTH", "65536")
    from streamlit.web import cli

    if sign_in is None and host not in _LOOPBACK:
        print(
            f"Listening on {host} with no sign-in: anyone who can reach it can change every study. "
            "To turn sign-in on, see docs/sign-in.md.",
            file=sys.stderr,
        )
    options = {
        "server.address": host,
        "server.port": port,
        # Without this, a server on a wildcard address asks an outside service for its own.
        "browser.serverAddress": "localhost" if host in {"0.0.0.0", "::"} else host,
    }
    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    flags += [f"--server.allowedHosts={name}" for name in _allowed_hosts(host, allow_host or [], sign_in)]
    sys.argv = ["streamlit", "run", str(APP_FOLDER / "app.py"), *flags]
    if not no_browser and _has_desktop():
        Thread(target=_open_browser, name="open-browser", daemon=True).start()
    cli.main()


def _has_desktop() -> bool:
    """Without one, a text browser would take over the terminal."""
    if sys.platform in ("win32", "darwin"):
        return True
    return any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))


def _open_browser() -> None:
    import webbrowser

    from streamlit import get_option, runtime

    while not runtime.exists():  # by then it is listening, on a port that was free
        time.sleep(0.05)
    host = get_option("browser.serverAddress")
    if ":" in host:
        host = f"[{host}]"
    path = get_option("server.baseUrlPath").strip("/")
    webbrowser.open(f"http://{host}:{get_option('server.port')}/{path}")


def _allowed_hosts(host: str, named: list[str], sign_in: SignIn | None) -> list[str]:
    """Any web page can point a name of its own at this machine, and so reach a server on loopback. None means any."""
    if host not in _LOOPBACK and not named:
        return []
    hosts = [*_LOOPBACK, *named]
    signing_in = urlsplit(sign_in.redirect_uri).hostname if sign_in else None
    if signing_in:
        hosts.append(signing_in)
    return hosts
