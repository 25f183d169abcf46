"""One order is one event: its tasks and sub-orders join it, and a second file's copy of it counts once."""

from collections import Counter
from dataclasses import dataclass
from math import isnan

import numpy as np

from forewarn.names import match_key
from forewarn.orders._events import BLANK, Events, Floats, Mask, Whole
from forewarn.orders._machines import NO_MACHINE

_SAME_ORDER_DAYS = 120  # further apart, one number in two files is a numbering that began again


@dataclass(frozen=True, eq=False)
class Joined:
    """Each order's totals stand in its head row."""

    head: Whole  # of each row's order
    machine: Whole
    time: Floats
    count: Floats
    downtime: Floats
    cost: Floats


def _numbers(events: Events, column: str) -> list[str]:
    """Each row's order number, without the zeros that SAP pads it with."""
    keys = [match_key(name) for name in getattr(events, column).names]
    keys = ["" if key == "0" else key for key in keys]
    return [keys[code] for code in events.codes(column).tolist()]


def join_orders(events: Events, machine: Whole, live: Mask) -> Joined:
    """An order on several machines is an event on each. A task that names no machine is on that of its order."""
    amounts = [events.numbers(name) for name in ("time", "count", "downtime", "cost")]
    joined = Joined(np.arange(events.size), machine.copy(), *amounts)
    numbers = _numbers(events, "order")
    if not any(numbers):
        return joined
    groups = [rows for rows in _groups(events, numbers, joined.machine, live) if len(rows) > 1]
    costs = joined.cost.tolist()
    cost_repeats = _always_repeated(groups, numbers, costs)
    times, counts, downtimes = joined.time.tolist(), joined.count.tolist(), joined.downtime.tolist()
    files = events.texts("file")
    for rows in groups:
        head = rows[0]
        source = events.sources.get(files[head])
        joined.head[rows] = head
        joined.time[head] = min(times[row] for row in rows)
        joined.count[head] = _total(rows, numbers, counts, once=True)
        joined.cost[head] = _total(rows, numbers, costs, once=cost_repeats)
        if source and source.downtime_from:  # the tasks' spans lie inside one another
            joined.downtime[head] = np.fmax.reduce(joined.downtime[rows])
        else:
            joined.downtime[head] = _total(rows, numbers, downtimes, once=True)
    return joined


def _groups(events: Events, numbers: list[str], machine: Whole, live: Mask) -> list[list[int]]:
    """The rows of each order on each machine, with the order's own row first. Fills in `machine`."""
    files = events.codes("file").tolist()
    types = events.texts("type")
    orders = list(zip(files, numbers, strict=True))
    known = set(orders)
    parents = {}
    for order, parent in zip(orders, _numbers(events, "parent"), strict=True):
        file, number = order
        if parent and parent != number and (file, parent) in known:
            parents[order] = (file, parent)
    by_top: dict[tuple[int, str], list[int]] = {}
    for row in np.flatnonzero(live).tolist():
        if numbers[row]:
            by_top.setdefault(_top(orders[row], parents), []).append(row)
    groups: list[list[int]] = []
    for top, rows in by_top.items():
        if len(rows) == 1:
            continue
        rows.sort(key=lambda row: (types[row] == BLANK, orders[row] != top))
        usual = next((machine[row] for row in rows if machine[row] != NO_MACHINE), NO_MACHINE)
        by_machine: dict[int, list[int]] = {}
        for row in rows:
            if machine[row] == NO_MACHINE:
                machine[row] = usual
            by_machine.setdefault(int(machine[row]), []).append(row)
        groups += by_machine.values()
    return groups


def _top(order: tuple[int, str], parents: dict[tuple[int, str], tuple[int, str]]) -> tuple[int, str]:
    met = {order}
    while order in parents:
        order = parents[order]
        if order in met:  # orders that are each other's parents
            return min(met)
        met.add(order)
    return order


def _by_number(rows: list[int], numbers: list[str], values: list[float]) -> list[list[float]]:
    found: dict[str, list[float]] = {}
    for row in rows:
        if not isnan(values[row]):
            found.setdefault(numbers[row], []).append(values[row])
    return list(found.values())


