"""What the reader has to say of a command's tables, kept for the answer to repeat."""

import weakref
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from prodmaint._reader.calendar import Calendar
from prodmaint._reader.hints import Hints
from prodmaint.lifetimes import Uncertainty

T = TypeVar("T")


@dataclass
class Notes:
    reading: list[str] = field(default_factory=list)
    """A sentence for each table, on how it was read."""
    questions: list[str] = field(default_factory=list)
    time_unit: str = ""
    """Such as hours. It is empty if nothing names the unit."""
    calendar: Calendar | None = None
    """The one on which the plan is to be laid."""
    hints: Hints | None = None
    """What the user said of the tables, which holds for a plan's table too."""
    doubts: Callable[[Any], list[str]] = lambda _: []
    """Returns the further questions that a result raises, such as an age that no record reached."""
    uncertainties: dict[str, Uncertainty | None] = field(default_factory=dict)
    """That of each lifetime, by its part's name. It is empty unless the table came from a fit."""
    kept: dict[str, Any] = field(default_factory=dict)
    """The keys of a saved result that a ``Result`` has no field for."""

    def asked(self, result: Any) -> list[str]:
        return self.questions + self.doubts(result)

    def kept_for(self, problem: T) -> T:
        """Remember these notes while a problem, or a result, lives. A copy of it has none."""
        _KEPT[id(problem)] = self
        weakref.finalize(problem, _KEPT.pop, id(problem), None)
        return problem


def notes_of(problem: object) -> Notes:
    return _KEPT.get(id(problem)) or Notes()


# A problem is a frozen value that can be compared and pickled, so its notes are kept beside it.
_KEPT: dict[int, Notes] = {}
