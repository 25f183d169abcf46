"""The next step: drafting every failure mode, and what the draft has come to."""

import streamlit as st

from forewarn.errors import InputError
from forewarn.estimation.drafting import wording as question_words
from forewarn.planning import wording as plan_words
from forewarn.study import Study, drafting, equipment, overview
from forewarn.study.draft_settings import ASKED
from forewarn.study.drafting import wording
from ui.kit import fields, state, text
from ui.plan import planner


def edit(study: Study, change: str) -> None:
    """A change to what is assumed or asked, with the plan following."""
    state.edit(drafting.redrafted(study), change)


def sureness() -> str:
    study = state.study()
    finder: drafting.RangeFinder = st.session_state.setdefault("saving-range", drafting.RangeFinder())
    return question_words.sureness(finder.range_of(study, planner.plan()), study.units)


def cautions() -> list[str]:
    study = state.study()
    return wording.about_draft(study, planner.plan()) if _has_plan() else []


def _has_plan() -> bool:
    return bool(state.study().drafting.basis and state.study().in_service)


def next_step() -> None:
    study = state.study()
    with st.container(border=True, gap="xsmall"):
        if _has_plan():
            st.markdown(f"**{text.plain(plan_words.headline(planner.plan()))}**")
            st.caption(text.plain(sureness()))
            with st.container(horizontal=True):
                if st.button("See the plan", type="primary", width="stretch"):
                    st.switch_page("plan.py")
                if st.button("Report", width="stretch"):
                    st.switch_page("report.py")
        else:
            st.markdown("**Next: advice for every machine.**")
            st.caption("Rates and costs come from these orders. What they cannot show is assumed, and marked so.")
        asked = [fields.Field(each, getattr(study.drafting, name), slider=False) for name, each in ASKED.items()]
        fields.panel("asked_once", asked, _put_cost)
        _draft_button()
        _leavers()


def _put_cost(name: str, value: float | None, _: bool) -> None:
    edit(overview.with_settings(state.study(), **{name: value}), f"change of '{ASKED[name].label}'")


def _draft_button() -> None:
    study = state.study()
    if _has_plan() and not drafting.is_stale(study):
        st.caption(text.plain(wording.size(study)))
    elif st.button("Draft again" if _has_plan() else "Draft every failure mode", type="primary", width="stretch"):
        _draft(study)
    deleted = drafting.deleted_count(study)
    if deleted and st.button(f"Draft the {deleted:,} deleted again", type="tertiary", icon=":material/restore:"):
        _draft(overview.with_settings(study, made=[each.id for each in drafting.drafted_assets(study)]))


def _draft(study: Study) -> None:
    try:
        with st.spinner("Drafting"):
            state.edit(drafting.drafted(study), "draft of the failure modes")
    except InputError as error:
        text.error(error)
    else:
        st.rerun()


def _leavers() -> None:
    study = state.study()
    spending = overview.spending_for(study)
    gone = overview.has_left(study, spending)

    def retire() -> None:
        now = state.study()
        retired = [now.tree.by_id[each].but(retired=day) for each, day in gone.items() if each in now.tree.by_id]
        state.edit(equipment.put(now, retired), "retirement of the machines that have left")

    if gone:
        label = f"Retire the {len(gone):,} whose orders have stopped"
        st.button(
            label,
            type="tertiary",
            icon=":material/logout:",
            help=text.plain(wording.left(study, spending)),
            on_click=retire,
        )
