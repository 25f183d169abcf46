"""Small reports with awkward words, for the PDF, HTML and ZIP tests."""

import datetime as dt
import io
from dataclasses import replace

from PIL import Image

from forewarn import advise, charts
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Arrow, Bars, Card
from forewarn.reports.content import Caution, Figure, Paragraph, Report, ReportTable, Section, Summary
from forewarn.units import Units
from tests.support import FILTER

AWKWARD = 'Zoë Łódź Насос =1+1 <b>x</b> #2 $5 and $6 *y* "q" @r // </script><!-- \\n'
CURVES = charts.curves_chart("Filter", advise(FILTER), Units("days", "£"))


def bars(*names, title="Bars"):
    """A panel for each list of names."""
    marks = [Bars(name=AWKWARD, categories=each, values=range(1, len(each) + 1)) for each in names]
    return Chart(title=title, panels=[Panel(title="", x=Axis("Hours"), y=Axis(""), marks=[each]) for each in marks])


def network(width=400):
    cards = [
        Card(name=name, x=x, y=3, width=150, rows=["high", "low"], shares=[0.25, 0.75], labels=["25%", "75%"])
        for name, x in (("<b>Öl</b>", 3), ("Насос", width - 153))
    ]
    arrow = Arrow(name="", ends=("<b>Öl</b>", "Насос"), x=[153, width - 153], y=[30, 30])
    panel = Panel(title="", x=Axis("", (0, width)), y=Axis("", (70, 0)), marks=[arrow, *cards])
    return Chart(title="Beliefs", panels=[panel])


def logo(kind):
    Image.new("RGB", (300, 100), "teal").save(content := io.BytesIO(), kind)
    return content.getvalue()


def report(*blocks, **changes):
    summary = Summary("Inspect every 14 days.", "It pays.", [Figure("Yearly saving", "£21,000", "Or more.")], None)
    sections = [Section("Findings", "The lead.", blocks)] if blocks else []
    return replace(Report("Plant", "Ann", dt.date(2026, 3, 4), None, summary, sections), **changes)


def awkward_report():
    """Each place for words has the awkward ones, after the place's name."""
    say = {place: f"{place} {AWKWARD}" for place in PLACES}
    chart = replace(bars(["a", "b"]), title=say["chart"], subtitle=say["subtitle"], note=say["note"])
    table = ReportTable(say["table"], [say["header"], "Cost"], [[say["cell"], "£1,230"]], say["footnote"])
    blocks = [Paragraph(say["paragraph"]), Caution(say["caution"]), table, chart, network()]
    summary = Summary(say["advice"], say["why"], [Figure(say["label"], "£21,000", say["qualifier"])], CURVES)
    section = Section(say["section"], say["lead"], blocks, say["comment"])
    return report(title=say["title"], author=say["author"], logo=logo("JPEG"), summary=summary, sections=[section])


PLACES = (
    "title", "author", "advice", "why", "label", "qualifier", "section", "lead", "comment", "paragraph", "caution",
    "table", "header", "cell", "footnote", "chart", "subtitle", "note",
)  # fmt: skip
