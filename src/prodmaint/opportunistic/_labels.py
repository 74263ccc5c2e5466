"""Close the gap that the Lagrangian bound leaves, by a labelling algorithm over the stops.

A *label* is a choice of the stops so far. A *node* is a place for a component's next PM: a later
stop, or the horizon. Labels that the bound rules out are dropped, and so are those that another
dominates. If more remain than a pass has room for, it goes on as a beam search. An *ending* is the
stops from a given one on, and passes through endings sharpen the bound (Russian doll search).
Derived in notebooks/zhou2012/beyond, "Labels and dominance".
"""

import copy
import math
from typing import NamedTuple

import numpy as np

from prodmaint.opportunistic._label_kernels import Kept, Step, gaps_of_children, keep_undominated
from prodmaint.opportunistic._network import Network
from prodmaint.opportunistic._paths import sweep
from prodmaint.opportunistic._problem import Bools, Floats, Ints

# The most labels times nodes at a stop. They are held three times, and once in ticks: in 470 MB.
MOST_VALUES = 18_000_000
# Two labels tie if they differ by less than this share of the cost.
_ROUNDING = 1e-14
# Work is counted in labels times nodes. A stop has this much besides, and so many comparisons of
# one component between two labels count as one.
_WORK_OF_A_STOP, _COMPARISONS = 10_000, 16
# The children between two looks at the deadline.
_BATCH = 256
# The factor on the width from pass to pass.
WIDENING = 4
# The shares of the stops that lie before each ending, and the first width of its passes.
_ENDINGS, _FIRST_WIDTH_OF_AN_ENDING = (0.7, 0.6, 0.5, 0.4), 32


class Pass(NamedTuple):
    stops: Bools | None
    """Those of the best plan under the ceiling, if one was found."""
    bound: float
    too_narrow: bool
    """Whether a wider pass could do better."""


class _Labels(NamedTuple):
    nodes: Ints
    """In rising order, each as its component times the number of places, plus its place."""
    gaps: Floats
    excess: Floats


class _Run(NamedTuple):
    """A pass in terms of gaps. One that is infinite belongs to no plan under the ceiling."""

    best: float
    unexplored: float
    """The least gap of the plans that found no room, work or time."""
    too_narrow: bool
    history: list[tuple[Ints, Ints]]


