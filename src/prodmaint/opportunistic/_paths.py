"""Shortest paths when each component pays a toll for each stop that it uses.

An infinite toll closes a stop. Derived in notebooks/zhou2012/beyond, "Lagrangian relaxation".
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from prodmaint.opportunistic._network import Network
from prodmaint.opportunistic._problem import Bools, Floats

Repricing = Callable[[int, Floats], Floats | float]
"""Gives a stop's tolls from its number and what it would save each component if it were free."""


class Sweep(NamedTuple):
    tolls: Floats
    before: Floats
    """The least cost up to a PM at each stop, without that stop's toll."""
    after: Floats
    """The least cost from there on, at the tolls that the sweep began with."""
    savings: Floats
    """What each stop, if free, saves against the cheapest path that avoids it."""
    totals: Floats
    """The cost of each component's cheapest path, at the new tolls."""


def sweep(network: Network, tolls: Floats, reprice: Repricing | None = None) -> Sweep:
    """Go through the stops in order, and reprice each given all the other tolls."""
    after = _onward(network, tolls)
    entering = after + tolls
    tolls, savings = tolls.copy(), np.empty_like(after)
    before, totals = network.first(), network.never
    for k in network.each(range(len(after))):
        # So far, `before` and `totals` hold only paths from earlier stops: those that avoid k.
        leaving, avoiding = network.leaving(k), totals.copy()
        for ends, _ in leaving:
            _lower(avoiding[ends[1]], before[ends] + entering[ends])
        savings[k] = avoiding - before[k] - after[k]
        if reprice:
            tolls[k] = reprice(k, savings[k])
        paid = before[k] + tolls[k]
        for ends, costs in leaving:
            before[ends] = np.minimum(before[ends], paid[ends[1]] + costs)  # Eq. C
        totals = np.minimum(totals, paid + network.last[k])
    return Sweep(tolls, before, after, savings, totals)


def paths(network: Network, open_stops: Bools) -> tuple[Bools, float]:
    """Return each component's cheapest PMs among the open stops, and the cost of that plan."""
    tolls = np.where(open_stops, 0, np.inf)[:, None]
    after = _onward(network, tolls)
    entering = after + tolls
    marks = np.zeros(after.shape, dtype=bool)
    # The rows are searched from the last, so that a tie goes to the path with the later PM.
    options = np.vstack([network.first() + entering, network.never])
    following = len(after) - options[::-1].argmin(axis=0)
    for k in network.each(range(len(after))):
        marks[k] = following == k
        if not open_stops[k]:
            continue
        for (rows, band), costs in network.leaving(k):
            if len(costs):
                step = rows.stop - 1 - (costs + entering[rows, band])[::-1].argmin(axis=0)
                goes_on = marks[k, band] & (after[k, band] < network.last[k, band])
                following[band][goes_on] = step[goes_on]
    downtime = network.stop_cost * marks.any(axis=1).sum()
    return marks, float(options.min(axis=0).sum() + downtime)


def _onward(network: Network, tolls: Floats) -> Floats:
    after, entering = network.last.copy(), np.empty_like(network.last)
    for k in network.each(range(len(after))[::-1]):
        for ends, costs in network.leaving(k):
            _lower(after[k, ends[1]], costs + entering[ends])
        entering[k] = after[k] + tolls[k]
    return after


def _lower(least: Floats, options: Floats) -> None:
    """Replace ``least`` by the minimum of itself and the rows of ``options``."""
    np.minimum(least, options.min(axis=0, initial=np.inf), out=least)
