"""Any run of changes to the tree leaves every record counted once, and every reference whole."""

import json
from contextlib import suppress

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from forewarn.errors import InputError
from forewarn.estimation.history import History, sift
from forewarn.orders import Events, Words
from forewarn.plant import Equipment, Selection
from forewarn.reliability.repairable import Replacement
from forewarn.store import BLANK, Store, Workspace
from forewarn.study import REFERRERS, Study, asset_columns, assets_in, dump_study, equipment, joined, load_study, repair
from forewarn.study.asset_import import merge_assets
from forewarn.tables import read_table
from forewarn.tpm.oee import Log, Machine, Plant, respelt
from forewarn.tpm.programme import blank_programme
from tests.store.shifts import shift

MACHINES = ("Pump", "Fan", "Mixer")
NAMES = st.sampled_from([*MACHINES, "pump", "Line 1", "Line 2", "P-101"])
PLACES = st.integers(0, 20)
STEPS = st.tuples(st.sampled_from(["rename", "code", "add", "move", "merge", "delete"]), PLACES, PLACES, NAMES)
LOG = Log.of([{"machine": name} for name in MACHINES])


def start():
    times = tuple(20_000.0 + day for day in range(9))
    events = Events(time=times, dated=True, asset=Words.of(MACHINES * 3), type=Words(names=("Breakdown",)))
    history = History(name="Orders", events=events, rules={"kinds": {"Breakdown": "failure"}})
    item = Replacement(name="Question", source="history", history=history.id, selection=Selection(machines=["Pump"]))
    plant = Plant(machines=[Machine(name=name, line="Line 1") for name in MACHINES])
    parts = {"histories": [history], "plant": plant, "replacements": [item], "programme": blank_programme(MACHINES)}
    return joined(Study(name="Works", records={"head": "a", "runs": 3, "stops": 0, "machines": {}}, **parts))


def changed(study, kind, place, other_place, name):
    one, other = (study.equipment[each % len(study.equipment)] for each in (place, other_place))
    if kind == "merge":
        return equipment.merged(study, one.id, other.id)
    if kind == "delete":
        return equipment.deleted(study, [one.id])
    if kind == "add":
        return equipment.put(study, [Equipment(name=name, parent=other.id if place % 2 else None)])
    changes = {"rename": {"name": name}, "code": {"code": name}, "move": {"parent": other.id}}
    return equipment.put(study, [one.changed(**changes[kind])])


@settings(max_examples=150, phases=[Phase.generate])
@given(st.lists(STEPS, max_size=7))
def test_records_stay_with_their_equipment(steps):
    study = start()
    owners = [study.tree.find(name).id for name in MACHINES]
    for step in steps:
        with suppress(InputError):
            study = joined(changed(study, *step), study)
        for place, name in enumerate(MACHINES):
            if owners[place] not in study.tree.by_id:  # merged: what it became has its names
                heir = study.plant.spellings("machine").known(name)
                owners[place] = study.tree.find(heir).id
        labels = [study.tree.labels[each] for each in owners]
        assert respelt(LOG, study.plant).runs["machine"].tolist() == labels
        counts = {each.name: each.counts.sum() for each in sift(study.histories[0]).tracks}
        assert counts == {label: 3 * labels.count(label) for label in labels}
        assert [unit.name for unit in repair.observed(study, study.replacements[0], None).units] == labels[:1]
        assert {each.name for each in study.programme.workplaces} == set(labels)
        assert all(row.equipment in study.tree.by_id for referrer in REFERRERS for row in referrer.rows(study))
        assert joined(study) == study == load_study(dump_study(study))


@pytest.mark.parametrize(
    "machines",
    [
        [("P-1", "Line", 5), ("P-01", "Line", 6), ("p-1", "", 7)],
        [("Line 1", "Line 1", 5), ("Line 2", "line 1", None)],
        [("Filler", "Bottling", None), ("filler", "", 3), ("Capper", "bottling", 4)],
    ],
)
def test_an_old_study_keeps_its_machines_apart_however_alike_they_are_spelt(machines):
    listed = [{"name": name, "line": line, "money_per_hour": money} for name, line, money in machines]
    workplaces = [{"name": name.upper()} for name in {name.upper() for name, _, _ in machines}]
    old = {"plant": {"machines": listed}, "programme": {"workplaces": workplaces}}
    study = load_study(json.dumps({"format": "forewarn-study", "version": 1, "name": "Old", **old}))
    by_name = {each.name: (each.line, each.money_per_hour) for each in study.plant.machines}
    assert [(name, *by_name[study.plant.spellings("machine").known(name)]) for name, _, _ in machines] == machines


def test_a_shift_report_finds_its_machine_on_its_line_and_does_not_move_registered_equipment():
    workspace = Workspace(Store(), BLANK)
    tree = [("1", "Line 1", None), ("2", "Line 2", None), ("a", "Pump", "1"), ("b", "Pump", "2"), ("f", "Fan", "a")]
    workspace.edit(workspace.study.but(equipment=[Equipment(id=i, name=n, parent=p) for i, n, p in tree]), "tree")
    workspace.add(shift(3, "Pump"), Plant(machines=[Machine(name=n, line="Line 2") for n in ("Pump", "Fan")]), "import")
    study = workspace.study
    assert ([each.equipment for each in study.plant.machines], study.tree.by_id["f"].parent) == (["b", "f"], "a")
    assert workspace.ledger().names("machine") == ["Pump (Line 2)"]


def test_a_table_of_assets_imported_again_after_a_rename_adds_nothing():
    rows = b"asset,defect_rate,mean_delay,inspection_downtime,breakdown_downtime,Equipment\nP-101: Seal,1,9,0.1,2,P-101"

    def imported(study):
        table = read_table(rows, asset_columns("days"), extras=True)
        return joined(merge_assets(study, assets_in(table, study.assets, study.tree)[0]), study)

    study = imported(Study(name="Plant"))
    study = joined(study.but(equipment=[study.equipment[0].changed(name="Duty")]), study)
    assert [each.name for each in imported(study).assets] == ["Duty: Seal"]
