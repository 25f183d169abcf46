"""Charts of a repairable unit: its failures against age, and what replacing it would cost."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from forewarn.charts._colours import BLUE, GREEN, GREY, ORANGE, PURPLE, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Dash, Dots, Line, Mark, Numbers, Point, Span
from forewarn.errors import InputError
from forewarn.reliability.repairable import (
    Analysis,
    Constant,
    LogLinear,
    Model,
    ModelName,
    Power,
    age_cost,
    count_cost,
    wording,
)
from forewarn.units import Units

__all__ = ["all_charts", "answer_chart", "count_chart", "fits_chart", "forecast_chart", "regression_chart"]

_STYLES: dict[ModelName, tuple[str, Dash]] = {
    "constant": (GREEN, "dot"),
    "power": (BLUE, "solid"),
    "loglinear": (PURPLE, "dash"),
}
_MOST_DOTS, _MOST_POINTS = 100, 1500  # more dots would run together; more points would only be slower


def answer_chart(found: Analysis, units: Units, held: Axis | None = None) -> Chart:
    """Failures against age, beside the cost of each replacement age. In a drag, that one's axis is `held`."""
    models = list(dict.fromkeys([found.model, found.fits.constant]))
    panels = [_cumulative(found, models)]
    cost = _cost(found, units, held)
    if cost:
        panels.append(cost)
    return _chart(found, "repair or replace", wording.headline(found), panels)


