"""What can be drawn on a panel, described once for every renderer. All text is plain text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from forewarn.charts._colours import GREY, INK

Numbers = Sequence[float] | NDArray[np.float64]
Dash = Literal["solid", "dash", "dot", "dashdot"]


@dataclass(frozen=True, kw_only=True)
class Mark:
    """Marks that share a name share one legend entry; `legend=False` gives none."""

    name: str
    colour: str = GREY
    legend: bool = True


@dataclass(frozen=True, kw_only=True)
class Line(Mark):
    x: Numbers
    y: Numbers
    dash: Dash = "solid"
    width: float = 2.5
    notes: Sequence[str] = ()  # one for each point, shown on hover and in the CSV


@dataclass(frozen=True, kw_only=True)
class Ribbon(Mark):
    x: Numbers
    low: Numbers
    high: Numbers


@dataclass(frozen=True, kw_only=True)
class Span(Mark):
    """A shaded stretch of the x axis."""

    start: float
    end: float


@dataclass(frozen=True, kw_only=True)
class Rule(Mark):
    """A vertical line."""

    x: float
    dash: Dash = "dash"


@dataclass(frozen=True, kw_only=True)
class Level(Mark):
    """A horizontal line."""

    y: float
    dash: Dash = "dash"


@dataclass(frozen=True, kw_only=True)
class Dots(Mark):
    x: Numbers
    y: Numbers
    notes: Sequence[str] = ()
    shape: Literal["circle", "ring", "diamond"] = "circle"
    size: float = 7  # in pixels


@dataclass(frozen=True, kw_only=True)
class Columns(Mark):
    """Upright bars from `base` to each value. A base for each makes a stack or a waterfall."""

    x: Numbers
    values: Numbers
    base: float | Numbers = 0.0
    width: float = 0.7  # in the x axis's units
    labels: Sequence[str] = ()
    notes: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Strips(Mark):
    """Stretches of the x axis, each at its own height: a timeline."""

    starts: Numbers
    ends: Numbers
    y: Numbers
    thickness: float = 0.6
    notes: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Cells(Mark):
    """A grid on two axes of categories, shaded by `z` (a row for each y; NaN is blank), with text in each cell."""

    z: NDArray[np.float64]
    texts: Sequence[Sequence[str]]
    limits: tuple[float, float]  # the values of the lightest and darkest shade
    legend: bool = False

    def written(self) -> Iterator[tuple[int, int, str, str]]:
        """The x, y, text and readable ink of each cell that has text."""
        low, high = self.limits
        for y, row in enumerate(self.texts):
            for x, text in enumerate(row):
                if text:
                    depth = (self.z[y, x] - low) / (high - low or 1)
                    yield x, y, text, _ink_on(depth)


def _ink_on(depth: float) -> str:
    """For a cell shaded from 0, the lightest, to 1. NaN is a blank cell."""
    if np.isnan(depth):
        return GREY
    return "#FFFFFF" if depth > 0.65 else INK


@dataclass(frozen=True, kw_only=True)
class Label(Mark):
    """Text at a place, in the page's ink. The name is the text, and may have line breaks."""

    x: float
    y: float
    align: Literal["left", "center", "right"] = "center"  # which end of the text is at x
    size: float = 12  # in pixels
    bold: bool = False
    boxed: bool = False  # outlined in the mark's colour
    legend: bool = False


@dataclass(frozen=True, kw_only=True)
class Point(Mark):
    x: float
    y: float
    label: str = ""
    label_below: bool = False
    shape: Literal["circle", "ring", "diamond"] = "circle"


@dataclass(frozen=True, kw_only=True)
class Bars(Mark):
    """Horizontal bars from `base` to each value, the first on top."""

    categories: Sequence[str]
    values: Numbers
    base: float = 0.0
    labels: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Heatmap(Mark):
    """`z` has a row for each y; NaN is left blank. The name titles the colour scale."""

    x: Numbers
    y: Numbers
    z: NDArray[np.float64]


@dataclass(frozen=True, kw_only=True)
class Card(Mark):
    """A box in a diagram: the name, then a bar from 0 to 1 for each row. In pixels, with y running down."""

    HEAD: ClassVar[int] = 22
    ROW: ClassVar[int] = 18

    x: float
    y: float
    width: float
    rows: Sequence[str]
    shares: Sequence[float | None]
    labels: Sequence[str]
    tag: str = ""  # a word beside the name

    @classmethod
    def height_for(cls, rows: int) -> int:
        return cls.HEAD + rows * cls.ROW + 3


@dataclass(frozen=True, kw_only=True)
class Arrow(Mark):
    """A path between cards."""

    ends: tuple[str, str]  # the names of the cards
    x: Sequence[float]
    y: Sequence[float]

    @property
    def head(self) -> list[tuple[float, float]]:
        x, y = self.x[-1], self.y[-1]
        angle = np.arctan2(y - self.y[-2], x - self.x[-2])
        cos, sin = float(np.cos(angle)), float(np.sin(angle))
        back_x, back_y = x - 8 * cos, y - 8 * sin
        return [(x, y), (back_x + 3.5 * sin, back_y - 3.5 * cos), (back_x - 3.5 * sin, back_y + 3.5 * cos)]


SOLID = (Bars, Columns, Strips)
