"""What a history's records, experts or survey say now. Nothing is stored: it is worked out, and kept by content."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import lru_cache, partial
from threading import Lock
from typing import Generic, TypeVar

from forewarn.errors import InputError
from forewarn.estimation import fitting
from forewarn.estimation.estimate import Estimate
from forewarn.estimation.fitting import Fit, wording
from forewarn.estimation.history import History, event_logs, mean_downtimes, sift
from forewarn.estimation.opinion import judge, survey_estimate
from forewarn.orders.doubts import default_downtime
from forewarn.study._document import Study
from forewarn.study._setup import Link
from forewarn.units import TimeUnit, Units

Result = TypeVar("Result")


class _KeptByContent(Generic[Result]):
    """The results used last, for all sessions. A refusal is kept too: it can take as long to reach."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._lock = Lock()
        self._kept: OrderedDict[Hashable, Result | InputError] = OrderedDict()

    def get(self, key: Hashable, work: Callable[[], Result]) -> Result:
        found = self._kept.get(key)
        if found is None:
            try:
                found = work()
            except InputError as error:
                found = InputError(*error.problems)  # without the frames that the traceback would keep alive
        with self._lock:
            self._kept[key] = found
            self._kept.move_to_end(key)
            if len(self._kept) > self._most:
                self._kept.popitem(last=False)
        if isinstance(found, InputError):
            raise InputError(*found.problems)
        return found


_fits = _KeptByContent[Fit](8)
_estimates = _KeptByContent[Estimate](20_000)
_doubts = _KeptByContent[str](20_000)
_survey_estimate = lru_cache(maxsize=256)(survey_estimate)


def fit_of(history: History, time_unit: TimeUnit) -> Fit:
    """Of the rows that the history has picked."""
    logs = event_logs(history, time_unit)
    settings = history.settings.in_unit(time_unit)
    key = hash(tuple(logs)), settings.model_dump_json()
    return _fits.get(key, partial(fitting.fit, logs, settings))


def estimate_for(study: Study, link: Link) -> Estimate:
    """For a link to a history, in the study's time unit. Raises `InputError` if that gives nothing just now."""
    history = study.history(link.item)
    if history is None:
        raise InputError("It is no longer in the study.")
    return estimate_from(history, link, study.time_unit)


def estimate_from(history: History, link: Link, time_unit: TimeUnit) -> Estimate:
    selection = link.selection
    if selection is None:
        if link.method not in history.estimates:
            raise InputError("It is no longer in the study.")
        return history.estimates[str(link.method)].in_unit(time_unit)
    if link.method == "opinion":
        return judge(history.opinions.in_unit(time_unit)).estimate
    if link.method == "survey":
        return _survey_estimate(history.survey.in_unit(time_unit).but(area=selection.area))
    key = history.fit_basis, selection, time_unit
    return _estimates.get(key, lambda: _from_events(history.selecting(selection), time_unit))


def doubt_about_stops(study: Study, link: Link) -> str:
    """Of the stops that a link takes from a history's events. Blank if there is none."""
    history, selection = study.history(link.item), link.selection
    if link.method != "fit" or history is None or selection is None:
        return ""
    key = history.fit_basis, selection
    return _doubts.get(key, lambda: default_downtime(sift(history.selecting(selection)).orders))


def _from_events(history: History, time_unit: TimeUnit) -> Estimate:
    """With no fit, the records still give the breakdowns and the stops."""
    logs = event_logs(history, time_unit)
    stops = mean_downtimes(history, time_unit)
    counted = fitting.rate_estimate(logs, time_unit, stops.failure, stops.inspection)
    if not fitting.has_inspections(logs):
        return counted
    try:
        found = fit_of(history, time_unit)
    except InputError:
        return counted
    return fitting.estimate_of(found, wording.origin(found, Units(time_unit)), stops.failure, stops.inspection)
