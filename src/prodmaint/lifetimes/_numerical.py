"""Numerical derivatives and integrals of functions of age, for a lifetime with no formula."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Function = Callable[[Floats], Floats]

# Sixteen pieces for each halving of the age, down to a negligible share of the largest.
HALVINGS = 2 ** (np.arange(-800, 1) / 16)
# In scales: where the course of a hazard is looked at.
_AGES = np.append(np.geomspace(1e-6, 1e6, 2_401), np.geomspace(1e7, 1e100, 94))
# A relative step in age, and a relative change of a hazard that its rounding cannot reach.
_STEP, _NOISE = 1e-5, 1e-7


def integral(function: Function, ends: Floats) -> Floats:
    """Integrate from 0 to each end, by Gauss-Legendre quadrature on geometric pieces."""
    edges = np.union1d(ends, ends.max(initial=0) * np.append(0, HALVINGS))
    nodes, weights = np.polynomial.legendre.leggauss(6)
    halves = np.diff(edges) / 2
    heights = function(edges[:-1, None] + halves[:, None] * (1 + nodes))
    areas = np.append(0, np.cumsum(halves * (heights * weights).sum(axis=1)))
    return areas[np.searchsorted(edges, ends)]


def derivative(function: Function, ages: Floats) -> Floats:
    """Take central differences of a rising function. Where that overflows, so does its slope."""
    ages = np.maximum(ages, 1e-50)
    with np.errstate(invalid="ignore"):
        rise = function(ages * (1 + _STEP)) - function(ages * (1 - _STEP))
    return np.where(np.isnan(rise), np.inf, rise / (2 * _STEP * ages))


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
