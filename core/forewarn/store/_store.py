"""Saved studies, item by item, each with the log of its changes."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from threading import Lock
from typing import TypeVar

import sqlalchemy as sa

from forewarn.errors import InputError
from forewarn.records import new_id
from forewarn.store import _batches, _log
from forewarn.store._batches import Progress
from forewarn.store._database import changes, connect, database_url, explained, items, people, studies
from forewarn.store._items import ROOT, Edits, Items, applied, edits_between, is_bulk, study_after
from forewarn.store._log import ANONYMOUS, Change
from forewarn.study import VERSION, Batch, Book, Study, load_study
from forewarn.study.examples import EXAMPLE_RECORDS, example_book

UNREAD = 0  # the format of a study that could not be carried over: its one item is its document as it was
_KEPT = 3  # studies and books, for the next tab that asks
_FEW = 20  # items
_Kept = TypeVar("_Kept")


class StaleError(Exception):
    """The study was changed or deleted since it was read. Nothing was written."""


@dataclass(frozen=True, eq=False)
class Saved:
    """A study as it stood in the store."""

    id: str
    revision: int
    study: Study
    items: Items
    is_new: bool = False  # it is written with its first change

    @classmethod
    def new(cls, study: Study) -> "Saved":
        return cls(new_id(), 0, study, applied({}, edits_between(None, {}, study)), is_new=True)

    def draft(self) -> "Draft":
        return Draft(self, self.study, {})


@dataclass(frozen=True, eq=False)
class Draft:
    """Edits to a saved study, and the study that they give."""

    base: Saved
    study: Study
    edits: Edits

    def to(self, study: Study) -> "Draft":
        current = applied(self.base.items, self.edits) if self.edits else self.base.items
        return Draft(self.base, study, self.edits | edits_between(self.study, current, study))

    def edited(self, edits: Edits) -> "Draft":
        """Raises `InputError` if that is no valid study."""
        study = study_after(self.study, applied(self.base.items, self.edits | edits), edits)
        return Draft(self.base, study, self.edits | edits)

    def saved(self) -> Saved:
        """As it stands once it is written."""
        revision = self.base.revision + 1
        written = {path: item and replace(item, revision=revision) for path, item in self.edits.items()}
        return Saved(self.base.id, revision, self.study, applied(self.base.items, written))


class Store:
    def __init__(self, url: str | None = None) -> None:
        self._url = url or database_url()
        self._engine: sa.Engine | None = None
        self._connecting = Lock()
        # Each is replaced whole, never changed: sessions share them.
        self._books: dict[str, Book] = {}
        self._studies: dict[str, Saved] = {}

    def names(self) -> dict[str, str]:
        """Each study's name by its id, the last changed first."""
        with self._transaction(reading=True) as db:
            return _log.study_names(db)

    def revision(self, study_id: str) -> int | None:
        """None if there is no such study."""
        if "\0" in study_id:  # ids come from the address bar, and PostgreSQL refuses this one
            return None
        with self._transaction(reading=True) as db:
            return _log.last_revision(db, study_id)

    def open(self, study_id: str, known: Saved | None = None) -> Saved | None:
        """None if there is no such study. Only what has changed since `known` is read."""
        if "\0" in study_id:
            return None
        known = known or self._studies.get(study_id)
        with self._transaction(reading=True) as db:
            revision = _log.last_revision(db, study_id)
            if revision is None:
                return None
            if known and (known.revision, known.is_new) == (revision, False):
                return known
            saved = _read(db, study_id, revision, known if known and known.revision <= revision else None)
        self._studies = _with(self._studies, study_id, saved)
        return saved

    def as_it_was(self, study_id: str, revision: int) -> Study:
        with self._transaction(reading=True) as db:
            return _read(db, study_id, revision, None).study

    def changes(self, saved: Saved, most: int, *, upto: int | None = None, of: Collection[str] = ()) -> list[Change]:
        """The latest first. `of` are the people wanted; none means all."""
        with self._transaction(reading=True) as db:
            return _log.read_changes(db, saved.id, saved.revision if upto is None else upto, most, of)

    def effect(self, study_id: str, revision: int) -> tuple[Edits, Edits]:
        """The items that a change wrote, before it and after."""
        with self._transaction(reading=True) as db:
            after = _log.versions(db, study_id, revision - 1, revision)
            before = _log.versions(db, study_id, -1, revision - 1, only_of=revision)
        return {path: before.get(path) for path in after}, after

    def small_effect(self, study_id: str, revision: int) -> tuple[Edits, Edits]:
        """As `effect`, but nothing for a change such as an import, which would take long to read."""
        with self._transaction(reading=True) as db:
            paths = _log.paths_written(db, study_id, revision, _FEW + 1)
        if len(paths) > _FEW or any(map(is_bulk, paths)):
            return {}, {}
        return self.effect(study_id, revision)

    def book(self, head: str) -> Book:
        """The records after this batch."""
        if head == EXAMPLE_RECORDS:
            return example_book()
        known = self._books
        if head in known:
            return self.remember(known[head])
        with self._transaction(reading=True) as db:
            return self.remember(_batches.read(db, head, known))

    def remember(self, book: Book) -> Book:
        """Keep stored records at hand, so that they and their successors need not be read."""
        self._books = _with(self._books, str(book.head), book)
        return book

    def create(
        self, study: Study, batch: Batch | None = None, progress: Progress | None = None, person: str = ANONYMOUS
    ) -> Saved:
        saved = Saved.new(study)
        with self._transaction() as db:
            begin(db, saved, Change("new study", person, "start"))
            if batch:
                _batches.write(db, batch, progress)
        return replace(saved, is_new=False)

    def save(self, draft: Draft, change: Change, batch: Batch | None = None, progress: Progress | None = None) -> Saved:
        """Record a change, and the records that go with it. Raises `StaleError` unless its base is the latest.

        It is all written or none of it. Once this returns, it survives a kill.
        """
        base, saved = draft.base, draft.saved()
        with self._transaction() as db:
            # Saves of one study wait for each other here.
            name = db.scalar(sa.select(studies.c.name).where(studies.c.id == base.id).with_for_update())
            if name is None and base.is_new:
                label = "copy of the example" if base.study.example else "new study"
                begin(db, base, Change(label, change.person, "start"))
                _keep_example_records(db, base.study)
            elif _log.last_revision(db, base.id) != base.revision:
                raise StaleError
            if saved.study.name != base.study.name:
                _log.rename(db, base.id, saved.study.name)
            if batch:
                _batches.write(db, batch, progress)
            _log.write(db, base.id, saved.revision, change, draft.edits, head_of(saved.study))
        self._studies = _with(self._studies, saved.id, saved)
        return saved

    def delete(self, study_id: str) -> None:
        with self._transaction(alone=True) as db:
            db.execute(items.delete().where(items.c.study_id == study_id))
            db.execute(changes.delete().where(changes.c.study_id == study_id))
            db.execute(studies.delete().where(studies.c.id == study_id))
            _batches.drop_unused(db)

    def study_with(self, batch_id: str) -> str | None:
        """The study that a batch of records went into, if it was stored."""
        with self._transaction(reading=True) as db:
            found: str | None = db.scalar(sa.select(changes.c.study_id).where(changes.c.batch == batch_id).limit(1))
        return found

    def receipts_of(self, sender: str) -> _log.Receipts:
        with self._transaction(reading=True) as db:
            return _log.receipts_of(db, sender)

    def name_of(self, person: str) -> str:
        with self._transaction(reading=True) as db:
            return db.scalar(sa.select(people.c.name).where(people.c.id == person)) or ""

    def set_name(self, person: str, name: str) -> None:
        with self._transaction() as db:
            if not db.execute(people.update().where(people.c.id == person).values(name=name)).rowcount:
                db.execute(people.insert().values(id=person, name=name))

    @contextmanager
    def _transaction(self, *, reading: bool = False, alone: bool = False) -> Iterator[sa.Connection]:
        try:
            with self._connecting:  # the first may be a long upgrade
                self._engine = self._engine or connect(self._url)
            with self._engine.execution_options(reading=reading, alone=alone).begin() as connection:
                yield connection
        except (sa.exc.SQLAlchemyError, OSError, ImportError) as error:
            if self._engine:  # a connection that found the file read-only would stay so
                self._engine.dispose()
            raise explained(error) from error


