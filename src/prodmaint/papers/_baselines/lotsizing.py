"""Lot sizing: the cycle that is cheapest to maintain, against any calendar with its lots."""

from functools import cache

from prodmaint import InfeasibleError, Result, lotsizing
from prodmaint.lotsizing import Plan, Problem
from prodmaint.papers._baselines import Baselines, Effort, proved
from prodmaint.papers._beliefs import Belief, Contest, believed


class LotSizing(Baselines[Problem, Plan]):
    def best(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return proved(lotsizing.solve(problem))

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
