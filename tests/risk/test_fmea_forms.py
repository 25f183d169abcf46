"""The headers of FMEA forms as plants keep them. All of these are synthetic."""

from datetime import date

import pytest

from forewarn.risk.fmea import COLUMNS, Grade, Scoring, ScoringError, columns_understood, rows_in
from forewarn.tables import Choices, Sheet, UnsettledError, read_table, survey, write_csv, write_xlsx
from tests.risk.forms import read, scores, table_of, workbook
from tests.support import ROOT

FIELDS = ["subsystem", "failure_mode", "effect", "cause", "controls", "action", "owner"]
RECORD = "Press|Bore too wide|Shaft loose|8|Tool worn|7|Gauge|6|336|Fit a sensor|Ann|2027-03-31|8|1|2|16"
HEADERS = [
    "Process Step / Function|Potential Failure Mode|Potential Effect(s) of Failure|S E V|"
    "Potential Cause(s) / Mechanism(s) of Failure|O C C|Current Process Controls|D E T|R. P. N.|Recommended Action(s)|"
    "Responsibility|Target Completion Date|S E V|O C C|D E T|R. P. N.",
    "2. Process Step Station No. and Name of Focus Element|2. Failure Mode (FM) of the Process Step|"
    "1. Failure Effects (FE) to the Next Higher Level Element and/or End User|Severity (S) of FE|"
    "3. Failure Cause (FC) of the Work Element|Occurrence (O) of FC|Current Detection Controls (DC) of FC or FM|"
    "Detection (D) of FC/FM|RPN|Prevention Action|Responsible Person's Name|Target Completion Date|Severity (S)|"
    "Occurrence (O)|Detection (D)|RPN",
    "Operation|Failure modes|Consequences|Severity of Effect|Root causes|Frequency of Occurrence|Detection|"
    "Probability of Detection|Risk Priority Number|Actions|Action owner|Action due date|New S|New O|New D|New RPN",
    "Area|Type of failure|Effects|S1|Causes|O1|Safeguards|D1|RPN1|Mitigation|Who|Deadline|S2|O2|D2|RPN2",
    "Prozessschritt|Möglicher Fehler|Mögliche Fehlerfolgen|B|Mögliche Fehlerursachen|A|Entdeckungsmaßnahmen|E|RPZ|"
    "Empfohlene Maßnahmen|Verantwortlich|Termin|B|A|E|RPZ",
    "Teilsystem|Fehlerart|Auswirkungen|Bedeutung|Ursachen|Auftretens- wahrscheinlichkeit|Prüfmaßnahmen|"
    "Entdeckungswahrscheinlichkeit|RPZ|Abstellmaßnahme|Zuständig|Zieltermin|Bedeutung neu|Auftreten neu|"
    "Entdeckung neu|RPZ neu",
    "Étape du processus|Modes de défaillance potentiels|Effets de la défaillance|Gravité|Causes de la défaillance|"
    "Fréquence|Moyens de détection|Non-détection|Criticité|Actions correctives|Pilote|Délai|G'|F'|D'|C'",
    "Etapa del proceso|Modo de falla potencial|Efectos potenciales de la falla|Severidad|Causas potenciales|Ocurrencia|"
    "Controles actuales|Detección|NPR|Acciones recomendadas|Responsable|Fecha límite|SEV|OCU|DET|NPR",
    "Etapa do processo|Modos de falha|Efeitos da falha|Severidade|Causas da falha|Ocorrência|Controles de detecção|"
    "Detecção|NPR|Ações recomendadas|Responsável|Prazo|S|O|D|NPR",
    "Fase del processo|Modo di guasto|Effetti del guasto|Gravità|Cause del guasto|Probabilità|Controlli attuali|"
    "Rilevabilità|IPR|Azioni correttive|Responsabile|Scadenza|G|P|R|IPR",
    "Sottosistema|Modalità di guasto|Effetto|G|Causa|P|Controlli|R|IPR|Azioni|Responsabile|Scadenza|G|P|R|IPR",
]


@pytest.mark.parametrize("header", HEADERS, ids=lambda header: header[:16])
@pytest.mark.parametrize("scored_again", [True, False])
def test_each_form_s_columns_are_recognised(header, scored_again):
    record = RECORD if scored_again else RECORD.replace("|8|1|2|16", "||||")
    reading = read(f"{header}\n{record}")
    (row,) = reading.rows
    assert [getattr(row, name) for name in FIELDS] == [
        "Press",
        "Bore too wide",
        "Shaft loose",
        "Tool worn",
        "Gauge",
        "Fit a sensor",
        "Ann",
    ]
    assert scores(reading) == [((8, 7, 6), (8, 1, 2) if scored_again else None)]
    assert (row.due, reading.extra_columns) == (date(2027, 3, 31), ())


