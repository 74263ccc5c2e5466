"""The shops are the first of nine sizes in {cite:t}`taillard1993`, from 20 jobs x 5 machines to 100
x 20, and have no PM. Each solver gets 10 ms for each operation, so from 1 s to 20 s. Our time
includes building the model, and PyJobShop's does not. Its model is the permutation flow shop of its
documentation. It runs CP-SAT on one thread and again on two, and is credited with the better
schedule, as `evaluate` values it. The means cover only the shops for which it finds one.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

from benchmarks import flowshop_taillard as taillard
from benchmarks.harness import Measurement, Pair, isolated, percent, report, tally
from prodmaint import flowshop

NUMBERS = range(1, 91, 10)
SECONDS_PER_OPERATION = 0.01


def measure() -> Iterator[Measurement]:
    shops = [taillard.instance(number) for number in NUMBERS]
    flowshop.solve(shops[-1], time_limit=1)  # Compile outside the timings.
    ours = [flowshop.solve(shop, time_limit=_seconds(shop)).objective for shop in shops]
    theirs = list(map(min, *(isolated(_pyjobshop_makespans, shops, n)[0] for n in (1, 2))))
    both = [n for n, found in enumerate(theirs) if math.isfinite(found)]
    best = [taillard.BEST[NUMBERS[n]] for n in both]
    levels = (percent([side[n] for n in both], best) for side in (ours, theirs))
    yield Measurement(
        f"Makespan, the {len(both)} of {len(shops)} Taillard shops that the peer schedules",
        "PyJobShop on CP-SAT",
        "never more",
        tally(ours, theirs),
        bool(both) and all(ours[n] <= theirs[n] for n in both),
        Pair(*levels, "%") if both else None,
    )


def _seconds(shop: flowshop.Problem) -> float:
    return SECONDS_PER_OPERATION * len(shop.jobs) * len(shop.machines)


def _pyjobshop_makespans(shops: list[flowshop.Problem], threads: int) -> list[float]:
    return [_pyjobshop_makespan(shop, threads) for shop in shops]


def _pyjobshop_makespan(shop: flowshop.Problem, threads: int) -> float:
    """Return infinity if it finds no schedule in its time."""
    # OR-Tools brings its own HiGHS, which must not share a process with highspy's.
    from pyjobshop import Model

    model = Model()
    machines = [model.add_machine() for _ in shop.machines]
    for job in shop.jobs:
        owner = model.add_job()
        tasks = [model.add_task(job=owner) for _ in machines]
        for task, machine, time in zip(tasks, machines, job.times, strict=True):
            model.add_mode(task, machine, duration=int(time))
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    for upstream, downstream in pairwise(machines):
        model.add_same_sequence(upstream, downstream)

    result = model.solve(time_limit=_seconds(shop), num_workers=threads, display=False)
    if math.isinf(result.objective):
        return math.inf
    firsts = result.best.tasks[:: len(machines)]
    starts = {job.name: task.start for job, task in zip(shop.jobs, firsts, strict=True)}
    makespan = flowshop.evaluate(shop, sorted(starts, key=starts.__getitem__)).objective
    if makespan > result.objective:
        raise RuntimeError("PyJobShop's schedule is not one of this permutation flow shop.")
    return makespan


if __name__ == "__main__":
    report(measure())
