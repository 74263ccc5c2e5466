"""From calendar time to running time: by the plant's shifts, or spread evenly over the week."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._reader import Table, units, vocabulary
from prodmaint._reader import shifts as weekly
from prodmaint._reader.calendar import Calendar, Days, Shifts, read_calendar
from prodmaint._show import words
from prodmaint.io._fitted import HOURS_IN_A_WEEK, Clock
from prodmaint.io._records.life_table import Lives

_RUNNING_TIME = vocabulary.any_of(vocabulary.TITLES["running_time"])


def read(
    table: Table, records: pd.DataFrame, hours: float | None, shifts: Shifts, closed: Days
) -> dict[str, Any]:
    """Check the flags that say when the units run, and return what the records keep of them."""
    found: dict[str, Any] = {}
    if hours is not None:
        found["hours_per_week"] = _hours_per_week(table, records.attrs["time_unit"], hours)
    if not (shifts or closed):
        return found
    if "date" not in records:
        table.refuse("it has ages and no dates, so --shifts and --closed do not apply")
        return found
    calendar = read_calendar(records.attrs["until"], shifts, closed, None, table.hints.date_order)
    assert calendar is not None
    week = weekly.hours(calendar.shifts)
    if shifts and hours not in (None, week):
        raise InvalidInputError("hours_per_week", hours, f"be left out: the shifts make {week:g}")
    table.remarks.append(calendar.week_in_words())
    for question in calendar.questions:
        table.ask(question)
    return {"hours_per_week": week, "calendar": calendar} | found


def during_shifts(lives: Lives, records: pd.DataFrame, label: str) -> None:
    """Leave out of each age the time when the plant stood still.

    The lives have the columns born, entry and time, in seconds, with the end of the records at 0.
    """
    frame, born = lives.frame, lives.frame["born"]
    first = _worked(records, born)
    frame = frame.assign(
        entry=_worked(records, born + frame["entry"]) - first,
        time=_worked(records, born + frame["time"]) - first,
    )
    if lives.ages is not None:
        lives.ages["age"] = _worked(records, [0.0]) - _worked(records, -lives.ages["age"])
    if count := int(frame["count"][(frame["time"] == 0) & (frame["event"] == "failed")].sum()):
        lives.questions.append(
            f"{label}: the plant did not run between the last renewal and "
            f"{words.count(count, 'failure')}. Those are left out of the fit. Check the shifts."
        )
    lives.frame = frame[frame["time"] > 0]


def set_clock(lives: Lives, records: pd.DataFrame) -> None:
    """Say what the ages are counted in, and turn them into running hours if the user asked."""
    unit, hours = records.attrs.get("time_unit"), records.attrs.get("hours_per_week")
    lives.clock = Clock(unit or None, "calendar" if "date" in records else None)
    if not hours:
        return
    target = units.Unit("time", "minutes" if unit == "minutes" else "hours")
    measure = units.parse(unit)
    assert measure is not None
    calendar = records.attrs.get("calendar")
    counted = HOURS_IN_A_WEEK if calendar is None else weekly.hours(calendar.shifts)
    factor = units.ratio(measure.top, target) * hours / counted
    times = [column for column in ("time", "entry", "lower") if column in lives.frame]
    lives.frame = lives.frame.assign(**{column: lives.frame[column] * factor for column in times})
    if lives.ages is not None:
        lives.ages["age"] *= factor
    lives.clock = Clock(str(target), "running", hours)


def _worked(records: pd.DataFrame, seconds: ArrayLike) -> NDArray[np.float64]:
    """Return the calendar's working seconds at moments, with the shifts on the log's own clock."""
    instants = records.attrs["until"] + pd.to_timedelta(np.rint(seconds), unit="s")
    since, offsets = zip(*records.attrs["offsets"], strict=True)
    latest = (pd.DatetimeIndex(since).searchsorted(instants, "right") - 1).clip(min=0)
    local = pd.DatetimeIndex(instants) + pd.TimedeltaIndex(offsets)[latest]
    calendar: Calendar = records.attrs["calendar"]
    return np.rint(calendar.times_of(local) * units.SECONDS["hours"])


def _hours_per_week(table: Table, time_unit: str, hours: float) -> float:
    """Check that there is calendar time to turn into running hours."""
    if not 0 < (hours := checks.finite("hours_per_week", hours)) <= HOURS_IN_A_WEEK:
        raise InvalidInputError("hours_per_week", hours, "lie above 0 and be at most 168")
    measure = units.parse(time_unit)
    if measure is None:
        table.refuse("--hours-per-week needs the unit of its ages. Add --time-unit days, or hours")
    elif measure.top.kind != "time":
        table.refuse(f"its ages are in {measure.top}, so --hours-per-week does not apply")
    for position in table.units.times:
        if _RUNNING_TIME.search(table.roles.keys[position]):
            table.refuse(
                f"{table.titles[position]!r} is running time, so leave --hours-per-week out"
            )
    table.units.explained |= table.units.times.keys()
    table.remarks.append(f"calendar time turned into {hours:g} running hours a week")
    return hours
