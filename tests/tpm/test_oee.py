"""OEE against worked cases, and against sums done by hand."""

import json
import subprocess
import sys
from datetime import date, timedelta

import pytest

from forewarn import charts
from forewarn.charts import oee as oee_charts
from forewarn.errors import InputError
from forewarn.tpm import oee
from forewarn.tpm.oee import Filter, Log, Machine, Plant, Product, ShiftPattern, wording
from forewarn.units import Units
from tests.support import ROOT

CASES = [case for case in json.loads((ROOT / "tests/cases/oee.json").read_text()) if case["method"] != "tpm_indicator"]
DAY, POUNDS = date(2025, 3, 3), Units(currency="£")
EARLY = ShiftPattern(name="Early", start="06:00", end="14:00")


def run(day=3, **fields):
    times = {"start": f"2025-03-{day:02}T06:00", "end": f"2025-03-{day:02}T14:00"}
    return {"machine": "M", **times, "ideal_cycle_s": 60, "total": 300, "rejects": 30, **fields}


def summary(**fields):
    return run(start=None, end=None, **{"date": "2025-03-03", "shift": "Early", "shift_min": 480, **fields})


def stop(start="07:00", end="08:00", **fields):
    return {"machine": "M", "start": f"2025-03-03T{start}", "end": f"2025-03-03T{end}", **fields}


def ledger(runs, stops=None, **plant):
    return oee.ledger(Log.of(runs, stops), Plant(**plant), "Europe/Berlin")


def agree(found, expected, tolerance):
    for name, value in expected.items():
        assert getattr(found, name) == (None if value is None else pytest.approx(value, **tolerance)), name


