"""The cheapest paths of all through a network, with each stop paid for once.

Share each stop's cost among the components, as tolls, and let each take its cheapest path. No plan
costs less than those paths together. The search improves the shares one stop at a time, and rounds
them to plans. If bound and plan do not meet, HiGHS settles the choices that are left in doubt.
"""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint._engine.proof import PRECISION
from prodmaint.opportunistic._network import Network, OutOfTime
from prodmaint.opportunistic._paths import paths, sweep
from prodmaint.opportunistic._problem import Bools, Floats
from prodmaint.opportunistic._remainder import settle

# A relative gap this small is rounding error.
CLOSED = 1e-11


class Found(NamedTuple):
    marks: Bools
    """Whether each stop (a row) has a PM of each component (a column)."""
    bound: float
    proved: bool


def optimum(network: Network, *, prove: bool = True) -> Found:
    """Search until the optimum is proved or the network's deadline comes; Ctrl-C brings that on.

    Unless it is to ``prove`` the optimum, the search ends where HiGHS would take over.
    """
    search, deadline = _Search(network), network.deadline
    try:
        with suppress(OutOfTime):
            search.ascend()
            if prove and not search.proved:
                search.finish()
    except KeyboardInterrupt:
        deadline.stop()
    bound = search.bound - network.forgone
    proved = search.cost - bound <= PRECISION * (network.constant + search.cost)
    return Found(network.spread(search.marks), network.constant + bound, proved)


class _Search:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.marks, self.cost = np.zeros(network.last.shape, dtype=bool), float(network.never.sum())
        self.share = network.stop_cost / max(len(network.never), 1)
        self.shares, self.bound = np.full(network.last.shape, self.share), 0.0

    @property
    def proved(self) -> bool:
        return self.bound >= self.cost * (1 - CLOSED)

    def ascend(self) -> None:
        """Raise the bound until it meets the best plan or stalls."""
        # Where most stops are clearly needed or clearly not, plain sweeps close the gap.
        for sweeps in (1, 3):
            if not self.proved:
                self.harvest(self.shares, sweeps)
        # Elsewhere they jam, since no one stop's shares can raise the bound. Soft minima do not.
        shares, reached = self.shares, -math.inf
        for temperature in self.share * 0.15 * 0.6 ** np.arange(16):
            if self.proved:
                return
            for _ in range(6):
                shares = self.reshare(shares, temperature, stride=1.7)[0]
            earlier, reached = reached, self.harvest(shares, 2)
            if reached - earlier < 0.05 * (self.cost - self.bound):
                return

    def finish(self) -> None:
        """Close the gap with HiGHS."""
        stops, bound = settle(self.network, self.shares, self.cost * (1 + CLOSED))
        if stops is not None:
            self.network.deadline = Deadline(None)  # One more pass, or HiGHS ran for nothing.
            self.offer(stops)
        self.bound = max(self.bound, bound)

    def reshare(
        self, shares: Floats, temperature: float = 0, stride: float = 1
    ) -> tuple[Floats, float]:
        """Move each stop's shares ``stride`` times the way to their best; give the paths' cost."""
        stop_cost = self.network.stop_cost

        def reprice(k: int, savings: Floats) -> Floats:
            best = _nearest_shares(savings, stop_cost)
            if stride == 1:
                return best
            return _nearest_shares(shares[k] + stride * (best - shares[k]), stop_cost)

        done = sweep(self.network, shares, reprice, temperature)
        highest = done.tolls.max(axis=0)
        if (highest > self.network.allowance).any():
            # Longer cycles now matter, and the paths were found without them.
            self.network.allow(np.maximum(2 * highest, np.minimum(4 * highest, highest.max())))
            return done.tolls, -math.inf
        return done.tolls, float(done.totals.sum())

    def harvest(self, shares: Floats, sweeps: int) -> float:
        """Take a bound and a plan from some shares, and return that bound."""
        bound = -math.inf
        while sweeps > 0 or bound == -math.inf:
            (shares, bound), sweeps = self.reshare(shares), sweeps - 1
            if bound > self.bound:
                self.shares, self.bound = shares, bound

        def decide(_: int, savings: Floats) -> float:
            return 0 if np.maximum(savings, 0).sum() > self.network.stop_cost else math.inf

        # The first sweep decides each stop while later ones are still shared. The second opens or
        # closes single stops of that plan.
        if not self.proved:
            tolls = sweep(self.network, sweep(self.network, shares, decide).tolls, decide).tolls
            self.offer(tolls[:, 0] == 0)
        return bound

    def offer(self, stops: Bools) -> None:
        """Keep the best plan that uses only those stops, if it is the best so far."""
        marks, cost = paths(self.network, stops)
        if cost < self.cost:
            self.marks, self.cost = marks, cost
            self.network.deadline.report(
                self.network.constant + cost, self.network.constant + self.bound
            )


def _nearest_shares(wishes: Floats, total: float) -> Floats:
    """Take the same amount off every wish, but none below 0, so that they sum to ``total``."""
    wishes = wishes - wishes.max()  # Or a vast wish would swallow the total in rounding.
    cuts = (np.sort(wishes)[::-1].cumsum() - total) / np.arange(1, len(wishes) + 1)
    return np.asarray(np.maximum(wishes - cuts.max(), 0))
