"""Lifetimes from a user's cumulative hazard, or from a distribution of SciPy's."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from prodmaint import InvalidInputError
from prodmaint.lifetimes import _numerical
from prodmaint.lifetimes._distributions import Floats, Gamma, Lifetime, Lognormal, Weibull

# In scales: the ages at which a function is checked.
_AGES = np.concatenate([[0], np.geomspace(1e-12, 1e6, 1_801), np.geomspace(2e6, 1e100, 311)])
# What rounding may take off a cumulative hazard that is computed as -log(survival).
_NOISE = 1e-9
# A survival of exp(-H) is lost in the rounding of 1 - F from the first of these H on, and
# underflows before the second.
_LOST = 20, 800
# A smaller jump may be the error of a survival that is integrated numerically.
_LEAST_ATOM = 1e-5


def from_hazard(cumulative_hazard: Callable[[Any], Any]) -> Lifetime:
    """Return the lifetime with a given cumulative hazard H, for use in any model.

    The function takes an age, or better an array of ages, and returns the expected failures by that
    age under minimal repair: H = -log(survival). It must start at 0, never fall, and grow without
    bound. The hazard, its slope, may have any course, such as a bathtub's. The lifetime's scale is
    the age at which H is 1, and its shape has no meaning.

    >>> from prodmaint import lifetimes
    >>> bathtub = lifetimes.from_hazard(lambda age: (age / 2000) ** 0.5 + (age / 100) ** 4)
    >>> print(lifetimes.minimal_repair_interval(bathtub, pm_cost=10, repair_cost=40))
    PM at age 57.8073. The cost is 0.367898 per unit of time.
    """
    if not callable(cumulative_hazard):
        raise InvalidInputError("cumulative_hazard", cumulative_hazard, "be a function of age")
    return _checked(_Formula(cumulative_hazard), "cumulative_hazard", cumulative_hazard)


def from_scipy(frozen: Any) -> Lifetime:
    """Return the lifetime of one of SciPy's continuous distributions, for use in any model.

    It may be a frozen one, such as ``scipy.stats.fisk(3, scale=100)``, or one of the newer kind,
    such as a ``scipy.stats.Mixture``. It must have no negative ages, and no age with a chance of
    its own. Beyond the end of its support, the hazard and H are infinite. A Weibull, exponential,
    gamma or lognormal that starts at 0 becomes our own, with its closed forms.

    >>> from scipy import stats
    >>> from prodmaint import lifetimes
    >>> lifetimes.from_scipy(stats.weibull_min(2, scale=100))
    Weibull(shape=2.0, scale=100.0)
    """
    log_survival = getattr(frozen, "logsf", None) or getattr(frozen, "logccdf", None)
    if log_survival is None or hasattr(frozen, "freeze") or isinstance(frozen, type):
        wanted = "be a continuous distribution with its parameters, as is stats.gamma(2, scale=50)"
        raise InvalidInputError("frozen", frozen, wanted)
    with np.errstate(invalid="ignore"):
        start = log_survival(0.0)
    if np.ndim(start) or np.isnan(start):
        raise InvalidInputError("frozen", frozen, "have one valid value for each parameter")
    # SciPy does not export these bases, and its newer continuous classes have a pmf too.
    if {"DiscreteDistribution", "rv_discrete_frozen"} & {b.__name__ for b in type(frozen).__mro__}:
        raise InvalidInputError("frozen", frozen, "be continuous, and it is discrete")
    if start < -_NOISE:
        wanted = f"have no ages below 0 or at 0, which have a chance of {-math.expm1(start):.3g}"
        raise InvalidInputError("frozen", frozen, wanted)
    if (family := getattr(getattr(frozen, "dist", None), "name", "")) in _OURS:
        names = [*(frozen.dist.shapes or "").split(), "loc", "scale"]
        given = dict(zip(names, frozen.args, strict=False)) | frozen.kwds
        if not given.get("loc"):
            shape = given[names[0]] if frozen.dist.shapes else 1
            return _OURS[family](float(shape), float(given.get("scale", 1)))
    oldest = float(frozen.support()[1]) if hasattr(frozen, "support") else math.inf
    lifetime = _checked(_Formula(log_survival, sign=-1), "frozen", frozen, oldest)
    if (age := _atom(lifetime)) is not None:
        wanted = f"be continuous, and the one age {age:.6g} has a chance of its own"
        raise InvalidInputError("frozen", frozen, wanted)
    return lifetime


def _atom(lifetime: Lifetime) -> float | None:
    """Return an age at which the survival jumps, by closing in on its steepest fall."""
    ages, falls = _AGES * lifetime.scale, []
    for _ in range(5):
        steps = -np.diff(lifetime.survival(ages))
        n = steps.argmax()
        falls.append(steps[n])
        ages = np.linspace(ages[n], ages[n + 1], 101)
    # Where a density is infinite, the fall still shrinks with the span.
    return float(ages[-1]) if falls[-1] > max(0.99 * falls[-2], _LEAST_ATOM) else None


_OURS: dict[str, type[Lifetime]] = {
    "weibull_min": Weibull,
    "expon": Weibull,
    "gamma": Gamma,
    "lognorm": Lognormal,
}


@dataclass(frozen=True)
class _Formula:
    """A user's function, made to take any array of ages. Where it overflows, it is infinite."""

    function: Callable[[Any], Any]
    sign: int = 1

    @np.errstate(all="ignore")
    def __call__(self, ages: Floats) -> Floats:
        try:
            values = np.asarray(self.function(ages.flatten()), dtype=float)
        except (TypeError, ValueError, ArithmeticError):  # It takes one age at a time.
            values = np.empty(0)
        if values.shape != (ages.size,):
            values = np.array(list(map(self._one, ages.ravel().tolist())))
        return np.reshape(self.sign * values, ages.shape)

    def _one(self, age: float) -> float:
        try:
            return float(self.function(age))
        except (ValueError, ArithmeticError):
            return math.nan


