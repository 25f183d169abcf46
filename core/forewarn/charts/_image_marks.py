"""Panels and their marks, drawn on matplotlib's axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from forewarn.charts._bars import bar_names, short_names
from forewarn.charts._colours import HEAT, SCALE
from forewarn.charts._description import WEIBULL_TICKS, Panel, weibull_heights, weibull_percents
from forewarn.charts._marks import (
    SOLID,
    Bars,
    Card,
    Cells,
    Columns,
    Dots,
    Heatmap,
    Label,
    Level,
    Line,
    Mark,
    Point,
    Ribbon,
    Rule,
    Span,
    Strips,
)
from forewarn.charts.office_text import lines
from forewarn.units import figure

WIDER = 1.12  # our font against Arial, whose letters `office_text` measures
_SLANTED_ROOM = 13  # ems for a name under a column
_DASHES: dict[str, Any] = {"solid": "-", "dash": "--", "dot": ":", "dashdot": "-."}


def wrapped(text: str, inches: float, size: float, *, bold: bool = False) -> str:
    """By the width of its letters: capitals and Chinese take up to twice the room."""
    wider = 1.2 if bold else WIDER
    return "\n".join(line.rstrip() for line in lines(text, 72 * inches, wider * size, bold))


def _caption(text: str, inches: float, size: float) -> str:
    """On three lines at most, so that it leaves room for the panel."""
    return short_names([text], 72 * inches / (WIDER * size), most_lines=3)[0]


def draw_card(axes: Axes, card: Card) -> None:
    def write(left: str, right: str, y: float, weight: str) -> None:
        room = int((card.width - 10 - 6 * len(right)) / 6.4)
        left = left if len(left) <= room else f"{left[: room - 1]}…"
        axes.text(card.x + 6, y, left, size=9.5, va="center_baseline", weight=weight)
        axes.text(card.x + card.width - 6, y, right, size=9, va="center_baseline", ha="right")

    size = card.width, card.height_for(len(card.rows))
    axes.add_artist(Rectangle((card.x, card.y), *size, facecolor="white", edgecolor=card.colour, linewidth=1.2))
    write(card.name, card.tag, card.y + card.HEAD / 2, "bold")
    for place, (row, share, label) in enumerate(zip(card.rows, card.shares, card.labels, strict=True)):
        top = card.y + card.HEAD + place * card.ROW
        for length, alpha in ((1.0, 0.07), (share or 0.0, 0.33)):
            bar = (card.width - 6) * length, card.ROW - 2
            axes.add_artist(Rectangle((card.x + 3, top + 1), *bar, color=card.colour, alpha=alpha, linewidth=0))
        write(row, label, top + card.ROW / 2, "normal")


def row_names(panel: Panel, room: float) -> list[str]:
    """Within `room` ems."""
    return short_names(bar_names(panel) or panel.y.categories, room, most_lines=2)


def draw_panel(axes: Axes, panel: Panel, across: float, wide: float, rows: Sequence[str]) -> None:
    """`across` is how many such panels would fit side by side in ten inches; this one gets about `wide` inches."""
    # With its height given, matplotlib does not measure every tick to place the title.
    axes.set_title(_caption(panel.title, wide, 13), loc="left", y=1, size=11, weight="bold")  # as wide as 13 plain
    axes.set(xscale="log" if panel.x.log else "linear", yscale="log" if panel.y.log else "linear")
    if panel.y.weibull:
        axes.set_yscale("function", functions=(weibull_heights, weibull_percents))
        axes.set_yticks(WEIBULL_TICKS)
    for side, axis in ((axes.xaxis, panel.x), (axes.yaxis, panel.y)):
        side.set_label_text(_caption(axis.title, wide if axis is panel.x else 2.9, 10))
        side.set_major_formatter(FuncFormatter(lambda value, _: figure(value, 8)))
        side.set_minor_formatter(NullFormatter())
        if axis.log and axis.limits and axis.limits[1] / axis.limits[0] < 2000:
            side.set_major_locator(LogLocator(subs=(1, 2, 5)))
        if axis.counts and not axis.log:
            side.set_major_locator(MaxNLocator("auto", steps=(1, 2, 5, 10), integer=True, min_n_ticks=1))
        if axis.dates:
            dates = AutoDateLocator(minticks=3, maxticks=max(5, int(14 / across)))  # type: ignore[no-untyped-call]
            side.set_major_locator(dates)
            side.set_major_formatter(ConciseDateFormatter(dates))  # type: ignore[no-untyped-call]
        side.set_visible(not axis.hidden)
    if rows:
        axes.set_yticks(range(len(rows)), rows)
    if panel.x.categories:
        _name_columns(axes, panel.x.categories, across)
    axes.spines["bottom"].set_visible(not panel.x.hidden)
    axes.spines["left"].set_visible(not panel.y.hidden)
    axes.yaxis.grid(not panel.y.categories)
    for mark in panel.marks:
        _draw_mark(axes, mark, panel)
    if panel.x.limits:
        axes.set_xlim(panel.x.limits)
    if panel.y.limits:
        axes.set_ylim(panel.y.limits)


def _name_columns(axes: Axes, names: Sequence[str], across: float) -> None:
    longest = max(len(line) for name in names for line in name.split("\n"))
    if longest * len(names) > 110 / across:
        names = short_names(names, _SLANTED_ROOM)
        axes.tick_params("x", labelrotation=35, labelrotation_mode="xtick", labelsize=9)
    axes.set_xticks(range(len(names)), names)


def _draw_mark(axes: Axes, mark: Mark, panel: Panel) -> None:
    match mark:
        case Line():
            axes.plot(mark.x, mark.y, color=mark.colour, linestyle=_DASHES[mark.dash], linewidth=0.8 * mark.width)
        case Ribbon():
            axes.fill_between(mark.x, mark.low, mark.high, color=mark.colour, alpha=0.22, linewidth=0)
        case Span():
            axes.axvspan(mark.start, mark.end, color=mark.colour, alpha=0.13, linewidth=0)
        case Rule():
            axes.axvline(mark.x, color=mark.colour, linestyle=_DASHES[mark.dash], linewidth=1.2)
        case Level():
            axes.axhline(mark.y, color=mark.colour, linestyle=_DASHES[mark.dash], linewidth=1.2)
        case Dots():
            axes.plot(mark.x, mark.y, **_marker(mark, 0.75 * mark.size), alpha=0.85)
        case Columns():
            lengths = np.nan_to_num(np.asarray(mark.values, dtype=float) - mark.base)
            bars = axes.bar(mark.x, lengths, mark.width, mark.base, color=mark.colour)
            if mark.labels:
                axes.bar_label(bars, list(mark.labels), padding=3, size=8.5)
        case Strips():
            low = np.subtract(mark.y, mark.thickness / 2)
            high = np.add(mark.y, mark.thickness / 2)
            corners = np.array([(mark.starts, low), (mark.ends, low), (mark.ends, high), (mark.starts, high)])
            axes.add_collection(PolyCollection(list(corners.transpose(2, 0, 1)), color=mark.colour, linewidth=0))
        case Cells():
            y, x = (np.arange(count + 1) - 0.5 for count in mark.z.shape)
            shades = LinearSegmentedColormap.from_list("heat", HEAT)
            axes.pcolormesh(x, y, mark.z, cmap=shades, clim=mark.limits, edgecolors="white", linewidth=1)
            for column, row, text, ink in mark.written():
                axes.text(column, row, text, color=ink, ha="center", va="center", size=9)
        case Label():
            points = mark.size * (0.66 if panel.x.hidden else 0.76)  # a diagram has no room to spare
            box = {"boxstyle": "square,pad=0.4", "edgecolor": mark.colour, "facecolor": f"{mark.colour}1F"}
            axes.text(
                mark.x,
                mark.y,
                mark.name,
                ha=mark.align,
                va="center",
                size=points,
                in_layout=False,
                weight="bold" if mark.bold else "normal",
                bbox=box if mark.boxed else None,
            )
        case Point():
            axes.plot(mark.x, mark.y, **_marker(mark), clip_on=False, zorder=5)
            align = {"left": "right", "centre": "center", "right": "left"}[panel.label_side(mark)]
            lift, edge = (-8, "top") if mark.label_below else (7, "bottom")
            axes.annotate(
                mark.label,
                (mark.x, mark.y),
                (0, lift),
                textcoords="offset points",
                ha=align,
                va=edge,
                weight="bold",
                zorder=6,
                path_effects=[withStroke(linewidth=3, foreground="white")],
            )
        case Bars():
            places = np.arange(len(mark.categories))
            lengths = np.nan_to_num(np.asarray(mark.values) - mark.base)
            bars = axes.barh(places, lengths, left=mark.base, color=mark.colour, height=0.7)
            if mark.labels:
                axes.bar_label(bars, list(mark.labels), padding=3, size=8.5)
            axes.set_ylim(len(places) - 0.4, -0.6)
            axes.grid(False, axis="y")
            axes.locator_params(axis="x", nbins=5)
        case Heatmap():
            mesh = axes.pcolormesh(mark.x, mark.y, np.ma.masked_invalid(mark.z), cmap=SCALE, rasterized=True)
            axes.figure.colorbar(mesh, ax=axes, label=mark.name, pad=0.02)
            axes.grid(False)


def make_room(axes: Axes, panel: Panel) -> None:
    """Once the panel's size is known, keep bars' labels inside it and its x ticks apart."""
    if panel.x.log or panel.x.dates or panel.x.categories or panel.x.hidden:
        return
    low, high = axes.get_xlim()
    if bar_names(panel) and low < high:
        ends = [text.get_window_extent().padded(4).transformed(axes.transData.inverted()) for text in axes.texts]
        over_left = 1.3 * max([0, *(low - end.x0 for end in ends)])
        over_right = 1.3 * max([0, *(end.x1 - high for end in ends)])
        axes.set_xlim(low - min(over_left, high - low), high + min(over_right, high - low))
    ticks = [tick for tick in axes.get_xticks() if min(axes.get_xlim()) <= tick <= max(axes.get_xlim())]
    letters = max((len(figure(tick, 8)) for tick in ticks), default=0)
    fit = axes.bbox.width / axes.figure.dpi / (0.085 * (letters + 1.5))
    if len(ticks) - 1 > fit:
        axes.locator_params(axis="x", nbins=max(2, int(fit)))


def _marker(point: Point | Dots, size: float = 8) -> dict[str, Any]:
    ring = point.shape == "ring"
    return {
        "marker": "D" if point.shape == "diamond" else "o",
        "markersize": size,
        "linestyle": "none",
        "markerfacecolor": "white" if ring else point.colour,
        "markeredgecolor": point.colour if ring else "white",
        "markeredgewidth": 1.8 if ring else 0.8,
    }


def legend_entry(mark: Mark) -> Artist:
    if isinstance(mark, Line | Rule | Level):
        return Line2D([], [], color=mark.colour, linestyle=_DASHES[mark.dash])
    if isinstance(mark, Point | Dots):
        return Line2D([], [], **_marker(mark))
    return Patch(color=mark.colour, alpha=1 if isinstance(mark, SOLID) else 0.25, linewidth=0)
