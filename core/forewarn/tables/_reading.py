"""One pass over a file, which a survey and a table both come from."""

from collections.abc import Sequence
from functools import partial
from hashlib import sha256
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from forewarn.errors import InputError, Problem, refuse
from forewarn.tables import _grid, _split_dates
from forewarn.tables._body import find_body
from forewarn.tables._encoding import decode
from forewarn.tables._fields import Fields
from forewarn.tables._grid import CellGrid, Places
from forewarn.tables._header import Header, HeaderNames, find_header, is_units_row, unique
from forewarn.tables._placing import place_fields
from forewarn.tables._profile import profiles
from forewarn.tables._sheets import choose_sheet
from forewarn.tables._source import Source
from forewarn.tables._text import text_grid
from forewarn.tables._text_cells import text_series
from forewarn.tables._types import Choices, Column, FileSurvey, Question, Table, UnsettledError
from forewarn.tables._web_page import is_web_page, web_grid
from forewarn.tables._workbook import Workbook, is_workbook
from forewarn.units import listed

_PREVIEW_ROWS = 8


class FileReading:
    def __init__(self, content: bytes, columns: Sequence[Column], choices: Choices) -> None:
        known = [column.name for column in columns]
        strangers = [name for name in (*choices.mapping, *choices.units) if name not in known]
        refuse(Problem(f"There is no such field. Choose {listed(known, 'or')}.", name) for name in strangers)
        self.choices = choices
        self.names = HeaderNames(columns, choices.mapping)
        self.sheets: tuple[str, ...] = ()
        self.detected: dict[str, Any] = {}
        self.questions: list[Question] = []
        self.notices: list[Problem] = []
        self.grid = grid = self._sheet(Workbook(content)) if is_workbook(content) else self._text(content)
        header = self._header(grid)
        if header is None:
            if choices.header_row and grid.head():
                raise InputError(f"Row {choices.header_row} is empty. Choose the row that has the headers.")
            raise InputError("The file is empty. It needs a header row, and a row for each record.")
        self.detected["header_row"] = after = header.line
        self.notices += grid.notices
        self.titles = header.titles
        under = np.flatnonzero((grid.lines > after) & (grid.filled() > 0))
        date_parts = self._join_date_parts(under)
        self.headers = unique(self.titles)
        self.profiles = profiles(grid, _full_rows(grid, under, header), self.titles)
        offered = [each for each in self.profiles if each.place not in date_parts]
        self.places, questions = place_fields(offered, self.headers, self.names)
        hints = self.titles
        units = grid.row(under[0]) if len(under) else []
        if units and is_units_row(units, self.places):
            after = int(grid.lines[under[0]])
            pairs = zip_longest(hints, (unit.strip("()[]-– ") for unit in units), fillvalue="")
            hints = [f"{title} ({unit})" if unit else title for title, unit in pairs]
            self.notices.append(Problem("Read as the columns' units.", row=after))
        self.body = find_body(grid, header, after, self.places)
        _grid.check_length(len(self.body.rows))
        merged = [line for line in grid.merged if line > after]
        if merged:
            more = f", here and in {len(merged) - 1:,} more" if len(merged) > 1 else ""
            self.notices.append(Problem(f"A merged cell counts for each of its rows{more}.", row=merged[0]))
        self.fields = Fields(grid, self.body.rows, self.headers, hints, self.places, choices, self.profiles)
        self.fields.used.update(date_parts)
        self.fields.read()
        self.questions += [*questions, *self.fields.questions]
        wanted = [column for column in columns if column.required or choices.mapping.get(column.name)]
        self.absent = [column for column in wanted if column not in self.places]

    def _header(self, grid: CellGrid) -> Header | None:
        chosen = self.choices.header_row
        return find_header(grid.head(skip=chosen - 13 if chosen else 0), self.names, chosen)

    def _text(self, content: bytes) -> CellGrid:
        text, encoding, question = decode(content, self.choices.encoding)
        text = _grid.tidy_lines(text)
        is_page = is_web_page(text)
        if not is_page and text[:200].lstrip().lower().startswith(("<?xml", "<!doctype", "%pdf", "mime-version")):
            raise InputError("This is a web page or a document. Open it in a spreadsheet, and save it as XLSX or CSV.")
        if question:
            self.questions.append(question)
        else:
            self.detected["encoding"] = encoding
            if not encoding.startswith("utf") and not self.choices.encoding:
                self.notices.append(Problem(f"The text is read in the encoding {encoding}."))
        return web_grid(text) if is_page else text_grid(text, self._header, self.choices.header_row)

    def _sheet(self, book: Workbook) -> CellGrid:
        sheet = choose_sheet(book, self.choices.sheet, self._header, self.names)
        self.sheets = book.names
        self.detected["sheet"] = sheet.name
        self.notices += sheet.notices
        return sheet.grid

    def _join_date_parts(self, rows: Places) -> list[int]:
        """Adds a column of dates where they are wanted and come in three. Returns the places of those three."""
        if not any(column.kind in {"moment", "when"} for column in self.names.columns):
            return []
        parts = _split_dates.date_parts(profiles(self.grid, rows, self.titles))
        if parts:
            self.grid.added[len(self.titles)] = partial(_split_dates.joined_dates, self.grid, parts)
            self.titles = [*self.titles, _split_dates.HEADER]
        return parts

    def survey(self) -> FileSurvey:
        given = self.choices
        detected = self.detected | self.fields.detected
        doubtful = {question.field for question in self.questions if question.choice == "mapping"}
        found = {
            column.name: self.headers[place] for column, place in self.places.items() if column.name not in doubtful
        }
        detected |= {"mapping": given.mapping | found, "units": detected.get("units", {}) | given.units}
        width = len(self.headers)
        rows = np.flatnonzero((self.grid.lines > detected["header_row"]) & (self.grid.filled() > 0))[:_PREVIEW_ROWS]
        return FileSurvey(
            sheets=self.sheets,
            choices=given.but(**detected),
            headers=tuple(self.headers),
            preview=tuple(zip(*(self.grid.column(place, rows).to_pylist() for place in range(width)), strict=True)),
            missing=tuple(column.name for column in self.absent),
            questions=tuple(self.questions),
            signature=sha256("\n".join(self.headers).encode(errors="replace")).hexdigest()[:16],
        )

    def table(self, extras: bool) -> Table:
        open_points = [(Problem(each.message, each.field), each.choice) for each in self.questions]
        has = listed(filter(None, (title[:40] for title in self.titles[:30])))
        for column in self.absent:
            wanted = self.choices.mapping.get(column.name) or column.name
            message = f"No column is called '{wanted}'. Rename or choose one; the file has {has}."
            if column.sense and column.name not in self.choices.mapping:
                message = f"No column looks like '{column.label}'. Add or choose one; the file has {has}."
            open_points.append((Problem(message, column.name), "mapping"))
        if any(column.sense for column in self.absent) and not len(self.body.rows) and not self.body.problems:
            raise InputError("The file has a header, but no rows under it. Export it again with its records.")
        if open_points:
            raise UnsettledError(*open_points)
        fields = self.fields
        lines = pd.Index(self.fields.lines, name="line")
        good = ~np.isin(fields.lines, [problem.row or 0 for problem in fields.problems])

        def framed(series: dict[str, "pd.Series[Any]"]) -> pd.DataFrame:
            frame = pd.DataFrame(series, index=pd.RangeIndex(len(lines)), copy=False).set_axis(lines)
            return frame if good.all() else frame[good]

        spare = [place for place in range(len(self.headers)) if extras and place not in fields.used]
        others = {}
        for place in spare:
            texts = text_series(self.grid.column(place, fields.rows))
            if self.titles[place] or (texts != "").any():
                others[self.headers[place]] = texts
        return Table(
            frame=framed(fields.series),
            problems=_by_row([*self.body.problems, *fields.problems]),
            headers={column.name: self.headers[place] for column, place in self.places.items()},
            extras=framed(others),
            notices=_by_row([*self.notices, *self.body.notices, *fields.notices]),
            offsets=dict(framed(fields.offsets).items()),  # type: ignore[arg-type]
            units=fields.detected.get("units", {}) | self.choices.units,
            unused=tuple(each for each in self.profiles if each.place not in fields.used),
            declined=tuple(name for name, header in self.choices.mapping.items() if not header),
            source=Source(self.grid, fields.rows, self.places, self.profiles),
        )


def _full_rows(grid: CellGrid, rows: Places, header: Header) -> Places:
    """Those that show what a column holds: not ruled lines, notes, or the header again on each page."""
    full = rows[grid.lengths[rows] > len(header.cells) / 2]
    if not len(full):
        return rows
    repeated = _grid.as_mask(pc.equal(grid.first_filled(full), next(filter(None, header.cells))))
    ruled = _grid.matching(grid.first_filled(full), r"^[-=_]{3,}$")
    return full[~(repeated | ruled)]


def _by_row(problems: list[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(problems, key=lambda problem: problem.row or 0))
