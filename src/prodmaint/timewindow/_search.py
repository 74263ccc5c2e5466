"""Grid search and pattern search over policies, on common random numbers.

The cost jumps wherever a wider window first lets one PM join another's stop, and it has several
dips. So each search lays a grid before it looks closer, and none trusts a slope.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint.timewindow._evaluate import per_horizon
from prodmaint.timewindow._exact import expected_totals
from prodmaint.timewindow._machine import MOST_STOPS, Rule
from prodmaint.timewindow._moves import Move, rounded
from prodmaint.timewindow._plan import CurvePoint, Estimate
from prodmaint.timewindow._simulate import Simulator

# How often a grid halves its spacing. Exact costs are cheap, and their curve has narrow steps.
_COARSE, _FINE, _EXACT = 5, 6, 9
_DIPS = 3
_ZOOMS = 3
# The relative size of the changes in each round of tuning. Each round has several sweeps.
_STEPS = (0.1, 0.05, 0.02)
_SWEEPS = 3


class Search:
    """Prices policies and keeps the best. It raises ``TimeoutError`` at its deadline.

    An ``exact`` search ignores failures as opportunities. Any other simulates even the policies
    that have an exact cost, so that all of them share the same luck.
    """

    def __init__(self, simulator: Simulator, runs: int, deadline: Deadline, exact: bool) -> None:
        self.simulator, self.runs, self.deadline, self.exact = simulator, runs, deadline, exact
        self.best = simulator.machine.rule(0.0)
        self._curve: dict[float, Estimate] = {}
        self._tried: dict[Rule, Estimate] = {}

    def curve(self) -> tuple[CurvePoint, ...]:
        """Return the windows that :meth:`scan` has tried."""
        return tuple(CurvePoint(window, self._curve[window]) for window in sorted(self._curve))

    def scan(self) -> None:
        """Find the best single window: a grid over all that differ, then a zoom into its dips."""
        intervals, curve = self.simulator.machine.own_intervals, self._curve

        def add(windows: Iterable[float]) -> None:
            for window in map(rounded, windows):
                curve[window] = self.price(Rule(window, window, intervals))

        add(_grid(intervals, _EXACT if self.exact else _FINE))
        windows = sorted(curve)
        costs = [math.inf, *(curve[window].mean for window in windows), math.inf]
        dips = [i for i in range(len(windows)) if costs[i] > costs[i + 1] <= costs[i + 2]]
        for dip in sorted(dips, key=lambda i: costs[i + 1])[:_DIPS]:
            low, high = windows[max(dip - 1, 0)], windows[min(dip + 1, len(windows) - 1)]
            for _ in range(_ZOOMS):
                add(np.linspace(low, high, 7))
                centre = min((c.mean, w) for w, c in curve.items() if low <= w <= high)[1]
                reach = (high - low) / 6
                low, high = max(low, centre - reach), min(high, centre + reach)

    def split_windows(self) -> None:
        """Scan the window at failures and the window at planned stops, in turn."""
        windows = list(map(rounded, _grid(self.best.intervals, _COARSE)))
        for _ in range(2):
            for window in windows:
                self.price(self.best._replace(failure_window=window))
            for window in windows:
                self.price(self.best._replace(window=window))

    def tune(self, moves: list[Move]) -> None:
        """Improve the best policy by ever smaller moves, each tried at several sizes."""
        for step, _ in product(_STEPS, range(_SWEEPS)):
            for move in moves:
                for rule in [move(self.best, math.exp(size * step)) for size in (1, -1, 2, -2)]:
                    if self.simulator.machine.stops(rule).sum() <= MOST_STOPS:
                        self.price(rule)

    def price(self, rule: Rule) -> Estimate:
        """Return a policy's cost, and keep the policy if it is the best so far."""
        if self.exact:
            rule = rule._replace(failure_window=0.0)
        if rule not in self._tried:
            self._tried[rule] = estimate = self._cost(rule)
            # Rounding error must not decide between policies that do the same.
            if estimate.mean < self._tried.get(self.best, estimate).mean * (1 - 1e-12):
                self.best = rule
                self.deadline.report(estimate.mean)
        return self._tried[rule]

    def _cost(self, rule: Rule) -> Estimate:
        machine = self.simulator.machine
        if not self.deadline.left:
            raise TimeoutError
        if self.exact:
            return per_horizon(machine, expected_totals(machine, rule, self.deadline))
        if len(totals := self.simulator.totals(rule, self.runs, self.deadline)) < self.runs:
            raise TimeoutError
        return per_horizon(machine, totals)


def _grid(intervals: tuple[float, ...], halvings: int) -> list[float]:
    """Return windows from 0 to the longest interval, beyond which nothing changes.

    They go from coarse to fine, so that a search that is cut short has seen the whole range. Where
    the intervals differ much, a geometric series serves the short ones.
    """
    if not (finite := [age for age in intervals if age < math.inf]):
        return [0.0]
    shortest, longest = min(finite), max(finite)
    windows = []
    for share in _shares(halvings):
        windows.append(share * longest)
        if longest > 8 * shortest:
            windows.append(shortest / 16 * (16 * longest / shortest) ** share)
    return windows


def _shares(halvings: int) -> Iterator[float]:
    yield from (0.0, 1.0)
    for level in range(1, halvings + 1):
        yield from (odd / 2**level for odd in range(1, 2**level, 2))
