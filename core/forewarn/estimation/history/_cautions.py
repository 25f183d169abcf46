"""What in a history could mislead whoever fits a model to it."""

import numpy as np

from forewarn.estimation.history._alike import unlike
from forewarn.estimation.history._history import History
from forewarn.estimation.history._logs import event_logs, own_unit
from forewarn.estimation.history._tracks import Sifted
from forewarn.orders import BY_CHANCE, FAILURE, doubts
from forewarn.orders.wording import when
from forewarn.units import counted, figure

_LONG_GAP = 0.1  # of the whole period
_MANY_LONERS = 0.1  # of the machines, with one failure each


def cautions(history: History, sifted: Sifted) -> list[str]:
    notes = doubts.cautions(history.events, history.rules, sifted.orders)
    notes += [_files_differ(history, sifted), _machines_differ(history), _only_the_failed(history, sifted)]
    notes.append(_inspections_came_first(history, sifted))
    return [note for note in notes if note]


def _files_differ(history: History, sifted: Sifted) -> str:
    events, orders = history.events, sifted.orders
    if len(events.file.names) < 2 or not orders.period or not events.dated:
        return ""
    first, last = orders.period
    files, failed = events.codes("file"), orders.used(FAILURE)
    spans = sorted((orders.time[files == each].min(), orders.time[files == each].max()) for each in set(files[failed]))
    reached = first
    for start, end in spans:
        if start - reached > max(_LONG_GAP * (last - first), 10 * (last - first) / failed.sum()):
            return (
                f"No file covers {when(events, reached)} to {when(events, start)}, "
                "which counts as time with no failure. Add that period's orders, or set the first or last day."
            )
        reached = max(reached, end)
    is_period_chosen = history.rules.since and history.rules.until
    if spans and not is_period_chosen and np.ptp(orders.time) > (1 + _LONG_GAP) * (last - first):
        return (
            f"The files cover different periods. Failures are listed from {when(events, first)} to "
            f"{when(events, last)}, so only that period is used."
        )
    return ""


def _machines_differ(history: History) -> str:
    lives = any(source.lives for source in history.events.sources.values())
    found = None if lives else unlike(event_logs(history))
    if found is None:
        return ""
    least, low = found.lowest
    most, high = found.highest
    least, most = (f"machine {name}" if name.isdecimal() else name for name in (least, most))
    unit = (own_unit(history) or "unit of time").removesuffix("s")
    return (
        f"The machines differ by more than chance: from {figure(low, 2)} failures per {unit} on {least} to "
        f"{figure(high, 2)} on {most}. Taken together they describe none of them, so pick like machines."
    )


def _inspections_came_first(history: History, sifted: Sifted) -> str:
    """Failures are likeliest just before an inspection. If its day has hardly any, they came after it."""
    from scipy.special import pdtr

    if not sifted.dates_only or not history.rules.failure_first or not sifted.seen["on an inspection day"]:
        return ""
    days = [track.watch.end - track.watch.start + 1 for track in sifted.tracks]
    rates = np.array([len(track.failures) for track in sifted.tracks]) / days
    expected = float(rates @ [len(track.inspections) for track in sifted.tracks])
    seen = sifted.seen["on an inspection day"]
    if pdtr(seen, expected) > BY_CHANCE:
        return ""
    return (
        f"Only {counted(seen, 'failure')} fell on the day of an inspection, against about {expected:.0f} by chance. "
        "Inspections seem to come first in the day: say so, or the fit will be off."
    )


def _only_the_failed(history: History, sifted: Sifted) -> str:
    """Where many machines fail just once, others will not have failed at all."""
    counts = np.array([track.counts.sum() for track in sifted.tracks])
    only_failures = (sifted.orders.kinds[sifted.orders.happened] == FAILURE).all()
    if not history.events.dated or not only_failures or (counts == 1).sum() < max(3, _MANY_LONERS * len(counts)):
        return ""
    return (
        "The file lists only machines that failed. If others like them never did, the true rate is lower: "
        "export all their orders, or add an end row for each."
    )
