"""The shapes that real sheets take round their records."""

import csv
import io
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from forewarn import InputError
from forewarn.tables import Choices, Column, Sheet, read_table, survey, write_csv, write_xlsx

COLUMNS = [
    Column("asset", "text", required=True, aliases=("équipement",)),
    Column("downtime", "duration", unit="hours"),
    Column("cost"),
]
ROWS = [{"asset": "Pump", "downtime": 1.5, "cost": 1200}, {"asset": "Fan", "downtime": 2, "cost": 30}]
BODY = "Pump,1.5,1200\nFan,2,30\n"
CLEAN = f"asset,downtime,cost\n{BODY}"
seeded = settings(derandomize=True, deadline=None, max_examples=60)


@pytest.mark.parametrize(
    ("text", "noticed"),
    [
        (f"Asset\nMarch, 2025\n\n{CLEAN}", []),
        (f"EQUIPEMENT,Down-time [h],Cost (£)\n{BODY}", []),
        ("asset,downtime_minutes,cost (k€)\nPump,90,1.2\nFan,120,0.03", [None, None]),
        ("asset,Downtime (Sek),cost (kEUR)\nPump,5400,1.2\nFan,7200,0.03", [None, None]),
        ("asset,downtime,cost\n,min,EUR\nPump,90,1200\nFan,120,30", [None, 2]),
        (f"Asset,Down,\n,time,Cost\n{BODY}", []),
        (f"{CLEAN}Total,3.5,1230\n", [4]),
        (f"{CLEAN}Line 1 total,3.5,1230\nGesamtsumme:,3.5,1230", [4, 5]),
        (f"{CLEAN},3.5,1230\n", [4]),
        ("Stops\nasset,downtime,cost\n---,---,---\nPump,1.5,1200\n\nStops\nAsset,Downtime,Cost\nFan,2,30", [3, 6, 7]),
        (f"{CLEAN}\nAll figures are provisional,,\nPrinted by,Ann,\n", [5, 6]),
        (f"{CLEAN}(2 rows affected)", [4]),
        ("asset,downtime,cost\nPump,1.5,1200,\nFan,2,30,", []),
        ('asset, downtime, cost\n"Pump" , 1h30, "$1,200.00"\nFan, 2:00, 30 USD', []),
        ("asset|downtime|cost\rPump\0|1,5|1.200,-\rFan|120 min|30", []),
    ],
)
def test_each_layout_gives_the_clean_files_rows(text, noticed):
    table = read_table(text.encode(), COLUMNS)
    assert list(table.rows.values()) == [pytest.approx(row) for row in ROWS]
    assert (table.problems, [each.row for each in table.notices]) == ((), noticed)
    # What a survey detects, once remembered, reads the file the same way.
    remembered = Choices.model_validate_json(survey(text.encode(), COLUMNS).choices.model_dump_json())
    assert read_table(text.encode(), COLUMNS, remembered).rows == table.rows


@pytest.mark.parametrize("last", ["Total loss of power,4,99", "Oil sump,,", "Printed circuit board,,", "#2 boiler,,"])
def test_a_record_that_looks_like_furniture_is_kept(last):
    assert list(read_table(f"{CLEAN}{last}".encode(), COLUMNS).rows) == [2, 3, 4]


def test_ragged_rows_and_an_open_quote_cost_only_their_own_lines():
    table = read_table(f'{CLEAN}Big, old,3,\nBelt,4\n"Mill,1,2\n"Two\nlines",1,2\n5" pipe,1,2'.encode(), COLUMNS)
    assert [each.row for each in table.problems] == [4, 5, 6]
    assert table.frame["asset"].to_dict() == {2: "Pump", 3: "Fan", 7: "Two\nlines", 9: '5" pipe'}


