"""What all commands share: reading files, options for tables, and printing."""

import inspect
import json
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, is_dataclass
from functools import wraps
from math import isfinite
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeVar, get_args

import numpy as np
import typer

from forewarn.cli._console import printable
from forewarn.errors import InputError, Problem, about, by_cause
from forewarn.quantities import Quantity
from forewarn.records import Item, unused_name
from forewarn.tables import (
    Choices,
    Column,
    Table,
    Unit,
    UnsettledError,
    content_of,
    parse_number,
    read_table,
)
from forewarn.units import listed

if TYPE_CHECKING:
    from forewarn.charts import Chart
    from forewarn.study import Study

Kind = TypeVar("Kind", bound=Item)
Command = Callable[..., None]

ChartFolder = Annotated[Path | None, typer.Option(metavar="FOLDER", help="Write the charts: PNG, SVG, CSV.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of a table.")]

_SETTLED_BY = {
    "mapping": "--column {field}=HEADER",
    "units": "--unit {field}=UNIT",
    "encoding": "--encoding NAME",
    "decimal": "--decimal point or --decimal comma",
    "date_order": "--date-order day-first or --date-order month-first",
}
_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class TableOptions:
    """How to read a table. A command gets them all from `@takes_table` and a last parameter `*, table`."""

    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet to read.")] = None
    column: Annotated[
        list[str] | None, typer.Option(metavar="FIELD=HEADER", help="Read a field from this column; FIELD= from none.")
    ] = None
    unit: Annotated[
        list[str] | None, typer.Option(metavar="FIELD=UNIT", help="The unit of time of a field's numbers.")
    ] = None
    header_row: Annotated[int | None, typer.Option(min=1, metavar="N", help="The row that has the headers.")] = None
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="A text file's code page: cp1250.")] = None
    decimal: Annotated[Literal["point", "comma", ".", ","] | None, typer.Option(help="The decimal mark.")] = None
    date_order: Annotated[Literal["day-first", "month-first"] | None, typer.Option(help="Of 03/04/2025.")] = None
    skip_bad_rows: Annotated[bool, typer.Option("--skip-bad-rows", help="List bad rows, and go on without them.")] = (
        False
    )

    def read(self, path: Path, columns: Sequence[Column], *, extras: bool = False) -> Table:
        """Call inside `about`. Prints the notices; pass the bad rows to `settle` once they are all known."""
        try:
            table = read_table(content_of(path), columns, self.choices(), extras=extras)
        except UnsettledError as error:
            raise InputError(*map(_with_remedy, error.problems, error.choices)) from None
        for each in by_cause(table.notices):
            notice(f"{path}: {each}")
        return table

    def settle(self, path: Path, problems: Sequence[Problem]) -> None:
        """Call inside `about`."""
        if problems and not self.skip_bad_rows:
            raise InputError(*by_cause(problems), "Mend these rows, or go on without them with --skip-bad-rows.")
        for problem in by_cause(problems):
            notice(f"{path}: skipped {problem}")

    def choices(self) -> Choices:
        units = {}
        for name, unit in pairs("--unit", self.unit).items():
            units[name] = unit.lower().removesuffix("s") + "s"  # "hour" will do for "hours"
        unknown = [name for name, unit in units.items() if unit not in get_args(Unit)]
        if unknown:
            raise InputError(f"--unit: for {listed(unknown)}, choose {listed(get_args(Unit), 'or')}.")
        return Choices.make(
            sheet=self.sheet,
            header_row=self.header_row,
            encoding=self.encoding,
            decimal=_MARKS.get(self.decimal or ""),
            date_order=self.date_order.replace("-", " ") if self.date_order else None,
            mapping=pairs("--column", self.column, blank=True),
            units=units,
        )


def _with_remedy(problem: Problem, choice: str) -> str:
    remedy = _SETTLED_BY[choice].format(field=problem.field)
    return f"{problem} Use {remedy}."


