"""One seeded instance of each population, with the published method's cost and the optimum."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from prodmaint import (
    InfeasibleError,
    flowshop,
    lotsizing,
    opportunistic,
    singlemachine,
    timewindow,
)
from prodmaint.papers import _contests, aghezzaf2007, chen2015, hoyningen2015, zhou2012, zhou2015
from prodmaint.papers._contests import RUNS, Contest, line_cost
from prodmaint.papers._yardsticks import (
    Random,
    advised,
    icsa_cost,
    proved,
    varied_machine,
    varied_plant,
)
from prodmaint.papers.hoyningen2015 import PUBLISHED_ORDER, SCENARIOS, SETTINGS

ORDER_8_INSTANCES = len(SCENARIOS) * len(SETTINGS)
_ICSA_RUNS = 10
_GRIDS = 120, 240


class Instance(NamedTuple):
    contest: Contest
    costs: dict[str, float]
    """Of the ``published`` method and of the ``best`` plan, and for some models more."""


def _lot_sizing(random: Random, _: int) -> Instance:
    """Draw until any calendar has a plan, or a wrong estimate could have no cost at all."""
    while True:
        swing, peak, capacity = random.uniform((0, 1, 8), (1, 9, 15))
        problem = varied_plant(
            random, aghezzaf2007.seasonal_example(swing, peak, capacity=capacity)
        )
        ends = [1], range(1, problem.periods + 1)
        least = np.minimum(*(lotsizing.capacities(problem, calendar) for calendar in ends))
        try:
            lotsizing.solve(lotsizing.Problem(problem.items, least.tolist()))
        except InfeasibleError:
            continue
        published, best = lotsizing.solve(problem, method="cyclic"), lotsizing.solve(problem)
        costs = {"published": proved(published), "best": proved(best)}
        return Instance(_contests.lot_sizing(problem), costs)


def _between_jobs(random: Random, _: int) -> Instance:
    problem = replace(zhou2012.random_example(int(random.integers(2**32))), tail="guarded")
    published = opportunistic.solve(problem, method="paper").objective
    costs = {"published": published, "best": proved(opportunistic.solve(problem))}
    return Instance(_contests.between_jobs(problem), costs)


def _flow_shop(random: Random, _: int) -> Instance:
    problem = chen2015.random_shop(10, 5, int(random.integers(2**32)))
    proved(best := flowshop.solve(problem, method="exact"))
    costs = {"published": icsa_cost(problem, _ICSA_RUNS), "best": line_cost(best)}
    return Instance(_contests.flow_shop(problem), costs)


def _order_8(_: Random, number: int) -> singlemachine.Problem:
    scenario, setting = divmod(number, len(SETTINGS))
    return hoyningen2015.instances(PUBLISHED_ORDER, SCENARIOS[scenario])[setting]


def _drawn_order(random: Random, _: int) -> singlemachine.Problem:
    limits = PUBLISHED_ORDER, len(SCENARIOS) + 1, 2**32
    order, scenario, draw = random.integers(1, limits).tolist()
    problems: tuple[singlemachine.Problem, ...] = hoyningen2015.instances(
        order, scenario, draw=draw
    )
    return problems[random.integers(len(SETTINGS))]


def _on_order_8(random: Random, number: int) -> Instance:
    problem = _order_8(random, number)
    costs = {
        "published": advised(problem).objective,
        "best": proved(singlemachine.solve(problem)),
        "sequence": singlemachine.solve(problem, method="sequence").objective,
    }
    return Instance(_contests.single_machine(problem), costs)


def _on_a_drawn_order(random: Random, number: int) -> Instance:
    problem = _drawn_order(random, number)
    best = singlemachine.solve(problem, runs=RUNS)
    assert best.bound is not None
    costs = {"published": advised(problem).objective, "best": best.objective, "bound": best.bound}
    return Instance(_contests.single_machine(problem), costs)


def _time_window(random: Random, _: int) -> Instance:
    problem = varied_machine(random, zhou2015.example())
    # The optimum is within reach only for a part of the machine: one that lies behind another.
    pairs = [(a, b) for a in problem.components for b in problem.components if a.name in b.after]
    outer, inner = pairs[random.integers(len(pairs))]
    two = replace(outer, after=()), replace(inner, after=(outer.name,))
    pair = replace(problem, components=two)
    coarse, fine = (timewindow.grid_optimum(pair, steps).cost for steps in _GRIDS)
    best = _richardson_extrapolation(coarse, fine, _GRIDS[1] / _GRIDS[0])
    costs = {"published": timewindow.solve(pair).objective, "best": best}
    return Instance(_contests.time_window(problem), costs)


def _richardson_extrapolation(coarse: float, fine: float, ratio: float) -> float:
    """Return the cost on an endlessly fine grid, from those on two grids.

    The fine one has ``ratio`` times the steps, M_2 / M_1 in Eq. O of notebooks/zhou2015/beyond,
    "The best of all policies".
    """
    return (ratio * fine - coarse) / (ratio - 1)


class Population(NamedTuple):
    label: str
    draw: Callable[[Random, int], Instance]
    order: Callable[[Random, int], singlemachine.Problem] | None = None
    """For the single machine: the same instance, unsolved."""


# A population's place here is part of its seed, so a new one goes last.
POPULATIONS = {
    "aghezzaf2007": Population("Aghezzaf 2007", _lot_sizing),
    "zhou2012": Population("Zhou 2012", _between_jobs),
    "chen2015": Population("Chen 2015", _flow_shop),
    "hoyningen2015.order8": Population("Hoyningen, Order 8", _on_order_8, _order_8),
    "hoyningen2015.drawn": Population("Hoyningen, Orders 1-7", _on_a_drawn_order, _drawn_order),
    "zhou2015": Population("Zhou 2015, our completion", _time_window),
}
