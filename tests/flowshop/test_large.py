"""The beam and the annealing, on shops that are small enough to enumerate."""

import math
from dataclasses import replace

import numba
import numpy as np
import pytest

from benchmarks import flowshop_annealing
from prodmaint._engine.deadline import Deadline
from prodmaint._engine.threads import Pair
from prodmaint.flowshop import Machine, _stages, evaluate, solve
from prodmaint.flowshop._annealing import chains, kernels
from prodmaint.flowshop._beam import guides
from prodmaint.flowshop._beam.search import Beam
from prodmaint.flowshop._shared.budget import Budget
from prodmaint.flowshop._shared.costs import costs
from prodmaint.flowshop._shared.search import Search
from prodmaint.flowshop._shop import build
from prodmaint.papers.chen2015 import random_shop
from tests.flowshop import plain
from tests.flowshop.test_solve import enumerated

OBJECTIVES = ["profit", "makespan"]


def aged_shop(seed, jobs, objective="profit"):
    problem, random = plain.awkward_shop(seed, jobs, objective), np.random.default_rng(seed)
    machines = [replace(m, age=random.choice([0, 0, 2.5, 14])) for m in problem.machines]
    return replace(problem, machines=machines)


def untied_shop(seed, jobs, objective="profit"):
    """No stop falls at a job's very end, where the beam's times are too late."""
    return replace(plain.awkward_shop(seed, jobs, objective), floor_cycles=False)


def begun(problem):
    search = Search(build(problem), 0, Deadline(None))
    search.value(search.order[None])
    return search


def steps(count):
    return Budget(Deadline(None), count)


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(_stages, "_MOST_STEPS", 2e7)


@pytest.mark.parametrize("seed", range(25))
def test_a_beam_that_drops_nothing_finds_the_least_makespan(seed):
    search = begun(untied_shop(seed, 6, "makespan"))
    with Pair() as pair:
        Beam(search, pair).run(guides.for_makespan(6, 0.15), steps(1e6))
    assert search.cost == pytest.approx(enumerated(search.model)[0])


@pytest.mark.parametrize("seed", range(25))
def test_a_beam_that_drops_nothing_finds_the_least_tardiness(seed):
    """With more jobs it would drop all but one of the beginnings with the same jobs and end."""
    search = begun(untied_shop(seed, 3))
    with Pair() as pair:
        beam = Beam(search, pair)
        outlook = guides.Outlook(search.shop, search.order, chains.completion_times(search))
        found = beam.run(outlook.guide(beam, 0, 1), steps(1e6))
    assert found == pytest.approx(enumerated(search.model)[0])


@pytest.mark.parametrize("seed", range(25))
def test_the_annealing_finds_the_least_tardiness(seed):
    search = begun(aged_shop(seed, 7))
    with Pair() as pair:
        chains.anneal(search, pair, steps(1e6), (1, 0.3))
    assert search.cost == pytest.approx(enumerated(search.model)[0])


@pytest.mark.parametrize("seed", range(12))
def test_a_chain_keeps_the_cost_that_the_plain_simulator_gives(seed):
    problem = aged_shop(seed, 20)
    if seed % 3 == 0:
        problem = replace(problem, machines=[Machine(m.name) for m in problem.machines])
    search = begun(problem)
    chain = chains._Chain(search.shop, search.order, search.rng)
    chain.run(5.0, 50_000)
    for order, cost in (
        (chain.now.order, kernels.restart(search.shop, chain.now)),
        (chain.best, chain.least),
    ):
        profit, *_ = plain.simulate(problem, [problem.jobs[job].name for job in order])
        assert search.model.objective(cost) == pytest.approx(float(profit))


@pytest.mark.parametrize("seed", range(12))
def test_a_cold_chain_makes_no_move_that_loses(seed):
    """The lanes and the tails value a move. Whole sequences are valued by other code."""
    search = begun(aged_shop(seed, 50))
    chain = chains._Chain(search.shop, search.rng.permutation(50), search.rng)
    found = []
    for _ in range(400):
        chain.run(0.0, chains._batch_steps(search.shop))
        found += search.value(chain.now.order[None]).tolist()
    assert found[-1] < found[0]
    assert np.diff(found).max() <= 1e-9 * found[0]


