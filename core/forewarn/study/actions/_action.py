"""An action, and the countermeasures under the keys that find them again."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from json import dumps
from typing import Literal, NamedTuple

from forewarn.plant import Progress
from forewarn.tpm.programme import Countermeasure

Source = Literal["fmea", "tpm", "redesign"]
Key = tuple[str, ...]


class Action(NamedTuple):
    source: Source
    key: Key  # finds it again within its source
    text: str
    about: str  # the failure or the loss that it is aimed at
    equipment: str | None  # an id
    owner: str
    due: date | None
    status: Progress = "not started"
    is_overdue: bool = False
    is_question: bool = False  # a failure mode waits for an input, and may need no redesign once it has that
    loss: str | None = None  # of a countermeasure: a key of OEE's `LOSSES`

    @property
    def id(self) -> str:
        return id_of(self.source, self.key)

    @property
    def is_done(self) -> bool:
        return self.status == "done"

    def at(self, status: Progress, today: date) -> "Action":
        """It is overdue from the day after its date, until it is done."""
        is_late = self.due is not None and self.due < today
        return self._replace(status=status, is_overdue=is_late and status != "done")


def id_of(source: Source, key: Key) -> str:
    return dumps([source, *key])


def by_key(countermeasures: Iterable[Countermeasure]) -> dict[Key, Countermeasure]:
    """They have no ids, so namesakes on one machine are numbered."""
    seen: Counter[Key] = Counter()
    found: dict[Key, Countermeasure] = {}
    for each in countermeasures:
        name = each.machine, each.name
        seen[name] += 1
        found[*name, str(seen[name])] = each
    return found
