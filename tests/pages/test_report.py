from tests.pages.app import checked, click, start, words


def test_add_a_chart_then_arrange_the_report():
    app = click(start(), "Add to report")
    checked(app.switch_page("report.py").run())
    assert "keep the weekly inspection" in words(app).lower()
    assert app.main.radio[0].value == "director"
    checked(app.main.radio[0].set_value("technical").run())

    def comments():
        return [box.key.removeprefix("saved_text_report_comment_").partition("-")[0] for box in app.main.text_input]

    assert comments() == ["intervals", "sensitivity", "network", "environment", "chart"]
    click(app, "Move down")
    checked(app.selectbox("report_add").set_value("calendar").run())
    assert comments() == ["sensitivity", "intervals", "network", "environment", "chart", "calendar"]
    click(app, "Take out")
    assert comments()[0] == "intervals"
    click(app, "Undo")
    assert comments()[0] == "sensitivity"


def test_the_first_owner_box_belongs_to_a_request_that_is_made():
    app = start("report.py", "example-bottling")
    owners = [box.label for box in app.main.text_input if box.placeholder == "Owner"]
    assert len(owners) > 1
    assert owners[-1] == "Owner: your own request"