class Labelling:
    """Passes in search of a plan that costs under a ceiling, with a limit on their total ``work``.

    The network's allowance must cover the tolls, and ``bound`` is what they give.
    """

    def __init__(
        self, network: Network, tolls: Floats, bound: float, ceiling: float, work: float
    ) -> None:
        self.network = copy.copy(network)
        """It has every cycle that such a plan may need."""
        self.network.allow(tolls.max(axis=0) + ceiling - bound)
        self._sweep, self._work_left = sweep(self.network, tolls), work
        self._entering = self._sweep.after + tolls
        self._bound = float(self._sweep.totals.sum())
        self._places = len(tolls) + 1
        self._ahead = np.zeros(self._places)
        """By stop, the least that it and the later ones add to a gap, under the ceiling."""
        self._endings = sorted({int(share * len(tolls)) for share in _ENDINGS})
        """The first stop of each ending whose least gap is still unknown."""

    def run(self, ceiling: float, width: int) -> Pass:
        """Go through the stops with at most ``width`` labels, until work or time runs out."""
        slack = ceiling - self._bound
        if slack <= 0:
            return Pass(None, ceiling, too_narrow=False)
        done = self._run_from(0, self._first_label(slack), slack, width)
        stops = _stops_of_the_best(done.history) if done.best < math.inf else None
        bound = min(self._bound + min(done.best, done.unexplored), ceiling)
        return Pass(stops, bound, done.too_narrow)

    def bound_endings(self, ceiling: float, most_width: int) -> None:
        """Find the least gap of ever longer endings, until one needs more room than that.

        Later passes must not have a higher ceiling.
        """
        while self._endings:
            start, slack = self._endings[-1], ceiling - self._bound
            label, width = self._free_label(start, slack), _FIRST_WIDTH_OF_AN_ENDING
            while True:
                done = self._run_from(start, label, slack, width)
                slack = min(slack, done.best)
                least = min(slack, done.unexplored)
                self._ahead[: start + 1] = np.maximum(self._ahead[: start + 1], least)
                if least == slack:
                    break
                width *= WIDENING
                if width > most_width or not done.too_narrow:
                    return
            self._endings.pop()

    def _run_from(self, start: int, labels: _Labels, slack: float, width: int) -> _Run:
        unexplored, too_narrow, history = math.inf, False, []
        for stop in range(start, self._places - 1):
            least, ahead = float(labels.gaps[0]), float(self._ahead[stop + 1])
            if slack - ahead <= max(least, 0):
                return _Run(math.inf, unexplored, too_narrow, [])
            nodes, step = self._step(stop, labels.nodes, slack - ahead - least)
            room = min(width, max(MOST_VALUES // max(len(nodes), 1), 1))
            if (extended := self._extend(labels, nodes, step, room, slack - ahead)) is None:
                return _Run(math.inf, min(unexplored, least + ahead), False, [])
            parents = len(labels.gaps)
            labels, children, dropped = extended
            unexplored = min(unexplored, dropped + ahead)
            too_narrow |= dropped < math.inf and room == width
            if not len(children):
                return _Run(math.inf, unexplored, too_narrow, [])
            history.append(np.divmod(children, parents))
        return _Run(float(labels.gaps[0]), unexplored, too_narrow, history)

    def _first_label(self, slack: float) -> _Labels:
        costs = np.vstack([self.network.first() + self._entering, self.network.never])
        excess = (costs - self._sweep.totals).T.ravel()
        nodes = np.flatnonzero(excess <= slack)
        return _Labels(nodes, np.zeros(1), excess[nodes].reshape(1, -1))

    def _free_label(self, start: int, slack: float) -> _Labels:
        """Return a label before that stop, with no excess at any node that a real one may use."""
        costs = np.vstack([self.network.first(), self.network.never])
        paid = self._sweep.before + self._sweep.tolls
        for stop in self.network.each(range(start)):
            for ends, cycles in self.network.leaving(stop):
                costs[ends] = np.minimum(costs[ends], paid[stop, ends[1]] + cycles)
            costs[-1] = np.minimum(costs[-1], paid[stop] + self.network.last[stop])
        costs[:start] = np.inf
        costs[:-1] += self._entering
        excess = (costs - self._sweep.totals).T.ravel()
        nodes = np.flatnonzero(excess <= slack)
        return _Labels(nodes, np.zeros(1), np.zeros((1, len(nodes))))

    def _cycles(self, stop: int, slack: float) -> tuple[Ints, Floats]:
        """Return the nodes that a cycle from a stop reaches within the slack, and reduced costs."""
        after = self._sweep.after[stop]
        blocks = [(self._places - 1, 0, self.network.last[stop, None] - after)]
        for (rows, band), costs in self.network.leaving(stop):
            onward = costs + self._entering[rows, band]
            blocks.append((rows.start, band.start, onward - after[band]))
        nodes, reduced = [], []
        for first_place, first_component, costs in blocks:
            places, components = np.nonzero(costs <= slack)
            nodes.append((first_component + components) * self._places + first_place + places)
            reduced.append(costs[places, components])
        return np.concatenate(nodes), np.concatenate(reduced)

    def _step(self, stop: int, before: Ints, slack: float) -> tuple[Ints, Step]:
        """Return the nodes after a stop, and how they follow from those before it."""
        tolls = self._sweep.tolls[stop]
        reached, reduced = self._cycles(stop, slack)
        at_stop = before % self._places == stop
        nodes = np.sort(np.append(before[~at_stop], reached))
        nodes = nodes[np.diff(nodes, prepend=-1) > 0]  # np.union1d is several times slower.
        components = nodes // self._places
        earlier, here = np.full(len(nodes), -1), np.full(len(tolls), -1)
        earlier[nodes.searchsorted(before[~at_stop])] = np.flatnonzero(~at_stop)
        here[before[at_stop] // self._places] = np.flatnonzero(at_stop)
        cycles = np.full(len(nodes), np.inf)
        cycles[nodes.searchsorted(reached)] = reduced
        starts = components.searchsorted(np.arange(len(tolls) + 1)).astype(np.uint32)
        stop_cost = float(self.network.stop_cost)
        return nodes, Step(starts, earlier, cycles - tolls[components], here, stop_cost)

    def _extend(
        self, labels: _Labels, nodes: Ints, step: Step, room: int, slack: float
    ) -> tuple[_Labels, Ints, float] | None:
        """Return the next labels, which children they are, and the least gap that found no room.

        Return nothing if work or time has run out.
        """
        gaps = gaps_of_children(labels.gaps, labels.excess, step)
        children = np.argsort(gaps, kind="stable")[: np.count_nonzero(gaps < slack)]
        room = min(room, len(children))
        kept = Kept(
            np.empty(room, dtype=np.int64),
            np.empty(room),
            np.empty((room, len(nodes))),
            np.empty(room, dtype=np.int16),
            # Rows of a power of two collide in the cache.
            np.empty((len(nodes), room | 32), dtype=np.int16),
            np.zeros(len(nodes), dtype=bool),
        )
        self._work_left -= _WORK_OF_A_STOP + len(gaps) * len(nodes)
        self._work_left -= len(children) * room * len(step.here) // _COMPARISONS
        count, dropped, rounding = 0, math.inf, _ROUNDING * self._bound
        for first in range(0, len(children), _BATCH):
            if self._work_left < 0 or not self.network.deadline.left:
                return None
            batch = children[first : first + _BATCH]
            count, dropped = keep_undominated(
                labels.gaps, labels.excess, step, batch, kept, count, slack, rounding
            )
            if dropped < math.inf:
                break
        excess = kept.excess[:count].compress(kept.usable, axis=1)
        labels = _Labels(nodes[kept.usable], kept.gaps[:count], excess)
        return labels, kept.children[:count], dropped


def _stops_of_the_best(history: list[tuple[Ints, Ints]]) -> Bools:
    """Trace the first label back, from whether each made the stop, and from its parent."""
    stops, label = np.zeros(len(history), dtype=bool), 0
    for stop in range(len(history))[::-1]:
        made, parents = history[stop]
        stops[stop], label = made[label], parents[label]
    return stops
