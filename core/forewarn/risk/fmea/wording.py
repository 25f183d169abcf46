"""A ranked worksheet in sentences and text tables, for pages, commands and reports."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from datetime import date

import numpy as np

from forewarn.risk.fmea._columns import SCORES, SCORES_AFTER, title_of
from forewarn.risk.fmea._ranking import GROUPINGS, MEASURES, Grouping, Measure, Ranking, vital_few
from forewarn.risk.fmea._row import SEVERE, Row, RowTask
from forewarn.risk.ranking import TIE_DECIMALS
from forewarn.units import Units, counted, figure, first_few, listed, percent

__all__ = [
    "actions",
    "agreement",
    "cautions",
    "cells",
    "disagreement",
    "disagreement_rows",
    "headline",
    "pareto",
    "severe",
    "shortened",
    "table_rows",
    "with_tasks",
    "writer",
]


def shortened(text: str, most: int = 60) -> str:
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def _named(row: Row) -> str:
    return f"'{shortened(row.label)}'"


def headline(ranking: Ranking, measure: Measure = "fuzzy") -> str:
    if not ranking.rows:
        return "Add the first failure cause, or import a worksheet."
    order = ranking.ranked(measure) or ranking.ranked("rpn")
    if not order:
        return "No cause has all three scores yet."
    row = ranking.rows[order[0]]
    where = f" in {shortened(row.subsystem, 30)}" if row.subsystem else ""
    return f"Deal first with {_named(row)}{where}: its RPN is {figure(ranking.values['rpn'][order[0]], 4)}."


def agreement(ranking: Ranking, measure: Measure = "fuzzy") -> str:
    """Whether the other measures also put the headline's cause first."""
    order = ranking.ranked(measure)
    if not order:
        return ""
    first = order[0]
    agreeing = [name for each, name in MEASURES.items() if ranking.ranks[each][first] == 1]
    sentences = [f"Of {counted(len(order), 'cause')}, it ranks first by {listed(agreeing)}."]
    ties = int((ranking.ranks[measure] == 1).sum()) - 1
    if ties:
        sentences.append(f"It shares first place by {MEASURES[measure]} with {counted(ties, 'other')}.")
    sentences += [
        f"By {name}, {_named(ranking.rows[ranking.order(each)[0]])} comes first."
        for each, name in MEASURES.items()
        if name not in agreeing
    ]
    return " ".join(sentences)


def severe(ranking: Ranking) -> str:
    count = sum(row.severe for row in ranking.rows)
    causes = "cause" if count == 1 else counted(count, "cause")
    return f"Whatever the rank, look at the {causes} of severity {SEVERE} or more." if count else ""


def cautions(ranking: Ranking) -> list[str]:
    unscored = [row.id for row in ranking.rows if row.scores is None]
    fuzzy = ranking.column("fuzzy")
    silent = [row.id for row, risk in zip(ranking.rows, fuzzy, strict=True) if row.scores and risk is None]
    kinds = {"Not ranked, for lack of a score": unscored, "No fuzzy risk, because no rule fires": silent}
    return [f"{words}: {_rows_named(ids)}." for words, ids in kinds.items() if ids]


def _rows_named(ids: Sequence[str]) -> str:
    shown = first_few((shortened(id_, 30) for id_ in ids), 4)
    return f"{'row' if len(ids) == 1 else 'rows'} {listed(shown)}"


def pareto(ranking: Ranking, by: Grouping = "cause") -> str:
    totals = [total for _, total in ranking.pareto(by)]
    if not totals:
        return ""
    few = vital_few(totals)
    share = percent(sum(totals[:few]) / sum(totals))
    return f"{few:,} of {counted(len(totals), GROUPINGS[by])} {'holds' if few == 1 else 'hold'} {share} of the RPN."


def disagreement(ranking: Ranking) -> str:
    places = ranking.disagreements(1)
    if not places:
        return "The three rankings agree on the order, apart from ties."
    ahead = {name: int(ranking.ahead[measure][places[0]]) for measure, name in MEASURES.items()}
    high, low = min(ahead, key=ahead.__getitem__), max(ahead, key=ahead.__getitem__)
    return (
        f"They disagree most on {_named(ranking.rows[places[0]])}: it has {counted(ahead[high], 'cause')} ahead of it "
        f"by {high}, but {ahead[low]:,} by {low}."
    )


