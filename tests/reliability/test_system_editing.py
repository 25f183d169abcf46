import json
from itertools import combinations
from math import exp

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forewarn.charts import dump_chart, load_chart, to_plotly_json
from forewarn.charts._marks import Label
from forewarn.charts.fishbone import _length
from forewarn.charts.system import net_chart, tree_chart
from forewarn.delay_time import Inputs
from forewarn.errors import InputError
from forewarn.locations import DATA_FOLDER
from forewarn.reliability.system import (
    Component,
    Gate,
    SystemModel,
    crisp,
    edits,
    example_systems,
    petri,
    read_open_psa,
    wording,
)
from forewarn.reports.sections import Context
from forewarn.reports.sections.system import offers
from forewarn.study import Asset, Setup, Study, advice_for, from_assets
from forewarn.tables import read_table
from tests.support import ROOT

CHINESE = ROOT.parent / "shared/public/fault-trees/chinese.xml"


def parts(ids):
    return [Component(id=key, name=f"Unit {key}", failure_rate=0.001, repair_time=4) for key in ids]


PLANT = edits.add_gate(
    edits.in_series("Plant", parts("abc")), Gate(name="Pair", kind="AND", inputs=["a", "b"]), "System fails"
)


def inputs(system):
    return {gate.name: gate.inputs for gate in system.gates}


def test_edits_follow_through():
    assert inputs(PLANT) == {"System fails": ("c", "Pair"), "Pair": ("a", "b")}
    assert inputs(edits.with_components(PLANT, parts("axc")))["Pair"] == ("a", "x")
    assert inputs(edits.with_components(PLANT, parts("bcx")))["Pair"] == ("b",)
    renamed = edits.replace_gate(PLANT, "Pair", PLANT.gates[1].but(name="Pumps"))
    assert inputs(renamed)["System fails"] == ("c", "Pumps")
    assert edits.replace_gate(PLANT, PLANT.top, PLANT.gates[0].but(name="Stop")).top == "Stop"
    assert inputs(edits.remove_gate(PLANT, "Pair")) == {"System fails": ("c", "a", "b")}


def test_bad_edits_say_why():
    with pytest.raises(InputError, match="leave gate 'Pair' empty"):
        edits.with_components(PLANT, parts("c"))
    with pytest.raises(InputError, match="Two components have the id 'a'"):
        edits.with_components(PLANT, parts("aac"))
    with pytest.raises(InputError, match="leads back to itself"):
        edits.replace_gate(PLANT, "Pair", PLANT.gates[1].but(inputs=["a", PLANT.top]))
    with pytest.raises(InputError, match="top event"):
        edits.remove_gate(PLANT, PLANT.top)


def test_tables_of_components():
    found, problems = edits.components_in(
        read_table((DATA_FOLDER / "templates/components.csv").read_bytes(), edits.COLUMNS)
    )
    assert not problems
    assert found[2] == Component(id="valve", name="Control valve", failure_rate=0.0001, repair_time=3, spread=0.3)
    content = b"Tag;MTBF (days);MTTR (min)\na;10;90\na;5;60\nd;0;60\ne;;60\n"
    found, problems = edits.components_in(read_table(content, edits.COLUMNS))
    assert [each.row for each in problems] == [3, 4, 5]
    merged = edits.merge_components(PLANT, found).components[0]
    assert (merged.name, merged.failure_rate, merged.repair_time) == ("Unit a", pytest.approx(1 / 240), 1.5)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.data())
def test_single_points_are_those_that_stop_the_system_when_tried(data):
    keys, gates = [*"abcde", "house"], []
    for number in range(4):
        chosen = data.draw(st.lists(st.sampled_from(keys), min_size=1, max_size=4, unique=True))
        gates.append(Gate(name=f"g{number}", kind="k-of-n", inputs=chosen, k=data.draw(st.integers(1, len(chosen)))))
        keys = [*keys, f"g{number}"]
    house = Component(id="house", name="House", fixed=data.draw(st.booleans()))
    system = SystemModel(name="Any", components=[*parts("abcde"), house], gates=gates, top="g3")
    tried = {key for key in "abcde" if "g3" in system.failed_events([key]) - system.failed_events([])}
    assert petri.single_points(system) == tried


