"""Simulated annealing over set-ups and PMs, with the lots as a minimum-cost flow.

The flow is kept optimal by successive shortest paths. Its node potentials are a *price* on each
period's capacity, at which every demand is made in its cheapest set-up. A move makes its items'
demands afresh at those prices, and then ships the overloads along shortest paths between periods.
The priced cost is a lower bound that only rises meanwhile, so most moves are refused after one
path or none.

Quantities are in units of capacity. A load beyond capacity is allowed, at a penalty. Derived in
notebooks/aghezzaf2007/beyond, "Simulated annealing".
"""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from prodmaint._engine.jit import compiled
from prodmaint.lotsizing._calendar import Ints
from prodmaint.lotsizing._problem import Floats

# Nothing here allocates, and counting references to each view would take longer than the work.
_kernel = compiled(nogil=True, _nrt=False)

# The rows of a state's vectors. The last column is the sink, which takes up what periods leave.
PRICE, SLACK, EXCESS, PM, CAPACITY, UPKEEP = range(6)
# A period's capacity and a set-up's cost are about 1.
_NOISE, _TIE = 1e-12, 1e-9

_SHIFT_PM, _FLIP_PM, _FLIP_SETUP, _HAND_OVER, _SHIFT_SETUP, _MERGE_OR_SPLIT, _TRADE = range(7)
# The chance of each of those moves. Where no PM may move, a set-up flips in its place.
_CHANCES = (
    0.02,  # A PM shifts to a period nearby.
    0.01,  # A PM comes or goes.
    0.17,  # A set-up comes or goes.
    0.10,  # The same, and another item's goes or comes in exchange.
    0.15,  # A set-up shifts to a period nearby.
    0.15,  # Two set-ups merge into one between them, or one splits into two.
    0.40,  # Two items trade periods.
)
_CUMULATIVE_CHANCES = tuple(accumulate(_CHANCES[:-1]))
# A period nearby is the next on either side or, with this chance, the next but one.
_LONG_STEP = 0.16
# What each of a move's uniform random numbers decides.
DRAWS_PER_MOVE = 6
_ACCEPTANCE, _KIND, _ITEM, _PERIOD, _STEP, _OTHER_ITEM = range(DRAWS_PER_MOVE)


class Plant(NamedTuple):
    """By item and period, unless said otherwise."""

    demand: Floats
    each: Floats
    """The cost of a unit that is made then and held to the end."""
    setup_cost: Floats
    setup_time: Floats
    capacity: Floats
    """By period, and the period (from 1) of the last PM, or 0 before the first."""
    upkeep: Floats
    """The same, for the cost of maintenance."""
    first_pm: int
    """The first period whose PM may be moved."""


class State(NamedTuple):
    setups: Floats
    lots: Floats
    stock: Floats
    vectors: Floats


class Scratch(NamedTuple):
    """For the shortest paths, by node; and to take a move back."""

    distance: Floats
    predecessor: Ints
    """The node before it on its path, or -1 at the start."""
    via_item: Ints
    """The item whose lot moves along that arc, or -1 for an arc to or from the sink."""
    settled: Ints
    crossings: Floats
    """By item and period: how often the path takes from that stock, less how often it adds."""
    changed: Ints
    """By item: whether the move has touched it."""


@_kernel
def solve_flow(plant: Plant, now: State, scratch: Scratch, penalty: float) -> float:
    """Find the best lots for the set-ups and PMs from scratch, and return their cost."""
    items, periods = plant.demand.shape
    for t in range(periods + 1):
        for row in (PRICE, SLACK, EXCESS, CAPACITY, UPKEEP):
            now.vectors[row, t] = 0.0
    cost = _recalendar(plant, now)
    for i in range(items):
        for t in range(periods):
            now.lots[i, t] = 0.0
            cost += now.setups[i, t] * plant.setup_cost[i, t]
            _load(now, t, now.setups[i, t] * plant.setup_time[i, t])
        cost += _remake(plant, now, i)
    return cost + _ship(plant, now, scratch, penalty, np.inf)


