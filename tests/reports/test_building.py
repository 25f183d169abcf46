from dataclasses import replace
from io import BytesIO
from math import exp

import pytest
from PIL import Image

from forewarn import bayes
from forewarn.charts import dump_chart, load_chart, to_file
from forewarn.delay_time import Inputs, Objective
from forewarn.errors import InputError
from forewarn.reports import choices, cover, logo, technical_report
from forewarn.reports.building import FAILED
from forewarn.reports.content import ReportTable
from forewarn.reports.sections import Context, all_offers
from forewarn.study import Asset, Link, Setup, Study, dump_study, edits, example_study, load_study
from forewarn.study.examples import EXAMPLES, SYNTHETIC_PLANT, example_book
from forewarn.units import figure

PUMP = Inputs(
    defect_rate=0.1, mean_delay=20, inspection_cost=200, repair_cost=100, breakdown_cost=1100, current_interval=60
)


def plant(objective=None, **changes):
    setup = Setup(inputs=replace(PUMP, **changes), objective=objective or Objective())
    return Study(name="Works", assets=(Asset(id="pump", name="Pump", setup=setup),))


def figures(study):
    return {each.label: each for each in cover(study).summary.figures}


def titles(study):
    return [section.title for section in technical_report(study).sections]


def yearly_cost(interval):
    """Christer and Waller's formula for the pump."""
    caught = (1 - exp(-interval / 20)) * 20 / interval
    return 365 * (200 / interval + 0.1 * (1100 - 1000 * caught))


def test_page_one_has_the_saving_of_a_brute_force_search():
    best = min((n / 1000 for n in range(1000, 60_000)), key=yearly_cost)
    found = figures(plant())
    assert found["Inspection advised"].value == f"Every {figure(best)} days"
    assert found["Yearly saving against today"].value == f"£{figure(yearly_cost(60) - yearly_cost(best))}"
    breakdowns = 36.5 * (1 - (1 - exp(-best / 20)) * 20 / best)
    assert found["The main risk"].value == f"{figure(breakdowns)} breakdowns a year"
    assert found["How sure we are"].value == "Not assessed"


def test_keeping_the_interval_claims_no_saving():
    found = figures(example_study())
    assert found["Inspection advised"].value == "Every 7 days"
    assert found["Yearly saving against today"].value == "None"
    assert "9 times in 10" in found["How sure we are"].note


@pytest.mark.parametrize(
    ("study", "label", "value"),
    [
        (plant(inspection_cost=9000), "Inspection advised", "None"),
        (plant(Objective(max_breakdowns=0.001), min_interval=5), "Task advised", "Redesign"),
        (plant(Objective(max_breakdowns=2), current_interval=10), "Yearly saving against today", "None"),
        (plant(current_interval=None), "How sure we are", "Not assessed"),
    ],
)
def test_page_one_for_other_advice(study, label, value):
    assert figures(study)[label].value == value
    assert FAILED not in [section.lead for section in technical_report(study).sections]


def test_an_empty_study_offers_no_section():
    assert list(all_offers(Context(Study(name="Empty")))) == []
    assert "no assets" in cover(Study(name="Empty")).summary.explanation


@pytest.mark.parametrize("example_id", EXAMPLES)
def test_each_section_of_each_example_builds_and_the_report_says_whose_it_is(example_id):
    study = example_study(example_id)
    for kind in {offer.key.partition(":")[0]: offer.key for offer in all_offers(Context(study))}.values():
        study = choices.with_section(study, kind)
    report = technical_report(study, example_book())
    credit = EXAMPLES[example_id].credit
    assert report.credit == f"This is an example, and no plant's own data. {credit}"
    for section in report.sections:
        assert section.lead != FAILED
        assert all(len(row) == len(b.headers) for b in section.blocks if isinstance(b, ReportTable) for row in b.rows)
    for chart in report.charts:
        assert to_file(load_chart(dump_chart(chart)), "csv") == to_file(chart, "csv")


