"""Which rows count, and for how long each machine was watched."""

import json
from datetime import date, timedelta
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forewarn.estimation.history import event_logs, failure_ages, sift, with_states, wording
from forewarn.names import match_key
from forewarn.orders import EVENT_COLUMNS, state_of
from forewarn.tables import Choices, read_table
from tests.orders.logs import FIRST, cautions, days, facts, failed, log, read


@pytest.mark.parametrize(
    ("state", "statuses"),
    [
        ("done", ["COMP", "CLOSE", "HISTEDIT", "TECO CNF PRC SETC", "TECO CANC", "CLSD CNF DLFL", "NOCO ORAS"]),
        ("done", ["Completed", "Terminé", "Concluída", "TABG RÜCK", "Closed | APPR"]),
        ("open", ["WAPPR", "APPR", "WSCH", "WMATL", "WPCOND", "INPRG", "CRTD MANC", "REL PCNF", "OSNO"]),
        ("open", ["In progress", "Not completed", "Incomplete", "Not yet done", "On hold", "To be completed"]),
        ("cancelled", ["CAN", "Canceled", "Duplicate", "Rejected", "Not performed", "CLSD NCMP", "Storniert"]),
        ("cancelled", ["TECO | Cancelled", "Closed - duplicate", "No ejecutada"]),
        ("flagged", ["CRTD DLFL", "TECO DLFL NMAT"]),
        (None, ["", "Z7"]),
    ],
)
def test_statuses(state, statuses):
    assert {status: state_of(status) for status in statuses} == dict.fromkeys(statuses, state)


def test_a_deletion_flag_cancels_only_an_order_with_no_confirmation_and_no_cost():
    rows = [(0, "PM01", "CLSD DLFL", "0"), (1, "PM01", "CLSD DLFL", "50"), (2, "PM01", "CLSD CNF DLFL", "0")]
    history = read(log(rows, "Date,Order type,System status,Total act.costs"))
    assert (failed(history, "cost"), facts(history)["left_out"]) == ([50, 0], {"cancelled": 1})


def test_an_open_breakdown_counts_and_an_open_or_future_inspection_does_not():
    ahead = (date.today() - FIRST).days + 30
    rows = [(0, "PM", "COMP"), (5, "EM", "INPRG"), (9, "PM", "WSCH"), (ahead, "PM", "")]
    text = log(rows, "Date,Work type,Status") + "\n,PM,WAPPR\n,EM,CAN"
    found = facts(read(text))
    assert (found["failures"], found["inspections"], days(read(text))) == (1, 1, {"": 6})
    assert found["left_out"] == {"not yet done": 2, "not done, and undated": 2}
    assert facts(with_states(read(text), {"wsch": "done"}))["inspections"] == 2


def test_an_orders_costs_are_added_and_a_repeated_value_counts_once():
    header = "Date,Order,Operation,Downtime,Cost"
    rows = [
        (1, "7", "10", "4", "100"),
        (0, "7", "20", "4", "100"),
        (5, "8", "10", "1", "30"),
        (5, "8", "20", "2", "50"),
    ]
    history = read(log(rows, header))
    assert (failed(history, "downtime"), failed(history, "cost")) == ([4, 3], [200, 80])
    assert event_logs(history)[0].failures.tolist() == [1, 6]
    on_every_row = read(log([(0, "7", "10", "4", "100"), (0, "7", "20", "4", "100")], header))
    assert failed(on_every_row, "cost") == [100]


def test_sub_orders_join_their_parent_unless_on_another_machine():
    rows = [(1, "2", "1", "", "", "10"), (0, "1", "", "A", "EM", "5"), (2, "3", "2", "A", "CM", "1")]
    rows += [(3, "4", "1", "B", "EM", "7"), (4, "5", "99", "A", "EM", "2")]
    history = read(log(rows, "Date,Work order,Parent WO,Asset,Work type,Cost"))
    assert failed(history, "cost") == [16, 7, 2]


def test_orders_that_are_each_others_parents_are_one_event():
    assert facts(read(log([(0, "1", "2"), (1, "2", "1")], "Failure date,Order,Parent")))["failures"] == 1


def test_a_breakdown_mark_outranks_the_type():
    text = log([(0, "M1", "X"), (1, "M2", ""), (2, "M2", "X"), (3, "M3", "")], "Date,Notification type,Breakdown")
    assert event_logs(read(text))[0].failures.tolist() == [1, 3]
    assert event_logs(read(text, heed_marks=False))[0].failures.tolist() == [2, 3]
    assert facts(read(log([(0, "1"), (1, "0"), (2, "1")], "Date,Failure")))["failures"] == 2


