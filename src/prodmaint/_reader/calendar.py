"""A working calendar, which turns a plan's time into dates, and dates into a plan's time.

The plan's time runs only during the shifts. A shift belongs to the day on which it starts. Instants
are whole seconds since 1970, in UTC if there is a time zone and else on the wall clock.
"""

import zoneinfo
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from prodmaint import InvalidInputError
from prodmaint._reader import dates, units, vocabulary
from prodmaint._reader import shifts as weekly
from prodmaint._reader.cells import cell, trimmed
from prodmaint._reader.header import nearest
from prodmaint._reader.hints import listed
from prodmaint._reader.units import Unit

Moment = str | date
Days = Moment | Iterable[Moment] | None
Shifts = str | Iterable[str] | None
LAST_DAY = date(2199, 12, 31)

_HOURS = Unit("time", "hours")
_MONTHS = list(vocabulary.DATES["months"])
# The shifts are laid out for so many days, and for more only if the plan needs them.
_REACHES = (400, 4_000, 40_000, 110_000)


class _Spans(NamedTuple):
    """The unbroken stretches of work, in order."""

    starts: NDArray[np.int64]
    ends: NDArray[np.int64]
    worked: NDArray[np.int64]
    """The seconds of work before each, and last those of all."""


@dataclass(frozen=True)
class Calendar:
    start: datetime
    """On the wall clock."""
    shifts: tuple[weekly.Shift, ...] = weekly.AROUND_THE_CLOCK
    closed: tuple[tuple[date, date], ...] = ()
    """The first and the last day of each closure."""
    zone: tzinfo | None = None
    unit: Unit = _HOURS
    """Of the plan's times."""
    settings: dict[str, str] = field(default_factory=dict, compare=False)
    """The flags that made it."""

    def in_unit(self, unit: Unit | None) -> "Calendar":
        """Take the unit that the tables name. If they name none, times are hours."""
        if unit is not None and unit.kind != "time":
            wanted = f"be left out, since the tables count {unit}, which no clock shows"
            raise InvalidInputError("start", self.settings["start"], wanted)
        return replace(self, unit=unit or _HOURS)

    def covers(self, times: ArrayLike) -> NDArray[np.bool_]:
        """Say which times of the plan have a date."""
        work = np.nan_to_num(np.asarray(times, dtype=float) * self._seconds, nan=-np.inf)
        earliest = (datetime(1901, 1, 1) - self.start).total_seconds()
        latest = self._spans_for(work.max(initial=0)).worked[-1] - 1
        return np.asarray((earliest <= work) & (work <= latest))

    def moments(self, times: ArrayLike, *, ends: bool = False) -> pd.DatetimeIndex:
        """Return the dates of times, to the second.

        Where a shift ends, what ``ends`` then stays in it, and what starts then opens the next.
        A negative time lies that long before the start, shifts or not.
        """
        work = np.rint(np.asarray(times, dtype=float) * self._seconds)
        spans = self._spans_for(work.max(initial=0))
        found = np.searchsorted(spans.worked, work, "left" if ends else "right") - 1
        span = found.clip(0, len(spans.starts) - 1)
        instants = spans.starts[span] + work - spans.worked[span]
        instants = np.where(work < 0, self.instant(self.start) + work, instants)
        made = pd.DatetimeIndex(instants.astype(np.int64).astype("datetime64[s]"))
        return made if self.zone is None else made.tz_localize(UTC).tz_convert(self.zone)

    def time_of(self, moment: datetime) -> float:
        """Return the working time from the start to a moment: the reverse of :meth:`moments`."""
        instant, first = self.instant(moment), self.instant(self.start)
        if instant <= first:
            return (instant - first) / self._seconds
        days = (moment.date() - self.start.date()).days + 3
        spans = _spans(self, next(reach for reach in _REACHES if reach > days))
        if (span := int(np.searchsorted(spans.starts, instant)) - 1) < 0:
            return 0.0
        within = min(instant, spans.ends[span]) - spans.starts[span]
        return float(spans.worked[span] + within) / self._seconds

    def deadline(self, moment: datetime, typed: str) -> float:
        """Return the working time up to a due date. One without a time of day includes that day."""
        if moment.time() == time() and ":" not in typed:
            moment += timedelta(days=1)
        return self.time_of(moment)

    def instant(self, moment: datetime) -> int:
        """Of a time that the clocks show twice, this is the first."""
        if self.zone is None or moment.tzinfo is None:
            moment = moment.replace(tzinfo=self.zone or UTC)
        return round(moment.timestamp())

    def in_words(self) -> str:
        given = self.settings
        parts = [
            f"work starts on {spelt(self.moments([0]))[0]}",
            f"times are working {self.unit}",
            f"the shifts are {given['shifts']}"
            if "shifts" in given
            else "work goes on around the clock",
            f"closed on {given['closed']}" if "closed" in given else "",
            f"the clock is that of {self.zone}" if self.zone else "the clocks never change",
        ]
        return f"the calendar: {'; '.join(filter(None, parts))}."

    def doubts(self) -> list[str]:
        if units.is_under_a_day(self.unit) or "shifts" not in self.settings:
            return []
        return [
            f"the calendar: times are in {self.unit}, and a day is taken as 24 hours of work. If "
            "a day of shifts is meant, give the times in hours."
        ]

    @property
    def _seconds(self) -> float:
        return self.unit.factor * units.SECONDS[self.unit.base]

    def _spans_for(self, work: float) -> _Spans:
        for reach in _REACHES:
            if (spans := _spans(self, reach)).worked[-1] > work:
                break
        return spans


