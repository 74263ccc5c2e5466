"""Failure records as people keep them. In the tables below, | ends a row."""

import json
from pathlib import Path

import pandas as pd
import pytest

from benchmarks import public

GROUPED = 1.2513, 4299.32
LOG = (
    "asset,date,work|P1,2023-01-10,installed|P1,2023-06-02,failure|"
    "P1,2023-11-20,planned replacement|P1,2024-05-15,failure|P2,2023-02-01,installed|"
    "P2,2023-09-12,failure|P2,2024-01-08,failure|P3,2023-03-15,installed|P3,2023-12-01,failure"
)
MODES = (
    "time,event,mode|300,F,seal|520,F,Seal|700,F,seal|410,F,bearing|640,F,bearing|880,F,bearing|"
    "750,S,|900,S,|950,S,"
)
REPAIRS = (
    "engine,time,event|P1,120,repair|P1,310,repair|P1,400,end|P2,260,replacement|P2,380,end|"
    "P3,350,end"
)


@pytest.fixture
def fit(run):
    return lambda table, flags="": run(f"fit a.csv {flags}", a=table.replace("|", "\n"))


def pairs(done):
    assert done.returncode == 0, done.stderr
    return [x for row in json.loads(done.stdout)["fits"] for x in (row["shape"], row["scale"])]


@pytest.mark.parametrize(
    ("table", "flags", "expected"),
    [
        ("Number in State,State F or S,Time|2,F,210|3,F,480|1,F,730|40,S,900", "", GROUPED),
        ("time,xyz,quantity|210,F,2|480,F,3|730,F,1|900,S,40", "", GROUPED),
        ("hours,event,n|210,Failed,2|480,Failed,3|730,Failed,1|900,Censored,40", "", GROUPED),
        ("Stunden;Art;Anzahl|210;Ausfall;2|480;Ausfall;3|730;Ausfall;1|900;läuft;40", "", GROUPED),
        (
            "čas,stav,počet|210,2,2|480,2,3|730,2,1|900,1,40",
            "--column time=čas --column event=stav --column count=počet --word 2=failed "
            "--word 1=censored",
            GROUPED,
        ),
        (
            "time,event,count|3:30,x,2|8:00,x,3|12:10,x,1|15h,,40",
            "--time-unit minutes --word x=failed --word =censored",
            GROUPED,
        ),
        (
            "unit,time,event|A,100,failed|A,260,failed|A,330,failed|B,150,failed|B,300,failed|"
            "B,420,censored",
            "--repeated",
            (1.6463, 215.936),
        ),
        (REPAIRS, "--repeated --word replacement=failed", (1.7438, 377.084)),
        (MODES, "", (2.088, 1198.11, 3.4334, 1021.83)),
        (LOG, "--until 2024-06-30", (4.5454, 223.009)),
        (
            "start,end,count|0,500,2|500,1000,5|1000,1500,9|1500,2000,7|2000,,17",
            "",
            (2.0466, 2149.8),
        ),
        (
            "Last Inspected,State,State End Time,Qty|0,F,500,2|500,F,1000,5|1000,F,1500,9|"
            "1500,F,2000,7|2000,S,2000,17",
            "",
            (2.0466, 2149.8),
        ),
        ("time,event,count|800,S,4|1200,S,3|1500,F,1", "--shape 2", (2, 3021.59)),
        ("time,event|NA,1|210,1|480,1|5,|730,1|900,0", "--skip-incomplete", (1.8208, 734.474)),
    ],
)
def test_each_layout_gives_its_known_fit(fit, table, flags, expected):
    assert pairs(fit(table, f"{flags} --json")) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "flags", "expected"),
    [
        ("power_transformer", "", (3.46597, 81.443)),
        ("valveseat", "--repeated --word replacement=failed", (1.399579, 553.643)),
        ("halfbeak", "--repeated --word report=failed", (2.76031, 5.44726)),
        ("shockabsorber", "", (3.3839, 31205.8, 2.8222, 40865.9)),
        ("heatexchanger", "", (1.3455, 23.6199)),
        ("turbine", "", (2.1758, 46.7772)),
        ("PdM_failures", "--renewals PdM_maintenance.csv", (1.65806, 175.543, 1.88769, 179.858)),
        ("cylinder", "--repeated --word replacement=failed", (4.05914, 1419.23)),
        ("amsaawindow1", "--repeated", (2.50856, 4686.75)),
    ],
)
def test_public_files_are_read_as_their_owners_keep_them(cli, name, flags, expected):
    words = [f"{name}.csv", *flags.split()]
    words = [public.file(f"as-kept/{w}") if w.endswith(".csv") else w for w in words]
    found = pairs(cli("fit", *words, "--json"))
    assert (found[:2] + found[2:][-2:]) == pytest.approx(expected, rel=5e-5)


