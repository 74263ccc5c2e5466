"""The paper's three estimates of the best interval, made without scheduling the jobs."""

import math
from collections.abc import Iterable

import numpy as np
from scipy import optimize

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.lifetimes import age_replacement_interval
from prodmaint.singlemachine._problem import Problem, prices
from prodmaint.singlemachine._table import Floats

_APPROACHES = (1, 2, 3)


def decomposition_cost(problem: Problem, intervals: Iterable[float], approach: int) -> Floats:
    """Return the cost that an approach of Table 5 minimises, at each interval.

    Approach 1 is the rate K_1 (Eq. 7). Approaches 2 and 3 are the total K_2 (Eqs. 10 and 15), in
    which a failure wastes no time, or half the mean duration of a job.
    """
    _check(problem, approach)
    ages = np.array(checks.sequence("intervals", intervals), dtype=float)
    if not (valid := (ages > 0) & (ages < math.inf)).all():
        raise InvalidInputError("interval", float(ages[~valid][0]), "be finite and greater than 0")
    survived, length = problem.lifetime.survival(ages), problem.lifetime.limited_mean(ages)
    failed = 1 - survived
    if approach == 1:
        return (problem.repair_cost * failed + problem.pm_cost * survived) / length  # Eq. 7
    repair, pm, delay = prices(problem)
    repeated = problem.work / len(problem.jobs) / 2 if approach == 3 else 0
    cycles = _expected_cycles(problem.work, failed, repeated, length)
    failures, extra_pms = failed * cycles, survived * cycles - problem.least_pms
    return np.asarray(failures * (repair + repeated * delay) + extra_pms * pm)  # Eq. 15


def _expected_cycles(work: float, failed: Floats, repeated: float, length: Floats) -> Floats:
    """Return A_c, the cycles that the work and its repeats take (Eq. 10, which joins Eqs. 8 and 9).

    A cycle has that mean ``length``. A share of the cycles has ``failed``, and each of those has
    that much work to be ``repeated``.
    """
    return work * (1 + failed * repeated / length) / length


def decomposition_interval(problem: Problem, approach: int = 3) -> float:
    """Return tau_1, tau_2 or tau_3, or infinity if by that approach PM never pays."""
    _check(problem, approach)
    lifetime = problem.lifetime
    if approach < 3 or problem.work == 0:  # K_2 is then a rising function of a rate like K_1.
        repair, pm = (
            (problem.repair_cost, problem.pm_cost) if approach == 1 else prices(problem)[:2]
        )
        return age_replacement_interval(lifetime, pm_cost=pm, failure_cost=repair).age
    if lifetime.hazard_peak == 0:
        return math.inf
    ages = lifetime.mean * np.geomspace(1e-9, 1e6, 1500)
    costs = decomposition_cost(problem, ages, approach)
    if costs[best := int(costs.argmin())] >= costs[-1] - 1e-9 * abs(costs[-1]):
        return math.inf
    if best == 0:
        return 0.0
    found = optimize.minimize_scalar(
        lambda age: decomposition_cost(problem, [age], approach)[0],
        bounds=(ages[best - 1], ages[best + 1]),
        options={"xatol": 1e-9 * ages[best]},
    )
    return float(found.x)


def _check(problem: Problem, approach: int) -> None:
    checks.instance("problem", problem, Problem)
    checks.one_of("approach", approach, _APPROACHES)
