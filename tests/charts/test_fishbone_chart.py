from itertools import combinations

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.path import Path

from forewarn.charts import to_file, to_plotly_json
from forewarn.charts._image import _STYLE, _figure
from forewarn.charts._marks import Label
from forewarn.charts.fishbone import fishbone_chart
from forewarn.risk.fmea import Fishbone, example_worksheet
from forewarn.risk.fmea._fishbone import Branch, fishbones_of

MILL = fishbones_of(example_worksheet().rows)


def synthetic(bones):
    rng = np.random.default_rng(bones)

    def words(most):
        return " ".join(rng.choice(["worn", "MAIN", "bearing", "of", "Hydraulikpumpengehäuse"], rng.integers(1, most)))

    branches = [
        Branch(category, cause, words(5) if rng.random() < 0.5 else "")
        for category in (f"{words(4)} {number}" for number in range(bones))
        for cause in (words(7) for _ in range(rng.integers(1, 3)))
        for _ in range(2)
    ]
    return Fishbone(name=f"{bones} bones: {words(5)}").with_branches(branches)


def texts(chart):
    return [" ".join(mark.name.split()) for mark in chart.panels[0].marks if isinstance(mark, Label)]


@pytest.mark.parametrize("fishbone", [*MILL, *map(synthetic, (1, 4, 6, 8, 17))], ids=lambda each: each.name[:12])
def test_as_rendered_no_text_touches_other_text_or_a_line(fishbone):
    with mpl.rc_context(_STYLE):
        page = _figure(fishbone_chart(fishbone))
        FigureCanvasAgg(page).draw()
        (axes,) = page.axes
        boxes = [(each.get_text(), each.get_window_extent()) for each in axes.texts]
    assert [(a, b) for (a, first), (b, second) in combinations(boxes, 2) if first.overlaps(second)] == []
    lines = [Path(axes.transData.transform(line.get_xydata())) for line in axes.lines]
    assert [text for text, box in boxes if any(line.intersects_bbox(box, filled=False) for line in lines)] == []
    assert all(page.bbox.contains(*corner) for _, box in boxes for corner in box.corners())


def test_every_word_of_the_paper_mill_is_drawn():
    for fishbone in MILL:
        expected = [
            fishbone.name,
            *(bone.category for bone in fishbone.bones),
            *(each.cause for each in fishbone.leaves),
        ]
        drawn = texts(fishbone_chart(fishbone))
        assert sorted(each.replace(" ", "") for each in drawn) == sorted(each.replace(" ", "") for each in expected)


def test_causes_that_do_not_fit_are_counted():
    chart = fishbone_chart(Fishbone(name="Many").with_branches(Branch("Man", f"Cause {n}") for n in range(30)))
    assert len(texts(chart)) == 2 + 24
    assert "no room for 6 of the causes" in chart.note


def test_a_fish_with_no_bones_and_markup_for_a_name():
    chart = fishbone_chart(Fishbone(name="$5<b>$6", bones=()))
    assert "<b>$6" not in to_plotly_json(chart)
    assert b"$5<b>$6" in to_file(chart, "csv")
    assert to_file(chart, "png").startswith(b"\x89PNG")
