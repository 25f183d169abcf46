"""Making and reading FMEA forms."""

import io

import xlsxwriter

from forewarn.risk.fmea import COLUMNS, rows_in
from forewarn.tables import read_table


def table_of(content):
    return read_table(content.encode() if isinstance(content, str) else content, COLUMNS, extras=True)


def read(content, scoring=None, **options):
    return rows_in(table_of(content), scoring, **options)


def scores(reading):
    assert reading.problems == ()
    return [(row.scores, row.scores_after) for row in reading.rows]


def workbook(rows, merges=()):
    """`merges` has the first and last row and column of each merged cell, counted from 0."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for top, left, bottom, right in merges:
            sheet.merge_range(top, left, bottom, right, "")
        for number, row in enumerate(rows):
            for place, cell in enumerate(row):
                if cell != "":
                    sheet.write(number, place, cell)
    return content.getvalue()
