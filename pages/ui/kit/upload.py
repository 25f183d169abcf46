"""The one way in for a user's table: the file, how it is read, what is wrong with it, and the go-ahead."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from forewarn.errors import InputError, Problem, by_cause
from forewarn.records import new_id
from forewarn.tables import Choices, Column, FileSurvey, Table, read_table, survey, write_csv
from forewarn.units import counted
from ui.kit import state, text, upload_choices
from ui.kit.downloads import csv_button

_FILE_TYPES = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods")
_MOST_SHOWN = 200


@dataclass
class _UploadedTable:
    """One uploaded file. Its results are kept, so that a big file is not read again on every run."""

    file_id: str
    name: str
    kind: str
    layout: str = ""  # what the study remembers the choices under
    choices: Choices = field(default_factory=Choices)  # only the user's own
    answers: dict[str, Any] = field(default_factory=dict)  # to the importer's own questions
    results: dict[str, tuple[object, Any]] = field(default_factory=dict)

    def once(self, name: str, about: object, work: Callable[[], Any]) -> Any:
        if name not in self.results or self.results[name][0] != about:
            self.results[name] = about, work()
        return self.results[name][1]


def table(
    key: str,
    columns: Sequence[Column],
    *,
    label: str,
    template: tuple[str, bytes | Callable[[], bytes]],
    extras: bool = False,
    several: bool = False,
    kind: str = "",
) -> Table | None:
    """The uploaded table, once there is one that can be read. `several` files are taken in turn.

    Another `kind` keeps the file, and reads it afresh.
    """
    upload = _next_file(key, label) if several else st.file_uploader(label, _FILE_TYPES, key=widget_key(key))
    if upload is None:
        st.session_state.pop(f"{key}-reading", None)
        csv_button("Template", template[1], template[0], key=f"{key}-template")
        return None
    content, columns = upload.getvalue(), tuple(columns)
    try:
        reading = _reading(key, kind, upload, columns)
        found = _survey(reading, content, columns)
    except InputError as error:
        text.error(error, placed=True)
        return None
    upload_choices.show(key, found, columns, reading.choices, partial(setattr, reading, "choices"))
    if found.missing or found.questions:
        return None
    try:
        with st.spinner("Reading the file"):
            read = partial(read_table, content, columns, reading.choices, extras=extras)
            result: Table = reading.once("table", (reading.choices, columns), read)
    except InputError as error:
        text.error(error, placed=True)
        return None
    notices(by_cause(result.notices))
    return result


def waiting(key: str) -> list[UploadedFile]:
    """Of several files, those not yet used."""
    uploads = st.session_state.get(widget_key(key))
    used = st.session_state.get(f"{key}-used", ())
    return [each for each in uploads if each.file_id not in used] if isinstance(uploads, list) else []


def follows_another(key: str) -> bool:
    """Whether a file that was chosen together with this one has been used."""
    uploads = st.session_state.get(widget_key(key))
    return isinstance(uploads, list) and len(waiting(key)) < len(uploads)


def _next_file(key: str, label: str) -> UploadedFile | None:
    uploads = st.file_uploader(label, _FILE_TYPES, accept_multiple_files=True, key=widget_key(key))
    left = waiting(key)
    if left and len(uploads) > 1:
        st.markdown(f"**File {len(uploads) - len(left) + 1} of {len(uploads)}: {text.plain(left[0].name)}**")
    return left[0] if left else None


def derived(key: str, about: object, work: Callable[[], Any]) -> Any:
    """Slow work on the table, done again only when the table or `about` changes."""
    reading: _UploadedTable = st.session_state[f"{key}-reading"]
    return reading.once("derived", (reading.results["table"][0], about), work)


def answers(key: str) -> dict[str, Any]:
    """A place for what the user says about this file, which goes when the file does."""
    reading: _UploadedTable = st.session_state[f"{key}-reading"]
    return reading.answers


def file_name(key: str) -> str:
    return str(st.session_state[f"{key}-reading"].name)


def notices(found: Sequence[Problem | str]) -> None:
    if found:
        lines = [str(each) for each in found[:5]]
        if len(found) > 5:
            lines.append(f"And {len(found) - 5:,} more.")
        st.caption("  \n".join(text.plain(line[:1].upper() + line[1:]) for line in lines))


def confirm(key: str, problems: Sequence[Problem], count: int, noun: str, *, verb: str = "Import") -> bool:
    """List the bad rows, and ask to go on with `count` of `noun`. A yes remembers the choices and empties the box."""
    left_out = bad_rows(key, problems)
    label = f"{verb} {counted(count, noun)}"
    if left_out:
        label += f", leaving out {counted(left_out, 'row')}"
    if not st.button(label, type="primary", disabled=not count, key=f"{key}-confirm"):
        return False
    finish(key)
    return True


def bad_rows(key: str, problems: Sequence[Problem]) -> int:
    """List them, and say how many there are."""
    count = len({problem.row for problem in problems})
    if problems:
        st.warning(f"Rows that cannot be used: {count:,}. Mend the file, or go on without them.")
        causes = by_cause(problems)
        with st.container(height=200 if len(causes) > 4 else "content", border=False, key=f"words_{key}"):
            text.table(_problem_rows(causes[:_MOST_SHOWN]))
        rows = _problem_rows(problems)
        csv_button("List of these rows", partial(write_csv, rows), "rows-left-out.csv", key=f"{key}-bad-rows")
    return count


def _problem_rows(problems: Sequence[Problem]) -> list[tuple[str, str, str]]:
    return [("Row", "Column", "Problem"), *((str(each.row or ""), each.field or "", each.message) for each in problems)]


def finish(key: str) -> None:
    """The file has been used. Its choices are saved with the caller's next edit, as one step to undo."""
    reading = st.session_state.pop(f"{key}-reading", None)
    if reading:
        study = state.study()
        others = {layout: each for layout, each in study.import_choices.items() if layout != reading.layout}
        mine = {reading.layout: reading.choices} if reading.choices != Choices() else {}
        state.edit(study.but(import_choices=others | mine), "choice of columns", save=False)
        st.session_state[f"{key}-used"] = (*st.session_state.get(f"{key}-used", ()), reading.file_id)
    if not waiting(key):
        st.session_state[f"{key}-uploader"] = new_id()


