"""Lot sizing: from lots that ignore maintenance, up to any calendar with its best lots."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from operator import attrgetter
from typing import Any

import numpy as np

from prodmaint import InfeasibleError, NoPlanError, Result, lotsizing
from prodmaint._engine.deadline import Deadline
from prodmaint._engine.proof import require
from prodmaint.lotsizing import Plan, Problem
from prodmaint.papers._baselines import Baselines, Costs, Effort, proved, unless_infeasible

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
        blind = _search(lotsizing.with_margin, deadline.limit(1 / 4), seed, problem, [0], [cycle])
        tuned = _search(lotsizing.allowance, deadline.limit(1 / 3), seed, problem)
        allowance = _cheapest(blind, tuned)
        turns = deadline.part(1 / 2)
        in_turn = _cheapest(
            allowance,
            *_lots_first(problem, allowance, turns.part(1 / 4), seed),
            *_pm_first(problem, allowance, turns, seed),
        )
        best = _search(lotsizing.solve, deadline.limit(), seed, problem)
        joint = _cheapest(in_turn, best)
        return _costs({"blind": blind, "allowance": allowance, "in_turn": in_turn, "joint": joint})

    def rivals(self, problem: Problem, effort: Effort) -> Costs:
        deadline, cycles = Deadline(effort.time_limit), lotsizing.cyclic_calendars(problem)
        mean = float(lotsizing.lost_capacity(problem, cycles[0]).mean())

        def plan(find: Callable[..., Result[Plan]], *arguments: Any) -> _Found:
            return _search(find, deadline.limit(1 / 2), effort.seed, problem, *arguments)

        others = [mean / 4, 0.75 * mean, 2 * mean]
        plans = {
            "the mean capacity, with the cheapest cycle": plan(
                lotsizing.with_margin, [mean], cycles[:1]
            ),
            "three other margins, with any cycle": plan(lotsizing.with_margin, others, cycles),
        }
        return _costs(plans)

    def apart_and_joint(self, truth: Problem, believed: Problem) -> dict[str, float]:
        apart = lotsizing.maintenance_first_calendar(believed)
        try:
            joint = lotsizing.solve(believed).plan.calendar
        except InfeasibleError:  # So gloomy an estimate leaves the joint planner no choice.
            joint = apart
        return {"apart": _with_best_lots(truth, apart), "joint": _with_best_lots(truth, joint)}

    def true_cost(self, truth: Problem, result: Result[Plan]) -> float:
        return _with_best_lots(truth, result.plan.calendar)


@lru_cache
def _with_best_lots(problem: Problem, calendar: tuple[int, ...]) -> float:
    return lotsizing.evaluate(problem, calendar).objective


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
        plans.append(_search(lotsizing.evaluate, limit, seed, problem, calendar))
    return plans


def _lots_first(problem: Problem, allowance: _Found, deadline: Deadline, seed: int) -> list[_Found]:
    """Return the cheapest calendar around the lots for the full capacity, and the allowance's."""

    def around(plan: Plan) -> Result[Plan]:
        load = np.sum([lots.load for lots in plan.lots], axis=0)
        production = {lots.item: lots.production for lots in plan.lots}
        return lotsizing.evaluate(problem, lotsizing.cheapest_calendar(problem, load), production)

    full = replace(problem, maintenance=None)
    unhindered = _search(lotsizing.solve, deadline.limit(), seed, full)
    return [unless_infeasible(around, first.plan) for first in (unhindered, allowance) if first]


def _search(find: Callable[..., Result[Plan]], limit: float, seed: int, *arguments: Any) -> _Found:
    """Return what a search finds, or None if there is no plan or it finds none in time.

    Without a limit it must finish, since a study may not record what Ctrl-C has cut short.
    """
    try:
        found = find(*arguments, time_limit=limit, seed=seed)
    except InfeasibleError:
        return None
    except NoPlanError:
        if math.isinf(limit):
            raise
        return None
    require(math.isfinite(limit) or found.status != "feasible", "It is not proved best.")
    return found


def _cheapest(*plans: _Found) -> _Found:
    return min(filter(None, plans), key=attrgetter("objective"), default=None)


def _costs(plans: dict[str, _Found]) -> Costs:
    return {name: plan.objective if plan else None for name, plan in plans.items()}
