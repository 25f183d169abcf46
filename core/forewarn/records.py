"""The base of everything that a study stores: frozen, checked, and refusing what it does not know."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Self
from unicodedata import normalize
from uuid import uuid4

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from forewarn.errors import InputError, Problem

__all__ = [
    "LONGEST_NAME",
    "Id",
    "Item",
    "Name",
    "OwnColumns",
    "Record",
    "Words",
    "distinct",
    "folded",
    "loosely",
    "new_id",
    "problems_in",
    "unused_name",
    "without_blanks",
]

LONGEST_NAME = 120

# What to say of each of pydantic's kinds of error: by the whole kind, or else by its first word.
_REMEDIES = {
    "missing": "Fill this in.",
    "extra_forbidden": "Forewarn does not know this entry. Check its spelling, or remove it.",
    "float": "Enter a number.",
    "finite_number": "Enter a number.",
    "int": "Enter a whole number.",
    "bool": "Enter true or false.",
    "date": "Enter a date, such as 2025-03-31.",
    "datetime": "Enter a date and a time, such as 2025-03-31 06:00.",
    "time": "Enter a time of day, such as 06:00.",
    "greater_than": "Enter a value above {gt}.",
    "greater_than_equal": "Enter {ge} or more.",
    "less_than": "Enter a value below {lt}.",
    "less_than_equal": "Enter at most {le}.",
    "too_short": "There are too few. Give at least {min_length}.",
    "too_long": "There are too many. Give at most {max_length}.",
    "string": "Enter some text.",
    "string_too_short": "That is too short. Enter {min_length} or more characters.",
    "string_too_long": "That is too long. Enter at most {max_length} characters.",
    "string_pattern_mismatch": "That is too long, or has characters that cannot be used here. Change it.",
    "literal_error": "Choose {expected}.",
    "value_error": "{error}.",
    "json": "This is not complete JSON. Check that the file is whole.",
}


def new_id() -> str:
    return uuid4().hex[:12]


def _tidy_name(name: str) -> str:
    name = " ".join(name.split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"Enter a name of 1 to {LONGEST_NAME} characters.")
    return name


def without_blanks(cells: dict[str, str]) -> dict[str, str]:
    return {column: text for column, text in cells.items() if text}


Name = Annotated[str, AfterValidator(_tidy_name)]
Words = Annotated[str, AfterValidator(lambda words: " ".join(words.split()))]
OwnColumns = Annotated[dict[str, str], AfterValidator(without_blanks)]  # the user's own, as text, by their headers
Id = Annotated[str, Field(pattern=r"^[A-Za-z0-9-]{1,40}$")]


class Record(BaseModel):
    # An unknown key is refused: dropping it would lose part of someone's study at the next save.
    # A model's checks are built when it is first used, since most commands use few of them.
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def make(cls, **fields: Any) -> Self:
        """Build from typed values; a fault raises `InputError`."""
        try:
            return cls(**fields)
        except ValidationError as error:
            raise InputError(*problems_in(error)) from None

    def but(self, **changes: Any) -> Self:
        """A checked copy with these fields changed."""
        return self.make(**{**{name: getattr(self, name) for name in type(self).model_fields}, **changes})


class Item(Record):
    """One of several in a study. Links point at its id, so it can be renamed."""

    id: Id = Field(default_factory=new_id)
    name: Name


def distinct(items: Iterable[Item], kind: str) -> None:
    ids, names = set(), set()
    for item in items:
        if item.id in ids or item.name in names:
            raise InputError(Problem(f"Another {kind} is already called '{item.name}'. Choose another name.", "name"))
        ids.add(item.id)
        names.add(item.name)


def unused_name(name: str, taken: Iterable[str]) -> str:
    names, candidate, number = set(taken), name[:LONGEST_NAME], 1
    while candidate in names:
        number += 1
        candidate = f"{name[: LONGEST_NAME - 8]} {number}"
    return candidate


def folded(name: str) -> str:
    """For comparing names without regard to case or spacing."""
    return " ".join(name.casefold().split())


def loosely(name: str) -> str:
    """As `folded`, and also without regard to a letter's Unicode form or a closing full stop."""
    return folded(normalize("NFKC", name)).removesuffix(".")


def problems_in(error: ValidationError) -> list[Problem]:
    """Pydantic's findings as ours, each under the path to its field."""
    problems = []
    for detail in error.errors():
        cause = detail.get("ctx", {}).get("error")
        found = cause.problems if isinstance(cause, InputError) else [Problem(_in_our_words(detail))]
        for problem in found:
            path = [*map(str, detail["loc"]), *filter(None, [problem.field])]
            problems.append(Problem(problem.message, ".".join(path) or None))
    return problems


def _in_our_words(detail: Mapping[str, Any]) -> str:
    kind = detail["type"]
    remedy = _REMEDIES.get(kind) or _REMEDIES.get(kind.partition("_")[0])
    if remedy is None:
        return "This is the wrong kind of value. Correct it."
    limits = {name: f"{each:g}" if isinstance(each, float) else each for name, each in detail.get("ctx", {}).items()}
    remedy = remedy.format_map(limits)
    return f"This cannot be blank. {remedy}" if detail["input"] is None else remedy
