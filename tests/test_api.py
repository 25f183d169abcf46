"""The Python API, against the reference cases, other libraries and the commands."""

import inspect
import json
import pickle
import re
import subprocess
import sys
from dataclasses import fields, replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from plotly.graph_objects import Figure
from pypdf import PdfReader
from scipy import stats

import forewarn as fw
from tests.support import FILTER, PUMP, ROOT, cases

TEMPLATES, EXPORT = ROOT / "data/templates", ROOT / "data/examples/bottling-work-orders.csv"
ASSETS, MODES, FMEA = (TEMPLATES / f"{name}.csv" for name in ("assets", "modes", "fmea"))
LIVES, RUNS, STOPS = (TEMPLATES / f"{name}.csv" for name in ("life-data", "oee-runs", "oee-stops"))


@pytest.fixture(scope="module")
def orders():
    return fw.read_orders(EXPORT, currency="£")


@pytest.fixture(scope="module")
def study(orders):
    return orders.draft(downtime_cost=350, labour_cost=55)


def test_importing_it_loads_no_library():
    script = "import sys, forewarn; print({'numpy', 'pandas', 'scipy', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_every_exported_name_loads_and_every_parameter_is_explained():
    for name in fw.__all__:
        exported = getattr(fw, name)
        if inspect.isfunction(exported):
            explained = re.findall(r"\w+", exported.__doc__.partition("Parameters")[2])
            assert set(inspect.signature(exported).parameters) <= set(explained), name
    for record in (fw.Inputs, fw.Objective):
        assert [each.name for each in fields(record) if each.name not in record.__doc__] == []


def test_a_frame_of_assets_gets_the_reference_intervals():
    known = [each for each in cases("delay-time", "optimise") if each["expected"].get("downtime")]
    frame = pd.DataFrame([each["inputs"] for each in known], pd.Index([each["id"] for each in known], name="asset"))
    found = fw.optimise(frame).to_frame()
    assert list(found["asset"]) == list(frame.index)
    expected = [each["expected"]["downtime"]["interval"] for each in known]
    assert list(found["downtime_interval"]) == pytest.approx(expected, rel=1e-3)


def test_the_released_names_behave_as_they_did():
    best = fw.optimise(each for each in (FILTER, PUMP))
    assert (len(best), best[-1], len(fw.optimise([]))) == (2, list(best)[1], 0)
    advice = fw.advise(FILTER)
    assert advice.recommended_interval == pytest.approx(best[0].recommended_interval)
    assert advice == fw.advise(FILTER) == pickle.loads(pickle.dumps(advice))
    assert replace(advice, action="inspect").action == "inspect"


def test_advice_says_when_running_to_failure_would_be_down_for_longer_than_the_year():
    advice = fw.advise(FILTER)
    assert advice.to_frame().loc["run_to_failure", "downtime_hours"] > 365 * 24
    assert any("passes 100%" in note for note in advice.notes)
    assert not any("passes 100%" in note for note in fw.advise(PUMP).notes)


def test_lives_are_fitted_as_scipy_fits_them():
    ages = stats.weibull_min(2.5, scale=800).rvs(60, random_state=1)
    frame = pd.DataFrame({"time": np.minimum(ages, 900), "event": np.where(ages < 900, "failure", "suspension")})
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData.right_censored(frame["time"], ages >= 900), floc=0)
    fit = fw.fit_weibull(frame, replacement_cost=1, breakdown_cost=5)
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=1e-4)
    assert 0 < fit.replace_at < fit.scale


def test_the_textbook_task():
    (case,) = [each for each in cases("tasks", "task") if each["id"] == "task-textbook"]
    (row,) = fw.choose_tasks(pd.DataFrame([case["inputs"]])).to_frame().itertuples()
    assert (row.task, row.interval) == ("replace", pytest.approx(case["expected"]["interval"], rel=1e-3))


def test_the_reference_rpns():
    case = cases("fmea", "rpn")[0]
    assert list(fw.rank_fmea(pd.DataFrame(case["inputs"]["rows"])).to_frame()["rpn"]) == case["expected"]["rpn"]