BOXES = [
    ["", "POTENTIAL FAILURE MODE AND EFFECTS ANALYSIS"],
    ["Item", "Pump line", "", "Process Responsibility", "Ann", "", "FMEA Number", "P-12"],
    ["Part", "Casing", "", "Control plan", "CP4", "", "Key Date:", "spring"],
]
CAUSES = [
    ["Leak", "Wet floor", 7, "Worn seal", 5, "Daily walk", 4, 140, "New seal type", 7, 2, 4, 56],
    ["Seizure", "Line stops", 8, "No grease", 3, "Camera", 6, 144, "Auto greaser", 8, 1, 6, 48],
]
SCORED = [((7, 5, 4), (7, 2, 4)), ((8, 3, 6), (8, 1, 6))]
TALL = {
    "bands": [
        "Failure mode|Effect|Severity|Cause|Current process|||RPN|Recommended action|Action results|||",
        "||||Occurrence|Controls|Detection|||Severity|Occurrence|Detection|RPN",
    ],
    "steps": [
        "Failure analysis (step 4)||||Risk analysis (step 5)||||Optimization (step 6)||||",
        "Failure mode|Failure effect|S|Failure cause|O|Detection control|D|RPN|Prevention action|S|O|D|RPN",
    ],
    "wrapped": [
        "Potential|Potential||Potential||Current|||||||",
        "Failure|Effects of||Causes of||Process|||Recommended|Revised|Revised|Revised|Revised",
        "Mode|Failure|SEV|Failure|OCC|Controls|DET|RPN|Actions|SEV|OCC|DET|RPN",
    ],
    "spelt downwards": [
        "||||O||D|||Action Results|||",
        "Potential|Potential|S|Potential|c|Current|e|R.|Recommended|S|O|D|R.",
        "Failure|Effect(s) of|e|Cause(s) of|c|Design|t|P.|Action(s)|e|c|e|P.",
        "Mode|Failure|v|Failure|u|Controls|e|N.||v|c|t|N.",
        "||||r||c||||||",
    ],
    "numbered": [
        "Failure mode|Effect|S|Cause|O|Controls|D|RPN|Action|S|O|D|RPN",
        "1|2|3|4|5|6|7|8|9|10|11|12|13",
    ],
    "with ranges": [
        "Failure mode|Effect|S|Cause|O|Controls|D|RPN|Action|S|O|D|RPN",
        "||1-10||1-10||1-10|||1-10|1-10|1-10|",
    ],
    "with advice": [
        "Failure mode|Effect|SEV|Cause|OCC|Controls|DET|RPN|Action|SEV|OCC|DET|RPN",
        "In what ways can it go wrong?|What does the customer see?|How bad is it?|What makes it go wrong?|"
        "How often does it happen?|What do we do today?|How well do we find it?||What will we do?||||",
    ],
}


@pytest.mark.parametrize("name", TALL)
@pytest.mark.parametrize("boxes", [[], BOXES, [*BOXES, []]], ids=["bare", "boxes", "boxes apart"])
@pytest.mark.parametrize("write", [workbook, write_csv], ids=["xlsx", "csv"])
def test_a_tall_header_under_the_form_s_boxes(name, boxes, write):
    rows = [*boxes, *(line.split("|") for line in TALL[name]), *CAUSES]
    content = write([[*row, *[""] * (13 - len(row))] for row in rows])
    reading = read(content)
    assert scores(reading) == SCORED
    first = reading.rows[0]
    assert (first.failure_mode, first.effect, first.cause) == ("Leak", "Wet floor", "Worn seal")
    assert (first.controls, first.action, reading.extra_columns) == ("Daily walk", "New seal type", ())
    remembered = survey(content, COLUMNS).choices
    assert rows_in(read_table(content, COLUMNS, remembered, extras=True)).rows == reading.rows


@pytest.mark.parametrize("height", [2, 3, 4, 5])
def test_headers_merged_downwards_beside_a_band(height):
    top = ["Failure mode", "Effect", "S\nE\nV", "Cause", "O\nC\nC", "Controls", "D\nE\nT", "RPN", "Optimization"]
    under_band = [""] * 8 + ["Action", "S", "O", "D", "RPN"]
    rows = [*BOXES, top, under_band, *[[]] * (height - 2), *CAUSES]
    last = 2 + height
    merges = [(3, place, last, place) for place in range(8)] + [(3, 8, 3, 12)]
    if height > 2:
        merges += [(4, place, last, place) for place in range(8, 13)]
    content = workbook(rows, merges)
    assert scores(read(content)) == SCORED
    assert scores(rows_in(read_table(content, COLUMNS, Choices(header_row=last + 1)))) == SCORED


@pytest.mark.parametrize(
    ("bands", "record"),
    [(",Residual risk,,,Initial risk,,", "7,2,4,7,5,4"), ("New press line,,,,Follow-up,,", "7,5,4,7,2,4")],
)
def test_only_a_clear_band_puts_the_scores_after_action_first(bands, record):
    assert scores(read(f"{bands}\nCause,S,O,D,S,O,D\nWear,{record}")) == SCORED[:1]


