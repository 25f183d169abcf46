import pytest
from hypothesis import given
from hypothesis import strategies as st

from forewarn.charts.environment import disagreement_chart
from forewarn.errors import InputError
from forewarn.risk.environment import (
    OPINION_COLUMNS,
    Assessment,
    Expert,
    ExpertPanel,
    HarmEstimate,
    HarmRules,
    Opinion,
    consequence_score,
    direct_costs,
    example_assessment,
    experts_in,
    judge,
    opinions_csv,
    panel_costs,
    wording,
)
from forewarn.tables import read_table
from forewarn.units import Units
from tests.support import cases, near

POUNDS, PUBLISHED = Units(currency="£"), HarmRules()
SCORES = st.integers(0, 1000).map(lambda hundredths: hundredths / 100)


def expert(consequence, probability, name="Ann", weight=1, harm="plant"):
    opinion = Opinion.make(consequence_score=consequence, probability_score=probability)
    return Expert(name=name, weight=weight, opinions={harm: opinion})


def value(consequence, probability, **options):
    return judge(ExpertPanel(experts=(expert(consequence, probability),), **options))["plant"].value


def test_the_published_single_opinion():
    (case,) = cases("environment", "elicit")
    inputs = case["inputs"]
    levels = tuple(each.but(money=money) for each, money in zip(PUBLISHED.levels, inputs["level_costs"], strict=True))
    found = value(inputs["consequence_score"], inputs["probability_score"], rules=HarmRules(levels=levels))
    assert found == near(case["expected"], **case["tolerance"])


def test_the_published_panel():
    (case,) = cases("environment", "elicit-panel")
    assert example_assessment().clean_up_factor == case["inputs"]["clean_up_factor"]
    assert vars(panel_costs(example_assessment())) == near(case["expected"], **case["tolerance"])


def test_the_published_direct_estimate():
    (case,) = cases("environment", "direct")
    inputs = case["inputs"]
    pairs = {"unwell": inputs["health"][0], **{harm: inputs[harm] for harm in ("plant", "residential", "clean_up")}}
    direct = {harm: HarmEstimate(cost=cost, probability=chance) for harm, (cost, chance) in pairs.items()}
    for item in (Assessment(name="x", direct=direct, clean_up_factor=inputs["clean_up_factor"]), example_assessment()):
        assert vars(direct_costs(item)) == near(case["expected"], **case["tolerance"])


def test_harm_to_health_counts_each_person():
    item = Assessment(name="x", direct={"disability": HarmEstimate(cost=1000, people=30, probability=0.1)})
    assert direct_costs(item).health == near(3000)


@pytest.mark.parametrize("costs", [direct_costs, panel_costs])
def test_irreversible_harm_has_no_price(costs):
    with pytest.raises(InputError, match="irreversible"):
        costs(example_assessment().but(clean_up_factor=1))


def test_a_panel_with_no_opinions_has_no_price():
    with pytest.raises(InputError, match="no opinions"):
        panel_costs(Assessment(name="x"))


@given(SCORES, SCORES, SCORES)
def test_smooth_never_falls_as_a_score_rises(first, second, other):
    low, high = sorted((first, second))
    assert value(low, other, inference="smooth") <= value(high, other, inference="smooth") * (1 + 1e-12)
    assert value(other, low, inference="smooth") <= value(other, high, inference="smooth") * (1 + 1e-12)


@pytest.mark.parametrize(("scores", "expected"), [((1, 1), 2500), ((2, 3), 14_000), ((10, 10), 5e6), ((0, 9), 0)])
def test_smooth_by_hand(scores, expected):
    assert value(*scores, inference="smooth") == near(expected)


@given(SCORES, SCORES)
def test_max_min_is_within_the_levels_unless_ruled_out(consequence, probability):
    found = value(consequence, probability)
    assert 1e4 * (1 - 1e-12) <= found <= 5e6 * (1 + 1e-12) if consequence and probability else found == 0