def test_a_later_export_of_the_same_orders_counts_once_with_its_newer_status():
    header = "Date,Work order,Asset,Work type,Status"
    older = log([(0, "1", "A", "EM", "COMP"), (10, "2", "A", "EM", "APPR"), (20, "3", "A", "EM", "APPR")], header)
    newer = log([(11, "2", "a", "EM", "COMP"), (20, "3", "A", "EM", "CAN"), (30, "4", "A", "EM", "COMP")], header)
    assert event_logs(read(older, newer))[0].failures.tolist() == [1, 12, 31]


def test_every_machine_is_watched_over_the_whole_export_whichever_is_picked():
    text = log([(0, "A", "Breakdown"), (40, "B", "Breakdown"), (50, "B", "Breakdown"), (99, "C", "Painting")])
    assert days(read(text)) == {"A": 100, "B": 100, "C": 100}
    assert days(read(text, assets=["b"])) == {"B": 100}
    assert days(read(text, since=FIRST - timedelta(10), until=FIRST + timedelta(44))) == dict.fromkeys("ABC", 55)


def test_start_and_end_rows_override_the_period_and_may_leave_a_gap():
    rows = [(0, "A", "Breakdown"), (99, "A", "Breakdown"), (10, "B", "Start"), (15, "B", "Breakdown"), (20, "B", "End")]
    history = read(log([*rows, (60, "B", "Start"), (70, "B", "Breakdown"), (90, "B", "End")]))
    assert [(each.name, each.end) for each in event_logs(history)] == [("A", 100), ("B", 10), ("B", 30)]
    unit = failure_ages(history).units[1]
    assert (unit.ages, unit.stretches) == ((5, 60), [(0, 10), (50, 80)])


@pytest.mark.parametrize(("orders", "watched"), [(19, 1000), (20, 191)])
def test_a_busy_machine_with_a_long_silence_arrived_late(orders, watched):
    late = [(999 - 10 * number, "B", "Breakdown") for number in range(orders)]
    history = read(log([(0, "A", "Breakdown"), (500, "A", "Breakdown"), *late]))
    assert days(history) == {"A": 1000, "B": watched}
    assert ("Taken to have arrived" in " ".join(wording.handling(history, sift(history)))) == (orders == 20)


def test_failures_are_watched_over_the_failure_files_period():
    rounds = log([(day, "A", "Inspection") for day in range(0, 1000, 50)])
    history = read(rounds, log([(700, "A", "Breakdown"), (899, "A", "Breakdown")]))
    assert days(history) == {"A": 200}
    assert "different periods" in cautions(history)


def test_a_gap_between_two_failure_files_is_pointed_out():
    early, late = (log([(start + day, "A", "Breakdown") for day in range(0, 300, 10)]) for start in (0, 700))
    assert "No file covers" in cautions(read(early, late))


@pytest.mark.parametrize("slip", [-7000, 1500, 20_000])
def test_a_lone_date_is_a_likely_slip(slip):
    text = log([*((day, "A", "Breakdown") for day in range(0, 100, 11)), (slip, "A", "Breakdown")])
    assert (days(read(text)), "(row 12)" in cautions(read(text))) == ({"A": 100}, True)
    assert facts(read(text, drop_slips=False))["failures"] == 11


def test_rare_failures_years_apart_are_no_slips():
    assert facts(read(log([(day, "A", "Breakdown") for day in (-4000, -1500, -900, -100, 900)])))["left_out"] == {}


