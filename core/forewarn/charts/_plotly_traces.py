"""Marks as plotly's traces, with their hover text."""

from collections.abc import Sequence
from html import escape
from math import floor, log10
from typing import Any

import numpy as np

from forewarn.charts._colours import HEAT, SCALE
from forewarn.charts._description import Axis, Panel, moments, weibull_heights
from forewarn.charts._marks import Bars, Cells, Columns, Dots, Heatmap, Line, Mark, Point, Ribbon, Strips
from forewarn.units import figure

Spec = dict[str, Any]
_SYMBOLS = {"circle": "circle", "ring": "circle-open", "diamond": "diamond"}
_NUMBER = ",.3~r"
_DAY_MS = 86_400_000


def escaped(text: str) -> str:
    """Plotly reads tags, and %{...} in hover text, as markup."""
    return escape(text, quote=False).replace("%{", "%&#123;")


def positions(axis: Axis, values: Any) -> Any:
    # As text: plotly would shift a number by the browser's time zone.
    return moments(values).astype(str).tolist() if axis.dates else np.asarray(values, dtype=float).tolist()


def traces_of(mark: Mark, panel: Panel) -> list[Spec]:
    if isinstance(mark, Cells):
        return _cell_traces(mark)
    spec = _trace(mark, panel)
    if panel.x.dates:
        place = "base" if isinstance(mark, Strips) else "x"
        spec[place] = positions(panel.x, spec[place])
        if isinstance(mark, Strips | Columns):
            length = "x" if isinstance(mark, Strips) else "width"
            spec[length] = spec[length] * _DAY_MS
    if panel.y.weibull:  # plotly has no such scale
        spec |= {"y": weibull_heights(spec["y"]), "customdata": spec["y"]}
    if panel.x.hidden:
        spec |= {"hovertemplate": None, "hoverinfo": "skip"}
    if spec.get("hovertemplate") and not isinstance(mark, Heatmap):
        spec["hovertemplate"] = _short_of_whole(spec)
    return [spec]


def _cell_traces(cells: Cells) -> list[Spec]:
    shades = {
        "type": "heatmap",
        "z": cells.z,
        "zmin": cells.limits[0],
        "zmax": cells.limits[1],
        "xgap": 2,
        "ygap": 2,
        "colorscale": [[step / (len(HEAT) - 1), colour] for step, colour in enumerate(HEAT)],
        "showscale": False,
        "hoverinfo": "skip",
    }
    written = list(cells.written())
    x, y, texts, inks = zip(*written, strict=True) if written else ((), (), (), ())
    words = {
        "type": "scatter",
        "mode": "text",
        "x": x,
        "y": y,
        "textfont": {"color": inks},
        "hoverinfo": "skip",
        "text": [escaped(each).replace("\n", "<br>") for each in texts],
    }
    return [shades, words]


def _short_of_whole(trace: Spec) -> str | list[str]:
    """The hover text, for each point if need be: at three figures 0.9996 would read as 1, and 99.96% as 100%."""
    usual: str = trace["hovertemplate"]
    special: dict[int, str] = {}
    for key in ("x", "y", "customdata"):
        slot = f"%{{{key}:{_NUMBER}}}"
        if slot not in usual:
            continue
        values = np.asarray(trace[key], dtype=float)
        shortfalls = 1 - values / np.where(values > 1, 100, 1)
        for place in np.flatnonzero((shortfalls > 1e-9) & (shortfalls < 1e-3)).tolist():
            digits = 1 - floor(log10(shortfalls[place]))
            special[place] = special.get(place, usual).replace(slot, figure(values[place], digits))
    if not special:
        return usual
    return [special.get(place, usual) for place in range(len(trace["x"]))]


def _hover_position(mark: Mark, panel: Panel) -> str:
    """The lines of hover text that give a point's x and y."""
    x_value = "%{x}" if panel.x.dates or panel.x.categories else f"%{{x:{_NUMBER}}}"
    y_value = "%{y}" if panel.y.categories else f"%{{y:{_NUMBER}}}"
    if isinstance(mark, Columns) or panel.y.weibull:
        y_value = f"%{{customdata:{_NUMBER}}}"
    return "<br>".join(
        f"{escaped(axis.title)}: {value}" if axis.title else value
        for axis, value in ((panel.x, x_value), (panel.y, y_value))
    )


