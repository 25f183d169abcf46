"""What a section is given, what it hands back, and the helpers that sections share."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial
from threading import Lock
from typing import TypeVar

from forewarn.errors import InputError
from forewarn.estimation.drafting import SavingRange
from forewarn.planning import ScheduledPlan
from forewarn.planning import wording as plan_wording
from forewarn.records import Item
from forewarn.reports.content import Block, Caution, Paragraph, ReportTable
from forewarn.study import Asset, Book, Study, ledger_of, results
from forewarn.study.drafting import range_of
from forewarn.study.drafting.wording import about_draft, from_doing_less
from forewarn.study.plan import Plan, Replanner
from forewarn.study.recent import Recent
from forewarn.tpm.oee import Ledger, Log
from forewarn.units import Units, listed

Body = tuple[str, Sequence[Block | None]]  # the lead sentence, and what follows it; None is passed over
Kind = TypeVar("Kind", bound=Item)

MOST_ROWS = 40
_MOST_SHEET_ROWS = 2000  # each cell is measured and styled, which takes time
_MOST_OFFERED = 100  # assets with sections of their own on offer, besides those picked and the one on page one
_MOST_USUAL = 3  # items of one kind that are in the report by default
_REPLANNER = Replanner()  # so that writing a comment does not plan 10,000 assets again
_ON_APPROVED_DATES = Replanner()
_RANGES = Recent[SavingRange | None]()  # nor draw their ranges again
_PLANNING = Lock()  # every user's pages and downloads share it


@dataclass(frozen=True)
class Offer:
    """A section that can be picked. Listing it is cheap: the work is in `build`."""

    key: str  # stored in the study
    title: str
    build: Callable[[], Body]
    usual: bool = True  # in the report unless the author takes it out
    asset: Asset | None = None  # whose inputs it rests on


@dataclass(frozen=True)
class Context:
    study: Study
    book: Book | None = None

    @property
    def units(self) -> Units:
        return self.study.units

    @property
    def today(self) -> date:
        return self.study.today

    @cached_property
    def plan_leads(self) -> bool:
        """One asset's own advice leads, unless there are too few hours to follow it."""
        study = self.study
        if not study.in_service or study.asset(study.report.lead):
            return False
        if len(study.in_service) > 1:
            return True
        with suppress(InputError):
            return study.plan.hours_per_week is not None and self.plan.ideal_hours > study.plan.hours_per_week
        return False

    @cached_property
    def plan(self) -> Plan:
        with _PLANNING:
            return _REPLANNER.plan(self.study)

    @cached_property
    def scheduled_plan(self) -> ScheduledPlan:
        with _PLANNING:
            return _REPLANNER.scheduled(self.study)

    @cached_property
    def unapproved(self) -> list[results.Difference] | None:
        """The tasks that differ from the approved plan's. None if no plan has been approved."""
        approval = self.study.results.latest
        if approval is None:
            return None
        with _PLANNING:
            differences = results.differences_in(self.study, approval, _ON_APPROVED_DATES)
        return [each for each in differences if each.changes_the_task]

    @cached_property
    def saving_range(self) -> SavingRange | None:
        return _RANGES.get((self.study.assets, self.plan), partial(range_of, self.study, self.plan))

    @cached_property
    def doing_less(self) -> str:
        return from_doing_less(self.plan)

    @cached_property
    def plan_cautions(self) -> list[str]:
        return [*about_draft(self.study, self.plan), *plan_wording.cautions(self.plan)]

    @cached_property
    def focus(self) -> Asset | None:
        """The asset on page one; if the plan leads, the one that it ranks first."""
        if self.plan_leads:
            with suppress(InputError):  # page one says why there is no plan
                return self.study.asset(self.plan.ranked[0].id)
        return self.study.asset(self.study.report.lead) or next(iter(self.study.in_service), None)

    @cached_property
    def assets(self) -> list[Asset]:
        """Those with sections on offer, the focus first."""
        picked = {pick.key.partition(":")[2] for pick in self.study.report.sections}
        others = [each for place, each in enumerate(self.study.assets) if place < _MOST_OFFERED or each.id in picked]
        return [self.focus, *(each for each in others if each is not self.focus)] if self.focus else []

    @cached_property
    def ledger(self) -> Ledger:
        if self.book is None and self.study.has_records:
            raise InputError("The study's shift and stop records were not given with it.")
        return ledger_of(self.study, self.book or Book(None, Log.of()))

    def linked_to(self, item: Item) -> Paragraph:
        """Whether the advice rests on this item."""
        return self.used_by([each for each in self.study.assets if each.setup.uses(item.id)])

    @staticmethod
    def used_by(assets: Sequence[Asset]) -> Paragraph:
        names = [each.name for each in assets]
        if len(names) > 5:
            names = [*names[:4], f"{len(names) - 4:,} more assets"]
        return Paragraph(f"The advice for {listed(names)} uses this." if names else "No asset's advice uses this yet.")


def for_items(key: str, title: str, items: Sequence[Kind], build: Callable[[Kind], Body]) -> Iterator[Offer]:
    """A section for each of the study's items."""
    for place, item in enumerate(items):
        yield Offer(f"{key}:{item.id}", f"{title}: {item.name}", partial(build, item), place < _MOST_USUAL)


def table(title: str, rows: Sequence[Sequence[str]], note: str = "", most: int = MOST_ROWS) -> ReportTable | None:
    """From rows as the pages show them, the header first. None if there is only a header."""
    header, *body = rows
    if not body:
        return None

    def first(count: int) -> ReportTable:
        left_out = f"The first {count:,} of {len(body):,} rows." if len(body) > count else ""
        return ReportTable(title, tuple(header), tuple(map(tuple, body[:count])), f"{left_out} {note}".strip())

    if len(body) > most:
        return replace(first(most), longer=first(_MOST_SHEET_ROWS))
    return first(most)


def say(*sentences: str) -> Paragraph | None:
    words = " ".join(filter(None, sentences))
    return Paragraph(words) if words else None


def cautions(*notes: Iterable[str]) -> list[Caution]:
    return [Caution(note) for note in dict.fromkeys(note for each in notes for note in each) if note]
