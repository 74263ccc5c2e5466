"""A given order of the jobs with given PMs, valued exactly."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint.singlemachine._check import expected
from prodmaint.singlemachine._plan import Plan, Schedule, result
from prodmaint.singlemachine._problem import Problem


def evaluate_sequence(
    problem: Problem,
    sequence: Sequence[str],
    pm_after: Sequence[str] = (),
    *,
    pm_first: bool = False,
    next_pm_after: Sequence[str | None] | None = None,
) -> Result[Plan]:
    """Return the exact expected cost K of an order of the jobs with given PMs.

    The plan is followed as written: after a failure the job starts again, and the order and the PMs
    stay. The arguments are named as the fields of a :class:`Plan` are.

    Args:
        problem: The jobs, the machine and the costs.
        sequence: The name of each job, once.
        pm_after: The jobs that a PM follows.
        pm_first: Whether a PM comes before the first job.
        next_pm_after: For a plan that moves its PMs after a failure, as those of :func:`solve` do:
            for each job, the one that the next PM follows if the machine is new when it starts.

    >>> from prodmaint import papers, singlemachine
    >>> problem = papers.hoyningen2015.example()
    >>> names = [job.name for job in problem.jobs]
    >>> round(singlemachine.evaluate_sequence(problem, names, pm_after=names[7::8]).objective, 2)
    3686.3
    """
    checks.instance("problem", problem, Problem)
    numbers = {job.name: n for n, job in enumerate(problem.jobs)}
    names = _names("sequence", checks.sequence("sequence", sequence), numbers)
    uses = Counter(names)
    for name in numbers:
        if uses[name] != 1:
            wanted = f"name each job once, and names {name!r} {uses[name]} times"
            raise InvalidInputError("sequence", names, wanted)
    after, count = {name: n for n, name in enumerate(names, 1)}, len(names)
    pms = sorted({after[name] for name in _names("pm_after", pm_after, numbers)})
    ends = np.array([*pms, count])[np.searchsorted(pms, np.arange(count), side="right")]
    opening = 0 if pm_first else int(ends[0])
    if next_pm_after is not None:
        moved = checks.sequence("next_pm_after", next_pm_after)
        ends = np.array([count if name is None else after.get(name, 0) for name in moved])
        if len(ends) != count or (ends <= np.arange(count)).any():
            wanted = "name for each job itself, a later job, or None"
            raise InvalidInputError("next_pm_after", next_pm_after, wanted)
    order = np.array([numbers[name] for name in names])
    schedule = Schedule(order, ends, opening if problem.age or pm_first else None)
    repairs, planned, repeated, tail = expected(problem, schedule).tolist()
    # No plan of ours ends in a PM, but a planner's may: it is done for certain, and ends the plan.
    ends_in_pm = count in pms
    if ends_in_pm:
        planned, tail = planned + 1, 0.0
    found = result(problem, "sequence", "evaluated", schedule, (repairs, planned, repeated, tail))
    plan = found.plan
    if ends_in_pm:
        plan = replace(plan, pm_after=(*plan.pm_after, names[-1]))
    return replace(found, method="given", plan=plan)


def _names(field: str, given: Any, known: dict[str, int]) -> list[str]:
    if isinstance(given, str) or not hasattr(given, "__iter__"):
        raise InvalidInputError(field, given, "be a list of the jobs' names")
    for name in (names := list(given)):
        if not isinstance(name, str) or name not in known:
            raise InvalidInputError("an entry", name, "be the name of a job", field)
    return names
