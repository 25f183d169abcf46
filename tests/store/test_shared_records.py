"""Two people's changes to the same shift records."""

import pytest

from forewarn import InputError
from forewarn.store import Store, Workspace, corrections, shift_entry
from tests.store.shifts import NIGHT, add, rename_the_filler, shift, type_minutes
from tests.store.test_colleagues import Failing


def test_two_imports_at_once_both_count_and_each_can_be_taken_out(workspace):
    other = Workspace(Store(), person="Bo")
    add(workspace, shift(4))
    add(other, shift(5, "Capper"))
    assert set(Store().open(workspace.id).study.records.machines) == {"Filler", "Capper"}
    corrections.take_out(other, other.book().imports[-1])
    assert Workspace(Store()).log().runs["date"].dt.day.tolist() == [3, 4]


def test_corrections_of_different_rows_merge_and_a_second_of_one_row_is_refused(workspace):
    add(workspace, shift(4))
    other, third = Workspace(Store(), person="Bo"), Workspace(Store(), person="Cy")
    stops = workspace.log().stops
    type_minutes(workspace, stops[:1], 11)
    type_minutes(other, stops[1:], 22)
    with pytest.raises(InputError, match="just changed or deleted these rows"):
        type_minutes(third, stops[:1], 33)
    assert Workspace(Store()).log().stops["minutes"].tolist() == [11, 22]


def test_anothers_undo_never_takes_a_shift_away(workspace):
    other = Workspace(Store(), person="Bo")
    add(workspace, shift(4))
    other.edit(other.study.but(currency="€"), "currency")
    other.undo()
    other.undo()
    other.edit(other.study.but(currency="$"), "currency")
    assert (len(Workspace(Store()).log().runs), other.study.currency) == (2, "$")


def days(tab):
    log = Workspace(Store(), tab.id).log()
    assert log.runs["start"].dt.day.tolist() == log.stops["start"].dt.day.tolist()
    return sorted(log.runs["start"].dt.day)


def test_ones_own_shifts_are_undone_and_redone_past_a_colleagues(workspace):
    other = Workspace(Store(), person="Bo")
    add(workspace, shift(4))
    add(other, shift(5))
    workspace.sync()
    workspace.undo()
    assert (days(workspace), workspace.notice) == ([3, 5], None)
    add(other, shift(6))
    workspace.sync()
    workspace.redo()
    assert (days(workspace), workspace.notice) == ([3, 4, 5, 6], None)
    for _ in range(2):
        other.sync()
        other.undo()
    assert (days(other), other.study.records.runs) == ([3, 4], 2)


def test_a_shift_that_a_colleague_has_corrected_is_not_undone(workspace):
    add(workspace, shift(4))
    other = Workspace(Store(), person="Bo")
    stops = other.log().stops[1:]
    type_minutes(other, stops, 22)
    workspace.sync()
    workspace.undo()
    assert days(workspace) == [3, 4]
    assert "since" in workspace.notice


def test_a_renaming_is_not_undone_once_a_colleague_has_used_the_new_name(workspace):
    rename_the_filler(workspace)
    add(Workspace(Store(), person="Bo"), shift(4, "Bottler"))
    workspace.sync()
    workspace.undo()
    assert workspace.ledger().names("machine") == ["Bottler"]


def test_an_import_whose_answer_is_lost_is_not_called_unsaved(workspace):
    tab = Workspace(Failing())
    tab.store.fault = "after"
    add(tab, shift(4))
    assert (days(tab), len(tab.log().runs)) == ([3, 4], 2)
    tab.store.fault = "before"
    with pytest.raises(InputError, match="Nothing was saved"):
        add(tab, shift(5))


def test_two_people_entering_shifts_at_once_fill_one_study(workspace):
    other = Workspace(Store())
    add(workspace, shift(4))
    shift_entry.save(other, NIGHT)
    assert (other.id, len(other.log().runs)) == (workspace.id, 3)


def test_an_entry_in_a_study_deleted_elsewhere_is_refused_until_the_study_is_kept(workspace):
    Workspace(Store()).delete()
    with pytest.raises(InputError, match="deleted elsewhere"):
        add(workspace, shift(4))
    workspace.keep_as_new()
    add(workspace, shift(4))
    assert len(Workspace(Store()).log().runs) == 2
