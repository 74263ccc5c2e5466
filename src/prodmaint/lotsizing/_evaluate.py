"""The evaluator: a plan's cost and feasibility, from its lots and its calendar alone."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from prodmaint import InfeasibleError, InvalidInputError, Result
from prodmaint._engine.proof import PRECISION
from prodmaint.lotsizing._calendar import (
    Calendar,
    ages,
    capacities,
    check_survives,
    costs_at,
    expected_failures,
    maintenance_cost,
)
from prodmaint.lotsizing._plan import Lots, Plan
from prodmaint.lotsizing._problem import (
    ROUNDING,
    Extended,
    Floats,
    Problem,
    at_service_level,
    check_length,
    infeasible_in,
    item_table,
    real_periods,
    series,
    spread,
)
from prodmaint.lotsizing._rounded import mended
from prodmaint.lotsizing._tables import Tables, stock_levels

# The share of a period's capacity by which a plan that we made may exceed it.
SLACK = 1e-9
# Lots that are given may have been rounded, so they get this share of capacity and of demand.
GIVEN_SLACK = 2e-6
# To lack more than this share of one period's demand is no rounding, however much came before it,
# unless the twelve digits to which a plan lists its lots cannot hold the difference.
_MOST_OF_AN_ORDER, TWELVE_DIGITS = 1e-2, 1e-11


class Draft(NamedTuple):
    """A plan as the search keeps it. It may take more capacity than there is."""

    cost: float
    calendar: Calendar
    lots: Floats
    excess: Floats
    """The load beyond capacity in each period; infinite if demand is unmet or the life ends."""

    @property
    def fits(self) -> bool:
        return not self.excess.any()


def draft(problem: Problem, tables: Tables, calendar: Calendar, lots: Floats) -> Draft:
    """Return a draft, which fits only if :func:`price` is sure to accept it."""
    excess = tables.load(lots) - (capacity := capacities(problem, calendar))
    excess[excess <= 0.99 * leeway(problem, capacity)] = 0
    excess[(stock_levels(0.0, lots, tables.demand) < 0).any(axis=0)] = np.inf
    if np.isinf(upkeep := maintenance_cost(problem, calendar)):
        excess[:] = np.inf
    return Draft(tables.cost(lots) + upkeep, calendar, lots, excess)


def cutoff_for(cost: float) -> float:
    """Return the bound that proves a plan of this cost best."""
    return cost * (1 - PRECISION / 2)


def leeway(problem: Problem, capacity: Floats) -> Floats:
    """Return by how much a load may exceed what maintenance leaves of each period."""
    return SLACK * capacity + ROUNDING * spread(problem, problem.capacity)


def given_lots(problem: Problem, production: Mapping[str, Sequence[float]]) -> Floats:
    """Check a user's lots, and return them with a row for each item."""
    names = [item.name for item in problem.items]
    if not isinstance(production, Mapping) or set(production) != set(names):
        raise InvalidInputError("production", production, f"map each of {names} to its lots")
    lots = [series("production", production[name], f"item {name!r}") for name in names]
    for name, row in zip(names, lots, strict=True):
        check_length("production", row, problem.periods, f"item {name!r}")
    return np.array(lots)


def price(
    problem: Problem, calendar: Calendar, production: Floats, *, given: bool = False
) -> Result[Plan]:
    """Check that the lots meet demand within capacity, and add up the costs.

    Lots that are ``given`` may miss by a rounding. The nearest that do not are valued for them.
    """
    check_survives(problem, calendar)
    nominal, capacity = spread(problem, problem.capacity), capacities(problem, calendar)
    demand = item_table(problem, "demand")
    due = demand.cumsum(axis=1)
    strict = 3 * ROUNDING * due, leeway(problem, capacity)
    if given:
        lack = np.clip(_MOST_OF_AN_ORDER * demand, TWELVE_DIGITS * due, GIVEN_SLACK * due)
        lack = np.where(demand > 0, lack, np.inf)
        if fault := _fault(problem, production, capacity, lack, GIVEN_SLACK * nominal):
            raise fault
    lots = mended(Tables.of(problem), production, capacity) if given else production
    if fault := _fault(problem, lots, capacity, *strict):
        # The error should quote the user's own lots.
        raise _fault(problem, production, capacity, *strict) or fault
    return _priced(problem, calendar, lots, capacity)


