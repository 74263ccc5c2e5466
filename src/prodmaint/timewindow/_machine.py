"""A problem and a policy as arrays, for the simulator and for the exact cost."""

import math
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.lifetimes import Lifetime, has_closed_form
from prodmaint.simulation import log_ages
from prodmaint.timewindow._kernel import (
    COLUMNS,
    DISASSEMBLY_TIME,
    DOWNTIME,
    PM_COST,
    REPAIR_COST,
    Network,
)
from prodmaint.timewindow._problem import Policy, Problem
from prodmaint.timewindow._thresholds import thresholds

Floats = NDArray[np.float64]

# One run cannot be interrupted, so its length is limited. A real machine has hundreds of stops.
MOST_STOPS = 1_000_000
# Two times count as one if they differ by less than this share of the horizon.
_ROUNDING = 1e-10
# Fitting an interval to the horizon stretches it by less than this factor.
_MOST_STRETCH = 1.415


class Rule(NamedTuple):
    """A policy with every value filled in. An infinite interval means no PM."""

    window: float
    failure_window: float
    intervals: tuple[float, ...]
    by_component: tuple[Policy, tuple[tuple[float, ...], ...]] | None = None
    """A policy with ages of its own for each component, and their windows. The two above are then
    the widest."""
    full_gains: tuple[float, ...] | None = None
    full_gain_ages: tuple[float, ...] | None = None

    @property
    def windows(self) -> Floats:
        """Each component's window at a planned stop, and in a second row at a failure."""
        if self.by_component:
            return np.array(self.by_component[1])
        return np.repeat([[float(self.window)], [self.failure_window]], len(self.intervals), axis=1)

    def policy(self) -> Policy:
        if self.by_component:
            return self.by_component[0]
        gains = self.full_gains, self.full_gain_ages
        return Policy(self.window, self.failure_window, self.intervals, None, None, *gains)


class Wear(NamedTuple):
    """All that a run needs to know of the components' lifetimes."""

    past_failures: Floats
    """H at each one's age."""
    cycle_failures: Floats
    """At least the failures to expect in its longest cycle."""
    log_ages: Floats
    """The inverse of its H."""


