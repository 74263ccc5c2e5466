"""A bound that knows how much work is left, and so that cycles come in whole numbers.

It relaxes "each job once" with the prices as Lagrange multipliers, but keeps the total of the work.
Derived in notebooks/hoyningen2015/beyond, "A bound that knows how much work is left".
"""

import math

import numpy as np

from prodmaint._engine.deadline import Deadline
from prodmaint.singlemachine._prices import kernels
from prodmaint.singlemachine._prices.grid import Moves, for_bounds
from prodmaint.singlemachine._prices.master import Prices
from prodmaint.singlemachine._problem import Problem
from prodmaint.singlemachine._table import Floats, Ints

# The grid's pairs of move and cell; and those times the rows of work left, in all and between two
# looks at the clock.
_ENTRIES, _MOST_EFFORT, _SLICE = 5e5, 3e9, 5e7
_MOST_ROWS, _MOST_KEPT = 20_000, 5e6
# Counted more roughly than in so many rows for a job, the work left tells nothing.
_LEAST_ROWS_PER_JOB = 4


def with_work_left(problem: Problem, prices: Prices, deadline: Deadline) -> float:
    """Return a least cost of all repairs, PMs and wasted work; 0 if it is out of reach."""
    if not len((grid := for_bounds(problem, _ENTRIES)).counts):
        return 0.0
    spans, moves = grid.durations / grid.step, grid.new
    rows = min(_MOST_ROWS, _MOST_EFFORT / moves.waste.size)
    # Any labels give a valid bound, and the best are the durations themselves.
    for_memory = float(spans[-1]) * moves.endings.size / _MOST_KEPT
    cells_per_row = max(1, float(grid.counts @ spans) / rows, for_memory)
    if cells_per_row > 1 and rows < _LEAST_ROWS_PER_JOB * grid.counts.sum():
        return 0.0
    labels = np.maximum(np.rint(spans / cells_per_row), 1).astype(np.int64)
    own, values = prices.of(grid.durations), np.zeros(grid.counts @ labels + 1)
    if fill(moves, own, labels, values, deadline) is None:
        return 0.0
    opening = 0.0 if grid.old is None else fill(grid.old, own, labels, values, deadline, False)
    bound = 0.0 if opening is None else float(grid.counts @ own + values[-1] + opening)
    return bound if math.isfinite(bound) else 0.0


def fill(
    moves: Moves,
    prices: Floats,
    labels: Ints,
    values: Floats,
    deadline: Deadline,
    renewed: bool = True,
) -> float | None:
    """Fill in the ``values`` by the work left, or use them for a machine that is not ``renewed``.

    Return what starting on all the work adds to its value, or None if time runs out.
    """
    onward = np.empty((labels.max() + 1, moves.survival.shape[1]))
    size = max(int(_SLICE / moves.waste.size), 1)
    for first in range(0, len(values), size):
        if not deadline.left:
            return None
        end = min(first + size, len(values))
        kernels.price_work_left(moves, prices, labels, first, end, renewed, values, onward)
    return float(onward[(len(values) - 1) % len(onward), 0])