def test_oee_from_frames_of_dates_and_durations():
    start = pd.Timestamp("2025-03-03 06:00")
    run = {"machine": "Press", "start": start, "end": start + pd.Timedelta(hours=8), "ideal_cycle_s": 30}
    stop = {"machine": "Press", "start": start, "duration": pd.Timedelta(minutes=80), "reason": "Ram"}
    runs, stops = pd.DataFrame([run | {"total": 720, "rejects": 72}]), pd.DataFrame([stop])
    found = fw.measure_oee(runs, stops, reasons={"Ram": "breakdown"})
    assert (found.availability, found.performance, found.quality) == pytest.approx((400 / 480, 360 / 400, 0.9))
    assert found.to_frame("day")["breakdown_min"].item() == 80


def test_a_log_is_fitted_as_the_command_fits_it(command, orders):
    printed = json.loads(command("estimate", EXPORT, "--asset", "Filler", "--detection", "0.8", "--json")[1])
    for log in (orders, EXPORT):
        fit = fw.fit_delay_time(log, assets=["Filler"], detection=0.8)
        assert (fit.defect_rate, fit.mean_delay) == pytest.approx((printed["defect_rate"], printed["mean_delay"]))


def test_overlapping_frames_give_the_same_orders_as_the_file(orders):
    frame = pd.read_csv(EXPORT, dtype=str, skiprows=2)
    both = fw.read_orders(frame[:1500], frame[1000:]).to_frame()
    assert both["failures"].sum() == 619
    assert list(both["cost"]) == pytest.approx(list(orders.to_frame()["cost"]))


def test_from_an_export_to_a_plan_and_its_files(study, command, tmp_path):
    plan = fw.make_plan(study, hours_per_week=9, start=date(2027, 1, 4))
    assert 0.85 * 9 < plan.to_frame()["hours_per_week"].sum() <= 9
    assert plan.saving_range[0] < plan.saving_per_year < plan.saving_range[1]
    plan.study.save(tmp_path / "plant.json")
    assert json.loads(command("plan", tmp_path / "plant.json", "--json")[1])["cost_per_year"] == plan.cost_per_year
    assert fw.make_plan(tmp_path / "plant.json").cost_per_year == plan.cost_per_year
    plan.write_calendar(tmp_path / "tasks.ics")
    assert "20270104" in (tmp_path / "tasks.ics").read_text(encoding="utf-8")
    assert "Zoë" in PdfReader(fw.write_report(plan, tmp_path / "r.pdf", author="Zoë")).pages[0].extract_text()


def test_a_study_keeps_its_shift_records_when_saved(tmp_path):
    stored = ROOT / "tests/fixtures/study-v1-records.json"
    fw.load_study(stored).save(tmp_path / "again.json")
    assert fw.measure_oee(tmp_path / "again.json").to_frame().equals(fw.measure_oee(stored).to_frame())


