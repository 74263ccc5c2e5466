"""When the jobs of a sequence leave one machine, and how late they are."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prodmaint.flowshop._cycles import ROUNDING
from prodmaint.flowshop._shop import Floats, Ints, Shop


class Passage(NamedTuple):
    """How a sequence passes through one machine, whenever its jobs may arrive.

    The time of day is the work done, plus the stops made, plus the time spent idle.
    """

    visits: NDArray[np.bool_]
    """By position, whether the job needs the machine."""
    work: Floats
    """The operating time at the start, and at the end of each operation."""
    before: Ints
    """The stops that fall due before each of those times."""
    through: Ints
    """The same with those that fall due just then."""
    delays: Floats

    def advance(self, ready: Floats, repairs: Floats | None = None) -> tuple[Floats, Floats]:
        """Move ``ready`` on to when each job leaves. Return its start, and the idle time so far.

        With a row for each run, ``repairs`` has the time lost to failures by each time of ``work``.
        """
        busy = self.work if repairs is None else self.work + repairs
        resumes = (busy + self.delays[self.through])[..., :-1]
        idle = np.maximum.accumulate(np.maximum(ready[..., self.visits] - resumes, 0.0), axis=-1)
        ready[..., self.visits] = (busy + self.delays[self.before])[..., 1:] + idle
        return resumes + idle, idle


def passage(shop: Shop, i: int, order: Ints) -> Passage:
    visits = shop.times[order, i] > 0
    work = np.cumsum(np.append(0.0, shop.times[order[visits], i]))
    before = np.searchsorted(shop.offsets[i], work - shop.slack[i], side="left")
    through = np.searchsorted(shop.offsets[i], work + shop.slack[i], side="right")
    return Passage(visits, work, before, through, shop.delays[i])


def lateness(ends: Floats, due: Floats) -> Floats:
    """Return the time by which each job is late. Mere rounding does not count."""
    return np.where(ends - due > ROUNDING * ends, ends - due, 0.0)
