"""The look-ahead of the ongoing tail: made-up periods, planned after the horizon's own.

Derived in notebooks/aghezzaf2007/beyond, "A plant that goes on". There are three kinds, in turn:

- One period without demand, with ample capacity at a high price. It stands for buying in, so that
  the others can be served whatever stock the horizon leaves. Its holding cost is a charge for the
  risk that this stock does not match the real demand.
- *Typical* periods, with the horizon's mean costs and capacity.
- *Closing* periods, in which a unit costs what it does in the long run, with no set-up and no limit
  on capacity. A lot may run out in any of them, so the look-ahead's own end distorts nothing.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from prodmaint.lotsizing._calendar import capacities, maintenance_first_calendar
from prodmaint.lotsizing._lagrangian.subgradient import wagner_whitin
from prodmaint.lotsizing._problem import Extended, Floats, Item, Problem, item_table, spread
from prodmaint.lotsizing._tables import Tables

_TYPICAL_PERIODS, _LONGEST_CYCLE = 4, 24
# The chance with which a stock that is meant to last for some periods does so.
_COVERED = 0.9
# Stock that is made for demand that is not yet known loses this share of what it could save, for
# each unit of the demand's coefficient of variation.
_RISK = 2
# Buying in costs this many set-ups, and each unit as much as holding it through the look-ahead.
_BUY_IN_SETUPS = 2


def extended(problem: Problem) -> Problem:
    """Return the problem that the searches solve. Only the ongoing tail adds periods to it."""
    if problem.tail != "ongoing":
        return problem
    usual = float(capacities(problem, maintenance_first_calendar(problem)).mean())
    cycles, rates = zip(*(_economic_cycle(item, usual) for item in problem.items), strict=True)
    closing = math.ceil(max(cycles)) - 1
    items = [_extended(*pair, closing) for pair in zip(problem.items, rates, strict=True)]
    nominal, added = spread(problem, problem.capacity), 1 + _TYPICAL_PERIODS + closing
    # No period needs more, even if an allowance keeps a margin of it.
    ample = nominal.max() + sum(i.unit_time * sum(i.demand[-added:]) + i.setup_time for i in items)
    if (care := problem.maintenance) is not None:
        pm, repair = (
            np.pad(spread(problem, cost), (0, added), "edge").tolist()
            for cost in (care.pm_cost, care.repair_cost)
        )
        care = replace(care, pm_cost=pm, repair_cost=repair)
    capacity = [*nominal, ample, *[usual] * _TYPICAL_PERIODS, *[ample] * closing]
    names = problem.period_names and [*problem.period_names, *[""] * added]
    longer = Extended(items, capacity, care, names, "guarded", problem.service, added=added)
    unused = item_table(problem, "stock")[:, 0] - item_table(problem, "demand").sum(axis=1)
    tables = Tables.of(look_ahead(longer, np.maximum(unused, 0)))
    return replace(longer, reference=tables.cost(wagner_whitin(tables)))


def look_ahead(longer: Extended, stocks: Floats) -> Problem:
    """Return the added periods as a problem of their own, which starts from these stocks."""
    added = slice(-longer.added, None)
    fields = "demand", "setup_cost", "holding_cost", "unit_cost"
    items = [
        replace(item, stock=stock, **{name: getattr(item, name)[added] for name in fields})
        for item, stock in zip(longer.items, stocks, strict=True)
    ]
    return Problem(items, spread(longer, longer.capacity)[added].tolist())


def _economic_cycle(item: Item, capacity: float) -> tuple[float, float]:
    """Return the periods that the best lot lasts, and what set-ups and stock then cost a unit."""
    if not (demand := np.mean(item.demand)):
        return 1, 0
    cycles = np.arange(1.0, _LONGEST_CYCLE + 1)
    if item.unit_time:
        cycles = cycles.clip(max=max((capacity - item.setup_time) / (item.unit_time * demand), 1))
    setups = np.mean(item.setup_cost) / (demand * cycles)
    rates = setups + np.mean(item.holding_cost) * (cycles - 1) / 2
    return float(cycles[rates.argmin()]), float(rates.min())


def _extended(item: Item, rate: float, closing: int) -> Item:
    setup, holding, unit = (
        np.full(len(item.demand), cost)
        for cost in (item.setup_cost, item.holding_cost, item.unit_cost)
    )
    typical, ahead = _TYPICAL_PERIODS, _TYPICAL_PERIODS + closing
    demand = np.array(item.demand)
    deviation = float(demand.std(ddof=1)) if len(demand) > 1 else 0.0
    risk = rate * min(_RISK * deviation / demand.mean(), 1) if deviation else 0.0
    buy_in = unit.max() + rate + ahead * holding.mean()
    return replace(
        item,
        demand=[*item.demand, 0, *_typical_demand(demand, deviation, ahead)],
        setup_cost=[
            *setup,
            _BUY_IN_SETUPS * setup.max(),
            *[setup.mean()] * typical,
            *[0] * closing,
        ],
        holding_cost=[*holding, risk, *[holding.mean()] * ahead],
        unit_cost=[*unit, buy_in, *[unit.mean()] * typical, *[unit.mean() + rate] * closing],
    )


def _typical_demand(demand: Floats, deviation: float, periods: int) -> Floats:
    """Return the mean demand with a safety stock: each running total is a prediction limit.

    A stock that falls just short of a period's demand saves no set-up, so the mean alone would
    leave stock that is useless half of the time.
    """
    seen, ahead = len(demand), np.arange(periods + 1)
    due = ahead * demand.mean()
    if deviation:
        error = deviation * np.sqrt(ahead + ahead**2 / seen)
        due += special.stdtrit(seen - 1, _COVERED) * error
    if (demand == demand.round()).all():  # Whole demands should give whole lots.
        due = due.round()
    return np.asarray(np.diff(due))
