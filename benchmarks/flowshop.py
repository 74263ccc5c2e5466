"""**Proofs.** Branch and bound is timed over the whole call of `solve`, as the best of 20 runs. Its
peer is a compiled loop over all sequences, the best of three runs, which looks the stops up in a
table and shares the work of a common beginning. The shops of 15 jobs come from
`chen2015.random_shop`: five seeds, each with four levels of due dates from loose to tight, and once
more for the makespan. They run in a process of their own, whose peak memory is given.

**Time to a profit.** On `flowshop-200x20-c` of [the library](instances.md), ICSA runs for a minute
with the paper's settings, and values its sequences with the same compiled code as iterated greedy.
Iterated greedy then runs until it has at least that profit, once with each of five seeds, and the
slowest run counts.

**Equal time.** Iterated greedy and the paper's ICSA and GA each get 40 ms a job, on one thread, on
the library's four shops with due dates of each size. ICSA and the GA have the paper's settings. The
comparison is of the tardiness cost summed over the shops, since no sequence changes the rest of the
profit.

**Limits.** The time limit is tried on a random shop with the default search, ICSA and the GA, for
the profit and for the makespan. It covers building the model and searching. The timetable of the
best sequence is written out after that, so the yardstick allows for one call of `evaluate`.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from statistics import mean

import numpy as np
from numba import njit

from benchmarks.harness import Measurement, Pair, isolated, report, timed
from prodmaint import flowshop, instances
from prodmaint.flowshop._shop import Floats, build
from prodmaint.papers import chen2015 as paper


def measure() -> Iterator[Measurement]:
    """Yield each target's measurement."""
    for method in ("exact", "greedy", "icsa", "ga"):  # Compile outside the timings.
        flowshop.solve(paper.example(), method=method)
    for objective in ("profit", "makespan"):
        flowshop.solve(replace(paper.random_shop(30, 5), objective=objective), time_limit=1)
    yield beside_enumeration()
    yield proofs()
    yield beside_icsa(seconds=60)
    for jobs, machines in ((20, 5), (50, 10), (100, 10)):
        yield at_equal_time(jobs, machines, seconds=jobs / 25)
    yield time_limit(seconds=1)
    yield no_limit()


def beside_enumeration() -> Measurement:
    """Time the whole of ``solve`` against the bare loop over all sequences."""
    problem = paper.example()
    model = build(problem)
    shop = model.shop
    # The example's times are whole, so enumeration can look each clock up in a table.
    work = np.arange(shop.times.sum(axis=0).max() + 1)
    finish, resume = (
        np.array([work + d[o.searchsorted(work, side)] for o, d in zip(*shop[1:3], strict=True)])
        for side in ("left", "right")
    )
    arrays = shop.times.astype(np.int64), finish, resume, shop.due, shop.weights
    least, slow = timed(lambda: _enumerate(*arrays), repeats=3)
    result, fast = timed(lambda: flowshop.solve(problem, method="exact"), repeats=20)
    agree = result.status == "optimal" and result.objective == model.objective(least)
    return Measurement(
        "Flow shop, the proved optimum of the paper's example",
        "compiled enumeration of all 10! sequences",
        "the same profit, at least 20 times faster",
        f"{slow / fast:.0f} times faster ({1000 * fast:.1f} ms against {1000 * slow:.0f} ms)",
        agree and slow >= 20 * fast,
        Pair(fast, slow),
    )


def proofs() -> Measurement:
    """Prove shops with loose to tight due dates, and the same shops for the makespan."""
    runs, megabytes = isolated(_prove_all)
    proved, seconds = sum(status == "optimal" for status, _ in runs), [s for _, s in runs]
    return Measurement(
        f"Flow shop with PM, {len(runs)} seeded shops of 15 jobs x 5 machines",
        "the limits",
        "each proved within a minute and 2 GB",
        f"{proved} proved; {mean(seconds):.2f} s on average, {max(seconds):.1f} s and "
        f"{megabytes:.0f} MB at most",
        proved == len(runs) and megabytes <= 2048,
    )


def beside_icsa(seconds: float) -> Measurement:
    """Time iterated greedy to the profit that ICSA has after so many seconds."""
    shop = instances.get("flowshop-200x20-c").problem()
    goal = flowshop.solve(shop, method="icsa", time_limit=seconds).objective
    chase = partial(flowshop.solve, shop, method="greedy", target=goal, time_limit=seconds / 20)
    runs = [timed(partial(chase, seed=seed)) for seed in range(5)]
    reached, times = sum(run.objective >= goal for run, _ in runs), [time for _, time in runs]
    return Measurement(
        "Flow shop with PM, 200 jobs x 20 machines, the time to ICSA's profit",
        f"the paper's ICSA for {seconds} s",
        "ICSA's profit in a hundredth of the time",
        f"{reached} of {len(runs)} runs reach it, in {min(times):.2f} to {max(times):.2f} s "
        f"(the slowest in 1/{seconds / max(times):.0f} of the time)",
        reached == len(runs) and 100 * max(times) <= seconds,
        Pair(max(times), seconds) if reached == len(runs) else None,
    )


