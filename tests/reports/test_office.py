"""Both Office formats, read back with other libraries."""

import datetime as dt
import io
from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from PIL import Image
from pptx import Presentation
from pptx.enum.shapes import MSO_SHAPE_TYPE, PP_PLACEHOLDER

from forewarn import advise, charts
from forewarn.charts._description import Axis, Chart, Panel, day_numbers
from forewarn.charts._marks import Bars, Columns, Dots, Heatmap, Level, Line, Ribbon, Rule, Strips
from forewarn.charts.office import native
from forewarn.charts.office_text import lines
from forewarn.reports import excel, powerpoint, technical_report
from forewarn.reports.content import Caution, Figure, Paragraph, Report, ReportTable, Section, Summary
from forewarn.reports.excel_numbers import number_in
from forewarn.reports.sections._offer import table
from forewarn.study import example_study
from forewarn.units import Units, figure
from tests.support import FILTER

AWKWARD = ["=1+1", "<b>Öl & Łódź</b>", "Насос #2", "$5 and $6", "007", "{=A1}", "http://a.b", "<r>x</r>", "=Stop!A1"]


def panel(*marks, x=None, y=None):
    return Panel(title="", x=x or Axis("x"), y=y or Axis("y"), marks=marks)


def report_of(*sections, chart=None):
    logo = io.BytesIO()
    Image.new("RGB", (90, 30), "teal").save(logo, "png")
    summary = Summary("Inspect every 10 days", AWKWARD[1], [Figure("Saving", "£21,000", "=1+1")], chart)
    return Report("=R&D Насос", "Zoë", dt.date(2026, 3, 1), logo.getvalue(), summary, sections)


WATERFALL = panel(
    Columns(name="All", x=[0], values=[100], labels=["100"], legend=False),
    Columns(name="Lost", colour="#D55E00", x=[1], values=[100], base=70, labels=["−30"], legend=False),
    Columns(name="Good", x=[2], values=[70], labels=["70"], legend=False),
    x=Axis("", categories=["1", "02", "3"]),
)


@pytest.fixture(scope="module")
def report():
    values = np.arange(1.0, len(AWKWARD) + 1)
    bars = panel(Bars(name="=1+1", categories=AWKWARD, values=values, labels=AWKWARD), x=Axis("=Stop!A1"))
    heat = panel(Heatmap(name="z", x=[0, 1], y=[0, 1], z=np.eye(2)))
    rows = [[f"Pump {n}", f"£{1000 * n:,}", "12.5%", "14 days"] for n in range(1, 41)]
    blocks = [
        Chart(title="Bars", panels=[bars]),
        Chart(title="Waterfall", panels=[WATERFALL]),
        Chart(title="Heat", panels=[heat], height=200),
        ReportTable("Assets", ["Asset", "Saving", "Share", "Interval"], rows, "A note."),
        ReportTable("Names", ["Name", "Again"], [[each, each] for each in AWKWARD]),
        *map(Paragraph, AWKWARD),
        Caution("Bell\x07 and\nbreak"),
    ]
    curve = charts.curves_chart("Filter", advise(FILTER), Units("days", "£"), curves=["cost"])
    sections = Section("All: [of/it]?", "Lead", blocks, "=1+1"), Section("History", "Lead"), Section("Summary", "")
    return report_of(*sections, chart=curve)


@pytest.fixture(scope="module")
def deck(report):
    return Presentation(io.BytesIO(powerpoint.write(report)))


@pytest.fixture(scope="module")
def book(report):
    return openpyxl.load_workbook(io.BytesIO(excel.write(report)))


def shapes(deck):
    return [shape for slide in deck.slides for shape in slide.shapes]


def texts(deck):
    return [shape.text_frame.text for shape in shapes(deck) if shape.has_text_frame]


def table_rows(deck):
    return [[c.text for c in row.cells] for shape in shapes(deck) if shape.has_table for row in shape.table.rows]


def cells(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]


def referred(book, reference):
    sheet, area = reference.rsplit("!", 1)
    found = book[sheet.strip("'")][area.replace("$", "")]
    return [row[0].value for row in found] if ":" in area else [found.value]


