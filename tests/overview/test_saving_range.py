"""The range of a drafted plan's saving, as the study is edited."""

from dataclasses import astuple, replace
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from data.synthetic.simulation import Random
from forewarn.study import Study, drafting, edits, overview
from forewarn.study.drafting import _range
from forewarn.study.plan import Replanner
from tests import plants


@cache
def plant():
    random = Random(3)
    study = plants.imported(Study(name="Plant"), plants.export_for(plants.truths_of(random, 5), random))
    return drafting.drafted(overview.with_settings(study, stop_cost=300))


def edited(study, kind, place, factor):
    asset = study.assets[place % len(study.assets)]
    if kind == "delete":
        return study.but(assets=[each for each in study.assets if each is not asset])
    if kind == "hours":
        return study.but(plan=study.plan.but(hours_per_week=factor))
    inputs = replace(asset.setup.inputs, **{kind: factor * getattr(asset.setup.inputs, kind)})
    return edits.put_item(study, edits.with_setup(asset, inputs=inputs))


KINDS = st.sampled_from(["mean_delay", "inspection_cost", "delete", "hours"])
EDITS = st.tuples(KINDS, st.integers(0, 60), st.sampled_from([0.2, 1.1, 5]))


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(EDITS, min_size=1, max_size=4))
def test_after_any_edits_the_range_is_what_a_newcomer_gets(steps):
    study, planner, finder = plant(), Replanner(), drafting.RangeFinder()
    finder.range_of(study, planner.plan(study))
    for step in steps:
        study = edited(study, *step)
        plan = planner.plan(study)
        assert finder.range_of(study, plan) == drafting.range_of(study, plan)


def test_the_size_of_a_block_does_not_matter(monkeypatch):
    plan = Replanner().plan(plant())
    whole = drafting.range_of(plant(), plan)
    monkeypatch.setattr(_range, "_BLOCK", 2)
    assert astuple(drafting.range_of(plant(), plan)) == pytest.approx(astuple(whole), rel=1e-9)


def test_an_edit_draws_one_block_again(monkeypatch):
    study, planner, finder = plant(), Replanner(), drafting.RangeFinder()
    before = finder.range_of(study, planner.plan(study))
    drawn, draw = [], _range._draw
    monkeypatch.setattr(_range, "_draw", lambda block, *rest: drawn.append(block) or draw(block, *rest))
    study = edited(study, "mean_delay", 0, 1.1)
    assert finder.range_of(study, planner.plan(study)) != before
    assert len(drawn) == 1