def widget_key(key: str) -> str:
    """For an uploader that `finish` empties, so that a file is not used twice."""
    return f"{key}-{st.session_state.get(f'{key}-uploader', 'file')}"


def _reading(key: str, kind: str, upload: UploadedFile, columns: tuple[Column, ...]) -> _UploadedTable:
    reading: _UploadedTable | None = st.session_state.get(f"{key}-reading")
    if reading is None or (reading.file_id, reading.kind) != (upload.file_id, kind):
        reading = _UploadedTable(upload.file_id, upload.name, kind)
        first = _survey(reading, upload.getvalue(), columns)
        reading.layout = f"{key}{kind} {first.signature}"
        remembered = state.study().import_choices.get(reading.layout, Choices())
        if remembered.sheet in (None, *first.sheets):
            reading.choices = remembered
        st.session_state[f"{key}-reading"] = reading
    return reading


def _survey(reading: _UploadedTable, content: bytes, columns: tuple[Column, ...]) -> FileSurvey:
    try:
        found: FileSurvey = reading.once(
            "survey", (reading.choices, columns), partial(survey, content, columns, reading.choices)
        )
    except InputError as error:
        if reading.choices == Choices():
            raise
        # The controls that would mend a wrong choice are drawn from the survey, so go back to one that worked.
        text.error(error, placed=True)
        last: Any = reading.results.get("survey", ((None,),))[0]
        reading.choices = last[0] if last[0] not in (None, reading.choices) else Choices()
        return _survey(reading, content, columns)
    return found
