"""Due dates, as the working time up to them and as they were typed."""

import re
import zoneinfo
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime, time, timedelta
from typing import Any

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._reader import dates, faults
from prodmaint._reader.calendar import Calendar, moment
from prodmaint._reader.cells import trimmed
from prodmaint._reader.notes import DueDate, Notes
from prodmaint._reader.table import Table

# A number may be a date that lost its format, if as one it lies within so many days of the start.
_NEAR = 1000
# A colon after a sign is that of an offset, as in 2024-03-01+01:00.
_TIME_OF_DAY = re.compile(r"(?<![\d:+-])\d\d?:\d\d(:\d\d)?")


def read(
    table: Table, jobs: Sequence[str], calendar: Calendar | None, default: float | None
) -> tuple[list[Any], dict[str, DueDate]]:
    """Return the due times, and the dates if dates gave them. Call it once the unit is known."""
    typed = list(map(trimmed, table.cells("due"))) if "due" in table else []
    dated = next((n for n, text in enumerate(typed) if dates.readings(text)), None)
    if dated is None:
        if calendar is not None:
            _ask_if_dates(table, typed, calendar)
        return table.numbers("due", checks.finite, default), {}
    if calendar is None:
        table.values("due", lambda *_: None, blank=True)
        message = f"due is the date {typed[dated]!r}. Say when the plan begins, with --start DATE"
        table.fault(table.row_numbers[dated], message)
        return [default] * len(typed), {}
    (found,), _ = table.dates_of("due", optional="due" if default is None else "")
    given = {job: (day, text) for job, day, text in zip(jobs, found, typed, strict=True) if day}
    calendar = calendar.in_unit(table.hints.converter.time_unit)
    moments = [day for day, _ in given.values()]
    whole_days = _whole_days(table, list(given.values()))
    due = dict(zip(given, _due(calendar, moments, whole_days, table.ask), strict=True))
    return [due[job].time if job in due else default for job in jobs], due


def of_flag(typed: str, notes: Notes, order: str | None) -> float:
    """Read ``--due``, which is a time of the plan or a date. A date is kept in the notes."""
    with suppress(ValueError):
        return float(typed)
    if not dates.readings(typed):
        raise InvalidInputError("due", typed, "be a number, or a date such as 2024-01-31")
    if notes.calendar is None:
        raise InvalidInputError("start", None, "be given, since the due time is a date")

    def ask(question: str) -> None:
        notes.questions.append(faults.with_full_stop(question))
        faults.warn(notes.questions[-1])

    day = moment("due", typed, order)
    (due,) = _due(notes.calendar, [day], [_has_no_time(day, typed)], ask)
    notes.due_dates[""] = due
    return due.time


def _has_no_time(day: datetime, typed: str) -> bool:
    return day.time() == time() and not _TIME_OF_DAY.search(typed)


def _whole_days(table: Table, given: list[tuple[datetime, str]]) -> list[bool]:
    """Say which dates include their day. Programs export a column of days with 00:00:00."""
    whole = [_has_no_time(day, text) for day, text in given]
    midnights = [
        text
        for (day, text), is_whole in zip(given, whole, strict=True)
        if day.time() == time() and not is_whole and "24:00" not in text
    ]
    if not midnights:
        return whole
    is_export = len(midnights) == len(given) and all(":00:00" in text for text in midnights)
    table.ask(
        f"due dates such as {midnights[0]!r} are taken as the {'end' if is_export else 'start'} "
        "of their day. A date without a time is always the end of that day"
    )
    return [True] * len(given) if is_export else whole


def _due(
    calendar: Calendar, moments: list[datetime], whole_days: list[bool], ask: Callable[[str], None]
) -> list[DueDate]:
    ends = [day + timedelta(days=whole) for day, whole in zip(moments, whole_days, strict=True)]
    with_offsets = [day for day in moments if day.tzinfo]
    if with_offsets and calendar.zone is None:
        clock = "theirs"
        if not _on_one_clock(with_offsets):
            zone = with_offsets[0].tzinfo
            clock = f"that of the first, {zone}"
            ends = [end.astimezone(zone) if end.tzinfo else end for end in ends]
        ask(
            f"due dates have offsets, and the plant's clock is taken as {clock}. If it is another, "
            "add --time-zone NAME"
        )
    return list(map(DueDate, calendar.times_of(ends).tolist(), moments, whole_days))


def _on_one_clock(moments: list[datetime]) -> bool:
    """Offsets that differ may still be those of one place, in winter and in summer."""
    return len({day.utcoffset() for day in moments}) == 1 or any(
        all(day.astimezone(zone).utcoffset() == day.utcoffset() for day in moments)
        for zone in map(zoneinfo.ZoneInfo, zoneinfo.available_timezones())
    )


def _ask_if_dates(table: Table, typed: list[str], calendar: Calendar) -> None:
    days = [dates.readings(text, bare=True).get("") for text in typed if text]
    if days and all(day and abs(day - calendar.start).days < _NEAR for day in days):
        table.ask(
            "due is read as working time, but its numbers could be dates: the first would be "
            f"{days[0]:%Y-%m-%d}. If they are, write them like that"
        )
