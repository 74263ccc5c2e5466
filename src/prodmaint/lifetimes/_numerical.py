"""Numerical derivatives and integrals of functions of age, for a lifetime with no formula."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

Floats = NDArray[np.float64]
Function = Callable[[Floats], Floats]

# Sixteen pieces for each halving of the age, down to a negligible share of the largest.
HALVINGS = 2 ** (np.arange(-800, 1) / 16)
# In scales: where the course of a hazard is looked at.
_AGES = np.append(np.geomspace(1e-6, 1e6, 2_401), np.geomspace(1e7, 1e100, 94))
# In scales: the least age at which a cost rate is looked at.
YOUNGEST = 1e-30
# A relative step in age, and a relative change of a hazard that its rounding cannot reach.
_STEP, _NOISE = 1e-5, 1e-7
# Two rules of the same degree, as nodes and weights. Lobatto's has nodes at a piece's ends, and so
# sees a kink that lies outside those of Gauss's.
_GAUSS = np.polynomial.legendre.leggauss(6)
_SIXTH = np.polynomial.Legendre.basis(6)
_LOBATTO = (_nodes := np.array([-1, *_SIXTH.deriv().roots(), 1])), 1 / (21 * _SIXTH(_nodes) ** 2)
# A piece is cut up until they agree on it to this share of the integral so far.
_AGREEMENT = 1e-13
_CUTS, _MOST_ROUNDS, _MOST_ROUGH = np.linspace(0, 1, 9), 16, 5000


def integral(function: Function, ends: Floats) -> Floats:
    """Integrate from 0 to each end, by adaptive Gauss-Legendre quadrature on geometric pieces."""
    edges = np.union1d(ends, ends.max(initial=0) * np.append(0, HALVINGS))
    edges, so_far = _refined(function, edges)
    return so_far[np.searchsorted(edges, ends)]


def _refined(function: Function, edges: Floats) -> tuple[Floats, Floats]:
    """Cut up pieces that are rough, as at a kink. Return the edges, and the integral up to each."""
    low, high = edges[:-1], edges[1:]
    areas = _areas(function, low, high)
    tolerances, pieces = _AGREEMENT * np.cumsum(areas), []
    for _ in range(_MOST_ROUNDS):
        with np.errstate(invalid="ignore"):
            errors = np.abs(_areas(function, low, high, _LOBATTO) - areas)
        # The piece from 0 is negligible, and a power of the age would never look smooth on it.
        rough = (errors > tolerances) & (low > 0)
        if not 0 < rough.sum() < _MOST_ROUGH:
            break
        pieces.append((low[~rough], areas[~rough]))
        cuts = low[rough, None] + (high - low)[rough, None] * _CUTS
        low, high = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
        areas, tolerances = _areas(function, low, high), tolerances[rough].repeat(len(_CUTS) - 1)
    starts, areas = np.hstack([*pieces, (low, areas)])
    order = starts.argsort(kind="stable")
    return np.append(starts[order], edges[-1]), np.append(0, np.cumsum(areas[order]))


class Integral:
    """The integral of a function from 0 on, for many calls. It is constant beyond the last age."""

    def __init__(self, function: Function, scale: float, last: float) -> None:
        first = 1e-15 * min(scale, last)
        edges = np.append(0, np.geomspace(first, last, 4 * math.ceil(math.log2(last / first))))
        self._function = function
        self._edges, self._so_far = _refined(function, edges)
        self.total = float(self._so_far[-1])

    def __call__(self, ends: Floats) -> Floats:
        within = np.minimum(ends, self._edges[-1]).ravel()
        piece = np.searchsorted(self._edges, within, side="right") - 1
        areas = self._so_far[piece] + _areas(self._function, self._edges[piece], within)
        return np.reshape(areas, ends.shape)


def _areas(
    function: Function, starts: Floats, ends: Floats, rule: tuple[Floats, Floats] = _GAUSS
) -> Floats:
    (nodes, weights), halves = rule, (ends - starts) / 2
    heights = function(starts[:, None] + halves[:, None] * (1 + nodes))
    return np.asarray(halves * (heights * weights).sum(axis=1))


def least(
    rate: Function, slope: Callable[[float], float], scale: float, last: float
) -> float | None:
    """Return the age up to ``last`` at which a cost rate has its lowest dip, if it has one.

    The rate may have any number of dips. They are sought on a grid of steps of about 1 %, and the
    lowest few are refined to where ``slope``, which has the sign of the rate's, is 0.
    """
    ages = np.append(np.geomspace(YOUNGEST, 1e-7, 24), _AGES) * scale
    ages = np.append(ages[ages < last], last) if last < ages[-1] else ages
    with np.errstate(all="ignore"):
        rates = np.nan_to_num(rate(ages), nan=np.inf, posinf=np.inf)
    around = np.concatenate([[np.inf], rates, [np.inf]])
    dips = np.flatnonzero((rates < around[:-2]) & (rates <= around[2:]))
    found = []
    for n in dips[np.argsort(rates[dips])][:4].tolist():
        low, high = float(ages[max(n - 1, 0)]), float(ages[min(n + 1, len(ages) - 1)])
        if slope(low) < 0 < slope(high):
            age = optimize.brentq(lambda t: min(slope(t), 1e300), low, high, xtol=math.ulp(high))
            found.append((float(rate(np.array([age]))[0]), age))
        if n < len(ages) - 1 and (not found or found[-1][0] > rates[n] * (1 + 1e-12)):
            found.append((float(rates[n]), float(ages[n])))
    return min(found)[1] if found else None


def derivative(function: Function, ages: Floats, step: float = _STEP) -> Floats:
    """Take central differences of a rising function. Where that overflows, so does its slope."""
    ages = np.maximum(ages, 1e-50)
    with np.errstate(invalid="ignore"):
        rise = function(ages * (1 + step)) - function(ages * (1 - step))
    return np.where(np.isnan(rise), np.inf, rise / (2 * step * ages))


def last_rise(hazard: Function, scale: float) -> float:
    """Return the age after which a hazard rises no more: 0 if it never does, or infinity."""
    values = hazard(scale * _AGES)
    if not len(rises := np.flatnonzero(values[1:] > values[:-1] * (1 + _NOISE))):
        return 0.0
    falls_again = (values[rises[-1] + 1 :] < values[rises[-1] + 1] * (1 - _NOISE)).any()
    return scale * float(_AGES[rises[-1] + 1]) if falls_again else math.inf


def limit(hazard: Function, scale: float) -> float:
    """Return the value at which a hazard levels off, or else 0 or infinity."""
    before, last = hazard(scale * _AGES[-2:]).tolist()
    return (
        last if math.isclose(before, last, rel_tol=_NOISE) else math.inf if last > before else 0.0
    )
