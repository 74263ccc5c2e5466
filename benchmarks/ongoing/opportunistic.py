"""Opportunistic PM, planned a few jobs at a time, beside one plan that knows every job."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from benchmarks import ongoing
from benchmarks.harness import Measurement
from prodmaint import Result, opportunistic
from prodmaint._engine.deadline import Deadline
from prodmaint.lifetimes import Weibull
from prodmaint.opportunistic import Component, Job, Plan, Plant, Problem

TITLE = "Opportunistic PM, rolled forward"

PLANTS, JOBS, LENGTHS = 12, 72, (2, 4, 12)
FIRST_SEED = 1000  # The method was developed on seeds below 100.
Schedule = dict[str, set[int]]


def drawn(seed: int, jobs: int = JOBS) -> Problem:
    """Return up to eight parts of mixed lives and ages, and jobs of which no two are alike."""
    random = np.random.default_rng(seed)
    parts = []
    for j in range(random.integers(2, 9)):
        scale = 200 * 6 ** random.random()
        part = Component(
            f"C{j + 1}",
            Weibull(random.uniform(1.8, 5), scale),
            pm_cost_rate=random.uniform(20, 80),
            repair_cost=random.uniform(500, 1500),
            age=random.uniform(0, 0.5) * scale,
        )
        parts.append(part)
    plant = Plant(parts, downtime_cost=20 * 20 ** random.random(), pm_duration=2)
    durations = random.uniform(15, 60) * random.uniform(0.3, 1.7, jobs)
    return Problem(plant, [Job(f"J{k}", hours) for k, hours in enumerate(durations, 1)])


def rolled(
    problem: Problem,
    length: int,
    tail: str,
    plan: Callable[[Problem], Result[Plan]] = opportunistic.solve,
) -> Schedule:
    """Plan so many jobs, carry that out, and plan the next from the ages that it leaves."""
    plant = problem.plant
    schedule: Schedule = {part.name: set() for part in plant.components}
    for first in range(0, len(problem.jobs), length):
        found = plan(Problem(plant, problem.jobs[first : first + length], tail=tail)).plan
        for name, stops in found.schedule.items():
            schedule[name] |= {first + stop for stop in stops}
        aged = [replace(part, age=found.final_ages[part.name]) for part in plant.components]
        plant = replace(plant, components=aged)
    return schedule


def spent(problem: Problem, schedule: Schedule) -> float:
    """Add up the stops, PMs and expected repairs from hour 0 to the last job's end."""
    plant, hours = problem.plant, np.cumsum([0, *(job.duration for job in problem.jobs)])
    cost = plant.stop_cost * len(set().union(*schedule.values()))
    for part in plant.components:
        stops = sorted(schedule[part.name])
        failures = part.lifetime.cumulative_hazard(np.diff([-part.age, *hours[stops], hours[-1]]))
        cost += part.repair_cost * (failures.sum() - part.lifetime.cumulative_hazard(part.age))
        cost += len(stops) * part.pm_cost_rate * plant.pm_duration
    return float(cost)


class Yardstick:
    """The best plan that we find for all the jobs. The last quarter only settles the end state.

    Any plan for the others is followed by the best plan for those, so both sides pay alike for the
    wear that they leave. The gap is a share of what the best spends before that quarter.
    """

    def __init__(self, problem: Problem) -> None:
        self._whole, count = replace(problem, tail="guarded"), len(problem.jobs) * 3 // 4
        self.problem = replace(problem, jobs=problem.jobs[:count])
        quick = opportunistic.quick_plan(self._whole)
        best = opportunistic.best_pms(self._whole, quick, Deadline(None))
        self._least = best.objective
        early = {n: {k for k in stops if k <= count} for n, stops in best.plan.schedule.items()}
        self.spent = spent(self.problem, early)
        self.doubt = 0 if best.status == "optimal" else 100 * (1 - quick.bound / best.objective)
        """By how many per cent a plan might be cheaper still, by the Lagrangian bound."""

    def gap(self, schedule: Schedule) -> float:
        """Return by how many per cent a schedule for ``problem`` is dearer than the best."""
        plant, count = self.problem.plant, len(self.problem.jobs)
        ages = opportunistic.evaluate(self.problem, schedule).plan.final_ages
        aged = replace(plant, components=[replace(c, age=ages[c.name]) for c in plant.components])
        rest = opportunistic.quick_plan(
            replace(self._whole, plant=aged, jobs=self._whole.jobs[count:])
        )
        whole = {
            name: schedule[name] | {count + stop for stop in stops}
            for name, stops in rest.plan.schedule.items()
        }
        excess = opportunistic.evaluate(self._whole, whole).objective - self._least
        return ongoing.gap(self.spent + excess, self.spent)


def measure() -> list[Measurement]:
    sticks = [Yardstick(drawn(FIRST_SEED + n, JOBS * 4 // 3)) for n in range(PLANTS)]
    doubt = np.mean([stick.doubt for stick in sticks])
    return [
        ongoing.compared(
            f"Opportunistic PM: {JOBS} jobs, {length} at a time",
            f"the best plan for all the jobs, which is on average within {doubt:.1f} % of a bound",
            {
                tail: [stick.gap(rolled(stick.problem, length, tail)) for stick in sticks]
                for tail in ("paper", "guarded", "ongoing")
            },
        )
        for length in LENGTHS
    ]
