"""The charts of the Intervals page."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np
from numpy.typing import NDArray

from forewarn.charts._axes import interval_axis, points_along, scale, value_axis, value_title
from forewarn.charts._colours import COLOURS, GREY, SKY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Dash, Level, Line, Mark, Point, Rule, Span
from forewarn.delay_time import (
    Advice,
    Curve,
    Inputs,
    changeable_band,
    deciding_curve,
    rough_values,
    trade_off,
    unavoidable,
    wording,
)
from forewarn.units import Units, percent

Floats = NDArray[np.float64]

_OVERLAY_STYLES: tuple[tuple[str, Dash], ...] = (
    (VERMILION, "dash"),
    (SKY, "dashdot"),
    (GREY, "dot"),
    (VERMILION, "dot"),
    (SKY, "dash"),
    (GREY, "dashdot"),
)
TODAY = "Interval today"
_MOST_SHADED = 0.5  # of the axis. A wider band says nothing about where the best is.
_ROUGH_POINTS = 40


def formulation_note(*advices: Advice) -> str:
    return wording.PUBLISHED_NOTE if any(each.inputs.formulation == "published" for each in advices) else ""


def today_rule(advice: Advice) -> list[Mark]:
    current = advice.inputs.current_interval
    return [Rule(name=TODAY, x=current)] if current else []


def _uninspected_level(advice: Advice, curve: Curve, axis: Axis) -> list[Mark]:
    """Today, for an asset that is not inspected. Far above the curve it would flatten it, so it is left off."""
    value = advice.curves[curve].run_to_failure
    if advice.today or value is None or not axis.limits:
        return []
    height = scale(curve) * value
    return [Level(name="Today: not inspected", y=height)] if axis.limits[0] <= height <= axis.limits[1] else []


def curves_chart(
    asset: str,
    advice: Advice,
    units: Units,
    *,
    curves: Sequence[Curve] | None = None,
    overlays: Mapping[str, Advice] | None = None,
    own_name: str = "These inputs",
    held: Axis | None = None,
    marks_today: bool = True,
) -> Chart:
    """Each curve with its optimum, near-best band and today's interval, and other scenarios over it."""
    overlays = overlays or {}
    x_axis, intervals = interval_axis([advice, *overlays.values()], units, held=held)
    values = advice.values(intervals)
    bands = _bands(advice, x_axis, intervals, values)
    today = _today_points(advice, units) if marks_today else {}
    others = [
        (name, other, other.values(intervals), style)
        for (name, other), style in zip(overlays.items(), cycle(_OVERLAY_STYLES))
    ]
    panels = []
    for curve in curves or advice.curves:
        colour, found = COLOURS[curve], advice.curves[curve]
        marks: list[Mark] = today_rule(advice)
        if curve in bands:
            marks.append(bands[curve])
        for name, other, its_values, (its_colour, dash) in others:
            if curve in other.curves and not other.emergency:
                y = scale(curve) * its_values[curve]
                marks.append(Line(name=name, colour=its_colour, dash=dash, width=1.8, x=intervals, y=y))
                marks += _best_point(other, curve, x_axis, its_colour, f"{name}: best")
        name = own_name if overlays else wording.CURVE_NAMES[curve]
        marks.append(Line(name=name, colour=colour, legend=bool(overlays), x=intervals, y=scale(curve) * values[curve]))
        marks += _best_point(advice, curve, x_axis, colour, None, units.duration(found.optimum.interval))
        best = advice.recommended_interval
        if best and (advice.weights or advice.binding_limits or advice.for_safety):
            marks.append(Rule(name="Recommended", x=best, dash="solid"))
        if curve in today:
            marks.append(today[curve])
        lines = [mark.y for mark in marks if isinstance(mark, Line)]
        shown = [mark.y for mark in marks if isinstance(mark, Point)]
        y_axis = value_axis(value_title(curve, units), lines, shown)
        marks += _uninspected_level(advice, curve, y_axis)
        marks = [_label_placed(mark, x_axis, y_axis, marks) for mark in marks]
        panels.append(Panel(title=_panel_title(advice, curve), x=x_axis, y=y_axis, marks=marks))
    return Chart(
        title=f"{asset}: how often to inspect",
        subtitle=wording.headline(advice, units),
        note=f"{wording.reasons(advice, units)} {formulation_note(advice, *overlays.values())}".strip(),
        panels=panels,
    )


