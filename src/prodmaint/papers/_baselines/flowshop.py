"""The flow shop: the best sequence for machines that never stop, against that around the stops."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from statistics import fmean
from typing import ClassVar

from prodmaint import Result, flowshop
from prodmaint._engine.deadline import Deadline
from prodmaint.flowshop import Plan, Problem
from prodmaint.papers._baselines import RUNS, USUAL, Baselines, Costs, Effort, proved
from prodmaint.papers._factors import Factor, Levels
from prodmaint.simulation import Simulation

_MOST_PROVED, _GREEDY_ROUNDS, _MOST_TIES = 10, 300, 200


class FlowShop(Baselines[Problem, Plan]):
    failure_factors: ClassVar[Mapping[str, Factor]] = {
        "repair_duration": Factor("Duration of a repair (× a PM's)", (0, 1, 2, 4, 8), 0),
        "repair_cost": Factor("Cost of a repair (× a PM's)", (1, 4, 16), 0),
    }
    on_the_ladder: ClassVar[bool] = True
    ladder_factors: ClassVar[Mapping[str, Factor]] = {
        "repair_duration": failure_factors["repair_duration"],
        "repair_cost": failure_factors["repair_cost"]._replace(levels=(0, 1, 4, 16)),
    }

    def cost(self, result: Result[Plan]) -> float:
        """Return what tardiness and maintenance take from the margin, which no sequence changes.

        Where the makespan is the objective, that is the cost.
        """
        if result.plan.objective == "makespan":
            return result.objective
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

    def allowance(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return flowshop.allowance(problem, time_limit=effort.time_limit, seed=effort.seed)

    def rungs(self, problem: Problem, effort: Effort) -> Costs:
        """Return the cost of tardiness and maintenance on each rung, or else the makespan.

        - ``blind``: the best order for machines that never stop.
        - ``allowance``: the best order for times that are stretched by a tuned multiple of the
          mean downtime, repairs included; or the most urgent job first, if that is cheaper.
        - ``in_turn``: the best order around the stops, and with the repairs' spread in view.
        - ``joint``: each machine's threshold too. None where repairs are free.

        The first two are means over the orders that tie for their planner. Where repairs count,
        so does the wear that is left at the end. If they take no time, no rung is above the one
        before it. If they do, that holds on the runs that chose the plans, and so up to noise on
        the fresh ones that judge them.
        """
        deadline = Deadline(effort.time_limit)
        planners = _planners(problem, effort, deadline.part(0.1))
        blind = planners.blind(deadline.part(0.1))
        allowance = planners.allowance(blind, deadline.part(0.25))
        in_turn = planners.in_turn(allowance, deadline.part(0.5))
        plans = {"blind": blind, "allowance": allowance, "in_turn": in_turn}
        if planners.given.repairs_count:
            plans["joint"] = planners.joint(in_turn, deadline)
        costs: Costs = {rung: planners.true_cost(plan) for rung, plan in plans.items()}
        costs.setdefault("joint", None)
        return costs

    def rivals(self, problem: Problem, effort: Effort) -> Costs:
        """Return the costs of simple rules. The last changes the thresholds, as ``joint`` does."""
        deadline = Deadline(effort.time_limit)
        planners = _planners(problem, effort, deadline.part(0.1))
        plans = planners.rivals(deadline)
        costs: Costs = {name: planners.true_cost(plan) for name, plan in plans.items()}
        apart = None
        if planners.given.repairs_count:
            apart = planners.true_cost(planners.apart(deadline))
        return costs | {"each machine's own best threshold, and stretched times": apart}

    def with_ladder_factors(self, problem: Problem, levels: Levels) -> Problem:
        return self.with_failure_factors(problem, levels)

    def costs(self, problem: Problem, published: float | None) -> Costs:
        if len(problem.jobs) <= _MOST_PROVED:
            costs = self.apart_and_joint(problem, problem)
            return {"published": published, "best": costs["joint"], **costs}
        apart, joint = (
            self.cost(flowshop.evaluate(problem, self.best(shop, USUAL).plan.sequence))
            for shop in (_unstopped(problem), problem)
        )
        best = min(cost for cost in (published, apart, joint) if cost is not None)
        return {"published": published, "best": best, "apart": apart, "joint": joint}

    def apart_and_joint(self, truth: Problem, believed: Problem) -> dict[str, float]:
        """A planner cannot tell tied sequences apart, so a decision is all, at their mean."""
        costs = {}
        for plan, shop in ("apart", _unstopped(truth)), ("joint", believed):
            ties = islice(flowshop.optimal_sequences(shop), _MOST_TIES)
            costs[plan] = fmean(self.cost(flowshop.evaluate(truth, sequence)) for sequence in ties)
        return costs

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


def _planners(problem: Problem, effort: Effort, deadline: Deadline) -> flowshop.Planners:
    judging = effort.sampling.get("runs", RUNS), effort.sampling.get("seed", 0)
    return flowshop.Planners(problem, effort.seed, judging, deadline)


def _unstopped(problem: Problem) -> Problem:
    return replace(problem, machines=[flowshop.Machine(each.name) for each in problem.machines])
