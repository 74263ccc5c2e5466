"""Branch and price: branch and bound, with each node's linear program solved by column generation.

The Dantzig-Wolfe decomposition has a *subproblem* for each item and, last, one for the calendar. A
*column* is one solution of a subproblem: a path from each lot, or PM, to the next. The *master*
problem takes the cheapest convex combination of columns that fits. It has a capacity row for each
period, and then a convexity row for each subproblem.

The master only proposes prices. A node's bound is the Lagrangian bound at those prices, which holds
whatever they are. No term of a path is negative, so its sum loses nothing to cancellation.

A set of periods is the bits of an integer. The kernels call each other, so they share one file: the
tree first, then the master, then the pricing. Derived in notebooks/aghezzaf2007/beyond, "Branch and
price".
"""

from typing import NamedTuple

import numpy as np

from prodmaint._engine.jit import compiled
from prodmaint.lotsizing._calendar import Ints
from prodmaint.lotsizing._problem import Floats

# Nothing here allocates, and counting references to each view would take longer than the work.
_kernel = compiled(nogil=True, _nrt=False)

# The two sides of a branch: a period must have the set-up or PM, or must not.
ON, OFF = range(2)
# The owner of a column that belongs to no subproblem: a slack variable, for spare capacity or
# overtime; and an artificial one, such as a path that branching has since ruled out.
SLACK, ARTIFICIAL = -1, -2

# A plan costs about 1, and so does a period's capacity.
_NOISE, _OVERTIME_COST, _MOST_ROUNDS = 1e-13, 1e4, 500
# An artificial column's cost rises by a penalty, which grows until the column has no weight.
PENALTY, _PENALTY_GROWTH, _MOST_PENALTY = 1e-2, 8, 1e4
# In strong branching the first penalty is this multiple of the gap instead.
_TRIAL_PENALTY = 4
# Strong branching tries every candidate that has no pseudocost yet, and at least this many.
_TRIALS = 2


class Arcs(NamedTuple):
    """The steps of the paths. Loads are shares of a period's nominal capacity."""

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


class Node(NamedTuple):
    """A node's branching decisions, and the basis of its master.

    A stack of nodes is a ``Node`` too, with one more axis in front.
    """

    fixed: Ints
    """By side and subproblem: the periods that are fixed ON, or OFF."""
    inverse: Floats
    """The inverse of the basis, by row of the master and basic column."""
    duals: Floats
    """By row of the master."""
    weights: Floats
    """By basic column, as are the fields that follow."""
    costs: Floats
    owners: Ints
    """Its subproblem."""
    starts: Ints
    """The periods in which its lots are made, or its PMs done."""
    setups: Ints
    """Those that it pays for, which include all that were fixed ON."""


class Paths(NamedTuple):
    """The last pricing: by subproblem, and the period before which a path ends."""

    prices: Floats
    """By period alone: the Lagrange multipliers of the capacity."""
    distance: Floats
    predecessor: Ints
    """The period in which the last step starts; -1 for one with no lot or PM."""


class Scratch(NamedTuple):
    load: Floats
    """The capacity rows of the column that is to enter the basis."""
    direction: Floats
    """That column in terms of the basis."""
    to_end: Floats
    """By period: the cost of an item's shortest path from there on."""
    without: Floats
    """By period: the cost of its shortest path that has no lot there."""
    rounds: Ints
    """One number: how often all subproblems have been priced."""


class Candidates(NamedTuple):
    """The set-ups and PMs to branch on, by subproblem and period."""

    values: Floats
    """In the master's solution at the latest node."""
    pseudocosts: Floats
    """And by side: the sum, over its trials, of the bound's rise for each unit of change."""
    trials: Ints


