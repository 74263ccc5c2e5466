"""Each component's schedules as paths through the stops.

A path leads from the last PM before the first job, through the stops of its PMs, to the horizon.
An arc is one cycle. Only the stops' costs tie the components together. Arrays have a row for each
stop and a column for each component, so that one step of NumPy serves all the components.
"""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._engine.deadline import Deadline
from prodmaint.lifetimes import Lifetime, is_standard
from prodmaint.opportunistic._component import Fleet, tail_cost
from prodmaint.opportunistic._problem import Bools, Component, Floats, Ints, Plant, Tail

MOST_CYCLES = 500_000_000
# Cycles' costs are computed in blocks. Those that do not fit in 256 MB are computed again.
BLOCK = 500_000
CYCLES_KEPT = 32_000_000


class OutOfTime(Exception):
    """The deadline came in the middle of a step."""


class Block(NamedTuple):
    """The cycles from a run of stops, for compiled code."""

    first: int
    """The first of those stops."""
    edges: Ints
    """Where the columns of each band begin, and where those of the last end."""
    ends: Ints
    """By stop and band, the first stop that no cycle reaches."""
    starts: Ints
    """By stop and band, where its costs begin. They have a row for each stop that is reached."""
    costs: Floats


Leaving = list[tuple[tuple[slice, slice], Floats]]
"""For each band, where the cycles from a stop end and what they cost."""