def test_a_survey_reports_what_is_open_and_choices_settle_it():
    columns = [*COLUMNS, Column("day", "moment")]
    content = b"Unit\tDowntime (shifts)\tCost\tCost\tDay\nPump\t2\t1.250\t5\t03/04/2025"
    found = survey(content, columns)
    assert found.headers == ("Unit", "Downtime (shifts)", "Cost", "Cost (2)", "Day")
    assert (found.missing, found.preview) == (("asset",), (("Pump", "2", "1.250", "5", "03/04/2025"),))
    assert {each.choice for each in found.questions} == {"mapping", "decimal", "date_order", "units"}
    with pytest.raises(InputError, match="day or the month"):
        read_table(content, columns)
    mapping = {"asset": "Unit", "cost": "Cost"}
    choices = Choices(mapping=mapping, decimal=",", date_order="month first", units={"downtime": "days"})
    table = read_table(content, columns, choices, extras=True)
    assert table.rows == {2: {"asset": "Pump", "downtime": 48, "cost": 1250, "day": datetime(2025, 3, 4)}}
    assert table.extras.to_dict() == {"Cost (2)": {2: "5"}}
    assert survey(content + b"\nFan\t1\t1\t1\t", columns).signature == found.signature


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Größe à 5 m³", "cp1252"),
        ("Pompa główna ciągła", "cp1250"),
        ("Čerpadlo ř", "cp1250"),
        ("Soğutma ışığı", "cp1254"),
        ("Kühler Öl", "cp850"),
        ("Насос", "cp1251"),
        ("冷却ポンプ", "cp932"),
        ("ファン", "cp932"),
        ("水泵", "gb18030"),
        ("Αντλία", "cp1253"),
        ("泵", "utf-16-be"),
    ],
)
def test_a_code_page_is_recognised_or_asked_about(name, encoding):
    content = f"asset,cost\n{name},1".encode(encoding)
    questions = survey(content, COLUMNS).questions
    assert all(encoding in each.options for each in questions)
    assert read_table(content, COLUMNS, Choices(encoding=encoding if questions else None)).rows[2]["asset"] == name


def test_names_that_look_alike_are_alike_and_a_stray_byte_is_placed():
    assert set(read_table("asset\nO\u0308l\xa01\nÖl 1".encode(), COLUMNS).frame["asset"]) == {"Öl 1"}
    assert read_table("asset\nPompe\xa01".encode(), COLUMNS).rows[2]["asset"] == "Pompe\xa01"
    with pytest.raises(InputError, match="row 3: A letter"):
        read_table("asset\nSüd\n".encode() + b"Caf\xe9", COLUMNS)


def test_a_workbook_with_merged_cells_typed_values_and_an_error():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        book.add_worksheet("Cover").write_column(0, 0, ["Asset", "register"])
        sheet = book.add_worksheet("Stops")
        sheet.merge_range("A1:A2", "Asset")
        sheet.merge_range("B1:C1", "This year")
        sheet.write_row("B2", ["Downtime", "Cost"])
        sheet.merge_range("A3:A5", "Pump")
        sheet.write_number("B3", 40 / 24, book.add_format({"num_format": "[h]:mm"}))
        sheet.write_datetime("B4", time(3, 15), book.add_format({"num_format": "hh:mm"}))
        sheet.write_column("C3", [1.125, "2,5"])
        sheet.write_formula("C5", "=1/0", None, "#DIV/0!")
    table = read_table(content.getvalue(), COLUMNS)
    assert table.frame.to_numpy().tolist() == [["Pump", 40, 1.125], ["Pump", 3.25, 2.5]]
    assert [(each.row, "#DIV/0!" in each.message) for each in table.problems] == [(5, True)]


def test_the_limits_are_stated(monkeypatch):
    with pytest.raises(InputError, match="200 MB"):
        survey(bytes(200 * 2**20 + 1), COLUMNS)
    with pytest.raises(InputError, match="2 million rows"):
        survey(b"asset\n" + b"A\n" * 2_000_200, COLUMNS)
    monkeypatch.setattr("forewarn.tables._workbook.MOST_UNPACKED", 1000)
    with pytest.raises(InputError, match="1 GB"):
        survey(write_xlsx([Sheet("A", [["asset"]])]), COLUMNS)


def test_a_written_workbook_reads_back_and_holds_no_formula():
    rows = [["asset", "cost", "day"], ["=1+1", 1.125, date(2025, 3, 4)], ["http://a.example", float("nan"), None]]
    content = write_xlsx([Sheet("A/B", rows, fills={(1, 1): "#FFEECC"}), Sheet("a b", [])])
    columns = [*COLUMNS, Column("day", "moment")]
    assert survey(content, columns).sheets == ("A B", "a b 2")
    assert read_table(content, columns).rows == {
        2: {"asset": "=1+1", "cost": 1.125, "day": datetime(2025, 3, 4)},
        3: {"asset": "http://a.example"},
    }
    xml = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml").decode()
    assert [tag in xml for tag in ("<f>", "<hyperlink", "<autoFilter", "<pane")] == [False, False, True, True]


