"""``prodmaint advance``, as a planner uses it. The right values are worked out by hand."""

import json
import tomllib
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from tests.cli.test_fit import LOG

PARTS = (
    "component,shape,scale,pm_cost_rate,repair_cost (EUR),age\nknife,3,40,5,400,9\nbelt,2,900,5,9,7"
)
JOBS = "job,duration\nA,10\nB,10\nC,10\nD,10"
SHIFTS = '--start "2026-03-02 08:00" --shifts "Mon-Fri 08:00-16:00"'  # A Monday.
# The work list: A to 10, a PM to 12, B to 22, C to 32, a PM to 34, and D to 44.
LINE = "opportunistic parts.csv jobs.csv --downtime-cost 5 --pm-duration 2 --plan mine.csv"
MINE = "after_job,maintain\nA,knife\nC,knife"
FIT = "component,shape,scale,age,oldest_age,time_unit\nram,3,{},hours\nseal,2,{},hours"


@pytest.fixture
def week(run):
    done = run(f"{LINE} {SHIFTS} --out week", parts=PARTS, jobs=JOBS, mine=MINE)
    assert done.returncode == 0, done.stderr


def table(name, folder="next"):
    return pd.read_csv(f"{folder}/inputs/{name}.csv", index_col=0)


def settings(folder="next"):
    document = tomllib.loads(Path(folder, "settings.toml").read_text())
    (own,) = document.pop("command").values()
    return {key.replace("-", "_"): value for key, value in (document | own).items()}


def planned(run, advanced, flags="--json"):
    """Run the command that was printed, which must ask nothing about the tables."""
    assert advanced.returncode == 0, advanced.stderr
    done = run(f"{advanced.stdout.removeprefix('prodmaint ')} {flags}")
    assert done.returncode == 0, done.stderr
    assert "column" not in done.stderr and "as of" not in done.stderr
    return json.loads(done.stdout) if "--json" in flags else done


def mark_in_workbook(row, answer):
    book = openpyxl.load_workbook("week/plan.xlsx")
    titles = [cell.value for cell in book["worklist"][1]]
    book["worklist"].cell(row, titles.index("done") + 1, answer)
    book.save("week/plan.xlsx")


def test_a_skipped_pm_and_a_rush_order_over_two_rounds(run, week):
    mark_in_workbook(3, "No ")
    done = run("advance week next --to 2026-03-04")
    assert "end of the work on B" in done.stderr and "Skipped: the PM of knife" in done.stderr
    assert table("components")["age"].to_dict() == {"knife": 29, "belt": 27}
    assert settings()["start"] == "2026-03-04 14:00:00"

    with Path("next/inputs/jobs.csv").open("a") as jobs:
        jobs.write("Rush,5\n")
    assert " EUR for " in planned(run, done, "--out next").stdout
    done = run("advance next last --to 2026-04-04")
    assert "fill the table of jobs" in done.stderr and table("jobs", "last").empty
    assert table("components", "last")["age"]["belt"] == 52
    assert settings("last")["start"] == "2026-04-06 08:00:00"


def test_marks_as_a_spreadsheet_saves_them(run, week):
    work = pd.read_csv("week/worklist.csv", parse_dates=["start", "end"])

    def advance(answers, title="done", rows=slice(None), **dialect):
        marked = work.assign(**{title: pd.Series(answers)})[rows]
        marked.to_csv("week/worklist.csv", index=False, **dialect)
        return run("advance week next --to 40 --force")

    for form in "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d/%m/%y %H:%M":
        done = advance({4: "no", 0: "x"}, "Done", slice(None, None, -1), sep=";", date_format=form)
        assert table("components")["age"]["knife"] == 30 and "Warning" not in done.stderr
    assert "only a column called done" in advance({4: "no"}, "erledigt").stderr
    assert "it lacks the PM on Fri 6 Mar" in advance({}, rows=work.index != 4).stderr
    assert "row 6: done is 'later'" in advance({4: "later"}).stderr
    assert "row 4: done is no, but only a PM" in advance({2: "no"}).stderr
    advance({4: "yes"})
    assert "row 6: this mark and any later" in run("advance week early --to 10").stderr

    mark_in_workbook(6, "no")
    assert "differ on whether it was done" in advance({4: "yes"}).stderr
    assert "Skipped: the PM of knife on Fri 6 Mar" in advance({}).stderr
    work.loc[1, "start"] += pd.Timedelta(hours=1)
    assert "row 3: it is no task of the plan" in advance({1: "no"}).stderr


def test_refusals_write_and_replace_nothing(run, week):
    for arguments, cause in [
        ("week next --to 2026-03-01", "not lie before the plan's start, on Mon 2 Mar 2026 08:00"),
        ("week next --to -1", "not lie before"),
        ("week next --to 1e12", "not lie past the plan's end"),
        ("week next --to soon", "be a date"),
        ("week week --to 5 --force", "holds the plan itself"),
        ("nowhere next --to 5", "nowhere"),
    ]:
        done = run(f"advance {arguments}")
        assert done.returncode == 2 and cause in done.stderr and not Path("next").exists()
    run("advance week next --to 5")
    assert "exist already" in run("advance week next --to 30").stderr
    assert list(table("jobs").index) == ["B", "C", "D"]

    Path("week/inputs/jobs.csv").write_text(JOBS.replace("A,10", "Rush,3\nA,10"))
    assert run("advance week other --to 5").returncode == 2