def _trace(mark: Mark, panel: Panel) -> Spec:
    where = _hover_position(mark, panel)
    name = escaped(mark.name)
    spec: Spec = {
        "type": "scatter",
        "name": name,
        "meta": name,  # by which a click is reported
        "hovertemplate": f"<b>{name}</b><br>{where}<extra></extra>",
    }
    if isinstance(mark, Line | Dots | Columns | Strips) and len(mark.notes):
        spec["hovertext"] = [escaped(note) for note in mark.notes]
        spec["hovertemplate"] = f"<b>%{{hovertext}}</b><br>{where}<extra></extra>"
    match mark:
        case Dots():
            marker = _marker(mark) | {"size": mark.size, "opacity": 0.85}
            return spec | {"mode": "markers", "x": np.asarray(mark.x), "y": np.asarray(mark.y), "marker": marker}
        case Columns():
            lengths = np.asarray(mark.values, dtype=float) - mark.base
            bars: Spec = {
                "x": np.asarray(mark.x),
                "y": lengths,
                "base": np.broadcast_to(mark.base, len(lengths)),
                "customdata": lengths,
                "width": mark.width,
            }
            return spec | _bar(mark.colour, mark.labels) | bars
        case Strips():
            note = "<br>%{hovertext}" if len(mark.notes) else ""
            bars = {
                "orientation": "h",
                "base": np.asarray(mark.starts),
                "x": np.subtract(mark.ends, mark.starts),
                "y": np.asarray(mark.y),
                "width": mark.thickness,
                "hovertemplate": f"<b>{name}</b>{note}<extra></extra>",
            }
            return spec | _bar(mark.colour, ()) | bars
        case Line():
            # Simplified, a curve would show straight edges just where it matters: at its minimum.
            line = {"color": mark.colour, "dash": mark.dash, "width": mark.width, "simplify": False}
            return spec | {"mode": "lines", "x": np.asarray(mark.x), "y": np.asarray(mark.y), "line": line}
        case Ribbon():
            outline = {"x": np.r_[mark.x, mark.x[::-1]], "y": np.r_[mark.high, mark.low[::-1]]}
            return outline | {
                "type": "scatter",  # plotly's default, but a drag holds the axes only of types that it knows
                "mode": "none",
                "fill": "toself",
                "fillcolor": mark.colour,
                "opacity": 0.22,
                "hoverinfo": "skip",
            }
        case Point():
            side = panel.label_side(mark).replace("centre", "center")
            level = "bottom" if mark.label_below else "top"
            return spec | {
                "mode": "markers+text",
                "x": [mark.x],
                "y": [mark.y],
                "marker": _marker(mark),
                "text": [f"<b>{escaped(mark.label)}</b>"],
                "textposition": f"{level} {side}",
                "cliponaxis": False,
            }
        case Bars():
            bars = {
                "orientation": "h",
                "y": [escaped(each) for each in mark.categories],
                "x": np.asarray(mark.values) - mark.base,
                "base": mark.base,
                "customdata": np.asarray(mark.values),
                "hovertemplate": f"<b>%{{y}}</b><br>{name}: %{{customdata:{_NUMBER}}}<extra></extra>",
            }
            return spec | _bar(mark.colour, mark.labels) | bars
        case Heatmap():
            return spec | {
                "type": "heatmap",
                "x": np.asarray(mark.x),
                "y": np.asarray(mark.y),
                "z": mark.z,
                "colorscale": SCALE.title(),
                "hoverongaps": False,
                "colorbar": {"title": {"text": name, "side": "right"}, "thickness": 14},
                "hovertemplate": f"<b>{name}: %{{z:{_NUMBER}}}</b><br>{where}<extra></extra>",
            }
    raise TypeError(mark)


def _bar(colour: str, labels: Sequence[str]) -> Spec:
    return {
        "type": "bar",
        "marker": {"color": colour, "line": {"width": 0}},
        "text": [escaped(each) for each in labels],
        "textposition": "outside",
        "cliponaxis": False,
        "constraintext": "none",
        "textfont": {"size": 11},
    }


def _marker(point: Point | Dots) -> Spec:
    outline = {"width": 2.5} if point.shape == "ring" else {"width": 1, "color": "white"}
    return {"color": point.colour, "size": 11, "symbol": _SYMBOLS[point.shape], "line": outline}
