import itertools
import math

import numpy as np
import pytest

from prodmaint import singlemachine as sm
from prodmaint.lifetimes import Weibull
from prodmaint.papers.hoyningen2015 import instances
from tests.singlemachine.reference import any_move, drawn, expected_cost, make, next_job_or_pm

RULES = ("spt", "lpt", "ffd", "random", "given")
ALL = ("best", "sequence", *RULES)


@pytest.mark.parametrize("seed", range(15))
def test_best_is_the_optimum_over_all_policies(seed):
    problem = drawn(seed, jobs=5)
    result = sm.solve(problem)
    assert (result.status, result.plan.rule, result.gap) == ("optimal", "policy", 0)
    assert result.objective == pytest.approx(expected_cost(problem, any_move), abs=1e-7)


def test_the_optimum_counts_equal_jobs_correctly():
    problem = make([6, 6, 6, 2, 2, 2, 0, 3.5])
    without_zero = [6, 6, 6, 2, 2, 2, 3.5]
    assert sm.solve(problem).objective == pytest.approx(
        expected_cost(problem, any_move, without_zero)
    )


def test_solving_again_with_the_jobs_left_continues_the_best_policy():
    problem = make([9] * 6 + [2] * 7)
    plan = sm.solve(problem).plan
    done = plan.sequence.index(plan.pm_after[0]) + 1
    assert sm.solve(make(plan.durations[done:])).plan.durations == plan.durations[done:]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_sequence_finds_the_best_order_and_pms_of_a_few_jobs(seed):
    problem = drawn(seed, jobs=4)
    orders = itertools.permutations(job.duration for job in problem.jobs)
    least = min(expected_cost(problem, next_job_or_pm, order) for order in orders)
    assert sm.solve(problem, rule="sequence").objective == pytest.approx(least, abs=1e-7)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5])
@pytest.mark.parametrize("rule", RULES)
def test_no_sum_of_durations_is_a_better_interval(seed, rule):
    problem = drawn(seed, jobs=7)
    durations = [job.duration for job in problem.jobs]
    sums = [sum(jobs) for size in range(8) for jobs in itertools.combinations(durations, size)]
    result = sm.solve(problem, rule=rule)
    assert result.objective == pytest.approx(sm.curve(problem, sums, rule=rule).cost().min())
    assert result.objective == sm.evaluate(problem, result.plan.interval, rule=rule).objective


@pytest.mark.parametrize(
    ("scenario", "costs", "optimum"),
    [
        (1, {"spt": (360, 756.422), "lpt": (390, 747.492), "ffd": (390, 726.369)}, 684.571),
        (6, {"spt": (440, 3173.860), "lpt": (430, 3142.179), "ffd": (410, 3052.591)}, 3028.379),
    ],
)
def test_order_8_has_its_known_costs_at_the_shortest_best_interval(scenario, costs, optimum):
    problem = instances(8, scenario)[-1]
    for rule, expected in costs.items():
        result = sm.solve(problem, rule=rule)
        assert (result.plan.interval, result.objective) == pytest.approx(expected, abs=5e-4)
    assert sm.solve(problem).objective == pytest.approx(optimum, abs=5e-4)


def test_dropping_intervals_early_loses_nothing_against_trying_them_all():
    problems = instances(1, 2)[::13]
    chosen = sm.best_intervals(problems, rule="ffd", runs=5000)
    curve = sm.curve(problems[0], range(150, 451), rule="ffd", runs=2000, seed=9)
    for problem, interval in zip(problems, chosen, strict=True):
        costs, place = curve.cost(problem), int(interval) - 150
        assert 0 < costs.argmin() < 300
        assert costs[place] < costs.min() + 4 * curve.std_error(problem)[place]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_best_is_never_worse_than_a_rule_of_the_paper(seed):
    problem = drawn(3 * seed + 2, jobs=22)
    best = sm.solve(problem, runs=2000, seed=seed)
    assert best.status != "optimal"
    assert best == sm.solve(problem, runs=2000, seed=seed)
    for rule in RULES:
        assert best.objective <= sm.solve(problem, rule=rule, runs=2000, seed=seed).objective + 1e-9


def test_an_improved_sequence_is_worth_what_its_plan_says():
    problem = drawn(0, jobs=20)
    result = sm.solve(problem, rule="sequence")
    plan, before = result.plan, np.append(0, np.cumsum(result.plan.durations))

    def moves(left, age):
        position = len(plan.sequence) - len(left)
        restart = int(abs(before[position] - age - before).argmin())
        return ["PM" if age and plan.next_pm_after[restart] == plan.sequence[position - 1] else 0]

    assert result.objective == pytest.approx(expected_cost(problem, moves, plan.durations))


@pytest.mark.parametrize("rule", ALL)
@pytest.mark.parametrize("shape", [0.6, 1])
@pytest.mark.parametrize("jobs", [5, 18])
def test_a_machine_that_does_not_wear_gets_no_pm_even_for_free(rule, shape, jobs):
    problem = make(range(1, jobs + 1), Weibull(shape, 30), pm_cost=0, pm_duration=0)
    plan = sm.solve(problem, rule=rule, runs=100).plan
    assert (plan.interval, plan.pm_after, plan.pms) == (None, (), 0)


@pytest.mark.slow
@pytest.mark.parametrize("rule", ALL)
def test_pm_that_is_dearer_than_a_failure_is_left_out(rule):
    plan = sm.solve(make([1, 2] * 40, pm_cost=500), rule=rule).plan
    assert (plan.interval, plan.pm_after) == (None, ())


@pytest.mark.parametrize("rule", ALL)
def test_the_smallest_problems_solve(rule):
    assert sm.solve(make([5]), rule=rule).objective == pytest.approx(
        expected_cost(make([5]), any_move)
    )
    assert sm.solve(make([0, 0]), rule=rule).objective == 0
    free = dict.fromkeys(("pm_cost", "repair_cost", "lateness_cost"), 0)
    assert sm.solve(make([5, 6, 7], **free), rule=rule).plan.pm_after == ()


@pytest.fixture(scope="module")
def large():
    """A problem whose searches take minutes, with the kernels compiled beforehand."""
    return make(np.random.default_rng(0).uniform(0.5, 9, 3000))


@pytest.mark.parametrize("rule", ["best", "ffd", "spt"])
def test_a_time_limit_returns_a_plan_that_beats_no_pm(clock, large, rule):
    result = sm.solve(large, rule=rule, runs=10**8, time_limit=clock.limit(20))
    assert clock.looks < 40
    assert result.objective < sm.evaluate(large, None, rule="spt").objective


def test_an_optimum_that_runs_out_of_time_is_not_called_optimal(clock):
    assert sm.solve(drawn(2, jobs=16), time_limit=clock.limit(20)).status != "optimal"


def test_ctrl_c_returns_the_best_plan_so_far(clock, large):
    clock.ctrl_c_at = 12
    result = sm.solve(large, runs=10**8)
    assert result.status == "feasible"
    assert math.isfinite(result.objective)
    assert len(result.plan.sequence) == 3000