def test_order_and_comments_survive_the_file():
    study = choices.moved(choices.with_section(plant(), "human:pump"), "human:pump", -5)
    study = choices.without_section(choices.with_comment(study, "intervals:pump", "=1+1 <b>"), "sensitivity:pump")
    shares = []
    report = technical_report(load_study(dump_study(study)), progress=lambda share, words: shares.append(share))
    assert [(section.title, section.comment) for section in report.sections] == [
        ("Human factors: Pump", ""),
        ("Interval: Pump", "=1+1 <b>"),
        ("Inputs and their sources", ""),
        ("Assumptions", ""),
    ]
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_failed_analysis_gets_a_note_and_its_link_is_not_credited():
    network = bayes.FailureModel.make(name="Blank")
    study = edits.put_item(plant(), network)
    link = Link(source="network", item=network.id)
    study = edits.put_item(study, edits.with_links(study.assets[0], {"mean_delay": link}))
    sections = {section.title: section for section in technical_report(study).sections}
    assert sections["Failure rate: Blank"].lead == FAILED
    assert "no failure state" in sections["Failure rate: Blank"].blocks[0].text
    rows = sections["Inputs and their sources"].blocks[0].rows
    assert ("Mean warning time (days)", "20", "–", "Judged", "Typed: its link cannot be used") in rows


def test_an_added_chart_stays_as_it_stood_and_a_damaged_one_gets_a_note():
    chart = cover(plant()).summary.chart
    study = choices.with_chart(plant(), chart)
    with pytest.raises(InputError, match="already"):
        choices.with_chart(study, chart)
    later = plant(inspection_cost=50).but(report=study.report)
    assert to_file(technical_report(later).sections[2].blocks[0], "csv") == to_file(chart, "csv")
    (added,) = study.report.charts
    damaged = choices.with_settings(study, charts=[added.but(description=added.description[:-9])])
    assert "damaged" in technical_report(damaged).sections[2].blocks[0].text
    assert choices.without_section(damaged, f"chart:{added.id}").report.charts == ()


def test_a_plant_leads_with_its_plan():
    pumps = tuple(plant().assets[0].but(id=f"p{n}", name=f"Pump {n}") for n in range(300))
    study = Study(name="Works", assets=pumps)
    best = min(yearly_cost(n / 100) for n in range(100, 6000))
    weekly = min(yearly_cost(7 * weeks) for weeks in range(1, 9))
    for scheduled, cost in ((False, best), (True, weekly)):
        saving = figures(study.but(plan={"scheduled": scheduled}))["Yearly saving against today"]
        assert saving.value == f"£{figure(300 * (yearly_cost(60) - cost))}"
    report = technical_report(study)
    assert len(report.sections) < 8
    assert max(len(b.rows) for s in report.sections for b in s.blocks if isinstance(b, ReportTable)) <= 40
    assert cover(choices.with_lead(study, "p250")).summary.recommendation.startswith("For Pump 250, inspect")


def test_the_synthetic_plant_has_a_plan_and_a_calendar():
    report = technical_report(example_study(SYNTHETIC_PLANT))
    assert [section.title for section in report.sections[:2]] == ["Inspection plan", "Calendar"]
    planned = report.sections[0].blocks[-2].rows[0][5]
    assert f"inspects it every {planned}" in report.sections[2].blocks[0].text
    assert FAILED not in [section.lead for section in report.sections]


def picture(kind, size=(2400, 600)):
    Image.new("RGB", size, "teal").save(file := BytesIO(), kind)
    return file.getvalue()


def test_a_logo_is_shrunk_and_checked():
    assert Image.open(BytesIO(logo.read(logo.stored(picture("JPEG"))))).size == (600, 150)
    for content in (b"", picture("GIF"), picture("PNG")[:300], b"<svg/>"):
        with pytest.raises(InputError, match="PNG or JPEG"):
            logo.stored(content)
    assert cover(choices.with_settings(plant(), logo="broken é")).logo is None


def test_notes_stand_once():
    report = technical_report(example_study().but(assets=(), replacements=example_study(SYNTHETIC_PLANT).replacements))
    said = [getattr(block, "text", "") for section in report.sections for block in section.blocks]
    notes = [chart.note for chart in report.charts if chart.note]
    assert len(notes) == 3
    assert not any(note in text for note in notes for text in said)


def test_page_one_of_a_plan_without_costs_draws_downtime_and_no_empty_cost_chart():
    inputs = Inputs(defect_rate=0.1, mean_delay=20, inspection_downtime=0.05, breakdown_downtime=1)
    assets = [Asset(name=name, setup=Setup(inputs=inputs)) for name in ("Pump", "Fan")]
    (panel,) = cover(Study(name="Works", assets=assets)).summary.chart.panels
    assert "Downtime" in panel.title
