"""The flow shop: the best sequence for machines that never stop, against that around the stops."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from statistics import fmean
from typing import ClassVar

from prodmaint import Result, flowshop
from prodmaint.flowshop import Plan, Problem
from prodmaint.papers._baselines import USUAL, Baselines, Costs, Effort, proved
from prodmaint.papers._beliefs import Contest, believed
from prodmaint.papers._factors import Factor, Levels, Random
from prodmaint.simulation import Simulation

_MOST_PROVED, _GREEDY_ROUNDS, _MOST_TIES = 10, 300, 200


class FlowShop(Baselines[Problem, Plan]):
    failure_factors: ClassVar[Mapping[str, Factor]] = {
        "repair_duration": Factor("Duration of a repair (× a PM's)", (0, 1, 2, 4, 8), 0),
        "repair_cost": Factor("Cost of a repair (× a PM's)", (1, 4, 16), 0),
    }

    def cost(self, result: Result[Plan]) -> float:
        """Return what tardiness and maintenance take from the margin, which no sequence changes."""
        return result.breakdown["margin"] - result.objective

    def best(self, problem: Problem, effort: Effort) -> Result[Plan]:
        """Return the optimum of a small shop, and otherwise what iterated greedy finds."""
        if len(problem.jobs) <= _MOST_PROVED:
            return proved(flowshop.solve(problem, method="exact"))
        return flowshop.solve(problem, method="greedy", iterations=_GREEDY_ROUNDS, seed=effort.seed)

    def best_known(
        self, problem: Problem, effort: Effort, published: Result[Plan] | None
    ) -> Result[Plan]:
        ours = self.best(problem, effort)
        if published is not None and published.objective > ours.objective:
            return published
        return ours

    def costs(self, problem: Problem, published: float | None, random: Random) -> Costs:
        if len(problem.jobs) <= _MOST_PROVED:
            costs = self.contest(problem).costs(None, random)
            return {"published": published, "best": costs["joint"], **costs}
        apart, joint = (
            self.cost(flowshop.evaluate(problem, self.best(shop, USUAL).plan.sequence))
            for shop in (_unstopped(problem), problem)
        )
        best = min(cost for cost in (published, apart, joint) if cost is not None)
        return {"published": published, "best": best, "apart": apart, "joint": joint}

    def contest(self, truth: Problem) -> Contest:
        """A planner cannot tell tied sequences apart, so a decision is all, at their mean."""
        apart = _tied_optima(_unstopped(truth))
        return Contest(
            lambda belief: (apart, _tied_optima(believed(truth, belief))),
            lambda ties: fmean(self.cost(flowshop.evaluate(truth, each)) for each in ties),
        )

    def with_failure_factors(self, problem: Problem, levels: Levels) -> Problem:
        machines = [
            replace(
                machine,
                repair_duration=levels["repair_duration"] * machine.pm_duration,
                repair_cost=levels["repair_cost"] * machine.pm_cost,
            )
            for machine in problem.machines
        ]
        return replace(problem, machines=machines)

    def simulated_costs(
        self, problem: Problem, result: Result[Plan], runs: int, seed: int
    ) -> Simulation:
        return as_costs(self.simulated(problem, result, runs, seed), result)

    def exact_mean(self, problem: Problem, result: Result[Plan]) -> None:
        """The simulation adds the repairs, so it has another mean than the model."""


def as_costs(profits: Simulation, result: Result[Plan]) -> Simulation:
    """Turn each run's profit into what it takes from the margin."""
    costs = result.breakdown["margin"] - profits.objectives
    return replace(profits, objectives=costs, maximise=False)


def _unstopped(problem: Problem) -> Problem:
    return replace(problem, machines=[flowshop.Machine(each.name) for each in problem.machines])


def _tied_optima(problem: Problem) -> list[tuple[str, ...]]:
    return list(islice(flowshop.optimal_sequences(problem), _MOST_TIES))
