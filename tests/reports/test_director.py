"""The director's report: what it says for each kind of study, and what it leaves out."""

import re
from dataclasses import replace
from datetime import date
from io import BytesIO

import pandas as pd
import pytest
from pptx import Presentation
from pypdf import PdfReader

from forewarn.delay_time import Objective
from forewarn.reports import FORMATS, build_report, choices, main_pages, report_file
from forewarn.reports.building import FAILED
from forewarn.reports.content import ReportTable
from forewarn.risk.fmea import Row, Worksheet
from forewarn.study import Asset, Setup, Study, dump_study, edits, example_study, load_study, pms, results
from forewarn.study.examples import EXAMPLES, OPENING, example_book
from forewarn.study.plan import scheduled_plan_for
from forewarn.units import figure
from tests.reports.test_building import PUMP, plant, yearly_cost
from tests.support import ROOT

SIX = ["Cost of failures", "Bad actors", "Proposal", "Risks", "Requests", "Results so far"]


def findings(study, book=None):
    return {each.topic: each for each in main_pages(study, book).findings}


def mode(name, objective=None, **changes):
    setup = Setup(inputs=replace(PUMP, **changes), objective=objective or Objective())
    return Asset(id=name.lower(), name=name, setup=setup)


def works(*more):
    return Study(name="Works", assets=(mode("Pump"), mode("Fan"), *more), plan={"scheduled": True})


def requested(study):
    return findings(study)["Requests"].exhibits[0].rows


@pytest.fixture(scope="module")
def bottling():
    return build_report(example_study(OPENING), example_book())


def test_the_example_has_six_findings_on_six_slides_and_three_pages(bottling):
    assert [each.topic for each in bottling.findings] == SIX
    titles = [slide.shapes.title.text for slide in Presentation(BytesIO(FORMATS["pptx"].write(bottling))).slides]
    assert titles[:6] == [each.title for each in bottling.findings]
    assert all(title.startswith("Appendix") for title in titles[6:])
    pages = [page.extract_text() for page in PdfReader(BytesIO(FORMATS["pdf"].write(bottling))).pages]
    assert "Results so far" in pages[2]
    assert ["Appendix: " in page for page in pages[:4]] == [False, False, False, True]


def test_the_appendix_has_costs_five_s_and_each_caution_once(bottling):
    tables = {section.title: [b for b in section.blocks if isinstance(b, ReportTable)] for section in bottling.sections}
    assert "Breakdown" in tables["Appendix: Costs and rates"][0].headers
    assert [each.headers[0] for each in tables["Appendix: 5S and training"]] == ["Machine", "Course"]
    said = [row[0] for each in tables["Appendix: Assumptions"] for row in each.rows]
    assert len(said) == len(set(said)) > 5


def test_the_repair_bill_is_that_of_the_export(command, tmp_path):
    orders = pd.DataFrame({"Date": pd.date_range("2024-01-01", "2025-12-30", periods=730).date})
    orders["Equipment"] = ["Press"] * 3 + ["Saw", "Press"] * 363 + ["Saw"]
    orders["Type"] = "Breakdown"
    orders["Cost"] = orders["Equipment"].map({"Press": 300, "Saw": 100})
    orders.to_csv(tmp_path / "orders.csv", index=False)
    command("orders", tmp_path / "orders.csv", "-o", tmp_path / "study.json")
    found = findings(load_study((tmp_path / "study.json").read_bytes()))
    assert found["Cost of failures"].title == "Failures cost us 73,100 a year, in repairs alone."
    assert found["Bad actors"].title == "1 of 2 failing machines causes 75% of the repair cost: Press."


def test_the_saving_and_the_spend_are_those_of_the_best_whole_weeks():
    days = min(range(7, 57, 7), key=yearly_cost)
    found = findings(works())
    saving = figure(2 * (yearly_cost(60) - yearly_cost(days)))
    assert found["Proposal"].title == f"Changing 2 routine tasks saves about £{saving} a year."
    assert found["Requests"].figures[0].value == f"£{figure(2 * 200 * 365 / days)} a year"
    assert "Risks" not in found
    assert "Results so far" not in found