@_kernel
def depth_first(
    arcs: Arcs,
    stack: Node,
    trial: Node,
    children: Node,
    candidates: Candidates,
    paths: Paths,
    scratch: Scratch,
    top: int,
    cutoff: float,
    until: int,
) -> tuple[int, bool]:
    """Prune or branch the top node of the stack, again and again, up to a count of rounds.

    Return the new top, and whether it is a leaf: a node that is integral, or too deep to branch.
    ``trial`` and ``children`` are stacks of two, for the sides of a branch.
    """
    deepest = len(stack.fixed) - 1
    while 0 <= top < deepest and scratch.rounds[0] < until:
        node = _at(stack, top)
        bound = generate_columns(arcs, node, paths, scratch, cutoff, PENALTY)
        if bound >= cutoff:
            top -= 1
            continue
        gap = cutoff - bound
        for item in range(len(arcs.idle)):
            _fix_by_reduced_cost(arcs, paths, node.fixed, item, gap, scratch)
        rises = _strong_branch(
            arcs, node, trial, children, candidates, paths, scratch, bound, cutoff
        )
        if rises[ON] < 0:
            return top, True
        top -= 1
        # The child with the lower bound goes on top, and so is explored first.
        for side in (OFF, ON) if rises[ON] < rises[OFF] else (ON, OFF):
            if rises[side] < gap:
                top += 1
                _copy(_at(children, side), _at(stack, top))
    return top, top >= deepest


@_kernel
def _strong_branch(
    arcs: Arcs,
    node: Node,
    trial: Node,
    children: Node,
    candidates: Candidates,
    paths: Paths,
    scratch: Scratch,
    bound: float,
    cutoff: float,
) -> tuple[float, float]:
    """Solve both sides of a few candidates, and leave those of the best in ``children``.

    Pseudocosts choose which to try. Return by how much each side raises the bound, which is the
    whole gap for one that is pruned; or -1 if no set-up or PM is fractional.
    """
    _add_up_setups(node, candidates.values)
    gap, best_score, best_rises, tried = cutoff - bound, -1.0, (-1.0, -1.0), 0
    while max(best_rises) < gap:
        owner, t = _best_by_pseudocost(candidates, gap)
        if owner < 0 or (tried >= _TRIALS and candidates.trials[owner, t]):
            break
        value, rises = candidates.values[owner, t], (0.0, 0.0)
        candidates.values[owner, t] = 0.0  # So that it is not chosen again here.
        for side in (ON, OFF):
            child = _at(trial, side)
            _copy(node, child)
            child.fixed[side, owner] |= 1 << t
            penalty = _TRIAL_PENALTY * gap + 1e-6
            raised = generate_columns(arcs, child, paths, scratch, cutoff, penalty)
            # Only the bound itself may prune a child, and not the rounding of a difference.
            rise = gap if raised >= cutoff else min(max(raised - bound, 0.0), 0.999 * gap)
            candidates.pseudocosts[owner, t, side] += rise / (1 - value if side == ON else value)
            rises = (rise, rises[OFF]) if side == ON else (rises[ON], rise)
        candidates.trials[owner, t] += 1
        tried += 1
        score = np.inf if max(rises) >= gap else _product_score(rises[ON], rises[OFF], gap)
        if score > best_score:
            best_score, best_rises = score, rises
            for side in (ON, OFF):
                _copy(_at(trial, side), _at(children, side))
    return best_rises


@_kernel
def _add_up_setups(node: Node, values: Floats) -> None:
    """Give each set-up and PM that is not yet fixed its value in the master's solution."""
    subproblems, periods = values.shape
    for owner in range(subproblems):
        for t in range(periods):
            values[owner, t] = 0.0
    for k in range(len(node.weights)):
        owner = node.owners[k]
        if owner >= 0:
            free = node.setups[k] & ~(node.fixed[ON, owner] | node.fixed[OFF, owner])
            for t in range(periods):
                values[owner, t] += node.weights[k] * (free >> t & 1)