def fits_chart(found: Analysis) -> Chart:
    models = [each.model for each in found.fits.by_name.values()]
    ages, split = _ages(found), found.intervals()
    seen = np.isfinite(split.rates)
    dots = Dots(name="Observed", x=split.middles[seen], y=split.rates[seen], colour=GREY, size=9)
    top = 1.15 * max(split.rates[seen].max(), *(float(each.rate(ages[len(ages) // 10 :]).max()) for each in models))
    marks = [*(_line(each, ages, each.rate(ages)) for each in models), dots]
    rate = Panel(title="Failure rate", x=_age_axis(found), y=_rate_axis(found, limits=(0, top)), marks=marks)
    return _chart(found, "fitted models", wording.model_sentence(found), [_cumulative(found, models), rate])


def regression_chart(found: Analysis) -> Chart:
    """Each model is a straight line on its own axes. Raises `InputError` if too few intervals have a failure."""
    split = found.intervals()
    lines, filled = split.regression(), split.counts > 0
    ages = split.middles[filled]
    dots = Dots(name="Observed", x=ages, y=split.rates[filled], colour=GREY, size=9)
    regressed: dict[ModelName, Model] = {"loglinear": LogLinear(lines.a0, lines.a1)}
    if lines.lambda_:
        regressed["power"] = Power(lines.beta, float(np.log(lines.lambda_)))
    panels = []
    for model in (found.fits.power, found.fits.loglinear):
        marks: list[Mark] = [Line(name="By likelihood", x=ages, y=model.rate(ages), colour=BLUE), dots]
        line = regressed.get(model.name)
        if line:
            marks.insert(1, Line(name="By regression", x=ages, y=line.rate(ages), colour=VERMILION, dash="dash"))
        x = replace(_age_axis(found), log=model.name == "power")
        panels.append(Panel(title=wording.MODELS[model.name], x=x, y=_rate_axis(found, log=True), marks=marks))
    return _chart(found, "failure rate by interval", "The nearer the two lines, the better the model fits.", panels)


def forecast_chart(found: Analysis) -> Chart:
    last = found.failures.last
    models = [each.model for each in found.fits.by_name.values()] if found.ordered else [found.model]
    panel = _cumulative(found, models, last + found.window)
    ahead = Span(name="Forecast", start=last, end=last + found.window)
    chart = _chart(found, "forecast", wording.forecast_sentence(found), [replace(panel, marks=[ahead, *panel.marks])])
    return replace(chart, note=wording.FORECAST_LIMIT)


def count_chart(found: Analysis, units: Units) -> Chart | None:
    best, model = found.at_count, found.model
    if not (best and found.costs) or best.capped or isinstance(model, Constant):
        return None
    numbers = np.unique(np.linspace(max(1, best.failure_number // 4), 2 * best.failure_number + 4, 150).round())
    costs = [count_cost(model, *found.costs, int(number)) for number in numbers]
    name = wording.ordinal(best.failure_number)
    kind = Dots if len(numbers) <= _MOST_DOTS else Line
    marks = [
        kind(name="Cost", x=numbers, y=costs, colour=ORANGE),
        Point(name="Best", x=best.failure_number, y=best.cost_rate, label=name, colour=VERMILION, shape="diamond"),
    ]
    x = Axis("Replace at failure number", counts=True)
    y = Axis(_cost_title(found, units))
    panel = Panel(title="Cost of replacing at a failure", x=x, y=y, marks=marks)
    return _chart(found, "replacing at a failure", f"Cheapest at the {name} failure.", [panel])


def all_charts(found: Analysis, units: Units) -> dict[str, Chart]:
    """Those that these data allow."""
    charts = {"answer": answer_chart(found, units), "forecast": forecast_chart(found)}
    if found.ordered:
        charts["fits"] = fits_chart(found)
        with suppress(InputError):
            charts["intervals"] = regression_chart(found)
    count = count_chart(found, units)
    if count:
        charts["failure-number"] = count
    return charts


def _chart(found: Analysis, about: str, subtitle: str, panels: list[Panel]) -> Chart:
    return Chart(
        title=f"{found.item.name}: {about}", subtitle=subtitle, note=" ".join(found.observed.notes), panels=panels
    )


def _ages(found: Analysis, until: float | None = None) -> Numbers:
    return np.linspace(found.failures.first, until or found.failures.last, 121)[1:]


def _age_axis(found: Analysis) -> Axis:
    return Axis(f"Age ({found.observed.age_unit})")


def _rate_axis(found: Analysis, *, limits: tuple[float, float] | None = None, log: bool = False) -> Axis:
    return Axis(f"Failures per {wording.one(found.observed.age_unit)}", limits, log)


def _cost_title(found: Analysis, units: Units) -> str:
    return f"Cost per {wording.one(found.observed.age_unit)}" + (f" ({units.currency})" if units.currency else "")


def _line(model: Model, x: Numbers, y: Numbers) -> Line:
    colour, dash = _STYLES[model.name]
    return Line(name=wording.MODELS[model.name], x=x, y=np.where(np.isfinite(y), y, np.nan), colour=colour, dash=dash)


def _cumulative(found: Analysis, models: list[Model], until: float | None = None) -> Panel:
    failures, seen = found.failures, found.mean_cumulative
    ages = np.append(failures.first, _ages(found, until))
    shown = np.unique(np.linspace(0, len(seen.ages) - 1, _MOST_POINTS).round().astype(int))
    notes = [f"Units watched: {count:,}" for count in seen.watched[shown]] if failures.pooled else []
    marks: list[Mark] = [_line(each, ages, each.between(failures.first, ages)) for each in models]
    if found.ordered:
        kind = Dots if len(shown) <= _MOST_DOTS else Line
        marks.append(kind(name="Observed", x=seen.ages[shown], y=seen.values[shown], notes=notes, colour=GREY))
    # A curve that runs away must not flatten the record.
    highest = min(float(found.model.between(failures.first, ages[-1])), 20 * seen.values[-1])
    limits = (0, 1.3 * max(highest, seen.values[-1])) if until else None
    title = "Mean failures per unit so far" if failures.pooled else "Failures so far"
    return Panel(title=title, x=_age_axis(found), y=Axis("Failures", limits, counts=True), marks=marks)


def _cost(found: Analysis, units: Units, held: Axis | None) -> Panel | None:
    if not found.costs:
        return None
    best, now = found.at_age, found.failures.last
    reach = max(1.8 * best.age, 1.1 * now) if best else 3 * now
    if held and held.limits and (not best or best.age < held.limits[1]):
        reach = held.limits[1]
    ages = np.geomspace((best.age if best else now) / 8, reach, 200)
    costs = age_cost(found.model, *found.costs, ages)
    level = best.cost_rate if best else float(age_cost(found.model, *found.costs, now))
    age_now = "Oldest now" if found.failures.pooled else "Age now"
    marks: list[Mark] = [
        Line(name="Cost", x=ages, y=np.where(costs < 100 * level, costs, np.nan), colour=ORANGE, legend=False),
        # Upwards from the lowest cost, to leave room for the label under it.
        Line(name=age_now, x=[now, now], y=[level, 2.2 * level], dash="dash", width=1.5),
    ]
    if best:
        label = wording.span(best.age, found)
        marks.append(
            Point(name="Best", x=best.age, y=level, label=label, label_below=True, colour=ORANGE, legend=False)
        )
    x = Axis(f"Replace at age ({found.observed.age_unit})", (0, reach))
    return Panel(title="Long-run cost", x=x, y=Axis(_cost_title(found, units), (0, 2.2 * level)), marks=marks)
