"""The advice as tables of text, for the page and the command line. The first row is the header."""

from collections.abc import Callable, Mapping, Sequence

from forewarn.delay_time._advice import Advice, per_cycle
from forewarn.delay_time._curve_advice import CurveAdvice
from forewarn.delay_time._findings import step_name
from forewarn.delay_time._inputs import QUANTITIES, Curve
from forewarn.delay_time._optimum import Optimum
from forewarn.delay_time._sensitivity import CurveFamily
from forewarn.delay_time._simulation import SimulationCheck
from forewarn.delay_time.wording import CURVE_NAMES, best_interval, curve_value, practice
from forewarn.units import Units, figure, percent

Rows = list[list[str]]


def year_table(advice: Advice, units: Units) -> Rows:
    today = advice.baseline
    years = {f"Today: {practice(advice.inputs.current_interval, units)}": today}
    best = None if advice.undecided else advice.recommended
    if best and advice.recommended_interval:
        years[f"Best: every {units.duration(advice.recommended_interval)}"] = best
    if advice.today:
        years["No inspections"] = advice.run_to_failure
    # Three figures can hide a difference between two large totals, so it gets a column of its own.
    compared = best if len(years) > 1 and not advice.contradicted else None
    header = ["In a year of running", *years]
    if compared:
        header.append("Change from today")
    rows = [header]
    for label, field, text in (
        ("Inspections", "inspections", figure),
        ("Breakdowns", "breakdowns", figure),
        ("Hours down", "downtime_hours", figure),
        ("Cost", "cost", units.money),
        ("Environmental cost", "environment_cost", units.money),
        ("Total cost of risk", "total_cost", units.money),
    ):
        values = [getattr(year, field) for year in years.values()]
        if all(value is None for value in values):
            continue
        row = [label, *map(text, values)]
        if compared:
            row.append(_change(getattr(today, field), getattr(compared, field), text))
        rows.append(row)
        if field == "breakdowns" and advice.agreement:
            recorded = advice.agreement.recorded
            label = "Recorded, allowing for like machines" if recorded.pooled_rate else "Breakdowns recorded"
            rows.append([label, figure(recorded.rate * units.year), *["–"] * (len(header) - 2)])
    return rows


def _change(old: float | None, new: float | None, text: Callable[[float], str]) -> str:
    if old is None or new is None:
        return "–"
    sign = "+" if new > old else ""
    return sign + text(new - old)


def cycle_table(advice: Advice, units: Units) -> Rows:
    """What to expect from one inspection to the next."""
    rows = [["Between inspections", "Running time", "Defects", "Breakdowns", "Found in time"]]
    for name, interval in (("Today", advice.inputs.current_interval), ("Best", advice.recommended_interval)):
        if interval:
            cycle = per_cycle(advice.inputs, interval)
            counts = map(figure, (cycle.defects, cycle.breakdowns, cycle.finds))
            rows.append([f"{name}: every {units.duration(interval)}", units.duration(cycle.running_time), *counts])
    return rows


def optimum_table(advice: Advice, units: Units) -> Rows:
    near = f"Within {percent(advice.objective.band)}"
    rows = [["Curve", "Best interval", f"Whole {units.time}", "Value there", near, "Handy intervals", "Pays"]]
    for curve, found in advice.curves.items():
        best = found.optimum
        rows.append(
            [
                CURVE_NAMES[curve],
                units.duration(best.interval) + (" (end of range)" if best.at_bound else ""),
                f"{found.whole_interval:,}" if found.whole_interval else "–",
                curve_value(curve, best.value, units),
                f"{units.beside(*found.band)} to {units.duration(found.band[1])}",
                ", ".join(found.handy) or "–",
                {True: "yes", False: "no", None: "–"}[best.pays],
            ]
        )
    return rows


def scenario_table(advices: Sequence[tuple[str, Advice]], units: Units) -> Rows:
    curves = [curve for curve in CURVE_NAMES if any(curve in advice.curves for _, advice in advices)]
    rows = [["Best interval for", *(CURVE_NAMES[curve] for curve in curves), "Recommended"]]
    for name, advice in advices:
        row = [name]
        for curve in curves:
            found = None if advice.emergency else advice.curves.get(curve)
            row.append(_best_and_whole(found, units))
        rows.append([*row, "act now" if advice.emergency else units.duration(advice.recommended_interval)])
    return rows


def _best_and_whole(found: CurveAdvice | None, units: Units) -> str:
    if found is None:
        return best_interval(None, units)
    best = found.optimum
    words = best_interval(best, units)
    if best.pays is not False and not best.at_bound and found.whole_interval:
        words += f" (whole: {found.whole_interval:,})"
    return words


def input_table(before: Advice, after: Advice, sources: Mapping[str, str], units: Units) -> Rows:
    rows = [["Linked input", "Source", "Typed", "Linked"]]
    for name, source in sources.items():
        title, values = QUANTITIES[name].said([getattr(advice.inputs, name) for advice in (before, after)], units)
        rows.append([title, source, *values])
    return rows


def crossed_table(advices: Sequence[tuple[str, Advice]], units: Units) -> Rows:
    """The downtime and the cost optimum, each with the other's value there."""
    rows = [["", "Interval", "Downtime there", "Cost there"]]
    both: tuple[Curve, Curve] = ("downtime", "cost")
    for name, advice in advices:
        for curve in both:
            if curve not in advice.curves:
                continue
            best = advice.curves[curve].optimum
            there: dict[Curve, float | None] = {
                each: values.item() for each, values in advice.values([best.interval]).items()
            }
            if best.pays is False:
                there = {each: found.run_to_failure for each, found in advice.curves.items()}
            values = (curve_value(each, there.get(each), units) for each in both)
            rows.append([f"Least {curve}, {name}", best_interval(best, units), *values])
    return rows


def grid_table(optima: Mapping[Curve, Optimum], units: Units) -> Rows:
    rows = [["On the grid", "Best interval", "Value there"]]
    for curve, best in optima.items():
        rows.append([CURVE_NAMES[curve], best_interval(best, units), curve_value(curve, best.value, units)])
    return rows


def family_table(family: CurveFamily, advice: Advice, units: Units) -> Rows:
    """The last row is today's practice, or the reference interval where not inspecting has no value."""
    interval = advice.reference_interval
    title = f"Value at {units.duration(interval)}"
    values = family.values(interval)
    if advice.today is None and advice.curves[family.curve].run_to_failure is not None:
        title = "Value today, not inspected"
        values = family.model.run_to_failure(family.curve)
    return [
        [CURVE_NAMES[family.curve], *(step_name(each.change) for each in family.outcomes)],
        ["Best interval", *(units.duration(each.interval) for each in family.outcomes)],
        ["Value there", *(curve_value(family.curve, each.value, units) for each in family.outcomes)],
        [title, *(curve_value(family.curve, value, units) for value in values.ravel().tolist())],
    ]


def simulation_table(checks: Mapping[str, SimulationCheck], units: Units) -> Rows:
    def row(label: str, check: SimulationCheck, money: bool) -> list[str]:
        text = units.money if money else percent
        numbers = map(text, (check.formula, check.simulated, 2 * check.standard_error))
        return [label, *numbers, "yes" if check.agrees else "no"]

    rows = [["Quantity", "Formula", "Simulated", "Give or take", "Agree"]]
    rows.append(row("Defects that become breakdowns", checks["breakdown_share"], False))
    for curve, name in CURVE_NAMES.items():
        if curve in checks:
            money = curve != "downtime"
            rows.append(row(f"{name} per {units.one}" if money else name, checks[curve], money))
    return rows