@_kernel
def _best_by_pseudocost(candidates: Candidates, gap: float) -> tuple[int, int]:
    """Return a fractional candidate that was never tried, or else the most promising, or -1."""
    values, pseudocosts, trials = candidates
    best, found = -1.0, (-1, -1)
    for owner in range(len(values)):
        for t in range(values.shape[1]):
            value = values[owner, t]
            if 1e-9 < value < 1 - 1e-9:
                if not trials[owner, t]:
                    return owner, t
                up = pseudocosts[owner, t, ON] / trials[owner, t] * (1 - value)
                down = pseudocosts[owner, t, OFF] / trials[owner, t] * value
                score = _product_score(up, down, gap)
                if score > best:
                    best, found = score, (owner, t)
    return found


@_kernel
def _product_score(up: float, down: float, gap: float) -> float:
    """A branch is good if it raises the bound on both sides. The offset ranks those with a 0."""
    return (up + 1e-3 * gap) * (down + 1e-3 * gap)


@_kernel
def _at(stack: Node, n: int) -> Node:
    fixed, inverse, duals, weights, costs, owners, starts, setups = stack
    return Node(
        fixed[n], inverse[n], duals[n], weights[n], costs[n], owners[n], starts[n], setups[n]
    )


@_kernel
def _copy(source: Node, target: Node) -> None:
    for side in (ON, OFF):
        for owner in range(source.fixed.shape[1]):
            target.fixed[side, owner] = source.fixed[side, owner]
    for row in range(len(source.inverse)):
        old, new = source.inverse[row], target.inverse[row]
        for k in range(len(old)):
            new[k] = old[k]
        target.duals[row] = source.duals[row]
    for k in range(len(source.weights)):
        target.weights[k], target.costs[k] = source.weights[k], source.costs[k]
        target.owners[k], target.starts[k] = source.owners[k], source.starts[k]
        target.setups[k] = source.setups[k]


# The master problem.


@_kernel
def generate_columns(
    arcs: Arcs, node: Node, paths: Paths, scratch: Scratch, cutoff: float, penalty: float
) -> float:
    """Column generation: return a node's bound, once it is optimal or has reached the cutoff.

    Each round prices every subproblem at the master's duals, and pivots on each new column whose
    reduced cost is negative. ``paths`` is left as it was for the bound.
    """
    periods, subproblems, bound = len(paths.prices), len(paths.distance), -np.inf
    _penalise_artificials(node, penalty)
    for _ in range(_MOST_ROUNDS):
        _enter_slacks(node, scratch)
        worth = total = 0.0
        for t in range(periods):
            paths.prices[t] = max(-node.duals[t], 0.0)
            worth += paths.prices[t]
        for item in range(subproblems - 1):
            total += _price_item(arcs, paths, node.fixed, item)
        total += _price_calendar(arcs, paths, node.fixed)
        scratch.rounds[0] += 1
        bound = total * (1 - _NOISE) - worth * (1 + _NOISE)  # Rounding must not lift it.
        if bound >= cutoff:
            break
        improved = False
        for owner in range(subproblems):
            cost, starts = _trace_column(arcs, paths, node.fixed, owner, scratch.load)
            improved |= _pivot(node, scratch, owner, cost, starts)
        if not improved:
            penalty *= _PENALTY_GROWTH
            if penalty > _MOST_PENALTY or not _penalise_artificials(node, penalty):
                break
    return bound


@_kernel
def _penalise_artificials(node: Node, penalty: float) -> bool:
    """Add to the cost of the columns that are ruled out, and say whether any has weight.

    They stay in the basis, so that a child starts from its parent's.
    """
    size, used = len(node.weights), False
    for k in range(size):
        owner, setups = node.owners[k], node.setups[k]
        if owner >= 0 and (setups & node.fixed[OFF, owner] or ~setups & node.fixed[ON, owner]):
            node.owners[k] = ARTIFICIAL
        if node.owners[k] == ARTIFICIAL:
            node.costs[k] += penalty
            if node.weights[k] > 1e-10:
                used = True
    for row in range(size):
        dual = 0.0
        for k in range(size):
            dual += node.inverse[row, k] * node.costs[k]
        node.duals[row] = dual
    return used


