"""A Bayesian network with belief bars on its nodes, and the influence of its parents."""

from collections.abc import Sequence
from dataclasses import replace

from forewarn.bayes import Beliefs, FailureModel, Influence
from forewarn.charts._colours import BLUE, GREEN, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Arrow, Bars, Card
from forewarn.charts._network_layout import arcs, boxes, pinned, with_room_for
from forewarn.units import listed, percent

__all__ = ["Arrow", "Card", "arcs", "cards", "influence_chart", "network_chart", "pinned", "with_room_for"]

_TAGS = {"state": "seen", "likelihood": "weighted", "locked": "locked"}
_MARGIN = 3  # pixels


def cards(model: FailureModel, beliefs: Beliefs | None) -> list[Card]:
    """Without beliefs, as when the evidence is impossible, the bars are empty."""
    placed = boxes(model)
    found = []
    for node in model.network.nodes:
        seen, box = model.evidence.get(node.name), placed[node.name]
        shares = [beliefs[node.name][state] if beliefs else None for state in node.states]
        tag, colour = "", BLUE
        if seen:
            tag, colour = _TAGS[seen.kind], GREEN
        elif node.name == model.failure_node:
            tag, colour = "failure", VERMILION
        card = Card(
            name=node.name,
            x=box.left,
            y=box.top,
            width=box.width,
            rows=node.states,
            shares=shares,
            labels=[percent(share) for share in shares],
            tag=tag,
            colour=colour,
            legend=False,
        )
        found.append(card)
    return found


def network_chart(model: FailureModel, beliefs: Beliefs | None) -> Chart:
    """The network needs a node."""
    nodes, arrows = cards(model, beliefs), arcs(model)
    xs, ys = [], []
    for card in nodes:
        xs += [card.x, card.x + card.width]
        ys += [card.y, card.y + card.height_for(len(card.rows))]
    for arrow in arrows:
        xs += arrow.x
        ys += arrow.y
    # A picture starts at its corner, wherever the nodes were dragged to.
    right, down = _MARGIN - min(xs), _MARGIN - min(ys)
    nodes = [replace(card, x=card.x + right, y=card.y + down) for card in nodes]
    arrows = [replace(each, x=[x + right for x in each.x], y=[y + down for y in each.y]) for each in arrows]
    x_axis = Axis("Probability", (0, max(xs) + right + _MARGIN))
    y_axis = Axis("State", (max(ys) + down + _MARGIN, 0))
    said = [f"{name} is {each.state or _TAGS[each.kind]}" for name, each in model.evidence.items()]
    return Chart(
        title=f"{model.name}: beliefs",
        subtitle=f"Evidence: {listed(said)}." if said else "No evidence is set.",
        note=model.notes,
        panels=[Panel(title="Beliefs", x=x_axis, y=y_axis, marks=[*arrows, *nodes])],
    )


def influence_chart(model: FailureModel, influences: Sequence[Influence]) -> Chart:
    bars = Bars(
        name="Swing",
        colour=VERMILION,
        legend=False,
        categories=[each.node for each in influences],
        values=[100 * each.swing for each in influences],
        labels=[f"{percent(each.by_state[each.best])} to {percent(each.by_state[each.worst])}" for each in influences],
    )
    x_axis = Axis("Swing in the failure probability (points)", (0, 1.45 * max(bars.values, default=0) or 1))
    return Chart(
        title=f"{model.name}: influence on failure",
        subtitle="Each parent from its best state to its worst, with the other evidence kept.",
        panels=[Panel(title="From best state to worst", x=x_axis, y=Axis(""), marks=[bars])],
    )
