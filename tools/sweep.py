"""Run notebooks with each parameter at both ends of its range and between; report what breaks."""

import argparse
import math
import os
import random
import re
import sys
import zlib
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode

from prodmaint.notebook import Choice, File, Number, Text
from tools import exercises, notebooks, pairs

# These take minutes at the book's effort, so their other parameters are tried at this one.
LESS_EFFORT: dict[str, dict[str, Any]] = {
    "chen2015/reproduction": {"seeds": 10, "more_seeds": 10},
    "guide/conclusions": {"histories": 6, "sample_sizes": [10]},
}
# What `make test` runs: values that turn a sentence round, or leave a plot nothing to draw.
PART: list[tuple[str, dict[str, Any]]] = [
    ("aghezzaf2007/beyond", {"capacity": 1, "capacities": [1], "swings": [0]}),
    ("aghezzaf2007/reproduction", {"capacity": 9}),
    ("aghezzaf2007/reproduction", {"capacity": 1, "repair_capacity": 0}),
    ("chen2015/beyond", {"shops": 1, "sizes": [2]}),
    ("guide/case_study", {"overhauls": 3, "stretch": 200}),
    ("guide/foundations", {"shape": 0.2}),
    ("zhou2012/reproduction", {"downtime_cost": 80}),
    ("zhou2012/reproduction", {"downtime_cost": 1000, "pm_duration": 20, "horizon": 50}),
    ("zhou2015/reproduction", {"horizon": 1000, "downtime_cost": 0, "runs": 100}),
]
NO_NUMBER = re.compile(r"(?<![\w\\])(nan|inf)\b", re.I)


class Run(NamedTuple):
    source: Path
    parameters: dict[str, Any]


def trials(allowed: Number | Choice | File | Text) -> list[Any]:
    """Return both ends of a range and a value between, or every option.

    A range without an upper end is tried up to twice the book's value for a count, and up to a
    thousand times for a quantity.
    """
    if isinstance(allowed, File | Text):
        return []
    if isinstance(allowed, Choice):
        many = isinstance(allowed.usual, list)
        options = [[option] if many else option for option in allowed.options]
        return [option for option in options if option != allowed.usual]
    low, high = allowed.low, _top(allowed)
    values = [low, _inside(allowed, 0.4), high]
    if not isinstance(allowed.usual, list):
        if allowed.optional:
            values.append(None)
        return [value for value in dict.fromkeys(values) if value != allowed.usual]
    steps = range(allowed.fewest)
    return [[low + n for n in steps], [high - n for n in reversed(steps)], values]


def drawn(allowed: Number | Choice, chance: random.Random) -> Any:
    if isinstance(allowed, Choice) or isinstance(allowed.usual, list):
        return chance.choice([allowed.usual, *trials(allowed)])
    return _inside(allowed, chance.choice([0, 1, *(chance.random() for _ in range(6))]))


def _top(allowed: Number) -> float:
    if math.isfinite(allowed.high):
        return allowed.high
    usual: Any = allowed.usual
    return (2 if allowed.whole else 1000) * usual if usual else 1000


def _inside(allowed: Number, share: float) -> float:
    """Go a share of the way through a range, in steps that grow, since ranges span decades."""
    low, high = allowed.low, _top(allowed)
    start = low or high / 1000
    value = low if share == 0 else start * (high / start) ** share
    return min(max(round(value) if allowed.whole else float(f"{value:.3g}"), low), high)


def runs(source: Path, mixed: int, seed: int) -> Iterator[Run]:
    """Yield a run for each trial of each parameter, and ``mixed`` runs with all of them drawn."""
    if (page := pairs.page(source)) is None:
        raise pairs.NotebookError(f"{source} declares no ranges.")
    name = f"{source.parent.name}/{source.stem}"
    base = LESS_EFFORT.get(name, {})
    if seed == 0:
        for parameter, allowed in page.ranges.items():
            yield from (Run(source, base | {parameter: value}) for value in trials(allowed))
    chance = random.Random(zlib.crc32(name.encode()) + seed)
    ranges = {key: each for key, each in page.ranges.items() if not isinstance(each, File | Text)}
    if len(ranges) > 1:
        for _ in range(mixed):
            yield Run(source, {key: drawn(each, chance) for key, each in ranges.items()} | base)


def symptoms(notebook: NotebookNode) -> Iterator[str]:
    """Yield the signs of a run that ended, but not well."""
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        if output.get("name") == "stderr":
            yield f"a warning: {output.text.strip()}"
    for cell in notebook.cells:
        if set(exercises.verdicts(cell)) - {"passed"}:
            yield f"a solution that does not pass its check: {pairs.prose([cell])}"
    yield from (
        f"a sentence without a number: {paragraph}"
        for paragraph in pairs.prose(notebook.cells).split("\n\n")
        if NO_NUMBER.search(paragraph)
    )


def attempt(run: Run, target: Path) -> str:
    """Return what went wrong in a run, or nothing."""
    try:
        return "\n".join(symptoms(notebooks.execute(run.source, target, run.parameters)))
    except notebooks.StoppedError as error:
        # A page for a user's own data answers as its command does, and may find no plan for them.
        page = pairs.page(run.source)
        takes_files = page and any(isinstance(each, File) for each in page.ranges.values())
        return "" if takes_files else str(error)
    except pairs.NotebookError as error:
        return str(error).partition("\nThe cell:")[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--part", action="store_true", help="run only the part that CI runs")
    parser.add_argument("--mixed", type=int, default=2, help="runs with every parameter drawn")
    parser.add_argument("--seed", type=int, default=0, help="if not 0, make only the mixed runs")
    parser.add_argument("--out", type=Path, default=Path("_build/sweep"))
    arguments = parser.parse_args()

    sources = pairs.sources(arguments.paths)
    if arguments.part:
        part = [Run(Path("notebooks", f"{name}.py"), values) for name, values in PART]
        todo = [run for run in part if run.source in sources]
    else:
        todo = [run for source in sources for run in runs(source, arguments.mixed, arguments.seed)]
    targets = [
        arguments.out / run.source.parent.name / f"{run.source.stem}-{number}.ipynb"
        for number, run in enumerate(todo)
    ]
    failed = 0
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        for run, target, fault in zip(todo, targets, pool.map(attempt, todo, targets), strict=True):
            print("FAILED" if fault else "ok", target, run.parameters, fault, flush=True)
            if fault:
                failed += 1
    print(f"{len(todo) - failed} of {len(todo)} runs ended well.")
    return 1 if failed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except pairs.NotebookError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