@_kernel
def _enter_slacks(node: Node, scratch: Scratch) -> None:
    """Bring in spare capacity or overtime until each price lies between 0 and that of overtime."""
    duals, load, middle = node.duals, scratch.load, _OVERTIME_COST / 2
    for _ in range(3 * len(load)):
        worst = 0
        for t in range(len(load)):
            load[t] = 0.0
            worst = t if abs(duals[t] + middle) > abs(duals[worst] + middle) else worst
        load[worst] = 1.0 if duals[worst] > 0 else -1.0
        if not _pivot(node, scratch, SLACK, _OVERTIME_COST if load[worst] < 0 else 0.0, 0):
            return


@_kernel
def _pivot(node: Node, scratch: Scratch, owner: int, cost: float, starts: int) -> bool:
    """One step of the revised simplex method, if the column's reduced cost is negative."""
    inverse, duals, weights = node.inverse, node.duals, node.weights
    load, direction = scratch.load, scratch.direction
    periods, size = len(load), len(weights)
    reduced_cost = cost - (duals[periods + owner] if owner >= 0 else 0.0)
    for t in range(periods):
        reduced_cost -= duals[t] * load[t]
    if not reduced_cost < -_NOISE:
        return False
    for k in range(size):
        direction[k] = inverse[periods + owner, k] if owner >= 0 else 0.0
    for t in range(periods):
        share = load[t]
        if share != 0:
            for k in range(size):
                direction[k] += share * inverse[t, k]

    # Ratio test. The small addition breaks ties towards the largest pivot, for stability.
    leaving, least = -1, np.inf
    for k in range(size):
        if direction[k] > 1e-9 and weights[k] + 1e-12 < least * direction[k]:
            leaving, least = k, (weights[k] + 1e-12) / direction[k]
    if leaving < 0:
        return False
    weights[leaving] = max(weights[leaving], 0.0)
    _eliminate(weights, direction, leaving)
    for row in range(size):
        duals[row] += reduced_cost * _eliminate(inverse[row], direction, leaving)
    node.costs[leaving], node.owners[leaving], node.starts[leaving] = cost, owner, starts
    node.setups[leaving] = starts | node.fixed[ON, max(owner, 0)]
    return True


@compiled(inline="always")
def _eliminate(entries: Floats, direction: Floats, leaving: int) -> float:
    """Rewrite a vector in terms of the new basis, and return its entry for the new column."""
    step = 0.0
    if abs(entries[leaving]) > 1e-15:
        step = entries[leaving] / direction[leaving]
        for k in range(len(entries)):
            entries[k] -= step * direction[k]
        entries[leaving] = step
    return step


# The pricing problems. The subgradient method solves them with nothing fixed, for up to 1,000
# periods, by differences of running totals. These read a table of all arcs, and never subtract.


@_kernel
def _price_item(arcs: Arcs, paths: Paths, fixed: Ints, item: int) -> float:
    """Wagner and Whitin's recursion: return the least cost of an item's lots and their load."""
    distance, predecessor = paths.distance[item], paths.predecessor[item]
    periods, on, off = len(paths.prices), fixed[ON, item], fixed[OFF, item]
    for t in range(periods + 1):
        distance[t] = np.inf if t else 0.0
    paid = 0.0
    for s in range(periods):
        setup = _priced_setup(arcs, paths, item, s)
        if on >> s & 1:  # It is paid for even if no lot uses it.
            paid, setup = paid + setup, 0.0
        if arcs.idle[item] >> s & 1 and distance[s] <= distance[s + 1]:
            distance[s + 1], predecessor[s + 1] = distance[s], -1
        if not off >> s & 1:
            cost, load = arcs.cost[item, s], arcs.load[item, s]
            base, price = distance[s] + setup, paths.prices[s]
            for t in range(s + 1, periods + 1):
                total = base + cost[t] + price * load[t]
                if total < distance[t]:
                    distance[t], predecessor[t] = total, s
    return float(distance[periods] + paid)