def test_slide_one_stands_alone_with_the_optimum_on_a_native_chart(deck):
    first = deck.slides[0]
    words = "\n".join(shape.text_frame.text for shape in first.shapes if shape.has_text_frame)
    assert first.shapes.title.text == "=R&D Насос"
    assert all(each in words for each in ("Inspect every 10 days", "£21,000", "Zoë", "1 March 2026"))
    (chart,) = [shape.chart for shape in first.shapes if shape.has_chart]
    series = {each.name: each for each in chart.plots[0].series}
    assert series["Best"].values == pytest.approx([2247.98928], rel=1e-5)
    assert series["Best"].points[0].data_label.text_frame.text == "9.63 days"
    today = [each for each in chart.plots[0].series if each.name == "Interval today"]  # its line, and its point
    assert [each._element.xpath("c:xVal//c:v/text()") for each in today] == [["7", "7"], ["7"]]
    assert str(series["Cost"].format.line.color.rgb) == "D98C00"


def test_every_slide_has_a_title_a_number_and_the_logo(deck):
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9)
    for slide in deck.slides:
        assert slide.shapes.title.text
        assert PP_PLACEHOLDER.SLIDE_NUMBER in [each.placeholder_format.type for each in slide.placeholders]
        assert MSO_SHAPE_TYPE.PICTURE in [each.shape_type for each in slide.shapes]
        assert len({each.shape_id for each in slide.shapes}) == len(slide.shapes)


def test_slides_keep_text_as_text_and_split_long_tables(deck, report):
    assert set(AWKWARD) <= set(texts(deck))
    rows, table = table_rows(deck), report.sections[0].blocks[3]
    assert [row for row in rows if row[0].startswith("Pump")] == table.rows
    assert rows.count(table.headers) > 1
    assert all([each, each] in rows for each in AWKWARD)


def test_a_slides_chart_carries_its_workbook(deck):
    _, bars, waterfall = [shape.chart for shape in shapes(deck) if shape.has_chart]
    assert list(bars.plots[0].categories) == AWKWARD
    book = openpyxl.load_workbook(io.BytesIO(bars.part.chart_workbook.xlsx_part.blob))
    assert referred(book, *bars.element.xpath("//c:cat//c:f/text()")) == AWKWARD
    assert referred(book, *bars.element.xpath("//c:val//c:f/text()")) == list(range(1, 10))
    assert {cell.data_type for cell in cells(book)} == {"s", "n"}
    assert bars.element.xpath("//c:title//c:f | //c:dLbl//c:f") == []
    assert waterfall.element.xpath("//c:barChart/c:ser[1]/c:cat/c:strRef//c:v/text()") == ["1", "02", "3"]
    assert [each.values for each in waterfall.plots[0].series] == [(0, 70, 0), (100, 30, 70)]


def test_chart_elements_are_in_the_schemas_order(deck):
    """From dml-chart.xsd, ECMA-376. PowerPoint refuses a file that departs from it."""
    shown = "showLegendKey showVal showCatName showSerName showPercent showBubbleSize"
    axis = "axId scaling delete axPos majorGridlines title numFmt majorTickMark minorTickMark tickLblPos spPr txPr"
    orders = {
        "chartSpace": "date1904 lang roundedCorners style chart spPr txPr externalData",
        "chart": "title autoTitleDeleted plotArea legend plotVisOnly dispBlanksAs",
        "title": "tx layout overlay spPr txPr",
        "legend": "legendPos legendEntry layout overlay spPr txPr",
        "barChart": "barDir grouping varyColors ser dLbls gapWidth overlap axId",
        "lineChart": "grouping varyColors ser dLbls marker axId",
        "scatterChart": "scatterStyle varyColors ser dLbls axId",
        "ser": "idx order tx spPr invertIfNegative marker dPt dLbls cat val xVal yVal smooth",
        "dPt": "idx invertIfNegative marker spPr",
        "dLbl": f"idx delete layout tx numFmt spPr txPr dLblPos {shown}",
        "dLbls": f"dLbl numFmt spPr txPr dLblPos {shown}",
        "catAx": f"{axis} crossAx crosses crossesAt auto lblAlgn lblOffset tickLblSkip",
        "valAx": f"{axis} crossAx crosses crossesAt crossBetween majorUnit",
    }
    for chart in (shape.chart for shape in shapes(deck) if shape.has_chart):
        assert chart.value_axis.visible
        for name, order in orders.items():
            for parent in chart.element.xpath(f"//c:{name}"):
                places = [order.split().index(etree.QName(child).localname) for child in parent]
                assert places == sorted(places), name


