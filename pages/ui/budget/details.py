"""The tabs that go into the answer: the split, the trade-off with labour, and break-even."""

import streamlit as st

from forewarn.charts.budget import break_even_chart, trade_off_chart
from forewarn.decisions.budget import Answer, solve, trade_off, wording
from forewarn.errors import InputError
from forewarn.tables import write_csv
from forewarn.units import figure
from ui.budget import inputs
from ui.kit import figures, state, text
from ui.kit.downloads import csv_button
from ui.kit.items import budgets


def _answer() -> Answer | None:
    try:
        return solve(budgets.current())
    except InputError as error:
        st.info(text.plain(error.problems[0].message))
        return None


def _table(rows: wording.Rows, name: str) -> None:
    text.table(rows)
    csv_button("CSV", lambda: write_csv(rows), f"{name}.csv", key=f"{name}-table")


def split() -> None:
    answer = _answer()
    if answer:
        _table(wording.stage_rows(answer, state.study().units), "budget-split")


@st.fragment
def labour() -> None:
    item, units = budgets.current(), state.study().units
    left, right = st.columns([3, 7], gap="medium")
    with left:
        inputs.numbers("budget_prices", "lowest_penalty", "highest_penalty")
        st.caption("With no budget, each stage gets units for as long as they earn the price of their labour.")
    with right:
        try:
            plans = trade_off(item)
        except InputError as error:
            st.info(text.plain(error.problems[0].message))
            return
        figures.show(trade_off_chart(item, plans, units), "budget_trade_off", 280)
        _table(wording.trade_off_rows(item, plans, units), "labour-trade-off")


@st.fragment
def break_even() -> None:
    item, units = budgets.current(), state.study().units
    left, right = st.columns([3, 7], gap="medium")
    with left:
        inputs.numbers("budget_economics", "full_revenue", "fixed_cost", "manpower_ratio")
    with right:
        answer = _answer()
        if answer is None:
            return
    plan = answer.plan
    plans = answer.trade_off
    if len(plans) > 1:
        names = [f"Price of labour {figure(each.penalty)}: {each.spend:,} units" for each in plans]
        plan = plans[left.selectbox("Plan", range(len(plans)), plans.index(plan), format_func=names.__getitem__)]
    with right:
        st.markdown(text.plain(wording.profit_sentence(item, plan, units)))
        if plan.economics:
            figures.show(break_even_chart(item, plan, units), "budget_break_even", 320)
            st.caption(wording.ASSUMED_COSTS)
    if plan.economics:
        with left:
            text.table(wording.economics_rows(item, plan, units))


def method() -> None:
    text.help_page("budget")
    notes = budgets.current().notes
    if notes:
        st.caption(text.plain(notes))
