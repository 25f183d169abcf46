"""One line of a worksheet: a failure cause, its three scores, and what is being done about it."""

import re
from typing import Annotated, NamedTuple
from unicodedata import normalize

from pydantic import AfterValidator, Field

from forewarn.errors import InputError
from forewarn.plant import DueDate, Progress
from forewarn.records import Id, Record, without_blanks
from forewarn.tables import not_given

SEVERE = 9  # from this severity up, a cause needs attention whatever its rank
LONGEST_TEXT = 32_000  # what fits in a cell of a workbook

# How forms say that nothing is to be done, or that nobody has decided, in the languages of their headers.
_NO_ACTION = re.compile(
    r"(no|none|nil|nothing|not|keine|aucune?|ninguna|nenhuma|nessuna)( further)?"
    r"( (actions?|ma(ss|ß)nahmen?|acci[oó]n|a[cç][aã]o|azione))?( is)?"
    r"( (required|needed|necessary|planned|recommended|taken|yet|at this time|erforderlich|requise|n[eé]cessaire))?"
    r"|tb[acd]|ras|r\.a\.s|n[eé]ant|entfällt"
)

Triple = tuple[float, float, float]


def _on_scale(score: float) -> float:
    if not 1 <= score <= 10:
        raise InputError(f"{score:g} is off the scale. Enter a score from 1 to 10.")
    return score


def _tidy(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise InputError(f"That is too long. Enter at most {LONGEST_TEXT:,} characters.")
    # Spelt as the table reader spells it, so that names which look alike are alike, whether typed or imported.
    return normalize("NFC", text).replace("\xa0", " ").replace("\r\n", "\n").replace("\r", "\n").strip()


Score = Annotated[float, AfterValidator(_on_scale)]
Text = Annotated[str, AfterValidator(_tidy)]
Extras = Annotated[dict[str, Text], AfterValidator(without_blanks)]


class RowTask(NamedTuple):
    """What is advised for the failure mode that was made from a row. It is worked out, and never stored."""

    task: str
    days: float | None  # its interval
    reason: str
    is_open: bool = False  # it waits for an answer, such as a tolerable rate


class Row(Record):
    """A row that lacks a score is kept, but has no risk and no rank."""

    id: Text = ""  # a worksheet gives one to a row that has none
    subsystem: Text = ""
    component: Text = ""
    equipment: Id | None = None  # that these two name, if it is in the study's tree
    function: Text = ""
    failure_mode: Text = ""
    cause: Text = ""
    effect: Text = ""
    controls: Text = ""
    category: Text = ""
    severity: Score | None = None
    occurrence: Score | None = None
    detection: Score | None = None  # the chance of *not* detecting it: 10 is worst, as for the others
    action: Text = ""
    owner: Text = ""
    due: DueDate | None = None
    status: Progress = "not started"  # of the action
    severity_after: Score | None = None
    occurrence_after: Score | None = None
    detection_after: Score | None = None
    extras: Extras = Field(default_factory=dict)  # the user's own columns

    @property
    def scores(self) -> Triple | None:
        if self.severity is None or self.occurrence is None or self.detection is None:
            return None
        return self.severity, self.occurrence, self.detection

    @property
    def scores_after(self) -> Triple | None:
        """None until the action is scored. A score that it leaves blank stays as it was."""
        before = self.scores
        if before is None or not (self.severity_after or self.occurrence_after or self.detection_after):
            return None
        return self.severity_after or before[0], self.occurrence_after or before[1], self.detection_after or before[2]

    @property
    def severe(self) -> bool:
        return self.severity is not None and self.severity >= SEVERE

    @property
    def has_action(self) -> bool:
        """'None' and 'No action required' stay as they were written, but are not actions."""
        words = " ".join(self.action.casefold().split()).rstrip(".")
        return not (not_given(words) or _NO_ACTION.fullmatch(words))

    @property
    def shown_status(self) -> Progress | None:
        """None where there is nothing to start."""
        return self.status if self.status != "not started" or self.has_action else None

    @property
    def label(self) -> str:
        """The row in a few words, on one line."""
        words = ": ".join(filter(None, [self.component, self.cause or self.failure_mode or self.effect]))
        return " ".join((words or self.id).split())
