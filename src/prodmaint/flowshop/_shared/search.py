"""What every search keeps: its best sequence and its effort."""

import copy
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint._engine.proof import PRECISION
from prodmaint.flowshop._cycles import ROUNDING
from prodmaint.flowshop._plan import Convergence, Improvement
from prodmaint.flowshop._shared.costs import costs
from prodmaint.flowshop._shop import Floats, Ints, Model, Shop
from prodmaint.flowshop._under_way import rest_of


def by_urgency(shop: Shop) -> Ints:
    """Longest first suits the makespan, and earliest due date suits tardiness."""
    return np.argsort(-shop.times.sum(axis=1) if shop.by_makespan else shop.due, kind="stable")


class Search:
    """The state of one call of ``solve``. It holds a whole sequence from the start.

    Its ``shop``, ``order`` and costs are those of the jobs that it may move.
    """

    def __init__(self, model: Model, seed: int, deadline: Deadline) -> None:
        self.model, self.rest = model, rest_of(model)
        self.shop = shop = self.rest.shop
        self.rng = np.random.default_rng(seed)
        self.order = by_urgency(shop)
        self.cost = math.inf
        self.bound = self.enough = -math.inf
        horizon = shop.times.sum() + shop.delays[:, -1].sum()
        scale = 1.0 if shop.by_makespan else shop.weights.sum()
        self._rounding = float(ROUNDING / 10 * horizon * scale)
        self.iterations = self.evaluations = 0
        self.method = "greedy"
        self._report = deadline.report
        self._improvements: list[Improvement] = []

    @property
    def tolerance(self) -> float:
        """Costs nearer than this count as equal. A vast weight that is not paid cannot widen it."""
        return min(self._rounding, PRECISION / 10 * self.cost)

    @property
    def proved(self) -> bool:
        """Whether the best sequence meets the bound."""
        return self.cost <= self.bound + self.tolerance

    @property
    def done(self) -> bool:
        """Whether there is no reason left to search."""
        return self.proved or self.cost <= self.enough + self.tolerance

    def objective(self, cost: float) -> float:
        return self.model.objective(self.rest.whole_cost(cost))

    def aim_at(self, target: float) -> None:
        """Be done at an objective as good as this."""
        self.enough = self.model.sign * (target - self.model.objective(0)) + 4 * math.ulp(target)
        self.enough -= self.rest.tail + (0 if self.shop.by_makespan else self.rest.sunk)

    @contextmanager
    def stage(self, method: str) -> Iterator[None]:
        """Count a stage as an iteration, and credit its method with what it finds."""
        before = self.cost
        self.iterations += 1
        try:
            yield
        finally:
            self.method = method if self.cost < before else self.method

    def fork(self, rng: np.random.Generator) -> Self:
        """Return a search that goes on from here by itself, and reports to no one."""
        other = copy.copy(self)
        other.rng, other._improvements, other._report = rng, [], lambda *_: None
        other.iterations = other.evaluations = 0
        return other

    def spent(self, deadline: Deadline) -> bool:
        """Say whether there is no time, evaluation or reason left to search."""
        return not deadline.left or self.evaluations >= deadline.evaluations or self.done

    def next_iteration(self, deadline: Deadline) -> bool:
        """Begin an iteration, if the limits allow one."""
        if self.spent(deadline) or self.iterations >= deadline.iterations:
            return False
        self.iterations += 1
        return True

    def value(self, orders: Ints) -> Floats:
        """Return the cost of each row, and keep the best."""
        found = np.empty(len(orders))
        if len(orders):
            costs(self.shop, orders, found)
            self.evaluations += len(orders)
            best = found.argmin()
            self.offer(orders[best], float(found[best]))
        return found

    def offer(self, order: Ints, cost: float) -> None:
        """Keep a whole sequence if it is the best so far."""
        if cost < self.cost - self.tolerance:
            self.order, self.cost = order.copy(), cost
            objective = self.objective(cost)
            self._improvements.append(Improvement(self.iterations, self.evaluations, objective))
            self._report(objective, self.objective(self.bound))

    def convergence(self) -> Convergence:
        """Return the course of the search so far."""
        return Convergence(self.iterations, self.evaluations, tuple(self._improvements))
