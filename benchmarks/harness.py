"""What the benchmarks share: timing, peak memory, and the form of their findings.

A benchmark is a module here whose ``measure()`` yields a ``Measurement`` for each target, and
whose docstring gives its method. ``.venv/bin/python -m benchmarks.NAME`` runs one without
touching the book.
"""

import math
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean
from typing import NamedTuple, TypeVar

T = TypeVar("T")


class Pair(NamedTuple):
    """The two numbers of a row in the summary. Lower is better."""

    ours: float
    theirs: float
    unit: str = "s"
    elsewhere: bool = False
    """Whether theirs comes from someone else's machine."""


class Table(NamedTuple):
    """The results by instance."""

    header: list[str]
    rows: list[tuple[str, ...]]

    @classmethod
    def of(cls, columns: dict[str, Iterable[str | float]], decimals: int = 0) -> "Table":
        def text(cell: str | float) -> str:
            if isinstance(cell, str):
                return cell
            return f"{cell:,.{decimals}f}" if math.isfinite(cell) else "no plan"

        return cls(list(columns), list(zip(*(map(text, c) for c in columns.values()), strict=True)))


class Measurement(NamedTuple):
    """One row of the results, in words that a reader of the book can follow."""

    work: str
    beside: str
    target: str
    measured: str
    met: bool
    pair: Pair | None = None
    table: Table | None = None
    quality: dict[str, list[tuple[float, float]]] | None = None
    """Curves to draw, by name: a time limit, with the mean % above the best known."""
    growth: dict[str, list[tuple[int, float, float]]] | None = None
    """Curves to draw, by name: a multiple of the input, with its seconds and megabytes."""


def percent(costs: Iterable[float], yardsticks: Iterable[float]) -> float:
    """Return the mean of the costs, each in per cent of its yardstick."""
    return 100 * mean(cost / yardstick for cost, yardstick in zip(costs, yardsticks, strict=True))


def tally(ours: Iterable[float], theirs: Iterable[float]) -> str:
    """Count the wins and losses. Where the peer has no result, there is nothing to win."""
    pairs = list(zip(ours, theirs, strict=True))
    both = [(one, other) for one, other in pairs if math.isfinite(other)]
    lower, higher = sum(a < b for a, b in both), [a / b - 1 for a, b in both if a > b]
    words = f"lower on {lower}, equal on {len(both) - lower - len(higher)}, higher on {len(higher)}"
    if higher:
        words += f" (by up to {100 * max(higher):.2f} %)"
    if missing := len(pairs) - len(both):
        words += f"; the peer has no plan for the other {missing}"
    return words


def timed(work: Callable[[], T], repeats: int = 1) -> tuple[T, float]:
    """Return the work's result, and the least wall-clock seconds of its repeats."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return result, min(seconds)


def best_seconds(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """Time several pieces of work in turn, so that a busy spell slows them all."""
    rounds = [[timed(work)[1] for work in works] for _ in range(repeats)]
    return [min(seconds) for seconds in zip(*rounds, strict=True)]


def isolated(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    """Run a module-level function in a new process; return its result and the peak megabytes."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def show(row: Measurement) -> Measurement:
    print(f"{'met   ' if row.met else 'MISSED'} {row.work}, beside {row.beside}")
    print(f"       {row.measured} (target: {row.target})", flush=True)
    return row


def report(measurements: Iterable[Measurement]) -> None:
    """Print each measurement as it comes, then exit with 1 if a target was missed."""
    rows = list(map(show, measurements))
    sys.exit(not all(row.met for row in rows))


def peak_megabytes() -> float:
    """Return the most memory that this process has held, plus that of its largest child."""
    own, child = (
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    if sys.platform == "linux":  # There, getrusage would count the parent's peak too.
        own = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return (own + child) / (1024 if sys.platform == "linux" else 1024**2)


def _with_peak(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    return work(*arguments), peak_megabytes()
