"""Build a mixed-integer program from arrays, and minimise it with HiGHS."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from prodmaint._deadline import Deadline

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


@dataclass(frozen=True)
class Solution:
    """What HiGHS found. If the search ``finished`` without values, there are none to find."""

    values: Floats | None
    bound: float
    finished: bool


class Program:
    """Variables and rows are made in blocks, and are known by the index arrays returned."""

    def __init__(self) -> None:
        self.constant = 0.0
        self._columns: list[Floats] = [np.empty((3, 0))]
        self._rows: list[Floats] = [np.empty((2, 0))]
        self._entries: list[tuple[NDArray[Any], ...]] = []

    def variables(
        self, cost: ArrayLike, upper: ArrayLike = math.inf, integer: ArrayLike = False
    ) -> Indices:
        """Add a non-negative variable for each cost."""
        return _append(self._columns, cost, upper, integer)

    def rows(self, lower: ArrayLike = -math.inf, upper: ArrayLike = math.inf) -> Indices:
        """Add an empty constraint for each pair of limits."""
        return _append(self._rows, lower, upper)

    def add(self, rows: ArrayLike, variables: ArrayLike, coefficients: ArrayLike = 1.0) -> None:
        """Add terms to constraints; the three arrays are broadcast against each other."""
        terms = np.broadcast_arrays(rows, variables, coefficients)
        self._entries.append(tuple(array.ravel() for array in terms))

    def at_most(self, small: Indices, large: Indices, factor: ArrayLike = 1.0) -> None:
        """Require ``small <= factor * large``, entry by entry."""
        rows = self.rows(upper=np.zeros(small.shape))
        self.add(rows, small)
        self.add(rows, large, -np.asarray(factor))

    def clear_costs(self) -> None:
        """Drop the objective so far, to ask only what is feasible."""
        self.constant = 0.0
        for block in self._columns:
            block[0] = 0

    def solve(self, deadline: Deadline, seconds: float = math.inf) -> Solution:
        """Search until the optimum is proved, the deadline comes or ``seconds`` have passed."""
        if not deadline.left:
            return Solution(None, -math.inf, finished=False)
        highs = self._load()
        highs.setOptionValue("time_limit", min(deadline.left, seconds))
        _run(highs, deadline)
        status, info = highs.getModelStatus(), highs.getInfo()
        if status == highspy.HighsModelStatus.kInfeasible:
            return Solution(None, math.inf, finished=True)
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible
        values = np.array(highs.getSolution().col_value) if found else None
        finished = status == highspy.HighsModelStatus.kOptimal
        bound = info.objective_function_value if finished else info.mip_dual_bound
        return Solution(values, bound, finished)

    def polish(self, values: Floats) -> Floats:
        """Round the integer variables and solve for the others again.

        HiGHS counts 1e-6 as zero, which would let a little be made without its set-up.
        """
        highs = self._load()
        whole = np.flatnonzero(np.hstack(self._columns)[2]).astype(np.int32)
        rounded = values[whole].round()
        highs.changeColsIntegrality(len(whole), whole, np.zeros(len(whole), np.uint8))
        highs.changeColsBounds(len(whole), whole, rounded, rounded)
        highs.run()
        solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return np.array(highs.getSolution().col_value) if solved else values

    def _load(self) -> Any:
        cost, upper, integer = np.hstack(self._columns)
        row_lower, row_upper = np.hstack(self._rows)
        rows, columns, coefficients = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = sparse.csc_array((coefficients, (rows, columns)), (len(row_lower), len(cost)))
        matrix.eliminate_zeros()
        highs = highspy.Highs()
        highs.silent()
        # "Optimal" must mean proved; by default HiGHS stops within 0.01 %.
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", 1e-9)
        highs.passModel(
            *(len(cost), len(row_lower), matrix.nnz),
            *(highspy.MatrixFormat.kColwise, highspy.ObjSense.kMinimize, self.constant),
            *(cost, np.zeros_like(cost), upper, row_lower, row_upper),
            *(matrix.indptr, matrix.indices, matrix.data, integer.astype(np.int32)),
        )
        return highs


def _append(blocks: list[Floats], *fields: ArrayLike) -> Indices:
    arrays = np.broadcast_arrays(*fields)
    first = sum(block.shape[1] for block in blocks)
    blocks.append(np.array([array.ravel() for array in arrays], dtype=float))
    return first + np.arange(arrays[0].size).reshape(arrays[0].shape)


def _run(highs: Any, deadline: Deadline) -> None:
    """Run HiGHS on a thread of its own, so that this one can hear Ctrl-C and ask it to stop."""
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(not deadline.left))
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(highs.run)
        while not running.done():
            try:
                wait([running], timeout=0.1)
            except KeyboardInterrupt:
                deadline.stop()
        running.result()
