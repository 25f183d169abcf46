"""Stores that the first release wrote."""

import sqlite3
from contextlib import closing

import pytest

from benchmarks.kills import torn_upgrades
from forewarn.store import EXAMPLE, Store, Workspace, _carrying_over
from forewarn.study import load_study
from forewarn.tpm.oee import totals
from tests.old_store import FIXTURES, write_old_store

SMALL, EVERY_ANALYSIS = "store-0001.sql", "store-0001-analyses.sql.gz"
ON_SQLITE = pytest.mark.parametrize("store_url", ["sqlite"], indirect=True)


def test_every_study_opens_with_its_records_and_its_history(store_url):
    write_old_store(store_url, SMALL)
    assert totals(Workspace(Store()).ledger()).oee == 360 / 480
    workspace = Workspace(Store(), "1e7b97bfc8d8")
    assert workspace.study == load_study((FIXTURES / "study-v1.json").read_bytes())
    workspace.undo()
    assert len(workspace.study.assets) == 1


def test_each_step_can_be_undone_and_redone_by_anyone_but_only_once(store_url, sql):
    write_old_store(store_url, EVERY_ANALYSIS)
    steps = [load_study(text) for (text,) in sql("SELECT document FROM study_history ORDER BY step")]
    ana, bo = Workspace(Store(), person="Ana"), Workspace(Store(), person="Bo")
    assert (ana.study, ana.undoable, ana.redoable, len(ana.log().runs)) == (steps[2], "import", "currency", 1)
    assert list(Store().names().values()) == [steps[2].name]
    for tab, step in ((ana, 1), (bo, 0)):
        tab.sync()
        tab.undo()
        assert tab.study == steps[step]
    assert bo.undoable is None
    for step in steps[1:]:
        bo.redo()
        assert Store().open(bo.id).study == step


@ON_SQLITE
def test_a_sqlite_file_is_backed_up_first(store_url, sql, tmp_path):
    write_old_store(store_url, SMALL)
    before = sql("SELECT * FROM study_history")
    Store().names()
    with closing(sqlite3.connect(tmp_path / "store.db.0001.backup")) as backup:
        assert backup.execute("SELECT * FROM study_history").fetchall() == before


@ON_SQLITE
@pytest.mark.parametrize(("is_open_elsewhere", "page_size"), [(False, 2048), (True, 4096)])
def test_a_sqlite_file_is_repacked_unless_it_is_in_use(store_url, sql, tmp_path, is_open_elsewhere, page_size):
    write_old_store(store_url, EVERY_ANALYSIS)
    with closing(sqlite3.connect(tmp_path / "store.db")) as other:
        other.execute("PRAGMA journal_mode = WAL")
        other.execute("SELECT * FROM studies").fetchall()
        if not is_open_elsewhere:
            other.close()
        assert Workspace(Store()).undoable == "import"
    assert (sql("PRAGMA page_size"), sql("PRAGMA journal_mode")) == ([(page_size,)], [("wal",)])


def test_a_new_store_needs_no_backup(tmp_path):
    Store().names()
    assert not list(tmp_path.glob("*.backup"))


def test_an_upgrade_that_fails_changes_nothing(store_url, sql, monkeypatch):
    write_old_store(store_url, EVERY_ANALYSIS)
    before = sql("SELECT * FROM study_history")

    def full(*_):
        raise OSError("disk is full")

    with monkeypatch.context() as patch:
        patch.setattr(_carrying_over, "_written", full)
        assert "disk is full" in Workspace(Store()).failure
    assert (sql("SELECT * FROM alembic_version"), sql("SELECT * FROM study_history")) == ([("0001",)], before)
    assert Workspace(Store()).undoable == "import"


def test_a_damaged_study_is_kept_as_it_was_and_the_others_open(store_url, sql):
    write_old_store(store_url, SMALL)
    sql("UPDATE study_history SET document = '{\"cut' WHERE study_id = '1e7b97bfc8d8'")
    damaged = Workspace(Store(), "1e7b97bfc8d8")
    assert (damaged.id, "damaged" in damaged.notice) == (EXAMPLE, True)
    assert sql("SELECT body FROM study_items WHERE study_id = '1e7b97bfc8d8'") == [('{"cut',)]
    assert Workspace(Store()).study.has_records


def test_kills_during_the_upgrade_lose_nothing(store_url):
    torn, cut_short = torn_upgrades(store_url, kills=3)
    assert (torn, cut_short > 0) == (0, True)
