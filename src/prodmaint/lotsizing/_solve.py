"""Find the best plan, or value a given one."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from prodmaint import _checks
from prodmaint._deadline import Deadline
from prodmaint._errors import InvalidInputError, NoPlanError
from prodmaint._result import Result
from prodmaint.lotsizing._calendar import Calendar, checked, cyclic_calendars, maintenance_cost
from prodmaint.lotsizing._late import latest_lots
from prodmaint.lotsizing._model import Formulation, Model
from prodmaint.lotsizing._plan import Plan, price
from prodmaint.lotsizing._problem import Floats, Problem, check_length, series
from prodmaint.lotsizing._shortfall import explain


def solve(
    problem: Problem,
    *,
    calendar: Literal["free", "cyclic"] = "free",
    formulation: Formulation = "tight",
    time_limit: float | None = None,
) -> Result[Plan]:
    """Choose the PM calendar and the lots together, at the least expected cost.

    ``calendar="free"`` allows any calendar, in one program. ``"cyclic"`` is the paper's algorithm:
    it solves for the lots under each cycle length, and its status and bound refer to cyclic
    calendars only. ``formulation="paper"`` uses Eq. 2 as printed; the optimum is the same.

    At the time limit, or on Ctrl-C, the result is the best plan so far. Raises
    :class:`~prodmaint.InfeasibleError`, naming the period and the shortfall, if demand cannot be
    met, and :class:`~prodmaint.NoPlanError` if time runs out before that is known.
    """
    deadline = Deadline(time_limit)
    _checks.instance("problem", problem, Problem)
    free = _checks.one_of("calendar", calendar, ("free", "cyclic")) == "free"
    calendars = [None] if free and problem.maintenance else cyclic_calendars(problem)
    return replace(_search(problem, calendars, formulation, deadline), method=calendar)


def evaluate(
    problem: Problem,
    calendar: Sequence[int] = (),
    production: Mapping[str, Sequence[float]] | None = None,
    *,
    formulation: Formulation = "tight",
    time_limit: float | None = None,
) -> Result[Plan]:
    """Return the cost of a given calendar, with the best lots for it or with the given ones.

    ``production`` maps each item's name to the units made in each period. The status is
    ``evaluated``, or ``feasible`` if time ran out before the lots were proved best.
    """
    deadline = Deadline(time_limit)
    _checks.instance("problem", problem, Problem)
    calendar = checked(problem, calendar)
    if production is not None:
        return price(problem, calendar, _given_lots(problem, production))
    result = _search(problem, [calendar], formulation, deadline)
    return replace(result, status="evaluated", bound=None) if result.status == "optimal" else result


def _search(
    problem: Problem,
    calendars: Sequence[Calendar | None],
    formulation: Formulation,
    deadline: Deadline,
) -> Result[Plan]:
    """Solve one program for each calendar, None being a free one, and keep the cheapest plan."""
    _checks.one_of("formulation", formulation, get_args(Formulation))
    found: list[Result[Plan]] = []
    # The calendars still open, each with a cost that no plan under it can beat.
    bounds = {c: 0.0 if c is None else maintenance_cost(problem, c) for c in calendars}

    def attempt(calendar: Calendar | None, share: float) -> None:
        if all(result.objective > bounds[calendar] for result in found):
            if not deadline.left:
                return
            model = Model(problem, calendar, formulation)
            solution = model.program.solve(deadline, share * deadline.left)
            if solution.values is not None:
                found.append(price(problem, *model.read(model.program.polish(solution.values))))
            if not solution.finished:
                bounds[calendar] = max(bounds[calendar], solution.bound)
                return
        del bounds[calendar]

    with suppress(KeyboardInterrupt):
        for done, calendar in enumerate(calendars):
            attempt(calendar, 1 / (len(calendars) - done))
        # What the quick calendars left of their share of the time goes to the slow ones.
        for calendar in sorted(bounds, key=bounds.__getitem__):
            attempt(calendar, 1)

    finished = not bounds
    if not finished:
        for calendar in cyclic_calendars(problem) if None in calendars else calendars:
            if calendar is not None and (lots := latest_lots(problem, calendar)) is not None:
                found.append(price(problem, calendar, lots))
                break
    if not found:
        if finished:
            raise explain(problem, calendars, deadline)
        raise NoPlanError("Time ran out before a plan was found. Allow a longer time limit.")
    best = min(found, key=lambda result: float(f"{result.objective:.10g}"))
    if finished:
        return replace(best, status="optimal", bound=best.objective)
    return replace(best, status="feasible", bound=min(*bounds.values(), best.objective))


def _given_lots(problem: Problem, production: Mapping[str, Sequence[float]]) -> Floats:
    names = [item.name for item in problem.items]
    if not isinstance(production, Mapping) or set(production) != set(names):
        raise InvalidInputError("production", production, f"map each of {names} to its lots")
    lots = [series("production", production[name], f"item {name!r}") for name in names]
    for name, row in zip(names, lots, strict=True):
        check_length("production", row, problem.periods, f"item {name!r}")
    return np.array(lots)
