"""The dips of the two cost rates for Weibull lifetimes of shape above 1, for one or many at once.

Both use Newton's method on logarithms, from a bound on the side where it does not overshoot. They
return the age and the cost rate there; the costs must be positive.
"""

from typing import TypeVar

import numpy as np
from scipy import special

from prodmaint.lifetimes._distributions import Floats

Values = TypeVar("Values", float, Floats)

_MOST_STEPS = 100
# Newton's method squares the error, so what is left after a step this small is rounding.
_LAST_STEP = 1e-9
# The chance of living to this cumulative hazard is below the precision of a float.
_LAST_HAZARD = 40


@np.errstate(divide="ignore", over="ignore", invalid="ignore")
def minimal_repair(
    shape: Values, scale: Values, pm_cost: Values, repair_cost: Values, pm_duration: Values
) -> tuple[Values, Values]:
    """Solve (k - 1) x^k + k d x^(k - 1) = pm_cost / repair_cost.

    Here k is the shape, and x and d are the age and the PM's duration in units of the scale.
    """
    rise = shape - 1
    target = np.log(pm_cost) - np.log(repair_cost) - np.log(rise)
    log_x = target / shape
    if np.count_nonzero(pm_duration):
        log_stop = np.log(shape / rise * pm_duration / scale)
        log_x = np.fmin(log_x, (target - log_stop) / rise)
        for _ in range(_MOST_STEPS):
            log_sum = np.logaddexp(log_x, log_stop)
            step = (rise * log_x + log_sum - target) / (rise + np.exp(log_x - log_sum))
            log_x = log_x - step
            if not np.count_nonzero(step > _LAST_STEP * (1 + abs(log_x))):
                break
    age = scale * np.exp(log_x)
    return age, (pm_cost + repair_cost * np.exp(shape * log_x)) / (age + pm_duration)


def age_replacement(
    shape: Floats, scale: Floats, pm_cost: Floats, failure_cost: Floats
) -> tuple[Floats, Floats]:
    """Solve h(age) E[min(lifetime, age)] - F(age) = pm_cost / (failure_cost - pm_cost) for H."""
    ratio, power = pm_cost / (failure_cost - pm_cost), 1 / shape
    mean = special.gamma(1 + power)
    hazard = np.minimum(ratio / (shape - 1), _LAST_HAZARD)
    for _ in range(_MOST_STEPS):
        product = shape * hazard ** (1 - power) * mean * special.gammainc(power, hazard)
        # The left side is at least this, which only rounding at a shape next to 1 can belie.
        least = (shape - 1) * -np.expm1(-hazard)
        excess = np.maximum(product + np.expm1(-hazard), least)
        step = np.log(ratio / excess) * excess / ((1 - power) * product)
        before, hazard = hazard, np.minimum(hazard * np.exp(np.minimum(step, 5)), _LAST_HAZARD)
        if (abs(hazard - before) <= _LAST_STEP * hazard).all():
            break
    cost = pm_cost - (failure_cost - pm_cost) * np.expm1(-hazard)
    return scale * hazard**power, cost / (scale * mean * special.gammainc(power, hazard))