def at_equal_time(jobs: int, machines: int, seconds: float) -> Measurement:
    """Give each search the same time on four shops, and compare their tardiness costs."""
    costs: dict[str, list[float]] = {"greedy": [], "icsa": [], "ga": []}
    for seed, variant in enumerate("abcd"):
        problem = instances.get(f"flowshop-{jobs}x{machines}-{variant}").problem()
        for method, found in costs.items():
            result = flowshop.solve(problem, method=method, time_limit=seconds, seed=seed)
            found.append(-result.breakdown["tardiness"])
    ours, icsa, ga = map(np.array, costs.values())
    return Measurement(
        f"Flow shop with PM, {jobs} jobs x {machines} machines, iterated greedy for {seconds} s",
        "the paper's ICSA and GA, for as long",
        "no less profit on any of four shops",
        f"ICSA pays {100 * (icsa.sum() / ours.sum() - 1):.1f} % more for tardiness, "
        f"and the GA {100 * (ga.sum() / ours.sum() - 1):.0f} % more",
        bool((ours <= np.minimum(icsa, ga)).all()),
    )


def time_limit(seconds: float) -> Measurement:
    """Run each search that takes a shop of this size, for both objectives."""
    shop = paper.random_shop(2000, 50)
    _, plain = timed(partial(flowshop.evaluate, shop, [job.name for job in shop.jobs]))
    longest = max(
        timed(partial(flowshop.solve, each, method=method, time_limit=seconds))[1]
        for each in (shop, replace(shop, objective="makespan"))
        for method in ("auto", "icsa", "ga")
    )
    return Measurement(
        f"Flow shop with PM, 2,000 jobs x 50 machines, three searches for {seconds} s",
        "the limit plus `evaluate` on one sequence",
        "no longer, within 10 %",
        f"{longest:.2f} s at most, against {seconds + plain:.2f} s",
        longest <= 1.1 * (seconds + plain),
    )


def no_limit() -> Measurement:
    """Time the default search at its largest attempt at a proof, and far beyond."""
    times = {}
    for jobs, machines in ((20, 20), (200, 20), (2000, 50)):
        shop = paper.random_shop(jobs, machines)
        _, times[f"{jobs:,} x {machines}"] = timed(partial(flowshop.solve, shop))
    return Measurement(
        "Flow shop with PM, the default search with no limit",
        "a minute",
        "ends by itself, sooner",
        "; ".join(f"{seconds:.1f} s at {size}" for size, seconds in times.items()),
        max(times.values()) <= 60,
    )


def _prove_all() -> list[tuple[str, float]]:
    shops = [paper.random_shop(15, 5, seed, t) for seed in range(5) for t in (0.2, 0.4, 0.6, 0.8)]
    shops += [replace(paper.random_shop(15, 5, seed), objective="makespan") for seed in range(5)]
    return [
        timed(lambda shop=shop: flowshop.solve(shop, method="exact", time_limit=60).status)
        for shop in shops
    ]


@njit
def _enumerate(
    times: np.ndarray, finish: Floats, resume: Floats, due: Floats, weights: Floats
) -> float:
    """Return the least weighted tardiness. Sequences share the work of a common beginning."""
    jobs, machines = times.shape
    order, pick = np.arange(jobs), np.zeros(jobs + 1, dtype=np.int64)
    work, idle = np.zeros((jobs + 1, machines), dtype=np.int64), np.zeros((jobs + 1, machines))
    paid, least, depth = np.zeros(jobs + 1), np.inf, 0
    while depth >= 0:
        if pick[depth] == jobs:
            if depth == jobs:
                least = min(least, paid[jobs])
            depth -= 1
            if depth >= 0:
                order[depth], order[pick[depth]] = order[pick[depth]], order[depth]
                pick[depth] += 1
            continue
        order[depth], order[pick[depth]] = order[pick[depth]], order[depth]
        job, ready = order[depth], 0.0
        for i in range(machines):
            work[depth + 1, i] = work[depth, i] + times[job, i]
            idle[depth + 1, i] = max(idle[depth, i], ready - resume[i, work[depth, i]])
            ready = finish[i, work[depth + 1, i]] + idle[depth + 1, i]
        paid[depth + 1] = paid[depth] + weights[job] * max(ready - due[job], 0.0)
        depth += 1
        pick[depth] = depth
    return least


if __name__ == "__main__":
    report(measure())
