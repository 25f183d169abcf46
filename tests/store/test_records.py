import json
import subprocess
import sys
from dataclasses import replace
from datetime import date
from math import exp

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forewarn import InputError
from forewarn.store import EXAMPLE, Store, Workspace, _database, corrections, shift_entry
from forewarn.study import (
    Study,
    dump_study,
    edits,
    example_study,
    from_stop_log,
    ledger_of,
    load_study,
    load_study_and_records,
    resolve,
)
from forewarn.study.examples import CARBON_BLACK
from forewarn.tpm.oee import Log, Plant, totals
from tests.store.shifts import NIGHT, add, rename_the_filler, same, shift, type_minutes
from tests.support import ROOT

ON_SQLITE = pytest.mark.parametrize("store_url", ["sqlite"], indirect=True)  # refused before any store is asked


def test_the_first_import_can_be_undone_and_redone(workspace):
    assert (len(workspace.log().runs), workspace.study.plant) == (1, Plant())
    assert totals(Workspace(Store()).ledger()).oee == 360 / 480
    workspace.undo()
    assert not workspace.study.has_records
    assert workspace.log().empty
    workspace.redo()
    assert len(workspace.log().stops) == 1


@settings(max_examples=6)
@given(st.lists(st.sampled_from(["add", "correct", "take out", "undo", "redo"]), min_size=4, max_size=8))
def test_any_run_of_changes_reads_back_as_a_plain_list_would(store_url, steps):
    workspace = Workspace(Store())
    workspace.create(Study(name="Plant"))
    follower, past, future = Workspace(Store()), [{}], []
    for day, step in enumerate(steps, 1):
        now, book = dict(past[-1]), workspace.book()
        if step == "undo" and len(past) > 1:
            workspace.undo()
            future.append(past.pop())
        elif step == "redo" and future:
            workspace.redo()
            past.append(future.pop())
        else:
            if step == "correct" and now:
                rows = book.log.stops[:1]
                type_minutes(workspace, rows, day)
                now[min(now)] = day
            elif step == "take out" and now:
                corrections.take_out(workspace, next(each for each in book.imports if any(book.ids_of(each))))
                del now[min(now)]
            else:
                add(workspace, shift(day))
                now[day] = 60
            past, future = [*past, now], []
        follower.sync()
        stops = follower.book().log.stops
        assert dict(zip(stops["start"].dt.day, stops["minutes"], strict=True)) == past[-1]
    if past[-1]:
        same(Workspace(Store()).book().log, workspace.book().log)


def test_a_new_shift_is_read_without_the_older_rows(workspace, sql):
    other = Workspace(Store())
    other.book()
    add(workspace, shift(4))
    sql("UPDATE record_stops SET minutes = 1")
    other.sync()
    assert other.log().stops["minutes"].tolist() == [60, 1]


def test_a_download_uploads_whole_and_opens_in_commands(workspace, tmp_path):
    add(workspace, shift(4, "Capper"))
    content, other = dump_study(workspace.study, workspace.book()), f"sqlite:///{tmp_path / 'other.db'}"
    assert load_study(content) == workspace.study
    Workspace(Store(other)).create(*load_study_and_records(content))
    uploaded = Workspace(Store(other))
    same(uploaded.log(), workspace.log())
    assert uploaded.book().imports == workspace.book().imports
    assert uploaded.study.records.machines == workspace.study.records.machines


def test_a_version_1_file_with_records_opens():
    study, book = load_study_and_records((ROOT / "tests/fixtures/study-v1-records.json").read_bytes())
    assert totals(ledger_of(study, book)).availability == 420 / 480


@pytest.mark.parametrize(
    ("column", "values"), [("id", [1]), ("note", [None]), ("note", []), ("start", ["x"]), ("minutes", {"a": 1})]
)
@ON_SQLITE
def test_damaged_records_are_refused(workspace, column, values):
    document = json.loads(dump_study(workspace.study, workspace.book()))
    document["log"]["stops"][column] = values
    with pytest.raises(InputError, match="damaged"):
        load_study_and_records(json.dumps(document))


def test_a_failed_write_says_so_and_changes_nothing(workspace, sql, refusing):
    before = workspace.study
    with refusing(), pytest.raises(InputError, match="disk is full"):
        add(workspace, shift(4))
    assert (workspace.study, sql("SELECT count(*) FROM record_stops")) == (before, [(1,)])


