"""What follows a drag, and what is left when it ends."""

import re

import pytest
from playwright.sync_api import expect

from forewarn import advise
from forewarn.store import Store
from forewarn.study import example_study
from forewarn.study.examples import OPENING
from forewarn.units import figure
from tests.browser.grids import all_saved
from tests.browser.studies import headline, stored, until, visit
from tests.driver import enter, field, grab

AXES = "plot => Object.keys(plot.layout).filter(name => name.includes('axis')).map(name => plot.layout[name].range)"


def opened(page, site, example):
    study = Store().create(example_study(example)).id
    visit(page, site, study)
    expect(page.locator(".fw-grip")).to_be_visible()
    return study


def test_a_drags_last_value_is_the_one_stored_and_drawn_however_late_its_answers_come(page, site):
    study = opened(page, site, "example")
    plot, sketch = page.locator(".fw-figure"), page.locator(".fw-sketch")
    axes = plot.evaluate(AXES)
    x, y = grab(page, "mean_delay")
    with page.expect_websocket(lambda socket: socket.url.endswith("/preview")):
        page.mouse.move(x - 12, y, steps=4)
    page.wait_for_function("forewarnLive.socket.readyState === WebSocket.OPEN && !forewarnLive.isAsking")
    posted, before = [], sketch.text_content()
    page.on("request", lambda request: request.url.endswith("/preview") and posted.append(request))
    page.mouse.move(x - 25, y)
    expect(sketch).not_to_have_text(before)
    assert posted == []
    expect(sketch).to_contain_text("days")
    expect(headline(page)).not_to_contain_text("6.6 days")
    expect(plot).to_have_class(re.compile("ghost"))
    assert plot.evaluate(AXES) == axes
    assert stored(study).assets[0].setup.inputs.mean_delay == 1095

    late = []
    page.evaluate("forewarnLive.socket.close()")  # as a proxy might, so that the rest is posted
    page.route("**/preview", lambda route: late.append((route, route.fetch())))
    page.mouse.move(x + 40, y)
    until(page, lambda: late)
    page.mouse.move(x + 90, y, steps=4)
    page.mouse.up()
    all_saved(page)
    expect(sketch).to_have_count(0)
    with page.expect_request_finished():
        late[0][0].fulfill(response=late[0][1])
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    inputs = stored(study).assets[0].setup.inputs
    best = f"{figure(advise(inputs).recommended_interval)} days"
    assert inputs.mean_delay == float(field(page, "mean_delay").input_value().replace(",", "")) > 3000
    assert best in headline(page).inner_text()
    assert best in plot.locator(".textpoint").all_text_contents()
    assert sketch.count() == page.locator(".fw-preview").count() == 0


def test_times_are_typed_with_their_units_and_todays_interval_is_dragged_on_the_chart(page, site):
    study = opened(page, site, OPENING)

    def inputs():
        return stored(study).assets[0].setup.inputs

    enter(page, "mean_delay", "3 weeks")
    expect(field(page, "mean_delay")).to_have_value("21")
    expect(field(page, "breakdown_downtime", ".unit")).to_have_text("hours")
    enter(page, "breakdown_downtime", "36")
    until(page, lambda: inputs().breakdown_downtime == pytest.approx(1.5))
    all_saved(page)
    expect(field(page, "breakdown_downtime", ".unit")).to_have_text("hours")  # so the next bare number is hours too

    page.locator(".fw-grip").hover()
    grip = page.locator(".fw-grip").bounding_box()
    page.mouse.down()
    page.mouse.move(grip["x"] - 70, grip["y"] + 50, steps=4)
    expect(page.locator(".fw-sketch")).to_contain_text(re.compile(r"Today: £[\d,]+ a year"))
    page.mouse.up()
    expect(page.get_by_text("What-if, not saved.")).to_be_visible()
    expect(headline(page)).to_contain_text("What if: Inspect every")
    assert inputs().current_interval == 56
    tried = float(field(page, "current_interval").input_value())
    page.get_by_role("button", name="Keep Interval today").click()
    until(page, lambda: inputs().current_interval == tried < 40)
    expect(headline(page)).not_to_contain_text("What if")


def test_one_press_of_back_returns_to_the_last_page_or_study(page, site):
    study = opened(page, site, "example")
    page.get_by_role("link", name="Sensitivity").click()
    expect(headline(page)).to_contain_text("up to 10% out")
    page.get_by_role("combobox", name="Study").click()
    page.get_by_role("combobox", name="Study").fill("Example: Synthetic bottling")
    page.get_by_role("option", name="Example: Synthetic bottling").click()
    expect(page).to_have_url(re.compile(OPENING))
    expect(field(page, "mean_delay")).to_have_value("24")
    page.go_back()
    expect(field(page, "mean_delay")).to_have_value("1,095")
    page.go_back()
    expect(headline(page)).to_contain_text("Keep the weekly inspection")
    assert f"study={study}" in page.url


def test_the_curves_are_there_before_plotly_is(page, site):
    held = []
    page.route("**/plotly.min.js", lambda route: held.append(route))
    page.goto(f"{site.url}/?study=example", wait_until="commit")
    expect(page.locator(".fw-sketch")).to_contain_text("6.6 days")
    held[0].continue_()
    expect(page.locator(".textpoint", has_text="6.6 days").first).to_be_visible()
    expect(page.locator(".fw-sketch")).to_have_count(0)
