"""The compiled branch and price: depth first, on the set-ups and PMs that a blend leaves split."""

from typing import NamedTuple

import numpy as np

from prodmaint.lotsizing._blend import PART, SETUPS, WEIGHT, Node, Work, relax
from prodmaint.lotsizing._calendar import Ints
from prodmaint.lotsizing._paths import OFF, ON, Steps, kernel, rule_out
from prodmaint.lotsizing._problem import Floats

# The places above a node that are used to split it.
HEADROOM = 4
# Beyond the choices that have never been tried, this many of the most promising are.
_TRIALS = 2


class Stack(NamedTuple):
    """The open nodes, and what has been learnt of each choice."""

    numbers: Floats
    chosen: Ints
    gains: Floats
    """By part and period: the sums of what ON and OFF have added to a bound, and their count."""
    level: Floats
    """By part and period: the weight of the paths with a set-up or PM, in the latest node."""


@kernel
def descend(
    steps: Steps, stack: Stack, work: Work, top: int, cutoff: float, until: int
) -> tuple[int, bool]:
    """Close nodes up to a count of rounds. Return the top one, and whether it cannot be split."""
    full = len(stack.numbers) - HEADROOM
    while 0 <= top < full and work.rounds[0] < until:
        node = _at(stack, top)
        bound = relax(steps, node, work, cutoff, 1e-2)
        if bound >= cutoff:
            top -= 1
            continue
        for item in range(len(steps.idle)):
            rule_out(steps, work.paths, node.chosen, item, cutoff - bound, work.room)
        children = _split(steps, stack, work, top, bound, cutoff)
        if children < 0:
            return top, True
        top += children - 1
    return top, top >= full


@kernel
def _split(steps: Steps, stack: Stack, work: Work, top: int, bound: float, cutoff: float) -> int:
    """Replace a node by its open children and count them, or return -1 if nothing is split."""
    _weigh(_at(stack, top), stack.level)
    gap, best, trials = cutoff - bound, -1.0, 0
    rise_on = rise_off = 0.0
    while max(rise_on, rise_off) < gap:
        part, t = _most_promising(stack, gap)
        if part < 0 or (trials >= _TRIALS and stack.gains[part, t, 2]):
            break
        gains, level = stack.gains[part, t], stack.level[part, t]
        trials, stack.level[part, t], on, off = trials + 1, 0.0, 0.0, 0.0
        for side in (ON, OFF):
            _copy(stack, top, top + 3 + side)
            stack.chosen[top + 3 + side, side, part] |= 1 << t
            raised = relax(steps, _at(stack, top + 3 + side), work, cutoff, 4 * gap + 1e-6)
            # Only the bound itself may close a child, and not the rounding of a difference.
            on, off = off, gap if raised >= cutoff else min(max(raised - bound, 0.0), 0.999 * gap)
            gains[side] += off / (level if side == OFF else 1 - level)
        gains[2] += 1
        score = np.inf if max(on, off) >= gap else _score(on, off, gap)
        if score > best:
            best, rise_on, rise_off = score, on, off
            _copy(stack, top + 3 + ON, top + 1 + ON)
            _copy(stack, top + 3 + OFF, top + 1 + OFF)
    if best < 0:
        return -1
    children = (rise_on < gap) + (rise_off < gap)
    cheaper = ON if rise_on < rise_off else OFF
    if children == 2:  # The cheaper goes on top, by way of a free place.
        _copy(stack, top + 1 + cheaper, top + 3)
        _copy(stack, top + 2 - cheaper, top)
        _copy(stack, top + 3, top + 1)
    elif children:
        _copy(stack, top + 1 + cheaper, top)
    return children


@kernel
def _weigh(node: Node, level: Floats) -> None:
    """Add up the paths of a node, for the choices that are still open."""
    parts, periods = level.shape
    for part in range(parts):
        for t in range(periods):
            level[part, t] = 0.0
    for k in range(node.numbers.shape[1]):
        part = node.chosen[PART, k]
        if part >= 0:
            unsettled = node.chosen[SETUPS, k] & ~(node.chosen[ON, part] | node.chosen[OFF, part])
            for t in range(periods):
                level[part, t] += node.numbers[WEIGHT, k] * (unsettled >> t & 1)


@kernel
def _most_promising(stack: Stack, gap: float) -> tuple[int, int]:
    best, found = -1.0, (-1, -1)
    for part in range(len(stack.level)):
        for t in range(stack.level.shape[1]):
            level, gains = stack.level[part, t], stack.gains[part, t]
            if 1e-9 < level < 1 - 1e-9:
                if not gains[2]:
                    return part, t
                score = _score(
                    gains[ON] / gains[2] * (1 - level), gains[OFF] / gains[2] * level, gap
                )
                if score > best:
                    best, found = score, (part, t)
    return found


@kernel
def _score(one: float, other: float, gap: float) -> float:
    return (one + 1e-3 * gap) * (other + 1e-3 * gap)


@kernel
def _at(stack: Stack, place: int) -> Node:
    return Node(stack.numbers[place], stack.chosen[place])


@kernel
def _copy(stack: Stack, source: int, target: int) -> None:
    size = stack.numbers.shape[2]
    for row in range(stack.numbers.shape[1]):
        old, new = stack.numbers[source, row], stack.numbers[target, row]
        for k in range(size):
            new[k] = old[k]
    for row in range(stack.chosen.shape[1]):
        for k in range(size):
            stack.chosen[target, row, k] = stack.chosen[source, row, k]