def takes_options(options: type, parameter: str) -> Callable[[Command], Command]:
    """A decorator that shows typer the fields of the dataclass `options` in place of a command's `parameter`."""
    shared = inspect.signature(options).parameters

    def decorate(command: Command) -> Command:
        own = [each for each in inspect.signature(command).parameters.values() if each.name != parameter]
        added = [each.replace(kind=each.KEYWORD_ONLY) for each in shared.values()]
        parameters = own + added

        @wraps(command)
        def run(**given: Any) -> None:
            gathered = options(**{name: given.pop(name) for name in shared})
            command(**given, **{parameter: gathered})

        vars(run)["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        return run

    return decorate


takes_table = takes_options(TableOptions, "table")


def is_study(path: Path) -> bool:
    return path.suffix.lower() == ".json"


def read_study(path: Path) -> "Study":
    """Call inside `about`."""
    from forewarn.study import load_study  # a table needs none of the other methods

    return load_study(path.read_bytes())


def pick(items: Iterable[Kind], name: str | None, option: str, *, if_none: str) -> Kind:
    """The study's item that `option` names. An only item needs no name."""
    named = {each.name: each for each in items}
    if not named:
        raise InputError(if_none)
    if name is None and len(named) == 1:
        (name,) = named
    if name is None or name not in named:
        raise InputError(f"Choose {listed(map(repr, named), 'or')} with {option}.")
    return named[name]


def write_charts(folder: Path, charts: Mapping[str, "Chart | None"]) -> None:
    """Each in files named after its key. None is passed over."""
    from forewarn.charts import file_stem

    stems: set[str] = set()
    with about(folder):
        folder.mkdir(parents=True, exist_ok=True)
    for name, chart in charts.items():
        if chart:
            write_chart(folder, file_stem(name), chart, stems)


def write_chart(folder: Path, stem: str, chart: "Chart", taken: set[str]) -> None:
    """As PNG, SVG and CSV. Different names can make the same stem, so the one used is added to `taken`."""
    from forewarn.charts import MEDIA_TYPES, to_file

    stem = unused_name(stem, taken)
    taken.add(stem)
    with about(folder):
        folder.mkdir(parents=True, exist_ok=True)
        for kind in MEDIA_TYPES:
            (folder / f"{stem}.{kind}").write_bytes(to_file(chart, kind))


def pairs(option: str, texts: Iterable[str] | None, *, blank: bool = False) -> dict[str, str]:
    """Repeated NAME=VALUE options."""
    found = {}
    for text in texts or ():
        name, equals, value = text.partition("=")
        if not (equals and name.strip() and (blank or value.strip())):
            raise InputError(f"{option}: '{text}' should have the form NAME=VALUE.")
        found[name.strip()] = value.strip()
    return found


def number(option: str, text: str, quantity: Quantity | None = None) -> float:
    """An option's number, within the limits of `quantity` if one is given."""
    try:
        value = parse_number(text)
    except InputError as error:
        raise InputError(f"{option}: {error}") from None
    if value is None:
        raise InputError(f"{option}: a number is missing.")
    fault = quantity.fault(value) if quantity else None
    if fault:
        raise InputError(f"{option}: {fault}")
    return value


def flag(field: str) -> str:
    """The option for a field: --stop-factor for stop_factor."""
    return "--" + field.replace("_", "-")


def only_given(**options: Any) -> dict[str, Any]:
    """Without the options that were left out, which are None."""
    return {name: value for name, value in options.items() if value is not None}


def notice(*lines: str) -> None:
    for line in lines:
        print(printable(line, sys.stderr), file=sys.stderr)


def say(text: str = "") -> None:
    print(printable(text, sys.stdout))


def print_json(result: object) -> None:
    print(json.dumps(_plain(result), allow_nan=False))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    rows = [[printable(cell, sys.stdout) for cell in row] for row in rows]  # first, as it can widen a cell
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    header, *body = rows
    rule = ["-" * width for width in widths]
    for row in (header, rule, *body):
        say("  ".join(map(str.ljust, row, widths)).rstrip())


def print_tables(*tables: Sequence[Sequence[str]]) -> None:
    """Each after a blank line."""
    for rows in tables:
        say()
        print_table(rows)


def print_filled_tables(*tables: Sequence[Sequence[str]]) -> None:
    """A table that has only its header is passed over."""
    print_tables(*(rows for rows in tables if len(rows) > 1))


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return value if isfinite(value) else None
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(each) for each in value]
    if is_dataclass(value) and not isinstance(value, type):
        return _plain(asdict(value))
    return value
