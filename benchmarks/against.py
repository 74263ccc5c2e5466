"""Hold the working tree against a commit: the same results and answers, and as fast?

Run ``make compare REV=main`` after a change that is meant to alter none of these. It compares each
model's seeded searches, and then all that the commands print and save for their examples. For the
searches each side runs in a process of its own, and the two take turns, so that a busy spell of
the machine falls on both.
"""

import argparse
import hashlib
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from benchmarks import answers, inputs
from prodmaint import InfeasibleError

ROOT = Path(__file__).parents[1]


def serve() -> None:
    """Answer each line that names a search and a seed with the result's digest and the seconds."""
    for model, name, seed in map(json.loads, sys.stdin):
        search, start = inputs.of(model).searches(seed)[name], time.perf_counter()
        try:
            result: object = search()
        except InfeasibleError as error:  # A few drawn plants have no plan.
            result = error
        seconds = time.perf_counter() - start
        print(json.dumps([hashlib.sha256(repr(result).encode()).hexdigest(), seconds]), flush=True)


class Side:
    """A process that imports ``prodmaint`` from one folder."""

    def __init__(self, source: Path) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", "from benchmarks.against import serve; serve()"],
            cwd=ROOT,
            env=os.environ | {"PYTHONPATH": str(source), "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def run(self, model: str, name: str, seed: int) -> tuple[str, float]:
        print(json.dumps([model, name, seed]), file=self._process.stdin, flush=True)
        if not (answer := self._process.stdout.readline()):
            sys.exit(f"The search {name!r} failed.")
        return tuple(json.loads(answer))


def compare_searches(
    then: Side, now: Side, searches: list[tuple[str, str]], seeds: int, repeats: int
) -> bool:
    """Print a line for each search, and say whether all results are the same to the last bit."""
    print(f"{'Search':32}{'Same result':>12}{'Then (s)':>10}{'Now (s)':>10}{'Ratio':>8}")
    alike = True
    for model, name in searches:
        same, seconds = 0, [0.0, 0.0]
        for seed in range(seeds):
            # The first run of a search compiles it, so the least time of several counts.
            runs = [
                (then.run(model, name, seed), now.run(model, name, seed)) for _ in range(repeats)
            ]
            if len({digest for pair in runs for digest, _ in pair}) == 1:
                same += 1
            for side in range(2):
                seconds[side] += min(pair[side][1] for pair in runs)
        if same < seeds:
            alike = False
        times = f"{seconds[0]:10.2f}{seconds[1]:10.2f}{seconds[1] / seconds[0]:8.2f}"
        print(f"{name:32}{f'{same} of {seeds}':>12}{times}", flush=True)
    return alike


def compare_answers(then: Path, now: Path, commands: dict[str, dict[str, str]]) -> bool:
    """Print a line for each run of each command, and say whether all answers are the same."""
    print(f"{'Command':32}{'Same answer':>12}{'Outputs':>10}")
    alike = True
    for command, further in commands.items():
        with tempfile.TemporaryDirectory() as folder:
            old, new = (
                answers.Copy(then, Path(folder, "then")),
                answers.Copy(now, Path(folder, "now")),
            )
            if not answers.compare(old, new, command, further):
                alike = False
    return alike


def extract(revision: str, folder: Path) -> Path:
    """Write a commit's ``src`` into a folder, and return its path."""
    archive = subprocess.run(["git", "archive", revision, "src"], cwd=ROOT, stdout=subprocess.PIPE)
    if archive.returncode:
        sys.exit(archive.returncode)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder / "src"


def shared_work(then: Path) -> tuple[list[tuple[str, str]], dict[str, dict[str, str]]]:
    """Return each search with its model, and each command with its further flags."""
    from prodmaint._base.models import MODELS  # The first releases, which `serve` runs on, lack it.

    searches, commands = [], {"fit": {}, "interval": {"every": "--every 300"}}
    for package, model in MODELS.items():
        if not (then / "prodmaint" / package).exists():
            print(f"Left out {model.command}, which the other commit lacks.")
            continue
        given = inputs.of(package)
        if given.searches:
            searches += [(package, name) for name in given.searches(0)]
        commands[model.command] = answers.planning_flags(given.worse_flags)
    return searches, commands


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revision")
    parser.add_argument("--part", choices=["searches", "answers"], help="by default both")
    parser.add_argument("--only", default="", help="those with this in their names")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--repeats", type=int, default=3)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        then, now = extract(given.revision, Path(folder)), ROOT / "src"
        searches, commands = shared_work(then)
        searches = [(model, name) for model, name in searches if given.only in name]
        commands = {name: flags for name, flags in commands.items() if given.only in name}
        alike = []
        if searches and given.part != "answers":
            alike.append(
                compare_searches(Side(then), Side(now), searches, given.seeds, given.repeats)
            )
        if commands and given.part != "searches":
            alike.append(compare_answers(then, now, commands))
    if not alike:
        parser.error(f"nothing to compare has {given.only!r} in its name")
    sys.exit(not all(alike))


if __name__ == "__main__":
    main()
