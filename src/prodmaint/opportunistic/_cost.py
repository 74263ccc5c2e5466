"""A schedule's cost (Eqs. 12 and 13)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from prodmaint import InvalidInputError, Result
from prodmaint._base import checks
from prodmaint.opportunistic._component import tail_cost
from prodmaint.opportunistic._outlook import Outlook
from prodmaint.opportunistic._problem import Bools, Problem, first_ages, timeline


@dataclass(frozen=True)
class Stop:
    """A break in which at least one component is maintained."""

    number: int
    """k for the break after job k, and 0 before the first job."""
    after_job: str | None
    """None before the first job."""
    time: float
    """The production hours so far."""
    components: tuple[str, ...]
    """The names of those that get PM."""


@dataclass(frozen=True)
class Plan:
    """The PMs up to the horizon."""

    stops: tuple[Stop, ...]
    """The breaks with a PM, in order of time."""
    horizon: float
    """T: the hour up to which costs count."""
    cost_rate: float
    """c (Eq. 13): the total cost for each hour of the horizon. An ongoing tail is left out."""
    final_ages: Mapping[str, float]
    """Each component's age at the horizon, by name."""

    @property
    def schedule(self) -> dict[str, tuple[int, ...]]:
        """The numbers of each component's stops, as :func:`evaluate` takes them."""
        numbers: dict[str, list[int]] = {name: [] for name in self.final_ages}
        for stop in self.stops:
            for name in stop.components:
                numbers[name].append(stop.number)
        return {name: tuple(each) for name, each in numbers.items()}


def evaluate(problem: Problem, schedule: Mapping[str, Iterable[int]]) -> Result[Plan]:
    """Return the cost of a schedule. A component that it leaves out gets no PM.

    Stops after the horizon do not count. A cycle is charged in full when it ends, including any
    part from before the first job, as Eq. 13 has it. Under the ongoing tail, the downtime, PM and
    repairs are instead just those from hour 0 to the horizon, and the ``tail`` is no payment.

    Args:
        problem: The plant and its jobs.
        schedule: For each component's name, the stops of its PMs. Stop k is the break after job k,
            and stop 0 the one before the first job.

    >>> from prodmaint import opportunistic, papers
    >>> problem = papers.zhou2012.example()
    >>> result = opportunistic.evaluate(problem, {"1": [2, 4], "2": [4]})
    >>> [stop.components for stop in result.plan.stops]
    [('1',), ('1', '2')]
    """
    checks.instance("problem", problem, Problem)
    checks.instance("schedule", schedule, Mapping)
    for name in schedule:
        if name not in problem.plant.intervals:
            raise InvalidInputError("a name in the schedule", name, "be that of a component")
    marks = np.zeros((len(problem.jobs) + 1, len(problem.plant.components)), dtype=bool)
    for j, component in enumerate(problem.plant.components):
        marks[_stop_numbers(problem, component.name, schedule.get(component.name, ())), j] = True
    return evaluate_marks(problem, marks)


def evaluate_marks(problem: Problem, marks: Bools) -> Result[Plan]:
    """Return the cost of a schedule with a row for each stop and a column for each component."""
    plant, (times, horizon) = problem.plant, timeline(problem)
    marks = marks[: len(times)]
    breakdown = dict.fromkeys(("downtime", "pm", "repair", "tail"), 0.0)
    final_ages = {}
    for component, maintained in zip(plant.components, marks.T, strict=True):
        ages = np.diff(np.concatenate([[-component.age], times[maintained], [horizon]]))
        failures = float(component.lifetime.cumulative_hazard(ages[:-1]).sum())
        breakdown["pm"] += (len(ages) - 1) * component.pm_cost_rate * plant.pm_duration
        breakdown["repair"] += component.repair_cost * failures
        breakdown["tail"] += float(tail_cost(plant, component, ages[-1:], problem.tail)[0])
        final_ages[component.name] = float(ages[-1])

    names = np.array(list(final_ages), dtype=object)
    stops = tuple(
        Stop(k, problem.jobs[k - 1].name if k else None, float(times[k]), tuple(names[marks[k]]))
        for k in np.flatnonzero(marks.any(axis=1)).tolist()
    )
    breakdown["downtime"] = len(stops) * plant.stop_cost
    if problem.tail == "ongoing":
        outlook, last = Outlook(problem), np.array(list(final_ages.values()))
        breakdown["repair"] += outlook.past_repairs(last) - outlook.past_repairs(first_ages(plant))
        breakdown["tail"] = outlook.charge(last)
    total = sum(breakdown.values())
    rated = total - breakdown["tail"] if problem.tail == "ongoing" else total
    return Result(
        model="opportunistic",
        method="given",
        status="evaluated",
        objective=total,
        breakdown=breakdown,
        plan=Plan(stops, horizon, rated / horizon, final_ages),
    )


def _stop_numbers(problem: Problem, name: str, given: Iterable[int]) -> list[int]:
    owner, last = f"component {name!r}", len(problem.jobs)
    checks.instance("stops", given, Iterable, owner)
    numbers = [
        k if type(k) is int and 0 <= k <= last else checks.whole("stop", k, owner, 0, last)
        for k in given
    ]
    if len(set(numbers)) < len(numbers):
        raise InvalidInputError("stops", numbers, "name each stop once", owner)
    return numbers