def disagreement_rows(ranking: Ranking, most: int = 8) -> list[list[str]]:
    rows = [["Cause", "ID", "S, O, D", *(f"Ahead by {name}" for name in MEASURES.values())]]
    for place in ranking.disagreements(most):
        row = ranking.rows[place]
        ahead = [f"{ranking.ahead[measure][place]:,.0f}" for measure in MEASURES]
        rows.append([shortened(row.label), row.id, ", ".join(map(figure, row.scores or ())), *ahead])
    return rows


def actions(ranking: Ranking, today: date) -> str:
    planned = [row for row in ranking.rows if row.has_action]
    sentences = [f"{counted(len(planned), 'action')} listed." if planned else "No action is listed yet."]
    places = ranking.improved
    if places:
        before, after = ranking.values["rpn"][places].sum(), ranking.after["rpn"][places].sum()
        sentences.append(
            f"For the {counted(len(places), 'cause')} scored again, the RPN goes from {before:,.0f} to {after:,.0f}, "
            f"{percent(abs(1 - after / before))} {'less' if after <= before else 'more'}."
        )
    late = [row.id for row in planned if row.status != "done" and row.due and row.due < today]
    if late:
        sentences.append(f"The due date has passed for {_rows_named(late)}.")
    bare = sum(row.severe and not row.has_action for row in ranking.rows)
    if bare:
        verb = "has" if bare == 1 else "have"
        sentences.append(f"{counted(bare, 'cause')} of severity {SEVERE} or more {verb} no action.")
    return " ".join(sentences)


def _pattern(column: str) -> str:
    """How a column's values are written. Scores are shown in full, so that copying one does not round it."""
    if column in SCORES + SCORES_AFTER:
        return ".10g"
    if not column.startswith(tuple(MEASURES)):
        return ""
    if column.endswith("_rank"):
        return ".0f"
    return ".4g" if column.startswith("rpn") else ".3f"


def writer(ranking: Ranking, column: str) -> Callable[[float], str]:
    """Writes a column's values. Risks of different ranks get as many more digits as it takes to tell them apart."""
    spec = _pattern(column)
    if column not in MEASURES:
        return lambda value: format(value, spec)
    values = ranking.values[column]
    values = values[~np.isnan(values)]
    tied = dict(zip(values.tolist(), np.round(values, TIE_DECIMALS).tolist(), strict=True))
    texts = _told_apart(set(tied.values()), spec)
    return lambda value: texts[tied[value]]


def _told_apart(values: set[float], spec: str) -> dict[float, str]:
    digits, style = int(spec[1:-1]), spec[-1]
    texts: dict[float, str] = {}
    while values:
        tried = {value: format(value, f".{digits}{style}") for value in values}
        uses = Counter(tried.values())
        texts |= tried
        values = {value for value, text in tried.items() if uses[text] > 1}
        digits += 1
    return texts


def cells(ranking: Ranking, column: str) -> list[str]:
    """A column as text."""
    write = writer(ranking, column)
    return ["" if value is None else write(value) for value in ranking.column(column)]


def with_tasks(rows: list[list[str]], ids: Sequence[str], tasks: Mapping[str, RowTask]) -> list[list[str]]:
    """`rows` are from `table_rows`, and have these ids. If none has a task, they stay as they are."""
    if not any(row_id in tasks for row_id in ids):
        return rows
    head, *body = rows
    found = [[*head, "Task"]]
    for row, row_id in zip(body, ids, strict=True):
        advice = tasks.get(row_id, RowTask("–", None, ""))
        when = f", {Units('days').duration(advice.days)}" if advice.days else ""
        found.append([*row, advice.task + when])
    return found


def table_rows(ranking: Ranking, columns: Sequence[str], places: Sequence[int]) -> list[list[str]]:
    """These rows, each named by its id and in a few words; '!' marks a severe one."""
    texts = [cells(ranking, column) for column in columns]
    titles = [column[0].upper() if column in SCORES else title_of(column) for column in columns]
    rows = [["ID", "Cause", *titles]]
    for place in places:
        row = ranking.rows[place]
        shown = (shortened(" ".join(column[place].split()), 45) or "–" for column in texts)
        id_ = " ".join(row.id.split())
        if row.severe:
            id_ += " !"
        rows.append([id_, shortened(row.label, 45), *shown])
    return rows
