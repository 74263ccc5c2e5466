"""The shop that is left to a search, once the jobs that are under way have gone ahead."""

from typing import NamedTuple

import numpy as np

from prodmaint.flowshop._passage import lateness, passage
from prodmaint.flowshop._shop import Ints, Model, Shop


class Rest(NamedTuple):
    """The jobs that may still be moved, numbered from 0."""

    shop: Shop
    """To them, the work ahead on a machine is one more stop, which is due at time 0."""
    ahead: Ints
    movable: Ints
    sunk: float
    """The makespan of the jobs ahead, or the cost of their tardiness."""
    tail: float = 0.0
    """The part of the tail's charge that no sequence changes."""

    def whole(self, order: Ints) -> Ints:
        return np.concatenate([self.ahead, self.movable[order]])

    def part(self, whole: Ints) -> Ints:
        return np.searchsorted(self.movable, whole[np.isin(whole, self.movable)])

    def whole_cost(self, cost: float) -> float:
        return self.tail + (max(cost, self.sunk) if self.shop.by_makespan else cost + self.sunk)


def rest_of(model: Model) -> Rest:
    shop, jobs = model.shop, np.arange(len(model.shop.times))
    # A search needs a job, and a single one has no choice of place.
    ahead = model.under_way[: len(jobs) - 1]
    movable = np.setdiff1d(jobs, ahead)
    if not len(ahead):
        return Rest(shop, ahead, movable, 0.0)

    ends = np.zeros(len(ahead))
    offsets, delays = (np.pad(stops, [(0, 0), (1, 0)]) for stops in (shop.offsets, shop.delays))
    for i in range(len(offsets)):
        passing = passage(shop, i, ahead)
        _, idle = passing.advance(ends)
        work, made = passing.work[-1], passing.through[-1]
        offsets[i, 1:] = np.pad(shop.offsets[i, made:] - work, (0, made), "edge")
        if shop.times[movable, i].any():
            waited = idle.max(initial=0)
            delays[i, 1:] = np.pad(shop.delays[i, made:] + work + waited, (0, made), "edge")
        else:
            delays[i] = 0
    left = shop._replace(
        times=shop.times[movable],
        offsets=offsets,
        delays=delays,
        due=shop.due[movable],
        weights=shop.weights[movable],
    )
    tardiness = shop.weights[ahead] @ lateness(ends, shop.due[ahead])
    return Rest(left, ahead, movable, float(ends.max() if shop.by_makespan else tardiness))