def test_a_flow_shop_keeps_its_dates_its_unit_and_its_started_jobs(run):
    jobs = "job,saw (min),drill (min),due\nA,120,240,2026-03-27\nB,120,60,2026-03-30 09:00\n"
    calendar = '--start "2026-03-27 13:00" --shifts "Mon-Fri 8-16" --time-zone Europe/Berlin'
    command = "flowshop jobs.csv --objective tardiness --time-unit hours --sequence A,B"
    run(f"{command} {calendar} --out week", jobs=jobs)
    done = run("advance week next --to 2026-03-28")
    assert table("jobs")[["saw", "drill", "due", "under_way"]].to_numpy().tolist() == [
        [0, 3, "2026-03-27", "yes"],
        [1, 1, "2026-03-30 09:00:00", "yes"],
    ]
    assert settings()["start"] == "2026-03-30 08:00:00+02:00"
    assert planned(run, done)["objective"] == 3 + 3


def test_lots_in_dated_periods_with_parts_in_series(run):
    tables = {
        "items": "item,setup_cost,holding_cost,stock\nbolt,100,1,5",
        "orders": "item,date,qty\nbolt,2026-03-03,10\nbolt,2026-03-10,20\nbolt,2026-03-17,40",
        "fit": FIT.format("840,168,2000", "1680,336,2000"),
        "mine": "period,maintenance,bolt\n2026-03-02,,35\n2026-03-09,PM,0\n2026-03-16,,30",
    }
    command = "lot-sizing items.csv orders.csv --period week --capacity 99 --fit fit.csv"
    run(f"{command} --pm-cost 9 --repair-cost 40 --plan mine.csv --out week", **tables)
    done = run("advance week next --to 2026-03-04")
    assert "end of period 2026-03-02" in done.stderr
    assert table("items")["stock"]["bolt"] == 30
    assert table("fit")[["scale", "age"]].to_numpy().tolist() == [[5, 2], [10, 3]]
    assert len(planned(run, done)["plan"]["failures"]) == 2

    run("advance week last --to 2026-03-23")
    assert table("demand", "last").empty and list(table("fit", "last")["age"]) == [2, 2]
    for when in "2026-03-01", "2026-03-24", "7":
        assert "from 2026-03-02 to 2026-03-16" in run(f"advance week other --to {when}").stderr


def test_a_renewed_machine_does_not_take_its_old_age_from_the_fit(run):
    tables = {"jobs": JOBS, "fit": FIT.format("200,30,300", "400,50,300")}
    command = (
        "single-machine jobs.csv --pm-duration 1 --pm-cost 1 --repair-duration 2 --fit fit.csv"
    )
    flags = "--repair-cost 9 --lateness-cost 1 --plan mine.csv --simulate --runs 20 --due 60"
    run(f"{command} {flags} --method spt --out week", **tables, mine="job,then\nD,\nC,PM\nB,\nA,")
    run("advance week early --to 3")
    assert list(table("fit", "early")["age"]) == [40, 60]
    done = run("advance week next --to 20.5")
    assert list(table("jobs").index) == ["B", "A"] and float(settings()["due"]) == 39
    assert list(table("fit")["oldest_age"]) == [300, 300]
    assert not planned(run, done)["plan"].get("age")


def test_the_window_only_ages_and_keeps_a_unit_that_no_flag_names(run):
    parts = "component,shape,scale (cycles),repair_cost,repair_duration (cycles),pm_cost,"
    parts += "pm_duration,disassembly_duration\nlid,2,90,9,9,1,1,1\ngear,1,70,9,9,1,1,1"
    command = "window parts.csv --horizon 100 --downtime-cost 1 --disassembly-cost 1 --runs 20"
    run(
        f"{command} --plan mine.csv --out week",
        parts=parts,
        mine="component,pm_at_age\nlid,30\ngear,",
    )
    Path("week/worklist.csv").write_text(
        "start;where;what;done\n30;lid;PM;\n62,0;Lid;PM;no\n94;lid;PM;"
    )
    done = run("advance week next --to 63")
    assert table("components")["age"].to_dict() == {"lid": 30, "gear": 60}
    assert settings()["horizon"] == 100 and "cycles" in planned(run, done)["reading"][0]
    assert "past the plan's end, after 106 cycles" in run("advance week last --to 107").stderr


@pytest.mark.parametrize(
    ("start", "question"),
    [
        ('"2026-03-06 09:00"', ""),
        ('2026-03-06 --shifts "Mon-Fri 8-16" --closed 2026-03-06', ""),
        ('2026-03-10 --shifts "Mon-Fri 8-16"', "16 working hours later"),
        ("2026-03-05", "24 working hours earlier"),
    ],
)
def test_ages_of_another_date_get_a_question(run, start, question):
    parts = (
        "component,shape,scale,pm_cost_rate,repair_cost,age,as_of\nknife,3,40,5,400,9,2026-03-06"
    )
    done = run(f"{LINE} --start {start} --json", parts=parts, jobs=JOBS, mine=MINE)
    assert done.returncode == 0 and question in done.stderr
    assert ("its ages are as of 2026-03-06" in done.stderr) == bool(question)


def test_fit_dates_the_ages_that_it_saves(run):
    run("fit log.csv --until 2027-01-04 --time-unit hours --out fitted", log=LOG.replace("|", "\n"))
    assert set(pd.read_csv("fitted/ages.csv")["as_of"]) == {"2027-01-04"}
    assert "as_of" not in run("interval fitted/ages.csv --pm-cost 1 --failure-cost 9").stderr