def rough_chart(inputs: Inputs, units: Units, curves: Sequence[Curve], held: Axis) -> tuple[Chart, float | None]:
    """A slow model's curves on few points, and the lowest of those on the deciding curve, unless that is at an end."""
    intervals = points_along(held, _ROUGH_POINTS)
    values = rough_values(inputs, intervals)
    panels = []
    for curve in curves:
        line = Line(name="Rough", colour=COLOURS[curve], x=intervals, y=scale(curve) * values[curve])
        y_axis = value_axis(value_title(curve, units), [line.y])
        panels.append(Panel(title=wording.CURVE_NAMES[curve], x=held, y=y_axis, marks=[line]))
    lowest = int(values[deciding_curve(inputs)].argmin())
    best = float(f"{intervals[lowest]:.2g}") if 0 < lowest < _ROUGH_POINTS - 1 else None
    return Chart(title="A rough answer", panels=panels), best


def _bands(advice: Advice, axis: Axis, intervals: Floats, values: Mapping[Curve, Floats]) -> dict[Curve, Span]:
    """Where most of the cost is one that no interval avoids, all is 'within 5%'. Then only the rest is counted."""
    paying = [curve for curve, found in advice.curves.items() if found.optimum.pays is not False]
    if advice.emergency or not paying:
        return {}
    bands = {curve: advice.curves[curve].band for curve in paying}
    name = f"Within {percent(advice.objective.band)} of the best"
    if any(_share_of(axis, *band) > _MOST_SHADED for band in bands.values()):
        floors = unavoidable(advice)
        bands = {curve: changeable_band(advice, curve, floors[curve], intervals, values[curve]) for curve in paying}
        name += ", in what the interval can change"
    return {curve: Span(name=name, colour=COLOURS[curve], start=low, end=high) for curve, (low, high) in bands.items()}


def _share_of(axis: Axis, start: float, end: float) -> float:
    assert axis.limits is not None
    ends = np.clip([start, end], *axis.limits)
    shown, whole = (np.log(ends), np.log(axis.limits)) if axis.log else (ends, axis.limits)
    return float(np.ptp(shown) / np.ptp(whole))


def _today_points(advice: Advice, units: Units) -> dict[Curve, Point]:
    """That on the deciding curve says what today's interval costs."""
    current = advice.inputs.current_interval
    if not current:
        return {}
    # Past the best the curve rises, which leaves room under it. Near the best, that one's label is there.
    is_past_best = current > 2 * advice.curves[deciding_curve(advice.inputs)].optimum.interval
    points = {}
    for curve, value in advice.values([current]).items():
        is_labelled = curve == deciding_curve(advice.inputs) and not advice.emergency
        label = wording.today_label(advice, units) if is_labelled else ""
        height = scale(curve) * value.item()
        points[curve] = Point(
            name=TODAY, legend=False, shape="diamond", x=current, y=height, label=label, label_below=is_past_best
        )
    return points


def before_after_chart(
    asset: str,
    before: Advice,
    after: Advice,
    units: Units,
    *,
    curves: Sequence[Curve] | None = None,
    held: Axis | None = None,
) -> Chart:
    """The curves without some links, and with them. Curves that the asset lacks are left out."""
    shown = [curve for curve in curves or () if curve in after.curves]
    overlays = {"Before the link": before}
    chart = curves_chart(
        asset, after, units, curves=shown, overlays=overlays, own_name="Linked", held=held, marks_today=False
    )
    return replace(
        chart, title=f"{asset}: before and after the link", subtitle=wording.shift(asset, before, after, units)
    )


