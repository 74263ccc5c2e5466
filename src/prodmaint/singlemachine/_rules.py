"""The paper's rules, each made ready to be valued at many intervals."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numba
import numpy as np

from prodmaint._base import checks
from prodmaint._engine.threads import in_order
from prodmaint.singlemachine import _kernels
from prodmaint.singlemachine._plan import Schedule
from prodmaint.singlemachine._problem import Problem
from prodmaint.singlemachine._table import Floats, Ints

RULES = ("spt", "lpt", "ffd", "random", "given")
# The default where a rule must be named, as either ``method`` or ``rule``.
NO_RULE = checks.default("")

# So that 0.1 + 0.2 fits in 0.3.
_SLACK = 1 + 1e-9
# FFD is exact up to this many states: any 16 jobs, or 255 jobs each of two lengths.
_MOST_STATES = 2**16
# Compiled code cannot be interrupted, so it gets about this many jobs to process at a time.
_SLICE = 400_000


class Estimates(NamedTuple):
    """The expected repairs, PMs, repeated time and tail: one row for each interval."""

    means: Floats
    covariances: Floats
    """Of the means; zero when they are exact."""
    runs: int | None = None


class Kinds(NamedTuple):
    """Jobs of equal duration are interchangeable, so a state need only count them."""

    lengths: Floats
    """Falling."""
    counts: Ints

    @classmethod
    def of(cls, durations: Floats) -> "Kinds":
        lengths, counts = np.unique(durations, return_counts=True)
        return cls(lengths[::-1].copy(), counts[::-1].copy())

    @property
    def strides(self) -> Ints:
        """What one job of each kind adds to a state's number; then the count of states."""
        return np.append(1, np.cumprod(self.counts + 1))


class Sequence:
    """A fixed order of the jobs, with a PM before each job that would pass the interval."""

    exact = True

    def __init__(self, problem: Problem, order: Ints) -> None:
        self.problem = problem
        self.order = order
        self.durations = problem._durations[order] / problem._table.step

    def schedule(self, interval: float) -> Schedule:
        limit, opening_limit = limits_for(self.problem, np.array([interval]))[0]
        opening = _kernels.opening_end(self.durations, opening_limit) if self.problem.age else None
        return Schedule(self.order, _kernels.cycle_ends(self.durations, limit), opening)

    def estimates(self, intervals: Floats, runs: int, seed: tuple[int, int]) -> Iterator[Estimates]:
        """Yield the estimates in slices of the intervals."""
        cubics = self.problem._table.cubics

        def kernel(limits: Floats) -> Floats:
            return _kernels.sequence_curve(self.durations, limits, cubics, self.problem._opening)

        jobs = len(self.order)
        share = min(1, _span(self.problem, intervals) / (self.problem.work or 1))
        return _exactly(self.problem, kernel, intervals, int(jobs * (1 + share * jobs)))


