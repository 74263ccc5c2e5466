"""The lifetimes that a fit cannot rule out, from its standard errors."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from prodmaint.lifetimes._distributions import Floats, Gamma, Lifetime, Lognormal, Weibull

# A lifetime's spread on a log scale goes about as its shape to this power.
_SPREAD_POWER = {Weibull: -1.0, Lognormal: 1.0, Gamma: -0.5}
_ANGLES = np.linspace(0, 2 * math.pi, 24, endpoint=False)
# No lifetime of the region has a shape, or a scale, further than e to this power from the fit's.
_FURTHEST = 4, 50


@dataclass(frozen=True)
class Uncertainty:
    """The standard errors of the logarithms of a fit's shape and scale, and their correlation.

    With few failures or many survivors, the likelihood is far from normal in those two. It is much
    closer to normal in the log shape and the log of one quantile: the one at which the two are
    uncorrelated, near the middle of the failures. So the lifetimes below are laid out in these.
    """

    shape_error: float
    scale_error: float
    correlation: float
    failures: int

    def region(self, life: Lifetime, confidence: float = 0.95) -> list[Lifetime]:
        """Return lifetimes around the edge of a confidence region.

        The range of any one quantity over them is a confidence interval for that quantity.
        """
        radius = float(special.ndtri((1 + confidence) / 2))
        return self.at(life, radius * np.cos(_ANGLES), radius * np.sin(_ANGLES))

    def at(self, life: Lifetime, shape_scores: Floats, level_scores: Floats) -> list[Lifetime]:
        """Return the lifetime for each pair of independent standard normal scores."""
        kind, power = type(life), _SPREAD_POWER[type(life)]
        # Maximum likelihood underestimates the spread, by a share of about 1 / failures.
        bias = 1 / (self.failures * power) if self.shape_error else 0.0
        change = np.clip(bias + self.shape_error * shape_scores, -_FURTHEST[0], _FURTHEST[0])
        shapes, hazard = life.shape * np.exp(change), self._anchor(life)
        level_error = self.scale_error * math.sqrt(max(1 - self.correlation**2, 0))
        shift = level_error * level_scores * np.exp(power * change)
        shift += _log_quantile(kind, np.array(life.shape), hazard)
        shift -= _log_quantile(kind, shapes, hazard)
        scales = life.scale * np.exp(np.clip(shift, -_FURTHEST[1], _FURTHEST[1]))
        return list(map(kind, shapes.tolist(), scales.tolist()))

    def _anchor(self, life: Lifetime) -> float:
        """Return the cumulative hazard at the age whose estimate is uncorrelated with the shape."""
        wanted = -self.correlation * self.scale_error / (self.shape_error or math.inf)
        shapes = life.shape * np.exp([-1e-4, 1e-4])

        def excess(log_hazard: float) -> float:
            below, above = _log_quantile(type(life), shapes, math.exp(log_hazard))
            return float(above - below) / 2e-4 - wanted

        low, high = -25.0, 6.0
        if not excess(low) * excess(high) < 0:
            return math.exp(low if abs(excess(low)) < abs(excess(high)) else high)
        return math.exp(optimize.brentq(excess, low, high, xtol=1e-6))


def _log_quantile(kind: type[Lifetime], shapes: Floats, hazard: float) -> Floats:
    """Return the log of the age, in units of the scale, at which H reaches a value."""
    if kind is Weibull:
        return np.asarray(math.log(hazard) / shapes)
    if kind is Lognormal:
        return np.asarray(-special.ndtri_exp(-hazard) * shapes)
    if hazard > 1:
        return np.asarray(np.log(special.gammainccinv(shapes, math.exp(-hazard))))
    failed = -math.expm1(-hazard)
    ages = special.gammaincinv(shapes, failed)
    # Where that underflows, the first term of the series is exact.
    series = (math.log(failed) + special.gammaln(shapes + 1)) / shapes
    return np.asarray(np.where(ages > 1e-200, np.log(np.maximum(ages, 1e-200)), series))
