"""``--simulate``, ``--due`` and ``--service``, as a planner would use them."""

import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from prodmaint import io
from prodmaint._base.models import MODELS
from prodmaint.simulation import Block
from tests.common import cases, models_with

KEYS = {"runs", "seed", "mean", "std_error", "p05", "p50", "p95", "failures"}
PRESS = "single-machine jobs.csv --pm-duration 1 --pm-cost 5 --repair-duration 2 --repair-cost 40"
PRESS += " --lateness-cost 1"
JOBS = "job,duration\nA,30\nB,45\nC,20\n"
SHOP = "job,saw,due,unit_cost,unit_value,tardiness_cost\nA,200,5000,0,1,1\n"
SAW = "machine,shape,scale,threshold,pm_duration,pm_cost,replacement_duration,replacement_cost"


@pytest.fixture
def example(run):
    def command(model):
        line = run(f"example {MODELS[model].command} tables").stdout
        return line.removeprefix("prodmaint ").strip()

    return command


def printed(done):
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("model", MODELS)
def test_it_adds_one_key_whose_mean_is_the_objective(run, example, model):
    line = f"{example(model)} {cases(model).quick_flags} --runs 2000 --seed 4 --json"
    plain, whole = printed(run(line)), printed(run(f"{line} --simulate"))
    found = whole.pop("simulation")
    assert whole == plain and found.keys() == KEYS | set(cases(model).chances)
    assert (found["runs"], found["seed"]) == (2000, 4)
    assert found["p05"] <= found["p50"] <= found["p95"]
    assert abs(found["mean"] - plain["objective"]) <= 4 * found["std_error"]


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_a_saved_answer_has_the_spread_and_opens_whole(run, example, model):
    line = f"{example(model)} --runs 500 --simulate"
    done = run(f"{line} {cases(model).quick_flags} --out ours")
    assert "In 500 runs against drawn failures" in done.stdout
    assert Path("ours/report.html").read_text().count("<img") == 1  # Beside the chart.
    saved = json.loads(Path("ours/result.json").read_text())
    spread = pd.read_excel("ours/plan.xlsx", "spread", index_col="measure")["this_plan"]
    assert spread["percentile 95"] == pytest.approx(saved["simulation"]["p95"])
    assert saved == json.loads(io.result_json(io.read_result("ours/result.json")))

    again = printed(run(f"{line} --plan ours/plan.csv --json"))["simulation"]
    file_holds_the_plan = cases(model).value_as_written is None
    assert (again == pytest.approx(saved["simulation"])) == file_holds_the_plan


def test_a_given_plan_is_set_against_the_best_on_the_same_failures(run):
    tables = {"jobs": JOBS, "plan": "job,then\nA,\nB,\nC,\n"}
    line = f"{PRESS} --shape 3 --scale 70"
    exact = [
        printed(run(f"{line} {more} --json", **tables))["objective"]
        for more in ("--plan plan.csv", "")
    ]
    words = run(f"{line} --plan plan.csv --simulate").stdout.partition("Yours differs from it by ")[
        2
    ]
    low, high = map(float, words.partition("(")[2].partition(")")[0].split(" to "))
    assert 0 < low < exact[0] - exact[1] < high < 1.2 * low


def test_a_due_date_changes_the_chance_and_no_cost(run):
    line = f"{PRESS} --shape 1 --scale 100 --simulate --json"
    tight, loose = (printed(run(f"{line} --due {due}", jobs=JOBS)) for due in (95, 9999))
    assert tight["simulation"].pop("late_chance") == pytest.approx(1 - math.exp(-0.95), abs=0.02)
    assert loose["simulation"].pop("late_chance") == 0 and tight == loose


@pytest.mark.parametrize(
    ("flags", "code", "words"),
    [
        ("--due 5", 0, "Warning: --due has no effect without --simulate."),
        ("--simulate --due nan", 2, "Error: --due is nan, but must be"),
        ("--simulate --runs 1", 2, "Error: --runs is 1, but must be a whole number from 2"),
        ("--simulate --runs 6000000", 2, "from 2 to 5000000"),
    ],
)
def test_a_flag_that_cannot_work_is_named(run, flags, code, words):
    done = run(f"{PRESS} --shape 1 --scale 100 {flags}", jobs=JOBS)
    assert done.returncode == code and words in done.stderr


