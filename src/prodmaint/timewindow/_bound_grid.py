"""A machine on a grid of times, with everything rounded in favour of a lower bound.

Derived in notebooks/zhou2015/bound, "A grid that keeps the proof".
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prodmaint import InvalidInputError
from prodmaint.timewindow._machine import Floats, Machine
from prodmaint.timewindow._problem import Component, Problem

# The edges of the bands of marks, as shares of the ceiling. Most failures have low marks.
_EDGES = np.linspace(0, 1, 7) ** 1.5
BANDS = len(_EDGES) - 1
# Any ceiling is valid. Ours is the highest hazard up to this multiple of a component's interval.
_OLDEST = 1.25
# A falling hazard may start at infinity, so it is taken at this share of that age.
_YOUNGEST = 0.02
# Per step, so that a run holds few enough chances.
_HIGHEST_CEILING = 2.0


class Assembly(NamedTuple):
    """Components that share disassembly with each other, and with no others.

    Hazards and marks are per step. A table by age has a row for each number of steps since a PM,
    and then one for each number of steps since the start, for a component that has had none.
    """

    needs: NDArray[np.bool_]
    """Whether work on the component of a row takes off that of a column."""
    removal: Floats
    """The cost of taking each component off (d_k)."""
    pm: Floats
    """The cost of each one's PM, without what it can share (b_j)."""
    wear: Floats
    """By component and age: at most the expected cost of its failures in the next step."""
    reach: Floats
    """By component and age: at least the highest mark that makes it fail, up to the ceiling."""
    widths: Floats
    """By component and band: the chances of failure to expect in a step."""
    supply: Floats
    """By component, age and band: how many of those are within its reach."""


def on_grid(machine: Machine, members: NDArray[np.intp], steps: int) -> Assembly:
    problem = machine.problem
    times = np.linspace(0, problem.horizon, steps + 1)
    needs = np.ascontiguousarray(problem._graph.needs[np.ix_(members, members)])
    removal = shared_removal(problem)[members]
    pms, ceilings, tables = [], [], []
    for j, access in zip(members, needs @ removal, strict=True):
        part = problem.components[j]
        unshared = 0.0 if problem.shared_disassembly else problem._access[j]
        repair, pm = problem._costs_alone(part, unshared)
        oldest = min(_OLDEST * machine.own_intervals[j], part.age + problem.horizon)
        riskiest = min(part.lifetime.hazard_peak or _YOUNGEST * oldest, oldest)
        ceiling = min(times[1] * part.lifetime.hazard(riskiest), _HIGHEST_CEILING)
        cycles = [_by_age(part, start + times, repair, access, ceiling) for start in (0, part.age)]
        pms.append(pm)
        ceilings.append(ceiling)
        tables.append(np.hstack(cycles))
    wear, reach = np.stack(tables, axis=1)
    edges = np.outer(ceilings, _EDGES)
    widths = np.diff(edges)
    supply = np.clip(reach[:, :, None] - edges[:, None, :-1], 0, widths[:, None, :])
    return Assembly(needs, removal, np.array(pms, dtype=float), wear, reach, widths, supply)


def shared_removal(problem: Problem) -> Floats:
    """Return the cost of taking each component off, as far as a stop pays it only once."""
    if not problem.shared_disassembly:
        return np.zeros(len(problem.components))
    return (problem.disassembly_cost + problem.downtime_cost) * problem._removal


def _by_age(part: Component, ages: Floats, repair: float, access: float, ceiling: float) -> Floats:
    """Return the wear and the reach of a cycle. A failure above the ceiling pays for no access."""
    life, step = part.lifetime, ages[1] - ages[0]
    expected = life.cumulative_hazard(ages)
    if not math.isfinite((repair + access) * float(expected[-1])):
        requirement = f"expect a finite number of failures by the age of {ages[-1]:g}"
        raise InvalidInputError("lifetime", life, requirement, f"component {part.name!r}")
    failures, at_ends = np.diff(expected), step * life.hazard(ages)
    lowest = np.minimum(at_ends[:-1], at_ends[1:])
    highest = step * life.hazard(np.clip(life.hazard_peak, ages[:-1], ages[1:]))

    # A step is first charged at its lowest hazard, and the rest of its cost one step later.
    at_once = repair * lowest + access * np.minimum(lowest, ceiling)
    in_all = repair * failures + access * np.maximum(failures - np.maximum(highest - ceiling, 0), 0)
    wear = at_once + np.append(0, np.maximum(in_all - at_once, 0)[:-1])

    # The true age is within a step of the grid's, unless a PM has just made the component new.
    new = step * life.hazard(min(life.hazard_peak, step))
    reach = np.maximum(highest, np.append(0, highest[:-1])).clip(min=new)
    return np.array([wear, np.minimum(reach, ceiling)])
