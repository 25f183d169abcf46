"""A fault tree and its Petri net, laid out in pixels with y running down."""

from collections import defaultdict
from collections.abc import Collection
from math import cos, hypot, nan, pi, sin

from forewarn.charts._colours import BLUE, GREEN, GREY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Dots, Label, Line, Mark
from forewarn.charts.fishbone import _wrapped
from forewarn.reliability.system import SystemModel, petri
from forewarn.reliability.system.petri import Event

__all__ = ["net_chart", "tree_chart"]

Place = tuple[float, float]

_WIDTH = 1000
_COLUMNS, _LEVELS = 11, 5  # of a tree; more would leave no room for words
_ROWS, _STAGES, _ROW = 26, 5, 36  # of a net
_RADIUS = 10
_ALONE = "Stops the system alone"
_REPEATED = "One component, drawn more than once"


class _Sheet:
    """Strokes of one kind become one line with gaps, which draws far faster than a line each."""

    def __init__(self) -> None:
        self.labels: list[Mark] = []
        self._strokes: dict[tuple[str, str, float], list[Place]] = defaultdict(list)

    def stroke(self, *points: Place, name: str = "Line", colour: str = GREY, width: float = 1.5) -> None:
        self._strokes[name, colour, width] += [*points, (nan, nan)]

    def circle(self, x: float, y: float, name: str, colour: str) -> None:
        ring = [(x + _RADIUS * cos(step * pi / 12), y + _RADIUS * sin(step * pi / 12)) for step in range(25)]
        self.stroke(*ring, name=name, colour=colour, width=2)

    def arrow(self, *points: Place, colour: str) -> None:
        (x0, y0), (x, y) = points[-2:]
        length = hypot(x - x0, y - y0)
        dx, dy = (x - x0) / length, (y - y0) / length
        self.stroke(*points, colour=colour)
        barbs = [(x - 6 * dx + side * dy, y - 6 * dy - side * dx) for side in (3, -3)]
        self.stroke(barbs[0], (x, y), barbs[1], colour=colour)

    def chart(self, title: str, subtitle: str, root: Event, bottom: float) -> Chart:
        lines = [
            Line(
                name=name,
                colour=colour,
                width=width,
                x=[x for x, _ in points],
                y=[y for _, y in points],
                legend=name in (_ALONE, _REPEATED),
            )
            for (name, colour, width), points in self._strokes.items()
        ]
        x = Axis("", (0, _WIDTH), hidden=True)
        y = Axis("", (bottom, 0), hidden=True)
        notes = []
        if root.left_out:
            notes.append(f"{root.left_out:,} more inputs are not drawn.")
        if any(each.folded for each in root.walk()):
            notes.append("A triangle is a gate with no room here: draw from it to see its inputs.")
        panel = Panel(title="", x=x, y=y, marks=[*lines, *self.labels])
        return Chart(title=title, subtitle=subtitle, note=" ".join(notes), panels=[panel], height=round(bottom))


def tree_chart(system: SystemModel, start: str | None = None) -> Chart:
    """From the top event, or from the gate `start`."""
    root = petri.unfold(system, start, _COLUMNS, _LEVELS)
    alone = petri.single_points(system)
    sheet = _Sheet()
    pitch = min(170, (_WIDTH - 30) / min(root.ends, _COLUMNS))
    size = 12 if pitch > 105 else 11
    words = {each.id: _wrapped(each.name, pitch - 16, size, most=3) for each in root.walk()}
    tall = max(each.height for each in words.values()) + 10

    def draw(event: Event, left: float, top: float) -> float:
        """Returns where it ends below."""
        ends = min(event.ends, _COLUMNS)
        x = left + ends * pitch / 2
        foot = top + tall
        half = pitch / 2 - 5
        name, colour = _look(event, alone)
        corners = (x - half, top), (x + half, top), (x + half, foot), (x - half, foot), (x - half, top)
        sheet.stroke(*corners, name=name, colour=colour, width=2)
        sheet.labels.append(Label(name=words[event.id].text, x=x, y=top + tall / 2, size=size))
        sheet.stroke((x, foot), (x, foot + 6))
        if not event.inputs:
            if event.folded:
                _triangle(sheet, x, foot + 6 + _RADIUS)
            elif event.repeated:
                sheet.circle(x, foot + 6 + _RADIUS, _REPEATED, GREEN)
            else:
                sheet.circle(x, foot + 6 + _RADIUS, name, colour)
            return foot + 6 + 2 * _RADIUS
        last = _gate(sheet, event, x, foot + 6)
        bus, bottom = foot + 46, foot
        sheet.stroke((x, last), (x, bus))
        # Only a gate with more inputs than fit across has further rows, and its inputs are then all folded.
        for first in range(0, len(event.inputs), _COLUMNS):
            at = left
            joints = [] if first else [x]  # only the first row hangs from the gate itself
            if first:
                sheet.stroke((left - 6, bus), (left - 6, bottom + 12))
                bus = bottom + 12
            for each in event.inputs[first : first + _COLUMNS]:
                joints.append(at + each.ends * pitch / 2)
                sheet.stroke((joints[-1], bus), (joints[-1], bus + 9))
                bottom = max(bottom, draw(each, at, bus + 9))
                at = at + each.ends * pitch
            if len(event.inputs) > _COLUMNS:
                joints.append(left - 6)
            sheet.stroke((min(joints), bus), (max(joints), bus))
        return bottom

    bottom = draw(root, (_WIDTH - min(root.ends, _COLUMNS) * pitch) / 2, 3)
    subtitle = "OR: any one input failing is enough. AND: all must fail. 2/3: two of the three."
    return sheet.chart(f"Fault tree: {system.name}", subtitle, root, bottom + 4)


