"""The log-likelihood of failure records, for each kind of lifetime.

It is the sum of log h(age) over the failures, less the sum of H(end) - H(start) over the spans
watched. That one form covers censoring, late entry and repeated failures. A failure that an
inspection found adds the log of the chance to fail between its two ages.

Ages are in units of the largest age watched, so that the unit of time cannot matter, and the
parameters are the logarithms of the shape and the scale.
"""

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from prodmaint.lifetimes import _search
from prodmaint.lifetimes._distributions import Floats, Gamma, Lifetime, Lognormal, Weibull
from prodmaint.lifetimes._records import Records


class Likelihood(ABC):
    kind: type[Lifetime]
    shapes: _search.Limits
    """The log shapes searched. Beyond them, rounding error swamps the likelihood."""

    def __init__(self, records: Records) -> None:
        self.log_unit = math.log(records.ends[records.starts < records.ends].max())
        self.seen = float(records.failures.sum())
        self.failures = self.seen + float(records.found.counts.sum())
        self.log_ages = np.log(records.ages) - self.log_unit
        self.shares = records.failures / self.failures
        self.mean_log_age = _dot(self.shares, self.log_ages)

    @abstractmethod
    def best_shape(self) -> float:
        """Return the best log shape, which is infinite if it lies beyond those searched."""

    @abstractmethod
    def profile(self, log_shape: float) -> tuple[float, float]:
        """Return the best log scale for a shape, and the log-likelihood there."""

    @abstractmethod
    def scale_at(self, log_shape: float, level: float, side: int) -> float:
        """Return the log scale below (-1) or above (1) the best at which it falls to a level."""


class WeibullLikelihood(Likelihood):
    """For a given shape, all else follows in closed form from one sum over the records."""

    kind = Weibull
    shapes = (math.log(1e-7), math.log(1e15))

    def __init__(self, records: Records) -> None:
        super().__init__(records)
        new = np.flatnonzero(records.starts == 0)
        late = np.flatnonzero((records.starts > 0) & (records.starts < records.ends))
        order = np.concatenate([late, new])
        self._log_ends = np.log(records.ends[order]) - self.log_unit
        self._units = records.units[order]
        self._late = len(late)
        self._lengths = np.log(records.ends[late]) - np.log(records.starts[late])

    def best_shape(self) -> float:
        # The profile is concave in the shape, so its slope has one root at most.
        step = 1.0 if self._slope(0.0) > 0 else -1.0
        return _search.crossing(self._slope, 0.0, step, self.shapes, 1e-13)

    def profile(self, log_shape: float) -> tuple[float, float]:
        shape = math.exp(log_shape)
        exposure = self._powers(shape)
        if self._late:
            exposure[: self._late] *= -np.expm1(-shape * self._lengths)
        log_ratio = math.log(exposure.sum() / self.failures)
        value = log_shape - log_ratio + (shape - 1) * self.mean_log_age - 1
        return log_ratio / shape, self.failures * value

    def scale_at(self, log_shape: float, level: float, side: int) -> float:
        # With x = shape * (log scale - best), each failure costs x + exp(-x) - 1.
        log_scale, value = self.profile(log_shape)
        if (drop := (value - level) / self.failures) <= 0:
            return log_scale
        x = _search.crossing(
            lambda x: x + math.expm1(-x) - drop, 0.0, side * math.sqrt(drop), _ANYWHERE, 1e-9
        )
        return log_scale + x / math.exp(log_shape)

    def _slope(self, log_shape: float) -> float:
        shape = math.exp(log_shape)
        exposure, of_entries = self._powers(shape), 0.0
        if self._late:
            before_entry = np.expm1(-shape * self._lengths)
            of_entries = _dot(exposure[: self._late], self._lengths * (1 + before_entry))
            exposure[: self._late] *= -before_entry
        mean = (_dot(exposure, self._log_ends) + of_entries) / float(exposure.sum())
        return 1 + shape * (self.mean_log_age - mean)

    def _powers(self, shape: float) -> Floats:
        powers: Floats = shape * self._log_ends
        np.exp(powers, out=powers)
        powers *= self._units
        return powers


