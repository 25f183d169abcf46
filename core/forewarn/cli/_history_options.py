"""Work orders on the command line, for the commands that read a history."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from forewarn.cli._common import TableOptions, notice, pairs, takes_options
from forewarn.errors import InputError, about
from forewarn.estimation import history as model
from forewarn.estimation.history import History, wording
from forewarn.orders import EVENT_COLUMNS, KINDS, doubts, guessed_failures, with_types_as_failures
from forewarn.orders import wording as order_words
from forewarn.units import listed

_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def _day(help: str) -> Any:
    return typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=help)


@dataclass(frozen=True)
class HistoryOptions:
    """A command gets them all from `@takes_history`, above `@takes_table`, and a keyword parameter `orders`."""

    event: Annotated[
        list[str] | None,
        typer.Option(metavar="TYPE=KIND", help=f"What an order type is: {listed(KINDS, 'or')}."),
    ] = None
    status: Annotated[
        list[str] | None, typer.Option(metavar="STATUS=STATE", help="What a status means: done, open or cancelled.")
    ] = None
    asset: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Use only these assets.")] = None
    also: Annotated[list[Path] | None, typer.Option(metavar="FILE", help="A further file of the same history.")] = None
    ignore_mode: Annotated[list[str] | None, typer.Option(metavar="MODE", help="Leave out a failure mode.")] = None
    repeats: Annotated[Literal["keep", "drop"] | None, typer.Option(help="Rows that equal an earlier row.")] = None
    twins: Annotated[Literal["keep", "drop"], typer.Option(help="The same event in a second file.")] = "drop"
    slips: Annotated[Literal["keep", "drop"], typer.Option(help="Stray dates, far from the others.")] = "drop"
    same_day: Annotated[Literal["keep", "merge"], typer.Option(help="An asset's failures of one day.")] = "keep"
    dates_only: Annotated[bool, typer.Option("--dates-only", help="Disregard times of day.")] = False
    first: Annotated[Literal["failure", "inspection"], typer.Option(help="Which came first on one date.")] = "failure"
    no_defect_order: Annotated[Literal["zero", "blank"], typer.Option(help="What such an inspection found.")] = "zero"
    working_days: Annotated[str | None, typer.Option(metavar="mon,tue,...", help="Count only these days.")] = None
    since: Annotated[datetime | None, _day("The first day to use.")] = None
    until: Annotated[datetime | None, _day("The last day to use.")] = None

    def read(
        self,
        path: Path,
        table: TableOptions,
        *,
        ages: bool = False,
        gaps: bool | None = None,
        whole_plant: bool = False,
    ) -> History:
        """Says what was understood. `ages` is for a trend, which states the cautions itself.

        So does the `whole_plant`, whose orders have their totals even if none is known to be a failure.
        """
        history = self._from_files(path, table, gaps)
        history = model.with_kinds(history, pairs("--event", self.event))
        history = model.with_states(history, pairs("--status", self.status))
        history = model.with_assets(history, self.asset or ())
        history = self._ruled(history)

        guessed = guessed_failures(history.rules, history.events) if ages else []
        unknown = order_words.type_details(history.events, history.rules)
        if guessed:
            history = history.but(rules=with_types_as_failures(history.rules, history.events))
        for file, problems in model.contradictions(history, ages=ages).items():
            with about(Path(file)):
                table.settle(Path(file), problems)

        sifted = model.sift(history)
        question = wording.question(history, sifted)
        if question and whole_plant:
            notice(f"{question} Use --event TYPE=failure.")
        elif question:
            notice(*order_words.columns(history.events), *unknown)
            raise InputError(f"{path}: {question} Use --event TYPE=failure.")
        notice(*wording.understood(history, sifted), *wording.handling(history, sifted, ages=ages))
        if not (ages or whole_plant):
            notice(*wording.cautions(history, sifted))
        if order_words.open_types(history.events, history.rules):
            notice(*unknown, "Say what an order type is with --event TYPE=KIND.")
        if len(guessed) > 1:
            notice(*unknown, f"{doubts.ALL_COUNTED} Name the failures with --event TYPE=failure.")
        return history

    def _from_files(self, first: Path, table: TableOptions, gaps: bool | None) -> History:
        history = History(name="Log")
        for path in (first, *(self.also or ())):
            label = path.stem if self.also else "failure"  # the type of the rows, if the file has no types
            with about(path):
                read = table.read(path, EVENT_COLUMNS, extras=True)
                history, problems = model.add_table(history, read, file=str(path), label=label, gaps=gaps)
                table.settle(path, problems)
        return history

    def _weekdays(self) -> list[int]:
        """Monday is 0."""
        if not self.working_days:
            return list(range(len(_DAYS)))
        days = [word.strip().lower()[:3] for word in self.working_days.split(",")]
        if not set(days) <= set(_DAYS):
            raise InputError(f"--working-days: list some of {listed(_DAYS)}, with commas between.")
        return [_DAYS.index(day) for day in days]

    def _ruled(self, history: History) -> History:
        weekdays = self._weekdays()
        strangers = [mode for mode in self.ignore_mode or () if mode not in history.events.mode.names]
        if strangers:
            raise InputError(f"--ignore-mode: no row has the mode '{strangers[0]}'. Spell it as the file does.")
        by_date = self.working_days or self.since or self.until or self.same_day == "merge"
        if by_date and not history.events.dated:
            raise InputError("--working-days, --since, --until and --same-day need dates, and this log has numbers.")
        return history.ruled(
            modes_left_out=self.ignore_mode or (),
            drop_repeats=self.repeats == "drop" if self.repeats else history.rules.drop_repeats,
            drop_twins=self.twins == "drop",
            drop_slips=self.slips == "drop",
            merge_same_day=self.same_day == "merge",
            dates_only=self.dates_only,
            failure_first=self.first == "failure",
            no_order_no_find=self.no_defect_order == "zero",
            working_days=weekdays,
            since=self.since.date() if self.since else None,
            until=self.until.date() if self.until else None,
        )


takes_history = takes_options(HistoryOptions, "orders")
