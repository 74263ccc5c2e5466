"""What we state from the study of failures."""

from collections.abc import Iterator

from prodmaint.ledger import OwnFinding
from prodmaint.papers._estimates import Sample
from prodmaint.papers.failures._study import Study


def findings(study: Study) -> Iterator[OwnFinding | None]:
    for paper, costs in study.spread.groupby("paper", sort=False):
        plants = Sample("failures", str(paper), "on plants with every input at a random level")
        words = "the best plan's bad case, one run in twenty, costs a median of {} above its mean"
        yield plants.median("width", words, 100 * (costs["best_p95"] / costs["best_mean"] - 1))