def test_a_written_row_is_tall_enough_for_its_wrapped_text():
    rows = [["Task"], ["Short"], ["four word text here " * 3], ["two\nlines"]]
    content = write_xlsx([Sheet("Tasks", rows, widths={0: 21})])
    heights = openpyxl.load_workbook(io.BytesIO(content)).active.row_dimensions
    assert [heights[row].height for row in (2, 3, 4)] == [None, 3 * 15 + 3, 2 * 15 + 3]


NAMES = st.lists(
    st.text("ab'=\"\n,;|\t é@\u212b", min_size=1).map(str.strip).filter(lambda s: s.strip("=| ")), min_size=1
)


@seeded
@given(NAMES, st.sampled_from(",;\t|"), st.sampled_from(["utf-8", "utf-16"]), st.sampled_from([0, csv.QUOTE_ALL]))
def test_any_dialect_reads_back(names, separator, encoding, quoting):
    text = io.StringIO()
    rows = [("asset", "cost"), *((f"x{name}", number) for number, name in enumerate(names))]
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(rows)
    assert list(read_table(text.getvalue().encode(encoding), COLUMNS).frame.itertuples(False, None)) == rows[1:]


@seeded
@given(NAMES)
def test_written_text_reads_back(names):
    content = write_csv([("asset", "cost"), *((name, number) for number, name in enumerate(names))])
    assert read_table(content, COLUMNS).frame["asset"].tolist() == names


PIECES = [*",,;\t\n\n\"' 0.-:(%", "asset", "cost", "day", "downtime", "Total", "1,250", "3/4/25", "1:30", "é", "h"]


@seeded
@given(st.lists(st.sampled_from(PIECES)).map("".join), st.binary(max_size=3), st.sampled_from(["", CLEAN]))
def test_any_file_is_read_or_refused_in_words(text, junk, start):
    try:
        table = read_table((start + text).encode() + junk, [*COLUMNS, Column("day", "moment")], extras=True)
    except InputError as error:
        assert all(each.message for each in error.problems)  # noqa: PT017
    else:
        assert not {each.row for each in table.problems} & set(table.rows)


def test_a_row_of_dashes_under_the_header_is_no_record():
    table = read_table(b"id,S,O\n-,-,-\nA,3,4\n", [Column("id", "text"), Column("S"), Column("O")])
    assert (table.rows, table.problems) == ({3: {"id": "A", "S": 3, "O": 4}}, ())


def test_names_of_several_languages_are_asked_about_only_if_the_readings_differ():
    assert list(read_table("asset\nBoë\nMüller Öl".encode("cp1252"), COLUMNS).frame["asset"]) == ["Boë", "Müller Öl"]
    (question,) = survey("asset\nLaë\nSüd\nSøren".encode("cp1252"), COLUMNS).questions
    assert "Søren' (cp1252 or cp1254)" in question.message
    assert "Sřren' (cp1250)" in question.message


def test_a_required_value_that_is_marked_as_absent_is_named():
    table = read_table(b"asset,cost\nFan,N/A\nPump,\nMill,3", [COLUMNS[0], Column("cost", required=True)])
    assert [(each.row, each.message[:20]) for each in table.problems] == [
        (2, "'N/A' gives no value"),
        (3, "This cannot be blank"),
    ]


@pytest.mark.parametrize(
    ("rows", "read"),
    [
        ([["How to"], ["Fill it in"]], "Empty"),
        ([["Cost"], ["In pounds"]], "Empty"),
        ([["asset", "cost"], ["A"]], "Other"),
    ],
)
def test_a_table_with_no_rows_outranks_notes_but_not_records(rows, read):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        book.add_worksheet("Empty").write_row(0, 0, ["asset", "downtime", "cost"])
        other = book.add_worksheet("Other")
        for number, row in enumerate(rows):
            other.write_row(number, 0, row)
    assert survey(file.getvalue(), COLUMNS).choices.sheet == read
