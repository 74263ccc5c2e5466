"""What each job can do to a machine of each age, on a grid of ages.

A *cycle* is the jobs that are tried from one renewal to the next. Its costs here are weighted by
the chance of getting that far. If the durations are no multiples of the grid's step, the age is
known only to lie in its cell. Every entry is then the least over the cell, so that a bound stays
valid. Derived in notebooks/hoyningen2015/beyond, "A bound for any order".
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from prodmaint.lifetimes import Lifetime
from prodmaint.singlemachine._problem import Problem, prices
from prodmaint.singlemachine._table import LAST_HAZARD, Floats, Ints, Remaining, last_age

_MOST_CELLS = 2**15
# A duration this near to a multiple of the step, as a share of itself, is one.
_ROUNDING = 1e-14
# Lest a chance of survival be divided by.
_LEAST_SURVIVAL = 1e-30


class Moves(NamedTuple):
    """A move does one job and takes the age on by some cells. None starts beyond ``waste``."""

    kinds: Ints
    """By move, the kind of its job."""
    shifts: Ints
    """By move, the cells that it advances."""
    waste: Floats
    """By move and first cell, the least cost of the work that a failure in it wastes."""
    survival: Floats
    """By cell, at its start (row 0) and at its end (row 1)."""
    endings: Floats
    """By cell, the least cost of a cycle's repair and PM if it is planned to end there. Row 0 is
    for the last cycle, which bears the tail in place of a PM."""


class Grid(NamedTuple):
    """The jobs by *kind*: those that span the same number of whole cells."""

    step: float
    kind_of: Ints
    """By job; -1 if it is shorter than a cell."""
    durations: Floats
    """By kind, the mean. It rises."""
    counts: Ints
    new: Moves
    old: Moves | None
    """For the opening cycle of a machine in service."""


def for_bounds(problem: Problem, most_entries: float) -> Grid:
    """Return a grid of all ages that a machine can reach, with so many pairs of move and cell."""
    lives: list[Lifetime | Remaining] = [problem.lifetime]
    if problem.age > 0:
        lives.append(problem._remaining)
    reach = max(last_age(life, problem.work, LAST_HAZARD) for life in lives)
    durations, step = problem._durations, reach / _MOST_CELLS
    exact = common_step(durations, step)
    if exact and len(np.unique(durations)) * reach / exact <= most_entries:
        return grid(problem, exact, np.rint(durations / exact), reach)
    while 2 * len(np.unique(durations // step)) * reach / step > most_entries:
        step *= 1.1
    # A job that is shorter than a cell is left out, but it ages the machine all the same.
    width = step + durations[durations < step].sum()
    return grid(problem, step, durations // step, reach, width)


def common_step(durations: Floats, least: float) -> float | None:
    """Return the longest step of which every duration is a multiple, unless that is too short."""
    longest, parts = float(durations.max()), 1
    for duration in np.unique(durations).tolist():
        share = Fraction(duration / longest).limit_denominator(max(int(longest / least), 1))
        parts = math.lcm(parts, share.denominator)
        if longest / parts < least or not math.isclose(
            share, duration / longest, rel_tol=_ROUNDING
        ):
            return None
    return longest / parts


def grid(problem: Problem, step: float, spans: Floats, reach: float, width: float = 0) -> Grid:
    """Lay out jobs that span so many cells. An age may lie ``width`` past its cell's start."""
    kept = spans > 0
    shifts, kinds, counts = np.unique(spans[kept], return_inverse=True, return_counts=True)
    kind_of = np.full(len(spans), -1)
    kind_of[kept] = kinds
    durations = np.bincount(kinds, problem._durations[kept]) / counts
    # The parts of a cell that the age and the job leave over may add up to one more.
    carries = np.arange(2 if width else 1)
    own = np.repeat(np.arange(len(shifts)), len(carries))
    moved = shifts.astype(np.int64)[own] + np.tile(carries, len(shifts))
    for_repair, _, for_delay = prices(problem).tolist()

    def moves(used: bool) -> Moves:
        life = problem._remaining if used else problem.lifetime
        cells = math.ceil(reach / step) + 1
        ages = step * np.arange(cells + moved.max(initial=0)) + np.array([[0], [width]])
        hazards = life.cumulative_hazard(ages.ravel()).reshape(ages.shape)
        worked = life.limited_mean(ages.ravel()).reshape(ages.shape)
        survival, failed = np.exp(-hazards), -np.expm1(-hazards)
        waste = np.zeros((len(moved), cells))
        for move, shift in enumerate(moved.tolist()):
            # The job surely runs from the end of its first cell to the start of its last.
            if (length := shift * step - width) > 0:
                last = slice(shift, shift + cells)
                waste[move] = worked[0, last] - worked[1, :cells] - length * survival[0, last]
        repairs = for_repair * failed
        last_cycle = repairs[0] + problem._charges[used](ages[0]) * survival[1]
        endings = last_cycle, (repairs + pm_price(problem) * survival).min(axis=0)
        survival = np.maximum(survival, _LEAST_SURVIVAL)
        return Moves(own, moved, for_delay * np.maximum(waste, 0), survival, np.array(endings))

    old = moves(used=True) if problem.age else None
    return Grid(step, kind_of, durations, counts, moves(used=False), old)


def pm_price(problem: Problem) -> float:
    """Return what a PM adds, but no more than a failure can.

    A bound for a cheaper PM is valid too. It is also the better one where PM never pays, since the
    last cycle is let off one PM.
    """
    for_repair, for_pm, for_delay = prices(problem).tolist()
    return float(min(for_pm, for_repair + for_delay * problem._durations.max()))
