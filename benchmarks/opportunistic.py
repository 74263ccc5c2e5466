"""Opportunistic PM on plant-sized problems, beside the plain arc MILP on the same HiGHS.

The plants are ``random_example`` with seed 0. Each size runs at three downtime costs: the paper's
10, that for every eight components (the size of its plant), and that for every component.

Both times include building the model, and the peer gets only the arcs that are not dominated. It is
stopped after 30 s or 8 times our time, whichever is longer; the ratio is then a lower limit. The
largest plants have a time limit of 30 s, each in a process of its own.
"""

import math
from collections.abc import Iterator

from benchmarks import opportunistic_plain as plain
from benchmarks.harness import Measurement, Pair, isolated, report, timed
from prodmaint.opportunistic import solve
from prodmaint.papers.zhou2012 import random_example

PEER_SECONDS = 30
# Half the minute that the largest plants may take, to keep the benchmark short.
OUR_SECONDS = 30
# The components and downtime cost at which our lead is least, of those that the peer proves.
SUMMARISED = 50, 500


def measure() -> Iterator[Measurement]:
    for components, jobs in ((50, 100), (200, 250)):
        for cost in downtime_costs(components):
            yield proof(components, jobs, cost)
    for cost in downtime_costs(1000):
        (gap, seconds), megabytes = isolated(gap_and_seconds, 1000, 1000, cost)
        yield Measurement(
            work=title(1000, 1000, cost),
            beside="its own lower bound",
            target="a proved gap of at most 1 % in a minute and 2 GB",
            measured=f"a gap of {100 * gap:.4f} % in {seconds:.0f} s and {megabytes:.0f} MB",
            met=gap <= 0.01 and seconds <= 60 and megabytes <= 2000,
        )


def downtime_costs(components: int) -> tuple[float, ...]:
    return 10, 10 * components / 8, 10 * components


def title(components: int, jobs: int, cost: float) -> str:
    return f"Opportunistic PM, {components:,} components × {jobs:,} jobs, downtime cost {cost:,g}"


def proof(components: int, jobs: int, cost: float) -> Measurement:
    # Each side gets a problem of its own, since a plant remembers its components' intervals.
    mine, theirs = (random_example(0, components, jobs, cost) for _ in range(2))
    result, seconds = timed(lambda: solve(mine))
    peer, peer_seconds = timed(lambda: plain.solve(theirs, max(PEER_SECONDS, 8 * seconds)))
    ratio = peer_seconds / seconds
    if peer.finished:
        agree = math.isclose(result.objective, peer.bound, rel_tol=1e-9)
        measured = f"{ratio:.0f} times sooner ({seconds:.2f} s against {peer_seconds:.1f} s)"
    else:
        agree = peer.bound <= result.objective * (1 + 1e-9)
        measured = (
            f"over {ratio:.0f} times sooner "
            f"({seconds:.2f} s; the peer had no proof after {peer_seconds:.0f} s)"
        )
    proved = result.status == "optimal" and agree
    return Measurement(
        work=title(components, jobs, cost),
        beside="the plain arc MILP",
        target="the proved optimum at least 5 times sooner",
        measured=measured if proved else "no proved optimum that the peer agrees with",
        met=proved and ratio >= 5,
        pair=Pair(seconds, peer_seconds) if proved and (components, cost) == SUMMARISED else None,
    )


def gap_and_seconds(components: int, jobs: int, cost: float) -> tuple[float, float]:
    problem = random_example(0, components, jobs, cost)
    result, seconds = timed(lambda: solve(problem, time_limit=OUR_SECONDS))
    return result.gap, seconds


if __name__ == "__main__":
    report(measure())
