"""The PM interval with the least long-run cost per unit of time.

Under both policies the slope of the cost rate has the sign of a function that rises exactly where
the hazard does. So there is at most one dip, it lies before the hazard's peak, and a root finder
locates it to full precision, which a minimiser on the flat cost curve would not. A hazard that is
not of our three families may give several dips, so its cost rate is scanned first.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from prodmaint._base import checks
from prodmaint.lifetimes import _numerical, _weibull
from prodmaint.lifetimes._columns import Flags
from prodmaint.lifetimes._distributions import Floats, Lifetime, has_closed_form, is_standard

# A smaller relative saving than this cannot be told from rounding error, and occurs only at ages
# that no component lives to see.
_LEAST_SAVING = 1e-9
_NO_SAVING = "no interval saves as much as its PM costs"
# No PM is sought beyond this multiple of the scale.
OLDEST = 1e100


@dataclass(frozen=True)
class Interval:
    """The best age for PM, or the finding that PM never pays."""

    age: float
    """Infinite when PM never pays."""
    cost_rate: float
    """The cost per unit of time, at that age or without PM."""
    reason: str = ""
    """Why PM never pays; empty when it does."""

    @property
    def pays(self) -> bool:
        """Whether PM at some age is cheaper than none."""
        return math.isfinite(self.age)

    def __str__(self) -> str:
        decision = f"PM at age {self.age:.6g}" if self.pays else f"PM never pays: {self.reason}"
        return f"{decision}. The cost is {self.cost_rate:.6g} per unit of time."


def minimal_repair_rate(
    lifetime: Lifetime, age: float, *, pm_cost: float, repair_cost: float, pm_duration: float = 0
) -> float:
    """Return (pm_cost + repair_cost H(age)) / (age + pm_duration).

    This is the cost rate when PM at that age renews the component, and a repair leaves its age as
    it was.
    """
    _check(lifetime, pm_cost=pm_cost, repair_cost=repair_cost, pm_duration=pm_duration)
    (checks.non_negative if pm_duration else checks.positive)("age", age)
    repairs = repair_cost * lifetime.cumulative_hazard(age) if repair_cost else 0.0
    return (pm_cost + repairs) / (age + pm_duration)


def fading_hazard(setting: str = "a service_life") -> str:
    """Return the reason for no PM that names a setting, which a command spells as its flag."""
    return f"the hazard falls to zero in the long run (give {setting} to look less far)"


def minimal_repair_interval(
    lifetime: Lifetime,
    *,
    pm_cost: float,
    repair_cost: float,
    pm_duration: float = 0,
    service_life: float | None = None,
) -> Interval:
    """Return the age that minimises :func:`minimal_repair_rate`.

    PM pays if it beats doing none for ever, or, given a ``service_life``, none for that long. The
    difference matters for a lognormal lifetime: its hazard dies away, so that over an endless life
    PM never pays, however much it would save in the first years. Free PM gets age 0.
    """
    _check(lifetime, pm_cost=pm_cost, repair_cost=repair_cost, pm_duration=pm_duration)
    if service_life is None:
        last_age, failures = math.inf, lifetime.hazard_limit
    else:
        last_age = checks.positive("service_life", service_life)
        failures = lifetime.cumulative_hazard(last_age) / last_age
    if repair_cost == 0:
        return Interval(math.inf, 0.0, "repairs cost nothing")
    if failures == 0 and lifetime.hazard_peak > 0 and service_life is None:
        return Interval(math.inf, 0.0, fading_hazard())
    if has_closed_form(lifetime) and lifetime.shape > 1 and pm_cost > 0:
        age, least = _weibull.minimal_repair(
            lifetime.shape, lifetime.scale, float(pm_cost), float(repair_cost), float(pm_duration)
        )
        if age <= min(last_age, lifetime.scale * OLDEST) and saves(least, repair_cost * failures):
            return Interval(float(age), float(least))
        return Interval(math.inf, repair_cost * failures, _NO_SAVING)

    def slope(age: float) -> float:
        excess = lifetime.hazard(age) * (age + pm_duration) - lifetime.cumulative_hazard(age)
        return repair_cost * excess - pm_cost

    def rate(ages: Floats) -> Floats:
        return (pm_cost + repair_cost * lifetime.cumulative_hazard(ages)) / (ages + pm_duration)

    return _best(lifetime, slope, rate, repair_cost * failures, last_age)


def age_replacement_rate(
    lifetime: Lifetime, age: float, *, pm_cost: float, failure_cost: float
) -> float:
    """Return (pm_cost R(age) + failure_cost F(age)) / E[min(lifetime, age)].

    This is the cost rate when the component is renewed at that age or at a failure, whichever
    comes first.
    """
    _check(lifetime, pm_cost=pm_cost, failure_cost=failure_cost)
    failed = -math.expm1(-lifetime.cumulative_hazard(checks.positive("age", age)))
    return (pm_cost + (failure_cost - pm_cost) * failed) / lifetime.limited_mean(age)


def age_replacement_interval(
    lifetime: Lifetime, *, pm_cost: float, failure_cost: float
) -> Interval:
    """Return the age that minimises :func:`age_replacement_rate`. Free PM gets age 0."""
    _check(lifetime, pm_cost=pm_cost, failure_cost=failure_cost)
    without_pm = failure_cost / lifetime.mean
    if failure_cost <= pm_cost:
        return Interval(math.inf, without_pm, "a failure costs no more than a PM")

    def slope(age: float) -> float:
        failed = -math.expm1(-lifetime.cumulative_hazard(age))
        excess = lifetime.hazard(age) * lifetime.limited_mean(age) - failed
        return (failure_cost - pm_cost) * excess - pm_cost

    def rate(ages: Floats) -> Floats:
        failed = -np.expm1(-lifetime.cumulative_hazard(ages))
        return (pm_cost + (failure_cost - pm_cost) * failed) / lifetime.limited_mean(ages)

    return _best(lifetime, slope, rate, without_pm, math.inf)


def saves(rate: _weibull.Values, without_pm: _weibull.Values) -> bool | Flags:
    """Whether a cost rate beats the one without PM by more than rounding error."""
    return rate < without_pm * (1 - _LEAST_SAVING)


def _check(lifetime: Lifetime, **amounts: float) -> None:
    checks.instance("lifetime", lifetime, Lifetime)
    for field, value in amounts.items():
        checks.non_negative(field, value)


def _best(
    lifetime: Lifetime,
    slope: Callable[[float], float],
    rate: Callable[[Floats], Floats],
    without_pm: float,
    last_age: float,
) -> Interval:
    """Find the dip of a cost rate, and hold it against the rate without PM."""
    if lifetime.hazard_peak == 0:
        return Interval(math.inf, without_pm, "the hazard does not rise with age")
    if lifetime.hazard(0.0) == 0 and slope(0.0) >= 0:
        return Interval(0.0, 0.0)

    never = Interval(math.inf, without_pm, _NO_SAVING)
    if (age := lowest_dip(lifetime, slope, rate, min(last_age, lifetime.scale * OLDEST))) is None:
        return never
    least = float(rate(np.array([age]))[0])
    if age < 2 * _numerical.YOUNGEST * lifetime.scale and not slope(0.0) < 0:
        age = 0.0
    return Interval(age, least) if saves(least, without_pm) else never


def lowest_dip(
    lifetime: Lifetime,
    slope: Callable[[float], float],
    rate: Callable[[Floats], Floats],
    last: float,
) -> float | None:
    """Return the age up to ``last`` of a cost rate's lowest local minimum, if it has one.

    ``slope`` has the sign of the rate's slope, and rises exactly where the hazard does.
    """
    if lifetime.hazard_peak == 0:
        return None
    if not is_standard(lifetime):
        age = _numerical.least(rate, slope, lifetime.scale, last)
        if age is None or age > 2 * _numerical.YOUNGEST * lifetime.scale or not slope(0.0) < 0:
            return age
        # The dip lies before the scan's first age, or where the rate is flat within rounding.
        return _upward_root(slope, age, last)
    return _upward_root(slope, lifetime.scale, min(last, lifetime.hazard_peak))


def _upward_root(slope: Callable[[float], float], start: float, last: float) -> float | None:
    """Return the age up to ``last`` at which a slope that starts below zero crosses it, if any."""
    low = high = min(start, last)
    while slope(high) < 0:
        if high >= last:
            return None
        low, high = high, min(2 * high, last)
    while slope(low) >= 0:
        low, high = low / 2, low
    return float(optimize.brentq(slope, low, high, xtol=math.ulp(high)))
