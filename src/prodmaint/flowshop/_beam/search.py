"""Beam search: build many sequences at once, a job at a time, and keep the most promising."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from prodmaint._engine.threads import Pair
from prodmaint.flowshop._beam import kernels
from prodmaint.flowshop._beam.kernels import Level, Nodes, Sides, Singles
from prodmaint.flowshop._shared.budget import Budget
from prodmaint.flowshop._shared.search import Search
from prodmaint.flowshop._shop import Floats, Ints, Shop, opening, overdue

Guide = Callable[[int], tuple[Floats, Floats]]
"""From the number of jobs placed to a level's ``mix``, and the ``credit`` of every job."""

_MEMORY_BYTES = 300_000_000
# A pass may widen by this factor, if it runs faster than was expected.
_MOST_SPEED_UP = 4
_VECTOR = 8
# What a node costs whatever its children, in lanes; and the lanes that make one step.
_OVERHEAD, _LANES_PER_STEP = 60, 6
_FINALISTS = 64
# A level with fewer steps is not worth handing to the other core.
_FEW_STEPS = 50_000


class Beam:
    """A shop in single precision, with times in ``unit`` and weights in ``money``."""

    def __init__(self, search: Search, pair: Pair) -> None:
        self._search, self._pair = search, pair
        shop = search.shop
        self.unit, self.money = (_power_of_two(x.mean()) for x in (shop.times, shop.weights))
        self._sides = _sides(shop, self.unit, self.money)
        self._marks = np.random.default_rng(0).integers(2**62, size=len(shop.times))

    def run(self, guide: Guide, budget: Budget) -> float:
        """Make one pass, as wide as the budget allows, and return the least cost that it finds."""
        side_count, machines, jobs = self._sides.times.shape
        to_come = side_count * machines * np.cumsum(np.arange(1, jobs + 1) + _OVERHEAD)[::-1]
        to_come = to_come / _LANES_PER_STEP
        widest = min(_MEMORY_BYTES // (32 * side_count * machines + 6 * jobs + 100), 2**31 // jobs)
        widest = max(int(min(widest, _MOST_SPEED_UP * budget.steps_left() / to_come[0])), 1)
        parents, nodes = (_nodes(widest, side_count, machines, jobs) for _ in range(2))
        front, shop = parents.state[0, 0], self._search.shop
        front[kernels.FREE], front[kernels.STOPS] = opening(shop) / self.unit, overdue(shop)
        heaps = np.empty((2, widest), np.int64)
        codes, sets, history = np.array([-1]), np.zeros(1, np.int64), []
        level = self._lanes(np.arange(jobs))
        for placed in range(jobs):
            if self._search.done or budget.out_of_time:
                return math.inf
            width = max(int(min(widest, budget.steps_left() / to_come[placed])), 1)
            mix, credit = guide(placed)
            level = level._replace(
                mix=mix.astype(np.float32),
                credit=credit[level.jobs].astype(np.float32),
                cutoff=min(self._search.cost / self.unit, 1e30),
                side=placed if placed < 2 else -1,
            )
            half = partial(_half, (self._sides, level, parents, codes, nodes), heaps[:, :width])
            steps = (
                len(codes) * side_count * machines * (jobs - placed + _OVERHEAD) / _LANES_PER_STEP
            )
            keys = np.concatenate(self._pair(half, small=steps < _FEW_STEPS))
            budget.spend(steps)
            self._search.evaluations += len(codes) * side_count * (jobs - placed)
            if not len(keys):  # No child can beat the best.
                return math.inf
            if placed % _VECTOR == _VECTOR - 1:
                level = self._lanes(np.flatnonzero(nodes.left[: len(codes)].any(axis=0)))
            codes = np.sort(keys) & 0xFFFFFFFF
            if side_count == 1:
                codes, sets = self._distinct(codes, sets, width)
            codes = codes[:width]
            history.append(codes.astype(np.uint32))
            parents, nodes = nodes, parents
        return float(self._search.value(_orders(history, side_count)).min())

    def _lanes(self, jobs: Ints) -> Level:
        sides, none = self._sides, np.empty(0, np.float32)
        padded = np.resize(jobs, -(-len(jobs) // _VECTOR) * _VECTOR)
        times = np.ascontiguousarray(sides.times[:, :, padded])
        own = sides.due[padded], sides.weights[padded]
        return Level(padded, len(jobs), times, times.max(axis=2), *own, none, none, 0.0, -1)

    def _distinct(self, codes: Ints, sets: Ints, width: int) -> tuple[Ints, Ints]:
        """Of children with the same jobs and the same last one, keep the best."""
        parents, jobs = np.divmod(codes, len(self._marks))
        sets = sets[parents] ^ self._marks[jobs]
        first = np.zeros(len(codes), dtype=bool)
        first[np.unique(sets + jobs, return_index=True)[1]] = True
        return codes[first][:width], sets[first][:width]


def _half(work: tuple[Sides, Level, Nodes, Ints, Nodes], heaps: Ints, part: int) -> Ints:
    """Return the keys of the best children of every other node."""
    sides, level = work[:2]
    kernel = kernels.by_makespan if len(sides.times) == 2 else kernels.by_tardiness
    scratch = np.empty((kernels.SCRATCH_ROWS, len(level.jobs)), np.float32)
    return heaps[part, : kernel(*work, part, heaps[part], scratch)]


def _power_of_two(value: float) -> float:
    return math.ldexp(1, math.frexp(value)[1])


def _sides(shop: Shop, unit: float, money: float) -> Sides:
    offsets, durations = shop.offsets, np.diff(shop.delays, append=shop.delays[:, -1:])
    work, busy = shop.times.sum(axis=0), shop.times.sum(axis=0) + shop.delays[:, -1]
    fields = [[shop.times.T], [offsets], [durations], [busy]]
    if shop.by_makespan:
        mirrored = np.where(offsets < np.inf, work[:, None] - offsets, np.inf)
        turned = mirrored.argsort(axis=1, kind="stable")
        back = [np.take_along_axis(each, turned, axis=1) for each in (mirrored, durations)]
        for field, each in zip(fields, [shop.times.T, *back, busy], strict=True):
            field.append(each[::-1])

    def single(values: Floats) -> Singles:
        return np.ascontiguousarray(np.clip(values, -1e18, 1e18), np.float32)

    timed = [np.array(field) / unit for field in (*fields, shop.due)]
    return Sides._make(map(single, [*timed, shop.weights / money]))


def _nodes(width: int, side_count: int, machines: int, jobs: int) -> Nodes:
    """Allocate a level. Its first node is the root."""
    left = np.zeros((width, jobs), np.uint8)
    left[0] = 1
    return Nodes(
        np.zeros((width, side_count, 4, machines), np.float32), np.zeros(width, np.float32), left
    )


def _orders(history: list[NDArray[np.uint32]], side_count: int) -> Ints:
    """Trace the best nodes of the last level back to the root."""
    jobs, nodes, steps = len(history), np.arange(min(len(history[-1]), _FINALISTS)), []
    for codes in reversed(history):
        nodes, step = np.divmod(codes[nodes].astype(np.int64), side_count * jobs)
        steps.append(step)
    return np.array(
        [
            np.append(path[path < jobs][::-1], path[path >= jobs] - jobs)
            for path in np.transpose(steps)
        ]
    )
