"""Declared layouts of failure records, and the question that offers them. | ends a row."""

# ruff: noqa: E501 (A case reads best on one line.)

import json
import re
import shlex
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from prodmaint import ProdmaintError, io
from prodmaint.io._records.layouts import LAYOUTS
from prodmaint.io._records.lives import lives_of
from tests.cli.values import value

CASES = Path(__file__).parent / "cases"
GUIDE = Path(__file__).parents[2] / "book/guide/records.md"


def frame(text):
    titles, *rows = (line.split(",") for line in text.split("|"))
    return pd.DataFrame(rows, columns=titles)


def read(source, **flags):
    with warnings.catch_warnings(action="ignore", category=io.TableWarning):
        return lives_of(io.records.read(source, **flags), repeated=False)


def written(lives):
    """Write lives as the guide does, in any order."""
    found = []
    for life in lives.frame.itertuples():
        lower = getattr(life, "lower", life.time)
        text = f"{lower:g} to {life.time:g}" if lower < life.time else f"{life.time:g}"
        found.append(text if life.event == "failed" else f"{text}+")
    return sorted(found)


@pytest.fixture
def fit(run):
    return lambda table, flags="": run(f"fit a.csv {flags}", a=table.replace("|", "\n"))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_guides_table_gives_the_lives_that_it_states(layout):
    section = GUIDE.read_text("utf-8").split(f"### `{layout}`")[1].split("\n#")[0]
    lines = [line.split("|")[1:-1] for line in section.splitlines() if line.startswith("|")]
    titles, _, *rows = ([cell.strip() for cell in line] for line in lines)
    until, stated = re.search(r"Lives(?: with `--until (.+)`)?: (.+)\.", section).groups()
    assert len(rows) == 3
    found = read(pd.DataFrame(rows, columns=titles), layout=layout, until=until)
    assert written(found) == sorted(stated.split(", "))


@pytest.mark.parametrize("in_czech", [False, True])
@pytest.mark.parametrize(
    ("name", "titles", "layout", "lives", "right"),
    [
        ("a-row-for-each-reading", "motor,cykly,porucha", "readings", "6 failures and 0 survivors, aged 14 to 23", (7.4307, 19.8959)),
        ("meter-at-replacement", "stroj,hodiny,stav", "meter", "11 failures and 0 survivors, aged 870 to 1140", (12.954, 1044.84)),
        ("stop-and-restart", "zastaveno,spuštěno", "stops", "7 failures and 0 survivors, aged 26 to 45", (6.861, 38.4239)),
        ("survivors-in-own-column", "poruchy,ostatní", "lists", "6 failures and 4 survivors, aged 310 to 1000", (2.3552, 947.477)),
    ],
)  # fmt: skip
def test_the_right_reading_is_offered_with_its_lives(
    fit, name, titles, layout, lives, right, in_czech
):
    header, rows = next((CASES / name).iterdir()).read_text().split("\n", 1)
    table = f"{titles if in_czech else header}|{rows}"
    asked = fit(table)
    assert (asked.returncode, asked.stdout) == (2, "")
    flags = re.search(rf"  (--layout {layout}.*?)  if a row is .*: {lives}", asked.stderr)[1]
    done = fit(table, f"{flags} --json")
    assert value(done) == pytest.approx(right, rel=1e-4) and "--layout" not in done.stderr
    assert value(fit(table, f"--layout {layout} --json")) == value(done)


def test_an_index_column_does_not_hide_the_header(cli):
    path = CASES / "index-column-header/log.csv"
    done = cli("fit", path, *shlex.split("--layout log --word new=renewed --json"))
    assert value(done) == pytest.approx((3.6812, 57.5911), rel=1e-4)


@pytest.mark.parametrize(
    ("table", "offered"),
    [
        ("unit,time|A,210|A,480|B,730|B,300", "ages meter readings ages"),
        ("time,ostatní|210,400|480,950|730,", "ages lists inspections lists"),
        ("date,prostoj (h)|2024-01-01,5|2024-02-01,40|2024-02-21,7|2024-04-01,3", "ages stops log"),
        ("date,konec|2024-01-01,2024-01-02|2024-02-01,2024-02-05|2024-02-21,2024-02-22", "lives stops log log"),
    ],
)  # fmt: skip
def test_a_guess_keeps_its_answer_and_lists_the_others(fit, table, offered):
    answer = json.loads(fit(table, "--json").stdout)
    (question,) = (text for text in answer["warnings"] if "which layout" in text)
    lines = re.findall(r"  (--layout (\w+).*?)  if", question)
    assert [layout for _, layout in lines] == offered.split()
    assert "\n  --layout" in fit(table).stdout
    fits = [json.loads(fit(table, f"{flags} --json").stdout)["fits"] for flags, _ in lines]
    assert answer["fits"] in fits


