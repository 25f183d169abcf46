"""Kill a process again and again as it saves, or upgrades the store, and count what is gone."""

import multiprocessing
import random
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from multiprocessing.connection import Connection

import sqlalchemy as sa

from benchmarks.timing import Row
from forewarn.store import Change, Store, Workspace
from forewarn.study import Study, load_study
from tests.old_store import engine_for, write_old_store
from tests.postgres import Cluster, find_postgres

KILLS = 50
_PRELOADED = ["forewarn.store", "alembic.command"]  # or each life would be spent on imports


def _keep_saving(url: str, study_id: str, acknowledge: Connection) -> None:
    store = Store(url)
    saved = store.open(study_id)
    assert saved is not None
    for number in count(saved.revision + 1):
        saved = store.save(saved.draft().to(Study(name=str(number))), Change("save"))
        acknowledge.send(number)


def lost_saves(url: str, kills: int) -> tuple[int, int]:
    """How many acknowledged saves were lost, and how many saves were made. Raises if the store is left torn."""
    starter = multiprocessing.get_context("forkserver")
    starter.set_forkserver_preload(_PRELOADED)
    study_id, pauses = Store(url).create(Study(name="0")).id, random.Random(1)
    lost = kept = 0
    for _ in range(kills):
        heard, told = starter.Pipe(duplex=False)
        process = starter.Process(target=_keep_saving, args=(url, study_id, told))
        process.start()
        told.close()
        try:
            acknowledged = heard.recv()
            time.sleep(pauses.uniform(0, 0.1))
        finally:
            process.kill()
            process.join()
        with heard, suppress(EOFError):
            while True:
                acknowledged = heard.recv()
        saved = Store(url).open(study_id)
        if saved is None or saved.study.name != str(saved.revision):
            raise RuntimeError("A kill left a save half written.")
        kept = saved.revision
        lost += max(0, acknowledged - kept)
    return lost, kept


def _upgrade(url: str, began: Connection) -> None:
    sa.event.listen(sa.Engine, "begin", lambda _: began.send(True))
    Store(url).names()


def _old_store(url: str) -> Study:
    """In place of whatever is there. Returns the study that it has open."""
    with engine_for(url).begin() as db:
        tables = sa.MetaData()
        tables.reflect(db)
        tables.drop_all(db)
    write_old_store(url, "store-0001-analyses.sql.gz")
    with engine_for(url).connect() as db:
        return load_study(db.scalar(sa.text("SELECT document FROM study_history JOIN studies USING (step)")))


def torn_upgrades(url: str, kills: int) -> tuple[int, int]:
    """How many kills left a store that did not open whole, and how many came before the upgrade was done."""
    starter = multiprocessing.get_context("forkserver")
    starter.set_forkserver_preload(_PRELOADED)

    def upgrade_for(seconds: float) -> float:
        """Returns how long it ran."""
        heard, told = starter.Pipe(duplex=False)
        process = starter.Process(target=_upgrade, args=(url, told))
        process.start()
        try:
            heard.recv()
            began = time.perf_counter()
            process.join(seconds)
            return time.perf_counter() - began
        finally:
            process.kill()
            process.join()

    _old_store(url)
    lasts = upgrade_for(120)  # in a process like the others, or no kill would come as late as the commit
    torn = cut_short = 0
    for kill in range(kills):
        study = _old_store(url)
        upgrade_for(lasts * kill / kills)
        with engine_for(url).connect() as db:
            cut_short += db.scalar(sa.text("SELECT version_num FROM alembic_version")) == "0001"
        workspace = Workspace(Store(url))
        torn += (workspace.study, workspace.undoable, workspace.redoable) != (study, "import", "currency")
    return torn, cut_short


def _rows(database: str, url: str) -> Iterator[Row]:
    lost, saves = lost_saves(url, KILLS)
    yield Row(f"{KILLS} kills of a process saving to {database}", f"{lost} lost", f"{saves:,} saves", "0 lost")
    torn, cut_short = torn_upgrades(url, KILLS)
    yield Row(f"{KILLS} kills of one upgrading {database}", f"{torn} torn", f"{cut_short} cut it short", "0 torn")


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield from _rows("SQLite", f"sqlite:///{folder}/store.db")
    if find_postgres():
        with Cluster() as cluster, cluster.database() as url:
            yield from _rows("PostgreSQL", url)
