"""The weekly meeting in sentences and tables: what changed, and each machine's worst loss."""

from collections.abc import Mapping, Sequence
from datetime import timedelta

from forewarn.tpm.oee._losses import MachineLoss, StopGroup
from forewarn.tpm.oee._plant import LOSSES
from forewarn.tpm.oee._table_wording import Rows, summary_rows
from forewarn.tpm.oee._totals import Totals, ratio
from forewarn.tpm.oee._weeks import GAPS, MIX, Contribution, WeekChange
from forewarn.tpm.oee._words import FACTORS, hours, hours_in_words, points
from forewarn.units import Units, day_name, figure, mid_sentence, percent

CAUSES = LOSSES | {MIX: "Share of scheduled time", GAPS: "Gaps in the records"}
_WORSE_AND_BETTER = {
    "breakdown": ("more breakdown time", "less breakdown time"),
    "setup": ("more set-up time", "less set-up time"),
    "other": ("more waiting", "less waiting"),
    "minor": ("more time in minor stops", "less time in minor stops"),
    "speed": ("slower running", "faster running"),
    "startup": ("more start-up rejects", "fewer start-up rejects"),
    "defects": ("more defects", "fewer defects"),
}
_VISIBLE = 0.0005  # a change that rounds to a tenth of a point


def week_name(week: WeekChange) -> str:
    name = f"week of {day_name(week.monday)}"
    return f"{name} so far" if week.is_partial else name


def headline(week: WeekChange) -> str:
    """The change, and the largest cause that pushed that way."""
    measure = FACTORS[week.measure]
    when = f"in the {week_name(week)}"
    if abs(week.change) < _VISIBLE:
        return f"{measure} held at {percent(week.after)} {when}."
    verb = "rose" if week.change > 0 else "fell"
    moved = f"{measure} {verb} {points(abs(week.change))} to {percent(week.after)} {when}"
    leader = next(part for part in week.parts if part.change * week.change > 0)
    return f"{moved}, led by {_cause(leader)}."


def context(week: WeekChange) -> str:
    """What the week is compared with, and the largest cause that pushed the other way."""
    is_adjacent = week.monday - week.earlier_monday == timedelta(days=7)
    earlier = "the week before" if is_adjacent else f"in the week of {day_name(week.earlier_monday)}, the last worked"
    sentence = f"It was {percent(week.before)} {earlier}."
    against = [part for part in week.parts if part.change * week.change <= 0 and abs(part.change) >= _VISIBLE]
    if against:
        lead = "The largest move" if abs(week.change) < _VISIBLE else "Pulling the other way"
        sentence += f" {lead}: {_cause(against[0])}."
    return sentence


def _cause(part: Contribution) -> str:
    if part.cause == GAPS:
        words = "gaps in the records"
    elif part.cause == MIX:
        words = f"a change in how much {part.machine} was scheduled"
    else:
        words = f"{_direction(part)} on {part.machine}"
    return f"{words} ({signed(part.change)} points)"


def _direction(part: Contribution) -> str:
    worse, better = _WORSE_AND_BETTER[part.cause]
    return better if part.change > 0 else worse


def signed(change: float) -> str:
    """In points."""
    size = figure(round(100 * abs(change), 2), 2 if abs(change) < 0.01 else 3)
    if size == "0":
        return size
    return f"+{size}" if change > 0 else f"\N{MINUS SIGN}{size}"


def part_name(part: Contribution) -> str:
    if part.cause == GAPS:
        return CAUSES[GAPS]
    cause = mid_sentence(CAUSES[MIX]) if part.cause == MIX else _direction(part)
    return f"{part.machine}: {cause}"


def beside_period_rows(week: WeekChange, period: Totals) -> Rows:
    rows = [["Measure", "Week", "Period"]]
    for (name, own), (_, whole) in zip(summary_rows(week.comparison.after)[1:], summary_rows(period)[1:], strict=True):
        rows.append([name.partition(" (")[0], own, whole])  # three columns leave no room to explain TEEP
    return rows


def cause_rows(week: WeekChange) -> Rows:
    causes = {CAUSES[cause]: change for cause, change in week.by("cause").items()}
    return _adding_up("Cause", causes, week)