@pytest.mark.parametrize(
    ("title", "cells", "flag"),
    [
        ("flag", "1 1 1 0", "--column event=flag"),
        ("stav", "porucha porucha porucha běží", "--column event=stav"),
        ("number", "1001 1002 1003 1004", "--column"),
        ("plant", "a b a b", "--ignore plant"),
    ],
)
def test_a_column_that_may_matter_is_asked_about_in_the_answer(fit, title, cells, flag):
    times = ["time", 210, 480, 730, 900]
    table = "|".join(f"{t},{c}" for t, c in zip(times, [title, *cells.split()], strict=True))
    done = fit(table)
    assert flag in done.stderr and flag in done.stdout.split("\n\n")[1]
    assert flag in json.loads(fit(table, "--json").stdout)["warnings"][0]
    settled = fit(table, f"--ignore {title} --json")
    assert pairs(settled) == pairs(fit(table, "--json")) and not settled.stderr


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        (REPAIRS + "|P3,9,replacement" * 50, "--repeated", "--word replacement=failed"),
        ("time,event" + "|NA,1" * 40, "", "--skip-incomplete. 40 rows have this fault"),
        ("time,status|4,2|6,1", "--word 2=failed", "row 3: event is '1'"),
        ("time,censored|4,yes|6,yes", "--column event=censored", "event is 'yes'"),
        ("Čas,Druh|210,failed|480,event", "", "row 1: the column time is missing (found: 'Čas'"),
        ("210,1|480,0", "", "put a row of titles above it"),
        ("hours,miles|1,2", "", "is 'hours' or 'miles' the time?"),
        ("lower,upper|7,5", "", "row 2: lower is 7, which is after its upper of 5"),
        ("time,event|4,#SPILL!", "", "a formula's error"),
        ("time|4|6", "--column event=state", "there is no column 'state' in a.csv"),
        ("time|4|6", "--column colour=time", "there is no role 'colour'"),
        ("unit,time,event|A,5,end|A,9,F|B,20,end", "--repeated", "row 3: this failure comes after"),
        ("unit,date,event|A,01/02/2023,PM|A,03/04/2023,failure", "", "--date-order dmy or mdy"),
        ("unit,date,event|A,13/02/2023,PM|A,03/14/2023,failure", "", "row 3: date is '03/14"),
        (LOG + "|P3,2023-12-03,repair", "", "row 11: event is 'repair'"),
        (LOG + "|P3,9999-12-31,PM", "", "row 11: date is '9999-12-31'"),
        (LOG + "|P2,2023-10-01,scrapped", "", "row 8: the unit fails after a row that ends"),
        (LOG.replace("asset", "pump"), "", "--column unit=pump"),
        (LOG, "--until 2020-01-01", "--until is '2020-01-01'"),
    ],
)
def test_what_would_be_a_guess_is_one_question(fit, table, flags, message):
    done = fit(table, flags)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr and done.stderr.count("\n") == 1


def test_a_far_end_of_an_interval_is_short(fit):
    assert "(13080.33 to 5.58e+35)" in fit("time,event,count|120,1,1|340,1,1|500,0,50000").stdout


def test_a_log_gives_todays_ages_and_those_give_a_plan(fit, run):
    assert "up to the log's last date, 2024-05-15" in fit(LOG).stdout
    fit(LOG, "--until 2024-06-30 --out fitted")
    ages = pd.read_csv("fitted/ages.csv")
    assert list(ages)[:6] == ["unit", "component", "lifetime", "shape", "scale", "age"]
    assert ages["age"].tolist() == [46, 174, 212]
    done = run(
        "opportunistic fitted/ages.csv j.csv --costs c.csv --downtime-cost 1 --pm-duration 1 "
        "--tail guarded --json",
        j="job,duration\nJ,10",
        c="component,pm_cost_rate,repair_cost\nP1,1e6,1\nP2,1e6,1\nP3,1e6,1",
    )
    assert json.loads(done.stdout)["plan"]["final_ages"] == {"P1": 56, "P2": 184, "P3": 222}


def test_ages_never_replace_a_log_of_that_name(run):
    done = run("fit ages.csv --out . --force", ages=(text := LOG.replace("|", "\n")))
    assert done.returncode == 2 and Path("ages.csv").read_text() == text


def test_one_unit_of_many_is_planned_by_name(run):
    tables = {
        "a": "unit,component,shape,scale,age\nL1,belt,2,90,5\nL2,belt,2,90,7",
        "j": "job,duration\nJ,10",
        "c": "component,pm_cost_rate,repair_cost\nbelt,1e6,1",
    }
    command = "opportunistic a.csv j.csv --costs c.csv --downtime-cost 1 --pm-duration 1 --json"
    both = json.loads(run(command, **tables).stdout)
    assert both["plan"]["final_ages"] == {"L1 belt": 15, "L2 belt": 17}
    assert "--unit L1" in both["warnings"][0]
    assert json.loads(run(f"{command} --unit L2").stdout)["plan"]["final_ages"] == {"belt": 17}
    assert "L1 and L2" in run(f"{command} --unit L3").stderr


def test_the_best_age_of_a_part_on_its_own(run):
    flags = "--pm-cost 10 --failure-cost 40 --json"
    (minimal,) = json.loads(run(f"interval --shape 2 --scale 100 --repair minimal {flags}").stdout)[
        "intervals"
    ]
    assert minimal == {"component": None, "age": pytest.approx(50), "cost_rate": pytest.approx(0.4)}
    done = run(f"interval a.csv {flags} --out best", a="component,shape,scale\n$a_$,2,100\nb,1,8")
    worn, steady = json.loads(done.stdout)["intervals"]
    # At the best age, the cost rate is the hazard times what a failure costs beyond a PM.
    assert worn["cost_rate"] == pytest.approx(30 * 2 * worn["age"] / 100**2)
    assert (steady["age"], steady["cost_rate"]) == (None, pytest.approx(5))
    assert Path("best/intervals.csv").exists()
    assert "--scale must be given" in run("interval --shape 2").stderr


@pytest.mark.parametrize("until", ["20240630", "45473"])
def test_the_end_of_a_log_may_be_a_bare_date(run, until):
    usual = run("fit a.csv --until 2024-06-30 --json", a=LOG.replace("|", "\n"))
    assert usual.returncode == 0 and run(f"fit a.csv --until {until} --json").stdout == usual.stdout
