"""Mend given lots: move what overflows a period to one with room, at the least cost each time."""

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing._calendar import Ints
from prodmaint.lotsizing._lagrangian.smoothing import topped_up
from prodmaint.lotsizing._problem import Floats
from prodmaint.lotsizing._tables import Tables, balanced

# With many items each move is small, so one in this many of them moves at a time.
_ITEMS_PER_MOVE = 20
# Another round follows only if the last left at most this share of the overflow.
_PROGRESS = 0.9


def shifted(tables: Tables, lots: Floats, capacity: Floats, deadline: Deadline) -> Floats:
    """Return lots like these that meet demand, and that fit unless no move is left or time is up.

    A lot may move to any earlier period, and to a later one as far as it is not yet due.
    """
    before = np.inf
    while True:
        # Topping up later lots frees earlier periods, which may give another round its room.
        lots = topped_up(tables, _relieved(tables, lots, capacity, deadline), capacity)
        overflow = np.maximum(tables.load(lots) - capacity, 0).sum()
        if not 1e-10 * capacity.max() < overflow < _PROGRESS * before:
            return balanced(lots, tables.demand)
        before = overflow


def _relieved(tables: Tables, lots: Floats, capacity: Floats, deadline: Deadline) -> Floats:
    mover, periods = _Mover(tables, lots, capacity), range(len(capacity))
    for t in reversed(periods):
        while deadline.left and mover.relieve(t, mover.spare):
            pass
    # What has found no room is pushed on through the full periods, until it does.
    for t in periods[:-1]:
        into_next = np.where(np.arange(len(capacity)) == t + 1, np.inf, -1.0)
        while deadline.left and (mover.relieve(t, mover.spare) or mover.relieve(t, into_next)):
            pass
    return mover.lots


class _Mover:
    """Lots that always meet demand, and the capacity that they leave in each period."""

    def __init__(self, tables: Tables, lots: Floats, capacity: Floats) -> None:
        self.tables, self.lots = tables, lots.copy()
        self.spare = capacity - tables.load(lots)
        self._noise = 1e-11 * capacity + 1e-14 * tables.load(lots).max()
        self._unit_cost = tables.cost_to_end()

    def relieve(self, t: int, room: Floats) -> bool:
        """Make the move that costs least for the overflow that it removes, if there is one."""
        if (overflow := -self.spare[t]) <= self._noise[t]:
            return False
        items = np.flatnonzero(self.lots[:, t])
        units, rates = self._moves(items, t, overflow, room)
        choices, cheapest = rates.argmin(axis=1), rates.min(axis=1)
        rows = np.argsort(cheapest, kind="stable")[: 1 + len(items) // _ITEMS_PER_MOVE]
        moved = False
        for row in rows[np.isfinite(cheapest[rows])]:
            item, target, amount = items[row], choices[row] % len(room), units[row, choices[row]]
            load = amount * self.tables.unit_time[item, t] + self.tables.setup_time[item, t]
            # The moves before it may have taken its room, or left too little to move.
            if not moved or load <= min(room[target], -self.spare[t]):
                self._move(item, t, target, amount)
                moved = True
        return moved

    def _moves(self, items: Ints, t: int, overflow: float, room: Floats) -> tuple[Floats, Floats]:
        """Return the units of each move, and its cost for each unit of overflow that it removes.

        A row is an item. It has each target twice: for just enough, and for the whole lot.
        """
        tables, lots = self.tables[items], self.lots[items]
        lot, time, new = lots[:, [t]], tables.unit_time[:, [t]], lots == 0
        left = room - tables.setup_time * new
        most = np.minimum(self._movable(tables, lots, t), _units(left, time))
        most[(left < 0) | (most * time <= self._noise[t]) & (most < lot)] = 0
        units = np.array([np.minimum(most, _units(overflow, time)), np.where(most == lot, lot, 0)])
        whole = units == lot
        costs = units * (self._unit_cost[items] - self._unit_cost[items][:, [t]])
        costs += tables.setup_cost * new - tables.setup_cost[:, [t]] * whole
        relief = np.minimum(units * time + tables.setup_time[:, [t]] * whole, overflow)
        rates = np.divide(costs, relief, out=np.full(costs.shape, np.inf), where=relief > 0)
        return np.hstack(list(units)), np.hstack(list(rates))

    @staticmethod
    def _movable(tables: Tables, lots: Floats, t: int) -> Floats:
        """Return how much of each lot in period t could be made in each other period instead."""
        lot = lots[:, [t]]
        stock = (lots - tables.demand).cumsum(axis=1)[:, t:-1]
        not_due = np.clip(np.minimum.accumulate(stock, axis=1), 0, lot)
        not_due = np.where(not_due >= lot * (1 - 1e-12), lot, not_due)
        return np.hstack([np.repeat(lot, t, axis=1), 0 * lot, not_due])

    def _move(self, item: int, source: int, target: int, units: float) -> None:
        for t, change in (source, -units), (target, units):
            before = self.lots[item, t]
            self.lots[item, t] = after = before + change
            setups = np.sign(after) - np.sign(before)
            self.spare[t] -= change * self.tables.unit_time[item, t]
            self.spare[t] -= setups * self.tables.setup_time[item, t]


def _units(capacity: Floats | float, unit_time: Floats) -> Floats:
    """Return how many units take this capacity: any number, if a unit takes none."""
    endless = np.full(np.broadcast(capacity, unit_time).shape, np.inf)
    return np.asarray(np.divide(capacity, unit_time, out=endless, where=unit_time > 0))
