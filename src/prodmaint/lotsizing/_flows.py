"""The compiled annealing over set-ups and PMs, with the best lots for each choice.

For given set-ups the lots are a flow of least cost. It is kept with a price on each period's
capacity, at which every demand is made in its cheapest set-up. A move makes its items' demands
afresh at those prices, and then ships the overloads along shortest paths between periods. The
priced cost is a bound that only rises on the way, so most moves are dropped after a step or none.

Quantities are in units of capacity. A load beyond capacity is allowed, at a penalty.
"""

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


class Room(NamedTuple):
    """For the shortest paths, and to take a move back."""

    distance: Floats
    came: Ints
    """By node: the node before, the item that moves or -1, and whether it is settled."""
    crossing: Floats
    changed: Ints


@_kernel
def settle(plant: Plant, now: State, room: Room, penalty: float) -> float:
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
    return cost + _ship(plant, now, room, penalty, np.inf)


@_kernel
def anneal(
    plant: Plant,
    now: State,
    kept: State,
    best: State,
    room: Room,
    least: float,
    draws: Floats,
    temperature: float,
    penalty: float,
) -> tuple[float, float]:
    """Try a move for each row of six uniform ``draws``, and keep the best plan that fits.

    Return the least cost so far, and the share of the time for which the plan did not fit.
    """
    cost, unfit = settle(plant, now, room, penalty), 0
    _copy(now, kept, room, np.bool_(True))
    fits = _fits(now)
    for move in range(-1, len(draws)):
        if move >= 0:
            allowance = -temperature * np.log1p(-draws[move, 0])
            change = _move(plant, now, room, draws[move])
            unfit += not fits
            if np.isnan(change):
                continue
            if change <= allowance:
                change += _ship(plant, now, room, penalty, allowance - change)
            if change > allowance:
                _copy(kept, now, room, np.bool_(False))
                continue
            _copy(now, kept, room, np.bool_(False))
            cost, fits = cost + change, _fits(now)
        if fits and cost < least - _NOISE * abs(cost):
            least = cost
            _copy(now, best, room, np.bool_(True))
    return least, unfit / max(len(draws), 1)


@_kernel
def _move(plant: Plant, now: State, room: Room, draws: Floats) -> float:
    """Change a few set-ups or a PM, and return what that adds to the priced cost.

    It is infinite if the move cannot be made, and not a number if nothing was changed.
    """
    items, periods = plant.demand.shape
    setups, kind = now.setups, draws[1]
    i, t, other = int(draws[2] * items), int(draws[3] * periods), int(draws[5] * items)
    step = (1 + (draws[4] % 0.5 < 0.08)) * (1 if draws[4] < 0.5 else -1)
    if kind < 0.03 and plant.first_pm < periods:
        return _move_pm(plant, now, t, step * (kind < 0.02))
    near, third = t + step, -1
    if kind < 0.3:  # One set-up comes or goes, perhaps in exchange for another item's.
        near = -1
    elif not 0 <= near < periods or setups[i, t] == setups[i, near]:
        return np.nan
    elif 0.45 < kind < 0.6:  # Two set-ups become one between them, or the reverse.
        third = t - step
        if not 0 <= third < periods or setups[i, third] == setups[i, t]:
            return np.nan
    exchange = 0.2 < kind < 0.3 or kind > 0.6
    for tried in range(items + 1 if exchange else 0):
        if tried == items:
            return np.nan
        other = other + 1 if other + 1 < items else 0
        if setups[other, t] != setups[i, t] and (near < 0 or setups[other, near] == setups[i, t]):
            break
    change = 0.0
    for turn in range(1 + exchange):
        item = other if turn else i
        room.changed[item] = 1
        for period in (t, near, third):
            if period >= 0:
                change += _toggle(plant, now, item, period)
        change += _remake(plant, now, item)
    return change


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
def _toggle(plant: Plant, now: State, i: int, t: int) -> float:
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
def _ship(plant: Plant, now: State, room: Room, penalty: float, allowance: float) -> float:
    """Even out every excess, and return what that costs; infinity once it passes the allowance."""
    sink, price, excess = plant.demand.shape[1], now.vectors[PRICE], now.vectors[EXCESS]
    total = 0.0
    for _ in range(100 + 4 * plant.demand.size):
        waiting = 0.0
        for t in range(sink + 1):
            waiting += excess[t] if excess[t] > _NOISE else 0.0
        if waiting <= _NOISE * (2 * sink + 2):
            return total
        end = _nearest_lack(plant, now, room, penalty, (allowance - total) / waiting)
        if end < 0:
            return np.inf
        length = room.distance[end]
        total += length * waiting
        at_sink = min(room.distance[sink], length)
        for t in range(sink):
            price[t] += at_sink - min(room.distance[t], length)
        _send(now, room, end)
    return np.inf


