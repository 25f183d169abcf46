"""A round as a spreadsheet, and the findings in one that has been filled in."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from forewarn.errors import InputError, Problem
from forewarn.names import match_key
from forewarn.results.rounds import Due
from forewarn.results.stored import MOST_DEFECTS, Finding
from forewarn.tables import Column, Sheet, Table, name_key, parse_number, write_xlsx

__all__ = ["FINDING_COLUMNS", "defects_in", "findings_in", "round_workbook"]

FINDING_COLUMNS = (
    Column("mode", "text", required=True, label="Failure mode", aliases=("asset", "mode")),
    Column("defects", "text", label="Defects found", aliases=("found", "finding", "result", "count")),
    Column("day", "moment", label="Done on", aliases=("date", "done", "date done")),
    Column("due", "moment", label="Due", aliases=("due on", "due date")),
    Column("note", "text", label="Note", aliases=("notes", "comment", "comments", "remarks")),
    Column("key", "text", label="Reference"),
)
_NOTHING = {name_key(each) for each in ("nothing found", "nothing", "none", "nil", "ok", "no", "nff", "no fault found")}
_NOT_DONE = {name_key(each) for each in ("not done", "skipped", "missed", "n/a")}


def round_workbook(round_: Sequence[Due]) -> bytes:
    rows: list[list[object]] = [
        ["Route", "Due", "Failure mode", "Task", "Done on", "Defects found", "Note", "Reference"]
    ]
    for each in round_:
        finding = each.finding
        entered = (finding.day, finding.defects, finding.note) if finding else (None, None, None)
        rows.append([each.task.route, each.day, each.name, each.task.text, *entered, each.task.mode])
    help_rows = [
        ["How to fill it in"],
        ["Under 'Defects found', put the number, with 0 for nothing. Leave it blank if the task was not done."],
        ["Leave 'Done on' blank if it was done on the day that it was due."],
        ["Then import this file on the Results page. Importing it again records nothing twice."],
    ]
    widths = {0: 26, 2: 30, 3: 36, 4: 12, 6: 30, 7: 16}  # so that it prints one page wide
    round_sheet = Sheet("Round", rows, formats={1: "yyyy-mm-dd", 4: "yyyy-mm-dd"}, widths=widths)
    return write_xlsx([round_sheet, Sheet("Notes", help_rows, widths={0: 110}, filter=False)])


def defects_in(text: str) -> int | None:
    """None if the task was not done."""
    if not text.strip(" -–") or name_key(text) in _NOT_DONE:
        return None
    if name_key(text) in _NOTHING:
        return 0
    remedy = f"Enter a whole number up to {MOST_DEFECTS:,}, with 0 for nothing found. Put words in the note."
    try:
        count = parse_number(text)
    except InputError:
        count = None
    if count is None or not (0 <= count <= MOST_DEFECTS and count == int(count)):
        raise InputError(Problem(f"'{text}' is not a count. {remedy}", "defects"))
    return int(count)


def findings_in(table: Table, names: Mapping[str, str], today: date) -> tuple[list[Finding], list[Problem]]:
    """`names` has the failure modes by their ids. A task that was not done gives no finding."""
    if "defects" not in table.headers:
        raise InputError("No column has the results. Call it 'Defects found', or choose it among the columns.")
    ids = {match_key(name): mode for mode, name in names.items()}
    found: dict[str, Finding] = {}
    problems = list(table.problems)
    for number, cells in table.rows.items():
        mode = cells["key"] if cells.get("key") in names else ids.get(match_key(cells["mode"]))
        try:
            finding = _finding(cells, mode, today)
            if finding and found.setdefault(finding.id, finding) != finding:
                raise InputError(Problem("An earlier row has another result for this task. Keep one.", "defects"))
        except InputError as error:
            problems += error.in_row(number, table.headers)
    return list(found.values()), sorted(problems, key=lambda each: each.row or 0)


def _finding(cells: Mapping[str, Any], mode: str | None, today: date) -> Finding | None:
    result = cells.get("defects", "")
    defects = defects_in(result)
    if defects is None and "day" in cells and name_key(result) not in _NOT_DONE:
        raise InputError(Problem("It has a date, and no result. Enter 0 if nothing was found.", "defects"))
    if defects is None:
        return None
    if mode is None:
        raise InputError(Problem(f"No approved failure mode is called '{cells['mode']}'. Check its name.", "mode"))
    due = cells["due"].date() if "due" in cells else None
    if "day" not in cells and due is None:
        raise InputError(Problem("Enter the date on which it was done.", "day"))
    day = cells["day"].date() if "day" in cells else min(due or today, today)
    if day > today:
        raise InputError(Problem("That day has not come yet. Check the date.", "day"))
    return Finding.of(mode, day, defects, cells.get("note", ""), due)
