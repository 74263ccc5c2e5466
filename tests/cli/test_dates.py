"""Shifts, weeks and due dates on the command line, against calendars that were worked by hand."""

import json
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from prodmaint import flowshop, io

SHOP, JOBS = "flowshop a.csv --objective makespan", "job,Press\nA,7\nB,6\nC,12\nD,15"
MONEY = "job,M,due,unit_cost,unit_value,tardiness_cost"
MONDAY = "--start '2026-03-30 06:00' --shifts 'Mon-Fri 06:00-22:00'"


def said(done):
    return " ".join((done.stdout + done.stderr).split())


def test_nine_to_five_is_asked_about_until_it_has_am_and_pm(run):
    for hours, asked in ("9-5", True), ("9am-5pm", False):
        text = said(run(f"{SHOP} --start '2026-03-02 09:00' --shifts 'Mon-Fri {hours}'", a=JOBS))
        assert "ends on Fri 6 Mar 2026 17:00" in text and "40 hours a week" in text
        assert ("write --shifts with am and pm" in text) == asked


def test_the_shifts_that_are_suggested_for_a_short_friday_make_it_short(run):
    command = f"{SHOP} --start '2026-03-05 08:00'"
    both = "--shifts 'Mon-Fri 08:00-17:30' --shifts 'Fri 08:00-12:30'"
    suggested = '--shifts "Mon-Thu 08:00-17:30, Fri 08:00-12:30"'
    assert f"give only {suggested}" in said(run(f"{command} {both}", a=JOBS))
    text = said(run(f"{command} {suggested}"))
    assert "ends on Wed 11 Mar 2026 15:00" in text and "Check:" not in text


@pytest.mark.parametrize("form", ["{0}-W{1}", "KW {1}/{0}", "{0}{1}", "{0}-{1}"])
def test_the_row_with_a_week_that_its_year_lacks_is_named(run, form):
    def plan(year):
        weeks = [(year, 51), (year, 52), (year, 53), (year + 1, "02")]
        rows = "".join(f"\nbolt,{form.format(*week)},20" for week in weeks)
        items = "item,setup_cost,holding_cost\nbolt,100,1"
        return run("lot-sizing a.csv b.csv --capacity 500", a=items, b=f"item,week,quantity{rows}")

    done = plan(2025)
    assert done.returncode == 2 and "b.csv, row 4" in done.stderr
    assert "2025 has no week 53" in said(done) and "51" not in done.stderr
    assert plan(2026).returncode == 0


def orders(*dues):
    return MONEY + "".join(f"\nJ{n},2,{due},0,0,1" for n, due in enumerate(dues))


@pytest.mark.parametrize(
    ("flags", "dues", "hours", "asked"),
    [
        (MONDAY, ["2026-03-27 22:00", "2026-03-28", "2026-03-27 20:00"], [0, 0, -2], ""),
        (f"{MONDAY} --closed 2026-03-27", ["2026-03-25", "2016-03-28 06:00"], [-16, -41744], ""),
        (MONDAY, ["2026-03-30 00:00:00", "2026-03-31T00:00:00"], [16, 32], "the end of"),
        (MONDAY, ["2026-03-31 00:00:00", "2026-03-31 07:00:00"], [16, 17], "the start of"),
        (MONDAY, ["3/31/2026 12:00 AM"], [16], "the start of"),
        (MONDAY, ["2026-03-30 24:00:00"], [16], ""),
        (f"{MONDAY} --time-zone UTC+2", ["2026-03-30+02:00", "2026-03-30 06:00Z"], [16, 2], ""),
        (MONDAY, ["2026-03-30 12:00+09:00", "2026-03-30 12:00Z"], [6, 15], "first, UTC+09:00"),
        # These are one place's offsets, in winter and in summer.
        (MONDAY, ["2026-03-27 12:00+01:00", "2026-03-30 12:00+02:00"], [-10, 6], "--time-zone"),
        ("--start 2026-04-23 --time-zone Africa/Cairo", ["2026-04-23", "2026-04-24"], [24, 47], ""),
    ],
)
def test_due_dates_are_working_hours_from_the_start(run, flags, dues, hours, asked):
    order = ",".join(f"J{n}" for n in range(len(dues)))
    done = run(f"flowshop a.csv {flags} --sequence {order} --json", a=orders(*dues))
    assert [job["due"] for job in json.loads(done.stdout)["plan"]["deliveries"]] == hours
    assert asked in " ".join(done.stderr.split()) and bool(asked) == bool(done.stderr)


def test_the_due_dates_that_were_typed_are_shown_and_saved(run):
    command = f"flowshop a.csv {MONDAY}"
    done = run(f"{command} --sequence J0,J1 --out o", a=orders("2026-03-28 10:00", "2026-04-05"))
    for text in done.stdout, Path("o/report.html").read_text("utf-8"):
        assert "Sat 28 Mar 2026 10:00" in text and "Sun 5 Apr 2026" in text
    saved = pd.read_csv("o/plan.csv")
    assert list(saved["due_date"]) == ["2026-03-28 10:00:00", "2026-04-05"]
    assert list(saved["tardiness"]) == [2, 0]
    again = run(f"{command} --plan o/plan.csv")
    assert "Sat 28 Mar 2026 10:00" in again.stdout and not again.stderr


def test_a_due_time_that_was_changed_is_not_shown_as_the_typed_date(tmp_path):
    (path := tmp_path / "jobs.csv").write_text(orders("2026-03-28 10:00"))
    problem = io.flowshop.read(path, start="2026-03-30 06:00")
    problem = replace(problem, jobs=[replace(problem.jobs[0], due=5)])
    text = str(io.flowshop.answer(problem, flowshop.simple_policy(problem)))
    assert "Mon 30 Mar 2026 11:00" in text and "28 Mar" not in text


def test_the_single_machine_repeats_the_due_date_that_was_typed(run):
    command = "single-machine a.csv --shape 2 --scale 90 --pm-duration 1 --pm-cost 1 --simulate"
    command += " --repair-duration 2 --repair-cost 9 --lateness-cost 1 --method spt --runs 50"
    done = run(f"{command} {MONDAY} --due 2026-04-05T12:00Z", a="job,duration\nA,3")
    assert "your due date of Sun 5 Apr 2026 12:00 UTC" in said(done)
    assert "add --time-zone" in " ".join(done.stdout.split())
