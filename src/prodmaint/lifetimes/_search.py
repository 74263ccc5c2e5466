"""Searches along one coordinate, which step outwards from a guess and stop at given limits."""

import math
from collections.abc import Callable
from functools import cache

from scipy import optimize

Curve = Callable[[float], float]
Limits = tuple[float, float]


def crossing(curve: Curve, start: float, step: float, limits: Limits, precision: float) -> float:
    """Return where a curve changes sign in the step's direction, or infinity if it never does.

    The precision is a share of the step.
    """
    curve = cache(curve)
    tolerance = abs(step) * precision
    near, positive = start, curve(start) > 0
    while (far := _clip(near + step, limits)) != near:
        if (curve(far) > 0) != positive:
            return float(optimize.brentq(curve, near, far, xtol=tolerance))
        near, step = far, 2 * step
    return math.copysign(math.inf, step)


def peak(curve: Curve, start: float, step: float, limits: Limits) -> tuple[float, float]:
    """Return the place and the height of a curve's one peak, which may be at a limit."""
    curve = cache(curve)
    middle = _clip(start, limits)
    behind, ahead = _clip(middle - step, limits), _clip(middle + step, limits)
    if curve(behind) > curve(ahead):
        behind, ahead, step = ahead, behind, -step
    while curve(ahead) > curve(middle):
        step *= 2
        behind, middle, ahead = middle, ahead, _clip(ahead + step, limits)
    return peak_between(curve, min(behind, ahead), max(behind, ahead), 1e-7)


def peak_between(curve: Curve, low: float, high: float, precision: float) -> tuple[float, float]:
    """Return the place and the height of a peak, to a precision that is a share of the range."""
    found = optimize.minimize_scalar(
        lambda share: -curve(low + share * (high - low)),
        bounds=(0, 1),
        method="bounded",
        options={"xatol": precision},
    )
    return low + float(found.x) * (high - low), -float(found.fun)


def _clip(value: float, limits: Limits) -> float:
    return min(max(value, limits[0]), limits[1])
