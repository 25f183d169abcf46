"""What a caller asks of a table, what the user may settle, and what comes back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from pydantic import Field

from forewarn.errors import InputError, Problem
from forewarn.records import Record

if TYPE_CHECKING:
    import pandas as pd

    from forewarn.tables._profile import Profile
    from forewarn.tables._source import Source

Kind = Literal["text", "number", "share", "flag", "moment", "clock", "time", "when", "duration", "rate"]
Unit = Literal["seconds", "minutes", "hours", "days", "weeks", "months", "years"]
DateOrder = Literal["day first", "month first"]

SECONDS: dict[Unit, float] = {
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": 86_400,
    "weeks": 7 * 86_400,
    "months": 365 * 86_400 / 12,
    "years": 365 * 86_400,
}
MOST_BYTES = 200 * 2**20
MOST_UNPACKED = 2**30
MOST_ROWS = 2_000_000


@dataclass(frozen=True)
class Sense:
    """How to tell a field's column by the words in its header and by what its cells hold."""

    words: str  # a pattern for `Profile.says`; a row with such words is taken for the header
    merit: Callable[[Profile], float]  # the higher the likelier; 0 or less for a column that cannot be the field


@dataclass(frozen=True)
class Column:
    """A field to read. A duration comes back in `unit`, and a rate per `unit`. A share heeds a % in its header.

    A time is a moment where most of the column's cells have a date, and otherwise a clock. A when is likewise a
    moment or a number, which is left in the file's own unit.
    """

    name: str
    kind: Kind = "number"
    required: bool = False
    aliases: tuple[str, ...] = ()  # the likeliest first: it wins when a file has several
    unit: Unit | None = None
    label: str = ""  # for people; also recognised as a header
    ask_unit: bool = False  # ask about bare numbers of no stated unit, instead of taking them to be in `unit`
    graded: bool = False  # text that stands for an amount, such as 0.7, 'high' or '++'
    sense: Sense | None = None  # if given, it chooses the column, and the aliases only help to find the header row
    lenient: bool = False  # a cell that cannot be read is left blank, with a notice, and its row is kept
    backed_by: tuple[str, ...] = ()  # fields that stand in for a bad cell; the caller sees to the blank ones
    borrowed_unit: Unit | None = None  # another field's column of units is this one's too, if it has this unit


class Choices(Record):
    """How to read a file. Whatever is left out is detected."""

    sheet: str | None = None
    header_row: int | None = Field(default=None, ge=1)
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    date_order: DateOrder | None = None
    mapping: dict[str, str] = Field(default_factory=dict)  # a field's header; "" leaves the field out
    units: dict[str, Unit] = Field(default_factory=dict)  # the unit of a field's bare numbers in the file


@dataclass(frozen=True)
class Question:
    """Something that the file does not settle. Answer it by setting `choice` to one of `options`."""

    choice: str
    message: str
    options: tuple[str, ...]
    field: str | None = None  # for `mapping` and `units`: the key to set


class UnsettledError(InputError):
    """A table that cannot be read until the user has chosen. Each problem comes with the choice that settles it."""

    def __init__(self, *open_points: tuple[Problem, str]) -> None:
        super().__init__(*(problem for problem, _ in open_points))
        self.choices = tuple(choice for _, choice in open_points)


@dataclass(frozen=True)
class FileSurvey:
    sheets: tuple[str, ...]  # none for a text file
    choices: Choices  # as given, with what was detected filled in
    headers: tuple[str, ...]
    preview: tuple[tuple[str, ...], ...]  # the first rows under the headers
    missing: tuple[str, ...]  # required fields that have no column
    questions: tuple[Question, ...]
    signature: str  # the same for files with the same headers


@dataclass(frozen=True, eq=False)
class Table:
    """Numbers, durations and rates are floats, flags nullable booleans, moments datetimes and clocks timedeltas."""

    frame: pd.DataFrame  # the good rows, by line number; a column for each field that was found
    problems: tuple[Problem, ...]  # of the rows that are not in `frame`
    headers: dict[str, str]  # the file's own header for each field found
    extras: pd.DataFrame  # if asked for: the other columns of the good rows, as text, blank as ""
    notices: tuple[Problem, ...]  # what was set aside or converted on purpose
    offsets: dict[str, pd.Series[Any]]  # from UTC, of the moments that state one; `frame` has the clock as written
    units: dict[str, Unit] = field(default_factory=dict)  # of a field's numbers in the file, where stated or chosen
    unused: tuple[Profile, ...] = ()  # the columns that no field took
    declined: tuple[str, ...] = ()  # the fields that the user chose to leave out
    source: Source | None = None  # none for a table that was not read from a file

    def profile(self, name: str) -> Profile | None:
        """What is known of the column that a field was read from."""
        return self.source.profiles.get(name) if self.source else None

    def instants(self, name: str, zone: str) -> pd.Series[Any]:
        """Moments in a time zone. One with no offset is local time: NaT if the clocks skipped or repeated it."""
        written = self.frame[name]
        local: pd.Series[Any] = written.dt.tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
        if name not in self.offsets:
            return local
        stated = (written - self.offsets[name]).dt.tz_localize("UTC").dt.tz_convert(zone)
        return local.where(stated.isna(), stated)

    @cached_property
    def rows(self) -> dict[int, dict[str, Any]]:
        """By line number; blank cells are left out."""
        rows: dict[int, dict[str, Any]] = {line: {} for line in self.frame.index.tolist()}
        for name in self.frame.columns:
            filled = self.frame[name].dropna()
            for line, value in zip(filled.index.tolist(), filled.tolist(), strict=True):
                rows[line][name] = value
        return rows
