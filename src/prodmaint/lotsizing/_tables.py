"""A problem's items as arrays, with a row for each item and a column for each period."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from prodmaint.lotsizing._problem import ROUNDING, Floats, Problem, item_table, net_demand


@dataclass(frozen=True)
class Tables:
    """The demand is what opening stock leaves, so every item starts with none."""

    demand: Floats
    setup_cost: Floats
    holding_cost: Floats
    unit_cost: Floats
    unit_time: Floats
    setup_time: Floats
    opening_cost: Floats
    """The cost of holding what is left of the opening stock, which no plan can change."""

    @classmethod
    def of(cls, problem: Problem) -> Self:
        demand = item_table(problem, "demand")
        left = np.maximum(stock_levels(item_table(problem, "stock"), 0 * demand, demand), 0)
        given = {field.name: item_table(problem, field.name) for field in fields(cls)[1:-1]}
        return cls(net_demand(problem), **given, opening_cost=given["holding_cost"] * left)

    def __getitem__(self, index: Any) -> Self:
        return type(self)(*(getattr(self, field.name)[index] for field in fields(self)))

    def priced(self, prices: Floats) -> Self:
        """Charge for the capacity that is used, at a price for each period."""
        return replace(
            self,
            setup_cost=self.setup_cost + prices * self.setup_time,
            unit_cost=self.unit_cost + prices * self.unit_time,
        )

    def cost_to_end(self) -> Floats:
        """Return the cost of making a unit in each period and holding it to the end.

        When a unit is used does not depend on when it is made, so only differences matter.
        """
        return self.unit_cost + remaining(self.holding_cost)

    def holding_costs(self, longest: int) -> Floats:
        """Return the cost of holding a unit for 0 to ``longest`` periods, by item and period due.

        Differences of a running total would lose small costs that come after a huge one.
        """
        costs = np.zeros((longest + 1, *self.demand.shape))
        for held in range(1, longest + 1):
            costs[held, :, 1:] = costs[held - 1, :, :-1] + self.holding_cost[:, :-1]
        return costs

    @cached_property
    def whole_lots(self) -> tuple[Floats, Floats]:
        """The size, and the cost without set-up, of each lot that covers whole periods' demands.

        Both are by item, the period of the lot, and the period before which it runs out.
        """
        periods = self.demand.shape[1]
        made, due = np.indices((periods, periods))
        served = self.demand[:, None, :] * (due >= made)
        held = self.holding_costs(periods - 1).transpose(1, 0, 2)[:, np.maximum(due - made, 0), due]
        sizes, costs = (
            np.ascontiguousarray(np.pad(terms.cumsum(axis=2), ((0, 0), (0, 0), (1, 0))))
            for terms in (served, served * (self.unit_cost[:, :, None] + held))
        )
        return sizes, costs

    def cost(self, lots: Floats) -> float:
        held = stock_levels(0.0, lots, self.demand)
        made = self.setup_cost * (lots > 0) + self.unit_cost * lots
        return float((made + self.holding_cost * held + self.opening_cost).sum())

    def load(self, lots: Floats) -> Floats:
        """Return the capacity that the lots take in each period."""
        return np.asarray((self.unit_time * lots + self.setup_time * (lots > 0)).sum(axis=0))

    def largest_lots(self, capacity: Floats) -> Floats:
        """Return the most of each item that each period has the capacity and a use for."""
        spare, useful = capacity - self.setup_time, remaining(self.demand)
        limited = useful * self.unit_time > np.maximum(spare, 0)
        lots = np.divide(np.maximum(spare, 0), self.unit_time, out=useful, where=limited)
        # A set-up that takes all of a period, to within rounding, must not be ruled out.
        return np.where(spare >= -ROUNDING * capacity, lots, 0.0)


def stock_levels(opening: Floats | float, lots: Floats, demand: Floats) -> Floats:
    """Return the stock at the end of each period, which is negative if demand is not met."""
    levels, due = opening + (lots - demand).cumsum(axis=1), demand.cumsum(axis=1)
    levels[np.abs(levels) <= ROUNDING * due] = 0
    # A minute stock would be lost in the rounding of the large amounts before it. So it is taken
    # from the amounts since stock last ran out, or until it next does, whichever are smaller.
    for i, t in np.argwhere((levels > 0) & (levels < 1e-6 * due)):
        empty = np.flatnonzero(levels[i] == 0)
        before, after = empty[empty < t], empty[empty > t]
        sides = []
        if len(before):
            sides.append((1, slice(before[-1] + 1, t + 1)))
        if len(after):
            sides.append((-1, slice(t + 1, after[0] + 1)))
        size = lots[i] + demand[i]
        sign, span = min(sides, key=lambda side: size[side[1]].sum(), default=(0, slice(0)))
        if sign and size[span].sum() < due[i, t]:
            levels[i, t] = max(sign * (lots[i, span] - demand[i, span]).sum(), 0)
    return np.asarray(levels)


def balanced(lots: Floats, demand: Floats) -> Floats:
    """Mend a solver's rounding, so that a lot which nearly lasts until the next does so exactly."""
    exact = np.zeros_like(lots)
    for new, old, due in zip(exact, lots, demand, strict=True):
        if len(made := np.flatnonzero(old)):
            needed = np.add.reduceat(due, made)
            spare = (old[made] - needed).cumsum()
            noise = np.minimum(1e-11 * needed.cumsum(), np.append(1e-10 * old[made[1:]], np.inf))
            new[made] = needed + np.diff(np.where(spare > noise, spare, 0), prepend=0)
    return np.maximum(exact, 0)


def remaining(table: Floats) -> Floats:
    """Return each row's sum from each period to the end."""
    return np.flip(np.flip(table, axis=1).cumsum(axis=1), axis=1)
