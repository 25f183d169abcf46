"""A tab's letters, through lost answers, failed writes and new sessions."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forewarn.store import Inbox, Letter, Store, Workspace
from forewarn.study import Study, edits
from forewarn.study.examples import CARBON_BLACK
from tests.store.test_colleagues import Failing, pump

pytestmark = pytest.mark.usefixtures("store_url")


class Session:
    """Each letter adds an asset, so one that is made twice shows."""

    def __init__(self, store, study_id):
        self.workspace = Workspace(store, study_id)
        self.inbox = Inbox(self.workspace)
        self.draw()

    def draw(self, selection=None):
        study = self.workspace.study

        def receive(kind, bodies):
            added = [pump(f"{body['name']}-{len(study.assets)}") for body in bodies]
            self.workspace.edit(edits.put_assets(study, added), kind)

        for part in ("left", "right"):
            self.inbox.expect(part, "", receive, selection, lasting=False)

    def run(self, *letters, selection=None):
        self.inbox.take(letters, selection)
        self.workspace.sync()
        self.draw(selection)


def letter(session, number, to="left", study=None):
    body = {"name": f"N{number}"}
    return Letter(to, number, study or session.workspace.id, to, "", "add", body, session.inbox.session)


def names(study_id):
    return [asset.name.partition("-")[0] for asset in Store().open(study_id).study.assets]


def test_a_part_drawn_from_an_older_study_waits_to_be_drawn_again():
    session = Session(Store(), Store().create(Study(name="Plant")).id)
    letters = letter(session, 1), letter(session, 2, "right")
    session.run(*letters)
    assert names(session.workspace.id) == ["N1"]
    session.run(*letters)
    assert (names(session.workspace.id), session.inbox.stored()) == (["N1", "N2"], {"left": 1, "right": 2})


def test_a_letter_is_not_made_in_another_study_or_selection():
    first, second = (Store().create(Study(name=name)).id for name in "AB")
    session = Session(Store(), second)
    session.run(letter(session, 1, study=first))
    session.run(letter(session, 2, "right"), selection="another asset")
    assert (names(first), names(second), session.inbox.taken) == ([], [], {})


def test_letters_to_the_example_follow_it_into_its_copy_even_after_a_restart():
    old = Session(Store(), CARBON_BLACK)
    letters = [letter(old, number) for number in (1, 2, 3)]
    old.run(letters[0])
    old.run(letters[1])
    new = Session(Store(), CARBON_BLACK)
    for _ in range(2):
        new.run(*letters)
    assert (list(Store().names()), names(new.workspace.id)[1:]) == ([old.workspace.id], ["N1", "N2", "N3"])


STEP = st.tuples(
    st.sampled_from(["left", "right", "resend", "restart"]),
    st.sampled_from([None, None, "before", "after"]),
    st.booleans(),
)


def test_a_letter_follows_the_example_into_a_copy_that_another_edit_has_made():
    session = Session(Store(), CARBON_BLACK)
    on_its_way = letter(session, 1)
    session.workspace.edit(session.workspace.study.but(currency="€"), "change of currency")
    session.draw()
    session.run(on_its_way)
    assert names(session.workspace.id)[-1] == "N1"


@settings(max_examples=25)
@given(st.lists(STEP, min_size=5, max_size=20))
def test_every_edit_is_stored_exactly_once(steps):
    """The browser forgets a letter only when it hears that it is stored."""
    store = Failing()
    study_id = store.create(Study(name="Plant")).id
    session, outbox, posted = Session(store, study_id), [], []
    prefix = study_id  # senders are unique to a tab

    def exchange(*, is_heard):
        session.run(*outbox)
        if is_heard:
            outbox[:] = [each for each in outbox if each.number > session.inbox.stored().get(each.sender, 0)]

    for number, (action, fault, is_heard) in enumerate(steps, start=1):
        if action == "restart":
            session = Session(store, study_id)
        elif action != "resend":
            outbox.append(replace(letter(session, number, action), sender=prefix + action))
            posted.append(f"N{number}")
        store.fault = fault
        exchange(is_heard=is_heard)
        store.fault = None
        assert set(posted) <= {*names(study_id), *(each.body["name"] for each in outbox)}
    for _ in range(len(outbox) + 1):
        exchange(is_heard=True)
    assert (outbox, sorted(names(study_id))) == ([], sorted(posted))


def test_a_letter_stored_while_an_earlier_one_waits_for_a_choice_is_not_made_again_after_a_restart():
    study_id = Store().create(Study(name="Plant")).id

    def session_with_renaming():
        session = Session(Store(), study_id)

        def receive(kind, bodies):
            study = session.workspace.study
            if kind == "rename":
                session.workspace.edit(study.but(name="Mine"), kind)
            else:
                added = [pump(f"{body['name']}-{len(study.assets)}") for body in bodies]
                session.workspace.edit(edits.put_assets(study, added), kind)

        session.inbox.expect("both", "", receive, None, lasting=True)
        return session

    old = session_with_renaming()
    colleague = Workspace(Store(), study_id, "colleague")
    colleague.edit(colleague.study.but(name="Theirs"), "renaming")
    letters = [replace(letter(old, 1, "both"), kind="rename"), letter(old, 2, "both"), letter(old, 3, "both")]
    old.run(*letters)
    assert (old.workspace.status, names(study_id)) == ("undecided", ["N2", "N3"])

    new = session_with_renaming()
    new.run(*letters, letter(new, 4, "both"))
    assert (new.workspace.study.name, names(study_id)) == ("Mine", ["N2", "N3", "N4"])
    assert new.inbox.stored() == {"both": 4}
