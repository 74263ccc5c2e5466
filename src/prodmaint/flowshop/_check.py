"""Check a finished plan against the problem, one constraint at a time."""

from collections import Counter

from prodmaint import Result
from prodmaint._engine.proof import PRECISION, require, with_bound
from prodmaint.flowshop._plan import Plan
from prodmaint.flowshop._problem import Problem
from prodmaint.flowshop._shop import Model


def checked(model: Model, result: Result[Plan], least_cost: float) -> Result[Plan]:
    """Return an evaluated plan with the status that the search's bound on the cost has earned."""
    problem, plan = model.problem, result.plan
    _check_timetables(problem, plan)
    if model.shop.by_makespan:
        return with_bound(result, least_cost, plan.makespan)
    # A lateness is the difference of two times, so their rounding is at stake as well.
    weights = {job.name: job.tardiness_cost for job in problem.jobs}
    times = sum(weights[each.job] * each.end for each in plan.deliveries if each.tardiness)
    stake = 1e-4 * times + abs(result.breakdown["tardiness"])
    if problem.tail == "ongoing":  # Any of the typical jobs may be late.
        stake += 1e-4 * sum(weights.values()) * plan.makespan + abs(result.breakdown["tail"])
    return with_bound(result, model.objective(least_cost), stake, maximise=model.sign < 0)


def _check_timetables(problem: Problem, plan: Plan) -> None:
    jobs, slack = {job.name: job for job in problem.jobs}, PRECISION * plan.makespan
    require(Counter(plan.sequence) == Counter(jobs.keys()), "It does not hold each job once.")
    ready = dict.fromkeys(jobs, 0.0)
    for i, table in enumerate(plan.timetables):
        where, free = f"On machine {table.machine!r},", 0.0
        held = dict.fromkeys(jobs, 0.0)
        for stop in table.stops:
            if stop.interrupts is not None:
                held[stop.interrupts] += stop.end - stop.start
        worked = dict.fromkeys(jobs, 0.0)
        for step in table.operations:
            require(step.start >= max(free, ready[step.job]) - slack, f"{where} a job is early.")
            worked[step.job] += step.end - step.start - held[step.job]
            ready[step.job] = free = step.end
        whole = all(abs(worked[name] - job.times[i]) <= slack for name, job in jobs.items())
        require(whole, f"{where} a job does not get its processing time.")
