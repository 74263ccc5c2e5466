"""Random numbers that only the seed, the run and their place decide.

Each is a hash, SplitMix64, of those three. So a run is the same in whichever block and on whichever
thread it falls, and two plans meet the same numbers in the same places.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Floats = NDArray[np.float64]

_STRIDE = np.uint64(0x9E3779B97F4A7C15)
# Up to this mean a quantile is found by adding up the chances, and from the second on, the
# Cornish-Fisher expansion alone is right but for a rare single count.
_SUMMED, _EXPANDED = 30, 1e6


class Block(NamedTuple):
    """Some consecutive runs."""

    key: np.uint64
    """What the seed comes to."""
    first: int
    size: int

    def stream(self, number: int) -> np.uint64:
        """Return the key of one of many independent sets of numbers."""
        return np.uint64(_mix(self.key + np.array([number], np.uint64) * _STRIDE)[0])

    def uniforms(self, stream: int, places: ArrayLike, rows: ArrayLike | None = None) -> Floats:
        """Return numbers strictly between 0 and 1: a row for each run, a column for each place.

        Given ``rows`` of the block, it returns one number for each pair of a row and a place.
        """
        rows = np.arange(self.size)[:, None] if rows is None else np.asarray(rows)
        counters = ((self.first + rows << 32) + np.asarray(places)).astype(np.uint64)
        bits = _mix(self.stream(stream) + counters * _STRIDE) >> np.uint64(12)
        return np.asarray((bits + 0.5) / 2.0**52)


def _mix(x: NDArray[np.uint64]) -> NDArray[np.uint64]:
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return x ^ (x >> np.uint64(31))


def poisson_quantile(shares: Floats | float, means: Floats) -> Floats:
    """Return the least count n with P(N <= n) at least the share, for N Poisson with that mean.

    At a uniform share this draws N, and a greater mean then never gives a smaller count.
    """
    shares, means = np.broadcast_arrays(shares, np.maximum(means, 0))
    counts, small = np.empty(means.shape), means <= _SUMMED
    counts[small] = _by_summing(shares[small], means[small])
    counts[~small] = _by_expansion(shares[~small], means[~small])
    return counts


def _by_summing(shares: Floats, means: Floats) -> Floats:
    counts, going, chance = np.zeros(len(means)), np.arange(len(means)), np.exp(-means)
    left, count = shares - chance, 0
    while (more := (left > 0) & (chance > 1e-18)).any():
        going, count = going[more], count + 1
        chance = chance[more] * means[going] / count
        left, counts[going] = left[more] - chance, count
    return counts


def _by_expansion(shares: Floats, means: Floats) -> Floats:
    scores = special.ndtri(shares)
    with np.errstate(invalid="ignore"):
        counts = np.ceil(means + scores * np.sqrt(means) + (scores**2 - 1) / 6 - 0.5)
    counts = np.where(means < np.inf, np.maximum(counts, 0), np.inf)
    for step in (1, -1):
        going = np.flatnonzero(means < _EXPANDED)
        while len(going):
            tried = counts[going] - 1 if step < 0 else counts[going]
            reached = special.pdtr(tried, means[going]) >= shares[going]
            going = going[reached if step < 0 else ~reached]
            counts[going] += step
    return np.asarray(counts)
