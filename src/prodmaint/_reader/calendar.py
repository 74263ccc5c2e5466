"""A working calendar, which turns a plan's time into dates, and dates into a plan's time.

The plan's time runs only during the shifts. A shift belongs to the day on which it starts. Instants
are whole seconds since 1970, in UTC if there is a time zone and else on the wall clock.
"""

import re
import zoneinfo
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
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
FIRST_DAY, LAST_DAY = date(1901, 1, 1), date(2199, 12, 31)

_HOURS = Unit("time", "hours")
_MONTHS = list(vocabulary.DATES["months"])
# The shifts are laid out for so many days around the start, and for more only if need be.
_REACHES = (400, 4_000, 40_000, 110_000)
_OFFSET = re.compile(r"(?:utc|gmt)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?")


class _Spans(NamedTuple):
    """The shifts in order, without what an earlier one covers. A closed one has no length."""

    starts: NDArray[np.int64]
    worked: NDArray[np.int64]
    """The seconds of work from the calendar's start to each, and last to the end of all."""


@dataclass(frozen=True)
class Calendar:
    start: datetime
    """On the wall clock."""
    origin: int
    """The start as an instant, which tells apart the two 02:30s of a night in autumn."""
    shifts: tuple[weekly.Shift, ...] = weekly.AROUND_THE_CLOCK
    closed: tuple[tuple[date, date], ...] = ()
    """The first and the last day of each closure."""
    zone: tzinfo | None = field(default=None, hash=False)  # One of dateutil has no hash.
    unit: Unit = _HOURS
    """Of the plan's times."""
    settings: dict[str, str] = field(default_factory=dict, compare=False)
    """The flags that made it."""
    questions: tuple[str, ...] = field(default=(), compare=False)
    """About flags that could mean something else."""

    def in_unit(self, unit: Unit | None) -> "Calendar":
        """Take the unit that the tables name. If they name none, times are hours."""
        if unit is not None and unit.kind != "time":
            wanted = f"be left out, since the tables count {unit}, which no clock shows"
            raise InvalidInputError("start", self.settings["start"], wanted)
        return replace(self, unit=unit or _HOURS)

    def covers(self, times: ArrayLike) -> NDArray[np.bool_]:
        """Say which times of the plan have a date."""
        work = np.asarray(times, dtype=float) * self._seconds
        worked = self._spans_for(work).worked
        return np.asarray((worked[0] <= work) & (work <= worked[-1] - 1))

    def moments(self, times: ArrayLike, *, ends: bool = False) -> pd.DatetimeIndex:
        """Return the dates of times, to the second.

        Where a shift ends, what ``ends`` then stays in it, and what starts then opens the next.
        """
        work = np.rint(np.asarray(times, dtype=float) * self._seconds)
        spans = self._spans_for(work)
        second = np.where(work == 0, 0, work - 1) if ends else work
        span = (np.searchsorted(spans.worked, second, "right") - 1).clip(0, len(spans.starts) - 1)
        instants = spans.starts[span] + work - spans.worked[span]
        made = pd.DatetimeIndex(instants.astype(np.int64).astype("datetime64[s]"))
        return made if self.zone is None else made.tz_localize(UTC).tz_convert(self.zone)

    def times_of(self, moments: Iterable[datetime]) -> NDArray[np.float64]:
        """Return the working time from the start to each moment: the reverse of :meth:`moments`.

        It is negative before the start, and NaN for a moment that is missing.
        """
        instants = np.array([np.nan if pd.isna(m) else _instant(m, self.zone) for m in moments])
        days = np.nanmax(abs(instants - self.origin), initial=0) / weekly.DAY + 3
        spans = _spans(self, next((reach for reach in _REACHES if reach > days), _REACHES[-1]))
        return _worked_until(spans, instants) / self._seconds

    def in_words(self) -> str:
        parts = [
            f"work starts on {spelt(self.moments([0]))[0]}",
            f"times are working {self.unit}",
            self.week_in_words(),
            f"the clock is that of {self.zone}" if self.zone else "the clocks never change",
        ]
        return f"the calendar: {'; '.join(parts)}."

    def week_in_words(self) -> str:
        week = "work goes on around the clock"
        if "shifts" in self.settings:
            hours = weekly.hours(self.shifts)
            week = f"the shifts are {weekly.spelt(self.shifts)}, which make {hours:g} hours a week"
        return f"{week}; closed on {self.settings['closed']}" if self.closed else week

    def doubts(self) -> list[str]:
        questions = list(self.questions)
        if "shifts" in self.settings and not units.is_under_a_day(self.unit):
            questions.append(
                f"times are in {self.unit}, and a day is taken as 24 hours of work. If a day of "
                "shifts is meant, give the times in hours"
            )
        return [f"the calendar: {question}." for question in questions]

    @property
    def _seconds(self) -> float:
        return self.unit.factor * units.SECONDS[self.unit.base]

    def _spans_for(self, work: NDArray[np.float64]) -> _Spans:
        least, most = np.nanmin(work, initial=0), np.nanmax(work, initial=0)
        for reach in _REACHES:
            spans = _spans(self, reach)
            if spans.worked[0] <= least and most < spans.worked[-1]:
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
    first = _start(start, time_zone, order)
    wall, zone = first.replace(tzinfo=None), first.tzinfo
    week, questions = weekly.read(texts)
    if posix := re.fullmatch(r"Etc/GMT([+-][1-9]\d?)", str(zone)):
        questions.append(
            f"{zone} is UTC{-int(posix[1]):+}, since such names have the opposite sign. If you "
            f"mean UTC{posix[1]}, give --time-zone UTC{posix[1]}"
        )
    closures = tuple(sorted(_closure(each, order) for each in days))
    settings = {
        "start": (first if first.fold else wall).isoformat(" "),
        "shifts": "; ".join(texts),
        "closed": ", ".join(f"{a}" if a == b else f"{a}..{b}" for a, b in closures),
        "time_zone": str(zone or ""),
    }
    made = Calendar(
        start=wall,
        origin=_instant(first, zone),
        shifts=week or weekly.AROUND_THE_CLOCK,
        closed=closures,
        zone=zone,
        settings={name: text for name, text in settings.items() if text},
        questions=tuple(questions),
    )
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
    if not FIRST_DAY.year <= (day := days.pop()).year <= LAST_DAY.year:
        raise InvalidInputError(flag, text, "be a real date, not one that stands for none")
    return day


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


