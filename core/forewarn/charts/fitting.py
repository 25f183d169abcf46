"""Charts of a fit to records."""

import numpy as np
from numpy.typing import NDArray

from forewarn.charts._colours import BLUE, ORANGE
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Columns, Dots, Line, Ribbon, Rule, Span
from forewarn.estimation.fitting import Fit, IntervalSpread, TrendCheck, wording
from forewarn.units import Units, figure

__all__ = ["fit_chart", "spread_chart", "trend_chart"]


def _rate_axis(units: Units, *rates: NDArray[np.float64]) -> Axis:
    return Axis(f"Failures per {units.one}", (0, 1.08 * max(float(each.max()) for each in rates) or 1))


def _since_inspection(units: Units) -> str:
    return f"Time since the last inspection ({units.time})"


def fit_chart(fit: Fit, name: str, units: Units) -> Chart:
    """As rates: classes differ in width, and fewer cycles reach the later ones."""
    classes = fit.classes
    seen = classes.observed / classes.exposure
    expected = classes.expected / classes.exposure
    middles = (classes.begins + classes.ends) / 2
    chance = 1.96 * np.sqrt(classes.expected) / classes.exposure
    # Level to both ends, so that even a single class draws a line.
    x = np.concatenate([[0], middles, classes.ends[-1:]])
    rows = np.r_[0, : len(middles), -1]
    counts = zip(classes.observed, classes.expected, strict=True)
    notes = [f"{observed:,.0f} seen, {figure(predicted)} expected" for observed, predicted in counts]
    marks = [
        Ribbon(
            name="Scatter from chance (95%)",
            colour=BLUE,
            x=x,
            low=np.maximum(expected - chance, 0)[rows],
            high=(expected + chance)[rows],
        ),
        Line(name="Expected", colour=BLUE, x=x, y=expected[rows]),
        Dots(name="Observed", colour=ORANGE, x=middles, y=seen, notes=notes, size=8),
    ]
    panel = Panel(
        title="Observed and expected failures",
        x=Axis(_since_inspection(units), (0, float(x[-1]))),
        y=_rate_axis(units, seen, expected + chance),
        marks=marks,
    )
    return Chart(
        title=f"{name}: observed and expected failures",
        subtitle=wording.headline(fit, units),
        note=f"{wording.origin(fit, units)} {wording.verdict(fit)}".strip(),
        panels=[panel],
    )


def trend_chart(fit: Fit, name: str, units: Units) -> Chart | None:
    """None if the records are too few for either trend."""

    def panel(title: str, axis: str, found: TrendCheck) -> Panel:
        marks = [
            Dots(name="Observed", colour=ORANGE, x=found.x, y=found.y, size=6),
            Line(name="Straight-line trend", colour=BLUE, x=found.x[[0, -1]], y=found.line[[0, -1]]),
        ]
        return Panel(title=title, x=Axis(axis), y=_rate_axis(units, found.y, found.line), marks=marks)

    trends = [
        ("After an inspection", _since_inspection(units), fit.trend_since_inspection),
        ("Over the whole record", f"Time since the records began ({units.time})", fit.trend_over_time),
    ]
    panels = [panel(title, axis, found) for title, axis, found in trends if found]
    subtitle = "Failures should climb after each inspection, and stay level over the whole record."
    return Chart(title=f"{name}: trends in failures", subtitle=subtitle, panels=panels) if panels else None


def spread_chart(spread: IntervalSpread, name: str, units: Units) -> Chart | None:
    """None if no refit advises inspecting."""
    intervals = spread.intervals[np.isfinite(spread.intervals)]
    if not len(intervals):
        return None
    counts, edges = np.histogram(intervals, 25, (0.95 * intervals.min(), 1.05 * intervals.max()))
    bars = Columns(
        name="Simulated logs",
        colour=BLUE,
        x=(edges[1:] + edges[:-1]) / 2,
        values=counts.astype(float),
        width=0.9 * float(edges[1] - edges[0]),
    )
    span = [Span(name="95% range", start=spread.low, end=spread.high)] if spread.low and spread.high else []
    best = [Rule(name="From your records", colour=ORANGE, x=spread.best)] if spread.best else []
    panel = Panel(
        title="Best interval of each simulated log",
        x=Axis(f"Best interval ({units.time})"),
        y=Axis("Simulated logs", counts=True),
        marks=[*span, bars, *best],
    )
    return Chart(title=f"{name}: how sure the interval is", subtitle=wording.spread(spread, units), panels=[panel])
