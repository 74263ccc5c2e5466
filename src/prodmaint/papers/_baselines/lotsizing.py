"""Lot sizing: the cycle that is cheapest to maintain, against any calendar with its lots."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from operator import attrgetter
from typing import Any

import numpy as np

from prodmaint import InfeasibleError, NoPlanError, Result, lotsizing
from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing import Plan, Problem
from prodmaint.papers._baselines import Baselines, Costs, Effort, proved
from prodmaint.papers._beliefs import Belief, Contest, believed

_Found = Result[Plan] | None


class LotSizing(Baselines[Problem, Plan]):
    on_the_ladder = True

    def best(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return proved(lotsizing.solve(problem))

    def allowance(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return lotsizing.allowance(problem, time_limit=effort.time_limit, seed=effort.seed)

    def rungs(self, problem: Problem, effort: Effort) -> Costs:
        """Return the exact cost on each rung. Without a time limit, every search is proved.

        - ``blind``: the best lots for the full capacity, shifted to fit the cheapest cycle.
        - ``allowance``: the same, with the best of five flat margins and of the cycles and phases.
        - ``in_turn``: the best of PM first and lots first.
        - ``joint``: the optimum.

        Each rung's choices contain the plan of the one below. So it never costs more, and it has a
        plan if that one has.
        """
        deadline, seed = Deadline(effort.time_limit), effort.seed
        cycle = lotsizing.maintenance_first_calendar(problem)
        blind = _plan(
            lotsizing.with_margin, problem, {"none": 0}, [cycle], deadline.part(1 / 4), seed
        )
        tuned = _plan(lotsizing.allowance, problem, time_limit=deadline.limit(1 / 3), seed=seed)
        allowance = _cheapest(blind, tuned)
        turns = deadline.part(1 / 2)
        in_turn = _cheapest(
            allowance,
            *_lots_first(problem, allowance, turns.part(1 / 4), seed),
            *_pm_first(problem, allowance, turns, seed),
        )
        best = _plan(lotsizing.solve, problem, time_limit=deadline.limit(), seed=seed)
        joint = _cheapest(in_turn, best)
        return _costs({"blind": blind, "allowance": allowance, "in_turn": in_turn, "joint": joint})

    def rivals(self, problem: Problem, effort: Effort) -> Costs:
        deadline, cycles = Deadline(effort.time_limit), lotsizing.cyclic_calendars(problem)
        mean = lotsizing.margins(problem, cycles[0])["mean"]
        others = {f"{multiple} of the mean": multiple * mean for multiple in (0.25, 0.75, 2)}
        with_margin = partial(_plan, lotsizing.with_margin, problem)
        plans = {
            "the mean capacity, with the cheapest cycle": with_margin(
                {"mean": mean}, cycles[:1], deadline.part(1 / 3)
            ),
            "three other margins, with any cycle": with_margin(
                others, cycles, deadline.part(1 / 2)
            ),
            "each period's own capacity, with the cheapest cycle (in turn)": _plan(
                lotsizing.evaluate, problem, cycles[0], time_limit=deadline.limit()
            ),
        }
        return _costs(plans)

    def contest(self, truth: Problem) -> Contest:
        def choose(belief: Belief) -> tuple[tuple[int, ...], tuple[int, ...]]:
            problem = believed(truth, belief)
            apart = lotsizing.maintenance_first_calendar(problem)
            try:
                return apart, lotsizing.solve(problem).plan.calendar
            except InfeasibleError:  # So gloomy an estimate leaves the joint planner no choice.
                return apart, apart

        @cache
        def price(calendar: tuple[int, ...]) -> float:
            return lotsizing.evaluate(truth, calendar).objective

        return Contest(choose, price)

    def true_cost(self, truth: Problem, result: Result[Plan]) -> float:
        return lotsizing.evaluate(truth, result.plan.calendar).objective


def _pm_first(problem: Problem, allowance: _Found, deadline: Deadline, seed: int) -> list[_Found]:
    """Return the best lots for the cheapest calendar, the cheapest cycle, and the allowance's."""
    calendars = {
        lotsizing.cheapest_calendar(problem, np.zeros(problem.periods)),
        lotsizing.maintenance_first_calendar(problem),
    }
    if allowance:
        calendars.add(allowance.plan.calendar)
    plans = []
    for done, calendar in enumerate(sorted(calendars)):
        limit = deadline.limit(1 / (len(calendars) - done))
        plans.append(_plan(lotsizing.evaluate, problem, calendar, time_limit=limit, seed=seed))
    return plans


def _lots_first(problem: Problem, allowance: _Found, deadline: Deadline, seed: int) -> list[_Found]:
    """Return the cheapest calendar around the lots for the full capacity, and the allowance's."""

    def around(plan: Plan) -> Result[Plan]:
        load = np.sum([lots.load for lots in plan.lots], axis=0)
        production = {lots.item: lots.production for lots in plan.lots}
        return lotsizing.evaluate(problem, lotsizing.cheapest_calendar(problem, load), production)

    full = replace(problem, maintenance=None)
    unhindered = _plan(lotsizing.solve, full, time_limit=deadline.limit(), seed=seed)
    return [_plan(around, first.plan) for first in (unhindered, allowance) if first]


def _plan(find: Callable[..., Result[Plan]], *arguments: Any, **options: Any) -> _Found:
    """Return what a search finds, or None if there is no plan or it finds none in time."""
    try:
        return find(*arguments, **options)
    except (InfeasibleError, NoPlanError):
        return None


def _cheapest(*plans: _Found) -> _Found:
    return min(filter(None, plans), key=attrgetter("objective"), default=None)


def _costs(plans: dict[str, _Found]) -> Costs:
    return {name: plan.objective if plan else None for name, plan in plans.items()}
