"""What moved OEE in a week, and each machine's worst loss."""

from collections.abc import Sequence
from typing import NamedTuple

from forewarn.charts._colours import GREY
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Label, Mark, Strips
from forewarn.charts.oee import LOSS_COLOURS, MOST_BARS, row_axis
from forewarn.tpm.oee import MachineLoss, WeekChange, week_wording, wording
from forewarn.units import Units

_MOST_PARTS = 8
_REST = "Everything else"


class LossBar(NamedTuple):
    name: str
    machine: str
    cause: str  # blank for the rest together
    value: float
    label: str

    @property
    def mark(self) -> str:
        return week_wording.CAUSES.get(self.cause, _REST)


def clicked(bars: Sequence[LossBar], mark: str, place: int) -> LossBar | None:
    """The bar at this place among those of one mark."""
    own = [bar for bar in bars if bar.mark == mark]
    return own[place] if place < len(own) else None


def cause_bars(week: WeekChange) -> list[LossBar]:
    """The largest parts from best to worst, and then the rest as one, so that the bars add up to the change."""
    bars = []
    for part in sorted(week.parts[:_MOST_PARTS], key=lambda each: -each.change):
        name = week_wording.part_name(part)
        label = week_wording.signed(part.change)
        bars.append(LossBar(name, part.machine, part.cause, 100 * part.change, label))
    if week.parts[_MOST_PARTS:]:
        rest = sum(part.change for part in week.parts[_MOST_PARTS:])
        bars.append(LossBar(_REST, "", "", 100 * rest, week_wording.signed(rest)))
    return bars


def causes_chart(week: WeekChange) -> Chart:
    measure = "OEE" if week.measure == "oee" else week.measure
    panel = _panel(cause_bars(week), f"Points of {measure} lost or gained")
    title = f"What moved {measure} in the {week_wording.week_name(week)}"
    return Chart(title=title, subtitle=week_wording.headline(week), panels=[panel])


def worst_bars(worst: Sequence[MachineLoss]) -> list[LossBar]:
    bars = []
    for each in worst[:MOST_BARS]:
        label = f"{wording.hours(each.minutes)} h"
        bars.append(LossBar(each.machine, each.machine, each.loss, each.minutes / 60, label))
    return bars


def worst_chart(worst: Sequence[MachineLoss], period: str, units: Units) -> Chart:
    panel = _panel(worst_bars(worst), "Hours lost", legend=True)
    subtitle = week_wording.worst_sentence(worst, units)
    return Chart(title=f"Each machine's worst loss, {period}", subtitle=subtitle, panels=[panel])


def _panel(bars: Sequence[LossBar], across: str, *, legend: bool = False) -> Panel:
    values = [0.0, *(bar.value for bar in bars)]
    width = max(values) - min(values) or 1
    marks: list[Mark] = []
    for cause in dict.fromkeys(bar.cause for bar in bars):
        own = {place: bar for place, bar in enumerate(bars) if bar.cause == cause}
        strips = Strips(
            name=week_wording.CAUSES.get(cause, _REST),
            colour=LOSS_COLOURS.get(cause, GREY),
            starts=[min(0, bar.value) for bar in own.values()],
            ends=[max(0, bar.value) for bar in own.values()],
            y=list(own),
            thickness=0.7,
            notes=[f"{bar.name}: {bar.label}" for bar in own.values()],
            legend=legend,
        )
        marks.append(strips)
    for place, bar in enumerate(bars):
        marks.append(Label(name=bar.label, x=max(0, bar.value) + width / 80, y=place, align="left", size=11))
    margin = 0.02 * width if min(values) < 0 else 0  # or the longest loss would seem to run off the chart
    span = min(values) - margin, max(values) + 0.15 * width
    return Panel(title="", x=Axis(across, span), y=row_axis([bar.name for bar in bars]), marks=marks)