def assert_legible(chart):
    boxes = []
    for mark in chart.panels[0].marks:
        if isinstance(mark, Label):
            lines = mark.name.split("\n")
            wide, half = max(map(_length, lines)) * mark.size, len(lines) * mark.size * 0.65
            left = mark.x - wide * {"left": 0, "center": 0.5, "right": 1}[mark.align]
            boxes.append((left, left + wide, mark.y - half, mark.y + half))
    assert all(left >= 0 and right <= 1000 and top >= 0 and foot <= chart.height for left, right, top, foot in boxes)
    assert not [
        (a, b) for a, b in combinations(boxes, 2) if a[0] < b[1] and b[0] < a[1] and a[2] < b[3] and b[2] < a[3]
    ]


def test_no_words_overlap_and_the_examples_are_drawn_whole():
    for system in (*example_systems(reconciled=True), edits.in_series("Wide", parts(map(str, range(30))))):
        for chart in (tree_chart(system), net_chart(system)):
            assert_legible(chart)
            words = {mark.name.replace("\n", " ") for mark in chart.panels[0].marks}
            assert {each.name for each in system.used} <= words
    assert json.loads(to_plotly_json(load_chart(dump_chart(chart)))) == json.loads(to_plotly_json(chart))


@pytest.mark.skipif(not CHINESE.exists(), reason="the public data sets are not here")
def test_a_large_tree_is_legible_from_any_gate():
    system = read_open_psa(CHINESE.read_bytes())
    assert "triangle" in tree_chart(system).note
    for gate in system.gates:
        assert_legible(tree_chart(system, gate.name))
        assert_legible(net_chart(system, (), gate.name))


def test_a_rate_follows_its_asset_and_falls_back():
    numbers = Inputs(
        defect_rate=0.1, mean_delay=20, inspection_cost=200, repair_cost=100, breakdown_cost=1100, current_interval=90
    )
    pump = Asset(name="Pump", setup=Setup(inputs=numbers))
    system = edits.merge_components(PLANT, [PLANT.components[2].but(asset=pump.id)])
    study = Study(name="Site", assets=[pump], systems=[system])

    def per_hour(days):  # Christer and Waller's share of breakdowns, for an exponential delay
        return 0.1 * (1 - 20 / days * (1 - exp(-days / 20))) / 24

    best = advice_for(study, pump.setup).recommended_interval
    rates = [each.components[2].failure_rate for each in from_assets.policies(study, system).values()]
    assert rates == pytest.approx([0.1 / 24, per_hour(90), per_hour(best)])
    assert from_assets.with_asset_rates(study, system).components[2].failure_rate == rates[2]
    (offer,) = offers(Context(study))
    assert "Inspection lifts availability" in str(offer.build())
    orphan = from_assets.follow(study.but(assets=()), system)
    assert orphan.system == system
    assert "no longer in the study" in orphan.notices[0]


def test_deleting_a_pump_leaves_as_many_needed_and_says_so():
    vote = Gate(name="Pumps", kind="k-of-n", k=2, inputs=["a", "b", "c"])
    three = SystemModel(name="Pumps", components=parts("abc"), gates=[vote], top="Pumps")
    two = edits.with_components(three, parts("ab"))
    assert "Pumps" in two.failed_events(["a"])  # two must still run
    assert crisp(two).availability < crisp(three).availability
    (note,) = wording.changed_votes(three, two)
    assert "fails at 1 of its 2 inputs, where it took 2 of 3" in note
    assert edits.with_components(three, parts("abx")).gates[0].k == 2


@pytest.mark.parametrize("chance", [0.9996, 0.999997])
def test_a_chance_close_to_one_is_not_shown_as_one(chance):
    system = edits.in_series("Valve", [Component(id="a", name="Valve", probability=chance)])
    assert wording.importance_rows(system)[1][1] == str(chance)
    assert wording.cut_set_rows(system)[1][2] == str(chance)


def test_a_long_time_between_failures_is_said_in_years():
    system = edits.in_series("Valve", [Component(id="a", name="Valve", failure_rate=1 / 87_600, repair_time=1)])
    assert "it fails every 10 years and takes 1 hour" in wording.headline(system)
    assert "it fails every 8.7 to 11.8 years." in " ".join(wording.summary(system))  # 10 / 1.15 and 10 / 0.85
