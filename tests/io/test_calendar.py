"""A plan's hours as dates, by hand and against a clock that ticks in quarters of an hour."""

import copy
import pickle
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from prodmaint import InvalidInputError
from prodmaint._reader import shifts
from prodmaint._reader.calendar import read_calendar

DAYS, NIGHTS = "Mon-Fri 06:00-22:00", "Mon-Fri 22:00-06:00"
QUARTER = timedelta(minutes=15)


def calendar(start, shifts=None, closed=None, zone=None, order=None):
    return read_calendar(start, shifts, closed, zone, order)


@pytest.mark.parametrize(
    ("flags", "hour", "start", "end"),
    [
        # 2026-01-02 is a Friday.
        (("2026-01-02",), 30, "2026-01-03T06:00:00", None),
        (("2026-01-02 14:00", DAYS), 10, "2026-01-05T08:00:00", None),
        (("2026-01-02 14:00", DAYS), 8, "2026-01-05T06:00:00", "2026-01-02T22:00:00"),
        (("2026-01-02 14:00", DAYS), 8 + 1e-11, "2026-01-05T06:00:00", "2026-01-02T22:00:00"),
        (("2026-01-03", DAYS), 0, "2026-01-05T06:00:00", None),
        (("2026-01-02 14:00", DAYS, "2026-01-05..2026-01-06"), 9, "2026-01-07T07:00:00", None),
        (("2026-01-02 14:00", [DAYS, "Fri 20:00-23:00"]), 10, "2026-01-05T07:00:00", None),
        # Friday's night shift runs into Saturday, and is Friday's to close.
        (("2026-01-03 01:00", NIGHTS), 4, "2026-01-03T05:00:00", None),
        (("2026-01-03 01:00", NIGHTS), 8, "2026-01-06T01:00:00", None),
        (("2026-01-02", NIGHTS, "2026-01-03"), 13, "2026-01-03T05:00:00", None),
        (("2026-01-02", NIGHTS, date(2026, 1, 2)), 7, "2026-01-05T23:00:00", None),
        # The night before 29 March has seven hours, and that before 25 October has nine.
        (
            ("2026-03-28 22:00", "22:00-06:00", None, "Europe/Berlin"),
            7,
            "2026-03-29T22:00:00+02:00",
            "2026-03-29T06:00:00+02:00",
        ),
        (
            ("2026-10-24 22:00", "22-06", None, "Europe/Berlin"),
            4.5,
            "2026-10-25T02:30:00+02:00",
            None,
        ),
        (
            ("2026-10-24 22:00", "22-06", None, "Europe/Berlin"),
            5.5,
            "2026-10-25T02:30:00+01:00",
            None,
        ),
        (("2026-03-28 22:00", "22-06"), 7, "2026-03-29T05:00:00", None),
        (("2026-01-02T05:00Z", None, None, "europe/berlin"), 1, "2026-01-02T07:00:00+01:00", None),
        (("2026-01-02T05:00-05:00",), 1, "2026-01-02T06:00:00-05:00", None),
        (("01/02/2026", None, None, None, "dmy"), 1, "2026-02-01T01:00:00", None),
        (("2026-01-05", DAYS), 80 * 520, "2035-12-24T06:00:00", "2035-12-21T22:00:00"),
    ],
)
def test_an_hour_has_its_date(flags, hour, start, end):
    made = calendar(*flags)
    assert made.moments([hour])[0].isoformat() == start
    assert made.moments([hour], ends=True)[0].isoformat() == (end or start)


def working_quarters(start, week, closed, zone, count):
    """Yield the start of each quarter of an hour in which the wall clock is within a shift."""
    now = start.replace(tzinfo=zone).astimezone(UTC)
    while count:
        wall = now.astimezone(zone).replace(tzinfo=None)
        for day in (wall.date() - timedelta(back) for back in (0, 1)):
            hour = (wall - datetime.combine(day, datetime.min.time())) / timedelta(hours=1)
            hours = [
                (a, b if a < b else b + 24) for weekday, a, b in week if weekday == day.weekday()
            ]
            if day not in closed and any(a <= hour < b for a, b in hours):
                yield now
                count -= 1
                break
        now += QUARTER


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_drawn_calendars_agree_with_a_ticking_clock(seed):
    random = np.random.default_rng(seed)
    name = ["Europe/Berlin", "America/New_York", "Australia/Lord_Howe", "Europe/Dublin"][seed % 4]
    start = datetime(2026, [3, 10, 9][seed % 3], random.integers(1, 28), random.integers(4, 24))
    week = [(random.integers(7), *random.integers(4, 24, 2).tolist()) for _ in range(1 + seed % 9)]
    closed = [start.date() + timedelta(int(n)) for n in random.integers(0, 20, 4)]
    texts = [f"{shifts.DAYS[day][:3]} {a}:00-{b}:00" for day, a, b in week]
    made = calendar(start, texts, closed, name)
    quarters = list(working_quarters(start, week, closed, ZoneInfo(name), 900))
    hours = np.arange(len(quarters)) / 4
    assert list(made.moments(hours).tz_convert(UTC)) == quarters
    assert list(made.moments(hours + 0.25, ends=True).tz_convert(UTC) - QUARTER) == quarters
    assert list(made.times_of(quarters[::37])) == list(hours[::37])


@pytest.mark.parametrize(
    ("text", "days", "hours"),
    [
        ("mon - fri 6-22", [0, 1, 2, 3, 4], 80),
        ("Monday to Wednesday: 06.30\N{EN DASH}14.00", [0, 1, 2], 22.5),
        ("Sun-Thu 22:00-06:00", [0, 1, 2, 3, 6], 40),
        ("Mon,Wed 06:00-12:00, 12:30-15:00; Sat 06:00-12:00", [0, 2, 5], 23),
        ("daily 00:00-24:00", list(range(7)), 168),
        ("Sat 06:00-06:00", [5], 24),
    ],
)
def test_shifts_in_their_usual_spellings(text, days, hours):
    week, _ = shifts.read([text])
    assert sorted({shift.weekday for shift in week}) == days
    assert sum(shift.end - shift.start for shift in week) == 3600 * hours


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        *(
            (("2026-01-05", text), "days and then hours")
            for text in ("", "Mon-Fri", "T 6-14", "Mon 6-25", "Mon 6:70-9", "6-14 Mon", "Mon 6")
        ),
        (("soon",), "be a date such as"),
        (("01/02/2026",), "be a date such as"),
        ((None, DAYS), "be given with --shifts"),
        (
            ("2026-03-29 02:30", None, None, "Europe/Berlin"),
            "that the clocks of Europe/Berlin show",
        ),
        (("2026-01-05", None, None, "Berlin"), "did you mean Europe/Berlin"),
        (("2026-01-05", None, None, "../etc"), "name a time zone"),
        (("2026-01-05", None, "2026-01-09..2026-01-07"), "first day first"),
        (("2026-01-05", None, "2026-01-09 12:00"), "whole days"),
        (("2026-01-05", None, "2026-01-01..2199-12-31"), "not closed"),
    ],
)
def test_a_bad_calendar_is_refused(flags, message):
    with pytest.raises(InvalidInputError, match=message):
        calendar(*flags)


def test_a_calendar_can_be_copied_and_pickled():
    made = read_calendar("2026-03-27 06:00", "Mon-Fri 6-22", "2026-04-03", "Europe/Berlin", None)
    for twin in copy.deepcopy(made), pickle.loads(pickle.dumps(made)):
        assert twin == made and twin.in_words() == made.in_words()
