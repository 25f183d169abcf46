"""The rows of FMEA forms as plants keep them. All of these are synthetic."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forewarn.risk.fmea import Grade, Scoring, ScoringError, rows_in
from tests.risk.forms import read, scores, table_of, workbook

score = st.integers(1, 10)
modes = st.lists(st.tuples(score, st.lists(st.tuples(score, score), min_size=1, max_size=3)), min_size=1, max_size=4)


@settings(max_examples=40)
@given(modes, st.sampled_from(["repeated", "blank", "merged", "ditto", "own line"]), st.permutations(range(7)))
def test_causes_listed_under_their_mode_are_read_as_whole_rows(modes, style, order):
    rows = [["Process step", "Failure mode", "Effect", "Severity", "Cause", "Occurrence", "Detection"]]
    merges, expected = [], []
    for number, (severity, causes) in enumerate(modes):
        shared = [f"Step {number}", f"Leak {number}", f"Stop {number}", severity]
        if style == "merged" and len(causes) > 1:
            merges += [(len(rows), order.index(n), len(rows) + len(causes) - 1, order.index(n)) for n in range(4)]
        if style == "own line":
            rows.append([*shared, "", "", ""])
        for place, (occurrence, detection) in enumerate(causes):
            is_written = style == "repeated" or (place == 0 and style != "own line")
            mark = '"' if style == "ditto" else ""
            rows.append([*(shared if is_written else [mark] * 4), f"Wear {number}.{place}", occurrence, detection])
            expected.append((*shared[:3], f"Wear {number}.{place}", (severity, occurrence, detection)))
    reading = read(workbook([[row[place] for place in order] for row in rows], merges))
    assert [(r.subsystem, r.failure_mode, r.effect, r.cause, r.scores) for r in reading.rows] == expected
    assert reading.problems == ()


def test_failure_modes_listed_under_their_effect_share_its_severity():
    reading = read("Effect,S,Failure mode,Cause,O,D\nStop,8,Leak,Wear,5,4\n,,Crack,Frost,2,3")
    assert [(row.effect, row.scores) for row in reading.rows] == [("Stop", (8, 5, 4)), ("Stop", (8, 2, 3))]
    assert "A blank severity is taken from the failure above, in row 3." in map(str, reading.notices)


@pytest.mark.parametrize(
    "lines",
    [
        "Pump,Crack,,Frost,2,3",  # another failure mode
        "Fan,,,Frost,2,3",  # another component
        "Pump,Crack, wide,9,Blow,1,1\n,,,Frost,2,3",  # under a row that cannot be read
        "Pump,Leak,8,Dirt,1,1\nPump,Leak,8,Age,1,1\nPump,Leak,,Frost,2,3",  # a list that types every severity
    ],
)
def test_a_severity_is_not_carried_where_it_may_not_belong(lines):
    reading = read(f"Component,Failure mode,S,Cause,O,D\nPump,Leak,8,Wear,5,4\n{lines}", keep_unscored=True)
    assert (reading.rows[-1].cause, reading.rows[-1].severity) == ("Frost", None)


def test_a_cause_that_spans_several_lines_counts_once():
    rows = [
        ["Failure mode", "S", "Cause", "O", "Controls", "D", "Action", "Due"],
        ["Leak", 7, "Worn seal", 5, "Daily walk", 4, "New seal", "2027-03-31"],
        ["", "", "", "", "Drip tray", "", "Train the crew", "2027-06-30"],
        ["Seizure", 8, "No grease", 3, "Camera", 6],
    ]
    for merges in ([], [(1, place, 2, place) for place in (0, 1, 2, 3, 5)]):
        reading = read(workbook(rows, merges))
        assert [row.scores for row in reading.rows] == [(7, 5, 4), (8, 3, 6)]
        assert (reading.rows[0].controls, reading.rows[0].action) == (
            "Daily walk\nDrip tray",
            "New seal\nTrain the crew",
        )
        assert reading.rows[0].extras == {"Due in the file": "2027-06-30"}
        assert reading.summary == "Rows: 2 counted. Not counted: 1 joined to the same cause in another row (row 3)."


def test_every_line_of_a_form_is_accounted_for():
    reading = read(
        "Process step,Failure mode,Cause,S,O,D,RPN\n"
        "Pressing,,,,,,\n"
        ",Leak,Wear,7,5,4,140\n"
        ",Crack,Frost,7,,4,0\n"
        ",Rust,Rain,7,55,4,1540\n"
        ",,,,,,0\n"
        ",Prepared by: Ann,Approved by: Bo,,,,\n"
        "Revision history,,,,,,\n"
        "No.,Date,Change,,,Made by,\n"
    )
    assert [(row.subsystem, row.cause) for row in reading.rows] == [("Pressing", "Wear")]
    assert reading.summary == (
        "Rows: 1 counted. Not counted: 1 with a blank score (row 4); 1 with a cell that cannot be used (row 5); "
        "1 with the form's own boxes (row 7); 2 in a legend or a revision history (rows 8 and 9); "
        "2 with no failure and no score (rows 2 and 6)."
    )


@pytest.mark.parametrize(
    ("cells", "kept"),
    [
        ("140,TBD,2", {"Due in the file": "TBD"}),
        ("140,Q2 2027,2", {"Due in the file": "Q2 2027"}),
        ("140,1900-01-01,2", {"Due in the file": "1900-01-01"}),
        ("#REF!,,2", {"RPN in the file": "#REF!"}),
        ("140,,TBD", {"Occurrence after in the file": "TBD"}),
        ("140,,20", {"Occurrence after in the file": "20"}),
    ],
)
def test_a_bad_descriptive_cell_costs_only_itself_and_stays_in_sight(cells, kept):
    table = table_of(f"Cause,S,O,D,RPN,Due date,New O\nWear,7,5,4,{cells}\nRust,8,3,6,144,2027-03-31,1")
    reading = rows_in(table)
    assert [(row.scores, row.due) for row in reading.rows] == [((7, 5, 4), None), ((8, 3, 6), date(2027, 3, 31))]
    assert (reading.rows[0].extras, reading.extra_columns, reading.problems) == (kept, tuple(kept), ())
    assert [each.row for each in (*table.notices, *reading.notices)] == [2]


def test_a_score_may_carry_its_meaning():
    assert scores(read("Cause,S,O,D\nWear,7 - High,Moderate (5),4 (good)")) == [((7, 5, 4), None)]


def test_grades_are_asked_about_and_then_mapped_column_by_column():
    content = "Cause,Severity,Occurrence,Detection\nWear,High,B,High\nRust,low,D,Low"
    with pytest.raises(ScoringError) as asked:
        read(content, Scoring(grades=(Grade("B", 8),)))
    assert [(each.score, each.grades) for each in asked.value.questions] == [
        ("severity", ("High", "low")),
        ("occurrence", ("D",)),
        ("detection", ("High", "Low")),
    ]
    shared = (Grade("high", 9), Grade("low", 2), Grade("b", 8), Grade("d", 4))
    reading = read(content, Scoring(grades=(*shared, Grade("High", 1, "detection"), Grade("Low", 7, "detection"))))
    assert [row.scores for row in reading.rows] == [(9, 8, 1), (2, 4, 7)]
    assert reading.rows[0].extras["Occurrence in the file"] == "B"
