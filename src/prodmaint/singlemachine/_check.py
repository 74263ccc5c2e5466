"""Check a finished plan, and value it again from the lifetime itself.

The searches read the lifetime from a table, which is least exact for jobs shorter than its cells.
"""

from collections import Counter
from dataclasses import replace

import numpy as np

from prodmaint import Result
from prodmaint._engine.proof import PRECISION, require, with_bound
from prodmaint.lifetimes import integral, is_standard
from prodmaint.singlemachine._plan import Plan, Schedule, result
from prodmaint.singlemachine._problem import Problem, prices
from prodmaint.singlemachine._table import LAST_HAZARD, Floats, last_age

# In pairs of a cycle's first job and a later one. Beyond it, the table's value stands.
_MOST_PAIRS = 2_000_000


def checked(problem: Problem, found: Result[Plan]) -> Result[Plan]:
    """Return a plan that has passed its checks, at its plain value if its order is fixed."""
    plan = found.plan
    names = Counter(job.name for job in problem.jobs)
    require(Counter(plan.sequence) == names, "It does not hold each job once.")
    if plan.next_pm_after is None:
        return found
    schedule = schedule_of(problem, plan)
    lengths = schedule.ends - np.arange(len(schedule.order))
    require((lengths > 0).all(), "One of its cycles holds no job.")
    if lengths.sum() > _MOST_PAIRS:
        return found
    outcome = expected(problem, schedule)
    interval = np.inf if plan.interval is None else plan.interval
    plain = result(problem, plan.rule, found.status, schedule, outcome, interval=interval)
    if abs(plain.objective - found.objective) <= PRECISION / 100 * _stake(problem, plain.plan):
        return found
    return replace(plain, method=found.method, seed=found.seed)


def schedule_of(problem: Problem, plan: Plan) -> Schedule:
    """Return a plan whose order is fixed, in numbers."""
    numbers = {job.name: n for n, job in enumerate(problem.jobs)}
    order = np.array([numbers[name] for name in plan.sequence])
    after: dict[str | None, int] = {name: n for n, name in enumerate(plan.sequence, 1)}
    ends = np.array([after.get(name, len(order)) for name in plan.next_pm_after or ()])
    opening = 0 if plan.pm_first else after[plan.pm_after[0]] if plan.pm_after else len(order)
    return Schedule(order, ends, opening if problem.age or plan.pm_first else None)


def against(problem: Problem, proved: Result[Plan], rival: Result[Plan]) -> Result[Plan]:
    """Return the optimum, unless a plan that was found by other means beats it."""
    rival = checked(problem, rival)
    stake = _stake(problem, rival.plan)
    if proved.bound is None or rival.objective >= proved.bound - PRECISION * stake:
        return proved
    return with_bound(rival, proved.bound, stake)


def bounded(problem: Problem, found: Result[Plan], bound: float) -> Result[Plan]:
    """Give a plan a bound. A simulated cost proves nothing, and by luck it may lie below."""
    if found.status == "estimated":
        return replace(found, bound=min(bound, found.objective))
    return with_bound(found, bound, _stake(problem, found.plan))


def numerical_margin(problem: Problem, plan: Plan) -> float:
    """Return by how much quadrature may have raised a bound, for a lifetime with no closed form.

    Each cycle's working time is a limited mean, whose error is measured against a finer quadrature.
    A cycle ends in a failure or with a job done, and is given twice the largest error that is seen.
    """
    if is_standard(problem.lifetime):
        return 0.0
    errors = []
    for life in problem.lifetime, problem._remaining:
        ages = np.linspace(0, last_age(life, problem.work, LAST_HAZARD), 2**12 + 1)
        finer = integral(life.survival, ages)[::16]
        errors.append(np.abs(life.limited_mean(ages[::16]) - finer).max())
    return float(2 * max(errors) * (len(problem.jobs) + plan.repairs) * problem.lateness_cost)


def _stake(problem: Problem, plan: Plan) -> float:
    gross = plan.repairs, plan.pms + problem.least_pms, plan.repeated_time + problem.work
    return float(prices(problem) @ gross)


def expected(problem: Problem, schedule: Schedule) -> Floats:
    """Return the repairs, PMs, repeated time and tail, working back from the last job."""
    order, ends, opening = schedule
    durations, count, lifetime = problem._durations[order], len(order), problem.lifetime
    lengths = np.array([durations[first:end].sum() for first, end in enumerate(ends)])
    worked, charges = lifetime.limited_mean(lengths), problem._charges[False](lengths)
    # From each job on, if it meets a new machine: the repairs, PMs, working time and tail.
    values = np.zeros((count + 1, 4))
    for first, end in reversed(list(enumerate(ends))):
        own = lifetime.cumulative_hazard(durations[first:end].cumsum())
        survival = np.exp(-own)
        onward = -np.diff(survival) @ values[first + 1 : end] + survival[-1] * values[end]
        pms, tail = (survival[-1], 0.0) if end < count else (0.0, survival[-1] * charges[first])
        cycle = -np.expm1(-own[-1]), pms, worked[first], tail
        values[first] = (onward + cycle) / survival[0]
    total = values[0]
    if opening is not None:
        ages = np.append(0, durations[:opening].cumsum())
        own = problem._remaining.cumulative_hazard(ages)
        worked = problem._remaining.limited_mean(ages)
        survival = np.exp(-own)
        total = -np.diff(survival) @ values[:opening] + survival[-1] * values[opening]
        charge = problem._charges[True](ages[-1])
        pms, tail = (survival[-1], 0.0) if opening < count else (0.0, survival[-1] * charge)
        total += -np.expm1(-own[-1]), pms, worked[-1], tail
    return np.asarray(np.maximum(total - (0, 0, problem.work, 0), 0))
