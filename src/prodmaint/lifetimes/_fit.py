"""Fit a lifetime to failure records by maximum likelihood."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from prodmaint import InfeasibleError, InvalidInputError
from prodmaint._base import checks
from prodmaint.lifetimes import _newton, _records, _roots, _search
from prodmaint.lifetimes._distributions import Gamma, Lifetime, Lognormal, Weibull
from prodmaint.lifetimes._likelihood import Likelihood, SearchedLikelihood, WeibullLikelihood
from prodmaint.lifetimes._uncertainty import Uncertainty

FAMILIES: dict[str, type[Lifetime]] = {"weibull": Weibull, "gamma": Gamma, "lognormal": Lognormal}


@dataclass(frozen=True)
class Fit:
    """A fitted lifetime, and how closely the records pin it down.

    The intervals are likelihood-ratio intervals: each holds the values at which the profile
    likelihood has not fallen too far. How far is set for each end, by the number of failures and by
    how the records end, so that they keep their confidence from two failures up. An end is 0 or
    infinite where the records set no bound, as can happen with a single failure or when every unit
    entered late.
    """

    lifetime: Lifetime
    """The maximum-likelihood estimate."""
    shape_interval: tuple[float, float]
    """The lower and upper confidence limit of the shape."""
    scale_interval: tuple[float, float]
    """The lower and upper confidence limit of the scale."""
    confidence: float
    """The level of both intervals, such as 0.95."""
    failures: int
    """The number of failures in the records."""
    censored: int
    """The number of units whose observation ended without a failure, or with ``repeated`` the
    number of units or cycles watched."""
    log_likelihood: float
    """At the estimate. It compares families on the same records."""
    repeated: bool
    """Whether the units were taken to be repaired minimally, and to fail again."""
    wears_out: bool | None
    """Whether the shape's whole interval lies above 1. None for a lognormal lifetime, whose shape
    does not tell, and for a shape that was given."""
    points: tuple[tuple[float, float], ...] = field(repr=False)
    """Up to 200 ages at failure, each with the cumulative hazard that the records show there.

    That is -log of the middle of the Kaplan-Meier step, of Turnbull's estimate for inspections,
    or with ``repeated`` Nelson's mean cumulative failures. Over ages at which no unit was watched,
    the fitted hazard fills in.
    """
    uncertainty: Uncertainty | None = field(default=None, repr=False, compare=False)
    """The standard errors, which each model's ``simulate`` can draw lifetimes from. None where the
    likelihood has no clear peak."""

    def __getattribute__(self, name: str) -> Any:
        # Turnbull's estimate and the standard errors take time, so they wait until they are wanted.
        if isinstance(value := super().__getattribute__(name), partial):
            object.__setattr__(self, name, value := value())
        return value


class Estimate(NamedTuple):
    lifetime: Lifetime
    likelihood: Likelihood
    value: float
    """The log-likelihood, with ages in the likelihood's own unit."""

    @property
    def log_likelihood(self) -> float:
        return self.value - self.likelihood.seen * self.likelihood.log_unit


