"""`prodmaint fit` reads a seeded log of work orders in no order, with day-first dates, for 50
events a unit. `prodmaint flowshop` gets a table of two jobs and far more machines than it allows.
Each is one run of the whole command.
"""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.commands import run
from benchmarks.harness import Measurement, report, timed

# Ten times the input may take this many times as much and still count as about linear.
LINEAR = 12


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        (seconds, memory), (more_seconds, more_memory) = (log(path, n) for n in (10**5, 10**6))
        yield Measurement(
            "`prodmaint fit` on a log of a million rows",
            "100,000 rows",
            f"at most {LINEAR} times the time and memory",
            f"{more_seconds / seconds:.1f} times the time ({more_seconds:.1f} s), "
            f"{more_memory / memory:.1f} times the memory ({more_memory:.0f} MB)",
            more_seconds <= LINEAR * seconds and more_memory <= LINEAR * memory,
        )
        (_, seconds), (refused, more_seconds) = (wide(path, n) for n in (10**4, 10**5))
        yield Measurement(
            "`prodmaint flowshop` on a table of 100,000 columns",
            "10,000 columns",
            f"refused, in at most {LINEAR} times the time",
            f"{'refused' if refused else 'read'} in {more_seconds / seconds:.1f} times the time "
            f"({more_seconds:.1f} s)",
            refused and more_seconds <= LINEAR * seconds,
        )


def log(path: Path, rows: int) -> tuple[float, float]:
    random = np.random.default_rng(0)
    lives = 1 + 60 * random.weibull(2, (rows // 50, 50))
    days = pd.to_timedelta(np.minimum(lives, 80).cumsum(axis=1).ravel(), unit="D")
    columns = {
        "unit": np.repeat([f"U{n}" for n in range(len(lives))], 50),
        "date": (pd.Timestamp("2010-01-01") + days).strftime("%d/%m/%Y %H:%M"),
        "event": np.where(lives < 80, "failure", "PM").ravel(),
    }
    pd.DataFrame(columns).sample(frac=1, random_state=0).to_csv(path, index=False)
    return run("fit", str(path))


def wide(path: Path, columns: int) -> tuple[bool, float]:
    header = ",".join(["job", *(f"M{i}" for i in range(columns))])
    path.write_text(f"{header}\nA{',3' * columns}\nB{',4' * columns}\n", encoding="utf-8")
    command = [Path(sys.executable).with_name("prodmaint"), "flowshop", path]
    done, seconds = timed(
        partial(subprocess.run, [*command, "--objective", "makespan"], capture_output=True)
    )
    return done.returncode == 2, seconds


if __name__ == "__main__":
    report(measure())
