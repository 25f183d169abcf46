"""A memory of slow results, so that a page that runs again need not work them out again."""

from collections.abc import Callable
from typing import Generic, TypeVar

Result = TypeVar("Result")


class Recent(Generic[Result]):
    """The last few results, for all tabs. A study is frozen, so what is the same object need not be compared."""

    def __init__(self, most: int = 3) -> None:
        self._most = most
        self._kept: list[tuple[tuple[object, ...], Result]] = []  # replaced whole, since tabs run in threads

    def get(self, basis: tuple[object, ...], work: Callable[[], Result]) -> Result:
        found = next((entry for entry in self._kept if entry[0] == basis), None)
        result = work() if found is None else found[1]
        # Kept under the newest basis, or a study that was read afresh would be compared in full on every run.
        others = [entry for entry in self._kept if entry is not found]
        self._kept = [(basis, result), *others][: self._most]
        return result
