"""A window's policy, chosen anew for each short horizon, beside the best long-run policy we know.

Each policy is charged what it costs over a long life of the machine, by the paper's evaluator.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks import ongoing
from benchmarks.harness import Measurement
from prodmaint import timewindow
from prodmaint.timewindow import Policy, Problem
from tools.library.recipes.timewindow import draw

TITLE = "The time window, rolled forward"

PLANTS, HORIZONS = 8, 3
FIRST_SEED = 1000  # The method was developed on seeds below 100.
# In the longest of a machine's intervals: the horizons, and the life over which policies are valued.
LENGTHS, LIFE = (0.5, 3), 300
RUNS, JUDGING_RUNS, JUDGING_SEED = 2_000, 100, 77


def drawn(seed: int) -> Problem:
    """Return a machine of the instance library's kind, with a life of many PM intervals."""
    random = np.random.default_rng(seed)
    machine = draw(random, int(random.integers(2, 6)), *random.choice([0.5, 2], 2))
    longest = max(each.interval or 0 for each in timewindow.thresholds(machine))
    return replace(machine, horizon=LIFE * longest)


def over_its_life(machine: Problem, policy: Policy) -> float:
    """Return a policy's cost under the paper's tail, which charges nothing for the end state."""
    return timewindow.evaluate(machine, policy, runs=JUDGING_RUNS, seed=JUDGING_SEED).objective


def rolled(
    machine: Problem,
    length: float,
    tail: str,
    plan: Callable[..., Policy],
    horizons: int = HORIZONS,
) -> Iterator[Policy]:
    """Yield each horizon's policy. The next starts from the ages at which one drawn run ends."""
    short = replace(machine, horizon=machine.horizon * length / LIFE, tail=tail)
    for number in range(horizons):
        yield (policy := plan(short, seed=number))
        renewed = {part.name: -part.age for part in short.components}
        for stop in timewindow.event_log(short, policy, seed=number + 1):
            renewed |= dict.fromkeys(stop.maintained, stop.time)
        aged = [replace(c, age=short.horizon - renewed[c.name]) for c in short.components]
        short = replace(short, components=aged)


def by(method: str, problem: Problem, seed: int, runs: int = RUNS) -> Policy:
    return timewindow.solve(problem, method=method, runs=runs, seed=seed).plan.policy


def measure() -> Iterator[Measurement]:
    machines = [drawn(FIRST_SEED + n) for n in range(PLANTS)]
    for method, beside in ("window", "the best window"), ("joint", "the best policy that we know"):
        costs = {
            (length, tail): [
                [over_its_life(m, p) for p in rolled(m, length, tail, partial(by, method))]
                for m in machines
            ]
            for length in LENGTHS
            for tail in ("paper", "ongoing")
        }
        best = []
        for n, machine in enumerate(machines):
            known = [by(method, machine, seed=99, runs=20)]
            if method == "joint":
                known.append(timewindow.allowance(machine).plan.policy)
            seen = [cost for each in costs.values() for cost in each[n]]
            best.append(min(*seen, *(over_its_life(machine, policy) for policy in known)))
        for length in LENGTHS:
            yield ongoing.compared(
                f"Time window, method `{method}`: horizons of {length:g} times the longest interval",
                f"{beside}, over {LIFE} such intervals",
                {
                    tail: list(map(ongoing.gap, np.mean(costs[length, tail], axis=1), best))
                    for tail in ("paper", "ongoing")
                },
            )
