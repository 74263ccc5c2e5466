"""The paper in our studies."""

from dataclasses import replace
from typing import Any

import numpy as np

from prodmaint import Result, lotsizing
from prodmaint.lifetimes import Gamma
from prodmaint.lotsizing import Plan, Problem
from prodmaint.papers._baselines import USUAL, Costs, proved, unless_infeasible
from prodmaint.papers._baselines.lotsizing import LotSizing
from prodmaint.papers._factors import multiple, varied
from prodmaint.papers._subject import Design, Effort, Factor, Levels, Population, Random, Subject
from prodmaint.papers.aghezzaf2007._example import maintenance_of, seasonal_example


def _best_cycle(problem: Problem, effort: Effort) -> Result[Plan]:
    result = lotsizing.solve(problem, method="cyclic", time_limit=effort.time_limit)
    return proved(result) if effort.time_limit is None else result


def _against_allowance(truth: Problem, believed: Problem) -> Costs:
    """As the joint planner does, this one keeps the calendar and adapts the lots to the truth."""
    result = unless_infeasible(LotSizing(lotsizing).allowance, believed, USUAL)
    if believed is not truth:
        calendar = lotsizing.maintenance_first_calendar(believed)
        if result is not None:
            calendar = result.plan.calendar
        lost = lotsizing.lost_capacity(truth, lotsizing.maintenance_first_calendar(truth))
        margins = [lost.mean(), 0, lost.max(), lost.mean() / 2, 1.5 * lost.mean()]
        result = unless_infeasible(lotsizing.with_margin, truth, margins, [calendar])
    return {"allowance": None if result is None else result.objective}


def _varied_plant(random: Random, problem: Problem) -> Problem:
    care = maintenance_of(problem)
    fields = ("pm_cost", "repair_cost", "pm_capacity", "repair_capacity")
    changes: Any = {name: varied(random, getattr(care, name)) for name in fields}
    lifetime = Gamma(varied(random, care.lifetime.shape), varied(random, care.lifetime.scale))
    return replace(problem, maintenance=replace(care, lifetime=lifetime, **changes))


def _plant_at(random: Random, at: Levels) -> Problem:
    inputs = {name: at[name] for name in at.keys() - {"swing", "setup_cost"}}
    # The mean life stays the example's, whatever the shape.
    problem = seasonal_example(at["swing"], random.uniform(1, 9), **inputs, rate=at["shape"] / 2)
    items = [replace(item, setup_cost=at["setup_cost"] * item.setup_cost) for item in problem.items]
    return _varied_plant(random, replace(problem, items=items))


def _roomy_plant(random: Random, number: int) -> Problem:
    """Draw until any calendar has a plan, or a wrong estimate could have no cost at all."""
    while True:
        swing, peak, capacity = random.uniform((0, 1, 8), (1, 9, 15))
        problem = _varied_plant(random, seasonal_example(swing, peak, capacity=capacity))
        ends = [1], range(1, problem.periods + 1)
        least = np.minimum(*(lotsizing.capacities(problem, calendar) for calendar in ends))
        if unless_infeasible(lotsizing.solve, Problem(problem.items, least.tolist())) is not None:
            return problem


_FACTORS = {
    "capacity": Factor("Capacity per period", (7, 8, 9, 10, 12, 15), 15),
    "swing": Factor("Seasonal swing of demand", (0, 0.25, 0.5, 0.75, 1), 0),
    "repair_capacity": Factor("Capacity that a repair takes", (1, 2.5, 5, 7.5, 10), 5),
    "pm_capacity": Factor("Capacity that a PM takes", (0, 1, 2, 4), 1),
    "pm_cost": Factor("Cost of a PM", (7, 14, 28, 56, 112), 28),
    "repair_cost": Factor("Cost of a repair", (9, 18, 35, 70, 140), 35),
    "setup_cost": multiple("Set-up cost"),
    "shape": Factor("Shape of the lifetime", (1.5, 2, 3, 5), 2),
}
_MAP_LEVELS = {
    "allowance_saving": {
        "capacity": (7, 8, 10, 15),
        "repair_capacity": (2.5, 5, 7.5, 10),
        "swing": (0, 0.5, 1),
        "setup_cost": (0.25, 1, 4),
    }
}

SUBJECT = Subject[Problem, Plan](
    model=lotsizing,
    published=_best_cycle,
    stream=0,
    against_allowance=_against_allowance,
    label="Aghezzaf 2007",
    baselines=LotSizing,
    design=Design(_FACTORS, _plant_at, map_levels=_MAP_LEVELS),
    populations=[
        Population(
            "aghezzaf2007", "Aghezzaf 2007", stream=0, draw=_roomy_plant, share_with_allowance=0.3
        )
    ],
    # The model is quick, and many of its plants have no plan.
    questions={"spread": 4, "service": 6, "averaging": 6, "priced": 6},
    example=lambda: seasonal_example(0.5, capacity=10),
)
