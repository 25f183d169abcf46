"""Formatted Excel workbooks."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cache, lru_cache
from math import ceil, isfinite
from numbers import Real
from textwrap import wrap
from typing import Any

from forewarn.errors import InputError

_MOST_ROWS = 1_048_576
_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767
_WIDEST = 48  # in characters
_PAGE_WIDTH = 200  # in characters; more than that on a page prints too small to read
_FILTER_BUTTON, _INDENT = 3, 1  # in characters
_LINE_HEIGHT, _TALLEST = 15, 409  # in points; Excel allows no taller row
_CELL = {"text_wrap": True, "valign": "top", "border": 1, "border_color": "#D0D5DC"}


@dataclass(frozen=True)
class Sheet:
    """The first row is the header. Rows and columns count from 0, so the first record is row 1."""

    name: str
    rows: Sequence[Sequence[object]]
    fills: Mapping[tuple[int, int], str] = field(default_factory=dict)  # (row, column): a light "#RRGGBB"
    formats: Mapping[int, str] = field(default_factory=dict)  # by column: an Excel number format, such as "0.00"
    widths: Mapping[int, float] = field(default_factory=dict)  # by column, in characters; others fit their text
    frozen_columns: int = 0
    filter: bool = True


def write_xlsx(sheets: Iterable[Sheet]) -> bytes:
    """Text stays text, never a formula or a link. None and NaN are blank."""
    import xlsxwriter

    content = io.BytesIO()
    taken: set[str] = set()
    with xlsxwriter.Workbook(content, {"in_memory": True, "remove_timezone": True}) as book:
        for sheet in sheets:
            _write(book, book.add_worksheet(sheet_name(sheet.name, taken)), sheet)
    return content.getvalue()


def sheet_name(wanted: str, taken: set[str]) -> str:
    name = stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:31].strip("' ") or "Sheet"
    number = 1
    while name.casefold() in taken:
        number += 1
        name = f"{stem[:26]} {number}"
    taken.add(name.casefold())
    return name


def _write(book: Any, page: Any, sheet: Sheet) -> None:
    width = max(map(len, sheet.rows), default=0)
    if len(sheet.rows) > _MOST_ROWS or width > _MOST_COLUMNS:
        raise InputError(f"'{sheet.name}' is larger than an Excel sheet. Save it as CSV.")
    heading = book.add_format(
        {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F", "align": "center", **_CELL}
    )

    @cache
    def style(number_format: str | None, fill: str | None, is_text: bool) -> Any:
        chosen = {"num_format": number_format, "bg_color": fill, **_CELL}
        if is_text:  # or 1 beside '8 weeks' would read as 18 weeks
            chosen |= {"align": "left", "indent": 1}
        return book.add_format({name: value for name, value in chosen.items() if value})

    widths = [8] * width
    for row, cells in enumerate(sheet.rows):
        for column, value in enumerate(cells):
            write, shown, number_format, room = _cell(page, value)
            look = style(
                sheet.formats.get(column, number_format), sheet.fills.get((row, column)), isinstance(shown, str)
            )
            write(row, column, shown, look if row else heading)
            # A header may wrap, but needs room for its filter button.
            widths[column] = max(widths[column], room if row else min(room, 18) + _FILTER_BUTTON)
    spans = [sheet.widths.get(column, min(room + 1, _WIDEST)) for column, room in enumerate(widths)]
    for column, span in enumerate(spans):
        page.set_column(column, column, span)
    _set_heights(page, sheet, spans)
    page.freeze_panes(1, sheet.frozen_columns)
    if sheet.filter and width:
        page.autofilter(0, 0, len(sheet.rows) - 1, width - 1)
    page.set_landscape()
    page.fit_to_pages(max(1, ceil(sum(spans) / _PAGE_WIDTH)), 0)
    page.repeat_rows(0)
    if sheet.frozen_columns:
        page.repeat_columns(0, sheet.frozen_columns - 1)


def _set_heights(page: Any, sheet: Sheet, spans: Sequence[float]) -> None:
    """LibreOffice does not always grow a row to its wrapped text, which then runs into the next."""
    indented = [span - _INDENT for span in spans]
    beside_buttons = [span - _FILTER_BUTTON for span in spans]
    for row, cells in enumerate(sheet.rows):
        rooms = indented if row else beside_buttons
        texts = [(cell, room) for cell, room in zip(cells, rooms, strict=False) if isinstance(cell, str)]
        lines = max((_lines(text, room) for text, room in texts), default=1)
        if lines > 1 or not row:
            page.set_row(row, min(_LINE_HEIGHT * lines + 3, _TALLEST))


@lru_cache(maxsize=4096)
def _lines(text: str, room: float) -> int:
    if len(text) <= room and "\n" not in text:
        return 1
    return sum(len(wrap(line, max(1, int(room)))) or 1 for line in text.splitlines())


def _cell(page: Any, value: object) -> tuple[Any, object, str | None, int]:
    """How to write it, what to write, its number format, and the characters that it needs."""
    if value is None or str(value) in {"", "NaT", "<NA>"} or (isinstance(value, Real) and not isfinite(value)):
        return page.write_blank, None, None, 0
    if isinstance(value, bool):
        return page.write_boolean, value, None, 6
    if isinstance(value, Real):
        return page.write_number, float(value), None, len(f"{float(value):,.8g}")
    if isinstance(value, date):
        pattern = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
        return page.write_datetime, value, pattern, len(pattern) + 1
    text = str(value)
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"The text '{text[:40]}…' is too long for an Excel cell. Shorten it, or save as CSV.")
    return page.write_string, text, None, max(map(len, text.splitlines())) + _INDENT
