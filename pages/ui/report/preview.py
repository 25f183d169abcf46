"""The director's findings, or the technical report's page one, as the files will have them."""

from base64 import b64encode
from collections.abc import Callable, Sequence
from functools import partial
from html import escape

import streamlit as st

from forewarn.records import unused_name
from forewarn.reports import Report, cover, main_pages
from forewarn.reports.content import Chart, Figure, KeyFinding
from forewarn.reports.director.others import NOTHING_YET
from ui.kit import bar, figures, state, text
from ui.report import files

_LONG_NOTE = 130  # letters
_STYLE = """<style>
.fw-cover { align-items: center; display: flex; gap: 1rem; justify-content: space-between; }
.fw-cover img { background: white; border-radius: 3px; max-height: 2.8rem; max-width: 9rem; }
.fw-cover small, .fw-keys small { display: block; font-size: 0.8rem; line-height: 1.3; opacity: 0.8; }
.fw-keys { display: grid; gap: 0.6rem; grid-template-columns: 1fr 1fr; }
.fw-keys.fw-row { grid-template-columns: repeat(auto-fit, minmax(7.5rem, 1fr)); }
.fw-keys div { background: #8881; border-radius: 6px; padding: 0.4rem 0.7rem; }
.fw-keys b { display: block; font-size: 1.15rem; line-height: 1.25; margin-block: 0.2rem; }
</style>"""


def page_one() -> None:
    report = cover(state.study())
    summary = report.summary
    assert summary is not None
    with st.container(border=True, key="short_headline"):
        _head(report)
        text.headline(summary.recommendation, summary.explanation)
        _keys(summary.figures, "fw-keys")
        if summary.chart:
            _chart(summary.chart, "report_chart")


def findings() -> None:
    report = main_pages(state.study(), files.records())
    with st.container(border=True, key="short_headline"):
        _head(report)
        tabs: dict[str, Callable[[], None]] = {}
        for finding in report.findings:
            tabs[unused_name(text.plain(finding.topic), tabs)] = partial(_finding, finding)
        if len(tabs) == 1:
            _finding(report.findings[0])
        else:
            text.sections("report_findings", tabs)
        if report.findings[0] is NOTHING_YET:
            bar.example_button()


def _finding(finding: KeyFinding) -> None:
    text.headline(finding.title)
    is_wordy = any(len(each.note) > _LONG_NOTE for each in finding.figures)
    _keys(finding.figures, "fw-keys" if is_wordy else "fw-keys fw-row")
    are_charts = all(isinstance(each, Chart) for each in finding.exhibits)
    # A table needs the whole width.
    places = st.columns(len(finding.exhibits) or 1) if are_charts else [st.container(), st.container()]
    for number, (place, exhibit) in enumerate(zip(places, finding.exhibits, strict=False)):
        with place:
            if exhibit.title:
                st.markdown(f"**{text.plain(exhibit.title)}**")
            if isinstance(exhibit, Chart):
                _chart(exhibit, f"report_chart_{number}")
            else:
                text.table([exhibit.headers, *exhibit.rows])
    st.caption(text.plain(finding.note))


def _head(report: Report) -> None:
    byline = escape(" · ".join(filter(None, [report.byline, report.credit])))
    logo = f'<img alt="Logo" src="data:image/png;base64,{b64encode(report.logo).decode()}">' if report.logo else ""
    st.html(_STYLE)
    st.html(f'<div class="fw-cover"><div><b>{escape(report.title)}</b><small>{byline}</small></div>{logo}</div>')


def _keys(keys: Sequence[Figure], look: str) -> None:
    cards = "".join(
        f"<div><small>{escape(each.label)}</small><b>{escape(each.value)}</b><small>{escape(each.note)}</small></div>"
        for each in keys
    )
    st.html(f'<div class="{look}">{cards}</div>')


def _chart(chart: Chart, key: str) -> None:
    bars = max((len(getattr(mark, "categories", ())) for mark in chart.panels[0].marks), default=0)
    figures.draw(chart, key=key, height=max(270, 70 + 19 * bars))
