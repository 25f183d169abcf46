"""What was understood of an export, in sentences and tables: its columns, its order types, and the ledger of rows."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from forewarn.errors import named_rows
from forewarn.names import usual_spellings
from forewarn.orders._columns import LABELS
from forewarn.orders._dates import ROLES
from forewarn.orders._events import Events, ExportSource, Mask
from forewarn.orders._kinds import KINDS, Kind
from forewarn.orders._rules import EPOCH, Rules
from forewarn.orders._sifting import Fate, Orders
from forewarn.orders._statuses import STATES, deciding_code, state_of
from forewarn.units import counted, day_name, listed, some

_MOST_NAMED = 8
_MOST_ROWS_NAMED = 30
_SAMPLES = 3
_LONGEST_SAMPLE = 40


def when(events: Events, time: float) -> str:
    if not events.dated:
        return f"{time:,.10g}"
    day = EPOCH + timedelta(days=int(np.clip(np.floor(time), -719_000, 2_900_000)))
    return day_name(day)


def _tallied(tally: Mapping[str, int]) -> str:
    return some([f"'{name[:40]}' ({rows:,})" for name, rows in tally.items()])


def rows_named(events: Events, rows: Mask) -> str:
    """Such as ' (rows 2 and 7)'. Nothing where they are many, or would not be found among several files."""
    if not events.line or len(events.file.names) > 1 or rows.sum() > _MOST_ROWS_NAMED:
        return ""
    return f" ({named_rows(sorted({events.line[row] or 0 for row in np.flatnonzero(rows).tolist()}))})"


@dataclass(frozen=True)
class RowCount:
    """Rows read = rows counted + rows left out."""

    read: int
    counted: int
    left_out: dict[str, int]  # by reason


def ledger(events: Events, orders: Orders) -> RowCount:
    fates = orders.fates
    if any(source.lives for source in events.sources.values()):  # a row with a count stands for several lives
        _, firsts = np.unique([events.codes("file"), events.line], axis=1, return_index=True)
        fates = fates[firsts]
    totals = np.bincount(fates, minlength=len(Fate))
    left_out = Counter({fate.words: int(totals[fate]) for fate in Fate if fate > Fate.MERGED and totals[fate]})
    for source in events.sources.values():
        left_out.update(source.unread)
    used = int(totals[Fate.USED] + totals[Fate.MERGED])
    return RowCount(used + left_out.total(), used, dict(left_out.most_common()))


def ledger_sentence(found: RowCount) -> str:
    if not found.left_out:
        return f"{counted(found.read, 'row')} read, and none left out."
    reasons = "; ".join(f"{reason}: {rows:,}" for reason, rows in found.left_out.items())
    left_out = found.read - found.counted
    return f"{counted(found.read, 'row')} read: {found.counted:,} counted and {left_out:,} left out ({reasons})."


def columns(events: Events) -> list[str]:
    """For each file: the column of each field, and those passed over that may have mattered."""
    lines = []
    for file, source in events.sources.items():
        place = f" of {file}" if len(events.sources) > 1 else ""
        lines.append(f"Columns{place}: {'; '.join(_fields(source))}.")
        if source.unused:
            lines.append(f"Not used, but may matter: {some([repr(header) for header in source.unused])}.")
        if source.gaps:
            lines.append("The numbers are read as gaps between failures.")
        if source.lives:
            lines.append("Each row is read as the life of one unit, ended by a failure or a suspension.")
        lines += [note[0].upper() + note[1:] for note in source.notes]
    return lines


def _fields(source: ExportSource) -> list[str]:
    dates = [source.headers[name] for name in ("time", *ROLES) if name in source.headers]
    fields = [f"{LABELS['time'].lower()} {', else '.join(map(repr, dates))}"]
    for name, header in source.headers.items():
        if name != "time" and name not in ROLES:
            fields.append(f"{LABELS.get(name, name).lower()} {header!r}")
    if source.downtime_from:
        start, finish = source.downtime_from
        fields.append(f"downtime {finish!r} minus {start!r}, for want of a duration")
    return fields


@dataclass(frozen=True)
class OrderType:
    name: str
    spellings: tuple[str, ...]
    kind: Kind | None  # None until it is known, when it counts as 'other'
    rows: int
    cost: float | None
    samples: tuple[str, ...]  # its commonest descriptions


def order_types(events: Events, rules: Rules) -> list[OrderType]:
    """The commonest first. Spellings of one type are together, unless they were given different kinds."""
    tally = events.tally("type")
    usual = usual_spellings(tally)
    groups: dict[tuple[str, Kind | None], list[str]] = {}
    for name in tally:
        groups.setdefault((usual[name], rules.kinds.get(name)), []).append(name)
    types = events.texts("type")
    costs = events.numbers("cost").tolist()
    texts = events.texts("text" if any(events.text.names) else "mode")
    described: dict[str, Counter[str]] = {name: Counter() for name in tally}
    spent = dict.fromkeys(tally, 0.0)
    for name, cost, text in zip(types, np.nan_to_num(costs).tolist(), texts, strict=True):
        spent[name] += cost
        if text:
            described[name][text] += 1
    found = []
    for (_, kind), names in groups.items():
        samples = sum((described[name] for name in names), Counter[str]()).most_common(_SAMPLES)
        rows = sum(tally[name] for name in names)
        total = sum(spent[name] for name in names) if events.cost else None
        found.append(OrderType(names[0], tuple(names), kind, rows, total, tuple(text for text, _ in samples)))
    return sorted(found, key=lambda each: -each.rows)


def meanings(events: Events, rules: Rules) -> list[str]:
    """The order types taken for each kind of event, unless they are simply that kind's name."""
    types = order_types(events, rules)
    lines = []
    for kind in KINDS:
        tally = {each.name: each.rows for each in types if each.kind == kind}
        if set(tally) - {kind}:
            lines.append(f"Read as '{kind}': {_tallied(tally)}.")
    return lines


