from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from prodmaint import InfeasibleError, InvalidInputError
from prodmaint.singlemachine import solve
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
from tests.singlemachine.reference import any_move, bounds, expected_cost, make, next_job_or_pm

pytestmark = NO_WARNINGS


@st.composite
def problems(draw, jobs, lengths=sizes(0, 0, 0, -1, -1, -5)):  # noqa: B008
    durations = draw(st.lists(lengths, min_size=max(jobs - 3, 1), max_size=jobs))
    costs = {name: draw(COSTS) for name in ("pm_cost", "repair_cost", "lateness_cost")}
    costs |= {name: draw(or_zero(sizes(-1, 0, 3))) for name in ("pm_duration", "repair_duration")}
    try:
        return make(durations, draw(lifetimes(sizes(0, 0, 1, 1, 4))), **costs)
    except InfeasibleError:
        assume(False)


def stake(problem, result):
    """The cost is a difference, so its precision is that of the costs with nothing taken off."""
    pm = problem.pm_cost + problem.pm_duration * problem.lateness_cost
    return abs(result.objective) + problem.least_pms * pm + problem.work * problem.lateness_cost


def proved(problem):
    result = solve(problem)
    assert result.status == "optimal"
    return result


@pytest.mark.slow
@given(problems(4))
def test_equals_a_plain_recursion_over_all_moves(problem):
    assume(problem.lifetime.survival(problem.work) > 1e-200)  # The recursion divides by it.
    for result, moves in (
        (proved(problem), any_move),
        (solve(problem, rule="sequence"), next_job_or_pm),
    ):
        plain = expected_cost(problem, moves, result.plan.durations)
        # The recursion integrates numerically, and takes a chance of failure from 1.
        noise = 1e-6 * stake(problem, result) + 1e-14 * problem.repair_cost
        assert result.objective == pytest.approx(plain, rel=0, abs=noise)


@pytest.mark.slow
@given(problems(7, or_zero(sizes(0, 0, 0, -1, -1, -5))), UNITS, UNITS)
def test_units_and_the_order_of_jobs_do_not_matter(problem, money, time):
    durations = dict.fromkeys(["pm_duration", "repair_duration"], time)
    other = replace(
        scaled(problem, **durations, pm_cost=money, repair_cost=money, lateness_cost=money / time),
        jobs=[scaled(job, duration=time) for job in problem.jobs[::-1]],
        lifetime=scaled(problem.lifetime, scale=time),
    )
    best = proved(problem)
    assert proved(other).objective / money == close(best.objective, stake(problem, best))


@pytest.mark.slow
@given(problems(7), st.sampled_from(["spt", "lpt", "given", "sequence"]))
def test_no_rule_beats_the_optimum(problem, rule):
    best = proved(problem)
    assert solve(problem, rule=rule).objective >= best.objective - 2e-9 * stake(problem, best)


@pytest.mark.slow
@given(problems(9, or_zero(sizes(0, 0, 0, -1, -1, -5))), or_zero(sizes(-1, 0)), st.booleans())
def test_no_bound_is_above_the_optimum(problem, age, irrational):
    jobs = [scaled(job, duration=2 ** (-n / 97 * irrational)) for n, job in enumerate(problem.jobs)]
    try:
        problem = replace(problem, jobs=jobs, age=age)
    except InvalidInputError:
        assume(False)
    best = proved(problem)
    assert max(bounds(problem)) <= best.objective + 1e-10 * stake(problem, best)
