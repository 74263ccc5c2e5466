"""A life that must end gives each model a finite answer or a clear error, and HiGHS no NaN."""

import itertools
import math
from dataclasses import replace

import pytest
from scipy import stats

from prodmaint import (
    InfeasibleError,
    InvalidInputError,
    NoPlanError,
    flowshop,
    lifetimes,
    lotsizing,
    opportunistic,
    singlemachine,
    timewindow,
)
from prodmaint._engine.deadline import Deadline
from prodmaint._engine.milp import Program
from tests.singlemachine.reference import make

UNIFORM = lifetimes.from_scipy(stats.uniform(0, 5))
LATE = lifetimes.from_scipy(stats.uniform(4.2, 0.8))
STEEP = lifetimes.Weibull(2000, 4.6)
pytestmark = pytest.mark.filterwarnings("error")


def plant(life, repair_cost=5, **settings):
    care = lotsizing.Maintenance(
        life, pm_cost=30, repair_cost=repair_cost, repair_capacity=repair_cost / 10, age=3.5
    )
    item = lotsizing.Item("bolt", [3, 3, 3, 3], setup_cost=0, holding_cost=1)
    return lotsizing.Problem([item], 9, care, **settings)


@pytest.mark.parametrize(
    "frozen",
    [
        stats.uniform(0, 5),
        stats.Uniform(a=0, b=5),
        stats.beta(2, 30, scale=5),
        stats.truncexpon(100, scale=0.05),
        stats.truncweibull_min(2, 0, 50, scale=0.1),
    ],
)
def test_failures_are_finite_before_the_end_of_a_life_and_infinite_past_it(frozen):
    life = lifetimes.from_scipy(frozen)
    assert math.isfinite(life.cumulative_hazard(4.9))
    assert (life.cumulative_hazard(6), life.hazard(6), life.survival(6)) == (math.inf, math.inf, 0)
    assert life.limited_mean(6) == pytest.approx(frozen.mean())
    assert lifetimes.minimal_repair_rate(life, 6, pm_cost=3, repair_cost=1) == math.inf
    assert lifetimes.minimal_repair_rate(life, 6, pm_cost=3, repair_cost=0) == 0.5


@pytest.mark.parametrize("service", [None, 0.9])
@pytest.mark.parametrize("method", ["free", "cyclic"])
def test_lot_sizing_maintains_an_aged_machine_before_its_life_ends(method, service):
    # A PM in period 1 leaves H(4) = ln 5. One in period 2 leaves ln 3 + ln 2.5, which is more.
    problem = plant(UNIFORM, service=service)
    result = lotsizing.solve(problem, method=method)
    assert (result.status, result.plan.calendar) == ("optimal", (1,))
    for found in result, lotsizing.simple_policy(problem), lotsizing.allowance(problem):
        assert found.objective == pytest.approx(30 + 5 * math.log(5))


@pytest.mark.parametrize("life", [UNIFORM, STEEP])
@pytest.mark.parametrize(("repair_cost", "tail"), [(0, "paper"), (5, "guarded")])
def test_the_best_calendar_is_the_best_of_those_that_the_machine_survives(life, repair_cost, tail):
    problem, costs = plant(life, repair_cost, tail=tail), []
    for marks in itertools.product([0, 1], repeat=4):
        calendar = list(itertools.compress(range(1, 5), marks))
        try:
            costs.append(lotsizing.evaluate(problem, calendar, {"bolt": [3] * 4}).objective)
        except InfeasibleError:
            assert not any(marks[:2])
    assert lotsizing.solve(problem).objective == pytest.approx(min(costs))
    with pytest.raises(InfeasibleError, match="fail without end"):
        lotsizing.evaluate(problem, [])


@pytest.mark.parametrize(
    ("cost", "coefficient", "limit"),
    [(math.nan, 1, 1), (math.inf, 1, 1), (1, math.nan, 1), (1, math.inf, 1), (1, 1, math.nan)],
)
def test_highs_gets_only_numbers(cost, coefficient, limit):
    program = Program()
    program.add(program.rows(lower=limit), program.variables(cost), coefficient)
    with pytest.raises(NoPlanError, match="too large to compute with"):
        program.solve(Deadline(None))


def test_a_single_machines_rule_is_valued_where_the_density_drops_to_nothing():
    problem = make([1, 2, 1.5, 3], LATE)
    result = singlemachine.evaluate(problem, None, method="ffd")
    # The jobs of 3 and 2 meet a failure for certain, which wastes 1.6. The next cycle, of 4.5,
    # fails in its last job with a chance of 3 / 8, and then wastes 0.85.
    repairs, wasted = 1 + 3 / 8, 1.6 + 3 / 8 * 0.85
    assert result.objective == pytest.approx(26 * repairs + 2 * wasted - 6 * 7.5 / 4.6)
    assert singlemachine.solve(problem, method="spt").objective < result.objective


@pytest.mark.parametrize("life", [UNIFORM, STEEP])
def test_a_flow_shop_refuses_cycles_that_outlast_the_life(life):
    machine = flowshop.Machine("saw", life, threshold=0.2)
    problem = flowshop.Problem([flowshop.Job("A", [15])], [machine], objective="makespan")
    assert math.isfinite(flowshop.evaluate(problem, ["A"]).plan.expected_failures)
    with pytest.raises(InvalidInputError, match="cycle 2 runs past the end"):
        flowshop.evaluate(replace(problem, policy="periodic", age_reduction=0.7), ["A"])


def test_opportunistic_pm_names_the_age_that_a_life_does_not_reach():
    part = opportunistic.Component("a", UNIFORM, pm_cost_rate=3, repair_cost=9, age=3.5)
    machine = opportunistic.Plant([part], downtime_cost=5, pm_duration=1)
    with pytest.raises(InvalidInputError, match=r"by the age of 7\.5"):
        opportunistic.Problem(machine, [opportunistic.Job("J", 4)])


def test_the_window_has_a_cost_rate_past_the_life_and_no_grid():
    problem = timewindow.Problem((timewindow.Component("a", STEEP, 20, 1, 3, 1, 0),), 20, 5, 2)
    assert timewindow.cost_rate(problem, "a", 7) == 20 + 5
    with pytest.raises(InvalidInputError, match="last to the grid's oldest age"):
        timewindow.grid_optimum(problem, 10)
