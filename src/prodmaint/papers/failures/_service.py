"""A question for lot sizing: what does a service level cost?"""

from dataclasses import replace

from prodmaint import lotsizing
from prodmaint.papers._baselines import BEFORE_JUDGING, unless_infeasible
from prodmaint.papers._factors import Random
from prodmaint.papers._studied import Studied
from prodmaint.papers.failures._questions import JUDGED, Question, Values, judging_seed

_SERVICE_LEVELS = (0.8, 0.9, 0.95, 0.99)


def service(paper: Studied, problem: lotsizing.Problem, random: Random) -> Values:
    """Plan jointly and apart, for the mean capacity and at each service level."""
    values: Values = {}
    seed = judging_seed(random)
    for level in (None, *_SERVICE_LEVELS):
        promised = replace(problem, service=level)
        plans = {
            "joint": unless_infeasible(paper.baselines.best, promised, BEFORE_JUDGING),
            "apart": unless_infeasible(lotsizing.simple_policy, promised),
        }
        for name, result in plans.items():
            if result is None:
                continue
            runs = paper.baselines.simulated(problem, result, JUDGED, seed)
            key = f"{name}_{level or 'mean'}"
            values[f"{key}_cost"] = result.objective
            values |= {f"{key}_{harm}": runs.chance(harm) for harm in ("overload", "shortage")}
            values[f"{key}_late_work"] = float(runs.outcomes["late_work"].mean())
    return values


SERVICE = Question(stream=1, measure=service, model=lotsizing)
