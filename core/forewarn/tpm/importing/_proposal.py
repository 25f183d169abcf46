"""What an import would do: the records to add and replace, the plant afterwards, and the fate of every row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from forewarn.errors import InputError, Problem
from forewarn.tables import name_key
from forewarn.tpm.importing._draft import ImportDraft
from forewarn.tpm.importing._matching import Ids, Matches, differences, fingerprints, new_in
from forewarn.tpm.importing._planned_stops import count_planned_stops_once, heed_planned_flag
from forewarn.tpm.importing._reasons import Meaning
from forewarn.tpm.importing._rows import DAY, Rows, lines_named
from forewarn.tpm.importing._stop_words import as_category
from forewarn.tpm.oee import CATEGORIES, Fault, Ledger, Log, Machine, Plant, Product, ledger, respelt
from forewarn.units import first_few, listed

_TABLES = ("runs", "stops")
_MOST_COMPARED = 50


@dataclass(frozen=True, eq=False)
class ImportOutcome:
    """For one table: the line number of each record, by what becomes of it."""

    added: Ids
    changed: Ids  # these differ from a stored record
    skipped: Ids  # these are stored already, or repeat an earlier row
    left_out: dict[str, int]  # how many rows, by the reason
    repeats: bool  # some rows of the file are identical
    problems: tuple[Problem, ...]
    notices: tuple[Problem, ...]


@dataclass(frozen=True, eq=False)
class ImportProposal:
    log: Log  # to add
    replacing: list[int]  # ids of the stored runs and stops that go
    plant: Plant
    runs: ImportOutcome
    stops: ImportOutcome
    differences: list[list[str]]  # the first that the changed rows have from the stored ones, with a header
    ledger: Ledger  # of all the records afterwards; incoming ones have negative ids


def propose(
    found: ImportDraft,
    plant: Plant,
    reasons: Sequence[Meaning],
    existing: Log | None = None,
    *,
    update: bool = True,
    keep_repeats: bool = False,
) -> ImportProposal:
    """Rows that the calculation would refuse, alone or beside the stored ones, are left out and listed."""
    existing = respelt(existing or Log.of(), plant)
    parts = {name: _copy(getattr(found, name)) for name in _TABLES}
    meant = {each.reason: each.category for each in reasons}
    plant = plant.but(reasons={word: kind for word, kind in (plant.reasons | meant).items() if kind})
    _categorise(parts["stops"], plant.reasons)
    count_planned_stops_once(parts["runs"], parts["stops"], plant.reasons)
    # Counting down from -1, an id tells an incoming row from a stored one, and gives its place.
    incoming = Log.of(*(rows.frame.assign(id=-1 - np.arange(len(rows.frame))) for rows in parts.values()))
    repeats = {name: _repeats(parts[name], getattr(incoming, name), name, keep_repeats) for name in _TABLES}
    incoming = _without(incoming, repeats)
    novelty = new_in(existing, incoming)
    matches: dict[str, Matches] = {name: getattr(novelty, name) for name in _TABLES}
    differing = _difference_rows(existing, incoming, matches, parts)
    skipped = {name: each.same if update else np.append(each.same, each.changed) for name, each in matches.items()}
    incoming = _without(incoming, skipped)
    while True:
        gone = {}
        for name, each in matches.items():
            is_still_coming = np.isin(each.changed, getattr(incoming, name)["id"])
            gone[name] = each.replaced[is_still_coming]
        grown = _grown(plant, found, incoming)
        try:
            counted = ledger(_joined(incoming, _without(existing, gone)), grown, found.zone)
            break
        except InputError as error:
            incoming = _without(incoming, _blame(error, parts, incoming, existing))

    outside = counted.outside[counted.outside["id"] < 0]
    parts["stops"].note(
        f"{outside['minutes'].sum():,.0f} minutes of stops lie in no shift, and do not count unless one is added",
        _lines(parts["stops"], outside["id"]),
    )
    runs = _outcome(parts["runs"], matches["runs"], incoming.runs, repeats["runs"])
    stops = _outcome(parts["stops"], matches["stops"], incoming.stops, repeats["stops"])
    log = Log(*(rows.assign(id=-rows["id"]) for rows in (incoming.runs, incoming.stops)))
    replacing = [*gone["runs"].tolist(), *gone["stops"].tolist()]
    counted = replace(counted, dated=not found.undated)
    return ImportProposal(log, replacing, grown, runs, stops, differing, counted)


def _difference_rows(
    existing: Log, incoming: Log, matches: Mapping[str, Matches], parts: Mapping[str, Rows]
) -> list[list[str]]:
    rows = [["Record", "Column", "Stored", "In the file"]]
    for name, found in matches.items():
        changed, replaced = found.changed[:_MOST_COMPARED], found.replaced[:_MOST_COMPARED]
        old = getattr(existing, name).set_index("id", drop=False).loc[replaced]
        new = getattr(incoming, name).set_index("id", drop=False).loc[changed]
        lines = _lines(parts[name], changed)
        for place, column, stored, filed in differences(old, new):
            record = f"{name.capitalize()}, row {lines[place]}: {old['machine'].iloc[place]}"
            rows.append([record, parts[name].header(column) or column, _shown(stored), _shown(filed)])
    return rows


def _shown(value: Any) -> str:
    if pd.isna(value) or value == "":
        return "Blank"
    return f"{value:,.10g}" if isinstance(value, float) else str(value).removesuffix(":00")


def outcome_rows(proposal: ImportProposal) -> list[list[str]]:
    def told(lines: Any) -> str:
        return f"{len(lines):,} ({lines_named(lines, 3)})" if len(lines) else "0"

    rows = [["Records", "New", "Changed", "Skipped as duplicates", "Left out"]]
    for name, each in (("Runs", proposal.runs), ("Stops", proposal.stops)):
        fates: tuple[Any, ...] = (
            each.added,
            each.changed,
            each.skipped,
            sorted({problem.row or 0 for problem in each.problems}),
        )
        if any(len(lines) for lines in fates):
            rows.append([name, *map(told, fates)])
    return rows


def additions(before: Plant, after: Plant) -> list[str]:
    said = []
    for kind in ("machines", "products"):
        known = {each.name for each in getattr(before, kind)}
        new = [each.name for each in getattr(after, kind) if each.name not in known]
        if new:
            said.append(f"New {kind}: {listed(first_few(new, 8))}.")
    return said


def _copy(rows: Rows) -> Rows:
    return replace(rows, frame=rows.frame.copy(deep=False), problems=[*rows.problems], notices=[*rows.notices])


def _lines(rows: Rows, ids: Any) -> Ids:
    return np.asarray(rows.frame.index.to_numpy()[-1 - np.asarray(ids, np.int64)], np.int64)


def _categorise(rows: Rows, reasons: Mapping[str, str]) -> None:
    """The plant's own word for a category serves as the reason if there is none, so it follows a later change."""
    given, reason = rows.text("category"), rows.text("reason")
    words = [word for word in given.unique() if word]
    kinds = given.map({"": "", **{word: as_category(word) or reasons.get(word) for word in words}})
    own = given.isin([word for word in words if not as_category(word)]) & (reason == "")
    # A column of the plant's own, such as 'Type', need not hold categories; and a reason can stand in for one.
    strict = own & (name_key(rows.header("category") or "") == "category")
    kinds = kinds.mask(kinds.isna() & ~strict, "")
    remedy = f"Say which loss it is, or enter {listed(CATEGORIES, 'or')}."
    for line, word in zip(given.index[kinds.isna()], given[kinds.isna()], strict=True):
        rows.problems.append(Problem(f"'{word[:40]}' is not a category. {remedy}", rows.header("category"), line))
    rows.frame["reason"] = reason.mask(own, given)
    rows.frame["category"] = kinds.mask(own, "")
    rows.frame = rows.frame[kinds.notna().to_numpy()]
    heed_planned_flag(rows, reasons)


