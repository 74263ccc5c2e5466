"""The time-window simulator: its speed beside SimPy, and how it grows with the work.

The machine is the chapter's machine tool. Each time is the least of five, taken in turn with its
peer's.
"""

import math
import statistics
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from benchmarks import timewindow_simpy
from benchmarks.harness import Measurement, Pair, best_seconds, isolated, report
from prodmaint import Result, timewindow
from prodmaint.papers import zhou2015

WINDOW = 1300
RUNS = 100_000
# Ten times the work may take this many times as long and still count as linear, given the noise.
LINEAR = 11


def simulate(runs: int, lives: int = 1, threads: int = 1) -> Result[timewindow.Plan]:
    """Simulate the machine tool for a multiple of its horizon."""
    problem = zhou2015.example()
    problem = replace(problem, horizon=lives * problem.horizon)
    return timewindow.evaluate(problem, WINDOW, runs=runs, threads=threads)


def measure() -> Iterator[Measurement]:
    ours = simulate(RUNS)
    yield _against_simpy(ours)

    def ten_times() -> None:
        for _ in range(10):
            simulate(RUNS // 5)

    longer = {"runs": partial(simulate, 2 * RUNS), "horizon": partial(simulate, RUNS // 5, 10)}
    base, *others = best_seconds(ten_times, *longer.values())
    for name, seconds in zip(longer, others, strict=True):
        growth = 10 * seconds / base
        yield Measurement(
            f"Time-window simulation with 10 times the {name}",
            f"{RUNS // 5:,} runs of the machine tool",
            f"time no worse than linear: at most {LINEAR} times as long",
            f"{growth:.1f} times as long",
            growth <= LINEAR,
        )

    short, long = (isolated(simulate, 200, lives)[1] for lives in (1, 5000))
    yield Measurement(
        "Peak memory of the time-window simulation with 5,000 times the horizon",
        "the machine tool's own horizon",
        "no growth: within 2 %",
        f"{long:.0f} MB against {short:.0f} MB",
        long <= 1.02 * short,
    )

    one, two = best_seconds(partial(simulate, RUNS), partial(simulate, RUNS, threads=2))
    gain, same = one / two, simulate(RUNS, threads=2) == ours
    yield Measurement(
        "Time-window simulation on two threads",
        "itself on one",
        "at least 1.7 times faster, with the same result",
        f"{gain:.2f} times faster, with {'the same' if same else 'another'} result",
        gain >= 1.7 and same,
    )


def _against_simpy(ours: Result[timewindow.Plan]) -> Measurement:
    assert ours.std_error is not None
    peer = partial(timewindow_simpy.costs, zhou2015.example(), WINDOW, runs=1000)
    costs = peer()
    seconds, peer_seconds = best_seconds(partial(simulate, RUNS), peer)
    speed, peer_speed = RUNS / seconds, len(costs) / peer_seconds
    error = math.hypot(ours.std_error, statistics.stdev(costs) / math.sqrt(len(costs)))
    apart = abs(statistics.mean(costs) - ours.objective) / error
    return Measurement(
        "Time-window simulation, one run of the machine tool on one thread",
        "the same model in SimPy",
        "at least 100 times the runs per second, with the same mean cost",
        f"{speed / peer_speed:.0f} times ({speed:,.0f} runs per second against {peer_speed:,.0f}); "
        f"the means are {apart:.1f} standard errors apart",
        speed >= 100 * peer_speed and apart < 4,
        Pair(1 / speed, 1 / peer_speed),
    )


if __name__ == "__main__":
    report(measure())
