"""The cost of tardiness and maintenance, as an objective to minimise."""

import itertools
from dataclasses import replace

import pytest

from benchmarks.models.flowshop import with_repairs
from prodmaint import flowshop
from prodmaint.papers import chen2015
from tests.flowshop import plain


@pytest.mark.parametrize("seed", range(8))
def test_every_method_finds_the_least_cost_of_all_orders(seed):
    problem = plain.awkward_shop(seed, 4 + seed % 2, "tardiness")
    orders = list(itertools.permutations(job.name for job in problem.jobs))
    costs = {order: float(plain.simulate(problem, order)[0]) for order in orders}
    least = min(costs.values())
    assert flowshop.Evaluator(problem).many(orders) == pytest.approx(list(costs.values()))
    for method in ("auto", "exact", "greedy", "icsa", "ga"):
        result = flowshop.solve(problem, method=method, iterations=30)
        assert (result.objective, costs[result.plan.sequence]) == pytest.approx((least, least))
        assert min(result.breakdown.values()) >= 0
        assert sum(result.breakdown.values()) == pytest.approx(least)
        assert result.bound is None or result.bound <= least + 1e-9
        assert result.status == "optimal" or method not in ("auto", "exact")
    ties = {order for order, cost in costs.items() if cost == pytest.approx(least)}
    assert set(flowshop.optimal_sequences(problem)) == ties
    allowance = flowshop.allowance(problem)
    assert allowance.objective == pytest.approx(costs[allowance.plan.sequence])


@pytest.mark.slow
def test_a_large_shop_has_the_plan_the_bound_and_the_runs_of_its_profit():
    """Beam search, annealing and the bounds of a large shop begin beyond 20 jobs."""
    by_profit = with_repairs(chen2015.random_shop(21, 2, seed=1))
    by_cost = replace(by_profit, objective="tardiness")
    profit, cost = flowshop.solve(by_profit), flowshop.solve(by_cost)
    margin = profit.breakdown["margin"]
    assert cost.plan.sequence == profit.plan.sequence
    assert (cost.objective, cost.bound) == pytest.approx(
        (margin - profit.objective, margin - profit.bound)
    )
    assert 0 < cost.bound <= cost.objective
    runs = flowshop.simulate(by_cost, cost, runs=50)
    earned = flowshop.simulate(by_profit, profit, runs=50)
    assert runs.objectives == pytest.approx(margin - earned.objectives)
    assert runs.bad_case > runs.mean


def test_a_search_ends_at_a_cost_that_is_low_enough():
    problem = replace(chen2015.example(), objective="tardiness")
    target = 1.5 * flowshop.solve(problem).objective
    result = flowshop.solve(problem, method="icsa", target=target)
    *earlier, last = (each.objective for each in result.plan.convergence.improvements)
    assert last <= target < min(earlier)
