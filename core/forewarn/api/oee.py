"""Overall equipment effectiveness, from shift and stop records."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Unpack

from forewarn.api._result import Result, figure_of
from forewarn.api._tables import GivenTable, ReadOptions, Tabular
from forewarn.api.studies import PlantStudy, study_given
from forewarn.charts.oee import losses_chart
from forewarn.errors import InputError, Problem
from forewarn.study import Study, ledger_of
from forewarn.tpm import importing, oee
from forewarn.tpm.oee import CATEGORIES, By, Category, Filter, Ledger, wording
from forewarn.units import listed

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

_FIGURES = ("oee", "availability", "performance", "quality", "mtbf_h", "mttr_h", "scheduled_min")
_GROUPINGS = ("machine", "line", "shift", "product", "day", "week", "month")


class OeeFigures(Result):
    """`oee`, `availability`, `performance` and `quality` are shares of 1, over all the records.

    `mtbf_h` and `mttr_h` are in hours. A figure that the records do not give is None.
    """

    def __init__(self, ledger: Ledger, study: Study, notes: Sequence[str]) -> None:
        self._ledger, self._study, self._notes = ledger, study, list(notes)
        self._totals = totals = oee.totals(ledger, Filter())
        self.oee = totals.oee
        self.availability = totals.availability
        self.performance = totals.performance
        self.quality = totals.quality
        self.mtbf_h = totals.mtbf_h
        self.mttr_h = totals.mttr_h

    @property
    def summary(self) -> str:
        return wording.headline(self._totals, self._study.plant.target)

    @property
    def notes(self) -> list[str]:
        return [*self._notes, *wording.cautions(self._totals, oee.outside_shifts(self._ledger, Filter()))]

    def to_frame(self, by: By = "machine") -> pd.DataFrame:
        """A row for each machine, line, shift, product, day, week or month, with the minutes of each loss."""
        import pandas as pd

        if by not in _GROUPINGS:
            raise InputError(Problem(f"Choose {listed(_GROUPINGS, 'or')}.", "by"))
        if by in ("day", "week", "month") and not self._ledger.dated:
            raise InputError(Problem("The records have no dates. Add a date column.", "by"))
        rows = []
        for key, totals in oee.rollup(self._ledger, by, Filter()).items():
            figures = {name: getattr(totals, name) for name in _FIGURES}
            losses = {f"{loss}_min": minutes for loss, minutes in wording.known_losses(totals).items()}
            rows.append({by: key, **figures, **losses})
        return pd.DataFrame(rows)

    def plot(self) -> Figure:
        """The losses, the largest first."""
        return figure_of(losses_chart(self._totals, self._study.units))


def measure_oee(
    runs: Tabular | PlantStudy,
    stops: Tabular | None = None,
    *,
    reasons: Mapping[str, Category] | None = None,
    machine: str = "",
    time_zone: str = "UTC",
    **reading: Unpack[ReadOptions],
) -> OeeFigures:
    """Work out OEE (availability x performance x quality), its losses, MTBF and MTTR.

    Parameters
    ----------
    runs
        A table with a row for each run or shift; or a study, which has its own stops and settings.
    stops
        A table with a row for each stop.
    reasons
        What a stop's reason means, where its words do not say: ``{"Jam": "minor", "Tool change": "setup"}``.
    machine
        The name for tables that name none.
    time_zone
        The plant's, such as "Europe/London". It matters for shifts across a change of clocks.
    **reading
        As for `read_orders`. `sheet`, `columns`, `units` and `header_row` are for the runs alone.
    """
    opened = study_given(runs)
    if opened:
        if stops is not None or reasons:
            raise InputError("A study has its own stops and reasons. Leave them out.")
        if not opened._study.has_records or opened._book is None:
            raise InputError("This study has no shift records. Enter or import some on the OEE page.")
        return OeeFigures(ledger_of(opened._study, opened._book), opened._study, ())
    for category in (reasons or {}).values():
        if category not in CATEGORIES:
            raise InputError(Problem(f"'{category}' is not a category. Choose {listed(CATEGORIES, 'or')}.", "reasons"))
    given = {"runs": GivenTable(runs, reading)}
    if stops is not None:
        given["stops"] = GivenTable(stops, _for_any_table(reading))
    study = Study.make(name="OEE", currency="", time_zone=time_zone)
    ledger, notes = _counted(given, study, machine, reasons or {})
    return OeeFigures(ledger, study, notes)


def _for_any_table(reading: ReadOptions) -> ReadOptions:
    shared = reading.copy()
    shared.pop("sheet", None)
    shared.pop("columns", None)
    shared.pop("units", None)
    shared.pop("header_row", None)
    return shared


def _counted(
    given: Mapping[str, GivenTable], study: Study, machine: str, meant: Mapping[str, Category]
) -> tuple[Ledger, list[str]]:
    runs = given["runs"].read(importing.RUN_COLUMNS, extras=True)
    stops = given["stops"].read(importing.STOP_COLUMNS, extras=True) if "stops" in given else None
    found = importing.draft(study.plant, study.time_zone, runs=runs, stops=stops, machine=machine)
    reasons = importing.meanings(found, study.plant, meant)
    proposal = importing.propose(found, study.plant, reasons)
    notes = []
    for name, table in given.items():
        outcome = getattr(proposal, name)
        table.settle(outcome.problems)
        notes += [*table.notes, *importing.understood(found, proposal, name), *map(str, outcome.notices)]
    for each in reasons:
        if not each.settled:
            notes.append(f"The reason '{each.reason}' is taken as {each.category or 'minor if short, and else other'}.")
    if proposal.log.runs.empty:
        raise InputError("No row can be used. The table needs a row for each run or shift.")
    return proposal.ledger, notes
