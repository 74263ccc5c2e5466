"""Hold the working tree against a commit: do seeded searches give the same results, and as fast?

Run ``make compare REV=main`` after a change that is meant to alter neither. Each side runs in a
process of its own, and the two take turns, so that a busy spell of the machine falls on both.
"""

import argparse
import hashlib
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.lotsizing_plants import plant
from prodmaint import (
    InfeasibleError,
    Result,
    flowshop,
    lotsizing,
    opportunistic,
    papers,
    singlemachine,
    timewindow,
)

ROOT = Path(__file__).parents[1]
Search = Callable[[], Result]


def searches(seed: int) -> dict[str, Search]:
    """Return, for each search, a call in which it does most of the work. None has a time limit.

    ``calendar`` and ``rule`` are the names of ``method`` that every release knows.
    """
    shop, order = papers.chen2015.random_shop, papers.hoyningen2015.instances(1, 2, draw=seed)[0]
    sequence = partial(flowshop.solve, seed=seed)
    stops = papers.zhou2012.random_example(seed, components=30, jobs=150, downtime_cost=80)
    return {
        "lot sizing: annealing": partial(lotsizing.solve, plant(6, 12, "tight", seed)),
        "lot sizing: branch and price": partial(lotsizing.solve, plant(10, 16, "tight", seed)),
        "lot sizing: cyclic": partial(
            lotsizing.solve, plant(7, 12, "tight", seed), calendar="cyclic"
        ),
        "lot sizing: fix and optimise": partial(lotsizing.solve, plant(45, 12, "loose", seed)),
        "opportunistic: dual ascent": partial(opportunistic.solve, stops),
        "flow shop: branch and bound": partial(sequence, shop(15, 5, seed), method="exact"),
        "flow shop: iterated greedy": partial(
            sequence, shop(50, 10, seed), method="greedy", iterations=200
        ),
        "flow shop: beam, makespan": partial(
            sequence, replace(shop(30, 10, seed), objective="makespan")
        ),
        "flow shop: beam and annealing": partial(sequence, shop(72, 3, seed)),
        "flow shop: all stages": partial(sequence, shop(30, 8, seed)),
        "flow shop: ICSA": partial(sequence, shop(50, 10, seed), method="icsa"),
        "flow shop: GA": partial(sequence, shop(50, 10, seed), method="ga", iterations=1_500),
        "single machine: optimum": partial(
            singlemachine.solve, replace(order, jobs=order.jobs[:14])
        ),
        "single machine: annealing": partial(
            singlemachine.solve, order, rule="sequence", seed=seed
        ),
        "single machine: all stages": partial(singlemachine.solve, order, runs=2_000, seed=seed),
        "single machine: FFD": partial(singlemachine.solve, order, rule="ffd", seed=seed),
        "window: simulation": partial(timewindow.solve, papers.zhou2015.example(), seed=seed),
    }


def serve() -> None:
    """Answer each line that names a search and a seed with the result's digest and the seconds."""
    for name, seed in map(json.loads, sys.stdin):
        search, start = searches(seed)[name], time.perf_counter()
        try:
            result: object = search()
        except InfeasibleError as error:  # A few drawn plants have no plan.
            result = error
        seconds = time.perf_counter() - start
        print(json.dumps([hashlib.sha256(repr(result).encode()).hexdigest(), seconds]), flush=True)


class Side:
    """A process that imports ``prodmaint`` from one folder."""

    def __init__(self, source: Path) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", "from benchmarks.against import serve; serve()"],
            cwd=ROOT,
            env=os.environ | {"PYTHONPATH": str(source), "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def run(self, name: str, seed: int) -> tuple[str, float]:
        print(json.dumps([name, seed]), file=self._process.stdin, flush=True)
        if not (answer := self._process.stdout.readline()):
            sys.exit(f"The search {name!r} failed.")
        return tuple(json.loads(answer))


def compare(then: Side, now: Side, names: list[str], seeds: int, repeats: int) -> bool:
    """Print a line for each search, and say whether all results are the same to the last bit."""
    print(f"{'Search':32}{'Same result':>12}{'Then (s)':>10}{'Now (s)':>10}{'Ratio':>8}")
    alike = True
    for name in names:
        same, seconds = 0, [0.0, 0.0]
        for seed in range(seeds):
            # The first run of a search compiles it, so the least time of several counts.
            runs = [(then.run(name, seed), now.run(name, seed)) for _ in range(repeats)]
            same += len({digest for pair in runs for digest, _ in pair}) == 1
            for side in range(2):
                seconds[side] += min(pair[side][1] for pair in runs)
        alike &= same == seeds
        times = f"{seconds[0]:10.2f}{seconds[1]:10.2f}{seconds[1] / seconds[0]:8.2f}"
        print(f"{name:32}{f'{same} of {seeds}':>12}{times}", flush=True)
    return alike


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revision")
    parser.add_argument("--only", default="", help="the searches with this in their names")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--repeats", type=int, default=3)
    given = parser.parse_args()
    if not (names := [name for name in searches(0) if given.only in name]):
        parser.error(f"no search has {given.only!r} in its name")
    archive = subprocess.run(
        ["git", "archive", given.revision, "src"], cwd=ROOT, stdout=subprocess.PIPE
    )
    if archive.returncode:
        sys.exit(archive.returncode)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        sides = Side(Path(folder, "src")), Side(ROOT / "src")
        sys.exit(not compare(*sides, names, given.seeds, given.repeats))


if __name__ == "__main__":
    main()
