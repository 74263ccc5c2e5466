"""The compiled branch and price, in one file since its kernels call each other.

**Branching** goes depth first, on the set-ups and PMs that a blend leaves split.

**A blend** is the cheapest mix of paths that fits. The simplex method finds it, and asks for paths
as it needs them. There is a row for each period's capacity, and one for each part, whose paths'
weights add up to 1. It only steers: the bound is that of the paths at its prices, which holds
whatever the prices are.

**A path** steps from one lot, or PM, to the next. The items and the calendar are the *parts* of a
plan, with the calendar last. A set of periods is the bits of an integer. No term of a path is
negative, so its sum loses nothing to cancellation.
"""

from typing import NamedTuple

import numpy as np

from prodmaint._engine.jit import compiled
from prodmaint.lotsizing._calendar import Ints
from prodmaint.lotsizing._problem import Floats

# Nothing here allocates, and counting references to each view would take longer than the work.
_kernel = compiled(nogil=True, _nrt=False)

# The rows of a table of choices: the periods that must have a set-up or PM, and that must not.
ON, OFF = range(2)

# The last rows of a node's numbers. Those before are the inverse of its basis, transposed.
WEIGHT, COST, DUAL = -3, -2, -1
# The further rows of a node's choices, by column of the basis. SETUPS has those that are paid for.
PART, STARTS, SETUPS = 2, 3, 4
# In place of a part: spare capacity or overtime, and a path that the choices have since ruled out.
SPARE, BARRED = -1, -2

# A plan costs about 1, and so does a period's capacity.
_NOISE, _OVERTIME, _MOST_ROUNDS = 1e-13, 1e4, 500

# The places above a node that are used to split it.
HEADROOM = 4
# Beyond the choices that have never been tried, this many of the most promising are.
_TRIALS = 2


class Steps(NamedTuple):
    """Loads are shares of a period's nominal capacity."""

    cost: Floats
    """By item, the period of a lot, and the period before which it runs out."""
    load: Floats
    setup_cost: Floats
    setup_load: Floats
    idle: Ints
    """By item, the periods without demand."""
    upkeep: Floats
    """By period, and the period (from 1) of the last PM, or 0 before the first."""
    lost: Floats
    """The same, for the capacity that is not there for production."""


class Paths(NamedTuple):
    """The last search for each part, by the period before which a path ends."""

    price: Floats
    ahead: Floats
    came: Ints
    """The period in which the last step starts; -1 for one with no lot or PM."""


class Node(NamedTuple):
    numbers: Floats
    chosen: Ints


class Work(NamedTuple):
    paths: Paths
    room: Floats
    """Two rows to work in."""
    rounds: Ints
    """How often all parts have been searched."""


class Stack(NamedTuple):
    """The open nodes, and what has been learnt of each choice."""

    numbers: Floats
    chosen: Ints
    gains: Floats
    """By part and period: the sums of what ON and OFF have added to a bound, and their count."""
    level: Floats
    """By part and period: the weight of the paths with a set-up or PM, in the latest node."""


@_kernel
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
            _rule_out(steps, work.paths, node.chosen, item, cutoff - bound, work.room)
        children = _split(steps, stack, work, top, bound, cutoff)
        if children < 0:
            return top, True
        top += children - 1
    return top, top >= full


@_kernel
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


@_kernel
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


@_kernel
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


@_kernel
def _score(one: float, other: float, gap: float) -> float:
    return (one + 1e-3 * gap) * (other + 1e-3 * gap)


@_kernel
def _at(stack: Stack, place: int) -> Node:
    return Node(stack.numbers[place], stack.chosen[place])


@_kernel
def _copy(stack: Stack, source: int, target: int) -> None:
    size = stack.numbers.shape[2]
    for row in range(stack.numbers.shape[1]):
        old, new = stack.numbers[source, row], stack.numbers[target, row]
        for k in range(size):
            new[k] = old[k]
    for row in range(stack.chosen.shape[1]):
        for k in range(size):
            stack.chosen[target, row, k] = stack.chosen[source, row, k]


@_kernel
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
            total += _cheapest(steps, paths, chosen, part)
        work.rounds[0] += 1
        bound = total * (1 - _NOISE) - worth * (1 + _NOISE)  # Rounding must not lift it.
        if bound >= cutoff:
            break
        moved = False
        for part in range(parts):
            cost, starts = _trace(steps, paths, chosen, part, load)
            moved |= _enter(node, work, part, cost, starts)
        if not moved:
            penalty *= 8
            if penalty > 1e4 or not _penalise(node, penalty):
                break
    return bound


