"""Overall equipment effectiveness: from shifts and stops to where the time went.

`ledger` turns a `Log` into minutes, once. `totals`, `rollup` and the rest add those minutes up, and are quick.
Importing this package does not import pandas.
"""

from forewarn.tpm.oee._analysis import (
    BeforeAndAfter,
    Breakdowns,
    Reason,
    before_and_after,
    breakdowns,
    by_failure_class,
    by_reason,
    failure_classes,
    outside_shifts,
)
from forewarn.tpm.oee._checks import Fault
from forewarn.tpm.oee._ledger import Ledger, ledger, problems_in
from forewarn.tpm.oee._log import RUN_COLUMNS, STOP_COLUMNS, Log
from forewarn.tpm.oee._losses import (
    MachineLoss,
    StopGroup,
    loss_by_machine,
    shifts_behind,
    stop_groups,
    stops_behind,
    worst_losses,
)
from forewarn.tpm.oee._plant import CATEGORIES, LOSSES, Category, Listed, Machine, Named, Plant, Product, ShiftPattern
from forewarn.tpm.oee._resolve import respelt
from forewarn.tpm.oee._rollup import By, Filter, rollup, totals, usual_step
from forewarn.tpm.oee._totals import Totals
from forewarn.tpm.oee._weeks import Contribution, WeekChange, week_on_week

__all__ = [
    "CATEGORIES",
    "LOSSES",
    "RUN_COLUMNS",
    "STOP_COLUMNS",
    "BeforeAndAfter",
    "Breakdowns",
    "By",
    "Category",
    "Contribution",
    "Fault",
    "Filter",
    "Ledger",
    "Listed",
    "Log",
    "Machine",
    "MachineLoss",
    "Named",
    "Plant",
    "Product",
    "Reason",
    "ShiftPattern",
    "StopGroup",
    "Totals",
    "WeekChange",
    "before_and_after",
    "breakdowns",
    "by_failure_class",
    "by_reason",
    "failure_classes",
    "ledger",
    "loss_by_machine",
    "outside_shifts",
    "problems_in",
    "respelt",
    "rollup",
    "shifts_behind",
    "stop_groups",
    "stops_behind",
    "totals",
    "usual_step",
    "week_on_week",
    "worst_losses",
]
