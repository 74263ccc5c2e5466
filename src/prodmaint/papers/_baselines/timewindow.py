"""The time window: each component at its own interval, against the best window."""

from dataclasses import replace

from prodmaint import Result, timewindow
from prodmaint.papers._baselines import BEFORE_JUDGING, RUNS, USUAL, Baselines, Costs, Effort
from prodmaint.papers._beliefs import Belief, Contest, believed
from prodmaint.papers._factors import Random
from prodmaint.timewindow import Plan, Policy, Problem

_MOST_CYCLES = 40


class TimeWindow(Baselines[Problem, Plan]):
    slow = True

    def best(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return timewindow.solve(problem, method="joint", **effort.sampling)

    def allowance(self, problem: Problem, effort: Effort) -> Result[Plan]:
        """Return the best fixed calendar that groups PMs, at its exact cost."""
        return timewindow.allowance(problem, time_limit=effort.time_limit)

    def rivals(self, problem: Problem, effort: Effort) -> Costs:
        everything = [list(range(len(problem.components)))]
        own_intervals = timewindow.solve(problem, method="planned-only")
        return {
            "own intervals, with the best window at planned stops": own_intervals.objective,
            "one interval for all": _at_common_intervals(problem, everything),
            "one interval for each assembly": _at_common_intervals(
                problem, timewindow.assemblies(problem)
            ),
        }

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


def _at_common_intervals(problem: Problem, groups: list[list[int]]) -> float:
    """Return the cost if each group, which shares no disassembly, has its best common interval."""
    total = 0.0
    for group in groups:
        part = replace(problem, components=tuple(problem.components[j] for j in group))
        intervals = [problem.horizon / cycles for cycles in range(1, _MOST_CYCLES + 1)]
        policies = (Policy(age / 2, 0, (age,) * len(group)) for age in intervals)
        total += min(timewindow.evaluate(part, policy).objective for policy in policies)
    return total
