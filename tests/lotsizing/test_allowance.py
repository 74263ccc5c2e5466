"""The planner with a flat margin, and the ladder, against hand values and brute force."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InfeasibleError, NoPlanError, io, lotsizing
from prodmaint._engine.deadline import NEVER
from prodmaint.lifetimes import Weibull
from prodmaint.lotsizing import Item, Maintenance, Problem
from prodmaint.lotsizing._allowance import _Planner
from prodmaint.lotsizing._overflow import shifted
from prodmaint.lotsizing._tables import Tables
from prodmaint.papers._baselines import Effort
from prodmaint.papers._baselines.lotsizing import LotSizing
from tests.lotsizing import exact
from tests.lotsizing.test_solve import all_calendars, random_problem

BASELINES = LotSizing(lotsizing)
# One failure a period, which leaves 7 of the 8 units of capacity. Three periods' upkeep is 11.
STEADY = Maintenance(Weibull(1, 1), pm_cost=5, repair_cost=2, repair_capacity=1)


def one_item(demand, maintenance=STEADY):
    return Problem([Item("A", demand, setup_cost=10, holding_cost=1)], 8, maintenance)


def varied(seed, items=2, periods=4):
    """A plant with all options, and in turn an age, the guarded tail and a service level."""
    problem = random_problem(seed, items, periods)
    maintenance = replace(problem.maintenance, age=[None, 1.5][seed % 2])
    tail, service = ["paper", "guarded"][seed // 2 % 2], [None, None, 0.8][seed % 3]
    return replace(problem, maintenance=maintenance, tail=tail, service=service)


def test_lots_for_the_full_capacity_pay_for_another_set_up():
    # They are 8, 0, 4, and the overflow leaves 5, 3, 4. For a capacity of 7, they are 5, 7, 0.
    problem = one_item([5, 3, 4])
    costs = {"blind": 30 + 11, "allowance": 24 + 11, "in_turn": 35, "joint": 35}
    assert BASELINES.rungs(problem, Effort()) == pytest.approx(costs)
    found = lotsizing.allowance(problem)
    assert (found.margin, found.plan.lots[0].production) == (1, (5, 7, 0))


def test_an_overflow_goes_to_an_earlier_lot_with_room():
    # The lots for the full capacity are 2, 8, 0.
    found = lotsizing.with_margin(one_item([2, 5, 3]), [0], [(1,)])
    assert found.plan.lots[0].production == (3, 7, 0)


def test_a_dearer_cycle_serves_where_the_cheapest_has_no_room():
    # Without a second PM, period 2 has three failures, and 5 units of capacity.
    worn = Maintenance(Weibull(2, 1), pm_cost=50, repair_cost=1, repair_capacity=1)
    costs = {"blind": None, "allowance": 122, "in_turn": 122, "joint": 122}
    assert BASELINES.rungs(one_item([7, 7], worn), Effort()) == pytest.approx(costs)


def test_a_plant_without_a_plan_has_none_on_any_rung():
    assert set(BASELINES.rungs(one_item([8, 7]), Effort()).values()) == {None}
    with pytest.raises(InfeasibleError):
        lotsizing.allowance(one_item([8, 7]))


def test_without_maintenance_the_rungs_are_level():
    costs = BASELINES.rungs(one_item([5, 3, 4], None), Effort())
    assert list(costs.values()) == pytest.approx([23] * 4)


def test_no_time_is_not_taken_for_no_plan():
    with pytest.raises(NoPlanError):
        lotsizing.allowance(one_item([5, 3, 4]), time_limit=1e-12)


@pytest.mark.parametrize("seed", range(24))
def test_shifted_lots_meet_demand_and_shed_their_overflow(seed):
    """The capacity is that of another plan, with no room to spare. There a trace may be left."""
    random = np.random.default_rng(seed)
    demand = random.integers(0, 9, (30 if seed % 4 == 0 else 3, 6)).astype(float)
    items = [Item(f"P{i}", row, setup_cost=20, holding_cost=1) for i, row in enumerate(demand)]
    early = np.hstack([demand.sum(axis=1, keepdims=True), 0 * demand[:, 1:]])
    first, other = (demand, early) if seed % 2 else (early, demand)
    capacity = (0.3 * first + 0.7 * other).sum(axis=0)
    lots = shifted(Tables.of(Problem(items, 1)), first, capacity, NEVER)
    assert lots.min() >= 0
    assert (lots - demand).cumsum(axis=1).min() > -1e-9
    before, after = (np.maximum(each.sum(axis=0) - capacity, 0).sum() for each in (first, lots))
    assert after < 0.01 * before


def test_where_shifting_fails_the_lots_are_made_as_late_as_they_fit():
    demand = [[0, 6, 3, 5, 2, 1], [5, 1, 1, 5, 5, 7], [3, 1, 1, 1, 0, 6]]
    items = [Item(f"P{i}", row, setup_cost=20, holding_cost=1) for i, row in enumerate(demand)]
    capacity = np.array([39.5, 2.4, 1.5, 3.3, 2.1, 4.2])
    problem = Problem(items, capacity.tolist())
    stuck = shifted(Tables.of(problem), np.array(demand, dtype=float), capacity, NEVER)
    assert (stuck.sum(axis=0) > capacity + 0.01).any()
    plan = _Planner(problem, NEVER, seed=0)._shifted(np.array(demand, dtype=float), ())
    assert plan.lots.sum(axis=0) == pytest.approx(capacity)


@pytest.mark.parametrize("seed", range(12))
def test_the_cheapest_calendar_around_a_load_is_that_of_brute_force(seed):
    problem = varied(seed, periods=5)
    calendars = all_calendars(5)
    if problem.maintenance.age:
        calendars += [calendar[1:] for calendar in calendars]
    load = lotsizing.capacities(problem, calendars[seed]) * (np.arange(5) % 2)
    roomy = [c for c in calendars if (lotsizing.capacities(problem, c) >= load).all()]
    found = lotsizing.cheapest_calendar(problem, load)
    least = min(lotsizing.maintenance_cost(problem, calendar) for calendar in roomy)
    assert found in roomy
    assert lotsizing.maintenance_cost(problem, found) == pytest.approx(least)


@pytest.mark.parametrize("seed", range(5))
def test_each_rung_costs_no_more_than_the_one_below(seed):
    problem = varied(seed, periods=3)
    rungs = BASELINES.rungs(problem, Effort())
    costs = [math.inf if cost is None else cost for cost in rungs.values()]
    assert all(lower >= higher for lower, higher in itertools.pairwise(costs))
    if problem.tail == "paper" and problem.service is None:
        assert costs[-1] == pytest.approx(exact.optimum(problem))
    if rungs["allowance"] is not None:
        # The allowance holds the blind plan by itself, and is valued as any plan is.
        plan = BASELINES.allowance(problem, Effort()).plan
        production = {lots.item: lots.production for lots in plan.lots}
        given = lotsizing.evaluate(problem, plan.calendar, production)
        assert given.objective == pytest.approx(rungs["allowance"])


def comparison(problem, result):
    return next(text for text in io.lotsizing.answer(problem, result).summary if "margin" in text)


def test_the_answer_leads_with_the_allowance_and_names_its_margin():
    problem = one_item([5, 3, 4])
    rule = (
        "Against the best flat margin and PM cycle (lots sized with 1 of each period's capacity "
        "kept back, and PM in period 1), this plan"
    )
    assert comparison(problem, lotsizing.solve(problem)).startswith(f"{rule} gains nothing")
    worse = lotsizing.evaluate(problem, [1], {"A": [5, 3, 4]})
    assert comparison(problem, worse).startswith(f"{rule} is worse by 6 (17.1 % of 35).")


def test_the_answer_says_when_no_cycle_meets_the_demand():
    # Failures take 1, 3 and 5 of a cycle's periods, and a PM 3. Each lot needs a PM just before.
    worn = Maintenance(Weibull(2, 1), pm_cost=1, repair_cost=1, pm_capacity=3, repair_capacity=1)
    item = Item("A", [0, 5, 0, 5, 0, 0, 5, 0, 5], setup_cost=10, holding_cost=1)
    problem = Problem([item], [0, 8, 0, 8, 0, 0, 8, 0, 8], worn)
    best = lotsizing.solve(problem)
    assert set(best.plan.calendar) >= {3, 6, 8}
    assert "gives no plan that meets the demand." in comparison(problem, best)
