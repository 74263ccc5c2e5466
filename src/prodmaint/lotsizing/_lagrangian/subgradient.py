"""Lagrangian relaxation of the capacity, with its multipliers found by a subgradient method.

A multiplier is a *price* on a period's capacity, in place of its limit. Each item and the calendar
can then be planned alone and exactly. Whatever the prices, the total is a lower bound, and at good
prices the lots nearly fit. Derived in notebooks/aghezzaf2007/beyond, "Lagrangian relaxation".
"""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing._calendar import (
    Calendar,
    by_last_pm,
    capacities,
    maintenance_cost,
    shortest_path,
)
from prodmaint.lotsizing._evaluate import Draft, draft
from prodmaint.lotsizing._lagrangian.smoothing import smoothed
from prodmaint.lotsizing._problem import Floats, Problem, spread
from prodmaint.lotsizing._tables import Tables

_STEPS = 300
_STEPS_PER_PLAN, _STEPS_AFTER_FAILURE = 8, 32
# The weight of the latest subgradient in the direction.
_DEFLECTION = 0.15
# Polyak's step aims at the best plan's cost, but no further than this share above the bound.
_FURTHEST_TARGET = 0.05
# The step size grows with each better bound, and shrinks after every few steps without one.
_FIRST_SIZE, _LARGEST_SIZE, _SMALLEST_SIZE = 0.3, 2, 1e-3
_GROWTH, _SHRINKAGE, _PATIENCE = 1.2, 0.6, 6


def subgradient_steps(
    problem: Problem, tables: Tables, calendars: Sequence[Calendar | None], deadline: Deadline
) -> Iterator[tuple[Draft | None, Floats]]:
    """Look for good prices. At each step yield a draft, if one was made, and the calendars' bounds.

    The subgradient is each period's load less its capacity. The prices move along a running mean
    of those (a deflected subgradient), which zigzags less than the latest.
    """
    choose = _any_calendar(problem) if None in calendars else _listed_calendar(problem, calendars)
    bounds = np.zeros(len(calendars))
    prices = best_prices = direction = np.zeros(problem.periods)
    cheapest, highest, step_size = math.inf, -math.inf, _FIRST_SIZE
    stalled = next_plan = 0
    nominal = spread(problem, problem.capacity)
    for step in range(_STEPS):
        if not deadline.left:
            return
        priced = tables.priced(prices)
        lots = wagner_whitin(priced)
        calendar, calendar_costs = choose(prices)
        capacity = capacities(problem, calendar)
        values = priced.cost(lots) + calendar_costs
        # The recursion subtracts sums of this size, and their rounding must not lift a bound.
        size = priced.cost_to_end().max(axis=1) @ tables.demand.sum(axis=1) + prices @ nominal
        bounds = np.maximum(bounds, values - 1e-14 * size)
        plan = None
        if step == next_plan:
            plan = draft(
                problem, tables, calendar, smoothed(tables, lots, capacity, prices, deadline)
            )
            cheapest = min(cheapest, plan.cost if plan.fits else math.inf)
            # A failure takes long, and the next try will fare no better until the prices do.
            next_plan += _STEPS_PER_PLAN if plan.fits else _STEPS_AFTER_FAILURE
        yield plan, bounds

        subgradient = tables.load(lots) - capacity
        deflected = (1 - _DEFLECTION) * direction + _DEFLECTION * subgradient
        direction = deflected if step else subgradient
        if values.min() > highest:
            highest, best_prices, stalled = values.min(), prices, 0
            step_size = min(_GROWTH * step_size, _LARGEST_SIZE)
        elif (stalled := stalled + 1) % _PATIENCE == 0:
            step_size *= _SHRINKAGE
        gap = min(cheapest - highest, _FURTHEST_TARGET * highest)
        if gap <= 1e-10 * highest or step_size < _SMALLEST_SIZE:
            return
        uphill = np.where(best_prices > 0, direction, np.maximum(direction, 0))
        prices = np.maximum(best_prices + step_size * gap * uphill / (uphill @ uphill or 1), 0)


def wagner_whitin(tables: Tables) -> Floats:
    """Return the cheapest lots if capacity has no limit: Wagner and Whitin's recursion."""
    items, periods = tables.demand.shape
    every = np.arange(items)
    each = tables.cost_to_end()
    due = tables.demand.cumsum(axis=1)
    # A last lot in period s that lasts through t brings the cost to base[s] + each[s] due[t].
    base = tables.setup_cost - each * (due - tables.demand)
    least = np.zeros(items)
    last_lot = np.empty((items, periods), dtype=np.int64)
    first = 0
    for t in range(periods):
        base[:, t] += least
        costs = base[:, first : t + 1] + each[:, first : t + 1] * due[:, t, None]
        best = costs.argmin(axis=1)
        least = np.where(tables.demand[:, t] > 0, costs[every, best], least)
        last_lot[:, t] = first + best
        if t % 32 == 31:
            # A period that is behind the best and no cheaper by the unit never catches up.
            alive = each[:, first : t + 1] < each[every, first + best, None]
            alive[every, best] = True
            first += int(alive.any(axis=0).argmax())

    made_in = np.full(items, periods)
    for t in reversed(range(periods)):
        made_in = np.where((made_in > t) & (tables.demand[:, t] > 0), last_lot[:, t], made_in)
        last_lot[:, t] = np.minimum(made_in, t)
    lots = np.zeros((items, periods))
    np.add.at(lots, (every[:, None], last_lot), tables.demand)
    return lots


# Given the prices: the best calendar, and each choice's cost less the worth of its capacity.
_Chooser = Callable[[Floats], tuple[Calendar, Floats]]


def _listed_calendar(problem: Problem, calendars: Sequence[Calendar | None]) -> _Chooser:
    listed = [calendar for calendar in calendars if calendar is not None]
    costs = np.array([maintenance_cost(problem, calendar) for calendar in listed])
    capacity = np.array([capacities(problem, calendar) for calendar in listed])

    def choose(prices: Floats) -> tuple[Calendar, Floats]:
        net = costs - (capacity * prices).sum(axis=1)
        return listed[net.argmin()], net

    return choose


def _any_calendar(problem: Problem) -> _Chooser:
    capacity, costs = by_last_pm(problem)

    def choose(prices: Floats) -> tuple[Calendar, Floats]:
        rows = (costs[t, : t + 2] - price * capacity[t, : t + 2] for t, price in enumerate(prices))
        calendar, least = shortest_path(problem, rows)
        return calendar, np.array([least])

    return choose
