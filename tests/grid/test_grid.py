from contextlib import contextmanager
from dataclasses import dataclass

from hypothesis import given
from hypothesis import strategies as st

from forewarn.errors import InputError, Problem
from forewarn.grid import Customs, Grid, GridView, Heading, RowEntry, TogetherError, listed, require

HEADINGS = {"name": Heading("Name"), "size": Heading("Size", "number"), "count": Heading("Count", "whole")}


@dataclass(frozen=True)
class Part:
    name: str
    size: float | None = None
    count: int = 1


def make(**cells):
    if cells.get("size", 0) < 0:
        raise InputError(Problem("Too small.", "size"))
    return Part(**require(cells, "name"))


class Page:
    """A list of parts, shown again after each thing that is done to it."""

    def __init__(self, *parts, check=lambda parts: None):
        self.parts, self.check, self.saves, self.is_rehearsal = list(parts), check, 0, False
        self.grid = Grid(self.table(), Customs(), self.rehearsal)

    @contextmanager
    def rehearsal(self):
        self.is_rehearsal = True
        yield
        self.is_rehearsal = False

    def store(self, parts):
        self.check(parts)
        if not self.is_rehearsal:
            self.parts, self.saves = list(parts), self.saves + 1

    def table(self):
        return listed([vars(each) for each in self.parts], HEADINGS, make, self.store)

    def show(self):
        self.grid.follow(self.table())

    def enter(self, cells):
        """By the place on screen, or by a name for a new row."""
        order = list(self.grid.order)
        is_new = {row: isinstance(row, str) for row in cells}
        self.grid.enter([RowEntry(row if is_new[row] else order[row], cells[row], is_new=is_new[row]) for row in cells])
        self.show()

    def column(self, name):
        return [self.grid.line(each).texts[name] for each in self.grid.order]

    def refused(self):
        return [(place, name) for place, row in enumerate(self.grid.order) for name in self.grid.faults_in(row)]


def distinct(parts):
    if len({each.name for each in parts}) < len(parts):
        raise InputError(Problem("Taken.", "name"))


def test_the_good_cells_of_a_paste_are_saved_as_one_change():
    page = Page(Part("a"), Part("b"), Part("c"), check=distinct)
    page.enter({0: {"size": "-1", "count": "2"}, 1: {"name": "c", "size": "5"}, 2: {"size": "x"}, "new": {"name": "d"}})
    assert (page.parts, page.saves) == ([Part("a", None, 2), Part("b", 5), Part("c"), Part("d")], 1)
    assert page.refused() == [(0, "size"), (1, "name"), (2, "size")]
    assert page.column("size") == ["-1", "5", "x", ""]


def test_one_bad_row_in_a_thousand_costs_only_that_row():
    page = Page(check=distinct)
    page.enter({f"new {n}": {"name": str(n if n != 700 else 3)} for n in range(1000)})
    assert (len(page.parts), page.refused()) == (999, [(700, "name")])


def test_two_cells_that_are_right_only_together_are_saved_once_both_are_typed():
    page = Page(Part("a"), Part("b"), check=distinct)
    page.enter({0: {"name": "b"}})
    page.enter({1: {"name": "a"}})
    assert (page.parts, page.grid.unsaved) == ([Part("b"), Part("a")], 0)


def test_a_new_row_is_not_saved_with_a_default_in_place_of_a_refused_cell():
    page = Page()
    page.enter({"first": {"name": "a", "size": "big"}, "second": {"name": "b", "count": "some"}})
    assert page.parts == [Part("a")]
    page.enter({0: {"size": "2"}, 1: {"count": "3"}})
    assert (page.parts, page.grid.unsaved) == ([Part("a", 2), Part("b", None, 3)], 0)


def test_rows_in_doubt_together_are_held_together_and_hold_up_no_correction():
    def rising(parts):
        if [each.size for each in parts] != sorted(each.size for each in parts):
            raise TogetherError("Out of order.")

    page = Page(Part("a", 1), check=rising)
    page.enter({"x": {"name": "b", "size": "9"}, "y": {"name": "c", "size": "5"}})
    page.enter({0: {"count": "2"}})
    assert (page.parts, page.grid.is_refused_with("Out of order.")) == ([Part("a", 1, 2)], True)


def test_a_sort_is_natural_puts_blanks_last_and_holds_until_asked_again():
    page = Page(Part("Pump 10", 1), Part("Pump 2"), Part("pump 1", 3))
    page.grid.show(GridView(sort="name"))
    assert page.column("name") == ["pump 1", "Pump 2", "Pump 10"]
    page.grid.show(GridView(sort="size", falling=True))
    page.enter({0: {"size": "0"}})
    assert (page.column("size"), page.grid.is_out_of_order) == (["0", "1", ""], True)
    page.grid.show(GridView(sort="size", falling=True, arranged=1))
    assert page.column("size") == ["1", "0", ""]


