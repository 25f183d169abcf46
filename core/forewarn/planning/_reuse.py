"""An edit changes a few of a plant's assets. What was worked out for the others is used again."""

from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass, replace
from itertools import count, repeat
from typing import Any, Generic, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from forewarn.planning._knapsack import Rows

NEW = -1  # the origin of what was not there before
Columns = TypeVar("Columns")
Item = TypeVar("Item")


def origins_of(items: Sequence[object], earlier: Sequence[object]) -> Rows:
    """Where each of the items stands in `earlier`. They are frozen, so the same object has the same content."""
    places = dict(zip(map(id, earlier), count()))
    found = map(places.get, map(id, items), repeat(NEW))
    return np.fromiter(found, np.intp, len(items))


def spliced(earlier: Columns, fresh: Columns, origins: Rows) -> Columns:
    """An array, or a dataclass of them, with a row for each origin. `fresh` has the `NEW` rows, in order."""
    if isinstance(fresh, np.ndarray):
        return cast(Columns, _spliced_array(cast(Any, earlier), fresh, origins))
    if not is_dataclass(fresh):
        return fresh
    columns = {}
    for field in fields(fresh):
        columns[field.name] = spliced(getattr(earlier, field.name), getattr(fresh, field.name), origins)
    return cast(Columns, replace(cast(Any, fresh), **columns))


def _spliced_array(earlier: NDArray[Any], fresh: NDArray[Any], origins: Rows) -> NDArray[Any]:
    if not len(earlier):
        return fresh
    rows = earlier.take(origins, axis=0).astype(np.result_type(earlier, fresh), copy=False)  # text may grow longer
    rows[origins == NEW] = fresh
    return rows


class KeptAnswers(Generic[Item]):
    """Which of some items pass each test that is put to them. Those that an earlier list had are not asked again."""

    def __init__(self, items: Sequence[Item], origins: Rows, earlier: "KeptAnswers[Item] | None") -> None:
        self._items = items
        self._origins = origins
        self._inherited = dict(earlier._own) if earlier else {}
        self._own: dict[Callable[[Item], object], NDArray[np.bool_]] = {}

    def to(self, test: Callable[[Item], object]) -> NDArray[np.bool_]:
        """`test` must depend on nothing but its item."""
        if test in self._own:
            return self._own[test]
        if test in self._inherited:
            places = np.flatnonzero(self._origins == NEW).tolist()
            fresh = np.array([bool(test(self._items[place])) for place in places], bool)
            self._own[test] = spliced(self._inherited[test], fresh, self._origins)
        else:
            self._own[test] = np.array([bool(test(item)) for item in self._items], bool)
        return self._own[test]
