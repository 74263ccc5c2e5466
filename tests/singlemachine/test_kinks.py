"""Lifetimes whose hazard has a kink or a jump, against a recursion that knows where it lies."""

import math
from functools import cache

import numpy as np
import pytest
from scipy import integrate

from prodmaint import lifetimes
from prodmaint.singlemachine import solve
from tests.singlemachine.reference import PM, any_move, bounds, make


def least_cost(problem, cumulative_hazard, kink):
    delay = problem.lateness_cost
    repair = problem.repair_cost + problem.repair_duration * delay
    pm = problem.pm_cost + problem.pm_duration * delay

    @cache
    def attempt(age, duration):
        def alive(later):
            return math.exp(cumulative_hazard(age) - cumulative_hazard(later))

        end = age + duration
        split = min(max(kink, age), end)
        worked = integrate.quad(alive, age, split)[0] + integrate.quad(alive, split, end)[0]
        return alive(end), worked - duration * alive(end)

    @cache
    def cost(left, age):
        def after(move):
            if move == PM:
                return pm + cost(left, 0)
            success, lost = attempt(age, left[move])
            onward = cost(left[:move] + left[move + 1 :], age + left[move])
            total = success * onward + (1 - success) * repair + lost * delay
            return total + (1 - success) * cost(left, 0) if age else total / success

        return min(map(after, any_move(left, age))) if left else 0

    durations = tuple(job.duration for job in problem.jobs)
    return cost(durations, problem.age) - pm * problem.least_pms


@pytest.mark.parametrize("seed", range(22))
def test_no_bound_exceeds_the_optimum_of_an_aged_machine(seed):
    random = np.random.default_rng(seed)
    kink, level, rise = random.uniform([3, 0.002, 0.02], [14, 0.03, 0.1])
    power = 1 + seed % 2

    def cumulative_hazard(age):
        return level * age + rise * np.maximum(age - kink, 0) ** power

    class ByHazard(lifetimes.Weibull):
        def _hazard(self, x):
            return level + rise * power * (x > kink) * np.maximum(x - kink, 0) ** (power - 1)

    life = ByHazard(1, 1) if seed < 2 else lifetimes.from_hazard(cumulative_hazard)
    age, pm_cost, lateness_cost = random.uniform([0.1 * kink, 4, 1], [kink, 60, 20])
    durations = random.integers(1, 7, 3).tolist()
    problem = make(durations, life, age=age, pm_cost=pm_cost, lateness_cost=lateness_cost)
    least, result = least_cost(problem, cumulative_hazard, kink), solve(problem)
    assert (result.status, result.objective) == ("optimal", pytest.approx(least, abs=1e-8))
    assert max(bounds(problem)) <= least + 1e-8


def test_a_bound_allows_for_a_limited_mean_that_is_slightly_off():
    class Rough(lifetimes.Weibull):
        def _share_of_mean(self, x):
            return super()._share_of_mean(x) * (1 + 1e-5)

    durations = [4, 7, 5, 6]
    least = solve(make(durations, lifetimes.Weibull(3, 20))).objective
    result = solve(make(durations, Rough(3, 20)))
    assert least - 1e-2 < result.bound < least < result.objective
    assert result.status == "feasible"
