"""The verdict, from exports as a plant would give them."""

import json
from dataclasses import replace
from datetime import date, timedelta
from functools import cache

import numpy as np
import pytest
from scipy.stats import nbinom

from forewarn.delay_time import Inputs
from forewarn.errors import InputError
from forewarn.results import wording
from forewarn.results.scatter import dispersion_within, scatter_of
from forewarn.study import (
    Asset,
    Setup,
    Study,
    drafting,
    dump_study,
    edits,
    equipment,
    joined,
    load_study,
    overview,
    results,
)
from forewarn.study.examples import OPENING, example_study
from tests.followed_plants import APPROVED, aimed_at_the_worst, halved, review
from tests.plants import imported


def export(first, days, every, machines=("Pump 1",), text="Seal leaking", cost=1000):
    """Failures like clockwork, so that every total can be worked out by hand."""
    rows = ["Order,Equipment,Date,Order type,Description,Cost"]
    for name in machines:
        for day in (first + timedelta(number) for number in range(0, days, every)):
            rows.append(f"{name[-1]}{day:%y%j},{name},{day},Breakdown,{text},{cost}")
    return "\n".join(rows).encode()


BEFORE = APPROVED - timedelta(1000)


@cache
def drafted(machines=("Pump 1",)):
    """Each has 334 failures in 1,000 days."""
    study = imported(Study(name="Plant"), export(BEFORE, 1000, 3, machines))
    return drafting.drafted(overview.with_settings(study, labour_cost=60))


@cache
def approved(machines=("Pump 1",)):
    return results.approved(drafted(machines), APPROVED, "A. Planner")


def later(study, *exports):
    return review(imported(study, *exports, name="later"))


def test_the_range_had_nothing_changed_is_the_negative_binomial_of_the_records():
    plant = later(approved(), export(APPROVED, 91, 3)).plant
    low, high = nbinom.ppf([0.05, 0.95], 334, 1000 / 1091)
    assert plant.without_change == (low, pytest.approx(334 * 91 / 1000, rel=0.005), high)
    assert (plant.failures, plant.cost, plant.verdict) == (31, pytest.approx(31_000), "no_change")


@pytest.mark.parametrize(("every", "verdict"), [(1, "worse"), (3, "no_change"), (9, "better")])
def test_the_verdict_follows_the_count(every, verdict):
    assert later(approved(), export(APPROVED, 91, every)).plant.verdict == verdict


def test_the_saving_is_net_of_the_tasks_and_their_early_repairs():
    study = approved()
    inputs, task = study.assets[0].setup.inputs, study.results.latest.tasks[0]
    plant = later(study, export(APPROVED, 91, 9, cost=1500)).plant
    lasts = np.exp(-task.frequency / inputs.mean_delay)
    chance = inputs.detection_probability
    found = inputs.mean_delay / task.frequency * (1 - lasts) * chance / (1 - (1 - chance) * lasts)
    repairs = inputs.defect_rate * (1 - inputs.no_warning_share) * found * inputs.repair_cost
    own = 91 * (inputs.inspection_cost / task.frequency + repairs)
    assert plant.added_cost == pytest.approx(own, rel=0.02 if task.frequency % 7 == 0 else 0.15)
    assert plant.saving.mean == pytest.approx(1000 * plant.without_change.mean - 11 * 1500 - plant.added_cost)


def test_with_no_later_export_it_is_too_early_and_says_when():
    found = review(approved())
    assert (found.plant.verdict, found.plant.compliance.share) == ("too_early", None)
    assert APPROVED < found.known_by < APPROVED + timedelta(365)
    days = (found.known_by - APPROVED).days
    assert later(approved(), export(APPROVED, days + 3, 3)).plant.verdict == "no_change"
    assert later(approved(), export(APPROVED, days - 14, 3)).plant.verdict == "too_early"


