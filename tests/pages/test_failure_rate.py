import pytest

from forewarn.bayes import Evidence, files
from forewarn.store import Store
from forewarn.study import Link, Study, edits, example_study
from tests.bayes.networks import engine
from tests.pages.app import checked, click, component, in_dialog, start, type_in, words
from tests.pages.grids import column, faults, type_cells

TABS = [
    "Effect on the interval",
    "Causes",
    "Rate and inputs",
    "Learn from records",
    "Axioms",
    "Notes and files",
    "How this is calculated",
]


@pytest.fixture
def app():
    return start("failure_rate.py")


def study(app):
    return app.session_state.workspace.study


def model(app):
    return next(each for each in study(app).networks if each.id == app.session_state.networks_id)


def show(app, network, changed=None):
    app.session_state.workspace.edit(edits.put_item(changed or study(app), network), "test")
    app.session_state.networks_id = network.id
    return checked(app.run())


def select_node(app, name):
    (box,) = [each for each in app.selectbox if each.label == "Selected node"]
    checked(box.set_value(name).run())


def on(app, tab):
    """AppTest does not report the open tab, so it is named before every run."""
    app.session_state.network_tabs = tab
    return app


def run(app, tab):
    return checked(on(app, tab).run())


def errors(app):
    return " ".join(each.value.replace("\\", "") for each in app.error)


def test_it_opens_on_the_example_and_follows_evidence(app):
    assert "The failure probability is 0.207%: 0.00207 failures a day, an MTBF of 484 days." in words(app)
    assert "Competence: Poor 5% 50.5%" in words(run(app, "Causes"))
    assert len(run(app, "Axioms").success) == 3
    select_node(app, "Temperature")
    checked(app.selectbox("evidence_kind").set_value("is High").run())
    assert "15.9%" in words(app)
    assert "Act now" in words(app)
    assert [card["labels"][0] for card in component(app, "network_diagram")["cards"]][::4] == ["100%", "15.9%"]


@pytest.mark.parametrize(
    ("network", "headline"),
    [
        (engine(), "Add an asset"),
        (engine().but(network={}, bad_states={}, failure_node=None, failure_state=None), "no nodes yet"),
        (engine().but(failure_node=None, failure_state=None), "Mark the failure state"),
        (engine().but(evidence={"engine": Evidence(state="no")}), "no chance of failure"),
        (engine().but(evidence={"engine": Evidence(state="no"), "pump": Evidence(state="yes")}), "no failure rate"),
    ],
)
def test_every_tab_works_without_assets_and_without_an_answer(app, network, headline):
    show(app, network, Study(name="Empty"))
    for tab in TABS:
        assert headline in words(run(app, tab))
    assert ("impossible" in words(app)) == (headline == "no failure rate")


def test_a_row_that_does_not_sum_to_one_waits_to_be_scaled(app):
    select_node(show(app, engine()), "pump")
    type_cells(app, "Table of pump", {0: {"is yes": "150%"}})
    assert "sums to 2" in faults(checked(app.run()), "Table of pump")
    assert model(app) == engine()
    status = run(app, "Causes").sidebar.caption[0].value.replace("\\", "")
    assert "Not saved: 1 marked value in 'Table of pump' on Failure rate." in status
    assert column(checked(app.run()), "Table of pump", "is yes") == ["150%"]
    click(app, "Scale rows to sum to 1")
    assert model(app).network.node("pump").table == ((0.75, 0.25),)


def test_priors_from_events_and_from_records(app):
    select_node(show(app, engine()), "pump")
    type_in(app, "Events of \\'yes", "73")
    click(app, "Set the chances")
    assert model(app).network.node("pump").table == ((0.2, 0.8),)
    run(app, "Learn from records").file_uploader[0].upload("log.csv", b"pump\n" + b"yes\n" * 10 + b"maybe\n")
    assert "12 pump 'maybe' is not a state" in words(run(app, "Learn from records"))
    click(on(app, "Learn from records"), "Learn from 10 records, leaving out 1 row")
    assert model(app).network.node("pump").table[0] == pytest.approx((0.6, 0.4))


def test_a_linked_asset_follows_the_method_and_the_drivers(app):
    checked(app.toggle("network-link").set_value(True).run())
    checked(app.segmented_control("network_method_choice").set_value("delay-rate").run())
    delay = {"mean_delay": Link(source="network", item="filter-bag", method="delay-rate")}
    assert study(app).assets[0].setup.from_source("network") == delay
    run(app, "Rate and inputs").selectbox("driver-defect_rate").set_value("Bag age")
    assert set(study(run(app, "Rate and inputs")).assets[0].setup.adjustments) == {"mean_delay", "defect_rate"}
    assert model(app).drivers["defect_rate"].values == (0.28, 0.28)
    app.selectbox("driver-defect_rate").set_value("")
    assert study(run(app, "Rate and inputs")).assets[0].setup.from_source("network") == delay


def test_a_file_opens_as_a_new_network():
    Store().create(example_study())
    app = start("failure_rate.py")
    in_dialog(app, "Import", lambda: app.file_uploader[0].upload("broken.bif", b"variable {"))
    assert errors(app)
    app.file_uploader[0].upload("Engine.bif", files.write_network(engine().network, "bif"))
    assert [each.name for each in study(click(app, "Import")).networks] == ["Filter bag", "Engine"]
    assert list(model(app).network.by_name) == ["pump", "hose", "engine"]