def test_only_unlike_machines_get_the_warning():
    def fleet(*counts):
        return read(log([(day * 990 // n, f"M{m}", "Breakdown") for m, n in enumerate(counts) for day in range(n)]))

    assert "differ" not in cautions(fleet(10, 14, 8, 12))
    assert "on M2 to 0.04" in cautions(fleet(10, 40, 8, 12))


@pytest.mark.parametrize(
    ("header", "row", "fields"),
    [
        (
            "Equipment type,Equipment description,Equipment,Functional loc.,Created on,Changed on",
            "Pump,Feed pump,P-{n},F-1,2024-01-1{n},2024-02-1{n}",
            {"asset": "Equipment", "time": "Created on"},
        ),
        (
            "Due date,Completed on,Machine,Planned cost,Cost center,Total actual cost,Labour hours",
            "2024-01-1{n},2024-02-1{n},M{n},10,400{n},1{n}.50,3",
            {"asset": "Machine", "time": "Completed on", "planned": "Due date", "cost": "Total actual cost"},
        ),
        (
            "Date,Shift,Qty,ACTLABCOST,ACTMATCOST",
            "2024-01-1{n},Shift {n},2,10,2{n}",
            {"time": "Date", "labour_cost": "ACTLABCOST", "material_cost": "ACTMATCOST"},
        ),
        (
            "QMNUM,QMART,EQUNR,AUSVN,AUZTV,MSAUS,AUSZT,MAUEH",
            "100{n},M2,900{n},2024011{n},08:30:00,X,2.5,H",
            {"order": "QMNUM", "event": "QMART", "asset": "EQUNR", "time": "AUSVN", "breakdown": "MSAUS"}
            | {"downtime": "AUSZT"},
        ),
    ],
)
def test_among_several_candidates_the_meaning_decides(header, row, fields):
    text = "\n".join([header, *(row.format(n=n) for n in range(3, 7))])
    assert read_table(text.encode(), EVENT_COLUMNS).headers == fields


def test_a_mostly_blank_column_loses_to_a_full_one():
    rows = [(day, "" if day else "P-1", f"F-{day % 3}") for day in range(9)]
    assert facts(read(log(rows, "Failure date,Equipment,Functional location")))["machines"] == 3


def test_the_user_can_overrule_or_decline_a_column():
    text = "Start,Finish,Cause\n2024-01-01 08:00,2024-01-02 09:00,Leak\n"
    assert read(text).events.downtime == (25,)
    assert read(text, choices=Choices(mapping={"downtime": ""})).events.downtime == ()
    chosen = read(text, choices=Choices(mapping={"time": "Finish"})).events
    assert (chosen.time[0] % 1, chosen.downtime) == (pytest.approx(9 / 24), (25,))


def test_a_bad_optional_cell_costs_only_itself_and_one_cause_gives_one_message(command, tmp_path):
    rows = [(day, "tbc" if day else "2") for day in range(9)] + [(20 + day, "4") for day in range(12)]
    (path := tmp_path / "log.csv").write_text(log(rows, "Failure date,Downtime (h)"))
    status, out, notices = command("estimate", path, "--json", "--time-unit", "hours")
    found = json.loads(out)
    assert (status, found["reading"]["failures"], found["breakdown_downtime"]) == (0, 21, pytest.approx(50 / 13))
    assert notices.count("'tbc'") == 1
    assert "Likewise rows 4 to 10." in notices


def test_with_no_known_failure_type_the_types_are_asked_about(command, tmp_path):
    (path := tmp_path / "log.csv").write_text(
        log([(day, f"Z{day % 2}", "Belt torn") for day in range(6)], "Date,Type,Text")
    )
    status, _, notices = command("estimate", path)
    assert status == 2
    assert "'Z0' has 3 rows. Such as 'Belt torn'." in notices
    assert "Say which of these does: 'Z0' (3) and 'Z1' (3)" in notices
    assert json.loads(command("trend", path, "--json")[1])["events"] == 6


@given(st.sampled_from(["Pump", "Förderband", "P"]), st.integers(0, 999), st.sampled_from([" ", "-", "", "  ", "_"]))
def test_one_name_in_any_spelling(stem, number, gap):
    assert match_key(f"{stem.upper().replace('Ö', 'O')}{gap}{number:05}") == match_key(f"{stem} {number}")
    assert match_key(f"{stem} {number}") != match_key(f"{stem} {number}1")


def test_names_that_only_look_alike_stay_apart():
    assert len({match_key(name) for name in ("P-1-12", "P-11-2", "P-112", "P-1120", "P-112+", "P-112A")}) == 6


@pytest.mark.parametrize("loaded", list(permutations(range(3))))
def test_a_chain_of_overlapping_exports_keeps_every_order_whichever_is_loaded_first(loaded):
    on_days = [0, 10, 10, 20, 30, 30, 40]
    orders = [(day, "Pump", "Breakdown", f"WO{number}", str(100 + number)) for number, day in enumerate(on_days)]
    exports = [orders[:3], orders[2:5], orders[4:]]  # each overlap is one of a day's two orders
    history = read(*(log(exports[place], "Date,Asset,Type,Work order,Cost") for place in loaded))
    assert sorted(failed(history, "cost")) == [100, 101, 102, 103, 104, 105, 106]
