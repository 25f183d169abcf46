"""A column of text, as it was before a spreadsheet's guard, and with names that look alike made alike."""

import re
import unicodedata
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from forewarn.tables._grid import Texts, as_mask
from forewarn.tables._values import DistinctTexts
from forewarn.tables._writer import GUARDED

_LOOSE_ACCENT = re.compile("[\u0300-\u036f\u3099\u309a]")


def text_series(texts: Texts) -> "pd.Series[Any]":
    if as_mask(pc.starts_with(texts, "'")).any():
        texts = pc.replace_substring_regex(texts, GUARDED, r"\1")
    if not as_mask(pc.string_is_ascii(texts)).all():  # names that look alike must be alike
        cells = DistinctTexts(texts)
        texts = pa.array(_unified(cells.texts.to_pylist()), pa.large_string()).take(cells.codes)
    return pd.Series(pd.array(texts, dtype="str"))


def _unified(texts: list[str]) -> list[str]:
    """Loose accents join their letters. A no-break space stays, unless the same text also comes with a plain one."""
    joined = [unicodedata.normalize("NFC", text) if _LOOSE_ACCENT.search(text) else text for text in texts]
    known = set(joined)
    unified = []
    for text in joined:
        spaced = text.replace("\xa0", " ")
        unified.append(spaced if spaced in known else text)
    return unified
