"""The component level: each component's PM interval as if it were alone (Zhou 2015, Eqs. 1-3)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from prodmaint._base import checks
from prodmaint.lifetimes import Lifetime, lowest_dip
from prodmaint.timewindow._problem import Problem

# A hazard that dies away makes PM needless in the end. A machine that goes on lasts so many scales.
_SERVICE_LIFE = 10


@dataclass(frozen=True)
class Threshold:
    """When one component's PM is due. The last three fields are None if it gets no PM."""

    name: str
    """The component's name."""
    disassembly_time: float
    """The time to reach it and take it off (tau^d_j0, Eq. 3)."""
    interval: float | None
    """The age at which its PM is due (T_j)."""
    reliability: float | None
    """The chance of no failure by that age (R_j, Eq. 1)."""
    cost_rate: float | None
    """Its cost per unit of time with that interval, if it shares no stop (c_j, Eq. 2)."""


def cost_rate(problem: Problem, component: str, interval: float) -> float:
    """Return a component's cost per unit of time with PM at that age (Zhou 2015, Eq. 2).

    We read the downtime tau^s as all the time that a cycle spends on repair, PM and disassembly.
    """
    (position,) = problem._positions((component,))
    return _Cycle.of(problem, position).rate(checks.positive("interval", interval))


def thresholds(problem: Problem) -> tuple[Threshold, ...]:
    """Return the interval that minimises Eq. 2 for each component, with its reliability (Eq. 1).

    A component for which PM never pays, as with a Weibull shape of at most 1, gets none.
    """
    checks.instance("problem", problem, Problem)
    cycles = (_Cycle.of(problem, position) for position in range(len(problem.components)))
    ongoing = problem.tail == "ongoing"
    ages = (
        _best_age(cycle, _SERVICE_LIFE * cycle.lifetime.scale if ongoing else problem.horizon)
        for cycle in cycles
    )
    return thresholds_at(problem, tuple(ages))


def thresholds_at(problem: Problem, intervals: tuple[float | None, ...]) -> tuple[Threshold, ...]:
    """Return Eqs. 1-3 for given intervals."""
    return tuple(
        Threshold(
            name=part.name,
            disassembly_time=float(problem._access[position]),
            interval=age,
            reliability=None if age is None else part.lifetime.survival(age),
            cost_rate=None if age is None else _Cycle.of(problem, position).rate(age),
        )
        for position, (part, age) in enumerate(zip(problem.components, intervals, strict=True))
    )


@dataclass(frozen=True)
class _Cycle:
    """Eq. 2 as (A H + B) / (T + a H + b), where each cost and time includes its disassembly."""

    lifetime: Lifetime
    repair_cost: float
    pm_cost: float
    repair_time: float
    pm_time: float

    @classmethod
    def of(cls, problem: Problem, position: int) -> "_Cycle":
        part, access = problem.components[position], float(problem._access[position])
        costs = problem._costs_alone(part, access)
        return cls(part.lifetime, *costs, part.repair_duration + access, part.pm_duration + access)

    def rate(self, age: float) -> float:
        if math.isinf(self.lifetime.cumulative_hazard(age)):  # Past its life, all is repair.
            return self.repair_cost / self.repair_time if self.repair_time else math.inf
        return float(self._rates(np.array([age]))[0])

    def _rates(self, ages: NDArray[np.float64]) -> NDArray[np.float64]:
        failures = self.lifetime.cumulative_hazard(ages)
        cost = self.repair_cost * failures + self.pm_cost
        return cost / (ages + self.repair_time * failures + self.pm_time)

    def best_age(self, horizon: float) -> float | None:
        if self.repair_cost == 0 or (age := self._dip()) is None:
            return None
        # A lognormal hazard dies away, so that doing no PM always wins in the very long run. PM
        # still pays if it beats doing none for as long as the horizon.
        failures = max(
            self.lifetime.hazard_limit, self.lifetime.cumulative_hazard(horizon) / horizon
        )
        pays = (
            failures > 0 and self.rate(age) * (1 / failures + self.repair_time) < self.repair_cost
        )
        return age if pays else None

    def _dip(self) -> float | None:
        """Find the lowest local minimum.

        The offset can be negative, which ``lifetimes.minimal_repair_interval`` does not allow.
        """
        lifetime, ratio = self.lifetime, self.pm_cost / self.repair_cost
        offset = self.pm_time - ratio * self.repair_time

        def slope(age: float) -> float:
            return lifetime.hazard(age) * (age + offset) - lifetime.cumulative_hazard(age) - ratio

        return lowest_dip(lifetime, slope, self._rates, lifetime.scale * 1e12)


@lru_cache(maxsize=2**12)
def _best_age(cycle: _Cycle, horizon: float) -> float | None:
    """An answer needs each interval several times, and thousands of them take seconds."""
    return cycle.best_age(horizon)
