"""Weibull, gamma and lognormal lifetimes.

The cumulative hazard is the primary quantity. Taking it as ``-log(1 - F)`` would give infinity
from about 37 expected failures on, which a minimally repaired machine reaches easily.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import optimize, special

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.lifetimes import _numerical

Floats = NDArray[np.float64]


def _apply(formula: Callable[[Floats], Floats], age: ArrayLike) -> float | Floats:
    """Apply a formula to one age or to many, and answer in the same shape."""
    ages = np.asarray(age, dtype=float)
    if not (valid := (ages >= 0) & (ages < np.inf)).all():
        raise InvalidInputError("age", float(ages[~valid][0]), "be finite and at least 0")
    # At age 0 and far in the tail, 0 and infinity are the right answers.
    with np.errstate(divide="ignore", over="ignore"):
        values = formula(np.atleast_1d(ages))
    return values if ages.ndim else float(values[0])


def _drop_closed_forms(kind: type) -> None:
    """Give a class with a hazard of its own numerical formulas in place of those it inherits."""

    def ours(name: str) -> bool:
        return next(base for base in kind.__mro__ if name in vars(base)).__module__ == __name__

    hazards = ("_hazard", "_cumulative_hazard")
    unchanged = [hook for hook in hazards if ours(hook) and ours(hook.removeprefix("_"))]
    if len(unchanged) < len(hazards):
        for name in filter(
            ours, [*unchanged, "_share_of_mean", "mean", "hazard_peak", "hazard_limit"]
        ):
            setattr(kind, name, vars(_Numerical)[name])


@dataclass(frozen=True)
class Lifetime(ABC):
    """The time to the first failure of a new component.

    Each function of age takes a number and returns a float, or takes an array and returns one.

    :func:`from_hazard` and :func:`from_scipy` make a lifetime of your own. For a family of them,
    subclass this or one of the three families, and override ``_cumulative_hazard`` or ``_hazard``,
    or better both. Each takes an array of ages x, in units of the scale. No closed form of the
    parent then applies. What you do not define as well is worked out numerically, which is slower
    and good to about six digits for a smooth hazard: ``mean``, ``hazard_peak``, ``hazard_limit``,
    and ``_share_of_mean``, E[X; X <= x] / E[X]. These hooks are kept in later releases.
    """

    shape: float
    """How its hazard changes with age; see each family."""
    scale: float
    """The unit of its ages: twice the scale makes every life twice as long."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        _drop_closed_forms(cls)

    def __post_init__(self) -> None:
        checks.fields(self, checks.positive, "shape", "scale")

    @overload
    def cumulative_hazard(self, age: float) -> float: ...
    @overload
    def cumulative_hazard(self, age: Sequence[float] | Floats) -> Floats: ...
    def cumulative_hazard(self, age: ArrayLike) -> float | Floats:
        """Return H(age), the expected number of failures by that age under minimal repair."""
        return _apply(lambda t: self._cumulative_hazard(t / self.scale), age)

    @overload
    def hazard(self, age: float) -> float: ...
    @overload
    def hazard(self, age: Sequence[float] | Floats) -> Floats: ...
    def hazard(self, age: ArrayLike) -> float | Floats:
        """Return h(age), the failures per unit of time at that age."""
        return _apply(lambda t: self._hazard(t / self.scale) / self.scale, age)

    @overload
    def survival(self, age: float) -> float: ...
    @overload
    def survival(self, age: Sequence[float] | Floats) -> Floats: ...
    def survival(self, age: ArrayLike) -> float | Floats:
        """Return R(age) = exp(-H(age)), the chance of no failure by that age."""
        return _apply(lambda t: np.exp(-self.cumulative_hazard(t)), age)

    @overload
    def limited_mean(self, age: float) -> float: ...
    @overload
    def limited_mean(self, age: Sequence[float] | Floats) -> Floats: ...
    def limited_mean(self, age: ArrayLike) -> float | Floats:
        """Return the mean time until a failure or that age, whichever comes first."""
        return _apply(
            lambda t: self.mean * self._share_of_mean(t / self.scale) + t * self.survival(t), age
        )

    @property
    @abstractmethod
    def mean(self) -> float:
        """The mean time to failure."""

    @property
    @abstractmethod
    def hazard_peak(self) -> float:
        """The age up to which the hazard rises: 0 if it never does, infinity if it always does."""

    @property
    @abstractmethod
    def hazard_limit(self) -> float:
        """The hazard of a component that has grown very old."""

    # The formulas below are for scale 1.

    @abstractmethod
    def _cumulative_hazard(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _hazard(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _share_of_mean(self, x: Floats) -> Floats:
        """Return E[X; X <= x] / E[X]."""


class _Numerical(Lifetime):
    """Each formula from the hazard or the cumulative hazard, for a subclass that changed one."""

    @cached_property
    def mean(self) -> float:
        return _time_alive(self).total

    @cached_property
    def hazard_peak(self) -> float:
        return _numerical.last_rise(self.hazard, self.scale)

    @cached_property
    def hazard_limit(self) -> float:
        return _numerical.limit(self.hazard, self.scale)

    def _cumulative_hazard(self, x: Floats) -> Floats:
        return _numerical.integral(self.hazard, x * self.scale)

    def _hazard(self, x: Floats) -> Floats:
        return self.scale * _numerical.derivative(self.cumulative_hazard, x * self.scale)

    def _share_of_mean(self, x: Floats) -> Floats:
        ages = x * self.scale
        return (_time_alive(self)(ages) - ages * self.survival(ages)) / self.mean


def _time_alive(lifetime: Lifetime) -> _numerical.Integral:
    """Return the integral of the survival, which is made once and kept with the lifetime."""
    if (kept := vars(lifetime).get("_time_alive")) is None:
        last = time_to_expect(lifetime, _NO_SURVIVOR)
        kept = _numerical.Integral(lifetime.survival, lifetime.scale, last)
        vars(lifetime)["_time_alive"] = kept
    return kept


class Weibull(Lifetime):
    """H(t) = (t / scale) ** shape. It wears out when the shape is above 1."""

    @property
    def mean(self) -> float:
        return self.scale * float(special.gamma(1 + 1 / self.shape))

    @property
    def hazard_peak(self) -> float:
        return math.inf if self.shape > 1 else 0.0

    @property
    def hazard_limit(self) -> float:
        return 1 / self.scale if self.shape == 1 else self.hazard_peak

    def _cumulative_hazard(self, x: Floats) -> Floats:
        return x**self.shape

    def _hazard(self, x: Floats) -> Floats:
        return self.shape * x ** (self.shape - 1)

    def _share_of_mean(self, x: Floats) -> Floats:
        return np.asarray(special.gammainc(1 + 1 / self.shape, x**self.shape))


class Gamma(Lifetime):
    """A gamma lifetime whose scale is 1 / rate. Its hazard levels off at that rate."""

    @property
    def mean(self) -> float:
        return self.shape * self.scale

    @property
    def hazard_peak(self) -> float:
        return math.inf if self.shape > 1 else 0.0

    @property
    def hazard_limit(self) -> float:
        return 1 / self.scale

    def _cumulative_hazard(self, x: Floats) -> Floats:
        return gamma_cumulative_hazard(self.shape, x)

    def _hazard(self, x: Floats) -> Floats:
        alive = special.gammaincc(self.shape, x)
        values: Floats = np.exp(_gamma_log_density(self.shape, x)) / np.maximum(alive, _TAIL)
        if (tail := alive < _TAIL).any():
            values[tail] = _gamma_tail_hazard(self.shape, x[tail])
        return values

    def _share_of_mean(self, x: Floats) -> Floats:
        return np.asarray(special.gammainc(self.shape + 1, x))


def gamma_cumulative_hazard(shape: float | Floats, x: Floats) -> Floats:
    """Return H at scale 1, for one shape or for an array of them that broadcasts with the ages."""
    failed, alive = special.gammainc(shape, x), special.gammaincc(shape, x)
    values = np.where(failed < 0.5, -np.log1p(-np.minimum(failed, 0.5)), -np.log(alive))
    if (tail := alive < _TAIL).any():
        shapes, ages = np.broadcast_to(shape, x.shape)[tail], x[tail]
        values[tail] = np.log(_gamma_tail_hazard(shapes, ages)) - _gamma_log_density(shapes, ages)
    return np.asarray(values)


def _gamma_log_density(shape: float | Floats, x: Floats) -> Floats:
    return np.asarray(special.xlogy(shape - 1, x) - x - special.gammaln(shape))


def _gamma_tail_hazard(shape: float | Floats, x: Floats) -> Floats:
    """Use Legendre's continued fraction for the upper incomplete gamma function.

    SciPy has no logarithm of that function, and its value underflows. This far out, the fraction
    has converged to the last digit well within the terms taken.
    """
    fraction = np.zeros_like(x)
    for n in range(30, 0, -1):
        fraction = n * (shape - n) / (x + 2 * n + 1 - shape + fraction)
    return (x + 1 - shape + fraction) / x


class Lognormal(Lifetime):
    """A lifetime whose logarithm is normal: the shape is its sigma and the scale is the median.

    The hazard rises to a peak and then falls to zero.
    """

    @property
    def mean(self) -> float:
        return self.scale * math.exp(self.shape**2 / 2)

    @property
    def hazard_peak(self) -> float:
        # The slope is zero where the normal hazard at z equals z + shape.
        def slope(z: float) -> float:
            return float(_normal_hazard(np.array(z))) - z - self.shape

        z = optimize.brentq(slope, -self.shape - 1, 1 / self.shape + 1)
        return self.scale * math.exp(self.shape * z)

    @property
    def hazard_limit(self) -> float:
        return 0.0

    def _cumulative_hazard(self, x: Floats) -> Floats:
        return np.asarray(-special.log_ndtr(-np.log(x) / self.shape))

    def _hazard(self, x: Floats) -> Floats:
        normal = _normal_hazard(np.log(x) / self.shape)
        return normal / (self.shape * np.where(x > 0, x, 1.0))

    def _share_of_mean(self, x: Floats) -> Floats:
        return np.asarray(special.ndtr(np.log(x) / self.shape - self.shape))


def has_closed_form(lifetime: Lifetime) -> bool:
    """Say whether a solver may take H(t) = (t / scale) ** shape. No subclass inherits that."""
    return type(lifetime) is Weibull


def is_standard(lifetime: Lifetime) -> bool:
    """Say whether it is of our three families, whose hazards never rise again once they fall.

    Nothing may be assumed of the course of any other hazard.
    """
    return type(lifetime) in (Weibull, Gamma, Lognormal)


def time_to_expect(lifetime: Lifetime, failures: float, age: float = 0) -> float:
    """Return the time in which a unit of that age expects so many failures: the inverse of H."""
    target = lifetime.cumulative_hazard(age) + failures
    if has_closed_form(lifetime):
        return max(lifetime.scale * math.pow(target, 1 / lifetime.shape) - age, 0.0)
    if math.isinf(target):  # No life is that long.
        return 0.0

    def excess(time: float) -> float:
        return min(lifetime.cumulative_hazard(age + time), 1e300) - target

    high = lifetime.scale
    while excess(high) < 0:
        if (high := 2 * high) > 1e150 * lifetime.scale:
            return high
    return float(optimize.brentq(excess, 0, high, xtol=math.ulp(high), maxiter=500))


def check_age(lifetime: Lifetime, age: float, owner: str = "") -> None:
    """Refuse an age in service at which differences of H would be mostly rounding."""
    if lifetime.cumulative_hazard(age) > 1e6:
        requirement = "imply at most a million failures so far (is it in the unit of the scale?)"
        raise InvalidInputError("age", age, requirement, owner)


_TAIL = 1e-50
# At this cumulative hazard, what is left of a mean is lost in rounding.
_NO_SURVIVOR = 200


def _normal_hazard(z: Floats) -> Floats:
    return np.asarray(math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2)))
