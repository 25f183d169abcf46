"""A new name, or a merge, reaches every page, command and report, and moves no number."""

import json
import re

import pytest

from forewarn.errors import InputError
from forewarn.estimation.history import sift
from forewarn.features import FEATURES
from forewarn.plant import Equipment
from forewarn.reports import choices, report_file
from forewarn.reports.sections import Context, all_offers
from forewarn.store import Store, Workspace
from forewarn.study import dump_study, edits, equipment, joined, known, matches
from forewarn.study.plan import plan_for
from tests.pages.app import checked, start
from tests.plant.works import NAME, works
from tests.store.shifts import add, shift

NEW = "Quasar"
COMMANDS = [
    ["optimise"],
    ["plan"],
    ["oee"],
    ["tpm"],
    ["fmea"],
    ["tree"],
    ["allocate"],
    ["trend", "--analysis", "{}"],
    ["trend", "--analysis", "{}: stops"],
]
TABS = {
    "tpm": ("tpm_tabs", ["Machines and 5S", "Actions", "Countermeasures", "Values and targets"]),
    "oee": ("oee_tabs", ["Records", "Stops and actions"]),
}
NAMING = {"equipment", "records", "intervals", "sensitivity", "fmea", "plan", "oee", "tpm", "report", "human_factors"}


def renamed(workspace):
    return equipment.put(workspace.study, [workspace.study.tree.by_id["z"].changed(name=NEW)])


def merged(workspace):
    study = equipment.put(workspace.study, [Equipment(id="q", name=NEW, parent="line")])
    return equipment.merged(study, "z", "q")


def outputs(workspace, name, command, tmp_path):
    file = tmp_path / "study.json"
    file.write_text(dump_study(workspace.study, workspace.book()), encoding="utf-8")
    found = [command(words[0], file, *(each.format(name) for each in words[1:])) for words in COMMANDS]
    assert [status for status, _, _ in found] == [0] * len(COMMANDS)
    study = workspace.study
    for offer in all_offers(Context(study)):
        study = choices.with_section(study, offer.key)
    return [*(output for _, output, _ in found), report_file(study, "html", workspace.book()).decode()]


def on_page(app):
    elements = [*app.main.get("html"), *app.main.get("bidi_component"), *app.main.selectbox, *app.main.multiselect]
    return " ".join(str(each.proto) for each in [*elements, *app.main.markdown, *app.main.caption, *app.main.warning])


@pytest.mark.parametrize("change", [renamed, merged])
def test_the_new_name_is_everywhere_and_the_answers_are_the_same(change, command, tmp_path):
    workspace = works()
    before = outputs(workspace, NAME, command, tmp_path)
    workspace.edit(change(workspace), "new name")
    after = outputs(Workspace(Store()), NEW, command, tmp_path)
    assert [NAME in each for each in before].count(True) >= 6
    assert after[:-1] == [each.replace(NAME, NEW) for each in before[:-1]]  # the two names are as long
    assert (NAME in after[-1], after[-1].count(NEW)) == (False, before[-1].count(NAME))

    app = start()
    for page in FEATURES:
        key, tabs = TABS.get(page, ("none", [""]))
        shown = ""
        for tab in tabs:
            app.session_state[key] = tab
            shown += on_page(checked(app.switch_page(f"{page}.py").run()))
        assert NEW in shown or page not in NAMING | {"system", "repair", "budget"}, page
        assert NAME not in re.sub(r"taken to be the same.{0,30}", "", shown) or page == "equipment", page  # a spelling


def test_undo_takes_the_whole_renaming_back():
    workspace = works()
    before = workspace.study
    workspace.edit(renamed(workspace), "renaming")
    workspace.undo()
    assert workspace.study == before


def test_records_under_the_old_name_still_join():
    workspace = works()
    workspace.edit(renamed(workspace), "renaming")
    add(workspace, shift(20, NAME.lower()))
    assert (workspace.ledger().names("machine"), len(workspace.ledger().shifts)) == ([NEW], 9)


