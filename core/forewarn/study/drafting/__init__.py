"""Every machine's failure modes, drafted from the plant's work orders in one action."""

from forewarn.study.drafting._draft import (
    answer_to,
    answered,
    deleted_count,
    drafted,
    drafted_assets,
    is_stale,
    questions_for,
    redrafted,
)
from forewarn.study.drafting._machines import NAMELESS, machines_of
from forewarn.study.drafting._range import RangeFinder, range_of

__all__ = [
    "NAMELESS",
    "RangeFinder",
    "answer_to",
    "answered",
    "deleted_count",
    "drafted",
    "drafted_assets",
    "is_stale",
    "machines_of",
    "questions_for",
    "range_of",
    "redrafted",
]