def fit(
    time: ArrayLike,
    *,
    failed: ArrayLike | None = None,
    count: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    lower: ArrayLike | None = None,
    lifetime: Literal["weibull", "gamma", "lognormal", "best"] = "weibull",
    shape: float | None = None,
    repeated: bool = False,
    confidence: float = 0.95,
) -> Fit:
    """Return the lifetime under which the records are most likely.

    A record says that ``count`` units (by default 1) were watched from age ``entry`` (0) to age
    ``time``, when they ``failed`` (the default) or were censored, that is, still working.
    Where an inspection found the failure, ``lower`` is the age at which the unit was last seen
    working, or 0; for other records it equals ``time``. With a known ``shape``, only the scale is
    fitted. The ``lifetime`` "best" is the family with the least AIC, Akaike's information
    criterion. Since each has two parameters, that is the one with the greatest likelihood.

    With ``repeated``, units are minimally repaired and can fail again. A failed record is then
    just a failure at that age, and each unit, or each cycle between PMs, has one censored record
    that spans its observation from ``entry`` to ``time``.

    A bad record raises ``InvalidInputError`` with a field such as ``time[3]``, counted from 0.
    Records that have no finite estimate raise ``InfeasibleError``, which says why.
    """
    checks.one_of("lifetime", lifetime, (*FAMILIES, "best"))
    checks.one_of("repeated", repeated, (False, True))
    if not 0 < (confidence := checks.finite("confidence", confidence)) < 1:
        raise InvalidInputError("confidence", confidence, "lie between 0 and 1, as 0.95 does")
    if shape is not None and not 1e-3 <= (shape := checks.positive("shape", shape)) <= 1e3:
        raise InvalidInputError("shape", shape, "lie between 0.001 and 1000")
    if shape is not None and lifetime == "best":
        raise InvalidInputError("shape", shape, "come with one family, since each has its own")
    records = _records.read(time, failed, count, entry, lower, bool(repeated), shape is None)
    best = _best_family(records) if lifetime == "best" else estimate(records, lifetime, shape)
    fitted, likelihood, log_shape = best.lifetime, best.likelihood, math.log(best.lifetime.shape)

    if shape is None:
        shapes, scales = _intervals(likelihood, log_shape, _levels(records, best, confidence))
    else:
        level = best.value - float(special.erfinv(confidence)) ** 2
        shapes = log_shape, log_shape
        scales = likelihood.scale_at(log_shape, level, -1), likelihood.scale_at(log_shape, level, 1)
    points: Any = partial(records.points, fitted)
    scale_interval = (
        min(_exp(scales[0] + likelihood.log_unit), fitted.scale),
        max(_exp(scales[1] + likelihood.log_unit), fitted.scale),
    )
    uncertainty: Any = (
        partial(_uncertainty, records, fitted, int(likelihood.failures))
        if shape is None
        else _uncertainty_of_scale(scale_interval, confidence, int(likelihood.failures))
    )
    return Fit(
        lifetime=fitted,
        shape_interval=(shape or math.exp(shapes[0]), shape or math.exp(shapes[1])),
        scale_interval=scale_interval,
        confidence=confidence,
        failures=int(likelihood.failures),
        censored=records.censored,
        log_likelihood=best.log_likelihood,
        repeated=records.repeated,
        wears_out=None if shape or likelihood.kind is Lognormal else shapes[0] > 0,
        points=points if len(records.found.counts) else points(),
        uncertainty=uncertainty,
    )


def _uncertainty(records: _records.Records, life: Lifetime, failures: int) -> Uncertainty | None:
    """Invert the observed information at the estimate."""
    if (peak := SearchedLikelihood(records, type(life)).peak_near(life)) is None:
        return None
    covariance = peak.axes @ peak.axes.T
    shape, scale = map(math.sqrt, covariance.diagonal().tolist())
    correlation = float(covariance[0, 1] / shape / scale)
    return Uncertainty(shape, scale, min(max(correlation, -1), 1), failures)


def _uncertainty_of_scale(
    interval: _search.Limits, confidence: float, failures: int
) -> Uncertainty | None:
    """With a given shape, the scale's standard error follows from its confidence interval."""
    low, high = interval
    if not 0 < low < high < math.inf:
        return None
    width = 2 * math.sqrt(2) * float(special.erfinv(confidence))
    return Uncertainty(0.0, math.log(high / low) / width, 0.0, failures)


# A scale further than e to this power from the records' ages is on its way to 0 or infinity.
_LARGEST_LOG_SCALE = 290


def estimate(records: _records.Records, family: str, shape: float | None) -> Estimate:
    """Return the most likely lifetime of a family, or raise ``InfeasibleError``."""
    kind = FAMILIES[family]
    closed = kind is Weibull and not len(records.found.counts)
    likelihood = WeibullLikelihood(records) if closed else SearchedLikelihood(records, kind)
    if shape is None and isinstance(likelihood, SearchedLikelihood) and likelihood.peak:
        (log_shape, log_scale), best = likelihood.peak.point.tolist(), float(likelihood.peak.value)
    else:
        log_shape = likelihood.best_shape() if shape is None else math.log(shape)
        if math.isinf(log_shape):
            raise _runaway(records, family, narrow=(log_shape > 0) != (kind is Lognormal))
        log_scale, best = likelihood.profile(log_shape)
    if abs(log_scale) > _LARGEST_LOG_SCALE or not 0 < _exp(log_scale + likelihood.log_unit) < 1e308:
        raise _runaway(records, family, narrow=False)
    fitted = kind(shape or math.exp(log_shape), _exp(log_scale + likelihood.log_unit))
    return Estimate(fitted, likelihood, best)


