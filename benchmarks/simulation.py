"""Each model's `simulate` makes 10,000 runs of its paper's example, with the plan that `solve`
returns. The flow shop's repairs take and cost four times what a PM does. It is timed beside that
`solve`, and beside a plain Python simulator of 1,000 runs, whose time is multiplied by ten. On the
single machine the plain one follows FFD, and so does ours in that row. Each time is the best of
three. Memory is what NumPy and Python hold at their peak, on one thread.
"""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from random import Random
from typing import Any

import numpy as np

from benchmarks.harness import Measurement, Pair, Table, best_seconds, report
from benchmarks.inputs import Simulator, by_command
from prodmaint import papers
from prodmaint._base.models import MODELS, PACKAGES

RUNS, PLAIN_RUNS, MANY_RUNS = 10_000, 1_000, (100_000, 400_000)


def measure() -> Iterator[Measurement]:
    """Yield each target's measurement."""
    rows = {
        command: _measured(PACKAGES[command], given.simulator)
        for command, given in by_command("simulator").items()
    }
    solving, simulating, ours, theirs, scores, bytes_a_run = np.array(list(rows.values())).T
    columns = {
        "Model": rows,
        "`solve` (ms)": 1e3 * solving,
        "`simulate` (ms)": 1e3 * simulating,
        "Plain Python (ms)": 1e3 * theirs,
        "Times faster": theirs / ours,
        "Bytes for each further run": bytes_a_run,
    }
    slowest = (simulating / np.maximum(solving, 1)).max()
    yield Measurement(
        "10,000 runs against drawn failures",
        "solving the example, or a second if that is more",
        "no longer, in every model",
        f"at most {slowest:.2f} times as long",
        slowest <= 1,
        table=Table.of(columns),
    )
    yield Measurement(
        "10,000 runs against drawn failures, in all models",
        "plain Python simulators",
        "the same means, within four standard errors, and at least 10 times faster in each",
        f"{(theirs / ours).min():,.0f} to {(theirs / ours).max():,.0f} times faster; the means are "
        f"at most {scores.max():.1f} standard errors apart",
        (theirs / ours).min() >= 10 and scores.max() < 4,
        Pair(ours.sum(), theirs.sum()),
    )
    yield Measurement(
        "Memory from 100,000 to 400,000 runs",
        "the eight bytes of one number",
        "each further run adds its own outcomes alone: at most eight numbers",
        f"at most {bytes_a_run.max() / 8:.1f} numbers",
        bytes_a_run.max() <= 64,
    )


def _measured(name: str, simulator: Simulator) -> tuple[float, ...]:
    model = import_module(f"prodmaint.{name}")
    problem = getattr(papers, MODELS[name].paper).example()
    if simulator.prepare:
        problem = simulator.prepare(problem)
    best = model.solve(problem)
    shared = model.solve(problem, method=simulator.method) if simulator.method else best

    def plainly() -> list[float]:
        random = Random(0)
        return [simulator.run(random, problem, shared)["objective"] for _ in range(PLAIN_RUNS)]

    works = [partial(model.simulate, problem, each, runs=RUNS) for each in (best, shared)]
    solving, simulating, ours, theirs = best_seconds(
        partial(model.solve, problem), *works, plainly, repeats=3
    )
    runs, slow = works[1](), np.array(plainly())
    score = abs(runs.mean - slow.mean()) / np.hypot(runs.std_error, slow.std() / PLAIN_RUNS**0.5)
    few, many = (_peak(partial(works[1], runs=count, threads=1)) for count in MANY_RUNS)
    further = (many - few) / (MANY_RUNS[1] - MANY_RUNS[0])
    return solving, simulating, ours, theirs * RUNS / PLAIN_RUNS, score, further


def _peak(work: Callable[[], Any]) -> int:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


if __name__ == "__main__":
    report(measure())