@_kernel
def anneal(
    plant: Plant,
    now: State,
    kept: State,
    best: State,
    scratch: Scratch,
    least: float,
    draws: Floats,
    temperature: float,
    penalty: float,
) -> tuple[float, float]:
    """Try a move for each row of uniform ``draws``, and keep the best plan that fits.

    Return the least cost so far, and the share of the time for which the plan did not fit.
    """
    cost, unfit = solve_flow(plant, now, scratch, penalty), 0
    _copy(now, kept, scratch, np.bool_(True))
    fits = _fits(now)
    if fits:
        least = _keep_if_best(now, best, scratch, cost, least)
    for move in range(len(draws)):
        # The Metropolis rule, drawn first: the most that the move may cost and be accepted.
        allowance = -temperature * np.log1p(-draws[move, _ACCEPTANCE])
        change = _move(plant, now, scratch, draws[move])
        if not fits:
            unfit += 1
        if np.isnan(change):
            continue
        if change <= allowance:
            change += _ship(plant, now, scratch, penalty, allowance - change)
        if change > allowance:
            _copy(kept, now, scratch, np.bool_(False))
            continue
        _copy(now, kept, scratch, np.bool_(False))
        cost, fits = cost + change, _fits(now)
        if fits:
            least = _keep_if_best(now, best, scratch, cost, least)
    return least, unfit / max(len(draws), 1)


@_kernel
def _keep_if_best(now: State, best: State, scratch: Scratch, cost: float, least: float) -> float:
    if cost < least - _NOISE * abs(cost):
        _copy(now, best, scratch, np.bool_(True))
        return cost
    return least


@_kernel
def _move(plant: Plant, now: State, scratch: Scratch, draws: Floats) -> float:
    """Change a few set-ups or a PM, and return what that adds to the priced cost.

    It is infinite if the move leaves demand unmet, and not a number if nothing was changed.
    """
    items, periods = plant.demand.shape
    setups, kind = now.setups, 0
    for threshold in _CUMULATIVE_CHANCES:
        if draws[_KIND] >= threshold:
            kind += 1
    i, t = int(draws[_ITEM] * items), int(draws[_PERIOD] * periods)
    # One number gives the step's direction by its half, and its length by its place in that half.
    length = 2 if draws[_STEP] % 0.5 < _LONG_STEP / 2 else 1
    step = length if draws[_STEP] < 0.5 else -length
    if kind in (_SHIFT_PM, _FLIP_PM):
        if plant.first_pm < periods:
            return _move_pm(plant, now, t, step if kind == _SHIFT_PM else 0)
        kind = _FLIP_SETUP

    # The set-up in period t flips, and so do those in these two periods unless they are -1.
    near = opposite = -1
    if kind in (_SHIFT_SETUP, _MERGE_OR_SPLIT, _TRADE):
        near = t + step
        if not 0 <= near < periods or setups[i, near] == setups[i, t]:
            return np.nan
    if kind == _MERGE_OR_SPLIT:
        opposite = t - step
        if not 0 <= opposite < periods or setups[i, opposite] == setups[i, t]:
            return np.nan
    partner = -1
    if kind in (_HAND_OVER, _TRADE):
        partner = _partner(setups, i, t, near, int(draws[_OTHER_ITEM] * items))
        if partner < 0:
            return np.nan

    change = 0.0
    for item in (i, partner):
        if item >= 0:
            scratch.changed[item] = 1
            for period in (t, near, opposite):
                if period >= 0:
                    change += _flip(plant, now, item, period)
            change += _remake(plant, now, item)
    return change


@_kernel
def _partner(setups: Floats, i: int, t: int, near: int, other: int) -> int:
    """Return the next item after ``other`` whose set-ups there are the reverse of i's, or -1."""
    for _ in range(len(setups)):
        other = other + 1 if other + 1 < len(setups) else 0
        if setups[other, t] != setups[i, t] and (near < 0 or setups[other, near] == setups[i, t]):
            return other
    return -1


@_kernel
def _move_pm(plant: Plant, now: State, t: int, step: int) -> float:
    """Move the last PM up to a period by a step, or with no step turn that period's on or off."""
    pms = now.vectors[PM]
    while step and t > 0 and not pms[t]:
        t -= 1
    if min(t, t + step) < plant.first_pm or t + step >= plant.demand.shape[1]:
        return np.nan
    pms[t] = 1 - pms[t]
    if step:
        pms[t + step] = 1 - pms[t + step]
    return _recalendar(plant, now)