def test_nothing_runs_off_a_slide_and_no_word_is_lost():
    long = " ".join(f"word{n}" for n in range(1500))
    wide = ReportTable("Wide", [f"Heading{n}" for n in range(30)], [[f"cell{n}" for n in range(30)]])
    blocks = [Paragraph(long), wide, ReportTable("Tall", ["A", "B"], [["x", long]]), ReportTable("Empty", ["A"], [])]
    deck = Presentation(io.BytesIO(powerpoint.write(report_of(Section("Title " * 60, "Lead", blocks)))))
    for shape in shapes(deck):
        assert 0 <= shape.left <= shape.left + shape.width <= deck.slide_width
        assert 0 <= shape.top <= shape.top + shape.height <= deck.slide_height
    assert "".join(text for text in texts(deck) if text.startswith("word")) == long
    written = [cell for row in table_rows(deck) for cell in row]
    assert "".join(cell for cell in written if cell.startswith("word")) == long
    assert set(wide.rows[0]) <= set(written)


def test_the_workbook_has_numbers_as_numbers_and_no_formula(book):
    assert book.sheetnames == ["Summary", "All -  of it", "History 2", "Summary 2", "Chart data"]
    assert {cell.data_type for cell in cells(book)} == {"s", "n"}
    assert (21_000, '"£"#,##0') in [(cell.value, cell.number_format) for cell in cells([book["Summary"]])]
    rows = list(book.worksheets[1].iter_rows(values_only=True))
    assert ("Pump 40", 40_000, 0.125, 14) in [row[:4] for row in rows]
    assert all((each, each) in [row[:2] for row in rows] for each in AWKWARD)
    assert not any(cell.hyperlink and cell.hyperlink.target for cell in cells(book))
    assert all(sheet.print_area for sheet in book)


def test_the_workbooks_charts_refer_to_its_cells(book, report):
    (chart,) = book["Summary"]._charts
    series = {referred(book, each.tx.strRef.f)[0]: each for each in chart.series}
    assert referred(book, series["Best"].xVal.numRef.f) == pytest.approx([9.62744], rel=1e-5)
    (line,) = [mark for mark in report.summary.chart.panels[0].marks if isinstance(mark, Line)]
    assert referred(book, series["Cost"].yVal.numRef.f) == pytest.approx(line.y)
    assert (len(book.worksheets[1]._charts), len(book.worksheets[1]._images)) == (2, 1)


@pytest.mark.parametrize("writer", [excel, powerpoint])
def test_progress_rises_to_one_and_every_part_is_well_formed(writer):
    shares, sections = (
        [],
        [Section("A\x00", "\x0b", [Paragraph("\ufffe")]), Section("'", "", [ReportTable("", [], [])])],
    )
    content = writer.write(report_of(*sections), lambda share, words: shares.append(share))
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)
    with ZipFile(io.BytesIO(content)) as files:
        assert all(etree.fromstring(files.read(name)) is not None for name in files.namelist() if name.endswith(".xml"))


def test_the_example_report_has_every_table_cell_in_both_formats():
    report = technical_report(example_study())
    rows = [list(row) for s in report.sections for b in s.blocks if isinstance(b, ReportTable) for row in b.rows]
    on_slides = {cell for row in table_rows(Presentation(io.BytesIO(powerpoint.write(report)))) for cell in row}
    in_sheets = {cell.value for cell in cells(openpyxl.load_workbook(io.BytesIO(excel.write(report))))}
    assert len(rows) > 10
    for text in filter(None, (cell for row in rows for cell in row)):
        assert text in on_slides
        assert text in in_sheets or number_in(text).value in in_sheets


