"""What the jobs still need at a moment of a timetable, and the state of each machine."""

from collections.abc import Iterator
from dataclasses import replace

from prodmaint._reader import units
from prodmaint.flowshop import Plan, Problem, jobs_at, machines_at
from prodmaint.io._execution import Arguments, Execution, Task
from prodmaint.io.flowshop._tables import tables

_STOPS = {"pm": "PM", "replacement": "Replacement"}


class Timetables(Execution[Problem, Plan]):
    def listed(self) -> Iterator[Task]:
        for table in self.plan.timetables:
            for run in table.operations:
                yield Task(run.start, run.end, run.job, table.machine)
            for number, stop in enumerate(table.stops):
                yield Task(stop.start, stop.end, _STOPS[stop.kind], table.machine, True, number)

    def must_finish(self, task: Task) -> bool:
        """Some job is nearly always on the line. It goes on with the times that it still needs."""
        return task.is_pm

    def carried(self, time: float, done: list[Task]) -> Arguments:
        problem, dates = self.problem, self.notes.due_dates
        skipped = {(task.where, task.number) for task in set(self.tasks) - set(done) if task.is_pm}
        left = jobs_at(problem, self.plan, time)
        machines = [
            replace(machine, name=self._without_unit(machine.name))
            for machine in machines_at(problem, self.plan, time, skipped)
        ]
        # A problem needs a job, and a table without rows needs its titles.
        made = tables(replace(problem, jobs=left or problem.jobs, machines=machines))
        jobs = made["jobs"].iloc[: len(left)]
        if dates and "due" in jobs:
            jobs = jobs.assign(due=jobs["job"].map({job: due.iso() for job, due in dates.items()}))
        # What is left of a machine's times may look like no machine's.
        named = None if "machines" in made else [f"machine={each.name}" for each in machines]
        return made | {"jobs": jobs, "column": named, "sequence": None}

    def _without_unit(self, title: str) -> str:
        """Times under a title such as "Saw (min)" would be converted a second time."""
        measure, hints = units.of_title(title, is_name=True), self.notes.hints
        if measure and hints and measure.top in hints.converter.seen["time"]:
            return units.without_unit(title).strip()
        return title
