"""The paper's own method, plain Monte Carlo, sharing no code with the library's evaluation."""

import math
import random
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from prodmaint._base import checks
from prodmaint.lifetimes import Lifetime, has_closed_form, time_to_expect
from prodmaint.singlemachine import Problem


def simulate_plainly(
    problem: Problem, interval: float | None, *, rule: str, runs: int, seed: int = 0
) -> NDArray[np.float64]:
    """Play the jobs through against random failures; return a row of outcomes for each run.

    The columns are the repairs, the PMs and the repeated time. The rule is ``spt``, ``lpt``,
    ``ffd`` or ``given``.
    """
    checks.instance("problem", problem, Problem)
    durations = [job.duration for job in problem.jobs]
    if checks.one_of("rule", rule, ("spt", "lpt", "ffd", "given")) != "given":
        durations.sort(reverse=rule != "spt")
    limit = math.inf if interval is None else checks.non_negative("interval", interval) * (1 + 1e-9)
    draw = _sampler(problem.lifetime, random.Random(checks.seed(seed)))
    outcomes = []
    for _ in range(checks.whole("runs", runs)):
        waiting = list(durations)
        age, life = 0.0, draw()
        repairs, pms, repeated = 0, 0, 0.0
        while waiting:
            position = 0
            if rule == "ffd":
                while age and position + 1 < len(waiting) and age + waiting[position] > limit:
                    position += 1
            end = age + waiting[position]
            if end > limit and 0 < age < end:
                pms += 1
                age, life = 0.0, draw()
            elif end > life:
                repairs += 1
                repeated += life - age
                age, life = 0.0, draw()
            else:
                age = end
                del waiting[position]
        outcomes.append((repairs, pms, repeated))
    return np.array(outcomes)


def _sampler(lifetime: Lifetime, source: random.Random) -> Callable[[], float]:
    if has_closed_form(lifetime):
        return partial(source.weibullvariate, lifetime.scale, lifetime.shape)
    return lambda: time_to_expect(lifetime, source.expovariate(1))
