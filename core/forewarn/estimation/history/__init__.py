"""A history of work orders or events, as what the methods need: logs to fit, failure ages, mean stops and costs."""

from forewarn.estimation.history._ages import asset_names, failure_ages, falling_ages, sorted_by_size
from forewarn.estimation.history._examples import example_history, tea_history
from forewarn.estimation.history._history import History, Pooled
from forewarn.estimation.history._logs import Means, event_logs, mean_downtimes, own_unit, unit_for_fit
from forewarn.estimation.history._reading import add_table, contradictions, with_assets, with_kinds, with_states
from forewarn.estimation.history._tracks import Sifted, sift

__all__ = [
    "History",
    "Means",
    "Pooled",
    "Sifted",
    "add_table",
    "asset_names",
    "contradictions",
    "event_logs",
    "example_history",
    "failure_ages",
    "falling_ages",
    "mean_downtimes",
    "own_unit",
    "sift",
    "sorted_by_size",
    "tea_history",
    "unit_for_fit",
    "with_assets",
    "with_kinds",
    "with_states",
]