def _fault(
    problem: Problem, lots: Floats, capacity: Floats, lack: Floats, over: Floats
) -> InfeasibleError | None:
    """Return the first shortage beyond ``lack``, or else the first overload beyond ``over``."""
    inventory, loads = _stock_and_loads(problem, lots)
    if len(shortages := np.argwhere((inventory < -lack).T)):
        t, i = shortages[0]
        name, short = problem.items[i].name, -inventory[i, t]
        return infeasible_in(
            problem, t, f"The lots leave item {name!r} short by {short:.6g} in {{}}."
        )
    load = loads.sum(axis=0)
    if len(overloads := np.flatnonzero(load > capacity + over)):
        t = overloads[0]
        digits = 7 if load[t] > capacity[t] * (1 + GIVEN_SLACK) else 12
        left = f"{capacity[t]:.{digits}g}{at_service_level(problem)}"
        taken = f"The lots take {load[t]:.{digits}g} units of capacity"
        return infeasible_in(problem, int(t), f"{taken} in {{}}, which has {left}.")
    return None


def _stock_and_loads(problem: Problem, lots: Floats) -> tuple[Floats, Floats]:
    stock = stock_levels(item_table(problem, "stock"), lots, item_table(problem, "demand"))
    setup_times = item_table(problem, "setup_time") * (lots > 0)
    return stock, item_table(problem, "unit_time") * lots + setup_times


def _priced(
    problem: Problem, calendar: Calendar, production: Floats, capacity: Floats
) -> Result[Plan]:
    """Add up the costs. Those of the periods that the ongoing tail adds go into the tail."""
    inventory, load = _stock_and_loads(problem, production)
    inventory, setups = np.where(inventory > 0, inventory, 0.0), production > 0
    nominal, end = spread(problem, problem.capacity), real_periods(problem)
    pm, repair, wear = costs_at(problem, np.arange(end), ages(problem, calendar)[:end])
    costs = {
        "setup": item_table(problem, "setup_cost") * setups,
        "production": item_table(problem, "unit_cost") * production,
        "holding": item_table(problem, "holding_cost") * inventory,
    }
    breakdown = {kind: float(cost[:, :end].sum()) for kind, cost in costs.items()}
    breakdown |= {"pm": float(pm.sum()), "repair": float(repair.sum())}
    if problem.tail != "paper":
        breakdown["tail"] = float(wear.sum())
    if isinstance(problem, Extended):
        later = sum(cost[:, end:].sum() for cost in costs.values())
        # What outlasts even those periods keeps its lowest unit cost, so making it never pays.
        surplus = np.minimum(inventory[:, -1], production.sum(axis=1))
        for_stock = (
            later - problem.reference - surplus @ item_table(problem, "unit_cost").min(axis=1)
        )
        if abs(for_stock) > ROUNDING * later:
            breakdown["tail"] += float(for_stock)
    lots = tuple(
        Lots(
            item.name,
            _plain(production[i, :end]),
            _plain(inventory[i, :end]),
            tuple(setups[i, :end].tolist()),
            _plain(load[i, :end]),
        )
        for i, item in enumerate(problem.items)
    )
    failures, own = expected_failures(problem, calendar), tuple(t for t in calendar if t <= end)
    return Result(
        model="lotsizing",
        method="given",
        status="evaluated",
        objective=sum(breakdown.values()),
        breakdown=breakdown,
        plan=Plan(
            own,
            lots,
            _plain(nominal[:end]),
            _plain(capacity[:end]),
            _plain(failures[:end]),
            problem.service,
        ),
    )


def _plain(values: Floats) -> tuple[float, ...]:
    """Drop the rounding noise, so that a lot of 5 does not read 4.999999999999999."""
    return tuple(float(f"{value:.12g}") for value in values.tolist())
