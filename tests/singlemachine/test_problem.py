import math

import pytest

from prodmaint import InfeasibleError, InvalidInputError
from prodmaint import singlemachine as sm
from prodmaint.lifetimes import Weibull
from tests.singlemachine.reference import COSTS, make

PROBLEM = make([3, 4])


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: sm.Job("J1", -1), "job 'J1': duration is -1, but must be at least 0"),
        (lambda: sm.Job("J1", math.nan), "job 'J1': duration is nan"),
        (lambda: sm.Job(" ", 1), "job: name is ' '"),
        (lambda: make([]), "jobs is .*at least one entry"),
        (lambda: make([1], lifetime=5), "lifetime is 5"),
        (lambda: make([1], lateness_cost=math.inf), "lateness_cost is inf"),
        (
            lambda: sm.Problem(jobs=[sm.Job("A", 1)] * 2, lifetime=Weibull(2, 9), **COSTS),
            "name is 'A', but must be unique",
        ),
        (lambda: sm.evaluate(PROBLEM, -1), "interval is -1"),
        (lambda: sm.evaluate(PROBLEM, math.nan), "interval is nan"),
        (lambda: sm.evaluate(PROBLEM, 5, rule="edd"), "rule is 'edd'"),
        (lambda: sm.evaluate(PROBLEM, 5, runs=1), "runs is 1"),
        (lambda: sm.solve(PROBLEM, seed=-1), "seed is -1"),
        (lambda: sm.solve(PROBLEM, time_limit=0), "time_limit is 0"),
        (lambda: sm.solve("jobs.csv"), "problem is 'jobs.csv'"),
        (lambda: sm.curve(PROBLEM, [], rule="spt"), "intervals is"),
        (lambda: sm.curve(PROBLEM, [5], rule="spt").cost(make([3, 5])), "jobs is .*the same"),
        (
            lambda: sm.best_intervals([PROBLEM, make([3, 4], Weibull(2, 9))], rule="spt"),
            "lifetime is .*the same",
        ),
        (lambda: sm.decomposition_interval(PROBLEM, 4), "approach is 4"),
        (lambda: sm.decomposition_cost(PROBLEM, [0], 1), "interval is 0"),
    ],
)
def test_bad_input_names_the_field_and_the_value(build, message):
    with pytest.raises(InvalidInputError, match=message):
        build()


def test_a_job_that_can_practically_never_finish_is_refused():
    with pytest.raises(InfeasibleError, match=r"job 'J2' can practically never finish.* is 60"):
        make([5, 60], Weibull(3, 20))


def test_the_due_date_allows_for_one_pm_in_each_mean_life():
    problem = make([10, 20, 30], Weibull(1, 20), pm_duration=7)
    assert (problem.work, problem.least_pms, problem.due_date) == pytest.approx((60, 3, 81))
