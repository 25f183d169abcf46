"""Whether a column that may hold dates does, or holds times of day or a meter's readings."""

import re

import pyarrow.compute as pc

from forewarn.tables._grid import Texts, matching
from forewarn.tables._types import Column

_DATED = r"\d[-/] ?\d+[-/] ?\d|\d\. ?\d+\. ?(\d{4}|\d\d \d)|^\d{5}|\pL{3}.*\d\d.*:|\d{4}.*\d:\d|\pL{3}.*\d{4}"
_DATED += r"|^\d\d?[-/ ]\pL{3,9}[-/ ]\d\d\b|^\d{4}[-./]\w+[-./]\d|^\d\d?\.\d\d?\.\d\d$"
_DATE_HEADER = r"(?i)date|datum|fecha|termin|\bdata\b|stamp|start|finish|created"


def has_dates(column: Column, texts: Texts, header: str) -> bool:
    if column.kind not in {"time", "when"}:
        return column.kind == "moment"
    sample = texts.filter(pc.match_substring_regex(texts, r"\d"))[:1000]
    # Excel shows a time past midnight as a day in January 1900.
    dated = matching(sample, _DATED) & ~matching(sample, r"^(1899-12-3|1900-01-)")
    if column.kind == "when" and not re.search(_DATE_HEADER, header):
        # 45730 is a reading of the hour meter before it is one of Excel's dates.
        dated &= ~matching(sample, r"^\d[\d,]*(\.\d*)?(e[-+]?\d+)?$") | matching(sample, r"^(19|20)\d\d[01]\d[0-3]\d$")
    return bool(dated.sum() > len(sample) / 2)
