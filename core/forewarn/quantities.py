"""A numeric input described once: its plant words, unit and valid range."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isnan
from numbers import Real
from typing import Literal

from forewarn.errors import Problem
from forewarn.units import HOURS, SPANS, Units, figure

__all__ = ["Quantity", "by_name", "out_of_range"]

Kind = Literal["time", "rate", "money", "money per hour", "money per year", "hours", "years", "share", "number"]

# Wide enough for any plant in any unit, and narrow enough that no product of inputs overflows.
_SMALLEST, _LARGEST = 1e-12, 1e12
_RARE = 0.1  # a rate below this, per day or whatever the unit, is said per year


@dataclass(frozen=True)
class Quantity:
    name: str
    label: str
    kind: Kind
    help: str = ""
    positive: bool = False
    optional: bool = False
    lowest: float = 0.0
    highest: float = _LARGEST
    span: tuple[float, float] | None = None  # the whole scale of a rating, for its slider

    def unit(self, units: Units) -> str:
        return {
            "time": units.time,
            "rate": f"per {units.one}",
            "money": units.currency,
            "money per hour": f"{units.currency} per hour".strip(),
            "money per year": f"{units.currency} a year".strip(),
            "hours": "hours",
            "years": "years",
            "share": "0 to 1",
            "number": "",
        }[self.kind]

    def natural(self, value: float | None, units: Units) -> str:
        """The unit of time in which people would say this value; empty if it is neither a time nor a rate."""
        if self.kind == "rate":
            return "years" if value and value < _RARE else units.time
        if self.kind == "time":
            return units.natural(value)
        return self.kind if self.kind in SPANS else ""

    def unit_in(self, time_unit: str, units: Units) -> str:
        if self.kind == "rate":
            return f"per {time_unit.removesuffix('s')}"
        return time_unit or self.unit(units)

    def worth(self, time_unit: str, units: Units) -> float:
        """What 1 in that unit of time comes to, as the value is stored."""
        if not time_unit:
            return 1.0
        ratio = SPANS[time_unit] / SPANS.get(self.kind, units.hours)
        return 1 / ratio if self.kind == "rate" else ratio

    def title(self, units: Units) -> str:
        unit = self.unit(units)
        return f"{self.label} ({unit})" if unit else self.label

    def said(self, values: Sequence[float | None], units: Units) -> tuple[str, list[str]]:
        """A title, and the values' figures, in the unit that is natural for the first."""
        time_unit = self.natural(values[0], units)
        if not time_unit:
            return self.title(units), [figure(value) for value in values]
        worth = self.worth(time_unit, units)
        figures = [figure(value and value / worth) for value in values]
        return f"{self.label} ({self.unit_in(time_unit, units)})", figures

    def rescaled(self, value: float, old: Units, new: Units) -> float:
        """The same amount in another time unit."""
        power = {"time": 1, "rate": -1}.get(self.kind, 0)
        return float(f"{value * (HOURS[old.time] / HOURS[new.time]) ** power:.14g}") if power else value

    def fault(self, value: object) -> str | None:
        """Why this value cannot be used and what to enter instead; None if it can."""
        if value is None:
            return None if self.optional else f"This cannot be blank. Enter {self._wanted()}."
        if isinstance(value, bool) or not isinstance(value, (float, int, Real)) or isnan(value):
            return f"That is not a number. Enter {self._wanted()}."
        number = float(value)
        if number > self.highest:
            return f"That is too large. Enter at most {figure(self.highest)}."
        if number < self.lowest or (self.positive and number == 0):
            return f"Enter {self._wanted()}."
        if 0 < number < _SMALLEST:
            return f"That is too small. Enter at least {_SMALLEST:g}."
        return None

    def _wanted(self) -> str:
        low = "above 0" if self.positive and not self.lowest else f"of {figure(self.lowest)} or more"
        return f"a number {low}" + (f", up to {figure(self.highest)}" if self.highest < _LARGEST else "")


def by_name(*quantities: Quantity) -> dict[str, Quantity]:
    return {quantity.name: quantity for quantity in quantities}


def out_of_range(record: object, quantities: Mapping[str, Quantity]) -> Iterator[Problem]:
    """The faults in a record that has an attribute for each quantity."""
    for name, quantity in quantities.items():
        fault = quantity.fault(getattr(record, name))
        if fault:
            yield Problem(fault, name)
