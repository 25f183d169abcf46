"""Where a network's cards and arcs go: in automatic columns, or where the user has put them. In pixels."""

from collections.abc import Collection
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from forewarn.bayes import FailureModel, Network, Node
from forewarn.charts._layers import Slot, arrange
from forewarn.charts._marks import Arrow, Card

_BETWEEN, _BELOW, _LETTER, _TIP = 64, 10, 6.6, 9
_LEAST_GAP, _DETOUR = 24, 36  # for a curve between two cards; and how far one swings out
_STEPS = 20  # the straight pieces in a curve

Point = tuple[float, float]


class Box(NamedTuple):
    left: int
    top: int
    width: int
    height: int

    @property
    def right(self) -> int:
        return self.left + self.width

    @property
    def bottom(self) -> int:
        return self.top + self.height

    @property
    def outlet(self) -> Point:
        return self.right, self.top + self.height / 2

    @property
    def middle(self) -> Point:
        return self.left + self.width / 2, self.top + self.height / 2

    def edge_towards(self, other: "Box") -> Point:
        (x, y), (far_x, far_y) = self.middle, other.middle
        beyond = max(abs(far_x - x) / (self.width / 2), abs(far_y - y) / (self.height / 2), 1)
        return x + (far_x - x) / beyond, y + (far_y - y) / beyond

    def holds(self, point: Point) -> bool:
        return self.left < point[0] < self.right and self.top < point[1] < self.bottom

    def overlaps(self, other: "Box") -> bool:
        is_level = self.top < other.bottom and other.top < self.bottom
        return is_level and self.left < other.right and other.left < self.right


class _Automatic(NamedTuple):
    boxes: dict[str, Box]
    lanes: dict[tuple[str, str], list[Point]]  # each arc, from its parent to the gap before its child's column


def boxes(model: FailureModel) -> dict[str, Box]:
    found = dict(_automatic(model.network).boxes)
    for name, (left, top) in model.positions.items():
        if name in found:
            found[name] = found[name]._replace(left=left, top=top)
    return found


def arcs(model: FailureModel) -> list[Arrow]:
    """An arc keeps its lane round the other cards while both its ends are in their automatic places."""
    automatic, placed = _automatic(model.network), boxes(model)
    found = []
    for node in model.network.nodes:
        box = placed[node.name]
        paths, from_the_left = {}, {}
        for parent in node.parents:
            if all(placed[name] == automatic.boxes[name] for name in (parent, node.name)):
                from_the_left[parent] = automatic.lanes[parent, node.name]
            elif box.left - placed[parent].right >= _LEAST_GAP:
                from_the_left[parent] = [placed[parent].outlet]
            else:
                paths[parent] = _across(placed[parent], box, placed.values())
        from_the_top = sorted(from_the_left.items(), key=lambda each: each[1][-1][1])
        for place, (parent, path) in enumerate(from_the_top, start=1):
            level = box.top + box.height * place / (len(from_the_top) + 1)
            paths[parent] = [*path, *_bend(path[-1], (box.left - _TIP, level)), (box.left, level)]
        for parent, path in paths.items():
            x, y = zip(*path, strict=True)
            found.append(Arrow(name="Arc", ends=(parent, node.name), x=x, y=y, legend=False))
    return found


def pinned(model: FailureModel) -> FailureModel:
    """With every node's position stored, so that a change to the arcs moves none of them."""
    return model.but(positions={name: (box.left, box.top) for name, box in boxes(model).items()})


def with_room_for(model: FailureModel, name: str) -> FailureModel:
    """The cards that this one covers, being new or larger, are pushed down."""
    if not model.positions:
        return model
    placed = boxes(model)
    settled = [placed.pop(name)]
    positions = dict(model.positions)
    for other in sorted(placed, key=lambda each: placed[each].top):
        box = _clear_of(placed[other], settled)
        if box != placed[other]:
            settled.append(box)
            positions[other] = box.left, box.top
    return model.but(positions=positions)


def _clear_of(box: Box, others: Collection[Box]) -> Box:
    """Moved down until it overlaps none of them."""
    while True:
        covering = [each for each in others if each.overlaps(box)]
        if not covering:
            return box
        box = box._replace(top=max(each.bottom for each in covering) + _BELOW)


def _width(node: Node) -> int:
    letters = max(len(node.name), *map(len, node.states))
    return min(400, max(175, round(_LETTER * letters) + 62))


@lru_cache(maxsize=8)
def _automatic(network: Network) -> _Automatic:
    found = _Automatic({}, {})
    if not network.nodes:
        return found
    heights = {node.name: Card.height_for(len(node.states)) for node in network.nodes}
    columns, middles = arrange({node.name: node.parents for node in network.nodes}, heights)
    widths = [0] * (max(columns.values()) + 1)
    for node in network.nodes:
        widths[columns[node.name]] = max(widths[columns[node.name]], _width(node))
    lefts = list(accumulate((width + _BETWEEN for width in widths), initial=0))
    for node in network.nodes:
        column, height = columns[node.name], heights[node.name]
        top = round(middles[Slot(node.name, column)] - height / 2)
        found.boxes[node.name] = Box(lefts[column], top, _width(node), height)
    for node in network.nodes:
        for parent in node.parents:
            path = [found.boxes[parent].outlet]
            for column in range(columns[parent], columns[node.name]):
                if column > columns[parent]:
                    path += _bend(path[-1], (lefts[column], middles[Slot(parent, column)]))
                path.append((lefts[column] + widths[column], path[-1][1]))
            found.lanes[parent, node.name] = path
    return found


def _across(parent: Box, child: Box, every: Collection[Box]) -> list[Point]:
    """To a child that is not on the right. A line down a column would seem to join the cards that it passed behind."""
    x0, y0 = parent.edge_towards(child)
    x1, y1 = child.edge_towards(parent)
    along = [(x0 + (x1 - x0) * step / _STEPS, y0 + (y1 - y0) * step / _STEPS) for step in range(1, _STEPS)]
    others = [box for box in every if box not in (parent, child)]
    is_in_one_column = parent.left < child.right
    if not is_in_one_column or not any(box.holds(point) for box in others for point in along):
        return [(x0, y0), (x1, y1)]
    start = (parent.left, parent.middle[1])
    end = (child.left - _TIP, child.middle[1])
    outside = min(parent.left, child.left) - _DETOUR
    return [start, *_cubic(start, end, outside), (child.left, end[1])]


def _bend(start: Point, end: Point) -> list[Point]:
    return _cubic(start, end, (start[0] + end[0]) / 2)


def _cubic(start: Point, end: Point, towards: float) -> list[Point]:
    """A curve that leaves and arrives level. Both its control points are at x = `towards`."""
    (x0, y0), (x1, y1) = start, end
    points = []
    for step in range(1, _STEPS + 1):
        t = step / _STEPS
        x = (1 - t) ** 3 * x0 + 3 * t * (1 - t) * towards + t**3 * x1
        y = y0 + (y1 - y0) * t * t * (3 - 2 * t)
        points.append((round(x, 1), round(y, 1)))
    return points
