"""From a plant's work orders to its failure modes: pooled rates, assumed values, and what is worth asking.

Times are in days throughout, and stops and labour in hours.
"""

from forewarn.estimation.drafting._assumptions import Assumption, Assumptions, Ends, table_rows, with_assumption
from forewarn.estimation.drafting._beliefs import beliefs_for
from forewarn.estimation.drafting._expected import SHORTEST_INTERVAL, Case, FitterQuestion, Planned, planned, questions
from forewarn.estimation.drafting._guesses import GUESSED, Belief, Guess, Guessed
from forewarn.estimation.drafting._pooling import LIKE_ORDERS, PooledRates, pooled_rates
from forewarn.estimation.drafting._recorded import (
    OTHER,
    UNCLASSED,
    Amount,
    RecordedMode,
    WatchedMachine,
    class_from_name,
    recorded_modes,
)
from forewarn.estimation.drafting._saving import (
    Deviations,
    IntervalChange,
    SavingDraws,
    SavingRange,
    Spread,
    saving_draws,
    saving_range,
    topic_deviations,
)

__all__ = [
    "GUESSED",
    "LIKE_ORDERS",
    "OTHER",
    "SHORTEST_INTERVAL",
    "UNCLASSED",
    "Amount",
    "Assumption",
    "Assumptions",
    "Belief",
    "Case",
    "Deviations",
    "Ends",
    "FitterQuestion",
    "Guess",
    "Guessed",
    "IntervalChange",
    "Planned",
    "PooledRates",
    "RecordedMode",
    "SavingDraws",
    "SavingRange",
    "Spread",
    "WatchedMachine",
    "beliefs_for",
    "class_from_name",
    "planned",
    "pooled_rates",
    "questions",
    "recorded_modes",
    "saving_draws",
    "saving_range",
    "table_rows",
    "topic_deviations",
    "with_assumption",
]
