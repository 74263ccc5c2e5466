"""The best order of a long list that we can find, if each job has an earliest place in it.

Simulated annealing, with an evaluator of its own. Every processing time must be a whole number
above zero, so that a machine's clock can be looked up by the work that it has done.
"""

from collections.abc import Sequence

import numpy as np
from numba import njit

from prodmaint import flowshop
from prodmaint.flowshop import Problem

MOVES = 400_000
# The first and last temperature, in mean processing times, or in what they cost an average job.
_HEAT = {"makespan": (0.15, 0.01), "tardiness": (3.0, 0.05)}
# The places by which a job may move at once.
_REACH = 12


def best_order(
    problem: Problem, earliest: Sequence[int], starts: Sequence[Sequence[str]], moves: int = MOVES
) -> list[str]:
    """Anneal from each start, and return the best. ``earliest`` has a place for each job."""
    names = [job.name for job in problem.jobs]
    times, _, _, weights, by_makespan = line = _line(problem)
    unit = times.mean() * (1 if by_makespan else weights.mean())
    temperatures = unit * np.geomspace(*_HEAT[problem.objective], moves)
    found = []
    for seed, start in enumerate(starts):
        order = np.array([names.index(name) for name in start])
        found.append(_anneal(line, np.array(earliest), order, temperatures, seed))
    _, best = min(found, key=lambda pair: pair[0])
    return [names[job] for job in best]


def _line(problem: Problem) -> tuple:
    """A clock is the work done and the stops made: without, and with, a stop that is just due."""
    times = np.array([job.times for job in problem.jobs], dtype=int)
    work = np.arange(times.sum(axis=0).max() + 1)
    clocks = np.empty((len(problem.machines), len(work), 2))
    for i, table in enumerate(flowshop.simple_policy(problem).plan.timetables):
        offsets = np.cumsum([cycle.length for cycle in table.cycles])[: len(table.stops)]
        delays = np.cumsum([0, *(stop.end - stop.start for stop in table.stops)])
        for column, side in enumerate(("left", "right")):
            clocks[i, :, column] = work + delays[np.searchsorted(offsets, work, side)]
    due = np.array([job.due for job in problem.jobs])
    weights = np.array([job.tardiness_cost for job in problem.jobs])
    return times, clocks, due, weights, problem.objective == "makespan"


@njit
def _cost(line: tuple, order: np.ndarray, work: np.ndarray, idle: np.ndarray) -> float:
    times, clocks, due, weights, by_makespan = line
    for i in range(len(work)):
        work[i], idle[i] = 0, 0.0
    ready = late = 0.0
    for job in order:
        ready = 0.0
        for i in range(len(work)):
            idle[i] = max(idle[i], ready - clocks[i, work[i], 1])
            work[i] += times[job, i]
            ready = clocks[i, work[i], 0] + idle[i]
        late += weights[job] * max(ready - due[job], 0.0)
    return ready if by_makespan else late


@njit
def _anneal(
    line: tuple, earliest: np.ndarray, order: np.ndarray, temperatures: np.ndarray, seed: int
) -> tuple[float, np.ndarray]:
    np.random.seed(seed)  # noqa: NPY002
    jobs, machines = line[0].shape
    work, idle = np.zeros(machines, np.int64), np.zeros(machines)
    cost = least = _cost(line, order, work, idle)
    best, trial = order.copy(), order.copy()
    for temperature in temperatures:
        old = int(jobs * np.random.random())  # noqa: NPY002
        new = old + int((2 * _REACH + 1) * np.random.random()) - _REACH  # noqa: NPY002
        if new == old or not earliest[order[old]] <= new < jobs:
            continue
        for place in range(jobs):
            trial[place] = order[place]
        # The job swaps with each on its way, or with the one at its new place alone.
        stride = np.sign(new - old) if np.random.random() < 0.5 else new - old  # noqa: NPY002
        allowed = True
        for place in range(old, new, stride):
            trial[place], trial[place + stride] = trial[place + stride], trial[place]
            allowed &= earliest[trial[place]] <= place
        if not allowed:
            continue
        tried = _cost(line, trial, work, idle)
        if tried <= cost + temperature * np.random.exponential():  # noqa: NPY002
            order, trial, cost = trial, order, tried
            if cost < least:
                best, least = order.copy(), cost
    return least, best
