import pytest

from forewarn.store import Store, Workspace
from forewarn.study.examples import CARBON_BLACK
from tests.store.shifts import add, shift


@pytest.fixture
def workspace(store_url):
    """A study with one shift of records."""
    opened = Workspace(Store(), CARBON_BLACK)
    add(opened, shift(3))
    return opened
