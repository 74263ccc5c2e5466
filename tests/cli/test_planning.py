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

KEYS = ["format", "model", "method", "status", "objective", "bound", "std_error", "seed"]
KEYS += ["breakdown", "plan"]
ITEMS = "item,setup_cost,holding_cost\nA,100,1\n"
PARTS = "component,shape,scale,pm_cost_rate,repair_cost\n"
GEARS = "component,shape,scale,repair_cost_rate,repair_duration,pm_cost_rate,pm_duration,"
GEARS += "disassembly_duration,after\n"
MACHINES = (
    "machine,shape,scale,threshold,pm_duration,pm_cost,replacement_duration,replacement_cost\n"
)
STOPS = "--downtime-cost 10 --pm-duration 2"
SINGLE = "--shape 2 --scale 100 --pm-duration 1 --pm-cost 1 --repair-duration 5 --repair-cost 9"
SINGLE += " --lateness-cost 1"
WINDOW = "--horizon 500 --downtime-cost 10 --disassembly-cost 2 --runs 50"


def solved(done):
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


EXAMPLES = {
    "lot-sizing": ("optimal", 643.339),
    "opportunistic": ("optimal", 6600.584),
    "flowshop": ("optimal", 213553),
    "single-machine": ("optimal", None),
    "window": ("estimated", None),
}


@pytest.mark.slow
@pytest.mark.parametrize("model", [model.command for model in MODELS.values()])
def test_an_example_solves_and_its_saved_result_opens_whole(run, model):
    status, objective = EXAMPLES[model]
    command = run(f"example {model} 'my plant'").stdout.removeprefix("prodmaint")
    done = run(f"{command} --json --out answer")
    result = solved(done)
    assert (list(result), result["status"]) == ([*KEYS, "reading"], status)
    assert objective is None or result["objective"] == pytest.approx(objective, abs=1e-3)
    assert sum(result["breakdown"].values()) == pytest.approx(result["objective"])
    saved = sorted(path.name for path in Path("answer").iterdir())
    assert " ".join(saved) == "figure.png plan.csv plan.xlsx report.html result.json worklist.csv"
    assert io.result_json(io.read_result("answer/result.json")) == done.stdout


def test_the_answer_leads_with_the_decision(run):
    command = run("example opportunistic .").stdout.removeprefix("prodmaint")
    decision, cost, saving, proof, *_ = run(command).stdout.split("\n\n")
    assert decision.startswith("Stop for PM 14 times") and "6600.58" in cost
    assert "gives 6764.88, so this plan saves 164.3" in saving
    assert proof == "This plan is proved best."
    assert "not proved best" in run(f"{command} --method paper").stdout


def test_help_loads_no_heavy_library():
    script = "import sys, prodmaint.cli; print({'numpy', 'pandas', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("command", "tables", "objective"),
    [
        ("lot-sizing a.csv b.csv --capacity 50", (ITEMS, "period,A\n1,0\n2,0\n3,30\n4,0"), 100),
        ("lot-sizing a.csv b.csv --capacity 50", (ITEMS, "period,a\n1,5"), 100),
        ("lot-sizing a.csv b.csv --capacity 50", (ITEMS, "period,A\n3,1\n1,5\n2,0"), 102),
        ("flowshop a.csv --objective makespan", ("job,M\nJ,4",), 4),
        ("flowshop a.csv --objective makespan", ("job,M1,Note,M2\nA,3,x,0\nB,0,,5",), 5),
        ("flowshop a.csv --objective makespan --sequence 'B, A'", ("job,1,2\nA,1,5\nB,5,1",), 11),
        (
            "flowshop a.csv --machines b.csv --objective makespan",
            ("job,M1,M2\nJ,25,1", MACHINES + "M2,1,9,70%,1,1,1,1\nM1,1,9,0.7,1,1,1,1"),
            26,
        ),
    ],
)
def test_small_cases_have_their_known_values(run, command, tables, objective):
    assert (
        solved(run(f"{command} --json", **dict(zip("ab", tables, strict=False))))["objective"]
        == objective
    )


