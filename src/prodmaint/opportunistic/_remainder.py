"""Variable fixing by reduced cost, and a mixed-integer program for HiGHS of what is left.

Derived in notebooks/zhou2012/beyond, "The exact optimum".
"""

import math

import numpy as np

from prodmaint._engine.milp import STRICT, Program
from prodmaint._engine.proof import warn
from prodmaint.opportunistic._network import Network
from prodmaint.opportunistic._paths import Sweep, sweep
from prodmaint.opportunistic._problem import Bools, Floats, Ints

# With more, HiGHS needs gigabytes, and takes seconds to notice that its time is up.
MOST_ARCS = 200_000


def settle(
    network: Network, multipliers: Floats, ceiling: float, most_arcs: float = math.inf
) -> tuple[Bools | None, float]:
    """Look for the best plan, which costs under ``ceiling``. The allowance must cover the tolls.

    Return the stops of the best one found, and a bound on every plan.
    """
    slack = ceiling - sweep(network, multipliers).totals.sum()
    network.allow(multipliers.max(axis=0) + slack)
    tolls, needed = multipliers.copy(), np.zeros(len(multipliers), dtype=bool)
    while True:
        done = sweep(network, tolls)
        slack = ceiling - done.totals.sum() - network.stop_cost * needed.sum()
        if slack < 0:  # The best plan itself has been ruled out, so nothing here can be trusted.
            return None, -math.inf
        # If a stop is made, each component pays its toll, used or not. If not, none may use it.
        doubtful = ~needed & np.isfinite(tolls[:, 0])
        surplus = np.maximum(done.savings, 0) - multipliers
        to_close = doubtful & (np.maximum(-surplus, 0).sum(axis=1) > slack)
        to_open = doubtful & (np.maximum(surplus, 0).sum(axis=1) > slack)
        if not (to_close | to_open).any():
            break
        needed |= to_open
        tolls[to_open], tolls[to_close] = 0, np.inf

    if (arcs := _arcs(network, done, slack)) is None or len(arcs[0]) > most_arcs:
        return None, -math.inf
    program, stops = _program(network, *arcs, doubtful)
    program.constant = network.stop_cost * needed.sum()
    program.guess = ceiling - program.constant
    solution = program.solve(network.deadline, **STRICT)
    if solution.fault:
        warn(f"HiGHS stopped early: {solution.fault}. The plan is the best that was found by then.")
    if solution.values is None:
        return None, -math.inf if solution.finished else solution.bound
    needed[doubtful] = solution.values[stops] > 0.5
    return needed, solution.bound


def _arcs(network: Network, done: Sweep, slack: float) -> tuple[Ints, Ints, Ints, Floats] | None:
    """Return the component, start, end and cost of each arc on a path within ``slack`` of the best.

    Start -1 is the last PM before the first job, and the end after the last stop is the horizon.
    """
    stops, components = done.after.shape
    limit, entering = done.totals + slack, done.after + done.tolls
    blocks, count = [], 0

    def keep(start: int, end: int, band: slice, costs: Floats, others: Floats | float) -> None:
        nonlocal count
        rows, columns = np.nonzero(costs + others <= limit[band])
        count += len(rows)
        blocks.append((band.start + columns, 0 * rows + start, end + rows, costs[rows, columns]))

    everyone = slice(0, components)
    keep(-1, 0, everyone, network.first(), entering)
    keep(-1, stops, everyone, network.never[None], 0)
    for k in network.each(range(stops)):
        paid = done.before[k] + done.tolls[k]
        keep(k, stops, everyone, network.last[k, None], paid)
        for (rows, band), costs in network.leaving(k):
            keep(k, rows.start, band, costs, paid[band] + entering[rows, band])
        if count > MOST_ARCS:
            return None
    component, start, end, cost = map(np.concatenate, zip(*blocks, strict=True))
    return component, start, end, cost


def _program(
    network: Network, component: Ints, start: Ints, end: Ints, cost: Floats, doubtful: Bools
) -> tuple[Program, Ints]:
    """Return a program with a unit flow for each component, and its binary for each stop."""
    program, width = Program(), len(network.never)
    flow = program.variables(cost)
    stops = program.variables(np.full(doubtful.sum(), network.stop_cost), upper=1, integer=True)
    to_pm = end < len(doubtful)
    left, entered = start * width + component, end * width + component
    nodes = np.unique(np.concatenate([np.arange(-width, 0), left, entered[to_pm]]))
    balance = program.rows(nodes < 0, nodes < 0)
    program.add(balance[np.searchsorted(nodes, left)], flow)
    program.add(balance[np.searchsorted(nodes, entered[to_pm])], flow[to_pm], -1)
    linked = np.append(doubtful, False)[end]
    pms, which = np.unique(entered[linked], return_inverse=True)
    needs_stop = program.rows(upper=np.zeros(len(pms)))
    program.add(needs_stop[which], flow[linked])
    program.add(needs_stop, stops[doubtful.cumsum()[pms // width] - 1], -1)
    return program, stops
