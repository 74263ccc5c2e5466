"""Seeded lot-sizing plants, in the manner of Trigeiro, Thomas and McClain (1989), with PM added."""

import numpy as np

from prodmaint.lifetimes import Weibull
from prodmaint.lotsizing import Item, Maintenance, Problem

# What making each demand in its own period would take of the nominal capacity, set-ups included.
# Maintenance takes at least another 5 %.
LOADS = {"loose": 0.75, "tight": 0.95}


def plant(items: int, periods: int, capacity: str, seed: int = 0) -> Problem:
    """Return a plant with set-up times, and no unit costs, which would flatter a relative gap."""
    random = np.random.default_rng([seed, items, periods])
    demand = random.integers(0, 181, (items, periods))
    # A slow start leaves room to build up stock.
    demand[:, :4] *= random.random((items, 4)) >= 0.25
    setup_time = random.integers(10, 51, items)
    made = [
        Item(
            f"P{i + 1}",
            demand[i],
            setup_cost=random.uniform(200, 1000),
            holding_cost=random.uniform(1, 5),
            setup_time=setup_time[i],
        )
        for i in range(items)
    ]
    nominal = (demand + setup_time[:, None] * (demand > 0)).sum() / periods / LOADS[capacity]
    maintenance = Maintenance(
        Weibull(2, 6),
        pm_cost=100 * items,
        repair_cost=250 * items,
        pm_capacity=nominal / 15,
        repair_capacity=nominal / 3,
    )
    return Problem(made, nominal, maintenance)
