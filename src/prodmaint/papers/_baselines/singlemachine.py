"""One machine: an interval from maintenance costs alone, against FFD at its best interval."""

from prodmaint import Result, singlemachine
from prodmaint.papers._baselines import RUNS, SEARCH_SEED, USUAL, Baselines, Costs, Effort
from prodmaint.papers._beliefs import Belief, Contest, believed
from prodmaint.papers._factors import Random
from prodmaint.singlemachine import Plan, Problem

# A rule for the order of the jobs, and a PM interval.
_Decision = tuple[str, float | None]


class SingleMachine(Baselines[Problem, Plan]):
    slow = True

    def unavoidable(self, problem: Problem) -> float:
        """Return what the cost K takes off the whole: the unavoidable PMs, and their delay."""
        return problem.least_pms * (problem.pm_cost + problem.pm_duration * problem.lateness_cost)

    def best(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return singlemachine.solve(problem, **effort.sampling)

    def costs(self, problem: Problem, published: float | None, random: Random) -> Costs:
        return {
            "published": published,
            "best": self.best(problem, USUAL).objective,
            **self.contest(problem).costs(None, random),
            "unavoidable": self.unavoidable(problem),
        }

    def contest(self, truth: Problem) -> Contest:
        def choose(belief: Belief) -> tuple[_Decision, _Decision]:
            problem = believed(truth, belief)
            alone = singlemachine.decomposition_interval(problem, 1)
            joint = singlemachine.solve(problem, method="ffd", runs=RUNS, seed=SEARCH_SEED)
            return ("given", alone), ("ffd", joint.plan.interval)

        def price(decision: _Decision) -> float:
            rule, interval = decision
            return singlemachine.evaluate(truth, interval, method=rule, runs=RUNS).objective

        return Contest(choose, price)
