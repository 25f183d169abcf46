"""A panel as a native Office chart, for Excel and PowerPoint alike. None means that Office has no such chart."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from forewarn.charts._description import Axis, Chart, Panel, moments
from forewarn.charts._files import to_file
from forewarn.charts._marks import Bars, Columns, Dots, Label, Level, Line, Mark, Point, Ribbon, Rule, Span, Strips
from forewarn.charts.office_scatter import drawn, scatter
from forewarn.charts.office_series import Native, Series, scale_for
from forewarn.units import day_name, figure

__all__ = ["Native", "native", "natives", "picture"]

_MOST_SERIES = 255  # Office's limit
_MOST_SLOTS = 1000


def natives(chart: Chart) -> list[Native] | None:
    """A chart for each panel, or None if any panel needs a picture."""
    found = [each for each in map(native, chart.panels) if each]
    if len(found) == 1 and found[0].title.casefold() in chart.title.casefold():
        found = [replace(found[0], title="")]  # the heading above has said it
    return found if len(found) == len(chart.panels) else None


def picture(chart: Chart) -> bytes:
    """A PNG without the words around the chart, which the writers set as text."""
    return to_file(replace(chart, title="", subtitle="", note=""), "png")


def native(panel: Panel) -> Native | None:
    def only(*kinds: type[Mark]) -> bool:
        return all(isinstance(mark, kinds) for mark in panel.marks)

    def has(kind: type[Mark]) -> bool:
        return any(isinstance(mark, kind) for mark in panel.marks)

    found = None
    if panel.x.hidden or panel.y.hidden or panel.y.weibull or not panel.marks:
        return None
    if has(Bars):
        found = _bars(panel) if only(Bars, Label, Rule) else None
    elif panel.y.categories:
        found = _rows(panel) if only(Strips, Label, Rule) or only(Dots, Line, Rule) else None
    else:
        if (has(Columns) or panel.x.categories) and only(Columns, Line, Dots, Point, Level):
            found = _columns(panel)
        if not (found or panel.x.categories) and only(Columns, Line, Dots, Point, Level, Rule, Span, Ribbon, Label):
            found = scatter(panel)
    return found if found and 0 < len(found.series) <= _MOST_SERIES else None


def _spread(count: int, places: ArrayLike, values: ArrayLike) -> NDArray[np.float64]:
    full = np.full(count, np.nan)
    full[np.asarray(places, dtype=int)] = values
    return full


def _bar_series(mark: Mark, count: int, places: Sequence[int], values: ArrayLike, labels: Sequence[str]) -> Series:
    return Series(
        name=mark.name,
        kind="bars",
        colour=mark.colour,
        legend=mark.legend,
        y=_spread(count, places, values),
        labels={place: label for place, label in zip(places, labels, strict=False) if label},
    )


def _joined(series: Sequence[Series], unnamed: str) -> list[Series]:
    """Bars of one name become one series, and so do those with no legend entry, unless they share a category."""
    joined: list[Series] = []
    for new in series:
        for index, old in enumerate(joined):
            alike = old.name == new.name or not (old.legend or new.legend)
            if alike and not (np.isfinite(old.y) & np.isfinite(new.y)).any():
                own = np.flatnonzero(np.isfinite(new.y)).tolist() if new.colour != old.colour else []
                joined[index] = replace(
                    old,
                    name=old.name if old.name == new.name else unnamed,
                    y=np.fmax(old.y, new.y),
                    labels={**old.labels, **new.labels},
                    colours={**old.colours, **dict.fromkeys(own, new.colour)},
                )
                break
        else:
            joined.append(new)
    return joined


def _words_by_row(panel: Panel) -> dict[int, str]:
    return {round(mark.y): mark.name for mark in panel.marks if isinstance(mark, Label)}


def _bars(panel: Panel) -> Native | None:
    marks = [mark for mark in panel.marks if isinstance(mark, Bars)]
    names = list(dict.fromkeys(name for mark in marks for name in mark.categories))
    if not names or len({mark.base for mark in marks}) > 1:
        return None
    words = _words_by_row(panel)
    series = []
    for mark in marks:
        rows = list(map(names.index, mark.categories))
        labels = mark.labels or [words.get(row, "") for row in rows]
        series.append(_bar_series(mark, len(names), rows, mark.values, labels))
    return _lying(panel, names, series, float(marks[0].base))


def _rows(panel: Panel) -> Native | None:
    """Strips from zero are bars, and so are dots with one in each row. Anything else is a timeline."""
    count = len(panel.y.categories)
    series = []
    words = _words_by_row(panel)
    for mark in panel.marks:
        if not isinstance(mark, Strips | Dots):
            continue
        rows = [round(y) for y in mark.y]
        if panel.x.dates or len(set(rows)) < len(rows) or not np.array_equal(rows, mark.y):
            return None
        if isinstance(mark, Dots):
            series.append(_bar_series(mark, count, rows, mark.x, list(map(figure, mark.x))))
        elif np.multiply(mark.starts, mark.ends).any():
            return None
        else:
            lengths = np.add(mark.starts, mark.ends)
            series.append(_bar_series(mark, count, rows, lengths, [words.get(row, "") for row in rows]))
    if not series:
        return None
    found = _lying(panel, panel.y.categories, _joined(series, panel.x.title), 0.0)
    return replace(found, side_by_side=any(isinstance(mark, Dots) for mark in panel.marks))


def _lying(panel: Panel, names: Sequence[str], series: Sequence[Series], base: float) -> Native:
    # Office cannot rule a line across lying bars, so the axis title says where it is.
    rules = [
        mark.name if figure(mark.x) in mark.name else f"{mark.name}: {figure(mark.x)}"
        for mark in panel.marks
        if isinstance(mark, Rule)
    ]
    axis = replace(panel.x, title=" · ".join(filter(None, [panel.x.title, *rules])))
    return Native(
        kind="bar",
        title=panel.title,
        series=series,
        categories=names,
        category_title=panel.y.title,
        base=base,
        values=scale_for(axis, [base, *(each.y for each in series)], 0.15),
    )


def _slots(axis: Axis, positions: NDArray[np.float64]) -> tuple[NDArray[np.float64], Sequence[str]] | None:
    """Evenly spaced places for columns, with their names. A missing period keeps its place."""
    if axis.categories:
        return np.arange(len(axis.categories), dtype=float), axis.categories
    known = np.unique(positions)
    if axis.log or not len(known):
        return None
    step = float(np.diff(known).min()) if len(known) > 1 else 1.0
    if (known[-1] - known[0]) / step > _MOST_SLOTS:
        return None
    places = known[:1].tolist()
    for left, right in pairwise(known):
        steps = (right - left) / step
        if abs(steps - round(steps)) > 0.12 * round(steps):  # months differ by a tenth
            return None
        places += np.linspace(left, right, round(steps) + 1)[1:].tolist()
    if not axis.dates:
        return np.array(places), [figure(place, 4) for place in places]
    times: list[datetime] = moments(np.add(places, 3 if 28 <= step < 360 else 0)).tolist()
    return np.array(places), [_period_name(time, step) for time in times]


def _period_name(time: datetime, days: float) -> str:
    if days >= 360:
        return f"{time:%Y}"
    if days >= 28:
        return f"{time:%b %Y}"
    if days >= 1:
        return day_name(time)
    return f"{time.day} {time:%b %H:%M}"


def _columns(panel: Panel) -> Native | None:
    placed = [mark for mark in panel.marks if isinstance(mark, Columns | Line | Dots | Point)]
    columns = [mark for mark in placed if isinstance(mark, Columns)]
    slots = _slots(panel.x, np.concatenate([[], *(np.ravel(mark.x) for mark in placed)]))
    if not slots:
        return None
    positions, names = slots
    if not panel.x.categories and len(names) > 4 * sum(len(mark.x) for mark in columns):
        return None  # a fine curve over a few columns
    count = len(names)
    bars: list[Series] = []
    lines: list[Series] = []
    spans: list[list[tuple[float, float]]] = [[] for _ in names]

    def places(x: ArrayLike) -> list[int]:
        return [int(np.abs(positions - each).argmin()) for each in np.ravel(x)]

    stacked = any(np.any(mark.base) for mark in columns)
    for mark in panel.marks:
        if isinstance(mark, Columns):
            ends = np.broadcast_arrays(np.asarray(mark.base, dtype=float), np.asarray(mark.values, dtype=float))
            low, high = np.minimum(*ends), np.maximum(*ends)
            bars.append(_bar_series(mark, count, places(mark.x), high - low if stacked else mark.values, mark.labels))
            for place, start, end in zip(places(mark.x), low, high, strict=True):
                if np.isfinite(end):
                    spans[place].append((start, end))
        elif isinstance(mark, Level):
            lines.append(replace(drawn(mark), y=np.full(count, mark.y)))
        elif isinstance(mark, Line | Dots | Point):
            labels = {places(mark.x)[0]: mark.label} if isinstance(mark, Point) and mark.label else {}
            lines.append(replace(drawn(mark), y=_spread(count, places(mark.x), mark.y), labels=labels))
    bars = _joined(bars, panel.y.title or "Value")
    if stacked:
        bars = _stack(bars, spans)
        if not bars:
            return None
    reach: list[ArrayLike] = [0]
    for slot in spans:
        for span in slot:
            reach += span
    reach += [each.y for each in lines]
    column_positions = {float(x) for mark in columns for x in mark.x}
    filled_slots = sum(1 for slot in spans if slot)
    apart = len(column_positions) > filled_slots
    return Native(
        kind="column",
        title=panel.title,
        series=[*bars, *lines],
        values=scale_for(panel.y, reach, 0.1),
        categories=names,
        category_title=panel.x.title,
        stacked=stacked,
        side_by_side=apart and not stacked,
        named=bool(panel.x.categories),
    )


def _stack(bars: list[Series], spans: Sequence[Sequence[tuple[float, float]]]) -> list[Series]:
    """Office stacks from zero, with no gaps: a hidden bar lifts each step of a waterfall."""
    floors = np.array([min((low for low, _ in each), default=0.0) for each in spans])
    tops = np.array([max((high for _, high in each), default=0.0) for each in spans])
    heights = np.nansum(np.array([each.y for each in bars]), axis=0)
    if floors.min() < -1e-9 * tops.max() or not np.allclose(floors + heights, tops):
        return []
    stack = [replace(each, labels={}) for each in bars]
    if floors.any():
        stack.insert(0, Series(name="Starts at", kind="hidden bars", y=floors))
    # A stacked bar cannot have a label above it, but a line can.
    labels = {place: label for each in bars for place, label in each.labels.items()}
    if labels:
        stack.append(Series(name="Ends at", kind="hidden line", y=tops, labels=labels))
    return stack