def test_decimal_jobs_fit_their_interval_and_a_long_job_still_runs(run):
    command = f"single-machine a.csv {SINGLE} --rule given --interval 0.3 --json"
    assert solved(run(command, a="job,duration\nA,0.1\nB,0.2"))["plan"]["pm_after"] == []
    assert solved(run(command, a="job,duration\nA,7\nB,0.2"))["plan"]["pm_after"] == ["A"]
    assert (
        solved(run(f"single-machine a.csv {SINGLE} --json", a="job,duration\nA,7"))["status"]
        == "optimal"
    )


def test_a_component_that_does_not_wear_is_left_alone_and_the_rest_are_planned(run):
    jobs = "job,duration\nA,60\nB,60"
    parts = PARTS + "fuse,1,50,10,200\nbelt,2,100,10,200"
    text = run(f"opportunistic a.csv b.csv {STOPS} --tail guarded", a=parts, b=jobs).stdout
    assert "after job A, for belt." in text and "PM never pays for fuse" in text
    done = run(
        f"window a.csv {WINDOW} --json",
        a=GEARS + "fuse,0.8,90,1,1,1,1,1,\nbelt,3,90,9,9,1,1,1,Fuse",
    )
    fuse, belt = solved(done)["plan"]["policy"]["intervals"]
    assert fuse is None and belt > 0


def test_a_plan_that_uses_the_loophole_of_the_tail_says_so(run):
    done = run(
        f"opportunistic a.csv b.csv {STOPS}",
        a=PARTS + "belt,2,100,10,200",
        b="job,duration\nA,60\nB,60",
    )
    caveat, decision, *_ = done.stdout.split("\n\n")
    assert caveat.startswith("Take care") and decision.startswith("Do no PM")
    guarded = solved(run(f"opportunistic a.csv b.csv {STOPS} --tail guarded --json"))
    assert f"after job A (belt), at an expected cost of {guarded['objective']:.2f}" in caveat
    problem = io.opportunistic.read(
        "a.csv", "b.csv", downtime_cost=10, pm_duration=2, tail="guarded"
    )
    assert f"it costs {opportunistic.evaluate(problem, {}).objective:.2f}." in caveat


