"""Sentences and text tables about quality costs, for the page, the command and reports."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from forewarn.decisions.quality._choquet import TRIED, CostItemRanking, Ranked, sensitivity
from forewarn.decisions.quality._ledger import QualitySummary, QualityTotals
from forewarn.decisions.quality._model import CATEGORIES, QualityCosts
from forewarn.decisions.quality._ratings import TERMS, score
from forewarn.units import Units, figure, listed, percent, some

Rows = Sequence[tuple[str, ...]]
OPINIONS = "Scores are opinions from 0 to 1, not money. Compare them only within one category."


def _booked(amounts: Iterable[float], units: Units) -> Callable[[float], str]:
    """Pence are shown if any of these amounts has them."""
    places = 2 if any(round(amount, 2) % 1 for amount in amounts) else 0
    return lambda amount: units.booked(amount, places)


def headline(found: QualitySummary, units: Units) -> str:
    whole = found.whole
    if whole.failure_share is None:
        return "No quality costs have been entered yet."
    money = _booked([whole.total], units)
    return f"Failures make up {percent(whole.failure_share)} of the {money(whole.total)} spent on quality."


def summary(found: QualitySummary, units: Units) -> Iterator[str]:
    spent = [(name, each) for name, each in found.periods.items() if each.total]
    if not spent:
        yield "Type them in the Ledger tab, or import a table."
        return
    if len(spent) > 1:
        (start, first), (end, last) = spent[0], spent[-1]
        money = _booked([first.total, last.total], units)
        before, after = percent(first.failure_share), percent(last.failure_share)
        yield (
            f"From {start} to {end} that share went from {before} to {after}, "
            f"and the total from {money(first.total)} to {money(last.total)}."
        )
    top = found.pareto[0]
    yield f"The largest item is {top.item} ({CATEGORIES[top.category].lower()}), at {percent(top.share)}."
    if found.whole.share_of_sales is not None:
        yield f"Quality costs are {percent(found.whole.share_of_sales)} of sales; 5 to 25% is typical."


def cautions(ledger: QualityCosts) -> Iterator[str]:
    periods = dict.fromkeys(each.period for each in ledger.costs)
    sold = [each.period for each in ledger.sales if each.sales]
    missing = [name for name in periods if name not in sold]
    if sold and missing:
        yield f"There are no sales for {some(missing, 4)}, so there is no overall share of sales."
    stray = [name for name in sold if name not in periods]
    if stray:
        yield f"There are sales but no costs for {some(stray, 4)}. Check the spelling of the period."


def cost_rows(title: str, groups: Mapping[str, QualityTotals], whole: QualityTotals, units: Units) -> Rows:
    sold = any(each.share_of_sales is not None for each in groups.values())
    money = _booked((amount for each in groups.values() for amount in each.cost.values()), units)
    head = [title, *CATEGORIES.values(), "Total", "Conformance", "Non-conformance", "Failure share"]
    if sold:
        head.append("Of sales")
    rows = [tuple(head)]
    for name, each in [*groups.items(), ("All", whole)]:
        amounts = (*each.cost.values(), each.total, each.coc, each.conc)
        cells = [name, *map(money, amounts), percent(each.failure_share)]
        if sold:
            cells.append(percent(each.share_of_sales))
        rows.append(tuple(cells))
    return rows


def share_rows(found: QualitySummary) -> Rows:
    groups = [*found.periods.items(), ("All", found.whole)]
    body = [(name, *map(percent, totals.share.values())) for name, totals in groups]
    return [("Share of total", *CATEGORIES.values()), *body]


def item_rows(found: QualitySummary, units: Units) -> Rows:
    money = _booked((each.amount for each in found.pareto), units)
    return [("Item", "Category", "Cost", "Share", "Running share")] + [
        (each.item, CATEGORIES[each.category], money(each.amount), percent(each.share), percent(each.running_share))
        for each in found.pareto
    ]


def scope(found: CostItemRanking) -> str:
    return f"{found.kind.capitalize()} for {CATEGORIES[found.category].lower()}"


def _leaders(ranked: Sequence[Ranked]) -> list[str]:
    return sorted(each.name for each in ranked if each.rank == 1)


def verdict(found: CostItemRanking) -> str:
    best = found.ranked[0]
    leaders = _leaders(found.ranked)
    category = CATEGORIES[found.category].lower()
    if not best.integral:
        return f"Nothing scores for {category} yet. Enter some evidence."
    verb = "ranks" if len(leaders) == 1 else "tie for"
    return f"For {category}, {some(leaders, 4)} {verb} first, scoring {figure(best.integral)}."


def interaction(found: CostItemRanking) -> str:
    value = found.interaction
    if value < -0.99:
        meaning = "The items overlap so much that the strongest two or three decide each score"
    elif value < 0:
        meaning = "The items overlap: together they count for less than their sum"
    elif value > 0:
        meaning = "The items reinforce each other: broad evidence counts for more"
    else:
        meaning = "The importances add up to 1, so each score is a weighted mean"
    return f"{meaning} (λ = {figure(value, 5)})."


def steadiness(found: CostItemRanking, item: int) -> str:
    others = {}
    for tried, ranked in sensitivity(found, item).items():
        leaders = _leaders(ranked)
        if leaders != _leaders(found.ranked):
            others[figure(tried)] = leaders
    subject = f"the importance of {found.items[item]}"
    if not others:
        return f"First place holds with {subject} tried from {TRIED[0]} to {TRIED[-1]}."
    rivals = sorted({name for leaders in others.values() for name in leaders})
    return f"With {subject} at {listed(others, 'or')}, first place goes to {listed(rivals, 'or')}."


def ranking_rows(found: CostItemRanking) -> Rows:
    rows: list[tuple[str, ...]] = [(found.kind.capitalize(), "Rank", "Score", "Largest contribution")]
    for each in found.ranked:
        part = max(each.contributions)
        largest = f"{found.items[each.contributions.index(part)]} ({figure(part)})" if part else "–"
        rows.append((each.name, str(each.rank), figure(each.integral), largest))
    return rows


def contribution_rows(found: CostItemRanking) -> Rows:
    return [
        ("Cost item", "Importance", *(each.name for each in found.ranked)),
        *(
            (name, figure(found.densities[place]), *(f"{each.contributions[place]:.3f}" for each in found.ranked))
            for place, name in enumerate(found.items)
        ),
        ("Score", "", *(f"{each.integral:.3f}" for each in found.ranked)),
    ]


def sensitivity_rows(found: CostItemRanking) -> Rows:
    """Each alternative's score and rank as the importance of its own strongest item changes."""
    trials = {item: sensitivity(found, item) for item in {each.strongest for each in found.ranked}}
    rows: list[tuple[str, ...]] = [("Score (rank)", "Item with most evidence", *(f"At {tried}" for tried in TRIED))]
    for each in found.ranked:
        own = []
        for ranked in trials[each.strongest].values():
            own += [other for other in ranked if other.name == each.name]
        item = found.items[each.strongest] if any(each.evidence) else "–"
        rows.append((each.name, item, *(f"{other.integral:.3f} ({other.rank})" for other in own)))
    return rows


def term_rows() -> Rows:
    return [("Term", "Meaning", "Triangle", "Score")] + [
        (code, name, ", ".join(map(figure, shape)), figure(score(code))) for code, (name, shape) in TERMS.items()
    ]