RESULTS = {
    "IntervalAdvice": lambda orders, study: fw.advise(PUMP),
    "Intervals": lambda orders, study: fw.optimise(study),
    "WorkOrders": lambda orders, study: orders,
    "PlantStudy": lambda orders, study: study,
    "DelayTimeFit": lambda orders, study: fw.fit_delay_time(orders, assets=["Filler"]),
    "LifeFit": lambda orders, study: fw.fit_weibull(orders),
    "ChosenTasks": lambda orders, study: fw.choose_tasks(MODES),
    "MaintenancePlan": lambda orders, study: fw.make_plan(MODES),
    "FmeaRanking": lambda orders, study: fw.rank_fmea(FMEA),
    "OeeFigures": lambda orders, study: fw.measure_oee(RUNS, STOPS),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_every_result_is_exported_and_shows_itself(kind, orders, study):
    result = RESULTS[kind](orders, study)
    assert type(result) is getattr(fw, kind)
    assert re.fullmatch(rf"<{kind}: .{{10,200}}\.>", repr(result))
    assert not result.to_frame().empty
    assert "<table" in result._repr_html_()
    figure = result.plot()
    assert isinstance(figure, Figure)
    assert figure.data


def test_names_stay_text_in_a_notebook():
    frame = pd.DataFrame([{"id": "<script>", "cause": "<img src=x>", "S": 5, "O": 5, "D": 5}])
    assert not re.search("<script|<img", fw.rank_fmea(frame)._repr_html_())


def test_a_bad_row_is_named_or_skipped():
    frame = pd.read_csv(ASSETS)
    frame.iloc[1, 1] = -1
    with pytest.raises(fw.InputError, match="skip_bad_rows=True") as raised:
        fw.optimise(frame)
    assert (raised.value.problems[0].row, raised.value.problems[0].field) == (3, frame.columns[1])
    rest = fw.optimise(frame, skip_bad_rows=True)
    assert len(rest) == 2
    assert rest.notes[0].startswith("Skipped row 3")


TAKE_TABLES = (
    fw.optimise,
    fw.read_orders,
    fw.fit_delay_time,
    fw.fit_weibull,
    fw.choose_tasks,
    fw.make_plan,
    fw.rank_fmea,
    fw.measure_oee,
    fw.load_study,
    lambda given: fw.write_report(given, "never.pdf"),
)
NO_TABLES = (None, 3, {"a": 1}, [1], "absent.csv", "absent.json", ROOT, pd.DataFrame(), pd.DataFrame({"x": ["y"]}))


@pytest.mark.parametrize("function", TAKE_TABLES, ids=lambda each: each.__name__)
def test_what_is_no_table_is_an_input_error(function):
    for given in (*NO_TABLES, fw.advise(PUMP)):
        with pytest.raises(fw.InputError):
            function(given)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fw.advise(pd.DataFrame()), "use optimise"),
        (lambda: fw.optimise(ASSETS, time_unit="moons"), "time_unit"),
        (lambda: fw.optimise(ASSETS, {"band": 1}), "objective"),
        (lambda: fw.optimise(ASSETS, shet="A"), "shet"),
        (lambda: fw.optimise(ASSETS, columns={"asset": "Tag"}), "Tag"),
        (lambda: fw.make_plan(MODES, hours_per_week=-1), "hours"),
        (lambda: fw.make_plan(MODES, hours_per_week="many"), "hours"),
        (lambda: fw.make_plan(MODES).write_calendar("tasks.doc"), "ics"),
        (lambda: fw.fit_weibull(LIVES, replacement_cost=1), "both"),
        (lambda: fw.fit_weibull(LIVES, replacement_cost=-1, breakdown_cost=2), "cost"),
        (lambda: fw.fit_weibull(LIVES, mode="Rust"), "Wear"),
        (lambda: fw.fit_delay_time(EXPORT, model="gamma"), "model"),
        (lambda: fw.fit_delay_time(EXPORT, detection=2), "detection"),
        (lambda: fw.fit_delay_time(EXPORT, assets=["Kettle"]), "Kettle"),
        (lambda: fw.read_orders(EXPORT, events={"PM01": "party"}), "party"),
        (lambda: fw.read_orders(EXPORT).draft(downtime_cost=-5), "cost"),
        (lambda: fw.rank_fmea(FMEA, terms="round"), "terms"),
        (lambda: fw.rank_fmea(FMEA, scale=5), "scale"),
        (lambda: fw.rank_fmea(FMEA, detection="high"), "detection"),
        (lambda: fw.measure_oee(RUNS, time_zone="Mars"), "zone"),
        (lambda: fw.measure_oee(RUNS, STOPS, reasons={"Break": "nap"}), "nap"),
        (lambda: fw.write_report(MODES, "report.docx"), "pptx"),
        (lambda: fw.write_report(MODES, "report.pdf", kind="short"), "kind"),
        (lambda: fw.write_report(MODES, "report.pdf", template="firm.potx"), "template.*slides"),
    ],
)
def test_a_bad_argument_is_named(call, words):
    with pytest.raises(fw.InputError, match=words):
        call()
