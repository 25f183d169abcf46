"""The tables of the Equipment page, on a synthetic plant."""

import pytest

from forewarn.errors import InputError
from forewarn.plant import Equipment
from forewarn.study import Asset, Setup, Study, known
from forewarn.study.equipment_cells import copies_for_class, in_plant_units, in_study_units, mode_cells, mode_with
from forewarn.units import Units
from tests.support import PUMP

SEAL = Asset(name="Duty pump: Seal leaks", equipment="a", setup=Setup(inputs=PUMP))
STUDY = Study(
    name="Works",
    equipment=[
        Equipment(id="line", name="Line 1"),
        Equipment(id="a", name="Duty pump", code="P-101", parent="line", kind="Pump"),
        Equipment(id="b", name="Standby pump", parent="line", kind="pump"),
        Equipment(id="c", name="Old pump", kind="Pump", retired="2020-01-01"),
    ],
    assets=[SEAL],
)


def test_a_failure_mode_is_shown_without_the_name_of_its_equipment():
    cells, _ = mode_cells(STUDY, SEAL)
    assert (cells["name"], cells["equipment"]) == ("Seal leaks", "Duty pump")
    assert mode_cells(STUDY, SEAL.but(name="Seal: worn"))[0]["name"] == "Seal: worn"


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ({"name": "Seal worn"}, "Duty pump: Seal worn"),
        ({"name": "Duty pump: Seal worn"}, "Duty pump: Seal worn"),
        ({"equipment": "standby  pump"}, "Standby pump: Seal leaks"),
        ({"name": "Seal worn", "equipment": "Standby pump"}, "Standby pump: Seal worn"),
    ],
)
def test_an_edited_failure_mode_keeps_its_equipment_in_its_name(typed, name):
    assert mode_with(STUDY, SEAL, typed, None).name == name


def test_unknown_equipment_is_refused_by_name():
    with pytest.raises(InputError, match="No equipment is called 'Fan'"):
        mode_with(STUDY, SEAL, {"equipment": "Fan"}, None)


def test_a_class_gets_a_failure_mode_once_and_only_where_it_is_in_service():
    (copy,) = copies_for_class(STUDY, SEAL)
    assert (copy.name, copy.equipment) == ("Standby pump: Seal leaks", "b")
    assert copies_for_class(STUDY.but(assets=[SEAL, copy]), SEAL) == []


def test_a_list_of_equipment_has_its_codes_and_leaves_out_what_is_being_moved():
    assert known.choices(STUDY)["a"] == "Duty pump (P-101)"
    assert known.choices(STUDY, without="line") == {"c": "Old pump"}


def test_deleting_says_that_failure_modes_stay_in_the_plan():
    assert "will be in the plan" in known.dependents(STUDY, "line")[-1]


def test_the_grid_has_defects_a_year_and_stops_in_hours():
    stored = {"defect_rate": 0.0229451234, "breakdown_downtime": 0.281, "inspection_downtime": None, "mean_delay": 30}
    shown = {"defect_rate": 8.37, "breakdown_downtime": 6.74, "inspection_downtime": None, "mean_delay": 30}
    assert in_plant_units(stored, Units("days")) == shown
    typed = {"defect_rate": 73, "inspection_downtime": 1.2345}
    assert in_study_units(typed, Units("days")) == {"defect_rate": 0.2, "inspection_downtime": 1.2345 / 24}
    assert in_plant_units(in_study_units(typed, Units("weeks")), Units("weeks")) == typed


@pytest.mark.parametrize("consequence", ["safety", "environment"])
def test_a_harmful_consequence_keeps_the_inspection_curves_from_advising_no_task(consequence):
    assert not SEAL.setup.objective.must_inspect
    assert mode_with(STUDY, SEAL, {"consequence": consequence}, None).setup.objective.must_inspect
