"""What a rule leads to at each of many intervals."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from prodmaint import InvalidInputError
from prodmaint._base import checks
from prodmaint.singlemachine._problem import Problem, cost, prices
from prodmaint.singlemachine._rules import NO_RULE, RULES, Estimates, prepare
from prodmaint.singlemachine._table import Floats

RUNS = 50_000
# The random numbers of a reported value. A search uses others, which keeps its luck out of it.
REPORT_STREAM = 0


@dataclass(frozen=True, eq=False)
class Curve:
    """A rule's expectations by interval. With the paper's tail they hold for any prices."""

    intervals: Floats
    """The PM intervals tau, in the order given."""
    _problem: Problem = field(repr=False)
    _estimates: Estimates = field(repr=False)

    @property
    def repairs(self) -> Floats:
        """The expected number of failures, cm."""
        return self._estimates.means[:, 0]

    @property
    def pms(self) -> Floats:
        """The expected number of PMs, pm_all."""
        return self._estimates.means[:, 1]

    @property
    def repeated_time(self) -> Floats:
        """The expected working time that failures waste, t_repeat."""
        return self._estimates.means[:, 2]

    @property
    def runs(self) -> int | None:
        """How many runs were simulated; None if the values are exact."""
        return self._estimates.runs

    def cost(self, problem: Problem | None = None) -> Floats:
        """Return K (Eq. 1), if wanted for another problem with the same jobs and lifetime."""
        return cost(self._priced(problem), self._estimates.means)

    def std_error(self, problem: Problem | None = None) -> Floats:
        """Return the standard error of :meth:`cost`, which is 0 where that is exact."""
        return std_error(self._priced(problem), self._estimates)

    def _priced(self, problem: Problem | None) -> Problem:
        return self._problem if problem is None else check_alike(problem, self._problem)


def curve(
    problem: Problem,
    intervals: Iterable[float],
    *,
    method: str = NO_RULE,
    runs: int = RUNS,
    seed: int = 0,
    rule: str = NO_RULE,
) -> Curve:
    """Value a rule at each interval, as :func:`evaluate` does at one. Infinity means no PM.

    ``method``, or ``rule``, names the rule.
    """
    rule = checks.method(method, RULES, rule=rule)
    runs, seed = check_settings(problem, runs, seed)
    ages = np.array([check_interval(each) for each in checks.sequence("intervals", intervals)])
    parts = prepare(problem, rule, seed).estimates(ages, runs, (seed, REPORT_STREAM))
    return Curve(ages, problem, joined([part for part in parts if part.runs in (None, runs)]))


def joined(parts: list[Estimates]) -> Estimates:
    """Put the slices of a curve together."""
    means, covariances, runs = zip(*parts, strict=True)
    return Estimates(np.concatenate(means), np.concatenate(covariances), runs[0])


def std_error(problem: Problem, estimates: Estimates) -> Floats:
    """Return the standard error of each estimated cost."""
    weights = np.append(prices(problem), 1)
    variances = estimates.covariances.reshape(-1, 16) @ np.outer(weights, weights).ravel()
    return np.asarray(np.sqrt(np.maximum(variances, 0)))


def check_settings(problem: Problem, runs: Any, seed: Any) -> tuple[int, int]:
    """Check the arguments that all entry points share."""
    checks.instance("problem", problem, Problem)
    return checks.whole("runs", runs, least=2, most=10**9), checks.seed(seed)


def check_interval(interval: Any) -> float:
    """Return an interval, with None as no PM."""
    if interval is None or interval == math.inf:
        return math.inf
    return checks.non_negative("interval", interval)


def check_alike(problem: Problem, original: Problem) -> Problem:
    """Refuse a problem that differs from another in more than its prices. A tail rests on those."""
    checks.instance("problem", problem, Problem)
    shared = ("jobs", "lifetime", "age", "tail")
    for name in shared if original.tail == "paper" else [each.name for each in fields(Problem)]:
        if (value := getattr(problem, name)) != getattr(original, name):
            raise InvalidInputError(name, value, "be the same in problems that share an evaluation")
    return problem
