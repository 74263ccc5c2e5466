"""A question for the flow shop: what do repairs that take time do to its optimum?"""

from dataclasses import replace
from functools import cache

from prodmaint import Result, flowshop
from prodmaint.flowshop import Plan, Problem
from prodmaint.papers._baselines import SEARCH_SEED, Baselines, proved
from prodmaint.papers._baselines.flowshop import as_costs
from prodmaint.papers._factors import Random
from prodmaint.papers._studied import Studied
from prodmaint.papers.failures._questions import JUDGED, Question, Values, judging_seed

_SEARCH_RUNS = 500


def repairs(paper: Studied, problem: Problem, random: Random) -> Values:
    """Hold the paper's optimum against another order, another threshold and periodic PM."""
    baselines = paper.baselines
    seed, periodic = judging_seed(random), replace(problem, policy="periodic")
    best, equal = (proved(flowshop.solve(each, method="exact")) for each in (problem, periodic))
    kept = baselines.simulated_costs(problem, best, JUDGED, seed)
    tuned = flowshop.best_threshold(problem, best, runs=JUDGED, seed=seed)
    reordered = _reordered(baselines, problem, best)
    rivals = {
        "reordered": baselines.simulated_costs(problem, reordered, JUDGED, seed),
        "tuned": as_costs(tuned.simulation, best),
        "periodic": baselines.simulated_costs(periodic, equal, JUDGED, seed),
    }
    values: Values = {"planned": baselines.cost(best), "periodic_planned": baselines.cost(equal)}
    values |= {"kept": kept.mean, "threshold": tuned.threshold}
    for name, runs in rivals.items():
        change = runs.minus(kept)
        values |= {name: runs.mean, f"{name}_margin": change.high - change.estimate}
    return values


def _reordered(
    baselines: Baselines[Problem, Plan], problem: Problem, start: Result[Plan]
) -> Result[Plan]:
    """Move one job at a time to its best place, by the simulated profit, until none gains."""

    @cache
    def profit(sequence: tuple[str, ...]) -> float:
        result = replace(start, plan=replace(start.plan, sequence=sequence))
        return baselines.simulated(problem, result, _SEARCH_RUNS, SEARCH_SEED).mean

    best, before = start.plan.sequence, None
    while best != before:
        for job in (before := best):
            rest = [other for other in best if other != job]
            moves = ((*rest[:n], job, *rest[n:]) for n in range(len(best)))
            best = max([best, *moves], key=profit)
    return flowshop.evaluate(problem, best)


# A sequence can be proved best, and searched by simulation, only in a small shop.
REPAIRS = Question(stream=2, measure=repairs, model=flowshop, levels={"jobs": (6, 10)})
