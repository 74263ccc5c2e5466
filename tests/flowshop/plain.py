"""Slow, plain counterparts of the model, and seeded shops that are awkward on purpose."""

import heapq
import itertools
from fractions import Fraction

import numpy as np

from prodmaint.flowshop import Job, Machine, Problem, evaluate
from prodmaint.lifetimes import Weibull


def awkward_shop(seed, jobs=6, objective="profit"):
    """Times in tenths and short whole cycles: jobs skip machines, and stops fall at their ends."""
    rng = np.random.default_rng(seed)
    machines = [
        Machine(
            f"M{i}",
            Weibull(rng.choice([0.9, 1.5, 2, 3]), rng.uniform(7, 14)),
            threshold=0.7,
            pm_duration=rng.integers(0, 30) / 10,
            pm_cost=5,
            replacement_duration=rng.integers(0, 6),
            replacement_cost=9,
            cycles_per_life=[None, 1, 3][rng.integers(3)],
        )
        for i in range(rng.integers(1, 5))
    ]
    orders = [
        Job(
            f"J{j}",
            rng.choice([0, 0.1, 0.2, 0.7, 1, 2, 3, 4, 9], len(machines)),
            due=rng.integers(0, 5 * jobs),
            unit_cost=1,
            unit_value=rng.integers(0, 9),
            tardiness_cost=rng.integers(0, 5),
        )
        for j in range(jobs)
    ]
    policy = ["aperiodic", "periodic"][seed % 2]
    return Problem(orders, machines, policy=policy, objective=objective)


def exact(number):
    return Fraction(str(number))


def simulate(problem, sequence):
    """Run the line event by event in exact arithmetic, given only each machine's cycles.

    Return the objective, the (start, end) of each (job, machine), and each machine's stops.
    """
    jobs = {job.name: job for job in problem.jobs}
    line = range(len(problem.machines))
    tables = evaluate(problem, sequence).plan.timetables
    cycles = [[exact(cycle.length) for cycle in table.cycles] or [10**9] for table in tables]
    kinds = [[stop.kind for stop in table.stops] for table in tables]
    queues = [[name for name in sequence if jobs[name].times[i]] for i in line]
    left = {(name, i): exact(jobs[name].times[i]) for i in line for name in queues[i]}
    spans, stops, busy, spent = {}, [[] for _ in line], set(), 0
    events, now = [], Fraction(0)
    while True:
        for i in set(line) - busy:
            if not queues[i]:
                continue
            name, machine = queues[i][0], problem.machines[i]
            if cycles[i][0] == 0:
                cycles[i].pop(0)
                kind = kinds[i].pop(0)
                end = now + exact(getattr(machine, f"{kind}_duration"))
                spent += exact(getattr(machine, f"{kind}_cost"))
                stops[i].append((now, end, name if (name, i) in spans else None))
                heapq.heappush(events, (end, i, 0))
                busy.add(i)
            elif not any(left.get((name, earlier)) for earlier in range(i)):
                stretch = min(left[name, i], cycles[i][0])
                spans[name, i] = spans.get((name, i), [now])[0], now + stretch
                heapq.heappush(events, (now + stretch, i, stretch))
                busy.add(i)
        if not events:
            break
        now, i, worked = heapq.heappop(events)
        busy.remove(i)
        if worked:
            cycles[i][0] -= worked
            left[queues[i][0], i] -= worked
            if not left[queues[i][0], i]:
                queues[i].pop(0)

    ends = {name: max(spans.get((name, i), (0, 0))[1] for i in line) for name in jobs}
    if problem.objective == "makespan":
        return max(ends.values()), spans, stops
    cost, margin = spent, 0
    for name, job in jobs.items():
        margin += sum(map(exact, job.times)) * exact(job.unit_value - job.unit_cost)
        cost += exact(job.tardiness_cost) * max(ends[name] - exact(job.due), 0)
    return (cost if problem.objective == "tardiness" else margin - cost), spans, stops


def all_orders(jobs):
    return np.array(list(itertools.permutations(range(jobs))))
