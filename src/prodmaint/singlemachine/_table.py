"""Any lifetime, in a form that compiled code can read."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prodmaint.lifetimes import HALVINGS, Lifetime, integral

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_LEAST_CELLS, _CELLS_PER_JOB = 2**15, 64
# Past this cumulative hazard the chance of survival is lost in the rounding of 1.
LAST_HAZARD = 37


class Table(NamedTuple):
    """Survival R and limited mean M, as one cubic for each cell of ages.

    Whole durations end on the cells' edges, where the values are the lifetime's own. Between the
    edges, the error is of the fourth order in the cell's width.
    """

    step: float
    """The width of a cell. Compiled code measures all times in this unit."""
    cubics: Floats
    """Coefficients by cell, function (R or M) and power. The last cell holds for all later ages.
    Where the tail is charged, that is a third function."""


@dataclass(frozen=True)
class Remaining:
    """What is left of a lifetime, given that the machine has lived to an age."""

    lifetime: Lifetime
    age: float

    def cumulative_hazard(self, times: Floats) -> Floats:
        so_far = self.lifetime.cumulative_hazard(self.age)
        return np.maximum(self.lifetime.cumulative_hazard(self.age + times) - so_far, 0)

    def hazard(self, times: Floats) -> Floats:
        return self.lifetime.hazard(self.age + times)

    def survival(self, times: Floats) -> Floats:
        return np.exp(-self.cumulative_hazard(times))

    def limited_mean(self, times: Floats) -> Floats:
        """Integrate the survival. A difference of limited means would be lost on an old machine."""
        return integral(self.survival, times)


def last_age(lifetime: Lifetime | Remaining, work: float, hazard: float) -> float:
    """Return an age just past a cumulative hazard, or the whole work if that is less."""
    ages = work * HALVINGS
    return float(ages[np.searchsorted(lifetime.cumulative_hazard(ages[:-1]), hazard)])


def tabulate(lifetime: Lifetime, durations: Floats) -> Table:
    """Tabulate the ages that a machine can reach on these jobs."""
    reach = last_age(lifetime, float(durations.sum()), LAST_HAZARD)
    cells = max(_LEAST_CELLS, _CELLS_PER_JOB * len(durations))
    if reach <= cells and not (durations % 1).any():
        step = 1.0
    else:
        step = 2.0 ** math.ceil(math.log2(reach / cells))  # Dividing by it rounds nothing.
    return Table(step, tabulate_in(lifetime, step, float(durations.sum())))


def tabulate_in(lifetime: Lifetime | Remaining, step: float, work: float) -> Floats:
    """Return the cubics for cells of a given width."""
    reach = last_age(lifetime, work, LAST_HAZARD)
    ages: Floats = step * np.arange(math.ceil(reach / step) + 2.0)
    survival = lifetime.survival(ages)
    # The density can be infinite at age 0 and where a life ends. There, the slope is the chord's.
    hazard = np.where(survival[1:] > 0, lifetime.hazard(ages[1:]), 0)
    chords = -np.diff(survival) / step
    density = np.append(chords[0], np.where(np.isfinite(hazard), hazard * survival[1:], chords))
    values = np.stack([survival, lifetime.limited_mean(ages) / step], axis=1)
    slopes = np.stack([-density * step, survival], axis=1)
    rise, left, right = np.diff(values, axis=0), slopes[:-1], slopes[1:]
    hermite = [values[:-1], left, 3 * rise - 2 * left - right, left + right - 2 * rise]
    return np.stack(hermite, axis=2)


def with_charge(cubics: Floats, amounts: Floats) -> Floats:
    """Add the tail to a table, as straight lines between its ``amounts`` at the cells' edges."""
    lines = np.zeros((len(cubics), 1, 4))
    lines[:, 0, 0], lines[:, 0, 1] = amounts[:-1], np.diff(amounts)
    return np.concatenate([cubics, lines], axis=1)
