"""A plan as it is carried out. Each model says what its tasks are, and what they leave behind."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, Generic, NamedTuple

from prodmaint import InvalidInputError
from prodmaint._interface import PlanT, ProblemT
from prodmaint._reader import notes_of, units
from prodmaint._reader.calendar import moment
from prodmaint._show.clock import Clock

Arguments = dict[str, Any]
"""A command's tables and flags, by name. None is for one that is to be left out."""

# The share of a time that printing it may cut off.
_PRINTED = 1e-5


class Task(NamedTuple):
    """A row of the work list, on the plan's own axis of time."""

    start: float
    end: float
    what: str
    where: str = ""
    """The component or the machine, if the plan has several."""
    is_pm: bool = False
    number: int = 0
    """Tells apart tasks that are otherwise alike."""

    @property
    def name(self) -> str:
        if not self.is_pm:
            return f"the work on {self.what}"
        return f"the PM of {self.where}" if self.where else "the PM"


class Execution(ABC, Generic[ProblemT, PlanT]):
    may_stand_idle = True
    """Whether nothing ages once the work is done, so that any later moment is known too."""

    def __init__(self, problem: ProblemT, plan: PlanT, flags: Mapping[str, Any]) -> None:
        self.problem, self.plan, self.flags = problem, plan, flags
        self.notes = notes_of(problem)
        self.clock = Clock(self.notes.time_unit, self.notes.calendar)

    @abstractmethod
    def listed(self) -> Iterator[Task]:
        """Yield the tasks of the work list."""

    @abstractmethod
    def carried(self, time: float, done: list[Task]) -> Arguments:
        """Return all tables, and the flags that change, once these tasks are done in this order."""

    @cached_property
    def tasks(self) -> list[Task]:
        return sorted(self.listed(), key=lambda task: task.start)

    @cached_property
    def end(self) -> float:
        return max((task.end for task in self.tasks), default=0.0)

    def before(self, time: float) -> list[Task]:
        """Return the tasks that are over. One that takes no time may still lie just ahead."""
        if time >= self.end:
            return self.tasks
        return [task for task in self.tasks if task.start < time and task.end <= time]

    def must_finish(self, task: Task) -> bool:
        """Say whether a next plan cannot start in the middle of a task."""
        return True

    def moved_on(self, time: float) -> tuple[float, list[str]]:
        """Return the next moment at which a plan can start, and the work that ends by then."""
        finished = []
        for task in self.tasks:
            if task.start < time < task.end and self.must_finish(task):
                time = task.end
                finished.append(task.name)
        return time, finished

    def time_of(self, text: str, order: str | None) -> float:
        """Read a working time or a date. ``order`` is that of a date's parts."""
        with suppress(ValueError):
            if math.isfinite(time := float(text)):
                return time
        if (calendar := self.notes.calendar) is None:
            raise InvalidInputError("to", text, "be a working time, since the plan has no dates")
        day = moment("to", text, order)
        time = float(calendar.times_of([day])[0])
        # No working time may lie between the start and an earlier date.
        is_early = time <= 0 and not day.tzinfo and day < calendar.start
        return -math.inf if is_early else time

    def slack(self, time: float) -> float:
        """Return how far a time may be off after a spreadsheet or a person has copied it."""
        if (calendar := self.notes.calendar) is None:
            return _PRINTED * abs(time)
        return 60 / (calendar.unit.factor * units.SECONDS[calendar.unit.base])

    def at(self, time: float, *, ends: bool = False) -> str:
        return self.clock.at(time, ends=ends)
