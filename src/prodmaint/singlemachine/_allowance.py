"""The plan of a planner who takes the jobs as they come, and tunes one PM interval."""

import math
from dataclasses import replace

import numpy as np

from prodmaint import Result
from prodmaint._engine.deadline import Deadline
from prodmaint.singlemachine import _kernels
from prodmaint.singlemachine._check import checked
from prodmaint.singlemachine._decomposition import decomposition_interval
from prodmaint.singlemachine._plan import Plan, Schedule, result
from prodmaint.singlemachine._problem import Problem, cost, prices
from prodmaint.singlemachine._solve import solve

# Under a time limit, the share that goes to the paper's rule.
_FIRST_SHARE = 0.6
# The intervals to try with the nearest break, as multiples of a first guess, the nearest first.
_MULTIPLES = 2 ** (np.array(sorted(range(-100, 101), key=abs)) / 100)
# As a share of a PM's price. On a tie, the paper's rule stays.
_TIE = 1e-6


def allowance(problem: Problem, *, time_limit: float | None = None) -> Result[Plan]:
    """Return the jobs as listed, at the best PM interval, under the better of two rules.

    The ``method`` names that rule. With ``given``, the paper's, a PM comes before each job that
    would take the age past the interval. With ``nearest``, it comes at the break between jobs that
    is nearest to it. Costs are exact. The status is ``evaluated``, or ``feasible`` if time ran out.
    """
    deadline = Deadline(time_limit)
    tuning = deadline.part(_FIRST_SHARE)
    best = solve(problem, method="given", time_limit=tuning.limit())
    finished = tuning.left > 0
    guess = best.plan.interval or decomposition_interval(problem)
    if 0 < guess < math.inf and problem.work > 0 and deadline.left:
        nearest = _at_nearest_break(problem, guess, deadline)
        if nearest.objective < best.objective - _TIE * prices(problem)[1]:
            best = nearest
    return replace(best, status="evaluated" if finished and deadline.left else "feasible")


def _at_nearest_break(problem: Problem, guess: float, deadline: Deadline) -> Result[Plan]:
    """Return the rule of the nearest break at its best interval, from half to twice the guess."""
    step, cubics = problem._table
    durations = problem._durations / step
    outcomes = {}
    for interval in (guess * _MULTIPLES).tolist():
        _, ends, opening = _nearest_breaks(problem, interval)
        expected = _kernels.follow(durations, ends, cubics, opening or 0, problem._opening)
        outcomes[interval] = np.maximum(expected, 0) * (1, 1, step, 1)
        if not deadline.left:
            break
    best = min(outcomes, key=lambda interval: float(cost(problem, outcomes[interval])))
    schedule = _nearest_breaks(problem, best)
    found = result(problem, "given", "evaluated", schedule, outcomes[best], interval=best)
    return replace(checked(problem, found), method="nearest")


def _nearest_breaks(problem: Problem, interval: float) -> Schedule:
    """A job belongs to a cycle if its middle comes before the interval is over."""
    order, durations = np.arange(len(problem.jobs)), problem._durations
    starts = durations.cumsum() - durations
    middles = starts + durations / 2
    ends = np.maximum(np.searchsorted(middles, starts + interval), order + 1)
    opening = int(np.searchsorted(middles, interval - problem.age))
    return Schedule(order, ends, opening if problem.age else None)
