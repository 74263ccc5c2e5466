"""What a plan leaves to the work after it: worn machines, and time that they have stood idle.

Not in the paper. Derived in notebooks/chen2015/beyond, "A shop that goes on".
"""

import numpy as np

from prodmaint.flowshop._cycles import upkeep
from prodmaint.flowshop._long_run import long_runs, wear_charge
from prodmaint.flowshop._passage import lateness, passage
from prodmaint.flowshop._shop import Ints, Model, Shop, shop_of

# Jobs of one size never wait for each other, but real ones do: for about so many jobs.
_JOBS_IN_THE_WAY = 2


class Tail:
    """The shop with typical jobs behind the real ones. Every amount is a cost, or a makespan."""

    def __init__(self, model: Model) -> None:
        self.shop, real = _extended(model), len(model.shop.times)
        self._typical = np.arange(real, len(self.shop.times))
        self._model, self._runs = model, long_runs(model)
        self.least = self._later(np.arange(real), idling=False)
        """What the typical jobs would cost if each machine had waited for its first job alone."""
        self._load = 0.0
        if self.shop.by_makespan:
            self._load = max(model.shop.times.sum(axis=0) + model.shop.delays[:, -1])

    def offset(self, repairs: bool = False) -> float:
        """Return what turns a cost in ``shop`` into that of the real jobs and their tail."""
        return float(wear_charge(self._model, self._runs, repairs) + self._load - self.least)

    def charge(self, order: Ints, makespan: float, repairs: bool = False) -> float:
        """Return what a sequence is charged beyond its own cost of tardiness, or ``makespan``."""
        counted = makespan if self.shop.by_makespan else 0.0
        return self._later(order) + self.offset(repairs) - counted

    def followed(self, orders: Ints) -> Ints:
        """Put the typical jobs behind each row of orders."""
        return np.hstack([orders, np.tile(self._typical, (len(orders), 1))])

    def _later(self, order: Ints, idling: bool = True) -> float:
        """Return the typical jobs' makespan, or the cost of their tardiness."""
        shop, typical, whole = self.shop, self._typical, np.append(order, self._typical)
        ready = np.zeros(len(whole))
        for i in range(len(shop.offsets)):
            if not idling:
                heads = shop.times[order, :i].sum(axis=1)[shop.times[order, i] > 0]
                ready[: len(order)] = min(heads, default=0)
            passage(shop, i, whole).advance(ready)
        if shop.by_makespan:
            return float(ready.max())
        return float(shop.weights[typical] @ lateness(ready[typical], shop.due[typical]))


def _extended(model: Model) -> Shop:
    """Add a job of mean size and weight for each that has not started, due in the next horizon."""
    problem, shop = model.problem, model.shop
    jobs = np.arange(len(shop.times))
    fresh = np.setdiff1d(jobs, model.under_way) if len(model.under_way) < len(jobs) else jobs
    stretch = 1 + shop.delays[:, -1] / np.maximum(shop.times.sum(axis=0), np.finfo(float).tiny)
    load = max(stretch * shop.times[fresh].sum(axis=0))
    # The middle half of the due dates has half of their steps, however far off the others are.
    early, late = np.quantile(shop.due[fresh], [0.25, 0.75])
    step = 2 * (late - early) / max(len(fresh) - 1, 1)
    queue = load * min(_JOBS_IN_THE_WAY / len(fresh), 0.5)
    later = max(len(fresh) * step, load) - queue
    times = np.vstack([shop.times, np.tile(shop.times[fresh].mean(axis=0), (len(fresh), 1))])
    work = zip(problem.machines, times.sum(axis=0), strict=True)
    return shop_of(
        problem,
        [upkeep(problem, machine, hours) for machine, hours in work],
        times,
        due=np.append(shop.due, np.sort(shop.due[fresh]) + later),
        weights=np.append(shop.weights, np.full(len(fresh), shop.weights[fresh].mean())),
    )
