"""Components that have an age, against the plain simulator and a closed form."""

from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InvalidInputError, timewindow
from prodmaint.lifetimes import Gamma, Weibull
from prodmaint.timewindow import Policy
from tests.timewindow import plain


def aged(seed):
    problem, random = plain.random_machine(seed, (Weibull, Gamma)), np.random.default_rng(seed)
    parts = [replace(p, age=random.choice([0, 90, 400, 6000])) for p in problem.components]
    return replace(problem, components=parts)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_run_is_that_of_the_plain_simulator(seed):
    problem, policy = aged(seed), Policy(150, 60)
    for run in range(3):
        stops = timewindow.event_log(problem, policy, run=run, seed=seed)
        expected = plain.simulate(problem, policy, seed, run)
        assert [(s.failed, s.maintained) for s in stops] == [stop[1:3] for stop in expected]
        assert [s.time for s in stops] == pytest.approx([stop[0] for stop in expected], abs=0.5)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_exact_cost_agrees_with_simulation(seed):
    problem, policy = aged(seed), Policy(150, 0)
    simulated = timewindow.evaluate(problem, policy, method="simulate", seed=seed)
    exact = timewindow.evaluate(problem, policy)
    assert exact.objective == pytest.approx(simulated.objective, abs=4 * simulated.std_error)
    found = timewindow.solve(problem, method="planned-only")
    assert found.objective <= timewindow.simple_policy(problem).objective


def test_without_pm_the_failures_are_the_rise_of_the_cumulative_hazard():
    problem = replace(plain.SMALL, components=[replace(plain.BELT, age=900)], horizon=900)
    result = timewindow.evaluate(problem, Policy(0, intervals=[None]))
    assert result.plan.failures.mean == pytest.approx(2**2.5 - 1)
    with pytest.raises(InvalidInputError, match="age is 900"):
        timewindow.grid_optimum(problem, 100)
