"""Charts as PNG and SVG, drawn by matplotlib so that the server needs no browser."""

import io
import logging
import re
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from math import ceil
from typing import Any, Literal

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.font_manager import FontEntry, findfont, findSystemFonts, fontManager, get_font
from matplotlib.ft2font import FT2Font
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patches import Polygon

from forewarn.charts._bars import name_room, repeats_names, short_names
from forewarn.charts._colours import INK
from forewarn.charts._description import Chart
from forewarn.charts._image_marks import WIDER, draw_card, draw_panel, legend_entry, make_room, row_names, wrapped
from forewarn.charts._marks import Arrow, Card
from forewarn.charts.office_text import width as text_width

_FAINT = "#5B6570"
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # "$100 or $200" is not a formula
    "font.size": 10,
    "text.color": INK,
    "axes.labelcolor": _FAINT,
    "axes.edgecolor": "#B8BFC7",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "xtick.color": _FAINT,
    "ytick.color": _FAINT,
    "grid.color": "#E6E9ED",
    "svg.hashsalt": "forewarn",
}
_FONT = "DejaVu Sans"  # comes with matplotlib
_CHINESE_FONT = "Noto Sans CJK SC"  # as in pdf.typ; its sister fonts give the same letters other regions' shapes
_WIDTH = 10.0  # inches
_PRINT_WIDTH = 8.6  # on A4 this makes the axes' text 8 points
_LEGEND_ROOM = 48  # ems for one entry
_MOST_PIXELS = 6000  # along a side
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_DRAWING = threading.Lock()  # matplotlib's settings are global, and users share the process
# Many system fonts have no bold, and nothing can be done about that.
logging.getLogger("matplotlib.font_manager").addFilter(lambda record: "font weight" not in str(record.msg))

ImageKind = Literal["png", "svg"]


@dataclass(frozen=True)
class Plate:
    """A chart for a document, which sets the title, subtitle and note itself."""

    svg: str
    width: float  # in inches, as drawn
    height: float


def to_image(chart: Chart, kind: ImageKind) -> bytes:
    return to_images(chart, [kind])[0]


def to_images(chart: Chart, kinds: Sequence[ImageKind]) -> list[bytes]:
    """Laid out once for all the kinds."""
    with _drawing(chart):
        size = chart.panels[0].diagram_size
        page = _diagram(chart, *size) if size else _figure(chart)
        return [_saved(page, kind, chart.title) for kind in kinds]


def to_plate(chart: Chart, *, tall: bool = False, inches: tuple[float, float] | None = None) -> Plate:
    """`tall` suits a chart that leads a page. `inches` is the width and the panels' height of one with a set place."""
    bare = replace(chart, title="", subtitle="", note="")
    # A reader of SVG may garble text that mixes fonts, so such a chart keeps its letters as outlines.
    with _drawing(chart), mpl.rc_context({"svg.fonttype": "path" if _lacking(bare) else "none"}):
        size = chart.panels[0].diagram_size
        if size:
            page = _diagram(bare, *size)
        elif all(panel.x.hidden and panel.y.hidden for panel in chart.panels):
            page = _figure(bare)  # its words were placed for the full width
        elif inches:
            page = _figure(replace(bare, height=round(100 * inches[1])), inches[0])
        else:
            page = _figure(bare, _PRINT_WIDTH, lone=4.3 if tall else 2.9, stacked=2.3)
        width, height = page.get_size_inches()
        return Plate(_saved(page, "svg", chart.title).decode(), float(width), float(height))


@contextmanager
def _drawing(chart: Chart) -> Iterator[None]:
    with _DRAWING, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        with mpl.rc_context(_STYLE | {"font.family": [_FONT, *_fonts_with(_lacking(chart))]}):
            yield


def _lacking(chart: Chart) -> str:
    """The chart's letters that our font does not have, such as Chinese."""
    own = get_font(findfont(_FONT))
    marks = [mark for panel in chart.panels for mark in panel.marks]
    axes = [axis for panel in chart.panels for axis in (panel.x, panel.y)]
    parts = [chart, *chart.panels, *axes, *marks]
    letters: set[str] = set()
    for value in (value for part in parts for value in vars(part).values()):
        if isinstance(value, str):
            letters.update(value)
        elif isinstance(value, list | tuple) and value and isinstance(value[0], str):
            letters.update(*value)
    return "".join(sorted(each for each in letters - {"\n"} if not own.get_char_index(ord(each))))


@lru_cache(maxsize=64)
def _fonts_with(letters: str) -> list[str]:
    """System fonts that have these letters between them."""
    if not letters:
        return []
    _add_new_fonts()
    names = []
    for font in sorted(fontManager.ttflist, key=_preference):
        if letters and font.weight == 400 and not font.name.startswith("Last Resort"):
            with suppress(OSError, RuntimeError):  # removed since it was listed, or unreadable
                face = FT2Font(font.fname, face_index=font.index)
                left = "".join(each for each in letters if not face.get_char_index(ord(each)))
                if face.scalable and left != letters:
                    names.append(font.name)
                    letters = left
    return names


def _preference(font: FontEntry) -> tuple[bool, bool, str]:
    return font.name != _CHINESE_FONT, "Sans" not in font.name, font.name


@cache
def _add_new_fonts() -> None:
    """Matplotlib lists the system's fonts once and keeps the list on disk, so it misses any installed later."""
    known = {font.fname for font in fontManager.ttflist}
    for file in sorted(set(findSystemFonts()) - known):
        with suppress(Exception):  # a damaged font can raise anything, and must not cost the chart
            fontManager.addfont(file)


