"""The chart's script in a bare page: with no server, this is quick."""

from importlib.resources import files

from playwright.sync_api import expect

from forewarn import charts
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Bars
from tests.support import ROOT

BARS = Bars(name="Saving", categories=["Induced-draught fan", "Mill"], values=[148, 5], labels=["£148,000", "£5,000"])
WORDS_FIT = """() => {
    const right = (element) => element.getBoundingClientRect().right;
    const words = [...document.querySelectorAll(".bartext, .xtitle")];
    return words.length === 3 && words.every((each) => right(each) <= right(each.closest(".fw-figure")));
}"""


def load_scripts(page):
    scripts = [(ROOT / "pages/ui/kit" / name).read_text(encoding="utf-8") for name in ("sketch.js", "figure.js")]
    page.add_script_tag(path=str(files("plotly") / "package_data" / "plotly.min.js"))
    page.evaluate("window.forewarnPlotly = Promise.resolve()")
    page.add_script_tag(content="\n".join(scripts).replace("export default function", "function mount"))


def draw(page, chart, width):
    page.set_content(f'<main style="width: {width}px"></main>')
    data = {"figure": charts.to_plotly_json(chart), "handles": {}}
    page.evaluate("(data) => void mount({ parentElement: document.querySelector('main'), data })", data)


def test_a_narrow_chart_keeps_its_words_in_and_apart(page):
    load_scripts(page)
    across = Axis("Saving against today, with the running share", (0, 170))
    panel = Panel(title="Running time between failures", x=across, y=Axis(""), marks=[BARS])
    draw(page, Chart(title="", panels=[panel]), 330)
    page.wait_for_function(WORDS_FIT)

    draw(page, Chart(title="", panels=[panel] * 3, across=3), 575)
    expect(page.get_by_role("button", name="Show 2 more charts")).to_be_visible()
