"""Set Forewarn up in .venv, then do one thing. Needs only Python 3.11 or later.

python run.py [ARGUMENTS]      the dashboard, or any `forewarn` command
python run.py test [ARGUMENTS] the tests; `test quick` for those of the core alone
python run.py lint             ruff, mypy and import-linter
python run.py benchmark [NAME] the speed table
python run.py lock             rewrite the pinned requirements from pyproject.toml
"""

import compileall
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
TOOLS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(TOOLS / "python")
PIP = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check"]
SLOW_FOLDERS = ("browser", "pages", "store", "reports", "charts", "cli", "results", "overview", "planning")
SLOW_FILES = ("test_docs.py", "test_api.py", "tpm/test_real_exports.py", "plant/test_renaming.py")
SIMULATIONS = ("orders/test_fleets.py", "estimation/test_fit_sizes.py")
QUICK = [f"--ignore=tests/{path}" for path in (*SLOW_FOLDERS, *SLOW_FILES, *SIMULATIONS)]
LOCK = [PYTHON, "-m", "uv", "pip", "compile", "pyproject.toml", "--universal", "--python-version=3.11", "--quiet"]
LOCK_HEADER = "--custom-compile-command=python run.py lock"


def call(*command: str) -> None:
    status = subprocess.call(command, cwd=ROOT)
    if status:
        sys.exit(status)


def become(*command: str) -> None:
    """In the user's own folder. Whatever stops this process then stops the dashboard, and frees its port."""
    if os.name == "nt":  # where exec would hand the prompt back at once
        sys.exit(subprocess.call(command))
    sys.stdout.flush()
    os.execv(command[0], command)


def say(words: str) -> None:
    print(words, file=sys.stderr, flush=True)


def succeeds(*command: str) -> bool:
    """Its progress goes to standard error, so that a command's JSON stands alone on the first run too."""
    return subprocess.call(command, cwd=ROOT, stdout=sys.stderr) == 0


def company_index() -> str:
    """The package index that pip's settings name, which uv does not read. Blank if they name none."""
    index = os.environ.get("PIP_INDEX_URL", "")
    for key in ("install.index-url", "global.index-url"):
        if not index:
            asked = subprocess.run([PYTHON, "-m", "pip", "config", "get", key], capture_output=True, text=True)
            index = asked.stdout.strip()
    return index


def install_with_uv(requirements: str) -> bool:
    if not succeeds(*PIP, "--quiet", "--only-binary=uv", "uv"):
        return False
    index = company_index()
    if index:
        os.environ.setdefault("UV_DEFAULT_INDEX", index)
    install = [PYTHON, "-m", "uv", "pip", "install", "--python", PYTHON]
    if sys.dont_write_bytecode:  # otherwise each module is compiled when it is first used
        install.append("--compile-bytecode")
    return succeeds(*install, "-r", requirements, "-e", ".")


def set_up(requirements: str) -> None:
    """Install only when the pins have changed since the last time."""
    wanted = hashlib.sha256(b"".join((ROOT / name).read_bytes() for name in (requirements, "pyproject.toml")))
    stamp = ENVIRONMENT / f"{requirements}.installed"
    if stamp.exists() and stamp.read_text() == wanted.hexdigest():
        return
    say("Setting Forewarn up in .venv. This is needed only once.")
    if not any(TOOLS.glob("pip*")):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    if not install_with_uv(requirements):
        say("Installing with pip instead, which takes a few minutes.")
        if not succeeds(*PIP, "-r", requirements, "-e", "."):
            sys.exit("The packages could not be installed. The lines above say why.")
    stamp.write_text(wanted.hexdigest())


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is the first thing that an old Python meets)
        sys.exit("Forewarn needs Python 3.11 or later. Get it from python.org, and run this again.")
    task, rest = "".join(arguments[:1]), arguments[1:]
    if task == "lock":
        call(PYTHON, "-m", "pip", "install", "--quiet", "uv")
        call(*LOCK, LOCK_HEADER, "-o", "requirements.txt", *rest)
        call(*LOCK, LOCK_HEADER, "--extra=dev", "-c", "requirements.txt", "-o", "requirements-dev.txt", *rest)
        return
    set_up("requirements-dev.txt" if task in {"test", "lint", "benchmark"} else "requirements.txt")
    if sys.dont_write_bytecode:  # or every command and server would compile the source again, and take twice as long
        compileall.compile_dir(ROOT / "core", quiet=1)
        compileall.compile_dir(ROOT / "pages", quiet=1)
    if task == "test":
        workers = min((os.cpu_count() or 1) + 1, 4)  # one more than the cores, since browser tests often wait
        os.environ.setdefault("OMP_NUM_THREADS", "1")  # or each worker's idle threads spin on every core
        in_parallel = [f"--numprocesses={workers}", "--dist=worksteal"]
        if rest == ["quick"]:
            rest = [*in_parallel, *QUICK]
        call(PYTHON, "-m", "pytest", *(rest or in_parallel))
    elif task == "lint":
        call(PYTHON, "-m", "ruff", "check", ".")
        call(PYTHON, "-m", "ruff", "format", "--check", ".")
        call(PYTHON, "-m", "mypy")
        call(str(TOOLS / "lint-imports"))
    elif task == "benchmark":
        call(PYTHON, "-m", "benchmarks", *rest)
    else:
        become(PYTHON, "-m", "forewarn", *arguments)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
