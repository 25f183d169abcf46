import pytest

from forewarn.store import Store, Workspace
from forewarn.study import example_study
from forewarn.study.plan import plan_for
from tests.pages.app import checked, component, start, words
from tests.pages.grids import column, grid, type_cells


def test_the_plan_page_follows_its_study_and_settings():
    app = start("plan.py")
    assert "Inspect 1 asset in 2.55 hours a week" in words(app)

    app = start("plan.py", "example-synthetic")
    hours = plan_for(example_study("example-synthetic")).hours_per_week
    assert f"of 30 assets in {hours:.3g} hours a week" in words(app)
    assert 0.85 * 40 <= hours <= 40  # the calendar's promise; the exact figure moves with the starting week
    assert component(app, "plan_hours")["rows"][0]["value"] == 40
    assert len(column(app, "Assets", "name")) == 30

    checked(app.toggle(key="plan_handy").set_value(True).run())
    assert "2 weeks" in column(app, "Assets", "planned")


def test_the_labour_column_fits_a_screen_1280_pixels_wide():
    columns = grid(start("plan.py"), "Assets")["columns"]
    assert columns[-1]["title"] == "Labour"
    assert sum(each["width"] for each in columns) <= 1280 - 215 - 64 - 17  # the side bar, margins and a scroll bar


def test_defects_are_shown_and_typed_by_the_year():
    app = start("plan.py")
    assert column(app, "Assets", "defect_rate")[0] == "102.2"  # 0.28 a day
    type_cells(app, "Assets", {0: {"defect_rate": "73"}})
    checked(app.run())
    assert Workspace(Store()).study.assets[0].setup.inputs.defect_rate == pytest.approx(0.2)
