"""The further analyses of one asset that `forewarn optimise` can add."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from forewarn import charts, delay_time
from forewarn.cli._common import write_chart
from forewarn.delay_time import Advice, Range, findings, summaries, wording
from forewarn.errors import InputError
from forewarn.study import Asset
from forewarn.units import Units, listed


@dataclass(frozen=True)
class PrintedAnalysis:
    key: str
    result: object  # for JSON
    summary: str
    tables: Sequence[list[list[str]]] = ()


@dataclass(frozen=True, kw_only=True)
class Analyses:
    details: bool
    sensitivity: bool
    ranges: dict[str, Range]
    input_map: tuple[str, str] | None
    front: tuple[str, str] | None
    grid: list[float]
    simulate: bool
    folder: Path | None
    _stems: set[str] = field(default_factory=set)

    @property
    def wanted(self) -> bool:
        return any(vars(self).values())

    def run(self, asset: Asset, advice: Advice, units: Units) -> Iterator[PrintedAnalysis]:
        name = asset.name
        self._write(name, "curves", charts.curves_chart(name, advice, units))
        if self.details:
            yield _details(advice, units)
        if self.sensitivity:
            yield self._sensitivity(name, advice, units)
            yield self._tornado(name, advice, units)
        ranges = (asset.ranges | self.ranges) if self.sensitivity else self.ranges
        if ranges:
            yield self._uncertainty(asset, advice, units, ranges)
        if self.input_map:
            yield self._map(name, advice, units, self.input_map)
        if self.front:
            yield self._front(name, advice, units, self.front)
        if self.grid:
            yield _grid(advice, units, self.grid)
        if self.simulate:
            yield _simulation(advice, units)

    def _sensitivity(self, name: str, advice: Advice, units: Units) -> PrintedAnalysis:
        families = [delay_time.curve_family(advice, curve) for curve in advice.curves]
        tables = []
        for family in families:
            self._write(name, f"{family.curve} family", charts.family_chart(name, advice, units, family))
            tables.append(summaries.family_table(family, advice, units))
        result = {family.curve: {"moved": family.moved, "outcomes": family.outcomes} for family in families}
        return PrintedAnalysis("sensitivity", result, "Inputs moved together by 5 and 10%.", tables)

    def _tornado(self, name: str, advice: Advice, units: Units) -> PrintedAnalysis:
        curve = delay_time.deciding_curve(advice.inputs)
        base, swings = delay_time.tornado(advice, curve)
        self._write(name, "tornado", charts.tornado_chart(name, advice, units, curve, base, swings))
        first = swings[0]
        rows = [["Best interval", findings.step_name(first.down.change), findings.step_name(first.up.change)]]
        for swing in swings:
            label = wording.input_label(swing.name)
            rows.append([label, units.duration(swing.down.interval), units.duration(swing.up.interval)])
        return PrintedAnalysis("tornado", swings, findings.tornado_summary(base, swings, units), [rows])

    def _uncertainty(self, asset: Asset, advice: Advice, units: Units, ranges: dict[str, Range]) -> PrintedAnalysis:
        curve = delay_time.deciding_curve(advice.inputs)
        assumed = [each for each in asset.assumed_ranges if each not in self.ranges]
        spread = delay_time.propagate(advice, curve, ranges, assumed=assumed)
        self._write(asset.name, "uncertainty", charts.uncertainty_chart(asset.name, advice, units, spread))
        summary = f"{findings.uncertainty_summary(spread, units)} {findings.coverage(spread)}"
        return PrintedAnalysis("uncertainty", _fields(spread, but="samples"), summary.strip())

    def _map(self, name: str, advice: Advice, units: Units, inputs: tuple[str, str]) -> PrintedAnalysis:
        curve = delay_time.deciding_curve(advice.inputs)
        found = delay_time.input_map(advice, curve, *inputs)
        self._write(name, "map", charts.map_chart(name, advice, units, curve, found))
        return PrintedAnalysis("map", found, findings.map_summary(found, units))

    def _front(self, name: str, advice: Advice, units: Units, wanted: tuple[str, str]) -> PrintedAnalysis:
        curves = [curve for each in wanted for curve in advice.curves if curve == each]
        if len(curves) < 2:
            raise InputError(f"--front: '{name}' has the curves {listed(advice.curves)}. Choose two of them.")
        self._write(name, "trade-off", charts.trade_off_chart(name, advice, units, *curves))
        intervals = delay_time.trade_off(advice, *curves)
        values = advice.values(intervals)
        summary = f"The best trade-offs lie from {units.duration(intervals[0])} to {units.duration(intervals[-1])}."
        by_curve = {str(curve): values[curve] for curve in curves}
        return PrintedAnalysis("front", {"intervals": intervals, **by_curve}, summary)

    def _write(self, asset: str, title: str, chart: charts.Chart) -> None:
        if self.folder is not None:
            write_chart(self.folder, f"{charts.file_stem(asset)}-{charts.file_stem(title)}", chart, self._stems)


def _grid(advice: Advice, units: Units, grid: list[float]) -> PrintedAnalysis:
    if len(grid) != 3:
        raise InputError("--grid: give three numbers, as in 1:99:1.")
    optima = delay_time.best_on_grid(advice, *grid)
    return PrintedAnalysis("grid", optima, "The best of the grid's intervals.", [summaries.grid_table(optima, units)])


def _simulation(advice: Advice, units: Units) -> PrintedAnalysis:
    checks = delay_time.simulate(advice.inputs, advice.reference_interval)
    summary = f"Simulated at {units.duration(advice.reference_interval)}."
    return PrintedAnalysis("simulation", checks, summary, [summaries.simulation_table(checks, units)])


def _details(advice: Advice, units: Units) -> PrintedAnalysis:
    headline = wording.headline(advice, units)
    remedies = {curve: delay_time.remedies(advice, curve) for curve in advice.curves}
    words = [
        headline,
        wording.changes(advice, units),
        wording.reasons(advice, units),
        wording.remedy_note(remedies[delay_time.deciding_curve(advice.inputs)], units),
        wording.records_note(advice, units),
        wording.options_note(advice.inputs),
        wording.baseline_note(advice.inputs),
    ]
    for curve in advice.curves:
        note = wording.bound_note(advice, curve, units)
        if note:
            words.append(f"{wording.CURVE_NAMES[curve]}. {note}")
    best = advice.recommended_interval
    result = {
        "action": advice.action,
        "headline": headline,
        "curves": {curve: _fields(found, but="optimum") for curve, found in advice.curves.items()},
        "would_pay": {curve: found for curve, found in remedies.items() if found is not None},
        "per_cycle": delay_time.per_cycle(advice.inputs, best) if best else None,
        "year": {
            "today": advice.today,
            "recommended": advice.recommended,
            "run_to_failure": advice.run_to_failure,
        },
    }
    tables = [summaries.optimum_table(advice, units), summaries.year_table(advice, units)]
    return PrintedAnalysis("details", result, "\n".join(filter(None, words)), tables)


def _fields(item: object, *, but: str) -> dict[str, object]:
    return {key: value for key, value in vars(item).items() if key != but}
