"""Which panels of bars show their names, and how long names are cut to leave room, for every renderer."""

from collections.abc import Sequence

from forewarn.charts._description import Chart, Panel
from forewarn.charts._marks import Bars
from forewarn.charts.office_text import lines, width

NAME_ROOM = 21.0  # in ems, which is about 42 letters


def bar_names(panel: Panel) -> list[str]:
    return next((list(mark.categories) for mark in panel.marks if isinstance(mark, Bars)), [])


def repeats_names(chart: Chart, index: int) -> bool:
    """Whether the panel to the left has the same bars in the same order, so that its names serve both."""
    names = bar_names(chart.panels[index])
    starts_row = index % chart.grid[1] == 0
    return bool(names) and not starts_row and names == bar_names(chart.panels[index - 1])


def name_room(chart: Chart) -> float:
    """In ems. Panels side by side that each have names of their own share it."""
    first_row = range(chart.grid[1])
    named = [index for index in first_row if bar_names(chart.panels[index]) or chart.panels[index].y.categories]
    own = [index for index in named if not repeats_names(chart, index)]
    return NAME_ROOM if len(own) < 2 else 1.25 * NAME_ROOM / len(own)


def short_names(names: Sequence[str], room: float = NAME_ROOM, most_lines: int = 1) -> list[str]:
    """Each within `room` ems, without its middle if need be. Names that differ still do."""
    alike: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        alike.setdefault(_short(name, room, most_lines), []).append(name)
    shown: dict[str, str] = {}
    for short, group in alike.items():
        if len(group) == 1:
            shown[group[0]] = short
            continue
        start = _shared_start(min(group), max(group))
        cut = max(start.rfind(" ") + 1, len(start) - 4)
        for name in group:
            shown[name] = _short(f"…{name[cut:]}", room, most_lines)
    taken: set[str] = set()
    for number, (name, short) in enumerate(shown.items(), start=1):
        if short in taken:
            shown[name] = f"{short} ({number})"
        taken.add(short)
    return [shown[name] for name in names]


def _shared_start(first: str, last: str) -> str:
    while not last.startswith(first):
        first = first[:-1]
    return first


def _short(name: str, room: float, most_lines: int) -> str:
    if width(name, 1) <= room:
        return name
    wrapped = [line.strip() for line in lines(name.replace("\n", " "), room, 1)]
    if len(wrapped) <= most_lines:
        return "\n".join(wrapped)
    # The end of a name often says which machine or part it is.
    if most_lines > 1:
        return "\n".join([*wrapped[: most_lines - 1], f"…{_end(name, room - 1)}"])
    start = _end(name[::-1], 0.6 * room)[::-1]
    return f"{start}…{_end(name, 0.4 * room - 1)}"


def _end(name: str, room: float) -> str:
    """The last letters that fit."""
    used = 0.0
    for count, letter in enumerate(reversed(name)):
        used += width(letter, 1)
        if used > room:
            return name[len(name) - count :].strip()
    return name
