"""Today's PM list from a file, which may be a change list that was written earlier."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from forewarn.errors import InputError, Problem
from forewarn.planning.cmms._files import TITLES
from forewarn.planning.cmms._words import TIMES_A_DAY, frequency_of, kind_in, span_of
from forewarn.planning.pm import CmmsSettings, Pm
from forewarn.tables import Column, Kind, Table, header_words, name_key, not_given

_ALIASES = {
    "number": "PMNUM, WARPL, PM, PM no, PM id, maintenance plan, Wartungsplan, plan number",
    "equipment": "equipment, ASSETNUM, EQUNR, asset, asset number, machine, tag, functional location, TPLNR, location, "
    "Anlage, Technischer Platz, équipement, equipo",
    "site": "SITEID, plant, IWERK",
    "text": "task, description, PM description, task description, PSTXT, WPTXT, maintenance item text, text, Kurztext, "
    "Beschreibung, Tätigkeit, tâche, tarea, descripción",
    "trade": "craft, GEWRK, work centre, work center, main work center, crew, skill, Arbeitsplatz, Gewerk, métier",
    "hours": "duration, ESTDUR, estimated duration, hours, labour hours, labor hours, work, Dauer, durée, duración",
    "frequency": "interval, ZYKL1, cycle, every, freq, period, Zyklus, Intervall, fréquence, frecuencia",
    "unit": "FREQUNIT, ZEIEH, frequency unit, frequency units, cycle unit, interval unit, Einheit, unité, unidad",
    "mode": "mode",
    "required": "statutory, mandatory, regulatory",
    "needs_stop": "shutdown required",
    "last_done": "LASTCOMPDATE, last completed, last completion date",
    "task": "",
    "change": "",
    "status": "",
}
_KINDS: dict[str, Kind] = {"hours": "duration", "required": "flag", "needs_stop": "flag", "last_done": "moment"}
_OUTPUT_ONLY = {name_key(title) for name, title in TITLES.items() if name not in _ALIASES} | {"nextdate", "stadt"}
_GONE = {"remove", "inactive", "deleted", "retired"}


class Listed(NamedTuple):
    """A row of the file."""

    pm: Pm
    mode_name: str  # if the file says which failure mode it is for
    is_gone: bool  # it is inactive, or marked for removal


class PmList(NamedTuple):
    rows: list[Listed]
    problems: list[Problem]
    is_change_list: bool
    settings: CmmsSettings  # the file's own headers and units


def pm_columns(own_headers: Mapping[str, str] | None = None) -> tuple[Column, ...]:
    columns = []
    for name, words in _ALIASES.items():
        own = (own_headers or {}).get(name)
        aliases = tuple(filter(None, [own, *words.split(", ")]))
        columns.append(
            Column(
                "kind_of_task" if name == "task" else name,  # 'Task' is the usual header of the text
                _KINDS.get(name, "text"),
                required=name in ("equipment", "text", "frequency"),
                aliases=aliases,
                unit="hours" if name == "hours" else None,
                label=TITLES[name],
                lenient=name == "last_done",
                borrowed_unit="minutes" if name == "hours" else None,  # no frequency is in minutes
            )
        )
    return tuple(columns)


def pms_in(table: Table) -> PmList:
    extras = table.extras.to_dict("index")
    spans = map(span_of, header_words(table.headers["frequency"]).split()[1:])  # as in 'Frequency (days)'
    header_unit = next(filter(None, spans), "")
    rows = []
    problems = list(table.problems)
    unit_words: dict[str, str] = {}
    for number, row in table.rows.items():
        cells = {name: cell for name, cell in row.items() if not not_given(str(cell))}
        try:
            rows.append(_listed(cells, extras.get(number, {}), header_unit))
        except InputError as error:
            problems += error.in_row(number, table.headers | {"count": table.headers["frequency"]})
        span = span_of(cells.get("unit", ""))
        if span:
            unit_words.setdefault(span, cells["unit"])
    if not rows and not problems:
        raise InputError("The table has a header but no PMs. Add a row for each.")
    # A header that states its own unit would be wrong over another.
    headers = {name: header for name, header in table.headers.items() if name in TITLES}
    if "unit" not in headers:
        del headers["frequency"]
    if table.units.get("hours", "hours") != "hours":
        del headers["hours"]
    settings = CmmsSettings(headers=headers, unit_words=unit_words)
    return PmList(rows, sorted(problems, key=lambda each: each.row or 0), "change" in table.headers, settings)


def _listed(cells: dict[str, Any], extras: Mapping[Any, str], header_unit: str) -> Listed:
    count, unit = frequency_of(cells.get("frequency", ""), cells.get("unit", header_unit))
    text = cells.get("text", "")
    times = TIMES_A_DAY.search(text)
    if times and (count, unit) == (1, "days"):
        text = text[: times.start()]
        count, unit = 24 / int(times["times"]), "hours"
    pm = Pm.make(
        name="PM",
        **{name: cells[name] for name in ("number", "equipment", "site", "trade", "hours") if name in cells},
        text=text,
        count=count,
        unit=unit,
        required=cells.get("required", False),
        needs_stop=cells.get("needs_stop", False),
        last_done=cells["last_done"].date() if "last_done" in cells else None,
        task=kind_in(cells.get("kind_of_task", text)),
        extras={header: cell for header, cell in extras.items() if name_key(header) not in _OUTPUT_ONLY},
    )
    is_gone = bool({name_key(cells.get(name, "")) for name in ("change", "status")} & _GONE)
    return Listed(pm, " ".join(cells.get("mode", "").split()), is_gone)