def _total(rows: list[int], numbers: list[str], values: list[float], *, once: bool) -> float:
    """With `once`, a value that stands on each row of an order is the order's, and counts once."""
    parts = _by_number(rows, numbers, values)
    if not parts:
        return np.nan
    return sum(part[0] if once and len(set(part)) == 1 else sum(part) for part in parts)


def _always_repeated(groups: list[list[int]], numbers: list[str], values: list[float]) -> bool:
    """Two tasks may well cost the same. Only if they do in every order is the cost that of the whole order."""
    return all(len(set(part)) == 1 for rows in groups for part in _by_number(rows, numbers, values))


def superseded(events: Events, machine: Whole, kinds: Whole, live: Mask) -> Mask:
    """The rows of an order that a later file has too, with its newer status and cost."""
    found = np.zeros(events.size, dtype=bool)
    if len(events.file.names) == 1:
        return found
    numbers = _numbers(events, "order")
    rows = np.flatnonzero(live).tolist()
    numbered = [row for row in rows if numbers[row]]
    unnumbered = [row for row in rows if not numbers[row]]
    found[_renewed_by_number(events, machine, numbers, numbered)] = True
    found[_renewed_by_content(events, machine, kinds, unnumbered)] = True
    return found


def _renewed_by_number(events: Events, machine: Whole, numbers: list[str], rows: list[int]) -> list[int]:
    """In files that overlap, an order is the same however far its date has moved."""
    codes, time = events.codes("file"), events.numbers("time")
    spans = {file: (time[codes == file].min(), time[codes == file].max()) for file in np.unique(codes).tolist()}
    files = codes.tolist()
    newest = {(numbers[row], machine[row]): row for row in rows}
    found = []
    for row in rows:
        other = newest[numbers[row], machine[row]]
        if files[other] != files[row]:
            first, last = spans[files[row]]
            other_first, other_last = spans[files[other]]
            overlap = other_first <= last and first <= other_last
            if overlap or abs(time[other] - time[row]) < _SAME_ORDER_DAYS:
                found.append(row)
    return found


def _renewed_by_content(events: Events, machine: Whole, kinds: Whole, rows: list[int]) -> list[int]:
    """With no number, an order is known by its machine, time, kind and words. Rows pair off one for one."""
    files, texts, modes = (events.codes(column).tolist() for column in ("file", "text", "mode"))
    met: dict[tuple[object, ...], Counter[int]] = {}
    found = []
    for row in reversed(rows):
        by_file = met.setdefault((machine[row], events.time[row], kinds[row], texts[row], modes[row]), Counter())
        if by_file[files[row]] < max(by_file.values(), default=0):
            found.append(row)
        by_file[files[row]] += 1
    return found


def _sources(events: Events, machine: Whole) -> list[str]:
    """Each row's file. Files that share an order are one source, in which another number is another order.

    So are two files that each share an order with a third.
    """
    files = events.texts("file")
    first_file: dict[tuple[str, int], str] = {}
    source = {name: name for name in events.file.names}
    for number, place, file in zip(_numbers(events, "order"), machine.tolist(), files, strict=True):
        if not number:
            continue
        earlier = first_file.setdefault((number, place), file)
        kept, absorbed = source[earlier], source[file]
        if kept == absorbed:
            continue
        for name in source:
            if source[name] == absorbed:
                source[name] = kept
    return [source[file] for file in files]


def twins(events: Events, machine: Whole, kinds: Whole, live: Mask) -> Mask:
    """Rows that match, one for one, a row of another file in machine, time and mode; or in kind, if there is no mode.

    Of a failure and its replacement, the failure stays, being the first of the kinds.
    """
    found = np.zeros(events.size, dtype=bool)
    if len(events.file.names) == 1:
        return found
    files, modes = _sources(events, machine), events.texts("mode")
    met: dict[tuple[object, ...], Counter[str]] = {}
    rows = np.flatnonzero(live)
    for row in rows[np.argsort(kinds[rows], kind="stable")].tolist():
        by_file = met.setdefault((machine[row], events.time[row], modes[row] or kinds[row]), Counter())
        found[row] = by_file[files[row]] < max(by_file.values(), default=0)
        by_file[files[row]] += 1
    return found
