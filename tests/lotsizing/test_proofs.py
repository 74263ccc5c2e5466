"""A proof must hold at any magnitude, and must not survive a fault in the search."""

import os
import pickle
import signal

import pytest

from prodmaint import InfeasibleError, NoPlanError
from prodmaint._engine import highs, milp
from prodmaint.lotsizing import Item, Problem, _stages, evaluate, solve
from prodmaint.papers import aghezzaf2007 as paper
from tests.lotsizing import exact
from tests.lotsizing.test_solve import one_item, random_problem
from tests.properties.drawing import NO_WARNINGS, close, scaled

pytestmark = NO_WARNINGS
BOTH = pytest.mark.parametrize("formulation", ["tight", "paper"])


@pytest.mark.slow
@BOTH
@pytest.mark.parametrize("last", [1e7, 1e15])
def test_one_vast_capacity_does_not_loosen_the_others(formulation, last):
    items = [Item(name, [2, 3, 2, 3], setup_cost=100, holding_cost=1) for name in "AB"]
    problem = Problem(items, [10, 10, 10, last])
    result = solve(problem, formulation=formulation)
    assert (result.status, result.objective) == ("optimal", close(412))
    assert exact.optimum(problem) == 412
    with pytest.raises(InfeasibleError, match="20 units of capacity in period 1"):
        evaluate(problem, production=dict.fromkeys("AB", (10, 0, 0, 0)))


@pytest.mark.slow
@BOTH
@pytest.mark.parametrize(("money", "units"), [(1e-9, 1), (1e9, 1), (1, 1e9), (1, 1e-9)])
def test_the_seasonal_example_in_other_units(formulation, money, units):
    problem, each = paper.seasonal_example(0.8, capacity=9), money / units
    items = [
        scaled(item, demand=units, setup_cost=money, holding_cost=each, unit_cost=each)
        for item in problem.items
    ]
    care = scaled(
        problem.maintenance,
        pm_cost=money,
        repair_cost=money,
        pm_capacity=units,
        repair_capacity=units,
    )
    result = solve(Problem(items, 9 * units, care), formulation=formulation)
    assert (result.status, result.objective / money) == (
        "optimal",
        pytest.approx(708.606, abs=5e-4),
    )


@BOTH
@pytest.mark.parametrize("excess", [1e-5, 1e-6, 1e-7, 1e-8])
def test_a_lot_that_is_a_hair_too_large_needs_a_second_setup(formulation, excess):
    result = solve(one_item([5, 5 + 10 * excess], capacity=10), formulation=formulation)
    assert (result.status, result.objective) == ("optimal", close(200))


def test_a_bound_that_a_checked_plan_beats_is_no_proof(monkeypatch):
    run = highs.run_here
    monkeypatch.setattr(highs, "run_here", lambda *job: ((r := run(*job))[0], 2 * r[1], *r[2:]))
    with pytest.warns(UserWarning, match="not proved best"):
        result = solve(one_item([5, 5], capacity=10))
    assert (result.status, result.objective) == ("feasible", 105)
    assert result.bound <= 105


def test_a_false_word_that_there_is_no_plan_is_not_believed(monkeypatch):
    monkeypatch.setattr(highs, "run_here", lambda *_: (None, float("inf"), True, ""))
    with pytest.warns(UserWarning, match="not proved best"):
        assert solve(one_item([5, 5], capacity=10)).status == "feasible"


def test_a_plan_that_breaks_a_constraint_is_withheld(monkeypatch):
    draft = _stages.draft

    def doubled(*arguments):
        plan = draft(*arguments)
        return plan._replace(lots=2 * plan.lots)

    monkeypatch.setattr(_stages, "draft", doubled)
    with pytest.raises(NoPlanError, match=r"failed its check\. The lots take 20 units"):
        solve(one_item([5, 5], capacity=10))


@pytest.fixture
def highs_dies(monkeypatch):
    """Kill each HiGHS process, as a machine that is out of memory would."""
    listen = highs._listen

    def kill(job, process):
        os.kill(process.pid, signal.SIGKILL)
        return listen(job, process)

    monkeypatch.setattr(milp, "_LARGE", 0)
    monkeypatch.setattr(highs, "_listen", kill)


def test_the_death_of_highs_is_told(highs_dies):
    with pytest.warns(UserWarning, match="HiGHS stopped early: its process was ended by signal 9"):
        assert solve(random_problem(1, items=3, periods=6, spare=(2, 3))).status == "feasible"
    with pytest.raises(NoPlanError, match=r"signal 9 .* No plan was found"):
        solve(one_item([12, 0], capacity=10))


def test_an_error_in_the_highs_process_is_told(monkeypatch):
    monkeypatch.setattr(milp, "_LARGE", 0)
    monkeypatch.setattr(highs, "_send", lambda _, pipe: (pickle.dump(7, pipe), pipe.flush()))
    with pytest.warns(UserWarning, match="exited with code 1: TypeError"):
        solve(one_item([5, 5], capacity=10))


@pytest.mark.parametrize("units", [1, 1 / 60, 1e-9])
@pytest.mark.parametrize("demand", [[8000.1, 1.1, 1e-4], [1.1, 8000.1, 1e-4]])
def test_a_minute_stock_that_is_dear_to_hold_is_not_lost_in_rounding(demand, units):
    item = Item("A", demand, setup_cost=[1, 1, 1e4], holding_cost=1e7)
    item = scaled(item, demand=units, holding_cost=1 / units)
    result = solve(Problem([item], 1e4 * units))
    assert (result.status, result.objective) == ("optimal", pytest.approx(1002, rel=1e-11))
