import pandas as pd
import pytest

from forewarn.store import Store, Workspace
from forewarn.study import resolve
from forewarn.study.examples import CARBON_BLACK
from tests.pages.app import cautions, checked, click, start, type_in
from tests.pages.grids import delete_rows, faults, type_cells
from tests.store.shifts import add, shift


@pytest.fixture
def app():
    workspace = Workspace(Store(), CARBON_BLACK)
    add(workspace, shift(3))
    add(workspace, shift(4))
    return start("oee.py")


def on(app, tab):
    app.session_state["oee_tabs"] = tab
    return checked(app.run())


def edit(app, tab, title, cells=None, added=()):
    type_cells(app, title, cells, added)
    on(app, tab)


def press(app, tab, label):
    app.session_state["oee_tabs"] = tab
    click(app, label)


def test_a_run_is_corrected_a_wrong_value_refused_and_an_import_taken_out(app):
    on(app, "Records")
    edit(app, "Records", "Shifts and runs", {0: {"rejects": 999}})
    assert "exceed the output" in faults(app, "Shifts and runs")
    edit(app, "Records", "Shifts and runs", {0: {"rejects": 9}})
    assert Workspace(Store()).log().runs["rejects"].tolist() == [0, 9]
    press(app, "Records", "Take out")
    assert Workspace(Store()).log().runs["rejects"].tolist() == [0]


def test_a_good_correction_is_saved_beside_a_bad_one_as_one_step_to_undo(app):
    on(app, "Records")
    before = Workspace(Store()).saved.revision
    edit(app, "Records", "Shifts and runs", {0: {"rejects": 999, "product": "Lid"}, 1: {"rejects": 7}})
    saved = Workspace(Store())
    assert saved.saved.revision == before + 1
    runs = saved.log().runs.sort_values("start")
    assert (runs["rejects"].tolist(), runs["product"].iloc[1]) == ([7, 0], "Lid")


def test_a_stop_is_moved_to_another_time_and_then_deleted(app):
    on(app, "Records").button_group(key="records-table").set_value("stops")
    on(app, "Records")
    start = Workspace(Store()).log().stops["start"].max() + pd.Timedelta(minutes=5)
    edit(app, "Records", "Stops", {0: {"start": f"{start:%d/%m/%Y %H:%M}"}})
    assert Workspace(Store()).log().stops["start"].max() == start
    delete_rows(app, "Stops", 0)
    on(app, "Records")
    assert start not in set(Workspace(Store()).log().stops["start"])


def test_a_linked_machine_is_set_up_and_renamed(app):
    on(app, "Link to assets").toggle(key="stop-link-link").set_value(True)
    on(app, "Link to assets")
    on(app, "Set-up")
    edit(app, "Set-up", "Machines", added=[{"name": "Filler", "money_per_hour": 300}])
    edit(app, "Set-up", "Machines", {0: {"name": "Bottler"}}, added=[{"name": "Capper"}, {"name": "Capper"}])
    assert "Row 3" in faults(app, "Machines")
    saved = Workspace(Store())
    assert (saved.ledger().names("machine"), saved.study.plant.machines[0].money_per_hour) == (["Bottler"], 300)
    assert resolve(saved.study, saved.study.assets[0].setup).inputs.breakdown_downtime == pytest.approx(1 / 24)


def test_a_forgotten_stop_is_added_from_the_records_tab(app):
    on(app, "Records")
    type_in(app, "Start", "1030")
    type_in(app, "Minutes", "25")
    press(app, "Records", "Add stop")
    added = Workspace(Store()).log().stops.iloc[-1]
    assert (added["start"], added["minutes"]) == (pd.Timestamp("2025-03-04 10:30"), 25)


def test_a_link_to_another_machines_breakdowns_is_questioned():
    app = on(start("oee.py", study="example-bottling"), "Link to assets")
    assert "is not part of Blow moulder" in cautions(app)[0]
    asset = next(each for each in app.selectbox if each.label == "Asset")
    asset.select_index(next(place for place, name in enumerate(asset.options) if name.startswith("Filler")))
    assert "is not part of" not in " ".join(cautions(on(app, "Link to assets")))
