"""A rule that is a Python function: valued exactly where its states are few, or else simulated.

A *cycle* runs from one renewal to the next. Since the rule sees only the jobs that are left and the
age, the jobs left at a renewal settle the whole cycle, and the recursion of ``_check`` applies.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from prodmaint import InvalidInputError, Result
from prodmaint._engine.deadline import Deadline
from prodmaint.singlemachine._curve import std_error
from prodmaint.singlemachine._plan import Plan, Schedule, result
from prodmaint.singlemachine._problem import Job, Problem
from prodmaint.singlemachine._rules import ratio_estimates
from prodmaint.singlemachine._table import Floats

# The cycles that are kept hold up to this many jobs, counting those that each leaves for later.
_MOST_KEPT = 2_000_000
# Less likely than this, a failure changes no digit of a cost.
_NEGLIGIBLE = 1e-18


@dataclass(frozen=True)
class State:
    """What a rule of your own sees between two jobs. It returns the next job, or None for a PM."""

    jobs: tuple[Job, ...]
    """Those that are not finished, a failed one too, in the problem's order."""
    age: float
    """The working time since the last PM or repair."""


OwnRule = Callable[[State], Job | str | None]
Left = tuple[int, ...]


class _Cycle(NamedTuple):
    taken: list[int]
    chances: Floats
    """That it ends with 0, 1, ... of its jobs done; the last is that of no failure."""
    expected: Floats
    """Its repairs, PMs, working time, tail and finished work."""


def follow(
    problem: Problem, rule: OwnRule, runs: int, seed: int, deadline: Deadline
) -> Result[Plan]:
    """Return the expected cost under a rule. Past the deadline, a simulation has fewer runs."""
    cycles = OwnPolicy(problem, rule)
    schedule = cycles.schedule()
    if (exact := cycles.exact(deadline.part(0.5))) is not None:
        expected = np.maximum(exact[:4] - (0, 0, problem.work, 0), 0)
        return result(problem, "own", "evaluated", schedule, expected)
    random, moments, step = np.random.default_rng(seed), np.zeros((1, 6, 6)), problem._table.step
    for run in range(runs):
        if run > 1 and not deadline.left:
            break
        repairs, pms, worked, tail, finished = cycles.run(random).tolist()
        row = np.array([repairs, pms, (worked - finished) / step, tail, finished / step, 1])
        moments += np.outer(row, row)
    estimates = ratio_estimates(problem, moments)
    error = float(std_error(problem, estimates)[0])
    return result(
        problem,
        "own",
        "estimated",
        schedule,
        estimates.means[0],
        runs=estimates.runs,
        std_error=error,
        seed=seed,
    )


class OwnPolicy:
    """The cycles that a rule plans. A state is the jobs that are left."""

    def __init__(self, problem: Problem, rule: OwnRule) -> None:
        self._problem, self._rule = problem, rule
        self._numbers = {job.name: n for n, job in enumerate(problem.jobs)}
        self.everything = tuple(self._numbers.values())
        self._known: dict[Left, _Cycle] = {}
        self._kept = 0
        self._opening = self._plan(self.everything, problem.age)

    def schedule(self) -> Schedule:
        """Return the path without failures."""
        order, left = list(self._opening.taken), _without(self.everything, self._opening.taken)
        ends = [len(order)] * len(order)
        while left:
            order += (taken := self._from(left).taken)
            ends, left = ends + [len(order)] * len(taken), _without(left, taken)
        opening = len(self._opening.taken) if self._problem.age else None
        return Schedule(np.array(order), np.array(ends), opening)

    def cycle(self, left: Left, used: bool) -> tuple[list[float], Callable[[int], Left]]:
        """Return the durations up to the next PM, and the state once so many of them are done."""
        taken = (self._opening if used else self._from(left)).taken
        return self._problem._durations[taken].tolist(), lambda done: _without(left, taken[:done])

    def exact(self, deadline: Deadline) -> Floats | None:
        """Return the expected totals, or None if there are too many states."""
        values: dict[Left, Any] = {(): np.zeros(5)}
        first = self._next(self.everything, self._opening)
        stack = list(first)
        while stack:
            if (left := stack[-1]) in values:
                stack.pop()
                continue
            if self._kept > _MOST_KEPT or not deadline.left:
                return None
            onward = self._next(left, cycle := self._from(left))
            onward.pop(left, None)  # A failure in the first job leads back here, which divides out.
            if unknown := [each for each in onward if each not in values]:
                stack += unknown
            else:
                total = cycle.expected + sum(
                    chance * values[each] for each, chance in onward.items()
                )
                values[left] = total / cycle.chances[1:].sum()
        return np.asarray(
            self._opening.expected + sum(c * values[each] for each, c in first.items())
        )

    def run(self, random: np.random.Generator) -> Floats:
        """Draw where each cycle ends, and add up what the cycles that are met expect."""
        cycle, left, total = self._opening, self.everything, np.zeros(5)
        while True:
            total += cycle.expected
            done = int(np.searchsorted(cycle.chances[:-1].cumsum(), random.random()))
            if not (left := _without(left, cycle.taken[:done])):
                return total
            cycle = self._from(left)

    def _next(self, left: Left, cycle: _Cycle) -> dict[Left, float]:
        ends = enumerate(cycle.chances.tolist())
        return {_without(left, cycle.taken[:n]): c for n, c in ends if c > _NEGLIGIBLE}

    def _from(self, left: Left) -> _Cycle:
        if (cycle := self._known.get(left)) is None:
            cycle = self._plan(left, 0.0)
            if self._kept <= _MOST_KEPT:
                self._known[left] = cycle
                self._kept += len(left) + 20 * len(cycle.taken)
        return cycle

    def _plan(self, left: Left, age: float) -> _Cycle:
        """Ask the rule for one job after another, until it wants a PM or none is left."""
        problem, waiting = self._problem, {n: self._problem.jobs[n] for n in left}
        life = problem._remaining if age else problem.lifetime
        taken, times = list[int](), [0.0]
        while waiting:
            chosen = self._rule(State(tuple(waiting.values()), age + times[-1]))
            if chosen is None and (taken or age):
                break
            name = chosen.name if isinstance(chosen, Job) else chosen
            if not isinstance(name, str) or self._numbers.get(name) not in waiting:
                wanted = "be one of the state's jobs, or None for a PM"
                if chosen is None:
                    wanted += ", which a new machine cannot need"
                raise InvalidInputError("the rule's choice", chosen, wanted)
            taken.append(self._numbers[name])
            times.append(times[-1] + waiting.pop(taken[-1]).duration)
        ends = np.array(times)
        hazards = life.cumulative_hazard(ends)
        survival = np.exp(-hazards)
        with np.errstate(invalid="ignore"):  # Nothing is left to fail where H is infinite.
            failing = np.nan_to_num(survival[:-1] * -np.expm1(-np.diff(hazards)))
        worked, finished = life.limited_mean(ends[-1:])[0], survival[1:] @ np.diff(ends)
        tail = 0.0 if waiting else survival[-1] * problem._charges[age > 0](ends[-1])
        expected = [failing.sum(), survival[-1] if waiting else 0.0, worked, tail, finished]
        return _Cycle(taken, np.append(failing, survival[-1]), np.array(expected))


def _without(left: Left, done: list[int]) -> Left:
    finished = set(done)
    return tuple(n for n in left if n not in finished)
