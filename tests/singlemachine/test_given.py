"""A given order with given PMs, against a recursion over the attempts at each job."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import integrate

from prodmaint import InvalidInputError, singlemachine
from tests.lifetimes import own
from tests.singlemachine.reference import drawn


def as_written(problem, order, pm_before):
    life, delay = problem.lifetime, problem.lateness_cost
    repair = problem.repair_cost + problem.repair_duration * delay
    pm = problem.pm_cost + problem.pm_duration * delay

    def arriving(n, age):
        return pm + starting(n, 0) if n in pm_before else starting(n, age)

    @cache
    def starting(n, age):
        if n == len(order):
            return 0
        end = age + order[n].duration
        success = life.survival(end) / life.survival(age)
        worked = integrate.quad(life.survival, age, end, epsabs=1e-12)[0] / life.survival(age)
        total = success * arriving(n + 1, end) + (1 - success) * repair
        total += (worked - success * order[n].duration) * delay
        return total + (1 - success) * starting(n, 0) if age else total / success

    return arriving(0, problem.age) - pm * problem.work / life.mean


@pytest.mark.parametrize("seed", range(16))
def test_it_is_followed_as_written(seed):
    rng, problem = np.random.default_rng(seed), replace(drawn(seed), age=6.0 * (seed % 2))
    if seed % 4 == 3:
        problem = replace(problem, lifetime=own.KINDS[seed // 4 % 3](25))
    order = [problem.jobs[n] for n in rng.permutation(len(problem.jobs))]
    before = set(np.flatnonzero(rng.random(len(order) + 1) < 0.4).tolist())
    names, after = [job.name for job in order], [order[n - 1].name for n in sorted(before - {0})]
    found = singlemachine.evaluate_sequence(problem, names, after, pm_first=0 in before)
    assert found.objective == pytest.approx(as_written(problem, order, before), rel=1e-7)
    assert (found.plan.pm_after, found.plan.pm_first) == (tuple(after), 0 in before)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["sequence", "spt"])
@pytest.mark.parametrize("seed", range(4))
def test_our_own_fixed_orders_have_their_value(seed, method):
    problem = replace(drawn(seed, jobs=9), age=6.0 * (seed % 2))
    best = singlemachine.solve(problem, method=method)
    plan = best.plan
    found = singlemachine.evaluate_sequence(
        problem,
        plan.sequence,
        plan.pm_after,
        pm_first=plan.pm_first,
        next_pm_after=plan.next_pm_after,
    )
    assert found.objective == pytest.approx(best.objective, rel=1e-8)


def test_what_is_no_order_of_the_jobs_is_refused():
    names = [job.name for job in drawn(0).jobs]
    for given in (
        {"sequence": names[1:]},
        {"sequence": [*names, names[0]]},
        {"sequence": names, "pm_after": ["none"]},
        {"sequence": names, "pm_after": names[0]},
        {"sequence": names, "next_pm_after": [names[0]] * len(names)},
    ):
        with pytest.raises(InvalidInputError):
            singlemachine.evaluate_sequence(drawn(0), **given)