def _saved(page: Figure, kind: ImageKind, title: str) -> bytes:
    content = io.BytesIO()
    metadata: dict[str, str | None] = {"Title": title}
    if kind == "svg":
        metadata["Date"] = None
    dpi = min(200, _MOST_PIXELS / max(page.get_size_inches()))
    page.savefig(content, format=kind, dpi=dpi, facecolor="white", metadata=metadata)
    return _NOT_XML.sub(b" ", content.getvalue()) if kind == "svg" else content.getvalue()


def _figure(chart: Chart, width: float = _WIDTH, lone: float = 4.4, stacked: float = 2.8) -> Figure:
    """A row of panels is `lone` inches high, or `stacked` when there are several."""
    rows, columns = chart.grid
    title, subtitle, note = _words(chart, width)
    # In inches.
    title_height = 0.2 + 0.29 * len(title.splitlines()) if title else 0
    head = title_height + 0.21 * len(subtitle.splitlines()) + 0.08
    note_height = 0.1 + 0.16 * len(note.splitlines()) if title or note else 0
    names = short_names([mark.name for mark in chart.legend], _LEGEND_ROOM)
    widths = [0.6 + text_width(name, 9.5 * WIDER) / 72 for name in names]
    legend_columns = max(1, len(widths) if sum(widths) < width else int(width / max(widths)))
    legend_rows = ceil(len(names) / legend_columns)
    foot = note_height + 0.24 * legend_rows + 0.07
    named = [row_names(panel, name_room(chart)) for panel in chart.panels]
    usual = lone if rows == 1 else stacked
    row_height = max(_height_for(each, usual) for each in named)
    height = head + foot + (chart.height / 100 if chart.height else row_height * rows)

    page = Figure(figsize=(width, height))
    page.text(0.02, 1 - 0.18 / height, title, size=15, weight="bold", va="top")
    page.text(0.02, 1 - title_height / height, subtitle, size=11, color=_FAINT, va="top")
    page.text(0.02, 0.1 / height, note, size=8, color=_FAINT, va="bottom")
    side = 0.015 if title else 0
    room = (side, foot / height, 0.995 - 2 * side, 1 - (head + foot) / height)
    layout = ConstrainedLayoutEngine(rect=room, hspace=0.07, wspace=0.05)
    page.set_layout_engine(layout)
    grid = page.add_gridspec(rows, columns)
    drawn = [(page.add_subplot(grid[index]), panel) for index, panel in enumerate(chart.panels)]
    wide = _panel_width(chart, width, named)
    for index, (axes, panel) in enumerate(drawn):
        draw_panel(axes, panel, columns * _WIDTH / width, wide, named[index])
        if repeats_names(chart, index):
            axes.tick_params(labelleft=False)
    # Lay out first, or each save draws everything twice.
    layout.execute(page)
    page.set_layout_engine(None)
    for axes, panel in drawn:
        make_room(axes, panel)
    if names:
        page.legend(
            list(map(legend_entry, chart.legend)),
            names,
            ncols=legend_columns,
            columnspacing=1.5,
            loc="lower center",
            bbox_to_anchor=(0.5, (note_height - 0.05) / height),
            frameon=False,
            fontsize=9.5,
        )
    return page


def _words(chart: Chart, width: float) -> tuple[str, str, str]:
    """The title, subtitle and note, wrapped for a page this many inches wide."""
    room = width - 0.4
    return wrapped(chart.title, room, 15, bold=True), wrapped(chart.subtitle, room, 11), wrapped(chart.note, room, 8)


def _panel_width(chart: Chart, width: float, named: Sequence[Sequence[str]]) -> float:
    """In inches: what the names, or the numbers, beside the panels leave for each."""
    columns = chart.grid[1]
    beside = [0.2] * columns
    for index, names in enumerate(named):
        if not repeats_names(chart, index):
            longest = max((text_width(name, 10 * WIDER) / 72 for name in names), default=0.6)
            beside[index % columns] = max(beside[index % columns], longest + 0.2)
    return max(1.0, (width - 0.3 - sum(beside)) / columns)


def _height_for(names: Sequence[str], usual: float) -> float:
    """In inches: many bars need more than is usual, and a few need less."""
    if not names:
        return usual
    folded = any("\n" in name for name in names)
    needed = 0.9 + (0.36 if folded else 0.2) * len(names)
    roomy = min(usual, 1.1 + 0.42 * len(names))
    return min(30, max(needed, roomy))


def _diagram(chart: Chart, wide: float, tall: float) -> Figure:
    """The page grows with the diagram, so that its text stays readable."""
    title, subtitle, note = _words(chart, 7.2)
    # In inches.
    pixel = 1 / 75
    title_height = 0.2 + 0.29 * len(title.splitlines())
    head = title_height + 0.21 * len(subtitle.splitlines()) + 0.15
    foot = 0.25 + 0.16 * len(note.splitlines())
    width, height = max(7.2, wide * pixel + 0.4), head + tall * pixel + foot
    if not title:
        width, height, foot = wide * pixel, tall * pixel, 0
    page = Figure(figsize=(width, height))
    page.text(0.2 / width, 1 - 0.18 / height, title, size=15, weight="bold", va="top")
    page.text(0.2 / width, 1 - title_height / height, subtitle, size=11, color=_FAINT, va="top")
    page.text(0.2 / width, 0.1 / height, note, size=8, color=_FAINT, va="bottom")
    share = wide * pixel / width
    axes = page.add_axes(((1 - share) / 2, foot / height, share, tall * pixel / height), xlim=(0, wide), ylim=(tall, 0))
    axes.set_axis_off()
    for mark in chart.panels[0].marks:
        if isinstance(mark, Arrow):
            axes.plot(mark.x, mark.y, color=mark.colour, linewidth=1, zorder=0)
            axes.add_artist(Polygon(mark.head, color=mark.colour, linewidth=0))
        elif isinstance(mark, Card):
            draw_card(axes, mark)
    return page