def read_calendar(
    start: Moment | None, shifts: Shifts, closed: Days, time_zone: str | None, order: str | None
) -> Calendar | None:
    """Make a calendar from the flags of those names. ``order`` is that of ``--date-order``."""
    texts, days = [" ".join(str(each).split()) for each in listed(shifts)], listed(closed)
    if start is None:
        for name, given in {"shifts": texts, "closed": days, "time_zone": time_zone}.items():
            if given:
                raise InvalidInputError("start", None, f"be given with --{name.replace('_', '-')}")
        return None
    first, zone = _start(start, time_zone, order)
    week = tuple(shift for text in texts for shift in weekly.read(text))
    closures = tuple(sorted(_closure(each, order) for each in days))
    settings = {
        "start": first.isoformat(" "),
        "shifts": "; ".join(texts),
        "closed": ", ".join(f"{a}" if a == b else f"{a}..{b}" for a, b in closures),
        "time_zone": time_zone or "",
    }
    settings = {name: text for name, text in settings.items() if text}
    made = Calendar(first, week or weekly.AROUND_THE_CLOCK, closures, zone, settings=settings)
    if not made.covers(0):
        raise InvalidInputError("start", str(start), "be followed by a shift that is not closed")
    return made


def moment(flag: str, value: object, order: str | None) -> datetime:
    """Read a flag's date, which has no column to settle which part is the day."""
    found = dates.readings(text := trimmed(cell(value)), bare=True)
    if order in found:
        found = {order: found[order]}
    elif len(found) > 1:
        found.pop("ymd", None)
    if len(days := set(found.values())) != 1:
        raise InvalidInputError(flag, text, "be a date such as 2024-01-31")
    if not 1900 < (day := days.pop()).year <= LAST_DAY.year:
        raise InvalidInputError(flag, text, "be a real date, not one that stands for none")
    return day


def due_flag(typed: str, calendar: Calendar | None, order: str | None) -> float:
    """Read ``--due``, which is a time of the plan or a date."""
    with suppress(ValueError):
        return float(typed)
    if not dates.readings(typed):
        raise InvalidInputError("due", typed, "be a number, or a date such as 2024-01-31")
    if calendar is None:
        raise InvalidInputError("start", None, "be given, since the due time is a date")
    if (due := calendar.deadline(moment("due", typed, order), typed)) < 0:
        raise InvalidInputError("due", typed, "not lie before the start")
    return due


