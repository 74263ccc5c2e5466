"""Peers for total tardiness without PM: the plainest simulated annealing and bound."""

import math
import time

import numpy as np
from numba import njit
from scipy import optimize

from prodmaint import flowshop

_NEAR, _MOVES_PER_LOOK = 12, 2_000


def fresh_shop(jobs: int, machines: int, low: float, high: float, seed: int) -> flowshop.Problem:
    """Draw times of 1 to 99, and due dates between two shares of 52 (jobs + machines)."""
    rng = np.random.default_rng([seed, jobs, machines])
    times = rng.integers(1, 100, (jobs, machines))
    due = np.rint(52 * (jobs + machines) * rng.uniform(low, high, jobs))
    return flowshop.Problem(
        [flowshop.Job(f"J{j}", times[j], due=due[j], tardiness_cost=1) for j in range(jobs)],
        [flowshop.Machine(f"M{i}") for i in range(machines)],
    )


def assignment_bound(problem: flowshop.Problem) -> float:
    """Assign the jobs to positions, each behind the shortest jobs of any one machine."""
    times = np.array([job.times for job in problem.jobs])
    so_far, ends = times.cumsum(axis=1), np.zeros((len(times), len(times)))
    for i, own in enumerate(times.T):
        shortest = np.append(0, np.sort(own).cumsum())
        through = np.maximum(shortest[:-1] + own[:, None], shortest[1:])
        head, tails = (so_far[:, i] - own).min(), so_far[:, -1] - so_far[:, i]
        ends = np.maximum(ends, head + through + tails[:, None])
    late = np.maximum(ends - np.array([[job.due] for job in problem.jobs]), 0)
    return float(late[optimize.linear_sum_assignment(late)].sum())


def tardiness(problem: flowshop.Problem, sequence: tuple[str, ...]) -> float:
    """Value a sequence by the textbook recursion, which shares no code with the library."""
    jobs, free, total = {job.name: job for job in problem.jobs}, [0.0] * len(problem.machines), 0.0
    for job in map(jobs.pop, sequence):
        ready = 0.0
        for i, length in enumerate(job.times):
            free[i] = ready = max(free[i], ready) + length
        total += max(ready - job.due, 0)
    return math.inf if jobs else total


def anneal(problem: flowshop.Problem, seconds: float, seed: int = 0) -> tuple[str, ...]:
    """Start in order of due dates, and cool from 3n to n / 10 for n jobs."""
    start, rng = time.perf_counter(), np.random.default_rng(seed)
    times = np.array([job.times for job in problem.jobs], dtype=np.int64)
    due = np.array([job.due for job in problem.jobs], dtype=np.int64)
    order = np.argsort(due, kind="stable")
    best, least = order.copy(), 2**62
    while (used := (time.perf_counter() - start) / seconds) < 1:
        draws = rng.random((_MOVES_PER_LOOK, 5))
        least = _moves(times, due, order, best, least, draws, 3 * len(due) / 30**used)
    return tuple(problem.jobs[job].name for job in best)


@njit
def _moves(
    times: np.ndarray,
    due: np.ndarray,
    order: np.ndarray,
    best: np.ndarray,
    least: int,
    draws: np.ndarray,
    temperature: float,
) -> int:
    jobs, machines = times.shape
    # The last column of a row is the tardiness so far.
    rows, new = (
        np.zeros((jobs + 1, machines + 1), np.int64),
        np.zeros((jobs + 1, machines + 1), np.int64),
    )
    trial = order.copy()
    for move in range(-1, len(draws)):
        first, last, allowed = 0, jobs, np.inf
        if move >= 0:
            a = int(draws[move, 0] * jobs)
            reach = _NEAR if draws[move, 1] < 0.75 else jobs
            low, high = max(a - reach, 0), min(a + reach + 1, jobs)
            b = low + int(draws[move, 2] * (high - low))
            first, last = min(a, b), max(a, b)
            if a == b:
                continue
            trial[a] = order[b]
            if draws[move, 3] < 0.5:
                for t in range(first, last):
                    if a < b:
                        trial[t] = order[t + 1]
                    else:
                        trial[t + 1] = order[t]
            trial[b] = order[a]
            allowed = -temperature * np.log1p(-draws[move, 4])
        for i in range(machines + 1):
            new[first, i] = rows[first, i]
        for t in range(first, jobs):
            job, ready, later = trial[t], 0, t >= last
            for i in range(machines):
                new[t + 1, i] = ready = max(ready, new[t, i]) + times[job, i]
                later = later and ready >= rows[t + 1, i]
            new[t + 1, machines] = new[t, machines] + max(ready - due[job], 0)
            worse = new[t + 1, machines] - rows[t + 1, machines]
            if later and worse > allowed:
                break
        kept = worse <= allowed
        for t in range(first, jobs if kept else last + 1):
            order[t] = trial[t] = trial[t] if kept else order[t]
            for i in range(kept * (machines + 1)):
                rows[t + 1, i] = new[t + 1, i]
        if rows[jobs, machines] < least:
            least = rows[jobs, machines]
            best[:] = order
    return least
