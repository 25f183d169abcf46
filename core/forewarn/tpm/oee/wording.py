"""OEE in sentences, and in tables of text whose first row is the heading."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from math import isfinite
from typing import Any

from forewarn.errors import Problem
from forewarn.tpm.oee._analysis import BeforeAndAfter, Breakdowns, Reason
from forewarn.tpm.oee._checks import Fault
from forewarn.tpm.oee._log import Log
from forewarn.tpm.oee._plant import LOSSES
from forewarn.tpm.oee._totals import Totals, ratio
from forewarn.units import Units, day_name, figure, listed, percent

Rows = list[list[str]]
FACTORS = {"oee": "OEE", "availability": "Availability", "performance": "Performance", "quality": "Quality"}
STOPS = {"planned": "Planned stops", **{key: LOSSES[key] for key in ("breakdown", "setup", "other", "minor")}}


def hours(minutes: float) -> str:
    return figure(minutes / 60)


def period_name(first: date, last: date) -> str:
    return day_name(first) if first == last else f"{day_name(first)} to {day_name(last)}"


def group_name(key: Any, by: str) -> str:
    """A key of `rollup`."""
    if not isinstance(key, date):
        return str(key) or f"(no {by})"
    if by == "month":
        return f"{key:%b %Y}"
    return f"Week of {day_name(key)}" if by == "week" else day_name(key)


def reason_name(reason: Reason) -> str:
    return reason.name or f"{STOPS[reason.category]}, no reason given"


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


def summary_rows(found: Totals) -> Rows:
    return [
        ["Measure", "Value"],
        *([name, percent(getattr(found, key))] for key, name in FACTORS.items()),
        ["TEEP (of calendar time)", percent(found.teep)],
        ["MTBF", _span(found.mtbf_h)],
        ["MTTR", _span(found.mttr_h)],
    ]


def group_rows(groups: Mapping[Any, Totals], by: str) -> Rows:
    head = [by.capitalize(), *FACTORS.values(), "TEEP", "Scheduled (h)", "Ideal time (h)", "Output", "Rejects"]
    return [head] + [
        [
            f"{group_name(key, by)} (over 100% speed)" if each.over_speed else group_name(key, by),
            *(percent(getattr(each, name)) for name in (*FACTORS, "teep")),
            "–" if each.untimed == each.records else hours(each.scheduled_min),
            "–" if each.unrated == each.records else hours(each.ideal_min),
            _counted(each.output),
            "–" if each.unchecked == each.records else _counted(each.rejected),
        ]
        for key, each in groups.items()
    ]


def known_losses(found: Totals) -> dict[str, float]:
    """Minutes, the largest first, without the losses of which the records say nothing."""
    unknown = ["speed"] if found.incomplete and found.performance is None else []
    if found.incomplete and (found.quality is None or not found.ideal_min):
        unknown += ["startup", "defects"]
    largest_first = sorted(found.loss_min.items(), key=lambda each: -each[1])
    return {loss: lost for loss, lost in largest_first if loss not in unknown}


def loss_rows(found: Totals, units: Units) -> Rows:
    known = known_losses(found)
    money = found.loss_money

    def row(name: str, minutes: float, worth: float) -> list[str]:
        return [name, hours(minutes), percent(ratio(minutes, found.scheduled_min)), units.money(worth)]

    rows = [
        ["Loss", "Hours", "Of scheduled time", "Worth"],
        *(row(LOSSES[loss], minutes, money[loss] if money else 0) for loss, minutes in known.items()),
        *([name, "–", "–", "–"] for loss, name in LOSSES.items() if loss not in known),
        row("All losses", sum(known.values()), sum(money.values()) if money else 0),
    ]
    return rows if money else [cells[:-1] for cells in rows]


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
    return (
        first if found.teep is None else f"{first} {percent(found.teep)} of the calendar was good time: that is TEEP."
    )


def reason_rows(reasons: Sequence[Reason], most: int = 50) -> Rows:
    whole = sum(reason.minutes for reason in reasons)
    so_far = 0.0
    rows = [["Reason", "Loss", "Stops", "Hours", "Share", "Running total"]]
    for reason in reasons[:most]:
        so_far += reason.minutes
        count = f"{reason.stops:,}" if reason.stops else "–"
        shares = (percent(ratio(minutes, whole)) for minutes in (reason.minutes, so_far))
        rows.append([reason_name(reason), STOPS[reason.category], count, hours(reason.minutes), *shares])
    rest = reasons[most:]
    if rest:
        count = f"{sum(reason.stops for reason in rest):,}"
        minutes = whole - so_far
        rows.append([f"{len(rest):,} more", "", count, hours(minutes), percent(ratio(minutes, whole)), "100%"])
    return rows


def reasons_sentence(reasons: Sequence[Reason]) -> str:
    whole = sum(reason.minutes for reason in reasons)
    top = [reason for reason in reasons if reason.name and reason.minutes][:3]
    if not top:
        return "No stop has a reason recorded." if whole else "There were no unplanned stops."
    part = percent(sum(reason.minutes for reason in top) / whole)
    names = listed(dict.fromkeys(f"“{reason.name}”" for reason in top))
    return f"{part} of the unplanned stop time went to {names}."


def breakdown_rows(groups: Mapping[str, Breakdowns], by: str) -> Rows:
    downtime = sum(each.downtime_h for each in groups.values())
    return [[by.capitalize(), "Failures", "Downtime (h)", "Of downtime", "MTBF (h)", "MTTR (h)"]] + [
        [
            group_name(name, by),
            f"{each.failures:,.0f}" if each.failures or not each.downtime_h else "–",
            figure(each.downtime_h),
            percent(ratio(each.downtime_h, downtime)),
            figure(each.mtbf_h),
            figure(each.mean_downtime_h),
        ]
        for name, each in groups.items()
    ]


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


def change_rows(change: BeforeAndAfter) -> Rows:
    pair = change.before, change.after
    rows = [["Measure", f"To {day_name(change.day - timedelta(days=1))}", f"From {day_name(change.day)}", "Change"]]
    for key, name in FACTORS.items():
        old, new = (getattr(each, key) for each in pair)
        moved = "–"
        if old is not None and new is not None:
            sign = "+" if round(new - old, 3) > 0 else ""
            moved = sign + points(new - old)
        rows.append([name, percent(old), percent(new), moved])
    for key, name in (("mtbf_h", "MTBF"), ("mttr_h", "MTTR")):
        old, new = (getattr(each, key) for each in pair)
        moved = "–"
        if old and new is not None:
            sign = "+" if new > old else ""
            moved = sign + percent(new / old - 1)
        rows.append([name, _span(old), _span(new), moved])
    return [*rows, ["Scheduled hours", *(hours(each.scheduled_min) for each in pair), ""]]


def _counted(amount: float) -> str:
    """In full. Output may be in tonnes, so it need not be whole."""
    return figure(round(amount, 3), 12)


def points(gap: float) -> str:
    number = figure(round(100 * gap, 1))
    noun = "point" if number.lstrip("-") == "1" else "points"
    return f"{number} {noun}"


def hours_in_words(minutes: float) -> str:
    return Units("hours").duration(minutes / 60)


def _span(length_h: float | None) -> str:
    """Running time, so never in days."""
    if length_h is None or not isfinite(length_h):
        return "–"
    return f"{figure(60 * length_h)} min" if 0 < length_h < 1 else f"{figure(length_h)} h"


def _in_records(count: int, found: Totals) -> str:
    return f"In {count:,} of {found.records:,} records" if found.records > 1 else "In this record"
