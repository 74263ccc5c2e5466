"""Say where and by how much an infeasible problem falls short."""

import bisect
import math
from collections.abc import Sequence

from prodmaint import InfeasibleError
from prodmaint._engine.deadline import Deadline
from prodmaint._engine.milp import STRICT
from prodmaint.lotsizing._calendar import Calendar, most_capacity
from prodmaint.lotsizing._mip.model import Model
from prodmaint.lotsizing._problem import Floats, Problem, at_service_level, infeasible_in
from prodmaint.lotsizing._tables import Tables


class _StoppedError(Exception):
    pass


def plainly_short(problem: Problem, tables: Tables) -> bool:
    """Tell if demand outruns capacity even with one set-up for each item and the best of PM."""
    return outruns(tables, most_capacity(problem))


def outruns(tables: Tables, capacity: Floats) -> bool:
    """Tell if demand outruns this capacity even with one set-up for each item."""
    due = tables.demand.cumsum(axis=1)
    return bool((tables.load(due) > (1 + 1e-5) * capacity.cumsum()).any())


def explain(
    problem: Problem, calendars: Sequence[Calendar | None], deadline: Deadline
) -> InfeasibleError:
    """Name the first period that no calendar gets through, and the least capacity that it lacks."""

    def shortfall(periods: int) -> float:
        return min(_shortfall(problem, calendar, periods, deadline) for calendar in calendars)

    def blocked(periods: int) -> bool:
        return all(_shortfall(problem, calendar, periods, deadline) > 0 for calendar in calendars)

    try:
        period = bisect.bisect_left(range(1, problem.periods), True, key=blocked) + 1
        lacking = shortfall(period)
    except _StoppedError as cause:
        return InfeasibleError(f"Demand cannot be met, and {cause} before we found where.")
    if not 0 < lacking < math.inf:
        return InfeasibleError("Demand cannot be met, if only by a hair's breadth of capacity.")
    under = " under the best PM calendar allowed" if len(calendars) > 1 or None in calendars else ""
    return infeasible_in(
        problem,
        period - 1,
        "Demand cannot be met in {}: even with production as early as possible, "
        f"capacity falls short by {lacking:.6g}{at_service_level(problem)}{under}.",
    )


def _shortfall(
    problem: Problem, calendar: Calendar | None, periods: int, deadline: Deadline
) -> float:
    """Return the least extra capacity in the last of the first periods that makes them feasible."""
    if not deadline.left:
        raise _StoppedError("time ran out")
    model = Model(problem, calendar, "paper", periods, open_end=True)
    model.program.clear_costs()
    extra = model.program.variables(1.0)
    model.program.add(model.capacity_rows[-1], extra, -1)
    solution = model.program.solve(deadline, prove=False, **STRICT)
    if not solution.finished:
        cause = f"HiGHS stopped ({solution.fault})" if solution.fault else "time ran out"
        raise _StoppedError(cause)
    if solution.values is None:
        return math.inf
    polished = model.program.polish(solution.values, deadline).values
    lacking = float((solution.values if polished is None else polished)[extra])
    return lacking * model.capacity_units[-1] if lacking > 1e-12 else 0.0