@pytest.mark.parametrize(("money", "score"), [(0, 0), (2500, 1), (275_000, 5), (1e7, 10), (1e9, 10)])
def test_money_lies_linearly_between_the_peaks(money, score):
    assert consequence_score(PUBLISHED, Opinion(consequence_cost=money, probability_score=1)) == near(score)


def test_weights_are_shared_among_those_who_scored_a_harm():
    experts = (expert(2, 2, weight=3), expert(4, 4, "Bo"), expert(9, 9, "Cy", 0), expert(6, 6, "Di", 5, "unwell"))
    verdict = judge(ExpertPanel(experts=experts))["plant"]
    assert (verdict.value, verdict.lowest, verdict.highest) == (near(20_000), 10_000, 50_000)
    assert "Di has not scored damage to plant" in " ".join(wording.cautions(ExpertPanel(experts=experts), POUNDS))


def test_a_gap_in_the_rules_is_reported_and_a_score_of_0_is_not():
    gapped = HarmRules(beliefs=((0,) * 5, *PUBLISHED.beliefs[1:]))
    panel = ExpertPanel(experts=(expert(2, 2), expert(0, 2, "Bo")), rules=gapped)
    assert judge(panel)["plant"].value == 0
    assert "no rule fires for Ann, so" in wording.cautions(panel, POUNDS)[0]


def test_a_price_above_the_consequence_is_reported():
    caution = wording.cautions(ExpertPanel(experts=(expert(2, 10),)), POUNDS)[0]
    assert "priced at £250,000, above its own consequence of £5,000. Consequence × probability is £5,000" in caution


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Opinion.make(consequence_score=11, probability_score=1), "at most 10"),
        (lambda: Opinion.make(consequence_score=1, consequence_cost=1, probability_score=1), "either"),
        (lambda: HarmEstimate.make(cost=float("nan")), "not a number"),
        (lambda: ExpertPanel.make(experts=(expert(1, 1, weight=0),)), "above 0"),
        (lambda: ExpertPanel.make(experts=(expert(1, 1), expert(2, 2))), "same name"),
        (lambda: PUBLISHED.probability[0].but(peak=5), "must rise"),
        (lambda: PUBLISHED.but(levels=PUBLISHED.levels[::-1]), "larger than"),
        (lambda: PUBLISHED.but(beliefs=((0.5, 0, 0, 0, 0), *PUBLISHED.beliefs[1:])), "Negligible and Remote"),
        (lambda: example_assessment().but(clean_up_factor=1.5), "at most 1"),
    ],
)
def test_bad_values_are_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_an_assessment_and_its_opinions_survive_a_file():
    item = example_assessment()
    assert Assessment.model_validate_json(item.model_dump_json()) == item
    assert experts_in(read_table(opinions_csv(item.panel), OPINION_COLUMNS)) == (item.panel.experts, [])


@pytest.mark.parametrize(
    ("half", "lacking"), [({"consequence_score": 8}, "probability"), ({"probability_score": 8}, "consequence")]
)
def test_half_an_opinion_does_not_halve_the_harm(half, lacking):
    panel = ExpertPanel(experts=(expert(8, 8), Expert(name="Bob", opinions={"plant": Opinion.make(**half)})))
    assert judge(panel)["plant"].value == value(8, 8)
    assert f"Bob has given no {lacking}" in wording.cautions(panel, POUNDS)[0]


def test_an_unscored_harm_does_not_look_ruled_out():
    item = Assessment(name="Leak", panel=ExpertPanel(experts=(expert(8, 0),)), direct={"plant": HarmEstimate(cost=500)})
    assert sorted(wording.harm_labels(item, POUNDS)) == [*["Not scored"] * 7, "Ruled out"]
    assert disagreement_chart(item, POUNDS).panels[0].marks[0].labels.count("Not scored") == 7
    assert set(wording.harm_labels(item.but(method="direct"), POUNDS)) == {"No estimate", "No chance given for £500"}
