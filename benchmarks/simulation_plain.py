"""What the models' plain Python simulators share: one failure at a time, on Python's own numbers.

Each is the ``plain_run`` in a model's file. It shares nothing with the library's but the problem
and the plan, and returns a run's objective, its failures and what else it saw. The tests hold the
library to them too.
"""

import math
from random import Random

from scipy import special

from prodmaint.lifetimes import Gamma, Lifetime, Weibull

Run = dict[str, float]


def next_failure(random: Random, life: Lifetime, age: float, factor: float = 1) -> float:
    """Return the age at the next failure of a part that has reached this one."""
    more = random.expovariate(factor)
    if type(life) is Weibull:
        return life.scale * ((age / life.scale) ** life.shape + more) ** (1 / life.shape)
    if type(life) is Gamma:
        alive = special.gammaincc(life.shape, age / life.scale) * math.exp(-more)
        return life.scale * float(special.gammainccinv(life.shape, alive))
    raise TypeError("A plain simulator takes a Weibull or a gamma lifetime.")


def failures(random: Random, life: Lifetime, age: float, end: float, factor: float = 1) -> int:
    """Count the minimal repairs between two ages."""
    count = 0
    while (age := next_failure(random, life, age, factor)) < end:
        count += 1
    return count
