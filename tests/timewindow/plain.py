"""Machines for the tests, and slow, plain counterparts of the library's computations."""

import math
from functools import cache
from itertools import combinations

import numpy as np
from scipy import optimize

from prodmaint import timewindow
from prodmaint.lifetimes import Weibull
from prodmaint.timewindow import Component, Problem

SMALL = Problem(
    [
        Component("belt", Weibull(2.5, 900), 40, 3, 30, 1, 1),
        Component("bearing", Weibull(3, 1400), 60, 6, 50, 2, 2, ["belt"]),
        Component("seal", Weibull(2.2, 1100), 30, 4, 20, 1, 0.5, ["bearing"]),
        Component("pump", Weibull(1.8, 2000), 50, 5, 40, 2, 1.5),
    ],
    horizon=10_000,
    downtime_cost=100,
    disassembly_cost=20,
)
BELT = SMALL.components[0]
STRIDE, MASK = 0x9E3779B97F4A7C15, 2**64 - 1


def random_machine(seed, kinds=(Weibull,), most=6):
    """Its components are shuffled, so that a predecessor can come later in the list."""
    random = np.random.default_rng(seed)
    parts = []
    for j in range(random.integers(1, most + 1)):
        kind = kinds[random.integers(len(kinds))]
        shape = random.uniform(0.2, 0.6) if kind.__name__ == "Lognormal" else random.uniform(0.8, 4)
        after = [part.name for part in parts if random.random() < 0.4]
        costs = random.uniform([30, 3, 10, 0.2, 0], [90, 9, 50, 2, 3])
        parts.append(Component(f"c{j}", kind(shape, random.uniform(400, 1500)), *costs, after))
    random.shuffle(parts)
    return Problem(parts, random.uniform(2000, 5000), *random.uniform(0, 100, 2), seed % 4 != 3)


def needed(problem, name):
    part = next(part for part in problem.components if part.name == name)
    return {name}.union(*(needed(problem, earlier) for earlier in part.after))


def stop_cost(problem, repaired, maintained):
    off = [name for part in (*repaired, *maintained) for name in needed(problem, part.name)]
    times = {part.name: part.disassembly_duration for part in problem.components}
    opening = sum(times[name] for name in (set(off) if problem.shared_disassembly else off))
    down = problem.downtime_cost
    return (
        (problem.disassembly_cost + down) * opening
        + sum((part.repair_cost_rate + down) * part.repair_duration for part in repaired)
        + sum((part.pm_cost_rate + down) * part.pm_duration for part in maintained)
    )


def mix(x):
    x &= MASK
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 & MASK
    x = (x ^ x >> 27) * 0x94D049BB133111EB & MASK
    return x ^ x >> 31


def failure_ages(lifetime, key, longest, age):
    """Yield the ages of one cycle's failures, and then infinity."""
    hazard = lifetime.cumulative_hazard(age)

    def short(age):
        return lifetime.cumulative_hazard(age) - hazard

    while True:
        key += STRIDE
        hazard -= math.log(((mix(key) >> 12) + 0.5) / 2**52)
        yield optimize.brentq(short, 0, longest) if short(longest) > 0 else math.inf


def simulate(problem, policy, seed, run):
    """Return one run's stops as (time, failed, maintained, cost), on the library's draws."""
    parts = problem.components
    intervals = [part.interval or math.inf for part in timewindow.thresholds(problem)]
    run_key = mix(int(np.random.SeedSequence(seed).generate_state(2, np.uint64)[0]) + run * STRIDE)
    cycles, renewed, ages, fails = [0] * len(parts), {}, {}, {}

    def renew(j, now):
        cycles[j] += 1
        key = mix(mix(run_key + j * STRIDE) + cycles[j] * STRIDE)
        age = max(-now, 0)
        renewed[j], ages[j] = now, failure_ages(parts[j].lifetime, key, age + problem.horizon, age)
        fails[j] = now + next(ages[j])

    for j in range(len(parts)):
        renew(j, -parts[j].age)
    stops = []
    while True:
        due = [max(renewed[j] + age, 0) for j, age in enumerate(intervals)]
        if (now := min(*due, *fails.values())) >= problem.horizon:
            return stops
        failed = [j for j in fails if fails[j] == now]
        window = policy.failure_window if failed else policy.window
        taken = [j for j in fails if due[j] - now <= window]
        for j in failed:
            fails[j] = renewed[j] + next(ages[j])
        for j in taken:
            renew(j, now)
        cost = stop_cost(problem, [parts[j] for j in failed], [parts[j] for j in taken])
        name = parts[failed[0]].name if failed else None
        stops.append((now, name, tuple(parts[j].name for j in taken), cost))


def cost_at_window_zero(problem):
    total = 0
    for part, own in zip(problem.components, timewindow.thresholds(problem), strict=True):
        cycles = [own.interval] * math.floor(problem.horizon / own.interval) if own.interval else []
        failures = part.lifetime.cumulative_hazard([*cycles, problem.horizon - sum(cycles)]).sum()
        total += failures * stop_cost(problem, [part], [])
        total += len(cycles) * stop_cost(problem, [], [part])
    return total


def grid_cost(problem, steps):
    """Solve the dynamic program by recursion, with no limit on the ages."""
    parts, step = problem.components, problem.horizon / steps
    subsets = [s for size in range(len(parts) + 1) for s in combinations(parts, size)]

    @cache
    def stopped(left, ages, failed):
        return min(
            stop_cost(problem, failed, subset)
            + running(
                left, tuple(0 if p in subset else age for p, age in zip(parts, ages, strict=True))
            )
            for subset in subsets
        )

    @cache
    def running(left, ages):
        if left == 0:
            return 0
        chances = {
            (part,): np.diff(part.lifetime.cumulative_hazard([age * step, (age + 1) * step]))[0]
            for part, age in zip(parts, ages, strict=True)
        }
        chances[()] = 1 - sum(chances.values())
        older = tuple(age + 1 for age in ages)
        return sum(chance * stopped(left - 1, older, failed) for failed, chance in chances.items())

    return running(steps, (0,) * len(parts))
