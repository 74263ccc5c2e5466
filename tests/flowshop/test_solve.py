import itertools
import json
from dataclasses import asdict, replace

import numpy as np
import pytest

from benchmarks import flowshop_taillard as taillard
from benchmarks import public
from prodmaint import flowshop
from prodmaint._engine.deadline import Deadline
from prodmaint.flowshop import (
    GA,
    ICSA,
    Job,
    Machine,
    Problem,
    _iterated_greedy,
    evaluate,
    solve,
)
from prodmaint.flowshop._branch_and_bound import tree
from prodmaint.flowshop._evolution import algorithms
from prodmaint.flowshop._shared.costs import costs
from prodmaint.flowshop._shared.search import Search
from prodmaint.flowshop._shop import build
from prodmaint.papers.chen2015 import random_shop
from tests.flowshop.plain import all_orders, awkward_shop

METHODS = ["auto", "exact", "greedy", "icsa", "ga"]
HEURISTICS = ["greedy", "icsa", "ga"]


def enumerated(model):
    orders = all_orders(len(model.problem.jobs))
    found = np.empty(len(orders))
    costs(model.shop, orders, found)
    return found.min(), orders[found < found.min() + 1e-7]


def shops(objective):
    yield from (awkward_shop(seed, 6, objective) for seed in range(60))
    for seed in range(12):
        yield replace(random_shop(8, 4, seed, tightness=seed / 15), objective=objective)


@pytest.mark.parametrize("objective", ["profit", "makespan"])
def test_the_exact_method_finds_the_optimum_and_every_tie_that_enumeration_does(objective):
    for problem in shops(objective):
        model = build(problem)
        least, ties = enumerated(model)
        result = solve(problem, method="exact")
        assert (result.status, result.bound) == ("optimal", result.objective)
        assert result.objective == pytest.approx(model.objective(least))
        assert tree.root_bound(model.shop) <= least + 1e-7
        names = [tuple(problem.jobs[job].name for job in tie) for tie in ties]
        assert sorted(flowshop.optimal_sequences(problem)) == sorted(names)


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["profit", "makespan"])
@pytest.mark.parametrize("memory", [2**20, 300])
def test_branching_needs_neither_a_good_start_nor_room(objective, memory, monkeypatch):
    monkeypatch.setattr(tree, "_MEMORY_BYTES", memory)
    for problem in shops(objective):
        search = Search(build(problem), 0, Deadline(None))
        tree.prove(search, Deadline(None))
        assert search.proved
        assert search.cost == pytest.approx(enumerated(search.model)[0])


def test_ties_come_one_at_a_time_when_there_are_too_many_to_hold():
    ties = flowshop.optimal_sequences(random_shop(25, 3, tightness=-5))
    assert len(set(itertools.islice(ties, 50))) == 50


def test_two_machines_without_pm_get_johnsons_makespan():
    times = np.random.default_rng(1).integers(1, 99, (12, 2))
    jobs = [Job(f"J{j}", row) for j, row in enumerate(times)]
    problem = Problem(jobs, [Machine("A"), Machine("B")], objective="makespan")
    johnson = sorted(
        jobs, key=lambda job: (1 if job.times[0] >= job.times[1] else -1) / min(job.times)
    )
    assert solve(problem).objective == evaluate(problem, [job.name for job in johnson]).objective


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("times", [[[5]], [[0, 0]], [[0, 3], [0, 0]], [[1, 2], [2, 1], [0, 400]]])
def test_the_smallest_shops_solve(method, times):
    jobs = [Job(f"J{j}", row, due=1, tardiness_cost=1) for j, row in enumerate(times)]
    problem = Problem(jobs, random_shop(1, len(times[0])).machines)
    orders = itertools.permutations(job.name for job in jobs)
    result = solve(problem, method=method, iterations=5)
    assert result.objective == max(evaluate(problem, order).objective for order in orders)
    json.dumps(asdict(result), allow_nan=False)
    assert "np." not in repr(result)


def test_auto_proves_a_small_shop_and_says_when_it_has_not_proved_a_large_one():
    small, large = solve(random_shop(11, 5)), solve(random_shop(40, 5), iterations=3)
    assert (small.method, small.status, small.gap) == ("exact", "optimal", 0)
    assert (large.method, large.status) == ("greedy", "feasible")
    assert large.bound > large.objective


def test_auto_falls_back_on_searching_when_the_proof_is_out_of_reach(clock):
    result = solve(random_shop(20, 10), time_limit=clock.limit(60))
    assert result.method != "exact" and result.status == "feasible"


def test_greedy_is_proved_and_stops_when_it_meets_the_bound():
    result = solve(random_shop(40, 5, tightness=-2), method="greedy")
    assert (result.status, result.plan.convergence.iterations) == ("optimal", 0)


