"""Each kind of mark, through every renderer."""

import csv
import io
import json
from datetime import date, datetime

import numpy as np
import pytest
from matplotlib.figure import Figure

from forewarn import charts
from forewarn.charts._colours import BLUE, ORANGE
from forewarn.charts._description import Axis, Chart, Panel, day_numbers
from forewarn.charts._image_marks import draw_panel
from forewarn.charts._marks import Cells, Columns, Dots, Label, Level, Line, Rule, Strips
from forewarn.charts.office_series import scale_for

NIGHT = day_numbers([datetime(2025, 3, 29, 22), datetime(2025, 3, 30, 6, 30)])
EVERY = Chart(
    title="Every mark",
    panels=[
        Panel(
            title="Waterfall", x=Axis("", categories=["Calendar", "=1+1", "<b>"]), y=Axis("Hours"),
            marks=[
                Columns(name="Time", colour=BLUE, x=[0, 1, 2], values=[10, 10, 6], base=[0, 6, 0], labels=[*"abc"]),
                Level(name="Target", y=8.5),
            ],
        ),
        Panel(
            title="Timeline", x=Axis("", dates=True), y=Axis("", (1.5, -0.5), categories=["Press", "Filler"]),
            marks=[
                Strips(name="Stop", colour=ORANGE, starts=NIGHT[:1], ends=NIGHT[1:], y=[1], notes=["Jam"]),
                Dots(name="Failure", x=NIGHT, y=[0, 0]),
                Rule(name="Midnight", x=day_numbers(date(2025, 3, 30))),
            ],
        ),
        Panel(
            title="Grid", x=Axis("S", categories=["Low", "High"]), y=Axis("O", categories=["Rare", "Often"]),
            marks=[
                Cells(name="Rows", z=np.array([[0, np.nan], [0.5, 1]]), texts=[["1", ""], ["2", "3"]], limits=(0, 1))
            ],
        ),
        Panel(
            title="Diagram", x=Axis("", (0, 10), hidden=True), y=Axis("", (0, 4), hidden=True),
            marks=[
                Line(name="Spine", x=[0, 7], y=[2, 2], legend=False),
                Label(name="$5 and $6\n<b>", x=7.1, y=2, align="left", boxed=True, colour=BLUE),
            ],
        ),
    ],
)  # fmt: skip


def test_the_csv_has_names_dates_and_lengths():
    rows = [(r[1], r[3], r[5], r[6]) for r in csv.reader(io.StringIO(charts.to_file(EVERY, "csv").decode("utf-8-sig")))]
    assert ("Time", "'=1+1", "4", "b") in rows
    assert ("Stop", "2025-03-30 06:30", "Filler", "to Jam") in rows
    assert ("Midnight", "2025-03-30", "", "") in rows
    assert ("Rows", "High", "Often", "3") in rows


def test_the_screen_gets_local_times_and_no_markup():
    figure = json.loads(charts.to_plotly_json(EVERY))
    stop = figure["data"][1]
    assert (stop["base"], stop["x"]) == (["2025-03-29T22:00:00"], [pytest.approx(8.5 * 3_600_000)])
    assert figure["layout"]["xaxis"]["ticktext"][2] == "&lt;b&gt;"
    assert figure["layout"]["annotations"][-1]["text"] == "$5 and $6<br>&lt;b&gt;"


def test_the_image_has_every_word():
    drawing = charts.to_file(EVERY, "svg").decode()
    assert [word for word in ("Filler", "Often", "$5 and $6", "Target", "2025-Mar-30") if word not in drawing] == []


def counted(most, limits=None):
    columns = Columns(name="Failures", x=[1, 2], values=[1, most])
    return Panel(title="", x=Axis("Day"), y=Axis("Failures", limits, counts=True), marks=[columns])


@pytest.mark.parametrize("panel", [counted(1), counted(3, (0, 3.2)), counted(19)])
def test_counts_are_ticked_at_whole_numbers_in_files(panel):
    axes = Figure().subplots()
    draw_panel(axes, panel, 1, 9, [])
    assert all(tick.is_integer() for tick in axes.get_yticks())
    assert scale_for(panel.y, [panel.marks[0].values]).step >= 1


@pytest.mark.parametrize(("panel", "step"), [(counted(1), 1), (counted(3, (0, 3.2)), 1), (counted(500), None)])
def test_few_counts_are_ticked_at_whole_numbers_on_screen(panel, step):
    layout = json.loads(charts.to_plotly_json(Chart(title="", panels=[panel])))["layout"]
    assert layout["yaxis"].get("dtick") == step
    assert "dtick" not in layout["xaxis"]


@pytest.mark.parametrize("value", [0.9996, 0.999987, 99.96])
def test_hover_does_not_round_nearly_certain_to_certain(value):
    line = Line(name="Works", x=[2, 3], y=[0.5, value])
    chart = Chart(title="", panels=[Panel(title="", x=Axis("Age"), y=Axis("Chance"), marks=[line])])
    usual, nearly = json.loads(charts.to_plotly_json(chart))["data"][0]["hovertemplate"]
    assert "Chance: %{y:,.3~r}" in usual
    assert f"Chance: {value}<" in nearly