def test_a_time_zone_that_the_records_do_not_fit_is_refused_briefly(workspace):
    workspace.edit(workspace.study.but(time_zone="UTC"), "zone")
    add(workspace, Log.of(stops={"machine": "Filler", "start": ["2025-03-30 01:30"] * 50, "minutes": 1}))
    with pytest.raises(InputError, match="clocks went forward") as raised:
        workspace.edit(workspace.study.but(time_zone="Europe/London"), "zone")
    assert (len(raised.value.problems), workspace.study.time_zone) == (2, "UTC")


def test_a_kill_in_mid_import_leaves_the_store_as_it_was(workspace, sql):
    script = (
        "import time, numpy as np\nfrom forewarn.store import *\nfrom forewarn.tpm.oee import *\n"
        "starts = np.datetime64('2025-04-01T00:00') + np.arange(80_000)\n"
        "log = Log.of(stops={'machine': 'Filler', 'start': starts, 'minutes': 1})\n"
        "def progress(done):\n    if done > 0.6: print('writing', flush=True); time.sleep(60)\n"
        "Workspace(Store(), 'example').add(log, Plant(), 'import', progress)"
    )
    tables = list(_database.metadata.tables)
    before = [sql(f"SELECT * FROM {name}") for name in tables]
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        line = process.stdout.readline()
        process.kill()
    assert line == "writing\n"
    assert [sql(f"SELECT * FROM {name}") for name in tables] == before


def test_a_restored_study_shares_records_until_both_are_deleted(workspace, sql):
    first = workspace.id
    add(workspace, shift(4))
    workspace.restore(1, "Before")
    Workspace(Store(), first).delete()
    assert Workspace(Store()).log().runs["date"].dt.day.tolist() == [3]
    assert sql("SELECT count(*) FROM record_runs") == [(1,)]
    workspace.delete()
    assert (workspace.id, sql("SELECT count(*) FROM record_runs")) == (EXAMPLE, [(0,)])


@pytest.mark.parametrize(("unit", "days"), [("days", 1), ("hours", 24)])
def test_a_link_gives_the_recorded_breakdowns_and_follows_records_and_a_new_name(workspace, unit, days):
    asset = example_study().assets[0]
    asset = edits.with_setup(asset, links=from_stop_log.links("Filler"))
    workspace.edit(edits.in_time_unit(workspace.study.but(assets=(asset,)), unit), "link")
    add(workspace, shift(22, down=120))
    rename_the_filler(workspace)
    study = Workspace(Store()).study
    inputs = resolve(study, study.assets[0].setup).inputs
    x = inputs.current_interval / inputs.mean_delay
    assert inputs.defect_rate * (1 - (1 - exp(-x)) / x) * days == pytest.approx(2 / 20)
    assert inputs.breakdown_downtime / days == pytest.approx(1.5 / 24)
    assert workspace.ledger().names("machine") == ["Bottler"]
    assert "Check the warning time" in from_stop_log.doubts(study, study.assets[0].setup, {})[0]


def test_a_night_shift_is_entered_once_and_deleted_with_its_stops(store_url):
    workspace = Workspace(Store(), CARBON_BLACK)
    shift_entry.save(workspace, NIGHT)
    assert totals(workspace.ledger()).oee == pytest.approx(960 * 21 / 60 / 460)
    assert str(workspace.log().stops["start"][0]) == "2025-03-04 01:00:00"
    following = shift_entry.following(workspace.study.plant, workspace.log(), "Press", date(2026, 1, 1))
    assert following == (date(2025, 3, 4), "Night", "Lid")
    with pytest.raises(InputError, match="already has a shift"):
        shift_entry.save(workspace, NIGHT)
    corrections.delete_shift(workspace, 1)
    assert workspace.book().log.empty


@pytest.mark.parametrize(
    ("changes", "field", "row"),
    [
        ({"machine": " "}, "machine", None),
        ({"end": "late"}, "end", None),
        ({"runs": []}, "total", 1),
        ({"runs": [{}, {"total": "5", "rejects": "6"}]}, "rejects", 2),
        ({"runs": [{"total": "many"}]}, "total", 1),
        ({"stops": [{"start": "12:00", "minutes": "5"}]}, "start", 1),
        ({"stops": [{"reason": "Jam"}]}, "minutes", 1),
    ],
)
@ON_SQLITE
def test_a_fault_in_an_entry_names_its_field_and_row(workspace, changes, field, row):
    with pytest.raises(InputError) as raised:
        shift_entry.save(workspace, replace(NIGHT, **changes))
    assert [(each.field, each.row) for each in raised.value.problems] == [(field, row)]
    assert len(workspace.log().runs) == 1
