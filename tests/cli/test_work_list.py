"""Work lists and dates, from the command to the saved files."""

import json
from datetime import datetime
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from tests.flowshop.cases import MACHINES
from tests.opportunistic.cases import PARTS
from tests.timewindow.cases import GEARS

FRIDAY = "--start '2026-01-02 14:00' --shifts 'Mon-Fri 06:00-22:00'"
MONEY = "job,M,due,unit_cost,unit_value,tardiness_cost\n"
PRESS = "single-machine a.csv --shape 3 --scale 90 --pm-duration 2 --pm-cost 1 --repair-duration 5"
PRESS += " --repair-cost 90 --lateness-cost 1"
STOPS = "opportunistic a.csv b.csv --downtime-cost 1 --pm-duration 2 --plan c.csv"
STOP_TABLES = {
    "a": PARTS + "\nbelt,2,90,1,90\nfan,2,90,1,90",
    "b": "job,duration\nA,7\nB,3",
    "c": 'after_job,maintain\n,fan\nA,"belt, fan"',
}


@pytest.fixture
def listed(run):
    def go(command, **tables):
        done = run(f"{command} --out o --force", **tables)
        assert done.returncode == 0, done.stderr
        header, *rows = Path("o/worklist.csv").read_text().splitlines()
        assert header.startswith("start,end,where,what,quantity")
        return rows

    return go


def test_a_flow_shop_lists_its_operations_and_pms(listed):
    # Reliability falls to 0.77 after 5.1 hours, rounded down to 5.
    machines = f"{MACHINES},cycles_per_life\nM1,2,10,0.77,0.1,1,1,1,9"
    machines += "\nM2,1,99,0.6,0.1,1,1,1,9"
    command = "flowshop a.csv --machines b.csv --objective makespan --sequence A,B"
    assert listed(command, a="job,M1,M2\nA,0.1,0.2\nB,5.2,1", b=machines) == [
        "0,0.1,M1,A,",
        "0.1,5.4,M1,B,",
        "0.1,0.3,M2,A,",
        "5,5.1,M1,PM,",
        "5.4,6.4,M2,B,",
    ]
    assert Path("o/plan.csv").read_text().split() == ["position,job,end", "1,A,0.3", "2,B,6.4"]


def test_a_stop_takes_its_time_and_has_a_row_for_each_component(listed):
    assert listed(STOPS, **STOP_TABLES) == [
        "0,2,fan,PM,",
        "2,9,Machine,A,",
        "9,11,belt,PM,",
        "9,11,fan,PM,",
        "11,14,Machine,B,",
    ]
    plan = Path("o/plan.csv").read_bytes()
    assert listed(f"{STOPS} {FRIDAY}")[1:3] == [
        "2026-01-02T16:00:00,2026-01-05T07:00:00,Machine,A,",
        "2026-01-05T07:00:00,2026-01-05T09:00:00,belt,PM,",
    ]
    assert Path("o/plan.csv").read_bytes() == plan
    header, first, *_ = openpyxl.load_workbook("o/plan.xlsx")["worklist"].values
    assert header == ("start", "end", "where", "what", "quantity", "done")
    assert first[:4] == (datetime(2026, 1, 2, 14), datetime(2026, 1, 2, 16), "fan", "PM")


@pytest.mark.parametrize("age", [0, 30])
def test_a_single_machine_lists_its_path_without_failures(listed, age):
    plan = "before,job,then\nPM,B,\n,A,PM\n,C," if age else "job,then\nB,\nA,PM\nC,"
    rows = listed(f"{PRESS} --age {age} --plan b.csv", a="job,duration\nA,7\nB,3\nC,1", b=plan)
    tasks = [("B", 3), ("A", 7), ("PM", 2), ("C", 1)]
    if age:
        tasks.insert(0, ("PM", 2))
    now, expected = 0, []
    for what, duration in tasks:
        expected.append(f"{now},{(now := now + duration)},Machine,{what},")
    assert rows == expected


@pytest.mark.slow
def test_a_pm_of_no_length_stays_between_its_jobs(listed):
    jobs = "job,duration\n" + "\n".join(f"J{n},{(n + 1) ** 0.5 / 3}" for n in range(60))
    plan = "job,then\n" + "\n".join(f"J{n}," if n % 2 else f"J{n},PM" for n in range(60))
    rows = listed(f"{PRESS} --pm-duration 0 --age 0.7 --method spt --plan b.csv", a=jobs, b=plan)
    expected = [what for n in range(60) for what in ([f"J{n}"] if n % 2 else [f"J{n}", "PM"])]
    assert [row.split(",")[3] for row in rows] == expected


def test_a_window_lists_the_pms_if_nothing_fails(listed):
    parts = GEARS + "\nlid,3,90,9,9,1,1,0.5,\ngear,3,90,9,9,1,2,1,lid"
    plan = "component,pm_at_age,at_a_stop_from_age\nlid,40,40\ngear,100,70"
    command = "window a.csv --horizon 130 --downtime-cost 1 --disassembly-cost 1 --runs 20"
    assert listed(f"{command} --plan b.csv", a=parts, b=plan) == [
        "40,41.5,lid,PM,,",
        "81.5,86,lid,PM,,",
        "81.5,86,gear,PM,,lid",
        "126,127.5,lid,PM,,",
    ]


