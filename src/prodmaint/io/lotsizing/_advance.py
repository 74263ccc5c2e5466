"""The stocks, the machine's age and the demand that is left at the start of a period."""

import math
from collections.abc import Iterator
from datetime import date
from functools import cached_property

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._reader import columns, dates, faults
from prodmaint._reader.calendar import moment
from prodmaint.io import _machine
from prodmaint.io._execution import Arguments, Execution, Task
from prodmaint.io.lotsizing._demand import layouts, period_labels
from prodmaint.io.lotsizing._tables import period_names, tables
from prodmaint.lifetimes import renewed
from prodmaint.lotsizing import Plan, Problem


class Periods(Execution[Problem, Plan]):
    """Its times count the periods that have passed."""

    @cached_property
    def _labels(self) -> list[str]:
        return list(map(str, period_names(self.problem)))

    @cached_property
    def end(self) -> float:
        return self.problem.periods

    def listed(self) -> Iterator[Task]:
        for period in self.plan.calendar:
            yield Task(period - 1, period, "PM", is_pm=True)
        for lots in self.plan.lots:
            for t in np.flatnonzero(lots.production).tolist():
                yield Task(t, t + 1, lots.item)

    def moved_on(self, time: float) -> tuple[float, list[str]]:
        if time == int(time):
            return time, []
        return math.ceil(time), [f"period {self._labels[int(time)]}"]

    def time_of(self, text: str, order: str | None) -> float:
        """Read the name of a period or of the next after the last, or a date in them."""
        labels, time = self._labels, math.nan
        if label := columns.resolve([text], labels)[0]:
            return labels.index(label)
        if dates.readings(text) and (scale := period_labels.scale(labels, order)):
            starts = scale.readings[0]
            if scale.unit == "day":
                starts = list(map(self._counted, scale.days()))
            day, edges = self._counted(moment("to", text, order)), [*starts, starts[-1] + 1]
            time = float(np.interp(day, edges, range(len(edges)), math.nan, math.nan))
        elif scale := period_labels.scale([labels[-1], text], order):
            last, typed = scale.readings[0]
            if typed == last + 1:
                time = len(labels)
        if math.isnan(time):
            wanted = f"be one of the periods from {labels[0]} to {labels[-1]}, or end"
            raise InvalidInputError("to", text, wanted)
        return time

    def _counted(self, day: date) -> float:
        """Put a day on the scale that labels such as 2026-W10 and 2026-03 have."""
        length = str(self.notes.hints and self.notes.hints.converter.period)
        if length == "months":
            return 12 * day.year + day.month + (day.day - 1) / 31
        return (day.toordinal() - 1) / (7 if length == "weeks" else 1)

    def at(self, time: float, *, ends: bool = False) -> str:
        if ends or time >= self.end:
            return f"after period {self._labels[int(time) - 1]}"
        return f"in period {self._labels[int(time)]}"

    def carried(self, time: float, done: list[Task]) -> Arguments:
        problem, passed, arguments = self.problem, int(time), self._tables()
        arguments["demand"] = arguments["demand"].iloc[passed:]
        if passed:
            arguments["items"]["stock"] = [lots.inventory[passed - 1] for lots in self.plan.lots]
        if (care := problem.maintenance) is None:
            return arguments
        lifetime, age = care.lifetime, care.age
        if pms := [task.start for task in done if task.is_pm]:
            lifetime, age = renewed(lifetime), passed - pms[-1]
        elif passed:
            if age is None:
                faults.warn("The machine's age was not given, so it is taken as new at the start.")
            age = (age or 0) + passed
        if self.notes.fitted:
            fit = _machine.fit_table(lifetime, age, self.notes.fitted, in_periods=True)
            return arguments | {"fit": fit, "age": None}
        return arguments | {"age": age}

    def _tables(self) -> Arguments:
        """Give what varies by period a column. It is blank where the items have their own."""
        made: Arguments = tables(self.problem)
        items, demand = made["items"], made["demand"]
        for role in layouts.BY_PERIOD[1:]:
            if items[role].dtype == object:
                costs = np.array(items[role].tolist())
                differ = (costs != costs[0]).any(axis=0)
                items[role] = costs[:, differ.argmax()]
                demand[role] = np.where(differ, np.nan, costs[0])
        if isinstance(self.problem.capacity, tuple):
            demand.insert(1, "capacity", self.problem.capacity, allow_duplicates=True)
            made["capacity"] = None
        return made
