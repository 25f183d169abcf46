"""A system's results as sentences and tables, for pages, commands and reports."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import floor, log10, prod

from forewarn.errors import InputError
from forewarn.reliability.system import petri
from forewarn.reliability.system._crisp import RARE, Index, crisp, cut_set_shares, often_down
from forewarn.reliability.system._fuzzy import SPREADS, FuzzyResult, alpha_cut, fuzzy
from forewarn.reliability.system._model import SystemModel
from forewarn.reliability.system._probability import component_probability, importances, top_probability
from forewarn.reliability.system._sets import cut_set_count, cut_sets, path_sets
from forewarn.units import HOURS, Units, figure, percent, some

Rows = list[tuple[str, ...]]

SHARES: tuple[Index, ...] = ("availability", "availability_t", "reliability")
APPROXIMATE = (
    "The tree is too large to try every combination, so the ranges of repair time, time between failures, "
    "availability at the mission time and expected failures come from a search, and may be a little narrow."
)
NEEDS_RATES = "This needs a failure rate and a repair time for every component. Enter them under Components."
INSPECTION_LIMIT = "Only breakdowns count here: stops for the inspections themselves are on the Intervals page."
ALPHA = "\N{GREEK SMALL LETTER ALPHA}"
_hours = Units("hours").duration


def titles(system: SystemModel) -> dict[Index, str]:
    time = _hours(system.mission_time)
    return {
        "failure_rate": "Failure rate (per hour)",
        "repair_time": "Repair time, MTTR (hours)",
        "mtbf": "Time between failures, MTBF (hours)",
        "availability": "Availability, long run",
        "availability_t": f"Availability at {time}",
        "reliability": f"Chance of no failure in {time}",
        "enof": f"Expected failures in {time}",
    }


def value(index: Index, number: float) -> str:
    if index not in SHARES:
        return figure(number)
    if not number < 1:
        return "100%"
    # Two figures of the shortfall, which is what tells two availabilities apart.
    digits = 1 - floor(log10(1 - number))
    return f"{figure(100 * number, min(10, max(3, digits)))}%"


def _chance(number: float | None) -> str:
    """From 0 to 1. Close to 1, the shortfall is what matters: 0.9996 must not read as 1."""
    if number is None or not 0.99 < number < 1 - 1e-10:
        return figure(number)
    return figure(number, 1 - floor(log10(1 - number)))


def _units_for(hours: float) -> Units:
    return Units("years" if hours >= 2 * HOURS["years"] else "hours")


def _long_time(hours: float) -> str:
    units = _units_for(hours)
    return units.duration(hours / units.hours)


def _long_times(low: float, high: float) -> str:
    units = _units_for(low)
    return f"{figure(low / units.hours)} to {units.duration(high / units.hours)}"


def headline(system: SystemModel) -> str:
    if not system.has_rates:
        chance = top_probability(system)
        odds = f", about 1 in {figure(1 / chance)}" if 0 < chance < 0.1 else ""
        return f"The chance that the system is down at {_hours(system.mission_time)} is {percent(chance)}{odds}."
    found = crisp(system)
    return (
        f"Available {value('availability', found.availability)} of the time: "
        f"it fails every {_long_time(found.mtbf)} and takes {_hours(found.repair_time)} to repair."
    )


def summary(system: SystemModel) -> list[str]:
    called = petri.names(system)
    said = []
    if system.has_rates:
        found = crisp(system)
        said.append(
            f"The chance of running {_hours(system.mission_time)} with no failure is {percent(found.reliability)}."
        )
        with suppress(InputError):  # the ranges' own tab says why there are none
            low, high = alpha_cut(system, 0).mtbf
            if low < high:
                has_own = any(each.spread is not None for each in system.used)
                own = " (or their own spread)" if has_own else ""
                said.append(
                    f"If the figures are off by up to {percent(system.spread)}{own}, "
                    f"it fails every {_long_times(low, high)}."
                )
    else:
        with suppress(InputError):
            said.append(f"That is exact. Minimal cut sets: {cut_set_count(system):,}.")
        said.append("Availability and its ranges need a failure rate and repair time for every component.")
    alone = sorted(called[key] for key in petri.single_points(system))
    if alone:
        said.append(f"{some(alone, 3)} {'stops' if len(alone) == 1 else 'each stop'} the system alone.")
    elif system.top not in petri.marking(system, ()):
        said.append("No single failure stops the system.")
    return said


def cautions(system: SystemModel) -> list[str]:
    called = petri.names(system)
    notes = []
    if system.unused:
        unused = [called[key] for key in system.unused]
        notes.append(f"Not in the tree, so not counted: {some(unused, 3)}.")
    if system.has_rates:
        strained = [called[key] for key in often_down(system)]
        with suppress(InputError):
            found = crisp(system)
            if found.failure_rate * found.repair_time > RARE:
                strained.append("the system as a whole")
        if strained:
            notes.append(
                f"The method assumes that failures are rare, but failure rate × repair time is above {RARE:g} for "
                f"{some(strained, 3)}. Take the results as rough."
            )
    return notes


def changed_votes(before: SystemModel, after: SystemModel) -> list[str]:
    """What the deletion of components has done to k-of-n gates."""
    if len(after.components) >= len(before.components):
        return []
    old = {gate.name: gate for gate in before.gates}
    notes = []
    for gate in after.gates:
        was = old.get(gate.name)
        if was and gate.kind == was.kind == "k-of-n" and len(gate.inputs) < len(was.inputs):
            notes.append(
                f"'{gate.name}' now fails at {gate.k} of its {len(gate.inputs)} inputs, where it took {was.k} of "
                f"{len(was.inputs)}. Check that under Gates."
            )
    return notes


def cautious(system: SystemModel, alpha: float) -> str:
    low, _ = alpha_cut(system, alpha).mtbf
    usual = crisp(system).mtbf
    return f"Plan on a failure every {_long_time(low)}: the low end at {ALPHA} = {alpha:g}, not {_long_time(usual)}."


def index_rows(system: SystemModel, ranges: FuzzyResult | None = None) -> Rows:
    found = crisp(system)
    range_titles = ("Lowest", "Highest", "Defuzzified") if ranges else ()
    rows: Rows = [("Result", "As entered", *range_titles)]
    for key, title in titles(system).items():
        each = ranges.indices[key] if ranges else None
        more = (each.lower[0], each.upper[0], each.centroid) if each else ()
        rows.append((title, *(value(key, number) for number in (found[key], *more))))
    return rows


def alpha_rows(ranges: FuzzyResult, index: Index) -> Rows:
    each = ranges.indices[index]
    cuts = reversed(list(zip(ranges.alphas, each.lower, each.upper, strict=True)))
    body = [(f"{alpha:.1f}", value(index, low), value(index, high)) for alpha, low, high in cuts]
    return [(ALPHA, "Low end", "High end"), *body]


def compared(system: SystemModel) -> list[FuzzyResult]:
    """At the usual three spreads."""
    return [fuzzy(system.but(spread=spread)) for spread in SPREADS]


def spread_rows(system: SystemModel, results: Sequence[FuzzyResult]) -> Rows:
    rows: Rows = [("Range (defuzzified)", "As entered", *(f"±{percent(each.spread)}" for each in results))]
    for key, title in titles(system).items():
        found = [each.indices[key] for each in results]
        cells = []
        for each in found:
            low, high, centroid = (value(key, number) for number in (each.lower[0], each.upper[0], each.centroid))
            cells.append(f"{low} to {high} ({centroid})")
        rows.append((title, value(key, found[0].crisp), *cells))
    return rows


def cut_set_rows(system: SystemModel) -> Rows:
    """The largest share first."""
    called = petri.names(system)

    def start(members: Sequence[str]) -> tuple[str, str]:
        size = "⚠ Single point of failure" if len(members) == 1 else f"{len(members)} together"
        return " + ".join(called[key] for key in members) or "Nothing: it is already down", size

    if system.has_rates:
        return [
            ("If these fail", "Size", "Failures a year", "Repair (hours)", "Share of failures", "Share of downtime"),
            *(
                (
                    *start(each.members),
                    figure(each.failure_rate * HOURS["years"]),
                    figure(each.repair_time),
                    percent(each.failure_share),
                    percent(each.downtime_share),
                )
                for each in sorted(cut_set_shares(system), key=lambda each: -each.downtime_share)
            ),
        ]
    chances = {each.id: component_probability(each, system.mission_time) for each in system.used}
    sets = [(prod(chances[key] for key in members), members) for members in cut_sets(system)]
    sets.sort(key=lambda pair: -pair[0])
    total = sum(chance for chance, _ in sets)
    body = ((*start(each), _chance(chance), percent(chance / total) if total else "–") for chance, each in sets)
    return [("If these fail", "Size", "Probability", "Share"), *body]


def path_set_rows(system: SystemModel) -> Rows:
    called = petri.names(system)
    body = (
        (", ".join(called[key] for key in each) or "Nothing is needed", str(len(each))) for each in path_sets(system)
    )
    return [("It runs while these work", "Size"), *body]


def importance_rows(system: SystemModel) -> Rows:
    called = petri.names(system)
    head = (
        "Component",
        "Chance it is down",
        "Share of risk (Fussell-Vesely)",
        "Birnbaum",
        "Criticality",
        "Risk × if failed",
        "Risk ÷ if perfect",
    )
    return [
        head,
        *(
            (
                called[each.id],
                _chance(each.probability),
                percent(each.fussell_vesely),
                _chance(each.birnbaum),
                _chance(each.criticality),
                figure(each.achievement_worth),
                figure(each.reduction_worth),
            )
            for each in importances(system)
        ),
    ]


def gate_rows(system: SystemModel) -> Rows:
    called = petri.names(system)
    body = ((gate.name, petri.rule(gate), ", ".join(called[key] for key in gate.inputs)) for gate in system.gates)
    return [("Gate", "Kind", "Inputs"), *body]


def downtime_a_year(system: SystemModel) -> float:
    return (1 - crisp(system).availability) * HOURS["years"]


def policy_rows(policies: Mapping[str, SystemModel]) -> Rows:
    """The same system under each inspection policy."""
    if not all(each.has_rates for each in policies.values()):
        chances = ((name, percent(top_probability(each))) for name, each in policies.items())
        return [("Inspection", "Chance that the system is down"), *chances]
    rows: Rows = [("Inspection", "Availability", "Time between failures (hours)", "Hours down a year")]
    for name, each in policies.items():
        found = crisp(each)
        rows.append(
            (name, value("availability", found.availability), figure(found.mtbf), figure(downtime_a_year(each)))
        )
    return rows


def inspection_effect(without: SystemModel, chosen: SystemModel) -> str:
    if not (without.has_rates and chosen.has_rates):
        was, now = (percent(top_probability(each)) for each in (without, chosen))
        return f"Inspection takes the chance that the system is down from {was} to {now}."
    saved = downtime_a_year(without) - downtime_a_year(chosen)
    if saved <= 0:
        return "At the chosen intervals, inspection does not change the system's availability."
    was, now = (value("availability", crisp(each).availability) for each in (without, chosen))
    return f"Inspection lifts availability from {was} to {now}: {_hours(saved)} less lost to breakdowns a year."
