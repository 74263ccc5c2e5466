"""One machine: an interval from maintenance costs alone, against FFD at its best interval."""

from collections.abc import Iterator

import numpy as np

from prodmaint import Result, singlemachine
from prodmaint._engine.deadline import Deadline
from prodmaint.papers._baselines import RUNS, SEARCH_SEED, USUAL, Baselines, Costs, Effort
from prodmaint.singlemachine import Plan, Problem

# On the paper's orders, these leave a standard error of about 0.02 % of the cost.
_LADDER_RUNS = 500


class SingleMachine(Baselines[Problem, Plan]):
    slow = True
    on_the_ladder = True

    def unavoidable(self, problem: Problem) -> float:
        """Return what the cost K takes off the whole: the unavoidable PMs, and their delay."""
        return problem.least_pms * (problem.pm_cost + problem.pm_duration * problem.lateness_cost)

    def best(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return singlemachine.solve(problem, **effort.sampling)

    def allowance(self, problem: Problem, effort: Effort) -> Result[Plan]:
        return singlemachine.allowance(problem, time_limit=effort.time_limit)

    def rungs(self, problem: Problem, effort: Effort) -> Costs:
        """Return the cost K on each rung.

        - ``blind``: the jobs as listed, at the first estimate of the interval. Exact.
        - ``allowance``: the jobs as listed, at their best interval. Exact.
        - ``in_turn``: the best of an order first, with the best PMs for it, and an interval first,
          with FFD.
        - ``joint``: the best policy that ``solve`` finds.

        Each rung's choices contain the plan of the one below, so it never costs more. FFD and the
        policy from the prices are simulated if the durations are many, on runs that tuned nothing.
        """
        deadline = Deadline(effort.time_limit)
        blind = _as_listed(problem, approach=1)
        tuned = singlemachine.allowance(problem, time_limit=deadline.limit(1 / 3))
        allowance = min(blind, tuned.objective)
        turns = _in_turn(problem, tuned.plan.interval, effort.seed, deadline.part(1 / 2))
        in_turn = min([allowance, *turns])
        best = singlemachine.solve(
            problem, runs=_LADDER_RUNS, time_limit=deadline.limit(), seed=effort.seed
        )
        joint = min(in_turn, best.objective)
        return {"blind": blind, "allowance": allowance, "in_turn": in_turn, "joint": joint}

    def rivals(self, problem: Problem, effort: Effort) -> Costs:
        deadline = Deadline(effort.time_limit)

        def tuned(rule: str) -> float:
            limit = deadline.limit(1 / 2)
            return singlemachine.solve(problem, method=rule, time_limit=limit).objective

        return {
            "the second estimate, jobs as they come": _as_listed(problem, approach=2),
            "the third estimate, jobs as they come": _as_listed(problem, approach=3),
            "a tuned interval that no job may pass": tuned("given"),
            "a tuned interval, shortest job first": tuned("spt"),
            "a tuned interval, longest job first": tuned("lpt"),
        }

    def costs(self, problem: Problem, published: float | None) -> Costs:
        return {
            "published": published,
            "best": self.best(problem, USUAL).objective,
            **self.apart_and_joint(problem, problem),
            "unavoidable": self.unavoidable(problem),
        }

    def apart_and_joint(self, truth: Problem, believed: Problem) -> dict[str, float]:
        alone = singlemachine.decomposition_interval(believed, 1)
        tuned = singlemachine.solve(believed, method="ffd", runs=RUNS, seed=SEARCH_SEED)
        apart = singlemachine.evaluate(truth, alone, method="given", runs=RUNS)
        joint = singlemachine.evaluate(truth, tuned.plan.interval, method="ffd", runs=RUNS)
        return {"apart": apart.objective, "joint": joint.objective}


def _as_listed(problem: Problem, approach: int) -> float:
    interval = singlemachine.decomposition_interval(problem, approach)
    return singlemachine.evaluate(problem, interval, method="given").objective


def _in_turn(
    problem: Problem, tuned: float | None, seed: int, deadline: Deadline
) -> Iterator[float]:
    """Yield the costs of plans made in turn, for as long as there is time.

    The orders are the listed one, and the shortest or longest job first. The intervals are the
    third estimate and the allowance's.
    """
    durations = np.array([job.duration for job in problem.jobs])
    for keys in np.zeros_like(durations), durations, -durations:
        if deadline.left:
            yield singlemachine.with_best_pms(problem, keys.argsort(kind="stable"), seed).objective
    for interval in singlemachine.decomposition_interval(problem), tuned:
        if deadline.left:
            packed = singlemachine.evaluate(
                problem, interval, method="ffd", runs=_LADDER_RUNS, seed=seed
            )
            yield packed.objective