class _Searched(Likelihood):
    """A likelihood whose best scale has no closed form.

    It is written as log densities at the failures, less a weighted sum of H at other ages.
    """

    scales: _search.Limits

    def __init__(self, records: Records) -> None:
        super().__init__(records)
        ages = np.concatenate([records.ends, records.starts, records.ages])
        ages, which = np.unique(ages, return_inverse=True)
        weights = np.bincount(
            which, np.concatenate([records.units, -records.units, -records.failures])
        )
        counted = (ages > 0) & (weights != 0)
        self._log_others = np.log(ages[counted]) - self.log_unit
        self._weights = weights[counted]

    def best_shape(self) -> float:
        log_shape, best = _search.peak(lambda x: self.profile(x)[1], 0.0, 0.5, self.shapes)
        for limit in self.shapes:
            # Towards a limit the profile can be so flat that the search stops short of it.
            gap = abs(limit - log_shape)
            if gap < 0.1 or (gap < 5 and self.profile(limit)[1] > best - 1e-9 * self.failures):
                return math.copysign(math.inf, limit)
        return log_shape

    def profile(self, log_shape: float) -> tuple[float, float]:
        shape = math.exp(log_shape)
        start, step = self._guess(shape)
        return _search.peak(lambda x: self._value(shape, x), start, step, self.scales)

    def scale_at(self, log_shape: float, level: float, side: int) -> float:
        log_scale, value = self.profile(log_shape)
        if value <= level:
            return log_scale
        shape = math.exp(log_shape)
        step = side * self._guess(shape)[1] / math.sqrt(self.failures)
        found = _search.crossing(
            lambda x: self._value(shape, x) - level, log_scale, step, self.scales, 1e-7
        )
        return min(max(found, -_FAR), _FAR)

    @abstractmethod
    def _guess(self, shape: float) -> tuple[float, float]:
        """Return a log scale near the best, and the spread of the log lifetime."""

    @abstractmethod
    def _value(self, shape: float, log_scale: float) -> float: ...


class GammaLikelihood(_Searched):
    kind = Gamma
    shapes = (math.log(1e-7), math.log(1e8))
    scales = (-300.0, 300.0)

    def __init__(self, records: Records) -> None:
        super().__init__(records)
        self._mean_age = _dot(self.shares, np.exp(self.log_ages))
        self._others = np.exp(self._log_others)

    def _guess(self, shape: float) -> tuple[float, float]:
        return math.log(self._mean_age / shape), min(1, shape**-0.5)

    def _value(self, shape: float, log_scale: float) -> float:
        rate = math.exp(-log_scale)
        density = (shape - 1) * self.mean_log_age - shape * log_scale - rate * self._mean_age
        hazards = Gamma(shape, 1).cumulative_hazard(rate * self._others)
        return self.failures * (density - math.lgamma(shape)) - _dot(self._weights, hazards)


class LognormalLikelihood(_Searched):
    kind = Lognormal
    shapes = (math.log(1e-9), math.log(1e3))
    scales = (-1e12, 1e12)

    def __init__(self, records: Records) -> None:
        super().__init__(records)
        self._variance = _dot(self.shares, (self.log_ages - self.mean_log_age) ** 2)

    def _guess(self, shape: float) -> tuple[float, float]:
        return self.mean_log_age, shape

    def _value(self, shape: float, log_scale: float) -> float:
        squares = (self._variance + (self.mean_log_age - log_scale) ** 2) / shape**2
        density = -squares / 2 - self.mean_log_age - math.log(shape * math.sqrt(math.tau))
        log_alive = special.log_ndtr((log_scale - self._log_others) / shape)
        return self.failures * density + _dot(self._weights, log_alive)


class InspectedLikelihood(_Searched):
    """For any kind of lifetime, when some failures are known only to lie between two ages."""

    scales = (-300.0, 300.0)

    def __init__(self, records: Records, kind: type[Lifetime]) -> None:
        super().__init__(records)
        self.kind, self._records = kind, records
        self.shapes = (math.log(1e-3), math.log(1e6 if kind is Gamma else 1e3))
        lows, highs, counts = records.found
        middles = np.log((lows + highs) / 2) - self.log_unit
        self._typical = self.mean_log_age + _dot(counts, middles) / self.failures
        self._oldest = max(math.log(highs.max()) - self.log_unit, 0)
        ages = np.concatenate([records.starts, records.ends, lows, highs])
        self._ages, which = np.unique(ages / math.exp(self.log_unit), return_inverse=True)
        spans = 2 * len(records.ends)
        # Spans and brackets, as pairs of places among the ages.
        self._spans, units = np.unique(which[:spans].reshape(2, -1), axis=1, return_inverse=True)
        self._units = np.bincount(units.ravel(), records.units).astype(float)
        self._brackets = which[spans:].reshape(2, -1)

    def _guess(self, shape: float) -> tuple[float, float]:
        if self.kind is Gamma:
            return self._typical - math.log(shape), min(1, shape**-0.5)
        return (self._typical, shape) if self.kind is Lognormal else (self._oldest, 1 / shape)

    def _value(self, shape: float, log_scale: float) -> float:
        life, records = self.kind(shape, math.exp(log_scale)), self._records
        if (hazards := life.cumulative_hazard(self._ages))[-1] > 1e100:
            return -1e120
        exposure, within = (hazards[b] - hazards[a] for a, b in (self._spans, self._brackets))
        rates = np.log(np.maximum(life.hazard(np.exp(self.log_ages)), 1e-300))
        chances = np.log(np.maximum(-np.expm1(-within), 1e-300))
        failing = _dot(records.failures, rates) + _dot(records.found.counts, chances)
        return failing - _dot(self._units, exposure)


_ANYWHERE = (-math.inf, math.inf)
# A log scale that stands for 0 or infinity, but that a search can still do sums with.
_FAR = 1e12


def _dot(left: Floats, right: Floats) -> float:
    # Not BLAS, whose threads cost more than this sum does and change its last digits.
    return float(np.einsum("i,i", left, right))
