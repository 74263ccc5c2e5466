"""The timetable and the value of a given sequence (Chen 2015, Eqs. 6-12)."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint.flowshop._cycles import ROUNDING
from prodmaint.flowshop._passage import passage
from prodmaint.flowshop._plan import Delivery, Operation, Plan, Stop, Timetable
from prodmaint.flowshop._problem import Job, Problem
from prodmaint.flowshop._shop import Floats, Ints, Model, build
from prodmaint.flowshop._tail import Tail


def evaluate(problem: Problem, sequence: Sequence[str]) -> Result[Plan]:
    """Return the objective, such as the profit (Eqs. 9 and 12), of the jobs in this order.

    The breakdown sums to the objective. A profit has ``margin``, ``pm``, ``replacement`` and
    ``tardiness``, the costs being negative. The cost of tardiness has the last three, positive.
    A makespan has the ``processing``, ``maintenance`` and ``idle`` time of the machine that
    finishes last. Under the ongoing tail each has a ``tail`` too, which is no payment. To search
    over many sequences, use an :class:`Evaluator`.

    Args:
        problem: The jobs, the machines and the maintenance policy.
        sequence: The name of each job, once. Those that are under way come first.

    >>> from prodmaint.flowshop import Job, Machine, Problem, evaluate
    >>> jobs = [Job("A", times=[3, 1]), Job("B", times=[1, 4])]
    >>> problem = Problem(jobs, [Machine("saw"), Machine("drill")], objective="makespan")
    >>> evaluate(problem, ["A", "B"]).objective, evaluate(problem, ["B", "A"]).objective
    (8.0, 6.0)
    """
    checks.instance("problem", problem, Problem)
    order = order_of(problem, sequence)
    return result_of(build(problem), order)


def order_of(problem: Problem, sequence: Sequence[str]) -> Ints:
    """Return the jobs' numbers, having made sure that a sequence is one that may be run."""
    numbers = {job.name: number for number, job in enumerate(problem.jobs)}
    names = checks.sequence("sequence", sequence)
    for name in names:
        if not isinstance(name, str) or name not in numbers:
            raise InvalidInputError("an entry", name, "be the name of a job", "sequence")
    uses = Counter(names)
    for name in numbers:
        if uses[name] != 1:
            wanted = f"name each job once, and names {name!r} {uses[name]} times"
            raise InvalidInputError("sequence", list(names), wanted)
    under_way = [job.name for job in problem.jobs if job.under_way]
    if list(names[: len(under_way)]) != under_way:
        wanted = f"begin with the jobs that are under way, in their order: {', '.join(under_way)}"
        raise InvalidInputError("sequence", list(names), wanted)
    return np.array([numbers[name] for name in names])


def result_of(model: Model, order: Ints) -> Result[Plan]:
    """Evaluate a sequence of job numbers."""
    problem = model.problem
    jobs = [problem.jobs[number] for number in order]
    ready = np.zeros(len(jobs))
    timetables = tuple(_timetable(model, i, order, ready) for i in range(len(problem.machines)))
    deliveries = tuple(map(_delivery, jobs, ready.tolist()))
    delays = [delivery.tardiness or 0.0 for delivery in deliveries]
    plan = Plan(
        sequence=tuple(job.name for job in jobs),
        policy=problem.policy,
        objective=problem.objective,
        makespan=float(ready.max()),
        tardiness=sum(delays),
        maintenance_cost=model.maintenance_cost,
        expected_failures=sum(table.expected_failures or 0.0 for table in timetables),
        deliveries=deliveries,
        timetables=timetables,
    )
    if problem.objective == "makespan":
        cost = plan.makespan
        last = max(
            timetables, key=lambda table: table.operations[-1].end if table.operations else 0
        )
        stopped = sum((stop.end - stop.start for stop in last.stops), 0.0)
        idle = max(cost - last.operating_time - stopped, 0.0)
        breakdown = {"processing": last.operating_time, "maintenance": stopped, "idle": idle}
    else:
        cost = sum(job.tardiness_cost * late for job, late in zip(jobs, delays, strict=True))
        breakdown = model.fixed | {"tardiness": 0.0 + model.sign * cost}
    if problem.tail == "ongoing":
        charge = Tail(model).charge(order, plan.makespan)
        cost, breakdown["tail"] = cost + charge, 0.0 + model.sign * charge
    return Result(
        model="flowshop",
        method="given",
        status="evaluated",
        objective=model.objective(cost),
        breakdown=breakdown,
        plan=plan,
    )


def _timetable(model: Model, i: int, order: Ints, ready: Floats) -> Timetable:
    """Pass the jobs through machine ``i``, and move ``ready`` on to when each leaves it."""
    upkeep, offsets = model.upkeeps[i], model.shop.offsets[i]
    visits, work, before, through, delays = passing = passage(model.shop, i, order)
    names = [model.problem.jobs[number].name for number in order[visits]]
    begins, idle = passing.advance(ready)

    # The position of the job during which, or at whose end, each stop falls due.
    # One that is overdue comes before them all, at -1.
    during = np.repeat(np.arange(-1, len(names)), np.diff(through, prepend=0))
    count = len(during)
    due = offsets[:count] + np.append(idle, 0.0)[during]
    starts, ends = (due + delays[:count]).tolist(), (due + delays[1 : count + 1]).tolist()
    held = [names[t] if s < before[t + 1] else None for s, t in enumerate(during.tolist())]
    return Timetable(
        machine=model.problem.machines[i].name,
        operating_time=float(work[-1]),
        operations=tuple(map(Operation, names, begins.tolist(), ready[visits].tolist())),
        stops=tuple(map(Stop, upkeep.kinds, starts, ends, held)),
        cycles=upkeep.cycles,
        expected_failures=upkeep.expected_failures,
    )


def _delivery(job: Job, end: float) -> Delivery:
    if job.due is None:
        return Delivery(job.name, end, None, None)
    late = end - job.due
    return Delivery(job.name, end, job.due, late if late > ROUNDING * end else 0.0)


def simple_policy(problem: Problem) -> Result[Plan]:
    """Run the jobs as they are listed, those that are under way first."""
    listed = sorted(problem.jobs, key=lambda job: not job.under_way)
    return evaluate(problem, [job.name for job in listed])
