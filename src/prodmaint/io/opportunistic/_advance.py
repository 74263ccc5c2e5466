"""The jobs that are left at a moment of a schedule, and the components' ages."""

from collections.abc import Iterator

from prodmaint._reader import faults
from prodmaint.io._execution import Arguments, Execution, Task
from prodmaint.io.opportunistic._tables import tables
from prodmaint.opportunistic import Plan, Problem


class Schedule(Execution[Problem, Plan]):
    def listed(self) -> Iterator[Task]:
        stops = {stop.number: stop.components for stop in self.plan.stops}
        pause, now = self.problem.plant.pm_duration, 0.0
        for number, job in enumerate([*self.problem.jobs, None]):
            for part in stops.get(number, ()):
                yield Task(now, now + pause, "PM", part, is_pm=True, number=number)
            if number in stops:
                now += pause
            if job is not None:
                yield Task(now, now := now + job.duration, job.name, number=number)

    def carried(self, time: float, done: list[Task]) -> Arguments:
        problem, worked, jobs_done = self.problem, 0.0, 0
        renewed = {part.name: -part.age for part in problem.plant.components}
        for task in done:
            if task.is_pm:
                renewed[task.where] = worked
            else:
                worked, jobs_done = worked + problem.jobs[task.number].duration, jobs_done + 1
        horizon = problem.horizon and problem.horizon - worked
        if horizon is not None and horizon <= self.slack(worked):
            horizon = None
            faults.warn("The horizon has passed, so the next plan counts up to its last job's end.")
        old = tables(problem)
        return {
            "components": old["components"].assign(age=[worked - at for at in renewed.values()]),
            "jobs": old["jobs"].iloc[jobs_done:],
            "horizon": horizon,
        }
