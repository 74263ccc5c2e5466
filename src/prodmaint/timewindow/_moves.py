"""The small changes by which a search tunes a policy. Each takes a factor near 1."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from statistics import median

import numpy as np

from prodmaint.timewindow._machine import Machine, Rule

Move = Callable[[Rule, float], Rule]

# Intervals that differ by less than this share are moved as one.
_NEAR = 0.04


def window_moves(two_windows: bool) -> list[Move]:
    """Return the moves that stretch both windows and, if they may differ, each alone."""
    if not two_windows:
        return [_stretch_windows]
    return [
        _stretch_windows,
        lambda rule, factor: rule._replace(window=rounded(rule.window * factor)),
        lambda rule, factor: rule._replace(failure_window=rounded(rule.failure_window * factor)),
    ]


def interval_moves(machine: Machine) -> list[Move]:
    """Return the moves that change intervals, the widest first.

    Components that share disassembly gain by falling due together, and moving one at a time would
    part them. So most moves act on groups. A component without PM stays without.
    """
    has_pm = np.isfinite(machine.own_intervals)
    if not (parts := np.flatnonzero(has_pm).tolist()):
        return []
    needs = machine.problem._graph.needs
    behind = needs.T & ~np.eye(len(needs), dtype=bool)
    # For each component: all that it needs off, and all that lies behind it, with and without it.
    groups = {tuple(np.flatnonzero(row & has_pm).tolist()) for row in (*needs, *needs.T, *behind)}
    largest_first = sorted(groups, key=lambda group: (-len(group), group))
    return [
        lambda rule, factor: _stretch_windows(_stretch(parts, rule, factor), factor),
        *(partial(_align, group) for group in largest_first if len(group) > 1),
        *(partial(_stretch, [j]) for j in parts),
        *(partial(_stretch_near, j) for j in parts),
        _postpone,
    ]


def rounded(value: float) -> float:
    """Keep four digits, so that the policy that a planner copies is the one that was priced."""
    return float(f"{value:.4g}")


def _with_intervals(rule: Rule, changes: dict[int, float]) -> Rule:
    intervals = [rounded(changes[j]) if j in changes else t for j, t in enumerate(rule.intervals)]
    return rule._replace(intervals=tuple(intervals))


def _stretch_windows(rule: Rule, factor: float) -> Rule:
    return Rule(
        rounded(rule.window * factor), rounded(rule.failure_window * factor), rule.intervals
    )


def _stretch(group: Iterable[int], rule: Rule, factor: float) -> Rule:
    return _with_intervals(rule, {j: rule.intervals[j] * factor for j in group})


def _stretch_near(position: int, rule: Rule, factor: float) -> Rule:
    centre = rule.intervals[position]
    group = [j for j, age in enumerate(rule.intervals) if math.isclose(age, centre, rel_tol=_NEAR)]
    return _stretch(group, rule, factor)


def _align(group: tuple[int, ...], rule: Rule, factor: float) -> Rule:
    common = median(rule.intervals[j] for j in group) * factor
    return _with_intervals(rule, dict.fromkeys(group, common))


def _postpone(rule: Rule, factor: float) -> Rule:
    """Move the due ages, but not the ages from which a component takes an opportunity."""
    shift = min(rule.intervals) * (factor - 1)
    return Rule(
        rounded(max(0, rule.window + shift)),
        rounded(max(0, rule.failure_window + shift)),
        tuple(rounded(age + shift) for age in rule.intervals),
    )
