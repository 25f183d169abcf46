"""The chart's script in a bare page: with no server, this is quick."""

from importlib.resources import files

from playwright.sync_api import expect

from forewarn import charts
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars, Line
from tests.support import ROOT

BARS = Bars(name="Saving", categories=["Induced-draught fan", "Mill"], values=[148, 5], labels=["£148,000", "£5,000"])
WORDS_FIT = """() => {
    const right = (element) => element.getBoundingClientRect().right;
    const words = [...document.querySelectorAll(".bartext, .xtitle")];
    return words.length === 3 && words.every((each) => right(each) <= right(each.closest(".fw-figure")));
}"""
TITLES_FIT = """() => {
    const edge = document.querySelector(".fw-figure").getBoundingClientRect();
    const titles = [...document.querySelectorAll(".annotation-text")].map((each) => each.getBoundingClientRect());
    return titles.length === 4 && titles.every((each) => each.right <= edge.right && each.top >= edge.top);
}"""


def load_scripts(page):
    scripts = [(ROOT / "pages/ui/kit" / name).read_text(encoding="utf-8") for name in ("sketch.js", "figure.js")]
    page.add_script_tag(path=str(files("plotly") / "package_data" / "plotly.min.js"))
    page.evaluate("window.forewarnPlotly = Promise.resolve()")
    page.add_script_tag(content="\n".join(scripts).replace("export default function", "function mount"))


def draw(page, chart, width, **layout):
    page.set_content(f'<main style="width: {width}px"></main>')
    data = {"figure": charts.to_plotly_json(chart, **layout), "handles": {}}
    page.evaluate("(data) => void mount({ parentElement: document.querySelector('main'), data })", data)


def test_a_narrow_chart_keeps_its_words_in_and_apart(page):
    load_scripts(page)
    across = Axis("Saving against today, with the running share", (0, 170))
    panel = Panel(title="Running time between failures", x=across, y=Axis(""), marks=[BARS])
    draw(page, Chart(title="", panels=[panel]), 330)
    page.wait_for_function(WORDS_FIT)

    draw(page, Chart(title="", panels=[panel] * 3, across=3), 575)
    expect(page.get_by_role("button", name="Show 2 more charts")).to_be_visible()


def test_the_finding_in_a_side_panels_title_is_not_cut_off(page):
    load_scripts(page)
    line = Line(name="Cost", x=[1, 2], y=[3, 4])
    panel = Panel(title="Environmental cost: inspection does not pay", x=Axis("Days"), y=Axis("Cost"), marks=[line])
    draw(page, Chart(title="", panels=[panel] * 4), 750, last_leads=True)
    page.wait_for_function(TITLES_FIT)
