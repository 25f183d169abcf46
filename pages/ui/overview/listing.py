"""The orders behind a bar or a dot."""

from functools import partial

import streamlit as st

from forewarn.charts import file_stem
from forewarn.orders import spending_wording as wording
from forewarn.orders.spending import OrderGrouping, Spending
from forewarn.tables import write_csv
from ui.kit import state, text
from ui.kit.downloads import csv_button

_ASKED = "orders_asked_for"
_MOST_SHOWN = 5000


def ask(spending: Spending, grouping: OrderGrouping, place: int) -> None:
    st.session_state[_ASKED] = grouping.names[place], spending.behind(grouping, place)


def show_if_asked() -> None:
    asked = st.session_state.pop(_ASKED, None)
    if asked:
        _dialog(*asked)


@st.dialog("Work orders", width="large")
def _dialog(name: str, spending: Spending) -> None:
    st.markdown(f"**{text.plain(name)}.** {text.plain(wording.totals(spending, state.study().units))}")
    if not len(spending.rows):
        return
    shown = wording.order_columns(spending.dearest_first(_MOST_SHOWN))
    formats = {"Cost": st.column_config.NumberColumn(format="accounting")}
    st.dataframe(shown, hide_index=True, placeholder="", column_config=formats)
    if len(spending.rows) > _MOST_SHOWN:
        st.caption(f"The dearest {_MOST_SHOWN:,} are shown. The file has them all.")
    csv_button("These orders", partial(_file, spending), f"{file_stem(name)}-orders.csv")


def _file(spending: Spending) -> bytes:
    columns = wording.order_columns(spending.dearest_first())
    return write_csv([list(columns), *zip(*columns.values(), strict=True)])