class FirstFit:
    """FFD: next comes the longest job left that fits in the interval, after a failure too."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.kinds = Kinds.of(problem._durations / problem._table.step)
        self.states = math.prod((self.kinds.counts + 1).tolist())
        self.exact = self.states <= _MOST_STATES

    @cached_property
    def packing(self) -> tuple[Floats, Ints, Ints]:
        lengths, counts = self.kinds
        spaces = np.arange(1, int(lengths[0]) + 2)
        return lengths, counts, np.searchsorted(-lengths, -spaces, side="right")

    def schedule(self, interval: float) -> Schedule:
        limit, opening_limit = limits_for(self.problem, np.array([interval]))[0]
        used = self.problem.age > 0
        (kinds, ends), opening = _kernels.ffd_order(
            *self.packing, limit, opening_limit if used else -1.0
        )
        order = jobs_of(self.problem, self.kinds.lengths[kinds])
        return Schedule(order, ends, opening if used else None)

    def estimates(self, intervals: Floats, runs: int, seed: tuple[int, int]) -> Iterator[Estimates]:
        """Yield the estimates in slices of the intervals; a simulation yields its drafts too."""
        if not self.exact:
            return self.simulate(intervals, runs, seed)
        tables = self.problem._table.cubics, self.problem._opening

        def kernel(limits: Floats) -> Floats:
            return _kernels.ffd_curve(*self.packing, self.kinds.strides, limits, *tables)

        return _exactly(self.problem, kernel, intervals, 10 * self.states)

    def simulate(self, intervals: Floats, runs: int, seed: tuple[int, int]) -> Iterator[Estimates]:
        """Yield estimates for a slice of the intervals from ever more runs, then for the next.

        The blocks of runs, their random numbers and the order of summing them do not depend on
        the number of threads, so neither does the result. All intervals meet the same numbers.
        """
        tables, packing = (self.problem._table.cubics, self.problem._opening), self.packing
        stream = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]
        # A cycle is planned to its end, however early the machine is likely to fail.
        lives = _span(self.problem, intervals) / self.problem.lifetime.mean
        effort = int(len(self.problem.jobs) * max(1, lives))
        # A lone interval gets longer blocks, since short ones lose much between threads.
        block = max(2, min(runs, (4 if len(intervals) == 1 else 1) * _SLICE // effort))
        slices = _slices(self.problem, intervals, block * effort)
        blocks = ((limits, first) for limits in slices for first in range(0, runs, block))

        def kernel(work: tuple[Floats, int]) -> Floats:
            limits, first = work
            end = min(first + block, runs)
            return _kernels.ffd_moments(*packing, limits, *tables, stream, first, end)

        total, done = np.zeros(0), 0
        for moments in in_order(kernel, blocks, numba.get_num_threads()):
            total = total + moments if done else moments
            done = int(total[0, -1, -1]) % runs
            yield ratio_estimates(self.problem, total)


Rule = Sequence | FirstFit


def prepare(problem: Problem, rule: str, seed: int) -> Rule:
    """Return the rule of that name. ``random`` is one shuffle of the jobs, fixed by the seed."""
    durations = problem._durations
    match checks.one_of("rule", rule, RULES):
        case "ffd":
            return FirstFit(problem)
        case "spt":
            return Sequence(problem, durations.argsort(kind="stable"))
        case "lpt":
            return Sequence(problem, (-durations).argsort(kind="stable"))
        case "random":
            return Sequence(problem, np.random.default_rng(seed).permutation(len(durations)))
    return Sequence(problem, np.arange(len(durations)))


def jobs_of(problem: Problem, durations: Floats) -> Ints:
    """Return the jobs that a rearrangement of their durations stands for; equals stay in order."""
    order = np.empty(len(durations), np.int64)
    order[durations.argsort(kind="stable")] = problem._durations.argsort(kind="stable")
    return order


def _span(problem: Problem, intervals: Floats) -> float:
    """Return about how long the longest cycle is, which decides the effort of valuing it."""
    return min(float(intervals.max()), len(problem._table.cubics) * problem._table.step)


def limits_for(problem: Problem, intervals: Floats) -> Floats:
    """Return for each interval the limit of a cycle, and that of the opening one, in cells."""
    widened = intervals * _SLACK
    opening_limits = np.maximum(widened - problem.age, 0)
    return np.asarray(np.column_stack([widened, opening_limits]) / problem._table.step)


def _slices(problem: Problem, intervals: Floats, effort: int) -> list[Floats]:
    # No cycle need be planned beyond the table, since no machine lives to see its end.
    step, cubics = problem._table
    reach = np.array([len(cubics), len(problem._opening)]) + problem._durations.max() / step
    limits = np.minimum(limits_for(problem, intervals), reach)
    size = max(1, _SLICE // effort)
    return [limits[first : first + size] for first in range(0, len(limits), size)]


def _exactly(
    problem: Problem, kernel: Callable[[Floats], Floats], intervals: Floats, effort: int
) -> Iterator[Estimates]:
    for means in in_order(kernel, _slices(problem, intervals, effort), numba.get_num_threads()):
        means[:, 2] *= problem._table.step
        yield Estimates(np.maximum(means, 0), np.zeros((len(means), 4, 4)))


def ratio_estimates(problem: Problem, moments: Floats) -> Estimates:
    """Scale each sum by the work that must be finished over the work that the runs expected.

    A run that meets an extra cycle expects more of everything, work included. The true work is
    known, so this takes out most of the variance that is left. The bias is of order 1 / runs.
    """
    runs = int(moments[0, 5, 5])
    ratios = moments[:, :4, 5] / moments[:, 4:5, 5]
    residual = np.concatenate([np.tile(np.eye(4), (len(ratios), 1, 1)), -ratios[..., None]], axis=2)
    squares = residual @ moments[:, :5, :5] @ residual.transpose(0, 2, 1)
    step = problem._table.step
    units = np.array([1, 1, step, 1])
    return Estimates(
        np.maximum(ratios * units * (problem.work / step), 0),
        squares * np.outer(units, units) / (runs * (runs - 1)),
        runs,
    )