def case_ledger(inputs):
    runs = []
    for number, record in enumerate(inputs.get("records", [])):
        minutes = {name: value for name, value in record.items() if name != "runs"}
        runs += [{"machine": f"M{number}", "date": "2025-03-03", **minutes, **each} for each in record["runs"] or [{}]]
    for shift in inputs.get("shifts", []):
        start, end = ShiftPattern(name="A", start=shift["start"], end=shift["end"]).on(
            date.fromisoformat(shift["date"])
        )
        place = {"machine": shift["machine"], "shift": shift["start"], "start": start, "end": end}
        runs += [place | each for each in shift["runs"] or [{}]]
    return oee.ledger(Log.of(runs, inputs.get("stops")), Plant(), inputs.get("timezone", "UTC"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_worked_case(case):
    inputs, expected, tolerance = case["inputs"], case["expected"], case["tolerance"]
    if expected.get("error"):
        with pytest.raises(InputError, match=r"exceed the output|overlaps another"):
            case_ledger(inputs)
    elif case["method"] == "failure_classes":
        agree(oee.failure_classes(**inputs), expected, tolerance)
    else:
        made = case_ledger(inputs)
        agree(oee.totals(made), expected.get("total", expected), tolerance)
        for shift, each in zip(inputs.get("shifts", []), expected.get("shifts", []), strict=True):
            agree(oee.rollup(made, "shift")[shift["start"]], each, tolerance)


@pytest.mark.parametrize(
    ("bad_run", "bad_stop", "field", "words"),
    [
        (run(total=-1), None, "total", "0 or more"),
        (run(total=float("inf")), None, "total", "too large"),
        (run(ideal_cycle_s=0), None, "ideal_cycle_s", "above 0"),
        (run(startup_rejects=271), None, "rejects", "exceed"),
        (run(machine=None), None, "machine", "Enter the machine"),
        (run(end=None), None, "end", "no end"),
        (run(breakdown_min=480), None, "total", "whole shift"),
        (run(run_start="2025-03-03T05:00", run_end="2025-03-03T07:00"), None, "run_start", "outside its shift"),
        (summary(setup_min=400, planned_min=81), None, "shift_min", "more than the shift"),
        (summary(shift_min=None), None, "shift_min", "no length"),
        (run(), stop(end="07:00"), "end", "after it starts"),
        (run(), stop(category="lunch"), "category", "not a category"),
        (run(), {"machine": "M", "minutes": 5}, "start", "began"),
        (run(), {"machine": "M", "start": "2025-03-30T02:30", "end": "2025-03-30T04:00"}, "start", "does not exist"),
    ],
)
def test_a_refusal_names_its_row(bad_run, bad_stop, field, words):
    log = Log.of([run(day=1, id=5), bad_run | {"id": 7}], bad_stop and [bad_stop | {"id": 9}])
    (fault,) = oee.problems_in(log, Plant(), "Europe/Berlin")
    assert (fault.table, fault.row, fault.field) == (("stops", 9, field) if bad_stop else ("runs", 7, field))
    assert words in fault.message
    assert wording.faults(log, [fault])[0].startswith("Stop of" if bad_stop else "Shift of")


@pytest.mark.parametrize(("stated", "other"), [(45, 0), (60, 0), (100, 40)])
def test_a_summary_and_its_stops_count_once(stated, other):
    untimed = {"machine": "M", "date": "2025-03-03", "shift": "Early", "minutes": 60}
    for logged in (stop(), untimed):
        made = ledger([summary(other_min=stated, failures=1)], [logged | {"category": "breakdown"}], shifts=[EARLY])
        found = oee.totals(made)
        assert (found.loss_min["breakdown"], found.loss_min["other"], found.failures) == (60, other, 1)
        assert sum(reason.minutes for reason in oee.by_reason(made)) == 60 + other


def test_a_category_outranks_the_reason_which_outranks_the_length():
    stops = [stop(reason="Jam", category="setup"), stop("09:00", "09:20", reason="Jam"), stop("10:00", "10:07")]
    lost = oee.totals(ledger([run()], stops, reasons={"Jam": "breakdown"}, minor_stop_min=10)).loss_min
    assert (lost["setup"], lost["breakdown"], lost["minor"]) == (60, 20, 7)


def test_a_factor_that_some_rows_lack_comes_from_the_rest():
    runs = [run(), run(day=4, ideal_cycle_s=None, rejects=None), run(day=5, total=420, rejects=None)]
    found = oee.totals(ledger(runs))
    assert (found.performance, found.quality, found.oee) == pytest.approx((720 / 960, 0.9, 0.675))
    assert found.unknown_min == pytest.approx(480 + 420)
    assert [note[:17] for note in wording.cautions(found)] == ["In 1 of 3 records", "In 2 of 3 records"]


def test_a_factor_that_all_rows_lack_leaves_a_bound():
    found = oee.totals(ledger([run(ideal_cycle_s=None)], [stop("06:00", "08:00")]))
    assert (found.performance, found.oee) == (None, None)
    assert wording.headline(found, 0.85) == "Availability is 75% and quality 90%, so OEE is at most 67.5%."
    assert ["Reduced speed", "–", "–"] in wording.loss_rows(found, POUNDS)


def test_a_products_cycle_fills_a_blank():
    made = ledger([run(ideal_cycle_s=None, product="A")], products=[Product(name="A", ideal_cycle_s=30)])
    assert oee.totals(made).ideal_min == 150


def test_products_that_share_a_shift_need_their_own_times():
    a, b = run(product="A", total=60, rejects=6), run(product="B", total=180, rejects=0)
    shared = oee.rollup(ledger([a, b], [stop()]), "product")["A"]
    assert (shared.oee, shared.availability, shared.quality, shared.ideal_min) == (None, None, 0.9, 60)
    a |= {"run_start": "2025-03-03T06:00", "run_end": "2025-03-03T08:00"}
    b |= {"run_start": "2025-03-03T08:00", "run_end": "2025-03-03T14:00"}
    made = ledger([a, b], [stop("07:30", "09:00", reason="Belt")])
    assert {name: each.oee for name, each in oee.rollup(made, "product").items()} == {"A": 54 / 120, "B": 180 / 360}
    assert [reason.minutes for reason in oee.by_reason(made, Filter(products=("B",)))] == [60]


def test_a_stop_without_times_cannot_be_put_to_one_of_two_products():
    a = run(product="A", total=60, run_start="2025-03-03T06:00", run_end="2025-03-03T08:00")
    b = run(product="B", run_start="2025-03-03T08:00", run_end="2025-03-03T14:00")
    untimed = [{"machine": "M", "date": "2025-03-03", "minutes": 48}]
    assert oee.rollup(ledger([a, b], untimed), "product")["A"].availability is None
    assert oee.rollup(ledger([a, b | {"product": "A"}], untimed), "product")["A"].availability == 0.9


def test_a_pattern_does_not_change_the_length_that_a_summary_states():
    idle = summary(date="2025-03-29", shift="Night", total=0, rejects=0, planned_min=480)
    night = ShiftPattern(name="Night", start="22:00", end="06:00")
    assert oee.totals(ledger([idle], shifts=[night])).shift_min == 480


def test_calendar_time_holds_idle_days_idle_machines_and_the_clock_change():
    made = ledger([run(day=28), run(day=31), run(day=1, machine="N")])
    chosen = Filter(start=date(2025, 3, 28), end=date(2025, 3, 31))
    assert oee.totals(made, chosen).calendar_min == 2 * 95 * 60
    weeks = {monday.day: each.calendar_min for monday, each in oee.rollup(made, "week", chosen).items()}
    assert weeks == {24: 2 * 71 * 60, 31: 2 * 24 * 60}


def test_money_follows_each_machines_rate():
    runs = [run(), run(machine="N"), run(day=4, total=360), run(day=5, total=360)]
    made = ledger(runs, machines=[Machine(name="M", money_per_hour=100), Machine(name="N", money_per_hour=1000)])
    assert oee.totals(made).loss_money["speed"] == pytest.approx(700 + 3000)
    # M wins an hour a shift. That the dear machine stood idle afterwards is no saving.
    assert oee.before_and_after(made, DAY + timedelta(days=1)).money_saved == pytest.approx(200)


def test_breakdowns_by_machine_and_class():
    stops = [stop(failure_class="Belt"), stop("09:00", "09:30", failure_class="Belt"), stop("13:30", "15:00")]
    made = ledger([run()], [each | {"category": "breakdown"} for each in stops])
    assert 1 / oee.breakdowns(made)["M"].mtbf_h == 0.5
    assert oee.by_failure_class(made)["Belt"] == oee.Breakdowns(2, 1.5, 3, 0.75)
    assert oee.outside_shifts(made) == (1, 60)


def test_the_classes_of_failure_together_leave_out_other_stops():
    belt = [stop(failure_class="Belt"), stop("09:00", "09:30", failure_class="Belt")]
    motor = [stop("11:00", "11:30", failure_class="Motor")]
    breakdowns = [each | {"category": "breakdown"} for each in belt + motor]
    made = ledger([run(total=200)], [*breakdowns, stop("12:00", "13:00", category="setup")])
    # Five hours of running, and three breakdowns that take two hours in all: 5 / 7.
    assert wording.classes_sentence(oee.by_failure_class(made)) == (
        "In all, a breakdown is logged for every 1.67 h of running, and lasts 40 min on average. "
        "With no other stops, availability would be 71.4%."
    )


@pytest.mark.parametrize("lacking", [oee.Breakdowns(0, 1, None, None), oee.Breakdowns(1, 8, 0, 8)])
def test_classes_are_not_added_up_if_one_has_no_time_between_failures(lacking):
    assert wording.classes_sentence({"Belt": oee.Breakdowns(2, 1.5, 3, 0.75), "Motor": lacking}) == ""


@pytest.mark.parametrize(
    "runs",
    [
        [],
        [run(total=600, machine="$5 and $6 <b>")],
        [summary(total=None, rejects=None, breakdown_min=20)],
        [summary(total=0, rejects=0, planned_min=480)],
    ],
    ids=["empty", "too fast", "bare", "idle"],
)
def test_awkward_records_still_have_words_and_charts(runs):
    made = ledger(runs, [stop()])
    found, change = oee.totals(made), oee.before_and_after(made, DAY)
    tables = [
        wording.summary_rows(found),
        wording.loss_rows(found, POUNDS),
        wording.change_rows(change),
        wording.reason_rows(oee.by_reason(made)),
        wording.group_rows(oee.rollup(made, "product"), "product"),
        wording.breakdown_rows(oee.breakdowns(made), "machine"),
    ]
    assert all(len({len(row) for row in table}) == 1 for table in tables)
    assert "nan" not in str([tables, wording.headline(found, 0.85)]).replace("nance", "")
    for chart in (
        oee_charts.trend_chart(oee.rollup(made, "day"), "day", 0.85),
        oee_charts.groups_chart(oee.rollup(made, "machine"), "machine", 0.85),
        oee_charts.waterfall_chart(found),
        oee_charts.losses_chart(found, POUNDS),
        oee_charts.reasons_chart(oee.by_reason(made)),
        oee_charts.timeline_chart(made, DAY, 1, Filter()),
        oee_charts.breakdowns_chart(oee.breakdowns(made), "machine"),
        oee_charts.change_chart(change, POUNDS),
    ):
        assert '<b>"' not in charts.to_plotly_json(chart)
        assert charts.to_file(chart, "csv")


def test_the_plant_imports_without_pandas():
    script = "import sys, forewarn.tpm.oee; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
