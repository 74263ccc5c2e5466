"""Turn the values of a study's instances into a finding, with its 95 % confidence interval."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from prodmaint.ledger import PREFIX, OwnFinding, Statistic, written
from prodmaint.papers._catalogue import get
from prodmaint.papers._results import caveats

_TAIL = 0.025
# Fewer values give no interval for a median, and we then state no other finding either.
_LEAST = 6
_RESAMPLES = 9_999
_NO_SAMPLE = "These are all the instances of the paper's design, so there is no sampling error."


def median_interval(values: "pd.Series[float]") -> tuple[float, float]:
    """Return the two values that hold the median of any distribution with at least 95 %.

    Fewer than six values give no such interval.
    """
    ordered = values.dropna().sort_values().tolist()
    rank = int(stats.binom.ppf(_TAIL, len(ordered), 0.5))
    return (ordered[rank - 1], ordered[-rank]) if rank else (math.nan, math.nan)


@dataclass(frozen=True)
class Sample:
    """Some instances of a study. Each method gives a finding on them, or None if they are too few.

    A method takes the end of the id, and the end of the statement with ``{}`` for the estimate.
    """

    study: str
    name: str
    """The middle of the ids: a paper's id, with any further parts after a dot."""
    where: str
    """Which instances they are, as a phrase."""
    drawn: bool = True
    """False for a fixed set, of which nothing is left to chance."""

    def median(self, key: str, words: str, values: "pd.Series[float]") -> OwnFinding | None:
        values = values.dropna()
        return self._finding(key, words, "median", values, values.median, median_interval)

    def mean(self, key: str, words: str, values: "pd.Series[float]") -> OwnFinding | None:
        values = values.dropna()

        def interval(values: "pd.Series[float]") -> tuple[float, float]:
            return _percentiles(_resampled_means(values))

        return self._finding(key, words, "mean", values, values.mean, interval)

    def share(self, key: str, words: str, holds: "pd.Series[bool]") -> OwnFinding | None:
        """Find the share of the instances on which something holds, with an exact interval."""

        def interval(holds: "pd.Series[bool]") -> tuple[float, float]:
            low, high = stats.binomtest(int(holds.sum()), len(holds)).proportion_ci()
            return 100 * low, 100 * high

        return self._finding(key, words, "share", holds, lambda: 100 * holds.mean(), interval)

    def ratio(
        self, key: str, words: str, part: "pd.Series[float]", whole: "pd.Series[float]"
    ) -> OwnFinding | None:
        """Find one mean as a share of another, where each instance has a value of both."""

        def estimate() -> float:
            return 100 * part.mean() / whole.mean() if whole.mean() else math.nan

        def interval(part: "pd.Series[float]") -> tuple[float, float]:
            return _percentiles(100 * _resampled_means(part) / _resampled_means(whole))

        return self._finding(key, words, "ratio of means", part, estimate, interval)

    def _finding(
        self,
        key: str,
        words: str,
        statistic: Statistic,
        values: "pd.Series[Any]",
        estimate: Callable[[], float],
        interval: "Callable[[pd.Series[Any]], tuple[float, float]]",
    ) -> OwnFinding | None:
        if len(values) < _LEAST or not math.isfinite(value := float(estimate())):
            return None
        paper = get(self.name.partition(".")[0])
        id = f"{PREFIX}{self.study}.{self.name}.{key}"
        notes = caveats(paper.ledger_path.with_name("results.toml"), id)
        if self.drawn:
            low, high = interval(values)
        else:
            low, high = value, value
            notes.append(_NO_SAMPLE)
        extremes = None
        if statistic in ("median", "mean"):
            extremes = float(values.min()), float(values.max())
        found = words.format(f"{written(value, statistic)} %")
        return OwnFinding(
            id=id,
            paper=paper.id,
            study=self.study,
            statement=f"For {paper.topic}, {self.where}, {found}.",
            statistic=statistic,
            estimate=value,
            interval=(float(low), float(high)),
            n=len(values),
            extremes=extremes,
            note=" ".join(notes),
        )


def _resampled_means(values: "pd.Series[float]") -> np.ndarray:
    """Draw the bootstrap's means. Two series of one length get the same draws, and so pair up."""
    chosen = np.random.default_rng(0).integers(len(values), size=(_RESAMPLES, len(values)))
    return np.asarray(values.to_numpy()[chosen].mean(axis=1))


def _percentiles(estimates: np.ndarray) -> tuple[float, float]:
    low, high = np.quantile(estimates, [_TAIL, 1 - _TAIL])
    return low, high
