"""The best of all policies for a very small machine, by dynamic programming on a grid of ages."""

import math
from dataclasses import dataclass
from itertools import compress, product

import numpy as np
from numpy.typing import NDArray

from prodmaint import _checks
from prodmaint._errors import InvalidInputError
from prodmaint.timewindow._machine import Floats, Machine
from prodmaint.timewindow._problem import Problem

_MOST_COMPONENTS = 3
_MOST_STATES = 5_000_000
# The grid ends, and PM is forced, at this multiple of a component's own interval.
_OLDEST = 2.5


@dataclass(frozen=True, eq=False)
class GridOptimum:
    """The least expected cost on a grid, and the best decisions halfway through the horizon."""

    cost: float
    step: float
    """The spacing of the grid. The cost's error shrinks in proportion to it."""
    names: tuple[str, ...]
    choices: tuple[tuple[str, ...], ...]
    """Each set of components that could get PM."""
    decisions: dict[str | None, NDArray[np.intp]]
    """For a failure of each component, and under None for no failure: the best of ``choices`` by
    its position, in an array with one axis for each component's age in steps."""


def grid_optimum(problem: Problem, steps: int) -> GridOptimum:
    """Return the best policy that knows every age and the time left, for up to three components.

    The horizon is cut into ``steps`` equal steps. At the end of each, the policy learns of a
    failure within it, and gives PM to any components that it likes.
    """
    machine, steps = Machine(problem), _checks.whole("steps", steps, least=2)
    names = tuple(part.name for part in problem.components)
    if len(names) > _MOST_COMPONENTS:
        raise InvalidInputError("components", names, f"number at most {_MOST_COMPONENTS}")
    step = problem.horizon / steps
    chances = _failure_chances(machine, steps)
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
        running = np.full(shape, np.inf)
        running[younger] = quiet + extra
        if remaining == steps // 2:
            decisions = {
                None if j is None else names[j]: np.argmin(np.broadcast_arrays(*options(j)), axis=0)
                for j in causes
            }
    choices = tuple(tuple(compress(names, subset)) for subset in subsets)
    return GridOptimum(float(running.flat[0]), step, names, choices, decisions)


def _failure_chances(machine: Machine, steps: int) -> list[Floats]:
    """Return each component's expected failures in a step from each age, along its own axis."""
    parts, step = machine.problem.components, machine.problem.horizon / steps
    sizes = [math.ceil(min(steps, _OLDEST * age / step)) for age in machine.own_intervals]
    if (states := math.prod(sizes)) > _MOST_STATES:
        requirement = f"be smaller: it gives {states:,} states, and the limit is {_MOST_STATES:,}"
        raise InvalidInputError("steps", steps, requirement)
    chances = [
        np.diff(part.lifetime.cumulative_hazard(np.arange(size + 1.0) * step))
        for part, size in zip(parts, sizes, strict=True)
    ]
    if sum(chance.max() for chance in chances) > 1:
        raise InvalidInputError(
            "steps", steps, "be larger, so that a step holds at most one failure"
        )
    return list(np.meshgrid(*chances, indexing="ij", sparse=True))


def _stop_cost(machine: Machine, failed: int | None, maintained: tuple[bool, ...]) -> float:
    repaired = [] if failed is None else [failed]
    return machine.price(repaired, np.flatnonzero(maintained).tolist())[1]
