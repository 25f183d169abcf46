"""`forewarn fis`: evaluate a MATLAB fuzzy system."""

from math import isnan
from pathlib import Path
from typing import Annotated

import typer

from forewarn.cli._common import Json, notice, number, print_json, print_table
from forewarn.errors import InputError, about
from forewarn.fuzzy import read_fis
from forewarn.units import figure


def fis(
    system: Annotated[Path, typer.Argument(help="A MATLAB .fis file, Mamdani or Sugeno.")],
    inputs: Annotated[str, typer.Option(metavar="X,Y,...", help="A number for each input, in the file's order.")],
    json: Json = False,
) -> None:
    """Evaluate a MATLAB fuzzy system for one set of inputs."""
    with about(system):
        found = read_fis(system.read_bytes())
    values = [number("--inputs", text) for text in inputs.split(",")]
    try:
        outputs = found.outputs(values)
    except InputError as error:
        raise InputError(*(f"--inputs: {problem}" for problem in error.problems)) from None
    names = [each.output.name for each in found.systems]
    for name, value in zip(names, outputs, strict=True):
        if isnan(value):
            notice(f"No rule gives '{name}' a value for these inputs. Add a rule that covers them.")
    if json:
        print_json({"outputs": outputs, "names": names})
    else:
        rows = [(name, figure(value, 5)) for name, value in zip(names, outputs, strict=True)]
        print_table([("Output", "Value"), *rows])