def test_a_verdict_that_is_years_away_says_why():
    assert "chance" not in wording.summary(review(approved()))

    rare = imported(Study(name="Plant"), export(BEFORE, 1000, 50))
    study = results.approved(drafting.drafted(overview.with_settings(rare, labour_cost=60)), APPROVED, "")
    found = review(study)
    assert found.known_by > APPROVED + timedelta(2 * 365)
    recorded = 20 * 365 / 1000
    planned = recorded * study.results.latest.tasks[0].effect
    assert wording.summary(found).startswith(f"The plan expects {planned:.1f} failures a year in place of {recorded}")


def test_later_edits_and_another_time_unit_do_not_move_an_approval():
    study = imported(approved(), export(APPROVED, 91, 9), name="later")
    asset = study.assets[0]
    edited = edits.put_item(study, edits.with_setup(asset, inputs=replace(asset.setup.inputs, mean_delay=400)))
    edited = load_study(dump_study(edits.in_time_unit(drafting.drafted(edited), "weeks")))
    assert review(edited).plant == review(study).plant
    (change,) = results.differences_in(edited, edited.results.latest)
    assert change.inputs["mean_delay"] == (asset.setup.inputs.mean_delay, pytest.approx(400))
    assert change.changes_the_task
    assert results.differences_in(edits.in_time_unit(study, "hours"), study.results.latest) == []


@pytest.mark.parametrize("unit", ["hours", "years"])
def test_a_study_in_another_unit_predicts_the_same(unit):
    study = results.approved(edits.in_time_unit(drafted(), unit), APPROVED, "")
    plants = [later(each, export(APPROVED, 91, 9)).plant for each in (study, approved())]
    assert [*plants[0].planned, *plants[0].saving] == pytest.approx([*plants[1].planned, *plants[1].saving])


def test_a_plan_approved_after_the_event_is_judged_by_the_orders_before_it():
    whole = drafting.drafted(imported(drafted(), export(APPROVED, 1000, 9), name="later"))
    plant = review(results.approved(whole, APPROVED, "")).plant
    assert (plant.failures, plant.without_change.mean) == (112, pytest.approx(334, rel=0.005))


def test_an_export_that_overlaps_or_comes_twice_counts_each_failure_once():
    assert (
        later(
            approved(), export(APPROVED - timedelta(100), 191, 3), export(APPROVED + timedelta(2), 89, 3)
        ).plant.failures
        == 30
    )


def test_months_that_no_export_covers_are_no_success():
    found = later(approved(), export(APPROVED + timedelta(180), 91, 3))
    assert (found.plant.verdict, found.days.tolist()) == ("no_change", [91])
    assert "No export covers 1 Jan 2026 to 29 Jun 2026" in wording.cautions(found)[0]


def test_a_machine_that_the_export_leaves_out_is_no_success():
    found = later(approved(("Pump 1", "Pump 2")), export(APPROVED, 181, 3))
    assert found.plant.verdict == "no_change"
    assert "The orders of Pump 2 stop" in wording.cautions(found)[0]


def test_one_machine_that_has_improved_is_named_whatever_it_is_called_now():
    study = approved(("Pump 1", "Pump 2"))
    study = imported(study, export(APPROVED, 91, 3), export(APPROVED, 91, 9, ["Pump 2"]), name="later")
    pump = study.tree.find("Pump 2")
    renamed = joined(equipment.put(study, [pump.changed(name="Feed pump")]), study)
    assert wording.standing_out(review(renamed)) == "Fewer failures than expected: Feed pump (11 against 30)."
    narrowed = results.review_of(renamed, renamed.results.latest, pump.id)
    assert (narrowed.plant.failures, narrowed.plant.verdict) == (11, "better")


def test_a_typed_failure_mode_on_a_drafted_part_does_not_double_the_prediction():
    study = drafted()
    typed = study.assets[0].setup.but(drafted=None)
    more = [
        Asset(name=name, equipment=study.assets[0].equipment, setup=typed) for name in ("Seal face worn", "Too hot")
    ]
    found = later(results.approved(edits.put_assets(study, more), APPROVED, ""), export(APPROVED, 91, 3))
    assert found.plant.without_change.mean == pytest.approx(334 * 91 / 1000, rel=0.01)
    assert [each.failures for each in found.modes if each.name.endswith("1 more on that part")] == [31]


