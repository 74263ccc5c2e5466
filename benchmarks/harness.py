"""What the benchmarks share: timing, peak memory, and the form of their findings.

A benchmark is a module here whose ``measure()`` yields a ``Measurement`` for each target. Run one
with ``.venv/bin/python -m benchmarks.NAME``.
"""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple, TypeVar

T = TypeVar("T")


class Measurement(NamedTuple):
    """One row of the results, in words that a reader of the book can follow."""

    work: str
    beside: str
    target: str
    measured: str
    met: bool


def timed(work: Callable[[], T], repeats: int = 1) -> tuple[T, float]:
    """Return the work's result, and the least wall-clock seconds of its repeats."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return result, min(seconds)


def isolated(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    """Run a module-level function in a new process; return its result and the peak megabytes."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def report(measurements: Iterable[Measurement]) -> None:
    """Print each measurement as it comes, then exit with 1 if a target was missed."""
    missed = False
    for row in measurements:
        missed |= not row.met
        print(f"{'met   ' if row.met else 'MISSED'} {row.work}, beside {row.beside}")
        print(f"       {row.measured} (target: {row.target})", flush=True)
    sys.exit(missed)


def _with_peak(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    result = work(*arguments)
    if sys.platform == "linux":  # There, getrusage would count the parent's peak too.
        status = Path("/proc/self/status").read_text()
        return result, int(status.split("VmHWM:")[1].split()[0]) / 1024
    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2