@_kernel
def _flip(plant: Plant, now: State, i: int, t: int) -> float:
    sign = 1 - 2 * now.setups[i, t]
    now.setups[i, t] += sign
    return float(sign * plant.setup_cost[i, t] + _load(now, t, sign * plant.setup_time[i, t]))


@_kernel
def _load(now: State, t: int, amount: float) -> float:
    """Add to a period's load, and return its price."""
    now.vectors[EXCESS, t] += amount
    now.vectors[EXCESS, now.lots.shape[1]] -= amount
    return float(amount * now.vectors[PRICE, t])


@_kernel
def _recalendar(plant: Plant, now: State) -> float:
    vectors, last, change = now.vectors, 0, 0.0
    for t in range(plant.demand.shape[1]):
        last = t + 1 if vectors[PM, t] else last
        change += plant.upkeep[t, last] - vectors[UPKEEP, t]
        change += _load(now, t, vectors[CAPACITY, t] - plant.capacity[t, last])
        vectors[UPKEEP, t], vectors[CAPACITY, t] = plant.upkeep[t, last], plant.capacity[t, last]
    return change


@_kernel
def _remake(plant: Plant, now: State, i: int) -> float:
    """Make each demand of an item in its cheapest set-up. Where that ties, keep what was."""
    demand, each, price = plant.demand[i], plant.each[i], now.vectors[PRICE]
    lots, stock = now.lots[i], now.stock[i]
    least = np.inf
    for t in range(len(demand)):  # For now the stock holds what a set-up saves on the earlier ones.
        stock[t] = least - each[t] - price[t] if now.setups[i, t] else -np.inf
        least = each[t] + price[t] if stock[t] > 0 else least
    owed = change = 0.0
    for t in range(len(demand) - 1, -1, -1):
        saving, stock[t] = stock[t], owed
        owed += demand[t]
        lot = owed if saving > _TIE else min(owed, lots[t]) if saving > -_TIE else 0.0
        if lot != lots[t]:
            change += (lot - lots[t]) * each[t] + _load(now, t, lot - lots[t])
        lots[t], owed = lot, owed - lot
    return np.inf if owed > 0 else change


@_kernel
def _ship(plant: Plant, now: State, scratch: Scratch, penalty: float, allowance: float) -> float:
    """Even out every excess by successive shortest paths, and return what that costs.

    It is infinite as soon as it passes the allowance.
    """
    sink, price, excess = plant.demand.shape[1], now.vectors[PRICE], now.vectors[EXCESS]
    total = 0.0
    for _ in range(100 + 4 * plant.demand.size):
        waiting = 0.0
        for t in range(sink + 1):
            waiting += excess[t] if excess[t] > _NOISE else 0.0
        if waiting <= _NOISE * (2 * sink + 2):
            return total
        end = _dijkstra(plant, now, scratch, penalty, (allowance - total) / waiting)
        if end < 0:
            return np.inf
        length = scratch.distance[end]
        total += length * waiting
        at_sink = min(scratch.distance[sink], length)
        for t in range(sink):
            price[t] += at_sink - min(scratch.distance[t], length)
        _count_crossings(scratch, end)
        _augment(now, scratch, end, _bottleneck(now, scratch, end))
    return np.inf