def _repeats(rows: Rows, records: pd.DataFrame, table: str, keep: bool) -> Ids:
    """Two jams of five minutes in one shift are likely; two equal runs, or stops at one instant, are not."""
    repeated = pd.Series(fingerprints(records)).duplicated().to_numpy()
    if table == "runs" and rows.has("batch"):
        repeated = repeated & rows.text("batch").duplicated().to_numpy()
    if "other_cells" in rows.frame:  # summaries that differ in an unused column, such as the operator, are no copies
        repeated = repeated & (records["start"].notna().to_numpy() | rows.frame.duplicated().to_numpy())
    dropped = repeated & (records["start"].notna().to_numpy() if table == "stops" else not keep)
    rows.note("A row that repeats an earlier one exactly is counted once", _lines(rows, records["id"][dropped]))
    kept = _lines(rows, records["id"][repeated & ~dropped])
    rows.note("A row that repeats an earlier one exactly is counted too; delete it if it is a copy", kept)
    return records["id"].to_numpy()[dropped]


def _without(log: Log, ids: Mapping[str, Any]) -> Log:
    def kept(rows: pd.DataFrame, gone: Any) -> pd.DataFrame:
        return rows[~rows["id"].isin(gone)].reset_index(drop=True) if len(gone) else rows

    return Log(kept(log.runs, ids["runs"]), kept(log.stops, ids["stops"]))


