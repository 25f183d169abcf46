"""Synthetic shift records, and what tests do with them."""

from datetime import date

import pandas as pd

from forewarn.grid import Changes
from forewarn.store import corrections, shift_entry
from forewarn.tpm.oee import Log, Machine


def shift(day, machine="Filler", down=60):
    on = f"2025-03-{day:02}"
    run = {"start": f"{on} 06:00", "end": f"{on} 14:00", "ideal_cycle_s": 60, "total": 360, "rejects": 0}
    stop = {"start": f"{on} 08:00", "minutes": down, "category": "breakdown", "note": "=1+1 <b>ü"}
    return Log.of([{"machine": machine, **run}], [{"machine": machine, **stop}])


def rename_the_filler(workspace):
    for name in ("Filler", "Bottler"):
        corrections.set_up(workspace, "machine", [Machine(name=name)])


def type_minutes(workspace, stops, minutes):
    corrections.enter(workspace, "stops", Changes(edited={str(each): {"minutes": minutes} for each in stops["id"]}))


def add(workspace, log):
    workspace.add(log, workspace.study.plant, "import")


def same(one, other):
    pd.testing.assert_frame_equal(one.runs, other.runs)
    pd.testing.assert_frame_equal(one.stops, other.stops)


NIGHT = shift_entry.ShiftEntry(
    machine="Press", day=date(2025, 3, 3), shift="Night", start="2200", end="6:00",
    runs=[{"product": "Lid", "total": "1,000", "rejects": "40", "ideal_cycle_s": "21"}, {}],
    stops=[{}, {"start": "01:00", "minutes": "30", "reason": "Motor", "category": "breakdown"},
           {"minutes": "20", "category": "planned"}],
)  # fmt: skip
