"""The calendar where clocks change awkwardly, by hand and against a clock that ticks in minutes."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

from prodmaint import InvalidInputError
from prodmaint._reader import shifts
from prodmaint._reader.calendar import read_calendar

MINUTE = timedelta(minutes=1)
BERLIN = ZoneInfo("Europe/Berlin")
CHANGES = [
    ("Africa/Cairo", date(2026, 4, 24)),  # From 00:00 to 01:00.
    ("Africa/Cairo", date(2026, 10, 30)),  # From 24:00 back to 23:00.
    ("Australia/Lord_Howe", date(2026, 4, 5)),  # By half an hour.
    ("Australia/Lord_Howe", date(2026, 10, 4)),
    ("America/Santiago", date(2026, 4, 5)),
    ("America/Santiago", date(2026, 9, 6)),
    ("Europe/Berlin", date(2026, 3, 29)),
    ("Europe/Berlin", date(2026, 10, 25)),
]


def calendar(start, week=None, closed=None, zone=None):
    return read_calendar(start, week, closed, zone, None)


def test_a_start_may_have_a_zone_of_dateutil():
    made = calendar(pd.Timestamp("2026-10-02 08:00", tz="dateutil/Australia/Sydney"), "08:00-16:00")
    assert made.times_of([datetime(2026, 10, 5, 1, tzinfo=UTC)]).tolist() == [28]


def is_working(ticks, zone, week, closed):
    """Go by the latest time that the wall clock has shown, which never runs backwards."""
    latest = datetime.min
    for tick in ticks:
        latest = max(latest, tick.astimezone(zone).replace(tzinfo=None))
        minute, today = 60 * latest.hour + latest.minute, latest.date()
        yield any(
            weekday == day.weekday() and day not in closed and start <= since_midnight < end
            for day, since_midnight in [(today, minute), (today - timedelta(1), minute + 1440)]
            for weekday, start, end in week
        )


def typed(weekday, *ends):
    times = [f"{time(minute // 60 % 24, minute % 60):%H:%M}" for minute in ends]
    return f"{shifts.DAYS[weekday]} {'-'.join(times)}"


@pytest.mark.parametrize("seed", range(32))
def test_drawn_calendars_agree_with_a_clock_that_ticks_in_minutes(seed):
    random = np.random.default_rng(seed)
    name, change = CHANGES[seed % len(CHANGES)]
    zone, week = ZoneInfo(name), []
    for _ in range(random.integers(2, 7)):
        # Shifts start and end around the small hours, where the clocks change.
        start, end = (int(n) % 1440 for n in 15 * random.integers(-6, 14, 2))
        weekday = (change.weekday() + int(random.integers(-1, 2))) % 7
        week.append((weekday, start, end if end > start else end + 1440))
    closed = [change + timedelta(int(random.integers(-1, 2)))][: random.integers(2)]
    midnight = datetime.combine(change, time(), zone).astimezone(UTC)
    ticks = [midnight + n * MINUTE for n in range(-2000, 2000)]
    first = 2000 + int(random.integers(-180, 240))

    works = np.array(list(is_working(ticks, zone, week, closed)))
    minutes = np.cumsum(works) - works - works[:first].sum()
    made = calendar(ticks[first].astimezone(zone), [typed(*shift) for shift in week], closed)
    assert 60 * made.times_of(ticks) == pytest.approx(minutes)
    working = pd.DatetimeIndex(ticks)[works]
    assert (made.moments(minutes[works] / 60) == working).all()
    ended = made.moments((minutes[works] + 1) / 60, ends=True) == working + MINUTE
    assert ended[minutes[works] != -1].all()  # What ends at time 0 ends when work starts.


def test_a_log_of_many_years_gets_its_working_hours():
    made = calendar("2026-08-17 06:00", "Mon-Fri 6-22", "2026-08-03..2026-08-14")
    fridays = pd.date_range(end="2026-07-31 21:00", periods=2000, freq="7D")
    assert list(made.times_of(fridays)) == [-1 - 80 * weeks for weeks in range(1999, -1, -1)]
    assert np.isnan(made.times_of([pd.NaT])).all()


@pytest.mark.parametrize(
    "start", [datetime(2026, 3, 27, 6, tzinfo=BERLIN), pd.Timestamp("2026-03-27 06:00", tz=BERLIN)]
)
def test_a_start_with_a_zone_follows_its_clocks(start):
    made = calendar(start, "Mon-Fri 06:00-22:00")
    assert made.moments([16])[0].isoformat() == "2026-03-30T06:00:00+02:00"
    assert made.settings["time_zone"] == "Europe/Berlin"


def test_the_two_half_past_twos_of_an_autumn_night_are_two_starts():
    for fold, offset in enumerate(["+02:00", "+01:00"]):
        wall = datetime(2026, 10, 25, 2, 30, fold=fold)
        for start in wall, wall.replace(tzinfo=BERLIN), f"2026-10-25T02:30{offset}":
            made = calendar(start, zone="Europe/Berlin")
            assert made.moments([0])[0].isoformat() == f"2026-10-25T02:30:00{offset}"
            assert list(made.times_of([datetime(2026, 10, 25, 4)])) == [2.5 - fold]


@pytest.mark.parametrize(
    ("flags", "hour", "moment"),
    [
        (["2026-04-24"], 0, "2026-04-24T01:00:00+03:00"),
        ([date(2026, 4, 24)], 23, "2026-04-25T00:00:00+03:00"),
        (["2026-04-23", None, "2026-04-24"], 24, "2026-04-25T00:00:00+03:00"),
        (["2026-04-23", "00:00-08:00"], 8, "2026-04-24T01:00:00+03:00"),
        (["2026-04-23", "00:30-08:00"], 7.5 + 7, "2026-04-25T00:30:00+03:00"),
    ],
)
def test_a_day_without_a_midnight_begins_when_the_clocks_jump(flags, hour, moment):
    assert calendar(*flags, zone="Africa/Cairo").moments([hour])[0].isoformat() == moment


@pytest.mark.parametrize(
    ("zone", "offset"),
    [
        ("GMT+3", "+03:00"),
        ("utc +3", "+03:00"),
        ("UTC-05:00", "-05:00"),
        ("UTC\N{MINUS SIGN}3:30", "-03:30"),
        ("+0545", "+05:45"),
        ("Etc/GMT+3", "-03:00"),
    ],
)
def test_an_offset_keeps_its_sign(zone, offset):
    made = calendar("2026-03-02", zone=zone)
    assert made.moments([0])[0].isoformat() == f"2026-03-02T00:00:00{offset}"
    assert bool(made.doubts()) == zone.startswith("Etc")


@pytest.mark.parametrize("zone", ["GMT+15", "UTC+5.5", "GMT 3", "GMT+3h", "Etc/UTC+3"])
def test_no_zone_is_suggested_for_an_offset(zone):
    with pytest.raises(InvalidInputError, match="such as Europe/Berlin"):
        calendar("2026-03-02", zone=zone)


@pytest.mark.parametrize(
    ("text", "week", "hours", "asked"),
    [
        ("Mon-Fri 9am-5pm", "Mon-Fri 09:00-17:00", 40, ""),
        ("M-F 9 a.m. to 5:30 P.M.", "Mon-Fri 09:00-17:30", 42.5, ""),
        ("Mon 1-5pm, Tue 10-6am", "Mon 13:00-17:00, Tue 22:00-06:00", 12, ""),
        ("Mon 12am-12pm, Tue 4pm-12", "Mon 00:00-12:00, Tue 16:00-24:00", 20, ""),
        ("Mon/Tue 0600-1400 & 14h-22h30", "Mon-Tue 06:00-14:00, 14:00-22:30", 33, ""),
        ("22-6", "Mon-Sun 22:00-06:00", 56, ""),
        ("Sun 22-6, Mon 5:30-14", "Mon 05:30-14:00, Sun 22:00-06:00", 16, ""),
        ("Mon 14-18, 8-12", "Mon 08:00-12:00, 14:00-18:00", 8, ""),
        ("Mon 6-14:15, 14-22", "Mon 06:00-14:15, 14:00-22:00", 16, ""),
        ("Mon 6am-2am", "Mon 06:00-02:00", 20, ""),
        ("Mon-Fri 9-5", "Mon-Fri 09:00-17:00", 40, "could be 09:00-05:00"),
        ("Mon 9:00-5:00", "Mon 09:00-05:00", 20, "could be 09:00-17:00"),
        ("Mon 8:00-12:00, 1:00-5:00", "Mon 08:00-12:00, 13:00-17:00", 8, "could be 01:00-05:00"),
        ("Mon 7-3, 3-11, 11-7", "Mon 07:00-15:00, 15:00-23:00, 23:00-07:00", 24, "11-7 is taken"),
        ("Mon 3-11", "Mon 03:00-11:00", 8, "could be 15:00-23:00"),
        ("Mon 7-7", "Mon 07:00-07:00", 24, "could be 07:00-19:00"),
        ("Mon 8-12am", "Mon 20:00-24:00", 4, "could be 08:00-12:00"),
        ("Mon 8-16, 12-13", "Mon 08:00-16:00, 12:00-13:00", 8, "For a break"),
        ("Fri 7-12, Thu-Fri 8-17", "Thu 08:00-17:00, Fri 07:00-12:00, 08:00-17:00", 19, "add up"),
        ("8-16, Sun 16-18", "Mon-Sat 08:00-16:00, Sun 08:00-16:00, 16:00-18:00", 58, "all seven"),
    ],
)
def test_shifts_are_read_back_as_a_week(text, week, hours, asked):
    made = calendar("2026-03-02", text)
    assert f"the shifts are {week}, which make {hours} hours a week" in made.in_words()
    assert asked in " ".join(made.doubts()) and bool(asked) == bool(made.doubts())
    assert calendar("2026-03-02", week).shifts == made.shifts


@pytest.mark.parametrize(
    "text",
    [
        "08:00-16:00 Mon-Fri, Sat 08:00-12:00",
        "8-12, 13-17 Mon-Fri; Sat 8-12",
        "Mon 06:00-Fri 22:00",
        "Mon-Fri 8-16 except Wed",
        "Mon-Fri 6-14-22",
        "13pm-5",
        "8.5-16",
        "24/7",
    ],
)
def test_shifts_that_would_be_misread_are_refused(text):
    with pytest.raises(InvalidInputError, match="days and then hours"):
        calendar("2026-03-02", text)
