"""Simulated annealing for tardiness, in two chains."""

import math
from collections.abc import Sequence

import numpy as np

from prodmaint._engine.threads import Pair
from prodmaint.flowshop._annealing import kernels
from prodmaint.flowshop._shared.budget import Budget
from prodmaint.flowshop._shared.search import Search
from prodmaint.flowshop._shop import Floats, Ints, Shop

_LAST_TEMPERATURE = 0.002
# A delay is priced at the weights of the late jobs, mixed with this share of all the weights.
_SHARE_OF_ALL = 0.1
# How often the chains meet. If they are as cool as each other, both go on from the better.
_MEETINGS = 20
# The steps of one compiled call, between which the clock and Ctrl-C are heeded.
_SLICE = 5_000_000
_ALLOWANCES = 1_000


class _Chain:
    def __init__(self, shop: Shop, order: Ints, rng: np.random.Generator) -> None:
        self.shop, self.rng, self.now = shop, rng, kernels.Timetable.of(shop, order)
        self.best, self.least = order.copy(), math.inf

    def run(self, temperature: float, steps: float) -> tuple[int, int]:
        """Take about so many steps. Return the moves tried, and the steps taken."""
        draws = self.rng.random((int(steps / _batch_steps(self.shop)), kernels.DRAWS_PER_BATCH))
        allowances = temperature * self.rng.exponential(size=(1, _ALLOWANCES))
        self.least, moves, done = kernels.anneal(
            self.shop, self.now, self.best, self.least, draws, allowances
        )
        return moves, done


def _batch_steps(shop: Shop) -> int:
    """Return about the steps of an average batch of moves."""
    jobs, machines = shop.times.shape
    rows = 15 + min(jobs // 6, 80) + jobs // 10
    return int(rows * machines * (kernels.WITH_STOPS if shop.offsets.shape[1] > 1 else 1))


def completion_times(search: Search) -> Floats:
    """Return when each place of the best sequence leaves the last machine."""
    table = kernels.Timetable.of(search.shop, search.order)
    kernels.restart(search.shop, table)
    return np.asarray(table.free[:, 1 : len(search.order) + 1].max(axis=0))


def anneal(search: Search, pair: Pair, budget: Budget, temperatures: Sequence[float]) -> None:
    """Cool each chain from the best sequence.

    Each has its first temperature, as a share of what a delay of one mean time would cost. The
    cooler one keeps it until the other has come down to it.
    """
    shop, order, hottest = search.shop, search.order, max(temperatures)
    late = shop.weights[order] @ (completion_times(search) > shop.due[order])
    scale = shop.times.mean() * ((1 - _SHARE_OF_ALL) * late + _SHARE_OF_ALL * shop.weights.sum())
    chains, met = [_Chain(shop, order, rng) for rng in search.rng.spawn(2)], 0
    while (used := budget.used) < 1 and not search.done:
        steps = max(min(_SLICE, budget.steps_left() / 20), 10 * _batch_steps(shop))
        now = np.minimum(temperatures, hottest * (_LAST_TEMPERATURE / hottest) ** used)

        def half(n: int, now: Floats = now, steps: float = steps) -> tuple[int, int]:
            return chains[n].run(scale * now[n], steps)

        for chain, (moves, done) in zip(chains, pair(half), strict=True):
            budget.spend(done)
            search.evaluations += moves
            if chain.least < search.cost - search.tolerance:
                search.value(chain.best[None])
        if (meeting := int(_MEETINGS * budget.used)) > met:
            met, costs = meeting, search.value(np.array([chain.now.order for chain in chains]))
            if now[0] == now[1] and costs[0] != costs[1]:
                better, worse = costs.argsort()
                chains[worse] = _Chain(shop, chains[better].now.order, chains[worse].rng)
