"""Make a schedule for a whole job list."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint._engine.deadline import Deadline
from prodmaint._engine.proof import PRECISION, with_bound
from prodmaint.opportunistic._cost import Plan, evaluate_marks
from prodmaint.opportunistic._exact import MOST_WORK, optimum
from prodmaint.opportunistic._network import Network, OutOfTime
from prodmaint.opportunistic._outlook import Outlook
from prodmaint.opportunistic._planner import OwnRule, Planner, follow
from prodmaint.opportunistic._problem import Problem, first_ages, timeline

Method = Literal["exact", "paper", "advance", "postpone"]

MOST_COMPONENTS = 10_000
MOST_JOBS = 50_000
MOST_CHOICES = 5_000_000
# In cycles from each stop: above the first, the search starts on a sample with about the second.
_CROWDED, _SAMPLED = 48, 12
# With fewer cycles in all, a sweep is quick however crowded they are.
_MANY_CYCLES = 200_000
# The work of a proof that takes only a moment.
_LITTLE_WORK = 10_000_000


def solve(
    problem: Problem,
    *,
    method: Method | OwnRule = "exact",
    time_limit: float | None = None,
    seed: int = 0,
    epsilon: float = 0.15,
    correct_eq10: bool = False,
    share_stop_cost: bool = False,
) -> Result[Plan]:
    """Return a schedule and its cost up to the horizon.

    ``exact`` finds the optimum. At the time limit or on Ctrl-C it returns the best plan so far,
    which is no worse than ``advance`` and ``postpone``; those two always run to their end. It also
    ends as ``feasible``, with its bound, if the proof would need over 500 MB, or if the components
    that gain only from shared stops would bring too many cycles in all. Without a time limit it
    gives up a proof after a fixed amount of work, which takes up to about a minute.

    The other methods run a :class:`Planner` with that rule and the same options through the jobs;
    they do not search, and take no notice of the horizon.

    Raises ``InvalidInputError`` for more than 10,000 components, 50,000 jobs or 5 million
    components times jobs. So does ``exact`` for more than 500 million cycles to choose from, which
    is about components times jobs times the jobs that fit in two PM intervals.

    Args:
        problem: The plant and its jobs.
        method: ``exact``; ``paper``, the paper's method; or ``advance`` and ``postpone``, the two
            rules that the paper compares it with. Or your own rule, as a function of a
            :class:`State`.
        time_limit: For ``exact``, in seconds.
        seed: It changes nothing, since no method here is random. Every model's ``solve`` takes one.
        epsilon: For ``paper``: components whose intervals are within this share move together
            (Eq. 11). 0 turns that off.
        correct_eq10: For ``paper``: charge no stop before a job if nothing is advanced.
        share_stop_cost: For the rules: derive each component's interval from an equal share of the
            downtime cost, where the paper gives each the whole.

    >>> from prodmaint import opportunistic, papers
    >>> problem = papers.zhou2012.example()
    >>> result = opportunistic.solve(problem)
    >>> result.status, round(result.plan.cost_rate, 4)
    ('optimal', 12.0011)
    """
    deadline = Deadline(time_limit)
    checks.instance("problem", problem, Problem)
    name = "own" if callable(method) else checks.one_of("method", method, get_args(Method))
    checks.seed(seed)
    _check_size(len(problem.plant.components), len(problem.jobs))
    if method == "exact":
        return _exact(problem, deadline, math.inf if math.isfinite(deadline.left) else MOST_WORK)
    planner = Planner(
        problem.plant,
        method,
        epsilon=epsilon,
        correct_eq10=correct_eq10,
        share_stop_cost=share_stop_cost,
    )
    result = evaluate_marks(problem, follow(planner, problem.jobs))
    return replace(result, method=name, status="feasible")


def _check_size(components: int, jobs: int) -> None:
    if components > MOST_COMPONENTS:
        requirement = f"be at most {MOST_COMPONENTS:,}"
        raise InvalidInputError("the number of components", components, requirement)
    if jobs > (most := min(MOST_JOBS, MOST_CHOICES // components)):
        requirement = f"be at most {most:,} for this many components"
        raise InvalidInputError("the number of jobs", jobs, requirement)


def quick_plan(problem: Problem, *, time_limit: float | None = None) -> Result[Plan]:
    """Search as ``exact`` does, but leave out a proof that could take more than a moment."""
    return _exact(problem, Deadline(time_limit), _LITTLE_WORK)


def _exact(problem: Problem, deadline: Deadline, work: float) -> Result[Plan]:
    plant, (times, horizon) = problem.plant, timeline(problem)
    ages, uncharged = first_ages(plant), 0.0
    if problem.tail == "ongoing":
        # The search plans the outlook too, and evaluate_marks keeps the PMs up to the horizon.
        outlook = Outlook(problem)
        times, horizon = outlook.appended(times, horizon)
        uncharged = outlook.past_repairs(ages) + outlook.cost_if_new
    results: list[Result[Plan]] = []
    rules, bound, proved = [], -uncharged, False
    with suppress(KeyboardInterrupt, OutOfTime):
        network = Network(plant, ages, times, horizon, problem.tail, deadline)
        network.constant -= uncharged
        # A time limit has to cover the rules as well. Without one they are seldom needed.
        if math.isfinite(deadline.left):
            rules = _simple_rules(problem)
        crowding = network.cycles / (len(times) * len(ages))
        if crowding > _CROWDED and network.cycles > _MANY_CYCLES:
            # Among many short jobs a sweep is slow, and a sample of the stops is nearly as good.
            kept = np.unique(
                times // (horizon / len(times) * crowding / _SAMPLED), return_index=True
            )[1]
            sample = Network(plant, ages, times[kept], horizon, problem.tail, deadline)
            sample.constant -= uncharged
            marks = np.zeros((len(times), len(ages)), dtype=bool)
            marks[kept] = optimum(sample, work=0).marks
            results.append(evaluate_marks(problem, marks))
        marks, bound, proved = optimum(network, work=work)
        results.insert(0, evaluate_marks(problem, marks))
    if not proved:
        rules = rules or _simple_rules(problem)
    best = min(results + rules, key=lambda result: result.objective)
    if proved and best.objective >= results[0].objective * (1 - PRECISION):
        best = results[0]  # A time limit must not change which of two equal plans is returned.
    best = replace(best, method="exact")
    return with_bound(best, max(bound, -uncharged), best.objective + uncharged)


def _simple_rules(problem: Problem) -> list[Result[Plan]]:
    planners = Planner(problem.plant, "advance"), Planner(problem.plant, "postpone")
    return [evaluate_marks(problem, follow(planner, problem.jobs)) for planner in planners]


def simple_policy(problem: Problem) -> Result[Plan]:
    """Do each PM before the job in which it falls due."""
    return solve(problem, method="advance")
