"""Plain counterparts of the kernels: recursion over (jobs left, age), one job at a time."""

import math
from functools import cache

import numpy as np
from scipy import integrate

from prodmaint._engine.deadline import NEVER
from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from prodmaint.singlemachine import Job, Problem
from prodmaint.singlemachine._prices.bound import with_work_left
from prodmaint.singlemachine._prices.master import generate_columns

PM = "PM"
COSTS = {
    "pm_duration": 1,
    "pm_cost": 4,
    "repair_duration": 3,
    "repair_cost": 20,
    "lateness_cost": 2,
}


def make(durations, lifetime=Weibull(3, 20), **costs):  # noqa: B008
    jobs = [Job(f"J{number}", duration) for number, duration in enumerate(durations, 1)]
    return Problem(jobs=jobs, lifetime=lifetime, **COSTS | costs)


def drawn(seed, jobs=6):
    """A problem with any kind of lifetime, and whole, decimal or irrational durations."""
    random = np.random.default_rng(seed)
    lifetimes = [
        Weibull(4, 18),
        Gamma(5, 4),
        Lognormal(0.4, 18),
        Weibull(1.5, 25),
        Weibull(0.7, 20),
    ]
    durations = random.uniform(0.5, 9, jobs).round([0, 1, 15][seed % 3])
    costs = {name: value * random.uniform(0.3, 2) for name, value in COSTS.items()}
    return make(durations, lifetimes[seed % 5], **costs)


def expected_cost(problem, moves, durations=None, ending=lambda age: 0):
    """Return K when, in each state, the best of ``moves(left, age)`` is made."""
    life, delay = problem.lifetime, problem.lateness_cost
    repair = problem.repair_cost + problem.repair_duration * delay
    pm = problem.pm_cost + problem.pm_duration * delay

    @cache
    def attempt(age, duration):
        alive, later = life.survival(age), life.survival(age + duration)
        worked = integrate.quad(life.survival, age, age + duration, epsabs=1e-12)[0]
        return later / alive, (worked - duration * later) / alive

    @cache
    def cost(left, age):
        def after(move):
            if move == PM:
                return pm + cost(left, 0)
            success, lost = attempt(age, left[move])
            onward = cost(left[:move] + left[move + 1 :], round(age + left[move], 12))
            total = success * onward + (1 - success) * repair + lost * delay
            return total + (1 - success) * cost(left, 0) if age else total / success

        return min(map(after, moves(left, age))) if left else float(ending(age))

    durations = tuple(durations or (job.duration for job in problem.jobs))
    return cost(durations, problem.age) - pm * sum(durations) / life.mean


def bounds(problem):
    """Return the two bounds on K, which `solve` gives only where it cannot prove the optimum."""
    least, prices = generate_columns(problem, NEVER)
    pm = problem.pm_cost + problem.pm_duration * problem.lateness_cost
    better = with_work_left(problem, prices, NEVER) if prices else 0
    return least - pm * problem.least_pms, better - pm * problem.least_pms


def in_order(interval):
    return lambda left, age: [0 if age == 0 or age + left[0] <= interval + 1e-9 else PM]


def first_fit(interval):
    def moves(left, age):
        fitting = [j for j, each in enumerate(left) if age == 0 or age + each <= interval + 1e-9]
        return [max(fitting, key=left.__getitem__) if fitting else PM]

    return moves


def rule_cost(problem, rule, interval):
    durations = [job.duration for job in problem.jobs]
    if rule in ("spt", "lpt"):
        durations.sort(reverse=rule == "lpt")
    moves = first_fit if rule == "ffd" else in_order
    return expected_cost(problem, moves(math.inf if interval is None else interval), durations)


def any_move(left, age):
    jobs = list(range(len(left)))
    return [*jobs, PM] if age > 0 else jobs


def next_job_or_pm(left, age):
    return [0, PM] if age > 0 else [0]