def test_a_colleagues_new_row_follows_a_renaming_that_it_had_not_seen():
    ana = works()
    bo = Workspace(Store(), person="Bo")
    ana.edit(renamed(ana), "renaming")
    programme = bo.study.programme
    fix = {"name": "Filters", "machine": NAME, "loss": "minor"}
    bo.edit(bo.study.but(programme=programme.but(countermeasures=[*programme.countermeasures, fix])), "fix")
    assert [each.machine for each in Workspace(Store()).study.programme.countermeasures] == [NEW, NEW]


def test_merging_two_machines_that_both_have_records_adds_them_up():
    study = works().study
    whole = study.histories[0].ruled(assets=())
    failures = {each.name: each.counts.sum() for each in sift(whole).tracks}
    study = joined(equipment.merged(study, study.tree.find("Mixer").id, "z"), study)
    tracks = sift(study.histories[0].ruled(assets=())).tracks
    assert sum(each.counts.sum() for each in tracks if each.name == NAME) == failures[NAME] + failures["Mixer"]


def test_a_namesake_on_another_line_takes_none_of_the_records():
    workspace = works()
    others = [Equipment(id="two", name="Line 2"), Equipment(id="twin", name=NAME, parent="two")]
    workspace.edit(equipment.put(workspace.study, others), "second line")
    study = workspace.study
    assert workspace.ledger().names("machine") == [f"{NAME} (Line 1)"]
    assert ([each.feature for each in known.facts(study, "twin")], len(known.facts(study, "z"))) == ([], 9)
    assert [each.notices for each in plan_for(study).assets] == [(), ()]


def test_deleting_says_what_depends_on_it_and_records_prevent_it():
    study = works().study
    with pytest.raises(InputError, match="has records"):
        equipment.deleted(study, ["line"])
    study = study.but(records=None, histories=())
    said = " ".join(known.dependents(study, "line"))
    assert "Deleted with it: 1 part, 1 OEE machine, 1 5S audit and 1 countermeasure." in said
    assert "Kept, on no equipment: 1 FMEA row, 2 failure modes" in said
    left = equipment.deleted(study, ["line"])
    assert ([each.equipment for each in left.assets], left.programme.workplaces) == ([None, None], ())


def test_retired_equipment_leaves_the_plan():
    study = works().study
    study = edits.put_item(
        study,
        study.assets[0].but(id="other", name="Fan", equipment=None, setup={"inputs": study.assets[0].setup.inputs}),
    )
    study = equipment.put(study, [study.tree.by_id["line"].but(retired="2025-06-01")])
    assert [each.name for each in plan_for(study).assets] == ["Fan"]


def test_a_likely_match_joins_only_when_it_is_accepted():
    workspace = works()
    budget = workspace.study.budgets[0]
    workspace.edit(
        edits.put_item(workspace.study, budget.but(stages=[budget.stages[0].but(name="Main mixer")])), "stage"
    )
    (match,) = matches.likely_matches(workspace.study)
    assert (match.name, match.equipment.name, workspace.study.budgets[0].stages[0].equipment) == (
        "Main mixer",
        "Mixer",
        None,
    )
    workspace.edit(matches.accepted(workspace.study, match), "joining")
    assert workspace.study.budgets[0].stages[0].equipment == match.equipment.id


def test_the_selection_is_in_the_address_and_follows_the_user():
    workspace = works()
    fan = workspace.study.assets[1].but(
        id="fan", name="Dryer: Fan", equipment=None, setup={"inputs": workspace.study.assets[0].setup.inputs}
    )
    workspace.edit(edits.put_item(workspace.study, fan), "fan")
    dryer = workspace.study.tree.find("Dryer").id
    app = start(equipment=dryer)
    assert (app.query_params["asset"], app.query_params["equipment"]) == ("fan", dryer)
    assert checked(app.switch_page("records.py").run()).multiselect(key="history-machines").value == ["Dryer"]
    assert json.loads(dump_study(Workspace(Store()).study)) == json.loads(dump_study(workspace.study))
