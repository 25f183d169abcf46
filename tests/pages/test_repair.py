import json

import pytest

from forewarn.store import Store
from forewarn.study import edits
from tests.pages.app import cautions, checked, click, component, in_dialog, press, start, words
from tests.pages.grids import post
from tests.pages.test_live import preview, row, send
from tests.study.test_life_links import analysis, linked
from tests.support import ROOT

PUBLIC = ROOT.parent / "shared/public/repairable"


def on_tab(app, name):
    app.session_state["repair_tabs"] = name
    return app


def test_examples_models_and_sources():
    app = start("repair.py")
    assert "Wearing out: replace at" in words(app)
    app.selectbox(key="repair_source").set_value("history")
    assert "on 3 units" in words(checked(on_tab(app, "Failures").run()))
    app.selectbox(key="repair_source").set_value("stop_log")
    assert "This study has no stop log" in words(checked(app.run()))

    app = start("repair.py", "example-paper-mill")
    app.selectbox(key="replacements_choice").set_value("Vacuum pump")
    assert "No evidence of a trend. Keep repairing" in words(checked(app.run()))
    app.selectbox(key="repair_model").set_value("power")
    assert "Replace at the 6th failure" in words(checked(on_tab(app, "Policies").run()))
    assert any("may be chance" in each for each in cautions(app))


def test_the_stop_log_is_a_source():
    app = start("repair.py")
    app.session_state.workspace.open("example-bottling")
    app.session_state.workspace.edit(app.session_state.workspace.study.but(replacements=[{"name": "Own"}]), "new")
    checked(app.run()).selectbox(key="repair_source").set_value("stop_log")
    assert "Laplace" in words(checked(on_tab(app, "Trend and fits").run()))


@pytest.mark.skipif(not PUBLIC.exists(), reason="the public data sets are not here")
def test_public_files_import():
    app = start("repair.py")

    def load(name, count, *, gaps=False):
        in_dialog(app, "Import", lambda: app.file_uploader[-1].upload(name, (PUBLIC / name).read_bytes()))
        if gaps:
            assert any("sorted by size" in each.value for each in app.warning)
            next(each for each in app.radio if each.label == "The numbers are").set_value(True)
            click(app, "Import")
        press(app, f"Import {count} failures")
        click(app, "Import")
        return words(checked(on_tab(app, "Trend and fits").run()))

    assert "U = 2.38" in load("valve-seats.csv", 48)
    assert "β = 2.76" in load("halfbeak.txt", 71)
    assert "β = 4.06" in load("cylinders.txt", 206)
    assert "One failure every 64.1 hours. No trend" in load("aircondit7.csv", 24, gaps=True)


def test_policies_agree_with_the_headline_when_the_constant_rate_is_forced():
    app = start("repair.py")
    app.selectbox(key="repair_model").set_value("constant")
    assert "Wearing out, but the constant rate" in words(checked(on_tab(app, "Policies").run()))
    assert "The tests show wear, but the constant rate" in app.info[0].value


def test_lives_are_imported_and_give_an_age_for_one_mode():
    app = start("repair.py", "new")
    template = (ROOT / "data/templates/life-data.csv").read_bytes()
    in_dialog(
        app,
        "Import",
        lambda: app.radio[-1].set_value("Lives of a part, with suspensions"),
        lambda: app.file_uploader[-1].upload("seals.csv", template),
        lambda: press(app, "Import 7 rows"),
    )
    assert "5 failures and 6 suspensions" in words(checked(app.run()))
    app.selectbox(key="life_subject").set_value("Wear").run()
    for name, cost in (("cost_replace", "100"), ("cost_repair", "900")):
        post(app, component(app, "life_fields"), "enter", {"name": name, "text": cost, "after": 0})
        checked(app.run())
    assert "It wears out. Replace it at" in words(app)
    (stored,) = Store().open(app.session_state.workspace.id).study.replacements
    assert (stored.name, stored.subject, stored.costs, len(stored.lives)) == ("seals", "Wear", (100, 900), 7)


def test_every_part_of_the_plant_is_fitted_and_the_machine_is_still_there_afterwards():
    app = start("repair.py", "example-bottling")
    before = words(app)
    checked(app.selectbox(key="repair_source").set_value("parts").run())
    assert "B10 life (days)" in words(app)
    checked(app.selectbox(key="repair_source").set_value("lives").run())
    assert "There are no lives yet" in words(app)
    checked(app.selectbox(key="repair_source").set_value("history").run())
    assert words(app)[:60] == before[:60]


def test_a_part_does_not_take_the_machines_costs_or_its_choice_of_records():
    app = start("repair.py", "example-bottling")
    machine = app.session_state.workspace.study.replacements[0]
    assert machine.costs
    assert machine.selection.machines
    checked(app.selectbox(key="repair_source").set_value("parts").run())
    part = app.session_state.workspace.study.replacements[0]
    assert (part.costs, part.selection.machines) == (None, ())


def test_a_fit_is_linked_here_and_tried_and_unlinked_on_intervals():
    study = linked(analysis(cost_replace=100, cost_repair=900))
    Store().create(edits.put_item(study, edits.unlinked(study, study.assets[0], "defect_rate")))
    app = start("repair.py")
    held = json.loads(component(app, "life_answer")["figure"])["layout"]
    moved = json.loads(preview(app, "life_fields", "cost_repair", "1500", dragged="yes")["figures"]["life_answer"])
    assert moved["layout"]["yaxis2"] == held["yaxis2"]

    checked(app.toggle(key="life-link").set_value(True).run())
    assert "Replace at an age of" in words(checked(app.switch_page("intervals.py").run()))
    assert row(app, "task_inputs", "life_shape")["source"] == "life fit"
    assert "What if: Run to failure" in words(send(app, "task_inputs", "value", "life_shape", "1", supposed="yes"))
    send(app, "task_inputs", "unlink", "life_shape")
    assert row(app, "task_inputs", "life_shape")["value"] == 1.1


def test_a_chart_with_a_band_is_of_the_type_whose_axes_a_drag_holds():
    Store().create(linked(analysis()))
    traces = json.loads(component(start("repair.py"), "life_answer")["figure"])["data"]
    assert {trace.get("type") for trace in traces} == {"scatter"}


def test_lives_that_come_in_as_a_machines_failures_are_offered_as_lives_with_their_entry_ages():
    app = start("repair.py", "new")
    content = b"time,event,entry\n34,1,30\n45,1,20\n53,1,0\n60,0,41\n62,0,0\n48,1,10\n"
    in_dialog(
        app,
        "Import",
        lambda: app.file_uploader[-1].upload("units.csv", content),
        lambda: press(app, "Read them as a part's lives"),
        lambda: app.selectbox[-1].set_value("years"),
        lambda: press(app, "Import 6 rows"),
    )
    (stored,) = Store().open(app.session_state.workspace.id).study.replacements
    assert (stored.source, [each.entry or 0 for each in stored.lives]) == ("lives", [30, 20, 0, 41, 0, 10])
