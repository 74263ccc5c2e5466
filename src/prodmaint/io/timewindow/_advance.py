"""The components' ages at a moment of a policy, if nothing has failed."""

from collections.abc import Iterator
from functools import cached_property

from prodmaint.io._execution import Arguments, Execution, Task
from prodmaint.io.timewindow._tables import tables
from prodmaint.timewindow import Plan, Problem, Stop, planned_stops


class PlannedStops(Execution[Problem, Plan]):
    may_stand_idle = False

    @cached_property
    def _stops(self) -> tuple[Stop, ...]:
        return planned_stops(self.problem, self.plan.policy)

    @cached_property
    def end(self) -> float:
        return self.problem.horizon + sum(stop.duration for stop in self._stops)

    def listed(self) -> Iterator[Task]:
        stopped = 0.0
        for number, stop in enumerate(self._stops):
            start, stopped = stop.time + stopped, stopped + stop.duration
            for part in stop.maintained:
                yield Task(start, stop.time + stopped, "PM", part, is_pm=True, number=number)

    def carried(self, time: float, done: list[Task]) -> Arguments:
        made = {task.number for task in self.before(time)}
        worked = time - sum(self._stops[number].duration for number in made)
        renewed = {part.name: -part.age for part in self.problem.components}
        renewed |= {task.where: self._stops[task.number].time for task in done}
        ages = [max(worked - at, 0.0) for at in renewed.values()]
        return {"components": tables(self.problem)["components"].assign(age=ages)}
