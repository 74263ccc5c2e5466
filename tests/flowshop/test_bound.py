from dataclasses import replace

import pytest

from benchmarks import flowshop_annealing as plain
from prodmaint import flowshop
from prodmaint._engine.deadline import NEVER
from prodmaint.flowshop import _bound
from prodmaint.flowshop._shop import build
from prodmaint.papers.chen2015 import random_shop


@pytest.mark.parametrize("machines", [1, 2, 6])
@pytest.mark.parametrize("seed", range(8))
def test_neither_bound_is_above_the_optimum(seed, machines):
    problem = random_shop(11, machines, seed, tightness=0.3 + seed / 10)
    line = [replace(m, pm_duration=seed * 9, age=seed % 3 * 90) for m in problem.machines]
    shop = build(problem := replace(problem, machines=line)).shop
    least = -flowshop.solve(problem, method="exact").breakdown["tardiness"]
    apart = _bound._apart(shop)
    assert 0 < _bound._by_prices(shop, apart, NEVER) <= least
    assert _bound._by_assignment(shop, apart) <= least


def test_on_one_machine_the_prices_nearly_close_the_gap():
    jobs = random_shop(14, 1, tightness=0.7).jobs
    problem = flowshop.Problem(jobs, [flowshop.Machine("M")])
    least = -flowshop.solve(problem, method="exact").breakdown["tardiness"]
    assert _bound.tardiness_bound(build(problem).shop, NEVER) > 0.9 * least


@pytest.mark.parametrize(("jobs", "machines", "gain"), [(25, 50, 1), (120, 10, 1.2), (300, 5, 1.2)])
def test_a_result_has_at_least_the_bound_of_a_plain_assignment(jobs, machines, gain):
    problem = plain.fresh_shop(jobs, machines, 0.2, 0.7, seed=1)
    result = flowshop.solve(problem, iterations=0)
    assert -result.objective > -result.bound >= gain * (1 - 1e-6) * plain.assignment_bound(problem)
