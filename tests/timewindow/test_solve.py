import itertools
import signal
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from prodmaint import NoPlanError, timewindow
from prodmaint.lifetimes import Weibull
from prodmaint.papers import zhou2015
from prodmaint.timewindow._search import Search
from prodmaint.timewindow._simulate import Simulator
from tests.timewindow.plain import BELT, SMALL, random_machine

METHODS = ["window", "planned-only", "two-windows", "intervals", "joint"]


def test_the_search_passes_over_the_shallow_dips():
    plan = timewindow.solve(SMALL).plan
    assert 370 < plan.policy.window == plan.policy.failure_window < 500
    costs = [point.cost.mean for point in plan.curve if point.window < 320]
    assert max(later - earlier for earlier, later in pairwise(costs)) > 300


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_window_is_as_good_as_the_best_of_a_fine_grid(seed):
    problem = random_machine(seed)
    found = timewindow.solve(problem).plan.policy.window
    ours, *grid = timewindow.cost_curve(problem, [found, *np.arange(0, 2500, 25)], runs=2000)
    assert ours.cost.mean < 1.01 * min(point.cost.mean for point in grid)


@pytest.mark.slow
def test_without_opportunities_at_failures_the_search_is_exact_and_needs_no_seed():
    result = timewindow.solve(SMALL, method="planned-only")
    assert (result.status, result.std_error, result.seed) == ("feasible", None, None)
    grid = timewindow.cost_curve(SMALL, range(0, 1600, 2), failure_window=0)
    assert result.objective == pytest.approx(min(point.cost.mean for point in grid))


def test_the_winner_is_judged_on_fresh_numbers():
    result = timewindow.solve(SMALL, runs=100, seed=3)
    searched = min(result.plan.curve, key=lambda point: point.cost.mean)
    assert searched.window == result.plan.policy.window
    assert searched.cost.mean != result.objective
    again = timewindow.evaluate(SMALL, result.plan.policy, runs=100, seed=3)
    assert (again.objective, again.std_error) == (result.objective, result.std_error)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["intervals", "joint"])
def test_tuned_intervals_beat_those_of_equation_2(method):
    tuned = timewindow.solve(SMALL, method=method, runs=3000).plan.policy
    saved = timewindow.saving(SMALL, tuned, against=timewindow.solve(SMALL).plan.policy)
    assert saved.mean > 1000 > 10 * saved.std_error
    assert method == "joint" or tuned.window == tuned.failure_window


@pytest.mark.slow
def test_two_windows_find_the_fixed_calendar_where_it_is_better():
    problem = zhou2015.example()
    result = timewindow.solve(problem, method="two-windows", runs=3000)
    assert result.objective < 1.01 * timewindow.solve(problem, method="planned-only").objective
    assert result.plan.thresholds == timewindow.thresholds(problem)


@pytest.mark.slow
def test_a_search_repeats_on_any_number_of_threads_and_under_an_ample_limit():
    one = timewindow.solve(SMALL, method="joint", runs=100, threads=1)
    assert timewindow.solve(SMALL, method="joint", runs=100, threads=3, time_limit=1e5) == one


@pytest.mark.parametrize("method", METHODS)
def test_a_machine_with_no_use_for_pm_gets_none(method):
    problem = replace(SMALL, components=[replace(BELT, lifetime=Weibull(1, 1000))])
    result = timewindow.solve(problem, method=method, runs=100)
    assert result.plan.policy == timewindow.Policy(0, 0, [None])
    assert result.objective == pytest.approx(10 * (140 * 3 + 120))


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_one_component_is_planned(method):
    problem = replace(SMALL, components=[BELT])
    result = timewindow.solve(problem, method=method, runs=2000)
    assert result.objective < 1.01 * timewindow.evaluate(problem, 0).objective


def test_a_machine_that_costs_nothing_is_planned():
    free = replace(BELT, repair_duration=0, pm_duration=0, disassembly_duration=0)
    result = timewindow.solve(replace(SMALL, components=[free], horizon=2000))
    assert (result.objective, result.plan.availability.mean) == (0, 1)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["joint", "planned-only"])
@pytest.mark.parametrize("looks", [0.5, 20])
def test_a_time_limit_cuts_hours_of_work_short(clock, method, looks):
    problem = replace(SMALL, horizon=1e8)
    result = timewindow.solve(problem, method=method, runs=1_000_000, time_limit=clock.limit(looks))
    assert clock.looks < looks + 20
    if result.plan.policy.failure_window:
        assert 2 <= result.plan.runs < 1_000_000
    else:
        assert result.objective == timewindow.evaluate(problem, result.plan.policy).objective
        assert result.plan.runs is None
    assert 2.9e8 < result.objective < 4.1e8


def test_an_interrupt_returns_the_best_window_so_far(clock, monkeypatch):
    price, priced = Search.price, itertools.count(1)

    def interrupt_the_tenth(*arguments):
        if next(priced) == 10:
            signal.raise_signal(signal.SIGINT)
        return price(*arguments)

    monkeypatch.setattr(Search, "price", interrupt_the_tenth)
    result = timewindow.solve(SMALL, method="joint", runs=1000)
    assert len(result.plan.curve) == 9
    best = min(result.plan.curve, key=lambda point: point.cost.mean)
    assert result.plan.policy.window == best.window


def test_a_plan_whose_stops_are_not_its_policys_is_withheld(monkeypatch):
    log = Simulator.log
    monkeypatch.setattr(Simulator, "log", lambda *arguments: log(*arguments)[3:])
    with pytest.raises(NoPlanError, match="failed its check"):
        timewindow.solve(SMALL, runs=20)
