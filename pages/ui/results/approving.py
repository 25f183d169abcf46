"""Approving the plan, and what has changed since."""

from collections.abc import Sequence
from datetime import date

import streamlit as st

from forewarn.grid import GridTable, Heading, Row
from forewarn.planning import wording as plan_words
from forewarn.results import wording
from forewarn.results.stored import Approval
from forewarn.study import results
from forewarn.study.results import Difference
from forewarn.study.results import wording as change_words
from ui.kit import forms, grid, state, text
from ui.plan import planner

_EARLIEST = date(1970, 1, 1)  # Streamlit's own is only ten years back


def first_time() -> None:
    text.headline(
        "No plan has been approved yet.",
        "Approving freezes the tasks and what they should bring about. Forewarn then lists each week's round, "
        "and tells you from later work orders whether it has worked.",
    )
    st.markdown(text.plain(f"The plan as it stands: {plan_words.headline(planner.scheduled())}"))
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Approve the plan", type="primary", icon=":material/verified:"):
            dialog()
        st.page_link("plan.py", label="Look at it first", icon=":material/calendar_month:")


def usual_person() -> str:
    workspace = state.workspace()
    latest = state.study().results.latest
    return workspace.store.name_of(workspace.person) or (latest.person if latest else "")


@st.dialog("Approve the plan")
def dialog() -> None:
    study, plan = state.study(), planner.scheduled()
    st.markdown(text.plain(plan_words.headline(plan)))
    text.cautions(plan_words.cautions(plan))
    with st.form("approval", border=False):
        person = st.text_input("Approved by", usual_person(), max_chars=120)
        day = st.date_input(
            "In force from",
            max(study.today, study.plan.start or study.today),
            min_value=_EARLIEST,
            format="YYYY-MM-DD",
            help="With an earlier date, only the work orders before it say what would have happened anyway.",
        )
        if not st.form_submit_button("Approve", type="primary"):
            return
        if not person.strip() or day is None:
            st.error("Enter who approves it, and the date.")
            return
        with st.spinner("Freezing the plan and its predictions"):
            forms.attempt(lambda: state.edit(results.approved(study, day, person), "approval of the plan"))


def show() -> None:
    study = state.study()
    approval = study.results.latest
    assert approval is not None
    changes = results.differences_in(study, approval, planner.replanner())
    promise = f"It promised {study.units.money(approval.saving)} a year." if (approval.saving or 0) > 0 else ""
    text.headline(f"Approved on {wording.approved_words(approval)}.", promise, change_words.changed_since(changes))
    with st.container(horizontal=True):
        if st.button("Approve the plan as it is now", icon=":material/verified:", disabled=not study.in_service):
            dialog()
        st.button(
            "Withdraw this approval",
            icon=":material/delete:",
            type="tertiary",
            help="Its findings stay. Undo brings it back.",
            on_click=_withdraw,
            args=(approval,),
        )
    if not changes:
        _tasks(approval)
        return
    parts = {"Changed since": lambda: change_table("results-differences", changes), "Tasks": lambda: _tasks(approval)}
    text.sections("approval_tabs", parts)


def _withdraw(approval: Approval) -> None:
    state.edit(results.withdrawn(state.study(), approval.id), "withdrawal of the approval")


def change_table(key: str, changes: Sequence[Difference]) -> None:
    by_mode = {each.mode: each for each in changes}

    def row(mode: str) -> Row | None:
        each = by_mode.get(mode)
        if each is None:
            return None
        tasks = {"approved": wording.doing(each.approved), "now": wording.doing(each.now)}
        return {"name": each.name, **tasks, "worth": each.worth, "inputs": change_words.input_words(each)}

    headings = {
        "name": Heading("Failure mode", "fixed", width=190, wraps=True, names_rows=True),
        "approved": Heading("Approved", "fixed", width=160, wraps=True),
        "now": Heading("Now", "fixed", width=160, wraps=True),
        "worth": Heading("Worth a year", "result", width=96, shown=state.study().units.money, falling=True),
        "inputs": Heading("Inputs that have changed", "fixed", width=370, wraps=True),
    }
    grid.show(key, "Changes", GridTable(headings, list(by_mode), row, lambda _: None), height=290, basis=len(changes))


def _tasks(approval: Approval) -> None:
    tasks = {each.mode: each for each in approval.tasks}

    def row(mode: str) -> Row | None:
        task = tasks.get(mode)
        if task is None:
            return None
        doing = wording.doing((task.task, task.frequency))
        return {"name": task.name, "task": doing, "first": task.first_due, "route": task.route}

    headings = {
        "name": Heading("Failure mode", "fixed", width=260, wraps=True, names_rows=True),
        "task": Heading("Task", "fixed", width=200),
        "first": Heading("First due", "date", width=110, is_locked=True),
        "route": Heading("Route", "fixed", width=300, wraps=True),
    }
    grid.show(
        "results-approved", "Approved tasks", GridTable(headings, list(tasks), row, lambda _: None), basis=approval.id
    )
