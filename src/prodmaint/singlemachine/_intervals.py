"""The best interval for a rule, by racing: all are valued, and simulation drops the poor early."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from prodmaint._base import checks
from prodmaint._engine.deadline import NEVER, Deadline
from prodmaint.singlemachine._curve import (
    REPORT_STREAM,
    RUNS,
    check_alike,
    check_settings,
    joined,
    std_error,
)
from prodmaint.singlemachine._problem import Problem, cost, prices
from prodmaint.singlemachine._rules import NO_RULE, RULES, Estimates, Rule, Sequence, prepare
from prodmaint.singlemachine._table import Floats, last_age

_MOST_CANDIDATES, _SPARSE = 5_000, 16
# A longer interval than one machine in a million outlives is as good as none.
_LAST_HAZARD = math.log(1e6)
_FIRST_RUNS, _GROWTH = 16, 4
_STANDARD_ERRORS = 3
_TIE = 1e-10


def best_intervals(
    problems: Iterable[Problem],
    *,
    method: str = NO_RULE,
    runs: int = RUNS,
    seed: int = 0,
    rule: str = NO_RULE,
) -> tuple[float, ...]:
    """Return tau_opt for problems that differ only in costs and maintenance durations.

    They share one search. Of equally good intervals the shortest is given, or infinity if no PM is
    as good as any. ``method``, or ``rule``, is one of the rules of :func:`evaluate`.
    """
    first, *others = checks.sequence("problems", problems)
    runs, seed = check_settings(first, runs, seed)
    alike = [first, *(check_alike(other, first) for other in others)]
    rule = checks.method(method, RULES, rule=rule)
    *_, intervals = search(prepare(first, rule, seed), alike, runs, seed, NEVER)
    return intervals


def search(
    rule: Rule, problems: list[Problem], runs: int, seed: int, deadline: Deadline
) -> Iterator[tuple[float, ...]]:
    """Yield ever better grounded choices of an interval for each problem."""
    intervals = _candidates(rule)
    # A sparse round first, so that a search cut short has seen the whole range.
    sparse = intervals[:: -math.ceil(len(intervals) / _SPARSE)][::-1]
    effort = _FIRST_RUNS
    if (estimates := _estimates(rule, sparse, effort, seed, deadline)) is not None:
        yield _choose(problems, sparse, estimates)[0]
    while (estimates := _estimates(rule, intervals, effort, seed, deadline)) is not None:
        chosen, intervals = _choose(problems, intervals, estimates)
        yield chosen
        effort *= _GROWTH
        if rule.exact or effort > runs or len(intervals) == len(set(chosen)):
            return


def _estimates(
    rule: Rule, intervals: Floats, runs: int, seed: int, deadline: Deadline
) -> Estimates | None:
    """Value all the intervals, or return None if time runs out first."""
    parts = []
    for part in rule.estimates(intervals, runs, (seed, REPORT_STREAM + 1)):
        if not deadline.left:
            return None
        if part.runs in (None, runs):
            parts.append(part)
    return joined(parts)


def _choose(
    problems: list[Problem], seen: Floats, estimates: Estimates
) -> tuple[tuple[float, ...], Floats]:
    """Return each problem's best interval, and all those that may yet prove best for one."""
    runs = estimates.runs or math.inf
    chosen, contending = [], np.zeros(len(seen), bool)
    for problem in problems:
        costs, errors = cost(problem, estimates.means), std_error(problem, estimates)
        best, pm_price = costs.argmin(), prices(problem)[1]
        tied = costs <= costs[best] + _TIE * (abs(costs[best]) + pm_price)
        chosen.append(float(seen[-1] if tied[-1] and seen[-1] == math.inf else seen[tied][0]))
        # Few runs can miss a failure altogether, and with it the extra PM that it may bring.
        margin = _STANDARD_ERRORS * np.hypot(errors, errors[best]) + 3 * pm_price / runs
        contending |= tied | (costs < costs[best] + margin)
    return tuple(chosen), seen[contending]


def _candidates(rule: Rule) -> Floats:
    """Return rising intervals that end with infinity.

    The cost changes only where the interval passes a sum of durations. If there are too many of
    those to try, the candidates are evenly spaced.
    """
    problem = rule.problem
    if problem.lifetime.hazard_peak == 0 or problem.work == 0:
        return np.array([math.inf])
    last = last_age(problem.lifetime, problem.work, _LAST_HAZARD)
    shortest = problem._durations[problem._durations > 0].min()
    sums = _multiples(problem._durations, last)
    if sums is None and isinstance(rule, Sequence):
        sums = _stretches(problem._durations[rule.order], last)
    if sums is None:
        sums = np.linspace(shortest, last, _MOST_CANDIDATES)
    sums = sums[(sums >= shortest * (1 - _TIE)) & (sums < problem.work)]
    if problem.age:  # The opening cycle gains a job where the interval passes the age plus a sum.
        sums = np.union1d(np.append(sums, problem.work), problem.age + sums)
    return np.append(sums, math.inf)


def _multiples(durations: Floats, last: float) -> Floats | None:
    """Return the multiples of the durations' greatest common divisor, if they are few."""
    for decimals in range(7):
        scaled = durations * 10**decimals
        if scaled.max() < 2**53 and np.allclose(scaled, scaled.round(), rtol=1e-12, atol=0):
            divisor = np.gcd.reduce(scaled.round().astype(np.int64))
            count = int(last * 10**decimals / divisor)
            few = count <= _MOST_CANDIDATES
            return np.arange(1, count + 1) * divisor / 10**decimals if few else None
    return None


def _stretches(durations: Floats, last: float) -> Floats | None:
    """Return the sums of neighbouring durations, if they are few."""
    found, sums = np.zeros(0), durations
    for width in range(1, len(durations) + 1):
        if sums.min() > last:
            break
        if len(found := np.union1d(found, sums[sums <= last])) > _MOST_CANDIDATES:
            return None
        sums = sums[:-1] + durations[width:]
    return found
