"""What a plan leaves to the work after it: worn machines, and time that they have stood idle.

Not in the paper. Derived in notebooks/chen2015/beyond, "A shop that goes on".
"""

import math
from functools import cache

import numpy as np

from prodmaint.flowshop._cycles import Upkeep, upkeep
from prodmaint.flowshop._long_run import long_runs, wear_charge
from prodmaint.flowshop._passage import lateness, passage
from prodmaint.flowshop._shop import Floats, Ints, Model, Shop, shop_of

# A delay outlasts a short list, so that is repeated: for so many jobs, but only so often.
_JOBS_AHEAD, _MOST_REPEATS = 12, 3
# The busiest machines, each of which is the bottleneck in one scenario.
_MOST_SCENARIOS = 5
_ROUNDING = 1e-9


class Tail:
    """The shop with typical jobs behind the real ones. Every amount is a cost, or a makespan."""

    def __init__(self, model: Model) -> None:
        self.shops, real = _extended(model), len(model.shop.times)
        """One for each scenario. They differ only in the typical jobs' times."""
        self._typical = np.arange(real, len(self.shops[0].times))
        self._model, self._runs = model, long_runs(model)
        self.least = self._later(np.arange(real), idling=False)
        """What the typical jobs would cost if each machine had waited for its first job alone."""
        self._load = 0.0
        if model.shop.by_makespan:
            self._load = max(model.shop.times.sum(axis=0) + model.shop.delays[:, -1])

    def offset(self, repairs: bool = False) -> float:
        """Return what turns a mean cost in ``shops`` into that of the real jobs and their tail."""
        return float(wear_charge(self._model, self._runs, repairs) + self._load - self.least)

    def charge(self, order: Ints, makespan: float, repairs: bool = False) -> float:
        """Return what a sequence is charged beyond its own cost of tardiness, or ``makespan``."""
        counted = makespan if self._model.shop.by_makespan else 0.0
        return self._later(order) + self.offset(repairs) - counted

    def followed(self, orders: Ints) -> Ints:
        """Put the typical jobs behind each row of orders."""
        return np.hstack([orders, np.tile(self._typical, (len(orders), 1))])

    def _later(self, order: Ints, idling: bool = True) -> float:
        """Return the typical jobs' makespan, or the cost of their tardiness, on average."""
        return float(np.mean([self._later_in(shop, order, idling) for shop in self.shops]))

    def _later_in(self, shop: Shop, order: Ints, idling: bool) -> float:
        typical, whole = self._typical, np.append(order, self._typical)
        ready = np.zeros(len(whole))
        for i in range(len(shop.offsets)):
            if not idling:
                heads = shop.times[order, :i].sum(axis=1)[shop.times[order, i] > 0]
                ready[: len(order)] = min(heads, default=0)
            passage(shop, i, whole).advance(ready)
        if shop.by_makespan:
            return float(ready.max())
        return float(shop.weights[typical] @ lateness(ready[typical], shop.due[typical]))


def _extended(model: Model) -> list[Shop]:
    """Add jobs of mean size and weight, which repeat the due dates of those not yet started."""
    problem, shop = model.problem, model.shop
    jobs = np.arange(len(shop.times))
    fresh = np.setdiff1d(jobs, model.under_way) if len(model.under_way) < len(jobs) else jobs
    count = int(np.clip(_JOBS_AHEAD, len(fresh), _MOST_REPEATS * len(fresh)))
    stretch = 1 + shop.delays[:, -1] / np.maximum(shop.times.sum(axis=0), np.finfo(float).tiny)
    horizon = max(_span(shop.due[fresh]), *(stretch * shop.times[fresh].sum(axis=0)))
    repeat, twin = np.divmod(np.arange(count), len(fresh))
    due = np.append(shop.due, np.sort(shop.due[fresh])[twin] + (1 + repeat) * horizon)
    weights = np.append(shop.weights, np.full(count, shop.weights[fresh].mean()))

    @cache
    def stops(machine: int, hours: float) -> Upkeep:
        return upkeep(problem, problem.machines[machine], hours)

    shops = []
    for typical in _scenarios(shop.times[fresh], stretch):
        times = np.vstack([shop.times, np.tile(typical, (count, 1))])
        upkeeps = [stops(*work) for work in enumerate(times.sum(axis=0))]
        shops.append(shop_of(problem, upkeeps, times, due, weights))
    return shops


def _span(due: Floats) -> float:
    """Return the time in which so many jobs fall due, less a margin for how few they are."""
    # The middle half of the due dates has half of their steps, however far off the others are.
    early, late = np.quantile(due, [0.25, 0.75])
    step = 2 * (late - early) / max(len(due) - 1, 1)
    return float(step * (len(due) - math.sqrt(len(due))))


def _scenarios(times: Floats, stretch: Floats) -> Floats:
    """Return a typical job's times in each scenario: a few jobs leave the bottleneck in doubt.

    Over the scenarios, each of the busiest machines keeps the mean and the standard error of its
    real jobs.
    """
    means, count = times.mean(axis=0), min(int(times.any(axis=0).sum()), _MOST_SCENARIOS)
    if len(times) == 1 or count < 2:
        return np.atleast_2d(means)
    errors = times.std(axis=0, ddof=1) / math.sqrt(len(times))
    busiest = np.argsort(-stretch * (means + errors), kind="stable")[:count]
    scenarios = np.tile(means, (count, 1))
    scenarios[:, busiest] += errors[busiest] * (count * np.eye(count) - 1) / math.sqrt(count - 1)
    # On a machine that one job uses, the error is the mean. Rounding must not make a visit of that.
    return np.where(scenarios > _ROUNDING * means, scenarios, 0.0)
