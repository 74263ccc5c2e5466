"""Say where and by how much an infeasible problem falls short."""

import bisect
import math
from collections.abc import Sequence

from prodmaint._deadline import Deadline
from prodmaint._errors import InfeasibleError
from prodmaint.lotsizing._calendar import Calendar, most_capacity
from prodmaint.lotsizing._model import Model
from prodmaint.lotsizing._problem import Problem
from prodmaint.lotsizing._tables import Tables


class _OutOfTimeError(Exception):
    pass


def plainly_short(problem: Problem, tables: Tables) -> bool:
    """Tell if demand outruns capacity even with one set-up for each item and the best of PM."""
    due = tables.demand.cumsum(axis=1)
    return bool((tables.load(due) > (1 + 1e-5) * most_capacity(problem).cumsum()).any())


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
    except _OutOfTimeError:
        return InfeasibleError("Demand cannot be met, and time ran out before we found where.")
    name = problem.period_names[period - 1] if problem.period_names else period
    under = " under the best PM calendar allowed" if len(calendars) > 1 or None in calendars else ""
    return InfeasibleError(
        f"Demand cannot be met in period {name}: even with production as early as possible, "
        f"capacity falls short by {lacking:.6g}{under}."
    )


def _shortfall(
    problem: Problem, calendar: Calendar | None, periods: int, deadline: Deadline
) -> float:
    """Return the least extra capacity in the last of the first periods that makes them feasible."""
    if not deadline.left:
        raise _OutOfTimeError
    # The tight form would cap each lot at the capacity that we are about to extend.
    model = Model(problem, calendar, "paper", periods)
    model.program.clear_costs()
    extra = model.program.variables(1.0)
    model.program.add(model.capacity_rows[-1], extra, -1)
    solution = model.program.solve(deadline)
    if not solution.finished:
        raise _OutOfTimeError
    if solution.values is None:
        return math.inf
    lacking = float(model.program.polish(solution.values, deadline)[extra])
    return lacking * model.capacity_unit if lacking > 1e-9 else 0.0
