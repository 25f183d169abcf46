"""What may make the answer from an export wrong, and that only its owner can settle."""

import numpy as np

from forewarn.orders._events import Events, ExportSource
from forewarn.orders._kinds import FAILURE_WORDS, PLANNED_WORDS, PREVENTIVE_WORDS, suggested_kind
from forewarn.orders._other_tables import READING, SCHEDULED
from forewarn.orders._rules import Rules
from forewarn.orders._sifting import FAILURE, INSPECTION, Fate, Orders
from forewarn.orders.wording import open_types, rows_named, state_shown, when
from forewarn.tables import affirmed
from forewarn.units import counted, figure, listed, percent, some

ALL_COUNTED = (
    "No order type is known to mean a failure, so all are counted. Any planned work among them makes the answer wrong."
)

_MOST_OFFERED = 5  # columns
_MANY = 20  # failures
_MANY_PLANNED = 100
_MUCH = 0.2  # of the failures
_SOME = 0.05
_LOPSIDED = 0.3  # of the planned work, in one half of the period
_ALIKE = 0.05  # the failures' share may be this much higher


def cautions(events: Events, rules: Rules, orders: Orders) -> list[str]:
    notes = [
        other_table(events, rules),
        open_types(events, rules),
        _slips(events, orders),
        _stragglers(events, orders),
        _nameless(events, orders),
        _backlog(events, rules, orders) or _lopsided(events, orders),
        _routine_failures(events, orders),
        default_downtime(orders),
        _untyped(events, orders),
    ]
    return [note for note in notes if note]


def _untyped(events: Events, orders: Orders) -> str:
    if not events.dated or not orders.used(FAILURE).any():
        return ""
    headers = _possible_types(events)
    if headers:
        return (
            "No column was taken as the order type, so every order counts as a failure. "
            f"Does {headers} tell failures from planned work? If so, choose it as the order type."
        )
    if len(events.sources) == 1 and _may_hold_planned_work(*events.sources.values()):
        return "No column tells failures from planned work, so every order counts as a failure."
    return ""


def _possible_types(events: Events) -> str:
    headers = dict.fromkeys(header for source in events.sources.values() for header in source.may_sort)
    return listed([repr(header) for header in headers][:_MOST_OFFERED], "or") if headers else ""


def _slips(events: Events, orders: Orders) -> str:
    slips = orders.fates == Fate.LIKELY_MISTYPED_DATE
    if not slips.any():
        return ""
    days = listed(when(events, day) for day in np.unique(np.floor(orders.time[slips])))
    return f"Left out as a likely slip, being years from every other date: {days}{rows_named(events, slips)}."


def _stragglers(events: Events, orders: Orders) -> str:
    if not orders.seen["straggler"] or not orders.period:
        return ""
    first, last = (when(events, time) for time in orders.period)
    return (
        f"The export seems to cover {first} to {last}. Only {counted(orders.seen['straggler'], 'stray order')} "
        "fell in the long time outside that, so it is left out. If it was watched too, set the first and last day."
    )


def _nameless(events: Events, orders: Orders) -> str:
    failures = int(orders.used(FAILURE).sum())
    nameless = int(((orders.fates == Fate.NO_EQUIPMENT) & (orders.kinds == FAILURE)).sum())
    if nameless > _MUCH * (nameless + failures):
        return (
            f"{counted(nameless, 'failure')} name no equipment, so the machines' rates are too low. "
            "Fill in the names, or take the equipment from another column."
        )
    may_name = any(source.may_name for source in events.sources.values())
    if may_name and failures >= _MANY and not any(orders.machines.names):
        return "No column was taken as the equipment, so all rows count as one machine. Choose one if there is."
    return ""


def _backlog(events: Events, rules: Rules, orders: Orders) -> str:
    still_open = [name for name in events.status.names if state_shown(name, rules) == "open"]
    failed = orders.used(FAILURE)
    if failed.sum() < _MANY or events.among("status", still_open)[failed].mean() <= 1 - _MUCH:
        return ""
    return (
        "Nearly all these orders are still open, so this looks like a backlog. Without the closed orders the rate "
        "is too low, and failures seem to rise. Export the closed ones too."
    )


