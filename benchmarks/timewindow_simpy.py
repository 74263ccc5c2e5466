"""The time-window model in SimPy, as its documentation would have it: a process a component.

It shares no code with the compiled simulator, so the two also check each other.
"""

import math
import random
from collections.abc import Generator

import simpy

from prodmaint import timewindow


class Shop:
    """One run of a machine with Weibull lifetimes. What is the same in every run is given."""

    def __init__(
        self,
        problem: timewindow.Problem,
        window: float,
        intervals: list[float],
        needs: list[frozenset[int]],
        draws: random.Random,
    ) -> None:
        self.problem, self.window, self.intervals = problem, window, intervals
        self.needs, self.draws = needs, draws
        self.cost = 0.0
        self.env = simpy.Environment()
        self.renewed = [0.0] * len(intervals)
        self.processes = [self.env.process(self.component(j)) for j in range(len(intervals))]

    def component(self, j: int) -> Generator[simpy.Event, None, None]:
        lifetime = self.problem.components[j].lifetime
        hazard = 0.0
        while True:
            hazard += self.draws.expovariate(1)
            age = lifetime.scale * hazard ** (1 / lifetime.shape)
            try:
                wake = self.renewed[j] + min(age, self.intervals[j])
                yield self.env.timeout(wake - self.env.now)
                if j in self.stop(j, failed=age < self.intervals[j]):
                    hazard = 0.0
            except simpy.Interrupt:
                hazard = 0.0

    def stop(self, cause: int, failed: bool) -> list[int]:
        """Charge for a stop, and return the components that it renews."""
        problem, parts, now = self.problem, self.problem.components, self.env.now
        reach = now + self.window + 1e-6
        due = [j for j, age in enumerate(self.intervals) if self.renewed[j] + age <= reach]
        off = self.needs[cause].union(*(self.needs[j] for j in due))
        rate = problem.disassembly_cost + problem.downtime_cost
        self.cost += rate * sum(parts[j].disassembly_duration for j in off)
        if failed:
            rate = parts[cause].repair_cost_rate + problem.downtime_cost
            self.cost += rate * parts[cause].repair_duration
        for j in due:
            self.cost += (parts[j].pm_cost_rate + problem.downtime_cost) * parts[j].pm_duration
            self.renewed[j] = now
            if j != cause:
                self.processes[j].interrupt()
        return due


def costs(problem: timewindow.Problem, window: float, runs: int, seed: int = 0) -> list[float]:
    """Return the cost of each run."""
    names = [part.name for part in problem.components]
    needs = [frozenset(map(names.index, problem.removed(name))) for name in names]
    intervals = [part.interval or math.inf for part in timewindow.thresholds(problem)]
    draws, found = random.Random(seed), []
    for _ in range(runs):
        shop = Shop(problem, window, intervals, needs, draws)
        shop.env.run(until=problem.horizon)
        found.append(shop.cost)
    return found
