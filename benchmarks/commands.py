"""Whole commands: their start-up, their growth with the input, and their time limits.

Each runs as a new process on seeded tables. A start-up time is the least of five, taken in turn
with its peer's. The larger inputs run once, under a time limit of 20 s.
"""

import shlex
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement, best_seconds, report, timed
from benchmarks.inputs import Growing, by_command
from prodmaint import io
from prodmaint._base.models import PACKAGES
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


INPUTS = {"fit": Growing("10,000 records", _records, limited=False)} | {
    command: given.growing for command, given in by_command("growing").items()
}


def run(*arguments: str) -> tuple[float, float]:
    """Return a command's seconds and peak megabytes."""
    command = [sys.executable, "-c", _MEASURED, *arguments]
    done, seconds = timed(
        partial(subprocess.run, command, capture_output=True, text=True, check=True)
    )
    return seconds, float(done.stderr.splitlines()[-1])


def _arguments(command: str, factor: int, folder: Path) -> list[str]:
    made = INPUTS[command].make(factor)
    if command == "fit":
        tables, settings = {"records": made}, {}
    else:
        module = getattr(io, PACKAGES[command])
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
    for command, (usual, _, limited) in INPUTS.items():
        with TemporaryDirectory() as name:
            row, start_up = _start_up(command, Path(name))
            yield row
            limit = ["--time-limit", str(LONG_LIMIT)] if limited else []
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
