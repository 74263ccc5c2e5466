"""What the wear that a plan leaves will cost, if work like its own goes on.

Derived in notebooks/hoyningen2015/beyond, "A machine that goes on".
"""

from typing import NamedTuple

import numpy as np

from prodmaint.lifetimes import time_to_expect
from prodmaint.singlemachine._table import Floats, Remaining

_KNOTS = 2_000
# The knots run from a share of the time to one expected failure, to this many expected failures.
_FIRST_SHARE, _LAST_HAZARD = 1e-4, 30
# A smaller chance of survival is too rough to divide by.
_LEAST_SURVIVAL = 1e-6


class Charge(NamedTuple):
    """The tail, by the working time since the last cycle began. It never falls, nor is negative."""

    times: Floats = np.zeros(1)
    amounts: Floats = np.zeros(1)

    def __call__(self, times: Floats) -> Floats:
        return np.asarray(np.interp(times, self.times, self.amounts))


def charge(life: Remaining, pm: float, failure: float, rate: float) -> Charge:
    """Return how much more than a new machine this one will cost, after each working time.

    That is the cost up to its next renewal, with the PM at the best age, less the long-run ``rate``
    for the time that it still works.
    """
    first, last = (time_to_expect(life.lifetime, each, life.age) for each in (1, _LAST_HAZARD))
    times = np.append(0, np.geomspace(_FIRST_SHARE * first, last, _KNOTS))
    survival = life.survival(times)
    excess = pm * survival + failure * (1 - survival) - rate * life.limited_mean(times)
    gain_by_waiting = excess - np.minimum.accumulate(excess[::-1])[::-1]
    kept = survival >= _LEAST_SURVIVAL
    amounts = np.maximum(pm - gain_by_waiting[kept] / survival[kept], 0)
    # A hazard that falls can make an older machine the better one. That earns no credit, so that
    # the bounds may take the charge at the start of a cell of ages.
    return Charge(times[kept], np.maximum.accumulate(amounts))
