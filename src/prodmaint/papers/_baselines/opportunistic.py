"""Opportunistic PM: each component's own interval, moved to a break, against the optimum."""

from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

import numpy as np

from prodmaint import Result, opportunistic
from prodmaint._engine.deadline import Deadline
from prodmaint.lifetimes import Weibull
from prodmaint.opportunistic import Plan, Problem
from prodmaint.papers._baselines import Baselines, Costs, Effort, proved
from prodmaint.papers._factors import Factor, Levels


class Opportunistic(Baselines[Problem, Plan]):
    on_the_ladder: ClassVar[bool] = True
    ladder_factors: ClassVar[Mapping[str, Factor]] = {
        "lifetimes": Factor("Longest lifetime (× the shortest)", (1, 1.4, 3, 10, 30), 1.4),
        "jobs": Factor("Jobs", (8, 17, 34, 68, 136), 17),
    }

    def best(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return proved(opportunistic.solve(problem))

    def allowance(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return opportunistic.allowance(problem, time_limit=effort.time_limit)

    def rungs(self, problem: Problem, effort: Effort) -> Costs:
        """Return the four costs, under the guarded tail. No rung is above the one before it.

        - ``blind``: each part's own interval, with all its PMs moved to the break before, the one
          after, or the nearest, whichever is cheapest.
        - ``allowance``: the best of those and of the other tuned rules of ``rivals``, but for
          powers of two. Under both rungs, the last break renews the parts for which that pays.
        - ``in_turn``: the best PMs for the given order, proved unless that would take long.
        - ``joint``: the best order and PMs that our search finds.
        """
        deadline, problem = Deadline(effort.time_limit), replace(problem, tail="guarded")
        tuner = opportunistic.Tuner(problem)
        blind = tuner.best(tuner.own_intervals())
        tuned = tuner.best(tuner.rules(), deadline.part(0.2))
        allowance = min(tuned, blind, key=self.cost)
        in_turn = opportunistic.best_pms(problem, allowance, deadline.part(0.5))
        _, joint = opportunistic.best_order(problem, in_turn, effort.seed, deadline)
        plans = {"blind": blind, "allowance": allowance, "in_turn": in_turn, "joint": joint}
        return {rung: self.cost(result) for rung, result in plans.items()}

    def rivals(self, problem: Problem, effort: Effort) -> Costs:
        """Return the cost of each of the allowance's kinds of rule alone, and of two others."""
        deadline, problem = Deadline(effort.time_limit), replace(problem, tail="guarded")
        tuner = opportunistic.Tuner(problem)
        families = tuner.families() | {"powers of two of one interval": tuner.powers_of_two()}
        costs: Costs = {
            name: self.cost(tuner.best(rules, deadline)) for name, rules in families.items()
        }
        simple = self.cost(opportunistic.simple_policy(problem))
        return costs | {"each PM before the job in which it falls due": simple}

    def with_ladder_factors(self, problem: Problem, levels: Levels) -> Problem:
        """Spread the Weibull scales to that ratio, keeping their order and geometric mean."""
        parts = problem.plant.components
        logs = np.log([part.lifetime.scale for part in parts])
        places = (logs - logs.mean()) / (np.ptp(logs) or 1)
        scales = np.exp(logs.mean()) * levels["lifetimes"] ** places
        parts = [
            replace(part, lifetime=Weibull(part.lifetime.shape, scale))
            for part, scale in zip(parts, scales.tolist(), strict=True)
        ]
        return replace(problem, plant=replace(problem.plant, components=parts))

    def costs(self, problem: Problem, published: float | None) -> Costs:
        """Add the ``rival``, which is the better of the two simple rules."""
        advance = opportunistic.solve(problem, method="advance").objective
        postpone = opportunistic.solve(problem, method="postpone").objective
        return super().costs(problem, published) | {"rival": min(advance, postpone)}

    def true_cost(self, truth: Problem, result: Result[Plan]) -> float:
        return opportunistic.evaluate(truth, result.plan.schedule).objective
