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
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


def integral(function: Function, ends: Floats) -> Floats:
    """Integrate from 0 to each end, by Gauss-Legendre quadrature on geometric pieces."""
    edges = np.union1d(ends, ends.max(initial=0) * np.append(0, HALVINGS))
    areas = np.append(0, np.cumsum(_areas(function, edges[:-1], edges[1:])))
    return areas[np.searchsorted(edges, ends)]


class Integral:
    """The integral of a function from 0 on, for many calls. It is constant beyond the last age.

    Its pieces are geometric, and are halved wherever the quadrature is not yet exact, as at a kink.
    """

    def __init__(self, function: Function, scale: float, last: float) -> None:
        first = 1e-15 * min(scale, last)
        edges = np.append(0, np.geomspace(first, last, 4 * math.ceil(math.log2(last / first))))
        low, high, found = edges[:-1], edges[1:], [edges]
        while 0 < len(low) < 5000 and len(found) < 30:
            middle = (low + high) / 2
            halves = _areas(function, low, middle) + _areas(function, middle, high)
            rough = np.abs(_areas(function, low, high) - halves) > 1e-13 * (scale + halves)
            low, high = np.append(low[rough], middle[rough]), np.append(middle[rough], high[rough])
            found.append(middle[rough])
        self._function, self._edges = function, np.unique(np.concatenate(found))
        self._so_far = np.append(0, np.cumsum(_areas(function, self._edges[:-1], self._edges[1:])))
        self.total = float(self._so_far[-1])

    def __call__(self, ends: Floats) -> Floats:
        within = np.minimum(ends, self._edges[-1]).ravel()
        piece = np.searchsorted(self._edges, within, side="right") - 1
        areas = self._so_far[piece] + _areas(self._function, self._edges[piece], within)
        return np.reshape(areas, ends.shape)


def _areas(function: Function, starts: Floats, ends: Floats) -> Floats:
    halves = (ends - starts) / 2
    heights = function(starts[:, None] + halves[:, None] * (1 + _NODES))
    return np.asarray(halves * (heights * _WEIGHTS).sum(axis=1))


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
