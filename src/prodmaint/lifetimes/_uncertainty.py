"""The lifetimes that a fit cannot rule out, from its standard errors."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy import optimize, special

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.lifetimes._distributions import Floats, Gamma, Lifetime, Lognormal, Weibull
from prodmaint.lifetimes._families import cumulative_hazards, log_ages_at
from prodmaint.lifetimes._own import from_hazard

# A lifetime's spread on a log scale goes about as its shape to this power.
_SPREAD_POWER = {Weibull: -1.0, Lognormal: 1.0, Gamma: -0.5}
_ANGLES = np.linspace(0, 2 * math.pi, 24, endpoint=False)
# No lifetime of the region has a shape, or a scale, further than e to this power from the fit's.
_FURTHEST = 4, 50
# The Gauss-Hermite nodes of an average, for the shape and for the level.
_NODES = 7, 5


@dataclass(frozen=True)
class Uncertainty:
    """The standard errors of the logarithms of a fit's shape and scale, and their correlation.

    With few failures or many survivors, the likelihood is far from normal in those two. It is much
    closer to normal in the log shape and the log of one quantile: the one at which the two are
    uncorrelated, near the middle of the failures. So lifetimes are drawn in these: from a *score*
    for the shape, and one for the *level* of that quantile.
    """

    shape_error: float
    """The standard error of the logarithm of the shape; 0 if the shape was given."""
    scale_error: float
    """The standard error of the logarithm of the scale."""
    correlation: float
    """Between those two estimates."""
    failures: int
    """The number of failures behind the fit."""

    def __post_init__(self) -> None:
        checks.fields(self, checks.non_negative, "shape_error", "scale_error")
        checks.positive("failures", self.failures)
        if abs(checks.finite("correlation", self.correlation)) > 1:
            raise InvalidInputError("correlation", self.correlation, "lie from -1 to 1")

    def average(self, life: Lifetime) -> Lifetime:
        """Return the lifetime whose cumulative hazard is the mean over this uncertainty.

        Under minimal repair the expected failures are linear in the hazard. So a plan that is best
        for this lifetime has the least expected cost over all that the fit cannot rule out.

        >>> from prodmaint import lifetimes
        >>> fit = lifetimes.fit([52, 61, 75, 80, 88, 97, 104, 118, 126, 150])
        >>> averaged = fit.uncertainty.average(fit.lifetime)
        >>> [round(life.cumulative_hazard(40), 3) for life in (fit.lifetime, averaged)]
        [0.03, 0.058]
        """
        (shape_scores, across), (level_scores, down) = map(hermegauss, _NODES)
        grid = (each.ravel() for each in np.meshgrid(shape_scores, level_scores))
        weights = np.outer(down, across).ravel()
        columns = *self.parameters(life, *grid), weights / weights.sum()
        return from_hazard(_Averaged(type(life), *(tuple(each.tolist()) for each in columns)))

    def region(
        self, life: Lifetime, confidence: float = 0.95, *, reach: float | None = None
    ) -> list[Lifetime]:
        """Return lifetimes around the edge of a confidence region.

        The range of any one quantity over them is a confidence interval for that quantity. With
        under ten failures the region is too small. Give the end of the shape's interval that has
        the widest spread of lives as ``reach``, and that side is stretched to hold this shape.
        """
        radius = float(special.ndtri((1 + confidence) / 2))
        shape_scores = radius * np.cos(_ANGLES)
        if reach is not None and self.shape_error:
            change = math.log(checks.positive("reach", reach) / life.shape)
            score = (change - self._bias(life)) / self.shape_error
            shape_scores[shape_scores * score > 0] *= max(abs(score) / radius, 1)
        return self.at(life, shape_scores, radius * np.sin(_ANGLES))

    def at(self, life: Lifetime, shape_scores: Floats, level_scores: Floats) -> list[Lifetime]:
        """Return the lifetime for each pair of independent standard normal scores."""
        shapes, scales = self.parameters(life, shape_scores, level_scores)
        return list(map(type(life), shapes.tolist(), scales.tolist()))

    def parameters(
        self, life: Lifetime, shape_scores: Floats, level_scores: Floats
    ) -> tuple[Floats, Floats]:
        """Return the shapes and the scales of the lifetimes of :meth:`at`."""
        bias, kind = self._bias(life), type(life)
        change = np.clip(bias + self.shape_error * shape_scores, -_FURTHEST[0], _FURTHEST[0])
        shapes, hazard = life.shape * np.exp(change), self._anchor(life)
        level_error = self.scale_error * math.sqrt(max(1 - self.correlation**2, 0))
        shift = level_error * level_scores * np.exp(_SPREAD_POWER[kind] * change)
        shift += log_ages_at(kind, np.array(life.shape), hazard)
        distinct, which = np.unique(shapes, return_inverse=True)
        shift -= log_ages_at(kind, distinct, hazard)[which]
        return shapes, life.scale * np.exp(np.clip(shift, -_FURTHEST[1], _FURTHEST[1]))

    def _bias(self, life: Lifetime) -> float:
        """Return what the log shape lacks: a fit understates the spread by about 1 / failures."""
        if type(life) not in _SPREAD_POWER:
            wanted = "be a Weibull, gamma or lognormal, as a fit is, to have an uncertainty"
            raise InvalidInputError("lifetime", life, wanted)
        return 1 / (self.failures * _SPREAD_POWER[type(life)]) if self.shape_error else 0.0

    def _anchor(self, life: Lifetime) -> float:
        """Return the cumulative hazard at the age whose estimate is uncorrelated with the shape."""
        wanted = -self.correlation * self.scale_error / (self.shape_error or math.inf)
        shapes = life.shape * np.exp([-1e-4, 1e-4])

        def excess(log_hazard: float) -> float:
            below, above = log_ages_at(type(life), shapes, math.exp(log_hazard))
            return float(above - below) / 2e-4 - wanted

        low, high = -25.0, 6.0
        if not excess(low) * excess(high) < 0:
            return math.exp(low if abs(excess(low)) < abs(excess(high)) else high)
        return math.exp(optimize.brentq(excess, low, high, xtol=1e-6))


@dataclass(frozen=True)
class _Averaged:
    """A weighted mean of the cumulative hazards of some lifetimes of one family."""

    kind: type[Lifetime]
    shapes: tuple[float, ...]
    scales: tuple[float, ...]
    weights: tuple[float, ...]

    def __call__(self, ages: Floats) -> Floats:
        each = cumulative_hazards(self.kind, np.array(self.shapes), ages[:, None] / self.scales)
        return np.asarray((each * self.weights).sum(axis=1))
