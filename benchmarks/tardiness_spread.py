"""This is the fresh shop on which we did worst, 100 × 20 with due dates at 0.3 to 0.9. Both
searches run again with six seeds, to tell a weakness from luck. The second table is a profile of
our runs: where the time goes, and how far each stage leaves the tardiness above that of the run's
end.
"""

import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from statistics import mean
from unittest.mock import patch

from benchmarks import flowshop_annealing as plain
from benchmarks.harness import Measurement, Table, report
from benchmarks.tardiness_fresh import LIMIT, SEED, annealed
from prodmaint import flowshop
from prodmaint.flowshop._shared.search import Search

RECIPE, SEEDS = (100, 20, 0.3, 0.9, SEED), range(1, 7)


def measure() -> Iterator[Measurement]:
    shop = plain.fresh_shop(*RECIPE)
    flowshop.solve(shop, time_limit=1)
    runs = [profiled(shop, seed) for seed in SEEDS]
    ours = [stages[-1][2] for stages in runs]
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        theirs = list(pool.map(partial(annealed, RECIPE), SEEDS))
    spreads = [100 * (max(side) / min(side) - 1) for side in (ours, theirs)]
    yield Measurement(
        f"Total tardiness, that shop with {len(SEEDS)} seeds",
        "plain annealing",
        "a lower mean",
        f"{mean(ours):,.0f} against {mean(theirs):,.0f}; our runs differ by up to "
        f"{spreads[0]:.1f} %, and its by {spreads[1]:.1f} %",
        mean(ours) < mean(theirs),
        table=Table.of({"Seed": list(SEEDS), "Ours": ours, "Annealing": theirs}),
    )

    seconds, above = defaultdict[str, float](float), defaultdict[str, list[float]](list)
    for (first, *middle, last), end in zip(runs, ours, strict=True):
        for name, stages in ("Opening", [first]), ("Beams", middle), ("Closing", [last]):
            seconds[name] += sum(each for _, each, _ in stages) / len(runs)
            above[name].append(100 * (stages[-1][2] / end - 1))
    columns = {"Seconds": seconds.values(), "% above the end": map(mean, above.values())}
    yield Measurement(
        "The time of those runs",
        "their limit",
        "most of it for the stage that gains most",
        f"{100 * seconds['Closing'] / LIMIT:.0f} % for the closing annealing, which gains "
        f"{mean(above['Beams']):.1f} %",
        seconds["Closing"] > LIMIT / 2 and mean(above["Beams"]) > mean(above["Opening"]) / 2,
        table=Table.of({"Stage": seconds} | columns, decimals=1),
    )


def profiled(shop: flowshop.Problem, seed: int) -> list[tuple[str, float, float]]:
    """Return each stage's method, its seconds, and the tardiness after it."""
    stages, plain_stage = [], Search.stage

    @contextmanager
    def stage(search: Search, method: str) -> Iterator[None]:
        start = time.perf_counter()
        with plain_stage(search, method):
            yield
        stages.append((method, time.perf_counter() - start, search.cost))

    with patch.object(Search, "stage", stage):
        flowshop.solve(shop, time_limit=LIMIT, seed=seed)
    return stages


if __name__ == "__main__":
    report(measure())
