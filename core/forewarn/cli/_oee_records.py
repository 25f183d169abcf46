"""Shift and stop records on the command line: from a study, or from up to three tables."""

import re
from collections.abc import Sequence
from pathlib import Path

from forewarn.cli._common import TableOptions, notice
from forewarn.errors import InputError, about
from forewarn.tables import Column, Table
from forewarn.tpm import importing
from forewarn.tpm import oee as model
from forewarn.tpm.oee import Category, Ledger, Plant, wording
from forewarn.units import Units

Files = dict[str, tuple[Path, TableOptions]]  # "runs", and perhaps "stops" and "products"

_REMEDIES = {
    "column": "Use --{table}column FIELD=HEADER.",
    "machine": "Use --{table}column machine=HEADER, or --machine NAME.",
    "runs": "Give it with --stops, beside a table of the shifts that were planned.",
    "running states": "Use --running STATE.",
}


def from_study(
    content: bytes, zone: str | None, meant: dict[str, Category], changes: dict[str, float]
) -> tuple[Ledger, Plant, Units]:
    from forewarn.study import load_study_and_records  # a table needs none of the other methods

    study, book = load_study_and_records(content)
    if not study.has_records:
        raise InputError("This study has no shift records. Enter or import some on the OEE page.")
    unknown = meant.keys() - set(book.log.stops["reason"].unique())
    if unknown:
        raise InputError(f"--reason: no stop has the reason '{min(unknown)}'. Check the spelling.")
    plant = study.plant.but(reasons=study.plant.reasons | meant, **changes)
    try:
        ledger = model.ledger(book.log, plant, zone or study.time_zone)
    except InputError as error:
        raise InputError(*wording.faults(book.log, error.problems)) from None
    return ledger, plant, study.units


def draft(files: Files, plant: Plant, zone: str, machine: str, running: Sequence[str]) -> importing.ImportDraft:
    columns = {"runs": importing.RUN_COLUMNS, "stops": importing.STOP_COLUMNS, "products": importing.PRODUCT_COLUMNS}
    tables = {name: _read(name, path, options, columns[name]) for name, (path, options) in files.items()}
    try:
        return importing.draft(plant, zone, machine=machine, first_day=None, running=running, **tables)
    except importing.TableError as error:
        path, _ = files[error.table]
        prefix = "" if error.table == "runs" else f"{error.table}-"
        remedy = _REMEDIES[error.lacks].format(table=prefix)
        raise InputError(f"{path}: {error} {remedy}") from None


def counted(
    files: Files, found: importing.ImportDraft, plant: Plant, meant: dict[str, Category], keep_repeats: bool
) -> Ledger:
    reasons = importing.meanings(found, plant, meant)
    proposal = importing.propose(found, plant, reasons, keep_repeats=keep_repeats)
    for name, (path, _) in files.items():
        notice(*(f"{path}: {line}" for line in importing.understood(found, proposal, name)))
    _notice_guesses(reasons)
    for name, (path, options) in files.items():
        outcome = found.products if name == "products" else getattr(proposal, name)
        for each in outcome.notices:
            notice(f"{path}: {each}")
        with about(path):
            options.settle(path, outcome.problems)
    if proposal.log.runs.empty:
        path, _ = files["runs"]
        raise InputError(f"{path}: No row can be used. The table needs a row for each run or shift.")
    return proposal.ledger


def _notice_guesses(reasons: Sequence[importing.Meaning]) -> None:
    guessed = [f"{each.reason}={each.category}" for each in reasons if each.category and not each.settled]
    if guessed:
        notice(f"Taken from their words: {_with_semicolons(guessed)}. Correct with --reason REASON=CATEGORY.")
    unknown = [each.reason for each in reasons if not each.category]
    if unknown:
        notice(f"Counted as minor if short, and else as other: {_with_semicolons(unknown)}. Correct with --reason too.")


def _with_semicolons(words: Sequence[str], most: int = 20) -> str:
    """A reason may have a comma, or an 'and', of its own."""
    more = f" and {len(words) - most:,} more" if len(words) > most else ""
    return "; ".join(words[:most]) + more


def _read(name: str, path: Path, options: TableOptions, columns: Sequence[Column]) -> Table:
    try:
        with about(path):
            return options.read(path, columns, extras=name != "products")
    except InputError as error:
        if name == "runs":
            raise
        # The reader's remedies name the options of the first table.
        said = (re.sub(r"Use --(column|unit)", rf"Use --{name}-\1", str(each)) for each in error.problems)
        raise InputError(*said) from None
