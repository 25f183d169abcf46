"""A column of an editable table: how its values are shown, and how typed or pasted text is read into it."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, Literal, Self

from forewarn.errors import InputError
from forewarn.names import match_key, natural_order
from forewarn.tables import DateOrder, decimal_marks, is_blank, order_shown, parse_clock, parse_moment, parse_number
from forewarn.units import day_name

# The last two cannot be typed in: 'fixed' is text, and 'result' a number.
Kind = Literal["text", "number", "whole", "date", "moment", "clock", "fixed", "result"]

_POINT_LANGUAGES = {
    "en",
    "zh",
    "ja",
    "ko",
    "th",
    "he",
    "hi",
    "bn",
    "ta",
    "te",
    "ur",
    "ar",
    "ms",
    "fil",
    "sw",
    "ga",
    "cy",
}
_POINT_LOCALES = {"de-ch", "it-ch", "es-mx", "es-us", "es-419", "es-pe", "es-do", "es-gt", "es-pr"}
_MONTH_FIRST = {"en", "en-us", "en-ph", "fil"}
_OTHER_MARKS = str.maketrans(",.", ".,")
_START = datetime(1970, 1, 1)
_CHOICES_NAMED = 8


@dataclass(frozen=True)
class Customs:
    """What 1,250 and 01/12/2026 mean. Text that can be read only one way is read that way in any country."""

    decimal: str = "."
    order: DateOrder = "day first"

    @classmethod
    def of(cls, locale: str | None) -> Self:
        """`locale` is a browser's, such as 'en-GB'."""
        if not locale:
            return cls()
        locale = locale.lower()
        has_point = locale in _POINT_LOCALES or locale.split("-")[0] in _POINT_LANGUAGES
        order: DateOrder = "month first" if locale in _MONTH_FIRST else "day first"
        return cls("." if has_point else ",", order)

    def seeing(self, column: Collection[str]) -> Self:
        """A pasted column that shows its own customs is read by them, as a file is."""
        if len(column) < 2:
            return self
        customs = self
        marks = decimal_marks(column)
        if len(marks) == 1:
            customs = replace(customs, decimal=marks.pop())
        orders = {order_shown(text[:60]) for text in column}
        if "day first" in orders and "month first" not in orders:
            customs = replace(customs, order="day first")
        if "month first" in orders and "day first" not in orders:
            customs = replace(customs, order="month first")
        return customs


@dataclass(frozen=True)
class Heading:
    title: str
    kind: Kind = "text"
    choices: Mapping[Any, str] = field(default_factory=dict)  # what is stored, and what is shown for it
    help: str | None = None
    width: int | None = None  # in pixels; otherwise it fits what is in the column
    shown: Callable[[Any], str] | None = None  # for a result
    falling: bool = False  # the first click on the heading puts the largest on top
    is_given: bool = False  # a new row gets a value here by itself, as with an id
    is_locked: bool = False
    names_rows: bool = False  # it shows each row's key, so the rows need no numbers
    wraps: bool = False  # its row grows to fit the text

    @property
    def is_fixed(self) -> bool:
        return self.is_locked or self.kind in ("fixed", "result")

    @property
    def is_number(self) -> bool:
        return self.kind in ("number", "whole", "result")

    def text(self, value: Any, customs: Customs) -> str:
        """In full, so that reading it gives the value back."""
        if value is None:
            return ""
        if self.shown:
            return self.shown(value)
        if self.choices:
            return self.choices.get(value, str(value))
        if self.is_number:
            return _digits(value, 12, customs)
        if self.kind == "date":
            return day_name(value)
        if self.kind == "moment":
            return f"{day_name(value)} {_clock(value)}"
        if self.kind == "clock":
            return _clock(value)
        return str(value)

    def short(self, value: Any, customs: Customs) -> str:
        """As the cell shows it at rest. A calculated input has more digits than a column has room for."""
        if self.kind == "number" and value is not None and round(value, 2) != value:
            digits = 10 if 0.9999 < value < 1 else max(5, len(f"{value:.0f}"))  # a chance near 1 is not a certainty
            return _digits(value, digits, customs)
        return self.text(value, customs)

    def value(self, text: str, customs: Customs) -> Any:
        """None for an empty cell. Raises `InputError` for text that cannot be read."""
        if self.is_fixed:
            raise InputError("This column cannot be typed in.")
        text = text.strip()
        if not text:
            return None
        if self.choices:
            return self._choice(text)
        if self.kind == "text":
            return text
        if len(text) > 100:
            raise InputError(f"'{text[:40]}…' is far too long for a value. Check the cell.")
        if is_blank(text):
            return None
        if self.kind == "clock":
            return (_START + timedelta(seconds=parse_clock(text))).time()
        if self.kind == "date":
            return _date(text, customs)
        if self.kind == "moment":
            return _moment(text, customs)
        number = parse_number(text, customs.decimal)
        if self.kind == "number" or number is None:
            return number
        if not number.is_integer():
            raise InputError(f"'{text}' is not a whole number. Round it.")
        return int(number)

    def rank(self, value: Any) -> Any:
        """What the column is sorted by. Pump 2 comes before Pump 10."""
        if self.choices or self.kind in ("text", "fixed"):
            return natural_order(self.text(value, Customs()))
        return value

    def _choice(self, text: str) -> Any:
        """By its words, by the name that files have for it, or by how it starts: 'End' for 'End of observation'."""
        wanted = match_key(text)
        tests: list[Callable[[Any, str], bool]] = [
            lambda _, shown: shown == text,
            lambda _, shown: match_key(shown) == wanted,
            lambda stored, _: match_key(str(stored)) == wanted,
            lambda _, shown: shown.casefold().startswith(f"{text.casefold()} "),
        ]
        for test in tests:
            found = [stored for stored, shown in self.choices.items() if test(stored, shown)]
            if len(found) == 1:
                return found[0]
        names = list(self.choices.values())
        remedy = f"Enter one of: {'; '.join(names)}." if len(names) <= _CHOICES_NAMED else "Pick one from the list."
        raise InputError(f"'{text[:40]}' is not among the choices. {remedy}")


def _digits(value: float, figures: int, customs: Customs) -> str:
    text = f"{value:.{figures}g}"
    if 1e-9 <= abs(value) < 1e15:  # 0.00004 reads better than 4e-05
        text = f"{Decimal(text):,f}"
    return text.translate(_OTHER_MARKS) if customs.decimal == "," else text


def _clock(value: Any) -> str:
    return f"{value:%H:%M:%S}" if value.second else f"{value:%H:%M}"


def _date(text: str, customs: Customs) -> date:
    try:
        return _moment(text, customs).date()
    except InputError:  # whose remedy has a time of day
        raise InputError(f"'{text[:40]}' is not a date. Write it as 2025-03-31 or 31 Mar 2025.") from None


def _moment(text: str, customs: Customs) -> datetime:
    # Only a date that can be read both ways goes by the custom. Dots always mean day first.
    order = customs.order if order_shown(text) == "open" else None
    seconds, _ = parse_moment(text, order)
    return _START + timedelta(seconds=seconds)
