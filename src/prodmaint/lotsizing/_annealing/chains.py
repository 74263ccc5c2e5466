"""Simulated annealing over the set-ups and PMs of a plant that is short of capacity."""

import itertools
import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint._engine.threads import Pair
from prodmaint.lotsizing._annealing import kernels
from prodmaint.lotsizing._annealing.kernels import PM, Plant, Scratch, State
from prodmaint.lotsizing._calendar import by_last_pm, capacities, in_service
from prodmaint.lotsizing._evaluate import Draft, draft
from prodmaint.lotsizing._problem import Problem, spread
from prodmaint.lotsizing._tables import Tables, balanced

# The first and last temperature, in mean set-up costs.
_HOT, _COLD = 0.25, 0.012
# The penalty on overtime follows the share of the time for which the plan does not fit.
_UNFIT = 0.5
# It starts at this much for each item, and stays between the least and a multiple of its start.
_FIRST_PENALTY, _LEAST_PENALTY, _MOST_PENALTY_GROWTH = 10.0, 1e-3, 100
# The most by which a slice multiplies it: until some plan has fitted, and from then on.
_STEEP_FACTOR, _GENTLE_FACTOR = 2.0, 1.15
# A chain in the background takes up to this many times as long as the first.
_SLOWEST = 8
_MOVES_PER_SLICE, _MOVES_PER_PAIR, _MOST_SLICES = 4_000, 2_400, 400


def in_two_chains(chain: Callable[[int], "Chain"], deadline: Deadline) -> Iterator[Draft]:
    """Cool two chains for a fixed effort, or more quickly if the time is too short for that."""
    chains, seconds = [chain(number) for number in range(2)], deadline.left
    slices = chains[0].slices

    def run(cooled: float, n: int) -> Draft | None:
        return chains[n].run(cooled)

    with Pair() as pair:
        for done in range(slices):
            left = deadline.left
            cooled = max(done / slices, 1 - left / seconds if 0 < seconds < math.inf else 0)
            yield from filter(None, pair(partial(run, cooled)))
            if not left:
                return


@contextmanager
def meanwhile(chain: Callable[[int], "Chain"], found: Callable[[Draft], None]) -> Iterator[None]:
    """Cool chain after chain on another core, ever more slowly, until the block ends."""
    over = threading.Event()

    def work() -> None:
        for number in itertools.count(2):
            own = chain(number)
            slices = own.slices * min(number, _SLOWEST)
            for done in range(slices):
                if over.is_set():
                    return
                if plan := own.run(done / slices):
                    found(plan)

    with ThreadPoolExecutor(1) as pool:
        working = pool.submit(work)
        try:
            yield
        finally:
            over.set()
        working.result()


class Chain:
    """One run of the annealing. Items that take no capacity by the unit keep their lots.

    The PMs move too if the calendar is ``free``. The chains of one ``seed`` differ by ``number``.
    """

    def __init__(
        self, problem: Problem, tables: Tables, start: Draft, free: bool, seed: int, number: int
    ) -> None:
        self._problem, self._tables, self._start = problem, tables, start
        self._rng = np.random.default_rng([number, seed])
        self._items = (tables.unit_time[:, 0] > 0) & tables.demand.any(axis=1)
        own, periods = tables[self._items], problem.periods
        unit = float(spread(problem, problem.capacity).mean()) or 1.0
        money = float(own.setup_cost.mean() + (own.holding_cost * own.demand).mean()) or 1.0
        self._size = own.unit_time / unit

        capacity, upkeep = by_last_pm(problem)
        if free:
            first_movable_pm = 0 if in_service(problem) else 1
        else:
            first_movable_pm = periods
            capacity[:] = capacities(problem, start.calendar)[:, None]
        capacity -= tables[~self._items].load(start.lots[~self._items])[:, None]
        each = own.cost_to_end()
        self._plant = Plant(
            own.demand * self._size,
            (each - each.min(axis=1, keepdims=True)) / self._size / money,
            own.setup_cost / money,
            own.setup_time / unit,
            capacity / unit,
            upkeep / money,
            first_movable_pm,
        )
        self._now, self._kept, self._best = (self._state(start) for _ in range(3))
        predecessor, via_item, settled = np.zeros((3, periods + 1), np.int64)
        self._scratch = Scratch(
            distance=np.zeros(periods + 1),
            predecessor=predecessor,
            via_item=via_item,
            settled=settled,
            crossings=np.zeros(own.demand.shape),
            changed=np.zeros(len(own.demand), np.int64),
        )
        self._penalty = self._first_penalty = _FIRST_PENALTY * len(own.demand)
        self._least = math.inf
        self.slices = min(own.demand.size * _MOVES_PER_PAIR // _MOVES_PER_SLICE + 1, _MOST_SLICES)

    def run(self, cooled: float) -> Draft | None:
        """Make a slice of moves at that share of the cooling. Return a better plan, if any."""
        draws, before = self._rng.random((_MOVES_PER_SLICE, kernels.DRAWS_PER_MOVE)), self._least
        states = self._now, self._kept, self._best, self._scratch
        temperature = _HOT * (_COLD / _HOT) ** cooled
        self._least, unfit = kernels.anneal(
            self._plant, *states, before, draws, temperature, self._penalty
        )
        gentle = _GENTLE_FACTOR ** (2 * (unfit - _UNFIT))
        penalty = self._penalty * (_STEEP_FACTOR if self._least == math.inf else gentle)
        self._penalty = min(
            max(penalty, _LEAST_PENALTY), _MOST_PENALTY_GROWTH * self._first_penalty
        )
        if unfit == 1 and self._least < math.inf and self._penalty > self._first_penalty:
            self._now.setups[:], self._now.vectors[:] = self._best.setups, self._best.vectors
        if self._least == before:
            return None
        lots, found = self._start.lots.copy(), self._best.lots
        own = self._tables.demand[self._items]
        lots[self._items] = balanced(found * (found > 1e-11) / self._size, own)
        calendar = tuple((np.flatnonzero(self._best.vectors[PM]) + 1).tolist())
        return draft(self._problem, self._tables, calendar, lots)

    def _state(self, start: Draft) -> State:
        setups = (start.lots[self._items] > 0).astype(float)
        vectors = np.zeros((6, self._problem.periods + 1))
        vectors[PM, [t - 1 for t in start.calendar]] = 1
        return State(setups, np.zeros_like(setups), np.zeros_like(setups), vectors)
