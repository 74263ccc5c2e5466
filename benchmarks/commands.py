"""Whole commands: their start-up, their growth with the input, and their time limits.

Each runs as a new process on seeded tables. A start-up time is the least of five, taken in turn
with its peer's. The larger inputs run once, under a time limit of 20 s.
"""

import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement, best_seconds, report, timed
from prodmaint import io, lotsizing, papers, singlemachine
from prodmaint.cli._example import command_line

FACTORS = (1, 3, 10)
LONG_LIMIT, SHORT_LIMIT = 20, 2

# The command reports its own peak, since the operating system's count includes this process's.
_MEASURED = """
import atexit, sys
from benchmarks.harness import peak_megabytes
from prodmaint.cli import main
atexit.register(lambda: print(peak_megabytes(), file=sys.stderr))
main()
"""


def _records(factor: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    lives = (100 * random.weibull(2, 10_000 * factor)).round(2) + 0.01
    columns = {"time": np.minimum(lives, 120), "event": np.where(lives < 120, "failed", "censored")}
    return pd.DataFrame(columns | {"component": random.integers(10, size=len(lives))})


def _lots(factor: int) -> lotsizing.Problem:
    random, count = np.random.default_rng(0), 10 * factor
    items = [
        lotsizing.Item(
            f"P{i}",
            random.integers(0, 200, 20),
            setup_cost=random.integers(100, 600),
            holding_cost=1,
        )
        for i in range(count)
    ]
    costs = {"pm_cost": 100 * count, "repair_cost": 125 * count}
    losses = {"pm_capacity": 8 * count, "repair_capacity": 30 * count}
    upkeep = replace(papers.aghezzaf2007.example().maintenance, **costs, **losses)
    return lotsizing.Problem(items, 165 * count, upkeep)


def _order(factor: int) -> singlemachine.Problem:
    durations = np.random.default_rng(0).integers(10, 100, 100 * factor)
    jobs = [singlemachine.Job(f"J{j}", duration) for j, duration in enumerate(durations)]
    return replace(papers.hoyningen2015.example(), jobs=jobs)


def _machines(factor: int) -> object:
    problem = papers.zhou2015.example()
    parts = [
        replace(part, name=f"{part.name} {n}", after=[f"{name} {n}" for name in part.after])
        for n in range(factor)
        for part in problem.components
    ]
    return replace(problem, components=parts)


# For each command: its usual input, and a function that makes a multiple of it.
INPUTS: dict[str, tuple[str, Callable[[int], Any]]] = {
    "fit": ("10,000 records", _records),
    "lot-sizing": ("10 items, 20 periods", _lots),
    "opportunistic": (
        "100 jobs, 50 components",
        lambda f: papers.zhou2012.random_example(0, 50, 100 * f),
    ),
    "flowshop": ("20 jobs, 5 machines", lambda f: papers.chen2015.random_shop(20 * f, 5)),
    "single-machine": ("100 jobs", _order),
    "window": ("10 components", _machines),
}


def run(*arguments: str) -> tuple[float, float]:
    """Return a command's seconds and peak megabytes."""
    command = [sys.executable, "-c", _MEASURED, *arguments]
    done, seconds = timed(
        partial(subprocess.run, command, capture_output=True, text=True, check=True)
    )
    return seconds, float(done.stderr.splitlines()[-1])


def _arguments(command: str, factor: int, folder: Path) -> list[str]:
    made = INPUTS[command][1](factor)
    if command == "fit":
        tables, settings = {"records": made}, {}
    else:
        module = getattr(io, type(made).__module__.split(".")[1])
        tables, settings = module.tables(made), module.settings(made)
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    return command_line(command, [folder / f"{name}.csv" for name in tables], settings)[1:]


def _start_up(command: str, folder: Path) -> tuple[Measurement, float]:
    script = Path(sys.executable).with_name("prodmaint")
    quietly = partial(subprocess.run, capture_output=True, text=True, check=True)
    example = [script, *shlex.split(quietly([script, "example", command, folder]).stdout)[1:]]
    peer = [sys.executable, "-c", "import pandas, scipy.optimize"]
    ours, theirs = best_seconds(partial(quietly, example), partial(quietly, peer))
    row = Measurement(
        f"`prodmaint {command}` on its example",
        "importing pandas and scipy.optimize",
        "at most 3 times as long",
        f"{ours / theirs:.1f} times ({ours:.2f} s against {theirs:.2f} s)",
        bool(ours <= 3 * theirs),
    )
    return row, ours


def measure() -> Iterator[Measurement]:
    for command, (usual, _) in INPUTS.items():
        with TemporaryDirectory() as name:
            row, start_up = _start_up(command, Path(name))
            yield row
            # The flow shop's search would use up any limit; without one it makes a fixed effort.
            limit = [] if command in ("fit", "flowshop") else ["--time-limit", str(LONG_LIMIT)]
            growth = []
            for factor in FACTORS:
                arguments = _arguments(command, factor, Path(name))
                growth.append((factor, *run(*arguments, *limit)))
            (_, seconds, memory), *_, (_, more_seconds, more_memory) = growth
            capped = ", at the limit" if limit and more_seconds > 0.8 * LONG_LIMIT else ""
            yield Measurement(
                f"`prodmaint {command}` with 10 times the {usual.split()[1].rstrip(',')}",
                usual,
                "at most 10 times the time and memory",
                f"{more_seconds / seconds:.1f} times the time ({more_seconds:.1f} s{capped}), "
                f"{more_memory / memory:.1f} times the memory ({more_memory:.0f} MB)",
                more_seconds <= 10 * seconds and more_memory <= 10 * memory,
                growth={command: growth},
            )
            if command != "fit":
                seconds, _ = run(*arguments, "--time-limit", str(SHORT_LIMIT))
                yield Measurement(
                    f"The same with `--time-limit {SHORT_LIMIT}`",
                    "the limit plus the whole run on the example",
                    "no longer, within 10 %",
                    f"{seconds:.1f} s against {SHORT_LIMIT + start_up:.1f} s",
                    bool(seconds <= 1.1 * (SHORT_LIMIT + start_up)),
                )


if __name__ == "__main__":
    report(measure())
