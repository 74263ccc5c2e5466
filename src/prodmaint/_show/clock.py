"""A plan's times as the user reads them: in the tables' unit, or as dates."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from prodmaint._reader import Notes, faults
from prodmaint._reader.calendar import LAST_DAY, Calendar, spelt
from prodmaint._show.words import amount, amount_of


@dataclass(frozen=True)
class Clock:
    unit: str = ""
    """Such as hours. It is empty if nothing names the unit."""
    calendar: Calendar | None = None

    @staticmethod
    def of(notes: Notes, last: float, usual_unit: str = "") -> "Clock":
        """Return the clock for a plan that ends at ``last``."""
        calendar = notes.calendar
        if calendar is not None and not calendar.covers(last):
            faults.warn(f"The plan runs past the year {LAST_DAY.year}, so it is given no dates.")
            calendar = None
        return Clock(notes.time_unit or usual_unit, calendar)

    def titled(self, title: str) -> str:
        """Add the unit to the title of an axis or a column, if it is known."""
        return f"{title} ({self.unit})" if self.unit else title

    def at(self, time: float, *, ends: bool = False) -> str:
        """Say when something starts, or ends, as a sentence would."""
        link = "on" if self.calendar else "after" if self.unit else "at time"
        return f"{link} {self.moment(time, ends=ends)}"

    def moment(self, time: float, *, ends: bool = False) -> str:
        """Write a date, or else the time since the start."""
        return self.spelt([time], ends=ends)[0] if self.calendar else self.span(time)

    def span(self, length: float) -> str:
        return amount_of(length, self.unit)

    def spelt(self, times: ArrayLike, *, ends: bool = False) -> list[str]:
        if self.calendar is None:
            return list(map(amount, np.asarray(times, dtype=float).tolist()))
        return spelt(self.calendar.moments(times, ends=ends))

    def dates(self, times: ArrayLike, *, ends: bool = False) -> Any:
        """Return a column of dates, blank where there is none. Without a calendar, the times."""
        if self.calendar is None:
            return times
        known = self.calendar.covers(times)
        return self.calendar.moments(np.where(known, times, 0), ends=ends).where(known)
