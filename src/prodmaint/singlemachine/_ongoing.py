"""What becomes of a plan that was made with the paper's tail, if work goes on after it."""

from dataclasses import replace

import numpy as np

from prodmaint import Result
from prodmaint.singlemachine import _kernels
from prodmaint.singlemachine._check import schedule_of
from prodmaint.singlemachine._improve import with_best_pms
from prodmaint.singlemachine._plan import Plan
from prodmaint.singlemachine._problem import Problem, prices
from prodmaint.singlemachine._solve import solve

# As a share of all that a plan costs, a smaller gain is not worth a change.
_NOTABLE = 0.005
# Solving again takes next to no time for so few jobs, or for a rule that keeps its order.
_FEW_JOBS, _QUICK = 10, ("given", "spt", "lpt", "random")
_METHODS = ("best", "sequence", "ffd", *_QUICK)


def better_if_ongoing(
    problem: Problem, result: Result[Plan], time_limit: float | None = None
) -> Result[Plan] | None:
    """Return a plan that does its PMs at other times, and so gains if work goes on. Or else None.

    It has the result's ``method`` if that was run again. Where this would take long, only the PMs
    move, and the method is ``moved``.
    """
    if problem.tail == "ongoing" or result.status == "evaluated" or result.method not in _METHODS:
        return None
    pm = prices(problem)[1]
    least_gain = _NOTABLE * (result.objective + problem.least_pms * pm)
    if least_gain >= pm:  # No tail is dearer than a PM.
        return None
    ongoing = replace(problem, tail="ongoing")
    if result.method in _QUICK or len(problem.jobs) <= _FEW_JOBS:
        other = solve(ongoing, method=result.method, seed=result.seed or 0, time_limit=time_limit)
    else:
        other = replace(_in_order_of(ongoing, result.plan), method="moved")
        result = _in_order_of(problem, result.plan)
    gain = result.objective + escaped_tail(problem, result.plan) - other.objective
    return other if gain > least_gain and _pm_times(other.plan) != _pm_times(result.plan) else None


def escaped_tail(problem: Problem, plan: Plan) -> float:
    """Return what the tail ``ongoing`` would add to a plan's cost.

    A policy that reorders the jobs after a failure is taken to move only its PMs.
    """
    if problem.tail == "ongoing" or plan.sequence[-1] in plan.pm_after:
        return 0.0
    if plan.next_pm_after is None:
        plan = _in_order_of(problem, plan).plan
    ongoing, (order, ends, opening) = replace(problem, tail="ongoing"), schedule_of(problem, plan)
    step, cubics = ongoing._table
    durations = problem._durations[order] / step
    return _kernels.follow(durations, ends, cubics, opening or 0, ongoing._opening)[3]


def _in_order_of(problem: Problem, plan: Plan) -> Result[Plan]:
    """Return a plan's order of the jobs, with the PMs that are best for this problem."""
    return with_best_pms(problem, schedule_of(problem, plan).order, seed=0)


def _pm_times(plan: Plan) -> list[float]:
    ends = dict(zip(plan.sequence, np.cumsum(plan.durations).tolist(), strict=True))
    times = [float(f"{ends[job]:.9g}") for job in plan.pm_after]
    return [0.0, *times] if plan.pm_first else times
