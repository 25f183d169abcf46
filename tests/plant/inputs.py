"""Synthetic inputs that the tests of names, links and examples share."""

from datetime import date

from forewarn.store import shift_entry
from tests.support import ROOT

PUMPS = (ROOT / "tests/faults/orders/pumps.csv").read_bytes()

NO_COSTS = dict.fromkeys(["inspection_cost", "repair_cost", "breakdown_cost", "impact_cost", "damage_cost"])


def enter_shift(workspace, day, machine, product, reason, category=""):
    runs = [{"product": product, "total": "374", "rejects": "0", "ideal_cycle_s": "60"}]
    stops = [{"start": "10:00", "minutes": "30", "reason": reason, "category": category}]
    times = {"day": date(2025, 3, day), "shift": "Early", "start": "06:00", "end": "14:00"}
    shift_entry.save(workspace, shift_entry.ShiftEntry(machine=machine, runs=runs, stops=stops, **times))