class _Tail(NamedTuple):
    """Beyond this age, H goes on with a hazard that is a power of the age."""

    age: float
    cumulative_hazard: float
    hazard: float
    power: float
    oldest: float = math.inf
    """The age that no life outlasts."""

    def __call__(self, ages: Floats) -> Floats:
        logs, rise = np.log(np.maximum(ages / self.age, 1)), self.power + 1
        grown = np.expm1(rise * logs) / rise if rise > 1e-6 else logs
        values = self.cumulative_hazard + self.hazard * self.age * grown
        return np.where(ages < self.oldest, values, np.inf)


@dataclass(frozen=True)
class Custom(Lifetime):
    """What :func:`from_hazard` and :func:`from_scipy` return."""

    formula: _Formula = field(repr=False)
    unit: float = field(repr=False)
    """The scale that the formula has."""
    tail: _Tail | None = field(repr=False)

    def _cumulative_hazard(self, x: Floats) -> Floats:
        ages = x * self.unit
        values = self.formula(ages if self.tail is None else np.minimum(ages, self.tail.age))
        # A formula gives NaN where it overflows, and may at an age next to 0.
        values = np.where(np.isnan(values) & (x > 1), np.inf, np.where(ages > 0, values, 0))
        if self.tail is not None:
            values = np.where(ages > self.tail.age, self.tail(ages), values)
        return np.asarray(np.where(values > 0, values, 0.0))


def _checked(formula: _Formula, name: str, given: object, oldest: float = math.inf) -> Lifetime:
    def refuse(requirement: str) -> InvalidInputError:
        return InvalidInputError(name, getattr(given, "__name__", given), requirement)

    try:
        start = float(formula(np.zeros(1))[0])
    except TypeError as error:
        raise refuse(f"take an age and return a number ({error})") from None
    if abs(start) > _NOISE:
        hint = ". Is it the survival function? H is -log(survival)" if start == 1 else ""
        raise refuse(f"be 0 at age 0, and it is {start:.6g}{hint}")
    scale = _age_at(formula, 1.0, 1e-100, 1e100)
    values = formula(ages := _AGES * (scale if scale < 1e99 else 1))
    values[0] = 0
    end = int(np.append(np.isfinite(values), False).argmin())
    finite, last = values[:end], values[end - 1]
    # Past _LOST[0], a function that goes by 1 - F is mostly rounding.
    falls = np.diff(finite) < -_NOISE * (
        1 + np.exp(np.minimum(finite[:-1], 40)) * 1e-6 + finite[:-1]
    )
    if falls.any():
        n = falls.argmax()
        raise refuse(
            f"never fall, and it goes from {finite[n]:.6g} at age {ages[n]:.6g} to "
            f"{finite[n + 1]:.6g} at age {ages[n + 1]:.6g}"
        )
    if end < len(ages) and (values[end] < 0 or (np.isnan(values[end]) and last < 1)):
        raise refuse(f"be a number at every age, and it is {values[end]} at age {ages[end]:.6g}")
    if end == len(ages) and last < _LOST[0]:
        hint = ". Is it the distribution function F? H is -log(1 - F)" if last == 1 else ""
        raise refuse(f"grow without bound, and it stays below {last:.6g}{hint}")
    if scale < 1e-99:
        raise refuse("rise from 0 without a jump")
    tail = None
    if end < len(ages) and ages[end] < oldest and _LOST[0] < last < _LOST[1]:
        tail = _tail(formula, _age_at(formula, last / 2, scale, ages[end]), oldest)
    return Custom(1.0, scale, formula, scale, tail)  # type: ignore[abstract]


def _age_at(formula: _Formula, level: float, low: float, high: float) -> float:
    """Return where the formula first reaches a level, by narrowing a geometric grid."""
    for _ in range(10):
        ages = np.geomspace(low, high, 201)
        n = int(np.append(formula(ages) < level, False).argmin())
        low, high = ages[max(n - 1, 0)], ages[min(n, 200)]
    return float(high)


def _tail(formula: _Formula, age: float, oldest: float) -> _Tail | None:
    """Go on from an age that is safely before the one at which rounding ends the formula."""
    before, hazard = _numerical.derivative(formula, np.array([age / 1.05, age]), step=1e-3).tolist()
    if not 0 < before < math.inf or not 0 < hazard < math.inf:
        return None
    power = math.log(hazard / before) / math.log(1.05)
    # A hazard that grows faster than this belongs to a life that really ends, as a uniform one
    # does.
    if power > 60:
        return None
    # Within the rounding of those differences, the hazard has levelled off.
    if abs(power) <= 1e-3:
        power = 0.0
    return _Tail(age, float(formula(np.array([age]))[0]), hazard, power, oldest)