@_kernel
def _nearest_lack(plant: Plant, now: State, room: Room, penalty: float, farthest: float) -> int:
    """Dijkstra's search from all that have too much, to the first that has too little, or -1."""
    items, sink = plant.demand.shape
    price, slack, excess = now.vectors[PRICE], now.vectors[SLACK], now.vectors[EXCESS]
    distance, came = room.distance, room.came
    for t in range(sink + 1):
        distance[t] = 0.0 if excess[t] > _NOISE else np.inf
        came[t, 0], came[t, 2] = -1, 0
    while True:
        t, reached = -1, np.inf
        for u in range(sink + 1):
            if distance[u] < reached and not came[u, 2]:
                t, reached = u, distance[u]
        if t < 0 or reached > farthest:
            return -1
        if excess[t] < -_NOISE:
            return t
        came[t, 2] = 1
        if t == sink:
            for u in range(sink):
                _reach(room, u, t, -1, reached, price[u] - penalty * (slack[u] < -_NOISE))
            continue
        _reach(room, sink, t, -1, reached, penalty * (slack[t] <= _NOISE) - price[t])
        for i in range(items):
            if now.lots[i, t] > _NOISE:
                each, setups = plant.each[i], now.setups[i]
                here = each[t] + price[t]
                for u in range(t):
                    if setups[u]:
                        _reach(room, u, t, i, reached, each[u] + price[u] - here)
                u = t
                while u + 1 < sink and now.stock[i, u] > _NOISE:
                    u += 1
                    if setups[u]:
                        _reach(room, u, t, i, reached, each[u] + price[u] - here)


@_kernel
def _reach(room: Room, u: int, t: int, item: int, reached: float, step: float) -> None:
    distance = reached + max(step, 0.0)
    if distance < room.distance[u] - _NOISE:
        room.distance[u], room.came[u, 0], room.came[u, 1] = distance, t, item


@_kernel
def _send(now: State, room: Room, end: int) -> None:
    """Send as much as the path to a node allows. An item may cross a period twice on it."""
    sink, slack, excess = now.lots.shape[1], now.vectors[SLACK], now.vectors[EXCESS]
    came, crossing, amount = room.came, room.crossing, -excess[end]
    for step in range(3):
        u = end
        while came[u, 0] >= 0:
            t, i = came[u, 0], came[u, 1]
            if i < 0:
                period, sign = (t, -1) if u == sink else (u, 1)
                if step == 0 and -sign * slack[period] > _NOISE:
                    amount = min(amount, abs(slack[period]))
                slack[period] += sign * amount * (step == 2)
            else:
                sign = 1 if u > t else -1
                for between in range(min(t, u), max(t, u)):
                    if step == 0:
                        crossing[i, between] += sign
                    elif step == 1 and crossing[i, between] > 0:
                        amount = min(amount, now.stock[i, between] / crossing[i, between])
                    elif step == 2:
                        now.stock[i, between] -= sign * amount
                        crossing[i, between] = 0
                if step == 0:
                    amount, room.changed[i] = min(amount, now.lots[i, t]), 1
                now.lots[i, t] -= amount * (step == 2)
                now.lots[i, u] += amount * (step == 2)
            u = t
        amount = min(amount, excess[u])
    excess[u] -= amount
    excess[end] += amount


@_kernel
def _fits(now: State) -> bool:
    overtime = 0.0
    for t in range(now.lots.shape[1]):
        overtime = max(overtime, -now.vectors[SLACK, t])
    return overtime <= 10 * _NOISE


@_kernel
def _copy(source: State, target: State, room: Room, whole: np.bool_) -> None:
    """Copy the vectors, and the items that have changed or else all."""
    items, periods = source.lots.shape
    for row in range(len(source.vectors)):
        for t in range(periods + 1):
            target.vectors[row, t] = source.vectors[row, t]
    for i in range(items):
        if whole or room.changed[i]:
            room.changed[i] = 0
            for t in range(periods):
                target.setups[i, t] = source.setups[i, t]
                target.lots[i, t], target.stock[i, t] = source.lots[i, t], source.stock[i, t]
