"""docs/methods/validation.md shows the reference cases' values, and what the product gives for them today."""

import json
import re
from decimal import Decimal

import numpy as np
import pytest

from forewarn import Inputs, advise, bayes, optimise
from forewarn.decisions import strategy
from forewarn.delay_time import best_on_grid
from forewarn.estimation import fitting, opinion
from forewarn.risk import environment
from forewarn.tpm import oee
from tests.bayes.networks import readable
from tests.decisions import test_budget, test_quality, test_strategy
from tests.delay_time import test_options
from tests.estimation import test_fit_cases
from tests.planning import test_grouping, test_tasks
from tests.reliability import test_life, test_repairable, test_system
from tests.risk import test_human_factors, test_ranking
from tests.support import ROOT

PAGE = ROOT / "docs/methods/validation.md"
FILES = {path.stem: json.loads(path.read_text(encoding="utf-8")) for path in ROOT.glob("tests/cases/*.json")}
CASES = {case["id"]: (name, case) for name, found in FILES.items() for case in found}


def delay_time(method, given):
    return optimise([Inputs(**given)])[0]


def advanced(method, given):
    if method == "policy_optimum":
        policy = next(each for each in test_grouping.POLICIES if f"policy-{each.id}-" in given["id"])
        found = test_grouping.compare(test_grouping.COMPONENTS, [policy], np.arange(1, 61))
        best = found.outcomes[given["objective"]][0].common
    else:
        advice = advise(test_options.from_case(given["model"]))
        best = best_on_grid(advice, given["t_min"], given["t_max"], given["step"])[given["objective"]]
    return {"T": best.interval, "value": best.value}


def network(method, given):
    evidence = {readable(node): bayes.Evidence(state=readable(state)) for node, state in given["evidence"].items()}
    found = bayes.posterior(bayes.example_model().network, readable(given["target"]), evidence)
    return {state.lower(): chance for state, chance in found.items()}


def harm(method, given):
    price = environment.direct_costs if method == "direct" else environment.panel_costs
    return price(environment.example_assessment())


def estimation(method, given):
    if method == "fit":
        settings = test_fit_cases.settings_of(given, fixed={"detection_probability": given["fixed"]["r"]})
        found = fitting.fit([test_fit_cases.log_of(given)], settings, compared=False).chosen.parameters
        return {"arrival": found.defect_rate, "rate": 1 / found.mean_delay}
    pairs = zip(given["weights"], given["rows"], strict=True)
    rows = [opinion.Histogram(name="x", weight=weight, cases=row) for weight, row in pairs]
    found = opinion.fit_histograms(rows, given["edges"])
    return {"p_zero": found.no_warning_share, "rate": 1 / found.mean, "chi2": found.chi_squared}


SOLVERS = {
    "delay-time": delay_time,
    "delay-time-advanced": advanced,
    "bayesian-network": network,
    "environment": harm,
    "estimation": estimation,
    "human-factors": test_human_factors.solve,
    "life-data": test_life.solve,
    "fmea": test_ranking.solved,
    "oee": lambda method, given: oee.failure_classes(**given),
    "quality-costing": test_quality.solve,
    "repairable-systems": lambda method, given: test_repairable.METHODS[method](given),
    "resource-allocation": lambda method, given: test_budget.work_out({"method": method, "inputs": given}),
    "strategy-selection": lambda method, given: strategy.rank(test_strategy.choice_of(**given)),
    "system-reliability": test_system.answer,
    "tasks": test_tasks.solve,
}


def part(value, path):
    for key in path.split("/"):
        index = int(key) if key.isdigit() else key
        value = value[index] if hasattr(value, "__getitem__") else getattr(value, key)
    return float(value)


def values(case_id, path):
    """The recomputed value, and the product's."""
    name, case = CASES[case_id]
    given = case["inputs"] | {"id": case_id} if case["method"] == "policy_optimum" else case["inputs"]
    return part(case["expected"], path), part(SOLVERS[name](case["method"], given), path)


def shown(text):
    """Whatever rounds to the number as it is written."""
    number = Decimal(text.replace(",", "").replace("−", "-"))
    return pytest.approx(float(number), rel=0, abs=0.5001 * 10 ** number.as_tuple().exponent)


def test_the_values_shown_are_the_references_and_the_products():
    text = PAGE.read_text(encoding="utf-8")
    rows = re.findall(r"^\| [^|]+ \| [^|]+ \| (\S+) \| (\S+) \| `([\w.-]+): ([^`]+)` \|$", text, re.MULTILINE)
    assert len(rows) == len(re.findall(r"`[\w.-]+: [^`]+` \|", text))
    assert {CASES[case_id][0] for _, _, case_id, _ in rows} == set(FILES)
    for recomputed, ours, case_id, path in rows:
        assert values(case_id, path) == (shown(recomputed), shown(ours)), f"{case_id}: {path}"


def test_the_counts_of_cases():
    text = PAGE.read_text(encoding="utf-8")
    counts = {name: (len(found), sum(case["published"] is not None for case in found)) for name, found in FILES.items()}
    rows = re.findall(r"\[`([\w-]+)`\]\(\S+\) \| (\d+) \| (\d+) \|", text)
    assert {name: (int(cases), int(published)) for name, cases, published in rows} == counts
    assert f"All {sum(map(len, FILES.values()))} cases" in text
