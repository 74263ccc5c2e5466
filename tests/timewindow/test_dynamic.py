from dataclasses import replace

import pytest

from prodmaint import InvalidInputError, timewindow
from prodmaint.lifetimes import Weibull
from tests.timewindow import plain
from tests.timewindow.plain import BELT, SMALL

PAIR = replace(SMALL, components=SMALL.components[:2], horizon=5000)


@pytest.mark.slow
@pytest.mark.parametrize("shared", [True, False])
@pytest.mark.parametrize(("count", "horizon", "steps"), [(2, 1800, 18), (3, 1100, 8)])
def test_the_arrays_agree_with_a_plain_recursion(count, horizon, steps, shared):
    parts = SMALL.components[:count]
    problem = replace(SMALL, components=parts, horizon=horizon, shared_disassembly=shared)
    expected = plain.grid_cost(problem, steps)
    assert timewindow.grid_optimum(problem, steps).cost == pytest.approx(expected)


def test_one_component_without_disassembly_gets_equal_cycles():
    problem = replace(SMALL, components=[replace(BELT, disassembly_duration=0)], horizon=3000)
    best = min((n - 1) * 130 + n * 420 * (3000 / n / 900) ** 2.5 for n in range(1, 20))
    assert timewindow.grid_optimum(problem, 420).cost == pytest.approx(best)


@pytest.mark.slow
def test_the_error_halves_with_the_step_and_no_window_beats_the_limit():
    coarse, middle, fine = (timewindow.grid_optimum(PAIR, n).cost for n in (100, 200, 400))
    assert (middle - coarse) / (fine - middle) == pytest.approx(2, rel=0.2)
    limit = timewindow.extrapolated_optimum(PAIR, 200)
    assert limit == pytest.approx(fine + (fine - middle))
    assert limit < timewindow.solve(PAIR, method="joint", runs=3000).objective < 1.08 * limit


def test_a_failure_brings_pm_forward():
    optimum = timewindow.grid_optimum(PAIR, 100)
    ages = round(300 / optimum.step), round(600 / optimum.step)
    assert optimum.choices[optimum.decisions[None][ages]] == ()
    assert optimum.choices[optimum.decisions["bearing"][ages]] == ("belt", "bearing")


@pytest.mark.parametrize(
    ("problem", "steps", "message"),
    [(SMALL, 100, "at most 3"), (PAIR, 5, "be larger"), (PAIR, 100_000, "be smaller")],
)
def test_a_grid_that_cannot_work_is_refused(problem, steps, message):
    with pytest.raises(InvalidInputError, match=message):
        timewindow.grid_optimum(problem, steps)


def test_the_grid_is_widened_where_the_forced_pm_would_cost_something():
    # Eq. 2 counts the hours of a PM and the horizon does not, so a long PM has a short interval.
    lid = timewindow.Component("lid", Weibull(2, 1000), 10_000, 1, 0.1, 5000, 0)
    problem = timewindow.Problem([lid], 1000, 0, 0)
    best = min((n - 1) * 500 + 10_000 / n for n in range(1, 20))
    assert timewindow.grid_optimum(problem, 40).cost == pytest.approx(best)
