"""Time units, currency, and numbers as people read them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Context
from math import floor, isfinite, log10
from typing import Literal

__all__ = [
    "HOURS",
    "SPANS",
    "TimeUnit",
    "Units",
    "counted",
    "day_name",
    "figure",
    "first_few",
    "listed",
    "mid_sentence",
    "percent",
    "some",
]

TimeUnit = Literal["hours", "days", "weeks", "years"]
HOURS: dict[TimeUnit, float] = {"hours": 1.0, "days": 24.0, "weeks": 168.0, "years": 8760.0}
SPANS: dict[str, float] = {"minutes": 1 / 60} | {str(unit): hours for unit, hours in HOURS.items()}  # in hours
_SHORT = {"minutes": "min", "hours": "h"}


def figure(value: float | None, digits: int = 3) -> str:
    """Significant figures with thousands separators; a dash for an undefined value."""
    if value is None or not isfinite(value):
        return "–"
    # Halves round up, as in a spreadsheet, and noise in the last bits must not decide which way.
    rounded = float(Context(digits, ROUND_HALF_UP).create_decimal(f"{value:.12g}"))
    if rounded == 0:
        return "0"
    if not 1e-6 <= abs(rounded) < 1e15:
        return f"{rounded:.{digits}g}"
    text = f"{rounded:,.{max(0, digits - 1 - floor(log10(abs(rounded))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def percent(share: float | None) -> str:
    if share is None:
        return "–"
    # Close to 100% the shortfall is what matters: 99.97% must not read as 100%.
    extra = max(0, min(4, -floor(log10(1 - share)) - 2)) if 0.99 < share < 1 else 0
    return f"{figure(100 * share, 3 + extra)}%"


def day_name(day: date) -> str:
    """'3 Mar 2025', which reads the same in every country."""
    return f"{day.day} {day:%b %Y}"


def first_few(words: Iterable[str], most: int, rest: str = "more") -> list[str]:
    """To be listed: 'a', 'b' and then '3 more'."""
    every = list(words)
    if len(every) <= most:
        return every
    return [*every[:most], f"{len(every) - most:,} {rest}"]


def some(words: Iterable[str], most: int = 7, rest: str = "more") -> str:
    """A list that stays short: 'a, b and 3 more'. One more would take as long to count as to name, so it is named."""
    every = list(words)
    if len(every) <= most + 1:
        return listed(every)
    return listed(first_few(every, most, rest))


def counted(number: float, one: str, many: str = "") -> str:
    """'1 failure', '2,000 failures'. Give `many` if it is not `one` with an s."""
    whole = f"{number:,.0f}"
    if whole == "1":
        return f"1 {one}"
    return f"{whole} {many or one + 's'}"


def listed(words: Iterable[str], joint: str = "and") -> str:
    """'a', 'a and b', 'a, b and c'."""
    *rest, last = [*words] or [""]
    return f"{', '.join(rest)} {joint} {last}" if rest else last


def mid_sentence(words: str) -> str:
    """Without its opening capital: 'Announce TPM' keeps the others."""
    return words[:1].lower() + words[1:]


@dataclass(frozen=True)
class Units:
    """The time unit and currency that a set of numbers is in."""

    time: TimeUnit = "days"
    currency: str = ""

    @property
    def hours(self) -> float:
        """Hours in one time unit."""
        return HOURS[self.time]

    @property
    def year(self) -> float:
        """Time units in a year of 365 days."""
        return HOURS["years"] / self.hours

    @property
    def one(self) -> str:
        return self.time.removesuffix("s")

    @property
    def money_name(self) -> str:
        return self.currency or "money"

    def natural(self, value: float | None) -> str:
        """The unit in which people would say a time: a stop is 1 h, and not 0.04 days."""
        if not value or not 0 < value < 1 or self.time == "hours":
            return self.time
        hours = value * self.hours * 1.0005  # what rounds to a whole unit is one
        fitting = (unit for unit in (self.time, "days", "hours") if hours >= SPANS[unit])
        return next(fitting, "minutes")

    def duration(self, value: float | None) -> str:
        unit = self.natural(value)
        text = self._number(value, unit)
        if text == "–":
            return text
        if unit != self.time and unit in _SHORT:
            return f"{text} {_SHORT[unit]}"
        return f"{text} {unit.removesuffix('s') if text == '1' else unit}"

    def beside(self, value: float | None, other: float | None) -> str:
        """A time that stands next to another, as in '5 to 9 days'. It names its unit only if the other's differs."""
        unit = self.natural(value)
        return self._number(value, unit) if unit == self.natural(other) else self.duration(value)

    def _number(self, value: float | None, unit: str) -> str:
        return figure(value and value * self.hours / SPANS[unit])

    def booked(self, value: float, places: int = 2) -> str:
        """In full, to be reconciled with the accounts."""
        return f"{'-' if value < 0 else ''}{self.money(0).removesuffix('0')}{abs(value):,.{places}f}"

    def money(self, value: float | None) -> str:
        if value is None or not isfinite(value):
            return "–"
        gap = " " if self.currency[-1:].isalpha() else ""
        return f"{'-' if value < 0 else ''}{self.currency}{gap}{figure(abs(value))}"
