"""A chart described once, for every renderer. All text is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from forewarn.charts._colours import GREY
from forewarn.charts._marks import Card, Heatmap, Mark, Point, Rule


@dataclass(frozen=True)
class Axis:
    """Limits given high to low reverse it."""

    title: str
    limits: tuple[float, float] | None = None
    log: bool = False
    categories: Sequence[str] = ()  # names for the positions 0, 1, 2...
    dates: bool = False  # x only; values are days since 1970, as `day_numbers` gives them
    counts: bool = False  # so it is ticked only at whole numbers
    hidden: bool = False  # for a diagram
    weibull: bool = False  # y only, with limits; values are the percent failed, spaced so that a Weibull is straight

    def words(self, value: float) -> float | str:
        """A position as a person would write it."""
        if self.dates:
            return str(moments([value])[0]).replace("T", " ").removesuffix(":00").removesuffix(" 00:00")
        named = float(value).is_integer() and 0 <= value < len(self.categories)
        return self.categories[int(value)] if named else value


def weibull_heights(percents: ArrayLike) -> NDArray[np.float64]:
    shares = np.clip(np.asarray(percents, dtype=float) / 100, 1e-15, 1 - 1e-15)
    return np.asarray(np.log(-np.log1p(-shares)))


def weibull_percents(heights: ArrayLike) -> NDArray[np.float64]:
    return np.asarray(-100 * np.expm1(-np.exp(np.minimum(heights, 5))))


WEIBULL_TICKS = (1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 1, 3, 10, 30, 63.2, 90, 99.9)


def day_numbers(times: ArrayLike) -> NDArray[np.float64]:
    """Dates or local times as positions on an axis of dates."""
    return np.asarray(times, dtype="datetime64[s]").astype(np.float64) / 86_400


def moments(days: ArrayLike) -> NDArray[np.datetime64]:
    return np.asarray(np.round(np.asarray(days, dtype=float) * 86_400), dtype=np.int64).astype("datetime64[s]")


@dataclass(frozen=True, kw_only=True)
class Panel:
    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]

    @property
    def diagram_size(self) -> tuple[float, float] | None:
        """Width and height in pixels, if the panel is a diagram of cards and has no axes."""
        if self.x.limits and self.y.limits and any(isinstance(mark, Card) for mark in self.marks):
            return max(self.x.limits), max(self.y.limits)
        return None

    def label_side(self, point: Point) -> Literal["left", "centre", "right"]:
        """Which way a point's label should lean to stay inside the panel, and clear of a line through the point."""
        if self.x.limits is None:
            return "centre"
        low, high, x = (np.log(value) if self.x.log else value for value in (*self.x.limits, point.x))
        along = (x - low) / (high - low)
        if any(isinstance(mark, Rule) and mark.x == point.x for mark in self.marks):
            return "right" if along < 0.55 else "left"
        if along < 0.12:
            return "right"
        return "left" if along > 0.88 else "centre"


@dataclass(frozen=True, kw_only=True)
class Chart:
    """The title, subtitle and note appear in files; on screen the page says them."""

    title: str
    subtitle: str = ""
    note: str = ""
    panels: Sequence[Panel]
    height: int | None = None  # of the panels in a file, in pixels at a width of 1,000
    across: int = 2  # the most panels side by side

    @property
    def grid(self) -> tuple[int, int]:
        """Rows and columns."""
        columns = min(len(self.panels), self.across)
        return -(-len(self.panels) // columns), columns

    @property
    def legend(self) -> list[Mark]:
        """A mark for each entry: grey where marks of that name differ in colour."""
        entries: dict[str, Mark] = {}
        for mark in (mark for panel in self.panels for mark in panel.marks):
            if mark.legend and not isinstance(mark, Heatmap):
                first = entries.setdefault(mark.name, mark)
                if first.colour != mark.colour:
                    entries[mark.name] = type(first)(**{**vars(first), "colour": GREY})
        return list(entries.values())
