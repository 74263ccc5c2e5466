"""Our experiment across the five models: planning jointly against planning apart.

It is run with the true lifetimes, or with lifetimes estimated from a few failures. Either way each
plan is priced with the true ones.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from prodmaint import (
    InfeasibleError,
    _checks,
    flowshop,
    lifetimes,
    lotsizing,
    opportunistic,
    singlemachine,
    timewindow,
)
from prodmaint.lifetimes import Gamma, Lifetime
from prodmaint.papers import aghezzaf2007, chen2015, hoyningen2015, zhou2012, zhou2015

__all__ = ["costs"]

Belief = Callable[[Any], Lifetime]
_RUNS = 2_000


class _Contest(NamedTuple):
    choose: Callable[[Belief], tuple[Any, Any]]
    """Return the decision made apart and the joint one, given what each lifetime is taken to be."""
    price: Callable[[Any], float]


def costs(paper: str, failures: int | None = None, seed: int = 0) -> dict[str, float]:
    """Return the true costs of the plans made ``apart`` and ``joint``, on a paper's model.

    With ``failures``, the planner fits each lifetime to that many random failure times.
    """
    contest = _contest(_checks.one_of("paper", paper, _CONTESTS))
    random = np.random.default_rng(seed)

    def belief(truth: Lifetime) -> Lifetime:
        if failures is None:
            return truth
        if isinstance(truth, Gamma):
            sample = random.gamma(truth.shape, truth.scale, failures)
            return lifetimes.fit(sample, lifetime="gamma").lifetime
        return lifetimes.fit(truth.scale * random.weibull(truth.shape, failures)).lifetime

    apart, joint = map(contest.price, contest.choose(belief))
    return {"apart": apart, "joint": joint}


def _believed(parts: Any, belief: Belief) -> Any:
    return tuple(replace(part, lifetime=belief(part.lifetime)) for part in parts)


def _lot_sizing() -> _Contest:
    truth = aghezzaf2007.seasonal_example(0.5, capacity=10)

    def choose(belief: Belief) -> tuple[Any, Any]:
        problem = replace(truth, maintenance=_believed([truth.maintenance], belief)[0])
        apart = lotsizing.maintenance_first_calendar(problem)
        try:
            return apart, lotsizing.solve(problem).plan.calendar
        except InfeasibleError:  # So gloomy an estimate leaves the joint planner nothing to choose.
            return apart, apart

    return _Contest(choose, cache(lambda calendar: lotsizing.evaluate(truth, calendar).objective))


def _opportunistic() -> _Contest:
    truth = replace(zhou2012.example(), tail="guarded")

    def choose(belief: Belief) -> tuple[Any, Any]:
        plant = replace(truth.plant, components=_believed(truth.plant.components, belief))
        problem = replace(truth, plant=plant)
        return opportunistic.solve(problem, method="advance"), opportunistic.solve(problem)

    return _Contest(choose, lambda r: opportunistic.evaluate(truth, r.plan.schedule).objective)


def _flow_shop() -> _Contest:
    truth = chen2015.example()
    unmaintained = [flowshop.Machine(machine.name) for machine in truth.machines]
    apart = flowshop.solve(replace(truth, machines=unmaintained)).plan.sequence

    def choose(belief: Belief) -> tuple[Any, Any]:
        problem = replace(truth, machines=_believed(truth.machines, belief))
        return apart, flowshop.solve(problem).plan.sequence

    def price(sequence: tuple[str, ...]) -> float:
        result = flowshop.evaluate(truth, sequence)
        return result.breakdown["margin"] - result.objective

    return _Contest(choose, price)


def _single_machine() -> _Contest:
    truth = hoyningen2015.instances(8, 2)[-1]

    def choose(belief: Belief) -> tuple[Any, Any]:
        (problem,) = _believed([truth], belief)
        alone = singlemachine.decomposition_interval(problem, 1)
        return ("given", alone), ("ffd", singlemachine.solve(problem, rule="ffd").plan.interval)

    return _Contest(choose, lambda c: singlemachine.evaluate(truth, c[1], rule=c[0]).objective)


def _time_window() -> _Contest:
    truth = zhou2015.example()

    def choose(belief: Belief) -> tuple[Any, Any]:
        problem = replace(truth, components=_believed(truth.components, belief))
        # Another seed than the pricing's, so that the search cannot fit the pricing's luck.
        joint = timewindow.solve(problem, runs=_RUNS, seed=1).plan.policy
        return timewindow.Policy(0, intervals=joint.intervals), joint

    return _Contest(choose, lambda policy: timewindow.evaluate(truth, policy, runs=_RUNS).objective)


_CONTESTS = {
    "aghezzaf2007": _lot_sizing,
    "zhou2012": _opportunistic,
    "chen2015": _flow_shop,
    "hoyningen2015": _single_machine,
    "zhou2015": _time_window,
}


@cache
def _contest(paper: str) -> _Contest:
    return _CONTESTS[paper]()