@_kernel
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


@_kernel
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


@_kernel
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


@_kernel
def _cheapest(steps: Steps, paths: Paths, chosen: Ints, part: int) -> float:
    """Find a part's cheapest path, and return its cost with the price of its load."""
    ahead, came, periods = paths.ahead[part], paths.came[part], len(paths.price)
    on, off = chosen[ON, part], chosen[OFF, part]
    for t in range(periods + 1):
        ahead[t] = np.inf if t else 0.0
    if part == len(steps.idle):
        for last in range(periods + 1):
            if last and off >> (last - 1) & 1:
                continue
            total = ahead[max(last - 1, 0)]
            for t in range(max(last - 1, 0), periods):
                if t >= last and on >> t & 1:
                    break
                total += steps.upkeep[t, last] + paths.price[t] * steps.lost[t, last]
                if total < ahead[t + 1]:
                    ahead[t + 1], came[t + 1] = total, last - 1
        return float(ahead[periods])
    paid = 0.0
    for s in range(periods):
        setup = _setup(steps, paths, part, s)
        if on >> s & 1:  # It is paid for even if no lot uses it.
            paid, setup = paid + setup, 0.0
        if steps.idle[part] >> s & 1 and ahead[s] <= ahead[s + 1]:
            ahead[s + 1], came[s + 1] = ahead[s], -1
        if not off >> s & 1:
            cost, load = steps.cost[part, s], steps.load[part, s]
            base, price = ahead[s] + setup, paths.price[s]
            for t in range(s + 1, periods + 1):
                total = base + cost[t] + price * load[t]
                if total < ahead[t]:
                    ahead[t], came[t] = total, s
    return float(ahead[periods] + paid)


@_kernel
def _trace(steps: Steps, paths: Paths, chosen: Ints, part: int, load: Floats) -> tuple[float, int]:
    """Fill in the load of a part's cheapest path. Return its cost, and where its steps start."""
    periods, item = len(paths.price), part < len(steps.idle)
    cost, starts, end = 0.0, 0, periods
    for t in range(periods):
        load[t] = 0.0
    while end:
        s = paths.came[part, end]
        starts |= 1 << s if s >= 0 else 0
        if not item:
            for t in range(max(s, 0), end):
                cost, load[t] = cost + steps.upkeep[t, s + 1], steps.lost[t, s + 1]
        elif s >= 0:
            cost, load[s] = cost + steps.cost[part, s, end], steps.load[part, s, end]
        end = s if s >= 0 else (end - 1) * item
    for t in range(periods * item):
        if (starts | chosen[ON, part]) >> t & 1:
            cost += steps.setup_cost[part, t]
            load[t] += steps.setup_load[part, t]
    return cost, starts


@_kernel
def _rule_out(
    steps: Steps, paths: Paths, chosen: Ints, item: int, gap: float, room: Floats
) -> None:
    """Settle each set-up whose other choice would add ``gap`` or more to the item's path."""
    ahead, periods = paths.ahead[item], len(paths.price)
    behind, without = room[0], room[1]
    on, off, too_dear = chosen[ON, item], chosen[OFF, item], ahead[periods] + gap
    behind[periods], without[periods] = 0.0, np.inf
    for s in range(periods - 1, -1, -1):
        behind[s] = behind[s + 1] if steps.idle[item] >> s & 1 else np.inf
        without[s] = ahead[s] + behind[s]
        if off >> s & 1:
            continue
        setup, least = 0.0 if on >> s & 1 else _setup(steps, paths, item, s), np.inf
        for t in range(periods, s, -1):  # So far, the least is that of the lots that outlast t.
            without[t] = min(without[t], ahead[s] + least)
            lot = steps.cost[item, s, t] + paths.price[s] * steps.load[item, s, t]
            least = min(least, setup + lot + behind[t])
        behind[s] = min(behind[s], least)
        # A path may also pay for the set-up and make nothing there.
        if ahead[s] + least >= too_dear and setup >= gap:
            chosen[OFF, item] |= 1 << s
    for t in range(periods):
        if without[t] >= too_dear and not chosen[OFF, item] >> t & 1:
            chosen[ON, item] |= 1 << t


@_kernel
def _setup(steps: Steps, paths: Paths, item: int, t: int) -> float:
    return float(steps.setup_cost[item, t] + paths.price[t] * steps.setup_load[item, t])
