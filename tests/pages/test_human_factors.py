import pytest

from forewarn import Inputs
from forewarn.bayes import Evidence
from forewarn.store import Store, Workspace
from forewarn.study import Asset, Link, Setup, Study, edits, example_study
from tests.pages.app import checked, component, start, words

TABS = [
    "With and without",
    "Response surface",
    "Rules that fired",
    "Warning times",
    "More inputs",
    "How this is calculated",
]


def test_linking_lengthens_the_inspection_on_the_intervals_page():
    app = start("human_factors.py")
    assert "A human factor of 0.569 makes an inspection take 56.9% longer" in words(app)
    assert Store().names() == {}
    app.toggle(key="human-link").set_value(True).run()
    assert Workspace(Store()).study.assets[0].setup.has({"inspection_downtime": Link(source="human_factors")})
    app.session_state["interval_tabs"] = "Typed and linked"
    checked(app.switch_page("intervals.py").run())
    (row,) = [row for row in component(app, "main_inputs")["rows"] if row["name"] == "inspection_downtime"]
    assert (row["value"], row["source"]) == (pytest.approx(0.15689865), "human factors")
    assert "Stop per inspection (hours) human factors 2.4 3.77" in words(app)


@pytest.mark.parametrize("effects", [[], ["inspection_downtime", "mean_delay", "inspection_cost"]])
def test_every_tab_shows_for_an_asset_with_only_costs(effects):
    inputs = Inputs(defect_rate=0.1, mean_delay=20, inspection_cost=200, repair_cost=100, breakdown_cost=1100)
    Store().create(Study(name="Plant", assets=(Asset(name="Pump", setup=Setup(inputs=inputs)),)))
    app = start("human_factors.py")
    app.session_state["human_effects"] = effects
    for tab in TABS:
        app.session_state["human_tabs"] = tab
        assert len(checked(app.run()).tabs[TABS.index(tab)].children) > 0


@pytest.mark.parametrize("page", ["intervals.py", "sensitivity.py"])
def test_no_page_recommends_an_interval_in_an_emergency(page):
    study = example_study()
    study = edits.put_item(study, study.networks[0].but(evidence={"Temperature": Evidence(kind="state", state="High")}))
    link = Link(source="network", item="filter-bag", method="calibrated")
    Store().create(edits.put_item(study, edits.with_links(study.assets[0], {"mean_delay": link})))
    said = words(start(page))
    assert said.startswith("Act now")
    assert "best interval" not in said.lower()


def test_a_table_can_be_scrolled_by_keyboard_and_has_no_blank_heading():
    bodies = [each.proto.body for each in start("human_factors.py").get("html")]
    (table,) = [body for body in bodies if "Downtime there" in body]
    assert table.startswith('<div class="fw-table" tabindex="0"><table><thead><tr><td')