def _keep_example_records(db: sa.Connection, study: Study) -> None:
    """A copy must not change with a later release's example. All the copies in a store share the one batch."""
    if head_of(study) == EXAMPLE_RECORDS and not _batches.exists(db, EXAMPLE_RECORDS):
        _batches.write(db, replace(example_book().whole(), id=EXAMPLE_RECORDS), None)


def head_of(study: Study) -> str | None:
    return study.records.head if study.records else None


def begin(db: sa.Connection, saved: Saved, change: Change) -> None:
    _log.begin(db, saved.id, saved.study.name, VERSION)
    _log.write(db, saved.id, 0, change, dict(saved.items), head_of(saved.study))


def _with(kept: dict[str, _Kept], key: str, value: _Kept) -> dict[str, _Kept]:
    others = [(each, old) for each, old in kept.items() if each != key]
    return dict([*others, (key, value)][-_KEPT:])


def _read(db: sa.Connection, study_id: str, revision: int, known: Saved | None) -> Saved:
    version = db.scalar(sa.select(studies.c.format).where(studies.c.id == study_id))
    if version is None:
        raise InputError("That study is not in this store. It may have been deleted.")
    if version > VERSION:
        raise InputError(f"This study was saved by a newer Forewarn (format {version}). Upgrade Forewarn to open it.")
    edits = _log.versions(db, study_id, known.revision if known else -1, revision)
    found = applied(known.items if known else {}, edits)
    if version == UNREAD:
        load_study(found[ROOT].body)  # says what is wrong with it
    try:
        return Saved(study_id, revision, study_after(known.study if known else None, found, edits), found)
    except (InputError, ValueError, KeyError, TypeError):
        raise InputError("This study is damaged in the store. Restore a backup, or upload a copy of it.") from None
