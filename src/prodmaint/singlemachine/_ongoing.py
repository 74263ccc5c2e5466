"""What becomes of a plan that was made with the paper's tail, if work goes on after it."""

from dataclasses import replace

from prodmaint import Result
from prodmaint.singlemachine import _kernels
from prodmaint.singlemachine._check import schedule_of
from prodmaint.singlemachine._improve import with_best_pms
from prodmaint.singlemachine._plan import Plan
from prodmaint.singlemachine._problem import Problem


def escaped_tail(problem: Problem, plan: Plan) -> float:
    """Return what the tail ``ongoing`` would add to a plan's cost.

    A policy that reorders the jobs after a failure is taken to move only its PMs.
    """
    if problem.tail == "ongoing" or plan.sequence[-1] in plan.pm_after:
        return 0.0
    if plan.next_pm_after is None:
        plan = in_order_of(problem, plan).plan
    ongoing, (order, ends, opening) = replace(problem, tail="ongoing"), schedule_of(problem, plan)
    step, cubics = ongoing._table
    durations = problem._durations[order] / step
    return _kernels.follow(durations, ends, cubics, opening or 0, ongoing._opening)[3]


def in_order_of(problem: Problem, plan: Plan) -> Result[Plan]:
    """Return a plan's order of the jobs, with the PMs that are best for this problem."""
    return with_best_pms(problem, schedule_of(problem, plan).order, seed=0)
