"""A proof by branch and price, for a middling plant whose Lagrangian bound is close."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint._engine.proof import PRECISION
from prodmaint.lotsizing._branch_and_price.kernels import (
    ARTIFICIAL,
    OFF,
    ON,
    PENALTY,
    SLACK,
    Arcs,
    Candidates,
    Node,
    Paths,
    Scratch,
    depth_first,
    generate_columns,
)
from prodmaint.lotsizing._calendar import Calendar, by_last_pm, in_service
from prodmaint.lotsizing._evaluate import Draft, cutoff_for, draft
from prodmaint.lotsizing._problem import Problem, spread
from prodmaint.lotsizing._tables import Tables, balanced

_DEEPEST = 200
# Efforts are in steps of a path, of which a core makes about 500 million in a second. After the
# trial, the search goes on only while its growth so far promises an end within reach.
_SLICE, _TRIAL, _MOST, _WITHIN_REACH = 1e7, 3e8, 1e10, 1e11
# A gap as wide as this comes of lots that capacity cuts short, for which HiGHS has inequalities.
_WIDE = 0.1
# Each pass is to take this many times the effort of the last.
_GROWTH = 4
# The first pass looks this share of the gap above the root's bound.
_FIRST_REACH = 1 / 16
# The effort is taken to grow as a power of the reach, within these limits.
_LEAST_POWER, _MOST_POWER = 2, 12
# In multiples of the cost to beat: an artificial column at the root.
_ARTIFICIAL_COST = 2


class Tree:
    """The search under one calendar, or under all if it is None, for a plan below a cost.

    It deepens iteratively: each depth-first pass looks for the plans below a higher target. So it
    wastes little on a poor first plan, and each pass that ends raises the bound.
    """

    def __init__(
        self, problem: Problem, tables: Tables, calendar: Calendar | None, cost: float
    ) -> None:
        self.bound = 0.0
        """A cost that no plan can beat."""
        self._problem, self._tables = problem, tables
        self._money = self._least = cost
        self._arcs = _arcs(problem, tables, cost)
        subproblems, periods = len(tables.demand) + 1, problem.periods
        size = periods + subproblems
        self._round = subproblems * periods**2 / 2 + 4 * size**2
        self._root = _root(problem, subproblems, calendar)
        self._stack, self._trial, self._children = (
            Node._make(np.zeros((count, *each.shape), each.dtype) for each in self._root)
            for count in (_DEEPEST + 1, 2, 2)
        )
        self._candidates = Candidates(
            values=np.zeros((subproblems, periods)),
            pseudocosts=np.zeros((subproblems, periods, 2)),
            trials=np.zeros((subproblems, periods), np.int64),
        )
        self._paths = Paths(
            prices=np.zeros(periods),
            distance=np.zeros((subproblems, periods + 1)),
            predecessor=np.zeros((subproblems, periods + 1), np.int64),
        )
        self._scratch = Scratch(
            load=np.zeros(periods),
            direction=np.zeros(size),
            to_end=np.zeros(periods + 1),
            without=np.zeros(periods + 1),
            rounds=np.zeros(1, np.int64),
        )

    def search(self, deadline: Deadline) -> Iterator[Draft]:
        """Yield better plans until the last is proved, the tree is too large, or numbers fail."""
        work = self._paths, self._scratch
        root = self._money * generate_columns(self._arcs, self._root, *work, 1.0, PENALTY)
        self.bound = min(max(root, 0.0), self._cutoff)
        reach, factor, effort = (self._cutoff - root) * _FIRST_REACH, 2.0, math.inf
        while self.bound < self._cutoff:
            before, last = self._effort, effort
            if not (yield from self._pass(root + reach, deadline)):
                return
            self.bound, effort = min(root + reach, self._cutoff), self._effort - before
            power = min(max(math.log(max(effort / last, 1), factor), _LEAST_POWER), _MOST_POWER)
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
        return float(self._scratch.rounds[0] * self._round)

    def _pass(self, target: float, deadline: Deadline) -> Generator[Draft, None, bool]:
        """Yield ever better plans below a target, and say whether the search came to its end."""
        top, nodes = 0, (self._stack, self._trial, self._children)
        work = self._candidates, self._paths, self._scratch
        for stacked, field in zip(self._stack, self._root, strict=True):
            stacked[top] = field
        while top >= 0 and deadline.left:
            wide = self.bound < (1 - _WIDE) * self._least
            if self._effort > _MOST or (wide and self._effort > _TRIAL):
                break
            cutoff = min(target, self._cutoff) / self._money
            until = int((self._effort + _SLICE) / self._round)
            top, leaf = depth_first(self._arcs, *nodes, *work, top, cutoff, until)
            if leaf:
                plan = self._plan(top)
                if not (plan and plan.fits and plan.cost < self._least * (1 - PRECISION / 10)):
                    return False
                self._least = plan.cost
                yield plan
        return top < 0

    def _plan(self, top: int) -> Draft | None:
        """Return the master's solution at the top node, if it has a calendar."""
        demand, stack = self._tables.demand, self._stack
        lots, calendar = np.zeros_like(demand), None
        columns = zip(stack.owners[top], stack.starts[top], stack.weights[top], strict=True)
        for owner, bits, weight in columns:
            starts = np.flatnonzero(bits >> np.arange(self._problem.periods) & 1)
            if owner == len(demand) and weight > 0.5:
                calendar = tuple((starts + 1).tolist())
            elif 0 <= owner < len(demand) and weight > 1e-9 and len(starts):
                lots[owner, starts] += weight * np.add.reduceat(demand[owner], starts)
        if calendar is None:
            return None
        return draft(self._problem, self._tables, calendar, balanced(lots, demand))


def _root(problem: Problem, subproblems: int, calendar: Calendar | None) -> Node:
    """At first all capacity is spare, and each subproblem has a dear artificial column."""
    fixed = np.zeros((2, subproblems), np.int64)
    if calendar is None:
        fixed[ON, -1] = not in_service(problem)
    else:
        fixed[ON, -1] = sum(1 << (t - 1) for t in calendar)
        fixed[OFF, -1] = ~fixed[ON, -1]
    counts, size = (problem.periods, subproblems), problem.periods + subproblems
    return Node(
        fixed=fixed,
        inverse=np.eye(size),
        duals=np.zeros(size),
        weights=np.ones(size),
        costs=np.repeat([0.0, _ARTIFICIAL_COST], counts),
        owners=np.repeat([SLACK, ARTIFICIAL], counts),
        starts=np.zeros(size, np.int64),
        setups=np.zeros(size, np.int64),
    )


def _arcs(problem: Problem, tables: Tables, money: float) -> Arcs:
    nominal = spread(problem, problem.capacity)
    unit = np.where(nominal > 0, nominal, nominal.max() or 1)
    sizes, costs = tables.whole_lots
    capacity, upkeep = by_last_pm(problem)
    upkeep[0] += tables.opening_cost.sum()
    return Arcs(
        cost=costs / money,
        load=sizes * (tables.unit_time / unit)[:, :, None],
        setup_cost=np.ascontiguousarray(tables.setup_cost / money),
        setup_load=np.ascontiguousarray(tables.setup_time / unit),
        idle=((tables.demand == 0) << np.arange(problem.periods)).sum(axis=1),
        upkeep=upkeep / money,
        lost=1 - capacity / unit[:, None],
    )
