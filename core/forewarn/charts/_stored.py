"""A chart as JSON, so that a study can keep it as it stood."""

import json
import re
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, get_type_hints

import numpy as np
from pydantic import TypeAdapter

from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Card, Cells, Heatmap, Mark, Numbers
from forewarn.errors import InputError

_LARGEST = 2_000_000  # characters: the study is saved whole at every edit
_MARKS = {kind.__name__: kind for kind in Mark.__subclasses__()}
_ADAPTERS: dict[str, TypeAdapter[Any]] = {}


def dump_chart(chart: Chart) -> str:
    text = json.dumps(chart, default=_plain, separators=(",", ":"))
    if len(text) > _LARGEST:
        raise InputError("This chart has too many points to keep in the study. Show less of it, or download it.")
    return text


def load_chart(text: str) -> Chart:
    try:
        chart: Chart = _read(Chart, json.loads(text))
        if not chart.panels or chart.across < 1 or not 0 < (chart.height or 1) < 20_000:
            raise ValueError("The chart has no size.")
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise InputError("This chart is damaged. Remove it from the report, and add it again from its page.") from None
    return chart


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if is_dataclass(value):
        kind = {"kind": type(value).__name__} if isinstance(value, Mark) else {}
        return kind | {field.name: getattr(value, field.name) for field in fields(value)}
    return list(value)


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)


def _read(kind: type, stored: dict[str, Any]) -> Any:
    return kind(**{name: _value(kind, name, value) for name, value in stored.items()})


def _value(kind: type, name: str, value: Any) -> Any:
    hint = _hints(kind)[name]
    if name == "panels":
        return [_read(Panel, each) for each in value]
    if name == "marks":
        return [_checked(_read(_MARKS[each.pop("kind")], each)) for each in value]
    if hint is Axis:
        return _read(Axis, value)
    if hint == float | Numbers:
        hint = Numbers if isinstance(value, list) else float
    if name == "z" or hint == Numbers:
        numbers = np.array(value, dtype=float)
        if numbers.ndim != (2 if name == "z" else 1):
            raise ValueError("The numbers have the wrong shape.")
        return numbers
    if str(hint) not in _ADAPTERS:
        _ADAPTERS[str(hint)] = TypeAdapter(hint)
    return _ADAPTERS[str(hint)].validate_python(value)


def _checked(mark: Mark) -> Mark:
    """The renderers take it on trust that a mark's lists are equally long, and that its colour is one."""
    if isinstance(mark, Heatmap):
        fits = mark.z.shape == (len(mark.y), len(mark.x))
    elif isinstance(mark, Cells):
        fits = [len(row) for row in mark.texts] == [len(row) for row in mark.z]
    else:
        fits = len(_list_lengths(mark)) <= 1
    if not fits or not re.fullmatch(r"#[0-9A-Fa-f]{3,8}|[a-z]+", mark.colour):
        raise ValueError("The mark cannot be drawn.")
    return mark


def _list_lengths(mark: Mark) -> set[int]:
    """Of the lists that have an entry for each point."""
    optional = () if isinstance(mark, Card) else ("notes", "labels")
    lengths = set()
    for name, value in vars(mark).items():
        if not isinstance(value, list | np.ndarray):
            continue
        is_left_out = name in optional and not len(value)
        names_cards = name == "ends" and not isinstance(value, np.ndarray)  # an arrow's ends, not a strip's
        if not (is_left_out or names_cards):
            lengths.add(len(value))
    return lengths
