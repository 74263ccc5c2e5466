"""What the time window brings to the common benchmarks."""

import math
from dataclasses import replace
from functools import cache, partial
from random import Random
from typing import Any

from benchmarks.inputs import Contest, Growing, Inputs, Largest, Search, Simulator
from benchmarks.plants import Plant
from benchmarks.simulation_plain import Run, next_failure
from prodmaint import Result, papers, timewindow


def searches(seed: int) -> dict[str, Search]:
    return {"window: simulation": partial(timewindow.solve, papers.zhou2015.example(), seed=seed)}


def grown(factor: int) -> timewindow.Problem:
    problem = papers.zhou2015.example()
    parts = [
        replace(part, name=f"{part.name} {n}", after=[f"{name} {n}" for name in part.after])
        for n in range(factor)
        for part in problem.components
    ]
    return replace(problem, components=parts)


def plant_arguments(plant: Plant) -> list[str]:
    repairs = {"repair_cost_rate": plant.drawn(200, 500), "repair_duration": plant.drawn(2, 8)}
    pms = {"pm_cost_rate": plant.drawn(20, 90), "pm_duration": plant.drawn(0.2, 1)}
    after = [
        "" if n % 4 == 0 else plant.lifetimes["component"][n - n % 4] for n in range(plant.rows)
    ]
    opening = {"disassembly_duration": plant.drawn(0.2, 1.5), "after": after}
    words = [plant.table("components", plant.lifetimes | repairs | pms | opening)]
    flags = "--horizon 4000 --downtime-cost 80 --disassembly-cost 40"
    return [*words, *flags.split()]


def with_all_runs(problem: timewindow.Problem, result: Result[Any]) -> Result[Any]:
    return timewindow.evaluate(problem, result.plan.policy)


def plain_run(random: Random, problem: timewindow.Problem, result: Result[Any]) -> Run:
    policy, parts = result.plan.policy, problem.components
    intervals = [each or math.inf for each in policy.intervals]
    renewed = [-part.age for part in parts]
    fails = [next_failure(random, part.lifetime, part.age) - part.age for part in parts]
    cost, count = 0.0, 0
    while True:
        due = [max(start + age, 0) for start, age in zip(renewed, intervals, strict=True)]
        if (now := min(*due, *fails)) >= problem.horizon:
            return {"objective": cost, "failures": count}
        failed = tuple(j for j, time in enumerate(fails) if time == now)
        reach = policy.failure_window if failed else policy.window
        taken = tuple(j for j, time in enumerate(due) if time <= now + reach + 1e-6)
        for j in taken:
            renewed[j] = now
        for j in {*failed, *taken}:
            fails[j] = renewed[j] + next_failure(random, parts[j].lifetime, now - renewed[j])
        cost, count = cost + _stop_cost(_Same(problem), failed, taken), count + len(failed)


class _Same:
    """A problem as the key of a cache, without the time that hashing all its fields would take."""

    def __init__(self, problem: timewindow.Problem) -> None:
        self.problem = problem

    def __hash__(self) -> int:
        return id(self.problem)

    def __eq__(self, other: Any) -> bool:
        return self.problem is other.problem


@cache
def _stop_cost(key: _Same, failed: tuple[int, ...], taken: tuple[int, ...]) -> float:
    problem, parts = key.problem, key.problem.components
    opening = problem.disassembly_time(*(parts[j].name for j in failed + taken))
    tasks = [(parts[j].repair_duration, parts[j].repair_cost_rate) for j in failed]
    tasks += [(parts[j].pm_duration, parts[j].pm_cost_rate) for j in taken]
    tasks.append((opening, problem.disassembly_cost))
    return sum(time * (rate + problem.downtime_cost) for time, rate in tasks)


INPUTS = Inputs(
    searches=searches,
    worse_flags="--window 900",
    growing=Growing("10 components", grown),
    plant=plant_arguments,
    largest=[Largest("2,000 components", 2_000)],
    simulator=Simulator(plain_run),
    contest=Contest("Time window", "one window", revalue=with_all_runs),
    titles={"timewindow": "Time windows"},
)
