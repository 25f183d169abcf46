"""What a recommended interval minimises, and the limits that it keeps to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from operator import attrgetter

from forewarn.delay_time._inputs import CRITERIA, Criterion
from forewarn.errors import Problem, refuse
from forewarn.quantities import Quantity, by_name, out_of_range
from forewarn.units import listed

# fmt: off
LIMITS = by_name(
    Quantity("min_availability", "Least availability", "share", optional=True, highest=1,
             help="The share of time that the asset must be able to run, such as 0.98. Blank for no limit."),
    Quantity("max_environment_cost", "Most environmental cost", "money per year", optional=True,
             help="For a year of running. Blank for no limit."),
    Quantity("max_breakdowns", "Most breakdowns a year", "number", optional=True,
             help="For a year of running. Blank for no limit."),
)
BAND = Quantity("band", "Near-best band", "share", positive=True, highest=1,
                help="An interval is near the best when its value is within this share of the minimum. "
                     "0.05 is 5%.")
WEIGHTS = by_name(*(
    Quantity(name, f"Weight on {name}", "number", highest=1000,
             help="How much it matters that this curve stays near its own minimum. Only the ratios count.")
    for name in CRITERIA
))
# fmt: on
_LIMITS_OF = attrgetter(*LIMITS)
_NO_LIMITS = (None,) * len(LIMITS)


@dataclass(frozen=True, kw_only=True)
class Objective:
    """What the recommendation minimises, and the limits that it keeps to.

    With no weights: the total cost of risk, or equal weights for an asset in the published formulation.
    With weights: the weighted sum of each curve's relative excess over its own minimum.

    `must_inspect` is for a failure that can hurt people. It is then run to failure only if that keeps to
    `max_breakdowns`, and the asset has no longest interval.

    Parameters
    ----------
    weights
        For "downtime", "cost" and "environment". Only their ratios matter.
    min_availability
        The least share of the time, from 0 to 1, that the asset must be running.
    max_environment_cost, max_breakdowns
        The most that a year may bring.
    band
        An interval is near-best if it is within this share of the best value.
    """

    weights: Mapping[Criterion, float] | None = None
    min_availability: float | None = None
    max_environment_cost: float | None = None
    max_breakdowns: float | None = None
    band: float = 0.05
    must_inspect: bool = False

    def __post_init__(self) -> None:
        refuse([*out_of_range(self, {**LIMITS, "band": BAND}), *self._bad_weights()])

    def _bad_weights(self) -> Iterator[Problem]:
        if self.weights is None:
            return
        for name, weight in self.weights.items():
            if name not in WEIGHTS:
                yield Problem(f"'{name}' is not a curve. Choose {listed(CRITERIA, 'or')}.", "weights")
                continue
            fault = WEIGHTS[name].fault(weight)
            if fault:
                yield Problem(fault, name)
        if not any(self.weights.values()):
            yield Problem("Give at least one curve a weight above 0.", "weights")

    @property
    def limits(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in LIMITS if getattr(self, name) is not None}

    @property
    def has_limits(self) -> bool:
        """Quicker than `limits`, for a loop over a whole plant."""
        return _LIMITS_OF(self) != _NO_LIMITS

    @property
    def steers(self) -> bool:
        """Whether the recommendation can differ from the deciding curve's lowest point."""
        return bool(self.weights or self.limits or self.must_inspect)