def _lopsided(events: Events, orders: Orders) -> str:
    """Planned work that comes and goes with the failures shows a change in the records, and not in the machines."""
    planned = orders.time[orders.is_planned & (orders.fates == Fate.USED)]
    failures = orders.time[orders.used(FAILURE)]
    if not events.dated or not orders.period or len(planned) < _MANY_PLANNED or len(failures) < _MANY:
        return ""
    middle = sum(orders.period) / 2
    for half, side in (("first", np.less), ("second", np.greater)):
        share = float(side(planned, middle).mean())
        if share < _LOPSIDED and side(failures, middle).mean() < share + _ALIKE:
            return (
                f"Only {percent(share)} of the planned work, and as few of the failures, are in the {half} half of the "
                "period. So a trend may come from the records or the size of the plant, and not from wear. If orders "
                "are missing, set the first and last day."
            )
    return ""


def routine_codes(events: Events, orders: Orders) -> dict[str, int]:
    """Work that is not preventive need not be a failure. These codes say that it is routine, for so many rows each."""
    return {name: rows for name, rows in events.tally("mode", orders.used(FAILURE)).items() if _is_routine(name)}


def _routine_failures(events: Events, orders: Orders) -> str:
    failed = orders.used(FAILURE)
    routine = routine_codes(events, orders)
    rows = sum(routine.values())
    if failed.sum() < _MANY or rows < _SOME * failed.sum():
        return ""
    return (
        f"{rows:,} of the {counted(failed.sum(), 'failure')} are coded as routine work: "
        f"{some([repr(name) for name in routine])}. If they are no breakdowns, leave out those failure modes."
    )


def _is_routine(mode: str) -> bool:
    return affirmed(mode, f"{PLANNED_WORDS}|{PREVENTIVE_WORDS}") and suggested_kind(mode) != "failure"


def default_downtime(orders: Orders) -> str:
    """Breakdowns and inspections that nearly all last the same were not timed."""
    usual = set()
    for kind in (FAILURE, INSPECTION):
        hours = orders.downtime[orders.used(kind)]
        lengths, counts = np.unique(hours[hours > 0], return_counts=True)
        if counts.sum() < _MANY or counts.max() < (1 - _MUCH) * counts.sum():
            return ""
        usual.add(float(lengths[counts.argmax()]))
    if len(usual) > 1:
        return ""
    return (
        f"Nearly every breakdown and inspection lasts exactly {figure(usual.pop())} h, which looks like a default. "
        "The best interval depends on the two stops, so enter the real ones."
    )


def _may_hold_planned_work(source: ExportSource) -> bool:
    """A list of orders with no type, in which nothing speaks of failures."""
    fields = set(source.headers)
    if source.readings or source.schedule or fields & {"event", "breakdown"}:
        return False
    if not fields & {"text", "cost", "order", "mode"}:
        return False
    return not any(affirmed(header, FAILURE_WORDS) for header in source.headers.values())


def other_table(events: Events, rules: Rules) -> str:
    """The question about a table that has no sign of being a log of failures."""
    if any(source.schedule for source in events.sources.values()) and rules.kinds.get(SCHEDULED) == "ignore":
        return (
            "These rows have only planned dates, so they look like a schedule, not failures. "
            f"If each is a failure, say that the order type '{SCHEDULED}' is one."
        )
    headers = [header for source in events.sources.values() for header in source.readings]
    if not headers or rules.kinds.get(READING) != "ignore":
        return ""
    types = _possible_types(events)
    if types:
        return (
            "No header was understood to mean the order type, perhaps because of its language. If these are work "
            f"orders, choose their columns yourself: the order type may be {types}. Until then they are taken for "
            f"readings of {some([repr(header) for header in headers])}, not failures."
        )
    return (
        f"These rows look like readings of {some([repr(header) for header in headers])}, not failures. "
        "If they are work orders, choose the column of order types. "
        f"If each is a failure, say that the order type '{READING}' is one."
    )
