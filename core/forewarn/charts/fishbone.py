"""The fishbone diagram, laid out in pixels with y running down."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle
from math import ceil
from textwrap import wrap
from unicodedata import east_asian_width

from forewarn.charts._colours import GREY, PALETTE
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Label, Line, Mark
from forewarn.risk.fmea import Bone, Fishbone
from forewarn.units import counted

__all__ = ["fishbone_chart"]

_WIDTH, _NECK = 1000, 880  # the head starts at the neck
_WIDEST_BONE, _SHORTEST_BONE = 340, 90
_BONES_A_SPINE = 14  # more would leave no room for words, so further spines go below
_MOST_BONES, _MOST_TWIGS, _MOST_LINES = 42, 24, 6
_LEADING = 1.3


@dataclass(frozen=True)
class _Words:
    lines: Sequence[str]
    size: float

    @property
    def text(self) -> str:
        return "\n".join(self.lines)

    @property
    def width(self) -> float:
        return max(_length(line) for line in self.lines) * self.size

    @property
    def height(self) -> float:
        return len(self.lines) * self.size * _LEADING


@dataclass(frozen=True)
class _Twig:
    """A cause, with its sub-causes below it."""

    cause: _Words
    sub_causes: Sequence[_Words]

    @property
    def height(self) -> float:
        return self.cause.height + sum(each.height + 3 for each in self.sub_causes) + 9


@dataclass(frozen=True)
class _Rib:
    title: _Words
    twigs: Sequence[_Twig]
    colour: str


def fishbone_chart(fishbone: Fishbone) -> Chart:
    bones = fishbone.bones[:_MOST_BONES]
    spines = max(1, ceil(len(bones) / _BONES_A_SPINE))
    per_spine = max(1, ceil(len(bones) / spines))
    columns = ceil(per_spine / 2)
    tail = max(4, _NECK - 110 - columns * _WIDEST_BONE)  # few bones make a shorter fish
    marks: list[Mark] = []
    bottom = 0.0
    for spine in range(spines):
        own_bones = bones[spine * per_spine : (spine + 1) * per_spine]
        drawn, bottom = _fish(fishbone.name, own_bones, columns, tail, bottom)
        marks += drawn
    leaves = len(fishbone.leaves)
    left_out = leaves - sum(len(subs) or 1 for bone in bones for _, subs in _shown(bone))
    across = Axis("", (tail / 2 - 2, tail / 2 - 2 + _WIDTH), hidden=True)
    return Chart(
        title=f"Fishbone: {fishbone.name}",
        subtitle=f"{counted(leaves, 'cause')} on {counted(len(fishbone.bones), 'bone')}.",
        note=f"There is no room for {left_out:,} of the causes. Split the diagram to see them." if left_out else "",
        panels=[Panel(title="", x=across, y=Axis("", (bottom, 0), hidden=True), marks=marks)],
        height=round(bottom),
    )


def _fish(problem: str, bones: Sequence[Bone], columns: int, tail: float, top: float) -> tuple[list[Mark], float]:
    """One spine with its bones, and where it ends below."""
    size, lean = _size_and_lean(columns)
    last = _NECK - (70 if columns <= 2 else 30)  # where the bone nearest the head joins
    pitch = (last - lean - tail - 4) / columns
    room = min(pitch, _WIDEST_BONE) - 4
    ribs = [_rib(bone, colour, room, lean, size) for bone, colour in zip(bones, cycle(PALETTE[:-1]))]
    head = _wrapped(problem, _WIDTH - _NECK - 20, 14, bold=True, most=10)
    sides = ribs[0::2], ribs[1::2]
    reach = [max([_SHORTEST_BONE, head.height / 2 + 10, *(_height(rib) + 26 for rib in side)]) for side in sides]
    titles = [max((rib.title.height + 14 for rib in side), default=0) for side in sides]
    spine = top + 6 + titles[0] + reach[0]
    fin = (tail + 30, spine), (tail, spine - 13), (tail + 10, spine), (tail, spine + 13), (tail + 30, spine)
    marks: list[Mark] = [
        _stroke(problem, GREY, 4, fin[0], (_NECK - 3, spine)),
        _stroke(problem, GREY, 4, (_NECK - 16, spine - 9), (_NECK - 3, spine), (_NECK - 16, spine + 9)),
        _stroke(problem, GREY, 3, *fin),
        Label(name=head.text, x=_NECK + 6, y=spine, align="left", size=head.size, bold=True, boxed=True),
    ]
    for side, length, direction in zip(sides, reach, (-1, 1), strict=True):
        for column, rib in enumerate(side):
            joint = last - (columns - 1 - column) * pitch
            marks += _draw_rib(rib, (joint, spine), (joint - lean, spine + direction * length))
    return marks, spine + reach[1] + titles[1] + 6


def _size_and_lean(columns: int) -> tuple[int, int]:
    """The size of the text, and how far a bone's tip is behind its joint. Both shrink as the spine fills."""
    if columns <= 3:
        return 13, 70
    if columns <= 5:
        return 12, 40
    return 11, 30


