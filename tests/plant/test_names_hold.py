"""One thing keeps one name across pages and imports. All the data is synthetic."""

import pytest

from forewarn.decisions import quality
from forewarn.grid import Changes
from forewarn.risk.fmea import Row, Worksheet
from forewarn.store import BLANK, Store, Workspace, corrections
from forewarn.study import (
    Study,
    asset_columns,
    asset_rows,
    assets_in,
    repair,
)
from forewarn.study.asset_import import merge_assets
from forewarn.study.strategy_causes import causes_from
from forewarn.study.tpm import review_of
from forewarn.tables import read_table, write_csv
from forewarn.tpm import importing
from forewarn.tpm.oee import Machine, Product, totals
from tests.pages.app import in_dialog, start, words
from tests.plant.inputs import enter_shift
from tests.plant.works import works

MONTH = b"""machine,start,end,product,ideal_cycle_s,total,rejects
Press,2025-03-03 06:00,2025-03-03 14:00,Bottle,60,400,0
Press,2025-03-04 06:00,2025-03-04 14:00,Bottle,60,380,0
"""


@pytest.fixture
def workspace():
    return Workspace(Store(), BLANK)


def proposal(workspace, *, update=False, **files):
    columns = {"runs": importing.RUN_COLUMNS, "stops": importing.STOP_COLUMNS}
    tables = {name: read_table(content, columns[name], extras=True) for name, content in files.items()}
    plant = workspace.study.plant
    found = importing.draft(plant, **tables)
    return importing.propose(found, plant, importing.meanings(found, plant), workspace.log(), update=update)


def import_month(workspace):
    found = proposal(workspace, runs=MONTH)
    workspace.add(found.log, found.plant, "import", replacing=found.replacing)


def test_a_machine_renamed_in_the_set_up_is_renamed_for_repair_or_replace_and_tpm():
    workspace = works()
    corrections.set_up(workspace, "machine", [Machine(name="Bottler", line="Line 1")])
    study = workspace.study
    (unit,) = repair.observed(study, study.replacements[1], workspace.ledger).units
    (effect,) = review_of(study, workspace.ledger).effects
    assert (unit.name, len(unit.ages), study.tree.path("z")) == ("Bottler", 8, "Line 1 / Bottler")
    assert (study.programme.workplaces[0].name, effect.source) == ("Bottler", "records")


def test_the_shift_form_knows_names_in_any_case_and_its_downloads_import_as_nothing_new(workspace):
    enter_shift(workspace, 3, "Press", "Bottle", "Break", "planned")
    enter_shift(workspace, 4, "press", "bottle", "break")
    plant, log = workspace.study.plant, workspace.log()
    assert totals(workspace.ledger()).oee == pytest.approx(374 / 450)
    assert ([each.name for each in (*plant.machines, *plant.products)], plant.reasons) == (
        ["Press", "Bottle"],
        {"Break": "planned"},
    )
    found = proposal(workspace, runs=corrections.as_csv(log.runs), stops=corrections.as_csv(log.stops))
    assert (found.log.empty, found.differences[1:]) == (True, [])


def test_a_ledgers_periods_and_items_are_one_in_any_case():
    def cost(period, item):
        return quality.Cost(period=period, category="IF", item=item, amount=10)

    ledger = quality.QualityCosts(name="Costs", costs=[cost("2025 Q1", "Scrap"), cost("2025 q1", "scrap")])
    found = quality.summarise(ledger)
    assert (list(found.periods), [(each.item, each.amount) for each in found.pareto]) == (["2025 Q1"], [("Scrap", 20)])
    assert quality.summarise(ledger.with_periods([cost("2025-q1", "SCRAP")], [])).whole.total == 10


@pytest.mark.parametrize(
    ("kind", "row"), [("product", Product(name="Flask", ideal_cycle_s=60)), ("machine", Machine(name="Ram"))]
)
def test_a_file_imported_again_after_a_renaming_adds_nothing(workspace, kind, row):
    import_month(workspace)
    corrections.set_up(workspace, kind, [row])
    found = proposal(workspace, runs=MONTH)
    assert (found.log.empty, len(found.runs.skipped), found.plant) == (True, 2, workspace.study.plant)
    assert workspace.ledger().names(kind) == [row.name]


@pytest.mark.parametrize(
    ("correction", "shown"),
    [({"total": 410}, ["total", "410", "400"]), ({"product": "Jar"}, ["product", "Jar", "Bottle"])],
)
def test_a_correction_outlasts_the_original_file_and_both_values_are_shown(workspace, correction, shown):
    import_month(workspace)
    first = workspace.log().runs["id"].iloc[0]
    corrections.enter(workspace, "runs", Changes(edited={str(first): correction}))
    app = start("oee.py")
    in_dialog(app, "Import", lambda: app.file_uploader[0].upload("month.csv", MONTH))
    assert " ".join(["Runs, row 2: Press", *shown]) in words(app, everywhere=True)
    assert "nothing new" in app.info[0].value
    assert proposal(workspace, runs=MONTH, update=True).replacing == [1]


def test_one_cause_in_two_subsystems_is_two_causes():
    rows = [Row(id=name, subsystem=name, component="Pump", cause="Seal worn") for name in ("Cooling", "Dosing")]
    worksheet = Worksheet(name="Causes", rows=rows)
    assert [each.name for each in causes_from(worksheet, rows)] == [
        "Cooling: Pump: Seal worn",
        "Dosing: Pump: Seal worn",
    ]


def test_a_table_of_assets_keeps_its_location_its_task_and_its_own_columns():
    def imported(study, content):
        return merge_assets(study, assets_in(read_table(content, asset_columns("days"), extras=True), study.assets)[0])

    header = b"asset,defect_rate,mean_delay,inspection_downtime,breakdown_downtime,functional_location,task,Route"
    table = header + b"\nSeal,0.1,20,0.1,1,K1-B02,Check the seal,R7\n"
    study = imported(Study(name="Plant"), table)
    (asset,) = study.assets
    assert (study.tree.path(asset.equipment), asset.task.text, asset.extras) == (
        "K1 / K1-B02",
        "Check the seal",
        {"Route": "R7"},
    )
    assert imported(study, write_csv(asset_rows(study))) == study