def _best_family(records: _records.Records) -> Estimate:
    found, errors = [], []
    for family in FAMILIES:
        try:
            found.append(estimate(records, family, None))
        except InfeasibleError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return max(found, key=lambda each: each.value)


def _levels(records: _records.Records, best: Estimate, confidence: float) -> list[float]:
    """Return the log-likelihood at the least and the greatest shape, and then scale."""
    likelihood = best.likelihood
    sample = likelihood.failures, _roots.freedom(records, likelihood.failures), (1 - confidence) / 2
    narrow, wide = _roots.of_spread(*sample)
    correlation = likelihood.correlation(math.log(best.lifetime.shape), best.value)
    if likelihood.kind is Lognormal:  # Its shape is the spread. The others' fall as that grows.
        roots = narrow, wide, *_roots.of_scale(*sample, correlation)
    else:
        roots = wide, narrow, *_roots.of_scale(*sample, -correlation)
    return [best.value - root**2 / 2 for root in roots]


def _intervals(
    likelihood: Likelihood, log_shape: float, levels: list[float]
) -> tuple[_search.Limits, _search.Limits]:
    ends = [math.nan] * 4
    if isinstance(likelihood, SearchedLikelihood) and likelihood.peak:
        ends = _newton.extremes(likelihood.values, likelihood.peak, np.array(levels)).tolist()
    for n, side in enumerate((-1, 1)):
        if not likelihood.covers(ends[n], 0):
            ends[n] = _shape_end(likelihood, log_shape, levels[n], side)
        if not likelihood.covers(log_shape, ends[n + 2]):
            ends[n + 2] = _scale_end(likelihood, log_shape, levels[n + 2], side)
    return (ends[0], ends[1]), (ends[2], ends[3])


def _shape_end(likelihood: Likelihood, log_shape: float, level: float, side: int) -> float:
    def excess(x: float) -> float:
        return likelihood.profile(x)[1] - level

    if excess(log_shape) <= 0:  # The confidence is too small to move the level.
        return log_shape
    step = side * 2 / math.sqrt(likelihood.failures)
    return _search.crossing(excess, log_shape, step, likelihood.shapes, 1e-7)


def _scale_end(likelihood: Likelihood, log_shape: float, level: float, side: int) -> float:
    """Return the least (-1) or the greatest (1) log scale on the contour at that level."""
    shapes = [_shape_end(likelihood, log_shape, level, end) for end in (-1, 1)]
    low, high = max(shapes[0], likelihood.shapes[0]), min(shapes[1], likelihood.shapes[1])

    def reach(log_shape: float) -> float:
        return side * likelihood.scale_at(log_shape, level, side)

    # The contour turns sharply at its ends, but is smooth in the angle around it.
    def around(angle: float) -> float:
        return reach((low + high) / 2 + (high - low) / 2 * math.sin(angle))

    found = _search.peak_between(around, -math.pi / 2, math.pi / 2, 1e-4)[1]
    # Where the contour is open, the scale can run away with the shape.
    open_ends = [x for x, end in zip((low, high), shapes, strict=True) if math.isinf(end)]
    return side * max([found, *map(reach, open_ends)])


def _runaway(records: _records.Records, lifetime: str, narrow: bool) -> InfeasibleError:
    if narrow:
        reason = "the failures crowd so closely at one age that the lifetime has next to no spread"
    elif records.starts.all():
        reason = (
            "every unit entered late, and the failures come so soon after entry that the hazard "
            f"would have to fall faster than a {lifetime} lifetime's can. Records of units watched "
            "from new would settle it"
        )
    else:
        reason = "the failures are so few and so early that the scale is out of all range"
    return _records.no_estimate(reason)


def _exp(x: float) -> float:
    return math.exp(x) if x < 709.7 else math.inf