def test_sorted_lives_of_the_same_units_are_never_taken_for_a_meter():
    random = np.random.default_rng(0)
    for units, lives, shape in [(3, 4, 1), (3, 4, 8), (30, 2, 3), (2, 30, 3)] * 3:
        times = np.sort(random.weibull(shape, (units, lives))).ravel()
        table = pd.DataFrame({"unit": np.repeat(range(units), lives), "time": times})
        assert read(table).frame["time"].tolist() == times.tolist()


def test_irregular_readings_that_fail_only_at_the_last_are_not_fitted_as_lives():
    times = np.cumsum(np.random.default_rng(0).exponential(size=(6, 8)), axis=1).ravel()
    table = {"unit": np.repeat(range(6), 8), "time": times, "failed": ([0] * 7 + [1]) * 6}
    with pytest.raises(ProdmaintError, match="--layout readings"):
        read(pd.DataFrame(table))


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize("header", [False, True])
@pytest.mark.parametrize("flagged", [False, True])
def test_sensors_beside_readings_need_no_flags(tmp_path, separator, header, flagged):
    random, lasts = np.random.default_rng(0), [12, 19, 15, 22]
    rows = [
        [unit + 1, cycle, 100, *random.normal(50, 9, 20).round(2), int(cycle == last and unit < 3)]
        for unit, last in enumerate(lasts)
        for cycle in range(1, last + 1)
    ]
    table = pd.DataFrame(rows).add_prefix("x").iloc[:, : None if flagged else -1]
    table.to_csv(tmp_path / "a.txt", sep=separator, header=header, index=False)
    found = read(tmp_path / "a.txt", layout="readings")
    assert written(found) == ["12", "15", "19", "22+" if flagged else "22"]


@pytest.mark.parametrize("seed", range(3))
def test_a_simulated_plant_gives_its_lives_in_each_layout_and_any_order(seed):
    """Each part runs, stops for a failure or a PM, and runs on until hour 900."""
    random, stops, lives, ages = np.random.default_rng(seed), [], [], {}
    for owner in [("A", "belt"), ("A", "seal"), ("B", "belt")]:
        clock = meter = 0
        stops.append((*owner, "PM", 0, 0, 0))
        while (life := int(random.integers(1, 300))) + clock < 850:
            event, length = random.choice(["failed", "PM"]), int(random.integers(0, 50))
            clock, meter = clock + life, meter + life
            stops.append((*owner, event, clock, length, meter))
            lives.append(f"{life}" if event == "failed" else f"{life}+")
            clock += length
        lives.append(f"{900 - clock}+")
        ages[owner] = 900 - clock, meter + 900 - clock
    log = pd.DataFrame(stops, columns=["unit", "component", "event", "time", "length", "meter"])
    log = log.sample(frac=1, random_state=seed).assign(restart=lambda x: x["time"] + x["length"])
    start, named = pd.Timestamp("2024-01-01"), log[["unit", "component", "event"]]
    dated = start + log[["time", "restart"]].apply(pd.to_timedelta, unit="h")
    end = start + pd.Timedelta(hours=900)
    for table, until in [
        (named.assign(od=dated["time"], do=dated["restart"]), end),
        (named.assign(od=dated["time"], prostoj=log["length"]), end),
        (named.assign(od=log["time"], do=log["restart"]), 900),
        (named.assign(duration=log["length"], at=log["time"]), 900),
    ]:
        found = read(table, layout="stops", until=until, time_unit="hours")
        assert written(found) == sorted(lives)
        today = found.ages.set_index(["unit", "component"])["age"].to_dict()
        assert today == {owner: age for owner, (age, _) in ages.items()}
    ends = [(*owner, "running", reading) for owner, (_, reading) in ages.items()]
    table = named.assign(hours=log["meter"])
    table = pd.concat([pd.DataFrame(ends, columns=table.columns), table])
    assert written(read(table, layout="meter")) == sorted(lives)


