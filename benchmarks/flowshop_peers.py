"""**Makespan.** The shops are the first of each of the nine sizes in {cite:t}`taillard1993`, from
20 jobs x 5 machines to 100 x 20, and have no PM. Each solver gets one thread and 10 ms for each
operation, so from 1 s to 20 s. Ours is iterated greedy with seed 0, and its time includes building
the model. PyJobShop's does not. Its model is that of the permutation flow shop example in its
documentation: a task for each operation, a chain of precedences for each job, and the same sequence
on neighbouring machines. CP-SAT is made for several threads, so it has a second run on two, against
the same results of ours on one. Every sequence that it returns is valued again by `evaluate`, and
it is credited with the lower makespan. The best known makespans are those listed in
[Timefold's solver benchmarks](https://github.com/TimefoldAI/timefold-solver-benchmarks).

**Profit.** The shop is `chen2015.random_shop(200, 20)`, whose machines wear and get PM as in the
paper's example. ICSA runs for a minute with the paper's settings, and values its sequences with the
same compiled code as iterated greedy. Iterated greedy then runs until it has at least that profit,
once with each of five seeds, and the slowest run counts.
"""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from statistics import mean

from benchmarks import flowshop_taillard as taillard
from benchmarks.harness import Measurement, isolated, report, timed
from prodmaint import flowshop
from prodmaint.papers import chen2015 as paper

NUMBERS = range(1, 91, 10)
SECONDS_PER_OPERATION = 0.01


def measure() -> Iterator[Measurement]:
    """Yield each target's measurement."""
    for method in ("greedy", "icsa"):  # Compile outside the timings.
        flowshop.solve(paper.example(), method=method)
    yield from makespans()
    yield beside_icsa(seconds=60)


def makespans() -> Iterator[Measurement]:
    """Measure iterated greedy beside the best known makespans, and beside PyJobShop."""
    shops = [taillard.instance(number) for number in NUMBERS]
    ours = [
        flowshop.solve(shop, method="greedy", time_limit=_seconds(shop)).objective for shop in shops
    ]
    gaps = _gaps(ours)
    work = "Makespan of nine Taillard shops, 20 x 5 to 100 x 20"
    yield Measurement(
        work,
        "the best known",
        "on average within 1 %",
        f"{mean(gaps):.2f} % above on average and {max(gaps):.2f} % at most; "
        f"{gaps.count(0)} equal the best known",
        mean(gaps) <= 1,
    )
    for threads, label in ((1, "one thread"), (2, "two threads")):
        theirs, _ = isolated(_pyjobshop_makespans, shops, threads)
        better = sum(one < other for one, other in zip(ours, theirs, strict=True))
        worse = sum(one > other for one, other in zip(ours, theirs, strict=True))
        found = [gap for gap in _gaps(theirs) if math.isfinite(gap)]
        quality = f", on average {mean(found):.1f} % above the best known" if found else ""
        yield Measurement(
            "The same",
            f"PyJobShop on CP-SAT, for as long, on {label}",
            "never a worse makespan",
            f"better on {better}, equal on {len(ours) - better - worse}, worse on {worse}; "
            f"PyJobShop finds a schedule for {len(found)}{quality}",
            not worse,
        )


def beside_icsa(seconds: float) -> Measurement:
    """Time iterated greedy to the profit that ICSA has after so many seconds."""
    shop = paper.random_shop(200, 20)
    goal = flowshop.solve(shop, method="icsa", time_limit=seconds).objective
    chase = partial(flowshop.solve, shop, method="greedy", target=goal, time_limit=seconds / 20)
    runs = [timed(partial(chase, seed=seed)) for seed in range(5)]
    reached, times = sum(run.objective >= goal for run, _ in runs), [time for _, time in runs]
    return Measurement(
        "Profit with PM, 200 jobs x 20 machines",
        f"the paper's ICSA for {seconds} s",
        "ICSA's profit in a hundredth of the time",
        f"{reached} of {len(runs)} runs reach it, in {min(times):.2f} to {max(times):.2f} s "
        f"(the slowest in 1/{seconds / max(times):.0f} of the time)",
        reached == len(runs) and 100 * max(times) <= seconds,
    )


def _seconds(shop: flowshop.Problem) -> float:
    return SECONDS_PER_OPERATION * len(shop.jobs) * len(shop.machines)


def _gaps(found: list[float]) -> list[float]:
    return [100 * (value / taillard.BEST[n] - 1) for n, value in zip(NUMBERS, found, strict=True)]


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
