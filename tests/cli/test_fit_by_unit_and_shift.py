"""``fit`` on a plant whose machines differ, and which does not always run."""

import json
import random
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

from prodmaint import io
from prodmaint.io._records.lives import lives_of

CASES = Path(__file__).parent / "cases"
POOLED = (CASES / "pooled-machines/log.csv").read_text()
SHUTDOWN = (CASES / "shutdown-age/log.csv").read_text()
WEEK = '--until "2026-08-17 06:00" --shifts "Mon-Fri 06:00-22:00"'


def test_units_that_differ_are_named_and_their_own_fits_reach_the_next_command(run):
    command = "fit a.csv --until 2026-03-29"
    assert "(SEAL-02 fails most often, and FILL-01 least)" in run(command, a=POOLED).stdout
    done = run(f"{command} --by-unit --json --out fitted")
    fits = json.loads(done.stdout)["fits"]
    assert "differ" not in done.stdout
    for fit, unit in zip(fits, ("FILL-01", "SEAL-02"), strict=True):
        (alone,) = json.loads(run(f"{command} --where asset={unit} --json").stdout)["fits"]
        assert fit == {"unit": unit} | alone
    ages = pd.read_csv("fitted/ages.csv")
    assert ages["age"].tolist() == [18, 7]
    assert ages["scale"].tolist() == pytest.approx([132, 29.7], rel=2e-3)

    costs = "component,pm_cost,failure_cost\nDrive belt,1,9"
    for table in "fits", "ages":
        done = run(f"interval fitted/{table}.csv --costs b.csv --json", b=costs)
        names = [row["component"] for row in json.loads(done.stdout)["intervals"]]
        assert names == ["FILL-01 Drive belt", "SEAL-02 Drive belt"]


def test_units_that_are_alike_are_pooled_without_a_word(run):
    draw = random.Random(0).weibullvariate
    log = ["unit,time", *(f"U{n % 4},{draw(100, 3):.0f}" for n in range(40))]
    done = run("fit a.csv", a="\n".join(log))
    assert done.returncode == 0 and "units differ" not in done.stdout


@pytest.mark.parametrize(
    ("flags", "age"),
    [
        (WEEK, 161),
        (f"{WEEK} --closed 2026-08-03..2026-08-14", 1),
        (f"{WEEK} --closed 2026-08-03..2026-08-14 --hours-per-week 80 --time-unit minutes", 60),
        ('--until "2026-08-17 06:00" --closed 2026-08-03..2026-08-14', 3 + 96 + 6),
        ('--until "2026-08-17 06:00" --closed 2026-08-03..2026-08-14 --hours-per-week 84', 52.5),
    ],
)
def test_a_part_does_not_age_in_a_shutdown(run, flags, age):
    found = json.loads(run(f"fit a.csv {flags} --json", a=SHUTDOWN).stdout)
    assert found["ages"][0]["age"] == pytest.approx(age)
    assert found["fits"][0]["clock"] == "running"


@pytest.mark.parametrize(
    ("flags", "table", "message"),
    [
        (f"{WEEK} --hours-per-week 40", SHUTDOWN, "the shifts make 80"),
        ('--shifts "Mon-Fri 06:00-22:00"', "time\n3\n5\n9", "it has ages and no dates"),
        ("--by-unit", SHUTDOWN, "--by-unit needs a column of units"),
    ],
)
def test_flags_that_do_not_suit_the_records_are_refused(run, flags, table, message):
    done = run(f"fit a.csv {flags}", a=table)
    assert done.returncode == 2 and message in done.stderr


def test_a_failure_while_the_plant_stood_still_is_counted_aloud(run):
    log = SHUTDOWN + "2026-08-01 08:00,Knife,PM\n2026-08-02 09:00,Knife,failed\n"
    assert "the last renewal and 1 failure" in run(f"fit a.csv {WEEK}", a=log).stderr


@pytest.mark.parametrize("zone", [None, ZoneInfo("Europe/Berlin")])
@pytest.mark.parametrize("seed", range(3))
def test_the_lives_are_the_hours_that_a_clerk_would_count(seed, zone):
    hours = [datetime(2026, 3, 1) + timedelta(hours=n) for n in range(2000)]
    running = [h.weekday() < 5 and 6 <= h.hour < 14 and h.day != 17 for h in hours]
    daytime = [n for n, hour in enumerate(hours) if hour.hour > 3]
    events = sorted(random.Random(seed).sample(daytime, 12))
    dates = [hours[n].replace(tzinfo=zone).isoformat() for n in events]
    records = io.records.read(
        pd.DataFrame({"date": dates, "event": ["PM"] + ["failed"] * 11}),
        from_=dates[2],
        shifts="Mon-Fri 06:00-14:00",
        closed=["2026-03-17", "2026-04-17", "2026-05-17"],
        merge_within=0,
    )
    counted = [sum(running[a:b]) for a, b in pairwise(events[1:])]
    lives = lives_of(records, False).frame
    assert lives["time"].tolist() == pytest.approx([count for count in counted if count])
    assert lives["entry"].sum() == pytest.approx(counted[0])
