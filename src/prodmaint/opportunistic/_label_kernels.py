"""One stop of the labelling algorithm: extend the labels, and keep those that none dominates.

Derived in notebooks/zhou2012/beyond, "Labels and dominance". A label has a *gap*, by which its
bound exceeds the Lagrangian one, and for each node an *excess*, by which that bound would rise if
the component had its next PM there. Of the children of n labels, child i passes the stop by, and
child n + i makes it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prodmaint._engine.jit import compiled
from prodmaint.opportunistic._problem import Bools, Floats, Ints

# Unsigned, which spares numba a test for a negative index in the inner loops.
Indices = NDArray[np.uint32]
# A quick test of dominance counts in *ticks*: integers so small that one instruction takes many.
Ticks = NDArray[np.int16]
# The ticks in the slack, twice as many of which must fit that type; and the labels tested at once.
_TICKS, _CHUNK = 16_000, 1024


class Step(NamedTuple):
    """How the nodes after a stop follow from those before it. A missing column is -1."""

    starts: Indices
    """Where the nodes of each component begin, and where those of the last end."""
    earlier: Ints
    """The column that each node had before the stop."""
    cycles: Floats
    """The reduced cost of the cycle from the stop to each node, less the stop's toll."""
    here: Ints
    """The column of each component's PM at the stop."""
    stop_cost: float


class Kept(NamedTuple):
    """Room for the children that are kept, in the order of their gaps."""

    children: Ints
    gaps: Floats
    excess: Floats
    gap_ticks: Ticks
    excess_ticks: Ticks
    """By node and then by label, for a test of all the labels at once."""
    usable: Bools
    """Whether any of them can use a node within the slack."""


@compiled()
def gaps_of_children(gaps: Floats, excess: Floats, step: Step) -> Floats:
    """Return the gap of every child."""
    found, row = np.empty(2 * len(gaps)), np.empty(len(step.earlier))
    for child in range(len(found)):
        found[child] = _extend(gaps, excess, step, child, row)
    return found


@compiled()
def keep_undominated(
    gaps: Floats,
    excess: Floats,
    step: Step,
    children: Ints,
    kept: Kept,
    count: int,
    slack: float,
    rounding: float,
) -> tuple[int, float]:
    """Add children to the ``count`` that are kept. They must come in the order of their gaps.

    Return the new count, and the gap of the first that found no room; infinite if all did.
    """
    row, tick_rate = np.empty(len(step.earlier)), _TICKS / slack
    for child in children:
        gap = _extend(gaps, excess, step, child, row)
        if _is_dominated(gap + rounding, row, slack - gap, tick_rate, step.starts, kept, count):
            continue
        if count == len(kept.gaps):
            return count, gap
        kept.children[count], kept.gaps[count] = child, gap
        kept.gap_ticks[count] = _ticks(gap, tick_rate)
        for node in range(len(row)):
            kept.excess[count, node] = row[node]
            kept.excess_ticks[node, count] = _ticks(row[node], tick_rate)
            kept.usable[node] |= row[node] <= slack - gap
        count += 1
    return count, np.inf


@compiled()
def _extend(gaps: Floats, excess: Floats, step: Step, child: int, row: Floats) -> float:
    """Return a child's gap (Eq. G), and fill in the ``row`` of its excess (Eq. F)."""
    parent, stops = child % len(gaps), child >= len(gaps)
    before, gap = excess[parent], gaps[parent]
    starts, earlier, cycles = step.starts, step.earlier, step.cycles
    if stops:
        gap += step.stop_cost
    for component, here in enumerate(step.here):
        arrival = before[here] if stops and here >= 0 else np.inf
        least = np.inf
        for node in range(starts[component], starts[component + 1]):
            cost = arrival + cycles[node]
            if earlier[node] >= 0:
                cost = min(cost, before[earlier[node]])
            row[node], least = cost, min(least, cost)
        if least == np.inf:
            return np.inf
        for node in range(starts[component], starts[component + 1]):
            row[node] -= least
        gap += least
    return float(gap)


@compiled()
def _is_dominated(
    gap: float, row: Floats, slack: float, tick_rate: float, starts: Indices, kept: Kept, count: int
) -> bool:
    """Say whether a kept label does as well, whichever nodes within ``slack`` come next (Eq. H).

    The ticks only rule kept labels out, so their rounding cannot make a child seem dominated.
    """
    probes, limit = _probes(row, slack, starts), _ticks(gap, tick_rate)
    for first in range(0, count, _CHUNK):
        at_least = kept.gap_ticks[first : min(first + _CHUNK, count)].copy()
        _add_worst_probes(row, tick_rate, probes, kept.excess_ticks, first, at_least)
        for label, least in enumerate(at_least, first):
            if least <= limit and _dominates(kept, label, gap, row, slack, starts):
                return True
    return False


@compiled()
def _dominates(
    kept: Kept, label: int, gap: float, row: Floats, slack: float, starts: Indices
) -> bool:
    excess, worst_case = kept.excess[label], kept.gaps[label]
    for component in range(len(starts) - 1):
        most = 0.0
        for node in range(starts[component], starts[component + 1]):
            if row[node] <= slack:
                most = max(most, excess[node] - row[node])
        worst_case += most
        if worst_case > gap:
            return False
    return bool(worst_case <= gap)


@compiled()
def _probes(row: Floats, slack: float, starts: Indices) -> Ints:
    """Return each component's first, cheapest and last node within the slack.

    The worst case in Eq. H is mostly at one of them, so that few labels are left to test in full.
    """
    probes = np.empty((len(starts) - 1, 3), np.int64)
    for component in range(len(probes)):
        first, last = int(starts[component]), int(starts[component + 1]) - 1
        while row[first] > slack:
            first += 1
        while row[last] > slack:
            last -= 1
        cheapest = first
        while row[cheapest] > 0:
            cheapest += 1
        probes[component, 0], probes[component, 1], probes[component, 2] = first, cheapest, last
    return probes


@compiled(_nrt=False)
def _add_worst_probes(
    row: Floats, tick_rate: float, probes: Ints, ticks: Ticks, first: int, sums: Ticks
) -> None:
    """Add Eq. H's sum over the probes alone, rounded down, for the labels from ``first`` on."""
    for component in range(len(probes)):
        early, cheapest, late = probes[component]
        at_early, at_cheapest = ticks[early, first:], ticks[cheapest, first:]
        at_late = ticks[late, first:]
        own_early, own_late = _ticks(row[early], tick_rate) + 1, _ticks(row[late], tick_rate) + 1
        for label in range(len(sums)):
            # Without the casts, numba would work in 64 bits.
            ends = max(np.int16(at_early[label] - own_early), np.int16(at_late[label] - own_late))
            total = np.int16(sums[label] + max(ends, at_cheapest[label]))
            sums[label] = min(total, np.int16(_TICKS))


@compiled()
def _ticks(cost: float, tick_rate: float) -> int:
    """Round down, to no more than the slack."""
    return int(min(max(cost * tick_rate, 0.0), _TICKS))
