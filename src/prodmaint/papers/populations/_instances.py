"""One seeded instance of each population, with the published method's cost and the optimum."""

from collections.abc import Callable
from dataclasses import replace
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from prodmaint import (
    InfeasibleError,
    Result,
    flowshop,
    lotsizing,
    opportunistic,
    singlemachine,
    timewindow,
)
from prodmaint._engine.proof import require
from prodmaint.lifetimes import Gamma, Weibull
from prodmaint.papers import _contests, aghezzaf2007, chen2015, hoyningen2015, zhou2012, zhou2015
from prodmaint.papers._contests import RUNS, Contest, line_cost
from prodmaint.papers.aghezzaf2007 import maintenance_of
from prodmaint.papers.hoyningen2015 import PUBLISHED_ORDER, SCENARIOS, SETTINGS

Random = np.random.Generator

ORDER_8_INSTANCES = len(SCENARIOS) * len(SETTINGS)
_ICSA_RUNS = 10
_GRIDS = 120, 240


class Instance(NamedTuple):
    contest: Contest
    costs: dict[str, float]
    """Of the ``published`` method and of the ``best`` plan, and for some models more."""


def _proved(result: Result[object]) -> float:
    require(result.status == "optimal", "It is not proved best.")
    return result.objective


def _varied(random: Random, value: float) -> float:
    return float(value * 1.5 ** random.uniform(-1, 1))


def _lot_sizing(random: Random, _: int) -> Instance:
    """Draw until any calendar has a plan, or a wrong estimate could have no cost at all."""
    while True:
        swing, peak, capacity = random.uniform((0, 1, 8), (1, 9, 15))
        problem = aghezzaf2007.seasonal_example(swing, peak, capacity=capacity)
        care = maintenance_of(problem)
        fields = ("pm_cost", "repair_cost", "pm_capacity", "repair_capacity")
        changes: Any = {name: _varied(random, getattr(care, name)) for name in fields}
        lifetime = Gamma(_varied(random, care.lifetime.shape), _varied(random, care.lifetime.scale))
        problem = replace(problem, maintenance=replace(care, lifetime=lifetime, **changes))
        ends = [1], range(1, problem.periods + 1)
        least = np.minimum(*(lotsizing.capacities(problem, calendar) for calendar in ends))
        try:
            lotsizing.solve(lotsizing.Problem(problem.items, least.tolist()))
        except InfeasibleError:
            continue
        published, best = lotsizing.solve(problem, method="cyclic"), lotsizing.solve(problem)
        costs = {"published": _proved(published), "best": _proved(best)}
        return Instance(_contests.lot_sizing(problem), costs)


def _between_jobs(random: Random, _: int) -> Instance:
    problem = replace(zhou2012.random_example(int(random.integers(2**32))), tail="guarded")
    published = opportunistic.solve(problem, method="paper").objective
    costs = {"published": published, "best": _proved(opportunistic.solve(problem))}
    return Instance(_contests.between_jobs(problem), costs)


def _flow_shop(random: Random, _: int) -> Instance:
    problem = chen2015.random_shop(10, 5, int(random.integers(2**32)))
    _proved(best := flowshop.solve(problem, method="exact"))
    runs = (flowshop.solve(problem, method="icsa", seed=seed) for seed in range(_ICSA_RUNS))
    costs = {"published": fmean(map(line_cost, runs)), "best": line_cost(best)}
    return Instance(_contests.flow_shop(problem), costs)


def _advice(problem: singlemachine.Problem) -> float:
    interval = round(singlemachine.decomposition_interval(problem))
    return singlemachine.evaluate(problem, interval, method="ffd", runs=RUNS).objective


def _order_8(_: Random, number: int) -> Instance:
    scenario, setting = divmod(number, len(SETTINGS))
    problem = hoyningen2015.instances(PUBLISHED_ORDER, SCENARIOS[scenario])[setting]
    costs = {
        "published": _advice(problem),
        "best": _proved(singlemachine.solve(problem)),
        "sequence": singlemachine.solve(problem, method="sequence").objective,
    }
    return Instance(_contests.single_machine(problem), costs)


def _drawn_order(random: Random, _: int) -> Instance:
    order, scenario, draw = random.integers(
        1, (PUBLISHED_ORDER, len(SCENARIOS) + 1, 2**32)
    ).tolist()
    problem = hoyningen2015.instances(order, scenario, draw=draw)[random.integers(len(SETTINGS))]
    costs = {
        "published": _advice(problem),
        "best": singlemachine.solve(problem, runs=RUNS).objective,
    }
    return Instance(_contests.single_machine(problem), costs)


def _time_window(random: Random, _: int) -> Instance:
    tool, parts = zhou2015.example(), []
    for part in tool.components:
        fields = ("repair_duration", "pm_duration", "disassembly_duration")
        changes: Any = {name: _varied(random, getattr(part, name)) for name in fields}
        lifetime = Weibull(part.lifetime.shape, _varied(random, part.lifetime.scale))
        parts.append(replace(part, lifetime=lifetime, **changes))
    problem = replace(
        tool, components=tuple(parts), downtime_cost=_varied(random, tool.downtime_cost)
    )
    # The optimum is within reach only for a part of the machine: one that lies behind another.
    pairs = [(a, b) for a in parts for b in parts if a.name in b.after]
    outer, inner = pairs[random.integers(len(pairs))]
    two = replace(outer, after=()), replace(inner, after=(outer.name,))
    pair = replace(problem, components=two)
    coarse, fine = (timewindow.grid_optimum(pair, steps).cost for steps in _GRIDS)
    costs = {"published": timewindow.solve(pair).objective, "best": 2 * fine - coarse}
    return Instance(_contests.time_window(problem), costs)


class Population(NamedTuple):
    label: str
    draw: Callable[[Random, int], Instance]


# A population's place here is part of its seed, so a new one goes last.
POPULATIONS = {
    "aghezzaf2007": Population("Aghezzaf 2007", _lot_sizing),
    "zhou2012": Population("Zhou 2012", _between_jobs),
    "chen2015": Population("Chen 2015", _flow_shop),
    "hoyningen2015.order8": Population("Hoyningen, Order 8", _order_8),
    "hoyningen2015.drawn": Population("Hoyningen, Orders 1-7", _drawn_order),
    "zhou2015": Population("Zhou 2015", _time_window),
}
