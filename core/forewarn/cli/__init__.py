"""The `forewarn` command."""

import atexit
import gc
import sys
from importlib import import_module

import typer

from forewarn.cli._console import printable
from forewarn.errors import InputError
from forewarn.features import COMMANDS

__all__ = ["main"]


def main(arguments: list[str] | None = None) -> None:
    """Run a command; with none, the dashboard. Bad input exits with status 2 and a message."""
    # Importing makes many objects and little garbage. Collecting among them would be a fifth of a small command.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if not arguments or (arguments[0].startswith("-") and arguments[0] != "--help"):
        arguments.insert(0, "serve")
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback(help="How often to inspect, what that saves, and why. With no command, starts the dashboard.")(_group)
    # Only the command asked for is imported: the others' libraries would add seconds to its start.
    names = arguments[:1] if arguments[0] in COMMANDS else list(COMMANDS)
    for name in names:
        module = import_module(f"forewarn.cli._{COMMANDS[name]}")
        app.command()(getattr(module, name))
    try:
        app(arguments, prog_name="forewarn")
    except InputError as error:
        print(printable(str(error), sys.stderr), file=sys.stderr)
        sys.exit(2)


def _group() -> None:
    """Without a callback, typer would run a lone command without its name."""
