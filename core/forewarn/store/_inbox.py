"""The server's end of a tab's outbox. The browser sends each edit until it is stored; here each is made once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from forewarn.records import new_id
from forewarn.store._database import StoreError
from forewarn.store._workspace import Workspace
from forewarn.study import Study

Body = Mapping[str, Any]
Receive = Callable[[str, list[Body]], None]  # gets one kind of edit, and all of that kind that came in a row


@dataclass(frozen=True)
class Letter:
    """One edit on its way."""

    sender: str  # one part of one tab. Its letters are taken in the order of their numbers.
    number: int
    study: str
    to: str  # the part of the page
    scope: str  # what that part was showing, such as an asset
    kind: str
    body: Body
    session: str = ""  # in which it was first sent
    catches_up: bool = False  # it adds rows, which must not take the ids of those that a colleague has just added


@dataclass(frozen=True)
class _Receiver:
    receive: Receive
    scope: str
    study_id: str
    selection: object
    study: Study | None  # what it was drawn from, if it would write that back over anything newer


class Inbox:
    def __init__(self, workspace: Workspace) -> None:
        self.session = new_id()
        self.taken: dict[str, int] = {}  # each sender's last letter that was acted on
        self.stored_early: list[int] = []  # the letters that were stored while an earlier one waited for a choice
        self._workspace = workspace
        self._stored: dict[str, int] = {}
        self._receivers: dict[str, _Receiver] = {}
        self._singly_stored: dict[str, set[int]] = {}  # by an earlier session, for each sender that was looked up

    def expect(self, to: str, scope: str, receive: Receive, selection: object, *, lasting: bool) -> None:
        """A `lasting` receiver reads the study afresh for each edit. Any other is good until the study changes."""
        study = self._workspace.study
        for address, known in list(self._receivers.items()):
            if known.study is not None and known.study is not study:
                del self._receivers[address]  # or it would keep an old study in memory
        self._receivers[to] = _Receiver(receive, scope, self._workspace.id, selection, None if lasting else study)

    def take(self, letters: Sequence[Letter], selection: object) -> None:
        """Act on those whose part of the page is ready for them. The browser will send the rest again."""
        try:
            self._look_up(letters)
        except StoreError:
            return
        untaken = [each for each in letters if each.number > self.taken.get(each.sender, 0)]
        ready = [each for each in untaken if self._receiver(each, selection)]
        for _, run in groupby(ready, key=lambda each: (each.sender, each.kind)):
            group = list(run)
            if any(each.catches_up for each in group):
                self._workspace.sync()
            receiver = self._receiver(group[0], selection)
            if receiver is None:  # an edit just made has outdated it. Later letters wait too, to keep their order.
                return
            self._deliver(group, receiver)

    def stored(self) -> dict[str, int]:
        """Each sender's last letter that the browser may forget."""
        if self._workspace.status in ("saved", "example"):
            self._stored = dict(self.taken)
            self.stored_early = []
        return self._stored

    def _receiver(self, letter: Letter, selection: object) -> _Receiver | None:
        workspace = self._workspace
        found = self._receivers.get(letter.to)
        if found is None or (found.scope, found.study_id, found.selection) != (letter.scope, workspace.id, selection):
            return None
        if workspace.id not in (letter.study, workspace.copies.get(letter.study)):
            return None
        return found if found.study is None or found.study is workspace.study else None

    def _deliver(self, letters: Sequence[Letter], receiver: _Receiver) -> None:
        last = letters[-1]
        clashes = list(self._workspace.clashes)
        self.taken[last.sender] = last.number
        made_before = self._singly_stored.get(last.sender, set())
        bodies = [each.body for each in letters if each.number not in made_before]
        if bodies:
            with self._workspace.answering(last.sender, *(each.number for each in letters)):
                receiver.receive(last.kind, bodies)
        if self._workspace.status == "undecided" and self._workspace.clashes == clashes:
            self.stored_early += [each.number for each in letters]

    def _look_up(self, letters: Sequence[Letter]) -> None:
        """An earlier session may have stored a letter, and died before it could say so."""
        for letter in letters:
            if letter.session == self.session or letter.sender in self._singly_stored:
                continue
            receipts = self._workspace.store.receipts_of(letter.sender)
            self._singly_stored[letter.sender] = receipts.singles
            if receipts.last is None:
                continue
            number, study_id = receipts.last
            self.taken[letter.sender] = max(number, self.taken.get(letter.sender, 0))
            if study_id != letter.study:
                self._workspace.copies[letter.study] = study_id
                if self._workspace.id == letter.study:
                    self._workspace.open(study_id)
