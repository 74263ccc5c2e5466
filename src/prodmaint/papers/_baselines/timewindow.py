"""The time window: each component at its own interval, against the best window."""

from prodmaint import Result, timewindow
from prodmaint.papers._baselines import BEFORE_JUDGING, RUNS, USUAL, Baselines, Costs, Effort
from prodmaint.papers._beliefs import Belief, Contest, believed
from prodmaint.papers._factors import Random
from prodmaint.timewindow import Plan, Policy, Problem


class TimeWindow(Baselines[Problem, Plan]):
    slow = True

    def best(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return timewindow.solve(problem, method="joint", **effort.sampling)

    def costs(self, problem: Problem, published: float | None, random: Random) -> Costs:
        return {
            "published": published,
            "best": self.best(problem, USUAL).objective,
            **self.contest(problem).costs(None, random),
        }

    def contest(self, truth: Problem) -> Contest:
        def choose(belief: Belief) -> tuple[Policy, Policy]:
            joint = timewindow.solve(believed(truth, belief), **BEFORE_JUDGING.sampling).plan.policy
            return Policy(0, intervals=joint.intervals), joint

        def price(policy: Policy) -> float:
            return timewindow.evaluate(truth, policy, runs=RUNS).objective

        return Contest(choose, price)

    def cost_of_belief(self, truth: Problem, belief: Belief) -> float:
        # The cost is linear in the hazard only if failures move no PM.
        policy = timewindow.solve(believed(truth, belief), method="planned-only").plan.policy
        return timewindow.evaluate(truth, policy).objective
