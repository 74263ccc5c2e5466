"""Dual ascent with soft minima. It is compiled, since a search may need a hundred such sweeps.

At a temperature T above 0, the minimum of costs c is softened to -T ln(sum(exp(-c / T))), so that
paths close to the cheapest count as well. Derived in notebooks/zhou2012/beyond, "Smoothing".
"""

import math

import numpy as np

from prodmaint._engine.jit import compiled
from prodmaint.opportunistic._network import Block, Network
from prodmaint.opportunistic._problem import Floats

# A toll moves this many times the distance to its best value.
_OVER_RELAXATION = 1.7
# A cost that lies so many temperatures above the least has no weight beside it.
_NEGLIGIBLE = 37

Paths = tuple[float, float]
"""The sum in Eq. E: the least cost, and the weight of all the paths in units of the cheapest."""


def soft_sweep(network: Network, tolls: Floats, temperature: float) -> Floats:
    """Go through the stops in order, and move each one's tolls towards the best for soft minima."""
    blocks, after = range(network.blocks), network.last.copy()
    for number in network.each(blocks[::-1]):
        _backwards(network.block(number), tolls, temperature, after)
    before = np.vstack([network.first(), network.never])
    before = np.dstack([before, np.ones_like(before)])
    tolls, stop_cost = tolls.copy(), float(network.stop_cost)
    for number in network.each(blocks):
        _forwards(network.block(number), network.last, after, stop_cost, temperature, before, tolls)
    return tolls


@compiled(error_model="numpy")
def _joined(one: Paths, other: Paths, temperature: float) -> Paths:
    if other[0] < one[0]:
        one, other = other, one
    excess = other[0] - one[0]
    if excess < _NEGLIGIBLE * temperature:
        return one[0], one[1] + other[1] * math.exp(-excess / temperature)
    return one


@compiled()
def _soft_minimum(paths: Paths, temperature: float) -> float:
    """Eq. E."""
    return paths[0] - temperature * math.log(paths[1])


@compiled()
def _backwards(block: Block, tolls: Floats, temperature: float, after: Floats) -> None:
    """Lower the cost ``after`` a PM at each stop, from that of no further PM."""
    costs, edges = block.costs, block.edges
    for place in range(len(block.ends) - 1, -1, -1):
        stop = block.first + place
        for band, end in enumerate(block.ends[place]):
            width = edges[band + 1] - edges[band]
            for j in range(edges[band], edges[band + 1]):
                paths, cycle = (after[stop, j], 1.0), block.starts[place, band] + j - edges[band]
                for later in range(stop + 1, end):
                    cost = costs[cycle] + tolls[later, j] + after[later, j]
                    paths, cycle = _joined(paths, (cost, 1.0), temperature), cycle + width
                after[stop, j] = _soft_minimum(paths, temperature)


@compiled()
def _forwards(
    block: Block,
    last: Floats,
    after: Floats,
    stop_cost: float,
    temperature: float,
    before: Floats,
    tolls: Floats,
) -> None:
    """Reprice each stop, and add the paths through it to those ``before`` each later one.

    ``before`` has ``Paths`` by stop and component, and a last row for the horizon.
    """
    costs, edges, horizon = block.costs, block.edges, len(tolls)
    reaching, savings = np.empty(tolls.shape[1]), np.empty(tolls.shape[1])

    def paths_to(stop: int, j: int, extra: float) -> Paths:
        return before[stop, j, 0] + extra, before[stop, j, 1]

    def add_path(stop: int, j: int, cost: float) -> None:
        paths = _joined(paths_to(stop, j, 0.0), (cost, 1.0), temperature)
        before[stop, j, 0], before[stop, j, 1] = paths

    for place in range(len(block.ends)):
        stop = block.first + place
        for band, end in enumerate(block.ends[place]):
            for j in range(edges[band], edges[band + 1]):
                # So far, `before` holds only paths from earlier stops: those that avoid this one.
                avoiding = paths_to(horizon, j, 0.0)
                for later in range(stop + 1, end):
                    through = paths_to(later, j, tolls[later, j] + after[later, j])
                    avoiding = _joined(avoiding, through, temperature)
                reaching[j] = _soft_minimum(paths_to(stop, j, 0.0), temperature)
                savings[j] = _soft_minimum(avoiding, temperature) - reaching[j] - after[stop, j]
        _reprice(tolls[stop], savings, stop_cost)
        for band, end in enumerate(block.ends[place]):
            width = edges[band + 1] - edges[band]
            for j in range(edges[band], edges[band + 1]):
                paid, cycle = (
                    reaching[j] + tolls[stop, j],
                    block.starts[place, band] + j - edges[band],
                )
                for later in range(stop + 1, end):
                    add_path(later, j, paid + costs[cycle])
                    cycle += width
                add_path(horizon, j, paid + last[stop, j])


@compiled()
def _reprice(tolls: Floats, savings: Floats, stop_cost: float) -> None:
    """Move a stop's tolls past the best for these savings, which are overwritten."""
    _project(savings, stop_cost)
    for j in range(len(tolls)):
        tolls[j] += _OVER_RELAXATION * (savings[j] - tolls[j])
    _project(tolls, stop_cost)


@compiled()
def _project(values: Floats, total: float) -> None:
    """Take the same amount off every value, but none below 0, so that they sum to the total."""
    highest, cut = values.max(), -total
    while True:
        kept, count = 0.0, 0
        for value in values:
            if value - highest >= cut:
                kept, count = kept + (value - highest), count + 1
        if not count or (kept - total) / count <= cut:
            break
        cut = (kept - total) / count
    for j in range(len(values)):
        values[j] = max(values[j] - highest - cut, 0.0)