@pytest.mark.parametrize("seed", range(12))
def test_the_tangent_drops_no_move_that_gains(seed):
    search = begun(aged_shop(seed, jobs := 12 + 25 * (seed % 2)))
    chain = chains._Chain(search.shop, search.order, search.rng)
    for _ in range(10):
        chain.run(0.0, 1_000_000)
    order, neighbours = chain.now.order.tolist(), []
    for a, b in np.ndindex(jobs, jobs):
        neighbours.append(moved := order.copy())
        moved.insert(b, moved.pop(a))
    found = np.empty(len(neighbours))
    costs(search.shop, np.array(neighbours), found)
    assert found.min() == pytest.approx(chain.least)


@pytest.mark.slow
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("jobs", [30, 90])
def test_a_seed_repeats_its_result_on_any_number_of_threads(objective, jobs, brief, monkeypatch):
    problem, results = replace(random_shop(jobs, 12), objective=objective), []
    for threads in (1, 2, 8):
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", threads)
        results.append(solve(problem, seed=3))
    assert results[0] == results[1] == results[2]
    assert results[0].objective == evaluate(problem, results[0].plan.sequence).objective


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize(("time", "money"), [(2.0**-40, 2.0**60), (2.0**40, 2.0**-60)])
def test_the_units_do_not_change_the_sequence(objective, time, money, brief):
    usual = random_shop(40, 6)
    usual = replace(usual, machines=[Machine(m.name) for m in usual.machines], objective=objective)
    jobs = [
        replace(
            job,
            times=time * np.array(job.times),
            due=time * job.due,
            tardiness_cost=money * job.tardiness_cost,
        )
        for job in usual.jobs
    ]
    assert solve(replace(usual, jobs=jobs)).plan.sequence == solve(usual).plan.sequence


@pytest.mark.slow
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize(
    "change",
    [
        lambda j, job: {"times": [0] * 4},
        lambda j, job: {"times": [7] * 4, "due": 100},
        lambda j, job: {"tardiness_cost": 0},
        lambda j, job: {"tardiness_cost": 1e15 if j == 3 else 1e-3},
        lambda j, job: {"due": [-1e12, 1e12, job.due][j % 3]},
        lambda j, job: {"times": [1e5 if j == 5 else 1e-4 * time for time in job.times]},
    ],
)
def test_a_lopsided_shop_gets_a_plan_no_worse_than_its_order_of_urgency(objective, change, brief):
    problem = random_shop(25, 4)
    jobs = [replace(job, **change(j, job)) for j, job in enumerate(problem.jobs)]
    machines = [Machine(m.name) for m in problem.machines]
    problem = replace(problem, jobs=jobs, machines=machines, objective=objective)
    result = solve(problem)
    cost = result.objective if objective == "makespan" else -result.breakdown["tardiness"]
    assert math.isfinite(cost) and cost <= begun(problem).cost * (1 + 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("look", [3, 30, 150, 400])
def test_ctrl_c_in_any_stage_returns_a_whole_plan(clock, objective, look):
    problem = replace(random_shop(45, 10), objective=objective)
    clock.ctrl_c_at = look
    result = solve(problem)
    assert clock.looks >= look
    assert result.objective == evaluate(problem, result.plan.sequence).objective


@pytest.mark.slow
def test_the_benchmarks_peer_keeps_its_cost_right_and_finds_a_small_optimum():
    shop = random_shop(8, 4)
    jobs = [replace(job, tardiness_cost=1) for job in shop.jobs]
    shop = replace(shop, jobs=jobs, machines=[Machine(m.name) for m in shop.machines])
    times, due = np.array([job.times for job in jobs], int), np.array([j.due for j in jobs], int)
    order, best, draws = np.arange(8), np.arange(8), np.random.default_rng(0).random((20_000, 5))
    least = flowshop_annealing._moves(times, due, order, best, 2**62, draws, 24.0)
    assert least == flowshop_annealing.tardiness(shop, [jobs[job].name for job in best])
    assert least == -solve(shop).breakdown["tardiness"]
