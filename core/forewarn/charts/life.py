"""Charts of a part's life: the probability plot, and what replacing it at each age would cost."""

import numpy as np
from numpy.typing import NDArray

from forewarn.charts._colours import BLUE, GREY, ORANGE
from forewarn.charts._description import Axis, Chart, Panel, weibull_heights
from forewarn.charts._marks import Dots, Line, Mark, Point, Ribbon
from forewarn.reliability.life import ALL_MODES, Costs, LifeAnalysis, age_cost, wording
from forewarn.units import Units

__all__ = ["life_chart"]

_MOST_DOTS = 60  # more would run together
_HIGHEST = 99.95  # percent


def life_chart(
    name: str, found: LifeAnalysis, costs: Costs | None, units: Units, held: Panel | None = None
) -> Chart | None:
    """None if there is no fit. In a drag, the costs keep the axes of `held` while those have room for the answer."""
    panels = [panel for panel in (_probability(found), _cost(found, costs, units, held)) if panel]
    if not panels:
        return None
    return Chart(
        title=f"{name}: life" if found.name == ALL_MODES else f"{name}: life of {found.name}",
        subtitle=wording.headline(found, costs),
        note=" ".join(wording.summary(found, costs)),
        panels=panels,
    )


def _probability(found: LifeAnalysis) -> Panel | None:
    if not (found.fit and found.band and found.points):
        return None
    ages, shares = found.points
    shown = _thinned(weibull_heights(100 * shares))
    reach = ages[0] / 1.5, 1.5 * float(found.lives.time.max())
    along = np.geomspace(*reach, 60)
    low, high = found.band.failed_by(along)
    marks: list[Mark] = [
        Ribbon(name="95% band", x=along, low=100 * low, high=100 * high, colour=BLUE),
        Line(name="Weibull fit", x=along, y=100 * found.fit.failed_by(along), colour=BLUE),
        Dots(name="Failures", x=ages[shown], y=100 * shares[shown], colour=GREY),
    ]
    lowest = min(100 * shares[0] / 2, 5)
    if reach[0] < found.fit.b10 < reach[1]:
        marks.append(Point(name="B10 life", x=found.fit.b10, y=10, colour=ORANGE, shape="diamond"))
    highest = min(max(100 * high[-1], 130 * shares[-1], 15), _HIGHEST)
    x = Axis(f"Age ({found.age_unit})", reach, log=True)
    y = Axis("Failed by then (%)", (float(lowest), float(highest)), weibull=True)
    return Panel(title="Probability plot", x=x, y=y, marks=marks)


def _thinned(heights: NDArray[np.float64]) -> NDArray[np.int64]:
    """The places of the dots to draw: evenly up the paper, so that the early failures are all kept."""
    if len(heights) <= _MOST_DOTS:
        return np.arange(len(heights))
    return np.unique(np.searchsorted(heights, np.linspace(heights[0], heights[-1], _MOST_DOTS)))


def _cost(found: LifeAnalysis, costs: Costs | None, units: Units, held: Panel | None) -> Panel | None:
    if not (found.fit and costs):
        return None
    best = found.advised(costs)
    level = costs[1] / found.fit.mean
    reach = max(2 * found.fit.mean, 1.2 * best.age if best else 0)
    top = 2 * level
    if held and held.x.limits and held.y.limits:
        reach = _widened(held.x.limits[1], best.age if best else 0)
        top = _widened(held.y.limits[1], best.cost if best else level)
    ages = np.geomspace(min(reach / 200, best.age / 4 if best else reach), reach, 200)
    curve = age_cost(found.fit, *costs, ages)
    marks: list[Mark] = [
        Line(name="Replace at that age", x=ages, y=np.where(curve < 100 * level, curve, np.nan), colour=ORANGE),
        Line(name="Run to failure", x=[0, reach], y=[level, level], dash="dash", width=1.5),
    ]
    if best:
        label = wording.age(best.age, found)
        marks.append(
            Point(name="Best", x=best.age, y=best.cost, label=label, label_below=True, colour=ORANGE, legend=False)
        )
    per = f"Cost per {found.age_unit.removesuffix('s')}"
    x = Axis(f"Replace at age ({found.age_unit})", (0, reach))
    y = Axis(f"{per} ({units.currency})" if units.currency else per, (0, top))
    return Panel(title="Long-run cost", x=x, y=y, marks=marks)


def _widened(end: float, value: float) -> float:
    """In big steps, so that an axis which must make room does so seldom."""
    while end < value:
        end *= 4
    return end
