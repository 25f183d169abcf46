"""What all the browser's components share."""

from tests.support import ROOT

_DRAW_IN_TURN = """async ([source, arrivals]) => {
  window.drawn = [];
  const module = `const drawComponent = ({ data }) => drawn.push(data);\n${source}`;
  const { default: draw } = await import(URL.createObjectURL(new Blob([module], { type: "text/javascript" })));
  for (const data of arrivals) draw({ parentElement: document.body, data });
  return drawn;
}"""


def test_an_earlier_runs_data_is_not_drawn_over_a_later_ones(page):
    source = (ROOT / "pages/ui/kit/component.js").read_text(encoding="utf-8")
    arrivals = [["later", "one", 2], ["earlier", "one", 1], ["new theme", "one", 2], ["after a restart", "two", 1]]
    assert page.evaluate(_DRAW_IN_TURN, [source, arrivals]) == ["later", "new theme", "after a restart"]