def test_log_and_date_axes_and_bands_are_kept():
    days = day_numbers(["2026-01-01", "2026-03-01"])
    band = Ribbon(name="Band", x=days, low=[0, 2], high=[30, 40])
    found = native(panel(band, x=Axis("", dates=True), y=Axis("", (1, 50), log=True)))
    assert (found.values.log, found.values.low, found.values.high, found.x.dates) == (True, 1, 50, True)
    assert found.series[0].x[0] == (dt.date(2026, 1, 1) - dt.date(1899, 12, 30)).days
    np.testing.assert_equal(found.series[0].y, [np.nan, 2, np.nan, 30, 40])


def test_columns_with_lines_keep_a_missing_month():
    days = day_numbers(["2026-01-01", "2026-02-01", "2026-04-01"])
    marks = Columns(name="OEE", x=days, values=[60, 70, 80]), Level(name="Target", y=85)
    found = native(panel(*marks, x=Axis("", dates=True)))
    assert found.categories == ["Jan 2026", "Feb 2026", "Mar 2026", "Apr 2026"]
    np.testing.assert_equal([each.y for each in found.series], [[60, 70, np.nan, 80], [85] * 4])


def test_a_tornado_starts_at_its_base():
    found = native(panel(Bars(name="Low", categories=["a"], values=[8], base=10), Rule(name="As entered", x=10)))
    assert (found.base, list(found.series[0].y), found.values.title) == (10, [8], "x · As entered: 10")


def test_what_office_would_draw_wrongly_is_left_to_a_picture():
    rows, names = Axis("", categories=["a"]), Axis("", categories=["a", "b"])
    assert native(panel(Strips(name="Job", starts=[2], ends=[3], y=[0]), y=rows)) is None
    assert native(panel(Dots(name="Events", x=[1, 2], y=[0, 0]), y=rows)) is None
    assert native(panel(Columns(name="Through zero", x=[0], values=[5], base=-2), x=names)) is None


@pytest.mark.parametrize(
    ("text", "value", "pattern"),
    [
        ("£21,000", 21_000, '"£"#,##0'),
        ("-$3.50", -3.5, '"$"0.00;"-""$"0.00'),
        ("CHF 1,200 a year", 1200, '"CHF "#,##0" a year"'),
        ("99.97%", 0.9997, "0.00%"),
        ("+5%", 0.05, "+0%;-0%;0%"),
        ("9.63 days", 9.63, '0.00" days"'),
        ("1 Mar 2026", dt.datetime(2026, 3, 1), "d mmm yyyy"),
        ("Sun 1 Mar 2026", dt.datetime(2026, 3, 1), "ddd d mmm yyyy"),
    ],
)
def test_a_cell_shows_what_the_screen_shows(text, value, pattern):
    assert number_in(text) == (value, pattern)


@pytest.mark.parametrize("text", [*AWKWARD, "AHU 12", "#2", "=5", "1,5", "3 pumps", "12345678901234567", "–", "P-1"])
def test_names_are_not_taken_for_numbers(text):
    assert number_in(text) is None


@given(st.floats(1e-5, 1e12), st.sampled_from([1, -1]))
def test_any_figure_is_read_back(size, sign):
    assert number_in(figure(sign * size)).value == pytest.approx(sign * size, rel=0.0051)


@given(st.text(), st.floats(5, 500))
def test_wrapping_loses_nothing(text, room):
    assert "".join(lines(text, room, 12)) == text


def test_a_workbook_has_the_rows_that_a_page_leaves_out():
    cut = table("By part", [["Part"], *([f"Part {number}"] for number in range(25))], "A note.", most=10)
    assert (len(cut.rows), cut.note) == (10, "The first 10 of 25 rows. A note.")
    section = Section(title="Parts", lead="", blocks=[cut])
    sheet = openpyxl.load_workbook(io.BytesIO(excel.write(report_of(section))))["Parts"]
    written = [row[0] for row in sheet.values if row[0]]
    assert written[-2:] == ["Part 24", "A note."]
