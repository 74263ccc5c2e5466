"""Lot sizing: short plans that are carried out one after another, beside one long plan.

The long plan is proved best, and knows all the demand. A short plan knows only its own. Both end
with an empty store, and both are charged alike for the machine's final age.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from benchmarks.harness import Measurement
from benchmarks.ongoing import compared, gap
from prodmaint import InfeasibleError, Result, lotsizing
from prodmaint.lifetimes import Weibull
from prodmaint.lotsizing import Item, Maintenance, Plan, Problem

TITLE = "Lot sizing"
PERIODS = 24


def plant(seed: int, swing: float, periods: int = PERIODS, items: int = 3) -> Problem:
    """Return a plant whose demand is drawn within a share of its mean, for each period anew.

    It has no unit costs, which would flatter a relative gap. The economic cycles last from 1.5 to
    4 periods, and the best interval between PMs from 3 to 9.
    """
    random = np.random.default_rng(seed)
    means, cycles = random.uniform(50, 150, items), random.uniform(1.5, 4, items)
    setup_costs = cycles**2 * means / 2
    interval, pm_cost = random.uniform(3, 9), random.uniform(0.5, 1.5) * setup_costs.mean()
    capacity = random.uniform(1.5, 2.5) * (means + 15).sum()
    care = Maintenance(
        Weibull(2, 2 * interval),
        pm_cost=pm_cost,
        repair_cost=4 * pm_cost,
        pm_capacity=capacity / 15,
        repair_capacity=capacity / 3,
        age=int(random.integers(interval)),
    )
    demand = (means[:, None] * random.uniform(1 - swing, 1 + swing, (items, periods))).round()
    made = [
        Item(f"P{i + 1}", demand[i], setup_cost=setup_costs[i], holding_cost=1, setup_time=15)
        for i in range(items)
    ]
    return Problem(made, capacity, care, tail="guarded")


def rolled(
    whole: Problem,
    horizon: int,
    kept: int,
    tail: str,
    planner: Callable[[Problem], Result[Plan]] = lotsizing.solve,
) -> float:
    """Plan a horizon, carry out its first periods, and plan again. Return the cost of it all."""
    care, stocks = whole.maintenance, [item.stock for item in whole.items]
    calendar, production = [], {item.name: [] for item in whole.items}
    for first in range(0, whole.periods, kept):
        last = first + horizon >= whole.periods
        items = [
            replace(item, demand=item.demand[first : first + horizon], stock=round(stock, 9))
            for item, stock in zip(whole.items, stocks, strict=True)
        ]
        plan = planner(Problem(items, whole.capacity, care, tail="guarded" if last else tail)).plan
        done = horizon if last else kept
        pms = [t for t in plan.calendar if t <= done]
        calendar += [first + t for t in pms]
        for lots in plan.lots:
            production[lots.item] += lots.production[:done]
        if last:
            break
        stocks = [lots.inventory[kept - 1] for lots in plan.lots]
        care = replace(care, age=kept + 1 - pms[-1] if pms else care.age + kept)
    return lotsizing.evaluate(whole, calendar, production).objective
