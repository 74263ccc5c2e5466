"""The look-ahead of the ongoing tail: typical periods, planned after the horizon's own.

Derived in notebooks/aghezzaf2007/beyond, "A plant that goes on".
"""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from prodmaint.lotsizing._calendar import capacities, maintenance_first_calendar
from prodmaint.lotsizing._lagrangian.subgradient import wagner_whitin
from prodmaint.lotsizing._mip.facility_location import economic_cycles
from prodmaint.lotsizing._problem import Extended, Floats, Item, Problem, item_table, spread
from prodmaint.lotsizing._tables import Tables

# The look-ahead lasts this many of the longest economic cycle, within these numbers of periods.
_CYCLES, _FEWEST_PERIODS, _MOST_PERIODS = 2, 4, 24
# The chance with which a stock that is meant to last for some typical periods does so.
_COVERED = 0.8
# Buying in costs this many set-ups, and each unit as much as holding it through the look-ahead.
_BUY_IN_SETUPS = 2


def extended(problem: Problem) -> Problem:
    """Return the problem that the searches solve. Only the ongoing tail adds periods to it.

    The first added period has no demand and ample capacity, at a high price. It stands for buying
    in, so that the typical periods after it can be served whatever stock the horizon leaves.
    """
    if problem.tail != "ongoing":
        return problem
    gross = replace(Tables.of(problem), demand=item_table(problem, "demand"))
    cycle = economic_cycles(gross, _MOST_PERIODS)[gross.demand.any(axis=1)].max(initial=0)
    typical = min(max(math.ceil(_CYCLES * cycle), _FEWEST_PERIODS), _MOST_PERIODS)
    items = [_extended_item(problem, item, typical) for item in problem.items]
    nominal, added = spread(problem, problem.capacity), typical + 1
    usual = capacities(problem, maintenance_first_calendar(problem)).mean()
    ample = nominal.max() + sum(
        i.unit_time * sum(i.demand[-typical:]) + i.setup_time for i in items
    )
    if (care := problem.maintenance) is not None:
        costs = {
            name: np.pad(spread(problem, getattr(care, name)), (0, added), "edge")
            for name in ("pm_cost", "repair_cost")
        }
        care, ample = replace(care, **costs), ample + care.pm_capacity
    longer = Extended(
        items,
        [*nominal, ample, *[usual] * typical],
        care,
        problem.period_names and [*problem.period_names, *[""] * added],
        "guarded",
        problem.service,
        added=added,
    )
    unused = item_table(problem, "stock")[:, 0] - item_table(problem, "demand").sum(axis=1)
    tables = Tables.of(look_ahead(longer, np.maximum(unused, 0)))
    return replace(longer, reference=tables.cost(wagner_whitin(tables)))


def look_ahead(longer: Extended, stocks: Floats) -> Problem:
    """Return the added periods as a problem of their own, which starts from these stocks."""
    added, fields = (
        slice(-longer.added, None),
        ("demand", "setup_cost", "holding_cost", "unit_cost"),
    )
    items = [
        replace(item, stock=stock, **{name: getattr(item, name)[added] for name in fields})
        for item, stock in zip(longer.items, stocks, strict=True)
    ]
    return Problem(items, spread(longer, longer.capacity)[added].tolist())


def _extended_item(problem: Problem, item: Item, typical: int) -> Item:
    setup, holding, unit = (
        spread(problem, cost) for cost in (item.setup_cost, item.holding_cost, item.unit_cost)
    )
    buy_in = unit.max() + typical * holding.mean()
    return replace(
        item,
        demand=[*item.demand, 0, *_typical_demand(np.array(item.demand), typical)],
        setup_cost=[*setup, _BUY_IN_SETUPS * setup.max(), *[setup.mean()] * typical],
        holding_cost=[*holding, 0, *[holding.mean()] * typical],
        unit_cost=[*unit, buy_in, *[unit.mean()] * typical],
    )


def _typical_demand(demand: Floats, typical: int) -> Floats:
    """Return the mean demand with a safety stock: each running total is a prediction limit.

    A stock that falls just short of a period's demand saves no set-up, so the mean alone would
    leave stock that is useless half of the time.
    """
    seen, ahead = len(demand), np.arange(typical + 1)
    due = ahead * demand.mean()
    if seen > 1:
        error = demand.std(ddof=1) * np.sqrt(ahead + ahead**2 / seen)
        due += special.stdtrit(seen - 1, _COVERED) * error
    if (demand == demand.round()).all():  # Whole demands should give whole lots.
        due = due.round()
    return np.diff(due)
