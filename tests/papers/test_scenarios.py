"""The sample-average program, against the simulator and against brute force."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InfeasibleError, ProdmaintError, lotsizing, papers
from prodmaint.lifetimes import Weibull
from prodmaint.papers.failures import _priced
from prodmaint.papers.failures._scenarios import GAP, Planner, Scenarios
from prodmaint.simulation import Part, Sampling
from prodmaint.simulation._random import Block

RUNS = 100


def scenarios_of(problem):
    """Return the very failures that the simulator draws with seed 0."""
    stream = Part(0, problem.maintenance.lifetime, None, problem.periods).stream
    block = Block(Sampling(RUNS, 0, 1)._key, 0, RUNS)
    return Scenarios(problem, block.uniforms(stream, np.arange(problem.periods)))


def simulated(problem, calendar, lots):
    """Return a plan's expected cost and its simulated late work."""
    unhindered = replace(problem, maintenance=replace(problem.maintenance, repair_capacity=0))
    production = {item.name: list(row) for item, row in zip(problem.items, lots, strict=True)}
    result = lotsizing.evaluate(unhindered, calendar, production)
    runs = lotsizing.simulate(problem, result, runs=RUNS, seed=0, threads=1)
    return result.objective, runs.outcomes["late_work"].mean()


def tiny_plant(seed):
    random = np.random.default_rng(seed)
    items = [
        lotsizing.Item(
            name,
            demand=random.permutation([0, 1, 2]).tolist(),
            setup_cost=random.uniform(0, 6, 3).tolist(),
            holding_cost=random.uniform(0.5, 2, 3).tolist(),
            unit_cost=random.uniform(0, 1, 3).tolist(),
        )
        for name in "ab"
    ]
    care = lotsizing.Maintenance(
        Weibull(2, 2), pm_cost=random.uniform(1, 6), repair_cost=2, pm_capacity=1, repair_capacity=2
    )
    return lotsizing.Problem(items, 5, care)


def whole_lots(item):
    for lots in itertools.product(range(4), repeat=3):
        if sum(lots) == 3 and (np.cumsum(lots) >= np.cumsum(item.demand)).all():
            yield lots


@pytest.mark.parametrize("seed", range(5))
def test_the_program_finds_the_plan_that_brute_force_does(seed):
    problem = tiny_plant(seed)
    outcomes = {}
    for calendar in (1,), (1, 2), (1, 3), (1, 2, 3):
        for lots in itertools.product(*map(whole_lots, problem.items)):
            try:
                outcomes[calendar, lots] = simulated(problem, calendar, lots)
            except InfeasibleError:
                continue
    scenarios = scenarios_of(problem)
    for price in 0, 3, 40:
        costs = {plan: cost + price * late for plan, (cost, late) in outcomes.items()}
        planner = Planner(scenarios, price)
        without_pm = min(cost for (calendar, _), cost in costs.items() if calendar == (1,))
        assert planner.best([(1,)]).cost == pytest.approx(without_pm, rel=GAP)
        assert planner.best(scenarios.calendars).cost == pytest.approx(min(costs.values()), rel=GAP)


@pytest.mark.parametrize("price", [10, 250])
def test_each_planners_objective_is_what_the_simulator_counts(price):
    problem = papers.aghezzaf2007.seasonal_example(0.5, capacity=10)
    plans = _priced.plans(scenarios_of(problem), price)
    assert len(plans) == 6
    for plan in plans.values():
        cost, late_work = simulated(problem, plan.calendar, plan.lots)
        assert late_work > 0 and plan.cost == pytest.approx(cost + price * late_work, rel=1e-7)
        assert plans["joint"].cost <= plan.cost


def test_the_late_work_without_stock_is_that_of_making_each_demand_when_due():
    problem = papers.aghezzaf2007.example(capacity=9)
    _, late_work = simulated(problem, (1, 4), [item.demand for item in problem.items])
    assert scenarios_of(problem).late_without_stock((1, 4)) == pytest.approx(late_work)


def test_a_calendar_that_leaves_no_room_has_no_plan_and_set_up_times_are_refused():
    problem = papers.aghezzaf2007.example(capacity=8, pm_capacity=3.5)
    assert Planner(scenarios_of(problem), 10).best([tuple(range(1, 9))]) is None
    slow = replace(problem, items=[replace(item, setup_time=1) for item in problem.items])
    with pytest.raises(ProdmaintError, match="no set-up time"):
        scenarios_of(slow)
