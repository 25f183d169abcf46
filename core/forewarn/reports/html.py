"""The report as one HTML file with interactive charts. It asks the network for nothing."""

import re
from base64 import b64encode
from collections.abc import Iterable, Iterator
from html import escape
from importlib.resources import files

from forewarn.charts import to_plotly_json
from forewarn.charts.pictures import bar_names, to_plate
from forewarn.reports._document import each_chart, number_columns, utf8, without_repeats
from forewarn.reports.content import (
    Block,
    Caution,
    Chart,
    Figure,
    KeyFinding,
    Paragraph,
    Progress,
    Report,
    ReportTable,
    Section,
    Summary,
)

__all__ = ["write"]

# The browser itself then refuses any request.
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
_BRIEF = 12  # letters in the longest cell that is kept on one line


def write(report: Report, progress: Progress | None = None) -> bytes:
    report = without_repeats(report)
    drawn = map(_chart, each_chart(report, progress, 0.95))
    body = [_opening(report, report.summary, drawn) if report.summary else _header(report)]
    body += [_finding(finding, drawn) for finding in report.findings]
    if report.summary and len(report.sections) > 3:
        titles = [escape(section.title) for section in report.sections]
        links = [f'<li><a href="#s{number}">{title}</a></li>' for number, title in enumerate(titles, start=1)]
        body.append(f"<nav><h2>Contents</h2><ul>{''.join(links)}</ul></nav>")
    body += [_section(number, section, drawn) for number, section in enumerate(report.sections, start=1)]
    own = files(__package__)
    scripts = [files("plotly") / "package_data" / "plotly.min.js", own / "html.js"] if report.charts else []
    page = [
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
        f'<title>{escape(report.title)}</title><meta name="author" content="{escape(report.author)}">',
        f"<style>{(own / 'html.css').read_text('utf-8')}</style></head><body><main>",
        *body,
        "</main>",
    ]
    code = b"".join(b"<script>%b</script>\n" % script.read_bytes() for script in scripts)
    if progress:
        progress(1.0, "Done")
    return utf8("\n".join(page)) + code + b"</body></html>\n"


def _tag(name: str, text: str, kind: str = "") -> str:
    """An element that holds plain text, or nothing if there is no text."""
    attribute = f' class="{kind}"' if kind else ""
    return f"<{name}{attribute}>{escape(text)}</{name}>" if text else ""


def _header(report: Report) -> str:
    byline = " · ".join(filter(None, (report.byline, report.credit)))
    image = ""
    if report.logo:
        kind = "png" if report.logo.startswith(b"\x89PNG") else "jpeg"
        image = f'<img alt="Logo" src="data:image/{kind};base64,{b64encode(report.logo).decode()}">'
    return f"<header><div>{_tag('h1', report.title)}{_tag('p', byline, 'faint')}</div>{image}</header>"


def _figures(figures: Iterable[Figure]) -> str:
    cards = [_tag("dt", each.label) + _tag("dd", each.value, "value") + _tag("dd", each.note) for each in figures]
    return "<dl>" + "".join(f"<div>{card}</div>" for card in cards) + "</dl>"


def _opening(report: Report, summary: Summary, drawn: Iterator[str]) -> str:
    parts = [
        _header(report),
        "<h2>Recommendation</h2>",
        _tag("p", summary.recommendation, "recommendation"),
        _tag("p", summary.explanation),
        _figures(summary.figures),
        next(drawn) if summary.chart else "",
    ]
    return f'<section class="opening">{"".join(parts)}</section>'


def _finding(finding: KeyFinding, drawn: Iterator[str]) -> str:
    exhibits = "".join(f"<div>{_block(each, drawn)}</div>" for each in finding.exhibits)
    parts = [
        _tag("p", finding.topic, "topic"),
        _tag("h2", finding.title),
        _figures(finding.figures),
        f'<div class="exhibits">{exhibits}</div>',
        _tag("p", finding.note, "note"),
    ]
    return f'<section class="finding">{"".join(parts)}</section>'


def _section(number: int, section: Section, drawn: Iterator[str]) -> str:
    parts = [_tag("h2", section.title), _tag("p", section.lead, "lead"), _aside("Comment", section.comment)]
    parts += [_block(block, drawn) for block in section.blocks]
    return f'<section id="s{number}">{"".join(parts)}</section>'


def _block(block: Block, drawn: Iterator[str]) -> str:
    match block:
        case Paragraph():
            return _tag("p", block.text)
        case Caution():
            return _aside("Caution", block.text)
        case ReportTable():
            return _table(block)
        case Chart():
            return next(drawn)


def _aside(label: str, text: str) -> str:
    return f'<p class="{label.lower()}"><strong>{label}.</strong> {escape(text)}</p>' if text else ""


def _table(table: ReportTable) -> str:
    numbers = number_columns(table)

    def row(name: str, cells: Iterable[str]) -> str:
        tags = [_cell(name, cell, is_number=is_number) for is_number, cell in zip(numbers, cells, strict=True)]
        return f"<tr>{''.join(tags)}</tr>"

    rows = "\n".join(row("td", cells) for cells in table.rows)
    return (
        f'{_tag("h3", table.title)}<div class="table" tabindex="0" style="--columns: {len(numbers)}"><table>'
        f"<thead>{row('th', table.headers)}</thead><tbody>{rows}</tbody></table></div>{_tag('p', table.note, 'note')}"
    )


def _cell(name: str, text: str, *, is_number: bool) -> str:
    kinds = ["number"] if is_number else []
    if name == "td" and len(text) <= _BRIEF:
        kinds.append("brief")
    attribute = f' class="{" ".join(kinds)}"' if kinds else ""
    return f"<{name}{attribute}>{escape(text)}</{name}>"


def _chart(chart: Chart) -> str:
    if chart.panels[0].diagram_size or all(panel.x.hidden and panel.y.hidden for panel in chart.panels):
        picture = _diagram(chart)
    else:
        # With no "<" in it, the data can neither end its script nor start a comment.
        height = _height(chart)
        data = to_plotly_json(chart, height).replace("<", "\\u003c")
        picture = (
            f'<div class="plot" style="height: {height}px"></div><div class="legend"></div>'
            f'<script type="application/json">{data}</script>'
        )
    caption = f"<figcaption>{_tag('h3', chart.title)}{_tag('p', chart.subtitle, 'faint')}</figcaption>"
    return f"<figure>{caption}{picture}{_tag('p', chart.note, 'note')}</figure>"


def _height(chart: Chart) -> int:
    """In pixels, with room for every name on the y axis."""
    rows = chart.grid[0]
    names = max(len(bar_names(panel) or panel.y.categories) for panel in chart.panels)
    usual = 360 if rows == 1 else 240
    if not names:
        return rows * usual
    needed = 80 + 22 * names
    roomy = min(usual, 100 + 45 * names)
    return rows * max(needed, roomy)


def _diagram(chart: Chart) -> str:
    plate = to_plate(chart)
    # Its style sheet would apply to the whole page.
    svg = re.sub(r"<(?P<tag>metadata|style)\b.*?</(?P=tag)>", "", plate.svg[plate.svg.index("<svg") :], flags=re.DOTALL)
    return f'<div class="diagram" style="--width: {plate.width * 96:.0f}px">{svg}</div>'
