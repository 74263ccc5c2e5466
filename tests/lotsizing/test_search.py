"""The parts that serve large plants, each against HiGHS on the paper's equations or brute force."""

import itertools
import math
import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from prodmaint import InfeasibleError, InvalidInputError
from prodmaint._engine import milp
from prodmaint._engine.deadline import Deadline
from prodmaint.lotsizing import Item, Problem, _stages, evaluate, solve
from prodmaint.lotsizing._calendar import cyclic_calendars
from prodmaint.lotsizing._evaluate import draft, price
from prodmaint.lotsizing._lagrangian.subgradient import subgradient_steps, wagner_whitin
from prodmaint.lotsizing._mip import facility_location
from prodmaint.lotsizing._mip.fix_and_optimise import fix_and_optimise
from prodmaint.lotsizing._mip.model import Model
from prodmaint.lotsizing._tables import Tables
from tests.lotsizing.test_solve import cost, one_item, random_problem


def plain_wagner_whitin(item):
    least = [0.0]
    for t in range(len(item.demand)):
        options, units, holding = [] if item.demand[t] else [least[t]], 0, 0
        for s in range(t, -1, -1):
            holding += units * item.holding_cost[s]
            units += item.demand[s]
            options.append(least[s] + item.setup_cost[s] + units * item.unit_cost[s] + holding)
        least.append(min(options))
    return least[-1]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("holding", [1, 0.01])
def test_uncapacitated_lots_equal_the_plain_recursion(seed, holding):
    items = [
        replace(item, stock=0, holding_cost=holding * np.array(item.holding_cost))
        for item in random_problem(seed, items=3, periods=100).items
    ]
    tables = Tables.of(Problem(items, 1))
    expected = sum(map(plain_wagner_whitin, items))
    assert tables.cost(wagner_whitin(tables)) == pytest.approx(expected)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("calendar", ["free", "cyclic"])
def test_prices_bracket_the_optimum_closely(seed, calendar):
    problem = random_problem(seed, items=4, periods=6, spare=(1.8, 2.6))
    optimum = solve(problem, calendar=calendar).objective
    calendars = [None] if calendar == "free" else cyclic_calendars(problem)
    steps = list(subgradient_steps(problem, Tables.of(problem), calendars, Deadline(None)))
    plans = [plan for plan, _ in steps if plan and plan.fits]
    for plan in plans:
        assert price(problem, plan.calendar, plan.lots).objective == pytest.approx(plan.cost)
    assert 0.9 * optimum <= steps[-1][1].min() <= optimum + 1e-7
    assert optimum - 1e-7 <= min(plan.cost for plan in plans) <= 1.1 * optimum


def test_blocks_mend_and_improve_a_plan_of_lot_for_lot():
    problem = random_problem(1, items=4, periods=12, spare=(1.8, 2.6))
    problem = replace(problem, capacity=[40, 40, 10] * 4)
    tables, calendar = Tables.of(problem), (1, 4, 7, 10)
    first = draft(problem, tables, calendar, tables.demand)
    *_, last = fix_and_optimise(problem, tables, first, Deadline(None))
    assert not first.fits
    assert price(problem, calendar, last.lots).objective == pytest.approx(
        evaluate(problem, calendar).objective, rel=0.01
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("calendar", ["free", "cyclic"])
def test_the_devices_for_large_plants_leave_the_optimum_as_it_is(monkeypatch, seed, calendar):
    problem = random_problem(seed, items=2, periods=7, spare=(1.6, 2.6))
    expected = cost(solve, problem, calendar=calendar, formulation="paper")
    monkeypatch.setattr(_stages, "_FEW_PAIRS", 0)
    monkeypatch.setattr(facility_location, "_SHORT", 0)
    monkeypatch.setattr(
        facility_location, "_MOST_SHARES", 14 * (1 + seed % 2)
    )  # Windows of one and two.
    assert cost(solve, problem, calendar=calendar) == pytest.approx(expected)


def test_stock_is_built_far_ahead_of_a_long_shutdown():
    problem = one_item([50] * 30, capacity=[1500] + [0] * 29)
    result = solve(problem)
    assert (result.status, result.objective) == ("optimal", pytest.approx(100 + 50 * 29 * 15))


def test_a_minute_demand_beside_a_huge_one_gets_its_setup():
    result = solve(one_item([0] * 10 + [1] + [0] * 10 + [1e8], capacity=1e9))
    assert (result.status, result.objective) == ("optimal", pytest.approx(200))


@pytest.mark.parametrize("demand", [[3] * 40, np.random.default_rng(0).integers(0, 8, 30)])
def test_lots_that_capacity_cuts_short_equal_a_recursion_over_stock(demand):
    least = {0: 0}
    for due in demand:
        before, least = least, {}
        for (stock, paid), lot in itertools.product(before.items(), range(11)):
            if (left := stock + lot - due) >= 0:
                least[left] = min(least.get(left, math.inf), paid + (100 if lot > 0 else 0) + left)
    result = solve(one_item(demand, capacity=10))
    assert (result.status, result.objective) == ("optimal", pytest.approx(least[0]))


def test_a_process_of_its_own_gives_the_same_answers(monkeypatch):
    problem = random_problem(1, items=3, periods=6, spare=(2, 3))
    expected = solve(problem)
    monkeypatch.setattr(milp, "_LARGE", 0)
    assert solve(problem) == expected
    solution = Model(one_item([12], capacity=10), ()).program.solve(Deadline(None))
    assert solution.finished and solution.values is None


def test_a_process_that_is_ended_leaves_its_best_plan_and_bound(monkeypatch):
    problem = replace(random_problem(0, items=25, periods=40), capacity=130)
    model, deadline = Model(problem, tuple(range(1, 41, 2)), "paper"), Deadline(None)
    load, heard = pickle.load, set()

    def stop_once_both_are_known(pipe):
        (values, bound, _, _), _ = report = load(pipe)
        heard.add("plan" if values is not None else "bound" if bound > 0 else "")
        if heard >= {"plan", "bound"}:
            deadline.stop()
        return report

    monkeypatch.setattr(milp, "_LARGE", 0)
    monkeypatch.setattr(pickle, "load", stop_once_both_are_known)
    solution = model.program.solve(deadline)
    assert not solution.finished
    assert 0 < solution.bound < price(problem, *model.read(solution.values)).objective


def test_a_large_plant_that_is_short_is_told_where():
    problem = replace(random_problem(0, items=10, periods=30), capacity=[200, 0] + [0] * 28)
    with pytest.raises(InfeasibleError, match="Demand cannot be met in period"):
        solve(problem)


@pytest.mark.parametrize(
    ("items", "periods", "message"),
    [(1, 1001, "number of periods is 1001"), (101, 1000, "items times periods is 101000")],
)
@pytest.mark.parametrize("method", [solve, evaluate])
def test_a_problem_that_is_too_large_is_refused(method, items, periods, message):
    item = Item("A", [1] * periods, setup_cost=1, holding_cost=1)
    with pytest.raises(InvalidInputError, match=message):
        method(Problem([replace(item, name=str(i)) for i in range(items)], 999))


def test_solving_imports_no_numba():
    script = (
        "import sys; from prodmaint.lotsizing import *;"
        "solve(Problem([Item('A', [3] * 70, setup_cost=9, holding_cost=1)], 99));"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
