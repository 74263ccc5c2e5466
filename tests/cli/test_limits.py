"""Every stage heeds the time limit and Ctrl-C, and few runs prove no saving."""

import json
import re
from dataclasses import replace

import pytest

from prodmaint import ProdmaintError, flowshop, io, papers, singlemachine, timewindow
from prodmaint._base.models import PACKAGES
from prodmaint._engine.deadline import limited
from prodmaint.lifetimes import Weibull

MANY = 5_000_000
CLAIM = re.compile(r"saves|\bgains|is worse by|is better by|higher|lower")
ENDLESS = (
    "single-machine jobs.csv --shape 4 --scale 550 --pm-duration 10 --pm-cost 10 "
    "--repair-duration 30 --repair-cost 100 --lateness-cost 20 --simulate"
)
# With a choice in place of a search, most looks at the clock are the simulation's.
CHOICES = {
    "window": "--window 0",
    "single-machine": "--interval 390 --method lpt",
    "flowshop": "--sequence " + ",".join(job.name for job in papers.chen2015.example().jobs),
    "lot-sizing": "--cycle 2",
    "opportunistic": "--method advance",
}


@pytest.fixture
def example(run):
    return lambda command: run(f"example {command} .").stdout.strip().removeprefix("prodmaint ")


def runs_done(done):
    return int(re.search(rf"after (\d+) of {MANY} runs", done.stderr)[1])


@pytest.mark.parametrize("command", PACKAGES)
def test_the_time_limit_ends_a_simulation(run, example, clock, command):
    line = f"{example(command)} {CHOICES[command]} --simulate --json"
    assert run(f"{line} --runs 2 --time-limit {clock.limit(1000)}").stderr == ""
    limit = clock.limit(clock.looks + 4)
    done = run(f"{line} --runs {MANY} --time-limit {limit}")
    assert done.returncode == 0 and "stopped by the time limit" in done.stderr
    assert json.loads(done.stdout)["simulation"]["runs"] == runs_done(done) < MANY


@pytest.mark.parametrize("look", [1, 3, 5, 8, 30])
def test_ctrl_c_at_any_point_gives_an_answer_or_a_line(run, example, clock, look):
    line = f"{example('window')} --window 1200 --simulate --runs {MANY}"
    line += f" --time-limit {clock.limit(10**6)}"
    clock.ctrl_c_at = look
    done = run(line)
    assert clock.looks < look + 50
    if look == 1:  # The tables are not read yet.
        assert (done.returncode, done.stderr) == (130, "Stopped by Ctrl-C.\n")
    else:
        assert done.returncode == 0 and "The expected cost is" in done.stdout
        assert "stopped by Ctrl-C" in done.stderr


@pytest.mark.slow
def test_ctrl_c_between_the_stages_does_not_cost_the_answer(run, example, clock):
    line = f"{example('window')} --window 0 --simulate --runs 50"
    assert run(line).returncode == 0
    for look in range(2, clock.looks + 1):
        clock.ctrl_c_at = clock.looks + look
        assert "The expected cost is" in run(line).stdout


def test_a_window_plan_is_valued_within_the_limit_on_the_first_of_its_runs(clock):
    problem = papers.zhou2015.example()
    table = io.timewindow.answer(problem, *[timewindow.evaluate(problem, 1200, runs=2)] * 2)
    plan = table.tables["plan"]
    cut = io.read_plan(plan, problem, runs=MANY, time_limit=clock.limit(1))
    assert 2 <= cut.plan.runs < MANY
    assert cut.objective == io.read_plan(plan, problem, runs=cut.plan.runs).objective


def test_a_rival_that_is_cut_short_is_compared_on_the_runs_that_both_have(clock):
    problem = papers.zhou2015.example()
    ours, best = (timewindow.evaluate(problem, window, runs=2) for window in (0, 1200))
    answer, texts = io.compare(problem, ours, best), []
    for looks in range(8, 12):
        with limited(clock.limit(looks)):
            texts.append(io.with_simulation(answer, problem, ours, best, runs=MANY).text())
    assert all("Yours differs from it by" in text for text in texts)
    assert any("in the first" in text for text in texts)


def test_a_policy_with_an_exact_cost_gets_it_under_any_limit(clock):
    problem = replace(papers.zhou2015.example(), horizon=1e6)
    result = timewindow.solve(problem, time_limit=clock.limit(0.5))
    assert (result.objective, result.std_error) == (timewindow.evaluate(problem, 0).objective, None)
    assert not CLAIM.search(io.timewindow.answer(problem, result, time_limit=1e-9).summary[3])


@pytest.mark.parametrize("runs", [2, 10])
def test_a_few_runs_show_no_saving_of_a_plan_against_itself(runs):
    problem = papers.zhou2015.example()
    exact, claims, covered = timewindow.evaluate(problem, 0), 0, 0
    for seed in range(20):
        drawn = timewindow.evaluate(problem, 0, method="simulate", runs=runs, seed=seed)
        own = io.timewindow.answer(problem, drawn, exact, allowance=exact).summary
        other = io.timewindow.answer(problem, exact, drawn, allowance=drawn).summary
        said = *own, *other, *io.compare(problem, drawn, exact).summary[:4]
        claims += bool(CLAIM.search(" ".join(said)))
        low, high = re.search(r"95 % interval of (\S+) to (\S+)\)", own[2]).groups()
        covered += float(low) < exact.objective < float(high)
    assert claims == 0 and covered >= 17


def test_a_plain_saving_is_claimed_from_a_few_runs_too():
    problem = replace(papers.zhou2015.example(), horizon=1e6)
    result = timewindow.evaluate(problem, 1200, runs=10)
    assert "this plan saves" in io.timewindow.answer(problem, result, allowance=result).summary[3]


def test_two_runs_do_not_tell_two_plans_apart(run, example):
    line = example("opportunistic")
    done = run(f"{line} --plan mine.csv --simulate --runs 2", mine="after_job,maintain\n2,1\n")
    assert "too few to tell your plan from the best" in done.stdout


def test_endless_restarts_are_refused_before_the_search(run, clock):
    done = run(ENDLESS, jobs="job,duration\nA,1050\nB,1040\nC,1030\n")
    assert (done.returncode, done.stdout, clock.looks) == (2, "", 1)
    # A new machine outlasts job A once in exp((1050 / 550) ** 4) = 587,313 attempts.
    assert "job 'A'" in done.stderr and "about 587312 times" in done.stderr


def test_the_library_refuses_them_too_and_takes_the_runs_that_it_offers(clock):
    jobs = [singlemachine.Job("long", 1050)]
    problem = replace(papers.hoyningen2015.example(), jobs=jobs, lifetime=Weibull(4, 550))
    result = singlemachine.simple_policy(problem)
    with pytest.raises(ProdmaintError, match=r"job 'long'.*at most 1702 runs"):
        singlemachine.simulate(problem, result, runs=1703)
    with limited(clock.limit(1)):
        assert singlemachine.simulate(problem, result, runs=1702, threads=1).runs == 2


def test_a_line_with_too_many_cycles_is_refused(monkeypatch):
    monkeypatch.setattr("prodmaint.flowshop._shop._MOST_IN_A_LINE", 150)
    machines = [
        flowshop.Machine(name, Weibull(2, 9), threshold=0.5, cycles_per_life=1) for name in "AB"
    ]
    problem = flowshop.Problem([flowshop.Job("J", [700, 700])], machines, objective="makespan")
    with pytest.raises(ProdmaintError, match=r"machine 'B'.*150 cycles"):
        flowshop.simple_policy(problem)
