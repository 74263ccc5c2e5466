"""A proof by branch and price, for a middling plant whose prices leave a narrow gap."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint._engine.proof import PRECISION
from prodmaint.lotsizing._branch import (
    BARRED,
    COST,
    HEADROOM,
    OFF,
    ON,
    PART,
    SPARE,
    STARTS,
    WEIGHT,
    Node,
    Paths,
    Stack,
    Steps,
    Work,
    descend,
    relax,
)
from prodmaint.lotsizing._calendar import Calendar, by_last_pm, in_service
from prodmaint.lotsizing._plan import Draft, cutoff_for, draft
from prodmaint.lotsizing._problem import Floats, Problem, spread
from prodmaint.lotsizing._tables import Tables, balanced

_DEEPEST = 200
# Efforts are in steps of a path, of which a core makes about 500 million in a second. After the
# trial, the search goes on only while its growth so far promises an end within reach.
_SLICE, _TRIAL, _MOST, _WITHIN_REACH = 1e7, 3e8, 1e10, 1e11
# A gap as wide as this comes of lots that capacity cuts short, for which HiGHS has inequalities.
_WIDE = 0.1
# Each pass is to take this many times the effort of the last.
_GROWTH = 4


class Tree:
    """The search under one calendar, or under all if it is None, for a plan below a cost.

    It makes pass after pass, each for the plans below a higher target. So it wastes little on a
    poor first plan, and each pass that ends raises the bound.
    """

    def __init__(
        self, problem: Problem, tables: Tables, calendar: Calendar | None, cost: float
    ) -> None:
        self.bound = 0.0
        """A cost that no plan can beat."""
        self._problem, self._tables = problem, tables
        self._money = self._least = cost
        self._steps = _steps(problem, tables, cost)
        parts, periods = len(tables.demand) + 1, problem.periods
        size, places = periods + parts, _DEEPEST + HEADROOM
        self._round = parts * periods**2 / 2 + 4 * size**2
        self._root = Node(np.zeros((size + 3, size)), np.zeros((5, size), np.int64))
        self._stack = Stack(
            np.zeros((places, size + 3, size)),
            np.zeros((places, 5, size), np.int64),
            np.zeros((parts, periods, 3)),
            np.zeros((parts, periods)),
        )
        ends = parts, periods + 1
        paths = Paths(np.zeros(periods), np.zeros(ends), np.zeros(ends, np.int64))
        self._work = Work(paths, np.zeros((2, size)), np.zeros(1, np.int64))

        # At first all capacity is spare, and each part has a dear stand-in for a path.
        numbers, chosen = self._root
        numbers[:size], numbers[WEIGHT], numbers[COST, periods:] = np.eye(size), 1, 2
        chosen[PART, :periods], chosen[PART, periods:] = SPARE, BARRED
        if calendar is None:
            chosen[ON, parts - 1] = not in_service(problem)
        else:
            chosen[ON, parts - 1] = sum(1 << (t - 1) for t in calendar)
            chosen[OFF, parts - 1] = ~chosen[ON, parts - 1]

    def search(self, deadline: Deadline) -> Iterator[Draft]:
        """Yield better plans until the last is proved, the tree is too large, or numbers fail."""
        root = self._money * relax(self._steps, self._root, self._work, 1.0, 1e-2)
        self.bound = min(max(root, 0.0), self._cutoff)
        reach, factor, effort = (self._cutoff - root) / 16, 2.0, math.inf
        while self.bound < self._cutoff:
            before, last = self._effort, effort
            if not (yield from self._pass(root + reach, deadline)):
                return
            self.bound, effort = min(root + reach, self._cutoff), self._effort - before
            # The effort grows about as a power of the reach.
            power = min(max(math.log(max(effort / last, 1), factor), 2), 12)
            gap = max(self._cutoff - root, 0.0)
            if self._effort > _TRIAL and effort * (gap / reach) ** power > _WITHIN_REACH:
                return
            factor = _GROWTH ** (1 / power)
            reach *= factor

    @property
    def _cutoff(self) -> float:
        return cutoff_for(self._least)

    @property
    def _effort(self) -> float:
        return float(self._work.rounds[0] * self._round)

    def _pass(self, target: float, deadline: Deadline) -> Generator[Draft, None, bool]:
        """Yield ever better plans below a target, and say whether the search came to its end."""
        top, stack = 0, self._stack
        stack.numbers[0], stack.chosen[0] = self._root
        while top >= 0 and deadline.left:
            wide = self.bound < (1 - _WIDE) * self._least
            if self._effort > _MOST or (wide and self._effort > _TRIAL):
                break
            cutoff = min(target, self._cutoff) / self._money
            until = int((self._effort + _SLICE) / self._round)
            top, whole = descend(self._steps, stack, self._work, top, cutoff, until)
            if whole:
                plan = self._plan(top)
                if not (plan and plan.fits and plan.cost < self._least * (1 - PRECISION / 10)):
                    return False
                self._least = plan.cost
                yield plan
        return top < 0

    def _plan(self, top: int) -> Draft | None:
        """Return the blend of the top node, if it has a calendar."""
        demand, chosen = self._tables.demand, self._stack.chosen[top]
        lots, calendar = np.zeros_like(demand), None
        weights = self._stack.numbers[top, WEIGHT]
        for part, bits, weight in zip(chosen[PART], chosen[STARTS], weights, strict=True):
            starts = np.flatnonzero(bits >> np.arange(self._problem.periods) & 1)
            if part == len(demand) and weight > 0.5:
                calendar = tuple((starts + 1).tolist())
            elif 0 <= part < len(demand) and weight > 1e-9 and len(starts):
                lots[part, starts] += weight * np.add.reduceat(demand[part], starts)
        if calendar is None:
            return None
        return draft(self._problem, self._tables, calendar, balanced(lots, demand))


def _steps(problem: Problem, tables: Tables, money: float) -> Steps:
    periods, nominal = problem.periods, spread(problem, problem.capacity)
    unit = np.where(nominal > 0, nominal, nominal.max() or 1)
    # By item, the period of a lot, and a period that it serves.
    later = np.triu(np.ones((periods, periods)))
    served = tables.demand[:, None, :] * later
    each = tables.unit_cost[:, :, None] + _sums(tables.holding_cost[:, None, :] * later)[:, :, :-1]
    capacity, upkeep = by_last_pm(problem)
    upkeep[0] += tables.opening_cost.sum()
    return Steps(
        _sums(served * each) / money,
        _sums(served) * (tables.unit_time / unit)[:, :, None],
        np.ascontiguousarray(tables.setup_cost / money),
        np.ascontiguousarray(tables.setup_time / unit),
        ((tables.demand == 0) << np.arange(periods)).sum(axis=1),
        upkeep / money,
        1 - capacity / unit[:, None],
    )


def _sums(terms: Floats) -> Floats:
    """Return the sum of the terms before each period, and that of all."""
    return np.ascontiguousarray(np.pad(terms.cumsum(axis=2), ((0, 0), (0, 0), (1, 0))))
