"""What to do, and what to expect from it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from prodmaint._base.result import Result, Status
from prodmaint.singlemachine._problem import Problem
from prodmaint.singlemachine._table import Ints


class Schedule(NamedTuple):
    order: Ints
    """The jobs, as they run if nothing fails."""
    ends: Ints
    """For each, where a cycle that starts with it ends."""
    opening: int | None = None
    """For a machine in service, the number of jobs before its first PM."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The schedule while nothing fails, how to go on after a failure, and the expected outcome."""

    rule: str
    """One of the paper's rules, or else ``sequence`` (an order with PMs placed for it), ``priced``
    (each cycle planned anew by dual prices), ``policy`` (the best of all policies) or ``own`` (a
    function of yours)."""
    interval: float | None
    """The age tau that no job may take the machine past. None if there is no PM, or if the PMs
    are placed one by one."""
    sequence: tuple[str, ...]
    """The jobs, in the order that they take if nothing fails."""
    durations: tuple[float, ...]
    """Their durations, in that order."""
    pm_after: tuple[str, ...]
    """The jobs that a PM follows if nothing fails."""
    pm_duration: float
    """The time that each PM takes."""
    next_pm_after: tuple[str | None, ...] | None
    """For each job of the sequence: if a repair or a PM comes just before it, the job that the next
    PM follows, or None for no more PM. None as a whole for the rules that may change the order:
    after a failure, evaluate or solve again with the jobs that are left."""
    repairs: float
    """The expected number of failures, cm."""
    pms: float
    """The expected number of PMs, pm_all."""
    repeated_time: float
    """The expected working time that failures waste, t_repeat."""
    makespan: float
    """The expected end of the last job, C_max (Eq. 2)."""
    due_date: float
    """dd (Eq. 13)"""
    runs: int | None
    """How many simulated runs the expectations rest on; None if they are exact."""
    age: float = field(default=0.0, metadata={"sparse": True})
    """The machine's age at the start."""
    pm_first: bool = field(default=False, metadata={"sparse": True})
    """Whether a PM comes before the first job."""


def result(
    problem: Problem,
    rule: str,
    status: Status,
    schedule: Schedule,
    expected: Iterable[float],
    *,
    interval: float = math.inf,
    runs: int | None = None,
    std_error: float | None = None,
    seed: int | None = None,
) -> Result[Plan]:
    """Price the expected repairs, PMs, repeated time and tail of a schedule (Eqs. 1 and 2)."""
    order, ends, opening = schedule
    repairs, pms, repeated_time, tail = map(float, expected)
    names = problem._names[order]
    last_jobs = names[ends - 1]
    last_jobs[ends == len(ends)] = None
    pm_after, end = [], opening or ends[0]
    while end < len(ends):
        pm_after.append(names[end - 1])
        end = ends[end]
    delay = repairs * problem.repair_duration + pms * problem.pm_duration + repeated_time
    plan = Plan(
        rule=rule,
        interval=interval if interval < math.inf else None,
        sequence=tuple(names.tolist()),
        durations=tuple(problem._durations[order].tolist()),
        pm_after=tuple(pm_after),
        pm_duration=problem.pm_duration,
        next_pm_after=None
        if rule in ("ffd", "policy", "priced", "own")
        else tuple(last_jobs.tolist()),
        repairs=repairs,
        pms=pms,
        repeated_time=repeated_time,
        makespan=problem.work + delay,
        due_date=problem.due_date,
        runs=runs,
        age=problem.age,
        pm_first=opening == 0,
    )
    breakdown = {
        "repair": repairs * problem.repair_cost,
        "pm": (pms - problem.least_pms) * problem.pm_cost,
        "lateness": (delay - problem.least_pms * problem.pm_duration) * problem.lateness_cost,
    }
    if problem.tail == "ongoing":
        breakdown["tail"] = tail
    objective = sum(breakdown.values())
    return Result(
        model="singlemachine",
        method=rule,
        status=status,
        objective=objective,
        breakdown=breakdown,
        plan=plan,
        std_error=std_error,
        seed=seed,
    )
