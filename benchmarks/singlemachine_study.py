"""The study runs in a fresh process, without checkpoints."""

from collections.abc import Iterator

from benchmarks.harness import Measurement, isolated, report, timed
from prodmaint.papers import hoyningen2015 as paper


def measure() -> Iterator[Measurement]:
    (drift, megabytes), seconds = timed(lambda: isolated(_drift_from_the_record))
    yield Measurement(
        "The full single-machine study, with all draws",
        "its budget on two cores",
        "within 10 minutes and 2 GB, with the recorded tables",
        f"{seconds / 60:.1f} minutes and {megabytes:.0f} MB; cells move by at most {drift:.4f}",
        seconds <= 600 and megabytes <= 2048 and drift < 1e-3,
    )


def _drift_from_the_record() -> float:
    return float((paper.study().cells - paper.recorded_study().cells).abs().max().max())


if __name__ == "__main__":
    report(measure())
