"""Newton's method on a log-likelihood of two parameters, with derivatives from differences.

A call of the likelihood costs about the same for one point as for fifty, so this is many times
quicker than nested searches along each coordinate. Where the surface is far from a paraboloid it
gives up and returns None, and those searches take over.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from prodmaint.lifetimes._distributions import Floats

Surface = Callable[[Floats], Floats]
"""Takes rows of a log shape and a log scale, and returns the log-likelihood of each."""

_STENCIL = np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1)], dtype=float)
_MOST_STEPS = 40
# In standard errors. What a step this small leaves is about its square.
_LAST_STEP = 1e-4
# Twice the climb to a ridge. From further away, its course cannot be told where it bends.
_NEAR_RIDGE = 0.3
_SHARES = np.array([1, 0.5, 0.2, 0.05, 0.005])[:, None]
# A peak that is flatter than this may be a plateau that runs on for ever.
_WIDEST_ERRORS = 3, 30


class Peak(NamedTuple):
    point: Floats
    value: float
    axes: Floats
    """Its columns are steps of one standard error, so that the covariance is axes @ axes.T."""


@np.errstate(all="ignore")
def peak(surface: Surface, starts: Floats, failures: float) -> Peak | None:
    """Climb from the best of some starts, in coordinates that follow the curvature."""
    point = starts[np.nanargmax(np.append(surface(starts), -np.inf)) % len(starts)]
    axes = np.eye(2) * 0.3 / math.sqrt(failures)
    for _ in range(_MOST_STEPS):
        (value,), (slope,), (curvature,) = _derivatives(surface, point[None], axes)
        if not np.isfinite(curvature).all():
            return None
        bends, directions = np.linalg.eigh(-curvature)
        stretch = directions / np.sqrt(np.maximum(np.abs(bends), 1e-2))
        step, axes = stretch.T @ slope, axes @ stretch
        if (length := math.hypot(*step)) < _LAST_STEP and np.abs(bends - 1).max() < 0.1:
            sharp = (np.hypot(*axes.T) < _WIDEST_ERRORS).all()
            return Peak(point + axes @ step, value + length**2 / 2, axes) if sharp else None
        move = axes @ step
        if length > 0.1:
            moves = _SHARES * move / max(abs(move[0]), 1)
            move = moves[np.nanargmax(np.append(surface(point + moves), -np.inf)) % len(moves)]
        point = point + move
    return None


@np.errstate(all="ignore")
def extremes(surface: Surface, top: Peak, levels: Floats) -> Floats:
    """Return the least and greatest log shape, and then log scale, each on a contour of its own.

    At each of the four, the surface has its level and no slope along the other parameter. One that
    is not found is NaN.
    """
    which = np.array([0, 0, 1, 1])
    outward = top.axes[which] * np.array([[-1], [1], [-1], [1]])
    outward /= np.hypot(*outward.T)[:, None]
    along = outward[:, ::-1] * (1, -1)
    places = outward * np.sqrt(2 * np.maximum(top.value - levels, 0))[:, None]
    for _ in range(_MOST_STEPS):
        values, slopes, curvatures = _derivatives(
            surface, top.point + places @ top.axes.T, top.axes
        )
        turning = np.einsum("nij,nj->ni", curvatures, along)
        rise, drift = (slopes * outward).sum(axis=1), (slopes * along).sum(axis=1)
        twist, bend = (turning * outward).sum(axis=1), (turning * along).sum(axis=1)
        # Get onto the ridge, and then down along it to the level.
        aside = drift / np.abs(bend)
        ridge = -twist / bend
        out = (levels - values - drift * aside / 2) / (rise + drift * ridge)
        out = np.clip(out, -(limit := 0.5 * np.maximum((places * outward).sum(axis=1), 1)), limit)
        out[drift * aside > _NEAR_RIDGE] = 0
        steps = out[:, None] * outward + np.clip(aside + ridge * out, -3, 3)[:, None] * along
        places += steps
        if not (np.abs(steps) >= _LAST_STEP).any():
            break
    proper = (rise < 0) & (bend < 0) & ((places * outward).sum(axis=1) > 0)
    found = proper & (np.abs(steps) < _LAST_STEP).all(axis=1)
    return np.where(found, (top.point + places @ top.axes.T)[range(4), which], np.nan)


def _derivatives(surface: Surface, points: Floats, axes: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the value, the gradient and the Hessian at each point, along the axes."""
    h = 1e-3
    around = points[:, None] + h * _STENCIL @ axes.T
    mid, right, left, up, down, both, neither = surface(around.reshape(-1, 2)).reshape(-1, 7).T
    across, upright = right + left - 2 * mid, up + down - 2 * mid
    mixed = (both + neither - 2 * mid - across - upright) / 2
    hessian = np.array([[across, mixed], [mixed, upright]]).transpose(2, 0, 1) / h**2
    return mid, np.array([right - left, up - down]).T / (2 * h), hessian
