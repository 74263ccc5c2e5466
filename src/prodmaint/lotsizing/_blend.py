"""The best prices for some choices: the duals of the cheapest blend of paths that fits.

The simplex method finds that blend, and asks for paths as it needs them. There is a row for each
period's capacity, and one for each part, whose paths' weights add up to 1. It only steers: the
bound is that of the paths at its prices, which holds whatever the prices are.
"""

from typing import NamedTuple

import numpy as np

from prodmaint.lotsizing._calendar import Ints
from prodmaint.lotsizing._paths import OFF, ON, Paths, Steps, cheapest, kernel, trace
from prodmaint.lotsizing._problem import Floats

# The last rows of a node's numbers. Those before are the inverse of its basis, transposed.
WEIGHT, COST, DUAL = -3, -2, -1
# The further rows of its choices, by column of the basis. SETUPS has those that are paid for.
PART, STARTS, SETUPS = 2, 3, 4
# In place of a part: spare capacity or overtime, and a path that the choices have since ruled out.
SPARE, BARRED = -1, -2

# A plan costs about 1, and so does a period's capacity.
_NOISE, _OVERTIME, _MOST_ROUNDS = 1e-13, 1e4, 500


class Node(NamedTuple):
    numbers: Floats
    chosen: Ints


class Work(NamedTuple):
    paths: Paths
    room: Floats
    """Two rows to work in."""
    rounds: Ints
    """How often all parts have been searched."""


@kernel
def relax(steps: Steps, node: Node, work: Work, cutoff: float, penalty: float) -> float:
    """Raise a node's bound as far as it goes or to the cutoff, and leave the paths that give it.

    A path that is ruled out stays in the basis, at a penalty that grows until it has no weight.
    """
    numbers, chosen, paths = node.numbers, node.chosen, work.paths
    periods, parts = len(paths.price), len(paths.ahead)
    dual, load, bound = numbers[DUAL], work.room[0], -np.inf
    _penalise(node, penalty)
    for _ in range(_MOST_ROUNDS):
        _even_prices(node, work)
        worth = total = 0.0
        for t in range(periods):
            paths.price[t] = max(-dual[t], 0.0)
            worth += paths.price[t]
        for part in range(parts):
            total += cheapest(steps, paths, chosen, part)
        work.rounds[0] += 1
        bound = total * (1 - _NOISE) - worth * (1 + _NOISE)  # Rounding must not lift it.
        if bound >= cutoff:
            break
        moved = False
        for part in range(parts):
            cost, starts = trace(steps, paths, chosen, part, load)
            moved |= _enter(node, work, part, cost, starts)
        if not moved:
            penalty *= 8
            if penalty > 1e4 or not _penalise(node, penalty):
                break
    return bound


@kernel
def _penalise(node: Node, penalty: float) -> bool:
    """Add to the cost of the paths that are ruled out, and say whether any has weight."""
    numbers, chosen, used = node.numbers, node.chosen, False
    size = numbers.shape[1]
    for k in range(size):
        part, setups = chosen[PART, k], chosen[SETUPS, k]
        if part >= 0 and (setups & chosen[OFF, part] or ~setups & chosen[ON, part]):
            chosen[PART, k] = BARRED
        if chosen[PART, k] == BARRED:
            numbers[COST, k] += penalty
            used |= numbers[WEIGHT, k] > 1e-10
    for row in range(size):
        dual = 0.0
        for k in range(size):
            dual += numbers[row, k] * numbers[COST, k]
        numbers[DUAL, row] = dual
    return used


@kernel
def _even_prices(node: Node, work: Work) -> None:
    """Bring in spare capacity or overtime until each price lies between 0 and that of overtime."""
    dual, load, periods = node.numbers[DUAL], work.room[0], len(work.paths.price)
    for _ in range(3 * periods):
        worst = 0
        for t in range(periods):
            load[t] = 0.0
            worst = t if abs(dual[t] + _OVERTIME / 2) > abs(dual[worst] + _OVERTIME / 2) else worst
        load[worst] = 1.0 if dual[worst] > 0 else -1.0
        if not _enter(node, work, SPARE, _OVERTIME * (load[worst] < 0), 0):
            return


@kernel
def _enter(node: Node, work: Work, part: int, cost: float, starts: int) -> bool:
    """Pivot on the column whose load is in the first row of the room, if that gains."""
    numbers, load, way = node.numbers, work.room[0], work.room[1]
    periods, size = len(work.paths.price), numbers.shape[1]
    weight = numbers[WEIGHT]
    reduced = cost - (numbers[DUAL, periods + part] if part >= 0 else 0.0)
    for t in range(periods):
        reduced -= numbers[DUAL, t] * load[t]
    if not reduced < -_NOISE:
        return False
    for k in range(size):
        way[k] = numbers[periods + part, k] if part >= 0 else 0.0
    for t in range(periods):
        share = load[t]
        if share != 0:
            for k in range(size):
                way[k] += share * numbers[t, k]
    out, least = -1, np.inf
    for k in range(size):  # Among ties, the added speck favours the largest pivot.
        if way[k] > 1e-9 and weight[k] + 1e-12 < least * way[k]:
            out, least = k, (weight[k] + 1e-12) / way[k]
    if out < 0:
        return False
    weight[out] = max(weight[out], 0.0)
    for row in range(size + 1):  # The weights follow the inverse, and change as it does.
        if abs(numbers[row, out]) > 1e-15:
            entries = numbers[row]
            step = entries[out] / way[out]
            for k in range(size):
                entries[k] -= step * way[k]
            entries[out] = step
            if row < size:
                numbers[DUAL, row] += reduced * step
    numbers[COST, out], node.chosen[PART, out], node.chosen[STARTS, out] = cost, part, starts
    node.chosen[SETUPS, out] = starts | node.chosen[ON, max(part, 0)]
    return True
