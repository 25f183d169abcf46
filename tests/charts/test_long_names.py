"""Long names stay on the picture, leave room for the bars, and can still be told apart."""

import io
import json

import numpy as np
import pytest
from PIL import Image

from forewarn import charts
from forewarn.charts._bars import short_names
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars, Columns, Strips

LONG = "Cooling water circulation pump number {} at the north boiler house, drive end bearing and mechanical seal"
NAMES = [LONG.format(1), LONG.format(2), LONG.format(3).upper(), "W" * 120]
RED, ROWS, ONES = "#FF0000", [0, 1, 2, 3], [1, 1, 1, 1]


def panel(mark, x=(), y=()):
    return Panel(title=NAMES[2], x=Axis(NAMES[0], categories=x), y=Axis("", categories=y), marks=[mark])


def bars(names):
    return panel(Bars(name=NAMES[3], colour=RED, categories=names, values=ONES))


@pytest.mark.parametrize(
    "panels",
    [
        [bars(NAMES)],
        [bars(NAMES), bars(NAMES[::-1])],
        [bars(NAMES), panel(Columns(name="Total", colour=RED, x=ROWS, values=ONES))],
        [panel(Strips(name="Stops", colour=RED, starts=[0] * 4, ends=ONES, y=ROWS), y=NAMES)],
        [panel(Columns(name=NAMES[2], colour=RED, x=ROWS, values=ONES), x=NAMES)],
    ],
)
def test_nothing_runs_off_the_picture_and_the_bars_keep_their_room(panels):
    chart = Chart(title=NAMES[2], subtitle=NAMES[3], note=NAMES[3] * 2, panels=panels)
    pixels = np.asarray(Image.open(io.BytesIO(charts.to_file(chart, "png"))).convert("RGB"))
    assert (pixels[:, [0, -1]] == 255).all()
    assert (pixels[[0, -1]] == 255).all()
    is_bar = (pixels == (255, 0, 0)).all(axis=2)
    assert is_bar.mean(axis=1).max() > 0.4


def test_names_that_differ_only_in_the_middle_still_differ():
    first, second, short = short_names([LONG.format(17), LONG.format(18), "Pump"])
    assert ("17" in first, "18" in second, short) == (True, True, "Pump")
    assert max(len(first), len(second)) < 50


def test_on_screen_the_ticks_are_short_and_the_bars_keep_their_names():
    figure = json.loads(charts.to_plotly_json(Chart(title="", panels=[bars(NAMES)])))
    assert figure["data"][0]["y"] == figure["layout"]["yaxis"]["tickvals"] == NAMES
    assert max(map(len, figure["layout"]["yaxis"]["ticktext"])) < 50
