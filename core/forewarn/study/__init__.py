"""The study document, its links, and its shift and stop records."""

from forewarn.study import _edits as edits
from forewarn.study._asset_table import asset_columns, asset_rows, assets_in
from forewarn.study._book import Batch, Book, Import, joined_logs
from forewarn.study._columns import framed_columns, plain_columns
from forewarn.study._document import ITEM_FIELDS, VERSION, Asset, Scenario, Study, place_of
from forewarn.study._estimates import estimate_for, fit_of
from forewarn.study._files import dump_study, load_study, load_study_and_records
from forewarn.study._joining import PART_MARK, joined
from forewarn.study._links import (
    LinkEffect,
    Resolved,
    advice_for,
    assumed_ranges,
    effect_of,
    linked_ranges,
    own_ranges,
    ranges_for,
    resolve,
)
from forewarn.study._references import REFERRERS
from forewarn.study._setup import Basis, Link, Setup
from forewarn.study._tracking import ledger_of, with_records
from forewarn.study.examples import example_study

__all__ = [
    "ITEM_FIELDS",
    "PART_MARK",
    "REFERRERS",
    "VERSION",
    "Asset",
    "Basis",
    "Batch",
    "Book",
    "Import",
    "Link",
    "LinkEffect",
    "Resolved",
    "Scenario",
    "Setup",
    "Study",
    "advice_for",
    "asset_columns",
    "asset_rows",
    "assets_in",
    "assumed_ranges",
    "dump_study",
    "edits",
    "effect_of",
    "estimate_for",
    "example_study",
    "fit_of",
    "framed_columns",
    "joined",
    "joined_logs",
    "ledger_of",
    "linked_ranges",
    "load_study",
    "load_study_and_records",
    "own_ranges",
    "place_of",
    "plain_columns",
    "ranges_for",
    "resolve",
    "with_records",
]
