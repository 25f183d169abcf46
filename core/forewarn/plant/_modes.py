"""What a failure mode is, apart from the numbers that model it."""

from datetime import date
from typing import Literal

from pydantic import Field

from forewarn.records import Id, Item, OwnColumns, Record, Words

Consequence = Literal["safety", "environment", "production", "repair"]
CONSEQUENCES: dict[Consequence, str] = {
    "safety": "Safety",
    "environment": "Environment",
    "production": "Production",
    "repair": "Repair only",
}


class Task(Record):
    """What is done about a failure mode. Its interval and its hours are among the model's inputs."""

    text: Words = ""
    trade: Words = ""
    required: bool = False  # by law, an insurer or a warranty
    needs_stop: bool = False  # the machine must be stopped for it
    last_done: date | None = None


class FailureMode(Item):
    """Its name is the one that tables and reports show, so it is usually its equipment's too: 'P-101: Seal leaks'."""

    equipment: Id | None = None
    consequence: Consequence | None = None
    hidden: bool = False  # nobody would notice the failure in normal running
    task: Task = Task()
    extras: OwnColumns = Field(default_factory=dict)

    @property
    def is_protected(self) -> bool:
        """Cost alone must never leave it to fail."""
        return self.consequence in ("safety", "environment") or self.task.required
