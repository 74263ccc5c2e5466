"""The smoothing heuristic of Trigeiro et al. (1989): shift lots between periods until they fit.

It turns the lots of the Lagrangian relaxation into a plan. Derived in
notebooks/aghezzaf2007/beyond, "Lagrangian relaxation".
"""

import itertools

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing._calendar import Ints
from prodmaint.lotsizing._problem import Floats
from prodmaint.lotsizing._tables import Tables


def smoothed(
    tables: Tables, lots: Floats, capacity: Floats, prices: Floats, deadline: Deadline
) -> Floats:
    """Return lots like these that fit, or nearly. The prices steer work away from full periods."""
    shifter = _Shifter(tables, lots, capacity, prices)
    periods = range(len(capacity))
    backward = [(shifter.make_earlier, t) for t in periods[:0:-1]]
    forward = [(shifter.make_later, t) for t in periods[:-1]]
    before = np.inf
    # Each round ends with the excess in the first period; they go on while it clearly falls.
    for sweep in itertools.chain([backward], itertools.repeat(forward + backward)):
        for relieve, t in sweep:
            while shifter.excess[t] > shifter.noise[t] and deadline.left and relieve(t):
                pass
        if not 0 < (excess := (shifter.excess - shifter.noise).max()) < 0.9 * before:
            break
        before = excess
    return shifter.filled()


def topped_up(tables: Tables, lots: Floats, capacity: Floats) -> Floats:
    """Return lots with the same set-ups, that hold less stock where capacity is left."""
    return _Shifter(tables, lots, capacity, np.zeros(len(capacity))).filled()


class _Shifter:
    """Lots that always meet demand, and the excess of their load over each period's capacity."""

    def __init__(self, tables: Tables, lots: Floats, capacity: Floats, prices: Floats) -> None:
        self.tables = tables
        self.lots = lots.copy()
        self.excess = (load := tables.load(lots)) - capacity
        self.noise = 1e-11 * capacity + 1e-14 * load.max()
        self._due = tables.demand.cumsum(axis=1)
        self._unit_cost = tables.cost_to_end()
        self._priced_unit_cost = self._unit_cost + prices * tables.unit_time
        self._priced_setup_cost = tables.setup_cost + prices * tables.setup_time

    def make_earlier(self, t: int) -> bool:
        """Move some of a lot to the period before, or to the item's previous lot."""
        items = np.flatnonzero(self.lots[:, t])
        targets = np.array([np.full(len(items), t - 1), self._previous(items, t)])
        return self._move_cheapest(items, t, targets, self.lots[items, t])

    def make_later(self, t: int) -> bool:
        """Move some of a lot that is not yet due to the next period."""
        items = np.flatnonzero(self.lots[:, t])
        targets = np.full((1, len(items)), t + 1)
        return self._move_cheapest(items, t, targets, self._not_due(items, t, t))

    def filled(self) -> Floats:
        for t in range(len(self.excess) - 1, 0, -1):
            self.fill(t)
        return self.lots

    def fill(self, t: int) -> None:
        """Use a period's spare capacity to make there what its items now hold in stock."""
        items = np.flatnonzero(self.lots[:, t])
        sources = self._previous(items, t)
        most = self._not_due(items, sources, t - 1)
        saving = self._unit_cost[items, sources] - self._unit_cost[items, t]
        order = np.argsort(-saving, kind="stable")
        order = order[((most > 0) & (saving > 0))[order]]
        if len(order) and (spare := -self.excess[t]) > self.noise[t]:
            most, time = most[order], self.tables.unit_time[items[order], t]
            available = np.maximum(spare - (most * time).cumsum() + most * time, 0)
            units = np.divide(available, time, out=most.copy(), where=most * time > available)
            self._move(items[order], sources[order], np.full(len(order), t), units)

    def _previous(self, items: Ints, t: int) -> Ints:
        """Return the period of each item's last lot before t, or t - 1 if it has none."""
        return np.asarray(t - 1 - (self.lots[items, t - 1 :: -1] > 0).argmax(axis=1))

    def _not_due(self, items: Ints, made: Ints | int, t: int) -> Floats:
        """Return how much of each item's lot is still in stock at the end of period t."""
        stock = self.lots[items, : t + 1].sum(axis=1) - self._due[items, t]
        lot, noise = self.lots[items, made], 1e-12 * self._due[items, t]
        return np.where(stock >= lot - noise, lot, np.where(stock > noise, stock, 0))

    def _move_cheapest(self, items: Ints, t: int, targets: Ints, most: Floats) -> bool:
        """Make the move that costs least for the excess that it removes, if there is one."""
        excess, time = self.excess[t], self.tables.unit_time[items, t]
        plenty = most * time > excess + self.noise[t]
        enough = np.divide(excess, time, out=most.copy(), where=plenty)
        units = np.array([most, enough])[:, None]
        whole = units == self.lots[items, t]
        relief = np.minimum(units * time + whole * self.tables.setup_time[items, t], excess)
        if not relief.any():
            return False
        each, setup = self._priced_unit_cost, self._priced_setup_cost
        cost = units * (each[items, targets] - each[items, t]) - whole * setup[items, t]
        cost += setup[items, targets] * (self.lots[items, targets] == 0)
        rate = np.divide(cost, relief, out=np.full(cost.shape, np.inf), where=relief > 0)
        rate = rate.reshape(-1, len(items))
        size, target = np.divmod(rate.argmin(axis=0), len(targets))
        # With hundreds of items each move is small, so several of the cheapest go at once.
        k = np.argsort(rate.min(axis=0), kind="stable")[: 1 + len(items) // 20]
        reliefs = relief[size[k], 0, k]
        k = k[: max(np.count_nonzero((reliefs > 0) & (reliefs.cumsum() < excess / 2)), 1)]
        self._move(items[k], np.full(len(k), t), targets[target[k], k], units[size[k], 0, k])
        return True

    def _move(self, items: Ints, sources: Ints, targets: Ints, units: Floats) -> None:
        for t, change in (sources, -units), (targets, units):
            before = self.lots[items, t]
            self.lots[items, t] = after = before + change
            setups = (np.sign(after) - np.sign(before)) * self.tables.setup_time[items, t]
            np.add.at(self.excess, t, setups + change * self.tables.unit_time[items, t])
