"""A single machine's short plans, rolled forward, beside the best policy for the whole time.

The yardstick is a dynamic program over the horizon, the jobs that are left in it, and the age. It
knows all later jobs, keeps each in its horizon, and knows nothing of the tail. A *regret* is what a
decision costs over the best one in its state. The regrets along a run of drawn failures add up, in
expectation, to the rolled plans' cost less the yardstick's, and have far less noise than the costs.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np
from scipy import integrate

from benchmarks.harness import Measurement
from benchmarks.ongoing import compared
from prodmaint import singlemachine
from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from prodmaint.singlemachine import Job, Plan, Problem

TITLE = "The single machine, rolled forward"
JOBS_IN_A_HORIZON = 2, 4, 7
PLANTS, JOBS, FIRST_SEED = 20, 112, 1_000
# So many more jobs follow, so that the yardstick gains nothing from the end either.
JOBS_AFTER = 42
# Ages are whole numbers. A machine that is older than this counts as being this old.
OLDEST = 400


def drawn(seed: int, size: int, jobs: int) -> list[Problem]:
    """Return a plant's horizons, each with jobs of its own."""
    random = np.random.default_rng([seed, size])
    lives = [
        Weibull(random.uniform(1.8, 4), 100),
        Gamma(shape := random.uniform(3, 8), 90 / shape),
        Lognormal(random.uniform(0.3, 0.5), 85),
    ]
    longest = random.integers(10, 41)
    plant = {
        "lifetime": lives[seed % 3],
        "pm_duration": random.uniform(0.5, 3),
        "pm_cost": 100,
        "repair_duration": random.uniform(2, 10),
        "repair_cost": random.uniform(200, 1_000),
        "lateness_cost": random.uniform(0, 20),
    }
    durations = random.integers(2, longest + 1, (jobs // size, size)).tolist()
    return [
        Problem(jobs=[Job(str(n), each) for n, each in enumerate(row)], **plant)
        for row in durations
    ]


class Yardstick:
    """The least cost of all repairs, PMs and delay from each state on, as arrays by age."""

    def __init__(self, horizons: list[Problem]) -> None:
        plant, self.horizons = horizons[0], horizons
        self.pm = plant.pm_cost + plant.lateness_cost * plant.pm_duration
        self.repair = plant.repair_cost + plant.lateness_cost * plant.repair_duration
        self.attempt, self.least = cache(self._attempt), cache(self._least)
        for number in reversed(range(len(horizons))):
            self.least(number, frozenset(horizons[number].jobs))

    def _attempt(self, duration: float) -> tuple[np.ndarray, np.ndarray]:
        """Return the chance that a job finishes, and the expected cost of its failing."""
        plant, ages = self.horizons[0], np.arange(OLDEST + 1.0)[:, None]
        times = np.linspace(0, duration, 65)
        hazard = plant.lifetime.cumulative_hazard
        alive = np.exp(hazard(ages) - hazard(ages + times))
        wasted = integrate.simpson(alive, x=times) - duration * alive[:, -1]
        return alive[:, -1], (1 - alive[:, -1]) * self.repair + wasted * plant.lateness_cost

    def unless_it_fails(self, number: int, left: frozenset[Job], job: Job) -> np.ndarray:
        """Return the cost of starting a job, but for what follows a repair."""
        finishes, failing = self.attempt(job.duration)
        later = np.minimum(np.arange(OLDEST + 1) + int(job.duration), OLDEST)
        return failing + finishes * self.least(number, left - {job})[later]

    def starting(self, number: int, left: frozenset[Job], job: Job, new: float) -> np.ndarray:
        return self.unless_it_fails(number, left, job) + (1 - self.attempt(job.duration)[0]) * new

    def _least(self, number: int, left: frozenset[Job]) -> np.ndarray:
        if not left:
            if number + 1 == len(self.horizons):
                return np.zeros(OLDEST + 1)
            return self.least(number + 1, frozenset(self.horizons[number + 1].jobs))
        new = min(
            self.unless_it_fails(number, left, job)[0] / self.attempt(job.duration)[0][0]
            for job in left
        )
        by_job = [self.starting(number, left, job, new) for job in left]
        return np.minimum(np.min(by_job, axis=0), self.pm + new)

    def cost(self, horizons: int) -> float:
        """Return the cost of the first horizons, from a new machine to a new machine."""
        first, last = (self.least(n, frozenset(self.horizons[n].jobs))[0] for n in (0, horizons))
        return float(first - last)


def regret(best: Yardstick, horizons: int, planner: Callable[[Problem], Plan], seed: int) -> float:
    """Follow a new plan in each horizon and after each failure, and add up the regrets."""
    random, age, total = np.random.default_rng(seed), 0, 0.0
    for number, problem in enumerate(best.horizons[:horizons]):
        left = frozenset(problem.jobs)
        while left:
            waiting = {job.name: job for job in problem.jobs if job in left}
            plan = planner(replace(problem, jobs=list(waiting.values()), age=age))
            pms_before = [plan.pm_first, *(name in plan.pm_after for name in plan.sequence[:-1])]
            for name, pm_before in zip(plan.sequence, pms_before, strict=True):
                job, least = waiting[name], best.least(number, left)
                if pm_before:
                    total, age = total + best.pm + least[0] - least[age], 0
                total += best.starting(number, left, job, least[0])[age] - least[age]
                if random.random() > best.attempt(job.duration)[0][age]:
                    age = 0
                    break
                left, age = left - {job}, min(age + int(job.duration), OLDEST)
    return total


def gaps(seed: int, size: int, jobs: int = JOBS) -> dict[str, float]:
    """Return by how many per cent each tail's rolled plans cost more than the yardstick."""
    best, horizons = Yardstick(drawn(seed, size, jobs + JOBS_AFTER)), jobs // size

    def gap(tail: str) -> float:
        def planner(problem: Problem) -> Plan:
            return singlemachine.solve(replace(problem, tail=tail)).plan

        return 100 * regret(best, horizons, planner, seed) / best.cost(horizons)

    return {tail: gap(tail) for tail in ("paper", "ongoing")}


def measure() -> Iterator[Measurement]:
    seeds = range(FIRST_SEED, FIRST_SEED + PLANTS)
    found = [gaps(seed, size) for size in JOBS_IN_A_HORIZON for seed in seeds]
    yield compared(
        f"Single machine: {JOBS} jobs, 2, 4 or 7 at a time, and again after each failure",
        "the best policy that knows all later jobs, and keeps each in its horizon",
        {tail: [plant[tail] for plant in found] for tail in ("paper", "ongoing")},
    )
