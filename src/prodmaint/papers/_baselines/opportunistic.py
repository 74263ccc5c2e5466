"""Opportunistic PM: each component's own interval, moved to a break, against the optimum."""

from prodmaint import Result, opportunistic
from prodmaint.opportunistic import Plan, Problem
from prodmaint.papers._baselines import Baselines, Costs, Effort, proved
from prodmaint.papers._factors import Random


class Opportunistic(Baselines[Problem, Plan]):
    def best(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return proved(opportunistic.solve(problem))

    def costs(self, problem: Problem, published: float | None, random: Random) -> Costs:
        """Add the ``rival``, which is the better of the two simple rules."""
        advance = opportunistic.solve(problem, method="advance").objective
        postpone = opportunistic.solve(problem, method="postpone").objective
        return super().costs(problem, published, random) | {"rival": min(advance, postpone)}

    def true_cost(self, truth: Problem, result: Result[Plan]) -> float:
        return opportunistic.evaluate(truth, result.plan.schedule).objective