def test_the_aiag_vda_form_s_first_scores_are_known_wherever_they_stand():
    header, record = ("|".join(reversed(line.split("|"))) for line in (HEADERS[1], RECORD))
    assert scores(read(f"{header}\n{record}")) == [((8, 7, 6), (8, 1, 2))]


def test_an_unscored_first_row_is_not_taken_for_more_of_the_header():
    reading = read("Failure mode,Cause,S,O,D\nProcess failure,Control fault,,,\nLeak,Wear,7,5,4", keep_unscored=True)
    assert [row.cause for row in reading.rows] == ["Control fault", "Wear"]


def test_a_row_with_no_scores_gets_one_message():
    (problem,) = read("Cause,S,O,D\nWear,7,5,4\nRust,,,").problems
    assert str(problem) == "row 3: The row has no scores. Enter them, from 1 to 10."


@pytest.mark.parametrize(
    ("header", "record", "doubted"),
    [
        ("POST detect,Severity,Occurrence,Detection", "9,7,5,4", "POST detect"),
        ("Severity,Occurrence,Detection,Action,Frequency", "7,5,4,Grease,2", "Frequency"),
        ("Severity,Occurrence,Severity x occurrence,Detection", "7,5,9,4", "Severity x occurrence"),
        ("Severity,S,Occurrence,O,Detection,D", "High,7,Medium,5,Low,4", "Severity"),
        ("S,O,D,Second cause", "7,5,4,Dirt", "Second cause"),
    ],
)
def test_a_stray_column_is_named_and_not_used(header, record, doubted):
    content = f"Cause,{header}\nWear,{record}\nRust,{record}"
    assert scores(read(content)) == [((7, 5, 4), None)] * 2
    assert f"'{doubted}'" in columns_understood(table_of(content))[-1]


def test_an_empty_column_of_controls_is_not_the_detection_score():
    content = "Cause,SEV,OCC,Detection,DET,RPN,SEV,OCC,DET\nWear,7,5,,4,140,7,2,4"
    assert scores(read(content)) == SCORED[:1]


def test_two_severities_get_a_question_that_says_what_it_is_about():
    with pytest.raises(UnsettledError, match=r"could be 'Severity': 'S' and 'S \(2\)'"):
        read("Cause,S,S,O,D\nWear,7,3,5,4")


def test_an_unknown_header_gets_a_question_that_names_the_likely_column():
    with pytest.raises(ScoringError, match=r"as occurrence\. Whole numbers from 1 to 10 stand under 'Pri'"):
        read("Cause,Sev,Pri,Det\nWear,7,5,4")


def test_a_grade_that_is_also_a_header_s_letter_is_a_record():
    grades = tuple(Grade(letter, score) for score, letter in enumerate("ABCDE", 1))
    reading = read("Failure mode,S,O,D\nSeal failure,B,C,D\nLeak,E,C,A", Scoring(grades=grades))
    assert [row.scores for row in reading.rows] == [(2, 3, 4), (5, 3, 1)]


def test_the_sheet_that_has_the_scores_is_read():
    wordy = ["ID", "Process step", "Component", "Function", "Failure mode", "Effect", "Cause", "Action"]
    scales = [["Rating", "Severity", "Occurrence", "Detection"], [9, "Someone is hurt", "Every shift", "No check"]]
    sheets = [
        Sheet("Structure", [wordy, ["1", "Press", "Ram", "Push", "Jams", "Stop", "Dirt", "Clean"]]),
        Sheet("Blank form", [[*wordy, "S", "O", "D", "RPN"], [*[""] * 11, 0]]),
        Sheet("Scales", scales),
        Sheet("Ratings", [["Cause", "S", "O", "D"], ["Dirt", 7, 5, 4]]),
    ]
    table = table_of(write_xlsx(sheets))
    assert scores(rows_in(table)) == [((7, 5, 4), None)]
    assert "Sheet 'Ratings' is read" in str(table.notices[0])


def test_the_aiag_vda_form_s_step_is_the_component_and_its_4m_type_is_not():
    header = (
        "1. Process Item System, Subsystem, Part Element or Name of Process|"
        "2. Process Step Station No. and Name of Focus Element|3. Process Work Element 4M Type|"
        "3. Failure Cause (FC) of the Work Element|S|O|D"
    )
    (row,) = read(f"{header}\nGearbox line|Press bearing|Man|Wrong bearing|9|3|7").rows
    assert (row.subsystem, row.component, row.category) == ("Gearbox line", "Press bearing", "Man")


def test_headers_may_be_questions():
    (row,) = read("What could go wrong?,Why?,S,O,D\nLeak,Wear,7,5,4").rows
    assert (row.failure_mode, row.cause) == ("Leak", "Wear")


def test_a_form_with_its_columns_in_reverse_keeps_its_actions():
    lines = (ROOT / "tests/faults/fmea/aiag-vda-after-scores.csv").read_text(encoding="utf-8").splitlines()
    first = read(write_csv([line.split(",")[::-1] for line in lines])).rows[0]
    assert (first.action, first.scores, first.scores_after) == ("Tool sensor", (8, 7, 6), (8, 1, 2))