@pytest.mark.parametrize(
    ("table", "flags", "lives"),
    [
        ("unit,time,event|A,5000,installed|A,5300,PM|A,5400,ok|A,5750,F", {"layout": "meter"}, "300+ 450"),
        ("time (days),site|2,x|5,x|3,y", {"layout": "meter", "where": ["site=x"], "time_unit": "hours"}, "48 72"),
        ("unit,time,event|A,9,F|A,12,audit|A,3,ok|B,4,ok", {"layout": "readings", "word": ["audit=ignored"]}, "4+ 9"),
        ("unit,time,event|A,1,|A,2,failed|B,,|B,3,failed", {"layout": "readings", "skip_incomplete": True}, "2 3"),
        ("date,Duration (min)|2024-01-01,720|2024-01-11,1440|2024-01-31,", {"layout": "stops"}, "19 9.5"),
        ("a,b|2024-01-05,2024-01-08|2024-01-16,2024-01-16", {"layout": "stops", "shifts": "Mon-Fri 08:00-16:00"}, "48"),
        ("suspended (h),failed (days)|30,1|-,2", {"layout": "lists", "time_unit": "hours"}, "24 30+ 48"),
        ("censored,failed|30,12|-,25", {"layout": "lists"}, "12 25 30+"),
        ("od,do|1,4|2,", {"layout": "inspections"}, "1 to 4;2+"),
        ("od,do|2024-01-01,2024-01-05|2024-01-02,2024-01-09", {"layout": "lives"}, "4 7"),
        ("do,od|,2024-02-01|2024-01-05,2024-01-01|2024-01-09,2024-01-02", {"layout": "lives", "until": "2024-02-03"}, "2+ 4 7"),
        ("b,a|2024-01-08,2024-01-05|2024-01-16,2024-01-14", {"layout": "stops"}, "6"),
        ("unit,date,hours|A,2024-01-01,5|B,2024-01-02,7", {"layout": "ages"}, "5 7"),
    ],
)  # fmt: skip
def test_a_layout_takes_the_other_flags(table, flags, lives):
    assert written(read(frame(table), **flags)) == lives.split(";" if ";" in lives else " ")


def test_a_meter_gives_todays_ages(fit):
    fit("unit,hours,event|A,300,F|A,700,F|A,820,running|B,350,F", "--layout meter --out fitted")
    ages = pd.read_csv("fitted/ages.csv")
    assert ages[["unit", "age", "time_unit"]].to_numpy().tolist() == [
        ["A", 120, "hours"],
        ["B", 0, "hours"],
    ]


@pytest.mark.parametrize(
    ("table", "flags", "code", "message"),
    [
        ("date,time|2024-03-01,250|2024-01-01,100|2024-02-01,300", "meter", 2, "row 2: the meter runs backwards"),
        ("time|100|300|250|600", "meter", 0, "the meter runs backwards in row 4"),
        ("time|9000|9300|9550", "meter", 0, "the life up to row 2 is counted from a meter of 0"),
        ("time|100|300", "meter --repeated", 2, "--repeated does not apply"),
        ("time|100|300", "meter --until 200", 2, "from 300 on"),
        ("unit,time,event|A,1,F|A,2,S|B,3,F|C,5,F", "readings", 0, "row 2 is a failure, but its unit's last row is none"),
        ("time|4|6", "readings", 2, "the column unit is missing"),
        ("a,b|2024-01-01,2024-01-02|2024-02-09,2024-02-08", "stops", 2, "row 3: the restart comes before its stop"),
        ("a,b|15,30|10,20|50,60", "stops", 2, "row 2: this stop begins before"),
        ("a,b|10,20|30,|50,60", "stops", 2, "row 3: this stop has no end"),
        ("failures,survivors|n/a,9|4,8|6,|7,", "lists", 0, "a list has no age in row 2"),
        ("time|4|6", "log", 2, "the column date is missing"),
        ("time|4|6", "ages --until 2024-01-01", 2, "--until does not apply"),
        ("lower,upper|1,4|2,6", "ages", 2, "With --layout ages, a row is a life of its own"),
        ("time|4|6", "meters", 2, "'meter'"),
    ],
)  # fmt: skip
def test_what_does_not_fit_its_layout_is_named(fit, table, flags, code, message):
    done = fit(table, f"--layout {flags}")
    assert done.returncode == code and message in done.stderr, done.stderr


@pytest.mark.parametrize("titles", ["fail a,cens b,susp c", "status,failed,outcome"])
def test_every_column_that_could_hold_the_event_is_named(fit, titles):
    done = fit(f"time,{titles}|4,1,0,1|6,0,1,1|9,1,0,0")
    assert done.returncode == 2
    assert all(f"event={title}" in done.stderr for title in titles.split(","))


def test_a_question_that_no_layout_settles_is_asked_once(fit):
    done = fit("unit,time,failure|A,1,0|A,2,1|B,1,0|B,2,0|B,3,1")
    assert done.returncode == 2 and done.stderr.count("tell failures from survivors") == 1


def offered(fit, table):
    """Return the flags of each line of the question."""
    done = fit(table)
    return re.findall(r"^  (--layout .+?)  if", done.stderr, re.MULTILINE)


