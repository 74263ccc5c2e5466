"""The cheapest paths of all through a network, by Lagrangian relaxation and dual ascent.

The multipliers divide each stop's cost among the components, as tolls, and each component takes its
shortest path. No plan costs less than those paths together. Block coordinate ascent improves the
multipliers one stop at a time, and a primal heuristic rounds them to plans. If bound and plan do
not meet, a labelling algorithm closes the gap. Derived in notebooks/zhou2012/beyond, "Lagrangian
relaxation" and the three sections after it.
"""

import copy
import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint._engine.proof import PRECISION
from prodmaint.opportunistic._network import Network, OutOfTime
from prodmaint.opportunistic._paths import paths, sweep
from prodmaint.opportunistic._problem import Bools, Floats

# A relative gap this small is rounding error.
CLOSED = 1e-11
# The plain sweeps before each of the first two attempts at a plan.
_PLAIN_SWEEPS = (1, 3)
# Each round of smoothed ascent has soft sweeps, and then plain ones that give its bound.
_MOST_ROUNDS, _SOFT_SWEEPS, _SWEEPS_FOR_A_BOUND = 16, 6, 2
# The first temperature, in equal tolls, and its factor from round to round.
_FIRST_TEMPERATURE, _COOLING = 0.15, 0.6
# The ascent ends with a round that closes less than this share of the gap.
_LEAST_PROGRESS = 0.05
# The labels that the first pass has room for. Where labels are large it has fewer, so that a plan
# comes soon: about so many labels times cycles from a stop.
_FIRST_WIDTH, _FIRST_VALUES = 32, 50_000
# A pass at least this wide is worth bounding the endings first, with the width of the pass before.
_WIDE = 1024
# The work, in labels times nodes, after which a search without a time limit gives up its proof.
MOST_WORK = 10_000_000_000
# The first round is followed by a brief labelling, of this much work for each stop. That takes
# about as long as five rounds, and is of no use with more cycles from a stop than these.
_EARLY_WORK, _FEW_CYCLES = 200_000, 3_000


class Found(NamedTuple):
    marks: Bools
    """Whether each stop (a row) has a PM of each component (a column)."""
    bound: float
    proved: bool


def optimum(network: Network, *, work: float = MOST_WORK) -> Found:
    """Search until the optimum is proved or the network's deadline comes; Ctrl-C brings that on.

    The search also ends once the labelling has done that much ``work``. With none, it is left out.
    """
    search, deadline = _Search(network), network.deadline
    try:
        with suppress(OutOfTime):
            search.ascend(work)
            if work and not search.proved:
                search.finish(work)
    except KeyboardInterrupt:
        deadline.stop()
    bound = search.bound - network.forgone
    proved = search.cost - bound <= PRECISION * (network.constant + search.cost)
    return Found(network.spread(search.marks), network.constant + bound, proved)


