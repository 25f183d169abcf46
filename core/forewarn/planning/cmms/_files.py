"""The change list as a table, in a CMMS's own layout."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from forewarn.planning.cmms._changes import PmChange, whole_frequency
from forewarn.planning.pm import CmmsSettings, Layout
from forewarn.tables import Sheet, write_csv, write_xlsx

LAYOUT_NAMES: dict[Layout, str] = {
    "plain": "Plain",
    "sap": "SAP maintenance plans",
    "maximo": "Maximo PM records",
    "own": "My own columns",
}
TITLES = {
    "change": "Change",
    "number": "PM number",
    "equipment": "Equipment code",
    "text": "Task text",
    "trade": "Trade",
    "hours": "Duration (h)",
    "frequency": "Frequency",
    "unit": "Unit",
    "today": "Frequency today",
    "value": "Value a year",
    "reason": "Reason",
    "mode": "Failure mode",
    "task": "Kind of task",
    "first_due": "First due",
    "route": "Route",
    "required": "Required",
    "needs_stop": "Needs a stop",
    "last_done": "Last done",
    "site": "Site",
    "status": "Status",
}
_FILLS = {"add": "#D9EFD9", "change": "#FCEFC7", "remove": "#FBD9C4"}
_DAY = "yyyy-mm-dd"


class _Form(NamedTuple):
    headers: Mapping[str, str]  # the CMMS's own fields, which come first
    unit_words: Mapping[str, str]
    longest_text: int = 0  # characters; the whole text then has a column of its own


_SAP = _Form(
    {
        "number": "WARPL",
        "short_text": "WPTXT",
        "equipment": "EQUNR",
        "trade": "GEWRK",
        "frequency": "ZYKL1",
        "unit": "ZEIEH",
    },
    {"days": "DAY", "weeks": "WK", "months": "MON", "years": "YR"},
    40,
)
_MAXIMO = _Form(
    {
        "number": "PMNUM",
        "short_text": "DESCRIPTION",
        "site": "SITEID",
        "equipment": "ASSETNUM",
        "frequency": "FREQUENCY",
        "unit": "FREQUNIT",
        "first_due": "NEXTDATE",
        "status": "STATUS",
    },
    {"days": "DAYS", "weeks": "WEEKS", "months": "MONTHS", "years": "YEARS"},
    100,
)


def _form(settings: CmmsSettings) -> _Form:
    own = _Form(settings.headers, settings.unit_words)
    return {"sap": _SAP, "maximo": _MAXIMO, "own": own}.get(settings.layout, _Form({}, {}))


def _cells(change: PmChange, form: _Form) -> dict[str, object]:
    pm = change.pm
    count, unit = whole_frequency(pm)
    # A CMMS counts in whole days at the least.
    suffix = f" ({round(1 / pm.days)} times a day)" if pm.days and pm.days <= 0.5 else ""
    cells: dict[str, object] = {
        name: getattr(pm, name) for name in ("number", "equipment", "trade", "hours", "last_done", "site")
    }
    return cells | {
        "change": change.action,
        "text": pm.text + suffix,
        "short_text": pm.text[: form.longest_text].rstrip(),
        "frequency": count,
        "unit": form.unit_words.get(unit, unit),
        "today": change.today,
        "value": None if change.value is None else round(change.value),
        "reason": change.reason,
        "mode": change.mode_name,
        "task": pm.task if change.mode_name else None,
        "first_due": change.first_due,
        "route": change.route,
        "required": "yes" if pm.required else None,
        "needs_stop": "yes" if pm.needs_stop else None,
        "status": "INACTIVE" if change.action == "remove" else "ACTIVE",
    }


def _headers(changes: Sequence[PmChange], form: _Form) -> dict[str, str]:
    """Forewarn's own columns follow the CMMS's. They are what lets the file be read again as today's list."""
    usual = {name: title for name, title in TITLES.items() if name != "status" and name not in form.headers}
    if not any(each.pm.site for each in changes):
        usual.pop("site", None)
    first = {"change": usual.pop("change")} if "change" in usual else {}
    return {name: header for name, header in {**first, **form.headers, **usual}.items() if header}


def change_rows(changes: Sequence[PmChange], settings: CmmsSettings) -> list[list[object]]:
    form = _form(settings)
    headers = _headers(changes, form)
    extras = dict.fromkeys(header for each in changes for header in each.pm.extras if header not in headers.values())
    rows: list[list[object]] = [[*headers.values(), *extras]]
    for change in changes:
        cells = _cells(change, form)
        rows.append([*(cells.get(name) for name in headers), *map(change.pm.extras.get, extras)])
    return rows


def change_file(changes: Sequence[PmChange], settings: CmmsSettings, kind: str, notes: Sequence[str]) -> bytes:
    """`kind` is `xlsx` or `csv`. Only a workbook has the notes."""
    rows = change_rows(changes, settings)
    if kind == "csv":
        return write_csv(rows)
    places = {name: place for place, name in enumerate(_headers(changes, _form(settings)))}
    fills = {(row, 0): _FILLS[each.action] for row, each in enumerate(changes, start=1) if each.action in _FILLS}
    formats = {"value": "#,##0", "first_due": _DAY, "last_done": _DAY}
    sheet = Sheet(
        "Changes",
        rows,
        fills,
        formats={places[name]: each for name, each in formats.items() if name in places},
        widths={places["reason"]: 70} if "reason" in places else {},
        frozen_columns=1,
    )
    about = Sheet("Notes", [[line] for line in ("Notes", *notes)], widths={0: 110}, filter=False)
    return write_xlsx([sheet, about])
