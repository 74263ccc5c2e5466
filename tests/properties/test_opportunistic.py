from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from prodmaint.lifetimes import Gamma, Weibull
from prodmaint.opportunistic import Component, Job, Plant, Problem, solve
from tests.opportunistic.test_exact import brute_force
from tests.properties.drawing import (
    COSTS,
    NO_WARNINGS,
    UNITS,
    close,
    lifetimes,
    or_zero,
    rows,
    scaled,
    sizes,
)

pytestmark = NO_WARNINGS


def component(name):
    return st.builds(
        Component,
        st.just(name),
        lifetimes(sizes(0, 1, 1, 1, 4)),
        pm_cost_rate=COSTS,
        repair_cost=COSTS.map(lambda cost: 10 * cost),
        age=st.just(0) | sizes(0, 1, 3),
    )


@st.composite
def problems(draw, components, jobs):
    parts, duration = draw(rows(component, 1, components)), draw(or_zero(sizes(-1, -1, -4)))
    plant = Plant(parts, downtime_cost=draw(COSTS), pm_duration=duration)
    if draw(st.booleans()):
        # Drawn freely, a plant seldom has one part that calls for stops and one that only rides.
        stop, (first, *others) = plant.stop_cost, parts
        rider = Component("rider", Gamma(2, 20), pm_cost_rate=0, repair_cost=stop / 20)
        caller = replace(first, lifetime=Weibull(3, draw(sizes(0))), repair_cost=10 * stop)
        plant = replace(plant, components=[caller, rider, *others])
    lengths = draw(st.lists(or_zero(sizes(0, 0, 1, 1, -3)), min_size=jobs - 1, max_size=jobs - 1))
    work = [Job(f"J{k}", hours) for k, hours in enumerate([draw(sizes(0, 1)), *lengths])]
    share = draw(st.sampled_from([None, 0.7071]))
    horizon = share and share * sum(job.duration for job in work)
    return Problem(plant, work, horizon=horizon, tail=draw(st.sampled_from(["guarded", "paper"])))


def proved(problem):
    result = solve(problem)
    assert result.status == "optimal"
    return result.objective


@pytest.mark.slow
@given(problems(4, 5))
def test_equals_brute_force(problem):
    assert proved(problem) == close(brute_force(problem))


@pytest.mark.slow
@given(problems(8, 14), UNITS, UNITS)
def test_units_and_the_order_of_components_do_not_matter(problem, money, time):
    parts = [
        scaled(part, lifetime=time, age=time, pm_cost_rate=money / time, repair_cost=money)
        for part in problem.plant.components
    ]
    plant = scaled(problem.plant, downtime_cost=money / time, pm_duration=time)
    other = replace(
        problem,
        plant=replace(plant, components=parts[::-1]),
        jobs=[scaled(job, duration=time) for job in problem.jobs],
        horizon=problem.horizon and problem.horizon * time,
    )
    assert proved(other) / money == close(proved(problem))


@pytest.mark.slow
@given(problems(8, 14), st.integers(0, 13))
def test_one_more_chance_to_stop_never_costs_more(problem, k):
    half = scaled(problem.jobs[k], duration=0.5)
    jobs = [*problem.jobs[:k], half, replace(half, name="rest"), *problem.jobs[k + 1 :]]
    assert proved(replace(problem, jobs=jobs)) <= proved(problem) * (1 + 2e-9)