class _Search:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.marks, self.cost = np.zeros(network.last.shape, dtype=bool), float(network.never.sum())
        self.equal_toll = network.stop_cost / max(len(network.never), 1)
        self.multipliers, self.bound = np.full(network.last.shape, self.equal_toll), 0.0
        self.relaxed = 0.0
        """The bound that the multipliers give. The labelling may raise ``bound`` above it."""

    @property
    def ceiling(self) -> float:
        """A better plan costs less than this."""
        return self.cost * (1 - CLOSED)

    @property
    def proved(self) -> bool:
        return self.bound >= self.ceiling

    def ascend(self, work: float = 0) -> None:
        """Raise the bound until it meets the best plan or stalls.

        The labelling gets an early try, of at most that much ``work``.
        """
        # Where most stops are clearly needed or clearly not, plain sweeps close the gap.
        for sweeps in _PLAIN_SWEEPS:
            if not self.proved:
                self.bound_and_round(self.multipliers, sweeps)
        # Elsewhere they stall, since no one stop can raise the bound. Soft minima do not.
        multipliers, reached = self.multipliers, -math.inf
        temperatures = self.equal_toll * _FIRST_TEMPERATURE * _COOLING ** np.arange(_MOST_ROUNDS)
        few_cycles = self.network.cycles <= _FEW_CYCLES * len(multipliers)
        for rounds, temperature in enumerate(temperatures):
            if rounds == 1 and work and few_cycles and not self.proved:
                self.finish(min(work, _EARLY_WORK * len(multipliers)))
            if self.proved:
                return
            multipliers = self.smoothed(multipliers, temperature)
            earlier, reached = reached, self.bound_and_round(multipliers, _SWEEPS_FOR_A_BOUND)
            if reached - earlier < _LEAST_PROGRESS * (self.cost - self.relaxed):
                return

    def finish(self, work: float = MOST_WORK) -> None:
        """Close the gap with ever wider passes of the labelling algorithm."""
        # Imported late, as the soft sweeps are.
        from prodmaint.opportunistic._labels import WIDENING, Labelling

        labelling = Labelling(self.network, self.multipliers, self.relaxed, self.ceiling, work)
        affordable = _FIRST_VALUES * len(self.multipliers) // max(labelling.network.cycles, 1)
        width, too_narrow = min(max(affordable, WIDENING), _FIRST_WIDTH), True
        while too_narrow and not self.proved:
            if width >= _WIDE:
                labelling.bound_endings(self.ceiling, width // WIDENING)
            stops, bound, too_narrow = labelling.run(self.ceiling, width)
            self.bound = max(self.bound, bound)
            if stops is not None:
                unhurried = copy.copy(labelling.network)  # Or the pass may have run for nothing.
                unhurried.deadline = Deadline(None)
                self.offer(unhurried, stops)
            width *= WIDENING

    def smoothed(self, multipliers: Floats, temperature: float) -> Floats:
        """Return the multipliers after a round's soft sweeps."""
        # Most searches end before this, and so need not wait for numba to load.
        from prodmaint.opportunistic._smoothing import soft_sweep

        for _ in range(_SOFT_SWEEPS):
            multipliers = soft_sweep(self.network, multipliers, temperature)
            self.make_room_for(multipliers)
        return multipliers

    def sweep_multipliers(self, multipliers: Floats) -> tuple[Floats, float]:
        """Give each stop its best multipliers in turn; return them, and the paths' cost."""

        def reprice(_: int, savings: Floats) -> Floats:
            return _project_onto_simplex(savings, self.network.stop_cost)

        done = sweep(self.network, multipliers, reprice)
        if self.make_room_for(done.tolls):
            return done.tolls, -math.inf  # The paths were found without the longer cycles.
        return done.tolls, float(done.totals.sum())

    def make_room_for(self, multipliers: Floats) -> bool:
        """Add the longer cycles that matter at such multipliers, and say whether any may."""
        highest = multipliers.max(axis=0)
        if (highest <= self.network.allowance).all():
            return False
        self.network.allow(np.maximum(2 * highest, np.minimum(4 * highest, highest.max())))
        return True

    def bound_and_round(self, multipliers: Floats, sweeps: int) -> float:
        """Take a bound and a plan from some multipliers, and return that bound."""
        bound = -math.inf
        while sweeps > 0 or bound == -math.inf:
            (multipliers, bound), sweeps = self.sweep_multipliers(multipliers), sweeps - 1
            if bound > self.relaxed:
                self.multipliers, self.relaxed = multipliers, bound
                self.bound = max(self.bound, bound)

        def decide(_: int, savings: Floats) -> float:
            return 0 if np.maximum(savings, 0).sum() > self.network.stop_cost else math.inf

        # The first sweep decides each stop while later ones are still shared. The second opens or
        # closes single stops of that plan.
        if not self.proved:
            tolls = sweep(
                self.network, sweep(self.network, multipliers, decide).tolls, decide
            ).tolls
            self.offer(self.network, tolls[:, 0] == 0)
        return bound

    def offer(self, network: Network, stops: Bools) -> None:
        """Keep the best plan that uses only those stops, if it is the best so far."""
        marks, cost = paths(network, stops)
        if cost < self.cost:
            self.marks, self.cost = marks, cost
            self.network.deadline.report(
                self.network.constant + cost, self.network.constant + self.bound
            )


def _project_onto_simplex(savings: Floats, total: float) -> Floats:
    """Take the same amount off every saving, but none below 0, so that they sum to the total."""
    savings = savings - savings.max()  # Or a vast saving would swallow the total in rounding.
    cuts = (np.sort(savings)[::-1].cumsum() - total) / np.arange(1, len(savings) + 1)
    return np.asarray(np.maximum(savings - cuts.max(), 0))
