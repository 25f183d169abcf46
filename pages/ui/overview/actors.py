"""The bad actors, each of which leads to its orders."""

import streamlit as st

from forewarn.charts import overview as charts
from forewarn.orders import bad_actors
from forewarn.orders import spending_wording as wording
from forewarn.orders.spending import MEASURES, Measure, OrderGrouping, Spending
from forewarn.study import overview
from ui.kit import figures, state, text
from ui.overview import listing

_MOST_LISTED = 500
_MOST_ROWS = 15


def _grouping(spending: Spending, key: str, *, first: str, without: str = "") -> OrderGrouping:
    groupings = overview.groupings(state.study(), spending)
    groupings.pop(without, None)
    title = st.segmented_control("By", groupings, default=first, required=True, key=key, label_visibility="collapsed")
    return groupings.get(title or first, groupings[first])


def _measure(measures: list[Measure], key: str) -> Measure:
    if len(measures) == 1:
        return measures[0]
    chosen = st.segmented_control(
        "Measure",
        measures,
        format_func=MEASURES.__getitem__,
        default=measures[0],
        required=True,
        key=key,
        label_visibility="collapsed",
    )
    return chosen if chosen in measures else measures[0]


def _telling(spending: Spending) -> str:
    return "Part" if spending.part.any() else "Machine"


def pareto(spending: Spending) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        grouping = _grouping(spending, "pareto_by", first=_telling(spending))
        measure = _measure(spending.measures, "pareto_measure")
    groups = spending.ranked(grouping, measure)
    if not groups:
        st.info("No order counts. See Review, and 'How the orders were read'.")
        return

    def pick(mark: str, place: int) -> None:
        if mark in charts.BAR_NAMES:
            listing.ask(spending, grouping, charts.bars_of(groups, grouping)[place].place)

    def choose(place: int | None) -> None:
        if place is not None:
            listing.ask(spending, grouping, place)

    chart = charts.pareto_chart(groups, grouping, measure, state.study().units)
    figures.draw(chart, key="bad_actors", height=335, pick=pick)
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        st.selectbox(
            "Show the orders of",
            [each.place for each in groups[:_MOST_LISTED]],
            format_func=grouping.names.__getitem__,
            placeholder="Click a bar for its orders, or pick here",
            label_visibility="collapsed",
            width=320,
            **state.bound("orders_of", None, choose),
        )
        figures.downloads(chart, key="bad_actors")


def over_time(spending: Spending) -> None:
    if not len(spending.rows):
        return
    periods = spending.by_period()
    chart = charts.over_time_chart(spending, periods, state.study().units)
    height = 70 + 150 * len(chart.panels)
    figures.show(chart, "over_time", height, pick=lambda _, place: listing.ask(spending, periods, place))


def jack_knife(spending: Spending) -> None:
    losses: list[Measure] = [each for each in spending.measures if each != "failures"]
    if not losses:
        st.info("This chart needs each failure's cost or downtime, and the orders have neither.")
        return
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        grouping = _grouping(spending, "knife_by", first=_telling(spending), without="Year")
        found = bad_actors.jack_knife(spending, grouping, _measure(losses, "knife_measure"))
    if found is None:
        st.info("No failure in any of these has a cost or a downtime.")
        return
    dots = charts.dots_of(found)

    def pick(mark: str, place: int) -> None:
        listing.ask(spending, grouping, dots[mark][place].place)

    st.markdown(text.plain(wording.jack_knife(found)))
    figures.show(charts.jack_knife_chart(found, grouping.noun, state.study().units), "jack_knife", 440, pick)


def getting_worse(spending: Spending) -> None:
    trends, repeats = st.columns(2, gap="large")
    with trends:
        st.markdown("**Failing more and more often**")
        groupings = spending.by_machine(), spending.by_part(), spending.by_mode()
        found = {each.noun: bad_actors.worsening(spending, each) for each in groupings}
        for noun, worse in found.items():
            _table(wording.worsening_rows(worse, noun))
        if not any(found.values()):
            st.markdown("Nothing, beyond what chance would give.")
    with repeats:
        st.markdown("**Failing again soon after a repair**")
        again = bad_actors.repeats(spending)
        _table(wording.repeat_rows(spending, again))
        st.caption("The repair may not be curing the cause." if again else "Nothing, beyond what chance would give.")


def _table(rows: list[list[str]]) -> None:
    if len(rows) > 1:
        with st.container(height=440 if len(rows) > _MOST_ROWS else "content", border=False):
            text.table(rows[:_MOST_LISTED])
