"""The commands for a user's own tables, from the files that go in to the files that come out."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from benchmarks import public
from prodmaint import io, opportunistic
from prodmaint._base.models import MODELS
from prodmaint.cli._example import quoted
from tests.common import Command, cases, models_with, rows_of, table
from tests.opportunistic.cases import PARTS
from tests.singlemachine.cases import WORN as SINGLE
from tests.timewindow.cases import GEARS
from tests.timewindow.cases import LINE as WINDOW

KEYS = ["format", "model", "method", "status", "objective", "bound", "std_error", "seed"]
KEYS += ["breakdown", "plan"]
STOPS = "--downtime-cost 10 --pm-duration 2"


def solved(done):
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_an_example_solves_and_its_saved_result_opens_whole(run, model):
    status, objective = cases(model).status, cases(model).objective
    command = run(f"example {MODELS[model].command} 'my plant'").stdout.removeprefix("prodmaint")
    done = run(f"{command} --json --out answer")
    result = solved(done)
    assert (list(result), result["status"]) == ([*KEYS, "reading"], status)
    assert objective is None or result["objective"] == pytest.approx(objective, abs=1e-3)
    assert sum(result["breakdown"].values()) == pytest.approx(result["objective"])
    saved = sorted(path.name for path in Path("answer").iterdir())
    files = (
        "figure.png inputs plan.csv plan.xlsx report.html result.json settings.toml worklist.csv"
    )
    assert " ".join(saved) == files
    assert io.result_json(io.read_result("answer/result.json")) == done.stdout


def test_the_answer_leads_with_the_decision(run):
    command = run("example opportunistic .").stdout.removeprefix("prodmaint")
    decision, budget, beyond, cost, saving, proof, *_ = run(command).stdout.split("\n\n")
    assert decision.startswith("Stop for PM 14 times") and "6600.58" in cost
    assert budget.startswith("Budget ") and "past the horizon: job 17" in beyond
    assert "gives 6764.88, so this plan saves 164.3" in saving
    assert proof == "This plan is proved best."
    assert "not proved best" in run(f"{command} --method paper").stdout


def test_help_loads_no_heavy_library():
    script = "import sys, prodmaint.cli; print({'numpy', 'pandas', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


@pytest.mark.parametrize(("command", "objective"), rows_of("known_values"))
def test_small_cases_have_their_known_values(run_case, command, objective):
    assert solved(run_case(command, "--json"))["objective"] == objective


def test_decimal_jobs_fit_their_interval_and_a_long_job_still_runs(run):
    command = f"{SINGLE} --rule given --interval 0.3 --json"
    assert solved(run(command, a="job,duration\nA,0.1\nB,0.2"))["plan"]["pm_after"] == []
    assert solved(run(command, a="job,duration\nA,7\nB,0.2"))["plan"]["pm_after"] == ["A"]
    assert solved(run(f"{SINGLE} --json", a="job,duration\nA,7"))["status"] == "optimal"


def test_a_component_that_does_not_wear_is_left_alone_and_the_rest_are_planned(run):
    jobs = "job,duration\nA,60\nB,60"
    parts = PARTS + "\nfuse,1,50,10,200\nbelt,2,100,10,200"
    text = run(f"opportunistic a.csv b.csv {STOPS} --tail guarded", a=parts, b=jobs).stdout
    assert "after job A, for belt." in text and "PM never pays for fuse" in text
    done = run(
        f"{WINDOW} --json",
        a=GEARS + "\nfuse,0.8,90,1,1,1,1,1,\nbelt,3,90,9,9,1,1,1,Fuse",
    )
    fuse, belt = solved(done)["plan"]["policy"]["intervals"]
    assert fuse is None and belt > 0


def test_a_plan_that_uses_the_loophole_of_the_tail_says_so(run):
    done = run(
        f"opportunistic a.csv b.csv {STOPS}",
        a=PARTS + "\nbelt,2,100,10,200",
        b="job,duration\nA,60\nB,60",
    )
    decision, _, caveat, _, saving, *_ = done.stdout.split("\n\n")
    assert caveat.startswith("Take care") and decision.startswith("Do no PM")
    assert "after job A (belt)" in caveat
    problem = io.opportunistic.read(
        "a.csv", "b.csv", downtime_cost=10, pm_duration=2, tail="ongoing"
    )
    assert f"plan costs {opportunistic.evaluate(problem, {}).objective:g}." in saving


BAD_RECORDS = [
    ("time|400+|650+|900+|1000", "a.csv: "),
    ("time,event|4,censored|6,0", "no failure"),
    ("time|4|-6", "row 3: time is -6"),
    ("time|4|0|9", "time 0"),
    ("time,entry|4,0|6,7", "row 3: entry is 7, which is after its time of 6"),
    ("time,censored|4,0|6,1", "tell failures from survivors"),
    ("time,evnt|4,0|6,1", "Did you mean event?"),
    ("time,component|4,A|6,A|9+,B", "add --skip-unfit"),
]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        *rows_of("bad_inputs"),
        *((Command("fit a.csv", records), message) for records, message in BAD_RECORDS),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(run_case, command, message):
    done = run_case(command, "--out answer")
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr
    assert not Path("answer").exists()


def test_fit_reads_censoring_counts_and_entry_by_component(run):
    late = zip((12, 20, 28, 35, "40+", "40+"), (0, 10, 15, 30, 20, 35), strict=True)
    rows = [f"007,{time},1,{entry}" for time, entry in late]
    rows += [f"NA,{time},1," for time in (2, 3, 5, 7)] + ["NA,8+,200,"]
    records = "\n".join(["component,time,count,entry", *rows])
    fits = solved(run("fit a.csv --json", a=records))["fits"]
    assert [(fit["component"], fit["shape"], fit["scale"]) for fit in fits] == [
        ("007", pytest.approx(1.404212), pytest.approx(22.00016)),
        ("NA", pytest.approx(1.354022), pytest.approx(144.7747)),
    ]
    assert "The data do not show wear-out for 007 and NA" in run("fit a.csv").stdout


@pytest.mark.parametrize(
    ("name", "shape", "scale"), [("bearing_cage", 2.035319, 11792.18), ("fans", 1.058446, 26296.8)]
)
def test_fit_agrees_with_the_public_data(cli, name, shape, scale):
    (fit,) = solved(cli("fit", public.file(f"lifetimes/{name}.csv"), "--json"))["fits"]
    assert (fit["shape"], fit["scale"]) == pytest.approx((shape, scale), rel=2e-6)


def test_the_table_of_fits_serves_as_a_table_of_components(run):
    run("fit a.csv --lifetime gamma --out .", a="component,time\n=A,10\n=A,20\n=A,30")
    header, row = Path("fits.csv").read_text().splitlines()
    parts = f"{header},pm_cost_rate,repair_cost\n{row},1,900"
    done = run(
        f"opportunistic b.csv c.csv {STOPS} --out plan --json", b=parts, c="job,duration\nJ,9"
    )
    assert list(solved(done)["plan"]["final_ages"]) == ["=A"]
    assert "<td>gamma</td>" in Path("plan/report.html").read_text()


NAMES = ["=1+1", "<b>x</b>", "$a_$", "[red]y", "_z"]
WITH_NAMES = {
    model: cases(model).command_with_names(NAMES) for model in models_with("command_with_names")
}
WITH_NAMES["fit"] = Command("fit a.csv", table("component,time", "{0},3|{0},5", NAMES))


@pytest.mark.slow
@pytest.mark.parametrize("command", WITH_NAMES.values(), ids=WITH_NAMES)
def test_names_stay_text_everywhere(run_case, command):
    done = run_case(command, "--out answer")
    assert done.returncode == 0 and all(name in done.stdout for name in NAMES)
    report = Path("answer/report.html").read_text()
    assert "&lt;b&gt;x" in report and "<b>" not in report and "://" not in report
    book = openpyxl.load_workbook(next(Path("answer").glob("*.xlsx")))
    cells = [cell for sheet in book for line in sheet for cell in line]
    assert "=1+1" in [cell.value for cell in cells] and all(cell.data_type != "f" for cell in cells)
    for path in Path("answer").glob("*.csv"):
        texts = [text for line in csv.reader(path.read_text().splitlines()) for text in line]
        assert any(t.startswith("'=1+1") for t in texts), path
        assert not any(t.startswith("=") for t in texts)


def test_nothing_is_replaced_without_force_and_an_input_never(run):
    Path("answer").mkdir()
    Path("answer/report.html").write_text("mine")
    command = "flowshop a.csv --objective makespan --out answer"
    done = run(command, a="job,M\nJ,4")
    assert done.returncode == 2 and "--force" in done.stderr
    assert [path.read_text() for path in Path("answer").iterdir()] == ["mine"]
    assert run(f"{command} --force").returncode == 0 and len(list(Path("answer").iterdir())) == 8

    done = run("flowshop plan.csv --objective makespan --out . --force", plan="job,M\nJ,4")
    assert done.returncode == 2 and Path("plan.csv").read_text() == "job,M\nJ,4"
    assert "not a folder" in run("flowshop a.csv --objective makespan --out a.csv/x").stderr
    assert run("example fit .").returncode == 0 and run("example fit .").returncode == 2


def test_a_command_for_windows_has_only_the_quotes_that_cmd_takes_off():
    words = [
        "prodmaint",
        "fit",
        r"my plant\records.csv",
        r"C:\data\a.csv",
        "a&b.csv",
        "--x",
        "1e+9",
    ]
    expected = r'prodmaint fit "my plant\records.csv" C:\data\a.csv "a&b.csv" --x 1e+9'
    assert quoted(words, windows=True) == expected
