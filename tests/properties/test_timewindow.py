from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from prodmaint import InvalidInputError, timewindow
from prodmaint.timewindow import Component, Policy, Problem
from tests.properties.drawing import (
    COSTS,
    NO_WARNINGS,
    UNITS,
    close,
    lifetimes,
    or_zero,
    scaled,
    sizes,
)
from tests.timewindow import plain

pytestmark = NO_WARNINGS
WINDOWS = or_zero(sizes(0, 1, 3))


@st.composite
def machines(draw, most, stops=300):
    parts, durations = [], or_zero(sizes(-1, -1, 0, -4))
    for j in range(draw(st.sampled_from(range(most, 0, -1)))):
        after = [part.name for part in parts if draw(st.booleans())]
        terms = map(draw, (COSTS, durations, COSTS, durations, durations))
        parts.append(Component(f"c{j}", draw(lifetimes(sizes(2, 2, 1, 6))), *terms, after))
    try:
        problem = Problem(
            parts, 997 * draw(sizes(-1)), draw(COSTS), draw(COSTS), draw(st.booleans())
        )
        assume(timewindow.evaluate(problem, 0).plan.stops.mean < stops)
    except InvalidInputError:  # A free PM, or millions of stops.
        assume(False)
    return problem


@pytest.mark.slow
@given(machines(4), WINDOWS, WINDOWS)
def test_a_run_equals_a_plain_simulation(problem, window, failure_window):
    policy = Policy(window, failure_window)
    stops, expected = timewindow.event_log(problem, policy), plain.simulate(problem, policy, 0, 0)
    assert [(s.failed, set(s.maintained)) for s in stops] == [(e[1], set(e[2])) for e in expected]
    assert [stop.cost for stop in stops] == [close(each[3]) for each in expected]


@pytest.mark.slow
@given(machines(2, stops=8))
def test_the_grid_equals_a_recursion_with_no_oldest_age(problem):
    hazards = [part.lifetime.cumulative_hazard(problem.horizon) for part in problem.components]
    assume(sum(hazards) < 1)
    assert timewindow.grid_optimum(problem, 10).cost == close(plain.grid_cost(problem, 10))


@pytest.mark.slow
@given(machines(4), WINDOWS, UNITS, UNITS)
def test_units_and_the_order_of_components_do_not_matter(problem, window, money, time):
    rate = money / time
    times = dict.fromkeys(
        ["lifetime", "repair_duration", "pm_duration", "disassembly_duration"], time
    )
    parts = [
        scaled(p, **times, repair_cost_rate=rate, pm_cost_rate=rate) for p in problem.components
    ]
    other = scaled(problem, horizon=time, downtime_cost=rate, disassembly_cost=rate)
    other = replace(other, components=parts)
    simulated = timewindow.evaluate(problem, window, runs=20).objective
    found = timewindow.evaluate(other, window * time, runs=20).objective
    assert found / money == pytest.approx(simulated, rel=1e-6, abs=0)
    # Each row has its own random numbers, so another order is compared on exact costs.
    best = timewindow.solve(problem, method="planned-only").objective
    found = timewindow.solve(
        replace(other, components=parts[::-1]), method="planned-only"
    ).objective
    assert found / money == pytest.approx(best, rel=1e-6, abs=0)
