"""The best PM intervals of many components at once.

Weibull lifetimes that wear out are solved together as arrays, and the others one by one.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from prodmaint._base import checks
from prodmaint.lifetimes import _columns, _weibull
from prodmaint.lifetimes._distributions import Floats, Lifetime, has_closed_form
from prodmaint.lifetimes._intervals import (
    OLDEST,
    age_replacement_interval,
    minimal_repair_interval,
    saves,
)


class Intervals(NamedTuple):
    """The best age for PM of each component, in the order given."""

    ages: Floats
    """Infinite where PM never pays. The function for one component says why."""
    cost_rates: Floats
    """The cost per unit of time, at that age or without PM."""


def minimal_repair_intervals(
    lifetimes: Sequence[Lifetime],
    *,
    pm_cost: ArrayLike,
    repair_cost: ArrayLike,
    pm_duration: ArrayLike = 0,
) -> Intervals:
    """Return what :func:`minimal_repair_interval` does, for each of many lifetimes.

    A cost or a duration is one number for all, or a list with a number for each.
    """
    lifetimes, shape, scale = _weibulls(lifetimes)
    pm = _each("pm_cost", pm_cost, len(shape))
    repair = _each("repair_cost", repair_cost, len(shape))
    stop = _each("pm_duration", pm_duration, len(shape))
    ages, rates = np.full((2, len(shape)), np.nan)
    quick = (shape > 1) & (pm > 0) & (repair > 0)
    ages[quick], rates[quick] = _weibull.minimal_repair(
        shape[quick], scale[quick], pm[quick], repair[quick], stop[quick]
    )
    for i in np.flatnonzero(~(ages / OLDEST <= scale)):
        best = minimal_repair_interval(
            lifetimes[i], pm_cost=pm[i], repair_cost=repair[i], pm_duration=stop[i]
        )
        ages[i], rates[i] = best.age, best.cost_rate
    return Intervals(ages, rates)


def age_replacement_intervals(
    lifetimes: Sequence[Lifetime], *, pm_cost: ArrayLike, failure_cost: ArrayLike
) -> Intervals:
    """Return what :func:`age_replacement_interval` does, for each of many lifetimes.

    A cost is one number for all, or a list with a number for each.
    """
    lifetimes, shape, scale = _weibulls(lifetimes)
    pm = _each("pm_cost", pm_cost, len(shape))
    failure = _each("failure_cost", failure_cost, len(shape))
    ages, rates = np.empty((2, len(shape)))
    quick = (shape > 1) & (pm > 0) & (failure > pm)
    shape, scale = shape[quick], scale[quick]
    dips, least = _weibull.age_replacement(shape, scale, pm[quick], failure[quick])
    without_pm = failure[quick] / (scale * special.gamma(1 + 1 / shape))
    pays = saves(least, without_pm)
    ages[quick], rates[quick] = np.where(pays, dips, np.inf), np.where(pays, least, without_pm)
    for i in np.flatnonzero(~quick):
        best = age_replacement_interval(lifetimes[i], pm_cost=pm[i], failure_cost=failure[i])
        ages[i], rates[i] = best.age, best.cost_rate
    return Intervals(ages, rates)


def _weibulls(lifetimes: Sequence[Lifetime]) -> tuple[tuple[Lifetime, ...], Floats, Floats]:
    """Return the lifetimes, their shapes (0 for all but a Weibull) and their scales."""
    lifetimes = checks.sequence("lifetimes", lifetimes)
    shapes = np.array([life.shape if has_closed_form(life) else 0.0 for life in lifetimes])
    for i in np.flatnonzero(shapes == 0):
        checks.instance(f"lifetimes[{i}]", lifetimes[i], Lifetime)
    return lifetimes, shapes, np.array([life.scale for life in lifetimes])


def _each(field: str, values: ArrayLike, size: int) -> Floats:
    if np.isscalar(values):
        return np.full(size, checks.non_negative(field, values))
    return _columns.amounts(field, values, size)
