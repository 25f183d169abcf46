"""One person's open study: autosave, others' changes, and what happens when saving fails."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from forewarn.errors import InputError
from forewarn.records import unused_name
from forewarn.store import _saving, _undo, wording
from forewarn.store._database import StoreError
from forewarn.store._log import ANONYMOUS, Change, single_receipt
from forewarn.store._merging import Side
from forewarn.store._saving import Clash, ClashError, DeletedError, Edit
from forewarn.store._store import Saved, Store
from forewarn.store._tracker import Tracker
from forewarn.study import Study, example_study, joined
from forewarn.study.examples import EXAMPLES, OPENING, with_edits_owned

EXAMPLE = OPENING
BLANK = "new"  # an empty study, which like an example is stored only once it is edited
_NOT_HERE = "That study is not in this store. It may have been deleted."

Status = Literal["example", "saved", "unsaved", "undecided", "deleted"]


class OpenStudy:
    """`study` is what the user sees. No failure of the store takes an edit away from it."""

    def __init__(self, store: Store, study_id: str | None = None, person: str = ANONYMOUS) -> None:
        """Open this study; else the one last changed; else the example."""
        self.store, self.person = store, person
        self.saved: Saved | None = None
        self._template_id = EXAMPLE  # what is open while no stored study is
        self._template = self.study = example_study(EXAMPLE)
        self._copy: Saved | None = None  # of the template, while its first save has had no answer
        self._change = "changes"
        self._steps = _undo.NextSteps()
        self._tracker = Tracker(store)
        self._deleted = False
        self._is_rehearsal = False
        self._receipts: dict[str, int] = {}  # for the next change that is stored
        self.copies: dict[str, str] = {}  # where an edit turned an example into a study of one's own
        self.clashes: list[Clash] = []
        self.notice: str | None = None  # stays until it is dismissed
        self.failure: str | None = None  # why the store cannot be used just now
        self.open(study_id or next(iter(self.names())))

    @property
    def id(self) -> str:
        return self.saved.id if self.saved else self._template_id

    @property
    def unsaved(self) -> bool:
        return self.study is not (self.saved.study if self.saved else self._template)

    @property
    def status(self) -> Status:
        if self._deleted:
            return "deleted"
        if self.unsaved:
            return "unsaved"
        if self.clashes:
            return "undecided"
        return "saved" if self.saved else "example"

    @property
    def is_example(self) -> bool:
        """As against a copy of one."""
        return self.id in EXAMPLES

    def names(self) -> dict[str, str]:
        """The studies that can be opened, by id."""
        names: dict[str, str] = {}
        with self._using_store():
            names = self.store.names()
        examples = {example_id: f"Example: {each.name}" for example_id, each in EXAMPLES.items()}
        return wording.told_apart(names, examples.values()) | examples

    def open(self, study_id: str) -> None:
        if study_id == BLANK or study_id in EXAMPLES:
            self._template_id = study_id
            self._template = Study(name="My plant") if study_id == BLANK else example_study(study_id)
            self._show(None)
            return
        with self._using_store():
            saved = self.store.open(study_id)
            if saved:
                self._show(saved)
            else:
                self.notice = _NOT_HERE

    def edit(self, study: Study, change: str, *, save: bool = True) -> None:
        """Without `save`, as during a drag, the edit joins the next saved one as one step to undo."""
        study = self._tracker.refigured(self._settled(study), self.study)
        if self._is_rehearsal:
            return
        if study != self.study:
            self.study, self._change = study, change
        if save:
            self._save()

    def _settled(self, study: Study) -> Study:
        return with_edits_owned(joined(study, self.study), self.study)

    @contextmanager
    def rehearsal(self) -> Iterator[None]:
        """Inside it, edits are checked as usual and then dropped."""
        self._is_rehearsal = True
        try:
            yield
        finally:
            self._is_rehearsal = False

    @contextmanager
    def answering(self, sender: str, *numbers: int) -> Iterator[None]:
        """A change made inside it is stored with a receipt for these letters, so no later session makes it again."""
        if self.clashes:  # the usual receipt covers the sender's earlier letters, and one may be waiting for a choice
            self._receipts |= {single_receipt(sender, number): number for number in numbers}
        else:
            self._receipts[sender] = max(numbers)
        yield
        if not self.unsaved:
            self._receipts = {}

    def settle(self, clash: Clash, side: Side) -> None:
        """Choose between the values. An edit that cannot be merged at all can only be given up, for theirs."""
        self._save()
        if self.unsaved or clash not in self.clashes:
            return
        with self._using_store("Your choice was not saved."):
            if clash.disputes:
                self._write(clash.settled(side))
            self.clashes.remove(clash)

    def sync(self) -> None:
        """Save anything still unsaved, or else pick up changes made elsewhere."""
        had_failed = self.failure is not None
        self.failure = None
        if self.unsaved:
            self._save()
        elif self.saved:
            with self._using_store():
                latest = self.store.open(self.saved.id, self.saved)
                if latest is None:
                    self._deleted = True
                elif latest is not self.saved or had_failed:
                    self._show(latest)

    def latest(self) -> Study:
        """For a download: with what others have saved since this tab last looked, unless it has edits of its own."""
        try:
            found = self.store.open(self.saved.id, self.saved) if self.saved and not self.unsaved else None
        except (StoreError, InputError):
            found = None
        return found.study if found else self.study

    def who(self, saved: Saved, revision: int | None) -> str:
        """Made this change, as the subject of a sentence."""
        found: list[Change] = []
        if revision is not None:
            with self._using_store():
                found = self.store.changes(saved, 1, upto=revision)
        return wording.subject(found[0] if found else None, self.person)

    def _save(self) -> None:
        if self.unsaved and not self._deleted:
            with self._using_store():
                self._write(self._edit_to(self.study, self._change))

    def _edit_to(self, study: Study, change: str) -> Edit:
        if self.saved:
            return Edit(self.saved, study, change, receipts=self._receipts)
        name = f"{self._template.name} (my copy)" if self.is_example else self._template.name
        self._copy = self._copy or Saved.new(self._renamed(self._template, name))
        if study.name == self._template.name:
            study = study.but(name=self._copy.study.name)
        return Edit(self._copy, study, change, receipts=self._receipts)

    def _write(self, edit: Edit) -> None:
        try:
            written = _saving.write(self.store, self._tracker, edit, self.person)
        except ClashError as error:
            self._show(error.clash.latest)
            self.clashes.append(error.clash)
        except DeletedError:
            self.study, self._deleted = edit.study, True
        else:
            if written.orphans:
                self.notice = wording.orphaned(edit, written.orphans)
            self._show(written.saved)

    def _show(self, saved: Saved | None) -> None:
        if saved and self._copy and saved.id == self._copy.id:
            self.copies[self._template_id] = saved.id
        self.saved = saved
        self.study = saved.study if saved else self._template
        self._copy = None
        self._deleted = False
        self._steps = _undo.NextSteps()
        self._receipts = {}
        if saved:
            with self._using_store():  # the change is stored, even if this fails
                self._steps = _undo.steps_of(self.store, saved, self.person)

    def _renamed(self, study: Study, name: str) -> Study:
        return study.but(name=unused_name(name, self.store.names().values()))

    @contextmanager
    def _using_store(self, outcome: str | None = None) -> Iterator[None]:
        """`outcome` is for what is not tried again: a full disk can still be read, so `sync` would clear `failure`."""
        try:
            yield
        except StoreError as error:
            if outcome:
                self.notice = f"{outcome} {error}"
            else:
                self.failure = str(error)
        except InputError as error:  # a stored document that is damaged, or from a newer release
            self.notice = str(error)
