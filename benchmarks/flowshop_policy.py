"""The best policy that we know for a flow shop that sees only its next few jobs.

It knows how later jobs are drawn, and uses *hindsight optimisation*: for each scenario of those
jobs, annealing finds a good order. Each order's first jobs are a candidate, and the candidate that
does best over all scenarios is started.

The evaluator is its own. Every processing time must be a whole number above zero, so that a
machine's clock can be looked up by the work that it has done.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numba import njit

from prodmaint import flowshop
from prodmaint.flowshop import Job, Problem

# The jobs of a scenario, the moves of one annealing, and the places that a job may move at once.
_AHEAD, _MOVES, _REACH = 16, 3_000, 6
# The first and last temperature, in mean processing times, or in what they cost an average job.
_HEAT = {"makespan": (0.15, 0.01), "tardiness": (1.0, 0.05)}


class _Scenario(NamedTuple):
    times: np.ndarray
    due: np.ndarray
    weights: np.ndarray
    earliest: np.ndarray
    """No job can take a place before the first plan that lists it."""
    clocks: np.ndarray
    by_makespan: bool


def order(long: Problem, draws: Sequence[Sequence[Job]], listed: int, started: int) -> list[str]:
    """Start so many of the ``listed`` jobs, and choose again. Each draw is another list of jobs."""
    count, done = len(long.jobs), []
    clocks = _clocks(long, [job for draw in (long.jobs, *draws) for job in draw])
    earliest = np.array([started * math.ceil((j + 1 - listed) / started) for j in range(count)])
    unit = np.mean([job.times for job in long.jobs[:listed]])
    if long.objective != "makespan":
        unit *= np.mean([job.tardiness_cost for job in long.jobs[:listed]])
    temperatures = unit * np.geomspace(*_HEAT[long.objective], _MOVES)
    while len(done) < count:
        known = len(done) + listed
        scenarios = [
            _Scenario(
                np.array([job.times for job in jobs], dtype=int),
                np.array([job.due for job in jobs]),
                np.array([job.tardiness_cost for job in jobs]),
                earliest,
                clocks,
                long.objective == "makespan",
            )
            for jobs in ([*long.jobs[:known], *draw[known:]] for draw in draws)
        ]
        done = _continued(done, scenarios, min(known + _AHEAD, count), started, temperatures)
    return [long.jobs[job].name for job in done]


def _continued(
    done: list[int], scenarios: list[_Scenario], jobs: int, started: int, temperatures: np.ndarray
) -> list[int]:
    def completed(first: Sequence[int], rest: Sequence[int], number: int) -> tuple:
        start = np.array([*first, *(job for job in rest if job not in first)])
        return _anneal(scenarios[number], start, len(first), temperatures, number)

    orders = [completed(done, range(jobs), number)[1].tolist() for number in range(len(scenarios))]
    candidates = dict.fromkeys(tuple(each[: len(done) + started]) for each in orders)
    best = min(
        candidates,
        key=lambda first: sum(completed(first, rest, n)[0] for n, rest in enumerate(orders)),
    )
    return list(best)


def _clocks(problem: Problem, jobs: Sequence[Job]) -> np.ndarray:
    """A clock is the work done and the stops made: without, and with, a stop that is just due."""
    most = len(problem.jobs) * max(max(job.times) for job in jobs)
    endless = replace(problem, jobs=[replace(jobs[0], times=[most] * len(problem.machines))])
    work = np.arange(most + 1)
    clocks = np.empty((len(problem.machines), len(work), 2))
    for i, table in enumerate(flowshop.simple_policy(endless).plan.timetables):
        offsets = np.cumsum([cycle.length for cycle in table.cycles])[: len(table.stops)]
        delays = np.cumsum([0, *(stop.end - stop.start for stop in table.stops)])
        for column, side in enumerate(("left", "right")):
            clocks[i, :, column] = work + delays[np.searchsorted(offsets, work, side)]
    return clocks


@njit
def _run(scenario: _Scenario, jobs: np.ndarray, work: np.ndarray, idle: np.ndarray) -> float:
    """Return what the jobs cost, and add them to each machine's work and idle time."""
    ready = late = 0.0
    for job in jobs:
        ready = 0.0
        for i in range(len(work)):
            idle[i] = max(idle[i], ready - scenario.clocks[i, work[i], 1])
            work[i] += scenario.times[job, i]
            ready = scenario.clocks[i, work[i], 0] + idle[i]
        late += scenario.weights[job] * max(ready - scenario.due[job], 0.0)
    return ready if scenario.by_makespan else late


@njit
def _anneal(
    scenario: _Scenario, jobs: np.ndarray, fixed: int, temperatures: np.ndarray, seed: int
) -> tuple[float, np.ndarray]:
    """Return the least cost and its order. The first ``fixed`` jobs keep their places."""
    np.random.seed(seed)  # noqa: NPY002
    work, idle = np.zeros(len(scenario.clocks), np.int64), np.zeros(len(scenario.clocks))
    spent = _run(scenario, jobs[:fixed], work, idle)
    if fixed == len(jobs):
        return spent, jobs
    cost = least = _run(scenario, jobs[fixed:], work.copy(), idle.copy())
    best = jobs
    for temperature in temperatures:
        old = np.random.randint(fixed, len(jobs))  # noqa: NPY002
        new = old + np.random.randint(-_REACH, _REACH + 1)  # noqa: NPY002
        if new == old or not max(fixed, scenario.earliest[jobs[old]]) <= new < len(jobs):
            continue
        # The job swaps with each on its way, or with the one at its new place alone.
        stride = np.sign(new - old) if np.random.random() < 0.5 else new - old  # noqa: NPY002
        trial, allowed = jobs.copy(), True
        for place in range(old, new, stride):
            trial[place], trial[place + stride] = trial[place + stride], trial[place]
            allowed &= scenario.earliest[trial[place]] <= place
        if not allowed:
            continue
        tried = _run(scenario, trial[fixed:], work.copy(), idle.copy())
        if tried <= cost + temperature * np.random.exponential():  # noqa: NPY002
            jobs, cost = trial, tried
            if cost < least:
                best, least = jobs, cost
    return least if scenario.by_makespan else spent + least, best