def trade_off_chart(asset: str, advice: Advice, units: Units, across: Curve, up: Curve) -> Chart:
    """What one curve must give up for the other to improve."""
    front = trade_off(advice, across, up)
    values = advice.values(front)
    notes = [units.duration(interval) for interval in front]
    line = Line(name="Best trade-offs", x=scale(across) * values[across], y=scale(up) * values[up], notes=notes)

    def point(name: str, interval: float, colour: str) -> Point:
        here = advice.values([interval])
        x, y = (scale(curve) * here[curve].item() for curve in (across, up))
        return Point(name=name, colour=colour, x=x, y=y, label=units.duration(interval))

    placed = [
        point(
            f"Least {wording.CURVE_NAMES[curve].lower()}",
            advice.curves[curve].optimum.interval,
            COLOURS[curve],
        )
        for curve in (across, up)
    ]
    placed[1] = replace(placed[1], label_below=True)
    # Far off the front, today's point would squeeze the front into a corner.
    current = advice.inputs.current_interval
    if current and front[0] <= current <= front[-1]:
        placed.append(replace(point(TODAY, current, GREY), shape="diamond"))

    def axis(curve: Curve, ends: list[float]) -> Axis:
        margin = 0.15 * (max(ends) - min(ends)) or 0.01 * max(ends) or 1.0
        return Axis(
            f"{wording.CURVE_NAMES[curve]} ({value_title(curve, units)})",
            (min(ends) - margin, max(ends) + margin),
        )

    first, second = (wording.CURVE_NAMES[curve].lower() for curve in (across, up))
    return Chart(
        title=f"{asset}: {first} against {second}",
        subtitle="Along the line, neither can be improved without worsening the other.",
        note=formulation_note(advice),
        panels=[
            Panel(
                title="",
                x=axis(across, [each.x for each in placed]),
                y=axis(up, [each.y for each in placed]),
                marks=[line, *placed],
            )
        ],
    )


def _label_placed(mark: Mark, x_axis: Axis, y_axis: Axis, marks: Sequence[Mark]) -> Mark:
    """A best point's label goes below it, where the panel is empty, unless the axis, a curve or a dot is there."""
    if not isinstance(mark, Point) or not mark.label or mark.name == TODAY or not y_axis.limits:
        return mark
    low, high = y_axis.limits

    def lies(height: float, nearest: float, furthest: float) -> bool:
        return nearest < (height - mark.y) / (high - low) < furthest

    dots = [each.y for each in marks if isinstance(each, Point) and _share_of(x_axis, each.x, mark.x) < 0.2]
    lines = [float(np.interp(mark.x, each.x, each.y)) for each in marks if isinstance(each, Line)]
    if mark.y < 0.85 * low + 0.15 * high or any(lies(height, -0.2, -0.02) for height in dots):
        return mark
    has_dot_above = any(lies(height, 0.02, 0.2) for height in dots)
    has_line_below = any(lies(height, -0.25, -0.04) for height in lines)
    return replace(mark, label_below=has_dot_above or not has_line_below)


def _panel_title(advice: Advice, curve: Curve) -> str:
    best = advice.curves[curve].optimum
    name = wording.CURVE_NAMES[curve]
    if advice.emergency:
        return f"{name}: not for today's conditions"
    if best.pays is False:
        return f"{name}: inspection does not pay"
    if best.at_bound:
        return f"{name}: {'best is out of range' if best.true_minimum else 'no minimum'}"
    return name


def _best_point(advice: Advice, curve: Curve, axis: Axis, colour: str, name: str | None, label: str = "") -> list[Mark]:
    best = advice.curves[curve].optimum
    assert axis.limits is not None
    if advice.emergency or best.pays is False or not axis.limits[0] <= best.interval <= axis.limits[1]:
        return []
    return [
        Point(
            name=name or ("Best in range" if best.at_bound else "Best"),
            legend=name is None,
            colour=colour,
            shape="ring" if best.at_bound else "circle",
            x=best.interval,
            y=scale(curve) * best.value,
            label=label,
        )
    ]
