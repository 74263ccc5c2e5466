"""The search: a good plan and a bound from heuristics, then HiGHS to close the gap."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import get_args

from prodmaint import _checks
from prodmaint._deadline import Deadline
from prodmaint._errors import InvalidInputError, NoPlanError
from prodmaint._result import Result
from prodmaint.lotsizing._calendar import Calendar, cyclic_calendars, maintenance_cost
from prodmaint.lotsizing._improve import improvements, merit
from prodmaint.lotsizing._late import latest_lots
from prodmaint.lotsizing._model import WARM_OPTIONS, Formulation, Model
from prodmaint.lotsizing._plan import Draft, Plan, draft, price
from prodmaint.lotsizing._prices import price_steps
from prodmaint.lotsizing._problem import Problem
from prodmaint.lotsizing._shortfall import explain, plainly_short
from prodmaint.lotsizing._tables import Tables

_MOST_PERIODS = 1_000
_MOST_PAIRS = 100_000
# Up to this many pairs of item and period, HiGHS is done before the heuristics would be.
_FEW_PAIRS = 60


def check_size(problem: Problem) -> None:
    if problem.periods > _MOST_PERIODS:
        requirement = f"be at most {_MOST_PERIODS:,}; merge periods or plan a shorter horizon"
        raise InvalidInputError("the number of periods", problem.periods, requirement)
    if (pairs := len(problem.items) * problem.periods) > _MOST_PAIRS:
        requirement = f"be at most {_MOST_PAIRS:,}; group items or plan a shorter horizon"
        raise InvalidInputError("items times periods", pairs, requirement)


def search(
    problem: Problem,
    calendars: Sequence[Calendar | None],
    formulation: Formulation,
    deadline: Deadline,
) -> Result[Plan]:
    """Return the cheapest plan under any of the calendars, None being a free one."""
    _checks.one_of("formulation", formulation, get_args(Formulation))
    state = _Search(problem, calendars, formulation, deadline)
    with suppress(KeyboardInterrupt):
        large = formulation == "tight" and state.tables.demand.size > _FEW_PAIRS
        if large and not plainly_short(problem, state.tables):
            state.run_heuristics()
        state.run_programs()
    return state.result()


class _Search:
    """What is known so far, which is fit to return whenever the search is stopped."""

    def __init__(
        self,
        problem: Problem,
        calendars: Sequence[Calendar | None],
        formulation: Formulation,
        deadline: Deadline,
    ) -> None:
        self.problem = problem
        self.tables = Tables.of(problem)
        self.calendars = calendars
        self.formulation = formulation
        self.deadline = deadline
        self.best: Draft | None = None
        # The calendars that HiGHS has not settled, each with a cost that no plan under it can beat.
        self.bounds = {c: 0.0 if c is None else maintenance_cost(problem, c) for c in calendars}

    def run_heuristics(self) -> None:
        nearest = None
        for plan, bounds in price_steps(self.problem, self.tables, self.calendars, self.deadline):
            self.bounds = dict(zip(self.calendars, bounds.tolist(), strict=True))
            if plan is not None:
                self._offer(plan)
                nearest = min(nearest or plan, plan, key=merit)
        if nearest is not None and self._open():
            for plan in improvements(self.problem, self.tables, nearest, self.deadline):
                self._offer(plan)

    def run_programs(self) -> None:
        calendars = self._open()
        for done, calendar in enumerate(calendars):
            self._attempt(calendar, 1 / (len(calendars) - done))
        # What the quick calendars left of their share of the time goes to the slow ones.
        for calendar in sorted(self._open(), key=self.bounds.__getitem__):
            self._attempt(calendar, 1)

    def result(self) -> Result[Plan]:
        if self._open() and (self.best is None or self.formulation == "paper"):
            self._fall_back()
        if self.best is None:
            if self.bounds:
                raise NoPlanError(
                    "Time ran out before a plan was found. Allow a longer time limit."
                )
            raise explain(self.problem, self.calendars, self.deadline)
        result = price(self.problem, self.best.calendar, self.best.lots)
        if self._open():
            return replace(result, status="feasible", bound=min(self.bounds.values()))
        return replace(result, status="optimal", bound=result.objective)

    def _open(self) -> list[Calendar | None]:
        """Return the calendars that may hold a better plan."""
        return [calendar for calendar, bound in self.bounds.items() if self._beats_best(bound)]

    def _beats_best(self, cost: float) -> bool:
        return cost < (self.best.cost * (1 - 1e-10) if self.best else math.inf)

    def _offer(self, plan: Draft) -> None:
        if plan.fits and self._beats_best(plan.cost):
            self.best = plan

    def _attempt(self, calendar: Calendar | None, share: float) -> None:
        if not self.deadline.left or not self._beats_best(self.bounds[calendar]):
            return
        model, best = Model(self.problem, calendar, self.formulation), self.best
        start, options = None, {}
        if self.formulation == "tight" and best and calendar in (None, best.calendar):
            start, options = model.start(best.calendar, best.lots), WARM_OPTIONS
        solution = model.program.solve(self.deadline, share * self.deadline.left, start, **options)
        self.bounds[calendar] = max(self.bounds[calendar], solution.bound)
        if solution.values is not None:
            values = model.program.polish(solution.values, self.deadline)
            self._offer(draft(self.problem, self.tables, *model.read(values)))
        # HiGHS's optimum may lean on its tolerances; it counts only if a checked plan matches it.
        if solution.finished and not self._beats_best(solution.bound * (1 + 1e-6) + 1e-9):
            del self.bounds[calendar]

    def _fall_back(self) -> None:
        for calendar in (
            cyclic_calendars(self.problem) if None in self.calendars else self.calendars
        ):
            if calendar is not None and (lots := latest_lots(self.problem, calendar)) is not None:
                self._offer(draft(self.problem, self.tables, calendar, lots))
                return