@pytest.mark.parametrize(
    ("command", "tables", "message"),
    [
        (
            "lot-sizing a.csv b.csv --capacity 9",
            (ITEMS, "period,A\nMay,5\nJune,20"),
            "period June: ",
        ),
        ("lot-sizing a.csv b.csv --capacity 9", (ITEMS, "period,A\n1,5\n2,20"), "short by 7"),
        (
            "lot-sizing a.csv b.csv --capacity 9",
            (ITEMS, "period,A\n1,5\n3,2"),
            "row 3: period 3 follows",
        ),
        ("lot-sizing a.csv b.csv --capacity 9", (ITEMS, "period,A,B\n1,5,1"), "'B' holds numbers"),
        ("lot-sizing a.csv b.csv --capacity 9", (ITEMS, "period,AA\n1,5"), "Did you mean 'A'?"),
        ("lot-sizing a.csv b.csv --capacity nan", (ITEMS, "period,A\n1,5"), "--capacity is nan"),
        ("lot-sizing a.csv b.csv --capacity 9 --shape 2", (ITEMS, ""), "--scale must be given"),
        ("lot-sizing a.csv b.csv --capacity 9 --cycle 2", (ITEMS, "period,A\n1,5"), "--cycle is 2"),
        (
            "lot-sizing a.csv b.csv --capacity 9 --time-limit 0",
            (ITEMS, "period,A\n1,5"),
            "--time-limit",
        ),
        ("flowshop a.csv", ("job,M\nJ,4",), "use --objective makespan"),
        (
            "flowshop a.csv --objective makespan",
            ("job,M1,M2\nJ,4,",),
            "row 2: column 'M2' is blank",
        ),
        (
            "flowshop a.csv --objective makespan",
            ("job,M1,M2\nJ,4,nan",),
            "row 2: column 'M2' is 'nan'",
        ),
        ("flowshop a.csv --objective makespan --sequence K", ("job,M\nJ,4",), "'K'"),
        (
            "flowshop a.csv --machines b.csv --objective makespan",
            ("job,M\nJ,4", MACHINES + "M,2,9,70,1,1,1,1"),
            "b.csv, row 2: threshold is 70, but must lie between 0 and 1 (did you mean 0.7?)",
        ),
        (
            "flowshop a.csv --machines b.csv --objective makespan",
            ("job,M\nJ,4", MACHINES + "M,2,0.5,0.9,1,1,1,1"),
            "b.csv, row 2: machine 'M'",
        ),
        (
            f"single-machine a.csv {SINGLE}",
            ("job,duration\nA,1\nB,9000",),
            "row 3: job 'B' can practically",
        ),
        (f"window a.csv {WINDOW}", (GEARS + "belt,2,9,1,1,1,1,1,blet",), "row 2: after is 'blet'"),
        (
            f"window a.csv {WINDOW}",
            (GEARS + "A,2,9,1,1,1,1,1,B\nB,2,9,1,1,1,1,1,A",),
            "a.csv, row ",
        ),
        ("fit a.csv", ("time\n400+\n650+\n900+\n1000",), "a.csv: "),
        ("fit a.csv", ("time,event\n4,censored\n6,0",), "no failure"),
        ("fit a.csv", ("time\n4\n-6",), "row 3: time is -6"),
        ("fit a.csv", ("time\n4\n0\n9",), "time 0"),
        ("fit a.csv", ("time,entry\n4,0\n6,7",), "row 3: entry is 7, which is after its time of 6"),
        ("fit a.csv", ("time,censored\n4,0\n6,1",), "tell failures from survivors"),
        ("fit a.csv", ("time,evnt\n4,0\n6,1",), "Did you mean event?"),
        ("fit a.csv", ("time,component\n4,A\n6,A\n9+,B",), "add --skip-unfit"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(run, command, tables, message):
    done = run(f"{command} --out answer", **dict(zip("ab", tables, strict=False)))
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr
    assert not Path("answer").exists()


def test_fit_reads_censoring_counts_and_entry_by_component(run):
    late = zip((12, 20, 28, 35, "40+", "40+"), (0, 10, 15, 30, 20, 35), strict=True)
    rows = [f"007,{time},1,{entry}" for time, entry in late]
    rows += [f"NA,{time},1," for time in (2, 3, 5, 7)] + ["NA,8+,200,"]
    table = "\n".join(["component,time,count,entry", *rows])
    fits = solved(run("fit a.csv --json", a=table))["fits"]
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


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "header", "row"),
    [
        ("lot-sizing a.csv b.csv --capacity 90", "item,setup_cost,holding_cost\n", "{},9,1\n"),
        (f"opportunistic a.csv c.csv {STOPS} --tail guarded", PARTS, "{},2,20,1,200\n"),
        ("flowshop a.csv --objective makespan", "job,$m_$\n", "{},3\n"),
        (f"single-machine a.csv {SINGLE}", "job,duration\n", "{},30\n"),
        (f"window a.csv {WINDOW}", GEARS, "{},3,90,9,9,1,1,1,\n"),
        ("fit a.csv", "component,time\n", "{0},3\n{0},5\n"),
    ],
)
def test_names_stay_text_everywhere(run, command, header, row):
    demand = f"period,{','.join(NAMES)}\n$p_$,1,1,1,1,1"
    table = header + "".join(map(row.format, NAMES))
    done = run(f"{command} --out answer", a=table, b=demand, c="job,duration\n$j_$,30\n=2,30")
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
    assert run(f"{command} --force").returncode == 0 and len(list(Path("answer").iterdir())) == 6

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
