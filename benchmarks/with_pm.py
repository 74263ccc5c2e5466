"""The public shops get the wear and PM of the machines in Chen's example, in turn. The tight plants
get a Weibull lifetime of shape 2 and scale 6 periods. A PM costs 500 and takes a fifteenth of the
capacity, a repair costs 1,250 and takes a third, and the capacity grows by a twelfth to make room.
The middling shops are `chen2015.random_shop` with 30, 50 and 70 jobs, 10 machines and seeds 100 to
104, whose jobs differ in their cost of tardiness.

The peer is the default search of release 0.1.0, checked out from git. It gets the same time, and
uses one core where this release uses two. A mean leaves out what the peer has no plan for.
"""

import io
import math
import subprocess
import sys
import tarfile
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import prodmaint
from benchmarks import public
from benchmarks.harness import Measurement, Pair, Table, isolated, percent, report, tally
from benchmarks.trigeiro import cost
from prodmaint import flowshop
from prodmaint.papers import chen2015

RELEASE = "21c278e"


def measure() -> Iterator[Measurement]:
    middling = [f"{jobs} jobs, seed {seed}" for jobs in (30, 50, 70) for seed in range(100, 105)]
    contests = [
        ("Total tardiness", "shops", _public_shop, list(public.best_known("tardiness")), 10),
        ("Makespan", "hard shops", _public_shop, list(public.best_known("vrf")), 10),
        ("Lot sizing", "tight plants", _plant, list(public.TIGHT), 5),
        ("Weighted tardiness", "middling shops of ours", _middling_shop, middling, 2),
    ]
    with TemporaryDirectory() as old:
        archive = subprocess.check_output(
            ["git", "archive", RELEASE, "src"], cwd=Path(__file__).parents[1]
        )
        with tarfile.open(fileobj=io.BytesIO(archive)) as release:
            release.extractall(old, filter="data")
        for objective, kind, run, names, limit in contests:
            ours, theirs = (
                _with_source(source, run, names, limit)
                for source in (Path(prodmaint.__file__).parents[1], Path(old) / "src")
            )
            both = [pair for pair in zip(ours, theirs, strict=True) if pair[1] < math.inf]
            level = percent(*zip(*both, strict=True))
            yield Measurement(
                f"{objective} with PM, {len(names)} {kind}, {limit} s",
                "release 0.1.0",
                "a lower mean",
                tally(ours, theirs),
                level < 100,
                Pair(level, 100, "%"),
                Table.of({objective: names, "Ours": ours, "0.1.0": theirs}),
            )


def _with_source(source: Path, *work: object) -> list[float]:
    sys.path.insert(0, str(source))  # A spawned process takes this path over.
    try:
        return isolated(_costs, source, *work)[0]
    finally:
        sys.path.pop(0)


def _costs(
    source: Path, run: Callable[[str, float], float], names: list[str], limit: float
) -> list[float]:
    if not Path(prodmaint.__file__).is_relative_to(source):
        raise RuntimeError(f"prodmaint was not imported from {source}.")
    run(names[0], 1)  # Compile outside the timings.
    return [run(name, limit) for name in names]


def _shop_cost(shop: flowshop.Problem, limit: float) -> float:
    result = flowshop.solve(shop, time_limit=limit)
    return result.objective if shop.objective == "makespan" else -result.breakdown["tardiness"]


def _public_shop(name: str, limit: float) -> float:
    return _shop_cost(public.worn_shop(name), limit)


def _middling_shop(name: str, limit: float) -> float:
    jobs, *_, seed = name.split()
    return _shop_cost(chen2015.random_shop(int(jobs), 10, int(seed)), limit)


def _plant(name: str, limit: float) -> float:
    return cost(public.worn_plant(name), limit)


if __name__ == "__main__":
    report(measure())
