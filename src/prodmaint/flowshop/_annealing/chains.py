"""Simulated annealing for tardiness, in two chains."""

import math
from collections.abc import Sequence

import numpy as np

from prodmaint._engine.threads import Pair
from prodmaint.flowshop._annealing import kernels
from prodmaint.flowshop._shared.budget import Budget
from prodmaint.flowshop._shared.search import Search
from prodmaint.flowshop._shop import Floats

# The most places that a move spans.
_REACH = 100
_LAST_TEMPERATURE = 0.002
# A delay is priced at the weights of the late jobs, mixed with this share of all the weights.
_SHARE_OF_ALL = 0.1
# The steps of one compiled call, between which the clock and Ctrl-C are heeded.
_SLICE = 5_000_000


class _Chain:
    def __init__(self, search: Search, rng: np.random.Generator) -> None:
        self.shop, self.rng = search.shop, rng
        self.now, self.trial = (kernels.Rows.of(search.shop, search.order) for _ in range(2))
        self.slopes = np.zeros_like(self.now.free)
        self.best, self.least = search.order.copy(), math.inf

    def run(self, temperature: float, steps: float) -> tuple[int, int]:
        jobs, machines = self.shop.times.shape
        draws = self.rng.random((int(steps / (12 * machines)), kernels.DRAWS_PER_MOVE))
        state = self.now, self.trial, self.slopes, self.best, self.least
        self.least, moves, done = kernels.anneal(
            self.shop, *state, draws, temperature, float(min(jobs, _REACH)), int(steps)
        )
        return moves, done


def completion_times(search: Search) -> Floats:
    """Return when each place of the best sequence leaves the last machine."""
    chain = _Chain(search, search.rng)
    chain.run(0.0, 0)
    return np.asarray(chain.now.free[1:].max(axis=1))


def anneal(search: Search, pair: Pair, budget: Budget, temperatures: Sequence[float]) -> None:
    """Cool each chain from the best sequence.

    Each has its first temperature, as a share of what a delay of one mean time would cost.
    """
    shop, order = search.shop, search.order
    late = shop.weights[order] @ (completion_times(search) > shop.due[order])
    scale = shop.times.mean() * ((1 - _SHARE_OF_ALL) * late + _SHARE_OF_ALL * shop.weights.sum())
    chains = [_Chain(search, rng) for rng in search.rng.spawn(2)]
    while (used := budget.used) < 1 and not search.done:
        steps = max(min(_SLICE, budget.steps_left() / 20), 20 * shop.times.size)

        def half(n: int, used: float = used, steps: float = steps) -> tuple[int, int]:
            return chains[n].run(
                scale * temperatures[n] * (_LAST_TEMPERATURE / temperatures[n]) ** used, steps
            )

        for chain, (moves, done) in zip(chains, pair(half), strict=True):
            budget.spend(done)
            search.evaluations += moves
            if chain.least < search.cost - search.tolerance:
                search.value(chain.best[None])