@pytest.mark.parametrize(("steps", "finishes"), [(30_000, True), (1_000, False)])
def test_greedy_without_limits_inserts_each_job_once_if_it_can_afford_to(
    steps, finishes, monkeypatch
):
    # With so few steps, 100 jobs are as large a shop as thousands usually are.
    monkeypatch.setattr(_iterated_greedy, "_USUAL_STEPS", steps)
    monkeypatch.setattr(_iterated_greedy, "_SLICE", 1)
    course = solve(random_shop(100, 5), method="greedy").plan.convergence
    assert course.iterations == 0
    assert (course.evaluations > 100 * 101 / 2) == finishes


@pytest.mark.parametrize("method", ["icsa", "ga"])
def test_the_papers_searches_without_limits_end_early_in_a_large_shop(method, monkeypatch):
    monkeypatch.setattr(algorithms, "_USUAL_OPERATIONS", 1000 * 10 * 3)
    problem = random_shop(10, 3)
    assert 1000 <= solve(problem, method=method).plan.convergence.evaluations < 1300
    assert solve(problem, method=method, iterations=150).plan.convergence.iterations == 150


def test_greedy_finds_the_best_makespan_of_ta001():
    assert solve(taillard.instance(1), method="greedy", iterations=500).objective == 1278


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_heuristic_repeats_with_its_seed_and_records_its_course(method):
    problem = random_shop(25, 5)
    first, again, other = (solve(problem, method=method, seed=s, iterations=20) for s in (1, 1, 2))
    assert first == again
    assert first.plan.convergence != other.plan.convergence
    course = first.plan.convergence
    profits = [step.objective for step in course.improvements]
    assert (course.iterations, first.seed, first.method) == (20, 1, method)
    assert len(profits) > 1
    assert profits == sorted(set(profits))
    assert profits[-1] == first.objective == evaluate(problem, first.plan.sequence).objective


@pytest.mark.parametrize("operator", ["recombination", "exchange", "shift", "inversion"])
def test_each_operator_of_icsa_improves_on_its_own(operator):
    idle = ICSA(newcomers=0, recombination=0, exchange=0, shift=0, inversion=0)
    without, alone = (
        solve(random_shop(15, 3), method=method, iterations=15)
        for method in (idle, replace(idle, **{operator: 0.5}))
    )
    assert len(without.plan.convergence.improvements) == 1
    assert alone.objective > without.objective


@pytest.mark.parametrize("method", ["icsa", "ga"])
def test_the_papers_searches_stop_at_150_iterations_or_at_the_limit_given(method):
    problem = random_shop(10, 3)
    full = solve(problem, method=method).plan.convergence
    assert full.iterations == 150
    assert 900 <= solve(problem, method=method, evaluations=900).plan.convergence.evaluations < 1300
    goal = full.improvements[-2]
    early = solve(problem, method=method, target=goal.objective).plan.convergence
    assert early.iterations == goal.iteration


def test_icsa_goes_on_when_eq_17_rounds_every_share_of_the_clones_to_zero():
    assert solve(random_shop(5, 2), method=ICSA(clones=2)).plan.convergence.iterations == 150


def test_a_ga_that_changes_nothing_still_ends():
    result = solve(random_shop(5, 2), method=GA(crossover=0, mutation=0), evaluations=60)
    assert result.plan.convergence.evaluations == 50


@pytest.mark.parametrize("method", METHODS)
def test_a_time_limit_returns_a_whole_plan_however_short_it_is(method):
    problem = random_shop(30 if method == "exact" else 400, 10)
    result = solve(problem, method=method, time_limit=1e-6)
    assert result.status == "feasible"
    assert result.objective == evaluate(problem, result.plan.sequence).objective


@pytest.mark.parametrize("method", ["exact", *HEURISTICS])
def test_ctrl_c_returns_the_best_plan_so_far(clock, method):
    problem = random_shop(30, 10)
    clock.ctrl_c_at = 200
    result = solve(problem, method=method, iterations=10**9)
    assert result.status == "feasible"
    assert result.objective > evaluate(problem, [job.name for job in problem.jobs]).objective


@pytest.mark.parametrize("number", taillard.BEST)
def test_each_best_known_makespan_lies_between_our_bound_and_a_short_search(number):
    result = solve(taillard.instance(number), method="greedy", iterations=5)
    assert result.bound <= taillard.BEST[number] <= result.objective < 1.06 * taillard.BEST[number]


def test_the_generator_gives_taillards_first_job():
    assert taillard.instance(1).jobs[0].times == (54, 79, 16, 66, 58)


@pytest.mark.parametrize("number", [*range(1, 11), 31, 51])
def test_the_generator_gives_taillards_published_instances(number):
    path = public.file(f"flowshop/ta{number:03}.csv")
    published = np.genfromtxt(path, delimiter=",", skip_header=1)[:, 1:]
    assert np.array_equal([job.times for job in taillard.instance(number).jobs], published)