def _joined(first: Log, second: Log) -> Log:
    if second.empty:
        return first
    return Log.of(pd.concat([first.runs, second.runs]), pd.concat([first.stops, second.stops]))


def _blame(error: InputError, parts: Mapping[str, Rows], incoming: Log, existing: Log) -> dict[str, list[int]]:
    """The incoming rows to leave out. A stored shift is put right by leaving out what was added to it."""
    faults = [fault for fault in error.problems if isinstance(fault, Fault) and fault.row is not None]
    blamed = [fault for fault in faults if (fault.row or 0) < 0]
    of_stored_shifts = [] if blamed else [fault for fault in faults if fault.table == "runs"]
    for fault in of_stored_shifts:
        for shift in existing.runs[existing.runs["id"] == fault.row].itertuples():
            table, ids = _added_to(shift, incoming)
            message = f"With the shift already recorded for {shift.date:%Y-%m-%d}: {fault.message}"
            blamed += (replace(fault, message=message, field=None, row=row, table=table) for row in ids)
    if not blamed:
        raise InputError(f"The stored records have a fault. Correct it first: {error.problems[0].message}") from None
    left_out: dict[str, list[int]] = {name: [] for name in _TABLES}
    for fault in blamed:
        rows = parts[fault.table]
        row = fault.row or 0
        rows.problems.append(Problem(fault.message, rows.header(fault.field), int(rows.frame.index[-1 - row])))
        left_out[fault.table].append(row)
    return left_out


def _added_to(shift: Any, incoming: Log) -> tuple[Any, list[int]]:
    for roughly in (False, True):  # roughly, for a shift whose clock times come from its pattern
        for table in _TABLES:
            rows = getattr(incoming, table)
            rows = rows[rows["machine"] == shift.machine]
            if roughly:
                near = (rows["date"].fillna(rows["start"].dt.normalize()) - shift.date).abs() <= DAY
            else:
                near = (rows["start"] < shift.end) & (rows["end"].fillna(rows["start"]) > shift.start)
                near |= rows["start"].isna() & (rows["date"] == shift.date) & rows["shift"].isin(["", shift.shift])
            if near.any():
                return table, rows.loc[near, "id"].tolist()
    return "runs", []


def _outcome(rows: Rows, matches: Matches, kept: pd.DataFrame, repeats: Ids) -> ImportOutcome:
    refused = [problem.row or 0 for problem in rows.problems]
    changed = _lines(rows, matches.changed)
    return ImportOutcome(
        added=_lines(rows, matches.new[np.isin(matches.new, kept["id"])]),
        changed=changed[np.isin(matches.changed, kept["id"]) | ~np.isin(changed, refused)],
        skipped=_lines(rows, np.append(matches.same, repeats)),
        left_out={
            "that cannot be used": len(set(refused)),
            "that repeat an earlier row": len(repeats),
            "that are stored already": len(matches.same),
            **rows.set_aside,
        },
        repeats=bool(len(repeats)) or len(np.unique(fingerprints(kept))) < len(kept),
        problems=tuple(sorted(dict.fromkeys(rows.problems), key=lambda problem: problem.row or 0)),
        notices=tuple(rows.notices),
    )


def _grown(plant: Plant, found: ImportDraft, incoming: Log) -> Plant:
    """With the new machines and products. What the plant already says stands, unless a table of products differs."""
    lines: dict[str, str] = {}
    for rows in (found.stops, found.runs):
        if rows.has("line"):
            lines |= rows.frame[["machine", "line"]].dropna().drop_duplicates("machine").to_numpy().tolist()
    machines = {each.name: each for each in plant.machines}
    for name in filter(None, [*incoming.runs["machine"].unique(), *incoming.stops["machine"].unique()]):
        machine = machines.get(name) or Machine.make(name=name)
        machines[name] = machine.but(line=machine.line or lines.get(name, ""))

    products = {each.name: each for each in plant.products}
    cycles = incoming.runs.groupby("product", observed=True)["ideal_cycle_s"].agg(["min", "max"])
    for name, shortest, longest in cycles.itertuples():
        if name and name not in products:
            products[name] = Product.make(name=name, ideal_cycle_s=shortest if 0 < shortest == longest else None)
    listing = found.products
    per_batch = listing.number("ideal_minutes") * (np.nan if found.runs.has("total", "good") else 60)
    for name, cycle in zip(listing.text("product"), listing.number("ideal_cycle_s").fillna(per_batch), strict=True):
        if cycle > 0:
            product = products.get(name) or Product.make(name=name)
            products[name] = product.but(ideal_cycle_s=cycle)
    return plant.but(machines=tuple(machines.values()), products=tuple(products.values()))
