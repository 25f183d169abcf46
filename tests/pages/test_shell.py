import pytest

from forewarn.features import FEATURES
from forewarn.locations import APP_FOLDER
from forewarn.store import Store, Workspace
from forewarn.study import Study
from forewarn.study.examples import EXAMPLES
from tests.pages.app import checked, click, start, words


def test_every_page_of_an_empty_study_says_what_it_is_for_and_saves_nothing():
    Store().create(Study(name="Plant"))
    before, app = Workspace(Store()).study, start()
    for name, feature in FEATURES.items():
        checked(app.switch_page(f"{name}.py").run())
        assert not app.error, name
        if feature.example:
            assert words(app) == f"{feature.title}: nothing here yet. {feature.purpose}"
        if feature.example or name == "report":
            assert "See it in the example" in [button.label for button in app.button]
    assert Workspace(Store()).study == before


def test_every_page_has_an_example_and_looking_saves_nothing():
    app = start()
    for name in FEATURES:
        assert "nothing here yet" not in words(checked(app.switch_page(f"{name}.py").run())), name
    assert Store().names() == {}


def test_an_empty_page_leads_to_its_example_and_leaves_the_study_alone():
    Store().create(Study(name="Plant"))
    app = click(start("budget.py"), "See it in the example")
    assert "The best split of 120 units" in words(app)
    assert app.session_state.workspace.study.name == "Synthetic bottling plant"
    assert Workspace(Store()).study == Study(name="Plant")


@pytest.mark.parametrize("example_id", EXAMPLES)
def test_an_example_opens_by_its_address(example_id):
    app = start(study=example_id)
    assert (app.session_state.workspace.id, "nothing here yet" in words(app)) == (example_id, False)


def test_each_feature_has_its_page_its_folder_and_its_help():
    pages = APP_FOLDER / "pages"
    assert {path.stem for path in pages.glob("[a-z]*.py")} == set(FEATURES)
    folders = {path.parent.name for path in pages.glob("ui/*/__init__.py")}
    assert folders == {*FEATURES, "kit", "shell"}
    assert set(FEATURES) <= {path.stem for path in pages.glob("ui/help/*.md")}
