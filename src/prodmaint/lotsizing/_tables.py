"""A problem's items as arrays, with a row for each item and a column for each period."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from prodmaint.lotsizing._problem import Floats, Problem, item_table, net_demand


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
        used = item_table(problem, "demand").cumsum(axis=1)
        left = np.maximum(item_table(problem, "stock") - used, 0)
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

    def cost(self, lots: Floats) -> float:
        held = (lots - self.demand).cumsum(axis=1)
        made = self.setup_cost * (lots > 0) + self.unit_cost * lots
        return float((made + self.holding_cost * held + self.opening_cost).sum())

    def load(self, lots: Floats) -> Floats:
        """Return the capacity that the lots take in each period."""
        return np.asarray((self.unit_time * lots + self.setup_time * (lots > 0)).sum(axis=0))


def remaining(table: Floats) -> Floats:
    """Return each row's sum from each period to the end."""
    return np.flip(np.flip(table, axis=1).cumsum(axis=1), axis=1)