def test_the_risks_that_are_accepted_are_named():
    left = [mode(name, inspection_cost=9000) for name in ("Lamp", "Horn", "Door")]
    assert {row[0] for row in findings(works(*left))["Risks"].exhibits[0].rows} == {"Lamp", "Horn", "Door"}
    assert "We accept the risk of Lamp" in findings(works(left[0]))["Proposal"].note


def test_owners_and_dates_are_only_those_that_were_typed():
    sheet = Worksheet(name="All", rows=[Row(id="1", action="Fit a guard", owner="Bo", due=date(2020, 1, 6))])
    study = choices.with_assignment(works().but(worksheets=[sheet]), "approval", owner="Ann", due=date(2030, 5, 1))
    rows = requested(load_study(dump_study(study)))
    assert rows[0] == ["Approve the plan.", "Ann", "1 May 2030"]
    assert rows[1][1:] == ["Not set", "Not set"]
    assert rows[-1][1:] == ["Bo", "6 Jan 2020, overdue"]


def test_an_approved_plan_is_not_asked_for_again_until_it_changes():
    study = results.approved(works(), date(2025, 3, 3), "Ann")
    found = findings(study)
    assert "Requests" not in found
    assert found["Proposal"].title.startswith("The approved plan should save")
    assert "Ann" in found["Results so far"].note
    changed = edits.put_item(study, mode("Fan", breakdown_cost=20_000))
    assert requested(changed)[0][0].startswith("Approve 1 change to the plan, worth £")


def test_one_asset_gets_one_page():
    (only,) = main_pages(plant()).findings
    assert "inspect" in only.title.lower()
    first, second, *_ = PdfReader(BytesIO(report_file(plant(), "pdf"))).pages
    assert "Appendix" not in first.extract_text()
    assert "Appendix" in second.extract_text()


def test_a_study_of_only_oee_and_tpm_leads_with_them():
    whole = example_study(OPENING)
    kept = {name: getattr(whole, name) for name in ("equipment", "plant", "programme", "records", "example")}
    assert list(findings(Study(name="Line", **kept), example_book())) == ["OEE", "Losses", "TPM", "Requests"]


def test_an_empty_study_says_what_to_do():
    report = build_report(Study(name="Empty"))
    assert [each.title for each in report.findings] == ["There is nothing to report yet."]
    assert report.sections == ()


@pytest.mark.parametrize("example_id", EXAMPLES)
def test_nothing_fails_in_any_example_and_its_source_is_named(example_id):
    report = build_report(choices.with_settings(example_study(example_id), kind="director"), example_book())
    assert FAILED not in [*(each.title for each in report.findings), *(each.lead for each in report.sections)]
    assert EXAMPLES[example_id].credit in report.credit


@pytest.mark.parametrize("extension", FORMATS)
def test_every_format_holds_the_findings(extension):
    study = choices.with_settings(works(), request="=1+1 <b>for Zoë</b>")
    content = report_file(study, extension)
    if extension == "html":
        assert "=1+1 &lt;b&gt;for Zoë" in content.decode()
    else:
        assert content.startswith(b"%PDF" if extension == "pdf" else b"PK")


def test_a_report_that_was_arranged_in_the_first_release_stays_as_it_was():
    stored = [load_study(path.read_bytes()) for path in sorted((ROOT / "tests/fixtures").glob("study-v1*.json"))]
    arranged = [each for each in stored if each.report.sections]
    assert {each.report.kind_in_use for each in arranged} == {"technical"}
    assert main_pages(arranged[0]).findings


def test_in_html_a_short_cell_stays_on_one_line_and_a_long_one_may_wrap():
    page = FORMATS["html"].write(main_pages(works(mode("Belt", current_interval=56)), None)).decode()
    assert re.search(r'<td class="[\w ]*brief">8 weeks</td>', page)
    assert "<td>Inspect every " in page
    assert ".brief { white-space: nowrap; }" in page


def test_a_task_that_the_cmms_list_keeps_is_not_counted_as_a_change():
    best = min(range(7, 57, 7), key=yearly_cost)
    study = works(mode("Belt", current_interval=best + 1))
    listed = {each.mode_name: each.action for each in pms.changes_of(study, scheduled_plan_for(study))}
    assert listed == {"Pump": "change", "Fan": "change", "Belt": "keep"}
    assert findings(study)["Proposal"].title.startswith("Changing 2 routine tasks")
    assert "Put the tasks into the CMMS: 2 changed." in [row[0] for row in requested(study)]
