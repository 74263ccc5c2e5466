"""A component on its own: its cycle's cost, what moving its PM saves, and its group."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.lifetimes import has_closed_form
from prodmaint.opportunistic._problem import SAME_TIME, Component, Floats, Ints, Plant, Tail

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(40)


class Saving(NamedTuple):
    """What a component saves by a PM at another age than its interval, downtime aside."""

    repairs: float
    """C^M (Eq. 5): positive for an earlier PM."""
    penalty: float
    """C^P (Eq. 6): positive for an earlier PM."""

    @property
    def net(self) -> float:
        """C^M - C^P (Eq. 3 without its downtime term)."""
        return self.repairs - self.penalty


def saving(plant: Plant, component: Component, age: float) -> Saving:
    """Return what a PM at that age saves, against one at the component's own interval."""
    if component.name not in plant.intervals or not plant.intervals[component.name].pays:
        requirement = "be one of the plant's components for which PM pays"
        raise InvalidInputError("component", component.name, requirement)
    ages = np.array([checks.non_negative("age", age)])
    return Saving(*Fleet(plant, [component]).savings(np.arange(1), ages)[:, 0].tolist())


class Fleet:
    """Components side by side, for arrays with a column for each."""

    def __init__(self, plant: Plant, components: Sequence[Component]) -> None:
        self._plant, self._components = plant, components
        self.intervals = np.array([plant.intervals[c.name].age for c in components])
        self._weibull = np.array([has_closed_form(c.lifetime) for c in components])
        self._terms = np.array(
            [
                (c.pm_cost_rate, c.repair_cost, c.lifetime.shape, c.lifetime.scale)
                for c in components
            ]
        ).T

    def cycle_costs(self, columns: Ints | slice, ages: Floats) -> Floats:
        """Return :func:`cycle_cost` for those components. One column of ages serves them all."""
        chosen = np.arange(len(self._components))[columns]
        if self._weibull[chosen].all():  # A call for each component would take most of the time.
            rate, repair, shape, scale = self._terms[:, chosen]
            return np.asarray(rate * self._plant.pm_duration + repair * (ages / scale) ** shape)
        each = zip(chosen, np.broadcast_to(ages, (len(ages), len(chosen))).T, strict=True)
        return np.column_stack([cycle_cost(self._plant, self._components[j], t) for j, t in each])

    def savings(self, columns: Ints, ages: Floats) -> Floats:
        """Return the repairs saved (Eq. 5) and the penalty (Eq. 6), as two rows.

        There is a column for each of those components, at its own age.
        """
        duration, ends = self._plant.pm_duration, np.array([ages, self.intervals[columns]])
        # With u = ln(t + tau), the integral of Eq. 7's rate is that of the cycle's cost, which is
        # smooth enough for a fixed Gauss rule. The floor serves a PM that takes no time.
        longer = ends.max(axis=0)
        start, end = np.log(np.maximum(ends + duration, 1e-12 * np.where(longer, longer, 1)))
        nodes = np.maximum(np.exp(start + np.outer((_NODES + 1) / 2, end - start)) - duration, 0)
        costs = self._plant.stop_cost + self.cycle_costs(columns, np.vstack([nodes, ends]))
        penalties = (end - start) / 2 * (_WEIGHTS @ costs[:-2])
        return np.array([costs[-1] - costs[-2], penalties])


def groups(plant: Plant, names: Iterable[str], epsilon: float) -> tuple[tuple[str, ...], ...]:
    """Group components whose intervals are within ``epsilon`` of their group's shortest (Eq. 11).

    With an epsilon of 0, each component is a group of its own, even where intervals are equal.
    """
    checks.non_negative("epsilon", epsilon)
    ordered = sorted(names, key=lambda name: plant.intervals[name].age)
    firsts = group_starts([plant.intervals[name].age for name in ordered], epsilon)
    return tuple(tuple(ordered[a:b]) for a, b in pairwise([*firsts, len(ordered)]))


def group_starts(intervals: Iterable[float], epsilon: float) -> list[int]:
    """Return where each group begins among intervals in rising order."""
    starts, limit = [], -np.inf
    for place, interval in enumerate(intervals):
        if not epsilon or interval > limit:
            starts.append(place)
            limit = interval * (1 + epsilon) * (1 + SAME_TIME)
    return starts


def cycle_cost(plant: Plant, component: Component, ages: Floats) -> Floats:
    """Return the cost of cycles that end in a PM at the given ages, without the stop."""
    repairs = component.repair_cost * component.lifetime.cumulative_hazard(ages)
    return component.pm_cost_rate * plant.pm_duration + repairs


def tail_cost(plant: Plant, component: Component, ages: Floats, tail: Tail) -> Floats:
    """Return the charge for last cycles that the horizon cuts off at the given ages.

    For ``ongoing`` it is the one at the far end of the outlook.
    """
    intervals = plant._shared if tail == "ongoing" else plant.intervals
    interval, hazard = intervals[component.name], component.lifetime.cumulative_hazard
    if not interval.pays:  # No PM is to come, so the repairs are all that there is to charge.
        return component.repair_cost * hazard(ages)
    if tail == "paper":
        return interval.cost_rate * ages
    overdue = hazard(np.maximum(ages, interval.age)) - hazard(interval.age)
    return interval.cost_rate * np.minimum(ages, interval.age) + component.repair_cost * overdue
