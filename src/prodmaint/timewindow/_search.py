"""Searches over policies, on common random numbers.

The cost jumps wherever a wider window first lets one PM join another's stop, and it has several
dips. So each search lays a grid before it looks closer, and none trusts a slope.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from prodmaint.timewindow._evaluate import best_totals, cost
from prodmaint.timewindow._machine import MOST_STOPS, Rule
from prodmaint.timewindow._plan import CurvePoint, Estimate
from prodmaint.timewindow._simulate import Simulator

_DIPS = 3
_ZOOMS = 3
# The relative size of the changes in each round of tuning. Each round has several sweeps.
_STEPS = (0.2, 0.1, 0.05, 0.02)
_SWEEPS = 3

Move = Callable[[Rule, float], Rule]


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
            for window in map(_rounded, windows):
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
        """Scan the window at failures and the window at planned stops, in turn."""
        for field in ("failure_window", "window") * 2:
            start = self.best
            for window in _grid(start.intervals)[:33]:
                self._price(_with_windows(start, **{field: window}))

    def tune(self, *, intervals: bool, two_windows: bool) -> None:
        """Improve the best policy by ever smaller moves, each tried at several sizes."""
        moves: list[Move] = [_stretch_windows]
        if two_windows:
            moves += [partial(_stretch_one_window, field) for field in ("window", "failure_window")]
        if intervals:
            finite = np.flatnonzero(np.isfinite(self.best.intervals)).tolist()
            moves += [_stretch_all, _postpone, *(partial(_stretch_interval, j) for j in finite)]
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
    longest, finest = max(finite), min(finite) / 16
    windows = [longest * share for share in _halvings(6)]
    if (coarse := longest / 8) > 8 * finest:
        windows[9:9] = [finest * (coarse / finest) ** share for share in _halvings(5)]
    return windows


def _halvings(levels: int) -> Iterator[float]:
    yield from (0.0, 1.0)
    for level in range(1, levels + 1):
        yield from (odd / 2**level for odd in range(1, 2**level, 2))


def _rounded(value: float) -> float:
    """Keep four digits, so that the policy that a planner copies is the one that was priced."""
    return float(f"{value:.4g}")


def _with_windows(rule: Rule, **windows: float) -> Rule:
    window, at_failures = (windows.get(field, getattr(rule, field)) for field in Rule._fields[:2])
    return Rule(_rounded(max(window, 0)), _rounded(max(at_failures, 0)), rule.intervals)


def _stretch_windows(rule: Rule, factor: float) -> Rule:
    return _with_windows(
        rule, window=rule.window * factor, failure_window=rule.failure_window * factor
    )


def _stretch_one_window(field: str, rule: Rule, factor: float) -> Rule:
    return _with_windows(rule, **{field: getattr(rule, field) * factor})


def _stretch_interval(position: int, rule: Rule, factor: float) -> Rule:
    intervals = list(rule.intervals)
    intervals[position] = _rounded(intervals[position] * factor)
    return rule._replace(intervals=tuple(intervals))


def _stretch_all(rule: Rule, factor: float) -> Rule:
    intervals = tuple(_rounded(age * factor) for age in rule.intervals)
    return _stretch_windows(rule._replace(intervals=intervals), factor)


def _postpone(rule: Rule, factor: float) -> Rule:
    """Move the due ages, but not the ages from which a component takes an opportunity."""
    shortest = min(rule.intervals)
    shift = shortest * (factor - 1) if shortest < math.inf else 0.0
    later = rule._replace(intervals=tuple(_rounded(age + shift) for age in rule.intervals))
    return _with_windows(
        later, window=rule.window + shift, failure_window=rule.failure_window + shift
    )
