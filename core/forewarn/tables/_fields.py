"""The values of every field that was found, with the decimal mark, date order and units that they need."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from forewarn.errors import InputError, Problem
from forewarn.tables import _times, _values
from forewarn.tables._clocks import clock_beside, clock_named_like
from forewarn.tables._dates import has_dates
from forewarn.tables._grid import CellGrid, Places, Texts, as_mask, matching
from forewarn.tables._profile import Profile, unit_column
from forewarn.tables._source import counted_from_1900
from forewarn.tables._text_cells import text_series
from forewarn.tables._types import SECONDS, Choices, Column, DateOrder, Question, Unit
from forewarn.tables._values import DistinctTexts, Moments, Values
from forewarn.tables._words import HeaderParts, heading, unit_named

LEFT_BLANK = "The cell is left blank, and its row is kept."
_NUMERIC = {"number", "share", "duration", "rate", "when"}
_BARE = r"^[^a-zA-Z:]*\p{Nd}[^a-zA-Z:]*([eE][-+]?\d+)?$"


def _blanks(series: "pd.Series[Any]", cells: Texts) -> dict[int, str]:
    """The faults of a column that must be filled, by place."""
    places = np.flatnonzero(series.isna().to_numpy())
    messages = map(_needed, cells.take(places).to_pylist())
    return dict(zip(places.tolist(), messages, strict=True))


def _needed(text: str) -> str:
    if not text:
        return "This cannot be blank. Fill it in."
    return f"'{text[:40]}' gives no value, and one is needed. Enter it."


@dataclass
class Fields:
    grid: CellGrid
    rows: Places
    headers: list[str]
    hints: list[str]  # each header with its cell of the units row
    places: Mapping[Column, int]
    choices: Choices
    profiles: list[Profile]
    series: dict[str, "pd.Series[Any]"] = field(default_factory=dict)
    offsets: dict[str, "pd.Series[Any]"] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    detected: dict[str, Any] = field(default_factory=dict)  # for Choices
    used: set[int] = field(default_factory=set)

    def read(self) -> None:
        self.lines = self.grid.lines[self.rows]
        self.used |= set(self.places.values())
        texts = {column: self._texts(column) for column in self.places}
        moments, numeric = {}, {}
        for column, cells in texts.items():
            if has_dates(column, cells, self.headers[self.places[column]]):
                moments[column] = Moments(counted_from_1900(self.grid, cells))
            elif column.kind in _NUMERIC:
                numeric[column] = DistinctTexts(cells)
        marks = self._decimal_marks(numeric)
        order = self._date_order(moments)
        faulty = {}
        for column, cells in texts.items():
            faults: dict[int, str] = {}
            if column.kind == "text":
                series = text_series(cells)
                series = series.mask(series == "")
            else:
                if column in numeric:
                    values = self._numbers(column, numeric[column], marks[column])
                elif column in moments:
                    values = self._with_time(column, moments[column].convert(order))
                else:
                    values = DistinctTexts(cells).convert(_values.flag if column.kind == "flag" else _times.parse_clock)
                series = self._typed(column, values, dated=column in moments)
                faults = values.faults
                self._note_not_given(column, values, cells)
            if column.required and not column.backed_by:
                faults = _blanks(series, cells) | faults
            self.series[column.name] = series.mask(series.index.isin(list(faults))) if faults else series
            faulty[column] = faults
        for column, faults in faulty.items():
            self._report(column, faults)

    def _texts(self, column: Column) -> Texts:
        texts = self.grid.column(self.places[column], self.rows, exact=column.kind != "text")
        return self._with_units(column, texts) if column.kind == "duration" else texts

    def _report(self, column: Column, faults: dict[int, str]) -> None:
        backing = [self.series[name].notna().to_numpy() for name in column.backed_by if name in self.series]
        header = self.headers[self.places[column]]
        for place, fault in faults.items():
            line = int(self.lines[place])
            if column.lenient or any(filled[place] for filled in backing):
                self.notices.append(Problem(f"{fault} {LEFT_BLANK}", header, line))
            else:
                self.problems.append(Problem(fault, header, line))

    def _note(self, column: Column, message: str, line: int | None = None) -> None:
        self.notices.append(Problem(message, self.headers[self.places[column]], line))

    def _note_not_given(self, column: Column, values: Values, cells: Texts) -> None:
        marked = np.isnan(values.numbers) & as_mask(pc.not_equal(cells, ""))
        marked[list(values.faults)] = False
        found = np.flatnonzero(marked)
        if not column.required and len(found):
            more = f", here and in {len(found) - 1:,} more" if len(found) > 1 else ""
            self._note(column, f"'{cells[found[0]].as_py()}' is read as blank{more}.", int(self.lines[found[0]]))

    def _typed(self, column: Column, values: Values, *, dated: bool) -> "pd.Series[Any]":
        if column.kind == "flag":
            return pd.Series(values.numbers).astype("boolean")
        if column.kind in _NUMERIC and not dated:
            return pd.Series(values.numbers)
        if values.offsets is not None:
            self.offsets[column.name] = pd.Series(_spans(values.offsets))
        spans = _spans(values.numbers)
        return pd.Series(np.datetime64(0, "us") + spans if dated else spans)

    def _decimal_marks(self, numeric: Mapping[Column, DistinctTexts]) -> dict[Column, str]:
        """A column's own numbers say what its 1,250 means; failing that, the other columns', then the separator."""
        if self.choices.decimal:
            return dict.fromkeys(numeric, self.choices.decimal)
        shown = {column: _values.marks_shown(cells) for column, cells in numeric.items()}
        anywhere = set[str]().union(*shown.values())
        separator = self.grid.separator
        usual = "," if separator == ";" else "."
        marks = {}
        asked = False
        for column, cells in numeric.items():
            evidence = shown[column] or anywhere
            if len(evidence) == 1:
                marks[column] = min(evidence)
                continue
            marks[column] = usual
            found = _values.open_number(cells)
            if not found:
                continue
            place, text = found
            line = int(self.lines[place])
            separator_settles = separator == "," or (separator == ";" and "," in text)
            if evidence or not separator_settles:
                if not asked:
                    where = f"'{text}' in row {line}, column {self.headers[self.places[column]]},"
                    message = f"{where} may have decimals or be in the thousands. Choose the decimal mark."
                    self.questions.append(Question("decimal", message, (".", ",")))
                asked = True
            elif "," in text:
                meaning = "a decimal comma" if usual == "," else "a comma for thousands"
                self._note(column, f"'{text}' is read with {meaning}.", line)
        if len(set(marks.values())) == 1 and not asked and len(anywhere) < 2:
            self.detected["decimal"] = next(iter(marks.values()))
        return marks

    def _date_order(self, moments: Mapping[Column, Moments]) -> DateOrder | None:
        if self.choices.date_order:
            return self.choices.date_order
        shown: dict[str, str] = {}
        for each in moments.values():
            shown |= each.orders_shown()
        orders: tuple[DateOrder, ...] = ("day first", "month first")
        sure = [order for order in orders if order in shown]
        if not sure and "dotted" in shown and "open" not in shown:  # nobody writes month.day.year
            sure = ["day first"]
        if len(sure) == 1:
            self.detected["date_order"] = sure[0]
            return sure[0]
        example = shown.get("open") or shown.get("dotted")
        if example:
            message = f"The date '{example}' may have the day or the month first. Choose the order."
            self.questions.append(Question("date_order", message, orders))
        return None

    def _with_units(self, column: Column, texts: Texts) -> Texts:
        """A bare number takes its unit, row by row, from a column that holds nothing else."""
        place = unit_column(self.profiles[self.places[column]])
        if place is None or column.name in self.choices.units:
            return texts
        cells = DistinctTexts(self.grid.column(place, self.rows))
        names = [unit_named(text) or text for text in cells.texts.to_pylist()]
        is_another_fields = place in self.places.values()
        if is_another_fields and column.borrowed_unit not in names:
            return texts
        words = [f" {name}".rstrip() for name in names]
        units = pa.array(words, texts.type).take(cells.codes)
        self.used.add(place)
        self._note(column, f"The unit of each row is taken from column {self.headers[place]}.")
        stated = pc.binary_join_element_wise(texts, units, pa.scalar("", texts.type))
        return pc.if_else(pa.array(matching(texts, _BARE)), stated, texts)

    def _with_time(self, column: Column, values: Values) -> Values:
        """'Start date' takes its time of day from a spare column 'Start time'."""
        dates = self.profiles[self.places[column]]
        clock = clock_named_like(self.headers[dates.place], self.headers, self.used)
        if clock is None and column.sense:
            clock = clock_beside(dates, self.used)
        if clock is None or np.nansum(values.numbers % _times.DAY):
            return values
        times = DistinctTexts(self.grid.column(clock, self.rows, exact=True))
        if not times.where(r"\d[:h]\d\d|^0\.\d+e0|(?i)[ap]m$").any():
            return values
        clocks = times.convert(_times.parse_clock)
        self.used.add(clock)
        self._note(column, f"The time of day is taken from column {self.headers[clock]}.")
        return Values(values.numbers + np.nan_to_num(clocks.numbers), clocks.faults | values.faults, values.offsets)

    def _numbers(self, column: Column, cells: DistinctTexts, mark: str) -> Values:
        hint = heading(self.hints[self.places[column]])
        if hint.scale != 1:
            self._note(column, f"Multiplied by {hint.scale:,.0f}, as the header says.")
        if column.kind == "share" and hint.percent:
            return self._percentages(column, cells, mark)
        if column.kind == "when" and hint.unit and not hint.per:
            self.detected.setdefault("units", {})[column.name] = hint.unit
        if column.kind not in {"duration", "rate"}:
            return _values.numbers(cells, mark, hint.scale, lambda _: None)
        wanted = column.unit or "hours"
        unit = self._unit(column, cells, hint)
        ratio = SECONDS[unit or wanted] / SECONDS[wanted]
        if ratio != 1:
            old, new = str(unit), str(wanted)
            if column.kind == "rate":
                old, new = (f"per {each.removesuffix('s')}" for each in (old, new))
            self._note(column, f"Converted from {old} to {new}.")

        def duration(text: str) -> float | None:
            if unit in {"minutes", "seconds"} and not hint.minutes_first and re.fullmatch(r"\d+:\d\d", text):
                raise InputError(f"'{text}' may start with hours or minutes. Write it as h:mm:ss, or as a number.")
            seconds = _times.stated_duration(text, mark, minutes_first=hint.minutes_first)
            if seconds is None and re.search(r":|^\D*$|\d ?[a-df-z%]", text.casefold()):
                raise InputError(f"'{text[:40]}' is not a number or a duration. Enter 12.5, 3:15 or 90 min.")
            return None if seconds is None else seconds / SECONDS[wanted]

        def rate(text: str) -> float | None:
            per_second = _times.stated_rate(text, mark)
            return None if per_second is None else per_second * SECONDS[wanted] * hint.scale

        if column.kind == "rate":
            return _values.numbers(cells, mark, hint.scale / ratio, rate)
        return _values.numbers(cells, mark, hint.scale * ratio, duration)

    def _unit(self, column: Column, cells: DistinctTexts, hint: HeaderParts) -> Unit | None:
        if column.name in self.choices.units:
            return self.choices.units[column.name]
        if hint.unit and hint.per == (column.kind == "rate"):
            self.detected.setdefault("units", {})[column.name] = hint.unit
            return hint.unit
        if (hint.unknown or hint.unit or column.ask_unit) and matching(cells.texts, _BARE).any():
            message = f"The unit of time in column '{self.hints[self.places[column]]}' is not known. Choose it."
            self.questions.append(Question("units", message, tuple(SECONDS), column.name))
        return None

    def _percentages(self, column: Column, cells: DistinctTexts, mark: str) -> Values:
        values = _values.numbers(cells, mark, 1.0, lambda _: None)
        bare = ~cells.where("%")
        if (values.numbers[bare] > 1).any():
            values.numbers[bare] /= 100
            self._note(column, "Read as percentages, as the header says.")
        else:  # a workbook's cell that shows 70% holds 0.7
            message = (
                "Under a % header, this may be a share or a percentage. Take the % off the header, or add one here."
            )
            values.faults |= dict.fromkeys(np.flatnonzero(bare & (values.numbers > 0)).tolist(), message)
        return values


def _spans(seconds: _values.Floats) -> Any:
    spans = np.round(np.nan_to_num(seconds) * 1e6).astype(np.int64).astype("timedelta64[us]")
    spans[np.isnan(seconds)] = np.timedelta64("NaT", "us")
    return spans
