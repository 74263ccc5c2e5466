"""A problem as arrays, in which every search minimises a cost.

The cost is the makespan, or else the weighted tardiness: the one term of the profit that the
sequence can change.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prodmaint import InvalidInputError
from prodmaint.flowshop._cycles import ROUNDING, Upkeep, upkeep
from prodmaint.flowshop._problem import Problem

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_MOST_IN_A_LINE = 2_000_000


class Shop(NamedTuple):
    """What the compiled searches read."""

    times: Floats
    """By job and machine."""
    offsets: Floats
    """By machine and stop, the operating time at which the stop falls due; then infinity."""
    delays: Floats
    """By machine and count, the total duration of that many stops."""
    slack: Floats
    """By machine, how near to a job's end a stop counts as at its end."""
    due: Floats
    weights: Floats
    by_makespan: bool


class Model(NamedTuple):
    """A problem with all that can be worked out before a sequence is chosen."""

    problem: Problem
    shop: Shop
    upkeeps: tuple[Upkeep, ...]
    fixed: dict[str, float]
    """The terms of the objective that no sequence changes."""
    maintenance_cost: float
    under_way: Ints
    """The jobs with which every sequence must begin."""

    def with_under_way_first(self, orders: Ints) -> Ints:
        """Move those jobs to the front of an order, or of each row of orders."""
        ranks = np.full(len(self.shop.times), len(self.under_way))
        ranks[self.under_way] = range(len(self.under_way))
        return np.take_along_axis(orders, ranks[orders].argsort(kind="stable"), axis=-1)

    @property
    def sign(self) -> int:
        """How a cost counts in the objective."""
        return -1 if self.problem.objective == "profit" else 1

    def objective(self, cost: float) -> float:
        return sum(self.fixed.values()) + self.sign * cost


def build(problem: Problem, known: tuple[Upkeep, ...] = ()) -> Model:
    """Work out the stops, unless they are known, and lay the problem out as arrays."""
    jobs = problem.jobs
    times = np.array([job.times for job in jobs])
    upkeeps = known or _upkeeps(problem, times.sum(axis=0))
    due = np.array([job.due or 0.0 for job in jobs])
    shop = shop_of(problem, upkeeps, times, due, np.array([job.tardiness_cost for job in jobs]))
    spent = {"pm": 0.0, "replacement": 0.0}
    for machine, each in zip(problem.machines, upkeeps, strict=True):
        spent["pm"] += machine.pm_cost * each.kinds.count("pm")
        spent["replacement"] += machine.replacement_cost * each.kinds.count("replacement")
    under_way = np.flatnonzero([job.under_way for job in jobs])
    return Model(problem, shop, upkeeps, _fixed(problem, spent), sum(spent.values()), under_way)


def shop_of(
    problem: Problem, upkeeps: Sequence[Upkeep], times: Floats, due: Floats, weights: Floats
) -> Shop:
    """Lay out some jobs on a problem's machines, with the stops that those jobs bring."""
    offsets = np.full((len(upkeeps), 1 + max(len(each.kinds) for each in upkeeps)), np.inf)
    durations = np.zeros_like(offsets)
    for i, (machine, each) in enumerate(zip(problem.machines, upkeeps, strict=True)):
        duration = {"pm": machine.pm_duration, "replacement": machine.replacement_duration}
        offsets[i, : len(each.kinds)] = each.offsets
        durations[i, 1 : 1 + len(each.kinds)] = [duration[kind] for kind in each.kinds]
    slack = ROUNDING * times.sum(axis=0)
    # A time within the slack has no side of a stop to be on, so it counts as none.
    times, by_makespan = np.where(times > 2 * slack, times, 0.0), problem.objective == "makespan"
    return Shop(times, offsets, durations.cumsum(axis=1), slack, due, weights, by_makespan)


def _fixed(problem: Problem, spent: dict[str, float]) -> dict[str, float]:
    if problem.objective == "makespan":
        return {}
    if problem.objective == "tardiness":
        return spent
    margin = sum(sum(job.times) * (job.unit_value - job.unit_cost) for job in problem.jobs)
    return {"margin": margin} | {kind: 0.0 - cost for kind, cost in spent.items()}


def overdue(shop: Shop) -> Ints:
    """Return the number of each machine's stops that are due at time 0."""
    return np.asarray((shop.offsets <= shop.slack[:, None]).sum(axis=1))


def _upkeeps(problem: Problem, work: Floats) -> tuple[Upkeep, ...]:
    """Lay out each machine's cycles. No time limit can cut that, so it is done once, and capped."""
    upkeeps, cycles = problem._upkeeps, 0
    for i, machine in enumerate(problem.machines):
        if i not in upkeeps:
            upkeeps[i] = upkeep(problem, machine, work[i])
        if (cycles := cycles + len(upkeeps[i].cycles)) > _MOST_IN_A_LINE:
            wanted = f"let the line's work be done in {_MOST_IN_A_LINE:,} cycles (check the units)"
            owner = f"machine {machine.name!r}"
            raise InvalidInputError("threshold", machine.threshold, wanted, owner)
    return tuple(upkeeps.values())


def opening(shop: Shop) -> Floats:
    """Return when each machine can first work."""
    return np.asarray(shop.delays[np.arange(len(shop.delays)), overdue(shop)])
