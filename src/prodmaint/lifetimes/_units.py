"""Whether the units behind one fit fail at different rates."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from prodmaint.lifetimes._distributions import Floats
from prodmaint.lifetimes._fit import Fit

_MOST_DRAWS, _ENOUGH_AS_LARGE = 1999, 10
_MOST_SHUFFLED = 100_000


class UnitRates(NamedTuple):
    p_value: float
    """The chance that units which are alike would differ as much. It is 0.0005 at the least."""
    rates: dict[Any, float]
    """Each unit's failures, over those that the pooled fit expects of it."""


def compare_units(fit: Fit, unit: ArrayLike, **data: Any) -> UnitRates:
    """Test whether units differ, given each record's unit and the records as ``fit`` took them.

    The statistic sums each unit's squared excess of failures over those expected. It must stand out
    when the failures are dealt anew by exposure, which allows for unlike censoring. It must also
    when whole lives are, which allows for a wrong family.
    """
    names, owners = np.unique(unit, return_inverse=True)
    failed, exposure, counts = _failures_and_exposure(fit, **data)
    exposure *= fit.failures / (counts @ exposure)
    observed, expected = (np.bincount(owners, counts * column) for column in (failed, exposure))
    statistic, random = float(((observed - expected) ** 2).sum()), np.random.default_rng(0)
    shares = expected / expected.sum()
    p_value = _chance(statistic, lambda: random.multinomial(fit.failures, shares) - expected)
    if len(names) == len(owners):  # A record's copies share its age, so they would seem a kind.
        p_value = 1.0
    elif not fit.repeated and counts.sum() <= max(_MOST_SHUFFLED, len(counts)):
        rows = np.repeat(np.arange(len(counts)), counts.astype(int))
        owners, excess = owners[rows], (failed - exposure)[rows]
        by_lives = _chance(statistic, lambda: np.bincount(owners, random.permutation(excess)))
        p_value = max(p_value, by_lives)
    rates = np.divide(observed, expected, out=np.ones(len(names)), where=expected > 0)
    return UnitRates(p_value, dict(zip(names.tolist(), rates.tolist(), strict=True)))


def _failures_and_exposure(
    fit: Fit, time: Any, failed: Any = None, count: Any = None, entry: Any = None, lower: Any = None
) -> tuple[Floats, Floats, Floats]:
    """Return for each record whether it failed, the failures expected of it, and its count."""
    ones, hazard = np.ones(len(time)), fit.lifetime.cumulative_hazard
    failed = ones if failed is None else np.asarray(failed, float)
    end, start = hazard(time), 0.0 if entry is None else hazard(entry)
    exposure = (end - start) * (1 - failed if fit.repeated else 1)
    if lower is not None:  # The unit ran for only a part of the span in which it failed.
        span = failed * (end - np.maximum(hazard(lower), start))
        exposure += 1 - 1 / special.exprel(span) - span
    return failed, exposure, ones if count is None else np.asarray(count, float)


def _chance(statistic: float, draw: Callable[[], Any]) -> float:
    """Return Besag and Clifford's Monte Carlo p-value, which stops early unless it is small."""
    as_large = 0
    for draws in range(1, _MOST_DRAWS + 1):
        as_large += bool((draw() ** 2).sum() >= statistic * (1 - 1e-9))
        if as_large == _ENOUGH_AS_LARGE:
            return as_large / draws
    return (as_large + 1) / (_MOST_DRAWS + 1)
