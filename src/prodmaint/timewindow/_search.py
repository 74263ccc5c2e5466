"""Searches over policies, on common random numbers.

The cost jumps wherever a wider window first lets one PM join another's stop, and it has several
dips. So each search lays a grid before it looks closer, and none trusts a slope.
"""

import math
import time
from collections.abc import Iterable, Iterator

import numpy as np

from prodmaint.timewindow._evaluate import best_totals, cost
from prodmaint.timewindow._machine import MOST_STOPS, Rule
from prodmaint.timewindow._moves import Move, rounded
from prodmaint.timewindow._plan import CurvePoint, Estimate
from prodmaint.timewindow._simulate import Simulator

_COARSE = 33
_DIPS = 3
_ZOOMS = 3
# The relative size of the changes in each round of tuning. Each round has several sweeps.
_STEPS = (0.1, 0.05, 0.02)
_SWEEPS = 3


class Search:
    """Prices policies and keeps the best. It raises ``TimeoutError`` at its deadline."""

    def __init__(self, simulator: Simulator, runs: int, deadline: float) -> None:
        self.simulator, self.runs, self.deadline = simulator, runs, deadline
        self.best = simulator.machine.rule(0.0)
        self.curve: dict[float, Estimate] = {}
        self._tried: dict[Rule, Estimate] = {}

    def points(self) -> tuple[CurvePoint, ...]:
        """Return the windows that :meth:`scan` has tried."""
        return tuple(CurvePoint(window, self.curve[window]) for window in sorted(self.curve))

    def scan(self, at_failures: bool) -> None:
        """Find the best single window: a grid over all that differ, then a zoom into its dips."""
        intervals = self.best.intervals

        def price(windows: Iterable[float]) -> None:
            for window in map(rounded, windows):
                rule = Rule(window, window * at_failures, intervals)
                self.curve[window] = self._price(rule, simulate=at_failures)

        price(_grid(intervals))
        windows = sorted(self.curve)
        costs = [math.inf, *(self.curve[window].mean for window in windows), math.inf]
        dips = [i for i in range(len(windows)) if costs[i] > costs[i + 1] <= costs[i + 2]]
        for dip in sorted(dips, key=lambda i: costs[i + 1])[:_DIPS]:
            low, high = windows[max(dip - 1, 0)], windows[min(dip + 1, len(windows) - 1)]
            for _ in range(_ZOOMS):
                price(np.linspace(low, high, 7))
                inside = [window for window in sorted(self.curve) if low <= window <= high]
                centre = min(inside, key=lambda window: self.curve[window].mean)
                reach = (high - low) / 6
                low, high = max(low, centre - reach), min(high, centre + reach)

    def split_windows(self) -> None:
        """Scan the window at planned stops with none at failures, then each window in turn."""
        own = self.simulator.machine.own_intervals
        for window in map(rounded, _grid(own)):
            self._price(Rule(window, 0.0, own))
        for _ in range(2):
            windows = list(map(rounded, _grid(self.best.intervals)[:_COARSE]))
            for rule in [self.best._replace(failure_window=window) for window in windows]:
                self._price(rule)
            for rule in [self.best._replace(window=window) for window in windows]:
                self._price(rule)

    def tune(self, moves: list[Move]) -> None:
        """Improve the best policy by ever smaller moves, each tried at several sizes."""
        for step in _STEPS:
            for _ in range(_SWEEPS):
                before = self.best
                for move in moves:
                    start = self.best
                    for size in (1, -1, 2, -2):
                        rule = move(start, math.exp(size * step))
                        if self.simulator.machine.stops(rule).sum() <= MOST_STOPS:
                            self._price(rule)
                if self.best == before:
                    break

    def _price(self, rule: Rule, simulate: bool = True) -> Estimate:
        if rule not in self._tried:
            if time.monotonic() >= self.deadline:
                raise TimeoutError
            # An exact cost must not compete with simulated ones, which share their luck.
            if simulate:
                totals = self.simulator.totals(rule, self.runs, self.deadline)
                if len(totals) < self.runs:
                    raise TimeoutError
            else:
                totals = best_totals(self.simulator, rule, self.runs, self.deadline)
            self._tried[rule] = estimate = cost(self.simulator.machine.problem, totals)
            # Rounding error must not decide between policies that do the same.
            if estimate.mean < self._tried.get(self.best, estimate).mean * (1 - 1e-12):
                self.best = rule
        return self._tried[rule]


def _grid(intervals: tuple[float, ...]) -> list[float]:
    """Return windows from 0 to the longest interval, beyond which nothing changes.

    They go from coarse to fine, so that a search that is cut short has seen the whole range. Where
    the intervals differ much, a geometric series serves the short ones.
    """
    if not (finite := [age for age in intervals if age < math.inf]):
        return [0.0]
    shortest, longest = min(finite), max(finite)
    windows = [longest * share for share in _halvings(6)]
    if longest > 8 * shortest:
        low, high = shortest / 16, longest / 8
        windows[9:9] = [low * (high / low) ** share for share in _halvings(5)]
    return windows


def _halvings(levels: int) -> Iterator[float]:
    yield from (0.0, 1.0)
    for level in range(1, levels + 1):
        yield from (odd / 2**level for odd in range(1, 2**level, 2))