def open_types(events: Events, rules: Rules) -> str:
    unknown = {each.name: each.rows for each in order_types(events, rules) if each.kind is None}
    if not unknown:
        return ""
    return f"Order types of unknown meaning count as 'other', and not as failures: {_tallied(unknown)}."


def about_type(order_type: OrderType) -> str:
    """What its orders cost and say, to tell what it is."""
    parts = [] if order_type.cost is None else [f"Cost {order_type.cost:,.2f}."]
    if order_type.samples:
        parts.append(f"Such as {listed(repr(_shortened(text)) for text in order_type.samples)}.")
    return " ".join(parts)


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_SAMPLE else f"{text[: _LONGEST_SAMPLE - 1].rstrip()}…"


def type_details(events: Events, rules: Rules) -> list[str]:
    unknown = [each for each in order_types(events, rules) if each.kind is None and about_type(each)]
    return [f"'{each.name[:40]}' has {counted(each.rows, 'row')}. {about_type(each)}" for each in unknown[:_MOST_NAMED]]


def state_shown(status: str, rules: Rules) -> str | None:
    """None if the status is not known. SAP's deletion flag is shown as a cancellation."""
    state = rules.statuses.get(status) or state_of(status)
    return "cancelled" if state == "flagged" else state


@dataclass(frozen=True)
class Status:
    name: str  # of cells that list several codes, the one that decides
    spellings: tuple[str, ...]
    state: str | None
    rows: int


def status_list(events: Events, rules: Rules) -> list[Status]:
    """The commonest first."""
    tally = {name: rows for name, rows in events.tally("status").items() if name}
    groups: dict[tuple[str, str | None], list[str]] = {}
    for name in tally:
        groups.setdefault((deciding_code(name), state_shown(name, rules)), []).append(name)
    found = []
    for (code, state), names in groups.items():
        found.append(Status(code, tuple(names), state, sum(tally[name] for name in names)))
    return sorted(found, key=lambda each: -each.rows)


def statuses(events: Events, rules: Rules) -> list[str]:
    found = status_list(events, rules)
    lines = []
    for state in (*STATES[1:], None):
        own = {each.name: each.rows for each in found if each.state == state}
        if own:
            lines.append(f"Statuses read as {state or 'done, though not known'}: {_tallied(own)}.")
    if any(state_of(name) == "flagged" and name not in rules.statuses for name in events.tally("status")):
        lines.append("A deletion flag cancels only an order with no confirmation and no cost.")
    return lines


def handling(events: Events, rules: Rules, orders: Orders) -> list[str]:
    """What the sifting did, beyond what the ledger says."""
    seen, lines = orders.seen, []
    if seen["whole years"]:
        lines.append("The export is taken to cover whole calendar years, since its failures all but fill them.")
    if seen["task"]:
        lines.append(f"Tasks and sub-orders that joined their order, to make one event: {seen['task']:,}.")
    outcome = "counted as failures" if rules.heed_marks else "left as their type says"
    if seen["marked"]:
        lines.append(f"Orders of another type that are marked as a breakdown: {seen['marked']:,} ({outcome}).")
    outcome = "not counted as failures" if rules.heed_marks else "counted as failures"
    if seen["not marked"]:
        lines.append(
            f"Orders of a failure type that are not marked as a breakdown: {seen['not marked']:,} ({outcome})."
        )
    respelt = orders.machines.respelt
    if respelt:
        pairs = [f"{one!r} is {other!r}" for one, other in respelt.items()]
        lines.append(f"Names taken to be the same: {some(pairs)}.")
    nameless = orders.fates == Fate.NO_EQUIPMENT
    if nameless.any():
        lines.append(
            f"Orders with no equipment, which are no machine's: {nameless.sum():,}{rows_named(events, nameless)}."
        )
    if seen[Fate.REPEATED_ROW.words] and not rules.drop_repeats:
        lines.append(f"Rows that repeat an earlier row: {seen[Fate.REPEATED_ROW.words]:,} (kept).")
    if seen[Fate.ALSO_IN_ANOTHER_FILE.words] and not rules.drop_twins:
        lines.append(f"Events that are in two files: {seen[Fate.ALSO_IN_ANOTHER_FILE.words]:,} (kept twice).")
    return lines
