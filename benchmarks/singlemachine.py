"""Exact evaluation and the FFD simulator beside plain Python.

The evaluations are of Order 1 in scenario 2, at the paper's third interval.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numba
import numpy as np

from benchmarks.harness import Measurement, Pair, best_seconds, report, timed
from prodmaint import Result, singlemachine
from prodmaint.papers import hoyningen2015 as paper

RUNS = 50_000
PLAIN = "a plain Python simulator at 50,000 runs"


def measure() -> Iterator[Measurement]:
    problem = paper.instances(order=1, scenario=2)[-1]
    interval = singlemachine.decomposition_interval(problem)

    def plain(rule: str) -> tuple[np.ndarray, float]:
        return timed(partial(paper.simulate_plainly, problem, interval, rule=rule, runs=RUNS), 2)

    exact = partial(singlemachine.evaluate, interval=interval, method="spt")
    exact(problem)
    _, plain_seconds = plain("spt")
    _, seconds = timed(lambda: exact(problem), 200)
    _, first_seconds = timed(lambda: exact(replace(problem)), 20)
    yield Measurement(
        "Exact cost of a sequence of 100 jobs",
        PLAIN,
        "at least 5,000 times faster",
        f"{plain_seconds / first_seconds:,.0f} times faster with the problem's checks and lifetime "
        f"table, and {plain_seconds / seconds:,.0f} times for each further sequence",
        plain_seconds / first_seconds >= 5_000,
        Pair(first_seconds, plain_seconds),
    )

    def simulate(runs: int = RUNS) -> Result[singlemachine.Plan]:
        return singlemachine.evaluate(replace(problem), interval, method="ffd", runs=runs)

    simulate()
    outcomes, plain_seconds = plain("ffd")
    result, seconds = timed(simulate, 30)
    delays = outcomes @ (problem.repair_duration, problem.pm_duration, 1)
    costs = outcomes @ (problem.repair_cost, problem.pm_cost, 0) + delays * problem.lateness_cost
    gain = costs.var() / RUNS / result.std_error**2
    enough = partial(simulate, runs=int(np.ceil(RUNS / gain)))
    _, enough_seconds = timed(enough, 30)
    yield Measurement(
        "FFD simulation of 100 jobs, on two threads",
        PLAIN,
        "at least 100 times faster",
        f"{plain_seconds / seconds:,.0f} times faster at as many runs, with {gain:,.0f} times less "
        f"variance; {plain_seconds / enough_seconds:,.0f} times faster at the same precision",
        plain_seconds / seconds >= 100,
        Pair(seconds, plain_seconds),
    )

    def on_threads(count: int) -> None:
        numba.set_num_threads(min(count, numba.config.NUMBA_NUM_THREADS))
        simulate(runs=40 * RUNS)

    one, two = best_seconds(partial(on_threads, 1), partial(on_threads, 2))
    numba.set_num_threads(numba.config.NUMBA_NUM_THREADS)
    speed_up = one / two
    yield Measurement(
        "FFD simulation on two threads",
        "itself on one",
        "at least 1.7 times faster",
        f"{speed_up:.2f} times faster",
        speed_up >= 1.7,
    )


if __name__ == "__main__":
    report(measure())
