"""The charts of the Sensitivity page."""

from collections.abc import Sequence

import numpy as np

from forewarn.charts._axes import interval_axis, scale, value_axis, value_title
from forewarn.charts._colours import COLOURS, GREY, SKY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._intervals import formulation_note, today_rule
from forewarn.charts._marks import Bars, Dash, Heatmap, Line, Mark, Point, Ribbon, Rule, Span
from forewarn.delay_time import (
    QUANTITIES,
    Advice,
    Curve,
    CurveFamily,
    InputMap,
    Swing,
    Uncertainty,
    VariedOutcome,
    findings,
    wording,
)
from forewarn.units import Units, figure, percent


def family_chart(asset: str, advice: Advice, units: Units, family: CurveFamily, held: Axis | None = None) -> Chart:
    curve = family.curve
    optima = [each.interval for each in family.outcomes if each.interval]
    x_axis, intervals = interval_axis([advice], units, optima, held)
    lines = scale(curve) * family.values(intervals)
    marks: list[Mark] = []
    best: list[Mark] = []
    for outcome, values in zip(family.outcomes, lines, strict=True):
        colour, dash, width = _step_look(outcome.change, curve)
        name = findings.step_name(outcome.change)
        marks.append(Line(name=name, colour=colour, dash=dash, width=width, x=intervals, y=values))
        if outcome.interval and outcome.value is not None:
            best.append(Point(name="Best", colour=colour, x=outcome.interval, y=scale(curve) * outcome.value))
    y_axis = value_axis(value_title(curve, units), lines)
    return Chart(
        title=f"{asset}: inputs moved by 5 and 10%",
        subtitle=findings.family_summary(family, units),
        note=formulation_note(advice),
        panels=[Panel(title=wording.CURVE_NAMES[curve], x=x_axis, y=y_axis, marks=marks + best + today_rule(advice))],
    )


def _step_look(change: float, curve: Curve) -> tuple[str, Dash, float]:
    """The colour, dash and width of a line. The colour tells the direction of the change, and the dash its size."""
    if not change:
        return COLOURS[curve], "solid", 2.5
    colour = SKY if change < 0 else VERMILION
    dash: Dash = "dash" if abs(change) < 0.075 else "dot"
    return colour, dash, 1.8


def tornado_chart(
    asset: str, advice: Advice, units: Units, curve: Curve, base: VariedOutcome, swings: Sequence[Swing]
) -> Chart:
    names = [wording.input_label(swing.name) for swing in swings]
    change = percent(swings[0].up.change)

    def panel(title: str, unit: str, field: str, factor: float) -> Panel:
        def numbers(outcomes: Sequence[VariedOutcome]) -> list[float]:
            values = [getattr(each, field) for each in outcomes]
            return [np.nan if value is None else factor * value for value in values]

        sides = [numbers([swing.down for swing in swings]), numbers([swing.up for swing in swings])]
        (centre,) = np.nan_to_num(numbers([base]))
        every = np.array([centre, *sides[0], *sides[1]])
        low, high = float(np.nanmin(every)), float(np.nanmax(every))
        margin = 0.22 * (high - low) or 0.1 * high or 1.0
        marks: list[Mark] = [
            Bars(
                name=f"Input {change} {word}",
                colour=colour,
                categories=names,
                values=values,
                base=centre,
                labels=["" if figure(value) == figure(centre) else figure(value) for value in values],
            )
            for word, colour, values in zip(("lower", "higher"), (SKY, VERMILION), sides, strict=True)
        ]
        marks.append(Rule(name="As entered", x=centre, dash="solid"))
        return Panel(title=title, x=Axis(unit, (low - margin, high + margin)), y=Axis(""), marks=marks)

    gaps = any(end.interval is None for swing in swings for end in (swing.down, swing.up))
    gap_note = "A dash means that no interval is advised. " if gaps else ""
    return Chart(
        title=f"{asset}: which inputs matter",
        subtitle=findings.tornado_summary(base, swings, units),
        note=f"{gap_note}{formulation_note(advice)}".strip(),
        panels=[
            panel("Best interval", units.time, "interval", 1.0),
            panel(f"{wording.CURVE_NAMES[curve]} there", value_title(curve, units), "value", scale(curve)),
        ],
    )


def map_chart(asset: str, advice: Advice, units: Units, curve: Curve, found: InputMap) -> Chart:
    x, y = (getattr(advice.inputs, name) for name in (found.across, found.up))
    marks = [
        Heatmap(name=f"Best interval ({units.time})", x=found.across_values, y=found.up_values, z=found.intervals),
        Point(name="As entered", colour=VERMILION, shape="diamond", x=x, y=y),
    ]
    across, up = (Axis(QUANTITIES[name].title(units)) for name in (found.across, found.up))
    return Chart(
        title=f"{asset}: the best interval as two inputs change",
        subtitle=findings.map_summary(found, units),
        note=formulation_note(advice),
        panels=[Panel(title=f"Best interval for {wording.CURVE_NAMES[curve].lower()}", x=across, y=up, marks=marks)],
    )


def uncertainty_chart(asset: str, advice: Advice, units: Units, found: Uncertainty, held: Axis | None = None) -> Chart:
    curve, colour = found.curve, COLOURS[found.curve]
    x_axis, intervals = interval_axis([advice], units, found.optimum_range or (), held)
    intervals = intervals[1::3]
    low, middle, high = scale(curve) * found.bands(intervals)[curve]
    marks = [
        *today_rule(advice),
        Ribbon(name="90% of outcomes", colour=colour, x=intervals, low=low, high=high),
        Line(name="Median", colour=colour, x=intervals, y=middle),
    ]
    if found.optimum_range:
        start, end = found.optimum_range
        marks.append(Span(name="90% of best intervals", colour=GREY, start=start, end=end))
    robust = found.robust_interval
    if robust:
        height = scale(curve) * found.bands([robust])[curve][1].item()
        marks.append(
            Point(name="Most robust", colour=colour, x=robust, y=height, label=units.duration(robust), label_below=True)
        )
    y_axis = value_axis(value_title(curve, units), [low, high])
    return Chart(
        title=f"{asset}: how sure the answer is",
        subtitle=findings.uncertainty_summary(found, units),
        note=f"{findings.coverage(found)} {formulation_note(advice)}".strip(),
        panels=[Panel(title=wording.CURVE_NAMES[curve], x=x_axis, y=y_axis, marks=marks)],
    )
