"""Branch and price, against HiGHS on the paper's program and against published optima."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import public
from benchmarks.lotsizing_plants import plant
from prodmaint._engine.deadline import NEVER, Deadline
from prodmaint.lotsizing import evaluate, solve
from prodmaint.lotsizing._branch_and_price import kernels, tree
from prodmaint.lotsizing._evaluate import price
from prodmaint.lotsizing._lagrangian import subgradient
from prodmaint.lotsizing._problem import spread
from prodmaint.lotsizing._tables import Tables
from tests.lotsizing.test_solve import cost, random_problem


def searched(problem, calendar, start, deadline=NEVER):
    """Return the checked cost of the last plan, and the bound."""
    search = tree.Tree(problem, Tables.of(problem), calendar, start)
    costs = [price(problem, plan.calendar, plan.lots).objective for plan in search.search(deadline)]
    return min(costs, default=math.inf), search.bound


@pytest.mark.slow
@pytest.mark.parametrize("calendar", [None, (1, 4)])
@pytest.mark.parametrize("seed", range(16))
def test_finds_and_proves_the_optimum_or_that_there_is_no_plan(seed, calendar):
    problem = random_problem(seed, items=3, periods=7, spare=(1.2, 2.1))
    age = [None, None, 1.5][seed % 3]
    problem = replace(problem, maintenance=replace(problem.maintenance, age=age))
    given = (evaluate, problem, calendar) if calendar else (solve, problem)
    best, start = cost(*given, formulation="paper"), 5_000
    found, bound = searched(problem, calendar, start)
    assert found == pytest.approx(best, rel=1e-9)
    assert bound == pytest.approx(min(best, start), rel=1e-9)


@pytest.mark.parametrize("name", public.PROVED)
def test_proves_the_published_optima_from_a_poor_start(name):
    optimum = public.PROVED[name][1]
    both = searched(public.plant(name), (), 1.005 * optimum)
    assert both == pytest.approx((optimum, optimum), rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("limit", ["_MOST", "_DEEPEST", "time"])
def test_a_search_that_is_cut_short_proves_no_more_than_is_true(monkeypatch, clock, limit):
    problem = plant(6, 12, "tight")
    best = solve(problem, formulation="paper").objective
    monkeypatch.setattr(tree, "_SLICE", 1e4)
    if limit != "time":
        monkeypatch.setattr(tree, limit, {"_MOST": 3e5, "_DEEPEST": 2}[limit])
    deadline = Deadline(clock.limit(10)) if limit == "time" else NEVER
    assert 0.9 * best < searched(problem, None, 1.1 * best, deadline)[1] < best * (1 - 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("calendar", ["free", "cyclic"])
def test_solve_needs_no_program_for_a_middling_plant(monkeypatch, calendar):
    problem = plant(6, 12, "tight")
    with monkeypatch.context() as highs_alone:
        highs_alone.setattr("prodmaint.lotsizing._stages._MOST_BRANCHED", 0)
        best = solve(problem, calendar=calendar).objective
    monkeypatch.delattr("prodmaint.lotsizing._stages.Model")
    result = solve(problem, calendar=calendar)
    assert (result.status, result.objective) == ("optimal", pytest.approx(best, rel=1e-9))


@pytest.mark.parametrize("seed", range(8))
def test_pricing_with_nothing_fixed_agrees_with_the_subgradient_methods_recursions(seed):
    problem = random_problem(seed, items=3, periods=7, spare=(1.2, 2.1))
    tables = Tables.of(problem)
    search, nominal = tree.Tree(problem, tables, None, 1.0), spread(problem, problem.capacity)
    prices = np.random.default_rng(seed).uniform(0, 3, problem.periods)
    search._paths.prices[:] = prices * nominal
    given = search._arcs, search._paths, search._root.fixed
    priced = tables.priced(prices)
    lots = sum(kernels._price_item(*given, item) for item in range(3))
    assert lots + tables.opening_cost.sum() == pytest.approx(
        priced.cost(subgradient.wagner_whitin(priced))
    )
    calendar = kernels._price_calendar(*given) - tables.opening_cost.sum() - prices @ nominal
    assert calendar == pytest.approx(subgradient._any_calendar(problem)(prices)[1][0])
