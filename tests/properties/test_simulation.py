"""Wherever a model has an exact mean, its simulation agrees with it."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from prodmaint import InfeasibleError, flowshop, lotsizing, opportunistic, singlemachine, timewindow
from tests.properties import (
    test_flowshop,
    test_lotsizing,
    test_opportunistic,
    test_singlemachine,
    test_timewindow,
)
from tests.properties.drawing import COSTS, NO_WARNINGS, or_zero, sizes
from tests.simulation.checks import assert_mean
from tests.timewindow.plain import stop_cost

pytestmark = NO_WARNINGS
AGES = st.just(0) | sizes(0, -1)


@pytest.mark.slow
@given(test_lotsizing.plants(2, 4), st.none() | AGES, st.sampled_from([None, 0.3, 0.9, 0.999]))
def test_lot_sizing(problem, age, service):
    assume(care := problem.maintenance)
    problem = replace(problem, maintenance=replace(care, age=age), service=service)
    try:
        result = lotsizing.solve(problem)
    except InfeasibleError:
        assume(False)
    runs, chances = lotsizing.simulate(problem, result), lotsizing.overload_chances(problem, result)
    assert_mean(runs.objectives, result.objective, rare=np.max(care.repair_cost))
    assert_mean(runs.outcomes["overload"], 1 - np.prod(1 - chances), rare=1)
    assert chances.max() <= 1 - (service or 0) + 1e-12
    assert not (runs.outcomes["shortage"] & ~runs.outcomes["overload"]).any()


@pytest.mark.slow
@given(test_opportunistic.problems(3, 5), st.sampled_from(["exact", "postpone"]))
def test_opportunistic_pm(problem, method):
    result = opportunistic.solve(problem, method=method)
    dearest = max(part.repair_cost for part in problem.plant.components)
    assert_mean(opportunistic.simulate(problem, result).objectives, result.objective, dearest)


@pytest.mark.slow
@given(test_flowshop.shops(5, st.booleans()), COSTS, or_zero(sizes(-1)))
def test_the_flow_shop(problem, cost, duration):
    result = flowshop.simple_policy(problem)
    failures = result.plan.expected_failures
    assume(failures < 300)
    unchanged = flowshop.simulate(problem, result, runs=20).objectives
    assert unchanged == pytest.approx(
        result.objective, abs=1e-9 * abs(result.breakdown.get("margin", 0))
    )

    priced = replace(problem, machines=[replace(m, repair_cost=cost) for m in problem.machines])
    runs = flowshop.simulate(priced, result, runs=2000)
    assert_mean(runs.failures, failures, rare=1)
    repairs = cost * failures if runs.maximise else 0  # They leave a makespan as it is.
    assert_mean(runs.objectives, result.objective - repairs, rare=cost)

    # A machine on its own never waits, so each repair adds its whole duration.
    first = replace(problem.machines[0], repair_duration=duration)
    jobs = [replace(job, times=job.times[:1]) for job in problem.jobs]
    alone = replace(problem, jobs=jobs, machines=[first], objective="makespan")
    result = flowshop.simple_policy(alone)
    expected = result.objective + duration * result.plan.expected_failures
    assert_mean(flowshop.simulate(alone, result, runs=2000).objectives, expected, rare=duration)


@pytest.mark.slow
@given(
    test_singlemachine.problems(6, or_zero(sizes(0, 0, -1))),
    AGES,
    st.sampled_from(["best", "ffd", "spt", "sequence", "own", "written"]),
)
def test_the_single_machine(problem, age, method):
    problem = replace(problem, age=age * problem.lifetime.scale / 20)
    assume(problem.lifetime.cumulative_hazard(max(job.duration for job in problem.jobs)) < 3)
    names = [job.name for job in problem.jobs]

    def rule(state):
        return None if state.age > problem.lifetime.mean / 2 else state.jobs[-1]

    if method == "written":
        result = singlemachine.evaluate_sequence(problem, names, names[::-2], pm_first=age > 3)
    else:
        result = singlemachine.solve(problem, method=rule if method == "own" else method)
    runs = singlemachine.simulate(problem, rule if method == "own" else result, runs=3000)
    delay = problem.repair_duration + problem.pm_duration + problem.work
    rare = problem.repair_cost + problem.pm_cost + problem.lateness_cost * delay
    assert_mean(runs.failures, result.plan.repairs, rare=1)
    assert_mean(runs.outcomes["pms"], result.plan.pms, rare=1)
    assert_mean(runs.outcomes["makespan"], result.plan.makespan, rare=delay)
    assert_mean(runs.objectives, result.objective, rare=rare)


@pytest.mark.slow
@given(test_timewindow.machines(3, stops=100), test_timewindow.WINDOWS)
def test_the_window(problem, window):
    result = timewindow.evaluate(problem, timewindow.Policy(window, 0))
    runs = timewindow.simulate(problem, result, runs=2000)
    dearest = max(stop_cost(problem, [part], []) for part in problem.components)
    assert result.status == "evaluated"
    assert_mean(runs.objectives, result.objective, rare=dearest)
    assert_mean(runs.failures, result.plan.failures.mean, rare=1)
