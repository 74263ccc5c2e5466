"""The best of all policies for a very small machine, by dynamic programming on a grid of ages.

Derived in notebooks/zhou2015/beyond, "The best of all policies".
"""

import math
from dataclasses import dataclass
from itertools import compress, product

import numpy as np
from numpy.typing import NDArray

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint._engine.proof import PRECISION, warn
from prodmaint.timewindow._machine import Floats, Machine
from prodmaint.timewindow._problem import Problem

_MOST_COMPONENTS = 3
_MOST_STATES = 5_000_000
# The first grid ends, and PM is forced, at this multiple of a component's own interval.
_OLDEST = 2.5


@dataclass(frozen=True, eq=False)
class GridOptimum:
    """The least expected cost on a grid, and the best decisions halfway through the horizon."""

    cost: float
    """Over the whole horizon, from a new machine."""
    step: float
    """The spacing of the grid. The cost's error shrinks in proportion to it."""
    names: tuple[str, ...]
    """The components, in the order of the axes of ``decisions``."""
    choices: tuple[tuple[str, ...], ...]
    """Each set of components that could get PM."""
    decisions: dict[str | None, NDArray[np.intp]]
    """For a failure of each component, and under None for no failure: the best of ``choices`` by
    its position, in an array with one axis for each component's age in steps."""


def grid_optimum(problem: Problem, steps: int) -> GridOptimum:
    """Return the best policy that knows every age and the time left, for up to three new parts.

    The horizon is cut into ``steps`` equal steps. At the end of each, the policy learns of a
    failure within it, and gives PM to any components that it likes.

    The grid ends at an age where PM is forced. It is widened until a second recursion, in which
    components stop ageing there instead, gives the same cost. If it cannot be, a warning says how
    much that may matter.
    """
    machine, steps = Machine(problem), checks.whole("steps", steps, least=2)
    checks.one_of("tail", problem.tail, ["paper"])
    names = tuple(part.name for part in problem.components)
    if len(names) > _MOST_COMPONENTS:
        raise InvalidInputError("components", names, f"number at most {_MOST_COMPONENTS}")
    for part in problem.components:
        if part.age:
            raise InvalidInputError("age", part.age, "be 0 on a grid", f"component {part.name!r}")
    oldest, chances = _OLDEST, _failure_chances(machine, steps, _OLDEST)
    while True:
        best = _recursion(machine, steps, chances, forced=True)
        if all(chance.size == steps for chance in chances):
            return best
        least = _recursion(machine, steps, _levelled(machine, steps, chances), forced=False).cost
        if best.cost - least <= PRECISION * best.cost:
            return best
        try:
            chances = _failure_chances(machine, steps, oldest := 1.5 * oldest)
        except InvalidInputError:
            warn(f"This grid forces PM on old components. Without that, {least:.7g} may be had.")
            return best


def extrapolated_optimum(problem: Problem, steps: int) -> float:
    """Return the least cost on an endlessly fine grid, from ``steps`` and twice as many (Eq. O)."""
    coarse, fine = (grid_optimum(problem, each).cost for each in (steps, 2 * steps))
    return 2 * fine - coarse


def _recursion(machine: Machine, steps: int, chances: list[Floats], forced: bool) -> GridOptimum:
    """Work back from the horizon. At the grid's end PM is forced, or else the age stands still."""
    names = tuple(part.name for part in machine.problem.components)
    step = machine.problem.horizon / steps
    shape = tuple(chance.size + 1 for chance in chances)
    subsets = list(product((False, True), repeat=len(names)))
    resets = [tuple(slice(0, 1) if pm else slice(None) for pm in subset) for subset in subsets]
    causes = (None, *range(len(names)))
    prices = {cause: [_stop_cost(machine, cause, s) for s in subsets] for cause in causes}
    younger, older = (slice(None, -1),) * len(names), (slice(1, None),) * len(names)

    def options(cause: int | None) -> list[Floats]:
        return [price + running[reset] for price, reset in zip(prices[cause], resets, strict=True)]

    def least(cause: int | None) -> Floats:
        best, *others = options(cause)
        for option in others:
            np.minimum(best, option, out=best)
        return best[older]

    # The cost to go from each state of ages, when the machine has just been started again.
    running = np.zeros(shape)
    for remaining in range(1, steps + 1):
        quiet = least(None)
        extra = sum(chance * (least(j) - quiet) for j, chance in enumerate(chances))
        if forced:
            running = np.full(shape, np.inf)
            running[younger] = quiet + extra
        else:
            running = np.pad(quiet + extra, (0, 1), mode="edge")
        if remaining == steps // 2:
            decisions = {
                None if j is None else names[j]: np.argmin(np.broadcast_arrays(*options(j)), axis=0)
                for j in causes
            }
    choices = tuple(tuple(compress(names, subset)) for subset in subsets)
    return GridOptimum(float(running.flat[0]), step, names, choices, decisions)


def _failure_chances(machine: Machine, steps: int, oldest: float) -> list[Floats]:
    """Return each component's expected failures in a step from each age, along its own axis."""
    parts, step = machine.problem.components, machine.problem.horizon / steps
    sizes = [math.ceil(min(steps, oldest * age / step)) for age in machine.own_intervals]
    if (states := math.prod(sizes)) > _MOST_STATES:
        requirement = f"be smaller: it gives {states:,} states, and the limit is {_MOST_STATES:,}"
        raise InvalidInputError("steps", steps, requirement)
    chances = []
    for part, size in zip(parts, sizes, strict=True):
        hazards = part.lifetime.cumulative_hazard(np.arange(size + 1.0) * step)
        if math.isinf(hazards[-1]):
            requirement = f"last to the grid's oldest age, {size * step:g}"
            owner = f"component {part.name!r}"
            raise InvalidInputError("lifetime", part.lifetime, requirement, owner)
        chances.append(np.diff(hazards))
    if sum(chance.max() for chance in chances) > 1:
        raise InvalidInputError(
            "steps", steps, "be larger, so that a step holds at most one failure"
        )
    return list(np.meshgrid(*chances, indexing="ij", sparse=True))


def _levelled(machine: Machine, steps: int, chances: list[Floats]) -> list[Floats]:
    """Give the grid's last age the least chance of failure that any later age has."""
    ages = np.arange(steps + 1.0) * machine.problem.horizon / steps
    levelled = [chance.copy() for chance in chances]
    for part, chance in zip(machine.problem.components, levelled, strict=True):
        hazard = part.lifetime.cumulative_hazard(ages[chance.size - 1 :])
        chance.flat[-1] = np.diff(hazard[np.isfinite(hazard)]).min()
    return levelled


def _stop_cost(machine: Machine, failed: int | None, maintained: tuple[bool, ...]) -> float:
    repaired = [] if failed is None else [failed]
    return machine.price(repaired, np.flatnonzero(maintained).tolist())[1]
