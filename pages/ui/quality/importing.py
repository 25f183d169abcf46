"""Tables of costs, importance and evidence from the user's files."""

from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from forewarn.decisions import quality
from forewarn.errors import InputError
from forewarn.locations import DATA_FOLDER
from forewarn.tables import Column, Table
from forewarn.units import some
from ui.kit import state, text, upload
from ui.kit.items import ledgers


def _table(name: str, columns: Sequence[Column], label: str) -> Table | None:
    template = DATA_FOLDER / "templates" / f"quality-{name}.csv"
    return upload.table(f"quality_{name}", columns, label=label, template=(template.name, template.read_bytes))


@st.dialog("Import a ledger", width="large")
def ledger() -> None:
    label = "A row for each cost: period, category, item, amount and, if you have them, process and net sales"
    table = _table("ledger", quality.LEDGER_COLUMNS, label)
    if table is None:
        return
    try:
        costs, sales, problems = upload.derived("quality_ledger", None, lambda: quality.costs_in(table))
    except InputError as error:
        text.error(error, placed=True)
        return
    st.markdown(text.plain(" ".join(quality.understood(table, costs))))
    cautions = quality.currency_caution(table, state.study().currency)
    text.cautions((f"{each} The study's currency is set under Name and units." for each in cautions), unfolded=True)
    name = ledgers.unused(Path(upload.file_name("quality_ledger")).stem)
    target = ledgers.current_or_blank(name)
    places = ["A new ledger", "This ledger, replacing the periods that are in the file"]
    if ledgers.all() and st.radio("Put the costs in", places, int(not target.costs), horizontal=True) == places[0]:
        target = ledgers.blank(name)
    if upload.confirm("quality_ledger", problems, len(costs), "cost"):
        ledgers.put(target.with_periods(costs, sales), "import of costs")
        st.rerun()


def opinions() -> None:
    try:
        if st.radio("Import", ["Evidence", "Importance"], horizontal=True, label_visibility="collapsed") == "Evidence":
            _evidence()
        else:
            _importance()
    except InputError as error:
        text.error(error, placed=True)


def _evidence() -> None:
    label = "A row for each rating. The file replaces the initiatives or processes of the categories that it has."
    table = _table("evidence", quality.EVIDENCE_COLUMNS, label)
    if table is not None:
        lacking = quality.items_lacking(table, ledgers.current().items)
        ledger = quality.with_importance(ledgers.current(), lacking)
        found, problems = quality.alternatives_in(table, ledger.items)
        if lacking:
            names = some([each.name for each in lacking])
            upload.notices([f"New cost items, of middling importance until you rate them: {names}."])
        if upload.confirm("quality_evidence", problems, len(found), "alternative"):
            ledgers.put(ledger.with_alternatives(found), "import of evidence")
            st.rerun()


def _importance() -> None:
    label = "A row for each cost item, or for each expert's opinion of it. Items that are not in the file stay."
    table = _table("importance", quality.IMPORTANCE_COLUMNS, label)
    if table is not None:
        found, problems = quality.cost_items_in(table)
        if upload.confirm("quality_importance", problems, len(found), "cost item"):
            ledgers.put(quality.with_importance(ledgers.current(), found), "import of importance")
            st.rerun()