@_kernel
def _dijkstra(plant: Plant, now: State, scratch: Scratch, penalty: float, farthest: float) -> int:
    """Dijkstra's search from all that have too much, to the first that has too little, or -1."""
    items, sink = plant.demand.shape
    price, slack, excess = now.vectors[PRICE], now.vectors[SLACK], now.vectors[EXCESS]
    distance, settled = scratch.distance, scratch.settled
    for t in range(sink + 1):
        distance[t] = 0.0 if excess[t] > _NOISE else np.inf
        scratch.predecessor[t], settled[t] = -1, 0
    while True:
        t, reached = -1, np.inf
        for u in range(sink + 1):
            if distance[u] < reached and not settled[u]:
                t, reached = u, distance[u]
        if t < 0 or reached > farthest:
            return -1
        if excess[t] < -_NOISE:
            return t
        settled[t] = 1
        if t == sink:
            for u in range(sink):
                refund = penalty if slack[u] < -_NOISE else 0.0
                _relax_arc(scratch, u, t, -1, reached, price[u] - refund)
            continue
        charge = penalty if slack[t] <= _NOISE else 0.0
        _relax_arc(scratch, sink, t, -1, reached, charge - price[t])
        for i in range(items):
            if now.lots[i, t] > _NOISE:
                each, setups = plant.each[i], now.setups[i]
                here = each[t] + price[t]
                for u in range(t):
                    if setups[u]:
                        _relax_arc(scratch, u, t, i, reached, each[u] + price[u] - here)
                u = t
                while u + 1 < sink and now.stock[i, u] > _NOISE:
                    u += 1
                    if setups[u]:
                        _relax_arc(scratch, u, t, i, reached, each[u] + price[u] - here)


@_kernel
def _relax_arc(scratch: Scratch, u: int, t: int, item: int, reached: float, step: float) -> None:
    distance = reached + max(step, 0.0)
    if distance < scratch.distance[u] - _NOISE:
        scratch.distance[u], scratch.predecessor[u], scratch.via_item[u] = distance, t, item


@_kernel
def _count_crossings(scratch: Scratch, end: int) -> None:
    """Note which stocks the path to a node draws on. An item may cross a period twice on it."""
    u = end
    while scratch.predecessor[u] >= 0:
        t, i = scratch.predecessor[u], scratch.via_item[u]
        if i >= 0:
            scratch.changed[i] = 1
            for between in range(min(t, u), max(t, u)):
                scratch.crossings[i, between] += 1 if u > t else -1
        u = t


@_kernel
def _bottleneck(now: State, scratch: Scratch, end: int) -> float:
    """Return the most that the path to a node can carry."""
    sink, slack, excess = now.lots.shape[1], now.vectors[SLACK], now.vectors[EXCESS]
    u, amount = end, -excess[end]
    while scratch.predecessor[u] >= 0:
        t, i = scratch.predecessor[u], scratch.via_item[u]
        if i >= 0:
            amount = min(amount, now.lots[i, t])
            for between in range(min(t, u), max(t, u)):
                if scratch.crossings[i, between] > 0:
                    amount = min(amount, now.stock[i, between] / scratch.crossings[i, between])
        else:  # The arc's cost changes where spare capacity, or overtime, runs out.
            left = slack[t] if u == sink else -slack[u]
            if left > _NOISE:
                amount = min(amount, left)
        u = t
    return float(min(amount, excess[u]))


@_kernel
def _augment(now: State, scratch: Scratch, end: int, amount: float) -> None:
    """Send an amount along the path to a node, and clear the count of its crossings."""
    sink, slack, excess = now.lots.shape[1], now.vectors[SLACK], now.vectors[EXCESS]
    u = end
    while scratch.predecessor[u] >= 0:
        t, i = scratch.predecessor[u], scratch.via_item[u]
        if i >= 0:
            for between in range(min(t, u), max(t, u)):
                now.stock[i, between] -= amount if u > t else -amount
                scratch.crossings[i, between] = 0
            now.lots[i, t] -= amount
            now.lots[i, u] += amount
        elif u == sink:
            slack[t] -= amount
        else:
            slack[u] += amount
        u = t
    excess[u] -= amount
    excess[end] += amount


@_kernel
def _fits(now: State) -> bool:
    overtime = 0.0
    for t in range(now.lots.shape[1]):
        overtime = max(overtime, -now.vectors[SLACK, t])
    return overtime <= 10 * _NOISE


@_kernel
def _copy(source: State, target: State, scratch: Scratch, whole: np.bool_) -> None:
    """Copy the vectors, and the items that have changed or else all."""
    items, periods = source.lots.shape
    for row in range(len(source.vectors)):
        for t in range(periods + 1):
            target.vectors[row, t] = source.vectors[row, t]
    for i in range(items):
        if whole or scratch.changed[i]:
            scratch.changed[i] = 0
            for t in range(periods):
                target.setups[i, t] = source.setups[i, t]
                target.lots[i, t], target.stock[i, t] = source.lots[i, t], source.stock[i, t]
