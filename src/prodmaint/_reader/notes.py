"""What the reader has to say of a command's tables, kept for the answer to repeat."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from prodmaint._base.noted import Noted
from prodmaint._reader.calendar import Calendar, spelt
from prodmaint._reader.hints import Hints
from prodmaint.lifetimes import Lifetime

NotedT = TypeVar("NotedT", bound=Noted)


class Fitted(NamedTuple):
    """A lifetime as a table gave it. What the row says of its fit holds for no other lifetime."""

    lifetime: Lifetime
    row: Mapping[str, Any]
    """The columns that ``fit`` writes, by name, as far as the table has them."""
    label: str
    """That of the table."""
    per_unit: float = 1.0
    """How many of the problem's units of time one of the row's makes."""


class DueDate(NamedTuple):
    """A due date as it was typed. Its time cannot tell it, since a whole weekend shares one."""

    time: float
    moment: datetime
    is_whole_day: bool

    def iso(self) -> str:
        return str(self.moment.date() if self.is_whole_day else self.moment)

    def spelt(self) -> str:
        (text,) = spelt([self.moment])
        day = text.removesuffix(" 00:00") if self.is_whole_day else text
        return f"{day} {self.moment.tzinfo}" if self.moment.tzinfo else day


@dataclass
class Notes:
    """Plain data, so that a problem that carries them can be copied and pickled."""

    reading: list[str] = field(default_factory=list)
    """A sentence for each table, on how it was read."""
    questions: list[str] = field(default_factory=list)
    time_unit: str = ""
    """Such as hours. It is empty if nothing names the unit."""
    calendar: Calendar | None = None
    """The one on which the plan is to be laid."""
    hints: Hints | None = None
    """What the user said of the tables, which holds for a plan's table too."""
    fitted: dict[str, Fitted] = field(default_factory=dict)
    """By the name of the part, which is empty for a model's only machine."""
    due_dates: dict[str, DueDate] = field(default_factory=dict)
    """By the name of the job, which is empty for the date of all jobs."""
    currency: str = ""
    """Such as EUR. It is empty if no table names one."""
    units: list[str] = field(default_factory=list)
    """The machines that the table of lifetimes names."""
    parts: list[str] = field(default_factory=list)
    """The components that it names."""
    kept: dict[str, Any] = field(default_factory=dict)
    """The keys of a saved result that a ``Result`` has no field for."""

    def attached_to(self, made: NotedT) -> NotedT:
        """Give these notes to a problem or a result that has just been made."""
        object.__setattr__(made, "_notes", self)
        return made


def notes_of(value: object) -> Notes:
    return getattr(value, "_notes", None) or Notes()
