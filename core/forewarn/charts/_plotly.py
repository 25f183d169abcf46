"""Charts on screen. Built as plain dictionaries: plotly's own checks would cost more than the model does."""

import json
from collections.abc import Iterator, Sequence
from math import log10
from typing import Any, NamedTuple

import numpy as np

from forewarn.charts._bars import bar_names, name_room, repeats_names, short_names
from forewarn.charts._description import WEIBULL_TICKS, Axis, Chart, Panel, weibull_heights
from forewarn.charts._marks import SOLID, Bars, Dots, Heatmap, Label, Level, Line, Mark, Point, Rule, Span
from forewarn.charts._plotly_traces import Spec, escaped, positions, traces_of

_FEW = 12


class _Place(NamedTuple):
    """A panel's share of the figure."""

    across: list[float]
    upwards: list[float]
    has_x_title: bool


def to_plotly_json(chart: Chart, height: int = 420, last_leads: bool = False) -> str:
    """`data` and `layout` for plotly.js, and a `legend` for the page to set as text, which wraps freely.

    With `last_leads` the last panel is large, and the others are stacked beside it.
    """
    # Fitting the margins to their contents draws everything twice, so only long labels get it.
    fit_margins = any(_has_long_labels(panel) for panel in chart.panels)
    layout: Spec = {
        "height": height,
        "margin": {"l": 68, "r": 12, "t": 28, "pad": 0, "b": 44, "autoexpand": fit_margins},
        "showlegend": False,
        "barmode": "overlay",
        "annotations": [],
        "shapes": [],
    }
    if all(panel.x.hidden and panel.y.hidden for panel in chart.panels):
        layout["margin"] |= {"l": 4, "r": 4, "b": 4}
    traces: list[Spec] = []
    gap_y = 54 / (height - 72)
    places = _beside_lead(chart, gap_y) if last_leads and len(chart.panels) > 2 else _in_grid(chart, gap_y)
    for index, (panel, place) in enumerate(zip(chart.panels, places, strict=True)):
        suffix = str(index + 1) if index else ""  # plotly's axes are x, x2, x3...
        x_ref, y_ref = f"x{suffix}", f"y{suffix}"
        x_axis = _axis(panel.x, panel.x.title if place.has_x_title else "", y_ref, place.across)
        y_axis = _axis(panel.y, panel.y.title, x_ref, place.upwards)
        if any(isinstance(mark, Bars) for mark in panel.marks):
            y_axis |= _bar_axis(chart, index)
        layout["annotations"].append(_title(panel, place, f"title{suffix}"))
        on_axes = {"xref": x_ref, "yref": y_ref}
        panel_traces: list[Spec] = []
        for mark in panel.marks:
            if isinstance(mark, Level):
                full_width = {"xref": f"{x_ref} domain", "x0": 0, "x1": 1, "y0": mark.y, "y1": mark.y}
                layout["shapes"].append(on_axes | full_width | _stroke(mark))
            elif isinstance(mark, Span | Rule):
                full_height = {"yref": f"{y_ref} domain", "y0": 0, "y1": 1}
                layout["shapes"].append(on_axes | full_height | _shape(mark, panel.x))
            elif isinstance(mark, Label):
                layout["annotations"].append(on_axes | _label(mark, panel.x))
            else:
                panel_traces += [{"xaxis": x_ref, "yaxis": y_ref, **each} for each in traces_of(mark, panel)]
        layout[f"xaxis{suffix}"] = x_axis | _whole_ticks(panel.x, "x", panel_traces)
        layout[f"yaxis{suffix}"] = y_axis | _whole_ticks(panel.y, "y", panel_traces)
        traces += panel_traces
    described = {"data": traces, "layout": layout, "legend": list(map(_legend_entry, chart.legend))}
    return json.dumps(described, default=_numbers, allow_nan=False, separators=(",", ":"))


def _has_long_labels(panel: Panel) -> bool:
    if any(isinstance(mark, Bars | Heatmap) for mark in panel.marks):
        return True
    return bool(panel.x.categories or panel.y.categories)


def _title(panel: Panel, place: _Place, name: str) -> Spec:
    return {
        "text": f"<b>{escaped(panel.title)}</b>",
        "xref": "paper",
        "yref": "paper",
        "x": place.across[0],
        "y": place.upwards[1],
        "xanchor": "left",
        "yanchor": "bottom",
        "showarrow": False,
        "font": {"size": 14},
        "name": name,
    }


def _bar_axis(chart: Chart, index: int) -> Spec:
    """The names of a panel's bars, the first on top."""
    spec: Spec = {
        "type": "category",
        "autorange": "reversed",
        "automargin": True,
        "showticklabels": not repeats_names(chart, index),
        "showgrid": False,
    }
    return spec | _shortened(bar_names(chart.panels[index]), name_room(chart))


def _shortened(names: Sequence[str], room: float) -> Spec:
    """Only the ticks, so that a bar's whole name still shows on hover."""
    short = short_names(names, room)
    if short == list(names):
        return {}
    return {"tickvals": list(map(escaped, names)), "ticktext": list(map(escaped, short))}