@pytest.mark.slow
def test_the_suggested_service_level_says_what_it_costs_and_gives(run, example):
    line = example("lotsizing")
    assert "add --service 0.95" in run(f"{line} --simulate").stdout
    words = run(f"{line} --service 0.95 --out safe").stdout
    assert "cost is 664.77" in words and "without a service level, the cost is 643.34" in words
    assert "proved best at this service level" in words
    assert io.read_result("safe/result.json").plan.service == 0.95
    run(f"{line} --out usual")
    refused = run(f"{line} --service 0.95 --plan usual/plan.csv").stderr
    assert "plan.csv, row 2: The lots take" in refused and "service level of 0.95" in refused
    assert "did you mean 0.95?" in run(f"{line} --service 95").stderr
    bare = "lot-sizing tables/items.csv tables/demand.csv --capacity 15"
    assert "must come with a lifetime" in run(f"{bare} --service 0.9").stderr
    assert "nothing fails" in run(f"{bare} --simulate").stdout


def test_repairs_act_in_the_simulation_alone_and_in_the_unit_of_their_title(run):
    line = "flowshop jobs.csv --machines saw.csv --objective makespan --time-unit hours"
    saw = f"{SAW},Repair duration (min),repair_cost\nsaw,1,50,0.5,1,1,1,1,90,7\n"
    found = printed(run(f"{line} --simulate --json", jobs=SHOP, saw=saw))
    assert found["objective"] == 200
    assert found["simulation"]["mean"] == pytest.approx(200 + 1.5 * 4, abs=0.1)
    assert "count only in the runs of --simulate" in run(line).stdout
    assert "repair_duration or" in run(line, saw=saw.replace("Repair duration", "MTTR")).stderr
    wrong = run(line, saw=saw.replace(",90,", ",-2,")).stderr
    assert "saw.csv, row 2: repair_duration is -2" in wrong


def test_dear_repairs_call_for_a_higher_threshold(run):
    def words(repair_cost):
        saw = f"{SAW},repair_cost\nsaw,3,60,0.5,0,10,0,10,{repair_cost}\n"
        return run(
            "flowshop jobs.csv --machines saw.csv --simulate --runs 3000", jobs=SHOP, saw=saw
        ).stdout

    cheap, dear = (float(words(n).partition("all machines, ")[2].split()[0]) for n in (1, 200))
    assert cheap < 0.2 and dear > 0.9 and "beats yours" in words(200)


@pytest.mark.slow
@pytest.mark.parametrize("model", models_with("command_with_fit"))
def test_few_records_widen_the_spread_and_many_do_not(run, run_case, model):
    def fitted(failures):
        ages = 60 * (-np.log((np.arange(failures) + 0.5) / failures)) ** (1 / 2.5)
        pd.DataFrame({"component": "saw", "time": ages}).to_csv("records.csv", index=False)
        run("fit records.csv --out fitted --force")
        return cases(model).command_with_fit(pd.read_csv("fitted/fits.csv"))

    def simulation(command):
        return printed(run_case(command, "--simulate --runs 4000 --json"))["simulation"]

    few = simulation(fitted(5))
    many = simulation(command := fitted(2000))
    assert many["uncertainty_share"] < 0.03 < few["uncertainty_share"]
    assert few["std_error"] > few["certain"]["std_error"]
    assert "With the fit taken as certain" in run_case(command, "--simulate").stdout


def test_a_mean_that_a_few_runs_decide_is_called_so(run):
    def words(scale):
        line = f"{PRESS.replace('-cost 40', '-cost 1e5')} --shape 1 --scale {scale} --simulate"
        return run(line, jobs=JOBS).stdout

    assert "weigh heavily on the mean" in words(20_000) and "weigh" not in words(100)


def test_ctrl_c_in_the_simulation_does_not_cost_the_plan(run, example, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Block, "uniforms", interrupted)
    done = run(f"{example('opportunistic')} --simulate")
    assert done.returncode == 0 and "proved best" in done.stdout
    assert "The simulation was stopped" in done.stderr


def test_negative_runs_are_refused_even_without_simulate(cli, tmp_path):
    words = cli("example", "opportunistic", tmp_path).stdout.split()[1:]
    done = cli(*words, "--runs", -1)
    assert done.returncode == 2 and "--runs is -1" in done.stderr
