"""What one edit costs at a site's size: bytes written, the server's time, and the store's growth."""

import os
import sqlite3
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np
from streamlit.testing.v1 import AppTest

from benchmarks.timing import Row, seconds, shown
from data.synthetic.simulation import Random
from forewarn.estimation.history import History
from forewarn.locations import APP_FOLDER
from forewarn.orders import Events, Words
from forewarn.plant import Equipment
from forewarn.risk.fmea import example_worksheet
from forewarn.store import BLANK, Store, Workspace
from forewarn.study import Study, drafting, edits, equipment, example_study, joined, overview
from forewarn.study.plan import plan_for
from forewarn.units import figure
from tests.plants import export_for, imported, truths_of

MACHINES, MODES_EACH, ORDERS, FMEA_ROWS = 2000, 5, 200_000, 5000
EDITS = 100
_DRAFTED_IN_A_CLASS = 715  # machines, in each of four classes; they come to 10,000 failure modes
_values = count(1001)


def site() -> Study:
    """Synthetic."""
    example, worksheet, rng = example_study(), example_worksheet(), np.random.default_rng(1)
    tree = [Equipment(id=f"line-{number}", name=f"Line {number}") for number in range(MACHINES // 50)]
    assets = []
    for number in range(MACHINES):
        tree.append(Equipment(id=f"m{number}", name=f"Filter {number}", parent=f"line-{number // 50}", kind="Filter"))
        for mode in range(MODES_EACH):
            name = f"Filter {number}: Mode {mode}"
            assets.append(example.assets[0].but(id=f"a{number}-{mode}", name=name, scenarios=()))
    rows = [worksheet.rows[number % len(worksheet.rows)].but(id=str(number)) for number in range(FMEA_ROWS)]
    events = Events(
        time=tuple(np.sort(rng.uniform(18_000, 20_000, ORDERS)).round(4).tolist()),
        dated=True,
        asset=Words.of(f"Filter {number}" for number in rng.integers(0, MACHINES, ORDERS)),
        type=Words(names=("Breakdown",)),
        order=Words.of(str(4_000_000 + number) for number in range(ORDERS)),
    )
    history = History(name="Orders", events=events)
    worksheets = [worksheet.but(rows=rows, fishbones=())]
    return joined(example.but(example=None, equipment=tree, assets=assets, worksheets=worksheets, histories=[history]))


def drafted_site() -> str:
    """Synthetic. Returns its id in the store."""
    random, workspace = Random(0), Workspace(Store(), BLANK)
    study = imported(workspace.study, export_for(truths_of(random, _DRAFTED_IN_A_CLASS), random))
    workspace.edit(drafting.drafted(overview.with_settings(study, stop_cost=300)), "draft")
    return workspace.id


def edit_asset(workspace: Workspace) -> None:
    asset = workspace.study.assets[0]
    inputs = replace(asset.setup.inputs, mean_delay=next(_values))
    workspace.edit(edits.put_item(workspace.study, edits.with_setup(asset, inputs=inputs)), "change of an input")


def edit_fmea(workspace: Workspace) -> None:
    worksheet = workspace.study.worksheets[0]
    rows = (worksheet.rows[0].but(cause=f"Cause {next(_values)}"), *worksheet.rows[1:])
    workspace.edit(edits.put_item(workspace.study, worksheet.but(rows=rows)), "change of a cell")


def rename_machine(workspace: Workspace) -> None:
    machine = workspace.study.tree.by_id["m7"].changed(name=f"Strainer {next(_values)}")
    workspace.edit(equipment.put(workspace.study, [machine]), "renaming")


def _checkpoint(file: Path) -> int:
    """Empties the write-ahead log, and returns the store's size."""
    with closing(sqlite3.connect(file)) as connection:
        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return file.stat().st_size


def _bytes(name: str, edit: Callable[[Workspace], None], workspace: Workspace, file: Path) -> Iterator[Row]:
    before = _checkpoint(file)
    for number in range(EDITS):
        with workspace.answering("a-tab-of-the-benchmark", number):  # with a receipt, as from a browser
            edit(workspace)
    written = Path(f"{file}-wal").stat().st_size / EDITS
    yield Row(f"{name}: written to disk for each", f"{written / 1000:.1f} kB", "", "20 kB")
    yield Row(f"{name}: growth over {EDITS}", f"{(_checkpoint(file) - before) / 1e6:.2f} MB", "", "5 MB")


def _opened(study_id: str, page: str) -> AppTest:
    app = AppTest.from_file(str(APP_FOLDER / "pages" / "_shell.py"), default_timeout=120)
    app.query_params["study"] = study_id
    app.run().switch_page(page).run()
    assert app.session_state.workspace.id == study_id
    return app


def _edit_and_run(study_id: str, page: str) -> Callable[[], None]:
    """An edit, and the run of the page that follows it."""
    app = _opened(study_id, page)

    def both() -> None:
        edit_asset(app.session_state.workspace)
        assert not app.run().exception

    return both


def _sent(study_id: str) -> int:
    """The bytes of the grid, with its scripts."""
    grids = [each.proto for each in _opened(study_id, "fmea.py").get("bidi_component") if "fmea_sheet" in each.proto.id]
    return sum(each.ByteSize() for each in grids)


def _server_times(studies: tuple[str, str], page: str) -> list[float]:
    """Taken in turn, so that both meet the same machine."""
    works = [_edit_and_run(each, page) for each in studies]
    times = [[seconds(work, 1) for work in works] for _ in range(51)]
    return list(np.median(times, axis=0))


def _page_row(work: str, studies: tuple[str, str], page: str, target: str) -> Row:
    one, all_of_them = _server_times(studies, page)
    against = f"{figure(all_of_them / one, 2)} times a one-asset study's {shown(one)}"
    return Row(work, shown(all_of_them), against, target)


def _halve_hours(study_id: str) -> None:
    """Then an edit to one asset can move every other's interval."""
    workspace = Workspace(Store(), study_id)
    study = workspace.study
    hours = plan_for(study).ideal_hours / 2
    workspace.edit(study.but(plan=study.plan.but(hours_per_week=hours)), "change of hours")


def run() -> Iterator[Row]:
    sys.path.insert(0, str(APP_FOLDER / "pages"))
    main = sys.modules["__main__"]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "store.db"
        os.environ["FOREWARN_DATABASE_URL"] = f"sqlite:///{file}"
        small, large = (Store().create(study).id for study in (example_study(), site()))
        yield Row("Site study, read from the store", shown(seconds(lambda: Store().open(large), 3)), "", "")
        workspace = Workspace(Store(), large)
        yield from _bytes("Edits to an asset", edit_asset, workspace, file)
        yield from _bytes("Edits to an FMEA cell", edit_fmea, workspace, file)
        yield Row("An edit saved, without its page", shown(seconds(lambda: edit_asset(workspace), 21)), "", "")
        yield Row("A machine renamed, and saved", shown(seconds(lambda: rename_machine(workspace), 5)), "", "")
        yield _page_row("An edit and the run of intervals.py", (small, large), "intervals.py", "1.5 times")
        yield _page_row("An edit and the run of plan.py", (small, large), "plan.py", "3 times")
        drafted = drafted_site()
        yield _page_row("A drafted site's edit, on intervals.py", (small, drafted), "intervals.py", "1.5 times")
        yield _page_row("A drafted site's edit, on plan.py", (small, drafted), "plan.py", "3 times")
        _halve_hours(small)
        _halve_hours(large)
        yield _page_row("The same, with half the hours needed", (small, large), "plan.py", "3 times")
        yield Row("An FMEA worksheet, sent to the browser", f"{_sent(large) / 1000:.0f} kB", "", "")
        del os.environ["FOREWARN_DATABASE_URL"]
    sys.modules["__main__"] = main  # AppTest leaves its script there, for a later benchmark's children to run
