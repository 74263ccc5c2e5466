"""An order of jobs, the machine that makes them, and what maintenance and lateness cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from prodmaint import InfeasibleError
from prodmaint._base import checks
from prodmaint._base.noted import Noted
from prodmaint.lifetimes import Interval, Lifetime, age_replacement_interval, check_age, in_service
from prodmaint.singlemachine._table import (
    Floats,
    Remaining,
    Table,
    tabulate,
    tabulate_in,
    with_charge,
)
from prodmaint.singlemachine._tail import Charge, charge

Tail = Literal["paper", "ongoing"]

# A job that needs more attempts than this, on average, counts as one that never finishes.
_MOST_ATTEMPTS = 1_000_000


@dataclass(frozen=True)
class Job:
    """A job that must run from start to end without a failure."""

    name: str
    """Unique among the jobs."""
    duration: float
    """p_j: its working time, if no failure interrupts it."""

    def __post_init__(self) -> None:
        checks.fields(self, checks.text, "name", owner="job")
        checks.fields(self, checks.non_negative, "duration", owner=f"job {self.name!r}")


@dataclass(frozen=True, kw_only=True)
class Problem(Noted):
    """Jobs for one machine, which is made new by every PM and every repair.

    Args:
        jobs: The order to be made. Their sequence matters only to the rule ``given``.
        lifetime: The working time to a failure, T.
        pm_duration: The time that one PM takes, t_p.
        pm_cost: The cost of one PM, c_p.
        repair_duration: The time that one repair takes, t_c.
        repair_cost: The cost of one repair, c_c.
        lateness_cost: c_l, for each unit of time by which the last job ends after the due date.
        age: The working time since the last PM or repair. Not in the paper, whose machine starts
            new.
        tail: What the wear that is left at the end costs. With ``paper`` it is free. ``ongoing``
            charges what it will cost if jobs like these go on: from 0 for a new machine, up to one
            PM. The result's ``breakdown`` has that as ``tail``. Not in the paper.
    """

    jobs: Sequence[Job]
    lifetime: Lifetime
    pm_duration: float
    pm_cost: float
    repair_duration: float
    repair_cost: float
    lateness_cost: float
    age: float = 0.0
    tail: Tail = "paper"

    def __post_init__(self) -> None:
        checks.fields(self, checks.named, "jobs", kind=Job)
        checks.instance("lifetime", self.lifetime, Lifetime)
        amounts = ("pm_duration", "pm_cost", "repair_duration", "repair_cost", "lateness_cost")
        checks.fields(self, checks.non_negative, *amounts, "age")
        checks.one_of("tail", self.tail, get_args(Tail))
        check_age(in_service(self.lifetime), self.age)
        longest = self.jobs[int(self._durations.argmax())]
        if self.lifetime.cumulative_hazard(longest.duration) > math.log(_MOST_ATTEMPTS):
            raise InfeasibleError(
                f"job {longest.name!r} can practically never finish: its duration is "
                f"{longest.duration:g}, and fewer than one new machine in {_MOST_ATTEMPTS:,} runs "
                f"that long (the mean time to failure is {self.lifetime.mean:.4g}). Split the job, "
                "or check that the duration and the lifetime's scale are in the same unit."
            )

    @cached_property
    def work(self) -> float:
        """The sum of the jobs' durations."""
        return math.fsum(self._durations)

    @cached_property
    def least_pms(self) -> float:
        """pm_least, the PMs that the cost leaves out as unavoidable (Eq. 3)."""
        return self.work / self.lifetime.mean

    @property
    def due_date(self) -> float:
        """dd, which allows for the work and the unavoidable PMs (Eq. 13)."""
        return self.work + self.least_pms * self.pm_duration

    @cached_property
    def _durations(self) -> Floats:
        return np.array([job.duration for job in self.jobs])

    @cached_property
    def _names(self) -> NDArray[np.object_]:
        return np.array([job.name for job in self.jobs], dtype=object)

    @cached_property
    def _table(self) -> Table:
        step, cubics = tabulate(self.lifetime, self._durations)
        return Table(step, self._with_tail(cubics, step, used=False))

    @cached_property
    def _remaining(self) -> Remaining:
        return Remaining(in_service(self.lifetime) if self.age else self.lifetime, self.age)

    @cached_property
    def _opening(self) -> Floats:
        """The cubics of the remaining life, in the cells of ``_table``. A new machine has none."""
        step, cubics = self._table
        if not self.age:
            return cubics[:0]
        return self._with_tail(tabulate_in(self._remaining, step, self.work), step, used=True)

    def _with_tail(self, cubics: Floats, step: float, used: bool) -> Floats:
        if self.tail == "paper":
            return cubics
        return with_charge(cubics, self._charges[used](step * np.arange(len(cubics) + 1.0)))

    @cached_property
    def _charges(self) -> dict[bool, Charge]:
        """The tail, by whether the last cycle is still that of the machine in service."""
        if self.tail == "paper" or self.lifetime.hazard_peak == 0:
            return {False: Charge(), True: Charge()}
        amounts = prices(self)[1], _failure_price(self), long_run(self).cost_rate
        new = charge(Remaining(self.lifetime, 0), *amounts)
        return {False: new, True: charge(self._remaining, *amounts) if self.age else new}


def prices(problem: Problem) -> Floats:
    """Return what a repair, a PM and a unit of repeated time add to the cost, delay included."""
    return np.array(
        [
            problem.repair_cost + problem.repair_duration * problem.lateness_cost,
            problem.pm_cost + problem.pm_duration * problem.lateness_cost,
            problem.lateness_cost,
        ]
    )


def cost(problem: Problem, expected: Floats) -> Floats:
    """Return K for rows of repairs, PMs, repeated time and tail (Eq. 1, with Eqs. 2 and 13)."""
    within = (expected[..., :3] - (0, problem.least_pms, 0)) @ prices(problem)
    return np.asarray(within + expected[..., 3])


def long_run(problem: Problem) -> Interval:
    """Return the best age for PM, and its cost for a unit of working time, if such jobs go on."""
    pm, failure = prices(problem)[1], _failure_price(problem)
    return age_replacement_interval(problem.lifetime, pm_cost=pm, failure_cost=failure)


def _failure_price(problem: Problem) -> float:
    """A failure wastes half of the job that it meets, and it meets the long jobs more often."""
    durations, (for_repair, _, for_delay) = problem._durations, prices(problem)
    return float(for_repair + for_delay * (durations @ durations) / (2 * problem.work or 1))
