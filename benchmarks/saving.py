"""What ``--out`` adds to a command, at the largest tables that each accepts.

Each runs as a new process, with dates where it takes them and under a time limit of 5 s: once to
compile its search, once without ``--out`` and once with it. Reading and valuing so large a table
may take longer than that limit. A command that ends sooner counts as a run of 5 s.
"""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import plants
from benchmarks.commands import run
from benchmarks.harness import Measurement, report
from benchmarks.inputs import by_command

SECONDS = 5
DATES = ["--start", "2026-03-26 06:00", "--shifts", "Mon-Sat 06:00-22:00"]
DATES += ["--time-zone", "Europe/Berlin"]
PLANS = by_command("largest")
LIMITS = [(command, *size) for command, given in PLANS.items() for size in given.largest]
LIMITS += [(command, "20,000 components", 20_000, None) for command in ("interval", "fit")]


def arguments(command: str, folder: Path, rows: int, across: int | None) -> list[str]:
    words = plants.arguments(command, folder, rows, across)
    if command in PLANS:
        words += ["--time-limit", str(SECONDS)]
        if PLANS[command].dated:
            words += DATES
    return words


def measure() -> Iterator[Measurement]:
    for command, size, rows, across in LIMITS:
        with TemporaryDirectory() as name:
            run(*arguments(command, Path(name), 300, 5))
            words = arguments(command, Path(name), rows, across)
            (plain, _), (saving, memory) = run(*words), run(*words, "--out", f"{name}/out")
        yield Measurement(
            f"`prodmaint {command} --out`, {size}",
            "the same without `--out`",
            "at most twice as long",
            f"{saving / max(plain, SECONDS):.1f} times ({saving:.1f} s against {plain:.1f} s; "
            f"{memory:.0f} MB)",
            saving <= 2 * max(plain, SECONDS),
        )


if __name__ == "__main__":
    report(measure())
