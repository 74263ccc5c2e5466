"""The log-likelihood of failure records, for each kind of lifetime.

It is the sum of log h(age) over the failures, less the sum of H(end) - H(start) over the spans
watched. That one form covers censoring, late entry and repeated failures. A failure that an
inspection found adds the log of the chance to fail between its two ages.

Ages are in units of the largest age watched, so that the unit of time cannot matter, and the
parameters are the logarithms of the shape and the scale.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property, partial

import numpy as np
from scipy import special

from prodmaint.lifetimes import _newton, _search
from prodmaint.lifetimes._distributions import (
    Floats,
    Gamma,
    Lifetime,
    Lognormal,
    Weibull,
    gamma_cumulative_hazard,
)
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

    def covers(self, log_shape: float, log_scale: float) -> bool:
        """Say whether values lie well within those that are searched."""
        return self.shapes[0] + 0.1 < log_shape < self.shapes[1] - 0.1 and abs(log_scale) < 250

    def correlation(self, log_shape: float, value: float) -> float:
        """Return that of the estimates of log shape and log scale, given the peak's two figures."""
        step = 0.01 / math.sqrt(self.failures)
        (below, left), (above, right) = map(self.profile, (log_shape - step, log_shape + step))
        # For the same small fall, the scale moves so far along the ridge, and so far across it.
        level = min((left + right) / 2, value - 1e-9)
        across = self.scale_at(log_shape, level, 1) - self.scale_at(log_shape, level, -1)
        return math.sin(math.atan2(above - below, across))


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


