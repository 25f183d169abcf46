import json
from dataclasses import asdict

import numpy as np
import pytest

from forewarn.charts import _marks as marks
from forewarn.charts import dump_chart, load_chart
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.errors import InputError

X, Z = [0.0, 1.0], np.array([[1.0, np.nan], [3.0, 4.0]])
MARKS = [
    marks.Line(name="=1+1 Насос", x=np.array(X), y=[np.nan, 1 / 3], notes=("a", "b"), dash="dot"),
    marks.Ribbon(name="r", x=X, low=X, high=[2, np.inf]),
    marks.Span(name="s", start=np.float64(1), end=2),
    marks.Rule(name="r", x=np.int64(1)),
    marks.Level(name="l", y=2),
    marks.Dots(name="d", x=range(2), y=X, shape="ring"),
    marks.Columns(name="c", x=X, values=X, base=X, labels=["a", "b"]),
    marks.Columns(name="c", x=X, values=X, base=0.5),
    marks.Strips(name="s", starts=[1, 2, 3], ends=[2, 3, 4], y=[0, 0, 1]),
    marks.Cells(name="c", z=Z, texts=[["a", ""], ["c", "d"]], limits=(0, 4)),
    marks.Label(name="two\nlines", x=0, y=1, boxed=True),
    marks.Point(name="p", x=0, y=1, label="<b>"),
    marks.Bars(name="b", categories=["a", "b"], values=X),
    marks.Heatmap(name="h", x=X, y=X, z=Z),
    marks.Card(name="c", x=0, y=0, width=90, rows=["a", "b"], shares=[0.2, None], labels=["20%", ""]),
    marks.Arrow(name="a", ends=("a", "b"), x=[0, 1, 2], y=[0, 1, 2]),
]


def chart_of(mark):
    axes = {"x": Axis("x", (0, 2), dates=True), "y": Axis("y", categories=["a", "b"])}
    return Chart(title="é $5 and $6", note="n", height=300, panels=[Panel(title="p", marks=[mark], **axes)])


def test_every_kind_of_mark_is_covered():
    assert {type(mark) for mark in MARKS} == set(marks.Mark.__subclasses__())


@pytest.mark.parametrize("mark", MARKS, ids=lambda mark: type(mark).__name__)
def test_round_trip(mark):
    back = load_chart(dump_chart(chart_of(mark)))
    assert type(back.panels[0].marks[0]) is type(mark)
    np.testing.assert_equal(asdict(back), asdict(chart_of(mark)))


@pytest.mark.parametrize(
    "damage",
    [{"kind": "Pie"}, {"y": [1]}, {"y": "ab"}, {"y": [[1], [2]]}, {"dash": "wavy"}, {"colour": '"><'}, {"extra": 1}],
)
def test_a_damaged_mark_is_refused(damage):
    stored = json.loads(dump_chart(chart_of(MARKS[0])))
    stored["panels"][0]["marks"][0] |= damage
    with pytest.raises(InputError, match="damaged"):
        load_chart(json.dumps(stored))


@pytest.mark.parametrize("text", ["", "[]", "null", '{"title": "t"}', '{"title": "t", "panels": []}', '{"title'])
def test_what_is_no_chart_is_refused(text):
    with pytest.raises(InputError, match="damaged"):
        load_chart(text)
