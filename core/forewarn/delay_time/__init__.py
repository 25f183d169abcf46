"""The delay-time model: curves, best intervals, and how far to trust them."""

from forewarn.delay_time import _findings as findings
from forewarn.delay_time import _summaries as summaries
from forewarn.delay_time import wording
from forewarn.delay_time._advice import (
    Advice,
    advise,
    best_on_grid,
    breakdown_share,
    density,
    per_cycle,
    trade_off,
)
from forewarn.delay_time._arrays import or_none
from forewarn.delay_time._calibration import calibrated_defect_rate, calibrated_delay, mixture_inputs, with_mean_delay
from forewarn.delay_time._costs import COST_PARTS, CostParts
from forewarn.delay_time._curve_advice import HANDY_HOURS
from forewarn.delay_time._distributions import FAMILIES
from forewarn.delay_time._fleet import BestIntervals, Fleet, check_time_unit, optimise
from forewarn.delay_time._inputs import (
    CHOICES,
    CRITERIA,
    CURVES,
    NEEDS,
    QUANTITIES,
    Curve,
    Inputs,
    in_other_units,
    quantities_for,
    with_distribution,
)
from forewarn.delay_time._leeway import Leeway, leeway
from forewarn.delay_time._model import Model
from forewarn.delay_time._objective import BAND, LIMITS, WEIGHTS, Objective
from forewarn.delay_time._options import ARRIVAL_NEEDS, with_arrival_form, with_second_kind
from forewarn.delay_time._recorded import Agreement, Recorded, agreement
from forewarn.delay_time._remedies import remedies
from forewarn.delay_time._search import last_inside, lowest_point
from forewarn.delay_time._sensitivity import (
    MOVED_TOGETHER,
    CurveFamily,
    InputMap,
    Swing,
    VariedOutcome,
    curve_family,
    deciding_curve,
    input_map,
    movable_inputs,
    tornado,
)
from forewarn.delay_time._simulation import simulate
from forewarn.delay_time._sketching import changeable_band, is_slow, rough_values, unavoidable
from forewarn.delay_time._stoppage import MOST_STOPPED
from forewarn.delay_time._uncertainty import Range, Uncertainty, propagate, range_problems, suggested_ranges

__all__ = [
    "ARRIVAL_NEEDS",
    "BAND",
    "CHOICES",
    "COST_PARTS",
    "CRITERIA",
    "CURVES",
    "FAMILIES",
    "HANDY_HOURS",
    "LIMITS",
    "MOST_STOPPED",
    "MOVED_TOGETHER",
    "NEEDS",
    "QUANTITIES",
    "WEIGHTS",
    "Advice",
    "Agreement",
    "BestIntervals",
    "CostParts",
    "Curve",
    "CurveFamily",
    "Fleet",
    "InputMap",
    "Inputs",
    "Leeway",
    "Model",
    "Objective",
    "Range",
    "Recorded",
    "Swing",
    "Uncertainty",
    "VariedOutcome",
    "advise",
    "agreement",
    "best_on_grid",
    "breakdown_share",
    "calibrated_defect_rate",
    "calibrated_delay",
    "changeable_band",
    "check_time_unit",
    "curve_family",
    "deciding_curve",
    "density",
    "findings",
    "in_other_units",
    "input_map",
    "is_slow",
    "last_inside",
    "leeway",
    "lowest_point",
    "mixture_inputs",
    "movable_inputs",
    "optimise",
    "or_none",
    "per_cycle",
    "propagate",
    "quantities_for",
    "range_problems",
    "remedies",
    "rough_values",
    "simulate",
    "suggested_ranges",
    "summaries",
    "tornado",
    "trade_off",
    "unavoidable",
    "with_arrival_form",
    "with_distribution",
    "with_mean_delay",
    "with_second_kind",
    "wording",
]
