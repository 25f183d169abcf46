"""OEE in tables of text, whose first row is the heading."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

from forewarn.tpm.oee._analysis import BeforeAndAfter, Breakdowns, Reason
from forewarn.tpm.oee._plant import LOSSES
from forewarn.tpm.oee._totals import Totals, ratio
from forewarn.tpm.oee._words import FACTORS, STOPS, group_name, hours, points, reason_name, span
from forewarn.units import Units, day_name, figure, percent

Rows = list[list[str]]


def summary_rows(found: Totals) -> Rows:
    return [
        ["Measure", "Value"],
        *([name, percent(getattr(found, key))] for key, name in FACTORS.items()),
        ["TEEP (of calendar time)", percent(found.teep)],
        ["MTBF", span(found.mtbf_h)],
        ["MTTR", span(found.mttr_h)],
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
        rows.append([name, span(old), span(new), moved])
    return [*rows, ["Scheduled hours", *(hours(each.scheduled_min) for each in pair), ""]]


def _counted(amount: float) -> str:
    """In full. Output may be in tonnes, so it need not be whole."""
    return figure(round(amount, 3), 12)