def test_an_edit_follows_its_row_when_a_colleague_moves_changes_and_deletes_others():
    page = Page(Part("a", 1), Part("b", 2), Part("c", 3))
    _, b, c = page.grid.order
    page.parts = [Part("z", 9), Part("a", 1), Part("b", 2, 7)]
    page.show()
    page.grid.enter([RowEntry(b, {"size": "20"}, {"size": "2"}), RowEntry(c, {"size": "30"})])
    assert page.parts == [Part("z", 9), Part("a", 1), Part("b", 20, 7)]
    assert "'30' was not saved" in page.grid.notes[0]


def test_a_colleagues_value_is_replaced_only_by_choice():
    page = Page(Part("a", 5), Part("b"))
    page.grid.enter([RowEntry(page.grid.order[0], {"size": "9"}, {"size": "1"})])
    page.enter({1: {"size": "2"}})
    assert (page.parts, page.grid.is_disputed) == ([Part("a", 5), Part("b", 2)], True)
    page.grid.retry()
    assert page.parts[0].size == 9


STEPS = st.tuples(st.sampled_from(["size", "name", "add", "delete", "sort"]), st.integers(0, 9), st.integers(1, 2))


@given(st.lists(STEPS, max_size=25), st.booleans())
def test_every_edit_lands_on_the_row_it_was_typed_in_though_rows_are_alike(steps, store_sorts):
    """Against a plain dictionary by row id. Few values are used, so that many rows are the same."""
    page = Page(Part("1", 1), Part("1", 1), Part("2", 1))
    expected = {row: vars(part).copy() for row, part in zip(page.grid.order, page.parts, strict=True)}
    for number, (what, place, value) in enumerate(steps):
        before = list(page.grid.order)
        if what == "sort":
            page.grid.show(GridView(sort="size", arranged=number))
            continue
        if what == "add" or not before:
            expected[f"new {number}"] = {"name": str(value), "size": 1, "count": 1}
            page.grid.enter([RowEntry(f"new {number}", {"name": str(value), "size": "1"}, is_new=True)])
            before.append(f"new {number}")
        elif what == "delete":
            row = before.pop(place % len(before))
            del expected[row]
            page.grid.delete([row])
        else:
            row = before[place % len(before)]
            expected[row][what] = value if what == "size" else str(value)
            page.grid.enter([RowEntry(row, {what: str(value)})])
        if store_sorts:
            page.parts.sort(key=lambda part: part.size)
        page.show()
        assert page.grid.order == before
        assert {row: page.grid.table.row(page.grid.key_of(row)) for row in before} == expected
        assert len(page.parts) == len(expected)


# Each edit, typed alone or pasted as a column, and what a British reader takes it for.
EDITS = {
    ("50,000",): [50_000],
    ("1,5",): [1.5],
    ("0.5",): [0.5],
    ("1.250",): [1.25],
    ("2,5", "1,250"): [2.5, 1.25],
    ("2,5", "1.250"): [2.5, 1250],
    ("2.5", "1,250"): [2.5, 1250],
}


@given(st.lists(st.tuples(st.sampled_from(list(EDITS)), st.booleans()), max_size=6))
def test_a_number_means_the_same_whichever_edits_arrive_with_it(edits):
    meant = [value for texts, _ in edits for value in EDITS[texts]]
    page = Page(*(Part(str(place)) for place in range(len(meant))))
    rows, waiting = iter(page.grid.order), []
    for number, (texts, is_sent) in enumerate([*edits, ((), True)]):
        waiting += [RowEntry(next(rows), {"size": text}, paste=number) for text in texts]
        if is_sent:
            page.grid.enter(waiting)
            page.show()
            waiting = []
    assert [each.size for each in page.parts] == meant


def test_a_number_that_waits_means_the_same_to_the_next_session():
    page = Page()
    page.grid.enter([RowEntry("a", {"size": "50,000"}, is_new=True), RowEntry("b", {"size": "1,5"}, is_new=True)])
    pasted = {"c": "2,5", "d": "1,250"}
    page.grid.enter([RowEntry(row, {"size": text}, is_new=True, paste=0) for row, text in pasted.items()])
    assert not page.parts  # they have no names yet
    later = Page()
    later.grid.enter(page.grid.typed())
    later.enter({place: {"name": str(place)} for place in range(4)})
    assert [each.size for each in later.parts] == [50_000, 1.5, 2.5, 1.25]