def machine_rows(week: WeekChange, most: int = 10) -> Rows:
    ranked = [(machine or CAUSES[GAPS], change) for machine, change in week.by("machine").items()]
    machines = dict(ranked[:most])
    others = ranked[most:]
    if others:
        machines[f"{len(others):,} more"] = sum(change for _, change in others)
    return _adding_up("Machine", machines, week)


def _adding_up(title: str, changes: Mapping[str, float], week: WeekChange) -> Rows:
    rows = [[name, signed(change)] for name, change in changes.items()]
    return [[title, "Change (points)"], *rows, ["In all", signed(week.change)]]


def worst_sentence(worst: Sequence[MachineLoss], units: Units) -> str:
    if not worst:
        return "No machine has a recorded loss."
    first = worst[0]
    loss = mid_sentence(LOSSES[first.loss])
    return f"The largest single loss is {loss} on {first.machine}: {_amount([first], units)}."


def worst_rows(worst: Sequence[MachineLoss], units: Units) -> Rows:
    is_priced = any(each.money is not None for each in worst)
    measure = "oee" if any(each.totals.oee is not None for each in worst) else "availability"
    rows = [["Machine", FACTORS[measure], "Worst loss", "Hours", "Of its time", "Worth", "Next worst"]]
    for each in worst:
        level = percent(getattr(each.totals, measure))
        part = percent(ratio(each.minutes, each.totals.scheduled_min))
        worth = units.money(each.money)
        rows.append([each.machine, level, LOSSES[each.loss], hours(each.minutes), part, worth, _next_worst(each)])
    if not is_priced:
        for row in rows:
            del row[-2]
    return rows


def _next_worst(worst: MachineLoss) -> str:
    others = {loss: minutes for loss, minutes in worst.totals.loss_min.items() if loss != worst.loss}
    loss = max(others, key=others.__getitem__)
    return LOSSES[loss] if others[loss] >= 1 else "–"


def loss_sentence(loss: str, machines: Sequence[MachineLoss], units: Units) -> str:
    """`machines` are those that have the loss, the longest first."""
    if not machines:
        return f"No time is recorded as lost to {mid_sentence(LOSSES[loss])}."
    first = machines[0]
    if len(machines) == 1:
        return f"{first.machine} lost {_amount(machines, units)} to {mid_sentence(LOSSES[loss])}."
    part = percent(first.minutes / sum(each.minutes for each in machines))
    lost = f"{len(machines):,} machines lost {_amount(machines, units)} to {mid_sentence(LOSSES[loss])}."
    return f"{lost} {first.machine} lost the most: {part} of it."


def group_rows(groups: Sequence[StopGroup], modes: Mapping[StopGroup, str], most: int) -> Rows:
    """`modes` has the name of each group's likely failure mode, where there is one."""
    has_several = len({each.machine for each in groups}) > 1
    rows = [["Reason", "Stops", "Hours", "Likely failure mode"]]
    for each in groups[:most]:
        name = each.reason or each.component or "No reason given"
        if each.component.casefold() not in name.casefold():
            name += f" ({each.component})"
        if has_several:
            name = f"{each.machine}: {name}"
        rows.append([name, f"{each.stops:,}", hours(each.minutes), modes.get(each, "–")])
    others = groups[most:]
    if others:
        stops = sum(each.stops for each in others)
        minutes = sum(each.minutes for each in others)
        rows.append([f"{len(others):,} more", f"{stops:,}", hours(minutes), "–"])
    return rows if modes else [row[:-1] for row in rows]


def stops_note(count: int, unlogged_min: float) -> str:
    note = "1 stop is logged." if count == 1 else f"{count:,} stops are logged."
    if unlogged_min >= 1:
        note += f" The rest of the loss, {hours_in_words(unlogged_min)}, is known only from shift summaries."
    return note


def _amount(losses: Sequence[MachineLoss], units: Units) -> str:
    time = hours_in_words(sum(each.minutes for each in losses))
    if any(each.money is None for each in losses):
        return time
    return f"{time} ({units.money(sum(each.money or 0 for each in losses))})"
