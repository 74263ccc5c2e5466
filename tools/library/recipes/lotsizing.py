"""The instances of lot sizing."""

import numpy as np

from prodmaint import lotsizing
from prodmaint.lifetimes import Weibull
from tools.library.recipes import Recipe


def draw(
    random: np.random.Generator, items: int, periods: int, load: float, repair: float
) -> lotsizing.Problem:
    """The ``load`` is the share of the capacity that making each demand when it is due would take,
    on a new machine. A ``repair`` takes that share of a period."""
    season = 1 - 0.3 * np.cos(2 * np.pi * np.arange(periods) / min(periods, 26))
    demand = np.rint(random.integers(0, 181, (items, periods)) * season)
    setup_times = random.integers(10, 51, items)
    made = [
        lotsizing.Item(
            f"P{i + 1}",
            demand[i],
            setup_cost=random.integers(200, 1001),
            holding_cost=random.integers(10, 51) / 10,
            setup_time=setup_times[i],
        )
        for i in range(items)
    ]
    needed = (demand + setup_times[:, None] * (demand > 0)).sum(axis=0)
    # No demand may be late, so the capacity must cover the busiest run of first periods.
    capacity = round((needed.cumsum() / np.arange(1, periods + 1)).max() / load)
    maintenance = lotsizing.Maintenance(
        Weibull(2, 4),
        pm_cost=100 * items,
        repair_cost=250 * items,
        pm_capacity=round(capacity / 15),
        repair_capacity=round(capacity * repair),
    )
    return lotsizing.Problem(made, capacity, maintenance)


RECIPE = Recipe(
    draw,
    "{} items, {} periods",
    [(4, 8), (6, 12), (10, 20), (20, 30), (30, 52), (100, 52)],
    (
        {"loose capacity": 0.7, "tight capacity": 0.9},
        {"short repairs": 0.1, "long repairs": 0.4},
    ),
)
