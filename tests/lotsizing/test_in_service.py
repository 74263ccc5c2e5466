"""A machine that has an age, against enumeration."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InfeasibleError, InvalidInputError, lotsizing
from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from prodmaint.lotsizing import Item, Maintenance, Problem
from tests.lotsizing import exact


def drawn(seed, items, periods):
    random = np.random.default_rng(seed)
    life = [Weibull(2.5, 3), Weibull(0.7, 2), Weibull(1, 4), Gamma(3, 1), Lognormal(0.8, 2)]
    care = Maintenance(
        life[seed % 5],
        pm_cost=random.integers(1, 40, periods).tolist(),
        repair_cost=int(random.integers(5, 40)),
        pm_capacity=int(random.integers(0, 4)),
        repair_capacity=int(random.integers(0, 3)),
        age=float(random.choice([0, 0.5, 1, 2.25, 7])),
    )
    made = [
        Item(str(i), random.integers(0, 8, periods).tolist(), setup_cost=20, holding_cost=2)
        for i in range(items)
    ]
    return Problem(made, 7 * items + 3, care)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_the_optimum_is_that_of_every_calendar_and_setup(seed):
    problem = drawn(seed, 1, 4)
    try:
        found = lotsizing.solve(problem).objective
    except InfeasibleError:
        found = math.inf
    assert found == pytest.approx(exact.optimum(problem))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_the_heuristics_bound_holds_too(seed):
    problem = replace(drawn(seed, 16, 4), capacity=130)
    calendars = [c for n in range(5) for c in itertools.combinations(range(1, 5), n)]
    costs = {c: lotsizing.evaluate(problem, c).objective for c in calendars}
    free, cyclic = (lotsizing.solve(problem, calendar=kind) for kind in ("free", "cyclic"))
    assert (free.status, free.objective) == ("optimal", pytest.approx(min(costs.values())))
    cycles = [lotsizing.cyclic_calendar(problem, k) for k in range(1, 20)]
    cycles += [tuple(range(1, 5, k)) for k in range(1, 5)]
    assert cyclic.objective == pytest.approx(min(costs[c] for c in cycles))


def test_nothing_that_does_not_wear_is_maintained_once_it_has_an_age():
    care = Maintenance(Weibull(1, 4), pm_cost=50, repair_cost=8)
    problem = Problem([Item("a", [1, 1], setup_cost=0, holding_cost=1)], 9, care)
    assert lotsizing.solve(problem).objective == 54
    with pytest.raises(InvalidInputError, match="unless the machine has an age"):
        lotsizing.evaluate(problem, [])
    result = lotsizing.solve(replace(problem, maintenance=replace(care, age=3)))
    assert (result.plan.calendar, result.objective) == ((), 4)


@pytest.mark.parametrize(("age", "calendar"), [(0, (4,)), (1.5, (3, 6)), (3, (1, 4)), (9, (1, 4))])
def test_a_cycle_goes_on_from_the_last_pm(age, calendar):
    problem = drawn(0, 1, 6)
    aged = replace(problem, maintenance=replace(problem.maintenance, age=age))
    assert lotsizing.cyclic_calendar(aged, 3) == calendar
