"""What the director is asked for: the author's own request, and an owner and a date for each."""

from contextlib import suppress
from datetime import date
from functools import partial

import streamlit as st

from forewarn.errors import InputError
from forewarn.reports import choices, director
from forewarn.reports.director import requests
from forewarn.study.report_settings import LONGEST_OWNER, LONGEST_REQUEST, Assignment
from ui.kit import saved_text, state, text
from ui.report import outline


def show() -> None:
    study = state.study()
    with suppress(InputError):  # the preview says why there is no plan
        for request in requests.of_the_plan(director.context_for(study, None)):
            st.caption(text.plain(request.text))
            _assignment(request.key, text.plain(request.text))
    # Last, since it is usually blank, and its owner's box would be taken for the first request's.
    st.text_input(
        "Your own request",
        placeholder="What else do you ask for?",
        max_chars=LONGEST_REQUEST,
        **saved_text.bound("report_request", study.report.request, _set_request),
    )
    _assignment(requests.OWN, "your own request")
    outline.added_charts()
    st.caption("To put any other chart in the appendix, press 'Add to report' beside it.")


def _set_request(words: str) -> None:
    state.edit(choices.with_settings(state.study(), request=words), "change of the report's request")


def _assign(key: str, name: str, value: object) -> None:
    what = "owner" if name == "owner" else "date"
    state.edit(choices.with_assignment(state.study(), key, **{name: value}), f"change of a request's {what}")


def _assignment(key: str, about: str) -> None:
    given = state.study().report.assignments.get(key, Assignment())
    left, right = st.columns([3, 2], gap="xsmall")
    left.text_input(
        f"Owner: {about}",
        placeholder="Owner",
        max_chars=LONGEST_OWNER,
        label_visibility="collapsed",
        **saved_text.bound(f"report_owner_{key}", given.owner, partial(_assign, key, "owner")),
    )
    right.date_input(
        f"By: {about}",
        None,
        date(2000, 1, 1),
        date(2100, 1, 1),
        format="YYYY-MM-DD",
        label_visibility="collapsed",
        **state.bound(f"report_due_{key}", given.due, partial(_assign, key, "due")),
    )
