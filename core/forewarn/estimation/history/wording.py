"""A history in sentences and tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from forewarn.estimation.history._cautions import cautions
from forewarn.estimation.history._history import History
from forewarn.estimation.history._logs import clock_of, mean_costs, mean_downtimes, own_unit
from forewarn.estimation.history._tracks import Sifted, Track
from forewarn.orders import FAILURE, KINDS, Fate, doubts
from forewarn.orders import wording as order_words
from forewarn.orders.wording import when
from forewarn.units import Units, counted, figure, listed, percent, some

__all__ = [
    "ONE_ASSET",
    "asset_rows",
    "cautions",
    "counted",
    "event_rows",
    "facts",
    "file_rows",
    "handling",
    "ledger",
    "mean_rows",
    "question",
    "summary",
    "truth",
    "understood",
]

ONE_ASSET = "The machine"  # where the file names none


def _period(history: History, sifted: Sifted) -> tuple[str, str]:
    first = min(track.watch.start for track in sifted.tracks)
    last = max(track.watch.end for track in sifted.tracks)
    if history.events.dated and not sifted.dates_only and history.rules.until:
        last -= 1e-6  # the last day ends at the next midnight
    return when(history.events, first), when(history.events, max(first, last))


def summary(history: History, sifted: Sifted) -> str:
    pooled = history.pooled
    if pooled:
        cycles = f"{counted(len(pooled.cycles), 'inspection cycle')} of {figure(sum(pooled.cycles))} days in all"
        return f"{counted(sum(pooled.failures), 'failure')} in {cycles}. Only totals by day since inspection are known."
    tracks = sifted.tracks
    if not tracks:
        return "No event is in use."
    parts = [
        counted(sum(each.counts.sum() for each in tracks), "failure"),
        counted(sum(len(each.inspections) for each in tracks), "inspection"),
    ]
    if any(np.isfinite(each.found).any() for each in tracks):
        parts.append(f"{counted(sum(np.nansum(each.found) for each in tracks), 'defect')} found")
    first, last = _period(history, sifted)
    unit = "" if history.events.dated else f" {history.time_unit or ''}".rstrip()
    machines = counted(len({each.name for each in tracks}), "machine")
    return f"{listed(parts)} on {machines}, from {first} to {last}{unit}."


def truth(history: History) -> str:
    true = history.truth
    if true is None:
        return ""
    return (
        f"The true values are {figure(true.defect_rate)} defects a day, a mean warning of {figure(true.mean_delay)} "
        f"days, and {percent(true.detection_probability)} of defects found by an inspection."
    )


def ledger(history: History, sifted: Sifted) -> str:
    return order_words.ledger_sentence(order_words.ledger(history.events, sifted.orders))


def understood(history: History, sifted: Sifted) -> list[str]:
    """How the files were read, to be said before any answer."""
    events, rules = history.events, history.rules
    return [
        *order_words.columns(events),
        *order_words.meanings(events, rules),
        *order_words.statuses(events, rules),
        ledger(history, sifted),
        summary(history, sifted),
    ]


def facts(history: History, sifted: Sifted) -> dict[str, Any]:
    """The same for a script."""
    rows = order_words.ledger(history.events, sifted.orders)
    return {
        "columns": {file: source.headers for file, source in history.events.sources.items()},
        "rows_read": rows.read,
        "rows_counted": rows.counted,
        "left_out": rows.left_out,
        "machines": len({track.name for track in sifted.tracks}),
        "failures": int(sum(track.counts.sum() for track in sifted.tracks)),
        "inspections": sum(len(track.inspections) for track in sifted.tracks),
    }


def handling(history: History, sifted: Sifted, *, ages: bool = False) -> list[str]:
    """All that the rules did. `ages` is for a trend, where finds play no part and numbers count from 0."""
    rules, seen = history.rules, sifted.seen
    notes = [
        ("same day", "Further failures of a machine on one day", "merged" if rules.merge_same_day else "each counted"),
        ("idle day", "Events on a day that is not worked", "placed at the end of the last working day"),
    ]
    if not ages:
        nothing_found = "found none" if rules.no_order_no_find else "not recorded"
        notes += [
            ("same-time inspections", "Further inspections of a machine at one time", "merged, with their finds added"),
            ("attached", "Orders for a defect found", "each goes with the last inspection up to its date"),
            ("no order", "Inspections with no defect order", nothing_found),
            ("finds not recorded", "Inspections with a blank count", "finds not recorded, which is not the same as 0"),
        ]
    if not ages and sifted.dates_only:
        early = "before" if rules.failure_first else "after"
        notes.append(("on an inspection day", "Failures on the day of an inspection", f"taken to be {early} it"))
    return [
        *order_words.handling(history.events, rules, sifted.orders),
        *_watching(history, sifted, ages=ages),
        *(f"{what}: {seen[name]:,} ({outcome})." for name, what, outcome in notes if seen[name]),
    ]


def _watching(history: History, sifted: Sifted, *, ages: bool) -> list[str]:
    """When machines are taken to have been watched, where no row and no choice says."""
    events = history.events
    watches = [(track.name, track.watch) for track in sifted.tracks]
    lines = []
    if any(watch.end_by == "export" or (watch.start_by == "export" and not ages) for _, watch in watches):
        who = "Each machine is" if len(watches) > 1 else "The machine is"
        lines.append(f"{who} taken to be watched over the whole period of the export, where no row says otherwise.")
    if not events.dated:
        closing = sum(watch.end_by == "own" for _, watch in watches)
        if closing and not any(source.lives for source in events.sources.values()):
            lines.append(f"Machines with no end row: {closing:,} (the records end at the last event).")
        if not ages and any(watch.opening for _, watch in watches):
            lines.append("With no start row, the records start at the first event, which is not itself counted.")
        return lines
    arrived = [f"{name} on {when(events, watch.start)}" for name, watch in watches if watch.start_by == "own"]
    left = [f"{name} on {when(events, watch.end)}" for name, watch in watches if watch.end_by == "own"]
    if arrived:
        lines.append(f"Taken to have arrived, after too long a silence for chance: {some(arrived)}.")
    if left:
        lines.append(f"Taken to have left, before too long a silence for chance: {some(left)}.")
    return lines


def question(history: History, sifted: Sifted) -> str:
    """Why no row is a failure, if the user can put that right. Empty otherwise."""
    if not history.events.size or (sifted.orders.kinds == FAILURE).any():
        return ""
    asked = doubts.other_table(history.events, history.rules)
    if asked:
        return asked
    types = order_words.order_types(history.events, history.rules)
    names = some([f"'{each.name[:40]}' ({each.rows:,})" for each in types])
    return f"No order type is known to mean a failure. Say which of these does: {names}."


def asset_rows(history: History, sifted: Sifted) -> list[list[str]]:
    events, unit = history.events, own_unit(history) or "time"
    rows = [["Machine", "Orders", "Failures", "Inspections", "Defects found", "From", "To", unit.capitalize()]]
    for track in sorted(sifted.tracks, key=_name_order):
        watch = track.watch
        finds = f"{np.nansum(track.found):,.0f}" if np.isfinite(track.found).any() else "not recorded"
        numbers = [f"{each:,.0f}" for each in (len(watch.rows), track.counts.sum(), len(track.inspections))]
        span = figure(float(clock_of(history, watch, sifted)(watch.end)))
        rows.append(
            [track.name or ONE_ASSET, *numbers, finds, when(events, watch.start), when(events, watch.end), span]
        )
    return rows


def _name_order(track: Track) -> tuple[int, str]:
    """Machines that are only numbered come last, with 9 before 10."""
    digits = len(track.name) if track.name.isdigit() else 0
    return digits, track.name


def file_rows(history: History) -> list[list[str]]:
    events = history.events
    rows = [["File", "Rows", "From", "To"]]
    time, files = events.numbers("time"), events.codes("file")
    for code in np.unique(files):
        own = time[files == code]
        rows.append([events.file.names[code], f"{len(own):,}", when(events, own.min()), when(events, own.max())])
    return rows


def mean_rows(history: History, units: Units) -> list[list[str]]:
    """Only the header, if the records have neither downtimes nor costs."""
    hours = history.events.dated or history.time_unit or history.pooled
    downtimes = mean_downtimes(history, "hours" if hours else None)
    costs = mean_costs(history)
    rows = [["Mean for each", f"Downtime ({'hours' if hours else units.time})", "Cost, as in the file"]]
    for name, label in (("failure", "Failure"), ("inspection", "Inspection"), ("repair", "Defect found")):
        downtime, cost = getattr(downtimes, name), getattr(costs, name)
        if (downtime, cost) != (None, None):
            rows.append([label, figure(downtime), figure(cost)])
    return rows


def event_rows(history: History, sifted: Sifted) -> dict[str, list[object]]:
    """Every row and what became of it, by column. Columns that are wholly blank are left out."""
    events = history.events
    time = events.numbers("time")
    outcomes = [fate.words for fate in Fate]
    times: Sequence[object] = events.time
    title = f"Time ({history.time_unit})" if history.time_unit else "Time"
    if events.dated:
        stamps = np.round(time * 86_400).astype(np.int64).astype("datetime64[s]")
        times = [str(each).replace("T", " ").removesuffix(" 00:00:00") for each in stamps]
        title = "Date"
    columns = {
        title: times,
        "Equipment": events.texts("asset"),
        "Order": events.texts("order"),
        "Order type": events.texts("type"),
        "Status": events.texts("status"),
        "Counts as": [KINDS[kind] for kind in sifted.orders.kinds],
        "Outcome": [outcomes[fate] for fate in sifted.orders.fates],
        "Count": events.count,
        "Downtime (h)": events.downtime,
        "Failure mode": events.texts("mode"),
        "Description": events.texts("text"),
        "Cost": events.cost,
        "File": events.texts("file"),
        "Row": events.line,
    }
    return {name: list(cells) for name, cells in columns.items() if any(cell not in ("", None) for cell in cells)}