@pytest.mark.parametrize("table", [
    "Tag,Von,Bis|2025-01-13,08:00,09:30|2025-01-15,23:00,01:00|2025-01-20,12:00,12:30|2025-01-27,06:30,",
    "Date,Start,End,Minutes|2025-01-13,1:00 AM,2:30 AM,90|2025-01-15,4:00 PM,6:00 PM,120|2025-01-20,5:00 AM,5:30 AM,30|2025-01-26,11:30 PM,,",
    "Date,Start,End|2025-01-13,01:00,14:30|2025-01-16,04:00,16:00|2025-01-21,03:00,07:00|2025-01-28,01:00,",
    "D1,T1,D2,T2|2025-01-13,08:00,2025-01-13,09:30|2025-01-15,23:00,2025-01-16,01:00|2025-01-20,12:00,2025-01-20,12:30|2025-01-27,06:30,,",
    "D2,D1,T2,T1|2025-01-13,2025-01-13,09:30,08:00|2025-01-16,2025-01-15,01:00,23:00|2025-01-20,2025-01-20,12:30,12:00|,2025-01-27,,06:30",
    "date,time,lost (min)|2025-01-13,08:00,90|2025-01-15,23:00,120|2025-01-20,12:00,30|2025-01-27,06:30,",
    "date,Uhr,lost (h)|2025-01-13,08:00,1:30|2025-01-15,23:00,2:00|2025-01-20,12:00,0:30|2025-01-27,06:30,",
    "date,lost|2025-01-13 08:00,1:30|2025-01-15 23:00,2:00|2025-01-20 12:00,0:30|2025-01-27 06:30,",
])  # fmt: skip
def test_a_stop_may_have_its_times_of_day_in_columns_of_their_own(fit, table):
    assert written(read(frame(table), layout="stops", time_unit="hours")) == ["107", "162", "61.5"]
    lines = [line for line in offered(fit, table) if line.startswith("--layout stops")]
    assert lines
    for line in lines:
        column = [word for word in shlex.split(line) if "=" in word]
        found = read(frame(table), layout="stops", column=column, time_unit="hours")
        assert written(found) == ["107", "162", "61.5"]


def test_a_long_stop_beside_its_date_is_no_time_of_day():
    table = frame("date,lost|2025-01-13,08:00|2025-01-15,06:00|2025-01-20,12:00")
    assert written(read(table, layout="stops", time_unit="hours")) == ["114", "40"]


METERED = [
    ("A", 1, 300),
    ("B", 2, 410),
    ("A", 3, 700),
    ("B", 4, 900),
    ("A", 5, 1250),
    ("B", 6, 1500),
]


@pytest.mark.parametrize("titles", ["WO,Asset,Completed,Odometer", "Nr,Wagen,Datum,Stand (h)"])
def test_a_dated_log_with_a_meter_is_offered_as_one(fit, titles):
    rows = [f"{5000 + month},{unit},2024-0{month}-15,{meter}" for unit, month, meter in METERED]
    table = "|".join([titles, *rows])
    flags = next(line for line in offered(fit, table) if "meter" in line)
    column = [word for word in shlex.split(flags) if "=" in word]
    found = read(frame(table), layout="meter", column=column)
    assert written(found) == ["300", "400", "410", "490", "550", "600"]


def test_numbers_of_work_orders_are_no_meter(fit):
    rows = [f"{month},{unit},2024-0{month}-15" for unit, month, _ in METERED]
    assert not offered(fit, "|".join(["WO,Asset,Completed", *rows]))


def test_stops_on_a_clock_are_offered_with_their_unit(fit):
    table = "place,at (h),lost (h)|A,90,40|B,100,3|A,200,2|B,350,6|A,420,1|B,500,2"
    assert any("stops" in line and "unit=place" in line for line in offered(fit, table))


def test_a_column_of_row_numbers_hides_no_lists(fit):
    table = "No,Time to failure (h),Running time (h)|1,310,900|2,450,950|3,520,"
    assert any("lists" in line for line in offered(fit, table))


def test_a_dated_logs_unclear_columns_come_in_one_run(fit):
    rows = [f"2024-0{n}-15,{'NS'[n % 2]},{'xyz'[n % 3]}" for n in range(1, 8)]
    assert "add --ignore site --ignore why" in fit("|".join(["date,site,why", *rows])).stderr


def test_no_column_is_asked_about_while_the_layout_is_open(fit):
    rows = [f"E{unit},{cycle},0.{cycle}{unit}" for unit in (1, 2, 3) for cycle in range(1, 7)]
    error = fit("|".join(["unit,time,sensor", *rows])).stderr
    assert "which layout" in error
    assert "not used" not in error
