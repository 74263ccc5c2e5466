"""Lot sizing: short plans that are carried out one after another, beside one long plan.

A plant has 3 items and 24 periods. The long plan is proved best, and knows all the demand. A
short plan knows only its own. Both end with an empty store, and both are charged alike for the
machine's final age.

Where demand varies, no short plan can match that foresight. So one item is also set beside the best
policy that sees the same four periods, which value iteration finds.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from benchmarks.harness import Measurement
from benchmarks.ongoing import compared, gap
from prodmaint import Result, lotsizing
from prodmaint.lifetimes import Weibull
from prodmaint.lotsizing import Item, Maintenance, Plan, Problem

TITLE = "Lot sizing, rolled forward"
PERIODS, PLANTS = 24, 10
# How far demand swings about its mean, the horizon, and the periods carried out of each plan.
CASES = [(0, 4, 4), (0, 6, 6), (0.2, 4, 4), (0.2, 8, 8), (0.2, 8, 2)]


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
        if care is not None:
            care = replace(care, age=kept + 1 - pms[-1] if pms else care.age + kept)
    return lotsizing.evaluate(whole, calendar, production).objective


def one_item(seed: int, periods: int = 48) -> tuple[Problem, float]:
    """Return a plant of one item without limits, and what the best policy spends on its demand.

    That policy plans four periods at a time, and knows how later demand is drawn.
    """
    random, horizon, levels = np.random.default_rng(seed), 4, np.arange(400)
    setup_cost = random.uniform(1.5, 4) ** 2 * 25

    def earlier(values: np.ndarray, demands: np.ndarray) -> np.ndarray:
        """Step back one period. Each row has the cost to come of each stock, for its own demand."""
        held, left = values + levels, levels - demands[:, None]
        topped_up = setup_cost + np.minimum.accumulate(held[:, ::-1], axis=1)[:, ::-1]
        made, kept = (np.take_along_axis(each, left.clip(0), 1) for each in (topped_up, held))
        return np.where(left >= 0, np.minimum(made, kept), made)

    draws, relative = random.integers(40, 61, (horizon, 400)), np.zeros(len(levels))
    for _ in range(12):
        values = np.tile(relative, (draws.shape[1], 1))
        for demands in draws:
            values = earlier(values, demands)
        relative = (relative + values.mean(axis=0) - values.mean()) / 2  # Damped, against cycling.

    demand, stock, lots = random.integers(40, 61, periods), 0, []
    for t in range(periods):
        end = t - t % horizon + horizon
        values = (relative * (end < periods))[None]
        for later in range(end - 1, t, -1):
            values = earlier(values, demand[[later]])
        made = levels - stock + demand[t]
        costs = np.where(made < 0, np.inf, setup_cost * (made > 0) + levels + values[0])
        stock = int(costs.argmin())
        lots.append(made[stock])
    item = Item("P", demand, setup_cost=setup_cost, holding_cost=1)
    whole = Problem([item], 1000, tail="guarded")
    return whole, lotsizing.evaluate(whole, production={"P": lots}).objective


def measure() -> Iterator[Measurement]:
    """The plants' seeds are others than those on which the look-ahead was developed."""
    swings = {swing: [plant(seed, swing) for seed in range(PLANTS)] for swing, _, _ in CASES}
    proved = {
        swing: [(whole, lotsizing.solve(whole).objective) for whole in plants]
        for swing, plants in swings.items()
    }
    runs = [(*case, "one proved plan that knows all the demand", proved[case[0]]) for case in CASES]
    single = [one_item(seed) for seed in range(PLANTS)]
    runs.append((0.2, 4, 4, "for one item, the best policy that sees as far", single))
    for swing, horizon, kept, yardstick, plants in runs:
        demand = f"demand within {100 * swing:g} % of its mean" if swing else "steady demand"
        yield compared(
            f"Lot sizing: {demand}, planned {horizon} periods at a time and again after {kept}",
            yardstick,
            {
                tail: [gap(rolled(whole, horizon, kept, tail), best) for whole, best in plants]
                for tail in ("guarded", "ongoing")
            },
        )
