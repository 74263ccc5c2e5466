"""What a question is, and the two that can be asked of any model."""

import itertools
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from prodmaint.lifetimes import Fit, Lifetime
from prodmaint.papers._baselines import BEFORE_JUDGING, SEARCH_SEED, unless_infeasible
from prodmaint.papers._beliefs import Belief, believed, fitted
from prodmaint.papers._factors import Random
from prodmaint.papers._studied import Studied

Values = dict[str, float | None]

FAILURES_ON_RECORD = 10
# Plans are judged on this many runs.
JUDGED = 20_000


class Question(NamedTuple):
    stream: int
    """Part of its instances' seeds, which never changes."""
    measure: Callable[[Studied, Any, Random], Values]
    """Return a line of its table, for a paper and one instance."""
    model: object = None
    """The one model of which it can be asked, if not of any."""
    levels: Mapping[str, tuple[float, ...]] = {}
    """For the factors that it cannot take at all of a paper's levels."""


def spread(paper: Studied, problem: Any, random: Random) -> Values:
    """Simulate the simple policy, the paper's method and the best plan, on the same failures."""
    baselines = paper.baselines
    published = unless_infeasible(paper.subject.published, problem, BEFORE_JUDGING)
    best = unless_infeasible(baselines.best_known, problem, BEFORE_JUDGING, published)
    if best is None:
        return {}
    simple = unless_infeasible(baselines.model.simple_policy, problem)
    plans = {"simple": simple, "paper": published, "best": best}
    seed = judging_seed(random)
    runs = {
        name: baselines.simulated_costs(problem, plan, JUDGED, seed)
        for name, plan in plans.items()
        if plan is not None
    }
    values: Values = {}
    for name, each in runs.items():
        values[f"{name}_mean"] = each.mean
        values |= {f"{name}_p{n:02}": each.quantile(n / 100) for n in (5, 50, 95)}
    for first, second in itertools.combinations(runs, 2):
        for measure, quantile in ("mean", None), ("p95", 0.95):
            change = runs[first].minus(runs[second], quantile)
            values[f"{first}_{second}_{measure}_margin"] = change.high - change.estimate
    values |= {"failures": float(runs["best"].failures.mean()), "std_error": runs["best"].std_error}
    if (exact := baselines.exact_mean(problem, best)) is not None:
        values["exact"] = exact
    return values


def averaging(paper: Studied, truth: Any, random: Random) -> Values:
    """Fit each lifetime to a few failures, plan on each reading of the fits, and pay the truth."""

    @cache
    def fit(life: Lifetime) -> Fit:
        return fitted(life, FAILURES_ON_RECORD, random)

    def corrected(life: Lifetime) -> Lifetime:
        estimate, uncertainty = fit(life).lifetime, fit(life).uncertainty
        return uncertainty.at(estimate, np.zeros(1), np.zeros(1))[0] if uncertainty else estimate

    def averaged(life: Lifetime) -> Lifetime:
        estimate, uncertainty = fit(life).lifetime, fit(life).uncertainty
        return uncertainty.average(estimate) if uncertainty else estimate

    beliefs: dict[str, Belief] = {
        "known": lambda life: life,
        "estimate": lambda life: fit(life).lifetime,
        "corrected": corrected,
        "averaged": averaged,
    }
    return {
        name: unless_infeasible(paper.baselines.cost_of_belief, truth, believed(truth, belief))
        for name, belief in beliefs.items()
    }


def judging_seed(random: Random) -> int:
    """Each instance has failures of its own, so that their errors are independent."""
    return int(random.integers(SEARCH_SEED + 1, 2**32))


SPREAD = Question(stream=0, measure=spread)
AVERAGING = Question(stream=3, measure=averaging)