def _look(event: Event, alone: Collection[str]) -> tuple[str, str]:
    if event.inputs or event.folded:
        return "Gate", GREY
    return (_ALONE, VERMILION) if event.id in alone else ("Component", BLUE)


def _triangle(sheet: _Sheet, x: float, y: float) -> None:
    points = (x, y - _RADIUS), (x + 11, y + _RADIUS), (x - 11, y + _RADIUS), (x, y - _RADIUS)
    sheet.stroke(*points, name="Gate", width=2)


def _gate(sheet: _Sheet, event: Event, x: float, top: float) -> float:
    """The usual symbol: a dome for AND, a pointed shield for OR and for a vote. Returns the middle of its foot."""
    half = 21
    tall = 34
    steps = [step / 8 - 1 for step in range(17)]
    flat = event.rule == "AND"
    if flat:
        crown = [(x + half * sin(u * pi / 2), top + 20 * (1 - cos(u * pi / 2))) for u in steps]
    else:
        crown = [(x + half * sin(u * pi / 2), top + tall * (0.3 * abs(u) + 0.7 * u * u)) for u in steps]
    foot = [(x - half * u, top + tall - (0 if flat else 6 * (1 - u * u))) for u in steps]
    sheet.stroke(*crown, *foot, crown[0], name="Gate", width=2)
    sheet.labels.append(Label(name=event.rule, x=x, y=top + (20 if flat else 18), size=10, bold=True))
    return foot[8][1]


def net_chart(system: SystemModel, failed: Collection[str] = (), start: str | None = None) -> Chart:
    """Tokens on the failed components, and on every place that they reach."""
    root = petri.unfold(system, start, _ROWS, _STAGES)
    marked = petri.marking(system, failed)
    sheet = _Sheet()
    first = 215
    stage = min(240, (_WIDTH - first - 125) / max(1, root.depth))
    tokens: list[Place] = []

    def ink(event: Event) -> str:
        return VERMILION if event.id in marked else GREY

    def bar(x: float, y: float, half: float, colour: str) -> None:
        sheet.stroke((x, y - half), (x, y + half), name="Transition", colour=colour, width=5)

    def draw(event: Event, top: float) -> Place:
        x, y = first + event.depth * stage, top + event.ends * _ROW / 2
        if event.folded:
            _triangle(sheet, x, y)
        elif event.repeated:
            sheet.circle(x, y, _REPEATED, GREEN)
        else:
            sheet.circle(x, y, "Place", BLUE)
        if event.id in marked:
            tokens.append((x, y))
        if not event.inputs:
            words = _wrapped(event.name, first - 24, 12, most=2)
            sheet.labels.append(Label(name=words.text, x=x - 16, y=y, align="right"))
            return x, y
        words = _wrapped(event.name, 105 if event is root else stage - 80, 12, bold=event is root, most=2)
        beside = (x + 16, y) if event is root else (x + 8, y - 9 - words.height / 2)
        sheet.labels.append(Label(name=words.text, x=beside[0], y=beside[1], align="left", bold=event is root))
        count, at = len(event.inputs), x - 44
        half = min(4 * count + 4, event.ends * _ROW / 2 - 8)
        for number, each in enumerate(event.inputs):
            from_x, from_y = draw(each, top)
            top = top + each.ends * _ROW
            leave = (from_x + _RADIUS, from_y)
            if event.rule == "OR":
                sheet.arrow(leave, (at - 3, from_y), colour=ink(each))
                bar(at, from_y, 9, ink(each))
                way = hypot(x - at, y - from_y)
                arrive = (x - _RADIUS * (x - at) / way, y - _RADIUS * (y - from_y) / way)
                sheet.arrow((at + 2, from_y), arrive, colour=ink(each))
            else:
                level = y + half * (2 * (number + 0.5) / count - 1)
                sheet.arrow(leave, (at - 32, from_y), (at - 12, level), (at - 3, level), colour=ink(each))
        if event.rule != "OR":
            bar(at, y, half, ink(event))
            sheet.arrow((at + 2, y), (x - _RADIUS, y), colour=ink(event))
            if event.rule != "AND":
                sheet.labels.append(Label(name=event.rule, x=at + 5, y=y + 13, align="left", size=10, bold=True))
        return x, y

    draw(root, 18)
    if tokens:
        x, y = zip(*tokens, strict=True)
        sheet.labels.append(Dots(name="Token: has failed", colour=VERMILION, x=x, y=y, size=12))
    subtitle = " ".join(petri.verdict(system, failed))
    return sheet.chart(f"Petri net: {system.name}", subtitle, root, 22 + root.ends * _ROW)
