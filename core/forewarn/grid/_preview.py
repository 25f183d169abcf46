"""What a table's calculated cells would show, for edits that are still on their way to the store."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from pydantic import TypeAdapter, ValidationError

from forewarn.errors import InputError
from forewarn.grid._headings import Customs
from forewarn.grid._table import GridTable, Row

_MOST_ROWS = 200


def previewed(table: GridTable, question: Mapping[str, str], customs: Customs) -> tuple[dict[str, Row], list[str]]:
    """The edited cells by key, and the keys of the rows in view. A row whose edit would be refused is left out."""
    try:
        typed = TypeAdapter(dict[str, dict[str, str]]).validate_json(question.get("edits", ""))
        keys = TypeAdapter(list[str]).validate_json(question.get("rows", ""))
    except ValidationError:
        raise InputError("Give the edits by row and column, and a list of the rows in view.") from None
    if max(len(typed), len(keys)) > _MOST_ROWS:
        raise InputError(f"A preview covers at most {_MOST_ROWS} rows.")
    edited = {}
    for key, texts in typed.items():
        if table.row(key) is None or not texts.keys() <= table.headings.keys():
            continue
        try:
            cells = {name: table.headings[name].value(text, customs) for name, text in texts.items()}
            table.check(key, cells)
        except InputError:
            continue
        edited[key] = cells
    return edited, keys


def results(table: GridTable, keys: Sequence[str], customs: Customs) -> dict[str, dict[str, object]]:
    """The text and the mark of each calculated cell, by key and column."""
    headings = {name: heading for name, heading in table.headings.items() if heading.kind == "result"}
    found: dict[str, dict[str, object]] = {}
    for key in keys:
        row = table.row(key)
        if row is None:
            continue
        marks = table.marks(key)
        found[key] = {}
        for name, heading in headings.items():
            mark = asdict(marks[name]) if name in marks else None
            found[key][name] = {"text": heading.text(row.get(name), customs), "mark": mark}
    return found
