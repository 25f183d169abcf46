"""One table in one tab: its order on screen, and the cells that were typed but could not be saved."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

from forewarn.errors import InputError
from forewarn.grid import _order, _saving
from forewarn.grid._headings import Customs
from forewarn.grid._order import GridView
from forewarn.grid._row_ids import RowIds, traced
from forewarn.grid._saving import Rehearsal, Typed
from forewarn.grid._table import CellMark, Changes, GridTable, Row
from forewarn.records import new_id

__all__ = ["Grid", "GridLine", "GridView", "RowEntry"]


@dataclass(frozen=True)
class RowEntry:
    """Text for some cells of one row."""

    row: str  # its id, which the browser makes up for a new row
    cells: Mapping[str, str]
    was: Mapping[str, str] = field(default_factory=dict)  # what the typist saw there, where that is known
    is_new: bool = False
    paste: int | None = None  # the rows of one paste share a number


@dataclass
class _UnsavedCell:
    text: str
    value: Any = None
    fault: str = ""  # why the text gave no value
    theirs: str | None = None  # what someone else put there meanwhile. The typist has to choose.


@dataclass(frozen=True)
class GridLine:
    """A row as it is to be drawn."""

    id: str
    key: str | None  # None until it is saved
    texts: dict[str, str]
    short: dict[str, str]  # where less is shown at rest
    marks: dict[str, CellMark]


class Grid:
    def __init__(self, table: GridTable, customs: Customs, rehearsal: Rehearsal = nullcontext) -> None:
        self.id = new_id()
        self.table = table
        self.customs = customs
        self.view = GridView()
        self.order: list[str] = []
        self.is_out_of_order = False
        self.notes: list[str] = []  # faults that have no cell to stand in
        self._rehearsal = rehearsal
        self._ids = RowIds()
        self._listed: list[str] = []  # the ids of the table's keys
        self._drafts: dict[str, dict[str, _UnsavedCell]] = {}
        self._faults: dict[str, dict[str, str]] = {}
        self._new: set[str] = set()  # rows that are only drafts
        self._just_saved: dict[str, Row] = {}
        self._just_deleted: set[str] = set()
        self.arrange()

    @property
    def unsaved(self) -> int:
        """How many cells."""
        return sum(map(len, self._drafts.values()))

    @property
    def is_disputed(self) -> bool:
        return any(draft.theirs is not None for cells in self._drafts.values() for draft in cells.values())

    def is_refused_with(self, message: str) -> bool:
        return any(message in faults.values() for faults in self._faults.values())

    def typed(self) -> list[RowEntry]:
        """All that is unsaved."""
        entries = []
        for row_id, cells in self._drafts.items():
            texts = {name: draft.text for name, draft in cells.items()}
            entries.append(RowEntry(row_id, texts, is_new=row_id in self._new))
        return entries

    def key_of(self, row_id: str) -> str | None:
        """None for a row that is not in the table."""
        key = None if row_id in self._new else self._ids.key_of(row_id)
        return key if key is not None and self.table.row(key) is not None else None

    def follow(self, table: GridTable) -> None:
        """Take the rows as they are now. Those on screen keep their places."""
        old, self.table = self.table, table
        if table.keyed_by_content and table.keys != old.keys:
            self._trace(old)
        if table.keys != old.keys or self._just_saved:
            self._hold_order()
        self._just_saved = {}
        self._just_deleted = set()
        for row_id in list(self._drafts):
            self._drop_if_gone(row_id)

    def show(self, view: GridView) -> None:
        before, self.view = self.view, view
        if replace(before, first=view.first, count=view.count) != view:
            self.arrange()

    def arrange(self) -> None:
        """Filter and sort afresh."""
        self._listed = [self._ids.id_of(key) for key in self.table.keys]
        keys = _order.found(self.table, self.table.keys, self.view, self.customs)
        self.order = [self._ids.id_of(key) for key in _order.in_order(self.table, keys, self.view)]
        shown = set(self.order)
        self.order += [row_id for row_id in self._drafts if row_id not in shown]
        self.is_out_of_order = False

    def enter(self, entries: Sequence[RowEntry]) -> None:
        """Save what can be saved. What was refused before is tried again too: it may fit now."""
        # Edits arrive together by chance, so only the cells of one paste may say how each other are written.
        for paste, run in groupby(entries, key=lambda entry: entry.paste):
            rows = list(run)
            customs = {} if paste is None else self._customs_in(rows)
            for entry in rows:
                self._draft(entry, customs)
        self._save({entry.row for entry in entries})

    def retry(self) -> None:
        """Where someone else changed a cell meanwhile, this is the choice to keep one's own."""
        for cells in self._drafts.values():
            for name, draft in cells.items():
                cells[name] = self._read(name, draft.text, self.customs) if draft.fault else replace(draft, theirs=None)
        self.notes = []
        self._save(set(self._drafts))

    def discard(self) -> None:
        self.order = [row_id for row_id in self.order if row_id not in self._new]
        self._drafts = {}
        self._faults = {}
        self._new = set()
        self.notes = []

    def delete(self, row_ids: Sequence[str]) -> None:
        keys = {key for key in map(self.key_of, row_ids) if key is not None}
        self.notes = []
        try:
            if keys and self.table.deletes:
                self.table.save(Changes(deleted=keys))
        except InputError as error:
            self.notes = [f"Nothing was deleted. {error.problems[0].message}"]
            return
        gone = set(row_ids)
        self.order = [row_id for row_id in self.order if row_id not in gone]
        self._new -= gone
        self._just_deleted |= gone
        for row_id in gone:
            self._drafts.pop(row_id, None)
            self._faults.pop(row_id, None)

    def line(self, row_id: str) -> GridLine:
        key = self.key_of(row_id)
        row = {} if key is None else self.table.row(key) or {}
        marks = {} if key is None else dict(self.table.marks(key))
        line = GridLine(row_id, key, texts={}, short={}, marks=marks)
        drafts = self._drafts.get(row_id, {})
        faults = self.faults_in(row_id)
        for name, heading in self.table.headings.items():
            if name in drafts:
                line.texts[name] = drafts[name].text
                line.marks[name] = CellMark("waiting", "Not saved until the rest of the row is right.")
                continue
            line.texts[name] = heading.text(row.get(name), self.customs)
            if heading.kind == "number":
                short = heading.short(row.get(name), self.customs)
                if short != line.texts[name]:
                    line.short[name] = short
        line.marks.update({name: CellMark("refused", message) for name, message in faults.items()})
        return line

    def faults_in(self, row_id: str) -> dict[str, str]:
        faults = dict(self._faults.get(row_id, {}))
        for name, draft in self._drafts.get(row_id, {}).items():
            if draft.fault:
                faults[name] = draft.fault
            elif draft.theirs is not None:
                faults[name] = f"Someone has just changed this to '{draft.theirs}'. You entered '{draft.text}'."
        return faults

    def _customs_in(self, pasted: Sequence[RowEntry]) -> dict[str, Customs]:
        found = {}
        for name, heading in self.table.headings.items():
            if heading.kind != "text":
                found[name] = self.customs.seeing([entry.cells[name] for entry in pasted if name in entry.cells])
        return found

    def _read(self, name: str, text: str, customs: Customs) -> _UnsavedCell:
        heading = self.table.headings[name]
        try:
            value = heading.value(text, customs)
        except InputError as error:
            return _UnsavedCell(text, fault=error.problems[0].message)
        if customs != self.customs:  # if it has to wait, a later session reads it without the rest of its paste
            text = heading.text(value, self.customs)
        return _UnsavedCell(text, value)

    def _draft(self, entry: RowEntry, customs: Mapping[str, Customs]) -> None:
        key = self.key_of(entry.row)
        if key is None and entry.is_new and self.table.adds and entry.row not in self._new:
            self._new.add(entry.row)
            self.order.append(entry.row)
        stored = {} if key is None else self.table.row(key) or {}
        drafts = self._drafts.setdefault(entry.row, {})
        for name, text in entry.cells.items():
            heading = self.table.headings.get(name)
            if heading is None:
                self._lose(text, "column")
                continue
            draft = self._read(name, text, customs.get(name, self.customs))
            now = heading.text(stored.get(name), self.customs)
            if name not in drafts and entry.was.get(name, now) != now:
                draft.theirs = now
            drafts[name] = draft
            if not draft.fault and heading.text(draft.value, self.customs) == now:
                del drafts[name]
        self._drop_if_gone(entry.row)

    def _drop_if_gone(self, row_id: str) -> None:
        drafts = self._drafts[row_id]
        is_gone = row_id not in self._new and self.key_of(row_id) is None
        for name in list(drafts):
            if is_gone or name not in self.table.headings:
                self._lose(drafts.pop(name).text, "row" if is_gone else "column")
        if drafts:
            return
        del self._drafts[row_id]
        self._faults.pop(row_id, None)
        if row_id in self._new:
            self._new.remove(row_id)
            self.order.remove(row_id)

    def _lose(self, text: str, part: str) -> None:
        self.notes.append(f"'{text[:80]}' was not saved: its {part} has been deleted, or changed beyond recognition.")

    def _save(self, fresh: set[str]) -> None:
        rows = []
        for row_id, drafts in self._drafts.items():
            unreadable = frozenset(name for name, draft in drafts.items() if draft.fault or draft.theirs is not None)
            cells = {name: draft.value for name, draft in drafts.items() if name not in unreadable}
            rows.append(Typed(row_id, self.key_of(row_id), cells, unreadable, row_id in fresh))
        outcome = _saving.save(self.table, rows, self._rehearsal)
        self._faults = outcome.faults
        keys = {}
        for row in outcome.saved:
            stored = dict.fromkeys(self.table.headings) if row.key is None else self.table.row(row.key) or {}
            self._just_saved[row.id] = stored | row.cells
            known_as = row.id if row.key is None else row.key
            if known_as in outcome.keys:
                keys[row.id] = outcome.keys[known_as]
            self._new.discard(row.id)
            for name in row.cells:
                del self._drafts[row.id][name]
            if not self._drafts[row.id]:
                del self._drafts[row.id]
        self._ids.assign(keys)

    def _trace(self, old: GridTable) -> None:
        before = {row_id: old.row(key) or {} for row_id, key in zip(self._listed, old.keys, strict=True)}
        before |= self._just_saved
        staying = {row_id: row for row_id, row in before.items() if row_id not in self._just_deleted}
        after = {key: self.table.row(key) or {} for key in self.table.keys}
        keys = traced(staying, after, self._just_saved)
        # A row that is gone must let go of its key, which may now be another's.
        self._ids.assign({row_id: keys.get(row_id) or new_id() for row_id in before})

    def _hold_order(self) -> None:
        known = set(self._listed)
        self._listed = [self._ids.id_of(key) for key in self.table.keys]
        come = [key for key, row_id in zip(self.table.keys, self._listed, strict=True) if row_id not in known]
        new = set(map(self._ids.id_of, _order.found(self.table, come, self.view, self.customs)))
        self.order = _order.held(self.order, self._listed, new, self._exists)
        saved = [row_id for row_id in self.order if row_id not in self._new]
        self.is_out_of_order = bool(self.view.sort or self.view.find) or saved != self._listed

    def _exists(self, row_id: str) -> bool:
        return row_id in self._new or self.key_of(row_id) is not None
