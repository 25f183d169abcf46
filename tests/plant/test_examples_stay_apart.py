"""Nothing of an example gets into a user's own work. All the data is synthetic."""

import re

import pytest

from forewarn.decisions import quality
from forewarn.reports import choices, report_file
from forewarn.reports.sections import Context, all_offers
from forewarn.store import Store, Workspace
from forewarn.study import (
    Asset,
    Setup,
    Study,
    edits,
    example_study,
)
from forewarn.study.examples import EXAMPLES
from forewarn.tables import read_table
from tests.pages.app import checked, in_dialog, press, start, words
from tests.pages.grids import type_cells
from tests.plant.inputs import PUMPS, enter_shift
from tests.support import PUMP, ROOT


@pytest.mark.parametrize("from_an_example", [False, True])
@pytest.mark.parametrize(
    ("page", "template", "field"),
    [
        ("budget", "stages.csv", "budgets"),
        ("strategy", "strategies.csv", "strategies"),
        ("quality", "quality-ledger.csv", "quality_ledgers"),
        ("repair", "failure-ages.csv", "replacements"),
        ("plan", "assets.csv", "assets"),
        ("fmea", "fmea.csv", "worksheets"),
        ("system", "components.csv", "systems"),
        ("equipment", "equipment.csv", "equipment"),
    ],
)
def test_an_import_brings_nothing_of_an_example_with_it(page, template, field, from_an_example):
    if not from_an_example:
        Store().create(Study(name="My plant"))
    app, content = start(f"{page}.py"), (ROOT / "data/templates" / template).read_bytes()
    in_dialog(app, "Import", lambda: app.file_uploader[-1].upload("Mine.csv", content), lambda: press(app, "Import "))
    (study_id,) = Store().names()
    study = Store().open(study_id).study
    assert study.but(**{field: ()}) == Study(name="My plant")
    first = getattr(study, field)[0]
    assert first.name == "Mine" or field in ("assets", "equipment")
    inherited = ("full_revenue", "cost_replace", "items", "notes")
    assert [name for name in inherited if getattr(first, name, None)] == []


def test_a_users_own_items_are_taken_as_evidence():
    table = read_table(b"category,alternative,item,evidence\nP,Audit,Jig design,VI\n", quality.EVIDENCE_COLUMNS)
    lacking = quality.items_lacking(table, ())
    found, problems = quality.alternatives_in(table, lacking)
    assert ([each.evidence for each in found], problems) == ([{"Jig design": "VI"}], [])


def test_typed_answers_bring_no_made_up_failures():
    Store().create(Study(name="Plant"))
    app = start("records.py")
    in_dialog(app, "Start a new history")
    press(app, "Create history")
    press(app, "Start a new history")
    checked(app.run())
    app.session_state["records_tabs"] = "Expert opinion"
    type_cells(checked(app.run()), "Answers", added=[{"name": "Fitter", "shortest": 5, "likeliest": 20, "longest": 60}])
    checked(app.run())
    (history,) = Workspace(Store()).study.histories
    assert (len(history.opinions.three_point), history.has_events) == (1, False)


def test_repair_or_replace_on_the_users_records_has_their_name_and_no_costs():
    Store().create(Study(name="Plant"))
    app = start("repair.py")
    in_dialog(app, "Import", lambda: app.file_uploader[0].upload("pumps.csv", PUMPS), lambda: press(app, "Import "))
    study = Workspace(Store()).study
    (item,) = study.replacements
    assert (item.name, item.history, item.cost_replace, item.cost_repair) == (
        "pumps",
        study.histories[0].id,
        None,
        None,
    )
    study = choices.with_section(study, f"repair:{item.id}")
    page = report_file(study, "html").decode()
    assert ("Repair or replace: pumps" in page, "Compressor" in page) == (True, False)


def test_no_page_works_an_example_into_the_users_asset():
    Store().create(Study(name="Mine", assets=[Asset(name="Own", setup=Setup(inputs=PUMP))]))
    app = start()
    for page in ("failure_rate", "environment", "records", "oee"):
        shown = words(checked(app.switch_page(f"{page}.py").run()))
        assert ("nothing here yet" in shown, "Own" in shown) == (True, False), page


def test_an_edited_example_says_that_it_was_edited():
    workspace = Workspace(Store(), "example-paper-mill")
    first, second, *_ = workspace.study.systems
    components = [first.components[0].but(failure_rate=1), *first.components[1:]]
    workspace.edit(edits.put_item(workspace.study, first.but(components=components)), "rate")
    assert [each.notes for each in workspace.study.systems[:2]] == [
        f"Edited from the example. {first.notes}",
        second.notes,
    ]


def test_a_copy_of_the_example_with_records_keeps_them_in_the_store(sql):
    workspace = Workspace(Store(), "example-bottling")
    runs = len(workspace.log().runs)
    enter_shift(workspace, 1, "Filler", "Water 1 l", "Meal break")
    assert sql("SELECT count(*) FROM record_runs") == [(runs + 1,)]
    assert len(Workspace(Store()).ledger().runs) == runs + 1


def test_the_report_of_one_typed_asset_has_nothing_of_any_example():
    study = Study(name="Mine", assets=[Asset(name="Own", setup=Setup(inputs=PUMP))])
    offers = list(all_offers(Context(study)))
    for offer in offers:
        study = choices.with_section(study, offer.key)
    page = report_file(study, "html").decode()
    said = " ".join(part for part in page.split("<script") if "plotly.js v" not in part[:400])
    names = {"Sharma", "Jones", "ynthetic", "594,000"}
    for example in map(example_study, EXAMPLES):
        names |= {example.name, *(item.name for _, items in example if isinstance(items, tuple) for item in items)}
    assert {offer.key.partition(":")[0] for offer in offers} == {
        "plan",
        "calendar",
        "intervals",
        "sensitivity",
        "human",
    }
    assert sorted(name for name in names if re.search(rf"{re.escape(name)}\b", said)) == []
