"""Build a mixed-integer program from arrays, and minimise it with HiGHS.

HiGHS's tolerances are absolute. So a program's builder counts each row and variable in a unit of
its own size, and costs, none of which may be negative, are scaled here.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from prodmaint import NoPlanError
from prodmaint._engine import highs
from prodmaint._engine.deadline import Deadline

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# With more coefficients than this, HiGHS can be slower to stop than a process is to start.
_LARGE = 20_000
# The seconds that polishing may take once time is up.
_GRACE = 0.25
# The objective that HiGHS is to see, and the range in which its tolerances of 1e-6 do no harm.
_AIM, _LEAST, _MOST = 2.0**20, 2.0**14, 2.0**30
# A dearer variable is as good as forbidden. Lowering its cost keeps every bound true.
_DEAREST = 2.0**42
# HiGHS's tolerances on rows and on integers, near the least that it accepts.
STRICT: dict[str, Any] = {"mip_feasibility_tolerance": 1e-9, "primal_feasibility_tolerance": 1e-10}


@dataclass(frozen=True)
class Solution:
    """What HiGHS found. If the search ``finished`` without values, there are none to find."""

    values: Floats | None
    bound: float
    finished: bool
    fault: str = ""
    """What broke the search, unless it finished or was stopped."""


class Program:
    """Variables and rows are made in blocks, and are known by the index arrays returned."""

    def __init__(self) -> None:
        self.constant = 0.0
        self.guess = 0.0
        """About what the optimum costs beyond the constant. A poor guess costs a second search."""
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
        self.constant = self.guess = 0.0
        for block in self._columns:
            block[0] = 0

    def solve(
        self,
        deadline: Deadline,
        seconds: float = math.inf,
        start: tuple[Indices, Floats] | None = None,
        prove: bool = True,
        **options: float | str,
    ) -> Solution:
        """Search until the optimum is proved, the deadline comes or ``seconds`` have passed.

        ``start`` gives the integer variables and their values in a known solution. The ``options``
        are those of HiGHS. A caller that does not want to ``prove`` anything ignores the bound.
        """
        # "Optimal" must mean proved; by default HiGHS stops within 0.01 %.
        options = {"mip_rel_gap": 0.0, "mip_abs_gap": 1e-9} | options
        cost, upper, integer = np.hstack(self._columns)
        columns = cost, np.zeros_like(cost), upper, integer
        self.guess = self.guess or float(np.median(cost[cost > 0]) if (cost > 0).any() else 1)
        earlier = None
        for _ in range(8):
            unit = self._unit
            solution = self._run(columns, deadline, seconds, start, options)
            if solution.values is None:
                return solution if earlier is None else replace(earlier, fault=solution.fault)
            # What lies within HiGHS's tolerance of zero must not count, however dear it is.
            worth = float(cost @ np.where(solution.values > 1e-9, solution.values, 0))
            if not (prove and worth) or _LEAST <= worth / unit <= _MOST:
                return solution
            # At this scale HiGHS could not tell costs apart, so its bound is not to be trusted.
            self.guess, earlier = worth, replace(solution, bound=-math.inf, finished=False)
            if not solution.finished:
                break
        assert earlier is not None
        return earlier

    def polish(self, values: Floats, deadline: Deadline) -> Solution:
        """Round the integer variables and solve for the others again, if time allows.

        HiGHS counts 1e-6 as zero, which would let a little be made without its set-up.
        """
        cost, upper, integer = np.hstack(self._columns)
        lower, upper = np.where(integer, values.round(), [np.zeros_like(cost), upper])
        columns = cost, lower, upper, np.zeros_like(cost)
        limit = deadline if deadline.left > _GRACE else Deadline(_GRACE)
        return self._run(columns, limit, math.inf, None, STRICT)

    def exclude(self, values: Floats) -> None:
        """Rule out the choice of binary variables that a solution makes."""
        binary = np.flatnonzero(np.hstack(self._columns)[2])
        chosen = values[binary] > 0.5
        self.add(self.rows(lower=1 - chosen.sum()), binary, np.where(chosen, -1, 1))

    @property
    def _unit(self) -> float:
        """The unit of money for HiGHS: a power of two, since dividing by it rounds nothing."""
        return math.ldexp(1 / _AIM, max(math.frexp(self.guess)[1], -900))

    def _run(
        self,
        columns: tuple[Floats, Floats, Floats, Floats],
        deadline: Deadline,
        seconds: float,
        start: tuple[Indices, Floats] | None,
        options: Mapping[str, float | str],
    ) -> Solution:
        if not deadline.left:
            return Solution(None, -math.inf, finished=False)
        (cost, lower, upper, integer), unit = columns, self._unit
        row_lower, row_upper = np.hstack(self._rows)
        rows, variables, coefficients = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = sparse.csc_array((coefficients, (rows, variables)), (len(row_lower), len(cost)))
        matrix.eliminate_zeros()
        require_finite(cost, matrix.data, limits=(lower, upper, row_lower, row_upper))
        model = (
            *(len(cost), len(row_lower), matrix.nnz),
            *(int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0),
            *(np.minimum(cost, _DEAREST * unit) / unit, lower, upper, row_lower, row_upper),
            *(matrix.indptr, matrix.indices, matrix.data, integer.astype(np.int32)),
        )
        options = {**options, "time_limit": min(deadline.left, seconds)}
        run = highs.run_apart if matrix.nnz > _LARGE else highs.run_here
        values, bound, finished, fault = run((model, options, start), deadline)
        return Solution(values, self.constant + unit * bound, finished, fault)


def require_finite(*coefficients: ArrayLike, limits: Sequence[Floats] = ()) -> None:
    """Guard every way into HiGHS, where a NaN can start a loop that nothing stops.

    Only the ``limits`` of rows and variables may be infinite.
    """
    finite = all(np.isfinite(array).all() for array in coefficients)
    if not finite or any(np.isnan(array).any() for array in limits):
        raise NoPlanError(
            "A cost or a time in this problem is too large to compute with. Check the units of "
            "the lifetime and of the costs."
        )


def _append(blocks: list[Floats], *fields: ArrayLike) -> Indices:
    arrays = np.broadcast_arrays(*fields)
    first = sum(block.shape[1] for block in blocks)
    blocks.append(np.array([array.ravel() for array in arrays], dtype=float))
    return first + np.arange(arrays[0].size).reshape(arrays[0].shape)
