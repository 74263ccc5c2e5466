"""Plans of a planner who keeps a flat margin for maintenance, and does PM on a fixed cycle.

The lots are sized for the capacity less the margin, which is the same in every period. Where they
then overflow what a calendar really leaves, the overflow moves to periods with room.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from prodmaint import InfeasibleError, NoPlanError, Result
from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing._backward import latest_lots
from prodmaint.lotsizing._calendar import (
    Calendar,
    capacities,
    cheapest_calendar,
    cyclic_calendars,
    in_service,
    maintenance_cost,
)
from prodmaint.lotsizing._evaluate import Draft, cutoff_for, draft, price
from prodmaint.lotsizing._mip.shortfall import outruns
from prodmaint.lotsizing._ongoing import extended
from prodmaint.lotsizing._overflow import shifted
from prodmaint.lotsizing._plan import Plan
from prodmaint.lotsizing._problem import Floats, Problem, spread
from prodmaint.lotsizing._solve import solve
from prodmaint.lotsizing._tables import Tables, balanced

# Every phase is tried for this many cycle lengths, the cheapest to maintain.
_PHASED_CYCLES = 8
# Under a time limit, the share of what is left that the lots for one margin may take.
_SIZING_SHARE = 0.5


@dataclass(frozen=True, kw_only=True)
class Allowance(Result[Plan]):
    """Such a plan. Its status is ``evaluated``, or ``feasible`` if time cut the work short."""

    margin: float
    """What was kept of each period's capacity when the lots were sized."""


def allowance(problem: Problem, *, time_limit: float | None = None, seed: int = 0) -> Allowance:
    """Return :func:`with_margin` for five margins, and for the cycles with their phases.

    The margins are the mean and the most that the cheapest cycle takes of a period, none, and half
    and one and a half times that mean. The most promising go first.
    """
    deadline = Deadline(time_limit)
    cycles = cyclic_calendars(problem)
    calendars = list(dict.fromkeys([*cycles, *_phases(problem, cycles[:_PHASED_CYCLES])]))
    lost = lost_capacity(problem, cycles[0])
    mean = float(lost.mean())
    margins = [mean, 0, float(lost.max()), mean / 2, 1.5 * mean]
    return with_margin(problem, margins, calendars, time_limit=deadline.limit(), seed=seed)


def lost_capacity(problem: Problem, calendar: Calendar) -> Floats:
    """Return what maintenance takes of each period."""
    return spread(problem, problem.capacity) - capacities(problem, calendar)


def with_margin(
    problem: Problem,
    margins: Sequence[float],
    calendars: Sequence[Calendar],
    *,
    time_limit: float | None = None,
    seed: int = 0,
) -> Allowance:
    """Size lots for each margin, shift them to fit each calendar, and return the cheapest plan.

    It raises ``InfeasibleError`` if nothing fits, and ``NoPlanError`` if time ran out first.
    """
    deadline = Deadline(time_limit)
    planner = _Planner(extended(problem), deadline, seed)
    for margin, lots in planner.sized_lots(margins):
        planner.fit(margin, lots, calendars)
    finished = planner.proved and deadline.left > 0
    if planner.best is None:
        if finished:
            raise InfeasibleError("No lots that are sized for a flat margin fit these calendars.")
        raise NoPlanError("Time ran out before a plan was found. Allow a longer time limit.")
    priced = price(planner.problem, planner.best.calendar, planner.best.lots)
    return Allowance(
        model=priced.model,
        method="allowance",
        status="evaluated" if finished else "feasible",
        objective=priced.objective,
        breakdown=priced.breakdown,
        plan=priced.plan,
        margin=planner.margin,
    )


def _phases(problem: Problem, cycles: list[Calendar]) -> Iterator[Calendar]:
    """Yield each cycle with its first stretch cut short, by every amount."""
    periods = problem.periods
    opening = () if in_service(problem) else (1,)
    for cycle in filter(None, cycles):
        length = cycle[1] - cycle[0] if len(cycle) > 1 else periods
        for first in range(1 + len(opening), length + 1):
            yield (*opening, *range(first, periods + 1, length))


class _Planner:
    """Keeps the cheapest plan so far, and its margin."""

    def __init__(self, problem: Problem, deadline: Deadline, seed: int) -> None:
        self.problem, self.deadline, self.seed = problem, deadline, seed
        self.tables = Tables.of(problem)
        self.best: Draft | None = None
        self.margin = 0.0
        self.proved = True

    def sized_lots(self, margins: Sequence[float]) -> Iterator[tuple[float, Floats]]:
        """Yield the best lots for each margin, unless those for a narrower one make it needless."""
        sized: dict[float, Floats] = {}
        for margin in margins:
            capacity = np.maximum(spread(self.problem, self.problem.capacity) - margin, 0)
            narrower = (lots for other, lots in sized.items() if other <= margin)
            if not self.deadline.left or any(self._settles(lots, capacity) for lots in narrower):
                continue
            if (lots := self._best_lots(capacity)) is not None:
                sized[margin] = lots
                yield margin, lots

    def fit(self, margin: float, lots: Floats, calendars: Sequence[Calendar]) -> None:
        """Shift lots to each calendar that would give a better plan if they needed no shift."""
        unshifted = self.tables.cost(lots)
        for calendar in calendars:
            if not self.deadline.left:
                return
            if self._improves(unshifted + maintenance_cost(self.problem, calendar)):
                plan = self._shifted(lots, calendar)
                if plan and self._improves(plan.cost):
                    self.best, self.margin = plan, margin

    def _settles(self, lots: Floats, capacity: Floats) -> bool:
        """Say if the best lots for more capacity are best for this too, or are too dear already."""
        if (self.tables.load(lots) <= capacity * (1 + 1e-9)).all():
            return True
        cheapest = cheapest_calendar(self.problem, np.zeros(self.problem.periods))
        return not self._improves(self.tables.cost(lots) + maintenance_cost(self.problem, cheapest))

    def _improves(self, cost: float) -> bool:
        return self.best is None or cost < cutoff_for(self.best.cost)

    def _best_lots(self, capacity: Floats) -> Floats | None:
        if outruns(self.tables, capacity):
            return None
        plain = Problem(self.problem.items, capacity.tolist())
        try:
            found = solve(plain, time_limit=self.deadline.limit(_SIZING_SHARE), seed=self.seed)
        except InfeasibleError:
            return None
        except NoPlanError:
            self.proved = False
            return None
        if found.status != "optimal":
            self.proved = False
        return balanced(np.array([item.production for item in found.plan.lots]), self.tables.demand)

    def _shifted(self, lots: Floats, calendar: Calendar) -> Draft | None:
        """Where shifting fails, the last resort is to make everything as late as it fits."""
        problem, tables = self.problem, self.tables
        capacity = capacities(problem, calendar)
        if outruns(tables, capacity):
            return None
        plan = draft(problem, tables, calendar, shifted(tables, lots, capacity, self.deadline))
        if not plan.fits and (latest := latest_lots(problem, calendar)) is not None:
            plan = draft(problem, tables, calendar, latest)
        return plan if plan.fits else None
