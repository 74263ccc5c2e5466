"""Dates, durations and dated logs, against the standard library and a day-by-day count."""

import datetime
import warnings
from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from prodmaint import ProdmaintError, io
from prodmaint._reader import dates, durations
from prodmaint.io._records.lives import lives_of

DAYS = ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d %b %Y", "%d-%b-%y", "%B %d, %Y", "%a, %d %B %Y"]
DAYS = dict.fromkeys([*DAYS, "%Y年%m月%d日"], "")
DAYS |= {"%d.%m.%Y": "dmy", "%d/%m/%y": "dmy", "%m/%d/%Y": "mdy", "%m-%d-%y": "mdy"}
TIMES = [" %H:%M:%S", " %I:%M:%S %p", "T%H:%M:%S.000", ", %H:%M:%S"]
MOMENTS = st.datetimes(datetime.datetime(1970, 1, 1), datetime.datetime(2060, 1, 1))
NOISE = st.text("0123456789:./-+, TZdhmapJanMär٣²", max_size=24)


@pytest.mark.parametrize("form", DAYS)
@given(MOMENTS, st.sampled_from(TIMES))
def test_a_date_reads_as_it_was_written(form, moment, time):
    moment = moment.replace(microsecond=0)
    assert dates.readings(moment.strftime(form + time), bare=True)[DAYS[form]] == moment
    assert dates.without_time(moment.strftime(form + time)) == moment.strftime(form)


@given(st.lists(MOMENTS, min_size=1, max_size=4), st.sampled_from(["%d/%m/%Y", "%m/%d/%Y"]))
def test_an_order_is_settled_only_if_it_is_the_right_one(moments, form):
    texts = [moment.strftime(form) for moment in moments]
    order, *rivals = dates.orders(texts)
    read = [dates.readings(text)[order].date() for text in texts]
    assert rivals or read == [moment.date() for moment in moments]
    assert not (rivals and max(moment.day for moment in moments) > 12)


@given(st.integers(0, 999), st.integers(0, 59), st.integers(0, 59))
def test_a_duration_reads_as_it_was_written(h, m, s):
    length = datetime.timedelta(hours=h, minutes=m, seconds=s)
    forms = [length, pd.Timedelta(length), f"{h}:{m:02}:{s:02}", f"{h} h {m} min {s} s"]
    assert {durations.seconds(str(form)) for form in forms} == {length.total_seconds()}
    assert durations.seconds(f"{h}h{m:02}") == durations.seconds(f"{h}:{m:02}") == 3600 * h + 60 * m


@given(st.lists(NOISE, min_size=1, max_size=4))
def test_noise_is_read_or_refused_but_never_crashes(texts):
    assert all((durations.seconds(text) or 0) >= 0 for text in texts)
    items = pd.DataFrame({"item": ["a"], "setup_cost": 1, "holding_cost": 1})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", io.TableWarning)
        with suppress(ProdmaintError):
            io.records.fit(io.records.read(pd.DataFrame({"date": texts, "event": "failed"})))
        for demand in {"a": 1}, {"item": "a", "quantity": 1}:
            with suppress(ProdmaintError):
                table = pd.DataFrame({"period": texts} | demand)
                problem = io.lotsizing.read(items, table, capacity=9)
                assert sum(problem.items[0].demand) == len(texts)


ROWS = st.tuples(st.sampled_from("AB"), st.sampled_from("xy"), st.integers(1, 30), st.booleans())


@pytest.mark.slow
@given(st.lists(ROWS, min_size=1, max_size=14, unique=True), st.booleans(), st.booleans())
def test_a_log_gives_the_lives_that_counting_days_does(rows, repeated, two_files):
    parts = sorted({part for _, part, _, _ in rows})
    expected, ages = [], {}
    for owner in ((unit, part) for unit in "AB" for part in parts):
        age = 0
        for day in range(1, 31):
            age += 1
            if (*owner, day, True) in rows:
                expected.append((owner[1], age, "failed"))
                if not repeated:
                    age = 0
            if (*owner, day, False) in rows or day == 30:
                if age:
                    expected.append((owner[1], age, "censored"))
                if (*owner, day, False) in rows:
                    age = 0
        ages[owner] = age

    lines = [(u, p, f"2024-01-{day + 1:02}", "failure" if f else "PM") for u, p, day, f in rows]
    lines += [(unit, "", "2024-01-01", "installed") for unit in "AB"]
    log = pd.DataFrame(lines, columns=["unit", "component", "date", "event"])
    failures = log["event"] == "failure"
    tables = {"records": log}
    if two_files and failures.any():
        tables = {"records": log[failures], "renewals": log[~failures].drop(columns="event")}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", io.TableWarning)
        lives = lives_of(io.records.read(**tables, until="2024-01-31"), repeated)
    found = lives.frame[["component", "time", "event"]].itertuples(index=False, name=None)
    assert sorted(found) == sorted(expected)
    assert lives.ages.set_index(["unit", "component"])["age"].to_dict() == ages
