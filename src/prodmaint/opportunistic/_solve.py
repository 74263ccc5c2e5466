"""Make a schedule for a whole job list."""

from collections import defaultdict
from dataclasses import replace
from typing import Literal

import numpy as np

from prodmaint import _checks
from prodmaint._deadline import Deadline
from prodmaint._result import Result
from prodmaint.opportunistic._cost import Plan, evaluate
from prodmaint.opportunistic._exact import optimum
from prodmaint.opportunistic._network import network
from prodmaint.opportunistic._planner import Planner
from prodmaint.opportunistic._problem import Problem, timeline


def solve(
    problem: Problem,
    *,
    method: Literal["exact", "paper", "advance", "postpone"] = "exact",
    epsilon: float = 0.15,
    correct_eq10: bool = False,
    share_stop_cost: bool = False,
    time_limit: float | None = None,
) -> Result[Plan]:
    """Return a schedule and its cost up to the horizon.

    ``exact`` finds the optimum, or at the time limit or on Ctrl-C the best plan so far. The other
    methods run a :class:`Planner` with that rule and the same options through the jobs; they do
    not search, and take no notice of the horizon.
    """
    deadline = Deadline(time_limit)
    _checks.instance("problem", problem, Problem)
    _checks.one_of("method", method, ("exact", "paper", "advance", "postpone"))
    if method == "exact":
        return _exact(problem, deadline)
    planner = Planner(
        problem.plant,
        method,
        epsilon=epsilon,
        correct_eq10=correct_eq10,
        share_stop_cost=share_stop_cost,
    )
    schedule = defaultdict(list)
    for k, job in enumerate(problem.jobs):
        for stop, names in enumerate(planner.step(job.duration), k):
            for name in names:
                schedule[name].append(stop)
    return replace(evaluate(problem, schedule), method=method, status="feasible")


def _exact(problem: Problem, deadline: Deadline) -> Result[Plan]:
    components = problem.plant.components
    ages = np.array([component.age for component in components])
    found = optimum(network(problem.plant, ages, *timeline(problem), problem.tail), deadline)
    result = evaluate(problem, {c.name: p for c, p in zip(components, found.paths, strict=True)})
    if found.proved:
        return replace(result, method="exact", status="optimal", bound=result.objective)
    bound = min(found.bound, result.objective)
    return replace(result, method="exact", status="feasible", bound=bound)