def _whole_ticks(axis: Axis, side: str, traces: Sequence[Spec]) -> Spec:
    """Plotly has no setting for this, but its own steps are whole on all but a short axis."""
    if not axis.counts or axis.log:
        return {}
    ends = axis.limits or [np.max(trace[side], initial=0) for trace in traces]
    reach = max(ends, default=0)
    if reach > _FEW:
        return {}
    return {"tick0": 0, "dtick": 1 if reach < _FEW / 2 else 2}


def _in_grid(chart: Chart, gap_y: float) -> Iterator[_Place]:
    rows, columns = chart.grid
    gap_x = _gap(chart)
    wide = (1 - gap_x * (columns - 1)) / columns
    tall = (1 - gap_y * (rows - 1)) / rows
    for index, panel in enumerate(chart.panels):
        row, column = divmod(index, columns)
        left, top = column * (wide + gap_x), 1 - row * (tall + gap_y)
        # Panels in a column that share an x title show it once, at the foot.
        below = chart.panels[index + columns :: columns]
        is_shared = bool(below) and below[0].x.title == panel.x.title
        yield _Place([left, min(1, left + wide)], [max(0, top - tall), top], not is_shared)


def _beside_lead(chart: Chart, gap_y: float) -> Iterator[_Place]:
    rows = len(chart.panels) - 1
    tall = (1 - gap_y * (rows - 1)) / rows
    for row in range(rows):
        top = 1 - row * (tall + gap_y)
        yield _Place([0.7, 1], [max(0, top - tall), top], has_x_title=False)
    yield _Place([0, 0.59], [0, 1], has_x_title=True)


def _gap(chart: Chart) -> float:
    """The share of the width between panels, which holds the ticks or names of the one to the right."""
    columns = chart.grid[1]
    inner = [each for index, each in enumerate(chart.panels) if index % columns and not repeats_names(chart, index)]
    longest = max((len(name) for panel in inner for name in bar_names(panel)), default=0)
    return max(0.12, min(0.6 / columns, 0.04 + 0.008 * longest)) if inner else 0.04


def _numbers(array: np.ndarray[Any, Any]) -> object:
    if np.isfinite(array).all():
        return array.tolist()
    return np.where(np.isfinite(array), array.astype(object), np.array(None)).tolist()


def _axis(axis: Axis, title: str, anchor: str, domain: list[float]) -> Spec:
    spec: Spec = {
        "title": {"text": escaped(title), "font": {"size": 12}, "standoff": 6},
        "anchor": anchor,
        "domain": domain,
        "zeroline": False,
        "automargin": False,
        "showline": True,
        "exponentformat": "none",
        "separatethousands": True,
        "tickfont": {"size": 11},
        "type": "log" if axis.log else "linear",
    }
    if axis.hidden:
        spec["visible"] = False
    if axis.categories:
        names = [escaped(each).replace("\n", "<br>") for each in short_names(axis.categories)]
        spec |= {"tickvals": list(range(len(names))), "ticktext": names, "automargin": True, "showgrid": False}
    if axis.weibull and axis.limits:
        ticks = {"tickvals": weibull_heights(WEIBULL_TICKS), "ticktext": [f"{each:g}" for each in WEIBULL_TICKS]}
        spec |= ticks | {"range": weibull_heights(axis.limits)}
    elif axis.dates:
        spec["type"] = "date"
        if axis.limits:
            spec["range"] = positions(axis, axis.limits)
    elif axis.limits:
        spec["range"] = [log10(end) if axis.log else end for end in axis.limits]
        if axis.log and axis.limits[1] / axis.limits[0] < 2000:
            spec |= {"dtick": "D2", "minorloglabels": "complete"}
        if max(map(abs, axis.limits)) >= 1e6:
            spec["exponentformat"] = "B"
    return spec


def _stroke(mark: Rule | Level) -> Spec:
    return {"type": "line", "name": escaped(mark.name), "line": {"color": mark.colour, "dash": mark.dash, "width": 1.5}}


def _shape(mark: Span | Rule, axis: Axis) -> Spec:
    if isinstance(mark, Rule):
        return _stroke(mark) | dict.fromkeys(("x0", "x1"), positions(axis, mark.x))
    return {
        "type": "rect",
        "x0": positions(axis, mark.start),
        "x1": positions(axis, mark.end),
        "fillcolor": mark.colour,
        "opacity": 0.13,
        "line": {"width": 0},
        "layer": "below",
    }


def _label(mark: Label, axis: Axis) -> Spec:
    words = escaped(mark.name).replace("\n", "<br>")
    box = {"bordercolor": mark.colour, "borderpad": 4, "borderwidth": 1.5, "bgcolor": f"{mark.colour}1F"}
    return {
        "text": f"<b>{words}</b>" if mark.bold else words,
        "x": positions(axis, mark.x),
        "y": mark.y,
        "showarrow": False,
        "xanchor": mark.align,
        "yanchor": "middle",
        "align": mark.align,
        "font": {"size": mark.size},
    } | (box if mark.boxed else {})


def _legend_entry(mark: Mark) -> Spec:
    if isinstance(mark, Line | Rule | Level):
        symbol: str = mark.dash
    elif isinstance(mark, Point | Dots):
        symbol = mark.shape
    else:
        symbol = "bar" if isinstance(mark, SOLID) else "shade"
    return {"name": mark.name, "colour": mark.colour, "symbol": symbol}