def test_lots_have_their_periods_own_labels(listed, run):
    command = "lot-sizing a.csv b.csv --capacity 99 --shape 2 --scale 9 --pm-cost 9 --repair-cost 1"
    tables = {"a": "item,setup_cost,holding_cost\nbolt,9,1", "b": "period,bolt\n4,5\n5,1\n6,20"}
    rows = listed(command, **tables)
    assert rows == ["4,4,Machine,PM,", "4,4,Machine,bolt,6", "6,6,Machine,bolt,20"]
    assert listed(f"{command} {FRIDAY}") == rows
    assert "do not apply" in run(f"{command} {FRIDAY}").stderr


def test_times_in_minutes_cross_a_change_of_the_clocks(listed):
    command = (
        "flowshop a.csv --objective makespan --start 2026-03-29T01:30 --time-zone Europe/Berlin"
    )
    assert listed(command, a="job,Saw (min)\nA,60") == [
        "2026-03-29T01:30:00+01:00,2026-03-29T03:30:00+02:00,Saw (min),A,"
    ]


@pytest.mark.parametrize(
    ("due", "hours"),
    [
        ("2026-01-05 09:30", 11.5),
        ("2026-01-05", 24),
        ("2026-01-05 00:00", 8),
        ("3 Jan 2026", 8),
        ("2026-01-02 12:00", -2),
    ],
)
def test_a_due_date_is_the_working_time_up_to_it(run, due, hours):
    done = run(f"flowshop a.csv {FRIDAY} --json", a=f"{MONEY}A,30,{due},0,0,1")
    assert json.loads(done.stdout)["objective"] == hours - 30


def test_a_workbooks_due_dates_are_read(run):
    columns = {"job": ["A", "B"], "M": 30, "Due date": [datetime(2026, 1, 5), None]}
    pd.DataFrame(columns).to_excel("a.xlsx", index=False)
    done = run(f"flowshop a.xlsx --objective makespan --sequence A,B {FRIDAY} --json")
    assert [each["due"] for each in json.loads(done.stdout)["plan"]["deliveries"]] == [24, None]


@pytest.mark.parametrize(("due", "asked"), [(46027, True), (20260105, True), (30000, False)])
def test_a_date_that_lost_its_format_is_asked_about(run, due, asked):
    done = run(f"flowshop a.csv {FRIDAY}", a=f"{MONEY}A,30,{due},0,0,1")
    assert ("the first would be 2026-01-05" in done.stdout) == asked


def test_an_order_that_is_overdue_at_the_start_is_late_in_working_time(run):
    command = f"{PRESS} --simulate --runs 200 {FRIDAY} --due '2026-01-01 20:00'"
    done = run(command, a="job,duration\nA,3")
    # Two hours on Thursday and eight on Friday, and then the job.
    assert "10 hours of working time overdue" in done.stdout and "13 hours late" in done.stdout


def test_the_single_machines_due_flag_takes_a_date(run):
    command = f"{PRESS} --simulate --runs 200 {FRIDAY} --json --due"
    by_date, by_hour = (
        json.loads(run(f"{command} {due}", a="job,duration\nA,23").stdout)["simulation"]
        for due in ("2026-01-05", 24)
    )
    assert by_date == by_hour and 0 < by_date["late_chance"] < 1


@pytest.mark.parametrize(
    ("command", "table", "message"),
    [
        ("flowshop a.csv", MONEY + "A,3,2026-01-05,0,0,1", "a.csv, row 2: due is the date"),
        (f"flowshop a.csv {FRIDAY}", MONEY + "A,3,2026-01-05,0,0,1\nB,3,40,0,0,1", "row 3: due"),
        (f"flowshop a.csv {FRIDAY}", MONEY + "A,3,01/02/2026,0,0,1", "--date-order"),
        (f"{PRESS} {FRIDAY}", "job,duration (cycles)\nA,3", "which no clock shows"),
        (f"{PRESS} --closed 2026-01-05", "job,duration\nA,3", "--start must be given"),
        (f"{PRESS} --simulate --due 2026-01-05", "job,duration\nA,3", "--start must be given"),
    ],
)
def test_dates_that_cannot_be_used_are_an_error(run, command, table, message):
    done = run(f"{command} --out o", a=table)
    assert done.returncode == 2 and message in done.stderr and not Path("o").exists()


def test_a_due_time_that_stands_for_never_costs_the_plan_no_dates(listed):
    rows = listed(
        f"flowshop a.csv {FRIDAY} --sequence A,B", a=f"{MONEY}A,1,1e9,0,0,1\nB,1,-1e30,0,0,0"
    )
    assert rows[0] == "2026-01-02T14:00:00,2026-01-02T15:00:00,M,A,"


def test_a_plan_beyond_the_calendar_keeps_its_hours(listed, run):
    command = f"flowshop a.csv --objective makespan {FRIDAY}"
    assert listed(command, a="job,M\nA,1e9") == ["0,1000000000,M,A,"]
    assert "given no dates" in run(command).stderr