def test_a_second_approval_ends_the_first_period_and_keeps_it():
    study = imported(approved(), export(APPROVED, 181, 9), name="later")
    study = results.approved(study, APPROVED + timedelta(90), "")
    assert [results.review_of(study, each).plant.failures for each in study.results.periods] == [10, 11]
    assert review(results.withdrawn(study, study.results.latest.id)).plant.failures == 21


def test_an_asset_with_no_machine_gets_no_verdict_and_an_empty_study_no_approval():
    inputs = Inputs(defect_rate=0.1, mean_delay=20, inspection_downtime=0.01, breakdown_downtime=1)
    study = results.approved(Study(name="One", assets=[Asset(name="Fan", setup=Setup(inputs=inputs))]), APPROVED, "")
    assert wording.headline(review(study)).startswith("No work orders can show")
    assert review(study).plant.saving is None
    with pytest.raises(InputError, match="no plan to approve"):
        results.approved(Study(name="Empty"), APPROVED, "")


def test_failures_that_come_in_threes_scatter_three_times_as_much():
    random, watch = np.random.default_rng(1), (np.zeros(1), np.full(1, 36_000.0), np.ones(1))
    times = random.uniform(0, 36_000, 6000)
    assert scatter_of(times, np.ones(6000), *watch) == (pytest.approx(1, abs=0.1), "")
    assert scatter_of(times, np.full(6000, 3), *watch).dispersion == pytest.approx(3, rel=0.1)
    assert scatter_of(times**2 / 36_000, np.ones(6000), *watch).trend == "falling"
    machines, spans = random.integers(0, 500, 6000), (np.zeros(6000), np.full(6000, 36_000.0))
    assert dispersion_within(machines, times, np.ones(6000), *spans) == pytest.approx(1, abs=0.03)
    assert dispersion_within(machines, times, np.full(6000, 3), *spans) == pytest.approx(3, abs=0.09)


def test_bad_actors_that_improve_by_themselves_are_no_success():
    trials = [aimed_at_the_worst(seed) for seed in range(5)]
    actual = sum(each.plant.failures for each, _ in trials)
    predicted, raw = sum(each.plant.without_change.mean for each, _ in trials), sum(count for _, count in trials)
    assert predicted < raw
    assert abs(actual - predicted) < 2 * (4 / 3 * predicted) ** 0.5


def test_a_halving_is_found():
    assert halved(0, 182).plant.verdict == "better"


def test_the_example_has_two_quarters_of_results():
    found = review(example_study(OPENING))
    assert (found.approval.day, found.evidence.until - found.evidence.since) == (date(2026, 1, 1), 181)
    assert found.modes[0].name == "Compressor 2: Valve"  # which the simulation wears out
    assert 0.9 < found.plant.compliance.share < 0.96  # and it misses 7% of the tasks


def test_the_command_takes_a_later_export_and_a_date(command, tmp_path):
    study, orders, kept = tmp_path / "study.json", tmp_path / "later.csv", tmp_path / "kept.json"
    study.write_text(dump_study(drafted()), encoding="utf-8")
    orders.write_bytes(export(APPROVED, 91, 9))
    status, out, notices = command("results", study, "--json")
    assert (status, out, "--since DATE" in notices) == (2, "", True)
    result = json.loads(command("results", study, "--orders", orders, "--since", APPROVED, "--json", "-o", kept)[1])
    assert (result["verdict"], result["failures"]["actual"], result["compliance"]) == ("better", 11, None)
    assert result["saving"][0] < result["saving"][1] < result["saving"][2]
    assert [each["mode"] for each in result["modes"]] == ["Pump 1: Seal"]
    assert json.loads(command("results", kept, "--json")[1]) == result
    assert command("results", kept)[1].startswith("It worked: 11 failures since 1 Jan 2026")
