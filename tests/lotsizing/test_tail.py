"""The guarded tail, against its definition, brute force, and a plan that is rolled forward."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.lotsizing_plants import plant
from prodmaint import lotsizing
from prodmaint.lifetimes import Gamma, Lognormal, Weibull
from prodmaint.lotsizing import Item, Maintenance, Problem

LIVES = [Weibull(1.6, 40), Weibull(3, 9), Gamma(4, 3)]


def problem(life, age, periods=4, tail="guarded"):
    care = Maintenance(life, pm_cost=1500, repair_cost=4000, age=age)
    return Problem(
        [Item("shaft", [5] * periods, setup_cost=3, holding_cost=1)], 50, care, tail=tail
    )


@pytest.mark.parametrize("life", LIVES)
@pytest.mark.parametrize("age", [0, 1.5, 20, 170])
def test_the_tail_is_the_least_over_the_age_of_the_next_pm(life, age):
    grid = np.linspace(0.01, 300, 300_000)
    rate = ((1500 + 4000 * life.cumulative_hazard(grid)) / grid).min()
    later, end = np.append(0, grid) + age + 4, age + 4
    repairs = 4000 * (life.cumulative_hazard(later) - life.cumulative_hazard(end))
    least = (1500 + repairs - rate * (later - end)).min()
    tail = lotsizing.evaluate(problem(life, age), []).breakdown["tail"]
    assert tail == pytest.approx(least, rel=1e-6)


@pytest.mark.parametrize("life", [Weibull(1, 5), Weibull(0.7, 5), Lognormal(0.5, 5)])
def test_there_is_no_tail_where_pm_never_pays(life):
    assert lotsizing.solve(problem(life, 30)).breakdown["tail"] == 0


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_the_optimum_is_the_best_of_all_calendars(seed):
    rng = np.random.default_rng(seed)
    age = [None, rng.uniform(0, 9)][seed % 2]
    costs = {
        "pm_cost": rng.uniform(5, 60, 5),
        "repair_cost": 30,
        "pm_capacity": 3,
        "repair_capacity": 1,
    }
    care = Maintenance(Weibull(rng.uniform(1.5, 3), rng.uniform(3, 9)), age=age, **costs)
    items = [Item(n, rng.integers(0, 6, 5), setup_cost=20, holding_cost=2) for n in "ab"]
    given = Problem(items, 25, care, tail="guarded")
    calendars = [
        c for n in range(6) for c in itertools.combinations(range(1, 6), n) if age or 1 in c
    ]
    least = min(lotsizing.evaluate(given, each).objective for each in calendars)
    result = lotsizing.solve(given)
    assert (result.status, result.objective) == ("optimal", pytest.approx(least))


@pytest.mark.slow
def test_the_heuristics_and_branch_and_price_count_the_tail_as_highs_does():
    guarded = replace(plant(6, 12, "tight"), tail="guarded")
    ours, highs = (lotsizing.solve(guarded, formulation=each) for each in ("tight", "paper"))
    assert ours.breakdown["tail"] > 0 and ours.status == "optimal"
    assert ours.objective == pytest.approx(highs.objective)


def rolled(life, periods, kept, tail, total=240):
    """Plan, carry out the first periods, and plan again. Return the upkeep of a period."""
    age, spent, plans = 0, 0.0, {}
    for _ in range(total // kept):
        if age not in plans:
            plans[age] = lotsizing.solve(problem(life, age, periods, tail)).plan.calendar
        calendar = plans[age]
        for t in range(1, kept + 1):
            spent, age = (spent + 1500, 0) if t in calendar else (spent, age)
            spent += 4000 * (life.cumulative_hazard(age + 1) - life.cumulative_hazard(age))
            age += 1
    return (
        spent + (1500 if age > 0 else 0)
    ) / total  # It leaves the machine as new as it found it.


@pytest.mark.slow
@pytest.mark.parametrize("life", LIVES)
@pytest.mark.parametrize(("periods", "kept"), [(1, 1), (4, 4), (4, 1), (12, 4)])
def test_rolled_forward_it_costs_about_as_little_as_the_best_fixed_interval(life, periods, kept):
    ages = np.arange(1.0, 200)
    best = ((1500 + 4000 * life.cumulative_hazard(ages)) / ages).min()
    assert best * (1 - 1e-9) <= rolled(life, periods, kept, "guarded") <= 1.02 * best


@pytest.mark.slow
def test_rolled_forward_the_papers_tail_lets_the_machine_grow_old():
    assert rolled(LIVES[0], 4, 4, "paper") > 1.5 * rolled(LIVES[0], 4, 4, "guarded")
