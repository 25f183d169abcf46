"""Links on top of links, and on a second machine. All the data is synthetic."""

from dataclasses import replace

import pytest

from forewarn.decisions.strategy import Ratings, example_choice
from forewarn.estimation.history import History, add_table
from forewarn.estimation.opinion import Opinions, ThreePoint
from forewarn.orders import EVENT_COLUMNS
from forewarn.plant import Selection
from forewarn.reliability.repairable import Replacement
from forewarn.risk.human_factors import judge
from forewarn.store import Store, Workspace
from forewarn.study import (
    Asset,
    Link,
    Setup,
    Study,
    advice_for,
    edits,
    estimate_for,
    example_study,
    from_records,
    repair,
    resolve,
)
from forewarn.study.inputs import known_inputs
from forewarn.tables import read_table
from tests.pages.app import checked, start
from tests.plant.inputs import NO_COSTS, PUMPS
from tests.support import PUMP

PEOPLE = Link(source="human_factors")


def with_pumps(*machines, content=PUMPS):
    history, _ = add_table(History(name="Pumps"), read_table(content, EVENT_COLUMNS, extras=True), file="pumps.csv")
    return Study(name="Plant", histories=[history.ruled(assets=machines)])


def linked(study, method="fit", name="Pump", **inputs):
    asset = Asset(name=name, setup=Setup(inputs=replace(PUMP, **inputs)))
    return edits.put_item(study, edits.with_estimate(study, asset, from_records.link_to(study.histories[0], method)))


def inputs_of(study, place=0):
    return resolve(study, study.assets[place].setup).inputs


def test_linking_a_second_machine_leaves_the_first_alone():
    Workspace(Store()).create(with_pumps("P-101"))
    app = start("records.py")
    checked(app.button(key="fit-use").click().run())
    first = inputs_of(Workspace(Store()).study)
    checked(app.multiselect(key="history-machines").set_value(["P-104"]).run())
    assert inputs_of(Workspace(Store()).study) == first
    checked(app.button(key="fit-use").click().run())
    study = Workspace(Store()).study
    assert [study.tree.path(each.equipment) for each in study.assets] == ["P-101", "P-104"]
    assert [inputs_of(study, place).defect_rate for place in (0, 1)] == pytest.approx([0.175, 0.228], rel=0.02)


def test_repair_or_replace_keeps_its_own_selection_too():
    study = with_pumps()
    item = Replacement(name="All", source="history", history=study.histories[0].id)
    filtered = edits.put_item(study, study.histories[0].selecting(Selection(machines=["P-101"], since="2024-01-01")))
    assert repair.observed(filtered, item, None).units == repair.observed(study, item, None).units


@pytest.mark.parametrize(
    "adjustments",
    [
        {"inspection_downtime": PEOPLE},
        {"mean_delay": PEOPLE},
        {"mean_delay": Link(source="network", item="filter-bag", method="delay-rate")},
    ],
)
def test_taking_an_adjustment_off_gives_the_linked_base_back(adjustments):
    study = linked(with_pumps("P-101").but(networks=example_study().networks), inspection_downtime=0.25)
    (asset,), (name,) = study.assets, adjustments
    adjusted = edits.with_links(asset, adjustments)
    assert getattr(resolve(study, adjusted.setup).inputs, name) != getattr(inputs_of(study), name)
    assert edits.without_links(adjusted, adjustments) == asset
    assert resolve(study, edits.unlinked(study, adjusted, name).setup) == resolve(study, asset.setup)


def test_human_factors_lengthen_the_recorded_stop_and_not_the_typed_one():
    study = linked(with_pumps("P-101"), inspection_downtime=0.25)
    adjusted = edits.with_links(study.assets[0], {"inspection_downtime": PEOPLE})
    factor = judge(adjusted.setup.human_factors, "inspection").value
    stop = known_inputs(study, adjusted)["inspection_downtime"]
    assert (stop.value, stop.basis) == (pytest.approx((1 + factor) / 24), "recorded")
    assert stop.source == "Fit to records, with human factors"


def test_human_factors_move_the_interval_from_the_recorded_one():
    study = linked(with_pumps("P-104"), inspection_downtime=0.25, **NO_COSTS)
    adjusted = edits.with_links(study.assets[0], {"inspection_downtime": PEOPLE})
    intervals = [advice_for(study, each.setup).recommended_interval for each in (study.assets[0], adjusted)]
    assert intervals == pytest.approx([4.23, 5.45], rel=0.01)


def test_an_asset_takes_what_its_experts_come_to_say_unless_that_is_unlinked():
    answers = Opinions(three_point=[ThreePoint(name="Fitter", shortest=5, likeliest=20, longest=60)])
    study = linked(Study(name="Plant", histories=[History(name="Pump", opinions=answers)]), "opinion")
    said = answers.but(experience=answers.experience.but(detection_probability=0.5))
    study = edits.put_item(study, study.histories[0].but(opinions=said))
    assert inputs_of(study).detection_probability == 0.5
    study = edits.put_item(study, edits.unlinked(study, study.assets[0], "detection_probability"))
    assert (inputs_of(study).detection_probability, "mean_delay" in study.assets[0].setup.links) == (0.7, True)


def test_more_orders_reach_the_asset_with_no_page_to_refresh_it():
    header, *lines = PUMPS.splitlines()
    early = b"\n".join([header, *(line for line in lines if b".2024 " not in line)])
    study, whole = linked(with_pumps("P-101", content=early)), with_pumps("P-101")
    before = advice_for(study, study.assets[0].setup).agreement.recorded.breakdowns
    study = edits.put_item(study, study.histories[0].but(events=whole.histories[0].events))
    in_the_file = sum(b";Breakdown;P-101;" in line for line in lines)
    assert before < advice_for(study, study.assets[0].setup).agreement.recorded.breakdowns == in_the_file
    assert estimate_for(study, study.assets[0].setup.links["defect_rate"]).recorded.breakdowns == in_the_file


def test_estimating_a_capability_by_rules_keeps_the_judgement():
    Store().create(Study(name="Plant", strategies=[example_choice()]))
    app, before = start("strategy.py"), example_choice().causes[0].capabilities
    checked(app.toggle(key="by_rules").set_value(True).run())
    assert Workspace(Store()).study.strategies[0].causes[0].capabilities["BDM"] == Ratings()
    checked(app.toggle(key="by_rules").set_value(False).run())
    assert Workspace(Store()).study.strategies[0].causes[0].capabilities == before