class SearchedLikelihood(Likelihood):
    """For any family, and with inspections too: the best scale then has no closed form.

    It is a sum over the failures that were seen, less a weighted sum of H at other ages.
    """

    def __init__(self, records: Records, kind: type[Lifetime]) -> None:
        super().__init__(records)
        self.kind, (lows, highs, self._found) = kind, records.found
        least, most = _SHAPES[kind] if not len(lows) else (1e-3, 1e6 if kind is Gamma else 1e3)
        self.shapes = math.log(least), math.log(most)
        self.scales = (-_FAR, _FAR) if kind is Lognormal and not len(lows) else (-300.0, 300.0)
        # A Weibull's log hazard is simple, and for the others the log density: that is log h - H.
        in_density = np.zeros_like(records.failures) if kind is Weibull else records.failures
        ages = np.concatenate([records.ends, records.starts, records.ages])
        ages, which = np.unique(ages, return_inverse=True)
        weights = np.bincount(which, np.concatenate([records.units, -records.units, -in_density]))
        counted = (ages > 0) & (weights != 0)
        self._weights = weights[counted]
        with np.errstate(divide="ignore"):
            self._log_others = np.log(np.concatenate([ages[counted], lows, highs])) - self.log_unit
        self._sums = [
            _dot(records.failures, each) for each in (self.log_ages, np.exp(self.log_ages))
        ]
        self._log_middle = self._sums[0] / max(self.seen, 1)
        self._squares = _dot(records.failures, (self.log_ages - self._log_middle) ** 2)
        middles = np.log((lows + highs) / 2) - self.log_unit
        self._typical = self.mean_log_age + _dot(self._found, middles) / self.failures
        self._oldest = float(self._log_others.max(initial=0))

    @cached_property
    def peak(self) -> _newton.Peak | None:
        """The estimate by Newton's method, if that finds a clear one."""
        spreads = np.array([2, 1, 0.4, 0.1, 0.02])
        shapes = {Weibull: 1 / spreads, Lognormal: spreads, Gamma: spreads**-2}[self.kind].tolist()
        starts = [(math.log(shape), self._guess(shape)[0]) for shape in shapes]
        found = _newton.peak(self.values, np.array(starts), self.failures)
        return found if found and self.covers(*found.point) else None

    def peak_near(self, life: Lifetime) -> _newton.Peak | None:
        start = [math.log(life.shape), math.log(life.scale) - self.log_unit]
        return _newton.peak(self.values, np.array([start]), self.failures)

    def correlation(self, log_shape: float, value: float) -> float:
        if self.peak is None:
            return super().correlation(log_shape, value)
        of_shape, of_scale = self.peak.axes
        return _dot(of_shape, of_scale) / math.hypot(*of_shape) / math.hypot(*of_scale)

    def best_shape(self) -> float:
        log_shape, best = _search.peak(lambda x: self.profile(x)[1], 0.0, 0.5, self.shapes)
        for limit in self.shapes:
            # Towards a limit the profile can be so flat that the search stops short of it.
            gap = abs(limit - log_shape)
            near = gap < 5 or len(self._found)
            if gap < 0.1 or (near and self.profile(limit)[1] > best - 1e-9 * self.failures):
                return math.copysign(math.inf, limit)
        return log_shape

    def profile(self, log_shape: float) -> tuple[float, float]:
        start, step = self._guess(math.exp(log_shape))
        return _search.peak(partial(self._value, log_shape), start, step, self.scales)

    def scale_at(self, log_shape: float, level: float, side: int) -> float:
        log_scale, value = self.profile(log_shape)
        if value <= level:
            return log_scale
        step = side * self._guess(math.exp(log_shape))[1] / math.sqrt(self.failures)
        found = _search.crossing(
            lambda x: self._value(log_shape, x) - level, log_scale, step, self.scales, 1e-7
        )
        return min(max(found, -_FAR), _FAR)

    @np.errstate(all="ignore")
    def values(self, points: Floats) -> Floats:
        """Return the log-likelihood for each row of a log shape and a log scale."""
        if len(points) > 1 and len(points) * len(self._log_others) > _MOST_AT_ONCE:
            return np.concatenate([self.values(point[None]) for point in points])
        log_shape, log_scale = points.T
        shape, (logs, ages), seen = np.exp(log_shape), self._sums, self.seen
        log_x = self._log_others - log_scale[:, None]
        if self.kind is Weibull:
            hazards = np.exp(shape[:, None] * log_x)
            value = seen * (log_shape - shape * log_scale) + (shape - 1) * logs
        elif self.kind is Lognormal:
            hazards = -special.log_ndtr(-log_x / shape[:, None])
            squares = self._squares + seen * (self._log_middle - log_scale) ** 2
            value = -squares / (2 * shape**2) - logs - seen * (log_shape + math.log(math.tau) / 2)
        else:
            hazards = gamma_cumulative_hazard(shape[:, None], np.exp(log_x))
            value = (shape - 1) * logs - ages * np.exp(-log_scale)
            value -= seen * (shape * log_scale + special.gammaln(shape))
        others = len(self._weights)
        value -= np.einsum("ij,j->i", hazards[:, :others], self._weights)
        if found := len(self._found):
            within = hazards[:, others + found :] - hazards[:, others : others + found]
            chances = np.log(np.maximum(-np.expm1(-within), 1e-300))
            value += np.einsum("ij,j->i", chances, self._found)
        return np.where(value > -1e120, value, -1e120)

    def _value(self, log_shape: float, log_scale: float) -> float:
        return float(self.values(np.array([[log_shape, log_scale]]))[0])

    def _guess(self, shape: float) -> tuple[float, float]:
        """Return a log scale near the best, and the spread of the log lifetime."""
        if self.kind is Gamma:
            return self._typical - math.log(shape), min(1, shape**-0.5)
        return (self._typical, shape) if self.kind is Lognormal else (self._oldest, 1 / shape)


_SHAPES = {Weibull: (1e-7, 1e15), Gamma: (1e-7, 1e8), Lognormal: (1e-9, 1e3)}
_MOST_AT_ONCE = 100_000
_ANYWHERE = (-math.inf, math.inf)
# A log scale that stands for 0 or infinity, but that a search can still do sums with.
_FAR = 1e12


def _dot(left: Floats, right: Floats) -> float:
    # Not BLAS, whose threads cost more than this sum does and change its last digits.
    return float(np.einsum("i,i", left, right))