@_kernel
def _price_calendar(arcs: Arcs, paths: Paths, fixed: Ints) -> float:
    """A shortest path from PM to PM: return the least cost of maintenance and what it takes."""
    distance, predecessor = paths.distance[-1], paths.predecessor[-1]
    periods, on, off = len(paths.prices), fixed[ON, -1], fixed[OFF, -1]
    for t in range(periods + 1):
        distance[t] = np.inf if t else 0.0
    for last_pm in range(periods + 1):
        if last_pm and off >> (last_pm - 1) & 1:
            continue
        total = distance[max(last_pm - 1, 0)]
        for t in range(max(last_pm - 1, 0), periods):
            if t >= last_pm and on >> t & 1:
                break
            total += arcs.upkeep[t, last_pm] + paths.prices[t] * arcs.lost[t, last_pm]
            if total < distance[t + 1]:
                distance[t + 1], predecessor[t + 1] = total, last_pm - 1
    return float(distance[periods])


@_kernel
def _trace_column(
    arcs: Arcs, paths: Paths, fixed: Ints, owner: int, load: Floats
) -> tuple[float, int]:
    """Fill in the load of a subproblem's shortest path. Return its cost, and its lots or PMs."""
    periods, is_item = len(load), owner < len(arcs.idle)
    cost, starts, end = 0.0, 0, periods
    for t in range(periods):
        load[t] = 0.0
    while end:
        s = paths.predecessor[owner, end]
        starts |= 1 << s if s >= 0 else 0
        if not is_item:  # With no PM at its start, a cycle is the one that opens the horizon.
            for t in range(max(s, 0), end):
                cost, load[t] = cost + arcs.upkeep[t, s + 1], arcs.lost[t, s + 1]
            end = max(s, 0)
        elif s >= 0:
            cost, load[s] = cost + arcs.cost[owner, s, end], arcs.load[owner, s, end]
            end = s
        else:  # A period without demand.
            end -= 1
    if is_item:
        for t in range(periods):
            if (starts | fixed[ON, owner]) >> t & 1:
                cost += arcs.setup_cost[owner, t]
                load[t] += arcs.setup_load[owner, t]
    return cost, starts


@_kernel
def _fix_by_reduced_cost(
    arcs: Arcs, paths: Paths, fixed: Ints, item: int, gap: float, scratch: Scratch
) -> None:
    """Fix each set-up whose other choice would add ``gap`` or more to the item's shortest path."""
    distance, periods = paths.distance[item], len(paths.prices)
    to_end, without = scratch.to_end, scratch.without
    on, off, too_dear = fixed[ON, item], fixed[OFF, item], distance[periods] + gap
    to_end[periods], without[periods] = 0.0, np.inf
    for s in range(periods - 1, -1, -1):
        to_end[s] = to_end[s + 1] if arcs.idle[item] >> s & 1 else np.inf
        without[s] = distance[s] + to_end[s]
        if off >> s & 1:
            continue
        setup, least = 0.0 if on >> s & 1 else _priced_setup(arcs, paths, item, s), np.inf
        for t in range(periods, s, -1):  # So far, the least is that of the lots that outlast t.
            without[t] = min(without[t], distance[s] + least)
            lot = arcs.cost[item, s, t] + paths.prices[s] * arcs.load[item, s, t]
            least = min(least, setup + lot + to_end[t])
        to_end[s] = min(to_end[s], least)
        # A path may also pay for the set-up and make nothing there.
        if distance[s] + least >= too_dear and setup >= gap:
            fixed[OFF, item] |= 1 << s
    for t in range(periods):
        if without[t] >= too_dear and not fixed[OFF, item] >> t & 1:
            fixed[ON, item] |= 1 << t


@_kernel
def _priced_setup(arcs: Arcs, paths: Paths, item: int, t: int) -> float:
    return float(arcs.setup_cost[item, t] + paths.prices[t] * arcs.setup_load[item, t])
