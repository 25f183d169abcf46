"""OEE in sentences and tables, for pages, commands and reports."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from forewarn.errors import Problem
from forewarn.tpm.oee._analysis import BeforeAndAfter, Breakdowns, Reason, failure_classes
from forewarn.tpm.oee._checks import Fault
from forewarn.tpm.oee._log import Log
from forewarn.tpm.oee._plant import LOSSES
from forewarn.tpm.oee._table_wording import breakdown_rows as breakdown_rows
from forewarn.tpm.oee._table_wording import change_rows as change_rows
from forewarn.tpm.oee._table_wording import group_rows as group_rows
from forewarn.tpm.oee._table_wording import known_losses as known_losses
from forewarn.tpm.oee._table_wording import loss_rows as loss_rows
from forewarn.tpm.oee._table_wording import reason_rows as reason_rows
from forewarn.tpm.oee._table_wording import summary_rows as summary_rows
from forewarn.tpm.oee._totals import Totals
from forewarn.tpm.oee._words import FACTORS as FACTORS
from forewarn.tpm.oee._words import STOPS as STOPS
from forewarn.tpm.oee._words import group_name as group_name
from forewarn.tpm.oee._words import hours as hours
from forewarn.tpm.oee._words import hours_in_words, points, span
from forewarn.tpm.oee._words import reason_name as reason_name
from forewarn.units import Units, day_name, listed, percent


def period_name(first: date, last: date) -> str:
    return day_name(first) if first == last else f"{day_name(first)} to {day_name(last)}"


def headline(found: Totals, target: float) -> str:
    if not found.records:
        return "No shifts match these choices."
    if found.availability is None:
        if found.untimed:
            return f"OEE is unknown for these runs. Quality is {percent(found.quality)}."
        return "No production was scheduled, so there is no OEE."
    if found.oee is None:
        bound = "" if found.over_speed else f", so OEE is at most {percent(found.oee_at_most)}"
        also = ""
        if found.performance is not None:
            also = f" and performance {percent(found.performance)}"
        elif found.quality is not None:
            also = f" and quality {percent(found.quality)}"
        return f"Availability is {percent(found.availability)}{also}{bound}."
    gap = found.oee - target
    direction = "above" if gap > 0 else "below"
    side = f"{points(abs(gap))} {direction}" if round(gap, 3) else "on"
    return f"OEE is {percent(found.oee)}, {side} the {percent(target)} target."


def largest(found: Totals, units: Units) -> str:
    loss = max(LOSSES, key=lambda each: found.loss_min[each])
    if found.loss_min[loss] <= 0:
        return ""
    which = "largest known" if found.incomplete else "largest"
    first = f"The {which} loss is {LOSSES[loss].lower()}: {hours_in_words(found.loss_min[loss])}"
    if not found.loss_money or found.unpriced:
        return f"{first}."
    together = units.money(sum(found.loss_money.values()))
    return f"{first}, worth {units.money(found.loss_money[loss])}. All the losses together are worth {together}."


def cautions(found: Totals, outside: tuple[int, float] = (0, 0.0)) -> list[str]:
    """What is missing or doubtful. `outside` is from `outside_shifts`."""
    return [*_gaps(found), *_doubts(found, *outside)]


def _gaps(found: Totals) -> Iterator[str]:
    for count, factor, lacking in (
        (found.unrated, "performance", "the output or the ideal cycle time"),
        (found.unchecked, "quality", "a count of rejects"),
    ):
        if count and getattr(found, factor) is None:
            yield f"{FACTORS[factor]} is unknown: the records lack {lacking}. Add that to get OEE."
        elif count:
            yield f"{_in_records(count, found)}: {lacking} is missing. {FACTORS[factor]} comes from the rest."
    if found.untimed:
        yield (
            f"{_in_records(found.untimed, found)}: the product shared its shift with another "
            "and has no times of its own. Those runs count towards output and quality only."
        )
    if found.uncounted:
        yield f"{_in_records(found.uncounted, found)}: breakdowns were not counted. MTBF and MTTR leave those out."


def _doubts(found: Totals, stops: int, minutes: float) -> Iterator[str]:
    if found.over_speed:
        yield (
            f"{_in_records(found.too_fast, found)}: performance is over 100%, and is not capped. "
            "Check the ideal cycle time, the counts and the stops."
        )
    if stops:
        which = "1 stop lies" if stops == 1 else f"{stops:,} stops lie"
        time = hours_in_words(minutes)
        yield f"{which} wholly or partly outside the recorded shifts. That time, {time}, is not counted."


def faults(log: Log, problems: Sequence[Problem], most: int = 5) -> list[str]:
    """Refusals of stored records, each placed by its machine and day: ids mean nothing to a reader."""
    said = []
    for problem in problems[:most]:
        of_stop = isinstance(problem, Fault) and problem.table == "stops"
        rows = log.stops if of_stop else log.runs
        place = ""
        for row in rows[rows["id"] == problem.row].to_dict("records"):
            days = [day_name(row[name]) for name in ("date", "start") if row[name] == row[name]]  # NaT equals nothing
            place = f"{'Stop' if of_stop else 'Shift'} of {', '.join([row['machine'], *days[:1]])}: "
        said.append(place + problem.message)
    if len(problems) > most:
        said.append(f"And {len(problems) - most:,} more.")
    return said


def money_note(found: Totals) -> str:
    if found.loss_money is None:
        return "Give a machine the value of an hour's production to see what its losses are worth."
    if found.unpriced:
        return f"{_in_records(found.unpriced, found)}: the machine has no value per hour. The money leaves those out."
    return "Each lost hour is priced at its machine's value per hour."


def teep_sentence(found: Totals) -> str:
    if found.loading is None:
        return ""
    first = f"Production was scheduled for {percent(found.loading)} of the calendar."
    if found.teep is None:
        return first
    return f"{first} {percent(found.teep)} of the calendar was good time: that is TEEP."


def reasons_sentence(reasons: Sequence[Reason]) -> str:
    whole = sum(reason.minutes for reason in reasons)
    top = [reason for reason in reasons if reason.name and reason.minutes][:3]
    if not top:
        return "No stop has a reason recorded." if whole else "There were no unplanned stops."
    part = percent(sum(reason.minutes for reason in top) / whole)
    names = listed(dict.fromkeys(f"“{reason.name}”" for reason in top))
    return f"{part} of the unplanned stop time went to {names}."


def classes_sentence(classes: Mapping[str, Breakdowns]) -> str:
    """What the classes of failure come to together. Blank unless each has both of its times."""
    gaps = [each.mtbf_h for each in classes.values() if each.mtbf_h]
    stops = [each.mean_downtime_h for each in classes.values() if each.mean_downtime_h is not None]
    if not 0 < len(classes) == len(gaps) == len(stops):
        return ""
    together = failure_classes(gaps, stops)
    gap, stop = span(together.mtbf_h), span(together.mttr_h)
    return (
        f"In all, a breakdown is logged for every {gap} of running, and lasts {stop} on average. "
        f"With no other stops, availability would be {percent(together.availability)}."
    )


def change_sentence(change: BeforeAndAfter, units: Units) -> str:
    before, after = change.before, change.after
    day = day_name(change.day)
    if before.availability is None or after.availability is None:
        side = "before" if before.availability is None else "from"
        return f"No production was scheduled {side} {day}. Choose a date with records on both sides."
    key = change.measure
    old, new = getattr(before, key), getattr(after, key)
    verb = "rose" if new > old else "fell"
    moved = f"{verb} from {percent(old)} to" if percent(old) != percent(new) else "stayed at"
    first = f"From {day}, {FACTORS[key]} {moved} {percent(new)}."
    saved = change.money_saved
    if saved is None or percent(old) == percent(new):
        return first
    direction = "more" if saved >= 0 else "less"
    return f"{first} At the earlier rate, losses since then would have cost {units.money(abs(saved))} {direction}."


def _in_records(count: int, found: Totals) -> str:
    return f"In {count:,} of {found.records:,} records" if found.records > 1 else "In this record"
