"""The jobs that are left at a moment of a plan, and the machine's age, if nothing has failed."""

from collections.abc import Iterator
from contextlib import suppress

import pandas as pd

from prodmaint.io import _machine
from prodmaint.io._execution import Arguments, Execution, Task
from prodmaint.lifetimes import renewed
from prodmaint.singlemachine import Plan, Problem


class Sequence(Execution[Problem, Plan]):
    def listed(self) -> Iterator[Task]:
        plan, now = self.plan, 0.0
        maintained = set(plan.pm_after)
        if plan.pm_first:
            yield Task(now, now := plan.pm_duration, "PM", is_pm=True, number=-1)
        for number, (job, duration) in enumerate(zip(plan.sequence, plan.durations, strict=True)):
            yield Task(now, now := now + duration, job, number=number)
            if job in maintained:
                yield Task(now, now := now + plan.pm_duration, "PM", is_pm=True, number=number)

    def carried(self, time: float, done: list[Task]) -> Arguments:
        lifetime, age, jobs_done = self.problem.lifetime, self.problem.age, 0
        for task in done:
            if task.is_pm:
                lifetime, age = renewed(lifetime), 0.0
            else:
                age, jobs_done = age + self.plan.durations[task.number], jobs_done + 1
        jobs = pd.DataFrame({"job": self.plan.sequence, "duration": self.plan.durations})
        arguments = {"jobs": jobs.iloc[jobs_done:], "age": age}
        with suppress(ValueError):  # A date stays as it is.
            arguments["due"] = f"{float(self.flags.get('due', '')) - time:.12g}"
        if self.notes.fitted:
            arguments |= {"fit": _machine.fit_table(lifetime, age, self.notes.fitted), "age": None}
        return arguments
