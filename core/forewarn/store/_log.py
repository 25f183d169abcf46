"""A study's changes and the versions of its items, in the store's tables. Rows are only ever added.

Each function works inside its caller's transaction.
"""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal, NamedTuple

import sqlalchemy as sa

from forewarn.store import _postgres
from forewarn.store._database import changes, items, people, studies
from forewarn.store._items import Edits, Stored

EVERYONE = ""  # made the changes from before there were people, so anyone may undo those
ANONYMOUS = "anonymous"

# 'kept' is an undo or a redo that was refused, so that the next one goes past it.
Kind = Literal["start", "edit", "undo", "redo", "kept"]


@dataclass(frozen=True)
class Change:
    label: str  # completes the phrase 'Undo ...'
    person: str = ANONYMOUS
    kind: Kind = "edit"
    target: int | None = None  # the revision that it takes back
    at: datetime = field(default_factory=lambda: datetime.now(UTC))
    revision: int = 0  # these two are set when it is read
    name: str = ""  # the person's, if they gave one
    receipts: Mapping[str, int] = field(default_factory=dict)  # the last letter of each sender that it answers


class Receipts(NamedTuple):
    """Which of a sender's letters are stored."""

    last: tuple[int, str] | None  # the number up to which all are, and the study that it went into
    singles: set[int]  # those with receipts of their own


def begin(db: sa.Connection, study_id: str, name: str, version: int) -> None:
    db.execute(studies.insert().values(id=study_id, name=name, format=version))


def rename(db: sa.Connection, study_id: str, name: str) -> None:
    db.execute(studies.update().where(studies.c.id == study_id).values(name=name))


def last_revision(db: sa.Connection, study_id: str) -> int | None:
    """None if there is no such study."""
    found: int | None = db.scalar(sa.select(sa.func.max(changes.c.revision)).where(changes.c.study_id == study_id))
    return found


def write(db: sa.Connection, study_id: str, revision: int, change: Change, edits: Edits, head: str | None) -> None:
    """`head` is the last batch of the study's records."""
    about = {"label": change.label, "person": change.person, "kind": change.kind, "target": change.target}
    about["receipts"] = json.dumps(change.receipts) if change.receipts else None
    db.execute(changes.insert().values(study_id=study_id, revision=revision, at=change.at, batch=head, **about))
    rows = [
        {
            "study_id": study_id,
            "revision": revision,
            "path": path,
            "position": item.position if item else None,
            "body": item.body if item else None,
        }
        for path, item in edits.items()
    ]
    if len(rows) > 1 and db.dialect.name == "postgresql":
        _postgres.insert(db, items, {name: [row[name] for row in rows] for name in rows[0]})
    elif rows:
        db.execute(items.insert(), rows)


def single_receipt(sender: str, number: int) -> str:
    """The key of a receipt that covers one letter, and none before it."""
    return f"{sender}#{number}"


def receipts_of(db: sa.Connection, sender: str) -> Receipts:
    """Asked only after a reconnect."""
    names_sender = changes.c.receipts.contains(json.dumps(sender).removesuffix('"'), autoescape=True)
    lasts, singles = [], set()
    for study_id, written in db.execute(sa.select(changes.c.study_id, changes.c.receipts).where(names_sender)):
        for key, number in json.loads(written).items():
            if key == sender:
                lasts.append((number, study_id))
            elif key == single_receipt(sender, number):
                singles.add(number)
    return Receipts(max(lasts, default=None), singles)


def versions(db: sa.Connection, study_id: str, after: int, upto: int, *, only_of: int | None = None) -> Edits:
    """The last version of each item that was written between two revisions; `only_of` those that one change wrote."""
    ours = items.c.study_id == study_id
    last = sa.select(items.c.path, sa.func.max(items.c.revision).label("revision"))
    last = last.where(ours, items.c.revision > after, items.c.revision <= upto)
    if only_of is not None:
        other = items.alias()
        paths = sa.select(other.c.path).where(other.c.study_id == study_id, other.c.revision == only_of)
        last = last.where(items.c.path.in_(paths))
    newest = last.group_by(items.c.path).subquery()
    query = sa.select(items.c.path, items.c.position, items.c.body, items.c.revision).select_from(newest)
    query = query.join(items, ours & (items.c.revision == newest.c.revision) & (items.c.path == newest.c.path))
    rows = db.execute(query)
    return {path: None if body is None else Stored(position, body, revision) for path, position, body, revision in rows}


def paths_written(db: sa.Connection, study_id: str, revision: int, most: int) -> list[str]:
    query = sa.select(items.c.path).where(items.c.study_id == study_id, items.c.revision == revision)
    return list(db.scalars(query.limit(most)))


def read_changes(db: sa.Connection, study_id: str, upto: int, most: int, of: Collection[str] = ()) -> list[Change]:
    """The latest first. `of` are the people wanted; none means all."""
    query = sa.select(changes, people.c.name).outerjoin(people, people.c.id == changes.c.person)
    query = query.where(changes.c.study_id == study_id, changes.c.revision <= upto)
    if of:
        query = query.where(changes.c.person.in_(of))
    found = []
    for row in db.execute(query.order_by(changes.c.revision.desc()).limit(most)):
        at = row.at.astimezone(UTC) if row.at.tzinfo else row.at.replace(tzinfo=UTC)  # SQLite keeps no zone
        found.append(Change(row.label, row.person, row.kind, row.target, at, row.revision, row.name or ""))
    return found


def study_names(db: sa.Connection) -> dict[str, str]:
    last_change = sa.select(changes.c.at).where(changes.c.study_id == studies.c.id)
    last_change = last_change.order_by(changes.c.revision.desc()).limit(1)
    rows = db.execute(sa.select(studies.c.id, studies.c.name).order_by(last_change.scalar_subquery().desc()))
    return {row.id: row.name for row in rows}
