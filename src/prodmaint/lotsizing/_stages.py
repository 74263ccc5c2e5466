"""The stages of the search, and when each runs. book/solvers.md lists them.

Heuristics give a good plan and a bound. Branch and price, and then HiGHS, close the gap.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, get_args

from prodmaint import InfeasibleError, InvalidInputError, NoPlanError, Result
from prodmaint._base import checks
from prodmaint._engine.deadline import Deadline
from prodmaint._engine.milp import STRICT, Indices
from prodmaint._engine.proof import PRECISION, failed_check, warn, with_bound
from prodmaint.lotsizing._backward import latest_lots
from prodmaint.lotsizing._calendar import (
    Calendar,
    cyclic_calendars,
    maintenance_cost,
    maintenance_first_calendar,
)
from prodmaint.lotsizing._evaluate import Draft, cutoff_for, draft, price
from prodmaint.lotsizing._lagrangian.subgradient import subgradient_steps
from prodmaint.lotsizing._mip.fix_and_optimise import fix_and_optimise, merit
from prodmaint.lotsizing._mip.model import WARM_OPTIONS, Formulation, Model
from prodmaint.lotsizing._mip.shortfall import explain, plainly_short
from prodmaint.lotsizing._ongoing import extended
from prodmaint.lotsizing._plan import Plan
from prodmaint.lotsizing._problem import Extended, Floats, Problem
from prodmaint.lotsizing._tables import Tables

if TYPE_CHECKING:
    from prodmaint.lotsizing._annealing.chains import Chain

_MOST_PERIODS = 1_000
_MOST_PAIRS = 100_000
# Up to this many pairs of item and period, HiGHS is done before the heuristics would be.
_FEW_PAIRS = 60
_MOST_TRIES = 12
# Up to this many pairs, annealing beats fix and optimise. A larger plant gets it only if the
# relaxation leaves a wide gap, and only up to the size at which its moves take too long.
_ALWAYS_ANNEALED, _TIGHT_GAP = 500, 0.03
_MOST_ANNEALED, _LONGEST_ANNEALED = 3_000, 110
# The most items, and periods, for branch and price. It keeps a set of periods in one integer.
_MOST_BRANCHED = 62
# Under a time limit, the share of what is left that a stage may take.
_SUBGRADIENT_SHARE, _ANNEALING_SHARE, _BRANCHING_SHARE = 0.25, 0.5, 0.5
# After the annealing, HiGHS is needed for the proof alone.
_PROOF_OPTIONS: dict[str, Any] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_pscost_minreliable": 0,
}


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
    seed: int,
) -> Result[Plan]:
    """Return the cheapest plan under any of the calendars, None being a free one."""
    checks.one_of("formulation", formulation, get_args(Formulation))
    state = _Search(extended(problem), calendars, formulation, deadline, seed)
    with suppress(KeyboardInterrupt):
        large = formulation == "tight" and state.tables.demand.size > _FEW_PAIRS
        if large and not plainly_short(state.problem, state.tables):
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
        seed: int = 0,
    ) -> None:
        self.problem = problem
        self.tables = Tables.of(problem)
        # The costs that the search sees lie this far above the objective.
        self.reference = problem.reference if isinstance(problem, Extended) else 0.0
        self.calendars = calendars
        self.formulation = formulation
        self.deadline = deadline
        self.seed = seed
        self.best: Draft | None = None
        self._chain: Callable[[int], Chain] | None = None
        self.fault = ""
        self.doubtful: set[Calendar | None] = set()
        # For each calendar, a cost that no plan under it can beat.
        self.bounds = {c: 0.0 if c is None else maintenance_cost(problem, c) for c in calendars}

    def run_heuristics(self) -> None:
        tables, nearest = self.tables, None
        small = tables.demand.size <= _ALWAYS_ANNEALED
        pricing = self.deadline.part(_SUBGRADIENT_SHARE) if small else self.deadline
        for plan, bounds in subgradient_steps(self.problem, tables, self.calendars, pricing):
            self.bounds = dict(zip(self.calendars, bounds.tolist(), strict=True))
            if plan is not None:
                self._offer(plan)
                nearest = min(nearest or plan, plan, key=merit)
        if nearest is None or not self._open():
            return
        tight = not nearest.fits or nearest.cost > (1 + _TIGHT_GAP) * min(self.bounds.values())
        within_reach = (
            tables.demand.size <= _MOST_ANNEALED and (tables.unit_time * tables.demand).any()
        )
        if (small or tight) and within_reach and self.problem.periods <= _LONGEST_ANNEALED:
            from prodmaint.lotsizing._annealing import chains  # It takes a while to load numba.

            free = None in self.calendars
            self._chain = partial(chains.Chain, self.problem, tables, nearest, free, self.seed)
            for plan in chains.in_two_chains(self._chain, self.deadline.part(_ANNEALING_SHARE)):
                self._offer(plan)
        if not (small and self._chain):
            for plan in fix_and_optimise(self.problem, tables, self.best or nearest, self.deadline):
                self._offer(plan)

    def run_programs(self) -> None:
        """If time may run out before HiGHS ends, the annealing goes on beside it."""
        if self._chain is None or math.isinf(self.deadline.left):
            self._attempt_all()
            return
        from prodmaint.lotsizing._annealing import chains

        kept: list[Draft] = []

        def keep(plan: Draft) -> None:
            rivals = [each.cost for each in (self.best, *kept) if each]
            if plan.fits and plan.cost < min(rivals, default=math.inf):
                kept[:] = [plan]
                self._report(plan)

        try:
            with chains.meanwhile(self._chain, keep):
                self._attempt_all()
        finally:
            for plan in kept:
                self._offer(plan)

    def _branch(self) -> None:
        """Close calendars by branch and price, until one is too much for it."""
        from prodmaint.lotsizing._branch_and_price.tree import Tree

        deadline = self.deadline.part(_BRANCHING_SHARE)
        for calendar in sorted(self._open(), key=self.bounds.__getitem__):
            if self.best and self._beats_best(self.bounds[calendar]):
                tree = Tree(self.problem, self.tables, calendar, self.best.cost)
                for plan in tree.search(deadline):
                    self._offer(plan)
                self.bounds[calendar] = max(self.bounds[calendar], tree.bound)
                if self._beats_best(tree.bound):
                    return

    def _attempt_all(self) -> None:
        if self._chain and max(self.tables.demand.shape) <= _MOST_BRANCHED:
            self._branch()
        calendars = self._open()
        for done, calendar in enumerate(calendars):
            self._attempt(calendar, 1 / (len(calendars) - done))
        # What the quick calendars left of their share of the time goes to the slow ones.
        for calendar in sorted(self._open(), key=self.bounds.__getitem__):
            if calendar not in self.doubtful:
                self._attempt(calendar, 1)

    def result(self) -> Result[Plan]:
        if self._open() and (self.best is None or self.formulation == "paper"):
            listed = cyclic_calendars(self.problem) if None in self.calendars else self.calendars
            for calendar in listed:
                if self._offer_latest(calendar):
                    break
        cause = f"HiGHS stopped early: {self.fault}." if self.fault else ""
        if self.doubtful.intersection(self._open()) and not cause:
            cause = "The problem's numbers lie too far apart for HiGHS's tolerances."
        if self.best is None:
            if not self._open():
                raise explain(self.problem, self.calendars, self.deadline)
            late = "Time ran out before a plan was found. Allow a longer time limit."
            raise NoPlanError(f"{cause} No plan was found." if cause else late)
        try:
            result = price(self.problem, self.best.calendar, self.best.lots)
        except InfeasibleError as error:
            raise failed_check(str(error)) from None
        bound = min(self.bounds.values()) - self.reference
        result = with_bound(result, bound, result.objective + self.reference)
        if cause and result.status != "optimal":
            warn(f"{cause} The plan has been checked, but it is not proved best.")
        return replace(result, seed=self.seed) if self._chain and self.seed else result

    def _open(self) -> list[Calendar | None]:
        """Return the calendars that may hold a better plan."""
        return [calendar for calendar, bound in self.bounds.items() if self._beats_best(bound)]

    def _beats_best(self, cost: float) -> bool:
        return cost < (cutoff_for(self.best.cost) if self.best else math.inf)

    def _offer(self, plan: Draft) -> None:
        if plan.fits and (self.best is None or plan.cost < self.best.cost * (1 - 1e-12)):
            self.best = plan
            self._report(plan)

    def _report(self, plan: Draft) -> None:
        self.deadline.report(plan.cost - self.reference, min(self.bounds.values()) - self.reference)

    def _attempt(self, calendar: Calendar | None, share: float) -> None:
        """Raise a calendar's bound. HiGHS's optimum counts only if a checked plan matches it.

        If none does, HiGHS tries again with strict tolerances, and then without the set-ups that
        only its tolerances make look best.
        """
        if not self.deadline.left or not self._beats_best(self.bounds[calendar]):
            return
        model = Model(self.problem, calendar, self.formulation)
        start, options = self._warm_start(model, calendar)
        for tries in range(_MOST_TRIES):
            seconds = share * self.deadline.left
            solution = model.program.solve(self.deadline, seconds, start, **options)
            self.fault = solution.fault or self.fault
            settled = solution.values is not None and self._take(model, solution.values)
            if solution.finished:
                self._offer_latest(calendar)
            # Only once set-ups have been ruled out can a true bound be above a plan's cost.
            refuted = not self._raise_bound(calendar, solution.bound, may_exceed=tries >= 2)
            if not solution.finished or not (refuted or self._beats_best(solution.bound)):
                return
            if not tries:
                model, start = Model(self.problem, calendar), None
                options = STRICT | {"presolve": "off"}
            elif settled and not refuted and solution.values is not None:
                model.program.exclude(solution.values)
            else:
                break
        self.doubtful.add(calendar)

    def _best_under(self, calendar: Calendar | None) -> Draft | None:
        """Return the best plan so far, if the calendar allows it."""
        return self.best if self.best and calendar in (None, self.best.calendar) else None

    def _warm_start(
        self, model: Model, calendar: Calendar | None
    ) -> tuple[tuple[Indices, Floats] | None, dict[str, Any]]:
        """Return the values from which HiGHS can start, if any, and the options that suit them."""
        best = self._best_under(calendar)
        if best is None or self.formulation != "tight":
            return None, {}
        options = WARM_OPTIONS | _PROOF_OPTIONS if self._chain else WARM_OPTIONS
        return model.start(best.calendar, best.lots), options

    def _raise_bound(self, calendar: Calendar | None, bound: float, may_exceed: bool) -> bool:
        """Take HiGHS's bound unless a checked plan refutes it, and say whether it was taken."""
        best = self._best_under(calendar)
        cost = best.cost if best else math.inf
        if bound > cost * (1 + PRECISION) and not may_exceed:
            return False
        self.bounds[calendar] = max(self.bounds[calendar], min(bound, cost))
        return True

    def _take(self, model: Model, values: Floats) -> bool:
        """Offer the best lots for a solution's set-ups. Say whether nothing more is to be had."""
        polished = model.program.polish(values, self.deadline)
        values = values if polished.values is None or not polished.finished else polished.values
        self._offer(plan := draft(self.problem, self.tables, *model.read(values)))
        return polished.finished and (polished.values is None or plan.fits)

    def _offer_latest(self, calendar: Calendar | None) -> bool:
        """Offer a plan that owes nothing to HiGHS, and say whether there is one."""
        calendar = maintenance_first_calendar(self.problem) if calendar is None else calendar
        if (lots := latest_lots(self.problem, calendar)) is not None:
            self._offer(draft(self.problem, self.tables, calendar, lots))
        return lots is not None