class Network:
    """The cycles that matter while a stop costs each component no more than its ``allowance``.

    The rows are the stops at distinct hours, and the columns the components that a PM could make
    cheaper. One that cannot pay for a stop of its own may still gain from a shared one.
    """

    def __init__(
        self,
        plant: Plant,
        ages: Floats,
        times: Floats,
        horizon: float,
        tail: Tail,
        deadline: Deadline,
    ) -> None:
        self.stop_cost, self.deadline = plant.stop_cost, deadline
        self._shape = len(times), len(ages)
        self._times, self._rows = np.unique(times, return_index=True)
        self._fleet = Fleet(plant, plant.components)
        self._columns: Ints
        self._monotone = np.array([_is_monotone(each.lifetime) for each in plant.components])
        self._lengths = horizon / 2 * 0.9 ** np.arange(120)[:, None]
        savings = np.zeros(len(ages))
        pays = np.isfinite(self._fleet.intervals)
        for j in np.flatnonzero(~pays).tolist():
            savings[j] = _most_saving(
                plant, plant.components[j], ages[j] + horizon, len(self._times)
            )

        self.forgone = 0.0
        """The most that the components without a column could gain from PM."""
        self._choose(np.flatnonzero(pays | (savings > 0)), ages, horizon)
        if self.cycles > MOST_CYCLES and savings.any():
            self.forgone = float(savings.sum())
            self._choose(np.flatnonzero(pays), ages, horizon)
        if self.cycles > MOST_CYCLES:
            requirement = f"be at most {MOST_CYCLES:,} (join short jobs, or shorten the horizon)"
            raise InvalidInputError("the number of possible cycles", self.cycles, requirement)

        tails = np.empty((len(ages), len(self._times) + 1))
        for j in self.each(range(len(ages))):
            left = horizon - np.append(-ages[j], self._times)
            tails[j] = tail_cost(plant, plant.components[j], left, tail)
        self.constant = float(np.delete(tails[:, 0], self._columns).sum())
        """The cost of the components that have no column."""
        self.never = tails[self._columns, 0]
        """The cost of no PM at all."""
        self.last = np.ascontiguousarray(tails[self._columns, 1:].T)
        """The cost from a last PM at each stop to the horizon."""

    def _choose(self, chosen: Ints, ages: Floats, horizon: float) -> None:
        """Give these components the columns."""
        whole, half = (self._fleet.cycle_costs(chosen, n * self._lengths) for n in (2, 1))
        self._split_savings = np.where(self._monotone[chosen], whole - 2 * half, -np.inf)
        self.allowance = np.full(len(chosen), self.stop_cost * min(1, 8 / max(len(chosen), 1)))
        # Components of like intervals form a band, so that a long interval widens no other's.
        jobs = np.minimum(self._half_cycles() / (horizon or 1), 1) * len(self._times)
        kinds = np.ceil(np.emath.logn(4, np.maximum(jobs / 8, 1)))
        order = np.argsort(kinds, kind="stable")
        self._columns, self._split_savings = chosen[order], self._split_savings[:, order]
        edges = np.append(np.unique(kinds[order], return_index=True)[1], len(chosen))
        self._bands = [slice(*pair) for pair in pairwise(edges.tolist())]
        self._ages = ages[self._columns]
        self._lay_out()

    def each(self, steps: range) -> Iterator[int]:
        """Yield the steps, or raise ``OutOfTime``."""
        for step in steps:
            if not self.deadline.left:
                raise OutOfTime
            yield step

    def first(self) -> Floats:
        """Return the cost of a first cycle that ends at each stop; infinite if it is left out."""
        costs = np.full(self.last.shape, np.inf)
        for band, rows in zip(self._bands, self._first, strict=True):
            costs[: len(rows), band] = rows
        return costs

    def leaving(self, stop: int) -> Leaving:
        stops, place = self._places[stop]
        return self._cycles(stops)[1][place]

    def block(self, number: int) -> Block:
        return self._cycles(self._blocks[number])[0]

    def allow(self, allowance: Floats) -> None:
        """Add the cycles that matter up to a higher allowance."""
        self.allowance = np.clip(allowance, self.allowance, self.stop_cost)
        self._lay_out()

    def spread(self, marks: Bools) -> Bools:
        """Return PMs with a row for every stop and a column for every component of the plant."""
        full = np.zeros(self._shape, dtype=bool)
        full[np.ix_(self._rows, self._columns)] = marks
        return full

    def _half_cycles(self) -> Floats:
        """Return a length such that a PM with as much on either side saves over the allowance.

        Under a rising hazard it saves yet more if a side is longer, so that no cheapest path has
        a cycle that passes a stop so far from both its ends. Where the hazard may turn, no cycle is
        left out.
        """
        lengths = np.where(self._split_savings > self.allowance, self._lengths, np.inf)
        return np.asarray(lengths.min(axis=0))

    def _lay_out(self) -> None:
        times, halves = self._times, self._half_cycles()
        sizes = np.zeros(len(times), dtype=np.int64)
        bands, self._first = [], []
        for band in self._bands:
            further = np.searchsorted(times, times + halves[band].max())
            ends = np.append(further, len(times))[further]
            sizes += (ends - np.arange(len(times)) - 1) * (band.stop - band.start)
            bands.append((band, self._columns[band], ends))
            ages = times[: ends[0], None] + self._ages[band]
            self._first.append(self._fleet.cycle_costs(self._columns[band], ages))
        self.cycles = int(sizes.sum())
        starts = np.unique(sizes.cumsum() // BLOCK, return_index=True)[1].tolist()
        self._blocks = [range(*pair) for pair in pairwise([*starts, len(times)])]
        self.blocks = len(self._blocks)
        self._places = [(stops, place) for stops in self._blocks for place in range(len(stops))]
        kept = max(CYCLES_KEPT // (BLOCK + int(sizes.max())), 1)
        self._cycles = lru_cache(kept)(partial(_cycles, self._fleet, times, bands))


def _is_monotone(lifetime: Lifetime) -> bool:
    """Say whether a hazard is known to rise throughout, or never."""
    return is_standard(lifetime) and lifetime.hazard_peak in (0, np.inf)


def _most_saving(plant: Plant, component: Component, life: float, stops: int) -> float:
    """Return the most that PMs at free stops could save a component that is charged its repairs.

    Under a rising hazard, n PMs do best if evenly spaced. Under a falling one they save nothing,
    and under any other at most all of the repairs.
    """
    if not _is_monotone(component.lifetime):
        return component.repair_cost * component.lifetime.cumulative_hazard(life)
    pms = np.arange(stops + 1)
    repairs = component.repair_cost * component.lifetime.cumulative_hazard(life / (pms + 1))
    costs = pms * component.pm_cost_rate * plant.pm_duration + (pms + 1) * repairs
    saving = float(costs[0] - costs.min())
    return saving if saving > 1e-13 * costs[0] else 0.0


def _cycles(
    fleet: Fleet, times: Floats, bands: list[tuple[slice, Ints, Ints]], stops: range
) -> tuple[Block, list[Leaving]]:
    """Return the cycles from some stops, and views of the same costs for each stop."""
    edges = np.array([0, *(band.stop for band, _, _ in bands)])
    ends, starts = np.empty((2, len(stops), len(bands)), dtype=np.int64)
    for number, (_, _, own_ends) in enumerate(bands):
        ends[:, number] = own_ends[stops.start : stops.stop]
    costs = np.empty((ends - np.array(stops)[:, None] - 1).sum(axis=0) @ np.diff(edges))
    leaving: list[Leaving] = [[] for _ in stops]
    used = 0
    for number, (band, columns, own_ends) in enumerate(bands):
        ages = [times[k + 1 : own_ends[k]] - times[k] for k in stops]
        found = fleet.cycle_costs(columns, np.concatenate(ages)[:, None])
        costs[used : used + found.size] = found.ravel()
        for place, (k, count) in enumerate(zip(stops, map(len, ages), strict=True)):
            starts[place, number], size = used, count * len(columns)
            rows = costs[used : used + size].reshape(count, len(columns))
            leaving[place].append(((slice(k + 1, k + 1 + count), band), rows))
            used += size
    return Block(stops.start, edges, ends, starts, costs), leaving