def spelt(moments: Iterable[Any]) -> list[str]:
    """Write dates as "Mon 5 Jan 2026 06:00", whatever the computer's language is."""
    return [f"{day} {year} {hour}" for day, year, hour in spelt_parts(moments)]


def spelt_parts(moments: Iterable[Any]) -> list[tuple[str, int, str]]:
    """Return each date's day, year and time of day."""
    return [
        (
            f"{weekly.DAYS[m.weekday()][:3]} {m.day} {_MONTHS[m.month - 1]}",
            m.year,
            f"{m.hour:02}:{m.minute:02}",
        )
        for m in pd.DatetimeIndex(moments).tz_localize(None).to_pydatetime()  # type: ignore[arg-type]
    ]


def _start(
    start: Moment, time_zone: str | None, order: str | None
) -> tuple[datetime, tzinfo | None]:
    """Return the start on the wall clock, and the zone of that clock."""
    typed = moment("start", start, order)
    zone = typed.tzinfo if time_zone is None else _zone(time_zone)
    if zone is None:
        return typed, None
    in_utc = (typed if typed.tzinfo else typed.replace(tzinfo=zone)).astimezone(UTC)
    shown = in_utc.astimezone(zone).replace(tzinfo=None)
    if typed.tzinfo is None and shown != typed:
        raise InvalidInputError("start", str(start), f"be a time that the clocks of {zone} show")
    return shown, zone


def _closure(given: Moment, order: str | None) -> tuple[date, date]:
    ends = given.split("..", 1) if isinstance(given, str) else [given]
    first, last = (moment("closed", each, order) for each in (ends[0], ends[-1]))
    if first.time() != time() or last.time() != time():
        raise InvalidInputError("closed", str(given), "be whole days, without a time")
    if last.date() < first.date():
        raise InvalidInputError("closed", given, "name its first day first")
    return first.date(), last.date()


def _zone(name: str) -> tzinfo:
    known = {each.casefold(): each for each in sorted(zoneinfo.available_timezones())}
    if (typed := "_".join(str(name).casefold().split())) in known:
        return zoneinfo.ZoneInfo(known[typed])
    cities = {key.rpartition("/")[2]: each for key, each in known.items() if "/" in key}
    guess = cities.get(typed) or nearest(str(name), list(known.values()), 0.7)
    advice = f" (did you mean {guess}?)" if guess else ", such as Europe/Berlin"
    raise InvalidInputError("time_zone", name, f"name a time zone{advice}")


@lru_cache(maxsize=8)
def _spans(calendar: Calendar, reach: int) -> _Spans:
    # A night shift of the day before may still be running at the start.
    first = calendar.start.date().toordinal() - 1
    days = np.arange(first, min(first + reach, LAST_DAY.toordinal() + 1))
    for since, until in calendar.closed:
        days = days[(days < since.toordinal()) | (days > until.toordinal())]
    midnights = weekly.DAY * (days - date(1970, 1, 1).toordinal())
    edges = np.concatenate(
        [midnights[(days - 1) % 7 == day, None] + [a, b] for day, a, b in calendar.shifts]
    )
    if calendar.zone is not None:
        walls = edges.ravel().astype("datetime64[s]").tolist()
        edges = np.array(list(map(calendar.instant, walls)), dtype=np.int64).reshape(-1, 2)
    starts, ends = edges[np.argsort(edges[:, 0])].T
    # Where shifts overlap, the machine still works only once.
    covered = np.maximum.accumulate(np.append(calendar.instant(calendar.start), ends))[:-1]
    starts = np.maximum(starts, covered)
    starts, ends = starts[starts < ends], ends[starts < ends]
    return _Spans(starts, ends, np.append(0, np.cumsum(ends - starts)))
