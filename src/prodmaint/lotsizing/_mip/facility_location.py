"""The facility-location formulation of the lots, with mixed-integer rounding inequalities.

A *share* is a variable for a pair of periods: the part of the later one's demand that the earlier
one makes. The linear relaxation is close to the optimum. Derived in notebooks/aghezzaf2007/beyond,
"A tighter form for the lots" and "Mixed-integer rounding".
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prodmaint._engine.milp import Indices, Program
from prodmaint.lotsizing._calendar import Ints
from prodmaint.lotsizing._problem import Floats
from prodmaint.lotsizing._tables import Tables, remaining

# A horizon up to this long gets every share, and needs no help with rounding.
_SHORT = 12
_MOST_SHARES = 500_000
_MOST_ROUNDING_ROWS = 20_000
# An item gets rounding inequalities if its economic lot takes more than this share of a period.
_CRAMPED = 0.75


class Terms(NamedTuple):
    """The lots as sums: in each term, a variable at 1 makes ``units`` of an item in a period."""

    item: Ints
    made: Ints
    variables: Indices
    units: Floats


def add_lots(
    program: Program, tables: Tables, setups: Indices, capacity: Floats, largest: Floats
) -> Terms:
    """Model the share of each period's demand that each period up to it makes.

    A share needs a whole set-up, where Eq. 2 lets a lot get by on a fraction of one. What is made
    at least a window ahead is pooled, so that the program grows only in step with the horizon.
    No plan is lost by that, so the optimum is the same and every bound holds.
    """
    demand, window = tables.demand, _windows(tables)
    needed = (demand > 0).astype(float)
    met = program.rows(needed, needed)
    ahead = np.arange(window.max())
    in_window = (ahead < window[:, None, None]) & (ahead <= np.arange(demand.shape[1])[:, None])
    item, due, early = np.nonzero(in_window & (demand[:, :, None] > 0))
    carried = tables.holding_costs(int(window.max()))
    made = due - early
    # A share that capacity cuts short is counted in full lots, so no coefficient is above 1.
    units = np.minimum(demand[item, due], largest[item, made])
    shares = program.variables(units * (tables.unit_cost[item, made] + carried[early, item, due]))
    program.add(met[item, due], shares, units / demand[item, due])
    program.at_most(shares, setups[item, made])
    pooled = _pool(program, tables, setups, window, met, largest, carried)
    terms = Terms._make(map(np.append, (item, made, shares, units), pooled))

    # Nor can a fraction of a set-up fill the period, which matters when capacity limits a lot.
    alone = program.rows(upper=np.zeros(demand.shape))
    full = np.where(largest > 0, largest, 1)[terms.item, terms.made]
    program.add(alone[terms.item, terms.made], terms.variables, terms.units / full)
    program.add(alone, setups, -1)
    if demand.shape[1] > _SHORT:
        _add_rounding_inequalities(program, tables, setups, capacity, terms)
    return terms


def _economic_cycles(tables: Tables) -> Floats:
    """Return the periods that each item's economic order quantity lasts, at most the horizon."""
    holding = tables.holding_cost.mean(axis=1) * tables.demand.mean(axis=1)
    setup, periods = 2 * tables.setup_cost.mean(axis=1), tables.demand.shape[1]
    longest = np.full(len(setup), float(periods**2))
    squares = np.divide(setup, holding, out=longest, where=setup < holding * longest)
    return np.asarray(np.sqrt(squares))


def _windows(tables: Tables) -> Ints:
    """Return for each item a number of periods that a good plan seldom holds it for."""
    items, periods = tables.demand.shape
    if periods <= _SHORT:
        return np.full(items, periods)
    widest = min(periods, _MOST_SHARES // tables.demand.size)
    wanted = np.where(uneven(tables), periods, 2 * _economic_cycles(tables) + 3)
    return np.minimum(wanted, widest).astype(np.int64)


def uneven(tables: Tables) -> NDArray[np.bool_]:
    """Mark the items with a demand so minute that a stock would lose it in HiGHS's tolerance."""
    minute = (tables.demand > 0) & (tables.demand < 1e-5 * tables.demand.sum(axis=1)[:, None])
    return np.asarray(minute.any(axis=1))


def _pool(
    program: Program,
    tables: Tables,
    setups: Indices,
    window: Ints,
    met: Indices,
    largest: Floats,
    carried: Floats,
) -> Terms:
    """Add a stock that a lot joins a window after it is made, and that any demand can draw on."""
    demand = tables.demand
    to_come = remaining(demand)
    item, due = np.nonzero((np.arange(demand.shape[1]) >= window[:, None]) & (to_come > 0))
    made = due - window[item]
    # The pool is counted in mean demands, to keep its coefficients near those of the shares.
    units = demand.mean(axis=1)[item]
    most = np.minimum(to_come[item, due], largest[item, made])
    lot = np.minimum(units, most)
    each = tables.unit_cost[item, made] + carried[window[item], item, due]
    joins = program.variables(lot * each)
    stays = program.variables(units * tables.holding_cost[item, due])
    drawn = program.variables(np.zeros(len(item)))
    program.at_most(joins, setups[item, made], most / np.where(lot > 0, lot, 1))
    program.add(met[item, due], drawn)
    balance = program.rows(0, np.zeros(len(item)))
    program.add(balance, joins, lot / units)
    program.add(balance, stays, -1)
    program.add(balance, drawn, -demand[item, due] / units)
    later = np.flatnonzero(made > 0)
    program.add(balance[later], stays[later - 1])
    return Terms(item, made, joins, lot)


def _add_rounding_inequalities(
    program: Program, tables: Tables, setups: Indices, capacity: Floats, terms: Terms
) -> None:
    """Round up the number of set-ups, for items whose lots capacity cuts short.

    If a run of periods needs n - 1 full lots and a remainder r, then each set-up fewer than n
    takes at least r of stock at its start.
    """
    periods = len(capacity)
    spare, time = capacity.max() - tables.setup_time.min(axis=1), tables.unit_time.min(axis=1)
    economic = _economic_cycles(tables) * tables.demand.mean(axis=1)
    cramped = np.flatnonzero((spare > 0) & (economic * time > _CRAMPED * spare))
    first, last = np.triu_indices(periods)
    short = last - first < _MOST_ROUNDING_ROWS // (periods * max(len(cramped), 1))
    first, last = first[short], last[short]
    for i in cramped:
        full_lot, own = spare[i] / time[i], terms.item == i
        demand = tables.demand[i] / full_lot
        # Both are taken at the start of each period, and at the end of the last.
        upper = np.append(0, np.full(periods, np.inf))
        stock, count = program.variables(np.zeros((2, periods + 1)), upper)
        balance, counted = program.rows(demand, demand), program.rows(0, np.zeros(periods))
        for rows, total in (balance, stock), (counted, count):
            program.add(rows, total[:-1])
            program.add(rows, total[1:], -1)
        program.add(balance[terms.made[own]], terms.variables[own], terms.units[own] / full_lot)
        program.add(counted, setups[i])

        due = np.append(0, demand.cumsum())
        whole, remainder = np.divmod(due[last + 1] - due[first], 1)
        keep = (remainder > 1e-3) & (remainder < 1 - 1e-3)
        rows = program.rows(lower=(remainder * (whole + 1))[keep])
        program.add(rows, stock[first[keep]])
        program.add(rows, count[last[keep] + 1], remainder[keep])
        program.add(rows, count[first[keep]], -remainder[keep])
