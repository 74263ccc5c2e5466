"""Find the best plan, or value a given one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from prodmaint import Result
from prodmaint._base import checks
from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing._calendar import (
    check_survives,
    checked,
    cyclic_calendars,
    maintenance_first_calendar,
)
from prodmaint.lotsizing._evaluate import TWELVE_DIGITS, given_lots, price
from prodmaint.lotsizing._mip.model import Formulation
from prodmaint.lotsizing._ongoing import extended, look_ahead
from prodmaint.lotsizing._plan import Plan
from prodmaint.lotsizing._problem import Extended, Problem, net_demand
from prodmaint.lotsizing._stages import check_size, search

Method = Literal["free", "cyclic"]
_FREE: Method = checks.default("free")


def solve(
    problem: Problem,
    *,
    method: Method = _FREE,
    time_limit: float | None = None,
    seed: int = 0,
    formulation: Formulation = "tight",
    calendar: Method = _FREE,
) -> Result[Plan]:
    """Choose the PM calendar and the lots together, at the least expected cost.

    A plan close to the optimum comes quickly, but beyond a few hundred pairs of item and period
    the proof can take hours: set a ``time_limit`` and read the result's ``gap``. More than 1,000
    periods, or 100,000 such pairs, raise :class:`~prodmaint.InvalidInputError`.

    It raises :class:`~prodmaint.InfeasibleError`, naming the period and the shortfall, if demand
    cannot be met, and :class:`~prodmaint.NoPlanError` if time runs out before that is known.

    Args:
        problem: The items, the capacity and the maintenance.
        method: ``free`` allows any calendar. ``cyclic`` is the paper's algorithm: it solves for the
            lots under each cycle length, and its status and bound refer to cyclic calendars only.
        time_limit: In seconds. Then, as on Ctrl-C, the result is the best plan so far.
        seed: Of the simulated annealing, which a plant of over 60 pairs of item and period may
            get. It cannot change a proved cost. If the annealing ran with a seed other than 0,
            the result names it.
        formulation: ``tight`` is the facility-location formulation. ``paper`` uses Eq. 2 as printed
            and leaves the search to HiGHS alone; the optimum is the same. Eq. 2 lets a small lot
            slip past its set-up, so a problem in which one demand is under 1e-5 of its item's
            total gets the tight form even so.
        calendar: Another name for ``method``.

    >>> from prodmaint import lotsizing, papers
    >>> result = lotsizing.solve(papers.aghezzaf2007.example())
    >>> result.status, result.plan.calendar, round(result.objective, 2)
    ('optimal', (1, 5), 643.34)
    """
    deadline = Deadline(time_limit)
    checks.instance("problem", problem, Problem)
    check_size(problem)
    method = checks.method(method, get_args(Method), calendar=calendar)
    calendars = [None] if method == "free" and problem.maintenance else cyclic_calendars(problem)
    result = search(problem, calendars, formulation, deadline, checks.seed(seed))
    return replace(result, method=method)


def evaluate(
    problem: Problem,
    calendar: Sequence[int] = (),
    production: Mapping[str, Sequence[float]] | None = None,
    *,
    formulation: Formulation = "tight",
    time_limit: float | None = None,
    seed: int = 0,
) -> Result[Plan]:
    """Return the cost of a given calendar, with the best lots for it or with the given ones.

    The status is ``evaluated``, or ``feasible`` if time ran out before the lots were proved best.
    The search for lots has the size limits of :func:`solve`. Under the ongoing tail, given lots
    need such a search too, for the typical periods that value their last stock.

    Args:
        problem: The items, the capacity and the maintenance.
        calendar: The periods, counted from 1, that open with a PM.
        production: For each item's name, the units made in each period. With None, the best lots
            are searched for. Lots that miss demand or capacity by a rounding, of up to two parts
            in a million, are valued as the nearest that do not and have the same set-ups.
        formulation: For that search, as in :func:`solve`.
        time_limit: For that search, in seconds.
        seed: For that search, as in :func:`solve`.

    >>> from prodmaint import lotsizing
    >>> bolts = lotsizing.Item("bolt", demand=[10, 10], setup_cost=25, holding_cost=2)
    >>> problem = lotsizing.Problem([bolts], capacity=20)
    >>> lotsizing.evaluate(problem, production={"bolt": [20, 0]}).objective  # 25 + 10 * 2
    45.0
    """
    deadline = Deadline(time_limit)
    checks.instance("problem", problem, Problem)
    calendar, seed = checked(problem, calendar), checks.seed(seed)
    if production is not None:
        result = price(problem, calendar, given_lots(problem, production), given=True)
        return _with_look_ahead(problem, result, deadline, seed)
    check_size(problem)
    check_survives(problem, calendar)
    result = search(problem, [calendar], formulation, deadline, seed)
    return replace(result, status="evaluated", bound=None) if result.status == "optimal" else result


def simple_policy(problem: Problem, *, time_limit: float | None = None) -> Result[Plan]:
    """Plan maintenance first and then the lots. Without maintenance, make each demand when due."""
    if problem.maintenance is not None:
        return evaluate(problem, maintenance_first_calendar(problem), time_limit=time_limit)
    return _with_look_ahead(problem, price(problem, (), net_demand(problem)), Deadline(time_limit))


def _with_look_ahead(
    problem: Problem, result: Result[Plan], deadline: Deadline, seed: int = 0
) -> Result[Plan]:
    """Add to a priced plan what the ongoing tail makes of the stock that it leaves."""
    if not isinstance(longer := extended(problem), Extended):
        return result
    lots = np.array([item.production for item in result.plan.lots])
    # What listing the lots has rounded away must not cost a set-up. Pricing puts it back.
    stocks = [item.inventory[-1] for item in result.plan.lots] + TWELVE_DIGITS * lots.sum(axis=1)
    after = search(look_ahead(longer, stocks), [()], "tight", deadline, seed)
    later = [item.production for item in after.plan.lots]
    result = price(longer, result.plan.calendar, np.hstack([lots, later]), given=True)
    return result if after.status == "optimal" else replace(result, status="feasible")