def _height(rib: _Rib) -> float:
    return sum(twig.height for twig in rib.twigs)


def _draw_rib(rib: _Rib, joint: tuple[float, float], tip: tuple[float, float]) -> Iterator[Mark]:
    def bone_at(y: float) -> float:
        return joint[0] + (tip[0] - joint[0]) * (y - joint[1]) / (tip[1] - joint[1])

    above, name = tip[1] < joint[1], " ".join(rib.title.lines)
    yield _stroke(name, rib.colour, 2.5, joint, tip)
    yield Label(
        name=rib.title.text,
        x=tip[0],
        y=tip[1] + (-1 if above else 1) * (rib.title.height / 2 + 6),
        size=rib.title.size,
        bold=True,
        boxed=True,
        colour=rib.colour,
    )
    start, end = (tip[1] + 10, joint[1] - 16) if above else (joint[1] + 16, tip[1] - 10)
    spare = (end - start - _height(rib)) / max(1, len(rib.twigs))
    y = start + spare / 2
    for twig in rib.twigs:
        # The words clear the slanting bone over the twig's whole height.
        right = min(bone_at(y), bone_at(y + twig.height)) - 12
        level = y + 4 + twig.cause.height / 2
        yield Label(name=twig.cause.text, x=right, y=level, align="right", size=twig.cause.size)
        yield _stroke(name, rib.colour, 1.5, (right + 3, level), (bone_at(level), level))
        below = y + 4 + twig.cause.height
        for sub in twig.sub_causes:
            middle = below + 3 + sub.height / 2
            yield Label(name=sub.text, x=right - 10, y=middle, align="right", size=sub.size)
            yield _stroke(name, rib.colour, 1, (right - 7, middle), (right + 6, middle), (right + 6, level))
            below += sub.height + 3
        y += twig.height + spare


def _rib(bone: Bone, colour: str, room: float, lean: float, size: float) -> _Rib:
    def twigs(rooms: Sequence[float]) -> list[_Twig]:
        return [
            _Twig(_wrapped(cause, each - 20, size), [_wrapped(sub, each - 30, size - 1.5) for sub in subs])
            for (cause, subs), each in zip(_shown(bone), rooms, strict=False)
        ]

    # Between two slanting bones, the taller a twig is, the less width it has.
    heights = [twig.height for twig in twigs([room - lean / 4] * _MOST_TWIGS)]
    rooms = [room - lean * height / max(_SHORTEST_BONE, sum(heights)) for height in heights]
    return _Rib(_wrapped(bone.category, min(room - 18, 170), size, bold=True), twigs(rooms), colour)


def _shown(bone: Bone) -> Iterator[tuple[str, Sequence[str]]]:
    room = _MOST_TWIGS
    for cause in bone.causes:
        if room > 0:
            yield cause.text, cause.sub_causes[:room]
        room -= len(cause.sub_causes) or 1


def _wrapped(text: str, room: float, size: float, *, bold: bool = False, most: int = _MOST_LINES) -> _Words:
    room /= 1.12 if bold else 1
    cut = max(map(_length, text[:600].split())) * size > room  # only then is a word broken
    for letters in range(min(len(text), int(room / size / 0.4)), 1, -1):
        words = _Words(wrap(text[:600], letters, max_lines=most, placeholder="…", break_long_words=cut), size)
        if words.width <= room:
            return words
    return _Words([text[:1]], size)


def _length(line: str) -> float:
    """In ems, on the wide side: the screen and the files use different typefaces."""
    return sum(map(_letter_length, line))


def _letter_length(letter: str) -> float:
    if east_asian_width(letter) in "WF" or letter in "MW@%…—":
        return 1.0
    if letter in "mw":
        return 0.86
    if letter in " .,:;'!|()-/fijlrtI":
        return 0.34
    if letter.isascii() and (letter.islower() or letter.isdigit()):
        return 0.58
    return 0.72


def _stroke(name: str, colour: str, width: float, *points: tuple[float, float]) -> Line:
    x, y = zip(*points, strict=True)
    return Line(name=name, colour=colour, width=width, x=x, y=y, legend=False)