class Machine:
    """What stays the same from one policy to the next.

    In a long run, ``share`` is the part of its horizon that the user's own makes up.
    """

    def __init__(self, problem: Problem, share: float = 1.0) -> None:
        checks.instance("problem", problem, Problem)
        parts = problem.components
        self.problem, self.share = problem, share
        self.slack = _ROUNDING * problem.horizon
        self.most_stretch = _MOST_STRETCH if problem.tail == "paper" else 1.0
        self.ages = np.array([p.age for p in parts])
        self.past_failures = np.array([_failures(p.lifetime, p.age) for p in parts])
        # One row a component: its time, then its cost without downtime.
        self.repairs = np.array([(1, p.repair_cost_rate) for p in parts], dtype=float)
        self.repairs *= [[p.repair_duration] for p in parts]
        self.pms = np.array([(1, p.pm_cost_rate) for p in parts], dtype=float)
        self.pms *= [[p.pm_duration] for p in parts]
        # What a unit of each of a run's totals costs, and each component's repair on its own.
        self.prices = np.zeros(COLUMNS)
        self.prices[[REPAIR_COST, PM_COST]] = 1
        self.prices[[DISASSEMBLY_TIME, DOWNTIME]] = problem.disassembly_cost, problem.downtime_cost
        alone = map(problem._costs_alone, parts, problem._access)
        self.failure_costs = np.array([repair for repair, _ in alone])
        rows, columns = np.nonzero(problem._graph.needs)
        self.needs = columns.copy()
        self.need_starts = np.searchsorted(rows, np.arange(len(parts) + 1))
        straight = all(has_closed_form(p.lifetime) for p in parts)
        self.log_ages = np.array([log_ages(p.lifetime, straight) for p in parts])

    @cached_property
    def own_intervals(self) -> tuple[float, ...]:
        return _with_infinity(tuple(each.interval for each in thresholds(self.problem)))

    @cached_property
    def network(self) -> Network:
        problem, count = self.problem, len(self.ages)
        per_time = problem.downtime_cost + problem.disassembly_cost
        pm_costs = self.pms @ [problem.downtime_cost, 1]
        removal_costs, assembly = per_time * problem._removal, np.empty(count, np.intp)
        for number, members in enumerate(problem._graph.assemblies(problem.shared_disassembly)):
            assembly[members] = number
        if not problem.shared_disassembly:
            pm_costs += per_time * problem._access
            removal_costs = np.zeros(count)
        # Before sorting, an arc and its twin have places that differ only in the last bit.
        tails = np.array(problem._graph.arcs, dtype=np.intp).ravel()
        order = np.argsort(tails, kind="stable")
        return Network(
            pm_costs,
            removal_costs,
            assembly,
            arc_starts=np.searchsorted(tails[order], np.arange(count + 1)),
            heads=tails[order ^ 1],
            twins=np.argsort(order)[order ^ 1],
            capacities=np.where(order % 2, 0.0, np.inf),
        )

    def rule(self, choice: Policy | float) -> Rule:
        """Fill in a policy, or the paper's policy for a window, and check it for this machine."""
        policy = choice if isinstance(choice, Policy) else Policy(choice)
        count = len(self.problem.components)
        for name in ("intervals", "from_ages", "failure_from_ages", "full_gains", "full_gain_ages"):
            if (ages := getattr(policy, name)) is not None and len(ages) != count:
                requirement = f"have one entry for each of the {count} components"
                raise InvalidInputError(name, ages, requirement)
        rule = Rule(
            policy.window,
            policy.window if policy.failure_window is None else policy.failure_window,
            self.own_intervals if policy.intervals is None else _with_infinity(policy.intervals),
        )
        if policy.from_ages or policy.failure_from_ages:
            rule = self._by_component(policy, rule)
        if policy.full_gain_ages:
            full_ages = _with_infinity(policy.full_gain_ages)
            rule = rule._replace(full_gains=policy.full_gains, full_gain_ages=full_ages)
        if (stops := self.stops(rule)).sum() > MOST_STOPS:
            worst = self.problem.components[int(stops.argmax())].name
            requirement = (
                f"hold at most {MOST_STOPS:,} stops: it holds about {stops.sum():.2g}, "
                f"with the most from component {worst!r}"
            )
            raise InvalidInputError("horizon", self.problem.horizon, requirement)
        return rule

    def _by_component(self, policy: Policy, rule: Rule) -> Rule:
        intervals, windows = np.array(rule.intervals), rule.windows
        planned = policy.from_ages
        at_failure = policy.failure_from_ages or (
            planned if policy.failure_window is None else None
        )
        given = {n: np.array(_with_infinity(a)) for n, a in enumerate((planned, at_failure)) if a}
        # A component that gets PM only at others' stops is due at an age that it never reaches.
        only_then = np.isinf(intervals) & np.isfinite(list(given.values())).any(axis=0)
        windows[:, only_then] = 0
        intervals[only_then] = self.ages[only_then] + 2 * self.problem.horizon
        for n, ages in given.items():
            windows[n] = np.subtract(
                intervals, ages, out=np.zeros(len(ages)), where=ages < intervals
            )
        filled = replace(
            policy,
            failure_window=rule.failure_window,
            intervals=rule.intervals,
            failure_from_ages=at_failure,
        )
        window, failure_window = windows.max(axis=1).tolist()
        own = filled, tuple(map(tuple, windows.tolist()))
        return Rule(window, failure_window, tuple(intervals.tolist()), own)

    def check_stops(self, count: int) -> None:
        if count > MOST_STOPS:
            wanted = f"hold at most {MOST_STOPS:,} stops under this rule"
            raise InvalidInputError("horizon", self.problem.horizon, wanted)

    def totals(self, repaired: list[int], maintained: list[int]) -> Floats:
        """Return what a stop with these tasks, given by position, adds to a run's totals."""
        names = [self.problem.components[j].name for j in repaired + maintained]
        disassembly = self.problem.disassembly_time(*names)
        repair, pm = self.repairs[repaired].sum(axis=0), self.pms[maintained].sum(axis=0)
        downtime = disassembly + repair[0] + pm[0]
        return np.array(
            [repair[1], pm[1], disassembly, downtime, 1, len(repaired), len(maintained)]
        )

    def price(self, repaired: list[int], maintained: list[int]) -> tuple[float, float]:
        """Return the duration and the cost of a stop with these tasks, given by position."""
        problem = self.problem
        names = [problem.components[j].name for j in repaired + maintained]
        disassembly = problem.disassembly_time(*names)
        work, cost = self.repairs[repaired].sum(axis=0) + self.pms[maintained].sum(axis=0)
        cost += problem.disassembly_cost * disassembly
        return float(work + disassembly), float(cost + problem.downtime_cost * (work + disassembly))

    def longest_cycles(self, rule: Rule) -> tuple[float, ...]:
        if rule.full_gains:
            return tuple(self.most_stretch * age for age in rule.intervals)
        return rule.intervals

    def cycle_failures(self, rule: Rule) -> Floats:
        """Return the failures to expect in the longest cycle that each component can have."""
        pairs = list(zip(self.problem.components, self.longest_cycles(rule), strict=True))
        horizon = self.problem.horizon
        first = [_failures(p.lifetime, min(age, p.age + horizon)) for p, age in pairs]
        later = [_failures(p.lifetime, min(age, horizon)) for p, age in pairs]
        return np.asarray(np.maximum(first - self.past_failures, later))

    def wear(self, rule: Rule) -> Wear:
        return Wear(self.past_failures, self.cycle_failures(rule), self.log_ages)

    def stops(self, rule: Rule) -> Floats:
        """Return roughly how many stops each component causes in a run if it shares none."""
        cycles = np.maximum(1, self.problem.horizon / np.array(rule.intervals))
        return np.asarray(cycles * (1 + self.cycle_failures(rule)))


def _with_infinity(intervals: tuple[float | None, ...]) -> tuple[float, ...]:
    return tuple(math.inf if age is None else age for age in intervals)


@lru_cache(maxsize=2**14)
def _failures(lifetime: Lifetime, age: float) -> float:
    return lifetime.cumulative_hazard(age)
