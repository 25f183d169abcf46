"""Names and phrases that OEE's sentences and tables share."""

from datetime import date
from math import isfinite
from typing import Any

from forewarn.tpm.oee._analysis import Reason
from forewarn.tpm.oee._plant import LOSSES
from forewarn.units import Units, day_name, figure

FACTORS = {"oee": "OEE", "availability": "Availability", "performance": "Performance", "quality": "Quality"}
STOPS = {"planned": "Planned stops", **{key: LOSSES[key] for key in ("breakdown", "setup", "other", "minor")}}


def hours(minutes: float) -> str:
    return figure(minutes / 60)


def group_name(key: Any, by: str) -> str:
    """A key of `rollup`."""
    if not isinstance(key, date):
        return str(key) or f"(no {by})"
    if by == "month":
        return f"{key:%b %Y}"
    return f"Week of {day_name(key)}" if by == "week" else day_name(key)


def reason_name(reason: Reason) -> str:
    return reason.name or f"{STOPS[reason.category]}, no reason given"


def points(gap: float) -> str:
    number = figure(round(100 * gap, 1))
    noun = "point" if number.lstrip("-") == "1" else "points"
    return f"{number} {noun}"


def hours_in_words(minutes: float) -> str:
    return Units("hours").duration(minutes / 60)


def span(length_h: float | None) -> str:
    """Running time, so never in days."""
    if length_h is None or not isfinite(length_h):
        return "–"
    return f"{figure(60 * length_h)} min" if 0 < length_h < 1 else f"{figure(length_h)} h"
