"""The annealing for tight plants, against a linear program and the proved optimum."""

from dataclasses import replace

import numba
import numpy as np
import pytest
from scipy import optimize

from benchmarks import public
from prodmaint import InfeasibleError
from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing import _stages, evaluate, solve
from prodmaint.lotsizing._annealing import chains, kernels
from prodmaint.lotsizing._evaluate import draft, price
from prodmaint.lotsizing._tables import Tables
from tests.lotsizing.test_solve import random_problem


def chain_of(problem, free=True, calendar=(1,), seed=0):
    tables = Tables.of(problem)
    start = draft(problem, tables, calendar, tables.demand)
    return chains.Chain(problem, tables, start, free, seed, 0)


def linear_program(plant, state, penalty):
    """Return the least cost of a state's set-ups and PMs, with overtime at the penalty."""
    items, periods = plant.demand.shape
    last = np.maximum.accumulate(state.vectors[kernels.PM, :-1] * np.arange(1, periods + 1))
    at = np.arange(periods), last.astype(int)
    so_far = np.kron(np.eye(items), np.tri(periods))
    loads = np.hstack([np.tile(np.eye(periods), items), -np.eye(periods)])
    found = optimize.linprog(
        np.append(plant.each, np.full(periods, penalty)),
        A_ub=np.vstack([np.pad(-so_far, ((0, 0), (0, periods))), loads]),
        b_ub=np.append(
            -plant.demand.cumsum(axis=1),
            plant.capacity[at] - (state.setups * plant.setup_time).sum(axis=0),
        ),
        bounds=[(0, None if on else 0) for on in np.append(state.setups, np.ones(periods))],
    )
    return found.fun + (state.setups * plant.setup_cost).sum() + plant.upkeep[at].sum()


@pytest.mark.parametrize("seed", range(20))
def test_the_flow_stays_the_best_for_its_set_ups_through_thousands_of_moves(seed):
    chain = chain_of(random_problem(seed, items=4, periods=9, spare=(1.0, 2.2)))
    plant, now, penalty = chain._plant, chain._now, [0.5, 30.0][seed % 2]
    draws = np.random.default_rng(seed).random((3000, kernels.DRAWS_PER_MOVE))
    kernels.anneal(
        plant, now, chain._kept, chain._best, chain._scratch, np.inf, draws, 0.3, penalty
    )
    overtime = np.maximum(-now.vectors[kernels.SLACK, :-1], 0).sum()
    cost = (now.lots * plant.each + now.setups * plant.setup_cost).sum()
    cost += penalty * overtime + now.vectors[kernels.UPKEEP].sum()
    assert cost == pytest.approx(linear_program(plant, now, penalty))
    assert cost == pytest.approx(kernels.solve_flow(plant, now, chain._scratch, penalty))


@pytest.mark.slow
@pytest.mark.parametrize("free", [True, False])
@pytest.mark.parametrize("seed", range(10))
def test_every_plan_fits_and_the_last_is_the_optimum(seed, free):
    problem = random_problem(seed, items=3, periods=6, spare=(1.5, 2.3))
    problem = replace(problem, maintenance=replace(problem.maintenance, age=[None, 2][seed % 2]))
    chain = chain_of(problem, free, calendar=(1, 4))
    plans = list(filter(None, (chain.run(done / 30) for done in range(30))))
    try:
        best = solve(problem) if free else evaluate(problem, (1, 4))
    except InfeasibleError:
        assert not plans
        return
    for plan in plans:
        assert price(problem, plan.calendar, plan.lots).objective == pytest.approx(plan.cost)
    assert plans[-1].cost == pytest.approx(best.objective)


def heuristic_plan(problem):
    search = _stages._Search(
        problem, [None if problem.maintenance else ()], "tight", Deadline(None)
    )
    search.run_heuristics()
    return search.best


@pytest.mark.slow
def test_the_plan_is_the_same_on_any_number_of_threads(monkeypatch):
    problem, plans = random_problem(2, items=6, periods=12, spare=(1.6, 2.0)), []
    for threads in (1, 2):
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", threads)
        plans.append(heuristic_plan(problem))
    assert plans[0].calendar == plans[1].calendar
    assert np.array_equal(plans[0].lots, plans[1].lots)


@pytest.mark.slow
def test_a_plant_that_shifting_cannot_fit_gets_a_plan_near_the_least_seen():
    plan = heuristic_plan(problem := public.plant("X11429C"))
    assert price(problem, (), plan.lots).objective < 1.01 * public.TIGHT["X11429C"][1]
