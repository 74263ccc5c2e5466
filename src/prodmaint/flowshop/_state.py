"""The jobs and the machines at a moment of a plan, from which the next plan can start."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from prodmaint.flowshop._cycles import ROUNDING
from prodmaint.flowshop._plan import Plan, Timetable
from prodmaint.flowshop._problem import Job, Machine, Problem


def jobs_at(problem: Problem, plan: Plan, moment: float) -> list[Job]:
    """Return the unfinished jobs in the plan's order, with time counted from ``moment``."""
    jobs = {job.name: job for job in problem.jobs}
    done = [_work_done(table, moment) for table in plan.timetables]
    rounding, unfinished = ROUNDING * plan.makespan, []
    for name in plan.sequence:
        job, worked = jobs[name], np.array([by_job.get(name, 0.0) for by_job in done])
        left = np.where(job.times - worked > rounding, job.times - worked, 0.0)
        if left.any():
            due = None if job.due is None else job.due - moment
            under_way = job.under_way or bool(worked.sum() > rounding)
            unfinished.append(replace(job, times=left.tolist(), due=due, under_way=under_way))
    return unfinished


def machines_at(
    problem: Problem, plan: Plan, moment: float, skipped: Collection[tuple[str, int]] = ()
) -> list[Machine]:
    """Return the machines as they are at ``moment``. A stop that has begun counts as made.

    ``skipped`` names the stops that were left out, each by its machine and its position among the
    stops of that machine's timetable.
    """
    machines = []
    for machine, table in zip(problem.machines, plan.timetables, strict=True):
        pms, residual = machine.pms, machine.residual_age
        if pms and table.cycles:
            residual = max(table.cycles[0].age - machine.age, 0.0)
        worked, last_stop = 0.0, -machine.age
        for position, (stop, cycle) in enumerate(zip(table.stops, table.cycles, strict=False)):
            worked += cycle.length
            if stop.start >= moment or (machine.name, position) in skipped:
                continue
            if stop.kind == "replacement":
                pms, residual = 0, None
            else:
                kept = residual if residual and problem.accumulate else 0.0
                pms, residual = pms + 1, kept + problem.age_reduction * (worked - last_stop)
            last_stop = worked
        age = max(sum(_work_done(table, moment).values()) - last_stop, 0.0)
        machines.append(replace(machine, age=age, pms=pms, residual_age=residual))
    return machines


def _work_done(table: Timetable, moment: float) -> dict[str, float]:
    """Return the time that a machine has worked on each job."""
    done = {run.job: max(min(run.end, moment) - run.start, 0.0) for run in table.operations}
    for stop in table.stops:
        if stop.interrupts is not None:
            done[stop.interrupts] -= max(min(stop.end, moment) - stop.start, 0.0)
    return done