def _start(start: Moment, time_zone: str | None, order: str | None) -> datetime:
    """Return the start on the plant's clock, with its zone if that is known."""
    typed = moment("start", start, order).replace(fold=getattr(start, "fold", 0))
    zone = getattr(start, "tzinfo", typed.tzinfo)
    if time_zone is not None:
        zone = _zone(time_zone)
    elif zone and str(zone) in zoneinfo.available_timezones():
        # A zone of pytz, which pandas 2 uses, keeps one offset when it is put on another date.
        zone = zoneinfo.ZoneInfo(str(zone))
    if zone is None:
        return typed
    shown = datetime.fromtimestamp(_instant(typed, zone), zone)
    # A day whose midnight the clocks skip still has a beginning.
    if typed.tzinfo is None and typed.time() not in (time(), shown.time()):
        raise InvalidInputError("start", str(start), f"be a time that the clocks of {zone} show")
    return shown


def _closure(given: Moment, order: str | None) -> tuple[date, date]:
    ends = given.split("..", 1) if isinstance(given, str) else [given]
    first, last = (moment("closed", each, order) for each in (ends[0], ends[-1]))
    if first.time() != time() or last.time() != time():
        raise InvalidInputError("closed", str(given), "be whole days, without a time")
    if last.date() < first.date():
        raise InvalidInputError("closed", given, "name its first day first")
    return first.date(), last.date()


def _zone(name: str) -> tzinfo:
    words = str(name).casefold().replace("\N{MINUS SIGN}", "-").split()
    if offset := _OFFSET.fullmatch("".join(words)):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(ahead if offset[1] == "+" else -ahead)
    known = {each.casefold(): each for each in sorted(zoneinfo.available_timezones())}
    if (typed := "_".join(words)) in known:
        return zoneinfo.ZoneInfo(known[typed])
    cities = {key.rpartition("/")[2]: each for key, each in known.items() if "/" in key}
    guess = cities.get(typed) or nearest(str(name), list(known.values()), 0.7)
    # An offset that is spelt almost alike is another offset.
    if guess and not re.search(r"\d", typed + guess):
        raise InvalidInputError("time_zone", name, f"name a time zone (did you mean {guess}?)")
    raise InvalidInputError("time_zone", name, "name a time zone, such as Europe/Berlin or UTC+3")


def _instant(moment: datetime, zone: tzinfo | None) -> int:
    """Of a time that the clocks show twice, ``fold`` picks. One they skip is when they jump."""
    if zone is None:
        return round(moment.replace(tzinfo=UTC).timestamp())
    if moment.tzinfo is not None:
        return round(moment.timestamp())
    first, second = (round(moment.replace(tzinfo=zone, fold=n).timestamp()) for n in (0, 1))
    if first <= second:
        return second if moment.fold else first
    return second + bisect_left(
        range(second, first),
        moment,
        key=lambda instant: datetime.fromtimestamp(instant, zone).replace(tzinfo=None),
    )


def _worked_until(spans: _Spans, instants: ArrayLike) -> NDArray[np.float64]:
    span = (np.searchsorted(spans.starts, instants, "right") - 1).clip(min=0)
    worked = spans.worked[span] + (instants - spans.starts[span])
    return np.asarray(worked.clip(spans.worked[span], spans.worked[span + 1]))


@lru_cache(maxsize=8)
def _spans(calendar: Calendar, reach: int) -> _Spans:
    today = calendar.start.toordinal()
    days = np.arange(today - reach, today + reach)
    days = days[(FIRST_DAY.toordinal() <= days) & (days <= LAST_DAY.toordinal())]
    is_open = np.ones(len(days), dtype=bool)
    for since, until in calendar.closed:
        is_open &= (days < since.toordinal()) | (days > until.toordinal())
    midnights = weekly.DAY * (days - date(1970, 1, 1).toordinal())
    laid = []
    for weekday, start, end in calendar.shifts:
        pairs = midnights[:, None] + np.where(is_open[:, None], [start, end], start)
        laid.append(pairs[(days - 1) % 7 == weekday])
    edges = np.concatenate(laid)
    if calendar.zone is not None:
        walls = edges.ravel().astype("datetime64[s]").tolist()
        edges = np.reshape([_instant(wall, calendar.zone) for wall in walls], (-1, 2))
    starts, ends = edges[np.argsort(edges[:, 0])].T
    # Where shifts overlap, the machine still works only once.
    covered = np.maximum.accumulate(ends)
    starts = np.maximum(starts, np.append(starts[0], covered[:-1]))
    spans = _Spans(starts, np.append(0, np.cumsum(covered - starts)))
    return _Spans(starts, spans.worked - int(_worked_until(spans, calendar.origin)))
