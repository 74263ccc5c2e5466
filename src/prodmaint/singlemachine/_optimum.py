"""The best policy of all, by dynamic programming over the jobs that are left and the age.

The age is the sum of the jobs done since the machine was new, so the state is a pair of sets of
jobs: those left when the cycle began, and those of them that are done. No grid of ages is needed.
Derived in notebooks/hoyningen2015/beyond, "The best policy of all".
"""

import itertools
import math
from collections.abc import Callable

import numpy as np

from prodmaint import Result
from prodmaint._engine.deadline import Deadline
from prodmaint._engine.proof import with_bound
from prodmaint.singlemachine._kernels import compiled
from prodmaint.singlemachine._plan import Plan, Schedule, result
from prodmaint.singlemachine._problem import Problem, cost, prices
from prodmaint.singlemachine._rules import Kinds, jobs_of
from prodmaint.singlemachine._table import Floats, Ints

# Any 16 jobs, or 150 jobs each of two lengths: a few seconds.
_MOST_STEPS = 16 * 3**16
_SLICE = 1_000_000
_PM = -1
_TIE = 1e-12


def within_reach(problem: Problem) -> bool:
    """Say whether the jobs are few, or their distinct durations are."""
    counts = Kinds.of(problem._durations).counts.tolist()
    return len(counts) * math.prod((n + 1) * (n + 2) // 2 for n in counts) <= _MOST_STEPS


def optimum(problem: Problem, deadline: Deadline) -> Result[Plan] | None:
    """Return the best policy, or None if time runs out first."""
    policy = BestPolicy(problem)
    return policy.result() if policy.solve(deadline) else None


class BestPolicy:
    """The dynamic program. A state's number counts the jobs of each duration that are left."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._kinds = problem, Kinds.of(problem._durations)
        self._strides = strides = self._kinds.strides
        self._members = np.arange(strides[-1])[:, None] // strides[:-1] % (self._kinds.counts + 1)
        self._ages = self._members @ self._kinds.lengths
        self._new, self._prices = _outlook(problem, False, self._ages), prices(problem)
        # By state: its cost, then its repairs, PMs, working time and tail.
        self._values = np.zeros((len(self._ages), 5))
        self._choices = np.zeros(len(self._ages), np.int64)
        self.everything = len(self._ages) - 1

    def solve(self, deadline: Deadline) -> bool:
        """Value every state, and say whether there was time for that."""
        effort = np.cumsum((self._members + 1).prod(axis=1)) // _SLICE
        cuts = sorted({1, *(np.flatnonzero(np.diff(effort)) + 1).tolist(), len(self._ages)})
        for first, end in itertools.pairwise(cuts):
            if not deadline.left:
                return False
            self._solve(first, end)
        return True

    def cycle(self, left: int, used: bool) -> tuple[list[float], Callable[[int], int]]:
        """Return the durations up to the next PM, and the state once so many of them are done."""
        kinds = self._cycle(left, used)
        states = left - np.cumsum([0, *self._strides[kinds]])
        return self._kinds.lengths[kinds].tolist(), states.tolist().__getitem__

    def result(self) -> Result[Plan]:
        problem, left, used = self._problem, self.everything, self._problem.age > 0
        cycles = [self._cycle(left, used)]
        least, repairs, pms, worked, tail = self._values[-1].tolist()
        while left := left - int(self._strides[cycles[-1]].sum()):
            cycles.append(self._cycle(left, False))
        sizes = list(map(len, cycles))
        order = jobs_of(problem, self._kinds.lengths[list(itertools.chain(*cycles))])
        schedule = Schedule(order, np.repeat(np.cumsum(sizes), sizes), sizes[0] if used else None)
        expected = repairs, pms, max(worked - problem.work, 0.0), tail
        best = result(problem, "policy", "feasible", schedule, expected)
        # The recursion counts the work and every PM, where the cost leaves out what is unavoidable.
        offset = float(cost(problem, np.array([0, 0, -problem.work, 0])))
        return with_bound(best, least + offset, least - offset)

    def _cycle(self, left: int, used: bool) -> list[int]:
        self._solve(left, left + 1)
        if used:
            self._solve(left, left + 1, used)
        kinds, done = [], 0
        while (kind := int(self._choices[done])) != _PM:
            kinds.append(kind)
            done += self._strides[kind]
        return kinds

    def _solve(self, first: int, end: int, used: bool = False) -> None:
        outlook = _outlook(self._problem, used, self._ages) if used else self._new
        tables = self._members, self._strides, *outlook, self._prices
        _solve_states(first, end, used, *tables, self._values, self._choices)


def _outlook(problem: Problem, used: bool, ages: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    life = problem._remaining if used else problem.lifetime
    failed = -np.expm1(-life.cumulative_hazard(ages))  # 1 - R would lose a rare failure.
    return life.survival(ages), failed, life.limited_mean(ages), problem._charges[used](ages)


@compiled
def _solve_states(
    first: int,
    end: int,
    used: bool,
    members: Ints,
    strides: Ints,
    survival: Floats,
    failed: Floats,
    limited_mean: Floats,
    charges: Floats,
    prices: Floats,
    values: Floats,
    choices: Ints,
) -> None:
    """Fill ``values`` for a range of states. ``choices`` is left as the last state's next moves.

    For a ``used`` machine, the state must hold a new one's values, which are then replaced.
    """
    kinds = members.shape[1]
    onward = np.zeros(end)  # The cost from here on, times the chance of getting here.
    for left in range(first, end):
        done = left
        while True:
            least, choice = np.inf, _PM
            if done or used:
                closing = prices[1] + values[left - done, 0] if done < left else charges[done]
                least = survival[done] * closing + failed[done] * prices[0]
                least += limited_mean[done] * prices[2]
            for kind in range(kinds):
                if members[done, kind] < members[left, kind]:
                    after = done + strides[kind]
                    if done or used:
                        failure = survival[done] - survival[after]
                        value = onward[after] + failure * values[left - done, 0]
                    else:  # A failure in the first job leads back here, which divides out.
                        value = onward[after] / survival[after]
                    # In a tie, work comes before PM, and a long job before a short one.
                    if value <= least * (1 + _TIE) if choice == _PM else value < least * (1 - _TIE):
                        least, choice = value, kind
            onward[done], choices[done] = least, choice
            if done == 0:
                break
            kind = 0  # Count down through the subsets of what is left, like an odometer.
            while members[done, kind] == 0:
                done += members[left, kind] * strides[kind]
                kind += 1
            done -= strides[kind]

        done = 0 if used else strides[choices[0]]
        attempts = 1 / survival[done]
        repairs = pms = worked = tail = 0.0
        while True:
            after = done if choices[done] == _PM else done + strides[choices[done]]
            chance = survival[done] - (survival[after] if after > done else 0.0)
            repairs += chance * values[left - done, 1]
            pms += chance * values[left - done, 2]
            worked += chance * values[left - done, 3]
            tail += chance * values[left - done, 4]
            if after == done:
                break
            done = after
        values[left, 0] = onward[0]
        values[left, 1] = attempts * (repairs + failed[done])
        if done < left:
            pms += survival[done]
        else:
            tail += survival[done] * charges[done]
        values[left, 2], values[left, 4] = attempts * pms, attempts * tail
        values[left, 3] = attempts * (worked + limited_mean[done])
